//! Sorts the rows of a sheet into rays, in the file's own units.

use super::heading::{SIGMAS, SIGNALS};
use super::roles::Cast;
use super::sheet::{Column, Sheet, refusal};
use super::{ColumnRole, MAX_RAYS, MAX_WAVELENGTHS, ObservedRay, STOKES, Signal};
use crate::Error;
use crate::request::text::short;
use std::ops::RangeInclusive;

pub const MU: RangeInclusive<f64> = 0.0..=1.0;
pub const AZIMUTH: RangeInclusive<f64> = -360.0..=360.0;

/// No unit gives numbers beyond this, or noise below its inverse, and their squares stay finite.
const LARGEST: f64 = 1e100;

/// A ray's μ and azimuth, where columns give them.
type Direction = [Option<f64>; 2];

/// The rays, in the order in which they first appear. `at` has each row's wavelength.
pub fn gather(sheet: &Sheet, cast: &Cast, at: &[f64], warnings: &mut Vec<String>) -> Result<Vec<ObservedRay>, Error> {
    let mut distinct = at.to_vec();
    distinct.sort_by(f64::total_cmp);
    distinct.dedup();
    if distinct.len() > MAX_WAVELENGTHS {
        let count = distinct.len();
        return Err(refusal(format!("has {count} wavelengths, and the limit is {MAX_WAVELENGTHS}; cut out the line")));
    }
    let numbers: Vec<&Column> = SIGNALS.into_iter().chain(SIGMAS).filter_map(|role| cast.get(role)).collect();
    for values in numbers.iter().map(|column| &column.values[..]).chain([at]) {
        if let Some(row) = values.iter().position(|value| value.abs() > LARGEST) {
            return Err(sheet.at_row(row, format!("{} is too large to be a measurement", short(values[row]))));
        }
    }

    let mut rays = Vec::new();
    let mut unweighted = [0; 4];
    for ([mu, azimuth], mut rows) in by_direction(sheet, cast)? {
        rows.sort_by(|&a, &b| at[a].total_cmp(&at[b]));
        let same =
            |a: usize, b: usize| numbers.iter().all(|column| column.values[a].total_cmp(&column.values[b]).is_eq());
        rows.dedup_by(|a, b| at[*a] == at[*b] && same(*a, *b));
        if let Some(pair) = rows.windows(2).find(|pair| at[pair[0]] == at[pair[1]]) {
            let advice = "give the wavelengths more digits, or each ray its μ in a column `mu`";
            return Err(sheet.at_row(pair[1], format!("the wavelength {} occurs twice; {advice}", short(at[pair[1]]))));
        }
        let [i, q, u, v] = std::array::from_fn(|k| signal(cast, k, &rows, &mut unweighted[k]));
        rays.push(ObservedRay { mu, azimuth, at: rows.iter().map(|&row| at[row]).collect(), i, q, u, v });
    }
    for (name, count) in STOKES.into_iter().zip(unweighted).filter(|(_, count)| *count > 0) {
        warnings.push(format!("{name} has no positive sigma at {count} of its points, which are left out."));
    }
    rays.retain(|ray| ray.signals().iter().any(Option::is_some));
    if rays.is_empty() { Err(refusal("has no point with both a value and a positive sigma")) } else { Ok(rays) }
}

fn by_direction(sheet: &Sheet, cast: &Cast) -> Result<Vec<(Direction, Vec<usize>)>, Error> {
    let angle = |row: usize, role, name: &str, range: RangeInclusive<f64>| match cast.get(role).map(|c| c.values[row]) {
        Some(value) if !range.contains(&value) => {
            Err(sheet.at_row(row, format!("{name} must be a number from {} to {}", range.start(), range.end())))
        }
        value => Ok(value),
    };
    let mut rays: Vec<(Direction, Vec<usize>)> = Vec::new();
    for row in 0..sheet.rows() {
        let direction =
            [angle(row, ColumnRole::Mu, "μ", MU)?, angle(row, ColumnRole::Azimuth, "the azimuth", AZIMUTH)?];
        match rays.iter().rposition(|(own, _)| *own == direction) {
            Some(ray) => rays[ray].1.push(row),
            None if rays.len() < MAX_RAYS => rays.push((direction, vec![row])),
            None => return Err(sheet.at_row(row, format!("an observation may have at most {MAX_RAYS} rays"))),
        }
    }
    Ok(rays)
}

/// Stokes parameter `k` on `rows`, if it has any value there. A point that lacks the sigma which others have is left
/// out, and counted in `unweighted`.
fn signal(cast: &Cast, k: usize, rows: &[usize], unweighted: &mut usize) -> Option<Signal> {
    let on_rows = |column: &Column| rows.iter().map(|&row| column.values[row]).collect::<Vec<_>>();
    let mut values: Vec<_> = on_rows(cast.get(SIGNALS[k])?).into_iter().map(|x| (!x.is_nan()).then_some(x)).collect();
    let is_usable = |sigma: f64| sigma > LARGEST.recip();
    let mut sigma = cast.get(SIGMAS[k]).map(on_rows).filter(|sigma| sigma.iter().copied().any(is_usable));
    if let Some(sigma) = &mut sigma {
        let largest = sigma.iter().copied().fold(0.0, f64::max);
        for (value, sigma) in values.iter_mut().zip(sigma).filter(|(_, sigma)| !is_usable(**sigma)) {
            *unweighted += usize::from(value.take().is_some());
            *sigma = largest;
        }
    }
    values.iter().any(Option::is_some).then_some(Signal { values, sigma, fractional: false })
}
