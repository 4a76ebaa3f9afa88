//! The weak-field Hanle effect on the five multipoles of rank 2: ℳ²_QQ′ in Eq. 6 of Sampoorna (2011).

use super::{Element, FieldFrame, Multipole};
use num_complex::Complex64;
use std::ops::{Add, Mul, Sub};

/// A matrix on [`Multipole::RANK_TWO`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct HanleMatrix([[f64; 5]; 5]);

impl HanleMatrix {
    /// A multiple of the identity.
    pub fn scalar(value: f64) -> Self {
        Self(std::array::from_fn(|n| std::array::from_fn(|m| if n == m { value } else { 0.0 })))
    }

    /// A dipole that turns by `precession` radians per lifetime: in the field's frame, 1/(1 + iQ · precession).
    pub fn directed(precession: f64, frame: &FieldFrame) -> Self {
        let entry = |emitted: Multipole, absorbed: Multipole| {
            let term = |element: Element| {
                let decay = Complex64::new(1.0, f64::from(element.projection()) * precession);
                (frame.basis(emitted)[element].conj() * frame.basis(absorbed)[element] / decay).re / 3.0
            };
            Element::all().map(term).sum()
        };
        Self(Multipole::RANK_TWO.map(|emitted| Multipole::RANK_TWO.map(|absorbed| entry(emitted, absorbed))))
    }

    /// How much of one multipole goes into another, both of rank 2.
    #[inline]
    pub fn entry(&self, emitted: Multipole, absorbed: Multipole) -> f64 {
        let first = Multipole::RANK_TWO[0].index();
        self.0[emitted.index() - first][absorbed.index() - first]
    }

    /// The same, averaged over all directions of the field.
    pub fn turbulent(precession: f64) -> Self {
        let square = precession * precession;
        Self::scalar((1.0 + 2.0 / (1.0 + square) + 2.0 / (1.0 + 4.0 * square)) / 5.0)
    }
}

impl Mul<f64> for HanleMatrix {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self(self.0.map(|row| row.map(|value| value * factor)))
    }
}

impl Add for HanleMatrix {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(std::array::from_fn(|n| std::array::from_fn(|m| self.0[n][m] + other.0[n][m])))
    }
}

impl Sub for HanleMatrix {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + other * -1.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::atom::unit_vector;

    #[test]
    fn it_inverts_one_minus_the_generator_of_a_right_handed_rotation() {
        let (precession, b) = (1.3, unit_vector(55.0, 20.0));
        let ([x, y, z], r) = (b, 3f64.sqrt());
        let generator = [
            [0.0, r * y, -r * x, 0.0, 0.0],
            [-r * y, 0.0, -z, -y, x],
            [r * x, z, 0.0, -x, -y],
            [0.0, y, x, 0.0, -2.0 * z],
            [0.0, -x, y, 2.0 * z, 0.0],
        ];
        let matrix = HanleMatrix::directed(precession, &FieldFrame::new(b)).0;
        for (n, row) in generator.iter().enumerate() {
            for (m, value) in matrix[n].iter().enumerate() {
                let product = value - precession * (0..5).map(|k| row[k] * matrix[k][m]).sum::<f64>();
                assert!((product - f64::from(n == m)).abs() < 1e-14);
            }
        }
    }
}
