//! The wavenumbers at which an atom is solved, and the rays.

use crate::medium::constants::{LIGHT_SPEED_KM_S, doppler_speed};
use crate::medium::model::Stratum;
use crate::numeric::{Lanes, WIDTH, gauss};
use crate::populations::atoms::{BACKGROUND, reach};
use crate::request::{AtomLine, ModelAtom};
use std::ops::Range;

/// The distance of a wavenumber from a line's `centre`, in km/s and positive to the blue.
pub fn offset(centre: f64, wavenumber: f64) -> f64 {
    LIGHT_SPEED_KM_S * (wavenumber / centre - 1.0)
}

/// Each depth's vertical velocity, less their mean: a motion of the whole gas changes no population.
pub fn flows(gas: &[Stratum]) -> Vec<f64> {
    let velocities = || gas.iter().map(|gas| gas.velocity[2]);
    let middle = (velocities().fold(f64::MAX, f64::min) + velocities().fold(f64::MIN, f64::max)) / 2.0;
    velocities().map(|velocity| velocity - middle).collect()
}

/// Rays that see the same opacity: all of them in gas at rest, and otherwise each alone.
pub struct View {
    /// The μ of its rays, upward if positive, with their weights. All views' weights add up to 1.
    pub rays: Vec<(f64, f64)>,
    /// The μ by which a flow shifts its lines.
    pub shift: f64,
}

impl View {
    /// With `count` Gauss angles in each hemisphere. Opposite rays are neighbours.
    pub fn all(count: usize, moving: bool) -> Vec<Self> {
        let rays =
            gauss(count, 0.0, 1.0).into_iter().flat_map(|(mu, weight)| [(-mu, weight / 2.0), (mu, weight / 2.0)]);
        match moving {
            true => rays.map(|ray| Self { rays: vec![ray], shift: ray.0 }).collect(),
            false => vec![Self { rays: rays.collect(), shift: 0.0 }],
        }
    }

    pub fn weight(&self) -> f64 {
        self.rays.iter().map(|(_, weight)| weight).sum()
    }
}

/// The stretch of the spectrum that a line covers.
#[derive(Clone)]
pub struct Span {
    pub centre: f64,
    /// How far it reaches to either side, in km/s.
    pub reach: f64,
    /// The Doppler width and the speed of each kind of layer.
    cores: Vec<(f64, f64)>,
    /// Its steps over those of the most detailed line.
    coarseness: f64,
}

impl Span {
    pub fn new(atom: &ModelAtom, line: &AtomLine, gas: &[Stratum]) -> Self {
        // Widths are rounded, so that a small change in the gas keeps the grid.
        let rounded =
            |gas: &Stratum| (doppler_speed(gas.temperature, atom.mass_amu, gas.microturbulence).ln() * 4.0).round();
        let mut cores: Vec<(f64, f64)> = Vec::new();
        for (gas, flow) in gas.iter().zip(flows(gas)) {
            let doppler = (rounded(gas) / 4.0).exp();
            match cores.iter_mut().find(|(known, _)| *known == doppler) {
                Some((_, speed)) => *speed = speed.max(flow.abs()),
                None => cores.push((doppler, flow.abs())),
            }
        }
        let reach = cores.iter().map(|(doppler, speed)| 3.5 * doppler + speed).fold(3.0 * line.grid[2], f64::max);
        let coarseness = (100.0 / line.grid[0]).clamp(1.0, 2.2);
        Self { centre: atom.gap(line.lower, line.upper), reach, cores, coarseness }
    }

    /// The same with the longest steps, for a line that only lights other transitions.
    pub fn coarse(self) -> Self {
        Self { coarseness: 1.8, ..self }
    }

    /// Its first and last wavenumber.
    pub fn ends(&self) -> (f64, f64) {
        let share = self.reach / LIGHT_SPEED_KM_S;
        (self.centre * (1.0 - share), self.centre * (1.0 + share))
    }

    /// The standard step at a wavenumber: even in each Doppler core, and growing in the wings.
    fn step(&self, wavenumber: f64) -> f64 {
        let distance = offset(self.centre, wavenumber).abs();
        let step = |(doppler, speed): &(f64, f64)| 0.5 * doppler + 0.33 * (distance - speed - 3.0 * doppler).max(0.0);
        self.cores.iter().map(step).fold(f64::MAX, f64::min) * self.coarseness * self.centre / LIGHT_SPEED_KM_S
    }
}

