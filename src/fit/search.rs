//! The global search, on coarse grids.
//!
//! 1. The keys that are not of a field are fitted to I, which hardly knows of the field.
//! 2. The polarization is compared on a grid of fields, and each of its local minima starts a descent in all the keys.
//! 3. So does each field that the saturated Hanle effect would confuse with the best one.

use super::Stage;
use super::data::Part;
use super::descent::{Care, Descent};
use super::minima::Minima;
use super::model::{Model, Tally, Trial, attempt};
use super::space::{FieldKeys, Point, along};
use crate::Error;
use crate::atom::{Direction, ambiguity};
use crate::request::{Medium, Request};
use crate::solver::forward::{Key, Reach};
use ndarray::Array3;

/// How much a search can afford.
#[derive(Clone, Copy)]
struct Effort {
    /// The grid's steps in the coordinate of the strength, and in degrees.
    steps: [f64; 3],
    /// The most descents from one grid, or from the ambiguities of one field.
    descents: usize,
    /// Whether each of several fields gets a grid of its own, after they have shared one.
    apart: bool,
}

impl Effort {
    fn of(problem: &Request) -> Self {
        match problem.medium {
            Medium::Cloud(_) => Self { steps: [1.0, 20.0, 20.0], descents: 12, apart: true },
            _ => Self { steps: [1.0, 30.0, 30.0], descents: 6, apart: false },
        }
    }
}

/// The minima of `problem`, which the `model` has taken.
pub fn search(model: &mut Model, problem: &Request) -> Result<Minima, Error> {
    let (space, effort, mut minima) = (model.space, Effort::of(problem), Minima::default());
    let is_of_field = |place: &usize| space.fields.iter().any(|field| field.places().contains(&Some(*place)));
    let others = Vec::from_iter(space.all().into_iter().filter(|place| !is_of_field(place)));
    let splits =
        !space.fields.is_empty() && model.data.count(Part::Polarization).min(model.data.count(Part::Intensity)) > 0;
    let starts = without_field(model, &others, if splits { Part::Intensity } else { Part::All })?;
    let mut ties = vec![&space.fields[..]];
    ties.extend(space.fields.chunks(1).filter(|_| effort.apart && space.fields.len() > 1));
    let mut centre = starts[0].clone();
    for tie in ties.iter().filter(|tie| !tie.is_empty()) {
        // A second grid follows if the other keys were far from right where the first one held them.
        for _ in 0..2 {
            let found = on_grid(model, tie, &centre, effort)?;
            descend_from(model, &mut minima, &found, [0.0, 0.7])?;
            let Some(best) = minima.0.first().map(|best| &best.trial) else { break };
            let held = std::mem::replace(&mut centre, best.point.clone());
            if !misleads(model, &others, &held, best)? {
                break;
            }
        }
    }
    // The first guess of the field may be a good one, unless it is no field at all.
    let is_guessed = space.fields.iter().all(|field| field.strength.is_none_or(|place| space.start[place] > 0.0));
    let count = if space.fields.is_empty() { starts.len() } else { usize::from(is_guessed || minima.0.is_empty()) };
    descend_from(model, &mut minima, &starts[..count], [0.7, 0.8])?;
    let ray = problem.output.rays[0];
    for tie in ties {
        let Some(best) = minima.0.first().map(|best| best.trial.point.clone()) else { break };
        let Some(present) = tie.first().and_then(|field| field.direction(&best)) else { continue };
        let aimed = |vector| {
            let mut point = best.clone();
            tie.iter().for_each(|field| field.aim(&mut point, vector));
            space.settled(point)
        };
        let guesses = ambiguity::guesses(present, &Direction::new(ray.mu, ray.azimuth.to_radians()));
        let guesses = Vec::from_iter(guesses.into_iter().map(aimed).filter(|point| !minima.attract(space, point)));
        let guesses = best_of(model, guesses, Part::All, effort.descents / 2)?;
        descend_from(model, &mut minima, &guesses, [0.8, 1.0])?;
    }
    Ok(minima)
}

/// Whether the `best` trial would have twice its χ² if the keys at some `places` were as they were `held`.
fn misleads(model: &mut Model, places: &[usize], held: &Point, best: &Trial) -> Result<bool, Error> {
    let (offsets, mut point) = (model.space.offsets(held, &best.point), best.point.clone());
    if places.iter().all(|place| offsets[*place].abs() < 0.3) {
        return Ok(false);
    }
    places.iter().for_each(|&place| point[place] = held[place]);
    let enough = 2.0 * best.chi_square.max(model.data.count(Part::All) as f64);
    Ok(model.survey(&[point], &|trial| trial.chi_square, &|_, _| {})?[0].is_some_and(|chi_square| chi_square > enough))
}

