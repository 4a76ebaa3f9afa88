//! R_II about many centres at once, sampled on a lattice in y = (x + x′)/2.
//!
//! In the terms of `coherent.rs`, R_II dx′ = e^(−t²) w((y − centre + ia)/c) dt/(πc) with t = (x − y)/s. Only the Gaussian
//! knows x, so neighbouring rows share their values of w. All angles and centres share their x′, so the errors of the
//! quadrature cancel between Zeeman components, as their imaginary parts must in the wings.

use crate::atom::profiles;
use crate::numeric::{Lanes, WIDTH, scalars, splat};
use crate::scattering::Setting;
use crate::scattering::angle::Angle;
use crate::scattering::coherent::{Coherent, Gaussian, reach};
use std::f64::consts::PI;
use std::ops::RangeInclusive;

/// The real and the imaginary part of something, for a block of centres.
type Parts = [Lanes; 2];

/// The points y = origin + m · step, and the angles that are summed at each.
#[derive(Clone, Copy)]
struct Points<'a> {
    origin: f64,
    step: f64,
    angles: &'a [Angle],
}

/// The samples of one row after another.
pub struct Lattice<'a> {
    quadrature: &'a Coherent<'a>,
    centres: &'a [f64],
    /// The same in blocks, of which the last repeats the last centre.
    blocks: Vec<Lanes>,
    damping: f64,
    degrees: usize,
    /// w/√π by `[slot, block, angle]`. The point m has the slot m modulo their number, if `held` says so.
    table: Vec<Parts>,
    held: Vec<Option<i64>>,
    /// Whether the last row was near a line, and so had the points that all such rows share.
    was_near: bool,
    /// The Gaussians of the last row by `[sample, angle]`, and its sums by `[sample, block, degree]`.
    gaussians: Vec<f64>,
    sums: Vec<Parts>,
}

/// A shift as the choice of samples and stencils sees it. A weak field's signal is the small difference between
/// Zeeman components, so no such choice may fall differently for two that nearly coincide.
pub fn rounded(shift: f64) -> f64 {
    (shift * 10.0).round() / 10.0
}

impl<'a> Lattice<'a> {
    /// For lines at these `centres`.
    pub fn new(setting: Setting, quadrature: &'a Coherent, centres: &'a [f64]) -> Self {
        let block = |some: &[f64]| Lanes::from(std::array::from_fn(|lane| some[lane.min(some.len() - 1)]));
        Self {
            quadrature,
            centres,
            blocks: centres.chunks(WIDTH).map(block).collect(),
            damping: setting.optics.damping,
            degrees: setting.quadrature.degree + 1,
            table: Vec::new(),
            held: Vec::new(),
            was_near: false,
            gaussians: Vec::new(),
            sums: Vec::new(),
        }
    }

    /// One of its centres.
    #[inline]
    pub fn centre(&self, index: usize) -> f64 {
        self.centres[index]
    }

    /// Where one part of the kernel of one centre and degree is in a sample.
    #[inline]
    pub fn place(&self, centre: usize, part: usize, degree: usize) -> usize {
        ((centre / WIDTH * self.degrees + degree) * 2 + part) * WIDTH + centre % WIDTH
    }

