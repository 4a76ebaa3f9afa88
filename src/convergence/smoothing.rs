//! A smooth version of a model atmosphere, which can be sampled as finely as a convergence study needs.

use crate::Error;
use crate::medium::table::{Row, Table};
use crate::numeric::{least_squares, legendre};

/// The degree of the fit (D'Anna, Janett & Belluzzi 2024, Sect. 3.2).
const DEGREE: usize = 10;

/// The fewest rows that can be fitted.
pub const LEAST_ROWS: usize = 2 * DEGREE;

/// The least-squares polynomial through `values` at `positions` in [−1, 1].
fn fit(positions: &[f64], values: &[f64]) -> Result<impl Fn(f64) -> f64 + use<>, Error> {
    let basis = |l: usize| positions.iter().map(|x| legendre(l, 0, *x)).collect::<Vec<f64>>();
    let basis: Vec<Vec<f64>> = (0..=DEGREE).map(basis).collect();
    let coefficients = least_squares(&basis, values, 0.0)?;
    Ok(move |x| coefficients.iter().enumerate().map(|(l, c)| c * legendre(l, 0, x)).sum())
}

/// `cells` equal cells across the span of `table`, at rest. The logarithm of each positive column is a polynomial in
/// height, and so is each component of the field.
pub fn smoothed(table: &Table, cells: usize) -> Result<Table, Error> {
    let (top, bottom) = (table.rows[0].height_km, table.rows[table.rows.len() - 1].height_km);
    let scaled = |row: &Row| (2.0 * row.height_km - top - bottom) / (top - bottom);
    let positions: Vec<f64> = table.rows.iter().map(scaled).collect();
    let row = |k: usize| Row { height_km: top + (bottom - top) * k as f64 / cells as f64, ..Row::default() };
    let mut rows: Vec<Row> = (0..=cells).map(row).collect();
    let columns: [fn(&mut Row) -> &mut f64; 11] = [
        |row| &mut row.field_gauss[0],
        |row| &mut row.field_gauss[1],
        |row| &mut row.field_gauss[2],
        |row| &mut row.temperature_k,
        |row| &mut row.microturbulence_km_s,
        |row| &mut row.lower_population_cm3,
        |row| &mut row.inelastic_rate_s,
        |row| &mut row.elastic_rate_s,
        |row| &mut row.continuum_absorption_cm,
        |row| &mut row.continuum_scattering_cm,
        |row| &mut row.continuum_emissivity,
    ];
    for (index, column) in columns.into_iter().enumerate() {
        let values: Vec<f64> = table.rows.iter().map(|row| *column(&mut row.clone())).collect();
        // A few zeros are left out, and do not take the logarithm from the rest.
        let positive = || positions.iter().zip(&values).filter(|(_, value)| **value > 0.0);
        let logarithmic = index >= 3 && 10 * positive().count() >= 9 * values.len();
        let (at, values): (Vec<f64>, Vec<f64>) = match logarithmic {
            true => positive().map(|(position, value)| (*position, value.ln())).unzip(),
            false => (positions.clone(), values),
        };
        let curve = fit(&at, &values)?;
        for row in &mut rows {
            let value = curve(scaled(row));
            *column(row) = match index {
                ..3 => value,
                _ if logarithmic => value.exp(),
                _ => value.max(0.0),
            };
        }
    }
    Ok(Table { rows, ..table.clone() })
}
