//! Stage 1 of Supriya et al. (2016): both levels' statistical equilibrium, with polarized transfer in complete
//! redistribution and no field.
//!
//! With the lower populations l held, the transfer problem is linear. With the light held, so are the equations for
//! l. The two are solved in turn, and Anderson's (1965) mixing speeds that up.

use super::model::Model;
use super::monitor::{History, Limits, Listener, Monitor};
use super::tables::Tables;
use crate::Error;
use crate::atom::Atom;
use crate::medium::Layer;
use crate::numeric::{Lanes, dot, solve_small};
use crate::request::Numerics;
use crate::scattering::absorption_weights;
use crate::solution::Levels;
use std::f64::consts::FRAC_1_SQRT_2;
use std::ops::ControlFlow;

/// The self-consistent populations.
#[derive(Clone)]
pub struct Equilibrium {
    pub levels: Levels,
    /// A step is one linear solve; the measure is the change in l.
    pub history: History,
}

/// Both levels' sublevel populations, each of mean 1, in the light `pumping` = (1 − ε) J̄_q + ε B.
/// Depolarizing collisions have the rate that light of intensity `collisions` would give.
fn balance(atom: &Atom, pumping: [f64; 3], collisions: f64) -> (Vec<f64>, Vec<f64>) {
    let (count, total) = (atom.lower_count, pumping.iter().sum::<f64>() / 3.0 + collisions);
    if !pumping.iter().all(|rate| *rate > 0.0) {
        return (vec![1.0; count], vec![1.0; atom.upper_count]);
    }
    // Each row is one lower sublevel's gains less its losses, in units of the mean rate.
    let mut rows = vec![vec![0.0; count + 1]; count];
    for up in &atom.components {
        let rate = count as f64 / atom.upper_count as f64 * up.amplitude.powi(2) * pumping[up.q] / total;
        rows[up.lower][up.lower] -= rate;
        for down in atom.components.iter().filter(|down| down.upper == up.upper) {
            rows[down.lower][up.lower] += rate * down.amplitude.powi(2);
        }
    }
    for (m, row) in rows.iter_mut().enumerate() {
        row[m] -= collisions / total;
        row[count] = -collisions / total;
    }
    rows[0] = vec![1.0; count + 1];
    rows[0][count] = count as f64;
    let lower = solve_small(rows);
    let mut upper = vec![0.0; atom.upper_count];
    atom.components.iter().for_each(|c| upper[c.upper] += c.amplitude.powi(2) * lower[c.lower] * pumping[c.q]);
    let mean = upper.iter().sum::<f64>() / upper.len() as f64;
    (lower, upper.iter().map(|population| population / mean).collect())
}

/// ρ²₀/ρ⁰₀ of populations of mean 1.
fn alignment(populations: &[f64]) -> f64 {
    let j = (populations.len() - 1) as f64 / 2.0;
    let shape = |k: usize| 3.0 * (k as f64 - j).powi(2) - j * (j + 1.0);
    let norm = ((0..populations.len()).map(|k| shape(k).powi(2)).sum::<f64>() * populations.len() as f64).sqrt();
    if j < 1.0 { 0.0 } else { populations.iter().enumerate().map(|(k, p)| shape(k) * p).sum::<f64>() / norm }
}

/// The rate of excitation by σ, π and σ light at one node, from the weights of ∫ φ J dx .
fn pumping(layer: &Layer, weights: &[Lanes], radiation: &[Lanes]) -> [f64; 3] {
    let [mean, axial] = [0, 1].map(|moment| dot(&radiation[moment * weights.len()..], weights));
    let epsilon = layer.branching.epsilon;
    [1.0, -2.0, 1.0].map(|share| (1.0 - epsilon) * (mean + share * FRAC_1_SQRT_2 * axial) + epsilon * layer.planck)
}

