//! Λ: from the moments of the source function to the moments of the radiation field.

mod doppler;
mod formal;
mod opacity;
mod optical_depth;
mod propagation;
mod propagator;
mod ring;
mod sphere;
pub mod uniform;

pub use formal::{Crossing, Monotone};
pub use opacity::{Form, Opacities};
pub use optical_depth::{DepthScale, optical_depths};
pub use propagation::{Propagation, Stokes};
pub use propagator::{Carried, Propagator};
pub use ring::Ring;
pub use sphere::Sphere;

use crate::error::full_engine_only;
use crate::grid::{FrequencyGrid, Layers};
use crate::numeric::{Flat, Lanes, Precision, Scratch, Singles, add_scaled, cast, long, parallel, room, shaped_mut, splat};
use doppler::{Doppler, Toward};
use ndarray::{ArrayViewMut3, Axis};
use std::sync::{Mutex, PoisonError};

/// Writes or changes the moments at one node.
pub type AtNode<'a> = &'a (dyn Fn(usize, &mut [Lanes]) + Sync);

/// A thread's room for the moments in either precision, for spectra on their way to another frame, and for a ring's own use.
type Room = [Scratch; 4];

/// The axis of the nodes in the rings' light, which is by `[ring, node, the ring's spectra end to end]`.
const NODE: Axis = Axis(1);

/// The transfer of light along every direction of a quadrature.
///
/// The moments belong to the comoving frame, and are shifted to and from each ring. Every sum has a fixed order,
/// whatever the threads.
pub struct Transfer<'a> {
    /// The formal solver.
    pub propagator: Propagator<'a>,
    /// The directions.
    pub rings: Vec<Ring>,
    /// The opacities in the comoving frame.
    pub opacities: Opacities,
    /// That of the channels.
    pub precision: Precision,
    /// For each ring, unless the gas is at rest.
    dopplers: Vec<Doppler<'a>>,
    /// The most channels that a ring has.
    channels: usize,
    /// What the light is multiplied by on the rings.
    unit: f64,
    /// The natural light on the rings, and that in their channels.
    light: Mutex<[Vec<Lanes>; 2]>,
}

/// A power of 2 that brings the brightest light to about 1e9, well inside the range of single precision.
fn unit(layers: &Layers, rings: &[Ring]) -> f64 {
    let thinnest = 1.0 / layers.depth.widths.iter().sum::<f64>();
    let thermal = layers.iter().map(|layer| {
        let continuum = layer.continuum.greatest();
        layer.planck.max(continuum.emission / (continuum.absorption + thinnest))
    });
    let brightest = thermal.chain(rings.iter().map(|ring| ring.inflow[0])).fold(0.0, f64::max);
    if brightest > 1e-200 { (30.0 - brightest.log2().round()).exp2() } else { 1.0 }
}

impl<'a> Transfer<'a> {
    /// Along `rings`, at the stored nodes of `frequencies`. If it `keeps_shifts`, what a flow does is worked out only once.
    pub fn new(
        propagator: Propagator<'a>,
        rings: Vec<Ring>,
        frequencies: &'a FrequencyGrid,
        precision: Precision,
        keeps_shifts: bool,
    ) -> Self {
        let (layers, channels) = (propagator.layers, rings.iter().map(Ring::channels).fold(1, usize::max));
        let (length, is_single) = (layers.len() * frequencies.blocks(), precision == Precision::Single);
        let lengths = [
            if propagator.form == Form::Full { length } else { 1 },
            (channels * length).div_ceil(if is_single { 2 } else { 1 }),
        ];
        let doppler = |ring: usize| Doppler::new(&propagator, &rings[ring], frequencies, keeps_shifts);
        let moving = layers.moving() && full_engine_only().is_ok();
        Self {
            opacities: propagator.opacities(frequencies.stored(), None),
            dopplers: if moving { parallel::map(rings.len(), parallel::HEAVY, doppler) } else { Vec::new() },
            unit: if is_single { unit(layers, &rings) } else { 1.0 },
            light: Mutex::new(lengths.map(|length| long::zeros(rings.len(), length))),
            propagator,
            rings,
            precision,
            channels,
        }
    }

    /// The radiation field that results when `source` gives the source function at each node, in `length` blocks.
    /// Light enters at the boundaries only if the medium is `lit`. `finish` may change each node's result while it is
    /// still in the cache.
    pub fn apply(&self, length: usize, source: AtNode, lit: bool, finish: AtNode) -> Vec<Lanes> {
        match self.precision {
            Precision::Single if full_engine_only().is_ok() => self.carry::<Singles>(length, source, lit, finish),
            _ => self.carry::<Lanes>(length, source, lit, finish),
        }
    }

