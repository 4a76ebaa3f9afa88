//! Guesses from the look of the profiles.

use super::heading::{Divisor, Heading};
use super::interview::{Clue, guess};
use super::{Hints, Normalization, ObservedRay, STOKES, Signal, SignalUnit};

/// As fractions of I, the Sun hardly gives more polarization than this, nor a polarimeter more noise.
const MOST_POLARIZATION: f64 = 0.5;
const MOST_NOISE: f64 = 5e-3;

/// The least and the most of `values`.
pub fn extremes(values: &[f64]) -> [f64; 2] {
    values.iter().fold([f64::INFINITY, f64::NEG_INFINITY], |[least, most], &x| [least.min(x), most.max(x)])
}

/// The number that exceeds the share `part` of those in `values`.
pub fn quantile(values: impl IntoIterator<Item = f64>, part: f64) -> Option<f64> {
    let mut values: Vec<f64> = values.into_iter().filter(|value| !value.is_nan()).collect();
    values.sort_by(f64::total_cmp);
    values.get((part * values.len() as f64) as usize).or(values.last()).copied()
}

fn present(signal: &Signal) -> impl DoubleEndedIterator<Item = f64> {
    signal.values.iter().flatten().copied()
}

fn peak(signal: &Signal) -> f64 {
    present(signal).map(f64::abs).fold(0.0, f64::max)
}

/// The noise at the points that `counts` picks, from second differences, which a smooth signal hardly enters.
fn noise(signal: &Signal, counts: impl Fn(usize) -> bool) -> Option<f64> {
    /// The median second difference of unit noise.
    const MEDIAN: f64 = 1.652;
    let triples = signal.values.windows(3).enumerate().filter(|(n, _)| counts(n + 1));
    let curvatures = triples.filter_map(|(_, three)| Some((three[0]? - 2.0 * three[1]? + three[2]?).abs()));
    Some(quantile(curvatures, 0.5)? / MEDIAN)
}

/// Whether I falls to nothing at both ends, as it does off the limb.
fn has_dark_sky(ray: &ObservedRay) -> bool {
    let is_dark =
        |i: &Signal| [present(i).next(), present(i).next_back()].iter().flatten().all(|&x| x < 0.05 * peak(i));
    ray.i.as_ref().is_some_and(is_dark)
}

/// Whether the polarization is noisier where I is dark. That of Q/I is, and that of Q is not.
fn is_noisier_in_the_dark(ray: &ObservedRay) -> Option<bool> {
    let i = ray.i.as_ref()?;
    let (dark, bright) = (quantile(present(i), 0.2)?, quantile(present(i), 0.7)?);
    let noisier = |signal| {
        let in_the_dark = noise(signal, |n| i.values[n].is_some_and(|i| i <= dark));
        in_the_dark > noise(signal, |n| i.values[n].is_some_and(|i| i >= bright)).map(|noise| 1.25 * noise)
    };
    Some(bright > 1.3 * dark && ray.signals()[1..].iter().flatten().copied().all(noisier))
}

/// Whether Q, U and V are over I, and why we think so.
fn are_fractional(ray: &ObservedRay) -> (bool, &'static str) {
    let Some(level) = ray.i.as_ref().map(peak) else { return (true, "the file has no I") };
    let largest = ray.signals()[1..].iter().flatten().copied().map(peak).fold(0.0, f64::max);
    if is_noisier_in_the_dark(ray) == Some(true) {
        (true, "the noise grows where I is dark")
    } else if largest > MOST_POLARIZATION * level || (level > 100.0 && largest < 10.0) {
        (true, "the polarization is out of proportion to I")
    } else {
        (false, "the noise does not grow where I is dark")
    }
}

/// The unit of Stokes parameter `k`, which is Q, U or V.
pub fn signal_unit(ray: &ObservedRay, k: usize, heading: &Heading) -> Clue<SignalUnit> {
    let (fractional, why) = match heading.divisor {
        Some(divisor) => (divisor == Divisor::Intensity, "its heading says so"),
        None if heading.percent => (true, "that is what a percentage usually means"),
        None => are_fractional(ray),
    };
    let level = ray.i.as_ref().filter(|_| !fractional).map_or(1.0, peak);
    let is_large = |signal: &Signal| {
        peak(signal) > MOST_POLARIZATION * level
            || noise(signal, |_| true).is_some_and(|noise| noise > MOST_NOISE * level)
    };
    // Q and U turn into each other, and so share a unit.
    let peers = if k == 3 { 3..4 } else { 1..3 };
    let may_be_percent = fractional || heading.divisor.is_some();
    let percent = heading.percent || may_be_percent && ray.signals()[peers].iter().flatten().copied().any(is_large);
    let unit = unit_of(fractional, percent);
    if heading.percent && heading.divisor.is_some() {
        return Clue::Stated(unit);
    }
    let name = STOKES[k];
    let kind = if fractional { "over I" } else { "in the unit of I" };
    let size = match (heading.percent, percent) {
        (true, _) => "its heading says per cent",
        (false, true) => "its signal or its noise is too large for anything but per cent",
        (false, false) => "its numbers are small enough not to be per cent",
    };
    guess(unit, format!("The unit of {name} is open: we take it to be {kind}, as {why}, and {size}."))
}

pub fn unit_of(fractional: bool, percent: bool) -> SignalUnit {
    match (fractional, percent) {
        (false, false) => SignalUnit::Stokes,
        (false, true) => SignalUnit::StokesPercent,
        (true, false) => SignalUnit::Fraction,
        (true, true) => SignalUnit::Percent,
    }
}

pub fn normalization(ray: &ObservedRay) -> Clue<Normalization> {
    let (normalization, why) = match &ray.i {
        None if ray.signals().iter().flatten().all(|signal| signal.fractional) => {
            return Clue::Stated(Normalization::Model);
        }
        None => (Normalization::Continuum, "the continuum is the usual one"),
        Some(i) if has_dark_sky(ray) && (peak(i) - 1.0).abs() < 0.05 => {
            (Normalization::Peak, "it is in emission with a peak of 1")
        }
        Some(i) if !has_dark_sky(ray) && quantile(present(i), 0.8).is_some_and(|wing| (0.5..1.5).contains(&wing)) => {
            (Normalization::Continuum, "it is near 1 outside the line, as if over the continuum")
        }
        Some(_) => (Normalization::Arbitrary, "neither its continuum nor its peak is near 1"),
    };
    guess(normalization, format!("The file does not give the unit of I, and {why}."))
}

pub fn mu(ray: &ObservedRay, hints: &Hints) -> Clue<f64> {
    let (mu, why) = match hints.mu {
        _ if has_dark_sky(ray) => (0.0, "a line against a dark sky lies off the limb"),
        Some(mu) => (mu, "we take the problem's"),
        None => (1.0, "we take the centre of the disc"),
    };
    guess(mu, format!("The file does not give μ, and {why}."))
}

pub fn positive_q(ray: &ObservedRay) -> Clue<f64> {
    const OPEN: &str = "The file does not give the direction of +Q";
    let sums = |q| (present(q).sum::<f64>(), present(q).map(f64::abs).sum::<f64>());
    match ray.q.as_ref().map(sums) {
        Some((net, total)) if net > 0.5 * total => {
            guess(0.0, format!("{OPEN}, but Q is mostly positive, and scattering polarizes along the limb."))
        }
        Some((net, total)) if net < -0.5 * total => {
            guess(90.0, format!("{OPEN}, but Q is mostly negative, and scattering polarizes along the limb."))
        }
        _ => guess(0.0, format!("{OPEN}, and we take the usual one, along the limb.")),
    }
}
