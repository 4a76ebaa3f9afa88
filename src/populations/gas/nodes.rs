//! The depths at which atoms are solved. They follow the gas, and not the rows of its file.

use super::Ionization;
use crate::atom::inner;
use crate::medium::constants::{CM_PER_KM, doppler_speed};
use crate::medium::model::Stratum;
use crate::numeric::between;

/// The most cells in a standard grid.
const MOST_CELLS: f64 = 300.0;
/// A file's rows show where its author saw structure: up to this many cells are shared evenly among them.
const CELLS_BY_ROWS: f64 = 70.0;

/// The standard cells that the change from one row to the next needs.
fn change(upper: &Stratum, lower: &Stratum) -> f64 {
    let e_folds = |of: fn(&Stratum) -> f64| (of(lower) / of(upper)).ln().abs();
    let distance = |a: [f64; 3], b: [f64; 3]| {
        let step = [0, 1, 2].map(|axis| a[axis] - b[axis]);
        inner(step, step).sqrt()
    };
    let doppler = |gas: &Stratum| doppler_speed(gas.temperature, 40.0, gas.microturbulence);
    let needs = [
        e_folds(|gas| gas.temperature) / 0.12,
        // The Planck function in the ultraviolet, which ionizes the metals.
        (1.0 / upper.temperature - 1.0 / lower.temperature).abs() * 1.2e5,
        e_folds(|gas| gas.hydrogen) / 0.4,
        e_folds(|gas| gas.electrons) / 0.4,
        (doppler(upper) / doppler(lower)).ln().abs() / 0.15,
        distance(upper.velocity, lower.velocity) / (0.5 * doppler(upper).min(doppler(lower))),
        distance(upper.field, lower.field) / (300.0 + 0.2 * distance(upper.field, [0.0; 3])),
    ];
    needs.into_iter().fold(0.0, f64::max)
}

/// Depths on the scale of the `rows`, `density` times as many as the standard. `gas` is the same rows completed.
pub fn depths(rows: &[Stratum], gas: &[Stratum], ionization: &[Ionization], density: f64) -> Vec<f64> {
    // Where the top is opaque, the cells must shrink towards it until the strongest metal lines are thin.
    const THIN_COLUMN: f64 = 3e15;
    let neutral = |row: usize| gas[row].hydrogen * (1.0 - ionization[row].protons(gas[row].electrons));
    let thickness = |row: usize| (gas[row + 1].depth - gas[row].depth) * CM_PER_KM;
    let skin = THIN_COLUMN.max(neutral(0) * 10.0).max(1e-7 * neutral(0) * thickness(0));

    let floor = CELLS_BY_ROWS.min(rows.len() as f64) / rows.len() as f64;
    let (mut points, mut cells, mut column) = (vec![rows[0].depth], vec![0.0], skin);
    for row in 0..rows.len() - 1 {
        let (needed, added) =
            (change(&gas[row], &gas[row + 1]).max(floor), (neutral(row) * neutral(row + 1)).sqrt() * thickness(row));
        let mut passed = 0.0;
        while passed < 1.0 {
            let share = (0.3 * column / added).min(1.0 - passed);
            let e_folds = (share * added / column).ln_1p();
            (passed, column) = (if share < 1.0 - passed { passed + share } else { 1.0 }, column + share * added);
            points.push(rows[row].depth + passed * (rows[row + 1].depth - rows[row].depth));
            cells.push(cells[cells.len() - 1] + (share * needed).max(e_folds / 0.5));
        }
    }
    let total = cells[cells.len() - 1];
    let count = (total.clamp(20.0, MOST_CELLS) * density).ceil();
    (0..=count as usize).map(|node| between(&cells, total * node as f64 / count).of(&points)).collect()
}
