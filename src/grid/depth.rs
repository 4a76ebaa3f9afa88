//! Depth grids: geometric from both faces of a slab, and equidistributed in an atmosphere.

use crate::medium::{Gas, Layer, Stratification, Structure};
use crate::request::{Illumination, Sides, Slab};
use std::f64::consts::PI;

/// The three Gauss nodes of a Galerkin cell, as fractions of its width, with their weights.
pub const CELL_NODES: [(f64, f64); 3] =
    [(0.112_701_665_379_258_3, 5.0 / 18.0), (0.5, 8.0 / 18.0), (0.887_298_334_620_741_7, 5.0 / 18.0)];

/// Cells from the top down. The nodes lie either inside the cells or on their edges.
#[derive(Clone, Debug, PartialEq)]
pub struct DepthGrid {
    /// The cells' widths. Only these are exact near the bottom of a thick slab.
    pub widths: Vec<f64>,
    /// Each node's depth below the top.
    pub positions: Vec<f64>,
    /// Whether each cell holds the three [`CELL_NODES`].
    pub cellwise: bool,
}

/// What is asked of a depth grid.
#[derive(Clone, Copy, Debug)]
pub struct Spacing {
    /// Whether the nodes are Galerkin's.
    pub cellwise: bool,
    /// Cells, relative to the standard Galerkin grid.
    pub density: f64,
    /// A number of nodes, which overrides `density`.
    pub nodes: Option<usize>,
    /// The smallest μ at which light is observed or enters.
    pub grazing: f64,
}

impl Spacing {
    fn cells(&self, standard: f64) -> usize {
        match self.nodes {
            Some(nodes) if self.cellwise => nodes.div_ceil(CELL_NODES.len()),
            Some(nodes) => nodes - 1,
            None => (standard * self.density).ceil() as usize,
        }
    }

    /// The line-centre optical depth above which the source function is taken as smooth. It has a τ ln τ
    /// singularity at the surface, which grazing rays see. There are few values, so that most rays share a grid.
    fn skin(&self) -> f64 {
        let skin = match self.grazing {
            0.04.. => 6e-3,
            0.004.. => 6e-4,
            _ => 6e-5,
        };
        skin / self.density.min(2.0).powi(2)
    }
}

impl DepthGrid {
    /// The grid for a medium.
    pub fn new(gas: &Gas, spacing: Spacing) -> Self {
        let widths = match &gas.structure {
            Structure::Slab(slab) => {
                let widths = slab_widths(slab.thickness, centre_opacity(&gas.layer(0.0)), spacing);
                if backlit(slab) && spacing.nodes.is_none() { subdivided(widths, slab, spacing) } else { widths }
            }
            Structure::Atmosphere(stratification) => atmosphere_widths(stratification, spacing),
        };
        Self::from_widths(widths, spacing.cellwise)
    }

    /// The grid with these cells.
    pub fn from_widths(widths: Vec<f64>, cellwise: bool) -> Self {
        let mut positions = if cellwise { vec![] } else { vec![0.0] };
        let mut top = 0.0;
        for width in &widths {
            if cellwise {
                positions.extend(CELL_NODES.map(|(t, _)| top + t * width));
            } else {
                positions.push(top + width);
            }
            top += width;
        }
        Self { widths, positions, cellwise }
    }

    /// The number of nodes.
    pub fn nodes(&self) -> usize {
        self.positions.len()
    }

    /// The thickness that each node stands for.
    pub fn weights(&self) -> Vec<f64> {
        if self.cellwise {
            return self.widths.iter().flat_map(|width| CELL_NODES.map(|(_, weight)| weight * width)).collect();
        }
        let width = |cell: usize| self.widths.get(cell).copied().unwrap_or(0.0);
        (0..self.nodes()).map(|node| (width(node.wrapping_sub(1)) + width(node)) / 2.0).collect()
    }
}

fn centre_opacity(layer: &Layer) -> f64 {
    layer.line_opacity / (PI.sqrt() + PI * layer.damping) + layer.continuum()
}

/// Edges evenly spaced in ln(1 + τ/skin), from both faces.
fn slab_widths(thickness: f64, opacity: f64, spacing: Spacing) -> Vec<f64> {
    const E_FOLDS_PER_CELL: f64 = 1.25;
    let skin = (spacing.skin() / opacity).min(thickness / 30.0);
    let span = (thickness / 2.0 / skin).ln_1p();
    let cells = spacing.cells(2.0 * span / E_FOLDS_PER_CELL);
    let edge = |k: usize| skin * (2.0 * span * k as f64 / cells as f64).exp_m1();
    let half: Vec<f64> = (0..cells / 2).map(|k| edge(k + 1) - edge(k)).collect();
    let middle = (cells % 2 == 1).then(|| thickness - 2.0 * edge(cells / 2));
    half.iter().copied().chain(middle).chain(half.iter().rev().copied()).collect()
}

/// Whether light from below outshines the slab's own, however much of it is absorbed on the way.
fn backlit(slab: &Slab) -> bool {
    let faint = |cone: Illumination| cone.sides == Sides::Bottom && slab.planck < 1e-2 * cone.intensity;
    slab.illumination.is_some_and(faint)
}

/// Light that crosses the continuum falls exponentially, which no polynomial follows over many optical depths.
fn subdivided(widths: Vec<f64>, slab: &Slab, spacing: Spacing) -> Vec<f64> {
    const OPTICAL_DEPTHS_PER_CELL: f64 = 1.5;
    let longest = (OPTICAL_DEPTHS_PER_CELL / slab.continuum_ratio).max(slab.thickness / MOST_CELLS) / spacing.density;
    let pieces = |width: f64| (width / longest).ceil().max(1.0);
    widths.into_iter().flat_map(|width| std::iter::repeat_n(width / pieces(width), pieces(width) as usize)).collect()
}

