//! Angle-averaged R_II on a line's own points, and the shifts between the gas's frame and a ray's.
//!
//! The polarized engine integrates Hummer's function exactly, which costs ten times this whole solve. Here it is the
//! sum of its two limits (Hummer 1962; Adams, Hummer & Rybicki 1971), with x̄ the mean of x and x′:
//!
//! ```text
//! R(x, x′) = ½ erfc(max(|x|, |x′|)) + a/(π x̄²) ierfc(|x − x′|/2).
//! ```
//!
//! That is symmetric, and what a row lacks of 1 stays at its own frequency. So photons are conserved, and a flat
//! spectrum stays flat, on any grid.

use crate::atom::faddeeva;
use crate::numeric::{Banded, WIDTH};
use std::f64::consts::{FRAC_2_SQRT_PI, PI};
use std::sync::LazyLock;

/// Beyond this |x| scattering is taken as coherent, and beyond this |x − x′| it does not reach.
const DIFFUSES: f64 = 60.0;
const REACH: f64 = 6.0;

fn erfc(x: f64) -> f64 {
    errorfunctions::RealErrorFunctions::erfc(x)
}

/// ierfc(`distance`/2), from a table.
fn wing_shape(distance: f64) -> f64 {
    const DENSITY: f64 = 64.0;
    static TABLE: LazyLock<Vec<f64>> = LazyLock::new(|| {
        let at = |n: usize| n as f64 / DENSITY / 2.0;
        (0..(REACH * DENSITY) as usize + 2)
            .map(at)
            .map(|t| (-t * t).exp() * FRAC_2_SQRT_PI / 2.0 - t * erfc(t))
            .collect()
    });
    let place = distance * DENSITY;
    let pair = &TABLE[place as usize..][..2];
    pair[0] + (place - place as usize as f64) * (pair[1] - pair[0])
}

/// The matrix that takes J to ∫ R J dx′/φ. The points `x` ascend, and those outside the line have a `profile` of 0.
pub fn kernel(x: &[f64], widths: &[f64], profile: &[f64], damping: f64) -> Banded {
    let core_share = faddeeva(0.0, damping).re;
    let core: Vec<f64> =
        x.iter().map(|x| if x.abs() < REACH { core_share * erfc(x.abs()) / 2.0 } else { 0.0 }).collect();
    let wing = |i: usize, j: usize| damping / (PI * (((x[i] + x[j]) / 2.0).powi(2).max(2.0) + PI * damping * damping));
    let takes_part = |i: &usize| profile[*i] > 0.0 && x[*i].abs() < DIFFUSES;

    let (mut matrix, mut rows) = (Banded::with_room(x.len(), x.len(), x.len().min(64)), [const { Vec::new() }; WIDTH]);
    for block in 0..x.len() / WIDTH {
        let mut firsts = [0; WIDTH];
        for (lane, row) in rows.iter_mut().enumerate() {
            let i = block * WIDTH + lane;
            let (mut first, mut end) = (i, i + 1);
            if takes_part(&i) {
                let reaches = |j: &usize| takes_part(j) && (j.abs_diff(i) == 1 || (x[i] - x[*j]).abs() < REACH);
                first -= (0..i).rev().take_while(reaches).count();
                end += (i + 1..x.len()).take_while(reaches).count();
            }
            let scale = 1.0 / profile[i];
            let entry = |j: usize| {
                let distance = (x[i] - x[j]).abs();
                let sampled = if distance < REACH { wing_shape(distance) * widths[j] } else { 0.0 };
                // Steps that are longer than a scattering miss its diffusion, which neighbours then make up.
                let missed = || -(-(distance / 3.2).powi(4)).exp_m1() / (2.0 * distance * widths[i]);
                let spread = if j.abs_diff(i) == 1 && distance > 1.0 { sampled + missed() } else { sampled };
                if i == j { 0.0 } else { (core[i].min(core[j]) * widths[j] + wing(i, j) * spread) * scale }
            };
            row.clear();
            row.extend((first..end).map(entry));
            row[i - first] = 1.0 - row.iter().sum::<f64>();
            firsts[lane] = first;
        }
        matrix.push(std::array::from_fn(|lane| (firsts[lane], &rows[lane][..])));
    }
    matrix
}

/// The matrix that takes a spectrum at ascending `offsets` to the same offsets plus `shift`. It uses parabolas, since
/// straight lines would spread a wing's photons faster than scattering does. Only the points `inside` take part.
pub fn shifted(offsets: &[f64], inside: std::ops::Range<usize>, shift: f64) -> Banded {
    let mut matrix = Banded::new(offsets.len());
    let mut middle = inside.start + 1;
    for block in offsets.as_chunks::<WIDTH>().0 {
        let rows = block.map(|offset| {
            let wanted = (offset + shift).clamp(offsets[inside.start], offsets[inside.end - 1]);
            while middle + 2 < inside.end && offsets[middle] + offsets[middle + 1] < 2.0 * wanted {
                middle += 1;
            }
            let [a, b, c] = [offsets[middle - 1], offsets[middle], offsets[middle + 1]];
            let lagrange = |own: f64, p: f64, q: f64| (wanted - p) * (wanted - q) / ((own - p) * (own - q));
            (middle - 1, [lagrange(a, b, c), lagrange(b, a, c), lagrange(c, a, b)])
        });
        matrix.push(std::array::from_fn(|lane| (rows[lane].0, &rows[lane].1[..])));
    }
    matrix
}
