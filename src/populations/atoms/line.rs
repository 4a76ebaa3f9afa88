//! The line that a problem asks for, in its model atom.

use super::*;
use crate::Error;
use crate::request::{Atmosphere, AtomLevel, AtomLine, Line, LineConstants, LineLevels, LineName, Transition};

/// A line of a model atom.
#[derive(Clone, Debug, PartialEq)]
pub struct ChosenLine {
    pub atom: Arc<ModelAtom>,
    /// Its place in the atom's `lines`.
    pub index: usize,
}

impl ChosenLine {
    /// A built-in line.
    pub fn named(name: LineName) -> Self {
        let (atom, lower, upper) = match name {
            LineName::CaI4227 => (&CA_I, 0, 4),
            LineName::SrI4607 => (&SR_I, 0, 4),
            LineName::MgIIK => (&MG_II, 0, 2),
            LineName::CaIIK => (&CA_II, 0, 4),
            LineName::NaID1 => (&NA_I, 0, 1),
            LineName::NaID2 => (&NA_I, 0, 2),
            LineName::CaII8542 => (&CA_II, 2, 4),
            LineName::HAlpha => (&HYDROGEN, 1, 2),
            LineName::FeI6302 => (&FE_I, 0, 1),
        };
        let index = atom.lines.iter().position(|line| (line.lower, line.upper) == (lower, upper));
        Self { atom: Arc::clone(atom), index: index.expect("a built-in line is in its atom") }
    }

    /// The line that the `keys` name. In a user's atom, a name or constants stand for the line at their wavelength.
    pub fn new(keys: &Atmosphere) -> Result<Self, Error> {
        let refusal = |message: &str| Err(Error::invalid("medium.line", message));
        let Some(atom) = &keys.atom else {
            return match (keys.line, &keys.table) {
                (Some(Line::Named(name)), _) => Ok(Self::named(name)),
                (None, None) => Ok(Self::named(LineName::CaI4227)),
                (None, Some(_)) => refusal("this is a plain model, which serves any line; choose a `line`"),
                _ => refusal("a plain model needs a built-in line, or an `atom` that has this one"),
            };
        };
        let miss = |line: &AtomLine, wavelength: f64| (wavelength * atom.gap(line.lower, line.upper) / 1e8 - 1.0).abs();
        let near = |wavelength: f64| {
            let misses = atom.lines.iter().map(|line| miss(line, wavelength)).enumerate();
            misses.min_by(|a, b| a.1.total_cmp(&b.1)).filter(|(_, miss)| *miss < 5e-4).map(|(index, _)| index)
        };
        let index = match keys.line {
            Some(Line::Named(name)) => near(Self::named(name).constants().wavelength),
            Some(Line::Custom(constants)) => near(constants.wavelength),
            Some(Line::Between(LineLevels { lower, upper })) => {
                atom.lines.iter().position(|line| (line.lower, line.upper) == (lower, upper))
            }
            None => (atom.lines.len() == 1).then_some(0),
        };
        let Some(index) = index else {
            let describe = |line: &AtomLine| {
                let wavelength = 1e8 / atom.gap(line.lower, line.upper);
                format!(r#"{{"lower": {}, "upper": {}}} at {wavelength:.1} Å"#, line.lower, line.upper)
            };
            let some: Vec<String> = atom.lines.iter().take(6).map(describe).collect();
            return match &some[..] {
                [] => refusal("the `atom` has no lines"),
                _ => refusal(&format!("must be a line of the `atom`, such as {}", some.join(", "))),
            };
        };
        Ok(Self { atom: Arc::new((**atom).clone()), index })
    }

    pub fn line(&self) -> &AtomLine {
        &self.atom.lines[self.index]
    }

    pub fn constants(&self) -> LineConstants {
        let (atom, line) = (&self.atom, self.line());
        LineConstants {
            wavelength: 1e8 / atom.gap(line.lower, line.upper),
            einstein_a: line.einstein_a,
            mass: atom.mass_amu,
        }
    }

    /// The levels in LS coupling, if both have a J that the engine takes.
    pub fn levels(&self) -> Option<Transition> {
        let level = |level: &AtomLevel| {
            let (l, s, j) = (level.orbit?, level.spin?, level.momentum.filter(|j| *j <= 4.0)?);
            Some((j, if j == 0.0 { 1.0 } else { 1.5 + (s * (s + 1.0) - l * (l + 1.0)) / (2.0 * j * (j + 1.0)) }))
        };
        let (lower_j, lower_lande) = level(&self.atom.levels[self.line().lower])?;
        let (upper_j, upper_lande) = level(&self.atom.levels[self.line().upper])?;
        Some(Transition { lower_j, upper_j, lower_lande, upper_lande }).filter(|levels| levels.validate().is_ok())
    }

    /// The same, or else a normal triplet. A line between whole terms splits as that, since the spin drops out.
    pub fn transition(&self) -> Transition {
        self.levels().unwrap_or_default()
    }

    /// Whether the two-level theory of scattering holds: the line starts from the ground level of its stage.
    pub fn scatters(&self) -> bool {
        let lower = &self.atom.levels[self.line().lower];
        let is_ground = self.atom.levels.iter().all(|level| level.stage != lower.stage || level.energy >= lower.energy);
        is_ground && !self.atom.is_lte() && self.levels().is_some()
    }
}
