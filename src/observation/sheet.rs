//! What every format is lowered to: columns of numbers, and what the file says about them.

use super::heading::Heading;
use super::interview::{Clue, Interview, guess};
use super::{FitsPart, MAX_CELLS, MAX_COLUMNS, MAX_ROWS, Normalization, ObservationFormat, SignalUnit};
use crate::Error;
use std::collections::BTreeSet;
use std::fmt::Display;

#[derive(Clone, Default)]
pub struct Column {
    pub heading: Heading,
    /// NaN where there is none.
    pub values: Vec<f64>,
    /// Why the column cannot be used, if it holds something other than numbers.
    pub flaw: Option<Error>,
}

impl Column {
    pub fn new(heading: &str, values: Vec<f64>) -> Self {
        Self { heading: Heading::of(heading), values, flaw: None }
    }

    pub fn is_empty(&self) -> bool {
        self.flaw.is_none() && self.values.iter().all(|value| value.is_nan())
    }

    /// Whether it rises or falls throughout, as wavelengths do.
    pub fn is_monotonic(&self) -> bool {
        self.values.is_sorted_by(|a, b| a < b) || self.values.is_sorted_by(|a, b| a > b)
    }
}

/// What a file tells beyond its headings.
#[derive(Default)]
pub struct Clues {
    /// The origin, if the wavelengths are offsets.
    pub origin: Option<Clue<f64>>,
    /// The unit that the format gives to Q, U and V.
    pub signals: Option<SignalUnit>,
    pub mu: Option<Clue<f64>>,
    pub azimuth: Option<Clue<f64>>,
    pub positive_q: Option<Clue<f64>>,
    pub normalization: Option<Clue<Normalization>>,
}

#[derive(Default)]
pub struct Sheet {
    pub format: ObservationFormat,
    pub parts: Vec<FitsPart>,
    /// All of one length.
    pub columns: Vec<Column>,
    /// The wavelengths, if they come from outside the columns.
    pub axis: Option<Column>,
    /// Text: the line that each row stands on.
    pub lines: Vec<usize>,
    /// FITS: the HDU that the columns come from.
    pub hdu: Option<usize>,
    /// FITS image: the axis along which they lie, from 1.
    pub stokes_axis: Option<usize>,
    pub clues: Clues,
    pub simulated: bool,
}

impl Sheet {
    pub fn rows(&self) -> usize {
        self.columns.first().map_or(0, |column| column.values.len())
    }

    /// Whether the file follows our own conventions, and so leaves nothing open.
    pub fn is_ours(&self) -> bool {
        self.format == ObservationFormat::Stokeslab
    }

    /// An error about one row.
    pub fn at_row(&self, row: usize, message: impl Display) -> Error {
        match (self.lines.get(row), self.hdu) {
            (Some(&line), _) => at_line(line, message),
            (None, Some(hdu)) => in_hdu(hdu, format!("point {}: {message}", row + 1)),
            (None, None) => refusal(format!("point {}: {message}", row + 1)),
        }
    }

    /// Keeps the rows of one curve, and returns its number. Column `place` numbers the curves, which the file calls
    /// `plural`.
    pub fn keep_curve(&mut self, place: usize, plural: &str, interview: &mut Interview) -> Result<usize, Error> {
        let numbers = self.columns[place].values.clone();
        if let Some(row) = numbers.iter().position(|&number| !is_index(number)) {
            return Err(
                self.at_row(row, format!("column {} numbers the {plural}, and needs a whole number", place + 1))
            );
        }
        let curve = choose_curve(&numbers.iter().map(|&number| number as usize).collect(), plural, interview)?;
        let mut kept = numbers.iter().cycle().map(|&number| number as usize == curve);
        self.columns.iter_mut().for_each(|column| column.values.retain(|_| kept.next() == Some(true)));
        self.lines.retain(|_| kept.next() == Some(true));
        Ok(curve)
    }
}

/// Refuses a table that is too large to hold.
pub fn check_size(rows: usize, columns: usize) -> Result<(), String> {
    if rows <= MAX_ROWS && columns <= MAX_COLUMNS && rows * columns <= MAX_CELLS {
        return Ok(());
    }
    Err(format!(
        "has {rows} rows of {columns} columns, and the limits are {MAX_ROWS} rows, {MAX_COLUMNS} columns and {MAX_CELLS} \
         cells; write a row for each wavelength"
    ))
}

pub fn is_index(number: f64) -> bool {
    number.fract() == 0.0 && (0.0..1e9).contains(&number)
}

/// The one of `numbers` to read. It is asked for if there are several.
pub fn choose_curve(numbers: &BTreeSet<usize>, plural: &str, interview: &mut Interview) -> Result<usize, Error> {
    const LISTED: usize = 8;
    let &first = numbers.first().ok_or_else(|| refusal("has no profiles"))?;
    let listed: Vec<_> = numbers.iter().take(LISTED).map(usize::to_string).collect();
    let listed = listed.join(", ") + if numbers.len() > LISTED { ", …" } else { "" };
    let clue = match numbers.len() {
        1 => Clue::Stated(first),
        _ => guess(first, format!("The file has several {plural} ({listed}), and we take the first.")),
    };
    match interview.settle("curve", |reading| &mut reading.curve, clue) {
        curve if numbers.contains(&curve) => Ok(curve),
        curve => Err(Error::invalid("reading.curve", format!("{curve} is not among the file's {plural}: {listed}"))),
    }
}

pub fn refusal(message: impl Into<String>) -> Error {
    Error::invalid("observation", message)
}

/// An error about a line of text, counted from 1.
pub fn at_line(line: usize, message: impl Display) -> Error {
    refusal(format!("line {line}: {message}"))
}

pub fn in_hdu(hdu: usize, message: impl Display) -> Error {
    refusal(format!("HDU {hdu}: {message}"))
}
