//! The global search, on coarse grids.
//!
//! 1. The keys that are not of a field are fitted to I, which hardly knows of the field.
//! 2. The polarization is compared on a grid of fields, and each of its local minima starts a descent in all the keys.
//! 3. So do the fields that are easily confused with the best ones.

mod grid;
mod shape;

use super::Stage;
use super::data::Part;
use super::descent::Care;
use super::minima::Minima;
use super::model::{Model, Trial};
use super::space::{FieldKeys, Point, Space, along};
use crate::Error;
use crate::atom::{Direction, Vector, ambiguity, inner};
use crate::request::{Medium, Request};
use crate::solver::forward::Key;

/// How much a search can afford.
#[derive(Clone, Copy)]
struct Effort {
    /// The grid's steps in the coordinate of the strength, and in degrees.
    steps: [f64; 3],
    /// The most descents from one grid, or from the ambiguities of one field.
    descents: usize,
    /// Whether each of several fields gets a grid of its own after they have shared one, and whether other strengths
    /// are tried: a cloud's atom has several critical fields, and its levels cross.
    thorough: bool,
}

impl Effort {
    fn of(problem: &Request) -> Self {
        match problem.medium {
            Medium::Cloud(_) => Self { steps: [0.8, 20.0, 20.0], descents: 12, thorough: true },
            _ => Self { steps: [1.0, 30.0, 30.0], descents: 6, thorough: false },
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
    let starts = shape::minima(model, &others, if splits { Part::Intensity } else { Part::All })?;
    let mut ties = vec![&space.fields[..]];
    ties.extend(space.fields.chunks(1).filter(|_| effort.thorough && space.fields.len() > 1));
    let mut centre = starts[0].clone();
    for tie in ties.iter().filter(|tie| !tie.is_empty()) {
        // A second grid follows if the other keys were far from right where the first one held them.
        for _ in 0..2 {
            let found = grid::minima(model, tie, &centre, effort)?;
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
    let ray = Direction::new(problem.output.rays[0].mu, problem.output.rays[0].azimuth.to_radians());
    for tie in ties.iter().filter(|tie| !tie.is_empty()) {
        // A new best has relatives of its own.
        for _ in 0..3 {
            let Some(best) = minima.0.first().cloned() else { break };
            let stronger =
                if effort.thorough { other_strengths(space, tie, &best.trial.point, &ray) } else { Vec::new() };
            for mut guesses in [ambiguous(space, tie, &best.trial.point, &ray), stronger] {
                guesses.retain(|point| !minima.attract(space, point));
                let guesses = best_of(model, guesses, Part::All, if effort.thorough { 6 } else { 2 })?;
                descend_from(model, &mut minima, &guesses, [0.8, 1.0])?;
            }
            if minima.0[0].trial.chi_square > best.trial.chi_square - 4.0 * best.level {
                break;
            }
        }
    }
    Ok(minima)
}

/// The point with the fields of a `tie` aimed along a vector, whose length is a factor on their strength.
fn aimed(space: &Space, tie: &[FieldKeys], point: &[f64], vector: Vector) -> Point {
    let mut point = point.to_vec();
    tie.iter().for_each(|field| field.aim(&mut point, vector));
    space.settled(point)
}

/// The points that the saturated Hanle effect would confuse with one.
fn ambiguous(space: &Space, tie: &[FieldKeys], point: &[f64], ray: &Direction) -> Vec<Point> {
    let guesses = tie[0].direction(point).map(|present| ambiguity::guesses(present, ray));
    guesses.into_iter().flatten().map(|vector| aimed(space, tie, point, vector)).collect()
}

/// Stronger and weaker fields, with the same part along the ray where that can be kept.
fn other_strengths(space: &Space, tie: &[FieldKeys], point: &[f64], ray: &Direction) -> Vec<Point> {
    let with = |factor: f64| match tie[0].direction(point) {
        Some(present) => {
            let kept = inner(present, ray.along) * (1.0 - factor) * f64::from((0.3..3.0).contains(&factor));
            aimed(space, tie, point, std::array::from_fn(|k| factor * present[k] + kept * ray.along[k]))
        }
        None => {
            let mut point = point.to_vec();
            tie.iter().filter_map(|field| field.strength).for_each(|place| point[place] *= factor);
            space.settled(point)
        }
    };
    [0.03, 0.12, 0.4, 0.75, 1.35, 2.5, 8.0, 30.0].map(with).into()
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
