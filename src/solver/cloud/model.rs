//! From a cloud's keys to its density matrix, and from there to the light on a ray.

use crate::Error;
use crate::atom::{DensityMatrix, Direction};
use crate::cloud::{CloudOptics, ObservedLine, Rates, Theory};
use crate::instrument::Spectra;
use crate::numeric::long::update;
use crate::numeric::{Lanes, WIDTH, blocks, max_abs, splat};
use crate::request::{Ray, SingleCloud};
use crate::solver::iterate::{History, Limits, Monitor, gmres};
use crate::transfer::Stokes;
use std::sync::Arc;

/// All that the clouds of one problem share.
pub struct Model<'a> {
    pub line: ObservedLine<'a>,
    pub theory: Theory,
    pub limits: Limits,
}

/// The atoms of one cloud, in equilibrium. They depend on its height and its field alone.
pub struct Atoms {
    pub rates: Rates,
    pub densities: Vec<DensityMatrix>,
    pub history: History,
    unknowns: Vec<Lanes>,
}

/// One cloud.
pub struct Part {
    pub keys: SingleCloud,
    pub atoms: Arc<Atoms>,
    optics: CloudOptics,
}

impl Part {
    pub fn has_atoms_of(&self, keys: &SingleCloud) -> bool {
        (self.keys.height, self.keys.field) == (keys.height, keys.field)
    }
}

impl Model<'_> {
    /// So tight that the profiles are smooth in every key, which costs little. The polarization is so small a part of
    /// ρ that a tolerance meant for another medium would lose it.
    pub const LIMITS: Limits = Limits { tolerance: 1e-12, iterations: 200 };

    /// The cloud with these `keys`. From a `neighbour` that differs very little, only the change in its atoms is solved
    /// for, to a few digits.
    pub fn part(&self, keys: &SingleCloud, neighbour: Option<&Part>, monitor: Monitor) -> Result<Part, Error> {
        let atoms = match neighbour {
            Some(same) if same.has_atoms_of(keys) => Arc::clone(&same.atoms),
            _ => Arc::new(self.atoms(keys, neighbour.map(|part| &part.atoms.unknowns[..]), monitor)?),
        };
        let optics = CloudOptics::new(self.line, keys, self.theory, &atoms.rates, &atoms.densities);
        Ok(Part { keys: *keys, atoms, optics })
    }

    /// Solves the statistical equilibrium by GMRES. Each term's error counts against its own population.
    fn atoms(&self, keys: &SingleCloud, near: Option<&[Lanes]>, mut monitor: Monitor) -> Result<Atoms, Error> {
        const BASIS: usize = 50;
        const OF_A_CHANGE: f64 = 1e-5;
        let rates = Rates::new(self.line.atom, keys, self.theory)?;
        let right = rates.unpolarized();
        let mut unknowns = near.unwrap_or(&right).to_vec();
        while !(near.is_some() && monitor.history.converged) {
            let mut residual = rates.apply(&unknowns);
            update(&mut residual, -1.0, [(1.0, &right)]);
            if near.is_some() && monitor.history.residuals.is_empty() {
                monitor.limits.tolerance = monitor.limits.tolerance.max(OF_A_CHANGE * max_abs(&residual).min(1e-3));
            }
            if monitor.revise(max_abs(&residual))? {
                break;
            }
            let judge = &mut |residual: &[Lanes], _| monitor.record(max_abs(residual));
            let correction = gmres(&mut |unknowns| Ok(rates.apply(unknowns)), None, residual, BASIS, judge)?;
            update(&mut unknowns, 1.0, [(1.0, &correction)]);
        }
        Ok(Atoms { densities: rates.densities(&unknowns), rates, history: monitor.history, unknowns })
    }

    /// The light behind the `parts` on each of `rays`, at vacuum `wavelengths`.
    pub fn spectra(&self, parts: &mut dyn Iterator<Item = &Part>, rays: &[Ray], wavelengths: &[f64]) -> Vec<Spectra> {
        let mut offsets: Vec<f64> = wavelengths.iter().map(|wavelength| self.line.offset(*wavelength)).collect();
        offsets.resize(offsets.len().next_multiple_of(WIDTH), offsets[offsets.len() - 1]);
        let offsets = Vec::from_iter(blocks(&offsets));
        let directions = Vec::from_iter(rays.iter().map(|ray| Direction::new(ray.mu, ray.azimuth.to_radians())));
        let behind = |ray: &Ray| vec![[self.line.background(ray.mu), 0.0, 0.0, 0.0].map(splat); offsets.len()];
        let mut light = Vec::from_iter(rays.iter().map(behind));
        parts.for_each(|part| part.optics.cross(&directions, &offsets, &mut light));
        let stokes = |light: &[Stokes], i: usize| {
            light.iter().flat_map(|block| block[i].to_array()).take(wavelengths.len()).collect()
        };
        light.iter().map(|light| std::array::from_fn(|i| stokes(light, i))).collect()
    }

    /// The same on one ray.
    pub fn spectrum(&self, parts: &mut dyn Iterator<Item = &Part>, ray: &Ray, wavelengths: &[f64]) -> Spectra {
        self.spectra(parts, &[*ray], wavelengths).remove(0)
    }
}
