//! Smoothing and interpolation, as weights on the points at which a spectrum is known.

use crate::numeric::gauss;

/// A spectrum is taken as the polynomial through this many points about each place.
pub const STENCIL: usize = 6;

/// A linear map from a spectrum at some ascending points to its values at some targets.
pub struct Weights {
    /// For each target: the first point that counts, and the weights from there on.
    rows: Vec<(usize, Vec<f64>)>,
}

/// What is made of one wavelength.
pub struct Kernel<'a> {
    /// Ascending offsets, between which it is smooth. It is 0 beyond them.
    pub breaks: Vec<f64>,
    /// Its value at an offset.
    pub value: Box<dyn Fn(f64) -> f64 + 'a>,
}

/// The first point of the stencil about `x`, and Lagrange's weights.
fn stencil(points: &[f64], x: f64) -> (usize, [f64; STENCIL]) {
    let first = points.partition_point(|point| *point < x).saturating_sub(STENCIL / 2).min(points.len() - STENCIL);
    let near = &points[first..first + STENCIL];
    let weight = |own: usize| {
        let others = (0..STENCIL).filter(|other| *other != own);
        let (above, below) = others.fold((1.0, 1.0), |(a, b), k| (a * (x - near[k]), b * (near[own] - near[k])));
        above / below
    };
    (first, std::array::from_fn(weight))
}

impl Weights {
    /// The spectrum itself at `targets`.
    pub fn interpolation(points: &[f64], targets: &[f64]) -> Self {
        let row = |target: &f64| stencil(points, *target);
        Self { rows: targets.iter().map(row).map(|(first, weights)| (first, weights.to_vec())).collect() }
    }

    /// ∫ K(target − x) f(x) dx / ∫ K dx, by Gauss's rule between all the breaks of K and of f. Where K reaches past the
    /// points, it is cut off.
    pub fn convolution<'a>(points: &[f64], targets: &[f64], kernel: &dyn Fn(f64) -> Kernel<'a>) -> Self {
        let rule = gauss(3, 0.0, 1.0);
        let row = |&target: &f64| {
            let Kernel { breaks, value } = kernel(target);
            let (least, most) = (points[0] - target, points[points.len() - 1] - target);
            // Counted from the target, or a narrow kernel would be lost in rounding.
            let mut edges = Vec::from_iter(breaks.iter().rev().map(|offset| (-offset).clamp(least, most)));
            let (from, to) = (edges[0], edges[edges.len() - 1]);
            let [first, last] = [from, to].map(|edge| stencil(points, target + edge).0);
            let near = &points[first..last + STENCIL];
            edges.extend(near.iter().map(|point| point - target).filter(|edge| (from..to).contains(edge)));
            edges.sort_by(f64::total_cmp);
            let mut row = vec![0.0; near.len()];
            for (pair, (t, weight)) in edges.windows(2).flat_map(|pair| rule.iter().map(move |node| (pair, node))) {
                let x = pair[0] + t * (pair[1] - pair[0]);
                let ((start, weights), share) = (stencil(near, target + x), weight * (pair[1] - pair[0]) * value(-x));
                row[start..].iter_mut().zip(weights).for_each(|(sum, weight)| *sum += share * weight);
            }
            let area: f64 = row.iter().sum();
            (first, row.iter().map(|weight| weight / area).collect())
        };
        Self { rows: targets.iter().map(row).collect() }
    }

    /// The values at the targets.
    pub fn apply(&self, spectrum: &[f64]) -> Vec<f64> {
        let value =
            |(first, weights): &(usize, Vec<f64>)| weights.iter().zip(&spectrum[*first..]).map(|(a, b)| a * b).sum();
        self.rows.iter().map(value).collect()
    }
}
