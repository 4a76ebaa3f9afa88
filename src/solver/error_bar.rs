//! The discretization error of a solution, from refining each of its grids in turn.

use super::discrete::{Task, memory};
use super::iterate::Limits;
use super::report;
use super::run::Engine;
use crate::Error;
use crate::grid::Resolution;
use crate::medium::Medium;
use crate::request::{Method, Numerics, StoppingRule};
use crate::solution::{ErrorEstimate, Listener, PointErrors, Profiles, Solution, part_of};
use std::ops::ControlFlow;

/// The grids, by their keys in `numerics`. Refining the inclinations refines everything that has an angle.
const GRIDS: [&str; 3] = ["depths", "frequencies", "inclinations"];
/// The key that refines the grids of step one.
const STEP_ONE: &str = "accuracy";
pub const REFINEMENT: f64 = 1.7;
/// The nodes sample the kinks of a table, so the error scatters from one depth grid to the next, and two can agree by
/// chance. An atmosphere is therefore solved on a third.
const SECOND_REFINEMENT: f64 = 1.3;
/// The error over the change that [`REFINEMENT`] makes: 1.5 for a method of second order, and 2.4 for one of first.
const ERROR_PER_CHANGE: f64 = 2.0;
/// The share of a change that counts at the next point of a drawn profile.
const FADING: f64 = 0.9;

