//! The speed of the engine's inner loops, for the benchmark. It is no part of the stable interface.

use super::model::Task;
use super::{memory, system};
use crate::Error;
use crate::medium::Gas;
use crate::numeric::{Lanes, Matrix, WIDTH, scalars, splat, zeros};
use crate::request::Request;
use serde::Serialize;
use std::hint::black_box;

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

/// Measures on the grids of `problem`, by a `clock` in seconds.
pub fn rates(problem: &(impl Clone + Into<Request>), clock: &dyn Fn() -> f64) -> Result<Rates, Error> {
    const SIZE: usize = 64;
    let problem = &problem.clone().into();
    let gas = Gas::new(problem)?;
    let model = Task::new(problem, &gas).model();
    memory::check(&model, problem.numerics.solver)?;
    let matrix = Matrix::from_fn(SIZE / WIDTH, SIZE / WIDTH, |i, j| splat(1.0 + (i + j) as f64));
    let dense = best(clock, || {
        (0..20).map(|_| (black_box(matrix.times(SIZE / WIDTH, black_box(&matrix))), 2 * SIZE.pow(3)).1).sum()
    });

    let (kernels, moments) = (system::kernels(&model), &model.moments);
    let (input, mut output) = (vec![Lanes::ONE; 2 * model.node_length()], zeros(model.node_length()));
    let products = best(clock, || {
        let mut product = |(degree, spectra, matrix): (usize, usize, &crate::numeric::Banded)| {
            let vectors =
                spectra * moments.harmonics.iter().filter(|run| moments.list[run.start].degree == degree).count();
            matrix.apply(&scalars(&input)[..vectors * model.frequencies.nodes.len()], black_box(&mut output));
            2 * vectors * matrix.elements()
        };
        (0..model.nodes()).map(|node| kernels.at(node).sublevel_matrices().map(&mut product).sum::<usize>()).sum()
    });

    let transfer = model.transfer();
    let mut values =
        zeros(model.nodes() * transfer.propagator.spectra(&transfer.rings[0]) * model.frequencies.blocks());
    let formal = best(clock, || {
        let sweep = |ring: &crate::transfer::Ring| {
            values.fill(Lanes::ONE);
            black_box(transfer.propagator.sweep(ring, &transfer.optics, &mut values, true));
            model.nodes() * model.frequencies.stored().len() * ring.rays.len()
        };
        transfer.rings.iter().map(sweep).sum()
    });
    Ok(Rates { dense_gflops: 1e-9 / dense, kernel_gflops: 1e-9 / products, formal_nanoseconds: 1e9 * formal })
}
