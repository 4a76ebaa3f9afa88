//! The Faddeeva function and the line profile.

use crate::numeric::{Lanes, splat};
use num_complex::{Complex, Complex64};
use std::f64::consts::{FRAC_2_SQRT_PI, PI};
use std::ops::{Add, Div, Mul, Sub};
use std::sync::OnceLock;
use wide::CmpGe;

/// Taylor series are tabulated this many to a unit, out to `REACH` along both axes.
const DENSITY: f64 = 8.0;
const REACH: f64 = 8.0;
const SIDE: usize = (DENSITY * REACH) as usize + 1;
const TERMS: usize = 8;

type Series = [Complex64; TERMS];

/// w(z) = (i/π) ∫ e^(−t²) dt/(z − t) by the trapezoidal rule, on nodes that straddle Re z, and the residue that the rule
/// misses (Matta & Reichel 1971). That is exact to rounding, and spares an embed 15 kB of a library's tables.
fn by_quadrature(z: Complex64) -> Complex64 {
    const STEP: f64 = 0.5;
    let term = |node: i32| {
        let offset = (f64::from(node) + 0.5) * STEP;
        (-(z.re - offset).powi(2)).exp() / Complex64::new(offset, z.im)
    };
    let residue = 2.0 * (z.im * z.im - z.re * z.re).exp() / (1.0 + (2.0 * PI * z.im / STEP).exp());
    (-14..30).map(term).sum::<Complex64>() * Complex64::new(0.0, STEP / PI)
        + Complex64::cis(-2.0 * z.re * z.im) * residue
}

/// The series about the points of one height above the real axis. Most solves need only the lowest.
fn series_at_height(row: usize) -> &'static [Series] {
    static ROWS: [OnceLock<Vec<Series>>; SIDE] = [const { OnceLock::new() }; SIDE];
    let series = |column: usize| {
        // w′ = −2 z w + 2i/√π gives every coefficient from the first.
        let z = Complex64::new(column as f64, row as f64) / DENSITY;
        let mut terms = [by_quadrature(z); TERMS];
        terms[1] = Complex64::new(0.0, FRAC_2_SQRT_PI) - 2.0 * z * terms[0];
        for n in 2..TERMS {
            terms[n] = -2.0 * (z * terms[n - 1] + terms[n - 2]) / n as f64;
        }
        terms
    };
    ROWS[row].get_or_init(|| (0..SIDE).map(series).collect())
}

/// Both parts of w(x + iy) beyond the table, for a number or a block of them.
#[inline(always)]
fn asymptotic<T>(x: T, y: T) -> [T; 2]
where
    T: Copy + From<f64> + Add<Output = T> + Sub<Output = T> + Mul<Output = T> + Div<Output = T>,
{
    let times = |[a, b]: [T; 2], [c, d]: [T; 2]| [a * c - b * d, a * d + b * c];
    // i/z, whose square is −1/z².
    let scale = T::from(1.0) / (x * x + y * y);
    let inverse = [y * scale, x * scale];
    let (square, mut series) = (times(inverse, inverse), [T::from(6.5625), T::from(0.0)]);
    for coefficient in [-1.875, 0.75, -0.5, 1.0] {
        let [re, im] = times(series, square);
        series = [re + T::from(coefficient), im];
    }
    times(inverse, series).map(|part| part * T::from(FRAC_2_SQRT_PI / 2.0))
}

/// The Faddeeva function w(x + iy) for y ≥ 0. Its real part keeps its relative accuracy however small y is.
#[inline]
pub fn faddeeva(x: f64, y: f64) -> Complex64 {
    let z = Complex64::new(x.abs(), y);
    let w = if z.re < REACH && y < REACH {
        let (column, row) = ((z.re * DENSITY + 0.5) as usize, (y * DENSITY + 0.5) as usize);
        let offset = z - Complex64::new(column as f64, row as f64) / DENSITY;
        let (c, square) = (&series_at_height(row)[column], offset * offset);
        let pair = |n: usize| c[n] + c[n + 1] * offset;
        (pair(0) + pair(2) * square) + (pair(4) + pair(6) * square) * (square * square)
    } else {
        let [re, im] = asymptotic(z.re, y);
        Complex64::new(re, im)
    };
    Complex64::new(w.re, if x < 0.0 { -w.im } else { w.im })
}

/// Φ(x) = w(x + ia)/√π. The real part is the Voigt profile φ, of unit area; the imaginary part tends to 1/(πx).
#[inline]
pub fn profile(x: f64, damping: f64) -> Complex64 {
    faddeeva(x, damping) * (FRAC_2_SQRT_PI / 2.0)
}

/// v_c, where the Doppler core gives way to the Lorentz wing: the larger root of e^(−v²)/√π = (a/π)/(v² + a²)
/// (Bommier 1997b). It is 0 where the damping is so large that there is no core.
pub fn core_edge(damping: f64) -> f64 {
    let mut square: f64 = 100.0;
    for _ in 0..60 {
        let next = (PI.sqrt() * (square + damping * damping) / damping).ln().max(0.0);
        if (std::mem::replace(&mut square, next) - next).abs() < 1e-9 {
            break;
        }
    }
    square.sqrt()
}

/// [`profile`] for a block of frequencies.
#[inline]
pub fn profiles(x: Lanes, damping: f64) -> Complex<Lanes> {
    if x.abs().cmp_ge(splat(REACH)).all() {
        let [re, im] = asymptotic(x, splat(damping)).map(|part| part * splat(FRAC_2_SQRT_PI / 2.0));
        return Complex::new(re, im);
    }
    let mut block = Complex::new(Lanes::ZERO, Lanes::ZERO);
    for (lane, x) in x.as_array_ref().iter().enumerate() {
        let value = profile(*x, damping);
        (block.re.as_array_mut()[lane], block.im.as_array_mut()[lane]) = (value.re, value.im);
    }
    block
}

#[cfg(test)]
mod tests {
    use super::*;
    use errorfunctions::ComplexErrorFunctions;

    #[test]
    fn the_quadrature_agrees_with_the_library() {
        for z in (0..SIDE * SIDE).map(|k| Complex64::new((k % SIDE) as f64, (k / SIDE) as f64) / DENSITY) {
            let (own, exact) = (by_quadrature(z), z.w());
            assert!((own.re / exact.re - 1.0).abs() < 1e-13 && (own - exact).norm() < 1e-13 * exact.norm(), "{z}");
        }
    }

    #[test]
    fn the_table_agrees_with_the_library() {
        for y in [1e-12, 1e-3, 0.06, 0.07, 0.9, 7.9, 30.0] {
            for x in (-3000..3000).map(|k| f64::from(k) * 0.00731) {
                let (fast, exact) = (faddeeva(x, y), Complex64::new(x, y).w());
                assert!((fast.re / exact.re - 1.0).abs() < 2e-6, "{x} {y}");
                assert!((fast - exact).norm() < 1e-7 * exact.norm(), "{x} {y}");
            }
        }
    }

    #[test]
    fn the_core_edge_has_its_known_values() {
        for (damping, edge) in [(1e-4, 3.5059), (1e-3, 3.1238), (1e-2, 2.6728), (0.1, 2.0849)] {
            assert!((core_edge(damping) - edge).abs() < 1e-4);
        }
    }
}