/// Descends from each of `starts`, which takes the stage `from` one share `to` another.
fn descend_from(model: &mut Model, minima: &mut Minima, starts: &[Point], [from, to]: [f64; 2]) -> Result<(), Error> {
    starts.iter().enumerate().try_for_each(|(n, start)| {
        model.tally.reach(Stage::Descent, from + (to - from) * n as f64 / starts.len() as f64);
        minima.descend(model, start, Care::ROUGH)
    })
}

/// At most `count` of `points`, by ascending `measures`.
fn least(points: Vec<Point>, measures: Vec<Option<f64>>, count: usize) -> Vec<Point> {
    let mut ranked =
        Vec::from_iter(measures.into_iter().zip(points).filter_map(|(measure, point)| Some((measure?, point))));
    ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
    ranked.into_iter().take(count).map(|(_, point)| point).collect()
}

fn best_of(model: &mut Model, points: Vec<Point>, part: Part, count: usize) -> Result<Vec<Point>, Error> {
    let data = model.data;
    let measures = model.survey(&points, &|trial| data.chi_square(&trial.light, part), &|_, _| {})?;
    Ok(least(points, measures, count))
}

/// The middles of equal cells across a key's usual values, each at most a `step` of its coordinate wide.
fn cells(key: &Key, step: f64, counts: [usize; 2]) -> Vec<f64> {
    let span = key.coordinate(key.usual[1]) - key.coordinate(key.usual[0]);
    let count = ((span / step - 1e-6).ceil() as usize).clamp(counts[0], counts[1]);
    (0..count).map(|cell| along(key, key.usual, (cell as f64 + 0.5) / count as f64)).collect()
}

/// The minima of a `part` of χ² in the keys at some `places`, best first. The first guess is always among the starts.
fn without_field(model: &mut Model, places: &[usize], part: Part) -> Result<Vec<Point>, Error> {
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

/// The best local minima on a grid of fields. Those in the `tie` are all the same, and the other keys stay as in `centre`.
fn on_grid(model: &mut Model, tie: &[FieldKeys], centre: &Point, effort: Effort) -> Result<Vec<Point>, Error> {
    let (space, data) = (model.space, model.data);
    let axes: [Vec<f64>; 3] = std::array::from_fn(|axis| match tie.iter().find_map(|field| field.places()[axis]) {
        Some(place) if axis == 0 => cells(&space.keys[place], effort.steps[0], [4, 24]),
        Some(place) => cells(&space.keys[place], space.keys[place].coordinate(effort.steps[axis]), [3, 18]),
        None => vec![0.0],
    });
    let point = |(strength, inclination, azimuth): (usize, usize, usize)| {
        let mut point = centre.clone();
        tie.iter().for_each(|field| field.set(&mut point, [axes[0][strength], axes[1][inclination], axes[2][azimuth]]));
        space.settled(point)
    };
    let part = if data.count(Part::Polarization) > 0 { Part::Polarization } else { Part::All };
    let (mut grid, mut best, mut worse) = (Array3::from_elem(axes.each_ref().map(Vec::len), f64::MAX), f64::MAX, 0);
    for (strength, mut plane) in grid.outer_iter_mut().enumerate() {
        let points = Vec::from_iter(plane.indexed_iter().map(|((i, j), _)| point((strength, i, j))));
        let after = &|tally: &mut Tally, done| {
            tally.reach(Stage::Search, 0.3 + 0.7 * (strength as f64 + done) / axes[0].len() as f64)
        };
        let measures = model.survey(&points, &|trial| data.chi_square(&trial.light, part), after)?;
        plane.iter_mut().zip(measures).for_each(|(cell, measure)| *cell = measure.unwrap_or(f64::MAX));
        // Once the Zeeman effect is far too strong in every direction, it stays so.
        let own = plane.iter().copied().fold(f64::MAX, f64::min);
        (best, worse) = (best.min(own), if own > 10.0 * best { worse + 1 } else { 0 });
        if worse == 2 {
            break;
        }
    }
    let is_lowest = |&((i, j, k), value): &((usize, usize, usize), &f64)| {
        let around = [k + 1, k + axes[2].len() - 1].map(|k| (i, j, k % axes[2].len()));
        let beside = [(i + 1, j, k), (i.wrapping_sub(1), j, k), (i, j + 1, k), (i, j.wrapping_sub(1), k)];
        *value < f64::MAX
            && beside.into_iter().chain(around).filter_map(|index| grid.get(index)).all(|other| value <= other)
    };
    let (points, measures) =
        grid.indexed_iter().filter(is_lowest).map(|(index, value)| (point(index), Some(*value))).unzip();
    Ok(least(points, measures, effort.descents))
}
