//! The cells of an atmosphere, which share out evenly how much the gas changes.

use super::{MOST_CELLS, Spacing};
use crate::atom::Vector;
use crate::grid::layers::rung;
use crate::medium::{Atmosphere, Coefficients, Layer};
use crate::optics::peak_opacity;

/// What must vary little across a cell, each scaled so that a change of 1 is as bad as in any other. The first five
/// are logarithms.
#[derive(Clone, Copy)]
struct Features {
    line_opacity: f64,
    continuum_opacity: f64,
    planck: f64,
    continuum_emission: f64,
    doppler: f64,
    field: Vector,
    velocity: Vector,
}

impl Features {
    fn new(layer: &Layer, continuum: &Coefficients) -> Self {
        let log = |value: f64| value.max(1e-300).ln();
        let precession = layer.field.precession / (1.0 + layer.field.precession.abs());
        Self {
            line_opacity: 0.6 * log(layer.line_opacity + 1e-3 * continuum.opacity()),
            continuum_opacity: 0.6 * log(continuum.opacity()),
            planck: 0.7 * log(layer.planck),
            continuum_emission: 0.5 * log(continuum.emission + 0.1 * continuum.absorption * layer.planck),
            doppler: 4.0 * log(layer.doppler),
            field: layer.field.direction.map(|b| b * (precession.abs() + layer.field.splitting.min(1.0))),
            velocity: layer.velocity,
        }
    }

    /// The change from `earlier`, over `length`, with velocities in units of `speed`.
    fn change(&self, earlier: &Self, length: f64, speed: f64) -> Self {
        let rate = |now: f64, before: f64| (now - before) / length;
        Self {
            line_opacity: rate(self.line_opacity, earlier.line_opacity),
            continuum_opacity: rate(self.continuum_opacity, earlier.continuum_opacity),
            planck: rate(self.planck, earlier.planck),
            continuum_emission: rate(self.continuum_emission, earlier.continuum_emission),
            doppler: rate(self.doppler, earlier.doppler),
            field: [0, 1, 2].map(|axis| rate(self.field[axis], earlier.field[axis])),
            velocity: [0, 1, 2].map(|axis| rate(self.velocity[axis], earlier.velocity[axis]) / speed),
        }
    }

    /// The largest in size.
    fn largest(&self) -> f64 {
        let Self { line_opacity, continuum_opacity, planck, continuum_emission, doppler, field, velocity } = *self;
        let logarithms = [line_opacity, continuum_opacity, planck, continuum_emission, doppler];
        logarithms.iter().chain(&field).chain(&velocity).fold(0.0, |largest, value| value.abs().max(largest))
    }

    /// The largest difference from `other`.
    fn distance(&self, other: &Self) -> f64 {
        self.change(other, 1.0, 1.0).largest()
    }
}

/// The gas at one depth.
struct Sample {
    depth: f64,
    doppler: f64,
    peak_opacity: f64,
    continuum: Coefficients,
    features: Features,
}

/// An optical depth at line centre, and in the continuum.
#[derive(Clone, Copy)]
struct Tau {
    centre: f64,
    continuum: f64,
}

impl Tau {
    fn add(&mut self, step: Self) {
        *self = Self { centre: self.centre + step.centre, continuum: self.continuum + step.continuum };
    }
}

impl Sample {
    fn new(layer: Layer, depth: f64) -> Self {
        let continuum = layer.continuum.greatest();
        let features = Features::new(&layer, &continuum);
        Self { depth, doppler: layer.doppler, peak_opacity: peak_opacity(&layer), continuum, features }
    }

    /// The optical thickness down to `below`.
    fn thickness(&self, below: &Self) -> Tau {
        let between = |upper: f64, lower: f64| (below.depth - self.depth) * (upper * lower).sqrt();
        Tau {
            centre: between(self.peak_opacity, below.peak_opacity),
            continuum: between(self.continuum.opacity(), below.continuum.opacity()),
        }
    }
}

