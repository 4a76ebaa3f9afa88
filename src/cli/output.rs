//! Results as JSON and CSV. The CSV holds nothing but headings and numbers.

use serde::Serialize;
use serde_json::{Value, json};
use std::io::{self, Write};
use stokeslab::convergence::{Convergence, Study};
use stokeslab::fit::Fit;
use stokeslab::{Error, Solution};

/// How to print a result.
#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
pub enum Format {
    /// The whole result, on one line
    #[default]
    Json,
    /// The main numbers, as a table
    Csv,
}

const CSV_COLUMNS: &str = "mu,azimuth_deg,x,vacuum_wavelength_angstrom,I,Q,U,V,error_I,error_P";

/// Prints `value` as one line of JSON.
pub fn json(out: &mut impl Write, value: &impl Serialize) -> io::Result<()> {
    serde_json::to_writer(&mut *out, value)?;
    writeln!(out)
}

/// Prints the headings of a CSV. Those of a sweep start with the line of the input.
fn heading(out: &mut impl Write, format: Format, columns: &str, sweep: bool) -> io::Result<()> {
    if format == Format::Csv { writeln!(out, "{}{columns}", if sweep { "line," } else { "" }) } else { Ok(()) }
}

/// A number as a cell, which is empty if there is none.
fn cell(value: Option<&f64>) -> String {
    value.map(|value| format!("{value:?}")).unwrap_or_default()
}

/// Prints what comes before solutions that have `responses` to some keys.
pub fn solution_heading(out: &mut impl Write, format: Format, responses: &[String], sweep: bool) -> io::Result<()> {
    let columns = responses.iter().flat_map(|key| ["I", "Q", "U", "V"].map(|name| format!(",response_{name}_{key}")));
    heading(out, format, &format!("{CSV_COLUMNS}{}", String::from_iter(columns)), sweep)
}

/// Prints a solution. In a sweep, `line` is the line that its problem stood on.
pub fn solution(
    out: &mut impl Write,
    format: Format,
    solution: &Solution,
    responses: &[String],
    line: Option<usize>,
) -> io::Result<()> {
    if format == Format::Json {
        return json(out, solution);
    }
    let start = line.map(|line| format!("{line},")).unwrap_or_default();
    for ray in &solution.rays {
        let mut columns = vec![solution.frequencies.as_ref(), solution.wavelengths.as_ref()];
        columns.extend([&ray.i, &ray.q, &ray.u, &ray.v].map(Some));
        columns.extend([ray.error.as_ref().map(|error| &error.i), ray.error.as_ref().map(|error| &error.p)]);
        for key in responses {
            let response = ray.responses.as_ref().and_then(|responses| responses.get(key));
            columns.extend(response.map_or([None; 4], |of| [&of.i, &of.q, &of.u, &of.v].map(Some)));
        }
        for n in 0..ray.i.len() {
            let cells: Vec<_> = columns.iter().map(|column| cell(column.map(|values| &values[n]))).collect();
            writeln!(out, "{start}{},{},{}", ray.mu, ray.azimuth, cells.join(","))?;
        }
    }
    Ok(())
}

/// Prints what comes before fits of the keys `free`.
pub fn fit_heading(out: &mut impl Write, format: Format, free: &[String], sweep: bool) -> io::Result<()> {
    let columns = String::from_iter(free.iter().map(|key| format!(",{key},error_{key}")));
    heading(out, format, &format!("solution,chi_square,excess,explains,converged{columns}"), sweep)
}

/// Prints a fit. The CSV has a row for each solution, with 1 for yes and 0 for no.
pub fn fit(out: &mut impl Write, format: Format, fit: &Fit, free: &[String], line: Option<usize>) -> io::Result<()> {
    if format == Format::Json {
        return json(out, fit);
    }
    let start = line.map(|line| format!("{line},")).unwrap_or_default();
    for (number, solution) in (1..).zip(&fit.solutions) {
        let mut cells = vec![cell(Some(&solution.chi_square)), cell(Some(&solution.excess))];
        cells.extend([solution.explains, solution.converged].map(|yes| u8::from(yes).to_string()));
        cells.extend(free.iter().flat_map(|key| [solution.values.get(key), solution.errors.get(key)]).map(cell));
        writeln!(out, "{start}{number},{}", cells.join(","))?;
    }
    Ok(())
}

/// Prints a study. The CSV has a row for each method, quantity and number of depth points.
pub fn study(out: &mut impl Write, format: Format, study: &Study) -> io::Result<()> {
    if format == Format::Json {
        return json(out, study);
    }
    writeln!(out, "formal_solver,optical_depth,quantity,depths,error,fitted_order")?;
    let mut rows = |method: [Value; 2], quantity: &str, convergence: &Convergence| {
        let [solver, scheme] = method.each_ref().map(|name| name.as_str().unwrap_or_default());
        let order = convergence.order.map(|order| format!("{order:.2}")).unwrap_or_default();
        let mut levels = study.depths.iter().zip(&convergence.errors);
        levels.try_for_each(|(depths, error)| writeln!(out, "{solver},{scheme},{quantity},{depths},{error:e},{order}"))
    };
    for scheme in &study.schemes {
        rows([Value::Null, json!(scheme.optical_depth)], "tau", &scheme.tau)?;
    }
    for run in &study.runs {
        for (quantity, convergence) in [("I", &run.i), ("Q", &run.q), ("U", &run.u), ("V", &run.v)] {
            rows([json!(run.formal_solver), json!(run.optical_depth)], quantity, convergence)?;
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
