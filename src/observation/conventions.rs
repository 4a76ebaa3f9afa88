//! Brings the rays of a file to our conventions: their units, their directions and the direction of +Q.

use super::heading::{Divisor, SIGMAS, SIGNALS};
use super::interview::{Clue, Interview};
use super::rays::{AZIMUTH, MU};
use super::roles::Cast;
use super::sheet::Sheet;
use super::{ColumnRole, Hints, Normalization, ObservedRay, Reading, STOKES, Signal, SignalUnit, guesses};
use crate::Error;

type UnitField = fn(&mut Reading) -> &mut Option<SignalUnit>;

/// Takes the per cents out of every signal, and notes which are over I.
pub fn units(sheet: &Sheet, cast: &Cast, rays: &mut [ObservedRay], interview: &mut Interview) {
    let fields: [(&str, UnitField); 3] = [("q", |r| &mut r.q), ("u", |r| &mut r.u), ("v", |r| &mut r.v)];
    let mut first = rays[0].clone();
    for k in 0..4 {
        let Some(heading) = cast.get(SIGNALS[k]).map(|column| &column.heading) else { continue };
        let as_headed = guesses::unit_of(heading.divisor == Some(Divisor::Intensity), heading.percent);
        let unit = k.checked_sub(1).map_or(as_headed, |n| {
            let stated = sheet.clues.signals.or(sheet.is_ours().then_some(as_headed));
            let clue = stated.map_or_else(|| guesses::signal_unit(&first, k, heading), Clue::Stated);
            interview.settle(fields[n].0, fields[n].1, clue)
        });
        let percent = matches!(unit, SignalUnit::Percent | SignalUnit::StokesPercent);
        let sigma_percent = percent || cast.get(SIGMAS[k]).is_some_and(|column| column.heading.percent);
        let [divisor, sigma_divisor] = [percent, sigma_percent].map(|percent| if percent { 100.0 } else { 1.0 });
        for signal in rays.iter_mut().filter_map(|ray| ray.signals_mut().into_iter().nth(k)?) {
            signal.fractional = matches!(unit, SignalUnit::Fraction | SignalUnit::Percent);
            signal.values.iter_mut().flatten().for_each(|value| *value /= divisor);
            signal.sigma.iter_mut().flatten().for_each(|sigma| *sigma /= sigma_divisor);
        }
        // The others are judged as they were saved, against I without its per cent.
        first.i.clone_from(&rays[0].i);
        if k > 0 && rays.iter().any(|ray| exceeds_light(ray, k)) {
            interview.warnings.push(format!("{} is larger than I. Is it in per cent?", STOKES[k]));
        }
    }
}

/// Whether Stokes parameter `k` is larger than I can allow.
fn exceeds_light(ray: &ObservedRay, k: usize) -> bool {
    let size = |signal: &Signal, part| guesses::quantile(signal.values.iter().flatten().map(|x| x.abs()), part);
    match (ray.signals()[k], &ray.i) {
        // A ratio may be wild at the few points where I vanishes.
        (Some(signal), _) if signal.fractional => size(signal, 0.9) > Some(1.0),
        (Some(signal), Some(i)) => size(signal, 1.0) > size(i, 1.0),
        _ => false,
    }
}

pub fn normalization(sheet: &Sheet, cast: &Cast, ray: &ObservedRay, interview: &mut Interview) -> Normalization {
    let headed = SIGNALS.into_iter().find_map(|role| match cast.get(role)?.heading.divisor? {
        Divisor::Continuum => Some(Normalization::Continuum),
        Divisor::Peak => Some(Normalization::Peak),
        Divisor::Intensity => None,
    });
    let stated = headed.or(sheet.is_ours().then_some(Normalization::Model)).map(Clue::Stated);
    let clue = sheet.clues.normalization.clone().or(stated).unwrap_or_else(|| guesses::normalization(ray));
    interview.settle("normalization", |reading| &mut reading.normalization, clue)
}

