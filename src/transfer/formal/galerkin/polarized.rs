//! The sweep with the full K.
//!
//! The natural light N, which has the source function S₀ and the mean opacity η, is the same on all of a ring's rays.
//! What a ray has beyond it is small, and obeys the transfer equation with the emissivity
//!
//! ```text
//! (K − η) e_I (S₀ − N) + η · remainder.
//! ```
//!
//! Only N has to balance S₀ to many digits in a thick medium. So the rest bears single precision.

use super::cell::{Node, RATIO, SHIFT, solve};
use super::{INFLOW, cross, nodes, outflow};
use crate::numeric::{Block, Flat, Lanes, cast, splat, widest};
use crate::transfer::formal::Beam;
use crate::transfer::formal::beam::channel;
use crate::transfer::opacity::{Anisotropy, Geometry};
use crate::transfer::propagation::Stokes;
use num_complex::Complex;

/// What all the rays share at one node and block.
#[derive(Clone, Copy, Default)]
struct Shared<V> {
    /// It is scaled as [`Node::matrix`].
    anisotropy: Anisotropy<V>,
    scale: V,
    /// What [`Node::known`] has from each absorbing part of the anisotropy, and from each unit of the remainder.
    linear: V,
    circular: V,
    remainder: V,
}

impl<V: Block> Shared<V> {
    /// At the `k`-th node of a cell, where the `path` is h/μ, and the natural light falls `short` of S₀.
    #[inline(always)]
    fn new(k: usize, mean: Lanes, Anisotropy { linear, circular }: Anisotropy, path: f64, short: Lanes) -> Self {
        let scale = Lanes::ONE / mean.mul_add(splat(path), splat(SHIFT[k]));
        let (share, emitting) = (scale * splat(path), short * splat(path / RATIO[k]));
        let scaled = four!(n => V::narrow([linear.re, linear.im, circular.re, circular.im][n] * share).beside_one());
        Self {
            anisotropy: Anisotropy {
                linear: Complex::new(scaled[0], scaled[1]),
                circular: Complex::new(scaled[2], scaled[3]),
            },
            scale: V::narrow(scale),
            linear: V::narrow(linear.re * emitting),
            circular: V::narrow(circular.re * emitting),
            remainder: V::narrow(mean * splat(path / RATIO[k])),
        }
    }

    /// For one ray.
    #[inline(always)]
    fn node(&self, k: usize, geometry: &Geometry<V>, remainder: Stokes<V>, entering: Stokes<V>) -> Node<V> {
        let (Geometry { i, q, u, v }, inflow) = (*geometry, V::splat(INFLOW[k] / RATIO[k]));
        let absorbed = [self.linear * i, self.linear * q, self.linear * u, self.circular * v];
        Node {
            matrix: self.anisotropy.matrix(V::splat(1.0), geometry),
            scale: self.scale,
            known: four!(n => entering[n].mul_add(inflow, remainder[n].mul_add(self.remainder, absorbed[n]))),
        }
    }
}

/// A cell's three `nodes` of an array by `[node, …]`, each flat.
#[inline(always)]
fn of_nodes<T>(values: &mut [T], count: usize, nodes: [usize; 3]) -> [&mut [T]; 3] {
    let length = values.len() / count;
    values.get_disjoint_mut(nodes.map(|node| node * length..(node + 1) * length)).expect("a cell lies outside the grid")
}

/// For any K.
pub fn sweep<T: Block>(beam: &mut Beam<T>) {
    widest!(T => sweep_in::<T>(beam));
}

