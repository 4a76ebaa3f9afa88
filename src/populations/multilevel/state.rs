//! The unknowns of a multi-level problem.

use super::equations::Equations;
use crate::numeric::{Between, Flat, Lanes, WIDTH, between, blocks, dot, scalars, scalars_mut, splat};
use crate::populations::gas::Ionization;
use ndarray::Array2;

#[derive(Clone)]
pub struct State {
    /// The share of the atoms in each level, by `[node, level]`.
    pub shares: Array2<f64>,
    pub electrons: Vec<f64>,
    /// For each line in partial redistribution: ρ = ψ/φ in the frame of the gas, by `[node, block]`.
    pub ratios: Vec<Option<Array2<Lanes>>>,
    /// The J that the continuum scatters, by `[block, node]`.
    pub scattered: Array2<Lanes>,
}

impl State {
    /// With these shares at each node, in complete redistribution and in the dark.
    pub fn new(equations: &Equations, shares: impl Fn(usize) -> Vec<f64>) -> Self {
        let nodes = equations.nodes();
        let shares: Vec<Vec<f64>> = (0..nodes).map(shares).collect();
        let complete = |blocks: usize| Array2::from_elem((nodes, blocks), Lanes::ONE);
        Self {
            shares: Array2::from_shape_fn((nodes, shares[0].len()), |(node, level)| shares[node][level]),
            electrons: equations.gas.iter().map(|gas| gas.electrons).collect(),
            ratios: equations.profiles.iter().map(|p| p.coherent.as_ref().map(|_| complete(p.blocks.len()))).collect(),
            scattered: Array2::default((equations.spectrum.blocks(), nodes)),
        }
    }

    /// The shares between two nodes.
    pub fn shares_at(&self, place: Between) -> Vec<f64> {
        (0..self.shares.ncols()).map(|level| place.with(|node| self.shares[[node, level]].ln()).exp()).collect()
    }

    /// Takes the light of an `earlier` solution for the same atom, in which our nodes have these `depths`.
    pub fn take_light(&mut self, equations: &Equations, earlier: (&Equations, &State), depths: &[Between]) {
        let (grid, old) = (&earlier.0.spectrum.wavenumbers, &earlier.1.scattered);
        for (point, wavenumber) in equations.spectrum.wavenumbers.iter().enumerate() {
            let place = between(grid, *wavenumber);
            let from = place.before + usize::from(place.share > 0.5);
            let (row, old) = (self.scattered.row_mut(point / WIDTH).flat(), old.row(from / WIDTH).flat());
            for (light, depth) in row.iter_mut().zip(depths) {
                light.as_array_mut()[point % WIDTH] = depth.with(|node| old[node].as_array_ref()[from % WIDTH]);
            }
        }
        for (line, (own, old)) in self.ratios.iter_mut().zip(&earlier.1.ratios).enumerate() {
            let (Some(own), Some(old)) = (own, old) else { continue };
            let offsets = equations.profiles[line].offsets.iter();
            let places: Vec<_> = offsets.map(|offset| between(&earlier.0.profiles[line].offsets, *offset)).collect();
            for (own, depth) in own.outer_iter_mut().zip(depths) {
                for (own, place) in scalars_mut(own.flat()).iter_mut().zip(&places) {
                    *own = depth.with(|node| place.of(scalars(old.row(node).flat())));
                }
            }
        }
        self.normalize(equations);
    }

    /// Hydrogen's ionization at each node, if the atom is hydrogen.
    pub fn ionization(&self) -> Vec<Ionization> {
        let nodes = self.shares.outer_iter().zip(&self.electrons);
        nodes.map(|(shares, electrons)| Ionization { shares: shares.to_vec(), electrons: *electrons }).collect()
    }

    /// The logarithms of the shares and of the electrons, and then of the ratios.
    pub fn logarithms(&self) -> Vec<f64> {
        let mut values: Vec<f64> = self.shares.iter().chain(&self.electrons).map(|value| value.ln()).collect();
        for ratios in self.ratios.iter().flatten() {
            values.extend(ratios.iter().flat_map(|ratio| ratio.ln().to_array()));
        }
        values
    }

    /// How many of those are not ratios.
    pub fn densities(&self) -> usize {
        self.shares.len() + self.electrons.len()
    }

    /// The inverse of [`Self::logarithms`].
    pub fn set_logarithms(&mut self, equations: &Equations, values: &[f64]) {
        let (densities, ratios) = values.split_at(self.densities());
        self.shares.iter_mut().chain(&mut self.electrons).zip(densities).for_each(|(own, value)| *own = value.exp());
        self.ratios.iter_mut().flatten().flatten().zip(blocks(ratios)).for_each(|(own, values)| *own = values.exp());
        self.normalize(equations);
    }

    /// Every atom is in some level, and every photon is emitted at some frequency.
    fn normalize(&mut self, equations: &Equations) {
        if !equations.atom.is_lte() {
            self.shares.outer_iter_mut().for_each(|mut shares| shares /= shares.sum());
        }
        for (ratios, profile) in self.ratios.iter_mut().zip(&equations.profiles) {
            let Some((ratios, coherent)) = ratios.as_mut().zip(profile.coherent.as_ref()) else { continue };
            for (ratios, coherent) in ratios.outer_iter_mut().map(Flat::flat).zip(coherent) {
                let scale = splat(1.0 / dot(ratios, &coherent.weights));
                ratios.iter_mut().for_each(|ratio| *ratio *= scale);
            }
        }
    }
}
