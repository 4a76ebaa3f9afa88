//! The problem as a function of its free keys, compared with the data. It keeps the best so far, and reports progress.

use super::data::{Data, Part};
use super::space::{Point, Space};
use super::{BestSoFar, FitProgress, Stage};
use crate::Error;
use crate::request::Request;
use crate::solution::Listener;
use crate::solver::forward::{Change, Forward, Key, Light, Reach};
use nalgebra::DMatrix;
use std::ops::ControlFlow;

/// How far a key's coordinate may go before the grids are laid again.
pub const LEEWAY: f64 = 0.8;

/// A point, and its light.
#[derive(Clone)]
pub struct Trial {
    pub point: Point,
    pub light: Light,
    /// The whole χ².
    pub chi_square: f64,
    /// Whether its solve converged.
    pub solved: bool,
}

/// Follows a fit, and tells the listener.
pub struct Tally<'a> {
    pub progress: FitProgress,
    pub best: Option<Trial>,
    /// Whether `best` is from coarse grids, so that any trial on the problem's own takes its place.
    is_rough: bool,
    listener: Listener<'a, FitProgress>,
}

impl<'a> Tally<'a> {
    pub fn new(listener: Listener<'a, FitProgress>) -> Self {
        let progress = FitProgress { stage: Stage::Search, fraction: 0.0, solves: 0, best: None };
        Self { progress, best: None, is_rough: true, listener }
    }

    /// The work has come a `share` of the way through a `stage`.
    pub fn reach(&mut self, stage: Stage, share: f64) {
        let (start, length) = match stage {
            Stage::Search => (0.0, 0.3),
            Stage::Descent => (0.3, 0.3),
            Stage::Refinement => (0.6, 0.25),
            Stage::Map => (0.85, 0.05),
            Stage::Spread => (0.9, 0.1),
        };
        (self.progress.stage, self.progress.fraction) = (stage, self.progress.fraction.max(start + share * length));
    }

    pub fn report(&mut self) -> ControlFlow<()> {
        (self.listener)(self.progress.clone())
    }
}

/// See the module.
pub struct Model<'a> {
    pub space: &'a Space,
    pub data: &'a Data,
    pub forward: Forward<'a>,
    pub tally: Tally<'a>,
    problem: Request,
    /// The point for which the grids were laid.
    laid: Option<Point>,
}

/// None in place of a refusal: a search may well stray where the theory or the memory ends.
pub fn attempt<T>(result: Result<T, Error>) -> Result<Option<T>, Error> {
    match result {
        Err(Error::Invalid { .. }) => Ok(None),
        result => result.map(Some),
    }
}

impl<'a> Model<'a> {
    pub fn new(space: &'a Space, data: &'a Data, forward: Forward<'a>, tally: Tally<'a>) -> Self {
        Self { space, data, forward, tally, problem: Request::default(), laid: None }
    }

    /// From now on it is this `problem`, solved to this `tolerance`.
    pub fn take(&mut self, problem: Request, tolerance: Option<f64>) {
        (self.problem, self.forward.tolerance, self.laid) = (problem, tolerance, None);
    }

    pub fn problem(&self, point: &[f64]) -> Result<Request, Error> {
        self.space.problem(&self.problem, point)
    }

    /// Whether the grids were laid further than `leeway` from a point.
    pub fn has_left(&self, point: &[f64], leeway: f64) -> bool {
        self.laid.as_ref().is_none_or(|laid| self.space.distance(laid, point, Reach::Medium) > leeway)
    }

    /// Lays them again if so.
    pub fn approach(&mut self, point: &[f64], leeway: f64) -> Result<(), Error> {
        if self.has_left(point, leeway) {
            self.laid = None;
            self.forward.lay(&self.problem(point)?, &mut |_| self.tally.report())?;
            self.laid = Some(point.to_vec());
        }
        Ok(())
    }

    /// On the grids as they are.
    pub fn trial(&mut self, point: &[f64]) -> Result<Trial, Error> {
        let light = self.forward.light(&self.problem(point)?, &mut |_| self.tally.report())?;
        let trial = self.note(point, light);
        if self.tally.report().is_break() { Err(Error::Cancelled) } else { Ok(trial) }
    }

