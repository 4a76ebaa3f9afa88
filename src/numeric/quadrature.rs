//! Gauss rules and Legendre polynomials.

use std::f64::consts::PI;

/// Gauss-Legendre nodes and weights on [from, to], in ascending order.
///
/// Found by Newton's method, since a library's tables would be a tenth of an embed's download.
pub fn gauss(count: usize, from: f64, to: f64) -> Vec<(f64, f64)> {
    let count = count.max(1);
    let (n, middle, half) = (count as f64, (from + to) / 2.0, (to - from) / 2.0);
    // P_n and its derivative.
    let polynomial = |x: f64| {
        let step = |(below, here): (f64, f64), l: usize| {
            (here, ((2 * l + 1) as f64 * x * here - l as f64 * below) / (l + 1) as f64)
        };
        let (below, value) = (0..count).fold((0.0, 1.0), step);
        (value, n * (below - x * value) / (1.0 - x * x))
    };
    let mut rule = vec![(0.0, 0.0); count];
    for index in 0..count.div_ceil(2) {
        // Tricomi's estimate is within 2e-3, so three steps reach the last digit.
        let estimate = (1.0 - (n - 1.0) / (8.0 * n * n * n)) * (PI * (index as f64 + 0.75) / (n + 0.5)).cos();
        let node = (0..3).fold(estimate, |x, _| {
            let (value, slope) = polynomial(x);
            x - value / slope
        });
        let weight = 2.0 * half / ((1.0 - node * node) * polynomial(node).1.powi(2));
        rule[index] = (middle - half * node, weight);
        rule[count - 1 - index] = (middle + half * node, weight);
    }
    rule
}

/// The associated Legendre function, scaled so that its mean square on [−1, 1] is 1/(2 · degree + 1).
/// With m = 0 it is the Legendre polynomial.
pub fn legendre(degree: usize, m: usize, x: f64) -> f64 {
    let sine = (1.0 - x * x).max(0.0).sqrt();
    let mut current: f64 = (1..=m).map(|k| sine * (1.0 - 0.5 / k as f64).sqrt()).product();
    let mut previous = 0.0;
    let root = |l: usize| ((l * l - m * m) as f64).sqrt();
    for l in m..degree {
        (previous, current) = (current, ((2 * l + 1) as f64 * x * current - root(l) * previous) / root(l + 1));
    }
    current
}

#[cfg(test)]
mod tests {
    #[test]
    fn gauss_integrates_polynomials_exactly() {
        for count in [1, 2, 3, 8, 33, 128] {
            for power in [0, 1, 2 * count as i32 - 1] {
                let sum: f64 = super::gauss(count, 0.0, 1.0).iter().map(|(x, weight)| weight * x.powi(power)).sum();
                assert!((sum * f64::from(power + 1) - 1.0).abs() < 1e-12, "{count} nodes, power {power}: {sum}");
            }
        }
    }
}
