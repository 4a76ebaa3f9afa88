//! A result's JSON, a sweep's lines of those, and the page's export of several.

use crate::Error;
use crate::observation::interview::{Clue, Interview};
use crate::observation::sheet::{Column, Sheet, choose_curve, refusal};
use crate::observation::writer::axis_heading;
use crate::observation::{MAX_ROWS, ObservationFormat, WavelengthScale};
use crate::request::json;
use serde::Deserialize;
use serde_json::Value;

/// As much of a result as an observation needs, so that any release's will do.
#[derive(Deserialize)]
struct Profiles {
    frequencies: Option<Vec<f64>>,
    wavelengths: Option<Vec<f64>>,
    rays: Vec<Ray>,
}

#[derive(Deserialize)]
struct Ray {
    mu: f64,
    azimuth: f64,
    i: Vec<f64>,
    q: Vec<f64>,
    u: Vec<f64>,
    v: Vec<f64>,
}

pub fn from_json(text: &str, interview: &mut Interview) -> Result<Sheet, Error> {
    let lines = Vec::from_iter(text.trim().lines().take(MAX_ROWS));
    if lines.len() > 1 && json::parse(lines[0]).is_ok() {
        let place = choose_curve(&(1..=lines.len()).collect(), "results of a sweep", interview)?;
        return result(parse(lines[place - 1])?);
    }
    let mut document = parse(text)?;
    let Some(curves) = document["curves"].as_array_mut() else { return result(document) };
    let curve = choose_curve(&(1..=curves.len()).collect(), "curves", interview)?;
    let curve = &mut curves[curve - 1];
    let mut sheet = result(curve.get_mut("result").map(Value::take).unwrap_or_default())?;
    adopt_conventions(&mut sheet, &curve["problem"]);
    Ok(sheet)
}

fn parse(text: &str) -> Result<Value, Error> {
    json::parse(text).map_err(|error| match error {
        Error::Invalid { message, .. } => refusal(message),
        other => other,
    })
}

/// Notes the conventions of the problem that an export came from.
pub fn adopt_conventions(sheet: &mut Sheet, problem: &Value) {
    let output = &problem["output"];
    sheet.simulated = true;
    sheet.clues.positive_q = Some(Clue::Stated(if output["positiveQ"] == "radial" { 90.0 } else { 0.0 }));
    sheet.clues.normalization = serde_json::from_value(output["instrument"]["unit"].clone()).ok().map(Clue::Stated);
}

fn result(document: Value) -> Result<Sheet, Error> {
    let not_ours =
        || refusal("this JSON is not a result of StokesLab, with `rays` and their `wavelengths` or `frequencies`");
    let profiles: Profiles = serde_json::from_value(document).map_err(|_| not_ours())?;
    let (scale, at) = match (profiles.wavelengths, profiles.frequencies) {
        (Some(at), _) => (WavelengthScale::Vacuum, at),
        (None, at) => (WavelengthScale::X, at.ok_or_else(not_ours)?),
    };
    if !(1..=MAX_ROWS).contains(&at.len().saturating_mul(profiles.rays.len())) {
        return Err(refusal(format!("a result must have from 1 to {MAX_ROWS} points")));
    }
    let mut columns =
        ["mu", "azimuth", axis_heading(scale), "I", "Q", "U", "V"].map(|name| Column::new(name, Vec::new()));
    for (n, ray) in profiles.rays.into_iter().enumerate() {
        let values = [vec![ray.mu; at.len()], vec![ray.azimuth; at.len()], at.clone(), ray.i, ray.q, ray.u, ray.v];
        if values.iter().any(|values| values.len() != at.len()) {
            return Err(refusal(format!("rays[{n}] must have I, Q, U and V at each of the {} points", at.len())));
        }
        columns.iter_mut().zip(values).for_each(|(column, values)| column.values.extend(values));
    }
    Ok(Sheet { format: ObservationFormat::Stokeslab, columns: columns.into(), simulated: true, ..Sheet::default() })
}
