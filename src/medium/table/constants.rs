//! The rows of a table that define its line, such as `# J_u = 1.5`.

use super::Species;
use super::terms::{self, Name};
use crate::Error;
use crate::medium::text::units::{self, MASS, NUMBER, Quantity, RATE, Units, WAVELENGTH};
use crate::medium::text::{at_line, cells};
use crate::request::text::{excerpt, folded, nearest};
use crate::request::{Limit, LineConstants, Transition};
use crate::solution::{VACUUM_ULTRAVIOLET, vacuum_wavelength};

/// Each constant, and the problem's key whose range it shares. The last stands for the first.
static CONSTANTS: [(Quantity, &str); 8] = [
    constant("vacuum_wavelength_angstrom", "vacuumwavelength", WAVELENGTH, "medium.line.wavelength"),
    constant("A_ul_s", "aul", RATE, "medium.line.einsteinA"),
    constant("atomic_mass_amu", "atomicmass", MASS, "medium.line.mass"),
    constant("J_l", "jl", NUMBER, "transition.lowerJ"),
    constant("J_u", "ju", NUMBER, "transition.upperJ"),
    constant("g_l", "gl", NUMBER, "transition.lowerLande"),
    constant("g_u", "gu", NUMBER, "transition.upperLande"),
    constant("air_wavelength_angstrom", "airwavelength", WAVELENGTH, "medium.line.wavelength"),
];
const IN_AIR: usize = CONSTANTS.len() - 1;

/// Numbers that describe a model, and that nobody expects to act.
const DESCRIPTIVE: [&str; 9] = ["abundance", "teff", "logg", "feh", "metallicity", "version", "date", "year", "rows"];

const fn constant(
    name: &'static str,
    stems: &'static str,
    units: Units,
    key: &'static str,
) -> (Quantity, &'static str) {
    (Quantity { name, stems, units }, key)
}

/// The constant with this name, and the size of its unit.
fn find(name: &str) -> Option<(usize, f64)> {
    let named = units::identify(name, CONSTANTS.iter().map(|(constant, _)| constant))?;
    Some((named.index, named.size?))
}

fn is_known(name: &str) -> bool {
    find(name).is_some() || Name::new(name).is_some()
}

/// The name and the value in a row that sets something: with `=` or `:`, or as two cells.
fn assignment(line: &str) -> Option<(&str, &str)> {
    let two_cells = |separator| match cells::split(cells::uncommented(line), separator)[..] {
        [name, value] if is_known(name) => Some((name, value)),
        _ => None,
    };
    let (name, value) = line
        .split_once(['=', ':'])
        .or_else(|| cells::has_words(line).then(|| cells::SEPARATORS.into_iter().find_map(two_cells))?)?;
    let padding = [' ', '\t', '"', ',', ';', '|'];
    let name = cells::uncommented(name.trim_matches(padding)).trim();
    Some((name, value.split('#').next().unwrap_or(value).trim_matches(padding)))
}

/// Whether `line` sets a constant.
pub(super) fn is_constant(line: &str) -> bool {
    assignment(line).is_some_and(|(name, _)| is_known(name))
}

pub(super) fn fraction(text: &str) -> Option<f64> {
    let (top, bottom) = text.split_once('/').unwrap_or((text, "1"));
    cells::number(top.trim()).zip(cells::number(bottom.trim())).map(|(top, bottom)| top / bottom)
}

/// The warning for a row that gives a number to an unknown `name`, unless it reads as a remark.
fn unknown(number: usize, line: &str, name: &str, value: &str) -> Option<String> {
    fraction(value.split_whitespace().next()?.trim_end_matches([',', ';']))?;
    let plain = folded(name);
    let names = CONSTANTS[..IN_AIR].iter().map(|(constant, _)| constant.name);
    let near = if plain.contains("wavelength") { Some(CONSTANTS[0].0.name) } else { nearest(name, names) };
    let remark = name.split_whitespace().count() > 3 || DESCRIPTIVE.iter().any(|word| plain.contains(word));
    (!remark && (near.is_some() || line.contains('='))).then(|| {
        let hint = near.map_or(".".into(), |name| format!("; did you mean {name}?"));
        format!("Line {number} of the table sets `{}`, which is not used{hint}", excerpt(name))
    })
}

