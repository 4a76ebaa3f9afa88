//! The geometric tensors of polarimetry, in a real basis.
//!
//! A radiation field or an emissivity is a Hermitian 3×3 tensor, √3 Σ_n j_n E_n. E₀ has rank K = 0,
//! E₁ … E₅ rank 2, and E₆ … E₈ rank 1.

use num_complex::Complex64;
use std::f64::consts::FRAC_1_SQRT_2;

/// A Cartesian vector; z points out of the top.
pub type Vector = [f64; 3];

/// The number of components of a tensor.
pub const COMPONENTS: usize = 9;

/// 1 if a component is even in frequency in a static medium, and −1 if it is odd, as rank 1 is.
pub fn parity(component: usize) -> f64 {
    if component > 5 { -1.0 } else { 1.0 }
}

/// The scalar product.
pub fn inner(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

/// The unit vector at an inclination and azimuth in degrees. It is exactly vertical at 0° and 180°.
pub fn unit_vector(inclination: f64, azimuth: f64) -> Vector {
    let sine = if inclination % 180.0 == 0.0 { 0.0 } else { inclination.to_radians().sin() };
    [sine * azimuth.to_radians().cos(), sine * azimuth.to_radians().sin(), inclination.to_radians().cos()]
}

/// u† E_n v for each n.
fn bilinear(u: [Complex64; 3], v: [Complex64; 3]) -> [Complex64; COMPONENTS] {
    let p = |i: usize, j: usize| u[i].conj() * v[j];
    let symmetric = |i, j| (p(i, j) + p(j, i)) * FRAC_1_SQRT_2;
    let antisymmetric = |i, j| (p(i, j) - p(j, i)) * Complex64::new(0.0, FRAC_1_SQRT_2);
    [
        (p(0, 0) + p(1, 1) + p(2, 2)) / 3f64.sqrt(),
        (p(0, 0) + p(1, 1) - 2.0 * p(2, 2)) / 6f64.sqrt(),
        symmetric(0, 2),
        symmetric(1, 2),
        (p(0, 0) - p(1, 1)) * FRAC_1_SQRT_2,
        symmetric(0, 1),
        antisymmetric(0, 1),
        antisymmetric(1, 2),
        antisymmetric(2, 0),
    ]
}

/// A ray's direction Ω, with the axes of its polarization: (a, b, Ω) is right-handed, and a is along the limb.
#[derive(Clone, Copy, Debug)]
pub struct Direction {
    /// Ω.
    pub along: Vector,
    /// e_χ, the direction of positive Q.
    pub a: Vector,
    /// −e_θ.
    pub b: Vector,
    /// χ in radians.
    pub azimuth: f64,
}

impl Direction {
    /// From μ = cos θ and the azimuth in radians.
    pub fn new(mu: f64, azimuth: f64) -> Self {
        let (sine, (sin, cos)) = ((1.0 - mu * mu).max(0.0).sqrt(), azimuth.sin_cos());
        Self { along: [sine * cos, sine * sin, mu], a: [-sin, cos, 0.0], b: [-mu * cos, -mu * sin, sine], azimuth }
    }

    /// T_n for Stokes I, Q, U and V. Light I adds T_n · I to j_n, and a source s_n emits Σ_n T_n s_n.
    pub fn tensors(&self) -> [[f64; 4]; COMPONENTS] {
        let (a, b) = (self.a.map(Complex64::from), self.b.map(Complex64::from));
        let (aa, bb, ab) = (bilinear(a, a), bilinear(b, b), bilinear(a, b));
        let mut tensors = std::array::from_fn(|n| {
            [aa[n].re + bb[n].re, aa[n].re - bb[n].re, 2.0 * ab[n].re, 2.0 * ab[n].im].map(|t| t * 3f64.sqrt() / 2.0)
        });
        tensors[0] = [1.0, 0.0, 0.0, 0.0];
        tensors
    }
}

/// The basis tensors in the spherical axes e₋₁, e₀, e₊₁ of a magnetic field.
#[derive(Clone, Debug)]
pub struct FieldFrame([[[Complex64; COMPONENTS]; 3]; 3]);

impl FieldFrame {
    /// For a field along the unit vector `b`.
    pub fn new(b: Vector) -> Self {
        let triad = Direction::new(b[2], b[1].atan2(b[0]));
        let circular =
            |sign: f64| std::array::from_fn(|k| Complex64::new(-sign * triad.a[k], -triad.b[k]) * FRAC_1_SQRT_2);
        let axes = [circular(-1.0), triad.along.map(Complex64::from), circular(1.0)];
        Self(axes.map(|left| axes.map(|right| bilinear(left, right).map(|e| e * 3f64.sqrt()))))
    }

    /// √3 e_q† E_n e_q′, with q and q′ counted from 0. So J_qq′ = Σ_n (this) j_n, and j_n = ⅓ Re Σ_qq′ (this)* J_qq′.
    pub fn element(&self, q: usize, q_prime: usize, n: usize) -> Complex64 {
        self.0[q][q_prime][n]
    }
}
