//! Tables that are legal, but almost surely not what was meant.

use super::{Row, Table};
use crate::medium::atmosphere::planck;
use crate::medium::constants::CM_PER_KM;

/// The continuum's optical depth from which the lowest row is hidden well enough.
const THICK: f64 = 3.0;

fn opacity(row: &Row) -> f64 {
    row.continuum_absorption_cm + row.continuum_scattering_cm
}

impl Table {
    /// A warning that names the likely slip, if there seems to be one.
    pub fn doubt(&self) -> Option<String> {
        let [top, .., base] = &self.rows[..] else { return None };
        let (depth, span) = (self.continuum_depth(), top.height_km - base.height_km);
        if opacity(top) > 3.0 * opacity(base) {
            return Some(format!(
                "The table seems upside down: it is more opaque at its top, {} km, than at its base. Heights must \
                 rise outward; if these are depths, change their sign.",
                top.height_km
            ));
        }
        if depth < THICK {
            let cause = match span {
                ..30.0 => format!("It spans only {span:.1} km: are its heights in Mm? Then head them height_Mm"),
                _ => format!("It may be cut off at {} km, or its opacities not be per cm", base.height_km),
            };
            return Some(format!(
                "The table is transparent at its base, where Planck radiation enters: the continuum's optical depth \
                 is {depth:.1e}, and should be {THICK} or more. {cause}."
            ));
        }
        if span > 1e5 && depth > 1e3 * THICK {
            return Some(format!(
                "The table spans {span:.1e} km and a continuum optical depth of {depth:.1e}: are its heights in m? \
                 Then head them height_m."
            ));
        }
        // Deep down, the continuum obeys Kirchhoff's law.
        let excess =
            base.continuum_emissivity / (base.continuum_absorption_cm * planck(&self.line, base.temperature_k));
        (excess.is_normal() && excess.log10().abs() > 1.5).then(|| {
            format!(
                "At the table's base the continuum's emissivity over its absorption is {excess:.1e} times the Planck \
                 function. Is the emissivity in erg s⁻¹ cm⁻³ Hz⁻¹ sr⁻¹, and is the line at {:.1} Å?",
                self.line.wavelength
            )
        })
    }

    /// For an opacity that is exponential between the rows.
    fn continuum_depth(&self) -> f64 {
        let between = |pair: &[Row]| {
            let (upper, lower) = (opacity(&pair[0]), opacity(&pair[1]));
            let growth = (lower / upper).ln();
            let mean = if growth.is_finite() && growth.abs() > 1e-6 {
                (lower - upper) / growth
            } else {
                (upper + lower) / 2.0
            };
            mean * (pair[0].height_km - pair[1].height_km) * CM_PER_KM
        };
        self.rows.windows(2).map(between).sum()
    }
}
