//! The weak-field Hanle effect on the five components of rank 2.

use super::FieldFrame;
use num_complex::Complex64;
use std::ops::{Add, Mul, Sub};

/// A matrix on the components n = 1 … 5.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct HanleMatrix(pub [[f64; 5]; 5]);

impl HanleMatrix {
    /// A multiple of the identity.
    pub fn scalar(value: f64) -> Self {
        Self(std::array::from_fn(|n| std::array::from_fn(|m| if n == m { value } else { 0.0 })))
    }

    /// A dipole that turns by `precession` radians per lifetime: in the field's frame, 1/(1 + iQ · precession).
    pub fn directed(precession: f64, frame: &FieldFrame) -> Self {
        let element = |n: usize, m: usize| {
            let term = |q: usize, p: usize| {
                let decay = Complex64::new(1.0, (q as f64 - p as f64) * precession);
                (frame.element(q, p, n + 1).conj() * frame.element(q, p, m + 1) / decay).re / 3.0
            };
            (0..9).map(|k| term(k / 3, k % 3)).sum()
        };
        Self(std::array::from_fn(|n| std::array::from_fn(|m| element(n, m))))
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
