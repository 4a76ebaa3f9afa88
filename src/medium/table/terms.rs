//! The rows of a table that define a multiplet, such as `# upper_energy_J1.5_cm = 35760.88`.

use super::constants::{fraction, in_comments};
use crate::Error;
use crate::medium::constants::CM_PER_ANGSTROM;
use crate::medium::text::at_line;
use crate::request::text::{excerpt, folded};
use crate::request::{Limit, Multiplet, momenta, within};

/// The constants beside the upper energies, each with its greatest value.
const CONSTANTS: [(&str, f64); 4] = [("S", 3.0), ("L_l", 4.0), ("L_u", 4.0), ("lower_energy_cm", MOST_ENERGY)];
const MOST_ENERGY: f64 = 1e7;
/// The levels may lie apart by this share of their wavenumber, since all lines take the Doppler width of their mean.
const WIDEST: f64 = 0.05;

/// What a row sets.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Name {
    /// One of [`CONSTANTS`].
    Constant(usize),
    /// The energy of the upper level with this J.
    Upper(f64),
}

impl Name {
    /// Energies are in cm⁻¹, whether or not the name says so.
    pub fn new(name: &str) -> Option<Self> {
        let is_unit = |unit: &str| matches!(unit, "" | "cm" | "cm1");
        match &*folded(name) {
            "s" => Some(Self::Constant(0)),
            "ll" => Some(Self::Constant(1)),
            "lu" => Some(Self::Constant(2)),
            plain if plain.strip_prefix("lowerenergy").is_some_and(is_unit) => Some(Self::Constant(3)),
            plain if plain.starts_with("upperenergyj") => {
                let rest = name.split_once(['j', 'J'])?.1.trim_start_matches([' ', '_']);
                let (j, unit) = rest.split_at(rest.find(|c| !"0123456789./".contains(c)).unwrap_or(rest.len()));
                fraction(j).filter(|_| is_unit(&folded(unit))).map(Self::Upper)
            }
            _ => None,
        }
    }

    fn text(self) -> String {
        match self {
            Self::Constant(index) => CONSTANTS[index].0.into(),
            Self::Upper(j) => format!("upper_energy_J{j}_cm"),
        }
    }
}

/// A row's line number, what it sets, and the text of its value.
pub(super) type Row<'a> = (usize, Name, &'a str);

/// The multiplet that some `rows` define, and the vacuum wavelength of its centre of gravity.
pub(super) fn read(rows: &[Row]) -> Result<(Multiplet, f64), Error> {
    let value = |wanted: Name| {
        let (name, mut found) = (wanted.text(), None);
        for &(number, _, text) in rows.iter().filter(|(_, name, _)| *name == wanted) {
            let fault = |fault: &str| at_line(number, format!("{name} {fault}"));
            let value =
                fraction(text).ok_or_else(|| fault(&format!("is `{}`, which is not a number", excerpt(text))))?;
            let most = if let Name::Constant(index) = wanted { CONSTANTS[index].1 } else { MOST_ENERGY };
            within(value, 0.0, most).map_err(|range| fault(&range))?;
            match wanted {
                Name::Constant(0) if (2.0 * value).fract() != 0.0 => return Err(fault("must be a multiple of 0.5")),
                Name::Constant(1 | 2) if value.fract() != 0.0 => return Err(fault("must be a whole number")),
                _ if found.replace(value).is_some_and(|earlier| earlier != value) => {
                    return Err(fault("was already given another value"));
                }
                _ => {}
            }
        }
        found.ok_or_else(|| in_comments(&format!("the multiplet lacks {name}")))
    };
    let [spin, lower_l, upper_l, lower] = [0, 1, 2, 3].map(|index| value(Name::Constant(index)));
    let (spin, lower_l, upper_l, lower) = (spin?, lower_l?, upper_l?, lower?);
    if lower_l > 0.0 && spin > 0.0 {
        return Err(in_comments("the lower term must have one level, so L_l or S must be 0"));
    }
    if (upper_l - lower_l).abs() > 1.0 || upper_l + lower_l == 0.0 {
        return Err(in_comments(
            "L_l and L_u are not allowed: a dipole transition changes L by 0 or 1, and is never 0 → 0",
        ));
    }
    let levels = momenta(upper_l, spin).map(Name::Upper);
    let is_stray = |(_, name, _): &&Row| matches!(name, Name::Upper(_)) && levels.clone().all(|level| level != *name);
    if let Some((number, name, _)) = rows.iter().find(is_stray) {
        return Err(at_line(*number, format!("{} is no level of a term with L_u {upper_l} and S {spin}", name.text())));
    }
    let energies: Vec<f64> = levels.map(|level| Ok(value(level)? - lower)).collect::<Result<_, Error>>()?;
    let (multiplet, centre) = Multiplet::new(spin, [lower_l, upper_l], &energies);
    let wavelength = 1.0 / (centre * CM_PER_ANGSTROM);
    if let Some(Err(range)) = Limit::of("medium.line.wavelength").map(|limit| limit.check(wavelength)) {
        return Err(in_comments(&format!("the energies are in cm⁻¹, and their wavelength in Å {range}")));
    }
    if energies.iter().any(|own| energies.iter().any(|other| own - other > WIDEST * centre)) {
        return Err(in_comments("the upper levels lie more than 5% of their wavenumber apart; solve each line alone"));
    }
    Ok((multiplet, wavelength))
}

/// The names and values that [`read`] takes back.
pub(super) fn write(multiplet: &Multiplet, wavelength: f64) -> Vec<(String, f64)> {
    let constants = [multiplet.spin, multiplet.lower_l, multiplet.upper_l, 0.0];
    let constants = constants.into_iter().enumerate().map(|(index, value)| (Name::Constant(index), value));
    let energies = multiplet.energies.iter().map(|energy| energy + 1.0 / (wavelength * CM_PER_ANGSTROM));
    let levels = momenta(multiplet.upper_l, multiplet.spin).map(Name::Upper).zip(energies);
    constants.chain(levels).map(|(name, value)| (name.text(), value)).collect()
}
