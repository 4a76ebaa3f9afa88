//! Complex 3×3 tensors on the spherical axes e₋₁, e₀, e₊₁ of the magnetic field.

use super::multipole::{MULTIPOLES, Multipole, bilinear};
use super::{Direction, Vector};
use crate::numeric::{Lanes, splat};
use num_complex::{Complex, Complex64};
use std::f64::consts::FRAC_1_SQRT_2;
use std::ops::{Index, IndexMut};

/// The place (q, q′) in a tensor. Each is −1, 0 or 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Element(pub i8, pub i8);

impl Element {
    /// Those of red σ, π and blue σ light.
    pub const DIAGONAL: [Self; 3] = [Self(-1, -1), Self(0, 0), Self(1, 1)];

    /// All nine.
    pub fn all() -> impl Iterator<Item = Self> {
        (-1..=1).flat_map(|q| (-1..=1).map(move |q_prime| Self(q, q_prime)))
    }

    /// Q = q − q′.
    #[inline]
    pub fn projection(self) -> i8 {
        self.0 - self.1
    }
}

/// A tensor of numbers, or of blocks of frequencies.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tensor<T>([[Complex<T>; 3]; 3]);

impl<T> Index<Element> for Tensor<T> {
    type Output = Complex<T>;

    #[inline(always)]
    fn index(&self, Element(q, q_prime): Element) -> &Complex<T> {
        &self.0[(q + 1) as usize][(q_prime + 1) as usize]
    }
}

impl<T> IndexMut<Element> for Tensor<T> {
    #[inline(always)]
    fn index_mut(&mut self, Element(q, q_prime): Element) -> &mut Complex<T> {
        &mut self.0[(q + 1) as usize][(q_prime + 1) as usize]
    }
}

/// The multipoles' basis tensors, on the axes of one field.
#[derive(Clone, Debug)]
pub struct FieldFrame([Tensor<f64>; MULTIPOLES]);

impl FieldFrame {
    /// For a field along the unit vector `b`.
    pub fn new(b: Vector) -> Self {
        let triad = Direction::new(b[2], b[1].atan2(b[0]));
        let axis = |q: i8| match q {
            0 => triad.along.map(Complex64::from),
            _ => std::array::from_fn(|k| Complex64::new(-f64::from(q) * triad.a[k], -triad.b[k]) * FRAC_1_SQRT_2),
        };
        let mut basis = [Tensor::default(); MULTIPOLES];
        for element in Element::all() {
            for (tensor, value) in basis.iter_mut().zip(bilinear(axis(element.0), axis(element.1))) {
                tensor[element] = value * 3f64.sqrt();
            }
            // Exactly the identity, or a thick medium would gain or lose light.
            basis[Multipole::K0.index()][element] = f64::from(element.projection() == 0).into();
        }
        Self(basis)
    }

    /// B_n = √3 e_q† E_n e_q′, so that a tensor is Σ_n j_n B_n.
    pub fn basis(&self, multipole: Multipole) -> &Tensor<f64> {
        &self.0[multipole.index()]
    }

    /// The weights of a diagonal tensor's elements in one multipole, which is j_n = ⅓ Re Σ_qq′ B_n* J_qq′.
    pub fn of_diagonal(&self, multipole: Multipole) -> [f64; 3] {
        Element::DIAGONAL.map(|element| self.basis(multipole)[element].re / 3.0)
    }
}

/// 𝒯_qq′(i, Ω) of one ray, for Stokes I, Q, U and V, on the axes of one field.
pub struct RayTensors([Tensor<f64>; 4]);

impl RayTensors {
    pub fn new(frame: &FieldFrame, ray: &Direction) -> Self {
        let mut sums = [Tensor::default(); 4];
        for (basis, weights) in frame.0.iter().zip(ray.tensors()) {
            for (sum, weight) in sums.iter_mut().zip(weights) {
                Element::all().for_each(|element| sum[element] += basis[element] * (weight / 3.0));
            }
        }
        Self(sums)
    }

    /// What a `tensor` is to each Stokes parameter. The real parts come from its Hermitian part.
    #[inline]
    pub fn stokes(&self, tensor: &Tensor<Lanes>) -> [Complex<Lanes>; 4] {
        self.0.each_ref().map(|own| {
            let pairs = own.0.as_flattened().iter().zip(tensor.0.as_flattened());
            pairs.fold(Complex::new(Lanes::ZERO, Lanes::ZERO), |sum, (own, value)| {
                let (re, im) = (splat(own.re), splat(own.im));
                Complex::new(sum.re + value.re * re + value.im * im, sum.im + value.im * re - value.re * im)
            })
        })
    }
}
