//! A table as text, which reads back as the same table.

use super::columns::{BACKGROUND, COLUMNS, MULTILEVEL, REQUIRED, SOURCE_RATIO};
use super::{Table, terms};
use crate::atom::polar;
use std::fmt::Write;

/// The places of the field's and the velocity's columns.
const FIELD: std::ops::Range<usize> = REQUIRED..REQUIRED + 3;
const VELOCITY: std::ops::Range<usize> = FIELD.end..FIELD.end + 3;

impl Table {
    /// CSV, under the comment rows that define the line and some `remarks`.
    pub fn to_csv(&self, remarks: &[String]) -> String {
        let mut text: String =
            remarks.iter().map(|remark| format!("# {}\n", remark.replace(['=', ':'], ","))).collect();
        let mut constants = match &self.multiplet {
            Some(multiplet) => terms::write(multiplet, self.line.wavelength),
            None => vec![("vacuum_wavelength_angstrom".into(), self.line.wavelength)],
        };
        constants.extend([("A_ul_s".into(), self.line.einstein_a), ("atomic_mass_amu".into(), self.line.mass)]);
        if let Some(t) = self.transition {
            let levels = [("J_l", t.lower_j), ("J_u", t.upper_j), ("g_l", t.lower_lande), ("g_u", t.upper_lande)];
            constants.extend(levels.map(|(name, value)| (name.into(), value)));
        }
        text.extend(constants.iter().map(|(name, value)| format!("# {name} = {value}\n")));

        let mut used: Vec<usize> = (0..REQUIRED).collect();
        used.extend(FIELD.filter(|_| self.has_field()));
        used.extend(VELOCITY.filter(|_| self.rows.iter().any(|row| row.velocity_km_s != [0.0; 3])));
        used.extend(MULTILEVEL.filter(|_| self.multilevel.is_some()));
        used.extend(self.source_ratio().map(|_| SOURCE_RATIO));
        let background = self.multilevel.as_ref().map_or(&[][..], |multilevel| &multilevel.background);
        let names = used.iter().map(|index| COLUMNS[*index].quantity.name.to_owned());
        let samples =
            background.iter().flat_map(|(wavelength, _)| BACKGROUND.map(|stem| format!("{stem}{wavelength}")));
        text += &names.chain(samples).collect::<Vec<_>>().join(",");
        for n in 0..self.rows.len() {
            let own = self.values(n);
            let samples = background.iter().flat_map(|(_, c)| [c[n].absorption, c[n].scattering, c[n].emission]);
            // Rows near an opaque top are millimetres apart, so the height keeps all its digits.
            let _ = write!(text, "\n{}", own[0]);
            for value in used[1..].iter().map(|index| own[*index]).chain(samples) {
                let _ = write!(text, ",{value:.7e}");
            }
        }
        text + "\n"
    }

    /// One row, in the order of [`COLUMNS`].
    fn values(&self, n: usize) -> Vec<f64> {
        let row = &self.rows[n];
        let mut values = vec![
            row.height_km,
            row.temperature_k,
            row.microturbulence_km_s,
            row.lower_population_cm3,
            row.inelastic_rate_s,
            row.elastic_rate_s,
            row.continuum_absorption_cm,
            row.continuum_scattering_cm,
            row.continuum_emissivity,
        ];
        values.extend(polar(row.field_gauss));
        values.extend(row.velocity_km_s);
        values.extend(self.multilevel.iter().flat_map(|m| [m.opacity[n], m.epsilon[n], m.source[n], m.damping[n]]));
        values.extend(self.source_ratio().map(|ratios| ratios[n]));
        values
    }
}
