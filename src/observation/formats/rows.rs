//! Rows of numbers among titles, headings and comments.

use crate::Error;
use crate::medium::text::cells::{self, DecimalMarks, SEPARATORS};
use crate::observation::heading::Heading;
use crate::observation::sheet::{Column, Sheet, at_line, check_size, refusal};
use crate::observation::{MAX_COLUMNS, MAX_ROWS};
use crate::request::text::{excerpt, folded, without_mark};

/// Only a comment may be longer than this.
const MAX_LINE_BYTES: usize = 20_000;
/// The layout is judged by this many rows, and the headings are sought among as many.
const SAMPLE: usize = 100;
/// What a spreadsheet writes for a number that failed. At the start of a row, it looks like a comment.
const FAILED_CELLS: [&str; 6] = ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?"];

/// A line that is not empty, with its number from 1.
#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub number: usize,
    pub text: &'a str,
}

impl<'a> Line<'a> {
    pub fn is_comment(&self) -> bool {
        cells::is_blank(self.text) && !FAILED_CELLS.iter().any(|cell| self.text.trim_start().starts_with(cell))
    }

    /// Its cells, with the empty ones at the end, and without a comment after them.
    pub fn cells(&self, separator: char) -> Vec<&'a str> {
        let text = self.text.split(" # ").next().unwrap_or_default();
        let mut cells = cells::split(text, separator);
        if separator != ' ' {
            let end = &text[text.trim_end_matches([separator, ' ', '"']).len()..];
            cells.extend(end.matches(separator).map(|_| ""));
        }
        cells
    }

    /// How many of its cells are numbers, and how many are words.
    fn census(&self, separator: char) -> (usize, usize) {
        let cells = self.cells(separator);
        let numbers = cells.iter().filter_map(|cell| cells::number(cell)).count();
        (numbers, cells.iter().filter(|cell| !is_missing(cell)).count() - numbers)
    }

    fn is_row(&self, separator: char) -> bool {
        !self.is_comment() && matches!(self.census(separator), (numbers, words) if numbers > words)
    }
}

pub fn lines(text: &str) -> Result<Vec<Line<'_>>, Error> {
    let all = (1..).zip(cells::lines(without_mark(text))).map(|(number, text)| Line { number, text });
    let lines: Vec<Line> = all.filter(|line| line.text.contains(char::is_alphanumeric)).take(MAX_ROWS + 1).collect();
    if let Some(line) = lines.get(MAX_ROWS) {
        Err(at_line(line.number, format!("a file may have at most {MAX_ROWS} rows")))
    } else if let Some(line) = lines.iter().find(|line| line.text.len() > MAX_LINE_BYTES && !line.is_comment()) {
        Err(at_line(line.number, "is too long; write a row for each wavelength"))
    } else {
        Ok(lines)
    }
}

fn is_missing(cell: &str) -> bool {
    const GAPS: [&str; 7] = ["", "nan", "na", "null", "none", "inf", "infinity"];
    cell.is_ascii() && GAPS.contains(&folded(cell).as_str()) || ["–", "—"].contains(&cell)
}

/// The separator that finds the most numbers and the fewest words, and the usual number of cells in a row.
fn layout(lines: &[Line]) -> (char, usize) {
    let sample: Vec<&Line> = lines.iter().rev().filter(|line| !line.is_comment()).take(SAMPLE).collect();
    let judged = |separator: char| {
        let rows: Vec<_> = sample.iter().filter(|line| line.is_row(separator)).collect();
        let merit: usize = rows.iter().map(|row| row.census(separator)).map(|(numbers, words)| numbers - words).sum();
        let widths: Vec<usize> = rows.iter().map(|row| row.cells(separator).len()).collect();
        let commonest = widths.iter().map(|&width| (widths.iter().filter(|&&own| own == width).count(), width)).max();
        let (regular, width) = commonest.unwrap_or_default();
        ((merit, regular), (separator, width))
    };
    // Of equals, the last would be taken.
    SEPARATORS.into_iter().rev().map(judged).max_by_key(|(rank, _)| *rank).map_or((' ', 0), |(_, layout)| layout)
}