/// Multiplies the points of one grid by `factor`, whether they are counted or automatic.
fn refine(grid: &str, factor: f64, numerics: &mut Numerics, resolution: &mut Resolution) {
    let (density, counts) = match grid {
        "depths" => (&mut resolution.depth, vec![&mut numerics.depths]),
        "frequencies" => (&mut resolution.frequency, vec![&mut numerics.frequencies]),
        STEP_ONE => return,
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

/// The numerics of the other solves: the fastest method and a tighter tolerance, so that the error of the iteration
/// shows as well.
fn tightened(task: Task) -> Numerics {
    let numerics = &task.request.numerics;
    let accuracy = Numerics { accuracy: numerics.accuracy, ..Numerics::default() };
    Numerics {
        formal_solver: Some(task.formal_solver()),
        solver: Method::Auto,
        stopping_rule: StoppingRule::Error,
        tolerance: Some(
            (Limits::new(&accuracy, 0.0).tolerance / 10.0).max(task.discretize().rounding_error().min(1e-3)),
        ),
        max_iterations: None,
        ..numerics.clone()
    }
}

/// The points at which solves are compared: those that draw the whole line, and then any that were asked for.
struct Points {
    all: Vec<f64>,
    drawn: usize,
    /// Where those of the result start.
    first: usize,
}

impl Points {
    fn new(task: Task, solution: &Solution) -> Self {
        let mut request = task.request.clone();
        (request.output.frequencies, request.output.wavelengths, request.output.air_wavelengths) = (None, None, None);
        let mut all = report::abscissae(&request, task.medium, &task.discretize());
        let drawn = all.len();
        if request.output == task.request.output {
            return Self { all, drawn, first: 0 };
        }
        all.extend(solution.frequencies.iter().chain(&solution.wavelengths).flatten());
        Self { all, drawn, first: drawn }
    }

    /// The error at the result's points, from the `changes` at all. A change passes through zero where the error
    /// need not, so each also counts beside its own point, and none counts for less than their median.
    fn errors(&self, changes: &[f64]) -> Vec<f64> {
        let mut spread = changes[..self.drawn].to_vec();
        spread.sort_by(f64::total_cmp);
        let median = spread[self.drawn / 2];
        spread.copy_from_slice(&changes[..self.drawn]);
        for _ in 0..2 {
            (1..self.drawn).for_each(|k| spread[k] = spread[k].max(FADING * spread[k - 1]));
            spread.reverse();
        }
        let error = |(point, change): (&f64, &f64)| {
            let beside = self.all[..self.drawn].partition_point(|drawn| drawn < point).min(self.drawn - 1);
            ERROR_PER_CHANGE * change.max(spread[beside]).max(median)
        };
        self.all.iter().zip(changes).skip(self.first).map(error).collect()
    }
}

/// Adds the estimates to the `solution` of `task`, which `engine` has just found. Where step one made the medium,
/// `other_medium` is the same on other grids.
pub fn estimate(
    engine: &mut Engine,
    (task, other_medium): (Task, Option<&Medium>),
    solution: &mut Solution,
    listener: Listener,
) -> Result<(), Error> {
    let (points, mut request) = (Points::new(task, solution), task.request.clone());
    let output = &mut request.output;
    *(if solution.frequencies.is_some() { &mut output.frequencies } else { &mut output.wavelengths }) =
        Some(points.all.clone());
    (output.air_wavelengths, output.depth_at, output.contributions) = (None, None, false);
    let again =
        (points.first > 0).then(|| engine.run(Task { request: &request, ..task }, &mut |_| ControlFlow::Continue(())));
    let again = again.transpose()?;
    let own = &again.as_ref().unwrap_or(solution).rays;
    // The finer solves may need all the memory that there is.
    if !memory::is_small(&task.discretize()) {
        *engine = Engine::default();
    }

    let (numerics, count) = (tightened(task), points.all.len());
    let mut changes = vec![PointErrors { i: vec![0.0; count], p: vec![0.0; count] }; own.len()];
    let (mut blame, mut warnings) = ((0.0, GRIDS[0]), Vec::new());
    let mut grids = Vec::from_iter(task.medium.atmosphere().map(|_| (GRIDS[0], SECOND_REFINEMENT)));
    grids.extend(GRIDS.into_iter().chain(other_medium.map(|_| STEP_ONE)).map(|grid| (grid, REFINEMENT)));
    for (part, (grid, factor)) in grids.iter().copied().enumerate() {
        let mut solve = |factor: f64| {
            let mut resolution = task.resolution;
            request.numerics = numerics.clone();
            refine(grid, factor, &mut request.numerics, &mut resolution);
            let medium = other_medium.filter(|_| grid == STEP_ONE).unwrap_or(task.medium);
            let task = Task { request: &request, resolution, medium, ..task };
            Engine::default().run(task, &mut part_of(listener, part + 1, grids.len() + 1))
        };
        // If a finer grid does not fit in memory, a coarser one gives an estimate on the safe side.
        let other = match solve(factor) {
            Err(Error::Invalid { .. }) => solve(0.75)?,
            result => result?,
        };
        if !other.converged {
            warnings.push(format!("The error estimate is rough: the solve with other {grid} did not converge."));
        }
        // The depths come first, and count once.
        let add = |sum: f64, change: f64| if grid == GRIDS[0] { sum.max(change) } else { sum + change };
        for (changes, (own, other)) in changes.iter_mut().zip(own.iter().zip(&other.rays)) {
            let peak = (0..count).map(|k| own.q[k].hypot(own.u[k]).hypot(own.v[k]) / own.i[k]).fold(1e-6, f64::max);
            for k in 0..count {
                let [i, p] = difference(own, other, k);
                (changes.i[k], changes.p[k]) = (add(changes.i[k], i), add(changes.p[k], p));
                // Weighed as in the promise of `standard`: 1% in I, and 3% of the peak polarization.
                let share = i.max(p / peak / 3.0);
                blame = if share > blame.0 && k >= points.first { (share, grid) } else { blame };
            }
        }
    }
    let errors: Vec<_> =
        changes.iter().map(|ray| PointErrors { i: points.errors(&ray.i), p: points.errors(&ray.p) }).collect();
    let largest =
        |values: fn(&PointErrors) -> &Vec<f64>| errors.iter().flat_map(values).fold(0.0, |a: f64, b| a.max(*b));
    solution.warnings.extend(warnings);
    solution.error = Some(ErrorEstimate { i: largest(|e| &e.i), p: largest(|e| &e.p), grid: blame.1.into() });
    solution.rays.iter_mut().zip(errors).for_each(|(ray, errors)| ray.error = Some(errors));
    Ok(())
}
