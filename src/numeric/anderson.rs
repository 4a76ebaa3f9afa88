//! Anderson's (1965) mixing, for a fixed point x = g(x) whose every element is positive.

use super::least_squares;

/// The last few steps of the iteration.
#[derive(Default)]
pub struct Anderson {
    /// g(x) and g(x) − x, newest first.
    past: Vec<(Vec<f64>, Vec<f64>)>,
}

impl Anderson {
    const MEMORY: usize = 6;

    /// The next x, from the `image` g(x) of the last one and its `change` g(x) − x.
    pub fn next(&mut self, image: Vec<f64>, change: Vec<f64>) -> Vec<f64> {
        // Past steps that give no positive mixture are of no use, and the plain iteration starts over.
        let mixed = self.mixture(&image, &change).unwrap_or_else(|| {
            self.past.clear();
            image.clone()
        });
        self.past.truncate(Self::MEMORY - 1);
        self.past.insert(0, (image, change));
        mixed
    }

    /// The mixture of the images whose change is least.
    fn mixture(&self, image: &[f64], change: &[f64]) -> Option<Vec<f64>> {
        let difference = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a - b).collect::<Vec<f64>>();
        let steps: Vec<Vec<f64>> = self.past.iter().map(|(_, earlier)| difference(change, earlier)).collect();
        let mut mixed = image.to_vec();
        for (weight, (earlier, _)) in least_squares(&steps, change, 1e-8).ok()?.iter().zip(&self.past) {
            mixed.iter_mut().zip(difference(image, earlier)).for_each(|(value, step)| *value -= weight * step);
        }
        mixed.iter().all(|value| *value > 0.0).then_some(mixed)
    }
}
