//! Columns of numbers as people's tools save them: what the readers of tables and of plain models share.

pub mod cells;
mod header;
mod records;
pub mod units;

pub use header::{Column, Header, Layout, column};
pub use records::{Record, order, order_heights, records};

use crate::Error;
use crate::request::text::without_mark;

/// The most heights that a table may have.
pub const MAX_ROWS: usize = 5000;
/// The longest text that a table may be.
pub const MAX_BYTES: usize = 10 << 20;
/// With comments and unused columns, a table may still have no more lines than this, and no longer ones.
const MAX_LINES: usize = 10 * MAX_ROWS;
const MAX_LINE_BYTES: usize = 100_000;
/// Beyond this many, warnings stop being read.
const MAX_WARNINGS: usize = 10;

/// 1% of the speed of light: Doppler shifts are taken to first order.
pub const MAX_SPEED_KM_S: f64 = 3000.0;

/// `text` without the marks at its ends, unless it is too large or is no text at all.
pub fn checked(text: &str) -> Result<&str, Error> {
    if text.len() > MAX_BYTES {
        return Err(Error::invalid("medium.table", format!("is larger than the limit of {} MB", MAX_BYTES >> 20)));
    }
    let text = without_mark(text).trim_end_matches(['\0', '\u{1a}']);
    if text.chars().take(2000).filter(|c| c.is_control() && !c.is_whitespace()).count() > 20 {
        let message = "this is a binary file, and only text is read. Save a spreadsheet as CSV. From a binary model, \
                       such as RH's in two or three dimensions, write one column as text";
        return Err(Error::invalid("medium.table", message));
    }
    for (number, line) in (1..).zip(cells::lines(text)) {
        if line.len() > MAX_LINE_BYTES {
            return Err(at_line(number, "is too long to be a row of a table; is this a text file?"));
        } else if number > MAX_LINES && line.contains(char::is_alphanumeric) {
            return Err(at_line(number, format!("a table may have at most {MAX_ROWS} rows")));
        }
    }
    Ok(text)
}

/// Counts the warnings that are too many to read.
pub fn shorten(warnings: &mut Vec<String>) {
    if warnings.len() > MAX_WARNINGS {
        let more = warnings.split_off(MAX_WARNINGS).len();
        warnings.push(format!("The table gave {more} more warnings."));
    }
}

/// An error about line `number` of the table, counted from 1.
pub fn at_line(number: usize, message: impl std::fmt::Display) -> Error {
    Error::invalid("medium.table", format!("line {number}: {message}"))
}
