//! The keys that place and shape the line, as against those of a field.

use super::{best_of, cells, least};
use crate::Error;
use crate::fit::Stage;
use crate::fit::data::Part;
use crate::fit::descent::{Care, Descent};
use crate::fit::model::{Model, attempt};
use crate::fit::space::{Point, along};
use crate::solver::forward::Reach;

/// The minima of a `part` of χ² in the keys at some `places`, best first. The first guess is always among the starts.
pub fn minima(model: &mut Model, places: &[usize], part: Part) -> Result<Vec<Point>, Error> {
    let (space, data) = (model.space, model.data);
    if places.is_empty() {
        return Ok(vec![space.start.clone()]);
    }
    let scan = |from: &Point, place: usize, values: Vec<f64>| {
        let with = |value| Vec::from_iter((0..from.len()).map(|k| if k == place { value } else { from[k] }));
        Vec::from_iter([from[place]].into_iter().chain(values).map(with))
    };
    // A line that is in the wrong place would rather fade than move, so it is put in place first.
    let moves =
        |place: &usize| ["velocity", "shift"].contains(&space.keys[*place].name()) && data.count(Part::Intensity) > 2;
    let (moving, shaping): (Vec<usize>, Vec<usize>) = places.iter().copied().partition(moves);
    let mut placed = space.start.clone();
    for place in moving {
        let points = scan(&placed, place, cells(&space.keys[place], 0.6, [7, 200]));
        let measures = model.survey(&points, &|trial| -data.likeness(&trial.light), &|_, _| {})?;
        placed = least(points, measures, 1).pop().unwrap_or(placed);
    }
    let (mut scanned, shaping) =
        (placed.clone(), Vec::from_iter(shaping.into_iter().filter(|k| space.keys[*k].reach < Reach::StepOne)));
    for &place in &shaping {
        let points = scan(&scanned, place, cells(&space.keys[place], 1.0, [5, 12]));
        scanned = best_of(model, points, part, 1)?.pop().unwrap_or(scanned);
    }
    // One key at a time cannot find a valley that lies across them, so some points are strewn over them all.
    let of_medium = Vec::from_iter(shaping.into_iter().filter(|place| space.keys[*place].reach == Reach::Medium));
    let strewn = |n: usize| {
        let mut point = scanned.clone();
        let shares = of_medium
            .iter()
            .zip([2.0, 3.0, 5.0, 7.0, 11.0, 13.0, 17.0, 19.0].map(|prime: f64| (n as f64 * prime.sqrt()).fract()));
        shares.for_each(|(&place, share)| point[place] = along(&space.keys[place], space.keys[place].usual, share));
        point
    };
    let count = if of_medium.len() > 1 { 8 * of_medium.len().min(8) } else { 0 };
    let mut starts = best_of(model, (1..=count).map(strewn).collect(), part, 2)?;
    starts.extend([scanned, placed, space.start.clone()]);
    starts.dedup();

    let descent = Descent::new(places, part, Care::ROUGH);
    let (mut ends, mut measures) = (Vec::<Point>::new(), Vec::new());
    for (n, start) in starts.iter().enumerate() {
        model.tally.reach(Stage::Search, 0.3 * n as f64 / starts.len() as f64);
        let is_known =
            &|point: &Point, _, _| ends.iter().any(|end| space.distance(end, point, Reach::Instrument) < 0.1);
        if let Some(end) = attempt(Descent { is_futile: is_known, ..descent }.from(model, start))?.flatten() {
            measures.push(Some(data.chi_square(&end.trial.light, part)));
            ends.push(end.trial.point);
        }
    }
    Ok(Some(least(ends, measures, starts.len())).filter(|ends| !ends.is_empty()).unwrap_or(starts))
}
