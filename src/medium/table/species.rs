//! What a table is for: a line, or a multiplet.

use crate::request::{LineConstants, Multiplet, Transition};

/// What defines a line or a multiplet, as far as it is known.
#[derive(Default)]
pub struct Species {
    pub line: Option<LineConstants>,
    pub transition: Option<Transition>,
    pub multiplet: Option<Multiplet>,
}

impl Species {
    /// The warning for a table of this species that is used for another, which was `named` or else given by constants.
    pub(super) fn mismatch(&self, used: &Self, named: bool) -> Option<String> {
        let differ = |own: f64, used: f64| (own - used).abs() > 0.01 * used.abs();
        let levels = self.transition.zip(used.transition).is_some_and(|(own, used)| {
            let lower_lande = own.lower_j > 0.0 && differ(own.lower_lande, used.lower_lande);
            (own.lower_j, own.upper_j) != (used.lower_j, used.upper_j)
                || lower_lande
                || differ(own.upper_lande, used.upper_lande)
        });
        // A multiplet's lines share their lower level, so one table serves them all.
        let near = if self.multiplet.is_some() || used.multiplet.is_some() { 0.01 } else { 1e-3 };
        let what = match self.line.zip(used.line) {
            Some((own, used)) if (own.wavelength / used.wavelength - 1.0).abs() > near => {
                let (own, used) = (own.wavelength, used.wavelength);
                return Some(format!("The table was made for a line at {own:.1} Å, but is used at {used:.1} Å."));
            }
            _ if self.multiplet.is_some() && used.multiplet.is_none() => "multiplet",
            _ if named && levels => "levels",
            Some((own, used)) if named && (differ(own.einstein_a, used.einstein_a) || differ(own.mass, used.mass)) => {
                "A_ul_s or atomic_mass_amu"
            }
            _ => return None,
        };
        Some(format!("`medium.line` replaces the table's own {what}. Leave it out to use the table's."))
    }
}
