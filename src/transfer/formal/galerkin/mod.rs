//! The upwind discontinuous Galerkin formal solver (Reed & Hill 1973), with three Gauss nodes in a cell.
//!
//! In a cell of width h, with Lagrange polynomials L_k and Gauss weights w_k,
//!
//! ```text
//! μ Σ_m [L_m′(t_k) + L_k(0) L_m(0)/w_k] I_m + h K_k I_k = h ε_k + μ L_k(0) I_in/w_k,    I_out = Σ_k L_k(1) I_k.
//! ```
//!
//! It is of fifth order at the cell edges, conserves photons, keeps the diffusion limit, and needs no optical depth.

/// `$value` for each `$index` of these. Unlike a closure, it is always inlined.
macro_rules! each {
    ([$($at:literal),*] $index:ident => $value:expr) => {
        [$({
            let $index: usize = $at;
            $value
        }),*]
    };
}
macro_rules! three {
    ($index:ident => $value:expr) => { each!([0, 1, 2] $index => $value) };
}
macro_rules! four {
    ($index:ident => $value:expr) => { each!([0, 1, 2, 3] $index => $value) };
}

mod cell;
mod polarized;

use super::{Beam, Crossing, Integrator, Needs, Path};
use crate::error::full_engine_only;
use crate::grid::Placement;
use crate::numeric::{Block, Flat, Lanes, Singles, splat, widest};
use crate::transfer::propagation::inner;
use crate::transfer::top_down;

/// The t_k and w_k.
const CELL_NODES: [(f64, f64); 3] =
    [(0.112_701_665_379_258_3, 5.0 / 18.0), (0.5, 8.0 / 18.0), (0.887_298_334_620_741_7, 5.0 / 18.0)];

/// The solver.
pub struct Galerkin;

impl Integrator for Galerkin {
    fn needs(&self) -> Needs {
        Needs { placement: Placement::Inside(&CELL_NODES), cell_density: 1.0, optical_depth: false, local_caution: 3.0 }
    }

    fn sweep_diagonal(&self, beam: &mut Beam) {
        widest!(Lanes => sweep_diagonal(beam));
    }

    fn sweep_full(&self, beam: &mut Beam) {
        if beam.path.is_linear { polarized::sweep_linear(beam) } else { polarized::sweep(beam) }
    }

    fn sweep_single(&self) -> Option<fn(&mut Beam<Singles>)> {
        full_engine_only().ok().map(|()| polarized::sweep as _)
    }

    fn crossings(&self, path: Path, mu: f64, block: usize) -> Vec<Crossing> {
        let of_cell = |(cell, width): (usize, &f64)| {
            crossing(mu.abs(), nodes(cell, mu).map(|node| path.opacities.mean(node)[block] * splat(*width)))
        };
        top_down(mu, path.layers.depth.widths.iter().enumerate().map(of_cell).collect())
    }
}

/// L_k(t), and its derivative.
const fn lagrange(k: usize, t: f64) -> (f64, f64) {
    let (own, a, b) = (CELL_NODES[k].0, CELL_NODES[(k + 1) % 3].0, CELL_NODES[(k + 2) % 3].0);
    let scale = (own - a) * (own - b);
    ((t - a) * (t - b) / scale, (2.0 * t - a - b) / scale)
}

const fn streaming(k: usize, m: usize) -> f64 {
    lagrange(m, CELL_NODES[k].0).1 + lagrange(k, 0.0).0 * lagrange(m, 0.0).0 / CELL_NODES[k].1
}

const fn streaming_row(k: usize) -> [f64; 3] {
    [streaming(k, 0), streaming(k, 1), streaming(k, 2)]
}

const STREAMING: [[f64; 3]; 3] = [streaming_row(0), streaming_row(1), streaming_row(2)];
const OUTFLOW: [f64; 3] = [lagrange(0, 1.0).0, lagrange(1, 1.0).0, lagrange(2, 1.0).0];
const INFLOW: [f64; 3] = [OUTFLOW[2] / CELL_NODES[0].1, OUTFLOW[1] / CELL_NODES[1].1, OUTFLOW[0] / CELL_NODES[2].1];

#[inline(always)]
fn outflow<V: Block>(intensity: [V; 3]) -> V {
    inner(intensity, three!(k => V::splat(OUTFLOW[k])))
}

