//! The row that names a table's columns, and the row of units that may follow it.

use super::units::{self, Named, Quantity, Units};
use super::{at_line, cells};
use crate::Error;
use crate::request::text::{excerpt, folded};

/// A column, and the range of its values in our unit.
pub struct Column {
    pub quantity: Quantity,
    pub min: f64,
    pub max: f64,
}

pub const fn column(name: &'static str, stems: &'static str, units: Units, min: f64, max: f64) -> Column {
    Column { quantity: Quantity { name, stems, units }, min, max }
}

/// The columns that one kind of table may have.
pub struct Layout {
    pub columns: &'static [Column],
    /// A row that names this many, from the first, is surely the header.
    pub telling: usize,
    /// The fewest numbers in a row of data.
    pub fewest: usize,
    /// Whether a heading is one that exports often carry, and that can be passed over without a warning.
    pub is_expected_extra: fn(&str) -> bool,
}

impl Layout {
    /// The standard name of a column.
    pub fn name(&self, index: usize) -> &'static str {
        self.columns[index].quantity.name
    }
}

/// One cell of the row.
pub struct Heading<'a> {
    pub text: &'a str,
    /// The column that it looks like, whether or not it is used.
    pub like: Option<Named<'a>>,
    /// Its index in the layout and the size of its unit, if it is used.
    pub column: Option<(usize, f64)>,
    /// Whether it has its column's standard name, in any case and punctuation.
    is_standard: bool,
}

impl<'a> Heading<'a> {
    fn new(text: &'a str, layout: &Layout) -> Self {
        let like = units::identify(text, layout.columns.iter().map(|column| &column.quantity));
        let like = like.filter(|_| !(layout.is_expected_extra)(text));
        let column = like.and_then(|like| Some((like.index, like.size?)));
        let is_standard = column.is_some_and(|(index, _)| folded(text) == folded(layout.name(index)));
        Self { text, like, column, is_standard }
    }

    pub fn holds(&self, index: usize) -> bool {
        self.column.is_some_and(|(own, _)| own == index)
    }

    /// Why it is not the column that it looks like.
    pub fn unit_fault(&self) -> Option<String> {
        let like = self.like.filter(|like| like.size.is_none())?;
        let fault = match like.unit {
            "" => "gives no unit".into(),
            unit => format!("is in `{}`, which is no unit that the reader knows for it", excerpt(unit)),
        };
        Some(format!("`{}` {fault}", excerpt(self.text)))
    }
}

/// The row that names the columns.
pub struct Header<'a> {
    /// Its line number, from 1.
    pub number: usize,
    /// That of its last row, which may be one of units.
    pub last: usize,
    pub separator: char,
    pub layout: &'static Layout,
    pub headings: Vec<Heading<'a>>,
}

impl<'a> Header<'a> {
    /// Finds the line that names the most columns of `layout`, which may be a comment, as numpy writes it.
    pub fn find(text: &'a str, layout: &'static Layout) -> Option<Self> {
        let (all, telling) = (layout.columns.len(), layout.telling);
        let mut best: Option<Self> = None;
        // Names that are not standard may be a description, with the real heading still to come.
        let rank = |header: &Self| {
            let used = header.headings.iter().filter(|heading| heading.column.is_some());
            (header.standard().min(telling) / telling, header.likeness(0..all), used.count())
        };
        for (number, line) in (1..).zip(cells::lines(text)) {
            if !cells::has_words(line) {
                if !cells::is_blank(line) && best.as_ref().is_some_and(|best| best.likeness(0..telling) == telling) {
                    break;
                }
                continue;
            }
            for separator in cells::SEPARATORS {
                let headings =
                    cells::headings(line, separator).into_iter().map(|cell| Heading::new(cell, layout)).collect();
                let candidate = Self { number, last: number, separator, layout, headings };
                let better = |best: &Self| {
                    rank(&candidate) > rank(best) || (rank(&candidate) == rank(best) && best.number < number)
                };
                if candidate.likeness(0..all) > 1 && best.as_ref().is_none_or(better) {
                    best = Some(candidate);
                }
            }
            if best.as_ref().is_some_and(|best| best.standard() >= telling) {
                break;
            }
        }
        best
    }

    /// How many of these columns some heading looks like.
    pub fn likeness(&self, columns: std::ops::Range<usize>) -> usize {
        columns.filter(|index| self.headings.iter().any(|h| h.like.is_some_and(|like| like.index == *index))).count()
    }

    fn standard(&self) -> usize {
        self.headings.iter().filter(|heading| heading.is_standard).count()
    }

    /// Takes the row of units, if one follows in `text`. No column may be doubled.
    pub fn complete(&mut self, text: &'a str, warnings: &mut Vec<String>) -> Result<(), Error> {
        if let Some(row) = cells::lines(text).nth(self.number) {
            self.take_units(row, warnings);
        }
        self.settle_doubles()
    }

    /// Whether some heading gives this column.
    pub fn has(&self, index: usize) -> bool {
        self.headings.iter().any(|heading| heading.holds(index))
    }

    /// The headings that are not used, and that the user might expect to be.
    pub fn unused(&self) -> impl Iterator<Item = &Heading<'a>> {
        self.headings.iter().filter(|h| h.column.is_none() && !(self.layout.is_expected_extra)(h.text))
    }

    /// Why the heading that looks like a column is not that column.
    pub fn fault_for(&self, index: usize) -> Option<String> {
        self.unused().filter(|h| h.like.is_some_and(|like| like.index == index)).find_map(Heading::unit_fault)
    }

    /// If `row` is one of units, it serves the headings that have none. Where the two differ, the heading holds.
    fn take_units(&mut self, row: &'a str, warnings: &mut Vec<String>) {
        let layout = self.layout;
        let size =
            |heading: &Heading, unit: &str| units::size(unit, layout.columns[heading.like?.index].quantity.units);
        let are_units = |cells: &Vec<&str>| {
            let known = self.headings.iter().zip(cells).filter(|(heading, unit)| size(heading, unit).is_some()).count();
            cells.len() <= self.headings.len() && 2 * known > layout.fewest && cells::has_words(row)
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
        for index in 0..self.layout.columns.len() {
            if self.headings.iter().any(|heading| heading.holds(index) && heading.is_standard) {
                let others = self.headings.iter_mut().filter(|heading| heading.holds(index) && !heading.is_standard);
                others.for_each(|heading| heading.column = None);
            }
            let same: Vec<_> = self.headings.iter().filter(|h| h.holds(index)).map(|h| excerpt(h.text)).collect();
            if let [first, second, ..] = &same[..] {
                let name = self.layout.name(index);
                return Err(at_line(self.number, format!("two columns are named {name}: `{first}` and `{second}`")));
            }
        }
        Ok(())
    }
}
