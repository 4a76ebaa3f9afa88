//! The upwind discontinuous Galerkin formal solver (Reed & Hill 1973), with three Gauss nodes in a cell.
//!
//! In a cell of width h, with Lagrange polynomials L_k and Gauss weights w_k,
//!
//! ```text
//! μ Σ_m [L_m′(t_k) + L_k(0) L_m(0)/w_k] I_m + h K_k I_k = h ε_k + μ L_k(0) I_in/w_k,    I_out = Σ_k L_k(1) I_k.
//! ```
//!
//! It is of fifth order at the cell edges, conserves photons, keeps the diffusion limit, and needs no optical depth.

mod cell;
mod polarized;

use super::{Beam, Crossing, Integrator, Needs, Path};
use crate::error::full_engine_only;
use crate::grid::Placement;
use crate::numeric::{Block, Flat, Lanes, Singles, splat};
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
        sweep_diagonal(beam);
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
fn outflow<T: Block>([first, second, third]: [T; 3]) -> T {
    first.mul_add(T::splat(OUTFLOW[0]), second.mul_add(T::splat(OUTFLOW[1]), third * T::splat(OUTFLOW[2])))
}

/// The adjugate of a scalar ray's equations, and one over their determinant. The opacity times the cell's width is
/// `thickness` at each node.
#[inline(always)]
fn inverse(mu: f64, thickness: [Lanes; 3]) -> ([[Lanes; 3]; 3], Lanes) {
    let [[a, b, c], [d, e, f], [g, h, i]] = STREAMING;
    let diagonal = |k: usize, streaming: f64| thickness[k] + splat(mu * streaming);
    let (a, e, i) = (diagonal(0, a), diagonal(1, e), diagonal(2, i));
    let (once, twice) = (|x: f64| splat(mu * x), |x: f64| splat(mu * mu * x));
    let adjugate = [
        [e * i - twice(f * h), twice(c * h) - once(b) * i, twice(b * f) - once(c) * e],
        [twice(f * g) - once(d) * i, a * i - twice(c * g), twice(c * d) - once(f) * a],
        [twice(d * h) - once(g) * e, twice(b * g) - once(h) * a, a * e - twice(b * d)],
    ];
    (adjugate, Lanes::ONE / (a * adjugate[0][0] + once(b) * adjugate[1][0] + once(c) * adjugate[2][0]))
}

/// The intensity of one such ray, from the emissivity times the width, and the `light` that enters and then leaves.
#[inline(always)]
fn cross(mu: f64, thickness: [Lanes; 3], emission: [Lanes; 3], light: &mut Lanes) -> [Lanes; 3] {
    let (adjugate, scale) = inverse(mu, thickness);
    let known = |k: usize| light.mul_add(splat(mu * INFLOW[k]), emission[k]);
    let known = [known(0), known(1), known(2)];
    let at = |k: usize| (adjugate[k][0] * known[0] + adjugate[k][1] * known[1] + adjugate[k][2] * known[2]) * scale;
    let intensity = [at(0), at(1), at(2)];
    *light = outflow(intensity);
    intensity
}

/// The same for any light.
#[inline(always)]
fn crossing(mu: f64, thickness: [Lanes; 3]) -> Crossing {
    let ((adjugate, scale), once) = (inverse(mu, thickness), |x: f64| splat(mu * x));
    let mut crossing = Crossing::default();
    for (k, row) in adjugate.iter().enumerate() {
        for m in 0..3 {
            crossing.from_source[k][m] = row[m] * (thickness[m] * scale);
            crossing.emitted[m] += crossing.from_source[k][m] * splat(OUTFLOW[k]);
        }
        crossing.from_inflow[k] =
            (row[0] * once(INFLOW[0]) + row[1] * once(INFLOW[1]) + row[2] * once(INFLOW[2])) * scale;
    }
    crossing.transmitted = outflow(crossing.from_inflow);
    crossing
}

/// A cell's nodes, in the order in which a ray meets them.
#[inline(always)]
fn nodes(cell: usize, mu: f64) -> [usize; 3] {
    let top = 3 * cell;
    if mu < 0.0 { [top, top + 1, top + 2] } else { [top + 2, top + 1, top] }
}

fn sweep_diagonal(beam: &mut Beam) {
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
        let ([a, b, c], width) = (nodes(cell, mu).map(|node| opacities.mean(node)), splat(*width));
        for (block, ((a, b), c)) in a.iter().zip(b).zip(c).enumerate() {
            let cell = crossing(mu.abs(), [*a * width, *b * width, *c * width]);
            // The same frequencies in each channel.
            let mut at = block;
            while at < light.len() {
                let (source, entering) = ([first[at], second[at], third[at]], light[at]);
                let intensity = |k: usize| {
                    let w = &cell.from_source[k];
                    w[0].mul_add(source[0], w[1] * source[1]) + w[2].mul_add(source[2], cell.from_inflow[k] * entering)
                };
                let intensity = [intensity(0), intensity(1), intensity(2)];
                ([first[at], second[at], third[at]], light[at]) = (intensity, outflow(intensity));
                at += blocks;
            }
        }
    }
}
