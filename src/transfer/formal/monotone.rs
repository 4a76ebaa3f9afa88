//! An unpolarized formal solver that never overshoots, for spectra that span many orders of magnitude in a few cells.
//!
//! Each step is DELOPAR's, with the parabola's slope limited as by Steffen (1990). That is the quadratic Bézier method
//! of Štěpán & Trujillo Bueno (2013). The optical depth is the integral of a monotone cubic.

use super::delo::moments;
use crate::numeric::{Lanes, splat};

/// One block of frequencies from the top down. It keeps its room between uses.
#[derive(Default)]
pub struct Monotone {
    /// The vertical optical thickness of each cell.
    depths: Vec<Lanes>,
    /// At each node: S, and dS/dτ.
    source: Vec<Lanes>,
    slopes: Vec<Lanes>,
    /// For each cell along the last ray: e^(−Δ), and the moments of the step.
    steps: Vec<(Lanes, [Lanes; 3])>,
    secant: f64,
}

/// The slope at each node of `values`, which lie `widths` apart.
#[inline(always)]
fn limited_slopes(values: &[Lanes], width: impl Fn(usize) -> Lanes, slopes: &mut Vec<Lanes>) {
    let cells = values.len() - 1;
    slopes.clear();
    let (mut above, mut before) = (width(0), (values[1] - values[0]) / width(0));
    slopes.push(before);
    slopes.extend((1..cells).map(|cell| {
        let (below, rise) = (width(cell), values[cell + 1] - values[cell]);
        // One division serves for both the secant and the parabola.
        let scale = Lanes::ONE / (below * (above + below));
        let after = rise * scale * (above + below);
        let parabola = (before * below + after * above) * below * scale;
        let (low, high) = (before.fast_min(after), before.fast_max(after));
        let (least, most) = (high.fast_min(Lanes::ZERO), low.fast_max(Lanes::ZERO));
        (above, before) = (below, after);
        parabola.fast_max(least + least).fast_min(most + most)
    }));
    slopes.push(before);
}

impl Monotone {
    /// Takes the `opacity` and the `emission` at nodes that lie `widths` apart. It leaves 1/`opacity` in its place.
    pub fn load(&mut self, widths: &[f64], opacity: &mut [Lanes], emission: &[Lanes]) {
        limited_slopes(opacity, |cell| splat(widths[cell]), &mut self.slopes);
        self.depths.clear();
        self.depths.extend(opacity.windows(2).zip(self.slopes.windows(2)).zip(widths).map(
            |((value, slope), width)| {
                (value[0] + value[1] + (slope[0] - slope[1]) * splat(width / 6.0)) * splat(width / 2.0)
            },
        ));
        opacity.iter_mut().for_each(|opacity| *opacity = Lanes::ONE / *opacity);
        self.source.clear();
        self.source.extend(emission.iter().zip(&*opacity).map(|(emission, scale)| *emission * *scale));
        limited_slopes(&self.source, |cell| self.depths[cell], &mut self.slopes);
        self.secant = 0.0;
    }

    /// Follows the ray of this μ, on which the light `entering` comes in. It adds `weight` times the intensity to
    /// `mean`, and times the intensity per unit source function at the same node to `local`.
    pub fn follow(&mut self, (mu, weight): (f64, f64), entering: Lanes, mean: &mut [Lanes], local: &mut [Lanes]) {
        if self.secant != 1.0 / mu.abs() {
            self.secant = 1.0 / mu.abs();
            let secant = splat(self.secant);
            self.steps.clear();
            self.steps.extend(self.depths.iter().map(|depth| moments(*depth * secant)));
        }
        let (cells, weight, mut intensity) = (self.depths.len(), splat(weight), entering);
        let (source, slopes, steps) = (&self.source[..=cells], &self.slopes[..=cells], &self.steps[..cells]);
        let (mean, local) = (&mut mean[..=cells], &mut local[..=cells]);
        mean[if mu > 0.0 { cells } else { 0 }] += weight * entering;
        let mut cross = |cell: usize, from: usize, to: usize, towards: Lanes| {
            let (decay, [zeroth, first, second]) = steps[cell];
            let own = zeroth - second;
            let emitted = own * source[to] + second * source[from] + (first - second) * slopes[to] * towards;
            intensity = decay * intensity + emitted;
            mean[to] += weight * intensity;
            local[to] += weight * own;
        };
        if mu > 0.0 {
            (0..cells).rev().for_each(|cell| cross(cell, cell + 1, cell, self.depths[cell]));
        } else {
            (0..cells).for_each(|cell| cross(cell, cell, cell + 1, -self.depths[cell]));
        }
    }
}
