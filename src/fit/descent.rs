//! From a starting point to the nearest minimum of χ².
//!
//! Levenberg-Marquardt knows no bounds, and needs a smooth function. So a descent goes in legs. Each has frozen grids,
//! and holds the keys that press against a bound; it ends where another key meets one, or the grids are left behind.

use super::data::Part;
use super::model::{Model, Trial, attempt};
use super::space::Point;
use crate::Error;
use crate::numeric::{self, Squares};
use nalgebra::{DMatrix, DVector};

/// What a descent varies, and how hard it tries.
#[derive(Clone, Copy)]
pub struct Descent<'a> {
    /// The keys that move.
    pub places: &'a [usize],
    pub part: Part,
    /// It ends when χ² has less than this to gain, times χ² per point.
    pub precision: f64,
    /// How far it may go before the grids are laid again.
    pub leeway: f64,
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

/// One leg, in offsets from its `origin`.
struct Leg<'m, 'a> {
    model: &'m mut Model<'a>,
    descent: Descent<'m>,
    origin: Point,
    moving: Vec<usize>,
    here: Station,
    /// The trials since then, and the last of them.
    tries: usize,
    tried: Option<Trial>,
    steps: &'m mut usize,
    end: Result<End, Error>,
}

impl Descent<'_> {
    const MOST_STEPS: usize = 60;
    const MOST_TRIES: usize = 7;

    /// None if it was given up.
    pub fn from(self, model: &mut Model, start: &[f64]) -> Result<Option<Minimum>, Error> {
        let mut here = self.arrive(model, start)?;
        let (mut steps, mut end) = (0, self.verdict(&here, 0, f64::MAX).unwrap_or(End::Leg));
        loop {
            if end != End::Futile && model.has_left(&here.trial.point, self.leeway) && steps < Self::MOST_STEPS {
                here = self.arrive(model, &here.trial.point)?;
                end = self.verdict(&here, steps, f64::MAX).unwrap_or(End::Leg);
            }
            if end != End::Leg || steps >= Self::MOST_STEPS {
                break;
            }
            let (origin, moving, count) = (here.trial.point.clone(), here.moving.clone(), here.moving.len());
            let (steps, tries, tried) = (&mut steps, 0, None);
            let mut leg =
                Leg { model, descent: self, origin, moving, here, tries, tried, steps, end: Ok(End::Stalled) };
            numeric::descend(&mut leg, count, 0.7);
            (here, end) = (leg.here, leg.end?);
        }
        // Within one standard deviation, the rounding of χ² may well hide the way.
        let is_near = here.gain < here.level.max(1.0) + 1e-4 * here.residuals.norm_squared();
        let converged = here.trial.solved && (end == End::Converged || is_near);
        let curvature = here.jacobian.tr_mul(&here.jacobian);
        Ok((end != End::Futile).then_some(Minimum { trial: here.trial, curvature, level: here.level, converged }))
    }

    /// A point and its curvature, with no descent.
    pub fn at(self, model: &mut Model, point: &[f64]) -> Result<Minimum, Error> {
        let Station { trial, jacobian, level, .. } = self.arrive(model, point)?;
        Ok(Minimum { converged: trial.solved, trial, curvature: jacobian.tr_mul(&jacobian), level })
    }

    fn arrive(self, model: &mut Model, point: &[f64]) -> Result<Station, Error> {
        model.approach(point, self.leeway / 2.0)?;
        let trial = model.trial(point)?;
        self.station(model, trial)
    }

    fn station(self, model: &mut Model, trial: Trial) -> Result<Station, Error> {
        let (data, jacobian) = (model.data, model.jacobian(&trial, self.places, self.part)?);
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
        Ok(Station { trial, residuals, jacobian, moving, level, gain })
    }

    /// Why to end at a station, after so many `steps` of which the last took this much from χ².
    fn verdict(self, station: &Station, steps: usize, taken: f64) -> Option<End> {
        let (chi_square, enough) = (
            station.residuals.norm_squared(),
            self.precision * station.level + 1e-7 * station.residuals.norm_squared(),
        );
        if station.gain < enough || (taken < enough && station.gain < 100.0 * enough) {
            return Some(End::Converged);
        }
        (self.is_futile)(&station.trial.point, steps, chi_square - station.gain).then_some(End::Futile)
    }
}

impl Leg<'_, '_> {
    /// Before it is settled within the bounds.
    fn point(&self, offsets: &[f64]) -> Point {
        let mut point = self.origin.clone();
        for (place, offset) in self.moving.iter().map(|column| self.descent.places[*column]).zip(offsets) {
            let key = &self.model.space.keys[place];
            point[place] = key.value(key.coordinate(point[place]) + offset.clamp(-50.0, 50.0));
        }
        point
    }

    fn accept(&mut self, trial: Trial, offsets: &[f64]) -> Result<Option<End>, Error> {
        let (space, before, unsettled) = (self.model.space, self.here.residuals.norm_squared(), self.point(offsets));
        self.here = self.descent.station(self.model, trial)?;
        *self.steps += 1;
        let point = &self.here.trial.point;
        let is_bent = space.offsets(&unsettled, point).iter().any(|offset| offset.abs() > 1e-9);
        let is_over = is_bent || self.here.moving != self.moving || *self.steps >= Descent::MOST_STEPS;
        let verdict = self.descent.verdict(&self.here, *self.steps, before - self.here.residuals.norm_squared());
        Ok(verdict.or((is_over || self.model.has_left(point, self.descent.leeway)).then_some(End::Leg)))
    }
}

impl Squares for Leg<'_, '_> {
    fn residuals(&mut self, offsets: &[f64]) -> Option<DVector<f64>> {
        if offsets.iter().all(|offset| *offset == 0.0) {
            return Some(self.here.residuals.clone());
        }
        self.tries += 1;
        if self.tries > Descent::MOST_TRIES || !offsets.iter().all(|offset| offset.is_finite()) {
            return None;
        }
        let point = self.model.space.settled(self.point(offsets));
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
