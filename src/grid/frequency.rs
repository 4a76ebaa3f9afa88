//! Where the frequency nodes go: fine in every Doppler core, geometric in the wings, and on until they are thin.

use super::basis::nearest;
use super::{FrequencyGrid, Layers, Mirror, PerNode};
use crate::atom::{Atom, core_edge, inner};
use crate::numeric::WIDTH;
use crate::optics::{Optics, wing_opacity};
use std::f64::consts::PI;

/// How much longer each step in the wing is than the one before.
const WING_GROWTH: f64 = 0.27;
/// The wing's optical depth at the end of the grid.
const THIN: f64 = 2e-4;

/// A multiplet in an atmosphere is drawn out to this many km/s from its lines. Beyond, a few long steps serve its wings.
const MULTIPLET_REACH: f64 = 4e3;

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

/// The cores of every component in the layers that form the line, or if they are `mirrored`, those of the blue wing.
fn cores(layers: &Layers, optics: &PerNode<Optics>, mirrored: bool) -> Vec<Core> {
    let (mut cores, margin) = (Vec::<Core>::new(), layers.flow_margin());
    for (node, depth) in layers.line_forming() {
        let (&Optics { doppler, damping, ref components, .. }, velocity) = (optics.at(node), layers[node].velocity);
        // Shifts are rounded, so that a small change in the field or the velocity keeps the grid.
        let coarse = |shift: f64| (shift / (doppler / 2.0)).round() * (doppler / 2.0);
        let transparent = (1e2 * depth).ln_1p().sqrt();
        let edge = (core_edge(damping) + 1.1).min(transparent).max(3.0);
        let speed = coarse(margin * inner(velocity, velocity).sqrt());
        let shifted = components.iter().map(|(c, centre)| c.line + coarse(centre * doppler - c.line));
        for centre in shifted.chain(components.iter().map(|(c, _)| c.line)) {
            let centre = if mirrored { centre.abs() } else { centre };
            let core = Core { doppler, edge, from: centre - speed, to: centre + speed };
            let like = |other: &&mut Core| {
                other.from <= core.to && other.to >= core.from && (other.doppler / doppler).ln().abs() < 0.1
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
    cores
}

/// A grid folds if every layer is symmetric about frequency 0 and none moves, since only then is the light.
fn mirror(layers: &Layers, optics: &PerNode<Optics>, atom: &Atom) -> Mirror {
    let flat = layers.iter().all(|layer| layer.continuum.is_flat());
    match atom.multiplet().is_none() && flat && optics.distinct().iter().all(Optics::is_mirrored) {
        true if layers.moving() => Mirror::Nodes,
        true => Mirror::Folded,
        false => Mirror::None,
    }
}

/// How scattered photons move in frequency.
#[derive(Clone, Copy, PartialEq)]
pub enum Photons {
    /// In small steps, by R_II.
    Diffuse,
    /// Anywhere in the profile at once.
    Jump,
}

/// The frequency scales of the lines in their medium.
#[derive(Clone, Debug, PartialEq)]
pub struct LineScales {
    lines: Vec<f64>,
    mirror: Mirror,
    cores: Vec<Core>,
    /// The longest step in a core, in Doppler widths.
    core_step: f64,
    /// The distance from a line at which the Lorentz wing's optical depth is 1.
    opaque: f64,
    /// That at which it has become so thin that longer steps will do.
    thin: f64,
    /// See [`MULTIPLET_REACH`].
    farthest: f64,
    /// The farthest that R_II carries photons before they escape: (aT)^⅓ Doppler widths (Adams 1972).
    diffusion: Option<f64>,
}

impl LineScales {
    /// Those of these layers.
    pub fn new(layers: &Layers, optics: &PerNode<Optics>, atom: &Atom, photons: Photons) -> Self {
        let lines = atom.lines();
        let mirror = mirror(layers, optics, atom);
        let opaque = layers.visible().map(|(layer, thickness)| wing_opacity(layer) * thickness).sum::<f64>().sqrt();
        let (core_step, diffusion) = match (layers.uniform, photons) {
            (true, Photons::Diffuse) => (0.29, Some((PI * opaque * opaque).cbrt()).filter(|x| *x > 2.0)),
            (true, Photons::Jump) => (0.33, None),
            (false, _) => (0.37, None),
        };
        let cores = cores(layers, optics, mirror != Mirror::None);
        let farthest = if atom.multiplet().is_some() && !layers.uniform { MULTIPLET_REACH } else { f64::INFINITY };
        let mut scales = Self { lines, mirror, cores, core_step, opaque, thin: 0.0, farthest, diffusion };
        scales.thin = scales.reach(0.1, 2.0);
        scales
    }

    /// The same for other layers, unless only one of the two has symmetric optics. It keeps the nodes if a flow
    /// sets in or ends.
    pub fn carried_to(&self, layers: &Layers, optics: &PerNode<Optics>, atom: &Atom) -> Option<Self> {
        let mirror = mirror(layers, optics, atom);
        ((mirror == Mirror::None) == (self.mirror == Mirror::None)).then(|| Self { mirror, ..self.clone() })
    }

    /// The standard step at a frequency in either wing.
    pub fn step_at(&self, frequency: f64) -> f64 {
        self.step(if self.mirror == Mirror::None { frequency } else { frequency.abs() })
    }

    /// The least Doppler width among the layers that form the line.
    pub fn narrowest_core(&self) -> f64 {
        self.cores.iter().map(|core| core.doppler).fold(f64::MAX, f64::min)
    }

    fn distance_from_line(&self, frequency: f64) -> f64 {
        (frequency - nearest(&self.lines, frequency)).abs()
    }

    /// The distance from a line beyond which the wing's optical depth is below `depth`, and all cores have ended.
    fn reach(&self, depth: f64, margin: f64) -> f64 {
        let shift = |core: &Core| self.distance_from_line(core.from).max(self.distance_from_line(core.to));
        let cores = self.cores.iter().map(|core| shift(core) + (core.edge + margin) * core.doppler);
        cores.fold((8.0 * self.farthest).min(self.opaque / depth.sqrt()), f64::max)
    }

    /// The distance from a line beyond which little but the continuum is seen.
    pub fn visible_reach(&self) -> f64 {
        self.reach(0.02, 3.0).min(self.farthest)
    }

    /// The standard step at a frequency.
    fn step(&self, frequency: f64) -> f64 {
        let distance = self.distance_from_line(frequency);
        let step = self.cores.iter().map(|core| core.step(frequency, self.core_step)).fold(f64::MAX, f64::min);
        let step = step + 0.2 * (distance - self.thin).max(0.0) + 0.4 * (distance - self.farthest).max(0.0);
        // Past the reach of diffusion, the intensity falls off a cliff.
        self.diffusion.map_or(step, |diffusion| {
            let on_cliff = distance.clamp(0.65 * diffusion, 1.85 * diffusion);
            step.min(0.08 * diffusion + 0.27 * (distance - on_cliff).abs())
        })
    }

    /// How many copies of a ladder make up the spectrum: a mirrored one is the blue wing alone.
    fn wings(&self) -> usize {
        if self.mirror == Mirror::None { 1 } else { 2 }
    }

    /// The frequency after each tenth of a standard step, out to `reach` beyond the lines.
    fn ladder(&self, reach: f64) -> Vec<f64> {
        let mut rungs = vec![if self.wings() == 1 { self.lines[0] - reach } else { 0.0 }];
        let end = self.lines[self.lines.len() - 1] + reach;
        while let Some(last) = rungs.last().copied().filter(|last| *last < end) {
            rungs.push(last + 0.1 * self.step(last + 0.05 * self.step(last)).max(1e-12 * last.abs()));
        }
        rungs
    }

    /// The frequency after a number of standard steps.
    fn climb(&self, ladder: &[f64], steps: f64) -> f64 {
        let rung = ((steps * 10.0) as usize).min(ladder.len() - 1);
        let (start, rest) = (ladder[rung], steps - rung as f64 / 10.0);
        start + rest * self.step(start + rest / 2.0 * self.step(start))
    }

    /// A grid of at least `count` nodes, or else one that is `density` times as fine as the standard.
    pub fn grid(&self, count: Option<usize>, density: f64) -> FrequencyGrid {
        let (ladder, wings) = (self.ladder(self.reach(THIN, 8.0)), self.wings());
        let steps = (ladder.len() - 1) as f64 / 10.0;
        let count = count.unwrap_or(wings * (steps * density - 1.0).ceil() as usize).next_multiple_of(2 * WIDTH);
        let stretch = steps / (count / wings) as f64;
        let mut nodes: Vec<f64> = (0..count / wings).map(|k| self.climb(&ladder, (k as f64 + 0.5) * stretch)).collect();
        let mut widths: Vec<f64> = nodes.iter().map(|node| self.step(*node) * stretch).collect();
        if wings == 2 {
            nodes = nodes.iter().rev().map(|node| -node).chain(nodes.iter().copied()).collect();
            widths = widths.iter().rev().chain(&widths).copied().collect();
        }
        FrequencyGrid::new(nodes, widths, self.lines.clone(), self.mirror)
    }

    /// Frequencies that draw the profile smoothly, from the red wing to the blue.
    pub fn for_plotting(&self, per_step: usize) -> Vec<f64> {
        let ladder = self.ladder(self.visible_reach());
        let steps = (ladder.len() - 1) as f64 / 10.0;
        let count = ((steps * per_step as f64) as usize).min(600 / self.wings());
        let climbed: Vec<f64> = (0..=count).map(|k| self.climb(&ladder, steps * k as f64 / count as f64)).collect();
        let red = if self.wings() == 2 { &climbed[1..] } else { &[] };
        red.iter().rev().map(|frequency| -frequency).chain(climbed.iter().copied()).collect()
    }
}
