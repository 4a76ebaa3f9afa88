//! The upwind discontinuous Galerkin formal solver (Reed & Hill 1973), with three Gauss nodes in a cell.
//!
//! In a cell of width h, with Lagrange polynomials L_k and Gauss weights w_k,
//!
//! ```text
//! μ Σ_m [L_m′(t_k) + L_k(0) L_m(0)/w_k] I_m + h K_k I_k = h ε_k + μ L_k(0) I_in/w_k,    I_out = Σ_k L_k(1) I_k.
//! ```
//!
//! It is of fifth order at the cell edges, conserves photons, keeps the diffusion limit, and needs no optical depth.

use super::beam::{Beam, Crossing};
use super::opacity::{Propagation, Stokes, times};
use crate::grid::CELL_NODES;
use crate::numeric::{Lanes, splat};
use std::array::from_fn;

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
fn outflow(intensity: [Lanes; 3]) -> Lanes {
    intensity[0].mul_add(splat(OUTFLOW[0]), intensity[1].mul_add(splat(OUTFLOW[1]), intensity[2] * splat(OUTFLOW[2])))
}

/// The crossing of a cell whose opacity times width is `thickness` at each node.
#[inline(always)]
pub fn crossing(mu: f64, thickness: [Lanes; 3]) -> Crossing {
    let [[a, b, c], [d, e, f], [g, h, i]] = STREAMING;
    let diagonal = |k: usize, streaming: f64| thickness[k] + splat(mu * streaming);
    let (a, e, i) = (diagonal(0, a), diagonal(1, e), diagonal(2, i));
    let (once, twice) = (|x: f64| splat(mu * x), |x: f64| splat(mu * mu * x));
    let adjugate = [
        [e * i - twice(f * h), twice(c * h) - once(b) * i, twice(b * f) - once(c) * e],
        [twice(f * g) - once(d) * i, a * i - twice(c * g), twice(c * d) - once(f) * a],
        [twice(d * h) - once(g) * e, twice(b * g) - once(h) * a, a * e - twice(b * d)],
    ];
    let scale = Lanes::ONE / (a * adjugate[0][0] + once(b) * adjugate[1][0] + once(c) * adjugate[2][0]);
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

/// A cell's width, and its nodes in the order in which the light meets them.
fn cell(beam: &Beam, step: usize) -> (f64, [usize; 3]) {
    let widths = &beam.strata.depth.widths;
    let cell = beam.in_order(step, widths.len());
    (widths[cell], from_fn(|k| 3 * cell + beam.in_order(k, 3)))
}

/// The formal solution for a diagonal K.
pub fn scalar(beam: &mut Beam) {
    let (mu, blocks, length) = (beam.ring.mu().abs(), beam.blocks, beam.light.len());
    for step in 0..beam.strata.depth.widths.len() {
        let (width, nodes) = cell(beam, step);
        let opacity = |k: usize| &beam.opacity.at(nodes[k]).mean[..blocks];
        let width = splat(width);
        let stretches = nodes.map(|node| node * beam.stride..node * beam.stride + length);
        let Ok([first, second, third]) = beam.values.get_disjoint_mut(stretches) else { return };
        let (first, second, third) = (&mut first[..length], &mut second[..length], &mut third[..length]);
        for (block, ((a, b), c)) in opacity(0).iter().zip(opacity(1)).zip(opacity(2)).enumerate() {
            let cell = crossing(mu, [*a * width, *b * width, *c * width]);
            // The same frequencies in each channel.
            let mut at = block;
            while at < length {
                let (source, light) = ([first[at], second[at], third[at]], beam.light[at]);
                let intensity = |k: usize| {
                    let w = &cell.from_source[k];
                    w[0].mul_add(source[0], w[1] * source[1]) + w[2].mul_add(source[2], cell.from_inflow[k] * light)
                };
                let intensity = [intensity(0), intensity(1), intensity(2)];
                ([first[at], second[at], third[at]], beam.light[at]) = (intensity, outflow(intensity));
                at += blocks;
            }
        }
    }
}

/// The formal solution for the full K.
pub fn polarized(beam: &mut Beam) {
    for step in 0..beam.strata.depth.widths.len() {
        let (width, nodes) = cell(beam, step);
        let slope = beam.ring.mu().abs() / width;
        let streaming = STREAMING.map(|row| row.map(|value| slope * value));
        for ray in 0..beam.ring.rays.len() {
            let geometry = nodes.map(|node| beam.geometry(node, ray));
            for block in 0..beam.blocks {
                let place = |i: usize| (4 * ray + i) * beam.blocks + block;
                let (mut blocks, mut sources) = ([Propagation::default(); 3], [Stokes::default(); 3]);
                for k in 0..3 {
                    let (matrix, emission) = beam.coefficients(nodes[k], ray, block, &geometry[k]);
                    blocks[k] = Propagation { diagonal: matrix.diagonal + splat(streaming[k][k]), ..matrix };
                    sources[k] = from_fn(|i| beam.light[place(i)].mul_add(splat(slope * INFLOW[k]), emission[i]));
                }
                let intensity = solve_cell(&streaming, &blocks, &sources);
                let [first, second, third] = &intensity;
                for i in 0..4 {
                    beam.light[place(i)] = outflow([first[i], second[i], third[i]]);
                }
                for k in 0..3 {
                    beam.store(nodes[k], ray, block, intensity[k]);
                }
            }
        }
    }
}

/// The 12×12 system whose diagonal blocks are `blocks`, and whose others are `a` times the identity.
#[inline(always)]
fn solve_cell(a: &[[f64; 3]; 3], blocks: &[Propagation; 3], sources: &[Stokes; 3]) -> [Stokes; 3] {
    // The first node goes in closed form, which leaves 8 equations with their right-hand side.
    let inverse = blocks[0].inverse();
    let first = times(&inverse, sources[0]);
    let mut system = [[Lanes::ZERO; 9]; 8];
    for k in 1..3 {
        let own = blocks[k].rows();
        for i in 0..4 {
            let row = &mut system[4 * (k - 1) + i];
            for j in 0..4 {
                let other = 3 - k;
                row[4 * (k - 1) + j] = inverse[i][j].mul_add(splat(-a[k][0] * a[0][k]), own[i][j]);
                let coupling = inverse[i][j] * splat(-a[k][0] * a[0][other]);
                row[4 * (other - 1) + j] = if i == j { coupling + splat(a[k][other]) } else { coupling };
            }
            row[8] = first[i].mul_add(splat(-a[k][0]), sources[k][i]);
        }
    }
    eliminate::<0>(&mut system);
    eliminate::<1>(&mut system);
    eliminate::<2>(&mut system);
    eliminate::<3>(&mut system);
    eliminate::<4>(&mut system);
    eliminate::<5>(&mut system);
    eliminate::<6>(&mut system);
    eliminate::<7>(&mut system);
    let mut x: [Lanes; 8] = from_fn(|i| system[i][8]);
    for j in (1..8).rev() {
        for i in 0..j {
            x[i] = system[i][j].mul_neg_add(x[j], x[i]);
        }
    }
    let coupled = times(&inverse, from_fn(|i| x[i].mul_add(splat(a[0][1]), x[4 + i] * splat(a[0][2]))));
    [from_fn(|i| first[i] - coupled[i]), from_fn(|i| x[i]), from_fn(|i| x[4 + i])]
}

/// One step of Gaussian elimination. The pivot is a constant, so that the loops unroll.
#[inline(always)]
fn eliminate<const PIVOT: usize>(system: &mut [[Lanes; 9]; 8]) {
    let scale = Lanes::ONE / system[PIVOT][PIVOT];
    for j in PIVOT + 1..9 {
        let value = system[PIVOT][j] * scale;
        system[PIVOT][j] = value;
        for row in &mut system[PIVOT + 1..] {
            row[j] = row[PIVOT].mul_neg_add(value, row[j]);
        }
    }
}