#[inline(always)]
fn sweep_in<V: Block, T: Block>(beam: &mut Beam<T>) {
    let (ring, layers, opacities, blocks) = (beam.ring, beam.path.layers, beam.path.opacities, beam.blocks());
    let (mu, widths) = (ring.mu().abs().max(1e-80), &layers.depth.widths);
    let mut natural_light = beam.light.row(0).flat().to_vec();
    let mut light = vec![V::default(); beam.light.len()];
    for ((channel, block), whole) in beam.light.indexed_iter() {
        light[channel * blocks + block] = cast(if channel % 4 == 0 { *whole - natural_light[block] } else { *whole });
    }

    let mut shared = vec![[Shared::<V>::default(); 3]; blocks];
    for step in 0..widths.len() {
        let cell = beam.met_at(step, widths.len());
        let (nodes, width) = (nodes(cell, ring.mu()), widths[cell]);
        let (means, anisotropy) =
            (nodes.map(|node| opacities.mean(node)), nodes.map(|node| opacities.anisotropy(node)));
        let natural = of_nodes(beam.natural.view_mut().flat(), layers.len(), nodes);
        for (block, (shared, light)) in shared.iter_mut().zip(&mut natural_light).enumerate() {
            let thickness = three!(k => means[k][block] * splat(width));
            let intensity = cross(mu, thickness, three!(k => thickness[k] * natural[k][block]), light);
            for k in 0..3 {
                let short = std::mem::replace(&mut natural[k][block], intensity[k]) - intensity[k];
                shared[k] = Shared::new(k, means[k][block], anisotropy[k][block], width / mu, short);
            }
        }

        let [first, middle, last] = of_nodes(beam.values.view_mut().flat(), layers.len(), nodes);
        let fields = nodes.map(|node| layers[node].field.direction);
        for (ray, direction) in ring.rays.iter().enumerate() {
            let geometry = three!(k => Geometry::new(fields[k], direction));
            let own = channel(ray, 0) * blocks..channel(ray + 1, 0) * blocks;
            let (first, middle) = (&mut first[own.clone()], &mut middle[own.clone()]);
            let (last, light) = (&mut last[own.clone()], &mut light[own]);
            for (block, shared) in shared.iter().enumerate() {
                let at = four!(i => i * blocks + block);
                let entering = four!(i => light[at[i]]);
                let [a, b, c] = solve(&[
                    shared[0].node(0, &geometry[0], four!(i => cast(first[at[i]])), entering),
                    shared[1].node(1, &geometry[1], four!(i => cast(middle[at[i]])), entering),
                    shared[2].node(2, &geometry[2], four!(i => cast(last[at[i]])), entering),
                ]);
                for i in 0..4 {
                    (first[at[i]], middle[at[i]], last[at[i]]) = (cast(a[i]), cast(b[i]), cast(c[i]));
                    light[at[i]] = outflow([a[i], b[i], c[i]]);
                }
            }
        }
    }
    for ((channel, block), whole) in beam.light.indexed_iter_mut() {
        *whole = light[channel * blocks + block].widen();
        if channel % 4 == 0 {
            *whole += natural_light[block];
        }
    }
}

/// With only η_I and η_Q about the vertical, I + Q and I − Q each obey a scalar equation.
pub fn sweep_linear(beam: &mut Beam) {
    widest!(Lanes => sweep_linear_in(beam));
}

#[inline(always)]
fn sweep_linear_in<V: Block>(beam: &mut Beam) {
    let (ring, layers, opacities, blocks) = (beam.ring, beam.path.layers, beam.path.opacities, beam.blocks());
    let (mu, widths) = (ring.mu().abs(), &layers.depth.widths);
    let (Geometry::<V> { i, q, .. }, half) = (Geometry::new([0.0, 0.0, 1.0], &ring.rays[0]), V::splat(0.5));
    for step in 0..widths.len() {
        let cell = beam.met_at(step, widths.len());
        let (nodes, width) = (nodes(cell, ring.mu()), V::splat(widths[cell]));
        let (means, anisotropy) =
            (nodes.map(|node| opacities.mean(node)), nodes.map(|node| opacities.anisotropy(node)));
        let natural = of_nodes(beam.natural.view_mut().flat(), layers.len(), nodes);
        let values = of_nodes(beam.values.view_mut().flat(), layers.len(), nodes);
        let light = beam.light.view_mut().flat();
        for block in 0..blocks {
            let mean = three!(k => V::narrow(means[k][block]) * width);
            let linear = three!(k => V::narrow(anisotropy[k][block].linear.re) * width);
            let source = three!(k => V::narrow(std::mem::take(&mut natural[k][block])));
            let [(plus, leaving_plus), (minus, leaving_minus)] = each!([0, 1] side => {
                let sign = V::splat([1.0, -1.0][side]);
                let mixed = |spectra: &[Lanes]| spectra[block] + spectra[blocks + block] * splat([1.0, -1.0][side]);
                let thickness = three!(k => linear[k].mul_add(q.mul_add(sign, i), mean[k]));
                let emission = three!(k => thickness[k].mul_add(source[k], mean[k] * V::narrow(mixed(values[k]))));
                let mut light = V::narrow(mixed(light));
                (cross(mu, thickness, emission, &mut light), light)
            });
            for k in 0..3 {
                values[k][block] = ((plus[k] + minus[k]) * half).widen();
                values[k][blocks + block] = ((plus[k] - minus[k]) * half).widen();
            }
            light[block] = ((leaving_plus + leaving_minus) * half).widen();
            light[blocks + block] = ((leaving_plus - leaving_minus) * half).widen();
        }
    }
}
