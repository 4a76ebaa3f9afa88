//! From opacity to optical depth: the seven schemes of D'Anna, Janett & Belluzzi (2024), Appendix A.
//!
//! Each is the trapezoidal rule (their Eq. 12) plus a correction. As in the paper, points run upward.

use crate::numeric::{Lanes, Pchip, WIDTH, splat};
use crate::request::OpticalDepth;
use std::sync::atomic::{AtomicBool, Ordering};

/// A scheme at work. Where it gives a negative optical depth, the trapezoidal rule stands in, and that is noted.
pub struct DepthScale {
    scheme: OpticalDepth,
    went_negative: AtomicBool,
}

impl DepthScale {
    /// By `scheme`.
    pub fn new(scheme: OpticalDepth) -> Self {
        Self { scheme, went_negative: false.into() }
    }

    /// Whether the scheme has failed anywhere.
    pub fn went_negative(&self) -> bool {
        self.went_negative.load(Ordering::Relaxed)
    }

    /// The vertical optical thickness of each cell, from the top down, for the `opacity` at each edge.
    pub fn cells(&self, widths: &[f64], opacity: impl Fn(usize) -> Lanes) -> Vec<Lanes> {
        let mut depths: Vec<Lanes> =
            widths.iter().enumerate().map(|(k, width)| (opacity(k) + opacity(k + 1)) * splat(width / 2.0)).collect();
        if self.scheme == OpticalDepth::Trapezoidal {
            return depths;
        }
        let upward: Vec<f64> = widths.iter().rev().copied().collect();
        for lane in 0..WIDTH {
            let opacity: Vec<f64> = (0..=widths.len()).rev().map(|node| opacity(node).as_array_ref()[lane]).collect();
            for (depth, value) in depths.iter_mut().rev().zip(optical_depths(self.scheme, &upward, &opacity)) {
                if value > 0.0 {
                    depth.as_array_mut()[lane] = value;
                } else {
                    self.went_negative.store(true, Ordering::Relaxed);
                }
            }
        }
        depths
    }
}

/// The optical thickness of each cell, from the cells' `widths` and the `opacity` at their edges.
/// The Lagrange and spline schemes can give a negative one.
pub fn optical_depths(scheme: OpticalDepth, widths: &[f64], opacity: &[f64]) -> Vec<f64> {
    let cells = widths.len();
    let h = widths;
    let secants: Vec<f64> = opacity.windows(2).zip(h).map(|(pair, h)| (pair[1] - pair[0]) / h).collect();
    // The second divided difference around point k.
    let curvature = |k: usize| (secants[k] - secants[k - 1]) / (h[k] + h[k - 1]);
    let slopes = match scheme {
        OpticalDepth::Spline if cells > 2 => spline_slopes(h, &secants),
        OpticalDepth::Spline | OpticalDepth::Hermite | OpticalDepth::Bezier => Pchip::slopes(h, &secants),
        _ => Vec::new(),
    };
    // The mean of η″ over the cell, with the weight that Peano's theorem gives it.
    let bend = |k: usize| match scheme {
        // Eqs. A.3, A.4 and A.5, in Newton's form.
        OpticalDepth::Parabolic if k > 0 => 2.0 * curvature(k),
        OpticalDepth::ForwardParabolic if k + 1 < cells => 2.0 * curvature(k + 1),
        OpticalDepth::Cubic if k > 0 && k + 1 < cells => {
            let third = (curvature(k + 1) - curvature(k)) / (h[k - 1] + h[k] + h[k + 1]);
            2.0 * curvature(k) + third * (2.0 * h[k - 1] + h[k])
        }
        // Eqs. A.9 to A.12. An end cell has one control point; inside, the mean of two makes it Eq. A.7.
        OpticalDepth::Bezier if k == 0 => 2.0 * (slopes[1] - secants[0]) / h[0],
        OpticalDepth::Bezier if k + 1 == cells => 2.0 * (secants[k] - slopes[k]) / h[k],
        OpticalDepth::Spline | OpticalDepth::Hermite | OpticalDepth::Bezier => (slopes[k + 1] - slopes[k]) / h[k],
        _ => 0.0,
    };
    (0..cells).map(|k| h[k] * ((opacity[k] + opacity[k + 1]) / 2.0 - h[k] * h[k] * bend(k) / 12.0)).collect()
}

