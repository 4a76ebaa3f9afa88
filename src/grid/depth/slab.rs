//! The cells of a slab.

use super::{MOST_CELLS, Spacing};
use crate::request::{Illumination, Sides, Slab};

/// For a slab with this peak `opacity`.
pub fn widths(slab: &Slab, opacity: f64, spacing: Spacing) -> Vec<f64> {
    let widths = geometric(slab.thickness, opacity, spacing);
    if backlit(slab) && spacing.nodes.is_none() { subdivided(widths, slab, spacing) } else { widths }
}

/// Edges evenly spaced in ln(1 + τ/skin), from both faces.
fn geometric(thickness: f64, opacity: f64, spacing: Spacing) -> Vec<f64> {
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
