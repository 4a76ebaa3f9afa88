//! The radiation field of an equation that differs very little from one that is solved.

use super::krylov::gmres;
use super::monitor::{History, Limits, Monitor};
use super::two_stream::TwoStream;
use super::{Estimate, Iteration, Residual};
use crate::Error;
use crate::numeric::long::{norm, update};
use crate::numeric::{Lanes, dot};
use crate::request::{Method, StoppingRule};
use crate::solution::Listener;
use crate::solver::discrete::{Discretization, System, memory};

/// A change in the mean intensity polarizes the light by about this share of itself, or more.
const POLARIZING: f64 = 4e-3;

/// About the error that a third of the rays leave in a response.
const OF_FEWER_RAYS: f64 = 5e-3;

fn iteration<'a>(system: &'a System<'a>, two_stream: &'a TwoStream, known: &'a Estimate) -> Iteration<'a> {
    let (kind, rule) = (Residual::Preconditioned, StoppingRule::Residual);
    Iteration { system, two_stream, scale: &known.scale, kind, rule, reference: 1.0 }
}

/// See [`Estimate::remainder`].
pub fn remainder(system: &System, two_stream: &TwoStream, known: &Estimate) -> Vec<Lanes> {
    iteration(system, two_stream, known).residual(&known.radiation)
}

/// The norms of the mean intensity in a radiation field, and of all its other moments.
fn parts(discrete: &Discretization, vector: &[Lanes]) -> [f64; 2] {
    let blocks = discrete.frequencies.blocks();
    let squares = |part: &[Lanes]| dot(part, part);
    let nodes = vector.chunks_exact(discrete.node_length());
    nodes
        .fold([0.0; 2], |[mean, rest], node| [mean + squares(&node[..blocks]), rest + squares(&node[blocks..])])
        .map(f64::sqrt)
}

/// J + δJ for `system`, where J is the `known` solution of its neighbour. The `remainder` that it left there is left here
/// too, so it drops out of their difference. The `tolerance` is relative to the change in the polarization.
pub fn solve(
    (system, two_stream): (System, &TwoStream),
    (known, remainder): (&Estimate, &[Lanes]),
    tolerance: f64,
    listener: Listener,
) -> Result<(Estimate, History), Error> {
    let discrete = system.discrete;
    let mut error = self::remainder(&system, two_stream, known);
    update(&mut error, 1.0, [(-1.0, remainder)]);
    let [mean, polarized] = parts(discrete, &error);
    // A change that is mostly polarization fades in a few scatterings, so fewer rays will do where rays are costly.
    let is_coarse = tolerance > OF_FEWER_RAYS && mean < polarized && discrete.sphere().sampled();
    let coarse = is_coarse.then(|| discrete.coarse_transfer());
    let system = System { transfer: coarse.as_ref().unwrap_or(system.transfer), ..system };
    let iteration = iteration(&system, two_stream, known);
    let first = (polarized * polarized / mean.hypot(polarized) + POLARIZING * mean).max(1e-300);
    let mut monitor = Monitor::new(Limits { tolerance, iterations: 200 }, listener);
    monitor.record(norm(&error) / first)?;
    let mut change = system.dark();
    while !monitor.finished() {
        let (operator, start) = (&mut |relative: &[Lanes]| Ok(iteration.preconditioned(relative)), error.clone());
        let judge = &mut |left: &[Lanes], _| {
            error.copy_from_slice(left);
            monitor.record(norm(left) / first)
        };
        let correction = gmres(operator, None, start, memory::basis_length(discrete, Method::Auto), judge)?;
        update(&mut change, 1.0, [(1.0, &correction)]);
    }
    // What is left is itself an estimate of the error, and so gives one more step for nothing.
    update(&mut change, 1.0, [(1.0, &error)]);
    let mut radiation = known.scale.times(&change);
    update(&mut radiation, 1.0, [(1.0, &known.radiation)]);
    Ok((Estimate { radiation, scale: known.scale.clone(), remainder: None }, monitor.history))
}