/// A fault in how the comment rows fit together.
pub(super) fn in_comments(message: &str) -> Error {
    Error::invalid("medium.table", format!("in the comment rows, {message}"))
}

/// The line and levels that the rows of `text` define.
pub(super) fn read(text: &str, warnings: &mut Vec<String>) -> Result<Species, Error> {
    let rows: Vec<_> =
        (1..).zip(cells::lines(text)).filter_map(|(n, line)| Some((n, line, assignment(line)?))).collect();
    let of_terms: Vec<_> = rows.iter().filter_map(|(n, _, (name, text))| Some((*n, Name::new(name)?, *text))).collect();
    // Without an upper energy, a row such as `S = 1` may mean anything.
    let has_terms = of_terms.iter().any(|(_, name, _)| matches!(name, Name::Upper(_)));
    let mut values = [None; CONSTANTS.len()];
    for (number, line, (name, text)) in rows {
        let Some((index, size)) = find(name) else {
            warnings.extend(unknown(number, line, name, text).filter(|_| !(has_terms && is_known(name))));
            continue;
        };
        let (Quantity { name, .. }, key) = CONSTANTS[index];
        let value = fraction(text)
            .ok_or_else(|| at_line(number, format!("{name}: `{}` is not a number", excerpt(text))))?
            * size;
        if let Some(Err(range)) = Limit::of(key).map(|limit| limit.check(value)) {
            return Err(at_line(number, format!("{name} {range}")));
        }
        if values[index].replace(value).is_some_and(|earlier| earlier != value) {
            return Err(at_line(number, format!("{name} was already given another value")));
        }
    }
    let from_air = values[IN_AIR].map(|air| if air < VACUUM_ULTRAVIOLET { air } else { vacuum_wavelength(air) });
    values[0] = values[0].or(from_air);
    let mut multiplet = None;
    if has_terms && values[3..IN_AIR].iter().any(Option::is_some) {
        warnings.push("The table sets the J or g of one line, so its multiplet is not used.".into());
    } else if has_terms {
        let (terms, wavelength) = terms::read(&of_terms)?;
        if values[0].replace(wavelength).is_some() {
            warnings.push("The table's wavelength is not used: its energies place the lines.".into());
        }
        multiplet = Some(terms);
    }
    let [wavelength, einstein_a, mass, lower_j, upper_j, lower_lande, upper_lande, _] = values;
    let line = wavelength.zip(einstein_a).zip(mass);
    let line = line.map(|((wavelength, einstein_a), mass)| LineConstants { wavelength, einstein_a, mass });
    let missing: Vec<_> = (0..3).filter(|n| values[*n].is_none()).map(|n| CONSTANTS[n].0.name).collect();
    if matches!(missing.len(), 1 | 2) {
        let missing = missing.join(" and ");
        warnings
            .push(format!("The table's comment rows lack {missing}, so its other constants of the line are not used."));
    }

    let transition = match (lower_j, upper_j) {
        (Some(lower_j), Some(upper_j)) => {
            let (lower_lande, upper_lande) = (lower_lande.unwrap_or(1.0), upper_lande.unwrap_or(1.0));
            let transition = Transition { lower_j, upper_j, lower_lande, upper_lande };
            transition.validate().map_err(|error| in_comments(&format!("J_l and J_u are not allowed ({error})")))?;
            Some(transition)
        }
        (None, None) if lower_lande.or(upper_lande).is_none() => None,
        _ => return Err(in_comments("the levels need both J_l and J_u")),
    };
    Ok(Species { line, transition, multiplet })
}
