//! K at each depth and frequency, from the optics (Supriya et al. 2016, Eqs. 10 and 11).

use super::propagation::Propagation;
use crate::atom::{Direction, Vector, inner};
use crate::grid::PerNode;
use crate::numeric::{Block, Lanes, WIDTH, blocks, splat};
use crate::optics::Optics;
use num_complex::Complex;
use std::sync::OnceLock;

/// The form of K.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    /// η_I alone, and the same in all directions.
    Diagonal,
    /// With dichroism and magneto-optical terms.
    Full,
}

/// What makes K depend on the direction. Real parts absorb, and imaginary ones disperse.
#[derive(Clone, Copy, Default)]
pub struct Anisotropy<T = Lanes> {
    /// k (Φ₀ − (Φ₊₁ + Φ₋₁)/2).
    pub linear: Complex<T>,
    /// k (Φ₋₁ − Φ₊₁)/2.
    pub circular: Complex<T>,
}

impl<T: Block> Anisotropy<T> {
    /// K on one ray, with the `mean` opacity. The ρ are minus the imaginary parts, because x runs towards the blue.
    #[inline(always)]
    pub fn matrix(&self, mean: T, &Geometry { i, q, u, v }: &Geometry<T>) -> Propagation<T> {
        let Self { linear, circular } = self;
        let (of_linear, of_circular) = (-linear.im, -circular.im);
        Propagation {
            diagonal: linear.re.mul_add(i, mean),
            dichroism: [linear.re * q, linear.re * u, circular.re * v],
            rotation: [of_linear * q, of_linear * u, of_circular * v],
        }
    }
}

/// One layer's opacity, block by block.
#[derive(Clone)]
struct Opacity {
    mean: Vec<Lanes>,
    /// Empty if K is diagonal.
    anisotropy: Vec<Anisotropy>,
}

impl Opacity {
    fn new(optics: &Optics, form: Form, frequencies: &[f64], shift: f64) -> Self {
        let (count, k, half) = (frequencies.len() / WIDTH, splat(optics.strength), splat(0.5));
        let mut mean = Vec::with_capacity(count);
        let mut anisotropy = Vec::with_capacity(if form == Form::Full { count } else { 0 });
        for comoving in blocks(frequencies).map(|block| block - splat(shift)) {
            let absorption = optics.absorption(comoving);
            mean.push(optics.mean_opacity(comoving, &absorption));
            if form == Form::Full {
                let [red, pi, blue] = absorption.0;
                let linear = |red: Lanes, pi: Lanes, blue: Lanes| k * (pi - (red + blue) * half);
                anisotropy.push(Anisotropy {
                    linear: Complex::new(linear(red.re, pi.re, blue.re), linear(red.im, pi.im, blue.im)),
                    circular: Complex::new(k * (red.re - blue.re) * half, k * (red.im - blue.im) * half),
                });
            }
        }
        Self { mean, anisotropy }
    }
}

/// Every layer's opacity at a set of frequencies.
#[derive(Clone)]
pub struct Opacities {
    nodes: PerNode<Opacity>,
    /// For each block, the cells' optical thickness, once a formal solver has asked for it.
    pub(super) thickness: OnceLock<Vec<Vec<Lanes>>>,
}

impl Opacities {
    /// At `frequencies`, less the Doppler `shift` of each node.
    pub fn new(
        optics: &PerNode<Optics>,
        form: Form,
        frequencies: &[f64],
        shift: &(dyn Fn(usize) -> f64 + Sync),
    ) -> Self {
        let at_node = |node: usize| Opacity::new(optics.at(node), form, frequencies, shift(node));
        Self { nodes: PerNode::new(optics.distinct().len(), optics.is_shared(), at_node), thickness: OnceLock::new() }
    }

    /// The length of a spectrum.
    pub fn blocks(&self) -> usize {
        self.mean(0).len()
    }

    /// η_I averaged over directions.
    #[inline(always)]
    pub fn mean(&self, node: usize) -> &[Lanes] {
        &self.nodes.at(node).mean
    }

    /// The rest of the full K.
    #[inline(always)]
    pub fn anisotropy(&self, node: usize) -> &[Anisotropy] {
        &self.nodes.at(node).anisotropy
    }
}

/// How a field's direction enters each Stokes parameter of K on one ray.
#[derive(Clone, Copy, Debug)]
pub struct Geometry<T = Lanes> {
    pub i: T,
    pub q: T,
    pub u: T,
    pub v: T,
}

impl<T: Block> Geometry<T> {
    /// For a field along the unit vector `field`.
    #[inline(always)]
    pub fn new(field: Vector, ray: &Direction) -> Self {
        let (a, b, along) = (inner(field, ray.a), inner(field, ray.b), inner(field, ray.along));
        Self {
            i: T::splat(1.0 / 6.0 - along * along / 2.0),
            q: T::splat((a * a - b * b) / 2.0).beside_one(),
            u: T::splat(a * b).beside_one(),
            v: T::splat(along).beside_one(),
        }
    }
}
