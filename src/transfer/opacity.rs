//! The propagation matrix K (Landi Degl'Innocenti & Landolfi 2004, ch. 9).

use crate::atom::{Atom, Direction, Vector, inner, profile};
use crate::medium::Layer;
use crate::numeric::{Lanes, WIDTH, splat, zeros};
use num_complex::Complex64;

/// The four Stokes parameters.
pub type Stokes = [Lanes; 4];

/// Which parts of K the field and the lower level may change.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Absorption {
    /// Whether the absorption profiles of the Zeeman components are told apart.
    pub split: bool,
    /// Whether K has off-diagonal terms at all. A turbulent field averages them out.
    pub polarized: bool,
    /// Whether it has the magneto-optical ones.
    pub magneto_optical: bool,
}

/// One layer's opacity at a set of frequencies.
#[derive(Clone, Debug)]
pub struct Opacity {
    /// η_I averaged over directions.
    pub mean: Vec<Lanes>,
    /// Real and imaginary parts of k (Φ₀ − (Φ₊₁ + Φ₋₁)/2), then of k (Φ₋₁ − Φ₊₁)/2. Empty if K is diagonal.
    anisotropy: Vec<[Lanes; 4]>,
}

impl Opacity {
    /// At `frequencies` − `shift`.
    pub fn new(
        form: Absorption,
        atom: &Atom,
        layer: &Layer,
        populations: Option<&[f64]>,
        frequencies: &[f64],
        shift: f64,
    ) -> Self {
        let blocks = frequencies.len() / WIDTH;
        let mut opacity =
            Self { mean: zeros(blocks), anisotropy: vec![Default::default(); if form.polarized { blocks } else { 0 }] };
        let splitting = if form.split || form.polarized { layer.field.splitting } else { 0.0 };
        for (k, frequency) in frequencies.iter().enumerate() {
            let x = (frequency - shift) / layer.doppler;
            let unsplit = if form.split && splitting != 0.0 { Complex64::ZERO } else { profile(x, layer.damping) };
            let mut sums = [unsplit; 3];
            if splitting != 0.0 || populations.is_some() {
                sums = [Complex64::ZERO; 3];
                for c in &atom.components {
                    let own = if splitting == 0.0 { unsplit } else { profile(x - c.shift * splitting, layer.damping) };
                    let absorption = if form.split { own.re } else { unsplit.re };
                    let strength = atom.normalization() * c.amplitude.powi(2) * populations.map_or(1.0, |l| l[c.lower]);
                    sums[c.q] += strength * Complex64::new(absorption, own.im);
                }
            }
            let dispersion = if form.magneto_optical { layer.line_opacity } else { 0.0 };
            let [red, pi, blue] = sums.map(|sum| Complex64::new(sum.re * layer.line_opacity, sum.im * dispersion));
            opacity.mean[k / WIDTH].as_array_mut()[k % WIDTH] = (red + pi + blue).re / 3.0 + layer.continuum();
            if let Some(stored) = opacity.anisotropy.get_mut(k / WIDTH) {
                let (linear, circular) = (pi - (red + blue) / 2.0, (red - blue) / 2.0);
                for (stored, value) in stored.iter_mut().zip([linear.re, linear.im, circular.re, circular.im]) {
                    stored.as_array_mut()[k % WIDTH] = value;
                }
            }
        }
        opacity
    }

    /// K on one ray. The ρ are minus the imaginary parts, because x runs towards the blue.
    #[inline(always)]
    pub fn matrix(&self, block: usize, geometry: &Geometry) -> Propagation {
        let ([linear, linear_phase, circular, circular_phase], g) = (self.anisotropy[block], geometry.0.map(splat));
        Propagation {
            diagonal: linear.mul_add(g[0], self.mean[block]),
            dichroism: [linear * g[1], linear * g[2], circular * g[3]],
            rotation: [-linear_phase * g[1], -linear_phase * g[2], -circular_phase * g[3]],
        }
    }
}

/// How a field's direction enters each Stokes parameter of K on one ray.
#[derive(Clone, Copy, Debug)]
pub struct Geometry([f64; 4]);

impl Geometry {
    /// For a field along the unit vector `b`.
    #[inline]
    pub fn new(b: Vector, ray: &Direction) -> Self {
        let [first, second, along] = [ray.a, ray.b, ray.along].map(|axis| inner(b, axis));
        Self([1.0 / 6.0 - along * along / 2.0, (first * first - second * second) / 2.0, first * second, along])
    }
}

