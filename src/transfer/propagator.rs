//! The formal solution of one ring, by whichever solver was chosen.

use super::beam::{Beam, Crossing};
use super::opacity::{Absorption, Opacity};
use super::optical_depth::optical_depths;
use super::ring::Ring;
use super::{delo, galerkin};
use crate::atom::{Atom, inner};
use crate::grid::{PerDepth, Strata};
use crate::numeric::{Lanes, WIDTH, splat, zeros};
use crate::request::{FormalSolver, OpticalDepth};
use std::array::from_fn;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

/// The medium as light of some frequencies sees it.
pub struct Optics {
    /// At each node.
    pub opacity: PerDepth<Opacity>,
    /// For each block of frequencies, the vertical optical thickness of each cell for the mean opacity.
    depths: OnceLock<Vec<Vec<Lanes>>>,
}

impl Optics {
    /// The length of a spectrum.
    pub fn blocks(&self) -> usize {
        self.opacity.at(0).mean.len()
    }
}

/// A formal solver in its medium.
pub struct Propagator<'a> {
    /// The medium.
    pub strata: &'a Strata,
    /// The atom that absorbs.
    pub atom: &'a Atom,
    /// The form of K.
    pub absorption: Absorption,
    /// The method.
    pub solver: FormalSolver,
    /// How a DELO solver gets its optical depths.
    pub scheme: OpticalDepth,
    /// Set once `scheme` has given a negative optical depth, and the trapezoidal rule has stood in.
    pub negative_depth: AtomicBool,
}

