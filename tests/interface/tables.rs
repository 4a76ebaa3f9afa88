//! Tables as people save them.

use crate::problems::utf16;
use stokeslab::problem::{Atmosphere, AtmosphereField, Line, LineName, text};
use stokeslab::table::{self, Table};

const CONSTANTS: &str = "# vacuum_wavelength_angstrom = 5000.5\n# A_ul_s = 1e8\n# atomic_mass_amu = 40\n";
const HEADINGS: &str = "height_km,temperature_K,microturbulence_km_s,lower_population_cm3,inelastic_rate_s,\
                        elastic_rate_s,continuum_absorption_cm,continuum_scattering_cm,continuum_emissivity";
const UNITS: &str = "km,K,km/s,cm-3,1/s,1/s,1/cm,1/cm,cgs";
const ROWS: [&str; 3] = [
    "800.5,5400,1.8,0.2,1.0e+05,2e6,1e-11,1.5e-101,2e-16",
    "400,4600,0.7,300,4e5,7e7,1e-9,2e-12,9e-15",
    "-100,9400,1.8,30000,3e9,9e9,6e-6,3e-9,1e-9",
];

fn clean() -> String {
    format!("{CONSTANTS}{HEADINGS}\n{}\n", ROWS.join("\n"))
}

/// The clean table with `change` applied to the headings, as row 0, and to each row.
fn each_row(change: impl Fn(usize, &str) -> String) -> String {
    let rows = [HEADINGS].into_iter().chain(ROWS).enumerate().map(|(n, row)| change(n, row) + "\n");
    CONSTANTS.to_owned() + &rows.collect::<String>()
}

fn load(text: &str) -> Table {
    Table::load(&Atmosphere { table: Some(text.into()), ..Atmosphere::default() })
        .unwrap_or_else(|error| panic!("{error}\n{text}"))
}

#[test]
fn a_clean_table_is_read_as_written() {
    let table = load(&clean());
    let top = table.rows[0];
    assert_eq!((table.rows.len(), table.line.wavelength, table.transition), (3, 5000.5, None));
    assert_eq!([top.height_km, top.temperature_k, top.microturbulence_km_s], [800.5, 5400.0, 1.8]);
    assert_eq!([top.lower_population_cm3, top.inelastic_rate_s, top.elastic_rate_s], [0.2, 1e5, 2e6]);
    assert_eq!([top.continuum_absorption_cm, top.continuum_scattering_cm], [1e-11, 1.5e-101]);
    assert_eq!((top.continuum_emissivity, table.warnings.len()), (2e-16, 0));
}

#[test]
fn every_dialect_gives_the_same_table() {
    let index = |n: usize| n.checked_sub(1).map_or(String::new(), |n| n.to_string());
    for dialect in [
        clean().replace(',', "\t"),
        clean().replace(',', "   "),
        clean().replace(',', " , "),
        clean().replace(',', ";").replace('.', ","),
        clean().replace(',', " ").replace('.', ","),
        clean().replace(',', ";").replace("1.8", "1,8"),
        clean().replace('\n', "\r\n"),
        clean().replace('\n', "\r"),
        clean().replace('\n', ",,\n,,,,\n"),
        clean().to_uppercase(),
        clean().replace("e+05", "D+05").replace("e-101", "-101").replace("-100", "−100"),
        clean().replace("height_km", "Height (km)").replace("_K", " [K]"),
        format!("My model: height and temperature_K, 2026\n\n{}% the end\n", clean()),
        format!("{CONSTANTS}{HEADINGS}\n{}\n\n# middle\n{}\n{} # top", ROWS[2], ROWS[1], ROWS[0]),
        each_row(|_, row| row.rsplit(',').collect::<Vec<_>>().join(",")),
        each_row(|_, row| format!("\"{}\"", row.replace(',', "\",\"").replace('.', ","))),
        clean().replace("emissivity\n", &format!("emissivity\n{UNITS}\n")),
        clean()
            .replace("height_km", "height")
            .replace("_K", "")
            .replace("emissivity\n", &format!("emissivity\n# {UNITS}\n")),
        clean().replace("height_km", "height [km]").replace("_km_s", " (km s-1)").replace(',', "  "),
        clean().replace(" = ", ",").replace("# ", ""),
        format!("# abundance = 6.36\n# T_eff = 5777 K\n# Made from a run with mu = 0.1\n# Rows: 3\n{}", clean()),
        format!("# {}\n{}", HEADINGS.replace("height_km", "Height (m)"), clean()),
        // numpy.savetxt, with the header in a comment and with a separator of its own.
        each_row(|n, row| if n == 0 { format!("# {row}") } else { row.replace(',', " ") }),
        // pandas' to_csv and to_string.
        each_row(|n, row| format!("{},{row}", index(n))),
        each_row(|n, row| format!("{}  {}", index(n), row.replace(',', "  "))),
    ] {
        assert_eq!(load(&dialect), load(&clean()), "{dialect}");
    }
}

