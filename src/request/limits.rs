//! The range of every number in a problem. The JSON Schema and the page's sliders are made from this list.

use super::VERSION;
use super::text::short;
use crate::error::{Error, full_engine_only};
use serde_json::Value;

/// The closed range of one key.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Limit {
    /// Path of the key, with no list indices, such as `output.rays.mu`.
    pub key: &'static str,
    /// The smallest value allowed.
    pub min: f64,
    /// The largest value allowed.
    pub max: f64,
}

const fn limit(key: &'static str, min: f64, max: f64) -> Limit {
    Limit { key, min, max }
}

/// The range of every number in a problem.
// Those that the small engine can meet come first: see `OF_SLABS`.
pub const LIMITS: &[Limit] = &[
    limit("version", 1.0, VERSION as f64),
    limit("medium.thickness", 1e-6, 1e14),
    limit("medium.damping", 0.0, 1.0),
    limit("medium.epsilon", 0.0, 1.0),
    limit("medium.continuumRatio", 0.0, 1e6),
    limit("medium.elasticRatio", 0.0, 1e6),
    limit("medium.depolarizingFraction", 0.0, 1.0),
    limit("medium.lowerDepolarizingRatio", 0.0, 1e6),
    limit("medium.planck", 0.0, 1e30),
    limit("medium.planckSlope", -1e30, 1e30),
    limit("medium.field.hanle", 0.0, 1e6),
    limit("medium.field.splitting", 0.0, 100.0),
    limit("medium.field.inclination", 0.0, 180.0),
    limit("medium.field.azimuth", -360.0, 360.0),
    limit("medium.illumination.mu", 1e-3, 1.0),
    limit("medium.illumination.intensity", 0.0, 1e30),
    limit("medium.illumination.polarization", -1.0, 1.0),
    limit("transition.lowerJ", 0.0, 4.0),
    limit("transition.upperJ", 0.0, 4.0),
    limit("transition.lowerLande", -10.0, 10.0),
    limit("transition.upperLande", -10.0, 10.0),
    limit("scattering.cutoff", 0.0, 1e3),
    limit("scattering.orders", 1.0, 1e3),
    limit("numerics.depths", 6.0, 2e4),
    limit("numerics.frequencies", 8.0, 4e3),
    limit("numerics.inclinations", 2.0, 128.0),
    limit("numerics.azimuths", 1.0, 64.0),
    limit("numerics.legendreDegree", 0.0, 12.0),
    limit("numerics.tolerance", 1e-14, 0.1),
    limit("numerics.maxIterations", 1.0, 1e5),
    limit("output.rays.mu", 0.0, 1.0),
    limit("output.rays.azimuth", -360.0, 360.0),
    limit("output.frequencies", -1e8, 1e8),
    limit("output.wavelengths", 50.0, 2e6),
    limit("output.airWavelengths", 2e3, 2e6),
    limit("output.depthAt", -1e8, 1e8),
    limit("medium.field.gauss", 0.0, 5e3),
    limit("medium.fineStructure.splitting", -1e3, 1e3),
    limit("medium.fineStructure.spin", 0.5, 3.0),
    limit("medium.line.wavelength", 100.0, 1e6),
    limit("medium.line.einsteinA", 1e-3, 1e12),
    limit("medium.line.mass", 1.0, 300.0),
    limit("medium.velocityGradient", -1.0, 1.0),
    limit("medium.temperatureChange.height", -1e7, 1e7),
    limit("medium.temperatureChange.kelvin", -1e5, 1e5),
    limit("medium.fieldNodes.height", -1e7, 1e7),
    limit("medium.fieldNodes.gauss", 0.0, 5e3),
    limit("medium.fieldNodes.inclination", 0.0, 180.0),
    limit("medium.fieldNodes.azimuth", -360.0, 360.0),
    limit("medium.velocityNodes.height", -1e7, 1e7),
    limit("medium.velocityNodes.velocity", -500.0, 500.0),
    limit("medium.elasticScale", 0.0, 100.0),
    limit("medium.height", 0.0, 1e6),
    limit("medium.opticalDepth", 0.0, 100.0),
    limit("medium.dopplerWidth", 0.5, 100.0),
    limit("medium.velocity", -500.0, 500.0),
    limit("medium.beta", 0.0, 100.0),
    limit("medium.front.height", 0.0, 1e6),
    limit("medium.front.opticalDepth", 0.0, 100.0),
    limit("medium.front.dopplerWidth", 0.5, 100.0),
    limit("medium.front.velocity", -500.0, 500.0),
    limit("medium.front.beta", 0.0, 100.0),
    limit("medium.front.damping", 0.0, 1.0),
    limit("medium.front.field.gauss", 0.0, 5e3),
    limit("medium.front.field.inclination", 0.0, 180.0),
    limit("medium.front.field.azimuth", -360.0, 360.0),
    limit("output.instrument.resolvingPower", 100.0, 1e7),
    limit("output.instrument.profile.offset", -1e3, 1e3),
    limit("output.instrument.profile.weight", -1e30, 1e30),
    limit("output.instrument.macroturbulence", 0.0, 100.0),
    limit("output.instrument.strayLight", 0.0, 0.9),
    limit("output.instrument.shift", -100.0, 100.0),
    limit("output.instrument.scale", 1e-30, 1e30),
    limit("output.responseHeights", -1e7, 1e7),
];

