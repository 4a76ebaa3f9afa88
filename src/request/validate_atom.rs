//! What a model atom must satisfy, beyond the range of each number.

use super::text::short;
use super::validate::refuse;
use super::{AtomContinuum, CollisionKind, ModelAtom};
use crate::Error;

/// The wavenumbers of 100 Å and of 100 µm.
const GAPS: std::ops::RangeInclusive<f64> = 100.0..=1e6;

fn ascends(values: &[f64]) -> bool {
    !values.is_empty() && values.is_sorted_by(|a, b| a < b)
}

impl ModelAtom {
    pub(super) fn validate(&self) -> Result<(), Error> {
        refuse(self.levels.len() < 2, "medium.atom.levels", "needs at least two levels")?;
        for (n, level) in self.levels.iter().enumerate() {
            let wrong = level.momentum.is_some_and(|j| (2.0 * j).fract() != 0.0);
            refuse(wrong, &format!("medium.atom.levels[{n}].J"), "must be a whole or half-integer number")?;
        }
        for (n, line) in self.lines.iter().enumerate() {
            let key = format!("medium.atom.lines[{n}]");
            self.validate_pair(&key, line.lower, line.upper, 0)?;
            self.validate_wavelength(&key, "wavelength", line.wavelength, self.gap(line.lower, line.upper))?;
            let f = self.oscillator_strength(line);
            let reason = format!("disagrees with `A` and the levels, which give {f:.3e}");
            refuse(line.f.is_some_and(|own| (own / f - 1.0).abs() > 0.02), &format!("{key}.f"), &reason)?;
            let twice = self.lines[..n].iter().any(|other| (other.lower, other.upper) == (line.lower, line.upper));
            refuse(twice, &key, "joins the same levels as an earlier line")?;
        }
        for (n, continuum) in self.continua.iter().enumerate() {
            self.validate_continuum(&format!("medium.atom.continua[{n}]"), continuum)?;
        }
        for (n, grid) in self.temperatures.iter().enumerate() {
            refuse(!ascends(grid), &format!("medium.atom.temperatures[{n}]"), "must be an ascending list")?;
        }
        for (n, collision) in self.collisions.iter().enumerate() {
            let key = format!("medium.atom.collisions[{n}]");
            let stages = u32::from(collision.kind == CollisionKind::Ionization);
            self.validate_pair(&key, collision.lower, collision.upper, stages)?;
            let Some(grid) = self.temperatures.get(collision.grid) else {
                return refuse(true, &format!("{key}.grid"), "is not a place in `temperatures`, counted from 0");
            };
            let reason = format!("needs one value for each of the {} temperatures of its grid", grid.len());
            refuse(collision.values.len() != grid.len(), &format!("{key}.values"), &reason)?;
        }
        if self.is_hydrogen() {
            let (proton, bound) = (self.levels.len() - 1, &self.levels[..self.levels.len() - 1]);
            let neutral = bound.iter().all(|level| level.stage == 0 && level.energy >= bound[0].energy);
            let reason = "hydrogen starts with its ground level, and ends with the proton as its only ion";
            refuse(!neutral || self.levels[proton].stage != 1, "medium.atom.levels", reason)?;
            refuse(self.is_lte(), "medium.atom.lte", "hydrogen sets the electron density, and is never left in LTE")?;
        }
        if self.is_lte() { Ok(()) } else { self.validate_connection() }
    }

    /// The upper level lies above the lower one, by this many `stages`.
    fn validate_pair(&self, key: &str, lower: usize, upper: usize, stages: u32) -> Result<(), Error> {
        let reason = format!("must be a place in `levels`, from 0 to {}", self.levels.len() - 1);
        refuse(lower >= self.levels.len(), &format!("{key}.lower"), &reason)?;
        refuse(upper >= self.levels.len(), &format!("{key}.upper"), &reason)?;
        refuse(lower == upper || self.gap(lower, upper) < 0.0, &format!("{key}.upper"), "must lie above `lower`")?;
        let reason = if stages == 0 { "must be in the stage of `lower`" } else { "must be in the next stage" };
        refuse(self.levels[upper].stage != self.levels[lower].stage + stages, &format!("{key}.upper"), reason)
    }

    fn validate_wavelength(&self, key: &str, name: &str, stated: Option<f64>, gap: f64) -> Result<(), Error> {
        let reason = format!("its levels are {} cm⁻¹ apart; the range is 100 to 1e6 cm⁻¹", short(gap));
        refuse(!GAPS.contains(&gap), key, &reason)?;
        let reason = format!("disagrees with the levels' energies, which give {:.3} Å in vacuum", 1e8 / gap);
        refuse(stated.is_some_and(|stated| (stated * gap / 1e8 - 1.0).abs() > 1e-4), &format!("{key}.{name}"), &reason)
    }

    fn validate_continuum(&self, key: &str, continuum: &AtomContinuum) -> Result<(), Error> {
        self.validate_pair(key, continuum.lower, continuum.upper, 1)?;
        let gap = self.gap(continuum.lower, continuum.upper);
        self.validate_wavelength(key, "edge", continuum.edge, gap)?;
        let shortest = match (&continuum.wavelength, &continuum.sigma, continuum.sigma0.and(continuum.shortest)) {
            (Some(wavelengths), Some(sigma), None) => {
                refuse(!ascends(wavelengths), &format!("{key}.wavelength"), "must be an ascending list")?;
                refuse(sigma.len() != wavelengths.len(), &format!("{key}.sigma"), "needs a value for each wavelength")?;
                wavelengths[0]
            }
            (None, None, Some(shortest)) => shortest,
            _ => return refuse(true, key, "give either `wavelength` and `sigma`, or `sigma0` and `shortest`"),
        };
        refuse(shortest * gap >= 1e8, key, &format!("must start below its edge, at {:.1} Å", 1e8 / gap))
    }

    /// A level that no transition reaches would have no population.
    fn validate_connection(&self) -> Result<(), Error> {
        let lines = self.lines.iter().map(|line| (line.lower, line.upper));
        let continua = self.continua.iter().map(|continuum| (continuum.lower, continuum.upper));
        let collisions = self.collisions.iter().filter(|c| c.values.iter().all(|value| *value > 0.0));
        let pairs: Vec<_> = lines.chain(continua).chain(collisions.map(|c| (c.lower, c.upper))).collect();
        let mut reached: Vec<bool> = (0..self.levels.len()).map(|level| level == 0).collect();
        while let Some((lower, upper)) = pairs.iter().find(|(lower, upper)| reached[*lower] != reached[*upper]) {
            (reached[*lower], reached[*upper]) = (true, true);
        }
        let Some(level) = reached.iter().position(|reached| !reached) else { return Ok(()) };
        let reason = "no chain of lines, continua and collisions joins it to level 0";
        refuse(true, &format!("medium.atom.levels[{level}]"), reason)
    }
}