#[test]
fn a_heading_is_read_in_its_own_unit() {
    let extra = ["field_gauss,field_inclination_deg,velocity_z_km_s", "120,30,-2"];
    let full = each_row(|n, row| format!("{row},{}", extra[n.min(1)]));
    let expected = table::read(&full).unwrap().columns;
    // Each with the number that it takes to make one of our units.
    for (name, headings, per_unit) in [
        ("height_km", "Height in km;z (kilometres)", 1.0),
        ("height_km", "Height (m);height_m;z [meters]", 1e3),
        ("height_km", "height_Mm;Height / Mm", 1e-3),
        ("height_km", "height_cm", 1e5),
        ("temperature_K", "T [K];Temperature (°K);temp_kelvin", 1.0),
        (
            "microturbulence_km_s",
            "Microturbulence (km s^-1);v_turb [km s⁻¹];vmic_kms;vmic ($\\mathrm{km\\,s^{-1}}$)",
            1.0,
        ),
        ("microturbulence_km_s", "Vmic[cm/s];microturbulence (cm per second)", 1e5),
        ("lower_population_cm3", "Lower population (cm⁻³);n_l (1/cm³);lower_population [cm**-3]", 1.0),
        ("lower_population_cm3", "Lower population (m⁻³);lower_population_m3", 1e6),
        ("inelastic_rate_s", "Inelastic rate (1/s);C_ul (s^-1);inelastic_rate_Hz", 1.0),
        ("continuum_absorption_cm", "Continuum absorption (cm^-1);continuum_absorption_per_cm", 1.0),
        ("continuum_scattering_cm", "Continuum scattering (1/m)", 1e2),
        ("continuum_emissivity", "Continuum emissivity (erg/s/cm3/Hz/sr);continuum_emissivity_cgs", 1.0),
        ("continuum_emissivity", "continuum_emissivity (W m⁻³ sr⁻¹ Hz⁻¹)", 0.1),
        ("field_gauss", "Field (G);field_gauss (G)", 1.0),
        ("field_gauss", "field_tesla;Field (T)", 1e-4),
        ("field_gauss", "field (µT)", 1e2),
        ("field_gauss", "field_kG", 1e-3),
        ("field_inclination_deg", "Field inclination (°)", 1.0),
        ("field_inclination_deg", "field_inclination_rad", std::f64::consts::PI / 180.0),
        ("velocity_z_km_s", "velocity_z_m_s", 1e3),
    ] {
        let place = format!("{HEADINGS},{}", extra[0]).split(',').position(|own| own == name).unwrap();
        for heading in headings.split(';') {
            let text = each_row(|n, row| {
                let mut cells: Vec<String> =
                    format!("{row},{}", extra[n.min(1)]).split(',').map(String::from).collect();
                cells[place] =
                    cells[place].parse().map_or(heading.into(), |value: f64| format!("{:e}", value * per_unit));
                cells.join("\t")
            });
            let contents = table::read(&text).unwrap_or_else(|error| panic!("{heading}: {error}"));
            let same =
                contents.columns[name].iter().zip(&expected[name]).all(|(own, ours)| (own / ours - 1.0).abs() < 1e-14);
            assert!(same && contents.warnings.is_empty(), "{heading}: {contents:?}");
        }
    }
}

#[test]
fn a_constant_is_read_in_its_own_unit() {
    let with_row = |row: &str| load(&clean().replace("vacuum_wavelength_angstrom = 5000.5", row)).line.wavelength;
    assert!((with_row("Vacuum wavelength (nm) = 460.8617") - 4608.617).abs() < 1e-9);
    assert!((with_row("air_wavelength_Å: 5889.951") - 5891.583).abs() < 1e-3);
    let partial = table::read(&clean().replace("# A_ul_s = 1e8\n", "")).unwrap();
    assert!(partial.line.is_none() && partial.warnings[0].contains("lack A_ul_s"));
}