/// The adjugate of a scalar ray's equations, and one over their determinant. The opacity times the cell's width is
/// `thickness` at each node.
#[inline(always)]
fn inverse<V: Block>(mu: f64, thickness: [V; 3]) -> ([[V; 3]; 3], V) {
    let [[a, b, c], [d, e, f], [g, h, i]] = STREAMING.map(|row| row.map(|value| mu * value));
    let (a, e, i) = (thickness[0] + V::splat(a), thickness[1] + V::splat(e), thickness[2] + V::splat(i));
    let of = V::splat;
    let adjugate = [
        [e * i - of(f * h), of(b).mul_neg_add(i, of(c * h)), of(c).mul_neg_add(e, of(b * f))],
        [of(d).mul_neg_add(i, of(f * g)), a * i - of(c * g), of(f).mul_neg_add(a, of(c * d))],
        [of(g).mul_neg_add(e, of(d * h)), of(h).mul_neg_add(a, of(b * g)), a * e - of(b * d)],
    ];
    (adjugate, of(1.0) / inner([a, of(b), of(c)], [adjugate[0][0], adjugate[1][0], adjugate[2][0]]))
}

/// The intensity of one such ray, from the emissivity times the width, and the `light` that enters and then leaves.
#[inline(always)]
fn cross<V: Block>(mu: f64, thickness: [V; 3], emission: [V; 3], light: &mut V) -> [V; 3] {
    let (adjugate, scale) = inverse(mu, thickness);
    let known = three!(k => light.mul_add(V::splat(mu * INFLOW[k]), emission[k]));
    let intensity = three!(k => inner(adjugate[k], known) * scale);
    *light = outflow(intensity);
    intensity
}

/// The same for any light: see [`Crossing::from_source`] and [`Crossing::from_inflow`].
#[inline(always)]
fn responses<V: Block>(mu: f64, thickness: [V; 3]) -> ([[V; 3]; 3], [V; 3]) {
    let (adjugate, scale) = inverse(mu, thickness);
    let (emitting, entering) = (three!(m => thickness[m] * scale), three!(m => V::splat(mu * INFLOW[m])));
    (three!(k => three!(m => adjugate[k][m] * emitting[m])), three!(k => inner(adjugate[k], entering) * scale))
}

fn crossing(mu: f64, thickness: [Lanes; 3]) -> Crossing {
    let (from_source, from_inflow) = responses(mu, thickness);
    let emitted = three!(m => outflow(three!(k => from_source[k][m])));
    Crossing { from_source, from_inflow, emitted, transmitted: outflow(from_inflow) }
}

/// A cell's nodes, in the order in which a ray meets them.
#[inline(always)]
fn nodes(cell: usize, mu: f64) -> [usize; 3] {
    let top = 3 * cell;
    if mu < 0.0 { [top, top + 1, top + 2] } else { [top + 2, top + 1, top] }
}

#[inline(always)]
fn sweep_diagonal<V: Block>(beam: &mut Beam) {
    let (mu, blocks, widths) = (beam.ring.mu(), beam.blocks(), &beam.path.layers.depth.widths);
    let (opacities, (_, spectra, _)) = (beam.path.opacities, beam.values.dim());
    // Indexing by three axes would cost as much as the arithmetic here, so each node's channels lie end to end.
    let (light, mut cells) = (
        beam.light.view_mut().flat(),
        beam.values.view_mut().flat().chunks_exact_mut(3 * spectra * blocks).zip(widths).enumerate(),
    );
    while let Some((cell, (values, width))) = if mu < 0.0 { cells.next() } else { cells.next_back() } {
        let (top, rest) = values.split_at_mut(spectra * blocks);
        let (second, bottom) = rest.split_at_mut(spectra * blocks);
        let (first, third) = if mu < 0.0 { (top, bottom) } else { (bottom, top) };
        let (first, second, third) = (&mut first[..light.len()], &mut second[..light.len()], &mut third[..light.len()]);
        let ([a, b, c], width) = (nodes(cell, mu).map(|node| opacities.mean(node)), V::splat(*width));
        for (block, ((a, b), c)) in a.iter().zip(b).zip(c).enumerate() {
            let thickness = [V::narrow(*a) * width, V::narrow(*b) * width, V::narrow(*c) * width];
            let (from_source, from_inflow) = responses(mu.abs(), thickness);
            // The same frequencies in each channel.
            let mut at = block;
            while at < light.len() {
                let (source, entering) =
                    (three!(k => V::narrow([first[at], second[at], third[at]][k])), V::narrow(light[at]));
                let intensity = three!(k => from_inflow[k].mul_add(entering, inner(from_source[k], source)));
                ([first[at], second[at], third[at]], light[at]) =
                    (three!(k => intensity[k].widen()), outflow(intensity).widen());
                at += blocks;
            }
        }
    }
}
