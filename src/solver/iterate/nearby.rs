//! The radiation field of an equation that differs very little from one that is solved.

use super::krylov::gmres;
use super::monitor::{History, Limits, Monitor};
use super::two_stream::TwoStream;
use super::{Estimate, Iteration, Residual};
use crate::Error;
use crate::numeric::Lanes;
use crate::numeric::long::{norm, update};
use crate::request::{Method, StoppingRule};
use crate::solution::Listener;
use crate::solver::discrete::{System, memory};

/// The share of its first residual that a change keeps. The emergent light takes one more scattering, which leaves a
/// response within a few tenths of a per cent.
const REMAINDER: f64 = 3e-3;

/// J + δJ for `system`, where J is the `known` solution of its neighbour, in which it leaves a `residual`. That residual
/// is left here too, so it drops out of their difference.
pub fn solve(
    (system, two_stream): (&System, &TwoStream),
    (known, residual): (&Estimate, &[Lanes]),
    listener: Listener,
) -> Result<(Estimate, History), Error> {
    let (kind, rule) = (Residual::Preconditioned, StoppingRule::Residual);
    let iteration = Iteration { system, two_stream, scale: &known.scale, kind, rule, reference: 1.0 };
    let mut change = system.residual(&known.radiation);
    update(&mut change, 1.0, [(-1.0, residual)]);
    let (mut error, mut estimate) = (iteration.relative_error(change), known.clone());
    let (first, steps) = (norm(&error).max(1e-300), memory::basis_length(system.discrete, Method::Auto));
    let mut monitor = Monitor::new(Limits { tolerance: REMAINDER, iterations: 200 }, listener);
    monitor.record(norm(&error) / first)?;
    while !monitor.finished() {
        let operator = &mut |relative: &[Lanes]| Ok(iteration.preconditioned(relative));
        let judge = &mut |left: &[Lanes], _| monitor.record(norm(left) / first);
        let correction = gmres(operator, None, error.clone(), steps, judge)?;
        if !monitor.finished() {
            update(&mut error, 1.0, [(-1.0, &iteration.preconditioned(&correction))]);
        }
        update(&mut estimate.radiation, 1.0, [(1.0, &known.scale.times(&correction))]);
    }
    Ok((estimate, monitor.history))
}
