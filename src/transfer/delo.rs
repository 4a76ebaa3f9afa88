//! The DELO formal solvers (Rees, Murphy & Durrant 1989; Trujillo Bueno 2003; Janett et al. 2017).
//!
//! Along the optical depth, dI/dτ = S_eff − I with S_eff = ε/η_I − K′ I and K′ = K/η_I − 1. Each solver integrates
//! this exactly for a polynomial S_eff.

use super::beam::{Beam, Crossing};
use super::opacity::{Propagation, Stokes, times};
use crate::numeric::{Lanes, splat};
use crate::request::FormalSolver;
use std::array::from_fn;
use wide::CmpLt;

/// One step: I = decay · I_upwind + the weighted source function at three points.
#[derive(Clone, Copy, Debug, Default)]
pub struct Step {
    decay: Lanes,
    own: Lanes,
    upwind: Lanes,
    /// For DELOPAR the next point; for DELO-parabolic the one before the upwind point.
    third: Lanes,
}

/// e^(−Δ), and ∫ (t/Δ)ⁿ e^(−t) dt over the step for n = 0, 1, 2.
#[inline(always)]
fn moments(depth: Lanes) -> (Lanes, [Lanes; 3]) {
    let decay = (-depth.fast_min(splat(200.0))).exp();
    // Upward recursion loses digits in a thin step, so there the highest moment comes from its series.
    let terms = [1.0 / 3.0, -1.0 / 4.0, 1.0 / 10.0, -1.0 / 36.0, 1.0 / 168.0, -1.0 / 960.0, 1.0 / 6480.0];
    let second = depth * terms.iter().rev().fold(Lanes::ZERO, |sum, term| sum.mul_add(depth, splat(*term)));
    let first = depth * (second + decay) * splat(0.5);
    let thin = [depth * (first + decay), first, second];
    let (zeroth, inverse) = (Lanes::ONE - decay, Lanes::ONE / depth);
    let first = zeroth * inverse - decay;
    let thick = [zeroth, first, splat(2.0) * first * inverse - decay];
    (decay, from_fn(|n| depth.cmp_lt(splat(0.05)).blend(thin[n], thick[n])))
}

impl Step {
    /// The step across cell `k` of those with optical thickness `depths`, and the same with a linear S_eff.
    #[inline(always)]
    pub fn new(solver: FormalSolver, depths: &[Lanes], k: usize) -> [Self; 2] {
        let (decay, [zeroth, first, second]) = moments(depths[k]);
        let linear = Self { decay, own: zeroth - first, upwind: first, third: Lanes::ZERO };
        // The third point's distance upwind of the end of the step and of its start, in steps.
        let (from_end, from_start) = match solver {
            FormalSolver::Delopar if k + 1 < depths.len() => {
                let ratio = -depths[k + 1] / depths[k];
                (ratio, ratio - Lanes::ONE)
            }
            FormalSolver::DeloParabolic if k > 0 => {
                let ratio = depths[k - 1] / depths[k];
                (ratio + Lanes::ONE, ratio)
            }
            _ => return [linear; 2],
        };
        let third = (second - first) / (from_end * from_start);
        let upwind = first - third * from_end;
        [Self { decay, own: zeroth - upwind - third, upwind, third }, linear]
    }
}

/// The intensity at each node per unit source function at that node, along a ray.
pub fn diagonal(solver: FormalSolver, depths: &[Lanes]) -> Vec<Lanes> {
    let mut before = Lanes::ZERO;
    let own = (0..depths.len()).map(|k| {
        let [step, _] = Step::new(solver, depths, k);
        let ahead = if solver == FormalSolver::Delopar { step.third } else { Lanes::ZERO };
        step.own + step.decay * std::mem::replace(&mut before, ahead)
    });
    std::iter::once(Lanes::ZERO).chain(own).collect()
}

