//! The distinct minima found so far.

use super::data::{Data, Part};
use super::descent::{Care, Descent, Minimum};
use super::model::{Model, attempt};
use super::space::{Point, Space};
use crate::Error;
use crate::solver::forward::Reach;
use nalgebra::DVector;

/// Best first.
#[derive(Default)]
pub struct Minima(pub Vec<Minimum>);

impl Minima {
    /// Points closer than this in every coordinate are one minimum, and those within [`Self::BASIN`] are on their way to it.
    const SAME: f64 = 0.04;
    const BASIN: f64 = 0.12;

    /// The whole χ² up to which a minimum is worth a look: that which four times the best one's misfit would give.
    pub fn limit(&self, data: &Data) -> f64 {
        let count = match data.count(Part::Polarization) {
            0 => data.count(Part::All),
            count => count,
        };
        self.0.first().map_or(f64::MAX, |best| best.trial.chi_square + 3.0 * count as f64 * best.level.max(1.0))
    }

    /// Whether a point is on the way to one of them.
    pub fn attract(&self, space: &Space, point: &[f64]) -> bool {
        self.0.iter().any(|known| space.distance(&known.trial.point, point, Reach::Instrument) < Self::BASIN)
    }

    /// Adds the minimum below `start`, with all the keys free, unless it is known or poor.
    pub fn descend(&mut self, model: &mut Model, start: &[f64], care: Care) -> Result<(), Error> {
        let (space, limit) = (model.space, self.limit(model.data));
        let is_futile = &|point: &Point, steps: usize, promise: f64| {
            let is_near = |known: &&Minimum| space.distance(&known.trial.point, point, Reach::Instrument) < Self::BASIN;
            let is_known = self.0.iter().filter(is_near).any(|known| promise > known.trial.chi_square - known.level);
            is_known || (steps >= 3 && promise > limit)
        };
        let best = self.0.first().map_or(f64::MAX, |best| best.trial.chi_square);
        let descent = Descent { places: &space.all(), part: Part::All, care, best, is_futile };
        if let Some(minimum) = attempt(descent.from(model, start))?.flatten() {
            self.add(space, minimum);
            let limit = self.limit(model.data);
            self.0.retain(|known| known.trial.chi_square <= limit);
        }
        Ok(())
    }

    /// Two minima are one if they are close, or if each lies within the other's errors.
    fn add(&mut self, space: &Space, new: Minimum) {
        let is_same = |known: &Minimum| {
            let offsets = DVector::from_vec(space.offsets(&known.trial.point, &new.trial.point));
            let is_within = |own: &Minimum| offsets.dot(&(&own.curvature * &offsets)) < 4.0 * own.level.max(1.0);
            let distance = space.distance(&known.trial.point, &new.trial.point, Reach::Instrument);
            distance < Self::SAME || (is_within(known) && is_within(&new))
        };
        if self.0.iter().all(|known| !is_same(known) || known.trial.chi_square > new.trial.chi_square) {
            self.0.retain(|known| !is_same(known));
            self.0.insert(self.0.partition_point(|known| known.trial.chi_square <= new.trial.chi_square), new);
        }
    }
}
