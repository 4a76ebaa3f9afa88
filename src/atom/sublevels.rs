//! Magnetic sublevels, and the dipole transitions between them.

use crate::request::Transition;

/// One dipole transition between two sublevels, which are counted from M = −J.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Component {
    /// The upper sublevel.
    pub upper: usize,
    /// The lower sublevel.
    pub lower: usize,
    /// M_u − M_l: −1 for the red σ component of a normal triplet, 0 for π, 1 for the blue σ.
    pub q: i8,
    /// ⟨J_l M_l; 1 q | J_u M_u⟩. Its square is the branching ratio of the upper sublevel.
    pub amplitude: f64,
    /// Its frequency with no field. A two-level atom has one line, at 0.
    pub line: f64,
    /// g_u M_u − g_l M_l: its Zeeman shift in Larmor frequencies.
    pub shift: f64,
}

/// A two-level atom.
#[derive(Clone, Debug, PartialEq)]
pub struct Atom {
    /// Its quantum numbers.
    pub transition: Transition,
    /// 2 J_l + 1.
    pub lower_count: usize,
    /// 2 J_u + 1.
    pub upper_count: usize,
    /// The allowed components.
    pub components: Vec<Component>,
}

impl Atom {
    /// For an allowed dipole transition.
    pub fn new(transition: Transition) -> Self {
        let Transition { lower_j, upper_j, lower_lande, upper_lande } = transition;
        let (lower_count, upper_count) = ((2.0 * lower_j) as usize + 1, (2.0 * upper_j) as usize + 1);
        let mut components = Vec::new();
        for (upper, lower) in (0..upper_count).flat_map(|u| (0..lower_count).map(move |l| (u, l))) {
            let (m_upper, m_lower) = (upper as f64 - upper_j, lower as f64 - lower_j);
            if (m_upper - m_lower).abs() < 1.5 {
                let q = (m_upper - m_lower) as i8;
                let amplitude = clebsch_gordan(lower_j, upper_j, m_upper, q);
                let shift = upper_lande * m_upper - lower_lande * m_lower;
                components.extend((amplitude != 0.0).then_some(Component {
                    upper,
                    lower,
                    q,
                    amplitude,
                    line: 0.0,
                    shift,
                }));
            }
        }
        Self { transition, lower_count, upper_count, components }
    }

    /// The frequencies of its lines, from red to blue.
    pub fn lines(&self) -> Vec<f64> {
        let mut lines: Vec<f64> = self.components.iter().map(|component| component.line).collect();
        lines.sort_by(f64::total_cmp);
        lines.dedup();
        lines
    }

    /// N = 3/(2 J_u + 1). Times a squared amplitude it is a component's strength S_q (Supriya et al. 2016, Eq. 13).
    /// The strengths of each q sum to 1.
    pub fn normalization(&self) -> f64 {
        3.0 / self.upper_count as f64
    }

    /// W₂ in Eq. 6 of Sampoorna (2011): the share of field-free scattering that follows Rayleigh's law.
    pub fn polarizability(&self) -> f64 {
        // Light with J_π = −2 and J_σ = 1 has no mean intensity; W₂ is the share of that pattern which is re-emitted.
        let mut excitation = vec![0.0; self.upper_count];
        for c in &self.components {
            excitation[c.upper] += c.amplitude.powi(2) * if c.q == 0 { -2.0 } else { 1.0 };
        }
        let sum: f64 = excitation.iter().map(|e| e * e).sum();
        if sum < 1e-20 { 0.0 } else { self.normalization() * sum / 6.0 }
    }
}

/// ⟨j m − q; 1 q | J m⟩ in closed form (Condon & Shortley 1935).
fn clebsch_gordan(j: f64, total: f64, m: f64, q: i8) -> f64 {
    let (signed_squares, denominator) = if total > j {
        let pi = 2.0 * (j - m + 1.0) * (j + m + 1.0);
        ([(j - m) * (j - m + 1.0), pi, (j + m) * (j + m + 1.0)], (2.0 * j + 1.0) * (2.0 * j + 2.0))
    } else if total == j {
        ([(j - m) * (j + m + 1.0), 2.0 * m * m.abs(), -(j + m) * (j - m + 1.0)], 2.0 * j * (j + 1.0))
    } else {
        ([(j + m + 1.0) * (j + m), -2.0 * (j - m) * (j + m), (j - m) * (j - m + 1.0)], 2.0 * j * (2.0 * j + 1.0))
    };
    let signed_square = signed_squares[(q + 1) as usize];
    (signed_square.abs() / denominator).sqrt().copysign(signed_square)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn polarizabilities_follow_their_closed_forms() {
        for upper_j in (2..=8).map(|twice| f64::from(twice) / 2.0) {
            let j = upper_j;
            let closed_forms = [
                (j - 1.0, (j + 1.0) * (2.0 * j + 3.0) / (10.0 * j * (2.0 * j - 1.0))),
                (j, (2.0 * j - 1.0) * (2.0 * j + 3.0) / (10.0 * j * (j + 1.0))),
                (j + 1.0, j * (2.0 * j - 1.0) / (10.0 * (j + 1.0) * (2.0 * j + 3.0))),
            ];
            for (lower_j, expected) in closed_forms {
                let atom = Atom::new(Transition { lower_j, upper_j, ..Transition::default() });
                assert!((atom.polarizability() - expected).abs() < 1e-14, "{lower_j} → {upper_j}");
            }
        }
    }
}