/// Each node as a cell of its own, for the preconditioner. For DELO-linear this is exact. The parabolic solvers
/// differ from it mainly in keeping the diffusion limit, which weakens the coupling across a thick step by 2/Δτ.
pub fn crossings(solver: FormalSolver, depths: &[Lanes]) -> Vec<Crossing> {
    let mut crossings = vec![Crossing { from_inflow: [Lanes::ONE; 3], ..Crossing::default() }; depths.len() + 1];
    for k in 0..depths.len() {
        let [mut step, _] = Step::new(FormalSolver::DeloLinear, depths, k);
        if solver != FormalSolver::DeloLinear {
            let half_width = (depths[k] + depths[(k + 1).min(depths.len() - 1)]) * splat(0.25);
            let upwind = step.upwind / half_width.mul_add(half_width, Lanes::ONE).sqrt();
            (step.own, step.upwind) = (step.own + step.upwind - upwind, upwind);
        }
        crossings[k].emitted[0] = step.decay * crossings[k].from_source[0][0] + step.upwind;
        crossings[k].transmitted = step.decay;
        crossings[k + 1].from_source[0][0] = step.own;
    }
    crossings
}

/// The formal solution of one block of frequencies for a diagonal K. `depths` are in the light's order.
pub fn scalar(beam: &mut Beam, solver: FormalSolver, block: usize, depths: &[Lanes]) {
    let nodes = depths.len() + 1;
    let steps: Vec<Step> = (0..depths.len()).map(|k| Step::new(solver, depths, k)[0]).collect();
    for channel in 0..beam.ring.channels() {
        let mut intensity = beam.light[channel * beam.blocks + block];
        let first = beam.at(beam.in_order(0, nodes), channel, block);
        let (mut earlier, mut upwind) = (Lanes::ZERO, std::mem::replace(&mut beam.values[first], intensity));
        for (k, step) in steps.iter().enumerate() {
            let [place, next] =
                [k + 1, (k + 2).min(nodes - 1)].map(|k| beam.at(beam.in_order(k, nodes), channel, block));
            let own = beam.values[place];
            let third = if solver == FormalSolver::Delopar { beam.values[next] } else { earlier };
            intensity = step.decay.mul_add(intensity, step.own * own + step.upwind * upwind + step.third * third);
            (beam.values[place], earlier, upwind) = (intensity, upwind, own);
        }
        beam.light[channel * beam.blocks + block] = intensity;
    }
}

/// The same for the full K on one ray, given K and the emissivity at each node in the light's order.
pub fn polarized(
    beam: &mut Beam,
    solver: FormalSolver,
    (ray, block): (usize, usize),
    depths: &[Lanes],
    coefficients: &[(Propagation, Stokes)],
) {
    let nodes = coefficients.len();
    let reduced = |k: usize| {
        let (matrix, emission) = &coefficients[k.min(nodes - 1)];
        let scale = Lanes::ONE / matrix.diagonal;
        (matrix.rescaled(scale, Lanes::ZERO), emission.map(|value| value * scale))
    };
    let places: [usize; 4] = from_fn(|i| (4 * ray + i) * beam.blocks + block);
    let mut intensity = places.map(|place| beam.light[place]);
    beam.store(beam.in_order(0, nodes), ray, block, intensity);
    let (mut upwind, mut own) = (reduced(0), reduced(1));
    let mut earlier = Stokes::default();
    for k in 0..depths.len() {
        let [step, linear] = Step::new(solver, depths, k);
        let next = reduced(k + 2);
        // DELOPAR keeps K′ I linear, and so falls to second order when K′ matters.
        let (dichroic, third) = if solver == FormalSolver::Delopar { (linear, next.1) } else { (step, earlier) };
        let absorbed = times(&upwind.0.rows(), intensity);
        let known = from_fn(|i| {
            let emitted = step.own * own.1[i] + step.upwind * upwind.1[i] + step.third * third[i];
            step.decay * intensity[i] + emitted - dichroic.upwind * absorbed[i]
        });
        intensity = times(&own.0.rescaled(dichroic.own, Lanes::ONE).inverse(), known);
        beam.store(beam.in_order(k + 1, nodes), ray, block, intensity);
        (earlier, upwind, own) = (from_fn(|i| upwind.1[i] - absorbed[i]), own, next);
    }
    places.into_iter().zip(intensity).for_each(|(place, value)| beam.light[place] = value);
}