    /// Each x′ for emission at `x`, with R_II dx′ at each [`Self::place`].
    pub fn row(&mut self, x: f64) -> impl Iterator<Item = (f64, &[f64])> {
        let offsets = || self.centres.iter().map(|centre| x - rounded(*centre));
        let near = offsets().any(|offset| self.quadrature.is_near(offset));
        let in_cores = offsets().filter(|offset| self.quadrature.in_core(*offset));
        let cores = in_cores.fold([0.0; 2], |[lowest, highest], offset| [offset.min(lowest), offset.max(highest)]);
        let (angles, step) = self.quadrature.lattice(x, near);
        // A row in the wings has few samples, and lays them about itself.
        let points = Points { origin: if near { 0.0 } else { x }, step, angles };
        let of_angle = |angle: &Angle| {
            let [first, last] = reach(cores, angle).map(|t| (x - points.origin - angle.sine * t) / step);
            last.ceil() as i64..=first.floor() as i64
        };
        let widen = |[first, last]: [i64; 2], own: RangeInclusive<i64>| [first.min(*own.start()), last.max(*own.end())];
        let [first, last] = angles.iter().map(of_angle).fold([i64::MAX, i64::MIN], widen);
        let samples = (last + 1 - first) as usize;

        self.gaussians.clear();
        self.gaussians.resize(samples * angles.len(), 0.0);
        for (index, angle) in angles.iter().enumerate() {
            let own = of_angle(angle);
            let start = (points.origin + *own.start() as f64 * step - x) / angle.sine;
            for (m, weight) in own.zip(Gaussian::new(start, step / angle.sine, angle)) {
                self.gaussians[(m - first) as usize * angles.len() + index] = PI.sqrt() * weight;
            }
        }
        if !(std::mem::replace(&mut self.was_near, near) && near) {
            self.held.fill(None);
        }
        self.tabulate(points, first..=last, near);

        let sample = self.degrees * self.blocks.len();
        self.sums.resize(samples * sample, Parts::default());
        let mut done = 0;
        while done < self.degrees {
            done += match self.degrees - done {
                1 => self.sum_angles::<1>(angles, first, done),
                2 | 4 => self.sum_angles::<2>(angles, first, done),
                _ => self.sum_angles::<3>(angles, first, done),
            };
        }
        let absorbed = (first..).map(move |m| 2.0 * (points.origin + m as f64 * step) - x);
        absorbed.zip(scalars(self.sums.as_flattened()).chunks_exact(2 * WIDTH * sample))
    }

    /// Writes the sums of `N` degrees from the `lowest` on, for the samples from the point `first` on.
    fn sum_angles<const N: usize>(&mut self, angles: &[Angle], first: i64, lowest: usize) -> usize {
        let (count, slots) = (angles.len(), self.held.len());
        let sums = self.sums.chunks_exact_mut(self.degrees * self.blocks.len());
        for ((m, sums), gaussians) in (first..).zip(sums).zip(self.gaussians.chunks_exact(count)) {
            let table = self.table[slot(m, slots) * self.blocks.len() * count..].chunks_exact(count);
            for (sums, table) in sums.chunks_exact_mut(self.degrees).zip(table) {
                let mut own = [Parts::default(); N];
                for ((angle, gaussian), [re, im]) in angles.iter().zip(gaussians).zip(table) {
                    if *gaussian != 0.0 {
                        for (sum, legendre) in own.iter_mut().zip(&angle.legendre[lowest..][..N]) {
                            let weight = splat(gaussian * legendre);
                            *sum = [re.mul_add(weight, sum[0]), im.mul_add(weight, sum[1])];
                        }
                    }
                }
                sums[lowest..][..N].copy_from_slice(&own);
            }
        }
        N
    }

    /// Makes the table hold the `wanted` points: at every angle if they are `shared`, or else at those that count.
    fn tabulate(&mut self, points: Points, wanted: RangeInclusive<i64>, shared: bool) {
        let (count, samples) = (points.angles.len(), self.gaussians.len() / points.angles.len());
        let (slots, length) = (samples.next_power_of_two(), count * self.blocks.len());
        if slots > self.held.len() || self.held.len() * length > self.table.len() {
            self.held = vec![None; slots.max(self.held.len())];
            self.table = vec![Parts::default(); self.held.len() * length];
        }
        for (m, gaussians) in wanted.zip(self.gaussians.chunks_exact(count)) {
            let (slot, y) = (slot(m, self.held.len()), points.origin + m as f64 * points.step);
            if self.held[slot].replace(m) == Some(m) {
                continue;
            }
            for (centres, values) in self.blocks.iter().zip(self.table[slot * length..].chunks_exact_mut(count)) {
                for ((angle, gaussian), value) in points.angles.iter().zip(gaussians).zip(values) {
                    if shared || *gaussian != 0.0 {
                        let w = profiles((splat(y) - *centres) * splat(angle.secant), self.damping * angle.secant);
                        *value = [w.re, w.im];
                    }
                }
            }
        }
    }
}

/// The `slots` are a power of two.
#[inline]
fn slot(m: i64, slots: usize) -> usize {
    m as usize & (slots - 1)
}