/// The headings in `line`, if they fit rows of `width` cells and enough of them are known.
fn headings<'a>(line: &Line<'a>, separator: char, width: usize) -> Option<Vec<&'a str>> {
    let fitting = |own: char| {
        let names = cells::headings(line.text, own);
        let known = names.iter().filter(|name| Heading::of(name).role.is_some()).count();
        // Rows may end in empty cells that have no heading, or lack those that have one.
        let fits = names.len() == width || (own == separator && own != ' ' && names.len() <= MAX_COLUMNS);
        (fits && known >= width.min(2)).then_some(names)
    };
    let is_brief = |&own: &char| line.text.len() <= MAX_LINE_BYTES && line.cells(own).len() <= 2 * MAX_COLUMNS;
    [separator].into_iter().chain(SEPARATORS).filter(is_brief).find_map(fitting)
}

/// The columns of the table in `lines`. There is at least one, with at least one row.
pub fn table(lines: &[Line], warnings: &mut Vec<String>) -> Result<Sheet, Error> {
    let (separator, width) = layout(lines);
    let is_full = |line: &Line| line.is_row(separator) && line.cells(separator).len() == width;
    let first = lines.iter().position(is_full).ok_or_else(|| refusal("has no rows of numbers"))?;
    let headed = (0..first).rev().take(SAMPLE).find_map(|n| Some((n, headings(&lines[n], separator, width)?)));
    let (start, names) = match &headed {
        Some((n, names)) => with_units(names, lines, n + 1, separator),
        None => (first, Vec::new()),
    };
    let starts_as_number =
        |line: &Line| line.text.trim_start_matches([' ', '\t', '"', '-', '+']).starts_with(char::is_numeric);
    let is_data = |line: &Line| starts_as_number(line) || line.is_row(separator);
    let end = lines.iter().rposition(is_data).unwrap_or(first) + 1;
    let above = lines[..start].iter().filter(|line| headed.is_none() && is_data(line));
    if let Some(line) = above.chain(&lines[end..]).find(|line| !line.is_comment()) {
        warnings.push(format!("Line {} is not taken for a row of the table: `{}`.", line.number, excerpt(line.text)));
    }
    // Files that were joined repeat their headings.
    let repeats = |line: &Line| headed.as_ref().is_some_and(|(n, _)| lines[*n].text == line.text);
    let rows: Vec<Line> =
        lines[start..end].iter().filter(|line| !line.is_comment() && !repeats(line)).copied().collect();
    columns(&rows, separator, width, &names)
}

/// Joins `names` to their units if line `next` has those, and returns where the rows start.
fn with_units(names: &[&str], lines: &[Line], next: usize, separator: char) -> (usize, Vec<String>) {
    let line = &lines[next];
    if line.is_comment() || line.census(separator).0 > 0 {
        return (next, names.iter().map(|name| name.to_string()).collect());
    }
    let units = line.cells(separator).into_iter().chain(std::iter::repeat(""));
    (next + 1, names.iter().zip(units).map(|(name, unit)| format!("{name} [{unit}]").replace(" []", "")).collect())
}

fn columns(rows: &[Line], separator: char, width: usize, names: &[String]) -> Result<Sheet, Error> {
    let count = width.max(names.len());
    check_size(rows.len(), count).map_err(refusal)?;
    let named = |n: usize| Column::new(names.get(n).map_or("", String::as_str), Vec::with_capacity(rows.len()));
    let mut columns: Vec<Column> = (0..count).map(named).collect();
    let needed = if names.is_empty() { width } else { width.min(names.len()) };
    let mut marks = DecimalMarks::default();
    for row in rows {
        let cells = row.cells(separator);
        let allowed = if names.is_empty() { width } else { names.len() };
        if cells.len() < needed || cells.iter().skip(allowed).any(|cell| !cell.is_empty()) {
            let message = format!("has {} cells, and the table {allowed} columns; is the file damaged?", cells.len());
            return Err(at_line(row.number, message));
        }
        for (n, column) in columns.iter_mut().enumerate() {
            let cell = cells.get(n).copied().unwrap_or_default();
            let value = cells::number(cell);
            if value.is_some() {
                marks.check(cell).map_err(|message| at_line(row.number, message))?;
            } else if column.flaw.is_none() && !is_missing(cell) {
                column.flaw =
                    Some(at_line(row.number, format!("`{}` in column {} is not a number", excerpt(cell), n + 1)));
            }
            column.values.push(value.unwrap_or(f64::NAN));
        }
    }
    while columns.len() > 1 && columns.last().is_some_and(|last| last.is_empty() && last.heading.text.is_empty()) {
        columns.pop();
    }
    Ok(Sheet { columns, lines: rows.iter().map(|row| row.number).collect(), ..Sheet::default() })
}
