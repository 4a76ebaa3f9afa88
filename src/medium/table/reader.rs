//! Reads the text of a table. What is ambiguous or missing is an error that names the line and the column.

use super::cells::DecimalMarks;
use super::columns::{self, COLUMNS};
use super::header::Header;
use super::{COMPUTE_FIRST, Row, at_line, cartesian, cells, constants};
use crate::Error;
use crate::request::text::{excerpt, without_mark};
use crate::request::{LineConstants, Transition, within};
use serde::Serialize;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;

/// The most heights that a table may have.
pub const MAX_ROWS: usize = 5000;
/// The longest text that a table may be.
pub const MAX_BYTES: usize = 10 << 20;
/// With comments and unused columns, a table may still have no more lines than this, and no longer ones.
const MAX_LINES: usize = 10 * MAX_ROWS;
const MAX_LINE_BYTES: usize = 20_000;
/// Beyond this many, warnings stop being read.
const MAX_WARNINGS: usize = 10;

/// What a table holds.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "TableContents", optional_fields))]
#[non_exhaustive]
pub struct Contents {
    /// The columns that are used, under their standard names, from the top down.
    #[cfg_attr(test, ts(type = "Record<string, number[]>"))]
    pub columns: BTreeMap<&'static str, Vec<f64>>,
    /// What was skipped.
    pub warnings: Vec<String>,
    /// The line, if the comment rows define it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<LineConstants>,
    /// The levels, if the comment rows define them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub transition: Option<Transition>,
}

impl Contents {
    pub(super) fn rows(&self) -> Vec<Row> {
        let columns = COLUMNS.each_ref().map(|column| self.columns.get(column.quantity.name));
        let row = |n: usize| {
            let [z, t, xi, lower, inelastic, elastic, kappa, sigma, emissivity, b, theta, chi, vx, vy, vz] =
                columns.map(|column| column.map_or(0.0, |values| values[n]));
            Row {
                height_km: z,
                temperature_k: t,
                microturbulence_km_s: xi,
                lower_population_cm3: lower,
                inelastic_rate_s: inelastic,
                elastic_rate_s: elastic,
                continuum_absorption_cm: kappa,
                continuum_scattering_cm: sigma,
                continuum_emissivity: emissivity,
                field_gauss: cartesian(b, theta, chi),
                velocity_km_s: [vx, vy, vz],
            }
        };
        (0..columns[0].map_or(0, Vec::len)).map(row).collect()
    }
}

/// One line's numbers, in the order of [`COLUMNS`], so that the height comes first.
struct Record {
    number: usize,
    values: [f64; COLUMNS.len()],
}

/// Reads a table, in the format of `docs/atmospheres.md`.
pub fn read(text: &str) -> Result<Contents, Error> {
    if text.len() > MAX_BYTES {
        return Err(Error::invalid("medium.table", format!("is larger than the limit of {} MB", MAX_BYTES >> 20)));
    }
    let text = without_mark(text).trim_end_matches(['\0', '\u{1a}']);
    if text.chars().take(2000).filter(|c| c.is_control() && !c.is_whitespace()).count() > 20 {
        let message = format!(
            "this is a binary file, and a table is text; save a spreadsheet as CSV. A model atmosphere has no level \
             populations, collision rates or opacities. {COMPUTE_FIRST}"
        );
        return Err(Error::invalid("medium.table", message.trim_end_matches('.')));
    }
    for (number, line) in (1..).zip(cells::lines(text)) {
        if line.len() > MAX_LINE_BYTES {
            return Err(at_line(number, "is too long to be a row of a table; is this a text file?"));
        } else if number > MAX_LINES && line.contains(char::is_alphanumeric) {
            return Err(at_line(number, format!("a table may have at most {MAX_ROWS} rows")));
        }
    }
    let mut warnings = Vec::new();
    let header = Header::read(text, &mut warnings)?;
    let (line, transition) = constants::read(text, &mut warnings)?;
    let mut records = records(text, &header, &mut warnings)?;
    order_from_the_top(&mut records, &mut warnings)?;
    let values = |index: usize| records.iter().map(|record| record.values[index]).collect();
    let mut columns = BTreeMap::new();
    for (index, _) in header.headings.iter().filter_map(|heading| heading.column) {
        columns.insert(columns::name(index), values(index));
    }
    if warnings.len() > MAX_WARNINGS {
        let more = warnings.split_off(MAX_WARNINGS).len();
        warnings.push(format!("The table gave {more} more warnings."));
    }
    Ok(Contents { columns, warnings, line, transition })
}

