//! Directions, and the geometric tensors of polarimetry (Landi Degl'Innocenti & Landolfi 2004, Sect. 5.11).

use super::multipole::{MULTIPOLES, Multipole, bilinear};
use num_complex::Complex64;

/// A Cartesian vector; z points out of the top.
pub type Vector = [f64; 3];

/// The scalar product.
pub fn inner(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

/// The unit vector at an inclination and azimuth in degrees. It is exactly vertical at 0° and 180°.
pub fn unit_vector(inclination: f64, azimuth: f64) -> Vector {
    let sine = if inclination % 180.0 == 0.0 { 0.0 } else { inclination.to_radians().sin() };
    [sine * azimuth.to_radians().cos(), sine * azimuth.to_radians().sin(), inclination.to_radians().cos()]
}

/// The vector of a length and two angles in degrees. Right angles give exact zeros, which keeps symmetries exact.
pub fn cartesian(length: f64, inclination: f64, azimuth: f64) -> Vector {
    let sin_cos = |degrees: f64| {
        let (sin, cos) = degrees.to_radians().sin_cos();
        if degrees % 90.0 == 0.0 { (sin.round(), cos.round()) } else { (sin, cos) }
    };
    let ((sin_theta, cos_theta), (sin_chi, cos_chi)) = (sin_cos(inclination), sin_cos(azimuth));
    [length * sin_theta * cos_chi, length * sin_theta * sin_chi, length * cos_theta]
}

/// The inverse of [`cartesian`].
pub fn polar([x, y, z]: Vector) -> [f64; 3] {
    [x.hypot(y).hypot(z), x.hypot(y).atan2(z).to_degrees(), y.atan2(x).to_degrees()]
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

    /// T_n for Stokes I, Q, U and V: the real form of 𝒯^K_Q(i, Ω) in Eq. 5 of Sampoorna (2011). Light I adds T_n · I
    /// to j_n, and a source s_n emits Σ_n T_n s_n.
    pub fn tensors(&self) -> [[f64; 4]; MULTIPOLES] {
        let (a, b) = (self.a.map(Complex64::from), self.b.map(Complex64::from));
        let (aa, bb, ab) = (bilinear(a, a), bilinear(b, b), bilinear(a, b));
        let mut tensors = std::array::from_fn(|n| {
            [aa[n].re + bb[n].re, aa[n].re - bb[n].re, 2.0 * ab[n].re, 2.0 * ab[n].im].map(|t| t * 3f64.sqrt() / 2.0)
        });
        tensors[Multipole::K0.index()] = [1.0, 0.0, 0.0, 0.0];
        tensors
    }
}