/// Ascending wavenumbers in cm⁻¹, each in the middle of a cell. No cell straddles an edge.
#[derive(Clone, Default, PartialEq)]
pub struct Spectrum {
    pub wavenumbers: Vec<f64>,
    pub widths: Vec<f64>,
}

/// The standard step in a continuum, in cm⁻¹: half an e-fold of the Planck function at 5000 K.
const CONTINUUM_STEP: f64 = 1700.0;

impl Spectrum {
    /// For the continua of `atom` and for `lines`, `density` times as fine as the standard.
    pub fn new(atom: &ModelAtom, hydrogen: &ModelAtom, lines: &[Span], density: f64) -> Self {
        let own: Vec<(f64, f64)> = atom.continua.iter().map(|continuum| reach(atom, continuum)).collect();
        let edges_of = |atom: &ModelAtom| atom.continua.iter().map(|c| reach(atom, c).0).collect::<Vec<_>>();
        let mut breaks = [edges_of(atom), edges_of(hydrogen)].concat();
        let bluest = breaks.iter().copied().fold(0.0, f64::max);
        let strong_edges = breaks.clone();
        // Beyond these wavenumbers, the metals' edges are lost in H⁻ or in the Lyman continuum.
        breaks.extend(BACKGROUND.iter().flat_map(edges_of).filter(|edge| (3.8e4..1e5).contains(edge)));
        breaks.extend(lines.iter().flat_map(|line| <[f64; 2]>::from(line.ends())));
        breaks.extend(own.iter().map(|(_, end)| *end).max_by(f64::total_cmp));
        breaks.sort_by(f64::total_cmp);

        let mut spectrum = Self::default();
        for pair in breaks.windows(2).filter(|pair| pair[1] > pair[0] * (1.0 + 1e-9)) {
            let middle = (pair[0] + pair[1]) / 2.0;
            let covers = |(from, to): (f64, f64)| (from..to).contains(&middle);
            let here: Vec<&Span> = lines.iter().filter(|line| covers(line.ends())).collect();
            if here.is_empty() && !own.iter().copied().any(covers) {
                continue;
            }
            // In the far ultraviolet the light falls steeply from each edge.
            let edge = strong_edges.iter().copied().filter(|edge| *edge < middle).fold(0.0, f64::max);
            let growth = if middle > bluest.min(1e5) { 0.3 } else { 0.0 };
            let step = |wavenumber: f64| {
                let in_continuum = (CONTINUUM_STEP + growth * (wavenumber - edge)).min(0.2 * wavenumber);
                here.iter().map(|line| line.step(wavenumber)).fold(in_continuum, f64::min) / density
            };
            spectrum.divide(pair[0], pair[1], &step);
        }
        while !spectrum.wavenumbers.len().is_multiple_of(WIDTH) {
            spectrum.wavenumbers.push(spectrum.wavenumbers[spectrum.wavenumbers.len() - 1] * (1.0 + 1e-6));
            spectrum.widths.push(0.0);
        }
        spectrum
    }

    /// Adds cells of about this `step` from one wavenumber to another.
    fn divide(&mut self, from: f64, to: f64, step: &dyn Fn(f64) -> f64) {
        const RUNG: f64 = 0.25;
        let (mut rungs, mut steps) = (vec![from], vec![0.0]);
        while let Some(last) = rungs.last().copied().filter(|last| *last < to) {
            let local = step(last + RUNG / 2.0 * step(last));
            rungs.push((last + RUNG * local).min(to));
            steps.push(steps[steps.len() - 1] + (rungs[rungs.len() - 1] - last) / local);
        }
        let total = steps[steps.len() - 1];
        let count = (total - 0.2).ceil().max(1.0);
        let at = |cell: f64| crate::numeric::between(&steps, total * cell / count).of(&rungs);
        for cell in (0..count as usize).map(|cell| cell as f64) {
            self.wavenumbers.push(at(cell + 0.5));
            self.widths.push(at(cell + 1.0) - at(cell));
        }
    }

    pub fn blocks(&self) -> usize {
        self.wavenumbers.len() / WIDTH
    }

    pub fn block(&self, block: usize) -> Lanes {
        self.wavenumbers.as_chunks::<WIDTH>().0[block].into()
    }

    /// The points between two wavenumbers, and the blocks that hold them.
    pub fn within(&self, (from, to): (f64, f64)) -> (Range<usize>, Range<usize>) {
        let [first, end] = [from, to].map(|end| self.wavenumbers.partition_point(|wavenumber| *wavenumber < end));
        (first..end, first / WIDTH..end.div_ceil(WIDTH))
    }
}
