//! The formal solution of one ring, by whichever solver was chosen.

use super::formal::{Beam, Crossing, Integrator, Path};
use super::opacity::{Form, Opacities};
use super::optical_depth::DepthScale;
use super::ring::Ring;
use super::top_down;
use crate::atom::inner;
use crate::grid::{Layers, PerNode};
use crate::numeric::{Block, Flat, Lanes, Singles, SpectraMut, splat};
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
    /// See [`Path::is_linear`].
    pub is_linear: bool,
    /// The method.
    pub integrator: &'static dyn Integrator,
    /// Its optical depths, if it needs any.
    pub scale: DepthScale,
}

/// A precision in which the channels can travel.
pub trait Carried: Block {
    /// The formal solution.
    fn sweep(propagator: &Propagator, beam: &mut Beam<Self>);
}

impl Carried for Lanes {
    fn sweep(propagator: &Propagator, beam: &mut Beam) {
        match propagator.form {
            Form::Diagonal => propagator.integrator.sweep_diagonal(beam),
            Form::Full => propagator.integrator.sweep_full(beam),
        }
    }
}

impl Carried for Singles {
    fn sweep(propagator: &Propagator, beam: &mut Beam<Self>) {
        propagator.integrator.sweep_single().expect("the formal solver has no single precision")(beam);
    }
}

impl Propagator<'_> {
    /// The opacities at `frequencies`: on a `ring`, with its Doppler shifts, or else in the comoving frame.
    pub fn opacities(&self, frequencies: &[f64], ring: Option<&Ring>) -> Opacities {
        let shift = |node: usize| ring.map_or(0.0, |ring| inner(self.layers[node].velocity, ring.rays[0].along));
        Opacities::new(self.optics, self.form, frequencies, &shift)
    }

    fn path<'p>(&'p self, opacities: &'p Opacities) -> Path<'p> {
        Path { layers: self.layers, opacities, scale: &self.scale, is_linear: self.is_linear }
    }

    /// Replaces the source functions in `natural` and `values` by intensities, and returns the light that leaves: see
    /// [`Beam`]. The ring's inflow enters times `lit`.
    pub fn sweep<T: Carried>(
        &self,
        (ring, opacities): (&Ring, &Opacities),
        mut natural: SpectraMut,
        mut values: ArrayViewMut3<T>,
        lit: f64,
    ) -> Array2<Lanes> {
        let entering = |(channel, _block): (usize, usize)| splat(lit * ring.inflow[channel]);
        let mut light = Array2::from_shape_fn((ring.channels(), opacities.blocks()), entering);
        let (path, values, natural) = (self.path(opacities), values.view_mut(), natural.view_mut());
        T::sweep(self, &mut Beam { path, ring, values, natural, light: light.view_mut() });
        light
    }

    /// The same for the natural light that enters the ring, with the mean opacity. It has one channel.
    pub fn sweep_natural(&self, (ring, opacities): (&Ring, &Opacities), mut values: ArrayViewMut3<Lanes>) {
        let (mut light, mut none) =
            (Array2::from_elem((1, opacities.blocks()), splat(ring.inflow[0])), Array2::default((0, 0)));
        let (path, values) = (self.path(opacities), values.view_mut());
        self.integrator.sweep_diagonal(&mut Beam {
            path,
            ring,
            values,
            natural: none.view_mut(),
            light: light.view_mut(),
        });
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
