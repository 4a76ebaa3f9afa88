//! The rows of a table that define its line, such as `# J_u = 1.5`.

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

/// The name and the value in a row that sets something: with `=` or `:`, or as two cells.
fn assignment(line: &str) -> Option<(&str, &str)> {
    let two_cells = |separator| match cells::split(cells::uncommented(line), separator)[..] {
        [name, value] if find(name).is_some() => Some((name, value)),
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
    assignment(line).is_some_and(|(name, _)| find(name).is_some())
}

fn fraction(text: &str) -> Option<f64> {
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

/// The line and levels that the rows of `text` define.
pub(super) fn read(
    text: &str,
    warnings: &mut Vec<String>,
) -> Result<(Option<LineConstants>, Option<Transition>), Error> {
    let mut values = [None; CONSTANTS.len()];
    for (number, line) in (1..).zip(cells::lines(text)) {
        let Some((name, text)) = assignment(line) else { continue };
        let Some((index, size)) = find(name) else {
            warnings.extend(unknown(number, line, name, text));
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
    let [wavelength, einstein_a, mass, lower_j, upper_j, lower_lande, upper_lande, _] = values;
    let line = wavelength.zip(einstein_a).zip(mass);
    let line = line.map(|((wavelength, einstein_a), mass)| LineConstants { wavelength, einstein_a, mass });
    let missing: Vec<_> = (0..3).filter(|n| values[*n].is_none()).map(|n| CONSTANTS[n].0.name).collect();
    if matches!(missing.len(), 1 | 2) {
        let missing = missing.join(" and ");
        warnings
            .push(format!("The table's comment rows lack {missing}, so its other constants of the line are not used."));
    }

    let in_header = |message: &str| Error::invalid("medium.table", format!("in the comment rows, {message}"));
    let transition = match (lower_j, upper_j) {
        (Some(lower_j), Some(upper_j)) => {
            let (lower_lande, upper_lande) = (lower_lande.unwrap_or(1.0), upper_lande.unwrap_or(1.0));
            let transition = Transition { lower_j, upper_j, lower_lande, upper_lande };
            transition.validate().map_err(|error| in_header(&format!("J_l and J_u are not allowed ({error})")))?;
            Some(transition)
        }
        (None, None) if lower_lande.or(upper_lande).is_none() => None,
        _ => return Err(in_header("the levels need both J_l and J_u")),
    };
    Ok((line, transition))
}
