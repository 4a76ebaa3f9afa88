//! The DELO formal solvers (Rees, Murphy & Durrant 1989; Trujillo Bueno 2003; Janett et al. 2017).
//!
//! Along the optical depth, dI/dτ = S_eff − I with S_eff = ε/η_I − K′ I and K′ = K/η_I − 1. Each solver integrates
//! this exactly for a polynomial S_eff (Benedusi et al. 2022, Eqs. 9 and 10).

use super::{Beam, Crossing, Integrator, Needs, Path};
use crate::grid::Placement;
use crate::numeric::{Flat, Lanes, splat};
use crate::transfer::propagation::{Propagation, Stokes, times};
use crate::transfer::top_down;
use std::array::from_fn;
use wide::CmpLt;

/// The three solvers.
#[derive(Clone, Copy, PartialEq)]
pub enum Delo {
    /// A linear S_eff.
    Linear,
    /// DELOPAR: a parabola for ε/η_I through the next point, and a linear K′ I.
    Par,
    /// A parabola for S_eff through the two points before.
    Parabolic,
}

impl Integrator for Delo {
    fn needs(&self) -> Needs {
        Needs {
            placement: Placement::Edges,
            cell_density: if *self == Self::Linear { 14.0 } else { 7.0 },
            optical_depth: true,
            local_caution: if *self == Self::Parabolic { 1.6 } else { 1.0 },
        }
    }

    fn sweep_diagonal(&self, beam: &mut Beam) {
        for block in 0..beam.blocks() {
            let depths = along(beam.ring.mu(), beam.path.mean_thickness(block));
            scalar(beam, *self, block, &depths);
        }
    }

    fn sweep_full(&self, beam: &mut Beam) {
        let (Path { layers, scale, .. }, mu) = (beam.path, beam.ring.mu());
        for ray in 0..beam.ring.rays.len() {
            let geometry: Vec<_> = (0..layers.len()).map(|node| beam.geometry(node, ray)).collect();
            for block in 0..beam.blocks() {
                let at_node = |(node, geometry)| beam.coefficients(node, ray, block, geometry);
                let coefficients: Vec<_> = geometry.iter().enumerate().map(at_node).collect();
                let depths = along(mu, &scale.cells(&layers.depth.widths, |node| coefficients[node].0.diagonal));
                polarized(beam, *self, (ray, block), &depths, &top_down(mu, coefficients));
            }
        }
        beam.natural.view_mut().flat().fill(Lanes::ZERO);
    }