/// The slopes of the not-a-knot cubic spline.
fn spline_slopes(h: &[f64], secants: &[f64]) -> Vec<f64> {
    let last = h.len();
    let end = |own: usize, next: usize| {
        let span = h[own] + h[next];
        (h[next], span, ((h[own] + 2.0 * span) * h[next] * secants[own] + h[own] * h[own] * secants[next]) / span)
    };
    let (diagonal, upper, value) = end(0, 1);
    let mut rows = vec![(upper / diagonal, value / diagonal)];
    for k in 1..=last {
        let (lower, diagonal, upper, value) = if k < last {
            (h[k], 2.0 * (h[k - 1] + h[k]), h[k - 1], 3.0 * (h[k] * secants[k - 1] + h[k - 1] * secants[k]))
        } else {
            let (diagonal, lower, value) = end(last - 1, last - 2);
            (lower, diagonal, 0.0, value)
        };
        let pivot = diagonal - lower * rows[k - 1].0;
        rows.push((upper / pivot, (value - lower * rows[k - 1].1) / pivot));
    }
    let mut slopes = vec![rows[last].1; last + 1];
    for k in (0..last).rev() {
        slopes[k] = rows[k].1 - rows[k].0 * slopes[k + 1];
    }
    slopes
}

#[cfg(test)]
mod tests {
    use super::*;
    use OpticalDepth::*;

    const HEIGHTS: [f64; 6] = [0.2, 0.5, 1.3, 1.6, 2.7, 3.0];

    fn widths() -> Vec<f64> {
        HEIGHTS.windows(2).map(|z| z[1] - z[0]).collect()
    }

    #[test]
    fn each_scheme_integrates_its_polynomials_exactly() {
        let schemes = [
            (Trapezoidal, 1, 0..5),
            (Parabolic, 2, 1..5),
            (ForwardParabolic, 2, 0..4),
            (Cubic, 3, 1..4),
            (Spline, 3, 0..5),
            (Hermite, 1, 0..5),
            (Bezier, 1, 0..5),
        ];
        for (scheme, degree, cells) in schemes {
            for power in 0..=degree {
                let depths = optical_depths(scheme, &widths(), &HEIGHTS.map(|z| z.powi(power)));
                for k in cells.clone() {
                    let exact = (HEIGHTS[k + 1].powi(power + 1) - HEIGHTS[k].powi(power + 1)) / f64::from(power + 1);
                    assert!((depths[k] - exact).abs() < 1e-13, "{scheme:?}, z^{power}, cell {k}");
                }
            }
        }
    }

    /// Eqs. A.3, A.4 and A.5 as printed.
    #[test]
    fn the_printed_weights_are_right() {
        let [a, h, b] = [widths()[1], widths()[2], widths()[3]];
        let backward = [
            -h.powi(3) / (6.0 * a * (a + h)),
            h * (3.0 * a + h) / (6.0 * a),
            h * (3.0 * a + 2.0 * h) / (6.0 * (a + h)),
            0.0,
        ];
        let forward = [
            0.0,
            h * (2.0 * h + 3.0 * b) / (6.0 * (h + b)),
            h * (h + 3.0 * b) / (6.0 * b),
            -h.powi(3) / (6.0 * b * (h + b)),
        ];
        let cubic = [
            -h.powi(3) * (2.0 * b + h) / (12.0 * a * (a + h) * (a + h + b)),
            h * (a * (4.0 * h + 5.0 * b) + h * (h + b) + b * (a + h)) / (12.0 * a * (h + b)),
            h * (a * (h + b) + h * (a + h) + b * (5.0 * a + 4.0 * h)) / (12.0 * b * (a + h)),
            -h.powi(3) * (2.0 * a + h) / (12.0 * (a + h + b) * (h + b) * b),
        ];
        for (scheme, printed) in [(Parabolic, backward), (ForwardParabolic, forward), (Cubic, cubic)] {
            for (point, weight) in printed.into_iter().enumerate() {
                let spike: [f64; 6] = std::array::from_fn(|k| f64::from(k == point + 1));
                assert!((optical_depths(scheme, &widths(), &spike)[2] - weight).abs() < 1e-14, "{scheme:?} {point}");
            }
        }
    }

    #[test]
    fn only_the_monotone_schemes_stay_positive_across_a_jump() {
        let jump = [1e6, 1e6, 1e6, 1.0, 1.0, 1.0];
        let positive = |scheme| optical_depths(scheme, &widths(), &jump).iter().all(|depth| *depth > 0.0);
        assert!([Trapezoidal, Hermite, Bezier].into_iter().all(positive));
        assert!(![Parabolic, Cubic, Spline].into_iter().any(positive));
    }
}
