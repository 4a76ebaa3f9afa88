//! The cells of a slab.

use super::{MOST_CELLS, Spacing};
use crate::medium::Layer;
use crate::optics::{peak_opacity, wing_rotation};
use crate::request::{Illumination, Sides, Slab};

/// For a slab of this `gas`: geometric cells, of which the widest are cut up if the light asks for even ones.
pub fn widths(slab: &Slab, gas: &Layer, spacing: Spacing) -> Vec<f64> {
    let for_rotation = if spacing.rotating_wings { cells_for_rotation(slab, gas) } else { 0.0 };
    let even_cells = for_rotation.max(if backlit(slab) { cells_for_absorption(slab) } else { 0.0 });
    let automatic = |density: f64| -> Vec<f64> {
        let pieces = |width: f64| (width / slab.thickness * even_cells * density).ceil().max(1.0);
        let cut = |width: f64| std::iter::repeat_n(width / pieces(width), pieces(width) as usize);
        let spacing = Spacing { density, nodes: None, ..spacing };
        geometric(slab.thickness, peak_opacity(gas), spacing).into_iter().flat_map(cut).collect()
    };
    match spacing.nodes {
        None => automatic(spacing.density),
        Some(nodes) if even_cells > 2.0 => counted(spacing.placement.cells(nodes), &automatic),
        Some(_) => geometric(slab.thickness, peak_opacity(gas), spacing),
    }
}

/// The finest of the `automatic` grids that has no more than this many `cells`, with its widest halved until it has all.
fn counted(cells: usize, automatic: &dyn Fn(f64) -> Vec<f64>) -> Vec<f64> {
    let mut density = 1.2 * cells as f64 / automatic(1.0).len() as f64;
    let mut widths = automatic(density);
    while widths.len() > cells {
        density *= 0.98;
        widths = automatic(density);
    }
    while widths.len() < cells {
        let widest = (0..widths.len()).fold(0, |widest, k| if widths[k] > widths[widest] { k } else { widest });
        widths[widest] /= 2.0;
        widths.insert(widest, widths[widest]);
    }
    widths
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
fn cells_for_absorption(slab: &Slab) -> f64 {
    const OPTICAL_DEPTHS_PER_CELL: f64 = 1.5;
    (slab.thickness * slab.continuum_ratio / OPTICAL_DEPTHS_PER_CELL).min(MOST_CELLS)
}

/// In a damping wing the polarization turns by about ν_L/(a Δν_D) radians in each optical depth. Where the wing is
/// half transparent it does so all across the slab, and Q and U oscillate with frequency. After many turns they have
/// averaged out. The count doubles in steps, so that most changes of the field keep the grid.
fn cells_for_rotation(slab: &Slab, gas: &Layer) -> f64 {
    const MOST_RADIANS: f64 = 32.0;
    let across = slab.thickness * wing_rotation(gas);
    (gas.field.splitting / gas.damping).min(across).min(MOST_RADIANS).log2().ceil().exp2()
}
