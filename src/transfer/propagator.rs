//! The formal solution of one ring, by whichever solver was chosen.

use super::formal::{Beam, Crossing, Integrator, Path};
use super::opacity::{Form, Opacities};
use super::optical_depth::DepthScale;
use super::ring::Ring;
use super::top_down;
use crate::atom::inner;
use crate::grid::{Layers, PerNode};
use crate::numeric::{Flat, Lanes, splat};
use crate::optics::Optics;
use ndarray::{Array2, ArrayViewMut3};

/// A formal solver in its medium.
pub struct Propagator<'a> {
    /// The medium.
    pub layers: &'a Layers,
    /// How it absorbs.
    pub optics: &'a PerNode<Optics>,
    /// The form of K.
    pub form: Form,
    /// The method.
    pub integrator: &'static dyn Integrator,
    /// Its optical depths, if it needs any.
    pub scale: DepthScale,
}

impl Propagator<'_> {
    /// The opacities at `frequencies`: on a `ring`, with its Doppler shifts, or else in the comoving frame.
    pub fn opacities(&self, frequencies: &[f64], ring: Option<&Ring>) -> Opacities {
        let shift = |node: usize| ring.map_or(0.0, |ring| inner(self.layers[node].velocity, ring.rays[0].along));
        Opacities::new(self.optics, self.form, frequencies, &shift)
    }

    fn path<'p>(&'p self, opacities: &'p Opacities) -> Path<'p> {
        Path { layers: self.layers, opacities, scale: &self.scale }
    }

    /// The spectra that a ring needs at each node: see [`Beam::values`].
    pub fn spectra(&self, ring: &Ring) -> usize {
        ring.channels() + usize::from(self.form == Form::Full)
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
        if self.form == Form::Diagonal {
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

    /// Replaces the source functions in `values` by intensities, and returns the light that leaves: see [`Beam`].
    /// Light enters only if the ring is `lit`.
    pub fn sweep(
        &self,
        ring: &Ring,
        opacities: &Opacities,
        mut values: ArrayViewMut3<Lanes>,
        lit: bool,
    ) -> Array2<Lanes> {
        let entering = |(channel, _block): (usize, usize)| splat(if lit { ring.inflow[channel] } else { 0.0 });
        let mut light = Array2::from_shape_fn((ring.channels(), opacities.blocks()), entering);
        let beam = &mut Beam { path: self.path(opacities), ring, values: values.view_mut(), light: light.view_mut() };
        match self.form {
            Form::Diagonal => self.integrator.sweep_diagonal(beam),
            Form::Full => self.integrator.sweep_full(beam),
        }
        light
    }

    /// How a scalar ray with the mean opacity crosses each cell, listed from the top down.
    pub fn crossings(&self, opacities: &Opacities, mu: f64, block: usize) -> Vec<Crossing> {
        top_down(mu, self.integrator.crossings(self.path(opacities), mu, block))
    }

    /// Λ* by `[node, block]`: the mean intensity per unit source function at the same node (Olson, Auer & Buchler
    /// 1986), less the solver's caution.
    pub fn local_operator(&self, opacities: &Opacities, rings: &[Ring]) -> Array2<Lanes> {
        let mut local: Array2<Lanes> = Array2::default((self.layers.len(), opacities.blocks()));
        for ring in rings.iter().filter(|ring| !ring.is_cone()) {
            for block in 0..opacities.blocks() {
                let response = self.integrator.local_response(self.path(opacities), ring.mu(), block);
                for (node, value) in top_down(ring.mu(), response).into_iter().enumerate() {
                    local[[node, block]] += value * splat(ring.weight);
                }
            }
        }
        let caution = splat(self.integrator.needs().local_caution);
        for value in local.view_mut().flat() {
            *value = (Lanes::ONE - caution * (Lanes::ONE - *value)).fast_max(Lanes::ZERO);
        }
        local
    }
}
