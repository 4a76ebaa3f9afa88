//! R_II about many centres at once, sampled on a lattice in y = (x + x′)/2.
//!
//! In the terms of `coherent.rs`, R_II dx′ = e^(−t²) w((y − centre + ia)/c) dt/(πc) with t = (x − y)/s. Only the Gaussian
//! knows x, so neighbouring rows share their values of w. All angles and centres share their x′, so the errors of the
//! quadrature cancel between Zeeman components, as their imaginary parts must in the wings.

use super::hermitian::{IMAGINARY, REAL};
use crate::atom::{profile, profiles};
use crate::numeric::{Lanes, WIDTH, add_scaled, scalars, scalars_mut, splat, zeros};
use crate::scattering::Setting;
use crate::scattering::angle::Angle;
use crate::scattering::coherent::{Coherent, Gaussian, reach};
use std::f64::consts::PI;
use std::ops::RangeInclusive;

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
    /// The blocks that hold both parts of every centre.
    width: usize,
    /// w/√π by `[slot, angle, block]`. The point m has the slot m modulo their number, if `held` says so.
    table: Vec<Lanes>,
    held: Vec<Option<i64>>,
    /// Whether the last row was near a line, and so had the points that all such rows share.
    was_near: bool,
    /// The last row by `[sample, degree, block]`.
    sums: Vec<Lanes>,
}

/// A shift as the choice of samples and stencils sees it. A weak field's signal is the small difference between
/// Zeeman components, so no such choice may fall differently for two that nearly coincide.
pub fn rounded(shift: f64) -> f64 {
    (shift * 10.0).round() / 10.0
}

impl<'a> Lattice<'a> {
    /// For lines at these `centres`.
    pub fn new(setting: Setting, quadrature: &'a Coherent, centres: &'a [f64]) -> Self {
        let (damping, degrees) = (setting.optics.damping, setting.quadrature.degree + 1);
        let block = |some: &[f64]| Lanes::from(std::array::from_fn(|lane| some[lane.min(some.len() - 1)]));
        let blocks: Vec<Lanes> = centres.chunks(WIDTH).map(block).collect();
        let width = 2 * blocks.len();
        Self {
            quadrature,
            centres,
            blocks,
            damping,
            degrees,
            width,
            table: Vec::new(),
            held: Vec::new(),
            was_near: false,
            sums: Vec::new(),
        }
    }

    /// Where one part of the kernel of one centre and degree is in a sample.
    #[inline]
    pub fn place(&self, centre: usize, part: usize, degree: usize) -> usize {
        (degree * self.width + 2 * (centre / WIDTH) + part) * WIDTH + centre % WIDTH
    }

    /// Each x′ for emission at `x`, with R_II dx′ at each [`Self::place`]. The samples of a centre sum to exactly
    /// Φ(x − centre) in degree 0, and to 0 in the others.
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
        if !(std::mem::replace(&mut self.was_near, near) && near) {
            self.held.fill(None);
        }
        self.tabulate(points, first..=last);

        let sample = self.degrees * self.width;
        self.sums.clear();
        self.sums.resize((first..=last).count() * sample, Lanes::ZERO);
        for (index, angle) in angles.iter().enumerate() {
            let own = of_angle(angle);
            let start = (points.origin + *own.start() as f64 * step - x) / angle.sine;
            for (m, weight) in own.zip(Gaussian::new(start, step / angle.sine, angle)) {
                let w = &self.table[(self.slot(m) * angles.len() + index) * self.width..][..self.width];
                let sums = self.sums[(m - first) as usize * sample..].chunks_exact_mut(self.width);
                sums.zip(&angle.legendre).for_each(|(sum, legendre)| add_scaled(sum, PI.sqrt() * weight * legendre, w));
            }
        }
        self.normalize(x);
        let absorbed = (first..).map(move |m| 2.0 * (points.origin + m as f64 * step) - x);
        absorbed.zip(scalars(&self.sums).chunks_exact(WIDTH * sample))
    }

    /// The slots are a power of two.
    #[inline]
    fn slot(&self, m: i64) -> usize {
        m as usize & (self.held.len() - 1)
    }

    /// Makes the table hold the `wanted` points.
    fn tabulate(&mut self, points: Points, wanted: RangeInclusive<i64>) {
        let (slots, length) = (wanted.clone().count().next_power_of_two(), points.angles.len() * self.width);
        if slots > self.held.len() || self.held.len() * length > self.table.len() {
            self.held = vec![None; slots.max(self.held.len())];
            self.table = zeros(self.held.len() * length);
        }
        for m in wanted {
            let (slot, y) = (self.slot(m), points.origin + m as f64 * points.step);
            if self.held[slot].replace(m) == Some(m) {
                continue;
            }
            for (angle, values) in points.angles.iter().zip(self.table[slot * length..].chunks_exact_mut(self.width)) {
                for (centres, value) in self.blocks.iter().zip(values.as_chunks_mut::<2>().0) {
                    let w = profiles((splat(y) - *centres) * splat(angle.secant), self.damping * angle.secant);
                    *value = [w.re, w.im];
                }
            }
        }
    }

    /// Adds to each kernel the multiple of its centre's real one that gives it the right sum.
    fn normalize(&mut self, x: f64) {
        let sample = self.degrees * self.width;
        let mut totals = zeros(sample);
        self.sums.chunks_exact(sample).for_each(|values| add_scaled(&mut totals, 1.0, values));
        for (index, centre) in self.centres.iter().enumerate() {
            let (exact, real) = (profile(x - centre, self.damping), self.place(index, REAL, 0));
            // The real kernel goes last, since the others take it as it was.
            for (degree, part) in (0..self.degrees).rev().flat_map(|degree| [(degree, IMAGINARY), (degree, REAL)]) {
                let (own, wanted) =
                    (self.place(index, part, degree), if degree > 0 { 0.0 } else { [exact.re, exact.im][part] });
                let factor = (wanted - scalars(&totals)[own]) / scalars(&totals)[real];
                for values in scalars_mut(&mut self.sums).chunks_exact_mut(WIDTH * sample) {
                    values[own] += factor * values[real];
                }
            }
        }
    }
}