/// Samples close enough together to show every change in the gas and in the logarithm of the optical depth.
fn survey(atmosphere: &Atmosphere) -> Vec<Sample> {
    const TRANSPARENT: f64 = 1e-5;
    let (rows, top) = (&atmosphere.depths, atmosphere.flat_layer(0.0).velocity);
    let flow = |layer: &Layer| [0, 1, 2].map(|axis| layer.velocity[axis] - top[axis]);
    let margin = rung(rows.iter().map(|depth| flow(&atmosphere.flat_layer(*depth))));
    let sample = |depth: f64| {
        // Rounded, so that all the flows of one rung have the same cells to the last bit.
        let layer = atmosphere.flat_layer(depth);
        Sample::new(Layer { velocity: flow(&layer).map(|speed| (1e9 * margin * speed).round() / 1e9), ..layer }, depth)
    };
    let (mut samples, mut tau) = (vec![sample(0.0)], Tau { centre: TRANSPARENT, continuum: TRANSPARENT });
    for pair in rows.windows(2) {
        let (top, bottom) = (pair[0], pair[1]);
        let change = sample(top).features.distance(&sample(bottom).features);
        let pieces = (change * 8.0).min(200.0).max(300.0 / rows.len() as f64).ceil() as usize;
        let mut ahead: Vec<_> =
            (1..=pieces).rev().map(|k| sample(top + (bottom - top) * k as f64 / pieces as f64)).collect();
        while let Some(next) = ahead.pop() {
            let last = &samples[samples.len() - 1];
            let (step, middle) = (last.thickness(&next), (last.depth + next.depth) / 2.0);
            // Below an opaque top or a jump, the skin lies well within one step.
            if (step.centre > tau.centre || step.continuum > tau.continuum) && middle - last.depth > 1e-13 * middle {
                ahead.extend([next, sample(middle)]);
            } else if next.depth > last.depth {
                tau.add(step);
                samples.push(next);
            }
        }
    }
    samples
}

/// The standard cells that lie above each sample. Each step counts for the most that it needs on three grounds: the
/// slope and curvature of the features, the e-folds of optical depth, and its share of the whole `thickness`.
fn cells_above(samples: &[Sample], thickness: f64, skin: f64) -> Vec<f64> {
    let (mut tau, mut thermal_depth) = (Tau { centre: 0.0, continuum: 0.0 }, 0.0);
    let mut previous: Option<(Features, f64)> = None;
    let mut cells = vec![0.0];
    for (above, below) in samples.iter().zip(&samples[1..]) {
        let width = below.depth - above.depth;
        let slopes = below.features.change(&above.features, width, below.doppler);
        let kink = |(earlier, earlier_width): (Features, f64)| slopes.distance(&earlier) * width.min(earlier_width);
        let (slope, bend) = (slopes.largest() * width, previous.map_or(0.0, kink).sqrt());
        previous = Some((slopes, width));

        let step = above.thickness(below);
        let e_folds = (step.centre / (tau.centre + skin)).max(step.continuum / (tau.continuum + 0.03)).ln_1p();
        tau.add(step);
        thermal_depth += width * (below.continuum.absorption * below.continuum.opacity()).sqrt();
        // Transparent layers and those far below the continuum's thermalization depth matter less.
        let weight = (tau.centre / 1e-2).powf(0.3).min(1.0) / (1.0 + thermal_depth / 10.0);
        let needed = (0.75 * weight * (slope + 0.8 * bend)).max(0.8 * weight * e_folds).max(3.0 * width / thickness);
        cells.push(cells[cells.len() - 1] + needed);
    }
    cells
}

/// The widths of the cells.
pub fn widths(atmosphere: &Atmosphere, spacing: Spacing) -> Vec<f64> {
    let samples = survey(atmosphere);
    let above = cells_above(&samples, atmosphere.depths[atmosphere.depths.len() - 1], spacing.skin());
    let total = above[above.len() - 1];
    // A column that touches zero has no end of e-folds.
    let cells = spacing.cells(total.min(MOST_CELLS));
    let edge = |k: usize| {
        let target = total * k as f64 / cells as f64;
        let at = above.partition_point(|cells| *cells <= target).clamp(1, above.len() - 1);
        let t = (target - above[at - 1]) / (above[at] - above[at - 1]);
        samples[at - 1].depth + t * (samples[at].depth - samples[at - 1].depth)
    };
    (0..cells).map(|k| edge(k + 1) - edge(k)).collect()
}
