//! What stands above a table's numbers: the line's constants, and the row that names the columns.

use super::columns::{self, COLUMNS, REQUIRED};
use super::{at_line, cells};
use crate::Error;
use crate::request::text::{excerpt, folded, nearest};
use crate::request::{Limit, LineConstants, Transition};

/// Each constant's name in a table, and the problem's key whose range it shares.
const CONSTANTS: [(&str, &str); 7] = [
    ("vacuum_wavelength_angstrom", "medium.line.wavelength"),
    ("A_ul_s", "medium.line.einsteinA"),
    ("atomic_mass_amu", "medium.line.mass"),
    ("J_l", "transition.lowerJ"),
    ("J_u", "transition.upperJ"),
    ("g_l", "transition.lowerLande"),
    ("g_u", "transition.upperLande"),
];

/// The line and levels that rows such as `# J_u = 1.5` define.
pub(super) fn constants<'a>(
    lines: impl Iterator<Item = &'a str>,
) -> Result<(Option<LineConstants>, Option<Transition>), Error> {
    let mut values = [None; CONSTANTS.len()];
    for (number, line) in (1..).zip(lines) {
        let Some((name, text)) = line.split_once(['=', ':']) else { continue };
        let name = folded(name);
        let Some(index) = CONSTANTS.iter().position(|(known, _)| folded(known) == name) else { continue };
        let (name, key) = CONSTANTS[index];
        let text = text.split('#').next().unwrap_or(text).trim_matches([' ', '\t', '"', ',', ';', '|']);
        let (top, bottom) = text.split_once('/').unwrap_or((text, "1"));
        let value = cells::number(top.trim()).zip(cells::number(bottom.trim())).map(|(top, bottom)| top / bottom);
        let value = value.ok_or_else(|| at_line(number, format!("{name}: `{}` is not a number", excerpt(text))))?;
        if let Some(Err(range)) = Limit::of(key).map(|limit| limit.check(value)) {
            return Err(at_line(number, format!("{name} {range}")));
        }
        if values[index].replace(value).is_some_and(|earlier| earlier != value) {
            return Err(at_line(number, format!("{name} was already given another value")));
        }
    }
    let in_header = |message: &str| Error::invalid("medium.table", format!("in the comment rows, {message}"));
    let [wavelength, einstein_a, mass, lower_j, upper_j, lower_lande, upper_lande] = values;
    let line = wavelength.zip(einstein_a).zip(mass);
    let line = line.map(|((wavelength, einstein_a), mass)| LineConstants { wavelength, einstein_a, mass });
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

/// The row that names the columns.
pub(super) struct Header<'a> {
    /// Its line number, from 1.
    pub number: usize,
    pub separator: char,
    pub headings: Vec<&'a str>,
    /// For each heading, its index in [`COLUMNS`].
    pub columns: Vec<Option<usize>>,
}

impl<'a> Header<'a> {
    /// Finds the line that names the most columns. It may be a comment, as numpy writes it.
    pub fn find(text: &'a str) -> Result<Self, Error> {
        let mut best: Option<Self> = None;
        for (number, line) in (1..).zip(cells::lines(text)) {
            let letters = folded(line);
            if !(letters.contains("height") || letters.contains("temperature")) {
                continue;
            }
            for separator in cells::SEPARATORS {
                let headings = cells::split(cells::uncommented(line), separator);
                let columns = headings.iter().map(|heading| columns::find(heading)).collect();
                let candidate = Self { number, separator, headings, columns };
                if candidate.known() > best.as_ref().map_or(0, Self::known) {
                    best = Some(candidate);
                }
            }
            if best.as_ref().is_some_and(|header| header.known() >= REQUIRED) {
                break;
            }
        }
        if best.as_ref().is_none_or(|header| header.known() < REQUIRED) && is_multi_atmosphere(text) {
            let message = format!(
                "this is a MULTI/RH .atmos file, which has no level populations, collision rates or opacities. A \
                 non-LTE code must compute those first: docs/atmospheres.md shows how to export them from \
                 Lightweaver. The table needs the columns {}",
                required_names()
            );
            return Err(Error::invalid("medium.table", message));
        }
        let nameless = || format!("no row names the columns; the table needs {}", required_names());
        best.ok_or_else(|| Error::invalid("medium.table", nameless()))
    }

    /// Checks that no column is missing or doubled, and returns a warning for each that will not be used.
    pub fn check(&self) -> Result<Vec<String>, Error> {
        let unknown = || self.headings.iter().zip(&self.columns).filter(|(_, c)| c.is_none()).map(|(name, _)| *name);
        let unexpected = || unknown().filter(|heading| !columns::is_expected_extra(heading));
        for (index, column) in COLUMNS.iter().enumerate() {
            let name = column.name;
            match self.columns.iter().filter(|&&found| found == Some(index)).count() {
                0 if index < REQUIRED => {
                    let hint = nearest(name, unexpected())
                        .map(|near| format!("; if `{}` holds it in that unit, rename it", excerpt(near)));
                    return Err(at_line(self.number, format!("no column is named {name}{}", hint.unwrap_or_default())));
                }
                2.. => return Err(at_line(self.number, format!("two columns are named {name}"))),
                _ => {}
            }
        }
        let absent = || (0..COLUMNS.len()).filter(|&n| !self.columns.contains(&Some(n))).map(|n| COLUMNS[n].name);
        let warning = |heading| {
            let hint = nearest(heading, absent()).map_or(".".into(), |name| format!("; did you mean {name}?"));
            format!("The table's column `{}` is not used{hint}", excerpt(heading))
        };
        Ok(unexpected().map(warning).collect())
    }

    fn known(&self) -> usize {
        self.columns.iter().flatten().count()
    }
}

fn required_names() -> String {
    COLUMNS[..REQUIRED].iter().map(|column| column.name).collect::<Vec<_>>().join(", ")
}

/// Such a file opens with the model's name and then its depth scale: "Mass scale", "Tau scale" or "Height scale".
fn is_multi_atmosphere(text: &str) -> bool {
    let mut opening = cells::lines(text).filter(|line| !cells::is_blank(line)).take(3).map(folded);
    opening.any(|line| line.ends_with("scale") && ["mass", "tau", "height"].iter().any(|name| line.starts_with(name)))
}
