//! Never edited: see `main.rs`. Atmosphere tables: their columns, their comment rows and the built-in ones.

use crate::documents::keeps;
use stokeslab::problem::{Atmosphere, AtmosphereField, Line, LineConstants, LineName, Transition};
use stokeslab::table::{self, Row, Table};

const HEADINGS: &str = "height_km,temperature_K,microturbulence_km_s,lower_population_cm3,inelastic_rate_s,\
    elastic_rate_s,continuum_absorption_cm,continuum_scattering_cm,continuum_emissivity,field_gauss,\
    field_inclination_deg,field_azimuth_deg,velocity_x_km_s,velocity_y_km_s,velocity_z_km_s";

fn own_table() -> String {
    format!(
        "# vacuum_wavelength_angstrom = 5000\n# A_ul_s = 1e8\n# atomic_mass_amu = 40\n\
         # J_l = 0.5\n# J_u = 1.5\n# g_l = 2\n# g_u = 1.25\n{HEADINGS}\n\
         0,6000,1,1e8,1e6,1e9,1e-7,1e-9,1e-12,0,0,0,0,0,0\n\
         500,4500,2,1e6,1e4,1e7,1e-10,1e-11,1e-15,30,90,90,3,4,5\n"
    )
}

#[test]
fn a_table_with_every_column_is_loaded() {
    let table = Table::load(&Atmosphere { table: Some(own_table()), ..Atmosphere::default() }).unwrap();
    let top = Row {
        height_km: 500.0,
        temperature_k: 4500.0,
        microturbulence_km_s: 2.0,
        lower_population_cm3: 1e6,
        inelastic_rate_s: 1e4,
        elastic_rate_s: 1e7,
        continuum_absorption_cm: 1e-10,
        continuum_scattering_cm: 1e-11,
        continuum_emissivity: 1e-15,
        field_gauss: [0.0, 30.0, 0.0],
        velocity_km_s: [3.0, 4.0, 5.0],
    };
    assert_eq!((table.rows.len(), table.rows[0], table.has_field()), (2, top, true));
    assert_eq!(table.line, LineConstants { wavelength: 5000.0, einstein_a: 1e8, mass: 40.0 });
    assert_eq!(table.transition, Some(Transition { lower_j: 0.5, upper_j: 1.5, lower_lande: 2.0, upper_lande: 1.25 }));
}

#[test]
fn its_contents_keep_the_columns_names() {
    let contents = table::read(&own_table()).unwrap();
    assert!(HEADINGS.split(',').all(|heading| contents.columns[heading].len() == 2));
    assert_eq!(contents.columns["height_km"], [500.0, 0.0]);
    let released = r#"{"columns": {"height_km": [0.5]}, "warnings": [],
        "line": {"wavelength": 0.5, "einsteinA": 0.5, "mass": 0.5},
        "transition": {"lowerJ": 0.5, "upperJ": 0.5, "lowerLande": 0.5, "upperLande": 0.5}}"#;
    keeps(&serde_json::to_string(&contents).unwrap(), released);
}

#[test]
fn each_built_in_line_is_its_template_with_the_field_and_velocity_written_in() {
    for (name, angstrom) in [("ca-i-4227", 4228.0), ("sr-i-4607", 4609.0), ("mg-ii-k", 2796.0), ("ca-ii-k", 3935.0)] {
        let name: LineName = name.parse().unwrap();
        let mut atmosphere = Atmosphere { line: Some(Line::Named(name)), ..Atmosphere::default() };
        let plain = Table::load(&atmosphere).unwrap();
        let copy = Atmosphere { table: Some(table::template(name).into()), ..Atmosphere::default() };
        assert_eq!(Table::load(&copy).as_ref(), Ok(&plain));
        assert_eq!((plain.line.wavelength.round(), plain.has_field()), (angstrom, false));

        atmosphere.field = Some(AtmosphereField { gauss: 20.0, ..AtmosphereField::default() });
        atmosphere.velocity_gradient = 1e-3;
        let top = Table::load(&atmosphere).unwrap().rows[0];
        assert_eq!((top.field_gauss, top.velocity_km_s), ([0.0, 0.0, 20.0], [0.0, 0.0, 1e-3 * top.height_km]));
    }
}