/// The first of [`LIMITS`], as a list of their own, so that the small engine can leave out the others.
const OF_SLABS: [Limit; 36] = *LIMITS.first_chunk().unwrap();

/// The same for a model atom, which no slider moves.
pub(crate) const ATOM_LIMITS: &[Limit] = &[
    limit("medium.atom.mass_amu", 1.0, 300.0),
    limit("medium.atom.abundance", -3.0, 12.0),
    limit("medium.atom.levels.E", 0.0, 1e6),
    limit("medium.atom.levels.g", 1.0, 1e4),
    limit("medium.atom.levels.stage", 0.0, 5.0),
    limit("medium.atom.levels.L", 0.0, 30.0),
    limit("medium.atom.levels.S", 0.0, 10.0),
    limit("medium.atom.levels.J", 0.0, 30.0),
    limit("medium.atom.lines.A", 1e-3, 1e12),
    limit("medium.atom.lines.gamma", 1e-3, 1e12),
    limit("medium.atom.lines.grid", 0.0, 5e3),
    limit("medium.atom.lines.elastic.c", 0.0, 1e12),
    limit("medium.atom.lines.elastic.T", -2.0, 2.0),
    limit("medium.atom.lines.elastic.nH1", 0.0, 1.0),
    limit("medium.atom.lines.elastic.ne", 0.0, 1.0),
    limit("medium.atom.continua.wavelength", 1.0, 2e6),
    limit("medium.atom.continua.shortest", 1.0, 1e6),
    limit("medium.atom.continua.sigma", 0.0, 1e-13),
    limit("medium.atom.continua.sigma0", 1e-25, 1e-13),
    limit("medium.atom.temperatures", 1.0, 1e9),
    limit("medium.atom.collisions.values", 0.0, 1e7),
];

/// The most entries that each list may have.
pub(crate) const LONGEST_LISTS: [(&str, usize); 16] = [
    ("medium.temperatureChange", 200),
    ("medium.fieldNodes", 50),
    ("medium.velocityNodes", 50),
    ("medium.atom.levels", 100),
    ("medium.atom.lines", 300),
    ("medium.atom.continua", 200),
    ("medium.atom.collisions", 10_000),
    ("output.rays", 256),
    ("output.frequencies", 10_000),
    ("output.wavelengths", 10_000),
    ("output.airWavelengths", 10_000),
    ("output.depthAt", 64),
    ("output.instrument.profile", 2000),
    ("output.responses", 64),
    ("output.responseMaps", 5),
    ("output.responseHeights", 50),
];

impl Limit {
    /// The range of `key`, if it holds numbers.
    pub fn of(key: &str) -> Option<Self> {
        let (of_problems, of_atoms) =
            if full_engine_only().is_ok() { (LIMITS, ATOM_LIMITS) } else { (&OF_SLABS[..], &[][..]) };
        of_problems.iter().chain(of_atoms).find(|limit| limit.key == key).copied()
    }

    /// Says why `value` is not allowed, if it is not.
    pub(crate) fn check(&self, value: f64) -> Result<(), String> {
        within(value, self.min, self.max)
    }
}

/// Says why `value` is not between `min` and `max`, if it is not.
pub(crate) fn within(value: f64, min: f64, max: f64) -> Result<(), String> {
    if (min..=max).contains(&value) {
        return Ok(());
    }
    Err(format!("must be from {} to {}, not {}", short(min), short(max), short(value)))
}

/// Checks every number and list in `value`. Its path is `key` without list indices, and `shown` with them.
pub(super) fn check_ranges(value: &Value, key: &str, shown: &dyn Fn() -> String) -> Result<(), Error> {
    match value {
        Value::Object(keys) => keys.iter().try_for_each(|(name, inner)| {
            let below = |path: &str| if path.is_empty() { name.clone() } else { format!("{path}.{name}") };
            check_ranges(inner, &below(key), &|| below(&shown()))
        }),
        Value::Array(items) => {
            if let Some((_, most)) = LONGEST_LISTS.iter().find(|(list, most)| *list == key && items.len() > *most) {
                return Err(Error::invalid(shown(), format!("has {} entries; the limit is {most}", items.len())));
            }
            items.iter().enumerate().try_for_each(|(n, item)| check_ranges(item, key, &|| format!("{}[{n}]", shown())))
        }
        // JSON has no NaN or infinity, so serde writes them as null.
        Value::Null => Err(Error::invalid(shown(), "must be a finite number")),
        _ => match value.as_f64().zip(Limit::of(key)) {
            Some((number, limit)) => limit.check(number).map_err(|message| {
                let unit = match key {
                    "output.airWavelengths" => "; it is in Å, and below 2000 Å there are only vacuum `wavelengths`",
                    "output.wavelengths" | "medium.line.wavelength" => "; it is a whole wavelength, in Å",
                    _ => "",
                };
                Error::invalid(shown(), message + unit)
            }),
            None => Ok(()),
        },
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_small_engine_has_every_limit_up_to_the_first_of_an_atmosphere() {
        assert_eq!(LIMITS[OF_SLABS.len()].key, "medium.field.gauss");
    }
}
