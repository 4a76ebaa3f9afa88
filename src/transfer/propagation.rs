//! The propagation matrix K (Benedusi et al. 2022, below Eq. 1; Supriya et al. 2016, Eq. 10).

use crate::numeric::{Block, Lanes};
use num_complex::Complex;

/// The four Stokes parameters.
pub type Stokes<T = Lanes> = [T; 4];

/// A matrix of the form of K.
#[derive(Clone, Copy, Debug, Default)]
pub struct Propagation<T = Lanes> {
    /// η_I.
    pub diagonal: T,
    /// η_Q, η_U, η_V.
    pub dichroism: [T; 3],
    /// ρ_Q, ρ_U, ρ_V.
    pub rotation: [T; 3],
}

/// The scalar product of three blocks with three.
#[inline(always)]
pub fn inner<T: Block>(a: [T; 3], b: [T; 3]) -> T {
    a[0].mul_add(b[0], a[1].mul_add(b[1], a[2] * b[2]))
}

impl Propagation {
    /// From what an absorption tensor is to each Stokes parameter. The ρ are minus the imaginary parts, because x runs
    /// towards the blue.
    #[inline(always)]
    pub fn new([i, q, u, v]: [Complex<Lanes>; 4]) -> Self {
        Self { diagonal: i.re, dichroism: [q.re, u.re, v.re], rotation: [-q.im, -u.im, -v.im] }
    }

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

    /// |ρ|: the rate at which the polarization turns.
    #[inline(always)]
    pub fn turning(&self) -> Lanes {
        inner(self.rotation, self.rotation).sqrt()
    }

    /// The emissivity K e_I S₀ + mean opacity · remainder. Written so, it obeys Kirchhoff's law to the last digit:
    /// see `scattering/scatterer.rs`.
    #[inline(always)]
    pub fn emission(&self, source: Lanes, mean_opacity: Lanes, remainder: Stokes) -> Stokes {
        let absorption = self.rows()[0];
        std::array::from_fn(|i| absorption[i].mul_add(source, mean_opacity * remainder[i]))
    }
}

impl<T: Block> Propagation<T> {
    /// The sixteen elements.
    #[inline(always)]
    pub fn rows(&self) -> [Stokes<T>; 4] {
        let (n, [q, u, v], [f, g, h]) = (self.diagonal, self.dichroism, self.rotation);
        [[n, q, u, v], [q, n, h, -g], [u, -h, n, f], [v, g, -f, n]]
    }

    /// Its product with a Stokes vector.
    #[inline(always)]
    pub fn times(&self, [i, a, b, c]: Stokes<T>) -> Stokes<T> {
        let (n, [q, u, v], [f, g, h]) = (self.diagonal, self.dichroism, self.rotation);
        [
            n.mul_add(i, q * a) + u.mul_add(b, v * c),
            n.mul_add(a, q * i) + g.mul_neg_add(c, h * b),
            n.mul_add(b, u * i) + h.mul_neg_add(a, f * c),
            n.mul_add(c, v * i) + f.mul_neg_add(b, g * a),
        ]
    }

    /// The product of a row of four with it.
    #[inline(always)]
    pub fn after(&self, [i, a, b, c]: Stokes<T>) -> Stokes<T> {
        let (n, [q, u, v], [f, g, h]) = (self.diagonal, self.dichroism, self.rotation);
        [
            n.mul_add(i, q * a) + u.mul_add(b, v * c),
            n.mul_add(a, q * i) + h.mul_neg_add(b, g * c),
            n.mul_add(b, u * i) + f.mul_neg_add(c, h * a),
            n.mul_add(c, v * i) + g.mul_neg_add(a, f * b),
        ]
    }

    /// `factor` times the inverse, in closed form.
    #[inline(always)]
    pub fn inverse(&self, factor: T) -> [Stokes<T>; 4] {
        let (n, eta, rho) = (self.diagonal, self.dichroism, self.rotation);
        let (square, mixed, rho_square) = (n * n, inner(eta, rho), inner(rho, rho));
        let excess = square - inner(eta, eta);
        let scale = factor / mixed.mul_neg_add(mixed, square * (excess + rho_square));
        let mut inverse = [[n * scale * (square + rho_square); 4]; 4];
        let (n, square, mixed) = (n * scale, square * scale, mixed * scale);
        macro_rules! axis {
            ($i:literal, $j:literal, $k:literal) => {
                let even = square.mul_add(eta[$i], mixed * rho[$i]);
                let odd = n * eta[$k].mul_neg_add(rho[$j], eta[$j] * rho[$k]);
                (inverse[$i + 1][0], inverse[0][$i + 1]) = (odd - even, -odd - even);
                inverse[$i + 1][$i + 1] = n * eta[$i].mul_add(eta[$i], rho[$i].mul_add(rho[$i], excess));
                let even = n * eta[$i].mul_add(eta[$j], rho[$i] * rho[$j]);
                let odd = mixed.mul_neg_add(eta[$k], square * rho[$k]);
                (inverse[$i + 1][$j + 1], inverse[$j + 1][$i + 1]) = (even - odd, even + odd);
            };
        }
        axis!(0, 1, 2);
        axis!(1, 2, 0);
        axis!(2, 0, 1);
        inverse
    }
}

/// The scalar product of two Stokes vectors.
#[inline(always)]
fn inner_stokes<T: Block>(a: &Stokes<T>, b: Stokes<T>) -> T {
    a[0].mul_add(b[0], a[1] * b[1]) + a[2].mul_add(b[2], a[3] * b[3])
}

/// A 4×4 matrix times a Stokes vector.
#[inline(always)]
pub fn times<T: Block>([a, b, c, d]: &[Stokes<T>; 4], v: Stokes<T>) -> Stokes<T> {
    [inner_stokes(a, v), inner_stokes(b, v), inner_stokes(c, v), inner_stokes(d, v)]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::{max_abs, splat};

    #[test]
    fn the_closed_form_is_the_inverse() {
        let k = Propagation {
            diagonal: splat(1.3),
            dichroism: [0.3, -0.5, 0.7].map(splat),
            rotation: [2.0, 0.4, -3.1].map(splat),
        };
        let stokes = [1.0, 0.2, -0.7, 0.4].map(splat);
        let back = times(&k.inverse(Lanes::ONE), k.times(stokes));
        assert!(max_abs(&[0, 1, 2, 3].map(|i| back[i] - stokes[i])) < 1e-14);
    }
}