#[test]
fn every_encoding_gives_the_same_table() {
    let marked = format!("\u{feff}{}", clean());
    let latin_1 = [b"# \xc5ngstr\xf6m\n", clean().as_bytes()].concat();
    for bytes in [utf16(&marked, u16::to_le_bytes), utf16(&clean(), u16::to_be_bytes), marked.into(), latin_1] {
        assert_eq!(load(&text::decode(&bytes)), load(&clean()));
    }
}

#[test]
fn what_is_skipped_gets_a_warning() {
    for (text, warning) in [
        (each_row(|n, row| format!("{row},{}", if n == 0 { "feild_gauss" } else { "1" })), "did you mean field_gauss?"),
        (clean() + ROWS[2], "Line 8 of the table repeats"),
        (clean().replace("emissivity\n", "emissivity\nthe quiet Sun\n"), "Line 5 of the table is text"),
        (
            clean().replace(HEADINGS, &format!("{}\n{HEADINGS}", ROWS[1])),
            "Line 4 of the table stands above the headings",
        ),
        (clean() + "# J_lower = 0.5", "Line 8 of the table sets `J_lower`, which is not used; did you mean J_l?"),
        (clean() + "# Wavelength: 5000", "did you mean vacuum_wavelength_angstrom?"),
        (clean() + "# B = 30 G", "sets `B`"),
        (
            clean().replace("emissivity\n", &format!("emissivity\n# {}\n", UNITS.replacen("km", "Mm", 1))),
            "Line 5 of the table says that `height_km` is in Mm",
        ),
        (each_row(|n, row| format!("{row},{}", if n == 0 { "field (A/m)" } else { "1" })), "`field (A/m)` is in `A/m`"),
        (each_row(|n, row| format!("{row},{}", if n == 0 { "Height (m)" } else { "1" })), "`Height (m)` is not used"),
    ] {
        let table = load(&text);
        assert_eq!(table.rows, load(&clean()).rows);
        assert!(matches!(&table.warnings[..], [only] if only.contains(warning)), "{:?}", table.warnings);
    }
}

#[test]
fn what_is_wrong_is_named_by_line_and_column() {
    for (text, message) in [
        (clean().replace("4600", "NaN"), "line 6, column 2 (temperature_K): `NaN` is not a number"),
        (clean().replace("4600", ""), "line 6, column 2 (temperature_K): the value is missing"),
        (clean().replace(",9e-15", ","), "line 6, column 9 (continuum_emissivity): the value is missing"),
        (clean().replace("\n400,", "\n#N/A,"), "line 6, column 1 (height_km): `#N/A` is not a number"),
        (clean().replace("\n400,", "\n*******,"), "line 6, column 1 (height_km)"),
        (clean().replace("7e7", "-7e7"), "line 6, column 6 (elastic_rate_s): must be from 0"),
        (clean().replace("0.7", "0,7"), "line 6: found 10 values, but line 4 names 9 columns"),
        (clean().replace(',', " ").replace(" 0.7", ""), "line 6: found 8 values"),
        (clean().replace(',', ";").replace("4600", "4,600"), "`4,600` is ambiguous"),
        (clean().replace(',', ";").replace("30000", "30,000.0"), "thousands separators"),
        (clean().replace("4600", "4.600"), "not 4.6; remove any thousands separators"),
        (clean().replace("\n400,", "\n800.5,"), "line 6: height_km is 800.5, as on line 5"),
        (clean().replace("\n400,", "\n4000,"), "line 6: height_km 4000 is out of order"),
        (
            clean().replace("height_km", "height_ft"),
            "line 4: no column is named height_km (`height_ft` is in `ft`, which",
        ),
        (clean().replace("height_km", "height"), "line 4: no column is named height_km (`height` gives no unit)"),
        (clean().replace("height_km", "hieght_km"), "line 4: no column is named height_km (is it `hieght_km`?)"),
        (clean().replace("emissivity", "emissivity (erg/s/cm3/Å/sr)"), "is in `erg/s/cm3/Å/sr`"),
        (
            clean().replace("_km_s", "_m_s").replace("0.7", "7e5"),
            "column 3 (microturbulence_m_s): must be from 0 to 5e5",
        ),
        (
            "Height[km] Temp[K] Vmic[cm/s] Nl[cm-3] continuum_emissivity\n0 6000 1e5 1 1".into(),
            "no column is named inelastic_rate_s, elastic_rate_s, continuum_absorption_cm, continuum_scattering_cm. To",
        ),
        ("1.4 9427.2 5.1e3\n1.3 9249.1 4.2e3".into(), "no row names the columns. A plain model needs"),
        ("PK\u{3}\u{4}\0\0\0\u{8}".repeat(9), "binary file"),
        (each_row(|_, row| format!("{row},{row}")), "line 4: two columns are named height_km"),
        (clean().replace("= 40", "= forty"), "line 3: atomic_mass_amu: `forty` is not a number"),
        (clean() + "# J_l = 0\n# J_u = 2", "forbidden"),
        (format!("{HEADINGS}\n{}", ROWS[0]), "at least two rows"),
        (String::new(), "no row names the columns"),
    ] {
        let error = table::read(&text).expect_err(&text).to_string();
        assert!(error.starts_with("medium.table: ") && error.contains(message), "{error}\n{text}");
    }
}

