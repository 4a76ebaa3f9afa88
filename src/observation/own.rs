//! Reads our own column text.

use super::writer::{ALONG_THE_LIMB, NORMALIZATION, SIMULATED, axis_heading};
use super::{Observation, ObservedRay, STOKES, Signal, WavelengthScale};
use crate::Error;
use crate::medium::text::cells;

pub fn read(text: &str) -> Result<Observation, Error> {
    let refusal = |message: &str| Error::invalid("observation", message);
    let comments: Vec<&str> = text.lines().filter_map(|line| line.strip_prefix("# ")).collect();
    let mut rows = cells::lines(text).filter(|line| !cells::is_blank(line)).map(|line| cells::split(line, ','));
    let headings = rows.next().ok_or_else(|| refusal("is empty"))?;
    let rows: Vec<_> = rows.collect();
    let place = |name: &str| headings.iter().position(|heading| *heading == name);
    let cell = |row: &[&str], name: &str| cells::number(row.get(place(name)?)?);
    let scale = [WavelengthScale::Vacuum, WavelengthScale::Air, WavelengthScale::X]
        .into_iter()
        .find(|&scale| rows.first().is_some_and(|row| cell(row, axis_heading(scale)).is_some()))
        .ok_or_else(|| refusal("has no wavelengths"))?;
    let direction = |row: &[&str]| (cell(row, "mu"), cell(row, "azimuth_deg"));
    let ray = |rows: &[Vec<&str>]| {
        let column = |name: &str| rows.iter().map(|row| cell(row, name)).collect::<Vec<_>>();
        let [i, q, u, v] = STOKES.map(|stokes| {
            let name = [stokes.to_owned(), format!("{stokes}/I")].into_iter().find(|name| place(name).is_some())?;
            let sigma = column(&format!("sigma_{name}")).into_iter().collect();
            Some(Signal { values: column(&name), sigma, fractional: name != stokes })
        });
        let at = column(axis_heading(scale)).into_iter().collect::<Option<_>>();
        let (mu, azimuth) = direction(&rows[0]);
        Ok(ObservedRay { mu, azimuth, at: at.ok_or_else(|| refusal("lacks a wavelength"))?, i, q, u, v })
    };
    let normalization = comments.iter().find_map(|comment| comment.strip_prefix(NORMALIZATION));
    Ok(Observation {
        scale,
        normalization: normalization.and_then(|name| serde_json::from_value(name.into()).ok()).unwrap_or_default(),
        limb: comments.contains(&ALONG_THE_LIMB),
        simulated: comments.iter().any(|comment| comment.starts_with(SIMULATED)),
        rays: rows.chunk_by(|a, b| direction(a) == direction(b)).map(ray).collect::<Result<_, Error>>()?,
    })
}
