//! The line that a problem asks for, in its model atom.

use super::*;
use crate::Error;
use crate::medium::table::Species;
use crate::request::{
    Atmosphere, AtomLevel, AtomLine, Line, LineConstants, LineLevels, LineName, Multiplet, Transition, momenta,
};

/// A line of a model atom, or the lines of one multiplet.
#[derive(Clone, Debug, PartialEq)]
pub struct ChosenLine {
    pub atom: Arc<ModelAtom>,
    /// The places in the atom's `lines`, by ascending J of the upper level.
    pub members: Vec<usize>,
}

impl ChosenLine {
    /// A built-in line or doublet.
    pub fn named(name: LineName) -> Self {
        let (atom, lower, uppers): (_, _, &[usize]) = match name {
            LineName::CaI4227 => (&CA_I, 0, &[4]),
            LineName::SrI4607 => (&SR_I, 0, &[4]),
            LineName::MgIIK => (&MG_II, 0, &[2]),
            LineName::MgIIHK => (&MG_II, 0, &[1, 2]),
            LineName::CaIIK => (&CA_II, 0, &[4]),
            LineName::CaIIHK => (&CA_II, 0, &[3, 4]),
            LineName::NaID1 => (&NA_I, 0, &[1]),
            LineName::NaID2 => (&NA_I, 0, &[2]),
            LineName::NaID => (&NA_I, 0, &[1, 2]),
            LineName::CaII8542 => (&CA_II, 2, &[4]),
            LineName::HAlpha => (&HYDROGEN, 1, &[2]),
            LineName::FeI6302 => (&FE_I, 0, &[1]),
        };
        let place = |upper: &usize| atom.lines.iter().position(|line| (line.lower, line.upper) == (lower, *upper));
        let members = uppers.iter().map(place).collect::<Option<_>>();
        Self { atom: Arc::clone(atom), members: members.expect("a built-in line is in its atom") }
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
        let members = match keys.line {
            Some(Line::Named(name)) => {
                Self::named(name).wavenumbers().map(|wavenumber| near(1e8 / wavenumber)).collect()
            }
            Some(Line::Custom(constants)) => vec![near(constants.wavelength)],
            Some(Line::Between(LineLevels { lower, upper })) => {
                vec![atom.lines.iter().position(|line| (line.lower, line.upper) == (lower, upper))]
            }
            None => vec![(atom.lines.len() == 1).then_some(0)],
        };
        let Some(members) = members.into_iter().collect::<Option<Vec<usize>>>() else {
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
        let chosen = Self { atom: Arc::new((**atom).clone()), members };
        if chosen.members.len() > 1 && chosen.multiplet().is_none() {
            return refusal(
                "in the `atom`, these lines must rise from one level with L = 0 to each J of a term with L = 1",
            );
        }
        Ok(chosen)
    }

    fn lines(&self) -> impl Iterator<Item = &AtomLine> {
        self.members.iter().map(|index| &self.atom.lines[*index])
    }

    fn wavenumbers(&self) -> impl Iterator<Item = f64> {
        self.lines().map(|line| self.atom.gap(line.lower, line.upper))
    }

    /// The line, or the strongest of the multiplet.
    pub fn line(&self) -> &AtomLine {
        &self.atom.lines[self.members[self.members.len() - 1]]
    }

    /// The mean over the lines of what each place in the atom's `lines` gives, by the weights of their upper levels.
    pub fn mean(&self, value: impl Fn(usize) -> f64) -> f64 {
        let weight = |index: &usize| self.atom.levels[self.atom.lines[*index].upper].weight;
        let total: f64 = self.members.iter().map(weight).sum();
        self.members.iter().map(|index| weight(index) / total * value(*index)).sum()
    }

    pub fn constants(&self) -> LineConstants {
        let (atom, lines) = (&self.atom, &self.atom.lines);
        LineConstants {
            wavelength: 1e8 / self.mean(|index| atom.gap(lines[index].lower, lines[index].upper)),
            einstein_a: self.mean(|index| lines[index].einstein_a),
            mass: atom.mass_amu,
        }
    }

    /// The terms, if there are several lines, and they join an S term to every level of a P term.
    pub fn multiplet(&self) -> Option<Multiplet> {
        let (levels, lower) = (&self.atom.levels, self.line().lower);
        let spin = levels[lower].spin.filter(|_| self.members.len() > 1 && levels[lower].orbit == Some(0.0))?;
        let numbers = |line: &AtomLine| {
            let AtomLevel { orbit, spin, momentum, .. } = levels[line.upper];
            (line.lower, [orbit, spin, momentum])
        };
        let is_term = self.lines().map(numbers).eq(momenta(1.0, spin).map(|j| (lower, [1.0, spin, j].map(Some))));
        is_term.then(|| Multiplet::new(spin, [0.0, 1.0], &self.wavenumbers().collect::<Vec<_>>()).0)
    }

    pub fn species(&self) -> Species {
        let multiplet = self.multiplet();
        Species { line: Some(self.constants()), transition: multiplet.is_none().then(|| self.transition()), multiplet }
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
        self.levels().filter(|_| self.members.len() == 1).unwrap_or_default()
    }

    /// Whether the two-level theory of scattering holds: the line starts from the ground level of its stage.
    pub fn scatters(&self) -> bool {
        let lower = &self.atom.levels[self.line().lower];
        let is_ground = self.atom.levels.iter().all(|level| level.stage != lower.stage || level.energy >= lower.energy);
        is_ground && !self.atom.is_lte() && self.levels().is_some()
    }
}