    /// Each node is a cell of its own. For DELO-linear this is exact. The parabolic solvers differ from it mainly in
    /// keeping the diffusion limit, which weakens the coupling across a thick step by 2/Δτ.
    fn crossings(&self, path: Path, mu: f64, block: usize) -> Vec<Crossing> {
        let depths = along(mu, path.mean_thickness(block));
        let mut crossings = vec![Crossing { from_inflow: [Lanes::ONE; 3], ..Crossing::default() }; depths.len() + 1];
        for k in 0..depths.len() {
            let [mut step, _] = Step::new(Self::Linear, &depths, k);
            if *self != Self::Linear {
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

    fn local_response(&self, path: Path, mu: f64, block: usize) -> Vec<Lanes> {
        let (depths, mut before) = (along(mu, path.mean_thickness(block)), Lanes::ZERO);
        let own = (0..depths.len()).map(|k| {
            let [step, _] = Step::new(*self, &depths, k);
            let ahead = if *self == Self::Par { step.third } else { Lanes::ZERO };
            step.own + step.decay * std::mem::replace(&mut before, ahead)
        });
        std::iter::once(Lanes::ZERO).chain(own).collect()
    }
}

/// Vertical optical depths as a ray meets them (D'Anna et al. 2024, Eq. 6). At μ = 0 they are merely enormous.
fn along(mu: f64, vertical: &[Lanes]) -> Vec<Lanes> {
    let secant = splat(1.0 / mu.abs().max(1e-80));
    top_down(mu, vertical.iter().map(|depth| *depth * secant).collect())
}

/// One step: I = decay · I_upwind + the weighted source function at three points.
#[derive(Clone, Copy, Debug, Default)]
struct Step {
    decay: Lanes,
    own: Lanes,
    upwind: Lanes,
    /// For DELOPAR the next point; for DELO-parabolic the one before the upwind point.
    third: Lanes,
}

/// e^(−Δ), and ∫ (t/Δ)ⁿ e^(−t) dt over the step for n = 0, 1, 2.
#[inline(always)]
pub(super) fn moments(depth: Lanes) -> (Lanes, [Lanes; 3]) {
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
    fn new(solver: Delo, depths: &[Lanes], k: usize) -> [Self; 2] {
        let (decay, [zeroth, first, second]) = moments(depths[k]);
        let linear = Self { decay, own: zeroth - first, upwind: first, third: Lanes::ZERO };
        // The third point's distance upwind of the end of the step and of its start, in steps.
        let (from_end, from_start) = match solver {
            Delo::Par if k + 1 < depths.len() => {
                let ratio = -depths[k + 1] / depths[k];
                (ratio, ratio - Lanes::ONE)
            }
            Delo::Parabolic if k > 0 => {
                let ratio = depths[k - 1] / depths[k];
                (ratio + Lanes::ONE, ratio)
            }
            _ => return [linear; 2],
        };
        let third = (second - first) / (from_end * from_start);
        let upwind = first - third * from_end;
        [Self { decay, own: zeroth - upwind - third, upwind, third }, linear]
    }

    /// DELO-parabolic is not A-stable (Janett & Paganini 2018): a step that turns the polarization by more than a radian,
    /// and is too thin to damp that, amplifies it. There the `linear` step stands in.
    #[inline(always)]
    fn stabilized(self, linear: Self, turn: Lanes) -> Self {
        let grows = Lanes::ONE.cmp_lt(turn) & (self.own + self.third).cmp_lt(self.upwind);
        let pick = |of: fn(Self) -> Lanes| grows.blend(of(linear), of(self));
        Self { own: pick(|step| step.own), upwind: pick(|step| step.upwind), third: pick(|step| step.third), ..self }
    }
}

/// The formal solution of one block of frequencies for a diagonal K. `depths` are in the light's order.
fn scalar(beam: &mut Beam, solver: Delo, block: usize, depths: &[Lanes]) {
    let nodes = depths.len() + 1;
    let steps: Vec<Step> = (0..depths.len()).map(|k| Step::new(solver, depths, k)[0]).collect();
    for channel in 0..beam.light.nrows() {
        let (mut intensity, first) = (beam.light[[channel, block]], [beam.met_at(0, nodes), channel, block]);
        let (mut earlier, mut upwind) = (Lanes::ZERO, std::mem::replace(&mut beam.values[first], intensity));
        for (k, step) in steps.iter().enumerate() {
            let place = |step: usize| [beam.met_at(step, nodes), channel, block];
            let (here, next) = (place(k + 1), place((k + 2).min(nodes - 1)));
            let own = beam.values[here];
            let third = if solver == Delo::Par { beam.values[next] } else { earlier };
            intensity = step.decay.mul_add(intensity, step.own * own + step.upwind * upwind + step.third * third);
            (beam.values[here], earlier, upwind) = (intensity, upwind, own);
        }
        beam.light[[channel, block]] = intensity;
    }
}

/// The same for the full K on one ray, given K and the emissivity at each node in the light's order.
fn polarized(
    beam: &mut Beam,
    solver: Delo,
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
    let mut intensity: Stokes = from_fn(|i| *beam.light(ray, i, block));
    beam.store(beam.met_at(0, nodes), ray, block, intensity);
    let (mut upwind, mut own) = (reduced(0), reduced(1));
    let mut earlier = Stokes::default();
    for k in 0..depths.len() {
        let [mut step, linear] = Step::new(solver, depths, k);
        if solver == Delo::Parabolic {
            step = step.stabilized(linear, depths[k] * own.0.turning());
        }
        let next = reduced(k + 2);
        // DELOPAR keeps K′ I linear, and so falls to second order when K′ matters.
        let (dichroic, third) = if solver == Delo::Par { (linear, next.1) } else { (step, earlier) };
        let absorbed = upwind.0.times(intensity);
        let known = from_fn(|i| {
            let emitted = step.own * own.1[i] + step.upwind * upwind.1[i] + step.third * third[i];
            step.decay * intensity[i] + emitted - dichroic.upwind * absorbed[i]
        });
        intensity = times(&own.0.rescaled(dichroic.own, Lanes::ONE).inverse(Lanes::ONE), known);
        beam.store(beam.met_at(k + 1, nodes), ray, block, intensity);
        (earlier, upwind, own) = (from_fn(|i| upwind.1[i] - absorbed[i]), own, next);
    }
    (0..4).for_each(|i| *beam.light(ray, i, block) = intensity[i]);
}
