//! Statistical equilibrium at one depth, preconditioned as by Rybicki & Hummer (1992), and partial redistribution as
//! by Uitenbroek (2001) and Leenaarts, Pereira & Uitenbroek (2012).

use super::equations::Equations;
use super::light::{Block, Rate};
use super::line::{Coherent, Line};
use crate::numeric::{Lanes, add_scaled, dot, scalars, splat, zeros};

/// The rates at one depth.
#[derive(Clone, Copy)]
pub struct Balance<'a> {
    pub equations: &'a Equations,
    /// For each line and then each continuum, at each node.
    pub rates: &'a [Vec<Rate>],
    pub node: usize,
    /// The electron density at which those were worked out.
    pub electrons: f64,
}

/// How a line's upper level is filled and emptied by every way but that line's own light.
pub struct Exchange {
    /// The share of the element's atoms that arrives in a second.
    pub inflow: f64,
    /// The rate at which each leaves.
    pub outflow: f64,
}

/// The shares that `rates` from each level to each keep steady. This is the elimination of Grassmann, Taksar & Heyman
/// (1985). Unlike a library's LU it never subtracts, so a level with 1e-30 of the atoms keeps all its digits.
pub(super) fn steady(rates: &mut [f64], shares: &mut [f64]) {
    let count = shares.len();
    for last in (1..count).rev() {
        let (rows, leaving) = rates.split_at_mut(last * count);
        let scale = 1.0 / leaving[..last].iter().sum::<f64>().max(1e-150);
        for row in rows.chunks_exact_mut(count) {
            row[last] *= scale;
            let through = row[last];
            row[..last].iter_mut().zip(&leaving[..last]).for_each(|(rate, onward)| *rate += through * onward);
        }
    }
    shares[0] = 1.0;
    for level in 1..count {
        shares[level] = (0..level).map(|from| shares[from] * rates[from * count + level]).sum();
    }
    let scale = 1.0 / shares.iter().sum::<f64>();
    shares.iter_mut().for_each(|share| *share = (*share * scale).max(1e-250));
}