/// About the most cells in a standard grid.
const MOST_CELLS: f64 = 150.0;

/// What must vary little across a cell, each scaled so that a change of 1 is as bad as in any other.
fn features(layer: &Layer) -> [f64; 11] {
    let log = |value: f64| value.max(1e-300).ln();
    let precession = layer.field.precession / (1.0 + layer.field.precession.abs());
    let field = layer.field.direction.map(|b| b * (precession.abs() + layer.field.splitting.min(1.0)));
    let velocity = layer.velocity;
    [
        0.6 * log(layer.line_opacity + 1e-3 * layer.continuum()),
        0.6 * log(layer.continuum()),
        0.7 * log(layer.planck),
        0.5 * log(layer.emission + 0.1 * layer.absorption * layer.planck),
        4.0 * log(layer.doppler),
        field[0],
        field[1],
        field[2],
        velocity[0],
        velocity[1],
        velocity[2],
    ]
}

/// The optical thickness between two samples, at line centre and in the continuum.
fn thickness((top, above): &(f64, Layer), (bottom, below): &(f64, Layer)) -> [f64; 2] {
    [centre_opacity, Layer::continuum].map(|opacity| (bottom - top) * (opacity(above) * opacity(below)).sqrt())
}

/// Depths close enough together to show every change in the gas and in the logarithm of the optical depth, with the
/// gas there.
fn survey(stratification: &Stratification) -> Vec<(f64, Layer)> {
    const TRANSPARENT: f64 = 1e-5;
    let (rows, sample) = (&stratification.depths, |depth: f64| (depth, stratification.layer(depth)));
    let (mut samples, mut tau) = (vec![sample(0.0)], [TRANSPARENT; 2]);
    for pair in rows.windows(2) {
        let [above, below] = [pair[0], pair[1]].map(|depth| features(&stratification.layer(depth)));
        let change = above.iter().zip(below).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max);
        let pieces = (change * 8.0).min(200.0).max(300.0 / rows.len() as f64).ceil() as usize;
        let mut ahead: Vec<_> =
            (1..=pieces).rev().map(|k| sample(pair[0] + (pair[1] - pair[0]) * k as f64 / pieces as f64)).collect();
        while let Some(next) = ahead.pop() {
            let last = &samples[samples.len() - 1];
            let (step, middle) = (thickness(last, &next), (last.0 + next.0) / 2.0);
            // Below an opaque top or a jump, the skin lies well within one step.
            if (step[0] > tau[0] || step[1] > tau[1]) && middle - last.0 > 1e-13 * middle {
                ahead.extend([next, sample(middle)]);
            } else if next.0 > last.0 {
                tau = [tau[0] + step[0], tau[1] + step[1]];
                samples.push(next);
            }
        }
    }
    samples
}

/// Edges that share out evenly the slope and curvature of the gas's features, and the e-folds of optical depth.
fn atmosphere_widths(stratification: &Stratification, spacing: Spacing) -> Vec<f64> {
    let samples = survey(stratification);
    let (mut centre_depth, mut continuum_depth, mut thermal_depth) = (0.0, 0.0, 0.0);
    let mut previous: Option<([f64; 11], f64)> = None;
    let mut measure = vec![0.0];
    for pair in samples.windows(2) {
        let (width, above, below) = (pair[1].0 - pair[0].0, &pair[0].1, &pair[1].1);
        let (before, after) = (features(above), features(below));
        let per_doppler = |k: usize| if k >= 8 { 1.0 / below.doppler } else { 1.0 };
        let slopes: [f64; 11] = std::array::from_fn(|k| (after[k] - before[k]) * per_doppler(k) / width);
        let slope = slopes.iter().fold(0.0, |largest: f64, s| largest.max(s.abs())) * width;
        let bend = previous.map_or(0.0, |(earlier, earlier_width)| {
            let kink = slopes.iter().zip(earlier).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max);
            (kink * width.min(earlier_width)).sqrt()
        });
        previous = Some((slopes, width));

        let [centre, continuum] = thickness(&pair[0], &pair[1]);
        let e_folds = (centre / (centre_depth + spacing.skin())).max(continuum / (continuum_depth + 0.03)).ln_1p();
        (centre_depth, continuum_depth) = (centre_depth + centre, continuum_depth + continuum);
        thermal_depth += width * (below.absorption * below.continuum()).sqrt();
        // Transparent layers and those far below the continuum's thermalization depth matter less.
        let weight = (centre_depth / 1e-2).powf(0.3).min(1.0) / (1.0 + thermal_depth / 10.0);
        let even = 3.0 * width / stratification.depths[stratification.depths.len() - 1];
        let cells = (0.75 * weight * (slope + 0.8 * bend)).max(0.8 * weight * e_folds).max(even);
        measure.push(measure[measure.len() - 1] + cells);
    }
    let total = measure[measure.len() - 1];
    // A column that touches zero has no end of e-folds.
    let cells = spacing.cells(total.min(MOST_CELLS));
    let edge = |k: usize| {
        let target = total * k as f64 / cells as f64;
        let at = measure.partition_point(|m| *m <= target).clamp(1, measure.len() - 1);
        let t = (target - measure[at - 1]) / (measure[at] - measure[at - 1]);
        samples[at - 1].0 + t * (samples[at].0 - samples[at - 1].0)
    };
    (0..cells).map(|k| edge(k + 1) - edge(k)).collect()
}
