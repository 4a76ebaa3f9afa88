//! The observed values, and how far a model is from them.

use super::{ByStokes, FittedSignal, Weights};
use crate::Error;
use crate::instrument::Spectra;
use crate::observation::{Observation, Signal};
use crate::request::within;
use crate::solver::forward::Light;
use nalgebra::DVector;

const NAMES: [&str; 4] = ["i", "q", "u", "v"];

/// Some of the Stokes parameters.
#[derive(Clone, Copy, PartialEq)]
pub enum Part {
    All,
    Intensity,
    Polarization,
}

/// One observed value that counts in χ².
struct Datum {
    ray: usize,
    stokes: usize,
    /// Its place among the wavelengths of all the rays.
    point: usize,
    fractional: bool,
    value: f64,
    /// √weight/σ.
    precision: f64,
}

/// All that count, with those of I first.
pub struct Data {
    /// The wavelengths of all the rays together, ascending.
    pub at: Vec<f64>,
    values: Vec<Datum>,
    /// How many are of I.
    intensities: usize,
}

/// A model's value in the form of an observed one.
fn modelled(spectra: &Spectra, stokes: usize, point: usize, fractional: bool) -> f64 {
    match (fractional, spectra[0][point]) {
        (false, _) => spectra[stokes][point],
        (true, intensity) if intensity > 0.0 => spectra[stokes][point] / intensity,
        (true, _) => 0.0,
    }
}

fn place(all: &[f64], at: f64) -> usize {
    all.partition_point(|other| *other < at)
}

impl Data {
    pub fn new(observation: &Observation, Weights { i, q, u, v }: Weights) -> Result<Self, Error> {
        let mut at = Vec::from_iter(observation.rays.iter().flat_map(|ray| &ray.at).copied());
        at.sort_by(f64::total_cmp);
        at.dedup();
        let mut values = Vec::new();
        for (stokes, (weight, name)) in [i, q, u, v].into_iter().zip(NAMES).enumerate() {
            within(weight, 0.0, 1e12).map_err(|message| Error::invalid(format!("weights.{name}"), message))?;
            for (ray, observed) in observation.rays.iter().enumerate().filter(|_| weight > 0.0) {
                let Some(Signal { values: own, sigma, fractional }) = observed.signals()[stokes] else { continue };
                let missing = format!(
                    "the observation has no noise for {}; give `noise.{name}`, or a `noise.window` to estimate it in",
                    name.to_uppercase()
                );
                let sigma = sigma.as_ref().ok_or_else(|| Error::invalid("noise", missing))?;
                for ((wavelength, value), sigma) in observed.at.iter().zip(own).zip(sigma) {
                    let (point, fractional, precision) = (place(&at, *wavelength), *fractional, weight.sqrt() / sigma);
                    values.extend(value.map(|value| Datum { ray, stokes, point, fractional, value, precision }));
                }
            }
        }
        if values.iter().any(|datum| datum.precision.max((datum.value * datum.precision).abs()) > 1e100) {
            return Err(Error::invalid("noise", "is too small beside the values for χ² to be computed"));
        }
        Ok(Self { at, intensities: values.partition_point(|datum| datum.stokes == 0), values })
    }

    /// The places of a `part` among all the values.
    pub fn range(&self, part: Part) -> std::ops::Range<usize> {
        match part {
            Part::All => 0..self.values.len(),
            Part::Intensity => 0..self.intensities,
            Part::Polarization => self.intensities..self.values.len(),
        }
    }

    pub fn count(&self, part: Part) -> usize {
        self.range(part).len()
    }

    /// The largest I.
    pub fn peak(&self) -> Option<f64> {
        self.values[..self.intensities].iter().map(|datum| datum.value).reduce(f64::max)
    }

    /// The least noise, as a share of the brightest light.
    pub fn least_noise(&self) -> f64 {
        let brightest = self.values.iter().filter(|d| !d.fractional).map(|d| d.value.abs()).fold(1e-300, f64::max);
        self.values.iter().map(|d| 1.0 / d.precision / if d.fractional { 1.0 } else { brightest }).fold(1.0, f64::min)
    }

    fn map(&self, part: Part, value: impl Fn(&Datum) -> f64) -> DVector<f64> {
        DVector::from_iterator(self.count(part), self.values[self.range(part)].iter().map(|d| value(d) * d.precision))
    }

    /// (model − observed) √weight/σ.
    pub fn residuals(&self, light: &Light, part: Part) -> DVector<f64> {
        self.map(part, |d| modelled(&light[d.ray], d.stokes, d.point, d.fractional) - d.value)
    }

    /// The whole χ² of a `part`.
    pub fn chi_square(&self, light: &Light, part: Part) -> f64 {
        let sum = self.residuals(light, part).norm_squared();
        if sum.is_finite() { sum } else { f64::INFINITY }
    }

    /// The derivatives of the residuals, from the `response` of the `light`.
    pub fn derivatives(&self, light: &Light, response: &Light, part: Part) -> DVector<f64> {
        self.map(part, |d| {
            let (own, change, intensity) = (&light[d.ray], &response[d.ray], light[d.ray][0][d.point]);
            match d.fractional {
                false => change[d.stokes][d.point],
                true if intensity > 0.0 => {
                    (change[d.stokes][d.point] - modelled(own, d.stokes, d.point, true) * change[0][d.point])
                        / intensity
                }
                true => 0.0,
            }
        })
    }

    /// The correlation of the model's I with the observed one, which tells whether the line is in the right place
    /// however wrong its strength is.
    pub fn likeness(&self, light: &Light) -> f64 {
        let level = self.map(Part::Intensity, |_| 1.0).normalize();
        let shape = |values: DVector<f64>| (&values - &level * level.dot(&values)).normalize();
        let observed = shape(self.map(Part::Intensity, |datum| datum.value));
        let likeness = observed.dot(&shape(self.map(Part::Intensity, |datum| light[datum.ray][0][datum.point])));
        if likeness.is_finite() { likeness } else { -1.0 }
    }

    /// The model on each ray's own wavelengths, and χ² per point in each Stokes parameter.
    pub fn compare(&self, observation: &Observation, light: &Light) -> (Vec<ByStokes<FittedSignal>>, ByStokes<f64>) {
        let mut sums = [(0.0, 0.0); 4];
        let rays = observation.rays.iter().zip(light).map(|(ray, spectra)| {
            ByStokes::from_fn(|stokes| {
                let signal = ray.signals()[stokes]?;
                let value = |at: &f64| modelled(spectra, stokes, place(&self.at, *at), signal.fractional);
                let model = Vec::from_iter(ray.at.iter().map(value));
                let residual = |k: usize| Some((signal.values[k]? - model[k]) / signal.sigma.as_ref()?[k]);
                let residuals = Vec::from_iter((0..model.len()).map(residual));
                let (sum, count) = &mut sums[stokes];
                residuals
                    .iter()
                    .flatten()
                    .for_each(|residual| (*sum, *count) = (*sum + residual * residual, *count + 1.0));
                Some(FittedSignal { model, residuals })
            })
        });
        (rays.collect(), ByStokes::from_fn(|stokes| (sums[stokes].1 > 0.0).then(|| sums[stokes].0 / sums[stokes].1)))
    }
}
