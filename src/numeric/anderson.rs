//! Anderson's (1965) mixing, for a fixed point x = g(x).

use super::{Lanes, WIDTH, solve};
use nalgebra::{DMatrix, DVector};

/// One step of the iteration.
struct Step {
    /// g(x).
    image: Vec<f64>,
    /// g(x) − x, with each element weighted as it should count.
    change: Vec<f64>,
    /// The products of that with itself and with each earlier change, newest first.
    products: Vec<f64>,
}

/// The last few steps, newest first.
pub struct Anderson {
    past: Vec<Step>,
    memory: usize,
}

fn inner(a: &[f64], b: &[f64]) -> f64 {
    let ((blocks_a, rest_a), (blocks_b, rest_b)) = (a.as_chunks::<WIDTH>(), b.as_chunks::<WIDTH>());
    let sum = blocks_a.iter().zip(blocks_b).fold(Lanes::ZERO, |sum, (a, b)| sum + Lanes::from(*a) * Lanes::from(*b));
    sum.reduce_add() + rest_a.iter().zip(rest_b).map(|(a, b)| a * b).sum::<f64>()
}

impl Anderson {
    /// It mixes the newest step with up to `memory` earlier ones.
    pub fn new(memory: usize) -> Self {
        Self { past: Vec::new(), memory }
    }

    /// The next x, from the `image` g(x) of the last one and its `change`. Past steps whose mixture is not `sound`
    /// are of no use, and the plain iteration starts over.
    pub fn next(&mut self, image: Vec<f64>, change: Vec<f64>, sound: impl Fn(&[f64]) -> bool) -> Vec<f64> {
        self.past.truncate(self.memory);
        let earlier = self.past.iter().map(|step| &step.change);
        let products = [&change].into_iter().chain(earlier).map(|other| inner(&change, other)).collect();
        self.past.insert(0, Step { image, change, products });
        self.mixture().filter(|mixed| sound(mixed)).unwrap_or_else(|| {
            self.past.truncate(1);
            self.past[0].image.clone()
        })
    }

    /// The mixture of the images whose change is least.
    fn mixture(&self) -> Option<Vec<f64>> {
        const RIDGE: f64 = 1e-8;
        let (newest, earlier) = self.past.split_first().filter(|(_, earlier)| !earlier.is_empty())?;
        let product = |i: usize, j: usize| self.past[i.min(j)].products[i.abs_diff(j)];
        let normal = |i: usize, j: usize| {
            let of_differences = product(0, 0) - product(0, i + 1) - product(0, j + 1) + product(i + 1, j + 1);
            of_differences * if i == j { 1.0 + RIDGE } else { 1.0 }
        };
        let right = DVector::from_fn(earlier.len(), |i, _| product(0, 0) - product(0, i + 1));
        let weights = solve(DMatrix::from_fn(earlier.len(), earlier.len(), normal), right, "").ok()?;
        let mut mixed = newest.image.clone();
        for (weight, step) in weights.iter().zip(earlier) {
            let steps = newest.image.iter().zip(&step.image);
            mixed.iter_mut().zip(steps).for_each(|(value, (now, then))| *value -= weight * (now - then));
        }
        Some(mixed)
    }
}
