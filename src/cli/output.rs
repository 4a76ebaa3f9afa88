//! Results as JSON and CSV. The CSV holds nothing but headings and numbers.

use serde::Serialize;
use serde_json::{Value, json};
use std::io::{self, Write};
use stokeslab::convergence::{Convergence, Study};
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
fn json(out: &mut impl Write, value: &impl Serialize) -> io::Result<()> {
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