impl Balance<'_> {
    /// The lower and the upper level of each transition, with its rates.
    fn transitions(&self) -> impl Iterator<Item = (usize, usize, Rate)> {
        let lines = self.equations.lines.iter().map(|line| (line.lower, line.upper));
        let levels = lines.chain(self.equations.continua.iter().map(|continuum| (continuum.lower, continuum.upper)));
        levels.zip(self.rates).map(|((lower, upper), rates)| (lower, upper, rates[self.node]))
    }

    /// The collisions at another electron density. A recombination takes two electrons.
    fn collisions(&self, electrons: f64) -> Vec<f64> {
        let (levels, mut rates) = (&self.equations.atom.levels, self.equations.collisions[self.node].clone());
        let factor = electrons / self.equations.gas[self.node].electrons;
        if factor != 1.0 {
            for (row, from) in rates.chunks_exact_mut(levels.len()).zip(levels) {
                let scale = |stage: u32| if stage < from.stage { factor * factor } else { factor };
                row.iter_mut().zip(levels).for_each(|(rate, to)| *rate *= scale(to.stage));
            }
        }
        rates
    }

    /// Writes the `shares` that balance at this electron density. Photons that are absorbed where they are emitted
    /// leave both rates, so that they follow the new populations and not the `old` ones.
    fn solve_at(&self, electrons: f64, old: &[f64], shares: &mut [f64]) {
        let (levels, mut matrix) = (&self.equations.atom.levels, self.collisions(electrons));
        for (lower, upper, Rate { up, down, trapped }) in self.transitions() {
            let excited = old[upper] / old[lower];
            let trapped = trapped.min(down).min(up / excited) * (1.0 - 1e-12);
            let recombining = if levels[upper].stage > levels[lower].stage { electrons / self.electrons } else { 1.0 };
            matrix[lower * levels.len() + upper] += (up - trapped * excited).max(0.0);
            matrix[upper * levels.len() + lower] += (down - trapped).max(0.0) * recombining;
        }
        steady(&mut matrix, shares);
    }

    /// Writes the new `shares`, and returns the electron density: the one that conserves charge, if it is free.
    pub fn solve(&self, old: &[f64], shares: &mut [f64]) -> f64 {
        let Some(donors) = &self.equations.donors else {
            self.solve_at(self.electrons, old, shares);
            return self.electrons;
        };
        // The secant method in ln n_e. More electrons never ionize much, so the slope is safe to limit.
        let (mut electrons, mut before) = (self.electrons, None);
        for _ in 0..20 {
            self.solve_at(electrons, old, shares);
            let charge = shares[shares.len() - 1] + donors[self.node].charge(electrons);
            let excess = (charge * self.equations.atoms[self.node] / electrons).ln();
            let slope = before.map_or(1.7, |(earlier, step): (f64, f64)| ((earlier - excess) / step).clamp(0.5, 3.0));
            if excess.abs() < 1e-6 {
                break;
            }
            (electrons, before) = (electrons * (excess / slope).exp(), Some((excess, excess / slope)));
        }
        electrons
    }

    /// For the line at this place, with these `shares`.
    pub fn exchange(&self, line: usize, shares: &[f64]) -> Exchange {
        let (level, collisions) = (self.equations.lines[line].upper, self.collisions(self.electrons));
        let mut inflow: f64 =
            shares.iter().enumerate().map(|(from, share)| share * collisions[from * shares.len() + level]).sum();
        let mut outflow: f64 = collisions[level * shares.len()..][..shares.len()].iter().sum();
        for (_, (lower, upper, Rate { up, down, .. })) in self.transitions().enumerate().filter(|(n, _)| *n != line) {
            if upper == level {
                (inflow, outflow) = (inflow + shares[lower] * up, outflow + down);
            } else if lower == level {
                (inflow, outflow) = (inflow + shares[upper] * down, outflow + up);
            }
        }
        Exchange { inflow, outflow }
    }

    /// In the frame of the gas: the light in a line, and its response to the upper level's share times ρ.
    fn comoving(&self, index: usize, coherent: &Coherent, light: &[Block]) -> [Vec<Lanes>; 2] {
        let (line, profile, node) = (&self.equations.lines[index], &self.equations.profiles[index], self.node);
        let emission = splat(line.strength() * line.planck_scale * self.equations.atoms[node]);
        let seen = |view: usize| -> [Vec<Lanes>; 2] {
            let fields = || light[profile.blocks.clone()].iter().map(|block| block.view(view));
            let response = fields().enumerate().map(|(n, f)| f.local[node] * profile.seen[[view, n, node]] * emission);
            [fields().map(|field| field.mean[node]).collect(), response.collect()]
        };
        if coherent.shifts.is_empty() {
            return seen(0);
        }
        let (mut sums, mut moved) = ([(); 2].map(|()| zeros(profile.blocks.len())), zeros(profile.blocks.len()));
        for (view, shift) in coherent.shifts.iter().enumerate() {
            for (sum, spectrum) in sums.iter_mut().zip(seen(view)) {
                shift.apply(scalars(&spectrum), &mut moved);
                add_scaled(sum, 1.0, &moved);
            }
        }
        sums
    }

    /// Improves a line's `ratio` ρ = ψ/φ, now that the shares have gone from `old` to `new`.
    pub fn redistribute(&self, index: usize, light: &[Block], [old, new]: [&[f64]; 2], ratio: &mut [Lanes]) {
        const SWEEPS: usize = 2;
        let line: &Line = &self.equations.lines[index];
        let Some(coherent) = self.equations.profiles[index].coherent.as_ref().map(|all| &all[self.node]) else {
            return;
        };
        let Exchange { inflow, outflow } = self.exchange(index, new);
        let decay = line.einstein_a + outflow;
        let coherence = decay / (decay + line.elastic[self.node]);
        // The upper share is (inflow + absorbed · J̄)/decay.
        let absorbed =
            line.einstein_a * line.absorbing(new, self.equations.gas[self.node].temperature) / line.planck_scale;

        let [formal, response] = self.comoving(index, coherent, light);
        let before: Vec<Lanes> = ratio.iter().map(|ratio| *ratio * splat(old[line.upper])).collect();
        let (mut mean, mut scattered) = (formal.clone(), zeros(ratio.len()));
        for _ in 0..SWEEPS {
            for (n, mean) in mean.iter_mut().enumerate() {
                let corrected = formal[n] + response[n] * (ratio[n] * splat(new[line.upper]) - before[n]);
                *mean = corrected.fast_max(formal[n].abs() * splat(0.01));
            }
            coherent.kernel.apply(scalars(&mean), &mut scattered);
            let average = dot(&mean, &coherent.weights);
            let scale = 1.0 / (inflow + absorbed * average);
            let [spread, kept] =
                [inflow + absorbed * (1.0 - coherence) * average, absorbed * coherence].map(|x| x * scale);
            for (n, ratio) in ratio.iter_mut().enumerate() {
                let wanted = splat(spread) + splat(kept) * scattered[n].fast_max(Lanes::ZERO);
                let returning = splat(absorbed * coherence / decay) * response[n] * coherent.staying[n];
                let step = (wanted - *ratio) / (Lanes::ONE - returning).fast_max(splat(1e-3));
                *ratio = (*ratio + step)
                    .fast_max(splat(0.3) * wanted.fast_min(*ratio))
                    .fast_min(splat(3.0) * wanted.fast_max(*ratio));
            }
        }
        let scale = splat(1.0 / dot(ratio, &coherent.weights));
        ratio.iter_mut().for_each(|ratio| *ratio = (*ratio * scale).fast_max(splat(1e-100)));
    }
}
