//! `medium.temperatureChange`.

use crate::Error;
use crate::medium::model::{self, Stratum, TEMPERATURES};
use crate::numeric::{Pchip, between};
use crate::request::{Atmosphere, Bump, Quantity};

/// A monotone cubic through the changes, which levels off at both ends.
#[derive(Clone, PartialEq)]
pub struct Heating {
    depths: Vec<f64>,
    curve: Pchip,
    /// Those of a map of responses, which are too small to need more depths.
    bumps: Vec<Bump>,
}

impl Heating {
    /// None if nothing changes.
    pub fn new(keys: &Atmosphere) -> Option<Self> {
        let changes = keys.temperature_change.iter().flatten();
        let mut points: Vec<(f64, f64)> = changes.map(|change| (-change.height, change.kelvin)).collect();
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        let [first, last] = [points.first(), points.last()].map(|end| end.copied().unwrap_or_default());
        let (depths, kelvins): (Vec<f64>, Vec<f64>) =
            [(first.0 - 1.0, first.1)].into_iter().chain(points).chain([(last.0 + 1.0, last.1)]).unzip();
        let widths: Vec<f64> = depths.windows(2).map(|pair| pair[1] - pair[0]).collect();
        let bumps = Vec::from_iter(keys.bumps.iter().copied().filter(|bump| bump.quantity == Quantity::Temperature));
        let heats = kelvins.iter().any(|kelvin| *kelvin != 0.0) || !bumps.is_empty();
        heats.then(|| Self { depths, curve: Pchip::new(&widths, kelvins), bumps })
    }

    /// In K.
    fn at(&self, depth: f64) -> f64 {
        let place = between(&self.depths, depth);
        self.curve.at(place.before, place.share)
    }

    /// The depths of `gas`, with each cell divided that the change would leave too coarse.
    pub fn depths(&self, gas: &[Stratum], density: f64) -> Vec<f64> {
        let mut depths = vec![gas[0].depth];
        for pair in gas.windows(2) {
            let (top, bottom) = (pair[0].depth, pair[1].depth);
            let inside = self.depths.iter().copied().filter(|depth| top < *depth && *depth < bottom);
            let points: Vec<f64> = [top].into_iter().chain(inside).chain([bottom]).collect();
            let coolest = pair[0].temperature.min(pair[1].temperature);
            let relative = |depth: f64| (self.at(depth) / coolest).max(-0.9).ln_1p();
            let needed: f64 = points.windows(2).map(|ends| (relative(ends[1]) - relative(ends[0])).abs() / 0.04).sum();
            let pieces = (needed * density).min(12.0).min((bottom - top) / 1e-5).ceil().max(1.0);
            depths.extend((1..pieces as usize).map(|piece| top + (bottom - top) * piece as f64 / pieces));
            depths.push(bottom);
        }
        depths
    }

    /// `gas` at these depths with the change, at the same density.
    pub fn apply(&self, gas: &[Stratum], depths: &[f64]) -> Result<Vec<Stratum>, Error> {
        let mut heated = model::interpolate(gas, depths);
        for gas in &mut heated {
            gas.temperature += self.at(gas.depth) + Bump::sum(&self.bumps, Quantity::Temperature, -gas.depth);
            if gas.temperature < TEMPERATURES.0 {
                let (left, height, least) = (gas.temperature, -gas.depth, TEMPERATURES.0);
                let message = format!("leaves {left:.0} K at {height:.0} km, and the least is {least} K");
                return Err(Error::invalid("medium.temperatureChange", message));
            }
        }
        Ok(heated)
    }
}
