//! Λ: from the moments of the source function to the moments of the radiation field.

mod flow;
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
use crate::numeric::{
    Banded, Block, Flat, Lanes, Precision, Scratch, Singles, add_scaled, cast, long, numbers, parallel, room,
    shaped_mut, splat,
};
use flow::{Flow, Toward};
use ndarray::{Array3, ArrayViewMut3, Axis};
use std::borrow::Cow;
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
    /// Unless the gas is at rest.
    flow: Option<Flow<'a>>,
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
        let moving = layers.moving() && full_engine_only().is_ok();
        Self {
            opacities: propagator.opacities(frequencies.stored(), None),
            flow: moving.then(|| Flow::new(&propagator, &rings, frequencies, keeps_shifts)),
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
        let mut channels: ArrayViewMut3<T> =
            shaped_mut(bytemuck::cast_slice_mut(channels), (rings.len(), nodes, per_ring));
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
            if lit || !ring.is_cone() {
                let values = shaped_mut(channels.flat(), (nodes, self.channels, blocks));
                self.propagator.sweep((ring, &self.opacities_on(index)), natural, values, f64::from(lit) * self.unit);
            }
        });

        long::from_stretches((nodes, length), per_node, |[_, rest, scratch @ ..]: &mut Room, node, radiation| {
            let (rest, natural, channels) =
                (room::<T>(rest, length), natural.index_axis(NODE, node), channels.index_axis(NODE, node));
            rest.fill(T::default());
            for (ring, (natural, channels)) in natural.outer_iter().zip(channels.outer_iter()).enumerate() {
                self.gather((node, ring), (natural.flat(), channels.flat()), (radiation, rest), scratch);
            }
            let scale = splat(1.0 / self.unit);
            radiation.iter_mut().zip(rest).for_each(|(whole, rest)| *whole = (*whole + rest.widen()) * scale);
            finish(node, radiation);
        })
    }

    /// The radiation field of lit, natural light with the mean opacity, from the mean `source` function by
    /// `[node, block]`. It costs one channel on each ring.
    pub fn apply_natural(&self, length: usize, source: &[Lanes]) -> Vec<Lanes> {
        let (nodes, blocks) = (self.propagator.layers.len(), self.opacities.blocks());
        let on_ring = |index: usize| {
            let mut light = Array3::default((nodes, 1, blocks));
            for (node, (source, light)) in source.chunks_exact(blocks).zip(light.outer_iter_mut()).enumerate() {
                match self.shift(index, node, Toward::Ring) {
                    _ if self.rings[index].is_cone() => {}
                    Some(shift) => shift.apply(numbers(source), light.flat()),
                    None => light.flat().copy_from_slice(source),
                }
            }
            self.propagator.sweep_natural((&self.rings[index], &self.opacities_on(index)), light.view_mut());
            light
        };
        let lights = parallel::map(self.rings.len(), 200 * nodes * blocks, on_ring);
        long::from_stretches((nodes, length), 40 * lights.len() * blocks, |scratch: &mut Scratch, node, radiation| {
            for (index, light) in lights.iter().enumerate() {
                let (shift, light) = (self.shift(index, node, Toward::Gas), light.index_axis(Axis(0), node).flat());
                self.rings[index].gather_natural(shifted(shift.as_deref(), light, scratch), radiation);
            }
        })
    }

    /// The small engine has no flows.
    #[inline(always)]
    fn flow(&self) -> Option<&Flow<'a>> {
        self.flow.as_ref().filter(|_| full_engine_only().is_ok())
    }

    fn opacities_on(&self, ring: usize) -> Cow<'_, Opacities> {
        self.flow()
            .map_or(Cow::Borrowed(&self.opacities), |flow| flow.opacities(&self.propagator, (ring, &self.rings[ring])))
    }

    #[inline(always)]
    fn shift(&self, ring: usize, node: usize, toward: Toward) -> Option<Cow<'_, Banded>> {
        self.flow().map(|flow| flow.shift(ring, node, toward))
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
        if ring.is_cone() {
            natural.fill(Lanes::ZERO);
            return channels.fill(T::default());
        }
        let shift = self.shift(index, node, Toward::Ring);
        natural.copy_from_slice(shifted(shift.as_deref(), mean, passing));
        // The moments or the channels are shifted, whichever are fewer.
        match shift.as_deref() {
            Some(shift) if channels.len() < moments.len() => {
                let comoving = room(passing, channels.len());
                ring.emit(blocks, moments, comoving, scratch);
                shift.apply(numbers::<T>(comoving), channels);
            }
            shift => ring.emit(blocks, shifted(shift, moments, passing), channels, scratch),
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
        let (ring, blocks, shift) = (&self.rings[index], self.opacities.blocks(), self.shift(index, node, Toward::Gas));
        ring.gather_natural(shifted(shift.as_deref(), natural, passing), radiation);
        match shift.as_deref() {
            Some(shift) if moments.len() < channels.len() => {
                let own = room(passing, moments.len());
                own.fill(T::default());
                ring.gather(blocks, channels, own, scratch);
                add_scaled(moments, 1.0, shifted(Some(shift), own, scratch));
            }
            shift => ring.gather(blocks, shifted(shift, channels, passing), moments, scratch),
        }
    }
}

/// `spectra` after a `shift`, if there is one.
#[inline]
fn shifted<'a, T: Block>(shift: Option<&Banded>, spectra: &'a [T], scratch: &'a mut Vec<Lanes>) -> &'a [T] {
    let Some(shift) = shift else { return spectra };
    let output = room(scratch, spectra.len());
    shift.apply(numbers(spectra), output);
    output
}

/// Turns the order in which a ray at `mu` meets things into top-down order, or back.
fn top_down<T>(mu: f64, mut items: Vec<T>) -> Vec<T> {
    if mu >= 0.0 {
        items.reverse();
    }
    items
}
