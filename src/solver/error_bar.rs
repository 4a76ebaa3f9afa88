//! The discretization error of a solution, from refining each of its grids in turn.

use super::discrete::Task;
use super::iterate::{Limits, Listener, part_of};
use super::run::Engine;
use crate::Error;
use crate::grid::Resolution;
use crate::request::{Method, Numerics, StoppingRule};
use crate::solution::{ErrorEstimate, PointErrors, Profiles, Solution};

/// The grids, by their keys in `numerics`. Refining the inclinations refines everything that has an angle.
const GRIDS: [&str; 3] = ["depths", "frequencies", "inclinations"];
const REFINEMENT: f64 = 1.7;
/// The error over the change that [`REFINEMENT`] makes, for a method of second order.
const ERROR_PER_CHANGE: f64 = 1.5;

/// Multiplies the points of one grid by `factor`, whether they are counted or automatic.
fn refine(grid: &str, factor: f64, numerics: &mut Numerics, resolution: &mut Resolution) {
    let (density, counts) = match grid {
        "depths" => (&mut resolution.depth, vec![&mut numerics.depths]),
        "frequencies" => (&mut resolution.frequency, vec![&mut numerics.frequencies]),
        _ => (
            &mut resolution.angle,
            vec![&mut numerics.inclinations, &mut numerics.azimuths, &mut numerics.legendre_degree],
        ),
    };
    *density *= factor;
    counts.into_iter().flatten().for_each(|count| *count = ((*count as f64 * factor).ceil() as usize).max(4));
}

/// The relative difference in I, and the largest in Q/I, U/I and V/I, at one point.
fn difference(own: &Profiles, other: &Profiles, k: usize) -> [f64; 2] {
    if own.i[k] == 0.0 || other.i[k] == 0.0 {
        return [f64::from(own.i[k] != other.i[k]), 0.0];
    }
    let fractions = [(&own.q, &other.q), (&own.u, &other.u), (&own.v, &other.v)];
    let polarization = fractions.map(|(a, b)| (a[k] / own.i[k] - b[k] / other.i[k]).abs());
    [(own.i[k] / other.i[k] - 1.0).abs().min(1e6), polarization.into_iter().fold(0.0, f64::max)]
}

/// Adds the estimates to the `solution` of `task`.
pub fn estimate(task: Task, solution: &mut Solution, listener: Listener) -> Result<(), Error> {
    let mut request = task.request.clone();
    (request.output.frequencies, request.output.wavelengths) =
        (solution.frequencies.clone(), solution.wavelengths.clone());
    request.output.depth_at = None;
    // The fastest method and a tighter tolerance, so that the error of the iteration shows as well.
    let numerics = &task.request.numerics;
    let accuracy = Numerics { accuracy: numerics.accuracy, ..Numerics::default() };
    let numerics = Numerics {
        formal_solver: Some(task.formal_solver()),
        solver: Method::Auto,
        stopping_rule: StoppingRule::Error,
        tolerance: Some(
            (Limits::new(&accuracy, 0.0).tolerance / 10.0).max(task.discretize().rounding_error().min(1e-3)),
        ),
        max_iterations: None,
        ..numerics.clone()
    };

    let points = solution.rays[0].i.len();
    let mut errors = vec![PointErrors { i: vec![0.0; points], p: vec![0.0; points] }; solution.rays.len()];
    let mut blame = (0.0, GRIDS[0]);
    for (part, grid) in GRIDS.into_iter().enumerate() {
        let mut solve = |factor: f64| {
            let mut resolution = task.resolution;
            request.numerics = numerics.clone();
            refine(grid, factor, &mut request.numerics, &mut resolution);
            Engine::default().run(Task { request: &request, resolution, ..task }, &mut part_of(listener, part + 1, 4))
        };
        // If a finer grid does not fit in memory, a coarser one gives an estimate on the safe side.
        let other = match solve(REFINEMENT) {
            Err(Error::Invalid { .. }) => solve(0.75)?,
            result => result?,
        };
        if !other.converged {
            solution
                .warnings
                .push(format!("The error estimate is rough: the solve with other {grid} did not converge."));
        }
        for (errors, (own, other)) in errors.iter_mut().zip(solution.rays.iter().zip(&other.rays)) {
            let peak = (0..points).map(|k| own.q[k].hypot(own.u[k]).hypot(own.v[k]) / own.i[k]).fold(1e-6, f64::max);
            for k in 0..points {
                let [i, p] = difference(own, other, k).map(|change| ERROR_PER_CHANGE * change);
                (errors.i[k], errors.p[k]) = (errors.i[k].hypot(i), errors.p[k].hypot(p));
                // Weighed as in the promise of `standard`: 1% in I, and 3% of the peak polarization.
                let share = i.max(p / peak / 3.0);
                blame = if share > blame.0 { (share, grid) } else { blame };
            }
        }
    }
    let largest =
        |values: fn(&PointErrors) -> &Vec<f64>| errors.iter().flat_map(values).fold(0.0, |a: f64, b| a.max(*b));
    solution.error = Some(ErrorEstimate { i: largest(|e| &e.i), p: largest(|e| &e.p), grid: blame.1.into() });
    solution.rays.iter_mut().zip(errors).for_each(|(ray, errors)| ray.error = Some(errors));
    Ok(())
}