    fn carry<T: Carried>(&self, length: usize, source: AtNode, lit: bool, finish: AtNode) -> Vec<Lanes> {
        let (rings, nodes, blocks) = (&self.rings, self.propagator.layers.len(), self.opacities.blocks());
        let [natural, channels] = &mut *self.light.lock().unwrap_or_else(PoisonError::into_inner);
        let (apart, per_ring) = (if self.propagator.form == Form::Full { blocks } else { 0 }, self.channels * blocks);
        let mut natural = shaped_mut(natural, (rings.len(), nodes, apart));
        let mut channels: ArrayViewMut3<T> = shaped_mut(bytemuck::cast_slice_mut(channels), (rings.len(), nodes, per_ring));
        let per_node = 40 * rings.len() * per_ring;

        let by_node = natural.axis_iter_mut(NODE).zip(channels.axis_iter_mut(NODE)).enumerate();
        parallel::for_each_with(by_node, per_node, |scratch: &mut Room, (node, (mut natural, mut channels))| {
            let [whole, rest, scratch @ ..] = scratch;
            let (whole, rest) = (room::<Lanes>(whole, length), room::<T>(rest, length));
            source(node, whole);
            whole.iter_mut().for_each(|block| *block *= splat(self.unit));
            rest[..apart].fill(T::default());
            rest.iter_mut().zip(&*whole).skip(apart).for_each(|(rest, whole)| *rest = cast(*whole));
            for (ring, (natural, channels)) in natural.outer_iter_mut().zip(channels.outer_iter_mut()).enumerate() {
                self.spread((node, ring), (&whole[..apart], rest), (natural.flat(), channels.flat()), scratch);
            }
        });

        let by_ring = natural.outer_iter_mut().zip(channels.outer_iter_mut()).zip(rings).enumerate();
        parallel::for_each(by_ring, 40 * nodes * per_ring, |(index, ((natural, channels), ring))| {
            let (values, entering) = (shaped_mut(channels.flat(), (nodes, self.channels, blocks)), f64::from(lit) * self.unit);
            let sweep = |opacities: &Opacities| drop(self.propagator.sweep((ring, opacities), natural, values, entering));
            match self.doppler(index) {
                _ if ring.is_cone() && !lit => {}
                Some(doppler) => doppler.with_opacities(&self.propagator, ring, sweep),
                None => sweep(&self.opacities),
            }
        });

        long::from_stretches((nodes, length), per_node, |[_, rest, scratch @ ..]: &mut Room, node, radiation| {
            let (rest, natural, channels) = (room::<T>(rest, length), natural.index_axis(NODE, node), channels.index_axis(NODE, node));
            rest.fill(T::default());
            for (ring, (natural, channels)) in natural.outer_iter().zip(channels.outer_iter()).enumerate() {
                self.gather((node, ring), (natural.flat(), channels.flat()), (radiation, rest), scratch);
            }
            let scale = splat(1.0 / self.unit);
            radiation.iter_mut().zip(rest).for_each(|(whole, rest)| *whole = (*whole + rest.widen()) * scale);
            finish(node, radiation);
        })
    }

    /// The small engine has no flows.
    #[inline(always)]
    fn doppler(&self, ring: usize) -> Option<&Doppler<'a>> {
        self.dopplers.get(ring).filter(|_| full_engine_only().is_ok())
    }

    /// Writes one ring's source functions at one node, from the `mean` one if that stands apart, and the other `moments`.
    fn spread<T: Carried>(
        &self,
        (node, index): (usize, usize),
        (mean, moments): (&[Lanes], &[T]),
        (natural, channels): (&mut [Lanes], &mut [T]),
        [passing, scratch]: &mut [Scratch; 2],
    ) {
        let (ring, blocks) = (&self.rings[index], self.opacities.blocks());
        match self.doppler(index).map(|doppler| doppler.shift(node, Toward::Ring)) {
            _ if ring.is_cone() => {
                natural.fill(Lanes::ZERO);
                channels.fill(T::default());
            }
            None => {
                natural.copy_from_slice(mean);
                ring.emit(blocks, moments, channels, scratch);
            }
            Some(shift) => {
                shift.apply(mean, natural);
                // The moments or the channels are shifted, whichever are fewer.
                let passing = room(passing, moments.len().min(channels.len()));
                if moments.len() < channels.len() {
                    shift.apply(moments, passing);
                    ring.emit(blocks, passing, channels, scratch);
                } else {
                    ring.emit(blocks, moments, passing, scratch);
                    shift.apply(passing, channels);
                }
            }
        }
    }

    /// The way back: adds one ring's `natural` light to `radiation`, and that in its `channels` to `moments`.
    fn gather<T: Carried>(
        &self,
        (node, index): (usize, usize),
        (natural, channels): (&[Lanes], &[T]),
        (radiation, moments): (&mut [Lanes], &mut [T]),
        [passing, scratch]: &mut [Scratch; 2],
    ) {
        let (ring, blocks) = (&self.rings[index], self.opacities.blocks());
        let Some(shift) = self.doppler(index).map(|doppler| doppler.shift(node, Toward::Gas)) else {
            ring.gather_natural(natural, radiation);
            return ring.gather(blocks, channels, moments, scratch);
        };
        let comoving = room(passing, natural.len());
        shift.apply(natural, comoving);
        ring.gather_natural(comoving, radiation);
        let passing = room(passing, moments.len().min(channels.len()));
        if moments.len() < channels.len() {
            passing.fill(T::default());
            ring.gather(blocks, channels, passing, scratch);
            let comoving = room(scratch, moments.len());
            shift.apply(passing, comoving);
            add_scaled(moments, 1.0, comoving);
        } else {
            shift.apply(channels, passing);
            ring.gather(blocks, passing, moments, scratch);
        }
    }
}

/// Turns the order in which a ray at `mu` meets things into top-down order, or back.
fn top_down<T>(mu: f64, mut items: Vec<T>) -> Vec<T> {
    if mu >= 0.0 {
        items.reverse();
    }
    items
}
