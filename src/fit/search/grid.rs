//! The minima of χ² on a grid of fields.
//!
//! The valleys of a good observation are far narrower than any grid that can be afforded, but the profiles themselves
//! are smooth. So they are interpolated across each cell, and it is their χ² that is minimized there.

use super::{Effort, cells};
use crate::Error;
use crate::fit::Stage;
use crate::fit::data::Part;
use crate::fit::model::{Model, Tally};
use crate::fit::space::{FieldKeys, Point};
use crate::solver::forward::Reach;
use nalgebra::{DVector, Matrix3, Vector3};
use ndarray::Array3;

/// By strength, inclination and azimuth.
type Index = [usize; 3];

/// The best place in a cell.
#[derive(Clone, Copy)]
struct Lowest {
    chi_square: f64,
    /// From the middle, in cells.
    offsets: Vector3<f64>,
    /// Whether χ² has a minimum there, and does not go on falling into another cell.
    is_inside: bool,
}

/// The residuals at the middle of each cell that has been solved, and is still needed.
struct Grid {
    residuals: Array3<Option<DVector<f64>>>,
    /// Whether the azimuths go all the way round.
    circles: bool,
}

impl Grid {
    /// The cells before and after one along an axis. They may be outside the grid.
    fn neighbours(&self, index: Index, axis: usize) -> [Index; 2] {
        let count = self.residuals.shape()[axis];
        let round = [index[axis] + count - 1, index[axis] + 1].map(|place| place % count);
        let places = if axis == 2 && self.circles { round } else { [index[axis].wrapping_sub(1), index[axis] + 1] };
        places.map(|place| std::array::from_fn(|k| if k == axis { place } else { index[k] }))
    }

    /// Two Gauss-Newton steps on a parabola along each axis.
    fn lowest(&self, index: Index) -> Option<Lowest> {
        let at = |index: Index| self.residuals.get(index)?.as_ref();
        let middle = at(index)?;
        let parabolas = [0, 1, 2].map(|axis| match self.neighbours(index, axis).map(at) {
            [Some(before), Some(after)] => [(after - before) / 2.0, (after + before) / 2.0 - middle],
            [before, after] => [after.unwrap_or(middle) - before.unwrap_or(middle), middle * 0.0],
        });
        let (mut offsets, mut residuals, mut is_inside) = (Vector3::<f64>::zeros(), middle.clone(), false);
        for _ in 0..2 {
            let slopes: [DVector<f64>; 3] =
                std::array::from_fn(|axis| &parabolas[axis][0] + &parabolas[axis][1] * (2.0 * offsets[axis]));
            let curvature = Matrix3::from_fn(|i, j| slopes[i].dot(&slopes[j])) + Matrix3::identity();
            let wanted = offsets - curvature.try_inverse()? * Vector3::from_fn(|axis, _| slopes[axis].dot(&residuals));
            (offsets, is_inside) = (wanted.map(|offset: f64| offset.clamp(-0.5, 0.5)), wanted.amax() < 0.6);
            residuals.copy_from(middle);
            for ([slope, bend], offset) in parabolas.iter().zip(&offsets) {
                residuals.axpy(*offset, slope, 1.0);
                residuals.axpy(offset * offset, bend, 1.0);
            }
        }
        let chi_square = residuals.norm_squared();
        let own = Lowest { chi_square: middle.norm_squared(), offsets: Vector3::zeros(), is_inside: false };
        Some(if chi_square < own.chi_square { Lowest { chi_square, offsets, is_inside } } else { own })
    }
}

/// The best ones. The fields in the `tie` are all the same, and the other keys stay as in `centre`.
pub fn minima(model: &mut Model, tie: &[FieldKeys], centre: &Point, effort: Effort) -> Result<Vec<Point>, Error> {
    let (space, data) = (model.space, model.data);
    let keys = [0, 1, 2].map(|axis| tie.iter().find_map(|field| field.places()[axis]).map(|place| &space.keys[place]));
    let axes: [Vec<f64>; 3] = std::array::from_fn(|axis| match keys[axis] {
        Some(key) if axis == 0 => cells(key, effort.steps[0], [4, 24]),
        Some(key) => cells(key, key.coordinate(effort.steps[axis]), [3, 18]),
        None => vec![0.0],
    });
    let point = |index: Index, offsets: Vector3<f64>| {
        let value = |axis: usize| match (keys[axis], axes[axis][index[axis]]) {
            (Some(key), middle) if offsets[axis] != 0.0 => {
                let width = key.coordinate(axes[axis][1]) - key.coordinate(axes[axis][0]);
                key.value(key.coordinate(middle) + offsets[axis] * width)
            }
            (_, middle) => middle,
        };
        let mut point = centre.clone();
        tie.iter().for_each(|field| field.set(&mut point, [0, 1, 2].map(value)));
        space.settled(point)
    };
    let part = if data.count(Part::Polarization) > 0 { Part::Polarization } else { Part::All };
    let shape = axes.each_ref().map(Vec::len);
    let circles = keys[2].is_some_and(|key| key.usual[1] - key.usual[0] >= 360.0);
    let (mut grid, mut lowest) = (Grid { residuals: Array3::default(shape), circles }, Array3::from_elem(shape, None));
    let plane =
        |strength: usize| (0..shape[1] * shape[2]).map(move |cell| [strength, cell / shape[2], cell % shape[2]]);
    let (mut best, mut worse) = (f64::MAX, 0);
    for strength in 0..=shape[0] {
        // Once the Zeeman effect is far too strong in every direction, it stays so.
        if strength < shape[0] && worse < 2 {
            let points = Vec::from_iter(plane(strength).map(|index| point(index, Vector3::zeros())));
            let share = |done: f64| 0.3 + 0.7 * (strength as f64 + done) / shape[0] as f64;
            let after = &|tally: &mut Tally, done| tally.reach(Stage::Search, share(done));
            let residuals = model.survey(&points, &|trial| data.residuals(&trial.light, part), after)?;
            let own = residuals.iter().flatten().map(DVector::norm_squared).fold(f64::MAX, f64::min);
            (best, worse) = (best.min(own), if own > 10.0 * best { worse + 1 } else { 0 });
            plane(strength).zip(residuals).for_each(|(index, residuals)| grid.residuals[index] = residuals);
        }
        strength.checked_sub(1).into_iter().flat_map(plane).for_each(|index| lowest[index] = grid.lowest(index));
        strength.checked_sub(2).into_iter().flat_map(plane).for_each(|index| grid.residuals[index] = None);
    }

    let minimum = |index: Index| {
        let own: Lowest = lowest[index]?;
        let mut around = (0..3).flat_map(|axis| grid.neighbours(index, axis)).filter_map(|index| *lowest.get(index)?);
        (own.is_inside || around.all(|other| own.chi_square <= other.chi_square))
            .then(|| (own.chi_square, point(index, own.offsets)))
    };
    let (mut found, mut distinct) =
        (Vec::from_iter((0..shape[0]).flat_map(plane).filter_map(minimum)), Vec::<Point>::new());
    found.sort_by(|a, b| a.0.total_cmp(&b.0));
    for (_, point) in found {
        if distinct.len() < effort.descents
            && distinct.iter().all(|other| space.distance(other, &point, Reach::Instrument) > 0.2)
        {
            distinct.push(point);
        }
    }
    Ok(distinct)
}
