//! Decides which column holds what.

use super::heading::{Heading, SIGMAS, SIGNALS};
use super::interview::{Clue, Interview, guess};
use super::sheet::{Column, Sheet, refusal};
use super::{ColumnRole, WavelengthScale, spelled};
use crate::Error;
use crate::request::text::excerpt;

/// The columns that are used, by their roles.
pub struct Cast(Vec<(ColumnRole, Column)>);

impl Cast {
    pub fn get(&self, role: ColumnRole) -> Option<&Column> {
        self.0.iter().find(|(own, _)| *own == role).map(|(_, column)| column)
    }
}

/// Gives each column its role. At least one Stokes parameter has numbers.
pub fn cast(sheet: &Sheet, interview: &mut Interview) -> Result<Cast, Error> {
    let clue = by_headings(sheet).unwrap_or_else(|| by_order(sheet));
    let roles = interview.settle("columns", |reading| &mut reading.columns, clue);
    let invalid = |message: String| Error::invalid("reading.columns", message);
    if roles.len() != sheet.columns.len() {
        let (given, found) = (roles.len(), sheet.columns.len());
        return Err(invalid(format!("has {given} entries for {found} columns; use \"skip\" for those to leave out")));
    }
    let mut cast = Cast(sheet.axis.iter().map(|axis| (ColumnRole::Wavelength, axis.clone())).collect());
    for (&role, column) in roles.iter().zip(&sheet.columns) {
        if role == ColumnRole::Skip {
            if interview.reading.columns.is_none() && column.heading.role.is_none() && !column.heading.text.is_empty() {
                interview.warnings.push(format!("The column `{}` is not used.", excerpt(&column.heading.text)));
            }
        } else if role == ColumnRole::Wavelength && sheet.axis.is_some() {
            continue;
        } else if cast.get(role).is_some() {
            return Err(invalid(format!("names \"{}\" twice", spelled(&role))));
        } else if let Some(flaw) = &column.flaw {
            return Err(flaw.clone());
        } else if !column.is_empty() {
            // A heading that the user has overruled says nothing of units either.
            let heading = if column.heading.role == Some(role) { column.heading.clone() } else { Heading::default() };
            cast.0.push((role, Column { heading, ..column.clone() }));
        }
    }
    if SIGNALS.iter().all(|&role| cast.get(role).is_none()) {
        return Err(refusal(
            "no column has Stokes I, Q, U or V. A file of wavelengths alone belongs in `reading.wavelengths`",
        ));
    }
    Ok(cast)
}

/// The roles that the headings give, if they name the wavelengths and a Stokes parameter.
fn by_headings(sheet: &Sheet) -> Option<Clue<Vec<ColumnRole>>> {
    let named = |column: &Column| column.heading.role.filter(|_| !column.is_empty()).unwrap_or(ColumnRole::Skip);
    let mut roles: Vec<ColumnRole> = sheet.columns.iter().map(named).collect();
    let mut doubt = None;
    for (n, column) in sheet.columns.iter().enumerate() {
        let shown = excerpt(&column.heading.text);
        let before = n.checked_sub(1).and_then(|n| SIGNALS.iter().position(|&role| role == roles[n]));
        if let Some(k) = before.filter(|_| column.heading.is_bare_noise()) {
            roles[n] = SIGMAS[k];
            doubt = Some(format!("`{shown}` does not say whose noise it is, and we take it for the column before."));
        }
        if roles[n] != ColumnRole::Skip && roles[..n].contains(&roles[n]) {
            // Our exports give the same wavelengths in vacuum and in air.
            let is_scaled = |column: &Column| column.heading.scale.is_some_and(|scale| scale != WavelengthScale::X);
            if !(sheet.is_ours() && is_scaled(column)) {
                doubt = Some(format!("`{shown}` names the same as an earlier column, and we take the earlier."));
            }
            roles[n] = ColumnRole::Skip;
        }
    }
    let has_axis = sheet.axis.is_some() || roles.contains(&ColumnRole::Wavelength);
    let has_signal = sheet.columns.iter().any(|column| column.heading.role.is_some_and(|role| SIGNALS.contains(&role)));
    (has_axis && has_signal).then(|| match doubt {
        Some(reason) => guess(roles, reason),
        None => Clue::Stated(roles),
    })
}

/// The usual order: the wavelengths, then I, Q, U and V, then their four sigmas.
fn by_order(sheet: &Sheet) -> Clue<Vec<ColumnRole>> {
    let counts_rows = |column: &Column| column.values[0] <= 1.0 && column.values.is_sorted_by(|a, b| b - a == 1.0);
    let numbered = matches!(&sheet.columns[..], [first, second, _, ..] if counts_rows(first) && second.is_monotonic());
    let has_numbers = |&n: &usize| sheet.columns[n].values.iter().any(|value| !value.is_nan());
    let used: Vec<usize> = (usize::from(numbered)..sheet.columns.len()).filter(has_numbers).collect();

    let mut order = if sheet.axis.is_none() { vec![ColumnRole::Wavelength] } else { Vec::new() };
    order.extend(SIGNALS);
    if used.len() == order.len() + SIGMAS.len() {
        order.extend(SIGMAS);
    }
    let mut roles = vec![ColumnRole::Skip; sheet.columns.len()];
    for (n, role) in used.into_iter().zip(order) {
        roles[n] = role;
    }
    let what = sheet.stokes_axis.map_or("its columns".into(), |axis| format!("the rows along its axis {axis}"));
    guess(roles, format!("The file does not name {what} in a way that we know, and we take them in the usual order."))
}