/// Anderson mixing for the fixed point x = g(x).
#[derive(Default)]
struct Mixer {
    /// The last few g(x), and g(x) − x.
    past: Vec<(Vec<f64>, Vec<f64>)>,
}

impl Mixer {
    const MEMORY: usize = 6;

    fn next(&mut self, image: Vec<f64>, change: Vec<f64>) -> Vec<f64> {
        let difference = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a - b).collect::<Vec<f64>>();
        let inner = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
        let steps: Vec<Vec<f64>> = self.past.iter().map(|(_, earlier)| difference(&change, earlier)).collect();
        let row = |(k, a): (usize, &Vec<f64>)| {
            let mut row: Vec<f64> = steps.iter().chain([&change]).map(|b| inner(a, b)).collect();
            row[k] *= 1.0 + 1e-8;
            row
        };
        let mut mixed = image.clone();
        for (weight, (earlier, _)) in solve_small(steps.iter().enumerate().map(row).collect()).iter().zip(&self.past) {
            mixed.iter_mut().zip(difference(&image, earlier)).for_each(|(value, step)| *value -= weight * step);
        }
        if !mixed.iter().all(|population| *population > 0.0) {
            (mixed, self.past) = (image.clone(), Vec::new());
        }
        self.past.truncate(Self::MEMORY - 1);
        self.past.insert(0, (image, change));
        mixed
    }
}

/// Solves stage 1 on `model`, which has complete redistribution and no field.
pub fn equilibrium(
    mut model: Model,
    depolarizing_ratio: f64,
    numerics: &Numerics,
    tables: &mut Tables,
    listener: Listener,
) -> Result<Equilibrium, Error> {
    const MOST_PASSES: usize = 100;
    // The populations settle slowly, so a step can be several times smaller than the error.
    const ERROR_PER_STEP: f64 = 4.0;
    let (limits, count) = (Limits::new(numerics, model.rounding_error()), model.atom.lower_count);
    let mut monitor = Monitor::new(Limits { iterations: MOST_PASSES, ..limits }, listener);
    let least = model.rounding_error().clamp(0.1 * limits.tolerance, limits.tolerance);
    let weights = absorption_weights(model.site(0, None));
    let (mut lower, mut mixer, mut error) = (vec![1.0; model.nodes() * count], Mixer::default(), 1.0_f64);
    loop {
        model.strata.populations = Some(lower.chunks(count).map(<[f64]>::to_vec).collect());
        let tolerance = (0.03 * error).clamp(least, limits.tolerance.max(3e-3));
        let inner = Numerics { tolerance: Some(tolerance), ..numerics.clone() };
        let (radiation, _) = tables.solve(&model, &inner, &mut |_| ControlFlow::Continue(()))?;

        let at_node = |(layer, radiation): (&Layer, &[Lanes])| {
            balance(
                &model.atom,
                pumping(layer, &weights, radiation),
                depolarizing_ratio * (1.0 - layer.branching.epsilon),
            )
        };
        let nodes = model.strata.layers.iter().zip(radiation.estimate.radiation.chunks_exact(model.node_length()));
        let (lower_populations, upper_populations): (Vec<_>, Vec<_>) = nodes.map(at_node).unzip();
        let image = lower_populations.concat();
        let change: Vec<f64> = image.iter().zip(&lower).map(|(new, old)| new - old).collect();
        error = ERROR_PER_STEP * change.iter().fold(0.0, |largest: f64, value| largest.max(value.abs()));
        let linear = &radiation.history;
        let measure = error.max(linear.residuals.last().copied().unwrap_or(0.0));
        if monitor.record(measure)? || !linear.converged {
            let [lower_alignment, upper_alignment] =
                [&lower_populations, &upper_populations].map(|level| level.iter().map(|p| alignment(p)).collect());
            let levels = Levels { lower_alignment, upper_alignment, lower_populations, upper_populations };
            return Ok(Equilibrium { levels, history: monitor.history });
        }
        lower = mixer.next(image, change);
    }
}