/// Gives the rays the μ and the azimuth that no column has, or that the reading overrides.
pub fn directions(
    sheet: &Sheet,
    cast: &Cast,
    rays: &mut [ObservedRay],
    hints: &Hints,
    interview: &mut Interview,
) -> Result<(), Error> {
    let is_open = !sheet.is_ours() && cast.get(ColumnRole::Mu).is_none();
    let clue = is_open.then(|| sheet.clues.mu.clone().unwrap_or_else(|| guesses::mu(&rays[0], hints)));
    let mu = interview.settle_if("mu", |reading| &mut reading.mu, clue);
    let azimuth = interview.settle_if("azimuth", |reading| &mut reading.azimuth, sheet.clues.azimuth.clone());
    for (key, value, range) in [("reading.mu", mu, MU), ("reading.azimuth", azimuth, AZIMUTH)] {
        if value.is_some_and(|value| !range.contains(&value)) {
            return Err(Error::invalid(key, format!("must be from {} to {}", range.start(), range.end())));
        }
    }
    for n in 0..rays.len() {
        (rays[n].mu, rays[n].azimuth) = (mu.or(rays[n].mu), azimuth.or(rays[n].azimuth));
        if rays[..n].iter().any(|other| (other.mu, other.azimuth) == (rays[n].mu, rays[n].azimuth)) {
            let key = if mu.is_some() { "reading.mu" } else { "reading.azimuth" };
            return Err(Error::invalid(key, "the file has several rays, which this would make alike; leave it out"));
        }
    }
    Ok(())
}

/// Turns Q and U so that +Q is along the limb. False if the file leaves that direction to the problem.
pub fn turn_to_limb(sheet: &Sheet, rays: &mut [ObservedRay], interview: &mut Interview) -> Result<bool, Error> {
    let is_open = !sheet.is_ours() && rays.iter().any(|ray| ray.q.is_some() || ray.u.is_some());
    let clue = sheet.clues.positive_q.clone().or_else(|| is_open.then(|| guesses::positive_q(&rays[0])));
    let Some(degrees) = interview.settle_if("positiveQ", |reading| &mut reading.positive_q, clue) else {
        return Ok(false);
    };
    let invalid = |message| Error::invalid("reading.positiveQ", message);
    if !AZIMUTH.contains(&degrees) {
        return Err(invalid("must be from -360 to 360"));
    }
    for ray in rays.iter_mut().filter(|_| degrees % 180.0 != 0.0) {
        match (&mut ray.q, &mut ray.u) {
            (None, None) => {}
            (q, u) if degrees % 90.0 == 0.0 => {
                q.iter_mut().chain(u).flat_map(|signal| signal.values.iter_mut().flatten()).for_each(|x| *x = -*x);
            }
            (Some(q), Some(u)) if q.fractional == u.fractional => {
                let (sin, cos) = (2.0 * degrees).to_radians().sin_cos();
                (*q, *u) = (mixed(q, cos, u, -sin), mixed(q, sin, u, cos));
                if q.values.iter().all(Option::is_none) {
                    return Err(invalid("must be a multiple of 90, since no wavelength has both Q and U"));
                }
            }
            _ => return Err(invalid("must be a multiple of 90, unless the file has both Q and U, and in one unit")),
        }
    }
    Ok(true)
}

/// a Q + b U, whose noises are independent.
fn mixed(q: &Signal, a: f64, u: &Signal, b: f64) -> Signal {
    let values = q.values.iter().zip(&u.values).map(|(&q, &u)| Some(a * q? + b * u?)).collect();
    let sigmas = q.sigma.as_ref().zip(u.sigma.as_ref());
    let sigma = sigmas.map(|(q, u)| q.iter().zip(u).map(|(q, u)| (a * q).hypot(b * u)).collect());
    Signal { values, sigma, fractional: q.fractional }
}
