//! The row that names a table's columns, and the row of units that may follow it.

use super::columns::{self, COLUMNS, COMPUTED, REQUIRED};
use super::units::{self, Named};
use super::{at_line, cells};
use crate::Error;
use crate::request::text::{excerpt, folded, nearest};

/// One cell of the row.
pub(super) struct Heading<'a> {
    pub text: &'a str,
    /// The column that it looks like, whether or not it is used.
    like: Option<Named<'a>>,
    /// Its index in [`COLUMNS`] and the size of its unit, if it is used.
    pub column: Option<(usize, f64)>,
}

impl<'a> Heading<'a> {
    fn new(text: &'a str) -> Self {
        let like = columns::find(text);
        Self { text, like, column: like.and_then(|like| Some((like.index, like.size?))) }
    }

    /// Whether it has its column's standard name, in any case and punctuation.
    fn is_standard(&self) -> bool {
        self.column.is_some_and(|(index, _)| folded(self.text) == folded(columns::name(index)))
    }

    fn holds(&self, index: usize) -> bool {
        self.column.is_some_and(|(own, _)| own == index)
    }

    /// Why it is not the column that it looks like.
    fn unit_fault(&self) -> Option<String> {
        let like = self.like.filter(|like| like.size.is_none())?;
        let fault = match like.unit {
            "" => "gives no unit".into(),
            unit => format!("is in `{}`, which is no unit that the reader knows for it", excerpt(unit)),
        };
        Some(format!("`{}` {fault}", excerpt(self.text)))
    }
}

/// The row that names the columns.
pub(super) struct Header<'a> {
    /// Its line number, from 1.
    pub number: usize,
    /// That of its last row, which may be one of units.
    pub last: usize,
    pub separator: char,
    pub headings: Vec<Heading<'a>>,
}

impl<'a> Header<'a> {
    /// Finds the line that names the most columns, which may be a comment, as numpy writes it. No column may be
    /// missing or doubled, and each that will not be used gets a warning.
    pub fn read(text: &'a str, warnings: &mut Vec<String>) -> Result<Self, Error> {
        let header = Self::find(text).filter(|header| header.likeness(COMPUTED) > 0);
        let mut header = header.ok_or_else(|| Error::invalid("medium.table", without_columns(text)))?;
        if let Some(row) = cells::lines(text).nth(header.number) {
            header.take_units(row, warnings);
        }
        header.settle_doubles()?;
        let absent: Vec<usize> = (0..COLUMNS.len()).filter(|&n| !header.headings.iter().any(|h| h.holds(n))).collect();
        let unused = || header.headings.iter().filter(|h| h.column.is_none() && !columns::is_expected_extra(h.text));
        let fault_for = |index: usize| {
            unused().filter(|h| h.like.is_some_and(|like| like.index == index)).find_map(Heading::unit_fault)
        };

        let missing = absent.iter().filter(|index| **index < REQUIRED).map(|&index| {
            let name = columns::name(index);
            let near = || nearest(name, unused().filter(|h| h.like.is_none()).map(|h| h.text));
            let hint = fault_for(index).or_else(|| near().map(|near| format!("is it `{}`?", excerpt(near))));
            hint.map_or(name.into(), |hint| format!("{name} ({hint})"))
        });
        let missing: Vec<String> = missing.collect();
        if !missing.is_empty() {
            let advice = if header.likeness(COMPUTED) < COMPUTED.len() - 1 { super::COMPUTE_FIRST } else { "" };
            let message = format!("no column is named {}. {advice}", missing.join(", "));
            return Err(at_line(header.number, message.trim_end_matches(['.', ' '])));
        }
        warnings.extend(unused().map(|heading| {
            let fault = heading.unit_fault().filter(|_| heading.like.is_some_and(|like| absent.contains(&like.index)));
            let near = nearest(heading.text, absent.iter().map(|index| columns::name(*index)));
            let hint = near.map_or(".".into(), |name| format!("; did you mean {name}?"));
            match fault {
                Some(fault) => format!("The table's column {fault}, and is not used{hint}"),
                None => format!("The table's column `{}` is not used{hint}", excerpt(heading.text)),
            }
        }));
        Ok(header)
    }

