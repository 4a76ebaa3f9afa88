//! Reads the text of a line's table, or hands a plain model to its own readers.

use super::columns::{self, COLUMNS, MULTILEVEL, SOURCE_RATIO};
use super::{Multilevel, Row, Species, constants};
use crate::Error;
use crate::atom::cartesian;
use crate::medium::Coefficients;
use crate::medium::model::{self, Model};
use crate::medium::text::{self, Header};
use crate::request::text::excerpt;
use crate::request::{LineConstants, Multiplet, Transition};
use serde::Serialize;
use std::collections::BTreeMap;

/// What a table holds.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS), ts(rename = "TableContents", optional_fields))]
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
    /// The terms, if they define a multiplet. `line` then has its centre of gravity.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub multiplet: Option<Multiplet>,
    /// For a plain model, which has no populations or opacities: what kind of file it is.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub plain: Option<String>,
    /// The plain model.
    #[serde(skip)]
    pub(crate) model: Option<Model>,
    /// At each of some wavelengths, the background in each row.
    #[serde(skip)]
    background: Vec<(f64, Vec<Coefficients>)>,
}

impl Contents {
    pub(super) fn rows(&self) -> Vec<Row> {
        let columns = COLUMNS.each_ref().map(|column| self.columns.get(column.quantity.name));
        let row = |n: usize| {
            let [z, t, xi, lower, inelastic, elastic, kappa, sigma, emissivity, b, theta, chi, vx, vy, vz, ..] =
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

    pub(super) fn multilevel(&self) -> Option<Multilevel> {
        let column = |n: usize| self.columns.get(COLUMNS[MULTILEVEL.start + n].quantity.name).cloned();
        let (opacity, epsilon, source, damping) = (column(0)?, column(1)?, column(2)?, column(3)?);
        let source_ratio = self.columns.get(COLUMNS[SOURCE_RATIO].quantity.name).cloned();
        Some(Multilevel { opacity, epsilon, source, source_ratio, damping, background: self.background.clone() })
    }
}

/// Reads a table or a plain model, in one of the formats of `docs/atmospheres.md`.
pub fn read(text: &str) -> Result<Contents, Error> {
    let text = text::checked(text)?;
    let mut contents = columns::find_header(text).map_or_else(|| plain(text), |header| of_a_line(text, header))?;
    text::shorten(&mut contents.warnings);
    Ok(contents)
}

fn of_a_line<'a>(text: &'a str, mut header: Header<'a>) -> Result<Contents, Error> {
    let mut warnings = Vec::new();
    header.complete(text, &mut warnings)?;
    let wavelengths = columns::take_background(&mut header)?;
    columns::check(&header, &mut warnings)?;
    let Species { line, transition, multiplet } = constants::read(text, &mut warnings)?;
    let mut records = text::records(text, &header, constants::is_constant, &mut warnings)?;
    text::order_heights(&mut records, 0, &mut warnings)?;

    let values = |index: usize| records.iter().map(|record| record.values[index]).collect();
    let used = (0..COLUMNS.len()).filter(|index| header.has(*index));
    let columns = used.map(|index| (COLUMNS[index].quantity.name, values(index))).collect();
    let sample = |(sample, wavelength): (usize, f64)| {
        let values = records.iter().map(|record| &record.values[COLUMNS.len() + 3 * sample..]);
        (wavelength, values.map(|v| Coefficients { absorption: v[0], scattering: v[1], emission: v[2] }).collect())
    };
    let background = wavelengths.into_iter().enumerate().map(sample).collect();
    Ok(Contents { columns, warnings, line, transition, multiplet, plain: None, model: None, background })
}

fn plain(text: &str) -> Result<Contents, Error> {
    let mut warnings = Vec::new();
    let model = model::read(text, &mut warnings)?;
    let stray: Vec<_> = columns::stray_names(text).into_iter().map(|name| format!("`{}`", excerpt(name))).collect();
    if !stray.is_empty() {
        warnings.push(format!(
            "The table has no continuum, so it is read as a plain model: {} will be computed afresh.",
            stray.join(", ")
        ));
    }
    let (columns, plain) = (model.columns(), Some(model.format.into()));
    let Species { line, transition, multiplet } = Species::default();
    Ok(Contents { columns, warnings, line, transition, multiplet, plain, model: Some(model), background: Vec::new() })
}