#[test]
fn the_size_limits_are_exact() {
    let rows = |count: usize| (0..count).map(|n| ROWS[1].replacen("400", &format!("\n{n}"), 1)).collect::<String>();
    assert_eq!(load(&format!("{CONSTANTS}{HEADINGS}{}", rows(table::MAX_ROWS))).rows.len(), 5000);
    let too_long = table::read(&format!("{HEADINGS}{}", rows(table::MAX_ROWS + 1))).unwrap_err();
    assert!(too_long.to_string().contains("at most 5000 rows"));
    assert!(table::read(&"height,".repeat(1 << 20)).unwrap_err().to_string().contains("line 1: is too long"));
    assert!(table::read(&(clean() + &"a\n".repeat(1 << 20))).unwrap_err().to_string().contains("at most 5000 rows"));
    assert!(table::read(&" ".repeat(table::MAX_BYTES + 1)).unwrap_err().to_string().contains("10 MB"));
}

#[test]
fn the_line_comes_from_the_key_or_else_from_the_header() {
    let levels = load(&(clean() + "# J_l = 1/2\n# J_u = 1,5\n# g_l = 2")).transition.unwrap();
    assert_eq!([levels.lower_j, levels.upper_j, levels.lower_lande, levels.upper_lande], [0.5, 1.5, 2.0, 1.0]);
    let named = Atmosphere { table: Some(clean()), line: Some(Line::Named(LineName::MgIIK)), ..Atmosphere::default() };
    let table = Table::load(&named).unwrap();
    assert_eq!((table.line.wavelength, table.transition.unwrap().upper_j), (2796.351768, 1.5));
    assert!(table.warnings[0].contains("made for a line at 5000.5 Å"));
    let other_levels = table::template(LineName::MgIIK).replace("J_u = 1.5", "J_u = 0.5");
    let warnings = Table::load(&Atmosphere { table: Some(other_levels), ..named }).unwrap().warnings;
    assert!(matches!(&warnings[..], [only] if only.contains("`medium.line` replaces the table's own levels")));
    let nameless = Atmosphere { table: Some(clean().replace(CONSTANTS, "")), ..Atmosphere::default() };
    assert!(Table::load(&nameless).unwrap_err().to_string().starts_with("medium.line"));
}

#[test]
fn field_and_velocity_come_from_columns_and_keys() {
    let extra = ["field_gauss,field_inclination_deg,field_azimuth_deg,velocity_z_km_s", "10,90,90,2"];
    let text = each_row(|n, row| format!("{row},{}", extra[n.min(1)]));
    let row = load(&text).rows[1];
    assert_eq!((row.field_gauss, row.velocity_km_s), ([0.0, 10.0, 0.0], [0.0, 0.0, 2.0]));
    let field = Some(AtmosphereField { gauss: 5.0, inclination: 180.0, ..AtmosphereField::default() });
    let table = Table::load(&Atmosphere { table: Some(text), field, velocity_gradient: 0.01, ..Atmosphere::default() });
    let Table { rows, warnings, .. } = table.unwrap();
    assert_eq!((rows[1].field_gauss, rows[1].velocity_km_s, warnings.len()), ([0.0, 0.0, -5.0], [0.0, 0.0, 6.0], 1));
}

#[test]
fn the_built_in_tables_load_without_a_warning() {
    for name in [LineName::CaI4227, LineName::SrI4607, LineName::MgIIK, LineName::CaIIK] {
        let table = load(table::template(name));
        assert_eq!((table.rows.len(), table.warnings.len(), table.transition.is_some()), (82, 0, true));
    }
}
