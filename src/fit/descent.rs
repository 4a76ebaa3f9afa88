//! From a starting point to the nearest minimum of χ².
//!
//! Levenberg-Marquardt knows no bounds, and needs a smooth function. So a descent goes in legs. Each has frozen grids,
//! and holds the keys that press against a bound; it ends where another key meets one, or the grids are left behind.

use super::data::Part;
use super::model::{LEEWAY, Model, Trial, attempt};
use super::space::Point;
use crate::Error;
use crate::numeric::{self, Squares};
use nalgebra::{DMatrix, DVector};

/// How hard a descent tries.
#[derive(Clone, Copy)]
pub struct Care {
    /// It ends when χ² has less than this to gain, times χ² per point.
    gain: f64,
    /// How far from where the grids were laid it may end.
    leeway: f64,
    /// What a response may leave of its first residual.
    residual: f64,
    /// How far it may go on the same derivatives.
    chord: f64,
}

impl Care {
    /// To within about a standard deviation.
    pub const ROUGH: Self = Self { gain: 0.5, leeway: LEEWAY, residual: 0.15, chord: 0.08 };
    /// To within a tenth of one, with errors that are good to a few per cent.
    pub const FINE: Self = Self { gain: 0.01, leeway: 0.2, residual: 0.03, chord: 0.03 };
}

/// What a descent varies, and when it ends.
#[derive(Clone, Copy)]
pub struct Descent<'a> {
    /// The keys that move.
    pub places: &'a [usize],
    pub part: Part,
    pub care: Care,
    /// The least χ² known. A minimum far above that is not worth the same care.
    pub best: f64,
    /// Whether to give up at a point, from where so many steps have promised no less than this χ².
    pub is_futile: &'a dyn Fn(&Point, usize, f64) -> bool,
}

/// Where a descent ended.
#[derive(Clone)]
pub struct Minimum {
    pub trial: Trial,
    /// JᵀJ, in the coordinates of the keys that moved.
    pub curvature: DMatrix<f64>,
    /// χ² per point, of the polarization if that is less. A model's I is often much the worse.
    pub level: f64,
    pub converged: bool,
}

/// A point with its derivatives.
struct Station {
    trial: Trial,
    residuals: DVector<f64>,
    jacobian: DMatrix<f64>,
    /// Where those were taken.
    tangent: Point,
    /// The columns of the keys that are not held at a bound.
    moving: Vec<usize>,
    level: f64,
    /// What a Gauss-Newton step would take from χ².
    gain: f64,
}

#[derive(Clone, Copy, PartialEq)]
enum End {
    Converged,
    /// Another leg must follow.
    Leg,
    /// No step lowers χ² any more.
    Stalled,
    Futile,
}

/// One leg. The method sums its steps, which are each taken from `here`.
struct Leg<'m, 'a> {
    model: &'m mut Model<'a>,
    descent: Descent<'m>,
    /// That sum so far.
    offsets: Vec<f64>,
    moving: Vec<usize>,
    here: Station,
    /// The trials since then, and the last of them.
    tries: usize,
    tried: Option<Trial>,
    steps: &'m mut usize,
    end: Result<End, Error>,
}

impl<'a> Descent<'a> {
    const MOST_STEPS: usize = 60;
    const MOST_TRIES: usize = 7;

    /// One that never gives up.
    pub fn new(places: &'a [usize], part: Part, care: Care) -> Self {
        Self { places, part, care, best: f64::MAX, is_futile: &|_, _, _| false }
    }

    /// None if it was given up.
    pub fn from(self, model: &mut Model, start: &[f64]) -> Result<Option<Minimum>, Error> {
        let mut here = self.arrive(model, start, None)?;
        let (mut steps, mut end) = (0, self.verdict(&here, 0, f64::MAX).unwrap_or(End::Leg));
        loop {
            let leeway = if end == End::Leg { LEEWAY } else { self.care.leeway };
            if end != End::Futile && model.has_left(&here.trial.point, leeway) && steps < Self::MOST_STEPS {
                here = self.arrive(model, &here.trial.point, Some(&here))?;
                end = self.verdict(&here, steps, f64::MAX).unwrap_or(End::Leg);
            }
            if end != End::Leg || steps >= Self::MOST_STEPS {
                break;
            }
            let (moving, count) = (here.moving.clone(), here.moving.len());
            let (offsets, steps, tries, tried) = (vec![0.0; count], &mut steps, 0, None);
            let mut leg =
                Leg { model, descent: self, offsets, moving, here, tries, tried, steps, end: Ok(End::Stalled) };
            numeric::descend(&mut leg, count, 0.7);
            (here, end) = (leg.here, leg.end?);
        }
        // Within one standard deviation, the rounding of χ² may well hide the way.
        let is_near =
            here.gain < here.level.max(1.0) + 1e-4 * here.residuals.norm_squared() + 10.0 * self.enough(&here);
        let converged = here.trial.solved && (end == End::Converged || is_near);
        let curvature = here.jacobian.tr_mul(&here.jacobian);
        Ok((end != End::Futile).then_some(Minimum { trial: here.trial, curvature, level: here.level, converged }))
    }

    /// A point and its curvature, with no descent.
    pub fn at(self, model: &mut Model, point: &[f64]) -> Result<Minimum, Error> {
        let Station { trial, jacobian, level, .. } = self.arrive(model, point, None)?;
        Ok(Minimum { converged: trial.solved, trial, curvature: jacobian.tr_mul(&jacobian), level })
    }

