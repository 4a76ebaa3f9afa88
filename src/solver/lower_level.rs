//! Stage 1 of Supriya et al. (2016): both levels' statistical equilibrium, with polarized transfer in complete
//! redistribution and no field.
//!
//! With the lower populations l held, the transfer problem is linear. With the light held, so are the equations for
//! l. The two are solved in turn, and Anderson's (1965) mixing speeds that up.

use super::discrete::Discretization;
use super::iterate::{Cache, History, Limits, Monitor};
use crate::Error;
use crate::atom::Atom;
use crate::medium::Layer;
use crate::numeric::{Anderson, Flat, Lanes, Spectra, dot, solve};
use crate::request::Numerics;
use crate::scattering::absorption_weights;
use crate::solution::{Levels, Listener};
use nalgebra::{DMatrix, DVector};
use std::f64::consts::FRAC_1_SQRT_2;
use std::ops::ControlFlow;

/// The self-consistent populations.
#[derive(Clone)]
pub struct Equilibrium {
    pub levels: Levels,
    /// A step is one linear solve; the measure is the change in l.
    pub history: History,
}

/// The light (1 − ε) J̄_q + ε B that excites the atom. Inelastic collisions act as isotropic light does.
struct Pumping {
    sigma: f64,
    pi: f64,
}

impl Pumping {
    /// At one node, from the `weights` of ∫ φ J dx. J̄_σ = J̄⁰₀ + J̄²₀/√2, and J̄_π = J̄⁰₀ − √2 J̄²₀.
    fn new(layer: &Layer, weights: &[Lanes], radiation: Spectra) -> Self {
        let [mean, axial] = [0, 1].map(|moment| dot(radiation.row(moment).flat(), weights));
        let epsilon = layer.branching.epsilon;
        let light = |share: f64| (1.0 - epsilon) * (mean + share * FRAC_1_SQRT_2 * axial) + epsilon * layer.planck;
        Self { sigma: light(1.0), pi: light(-2.0) }
    }

    fn of(&self, q: i8) -> f64 {
        if q == 0 { self.pi } else { self.sigma }
    }
}

/// Both levels' sublevel populations, each of mean 1: for J = 1 → 1, the solution of Eqs. 40 of Supriya et al. (2016).
/// Depolarizing collisions have the rate that light of intensity `collisions` would give.
fn balance(atom: &Atom, pumping: &Pumping, collisions: f64) -> Result<(Vec<f64>, Vec<f64>), Error> {
    let (count, total) = (atom.lower_count, (2.0 * pumping.sigma + pumping.pi) / 3.0 + collisions);
    if pumping.sigma <= 0.0 || pumping.pi <= 0.0 {
        // In the dark, nothing aligns the atom.
        return Ok((vec![1.0; count], vec![1.0; atom.upper.len()]));
    }
    // Each row is one lower sublevel's gains less its losses, in units of the mean rate.
    let (mut rates, mut right) = (DMatrix::zeros(count, count), DVector::from_element(count, -collisions / total));
    for up in &atom.components {
        let rate = count as f64 / atom.upper.len() as f64 * up.amplitude.powi(2) * pumping.of(up.q) / total;
        rates[(up.lower, up.lower)] -= rate;
        for down in atom.components.iter().filter(|down| down.upper == up.upper) {
            rates[(down.lower, up.lower)] += rate * down.amplitude.powi(2);
        }
    }
    (0..count).for_each(|m| rates[(m, m)] -= collisions / total);
    // The rows sum to zero, so one gives way to the total population.
    (0..count).for_each(|m| rates[(0, m)] = 1.0);
    right[0] = count as f64;
    let lower = solve(rates, right, "the equations of statistical equilibrium")?;
    let mut upper = vec![0.0; atom.upper.len()];
    atom.components.iter().for_each(|c| upper[c.upper] += c.amplitude.powi(2) * lower[c.lower] * pumping.of(c.q));
    let mean = upper.iter().sum::<f64>() / upper.len() as f64;
    Ok((lower, upper.iter().map(|population| population / mean).collect()))
}

/// ρ²₀/ρ⁰₀ of populations of mean 1.
fn alignment(populations: &[f64]) -> f64 {
    let j = (populations.len() - 1) as f64 / 2.0;
    let shape = |k: usize| 3.0 * (k as f64 - j).powi(2) - j * (j + 1.0);
    let norm = ((0..populations.len()).map(|k| shape(k).powi(2)).sum::<f64>() * populations.len() as f64).sqrt();
    if j < 1.0 { 0.0 } else { populations.iter().enumerate().map(|(k, p)| shape(k) * p).sum::<f64>() / norm }
}

/// Solves stage 1 on `discrete`, which has complete redistribution and no field.
pub fn equilibrium(
    mut discrete: Discretization,
    depolarizing_ratio: f64,
    numerics: &Numerics,
    cache: &mut Cache,
    listener: Listener,
) -> Result<Equilibrium, Error> {
    const MOST_PASSES: usize = 100;
    // The populations settle slowly, so a step can be several times smaller than the error.
    const ERROR_PER_STEP: f64 = 4.0;
    const FIRST_ERROR_WHEN_WARM: f64 = 3e-3;
    let (limits, count) = (Limits::new(numerics, discrete.rounding_error()), discrete.atom.lower_count);
    let mut monitor = Monitor::new(Limits { iterations: MOST_PASSES, ..limits }, listener);
    let least = discrete.rounding_error().clamp(0.1 * limits.tolerance, limits.tolerance);
    let weights = absorption_weights(discrete.setting(0, None));
    let layers = discrete.layers.clone();
    let populations = |discrete: &Discretization, radiation: &[Lanes]| {
        let at_node = |(node, layer): (usize, &Layer)| {
            let pumping = Pumping::new(layer, &weights, discrete.at_node(radiation, node));
            balance(&discrete.atom, &pumping, depolarizing_ratio * (1.0 - layer.branching.epsilon))
        };
        layers.iter().enumerate().map(at_node).collect::<Result<(Vec<_>, Vec<_>), _>>()
    };
    let (mut lower, mut error) = match cache.predict(&discrete) {
        Some(radiation) => (populations(&discrete, &radiation)?.0.concat(), FIRST_ERROR_WHEN_WARM),
        None => (vec![1.0; discrete.nodes() * count], 1.0),
    };
    let mut mixer = Anderson::new(6);
    loop {
        discrete.set_lower_populations(&lower.chunks(count).map(<[f64]>::to_vec).collect::<Vec<_>>())?;
        let tolerance = (0.03 * error).clamp(least, limits.tolerance.max(3e-3));
        let inner = Numerics { tolerance: Some(tolerance), ..numerics.clone() };
        let (radiation, _) = cache.solve(&discrete, &inner, &mut |_| ControlFlow::Continue(()))?;
        let (lower_populations, upper_populations) = populations(&discrete, &radiation.estimate.radiation)?;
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
        lower = mixer.next(image, change, |mixed| mixed.iter().all(|population| *population > 0.0));
    }
}
