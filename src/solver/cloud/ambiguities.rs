//! The other fields that give the same profiles.
//!
//! Those of the saturated Hanle effect are first guesses, and each is then fitted to the true profiles.

use super::model::{Model, Part};
use crate::Error;
use crate::atom::ambiguity::{angle, guesses, turn};
use crate::atom::{Direction, Vector, cartesian, polar};
use crate::numeric::levenberg_marquardt;
use crate::request::{CloudField, Limit, Ray, SingleCloud};
use crate::solution::{Ambiguity, Listener, Progress};
use crate::solver::iterate::Monitor;
use std::ops::ControlFlow;

/// The mismatch up to which a field is reported, and up to which a guess is worth fitting.
const ALIKE: f64 = 0.1;
const PROMISING: f64 = 0.7;
/// Fields that are fewer degrees apart count as one.
const DISTINCT: f64 = 5.0;
const KEYS: [&str; 2] = ["medium.field", "medium.front.field"];

/// Those of each of the `parts` in turn, with the other as it is. The profiles are compared at `wavelengths`.
pub fn search(
    model: &Model,
    parts: &[Part],
    (ray, wavelengths): (&Ray, &[f64]),
    listener: Listener,
) -> Result<Vec<Ambiguity>, Error> {
    let own = model.spectrum(&mut parts.iter(), ray, wavelengths);
    let Some(scales) = scales(&own) else { return Ok(Vec::new()) };
    let (axes, mut found) = (Direction::new(ray.mu, ray.azimuth.to_radians()), Vec::new());
    for (index, part) in parts.iter().enumerate() {
        let CloudField { gauss, inclination, azimuth } = part.keys.field;
        if gauss == 0.0 || part.keys.optical_depth == 0.0 {
            continue;
        }
        // Fields are vectors in units of the present strength.
        let differences = |vector: Vector| -> Option<Vec<f64>> {
            let (keys, unheard) = (with_field(&part.keys, vector), &mut |_| ControlFlow::Continue(()));
            let other = model.part(&keys, None, Monitor::new(Model::LIMITS, unheard));
            let other = other.ok().filter(|other| other.atoms.history.converged)?;
            let replaced = &mut parts.iter().enumerate().map(|(n, part)| if n == index { &other } else { part });
            let stokes = model.spectrum(replaced, ray, wavelengths).into_iter().zip(&own).skip(1).zip(scales);
            Some(stokes.flat_map(|((a, b), scale)| a.into_iter().zip(b).map(move |(a, b)| (a - b) / scale)).collect())
        };
        let mismatch = |vector: Vector| differences(vector).map_or(f64::MAX, |differences| peak(&differences));
        let present = cartesian(1.0, inclination, azimuth);
        let (guesses, mut known) = (guesses(present, &axes), vec![present]);
        for (n, guess) in guesses.iter().enumerate() {
            let fraction = (index as f64 + n as f64 / guesses.len() as f64) / parts.len() as f64;
            if listener(Progress { iteration: n, residual: 0.0, fraction }).is_break() {
                return Err(Error::Cancelled);
            }
            let is_new = |vector: Vector| known.iter().all(|other| angle(vector, *other) > DISTINCT);
            let first = if is_new(*guess) { mismatch(*guess) } else { continue };
            let fitted = (1e-6..PROMISING).contains(&first).then(|| levenberg_marquardt(&differences, *guess));
            let candidates = fitted.map(|vector| (vector, mismatch(vector))).into_iter().chain([(*guess, first)]);
            // A fit that slides back to a known field shows that the guess was only on its slope.
            let best = candidates.min_by(|a, b| a.1.total_cmp(&b.1));
            if let Some((vector, mismatch)) = best.filter(|(vector, mismatch)| *mismatch <= ALIKE && is_new(*vector)) {
                let (field, turn) = (with_field(&part.keys, vector).field, turn(present, vector, &axes));
                found.push(Ambiguity { key: KEYS[index].into(), field, turn, mismatch });
                known.push(vector);
            }
        }
    }
    found.sort_by(|a, b| a.mismatch.total_cmp(&b.mismatch));
    Ok(found)
}

/// What changes in Q, U and V are measured by: their own peak, and a tenth of the largest. None if there is no signal.
fn scales([i, q, u, v]: &[Vec<f64>; 4]) -> Option<[f64; 3]> {
    let (linear, circular) = (q.iter().zip(u).map(|(q, u)| q.hypot(*u)).fold(0.0, f64::max), peak(v));
    let largest = linear.max(circular);
    (largest > 1e-9 * peak(i)).then(|| [linear, linear, circular].map(|own| own + 0.1 * largest))
}

fn peak(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |peak, value| value.abs().max(peak))
}

/// The cloud with another field, which stays within the range of its key.
fn with_field(cloud: &SingleCloud, vector: Vector) -> SingleCloud {
    let ([length, inclination, azimuth], limit) = (polar(vector), Limit::of("medium.field.gauss"));
    let gauss = (length * cloud.field.gauss).min(limit.map_or(f64::MAX, |limit| limit.max));
    SingleCloud { field: CloudField { gauss, inclination, azimuth }, ..*cloud }
}
