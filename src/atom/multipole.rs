//! The real basis of Hermitian 3×3 tensors.
//!
//! A radiation field, an emissivity or an opacity is such a tensor, √3 Σ_n j_n E_n. Each E_n is the real or the
//! imaginary part of a spherical tensor of rank K and projection Q on the vertical, as in Eqs. 17 and 18 of
//! Sampoorna (2011). docs/architecture.md has the factors between j_n and J^K_Q.

use num_complex::Complex64;
use std::f64::consts::FRAC_1_SQRT_2;

/// The number of multipoles.
pub const MULTIPOLES: usize = 9;

/// One basis tensor E_n, named for K, |Q| and how it varies with the azimuth.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Multipole {
    /// (xx + yy + zz)/√3: the mean intensity.
    K0,
    /// (xx + yy − 2zz)/√6: the anisotropy.
    K2Q0,
    /// (xz + zx)/√2.
    K2Q1Cos,
    /// (yz + zy)/√2.
    K2Q1Sin,
    /// (xx − yy)/√2.
    K2Q2Cos,
    /// (xy + yx)/√2.
    K2Q2Sin,
    /// i (xy − yx)/√2: circular polarization along z.
    K1Q0,
    /// i (yz − zy)/√2: along x.
    K1Q1Cos,
    /// i (zx − xz)/√2: along y.
    K1Q1Sin,
}

use Multipole::*;

impl Multipole {
    /// In the order of n. A scalar problem needs the first, and one without circular polarization the first six.
    pub const ALL: [Self; MULTIPOLES] = [K0, K2Q0, K2Q1Cos, K2Q1Sin, K2Q2Cos, K2Q2Sin, K1Q0, K1Q1Cos, K1Q1Sin];
    /// Those of linear polarization.
    pub const RANK_TWO: [Self; 5] = [K2Q0, K2Q1Cos, K2Q1Sin, K2Q2Cos, K2Q2Sin];

    /// n.
    #[inline]
    pub fn index(self) -> usize {
        self as usize
    }

    /// K.
    #[inline]
    pub fn rank(self) -> usize {
        match self {
            K0 => 0,
            K1Q0 | K1Q1Cos | K1Q1Sin => 1,
            K2Q0 | K2Q1Cos | K2Q1Sin | K2Q2Cos | K2Q2Sin => 2,
        }
    }

    /// (−1)^K: its spectrum is even or odd about the centre of a symmetric line.
    #[inline]
    pub fn parity(self) -> f64 {
        if self.rank() == 1 { -1.0 } else { 1.0 }
    }
}

/// u† E_n v for each n.
pub(super) fn bilinear(u: [Complex64; 3], v: [Complex64; 3]) -> [Complex64; MULTIPOLES] {
    let (x, y, z) = (0, 1, 2);
    let p = |i: usize, j: usize| u[i].conj() * v[j];
    let symmetric = |i, j| (p(i, j) + p(j, i)) * FRAC_1_SQRT_2;
    let antisymmetric = |i, j| (p(i, j) - p(j, i)) * Complex64::new(0.0, FRAC_1_SQRT_2);
    [
        (p(x, x) + p(y, y) + p(z, z)) / 3f64.sqrt(),
        (p(x, x) + p(y, y) - 2.0 * p(z, z)) / 6f64.sqrt(),
        symmetric(x, z),
        symmetric(y, z),
        (p(x, x) - p(y, y)) * FRAC_1_SQRT_2,
        symmetric(x, y),
        antisymmetric(x, y),
        antisymmetric(y, z),
        antisymmetric(z, x),
    ]
}

#[cfg(test)]
mod tests {
    use crate::atom::Direction;
    use num_complex::Complex64;

    /// The table in docs/architecture.md, against the closed forms of 𝒯^K_Q for Stokes I and V.
    #[test]
    fn the_multipoles_are_the_spherical_tensors() {
        let (mu, azimuth) = (0.3_f64, 0.8);
        let (sine, phase) = ((1.0 - mu * mu).sqrt(), |q: f64| Complex64::cis(q * azimuth));
        let t = Direction::new(mu, azimuth).tensors();
        let pair = |n: usize, stokes: usize| Complex64::new(t[n][stokes], t[n + 1][stokes]) / 2f64.sqrt();
        let (root_3, i, v) = (3f64.sqrt(), 0, 3);
        let pairs = [
            (t[1][i].into(), Complex64::from((3.0 * mu * mu - 1.0) / 8f64.sqrt())),
            (pair(2, i), -root_3 / 2.0 * sine * mu * phase(1.0)),
            (-pair(4, i), root_3 / 4.0 * sine * sine * phase(2.0)),
            (t[6][v].into(), Complex64::from(1.5f64.sqrt() * mu)),
            (-pair(7, v), -root_3 / 2.0 * sine * phase(1.0)),
        ];
        for (ours, theirs) in pairs {
            assert!((ours - theirs).norm() < 1e-14, "{ours} {theirs}");
        }
    }
}