/// A matrix of the form of K.
#[derive(Clone, Copy, Debug, Default)]
pub struct Propagation {
    /// η_I.
    pub diagonal: Lanes,
    /// η_Q, η_U, η_V.
    pub dichroism: [Lanes; 3],
    /// ρ_Q, ρ_U, ρ_V.
    pub rotation: [Lanes; 3],
}

#[inline(always)]
fn inner_lanes(a: [Lanes; 3], b: [Lanes; 3]) -> Lanes {
    a[0].mul_add(b[0], a[1].mul_add(b[1], a[2] * b[2]))
}

impl Propagation {
    /// The off-diagonal terms times `factor`, with a new diagonal.
    #[inline(always)]
    pub fn rescaled(&self, factor: Lanes, diagonal: Lanes) -> Self {
        let ([q, u, v], [f, g, h]) = (self.dichroism, self.rotation);
        Self {
            diagonal,
            dichroism: [q * factor, u * factor, v * factor],
            rotation: [f * factor, g * factor, h * factor],
        }
    }

    /// The sixteen elements.
    #[inline(always)]
    pub fn rows(&self) -> [Stokes; 4] {
        let (n, [q, u, v], [f, g, h]) = (self.diagonal, self.dichroism, self.rotation);
        [[n, q, u, v], [q, n, h, -g], [u, -h, n, f], [v, g, -f, n]]
    }

    /// The emissivity K e_I S₀ + mean opacity · remainder. Written so, it obeys Kirchhoff's law to the last digit.
    #[inline(always)]
    pub fn emission(&self, source: Lanes, mean_opacity: Lanes, remainder: Stokes) -> Stokes {
        let absorption = self.rows()[0];
        std::array::from_fn(|i| absorption[i].mul_add(source, mean_opacity * remainder[i]))
    }

    /// The inverse, in closed form.
    #[inline(always)]
    pub fn inverse(&self) -> [Stokes; 4] {
        let (n, eta, rho) = (self.diagonal, self.dichroism, self.rotation);
        let (square, mixed, rho_square) = (n * n, inner_lanes(eta, rho), inner_lanes(rho, rho));
        let excess = square - inner_lanes(eta, eta);
        let scale = Lanes::ONE / (square * (excess + rho_square) - mixed * mixed);
        let (n, square, mixed) = (n * scale, square * scale, mixed * scale);
        let mut inverse = [[n * (self.diagonal * self.diagonal + rho_square); 4]; 4];
        for (i, j, k) in [(0, 1, 2), (1, 2, 0), (2, 0, 1)] {
            let (even, odd) = (square.mul_add(eta[i], mixed * rho[i]), n * (eta[j] * rho[k] - eta[k] * rho[j]));
            (inverse[i + 1][0], inverse[0][i + 1]) = (odd - even, -odd - even);
            inverse[i + 1][i + 1] = n * eta[i].mul_add(eta[i], rho[i].mul_add(rho[i], excess));
            let (even, odd) = (n * eta[i].mul_add(eta[j], rho[i] * rho[j]), square * rho[k] - mixed * eta[k]);
            (inverse[i + 1][j + 1], inverse[j + 1][i + 1]) = (even - odd, even + odd);
        }
        inverse
    }
}

/// A 4×4 matrix times a Stokes vector.
#[inline(always)]
pub fn times(matrix: &[Stokes; 4], v: Stokes) -> Stokes {
    std::array::from_fn(|i| {
        let row = &matrix[i];
        row[0].mul_add(v[0], row[1] * v[1]) + row[2].mul_add(v[2], row[3] * v[3])
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::max_abs;

    #[test]
    fn the_closed_form_is_the_inverse() {
        let k = Propagation {
            diagonal: splat(1.3),
            dichroism: [0.3, -0.5, 0.7].map(splat),
            rotation: [2.0, 0.4, -3.1].map(splat),
        };
        let stokes = [1.0, 0.2, -0.7, 0.4].map(splat);
        let back = times(&k.inverse(), times(&k.rows(), stokes));
        assert!(max_abs(&[0, 1, 2, 3].map(|i| back[i] - stokes[i])) < 1e-14);
    }
}