    fn note(&mut self, point: &[f64], light: Light) -> Trial {
        let (chi_square, tally) = (self.data.chi_square(&light, Part::All), &mut self.tally);
        let solved = self.forward.sunlight().is_some_and(|sunlight| sunlight.converged);
        let (trial, stage) = (Trial { point: point.to_vec(), light, chi_square, solved }, tally.progress.stage);
        tally.progress.solves += 1;
        let supersedes = tally.is_rough && stage == Stage::Refinement;
        let is_better = supersedes || tally.best.as_ref().is_none_or(|best| chi_square < best.chi_square);
        if is_better && chi_square.is_finite() && !matches!(stage, Stage::Map | Stage::Spread) {
            let chi_square = chi_square / self.data.count(Part::All) as f64;
            tally.progress.best = Some(BestSoFar { values: self.space.named(point), chi_square });
            (tally.best, tally.is_rough) = (Some(trial.clone()), stage != Stage::Refinement);
        }
        trial
    }

    /// The derivatives of the residuals of a `part` with respect to the coordinates of the keys at some `places`. Each
    /// response may leave this share of its first `residual`.
    pub fn jacobian(
        &mut self,
        trial: &Trial,
        (places, part): (&[usize], Part),
        residual: f64,
    ) -> Result<DMatrix<f64>, Error> {
        let (keys, mut matrix) = (&self.space.keys, DMatrix::zeros(self.data.count(part), places.len()));
        if places.is_empty() {
            return Ok(matrix);
        }
        let (changes, problem) =
            (Vec::from_iter(places.iter().map(|k| Change::Key(&keys[*k]))), self.problem(&trial.point)?);
        self.forward.residual = residual;
        let (responses, _) = self.forward.responses(&problem, &changes, &mut |_| self.tally.report())?;
        for ((mut column, response), &k) in matrix.column_iter_mut().zip(&responses).zip(places) {
            column.copy_from(&(self.data.derivatives(&trial.light, response, part) * keys[k].stretch(trial.point[k])));
        }
        Ok(matrix.map(|value| if value.is_finite() { value } else { 0.0 }))
    }

    /// A `measure` of the light at each of `points`, or None where it cannot be solved. They are taken in the order that
    /// needs the fewest solves, and `after` hears of the share that is done.
    pub fn survey<T>(
        &mut self,
        points: &[Point],
        measure: &dyn Fn(&Trial) -> T,
        after: &dyn Fn(&mut Tally, f64),
    ) -> Result<Vec<Option<T>>, Error> {
        const RAYS_AT_ONCE: usize = 96;
        // Points that agree in these are one solve: see `Forward::lights`.
        let costly = |index: usize| {
            let cost = |(key, value): (&Key, &f64)| match key.name() {
                "azimuth" => None,
                "inclination" => Some((1, (value - 90.0).abs())),
                _ => Some((if key.reach >= Reach::Medium { 0 } else { 2 }, *value)),
            };
            let mut values = Vec::from_iter(self.space.keys.iter().zip(&points[index]).filter_map(cost));
            values.sort_by_key(|(rank, _)| *rank);
            values
        };
        let mut order = Vec::from_iter((0..points.len()).map(|index| (costly(index), index)));
        order.sort_by(|a, b| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal));
        let (mut measures, together) =
            (Vec::from_iter(points.iter().map(|_| None)), RAYS_AT_ONCE.div_ceil(self.problem.output.rays.len()));
        let mut done = 0;
        for batch in order.chunk_by(|a, b| a.0 == b.0).flat_map(|alike| alike.chunks(together)) {
            let lights = attempt(self.approach(&points[batch[0].1], LEEWAY).and_then(|()| {
                let problems: Result<Vec<_>, _> =
                    batch.iter().map(|(_, index)| self.problem(&points[*index])).collect();
                self.forward.lights(&problems?, &mut |_| self.tally.report())
            }))?;
            for ((_, index), light) in batch.iter().zip(lights.unwrap_or_default()) {
                let trial = self.note(&points[*index], light);
                measures[*index] = trial.chi_square.is_finite().then(|| measure(&trial));
            }
            done += batch.len();
            after(&mut self.tally, done as f64 / points.len() as f64);
            if self.tally.report().is_break() {
                return Err(Error::Cancelled);
            }
        }
        Ok(measures)
    }
}