impl Propagator<'_> {
    /// The optics at `frequencies`: on a `ring`, with its Doppler shifts, or else in the comoving frame.
    pub fn optics(&self, frequencies: &[f64], ring: Option<&Ring>) -> Optics {
        let opacity = PerDepth::new(self.strata.layers.len(), self.strata.alike(), |node| {
            let layer = &self.strata.layers[node];
            let shift = ring.map_or(0.0, |ring| inner(layer.velocity, ring.rays[0].along));
            Opacity::new(self.absorption, self.atom, layer, self.strata.populations_at(node), frequencies, shift)
        });
        Optics { opacity, depths: OnceLock::new() }
    }

    /// The spectra that a ring needs at each node.
    pub fn spectra(&self, ring: &Ring) -> usize {
        ring.channels() + usize::from(self.absorption.polarized)
    }

    /// Writes a ring's source functions at one node, from the moments of the source function, which it leaves
    /// as it found them.
    pub fn emit(
        &self,
        ring: &Ring,
        blocks: usize,
        source: &mut [Lanes],
        values: &mut [Lanes],
        scratch: &mut Vec<Lanes>,
    ) {
        if !self.absorption.polarized {
            return ring.emit(blocks, source, values, scratch);
        }
        let (channels, apart) = values.split_at_mut(values.len() - blocks);
        apart.fill(Lanes::ZERO);
        apart.swap_with_slice(&mut source[..blocks]);
        ring.emit(blocks, source, channels, scratch);
        source[..blocks].copy_from_slice(apart);
        if ring.is_cone() {
            apart.fill(Lanes::ZERO);
        }
    }

    /// Replaces the source functions in `values`, which has a stretch for each node, by intensities, and returns
    /// the light that leaves. Light enters only if the ring is `lit`.
    pub fn sweep(&self, ring: &Ring, optics: &Optics, values: &mut [Lanes], lit: bool) -> Vec<Lanes> {
        let (strata, blocks) = (self.strata, optics.blocks());
        let entering = |value: &f64| std::iter::repeat_n(splat(if lit { *value } else { 0.0 }), blocks);
        let mut light: Vec<Lanes> = ring.inflow.iter().flat_map(entering).collect();
        let stride = values.len() / strata.layers.len();
        let beam = &mut Beam { strata, opacity: &optics.opacity, ring, blocks, values, stride, light: &mut light };
        match (self.solver, self.absorption.polarized) {
            (FormalSolver::Galerkin, false) => galerkin::scalar(beam),
            (FormalSolver::Galerkin, true) => galerkin::polarized(beam),
            (solver, false) => {
                for (block, depths) in self.mean_depths(optics).iter().enumerate() {
                    delo::scalar(beam, solver, block, &along(ring.mu(), depths));
                }
            }
            (_, true) => self.sweep_delo_polarized(beam),
        }
        light
    }

    fn sweep_delo_polarized(&self, beam: &mut Beam) {
        let nodes = self.strata.layers.len();
        for ray in 0..beam.ring.rays.len() {
            let geometry: Vec<_> = (0..nodes).map(|node| beam.geometry(node, ray)).collect();
            for block in 0..beam.blocks {
                let mut coefficients: Vec<_> =
                    (0..nodes).map(|node| beam.coefficients(node, ray, block, &geometry[node])).collect();
                let depths = along(beam.ring.mu(), &self.depths(|node| coefficients[node].0.diagonal));
                if beam.ring.mu() >= 0.0 {
                    coefficients.reverse();
                }
                delo::polarized(beam, self.solver, (ray, block), &depths, &coefficients);
            }
        }
    }

    fn mean_depths<'o>(&self, optics: &'o Optics) -> &'o [Vec<Lanes>] {
        let of_block = |block| self.depths(|node| optics.opacity.at(node).mean[block]);
        optics.depths.get_or_init(|| (0..optics.blocks()).map(of_block).collect())
    }

    /// The vertical optical thickness of each cell, from the top down.
    fn depths(&self, opacity: impl Fn(usize) -> Lanes) -> Vec<Lanes> {
        let widths = &self.strata.depth.widths;
        let mut depths: Vec<Lanes> =
            widths.iter().enumerate().map(|(k, width)| (opacity(k) + opacity(k + 1)) * splat(width / 2.0)).collect();
        if self.strata.alike() || self.scheme == OpticalDepth::Trapezoidal {
            return depths;
        }
        let upward: Vec<f64> = widths.iter().rev().copied().collect();
        for lane in 0..WIDTH {
            let opacity: Vec<f64> = (0..=widths.len()).rev().map(|node| opacity(node).as_array_ref()[lane]).collect();
            for (depth, value) in depths.iter_mut().rev().zip(optical_depths(self.scheme, &upward, &opacity)) {
                if value > 0.0 {
                    depth.as_array_mut()[lane] = value;
                } else {
                    self.negative_depth.store(true, Ordering::Relaxed);
                }
            }
        }
        depths
    }

    /// How a scalar ray with the mean opacity crosses each cell, listed from the top down.
    pub fn crossings(&self, optics: &Optics, mu: f64, block: usize) -> Vec<Crossing> {
        if self.solver != FormalSolver::Galerkin {
            return top_down(mu, delo::crossings(self.solver, &along(mu, &self.mean_depths(optics)[block])));
        }
        let crossing = |(cell, width): (usize, &f64)| {
            let node = |k: usize| 3 * cell + if mu < 0.0 { k } else { 2 - k };
            galerkin::crossing(mu.abs(), from_fn(|k| optics.opacity.at(node(k)).mean[block] * splat(*width)))
        };
        self.strata.depth.widths.iter().enumerate().map(crossing).collect()
    }

    /// Λ*: the mean intensity at each node per unit source function there (Olson, Auer & Buchler 1986).
    /// Where a solver couples neighbours more strongly than Jacobi's iteration can bear, 1 − Λ* is enlarged.
    pub fn local_operator(&self, optics: &Optics, rings: &[Ring]) -> Vec<Lanes> {
        let blocks = optics.blocks();
        let mut local = zeros(self.strata.layers.len() * blocks);
        for ring in rings.iter().filter(|ring| !ring.is_cone()) {
            for block in 0..blocks {
                let mu = ring.mu();
                let diagonal: Vec<Lanes> = if self.solver == FormalSolver::Galerkin {
                    let of_cell = |c: Crossing| top_down(mu, (0..3).map(|k| c.from_source[k][k]).collect());
                    self.crossings(optics, mu, block).into_iter().flat_map(of_cell).collect()
                } else {
                    top_down(mu, delo::diagonal(self.solver, &along(mu, &self.mean_depths(optics)[block])))
                };
                for (node, value) in diagonal.into_iter().enumerate() {
                    local[node * blocks + block] += value * splat(ring.weight);
                }
            }
        }
        let caution = splat(match self.solver {
            FormalSolver::Galerkin => 3.0,
            FormalSolver::DeloParabolic => 1.6,
            _ => 1.0,
        });
        local.iter().map(|value| (Lanes::ONE - caution * (Lanes::ONE - *value)).fast_max(Lanes::ZERO)).collect()
    }
}

/// Turns the light's order into top-down order, or back.
fn top_down<T>(mu: f64, mut items: Vec<T>) -> Vec<T> {
    if mu >= 0.0 {
        items.reverse();
    }
    items
}

/// Vertical optical depths as a ray meets them. At μ = 0 they are merely enormous.
fn along(mu: f64, vertical: &[Lanes]) -> Vec<Lanes> {
    let secant = splat(1.0 / mu.abs().max(1e-80));
    top_down(mu, vertical.iter().map(|depth| *depth * secant).collect())
}