    fn find(text: &'a str) -> Option<Self> {
        let mut best: Option<Self> = None;
        // Names that are not standard may be a description, with the real heading still to come.
        let rank = |header: &Self| {
            let used = header.headings.iter().filter(|heading| heading.column.is_some());
            (header.standard().min(REQUIRED) / REQUIRED, header.likeness(0..COLUMNS.len()), used.count())
        };
        for (number, line) in (1..).zip(cells::lines(text)) {
            if !cells::has_words(line) {
                if !cells::is_blank(line) && best.as_ref().is_some_and(|best| best.likeness(0..REQUIRED) == REQUIRED) {
                    break;
                }
                continue;
            }
            for separator in cells::SEPARATORS {
                let headings = cells::headings(line, separator).into_iter().map(Heading::new).collect();
                let candidate = Self { number, last: number, separator, headings };
                let better = |best: &Self| {
                    rank(&candidate) > rank(best) || (rank(&candidate) == rank(best) && best.number < number)
                };
                if candidate.likeness(0..COLUMNS.len()) > 1 && best.as_ref().is_none_or(better) {
                    best = Some(candidate);
                }
            }
            if best.as_ref().is_some_and(|best| best.standard() >= REQUIRED) {
                break;
            }
        }
        best
    }

    /// How many of these columns some heading looks like.
    fn likeness(&self, columns: std::ops::Range<usize>) -> usize {
        columns.filter(|index| self.headings.iter().any(|h| h.like.is_some_and(|like| like.index == *index))).count()
    }

    fn standard(&self) -> usize {
        self.headings.iter().filter(|heading| heading.is_standard()).count()
    }

    /// If `row` is one of units, it serves the headings that have none. Where the two differ, the heading holds.
    fn take_units(&mut self, row: &'a str, warnings: &mut Vec<String>) {
        let size = |heading: &Heading, unit: &str| units::size(unit, COLUMNS[heading.like?.index].quantity.units);
        let are_units = |cells: &Vec<&str>| {
            let known = self.headings.iter().zip(cells).filter(|(heading, unit)| size(heading, unit).is_some()).count();
            cells.len() <= self.headings.len() && 2 * known > REQUIRED && cells::has_words(row)
        };
        let splits = [self.separator].into_iter().chain(cells::SEPARATORS);
        let Some(units) = splits.map(|separator| cells::split(cells::uncommented(row), separator)).find(are_units)
        else {
            return;
        };
        self.last += 1;
        for (heading, unit) in self.headings.iter_mut().zip(units).filter(|(_, unit)| cells::has_words(unit)) {
            let Some(like) = heading.like else { continue };
            let stated = size(heading, unit);
            if like.unit.is_empty() && (stated.is_some() || like.size.is_none()) {
                heading.like = Some(Named { unit, size: stated, ..like });
                heading.column = stated.map(|size| (like.index, size));
            } else if like.size.is_some() && stated != like.size && unit != "cgs" {
                let (number, text, unit) = (self.last, excerpt(heading.text), excerpt(unit));
                warnings.push(format!(
                    "Line {number} of the table says that `{text}` is in {unit}, but the heading's unit is used. If \
                     the numbers are in {unit}, put that in the heading."
                ));
            }
        }
    }

    /// Of two headings for one column, the one with the standard name is used.
    fn settle_doubles(&mut self) -> Result<(), Error> {
        for index in 0..COLUMNS.len() {
            if self.headings.iter().any(|heading| heading.holds(index) && heading.is_standard()) {
                let others = self.headings.iter_mut().filter(|heading| heading.holds(index) && !heading.is_standard());
                others.for_each(|heading| heading.column = None);
            }
            let same: Vec<_> = self.headings.iter().filter(|h| h.holds(index)).map(|h| excerpt(h.text)).collect();
            if let [first, second, ..] = &same[..] {
                let name = columns::name(index);
                return Err(at_line(self.number, format!("two columns are named {name}: `{first}` and `{second}`")));
            }
        }
        Ok(())
    }
}

/// What to say of a text that names no population, rate or opacity.
fn without_columns(text: &str) -> String {
    let needs = (0..REQUIRED).map(columns::name).collect::<Vec<_>>().join(", ");
    let what = if is_multi_atmosphere(text) {
        "this is a MULTI/RH .atmos file, which has no level populations, collision rates or opacities"
    } else if cells::lines(text).any(|line| cells::count_numbers(line) >= 2) {
        "this looks like a plain model atmosphere: no column is named as its level populations, collision rates or \
         opacities"
    } else {
        return format!("no row names the columns; the table needs {needs}");
    };
    format!("{what}. {} The table needs the columns {needs}", super::COMPUTE_FIRST)
}

/// Such a file opens with the model's name and then its depth scale: "Mass scale", "Tau scale" or "Height scale".
fn is_multi_atmosphere(text: &str) -> bool {
    let mut opening = cells::lines(text).filter(|line| !cells::is_blank(line)).take(3).map(folded);
    opening.any(|line| line.ends_with("scale") && ["mass", "tau", "height"].iter().any(|name| line.starts_with(name)))
}