    fn arrive(self, model: &mut Model, point: &[f64], before: Option<&Station>) -> Result<Station, Error> {
        model.approach(point, self.care.leeway / 2.0)?;
        let trial = model.trial(point)?;
        self.station(model, trial, before)
    }

    /// With the derivatives of the station `before`, if those are near enough.
    fn station(self, model: &mut Model, trial: Trial, before: Option<&Station>) -> Result<Station, Error> {
        let is_near = |before: &&Station| {
            model.space.offsets(&before.tangent, &trial.point).iter().all(|x| x.abs() < self.care.chord)
        };
        let (data, (jacobian, tangent)) = (
            model.data,
            match before.filter(is_near) {
                Some(before) => (before.jacobian.clone(), before.tangent.clone()),
                None => (model.jacobian(&trial, (self.places, self.part), self.care.residual)?, trial.point.clone()),
            },
        );
        let residuals = data.residuals(&trial.light, self.part);
        let per_point = |part| data.chi_square(&trial.light, part) / data.count(part) as f64;
        let level =
            per_point(self.part).min(if self.part == Part::All { per_point(Part::Polarization) } else { f64::MAX });
        let (slope, level) = (jacobian.tr_mul(&residuals), level.max(1e-3));
        let is_free = |column: &usize| model.space.side(&trial.point, self.places[*column]) * slope[*column] >= 0.0;
        let moving = Vec::from_iter((0..self.places.len()).filter(is_free));
        let (own, slope) = (jacobian.select_columns(&moving), slope.select_rows(&moving));
        // No step of much more than 1 in a coordinate can be believed.
        let curvature = own.tr_mul(&own) + DMatrix::identity(moving.len(), moving.len()) * level;
        let gain = curvature.cholesky().map_or(f64::MAX, |factors| slope.dot(&factors.solve(&slope)));
        Ok(Station { trial, residuals, jacobian, tangent, moving, level, gain })
    }

    /// The gain in χ² that is not worth another step.
    fn enough(self, station: &Station) -> f64 {
        let chi_square = station.residuals.norm_squared();
        self.care.gain * station.level + 2e-3 * (chi_square - self.best).max(0.0) + 1e-7 * chi_square
    }

    /// Why to end at a station, after so many `steps` of which the last took this much from χ².
    fn verdict(self, station: &Station, steps: usize, taken: f64) -> Option<End> {
        let (chi_square, enough) = (station.residuals.norm_squared(), self.enough(station));
        if station.gain < enough || (taken < enough && station.gain < 100.0 * enough) {
            return Some(End::Converged);
        }
        (self.is_futile)(&station.trial.point, steps, chi_square - station.gain).then_some(End::Futile)
    }
}

impl Leg<'_, '_> {
    fn point(&self, offsets: &[f64]) -> Point {
        let mut step = vec![0.0; self.here.trial.point.len()];
        for (column, (offset, here)) in self.moving.iter().zip(offsets.iter().zip(&self.offsets)) {
            step[self.descent.places[*column]] = (offset - here).clamp(-50.0, 50.0);
        }
        self.model.space.moved(&self.here.trial.point, &step)
    }

    fn accept(&mut self, trial: Trial, offsets: &[f64]) -> Result<Option<End>, Error> {
        let before = self.here.residuals.norm_squared();
        (self.here, self.offsets) = (self.descent.station(self.model, trial, Some(&self.here))?, offsets.to_vec());
        *self.steps += 1;
        let has_left = self.model.has_left(&self.here.trial.point, LEEWAY);
        let is_over = has_left || self.here.moving != self.moving || *self.steps >= Descent::MOST_STEPS;
        let verdict = self.descent.verdict(&self.here, *self.steps, before - self.here.residuals.norm_squared());
        Ok(verdict.or(is_over.then_some(End::Leg)))
    }

    /// Takes the derivatives afresh, and ends the leg.
    fn renew(&mut self) -> Result<End, Error> {
        self.here = self.descent.station(self.model, self.here.trial.clone(), None)?;
        Ok(self.descent.verdict(&self.here, *self.steps, f64::MAX).unwrap_or(End::Leg))
    }
}

impl Squares for Leg<'_, '_> {
    fn residuals(&mut self, offsets: &[f64]) -> Option<DVector<f64>> {
        if offsets.iter().all(|offset| *offset == 0.0) {
            return Some(self.here.residuals.clone());
        }
        self.tries += 1;
        if self.tries > 1 && self.here.tangent != self.here.trial.point {
            self.end = self.renew();
            return None;
        }
        let patience = if self.here.gain < 10.0 * self.descent.enough(&self.here) { 2 } else { Descent::MOST_TRIES };
        if self.tries > patience || !offsets.iter().all(|offset| offset.is_finite()) {
            return None;
        }
        let point = self.point(offsets);
        self.tried = attempt(self.model.trial(&point)).map_err(|error| self.end = Err(error)).ok()?;
        // A point that cannot be solved counts as a bad one.
        let solved = self.tried.as_ref().filter(|trial| trial.chi_square.is_finite());
        Some(solved.map_or_else(
            || &self.here.residuals * 3.0,
            |trial| self.model.data.residuals(&trial.light, self.descent.part),
        ))
    }

    fn jacobian(&mut self, offsets: &[f64]) -> Option<DMatrix<f64>> {
        self.tries = 0;
        if let Some(end) = self.tried.take().and_then(|trial| self.accept(trial, offsets).transpose()) {
            self.end = end;
            return None;
        }
        Some(self.here.jacobian.select_columns(&self.moving))
    }
}
