//! Where the frequency nodes go: fine in every Doppler core, geometric in the wings, and on until they are thin.

use super::{FrequencyGrid, Strata};
use crate::atom::{Atom, core_edge, inner};
use crate::numeric::WIDTH;
use std::f64::consts::PI;

/// The Doppler core of some layer.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Core {
    doppler: f64,
    /// The x at which it gives way to the Lorentz wing, or becomes transparent.
    edge: f64,
    /// Its centre lies between these frequencies.
    from: f64,
    to: f64,
}

impl Core {
    /// Even steps out to the edge, and then smoothly growing ones. Steps that change within the core would upset the
    /// balance between the many photons there and the few that leak into the wing.
    fn step(&self, frequency: f64, longest: f64) -> f64 {
        let x = (self.from - frequency).max(frequency - self.to).max(0.0) / self.doppler;
        // e^(−x²) falls ever faster, so a core that reaches far needs shorter steps there.
        let in_core = (1.0 / (self.edge - 0.8)).min(longest);
        let beyond = (x - self.edge).max(0.0);
        self.doppler * (in_core + WING_GROWTH * beyond * beyond / (beyond + 1.5))
    }
}

/// How much longer each step in the wing is than the one before.
const WING_GROWTH: f64 = 0.27;

/// The frequency scales of a line in its medium.
#[derive(Clone, Debug, PartialEq)]
pub struct LineScales {
    cores: Vec<Core>,
    /// The longest step in a core, in Doppler widths.
    core_step: f64,
    /// Where the Lorentz wing's optical depth is 1.
    opaque: f64,
    /// Where it has become so thin that longer steps will do.
    thin: f64,
    /// The farthest that R_II carries photons before they escape: (aT)^⅓ Doppler widths (Adams 1972).
    diffusion: Option<f64>,
}

impl LineScales {
    /// `split` says whether the Zeeman components are told apart, `coherent` whether R_II acts.
    pub fn new(strata: &Strata, atom: &Atom, split: bool, coherent: bool) -> Self {
        // Everything is rounded, so that a small change in the field or the velocity keeps the grid.
        let coarse = |value: f64, unit: f64| (value / unit).round() * unit;
        let mut cores: Vec<Core> = Vec::new();
        for (layer, depth) in strata.line_forming() {
            let doppler = layer.doppler;
            let transparent = (1e2 * depth).ln_1p().sqrt();
            let edge = (core_edge(layer.damping) + 1.1).min(transparent).max(3.0);
            let speed = coarse(inner(layer.velocity, layer.velocity).sqrt(), doppler / 2.0);
            let larmor = if split { layer.field.splitting * doppler } else { 0.0 };
            for shift in atom.components.iter().map(|c| coarse(c.shift.abs() * larmor, doppler / 2.0)).chain([0.0]) {
                let core = Core { doppler, edge, from: shift - speed, to: shift + speed };
                let like = |other: &&mut Core| {
                    (other.doppler / doppler).ln().abs() < 0.1 && other.from <= core.to && other.to >= core.from
                };
                match cores.iter_mut().find(like) {
                    Some(other) => {
                        other.edge = other.edge.max(edge * doppler / other.doppler);
                        (other.from, other.to) = (other.from.min(core.from), other.to.max(core.to));
                    }
                    None => cores.push(core),
                }
            }
        }
        let wing = |(layer, thickness): (&crate::medium::Layer, f64)| {
            layer.line_opacity * thickness * layer.damping * layer.doppler.powi(2) / PI
        };
        let opaque = strata.visible().map(wing).sum::<f64>().sqrt();
        let diffusion = (coherent && strata.uniform).then(|| (PI * opaque * opaque).cbrt()).filter(|x| *x > 2.0);
        let core_step = match (strata.uniform, coherent) {
            (true, true) => 0.29,
            (true, false) => 0.33,
            _ => 0.37,
        };
        let mut scales = Self { cores, core_step, opaque, thin: 0.0, diffusion };
        scales.thin = scales.reach(0.1, 2.0);
        scales
    }

    /// The frequency beyond which the wing's optical depth is below `depth`, and all cores have ended.
    fn reach(&self, depth: f64, margin: f64) -> f64 {
        let cores = self.cores.iter().map(|core| core.to + (core.edge + margin) * core.doppler);
        cores.fold(self.opaque / depth.sqrt(), f64::max)
    }

    /// The standard step at a frequency ≥ 0.
    fn step(&self, frequency: f64) -> f64 {
        let step = self.cores.iter().map(|core| core.step(frequency, self.core_step)).fold(f64::MAX, f64::min);
        let step = step + 0.2 * (frequency - self.thin).max(0.0);
        // Past the reach of diffusion, the intensity falls off a cliff.
        self.diffusion.map_or(step, |diffusion| {
            let on_cliff = frequency.clamp(0.65 * diffusion, 1.85 * diffusion);
            step.min(0.08 * diffusion + 0.27 * (frequency - on_cliff).abs())
        })
    }

    /// The frequency after each tenth of a standard step, out to `reach`.
    fn ladder(&self, reach: f64) -> Vec<f64> {
        let mut rungs = vec![0.0];
        while let Some(last) = rungs.last().copied().filter(|last| *last < reach) {
            rungs.push(last + 0.1 * self.step(last + 0.05 * self.step(last)).max(1e-12 * last));
        }
        rungs
    }

    /// The nodes in one wing of the grid that is `density` times as fine as the standard one.
    pub fn wing_count(&self, density: f64) -> usize {
        let steps = (self.ladder(self.reach(THIN, 8.0)).len() - 1) as f64 / 10.0;
        ((steps * density - 1.0).ceil() as usize).next_multiple_of(WIDTH)
    }

    /// A grid with `count` nodes in each wing. If it is `folded`, only the blue wing is stored.
    pub fn grid(&self, count: usize, folded: bool) -> FrequencyGrid {
        let ladder = self.ladder(self.reach(THIN, 8.0));
        let stretch = (ladder.len() - 1) as f64 / 10.0 / count as f64;
        let nodes: Vec<f64> = (0..count).map(|k| self.climb(&ladder, (k as f64 + 0.5) * stretch)).collect();
        let widths: Vec<f64> = nodes.iter().map(|node| self.step(*node) * stretch).collect();
        FrequencyGrid::new(&nodes, &widths, folded)
    }

    /// Frequencies that draw the profile smoothly, from the red wing to the blue.
    pub fn for_plotting(&self, per_step: usize) -> Vec<f64> {
        let ladder = self.ladder(self.reach(0.02, 3.0));
        let steps = (ladder.len() - 1) as f64 / 10.0;
        let count = ((steps * per_step as f64) as usize).min(300);
        let blue: Vec<f64> = (0..=count).map(|k| self.climb(&ladder, steps * k as f64 / count as f64)).collect();
        blue[1..].iter().rev().map(|frequency| -frequency).chain(blue.iter().copied()).collect()
    }

    /// The frequency after a number of standard steps.
    fn climb(&self, ladder: &[f64], steps: f64) -> f64 {
        let rung = ((steps * 10.0) as usize).min(ladder.len() - 1);
        let (start, rest) = (ladder[rung], steps - rung as f64 / 10.0);
        start + rest * self.step(start + rest / 2.0 * self.step(start))
    }
}

/// The wing's optical depth at the end of the grid.
const THIN: f64 = 2e-4;
