//! A term in LS coupling, in a field of any strength (Landi Degl'Innocenti & Landolfi 2004, Sect. 3.4).
//!
//! On the states |J M⟩ the Hamiltonian is E_J δ_JJ′ + ν_L ⟨J M| L_z + 2 S_z |J′ M⟩, so each M is diagonalized apart.

use super::coupling::{clebsch_gordan, projections};
use super::sublevels::Sublevel;
use crate::request::momenta;
use nalgebra::{DMatrix, DVector};

/// The levels of one L and S.
pub struct Term<'a> {
    pub orbit: f64,
    pub spin: f64,
    /// By ascending J.
    pub energies: &'a [f64],
}

/// A sublevel, with its amplitude on each |M_L, M − M_L⟩ from M_L = −L.
pub struct State {
    pub sublevel: Sublevel,
    pub amplitudes: DVector<f64>,
}

impl Term<'_> {
    /// Its states by ascending M and then J, at a Larmor frequency in the unit of its energies.
    pub fn states(&self, larmor: f64) -> Vec<State> {
        projections(self.orbit + self.spin).flat_map(|m| self.states_of(m, larmor)).collect()
    }

    fn states_of(&self, m: f64, larmor: f64) -> Vec<State> {
        let levels = momenta(self.orbit, self.spin).zip(self.energies.iter().copied());
        let (js, energies): (Vec<f64>, Vec<f64>) = levels.filter(|(j, _)| *j >= m.abs()).unzip();
        let (orbital, count): (Vec<f64>, _) = (projections(self.orbit).collect(), js.len());
        let coupling = DMatrix::from_fn(orbital.len(), count, |row, level| {
            clebsch_gordan([self.orbit, self.spin, js[level]], [orbital[row], m - orbital[row]])
        });
        let moment = DMatrix::from_fn(count, count, |a, b| {
            orbital.iter().enumerate().map(|(row, m_l)| coupling[(row, a)] * (2.0 * m - m_l) * coupling[(row, b)]).sum()
        });
        let mixing = match larmor == 0.0 {
            true => DMatrix::identity(count, count),
            false => eigenvectors(&energies, &moment * larmor),
        };
        let state = |level: usize| {
            // The shift is summed apart from the level's energy, against which a weak field would be lost in rounding.
            let vector = mixing.column(level);
            let borrowed: f64 =
                vector.iter().zip(&energies).map(|(v, energy)| v * v * (energy - energies[level])).sum();
            let shift = vector.dot(&(&moment * vector)) + if borrowed == 0.0 { 0.0 } else { borrowed / larmor };
            State {
                sublevel: Sublevel { j: js[level], m, line: energies[level], shift },
                amplitudes: &coupling * vector,
            }
        };
        (0..count).map(state).collect()
    }
}

/// The state into which `magnetic` turns each level, as a column. States of one M never cross, so they keep their order.
fn eigenvectors(energies: &[f64], magnetic: DMatrix<f64>) -> DMatrix<f64> {
    let eigen = (DMatrix::from_diagonal(&DVector::from_column_slice(energies)) + magnetic).symmetric_eigen();
    let ascending = |values: &[f64]| {
        let mut order: Vec<usize> = (0..values.len()).collect();
        order.sort_by(|a, b| (values[*a] + 0.0).total_cmp(&(values[*b] + 0.0)));
        order
    };
    let mut vectors = eigen.eigenvectors.clone();
    for (level, found) in ascending(energies).into_iter().zip(ascending(eigen.eigenvalues.as_slice())) {
        vectors.set_column(level, &eigen.eigenvectors.column(found));
    }
    vectors
}

#[cfg(test)]
mod tests {
    use crate::atom::Atom;
    use crate::request::FineStructure;
    use nalgebra::DMatrix;

    /// Scattering needs only Σ_u |u⟩⟨u|/(z − E_u), which is the inverse of z − ζ L·S − ν_L (L_z + 2 S_z). That is written
    /// here on the states |M_L, M_S⟩, with no coupling coefficient and no eigenvector.
    #[test]
    fn the_sublevels_of_a_p_term_give_the_resolvent_of_its_hamiltonian() {
        for (spin, splitting, larmor) in [(0.5, 3.0, 1.1), (1.0, -2.0, 0.4), (2.5, 1.0, 7.0), (1.5, 0.0, 0.3)] {
            let atom = Atom::of_terms(&FineStructure { splitting, spin }.multiplet(), larmor);
            let (zeta, z) = (splitting / if spin == 0.5 { 1.5 } else { 2.0 * spin + 1.0 }, 0.123);
            let state = |n: usize| ((n % 3) as f64 - 1.0, (n / 3) as f64 - spin);
            let ladder = |j: f64, m: f64, other: f64| (j * (j + 1.0) - m * other).sqrt();
            let matrix = DMatrix::from_fn(atom.upper.len(), atom.upper.len(), |a, b| match (state(a), state(b)) {
                ((l, s), _) if a == b => z - zeta * l * s - larmor * (l + 2.0 * s),
                ((l, s), (m, t)) if l + s == m + t && (l - m).abs() == 1.0 => {
                    -zeta / 2.0 * ladder(1.0, l, m) * ladder(spin, s, t)
                }
                _ => 0.0,
            });
            let mut difference = matrix.try_inverse().unwrap();
            let place = |c: &crate::atom::Component| 3 * c.lower + (c.q + 1) as usize;
            for a in &atom.components {
                let energy = atom.upper[a.upper].line + larmor * atom.upper[a.upper].shift;
                assert!((a.line + larmor * (a.shift + 2.0 * state(place(a)).1) - energy).abs() < 1e-12);
                for b in atom.components.iter().filter(|b| b.upper == a.upper) {
                    difference[(place(a), place(b))] -= a.amplitude * b.amplitude / (z - energy);
                }
            }
            assert!(difference.amax() < 1e-11, "S = {spin}: {}", difference.amax());
        }
    }
}
