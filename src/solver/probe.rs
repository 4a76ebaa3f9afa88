//! The engine's own measures, for the benchmark and the tests. They are no part of the stable interface.

use super::discrete::{Task, memory};
use super::{Engine, supervise};
use super::{Solver, medium::Prepared};
use crate::numeric::{Lanes, Matrix, Precision, Singles, WIDTH, splat};
use crate::populations::Fineness;
use crate::request::Request;
use crate::solution::SolvedModel;
use crate::transfer::{Carried, Ring, Transfer};
use crate::{Error, Solution};
use ndarray::{Array2, Array3};
use serde::Serialize;
use std::hint::black_box;
use std::ops::ControlFlow;

/// The bytes that a solve is expected to take, if its Krylov basis grows to this many `steps`.
pub fn bytes(request: &Request, steps: usize) -> Result<f64, Error> {
    let medium = super::medium::of(request)?;
    Ok(memory::bytes(&Task::new(request, &medium).discretize(), request.numerics.solver, steps))
}

/// Step one alone, with what `solver` has kept of it, on so many times the usual `depths`.
pub fn step_one(solver: &mut Solver, request: &Request, depths: f64) -> Result<Option<SolvedModel>, Error> {
    let mut fineness = Fineness::from(request.numerics.accuracy);
    fineness.depth *= depths;
    supervise(&mut |_| ControlFlow::Continue(()), |progress| {
        Ok(Prepared::new(&mut solver.step_one, request, fineness, progress)?.model)
    })
}

/// A solution whose points are not clipped, however unphysical.
pub fn unclipped(request: &Request) -> Result<Solution, Error> {
    request.validate()?;
    if let crate::request::Medium::Cloud(cloud) = &request.medium {
        return super::cloud::unfinished(&mut Default::default(), request, cloud, &mut |_| ControlFlow::Continue(()));
    }
    let medium = super::medium::of(request)?;
    let task = Task::new(request, &medium);
    supervise(&mut |_| ControlFlow::Continue(()), |progress| Engine::default().unfinished(task, progress))
}

/// What one thread reaches.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Rates {
    /// GFLOP/s in a dense f64 product that fits the cache.
    dense_gflops: f64,
    /// GFLOP/s in the kernel products of Σ, with the problem's own tables.
    kernel_gflops: f64,
    /// The formal solution's time for each depth, frequency and direction.
    formal_nanoseconds: f64,
}

/// The best of several runs, in seconds per unit of the work that `run` reports.
fn best(clock: &dyn Fn() -> f64, mut run: impl FnMut() -> usize) -> f64 {
    let time = |_| {
        let (start, mut work) = (clock(), 0);
        while clock() - start < 0.02 {
            work += run();
        }
        (clock() - start) / work as f64
    };
    (0..10).map(time).fold(f64::MAX, f64::min)
}

/// Measures on the grids of `request`, by a `clock` in seconds.
pub fn rates(request: &(impl Clone + Into<Request>), clock: &dyn Fn() -> f64) -> Result<Rates, Error> {
    const SIZE: usize = 64;
    let request = &request.clone().into();
    let medium = super::medium::of(request)?;
    let discrete = Task::new(request, &medium).discretize();
    memory::check(&discrete, request.numerics.solver)?;
    let matrix = Matrix::from_fn(SIZE / WIDTH, SIZE / WIDTH, |i, j| splat(1.0 + (i + j) as f64));
    let dense = best(clock, || {
        (0..20).map(|_| (black_box(matrix.times(SIZE / WIDTH, black_box(&matrix))), 2 * SIZE.pow(3)).1).sum()
    });

    let (kernels, moments) = (discrete.kernels(), &discrete.moments);
    let tensors = |degree| moments.harmonics.iter().filter(|run| moments.list[run.start].degree == degree).count();
    let mut spectra = [Vec::new(), Vec::new()];
    let products = best(clock, || {
        (0..discrete.nodes()).map(|node| 2 * kernels.at(node).multiply(tensors, black_box(&mut spectra))).sum()
    });

    let transfer = discrete.transfer();
    let formal = match transfer.precision {
        Precision::Single => formal_seconds::<Singles>(&transfer, clock),
        Precision::Double => formal_seconds::<Lanes>(&transfer, clock),
    };
    Ok(Rates { dense_gflops: 1e-9 / dense, kernel_gflops: 1e-9 / products, formal_nanoseconds: 1e9 * formal })
}

/// For each depth, frequency and direction.
fn formal_seconds<T: Carried>(transfer: &Transfer, clock: &dyn Fn() -> f64) -> f64 {
    let Transfer { propagator, rings, opacities, .. } = transfer;
    let (nodes, blocks) = (propagator.layers.len(), opacities.blocks());
    let (mut natural, mut values) =
        (Array2::default((nodes, blocks)), Array3::default((nodes, rings[0].channels(), blocks)));
    best(clock, || {
        let sweep = |ring: &Ring| {
            natural.fill(Lanes::ONE);
            values.fill(T::splat(0.01));
            black_box(propagator.sweep((ring, opacities), natural.view_mut(), values.view_mut(), 1.0));
            nodes * blocks * WIDTH * ring.rays.len()
        };
        rings.iter().map(sweep).sum()
    })
}