fn records(text: &str, header: &Header, warnings: &mut Vec<String>) -> Result<Vec<Record>, Error> {
    let mut records = Vec::new();
    let mut marks = DecimalMarks::default();
    for (number, line) in (1..).zip(cells::lines(text)) {
        if number <= header.last {
            if !cells::is_blank(line) && cells::count_numbers(line) >= columns::REQUIRED && number < header.number {
                warnings.push(format!("Line {number} of the table stands above the headings, and was skipped."));
            }
            continue;
        }
        // A spreadsheet's #N/A or Fortran's ***** in the first cell looks like a comment mark, but is lost data.
        let lost = ["#N/A", "#NUM!", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?"].iter().any(|code| line.starts_with(code))
            || (line.trim_start().starts_with("****") && line.contains(|c: char| c.is_ascii_digit()));
        if (cells::is_blank(line) && !lost) || constants::is_constant(line) {
            continue;
        }
        let line = line.split_once(" # ").map_or(line, |(data, _)| data);
        if line.split_once(char::is_numeric).is_none_or(|(start, _)| start.contains(char::is_alphabetic))
            && cells::count_numbers(line) < 3
        {
            warnings.push(format!("Line {number} of the table is text, and was skipped: `{}`", excerpt(line.trim())));
            continue;
        }
        if records.len() == MAX_ROWS {
            return Err(at_line(number, format!("a table may have at most {MAX_ROWS} rows")));
        }
        let cells = aligned_cells(line, header, records.len()).map_err(|message| at_line(number, message))?;
        let mut values = [0.0; COLUMNS.len()];
        for (position, heading) in header.headings.iter().enumerate() {
            let Some((index, size)) = heading.column else { continue };
            let (column, cell) = (&COLUMNS[index], cells.get(position).copied().unwrap_or(""));
            let value = cell_value(cell, column.min / size..=column.max / size, &mut marks).map(|value| value * size);
            values[index] = value.map_err(|message| {
                let place = format!("line {number}, column {} ({})", position + 1, excerpt(heading.text));
                Error::invalid("medium.table", format!("{place}: {message}"))
            })?;
        }
        records.push(Record { number, values });
    }
    Ok(records)
}

/// The cells of data row `row`, one for each heading. numpy lets the header's separator differ from the rows'.
fn aligned_cells<'a>(line: &'a str, header: &Header, row: usize) -> Result<Vec<&'a str>, String> {
    let wanted = header.headings.len();
    for separator in [header.separator].into_iter().chain(cells::SEPARATORS) {
        let mut cells = cells::split(line, separator);
        // pandas and R print a row index that has no heading.
        let is_index = |cell: &str| cell.parse().is_ok_and(|index: usize| index == row || index == row + 1);
        if separator == ' ' && cells.len() == wanted + 1 && is_index(cells[0]) {
            cells.remove(0);
        }
        if cells.len() == wanted {
            return Ok(cells);
        }
    }
    let cells = cells::split(line, header.separator);
    // Empty cells at the end of a row still have their separators, so the others are known to be in place.
    if cells.len() < wanted && header.separator != ' ' && line.matches(header.separator).count() + 1 >= wanted {
        return Ok(cells);
    }
    let commas = header.separator == ',' && cells.len() > wanted;
    let hint = if commas { "; numbers with commas in them need semicolons or tabs between the columns" } else { "" };
    Err(format!("found {} values, but line {} names {wanted} columns{hint}", cells.len(), header.number))
}

fn cell_value(cell: &str, range: RangeInclusive<f64>, marks: &mut DecimalMarks) -> Result<f64, String> {
    if cell.is_empty() {
        return Err("the value is missing".into());
    }
    let value = cells::number(cell).ok_or_else(|| {
        let is_grouping = |c: char| c.is_whitespace() || ".,'’".contains(c);
        let grouped = cells::number(&cell.replace(is_grouping, "")).is_some();
        format!("`{}` is not a number{}", excerpt(cell), if grouped { "; remove any thousands separators" } else { "" })
    })?;
    marks.check(cell)?;
    let hint = if cells::may_group_thousands(cell) { "; remove any thousands separators" } else { "" };
    within(value, *range.start(), *range.end()).map(|()| value).map_err(|message| message + hint)
}

/// Drops repeated rows, checks that the heights run one way, and puts the top first.
fn order_from_the_top(records: &mut Vec<Record>, warnings: &mut Vec<String>) -> Result<(), Error> {
    records.dedup_by(|this, previous| {
        let repeated = this.values == previous.values;
        if repeated {
            warnings.push(format!("Line {} of the table repeats the row before it, and was skipped.", this.number));
        }
        repeated
    });
    let [first, .., last] = &records[..] else {
        return Err(Error::invalid("medium.table", "needs at least two rows of numbers, at different heights"));
    };
    let rising = last.values[0] > first.values[0];
    for (previous, this) in records.iter().zip(&records[1..]) {
        let (height, other) = (this.values[0], previous.number);
        // Closer than a millimetre, two heights cannot hold the nodes of a cell between them.
        if (height - previous.values[0]).abs() < 1e-6 {
            let message = format!("height_km is {height}, as on line {other}; for a jump, put the rows 0.001 km apart");
            return Err(at_line(this.number, message));
        }
        if (height > previous.values[0]) != rising {
            let message = format!("height_km {height} is out of order after line {other}; sort the rows by height");
            return Err(at_line(this.number, message));
        }
    }
    if rising {
        records.reverse();
    }
    Ok(())
}
