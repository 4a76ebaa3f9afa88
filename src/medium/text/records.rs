//! The rows of numbers below a header. What is ambiguous or missing is an error that names the line and the column.

use super::cells::{self, DecimalMarks};
use super::{Header, MAX_ROWS, at_line};
use crate::Error;
use crate::request::text::excerpt;
use crate::request::within;
use std::ops::RangeInclusive;

/// One line's numbers, in the order of the layout's columns.
pub struct Record {
    pub number: usize,
    pub values: Vec<f64>,
}

/// The rows of `text` below its `header`, but for those that are a `remark`. A column past the end of the layout holds
/// opacities or emissivities.
pub fn records(
    text: &str,
    header: &Header,
    remark: fn(&str) -> bool,
    warnings: &mut Vec<String>,
) -> Result<Vec<Record>, Error> {
    let columns = header.layout.columns;
    let count = header.headings.iter().filter_map(|h| h.column).fold(columns.len(), |n, (index, _)| n.max(index + 1));
    let mut records = Vec::new();
    let mut marks = DecimalMarks::default();
    for (number, line) in (1..).zip(cells::lines(text)) {
        if number <= header.last {
            if !cells::is_blank(line)
                && cells::count_numbers(line) >= header.layout.fewest.max(3)
                && number < header.number
            {
                warnings.push(format!("Line {number} of the table stands above the headings, and was skipped."));
            }
            continue;
        }
        // A spreadsheet's #N/A or Fortran's ***** in the first cell looks like a comment mark, but is lost data.
        let lost = ["#N/A", "#NUM!", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?"].iter().any(|code| line.starts_with(code))
            || (line.trim_start().starts_with("****") && line.contains(|c: char| c.is_ascii_digit()));
        if (cells::is_blank(line) && !lost) || remark(line) {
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
        let mut values = vec![0.0; count];
        for (position, heading) in header.headings.iter().enumerate() {
            let Some((index, size)) = heading.column else { continue };
            let (min, max) = columns.get(index).map_or((0.0, 1e6), |column| (column.min, column.max));
            let cell = cells.get(position).copied().unwrap_or("");
            let value = cell_value(cell, min / size..=max / size, &mut marks).map(|value| value * size);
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

/// Drops repeated rows, checks that `column` runs one way, and makes it ascend. `name` is what the file calls it, and
/// two of its values must differ by `gap`.
pub fn order(
    records: &mut Vec<Record>,
    (column, name): (usize, &str),
    gap: fn(f64) -> f64,
    warnings: &mut Vec<String>,
) -> Result<(), Error> {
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
    let rising = last.values[column] > first.values[column];
    for (previous, this) in records.iter().zip(&records[1..]) {
        let (value, other) = (this.values[column], previous.number);
        if (value - previous.values[column]).abs() < gap(value) {
            let advice = if name == "height_km" { "0.001 km apart" } else { "slightly apart" };
            let message = format!("{name} is {value}, as on line {other}; for a jump, put the rows {advice}");
            return Err(at_line(this.number, message));
        }
        if (value > previous.values[column]) != rising {
            let message = format!("{name} {value} is out of order after line {other}; sort the rows by height");
            return Err(at_line(this.number, message));
        }
    }
    if !rising {
        records.reverse();
    }
    Ok(())
}

/// The same for heights, which end up from the top down. Closer than a millimetre, two cannot hold a cell's nodes.
pub fn order_heights(records: &mut Vec<Record>, column: usize, warnings: &mut Vec<String>) -> Result<(), Error> {
    order(records, (column, "height_km"), |_| 1e-6, warnings).map(|()| records.reverse())
}
