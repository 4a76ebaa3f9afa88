//! Results as JSON and CSV. The CSV holds nothing but headings and numbers.

use serde::Serialize;
use serde_json::json;
use std::io::{self, Write};
use stokeslab::{Error, Solution};

/// How to print a result.
#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
pub enum Format {
    /// The whole result, on one line
    #[default]
    Json,
    /// The profiles, one row for each ray and frequency
    Csv,
}

const CSV_COLUMNS: &str = "mu,azimuth_deg,x,vacuum_wavelength_angstrom,I,Q,U,V,error_I,error_P";

/// Prints `value` as one line of JSON.
pub fn json(out: &mut impl Write, value: &impl Serialize) -> io::Result<()> {
    serde_json::to_writer(&mut *out, value)?;
    writeln!(out)
}

/// Prints what comes before the results of a sweep.
pub fn sweep_heading(out: &mut impl Write, format: Format) -> io::Result<()> {
    if format == Format::Csv { writeln!(out, "line,{CSV_COLUMNS}") } else { Ok(()) }
}

/// Prints a solution. In a sweep, `line` is the line that its problem stood on.
pub fn solution(out: &mut impl Write, format: Format, solution: &Solution, line: Option<usize>) -> io::Result<()> {
    if format == Format::Json {
        return json(out, solution);
    }
    if line.is_none() {
        writeln!(out, "{CSV_COLUMNS}")?;
    }
    let start = line.map(|line| format!("{line},")).unwrap_or_default();
    for ray in &solution.rays {
        let axes = [solution.frequencies.as_ref(), solution.wavelengths.as_ref()];
        let stokes = [&ray.i, &ray.q, &ray.u, &ray.v].map(Some);
        let errors = [ray.error.as_ref().map(|error| &error.i), ray.error.as_ref().map(|error| &error.p)];
        for n in 0..ray.i.len() {
            let cell = |column: &Option<&Vec<f64>>| column.map(|values| format!("{:?}", values[n])).unwrap_or_default();
            let cells: Vec<_> = axes.iter().chain(&stokes).chain(&errors).map(cell).collect();
            writeln!(out, "{start}{},{},{}", ray.mu, ray.azimuth, cells.join(","))?;
        }
    }
    Ok(())
}

/// Holds the place of a refused problem in a sweep, so that results and problems still pair up.
pub fn refusal(out: &mut impl Write, format: Format, error: &Error, line: usize) -> io::Result<()> {
    match (format, error) {
        (Format::Json, Error::Invalid { key, message }) => {
            json(out, &json!({ "refused": { "line": line, "key": key, "message": message } }))
        }
        _ => Ok(()),
    }
}
