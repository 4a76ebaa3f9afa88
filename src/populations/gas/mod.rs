//! The gas that an atom is solved in: its depths, its densities and its continuum.

mod continuum;
mod heating;
mod nodes;
mod structure;

pub use continuum::{Absorbers, CrossSections};
pub use heating::Heating;
pub use nodes::depths;
pub use structure::{MOST_ELECTRONS, Structure, scales};

use super::atoms::{BACKGROUND, Donors, Lte};
use crate::medium::model::{Composition, Stratum};
use crate::request::ModelAtom;
use std::sync::Arc;

/// What a model's gas is made of.
#[derive(Clone, PartialEq)]
pub struct Elements {
    pub hydrogen: Arc<ModelAtom>,
    pub composition: Composition,
}

/// All that follows from the temperature alone, at one depth.
#[derive(Clone)]
pub struct Thermal {
    pub hydrogen: Lte,
    pub donors: Donors,
    /// Each background metal, with its atoms for each of hydrogen.
    metals: Vec<(Lte, f64)>,
}

impl Elements {
    pub fn thermal(&self, temperature: f64) -> Thermal {
        let metal =
            |atom: &ModelAtom| (Lte::new(atom, temperature), self.composition.share(&atom.element, atom.abundance));
        Thermal {
            hydrogen: Lte::new(&self.hydrogen, temperature),
            donors: Donors::new(self.composition, temperature),
            metals: BACKGROUND.iter().map(metal).collect(),
        }
    }
}

/// How hydrogen is shared among its levels at one depth and electron density. The proton is the last.
#[derive(Clone)]
pub struct Ionization {
    pub shares: Vec<f64>,
    pub electrons: f64,
}

impl Ionization {
    /// LTE. Where the electrons are known, no more hydrogen is ionized than they allow: from plain LTE the
    /// iteration can stall.
    pub fn first_guess(thermal: &Thermal, gas: &Stratum) -> Self {
        let electrons = if gas.electrons > 0.0 { gas.electrons } else { 1e12 };
        let mut shares = thermal.hydrogen.shares(electrons);
        let allowed = if gas.electrons * gas.hydrogen > 0.0 { gas.electrons / gas.hydrogen } else { 1.0 };
        let kept = (allowed.min(1.0 - 1e-5) / shares[shares.len() - 1]).min(1.0);
        if kept < 1.0 {
            shares[1..].iter_mut().for_each(|share| *share *= kept);
            shares[0] = 1.0 - shares[1..].iter().sum::<f64>();
        }
        Self { shares, electrons }
    }

    /// The share of protons at another electron density, with the same departures from LTE.
    pub fn protons(&self, electrons: f64) -> f64 {
        let (protons, bound) = self.shares.split_last().unwrap_or((&0.0, &[]));
        protons / (protons + bound.iter().sum::<f64>() * electrons / self.electrons)
    }

    /// Every share there.
    pub fn at(&self, electrons: f64) -> Self {
        let (last, protons) = (self.shares.len() - 1, self.protons(electrons));
        let scale = protons / self.shares[last] * electrons / self.electrons;
        Self { shares: self.shares[..last].iter().map(|share| share * scale).chain([protons]).collect(), electrons }
    }
}
