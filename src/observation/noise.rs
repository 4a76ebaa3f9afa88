//! The noise of an observation, and its masks.

use super::{Observation, ObservedRay, Signal};
use crate::Error;
use crate::request::text::short;
use serde::{Deserialize, Serialize};

/// The fewest points from which noise is estimated.
const FEWEST_POINTS: usize = 8;
/// From this many points on, the trend in a window may curve.
const POINTS_FOR_CURVATURE: usize = 20;
/// A window that is darker than this share of the peak shows the sky, whose noise does not come from the signal.
const DARK_SKY: f64 = 0.2;
/// Photon noise is scaled no further than to this share of the window's intensity.
const DIMMEST: f64 = 0.01;

const KEYS: [&str; 4] = ["noise.i", "noise.q", "noise.u", "noise.v"];

/// Where the noise comes from. A sigma given here wins over the window, and the window over the file.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS), ts(optional_fields))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Noise {
    /// The ends of a stretch without lines, on the observation's own scale, whose scatter is the noise.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub window: Option<[f64; 2]>,
    /// The sigma of I.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub i: Option<f64>,
    /// The sigma of Q, or of Q/I if that was observed. It is never in per cent.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub q: Option<f64>,
    /// The same for U.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub u: Option<f64>,
    /// The same for V.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub v: Option<f64>,
}

impl Observation {
    /// The observation with every sigma that `noise` can give, and without its masked points.
    ///
    /// The ends of a mask are on the observation's own scale, in either order.
    pub fn prepared(&self, noise: &Noise, masks: &[[f64; 2]]) -> Result<Self, Error> {
        let given = [noise.i, noise.q, noise.u, noise.v];
        for (key, sigma) in KEYS.into_iter().zip(given) {
            if sigma.is_some_and(|sigma| !(sigma.is_normal() && sigma > 0.0)) {
                return Err(Error::invalid(key, "must be a positive number"));
            }
        }
        if masks.len() > super::MAX_MASKS {
            return Err(Error::invalid("masks", format!("may have at most {} entries", super::MAX_MASKS)));
        }
        if let Some(n) = masks.iter().position(|mask| !mask.iter().all(|end| end.is_finite())) {
            return Err(Error::invalid(format!("masks[{n}]"), "must be two finite numbers"));
        }

        let mut prepared = self.clone();
        for (ray, whole) in prepared.rays.iter_mut().zip(&self.rays) {
            let at = ray.at.clone();
            // A masked point keeps the noise that its light gives it.
            let light = ray.i.as_ref().map(|i| i.values.clone()).unwrap_or_default();
            mask(ray, masks);
            let signals = ray.signals_mut().into_iter().zip(whole.signals());
            for ((signal, given), name) in signals.zip(given).zip(super::STOKES) {
                let (Some(signal), Some(whole)) = signal else { continue };
                if let Some(sigma) = given {
                    signal.sigma = Some(vec![sigma; at.len()]);
                } else if let Some(window) = noise.window {
                    let refusal = |why| Error::invalid("noise.window", format!("in {name}, {why}"));
                    // A far wing may well give the noise, and yet be left out of the fit.
                    let sigma = estimate(signal, &at, &light, window).or_else(|_| estimate(whole, &at, &light, window));
                    signal.sigma = Some(sigma.map_err(refusal)?);
                }
            }
        }
        Ok(prepared)
    }
}

fn covers([from, to]: [f64; 2], at: f64) -> bool {
    (from.min(to)..=from.max(to)).contains(&at)
}

fn mask(ray: &mut ObservedRay, masks: &[[f64; 2]]) {
    let hidden: Vec<bool> = ray.at.iter().map(|&at| masks.iter().any(|&mask| covers(mask, at))).collect();
    for signal in ray.signals_mut().into_iter().flatten() {
        signal.values.iter_mut().zip(&hidden).filter(|(_, hidden)| **hidden).for_each(|(value, _)| *value = None);
    }
}

/// The sigma of each point, from the scatter in `window`. `light` is I, and is empty if that was not observed.
fn estimate(signal: &Signal, at: &[f64], light: &[Option<f64>], window: [f64; 2]) -> Result<Vec<f64>, String> {
    let inside = |(n, (&at, &value)): (usize, (&f64, &Option<f64>))| Some((n, value.filter(|_| covers(window, at))?));
    let (places, values): (Vec<usize>, Vec<f64>) = at.iter().zip(&signal.values).enumerate().filter_map(inside).unzip();
    if places.len() < FEWEST_POINTS {
        let [first, last] = [at.first(), at.last()].map(|end| short(end.copied().unwrap_or_default()));
        return Err(format!(
            "the window has {} points, and needs {FEWEST_POINTS}. The observation runs from {first} to {last}",
            places.len()
        ));
    }
    let scatter = scatter_about_trend(&places.iter().map(|&n| at[n]).collect::<Vec<_>>(), values);
    let factors = photon_noise(light, &places, signal.fractional).unwrap_or_else(|| vec![1.0; at.len()]);
    let inside = (places.iter().map(|&n| factors[n].powi(2)).sum::<f64>() / places.len() as f64).sqrt();
    let sigma: Vec<f64> = factors.iter().map(|factor| scatter * factor / inside).collect();
    if sigma.iter().all(|sigma| sigma.is_normal()) {
        Ok(sigma)
    } else {
        Err("the window shows no noise. Give a sigma instead".into())
    }
}

/// How the noise varies with the light, up to a factor; nothing if the window, at `places`, is dark or has no I.
fn photon_noise(light: &[Option<f64>], places: &[usize], fractional: bool) -> Option<Vec<f64>> {
    let inside: Vec<f64> = places.iter().filter_map(|&n| *light.get(n)?).collect();
    let level = inside.iter().sum::<f64>() / inside.len() as f64;
    let peak = light.iter().flatten().copied().fold(0.0, f64::max);
    let factor = |i: &Option<f64>| {
        let root = i.map_or(1.0, |i| (i / level).max(DIMMEST)).sqrt();
        if fractional { root.recip() } else { root }
    };
    (level > DARK_SKY * peak).then(|| light.iter().map(factor).collect())
}

/// The standard deviation of `values` about the best line or parabola, with the degrees of freedom that it leaves.
/// It is 0 if only rounding remains.
fn scatter_about_trend(at: &[f64], mut values: Vec<f64>) -> f64 {
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let remove = |from: &mut [f64], shape: &[f64]| {
        let amount = dot(from, shape) / dot(shape, shape);
        from.iter_mut().zip(shape).for_each(|(value, shape)| *value -= amount * shape);
    };
    let terms = if at.len() < POINTS_FOR_CURVATURE { 2 } else { 3 };
    let size = dot(&values, &values);
    // Gram-Schmidt makes the powers of the wavelength orthogonal, so each can be taken out by itself.
    let mut shapes: Vec<Vec<f64>> = Vec::new();
    for power in 0..terms {
        let mut shape: Vec<f64> = at.iter().map(|x| ((x - at[0]) / (at[at.len() - 1] - at[0])).powi(power)).collect();
        shapes.iter().for_each(|lower| remove(&mut shape, lower));
        remove(&mut values, &shape);
        shapes.push(shape);
    }
    let left = dot(&values, &values);
    if left > 1e-26 * size { (left / (at.len() - shapes.len()) as f64).sqrt() } else { 0.0 }
}
