//! Local thermodynamic equilibrium: the laws of Boltzmann and Saha.

use super::parse;
use crate::medium::constants::SECOND_RADIATION;
use crate::medium::model::Composition;
use crate::numeric::between;
use crate::request::ModelAtom;
use serde::Deserialize;
use std::sync::LazyLock;

const WAVENUMBERS_PER_EV: f64 = 8065.544;

/// 2 (2π m_e kT/h²)^(3/2): the states of a free electron in a cm³.
pub(super) fn electron_states(temperature: f64) -> f64 {
    4.829_4e15 * temperature * temperature.sqrt()
}

/// An atom's levels at one temperature.
#[derive(Clone)]
pub struct Lte {
    /// Each level's share of the partition function at one electron per cm³, and its stage.
    levels: Vec<(f64, i32)>,
}

impl Lte {
    pub fn new(atom: &ModelAtom, temperature: f64) -> Self {
        let lowest = atom.levels.iter().map(|level| level.energy).fold(f64::MAX, f64::min);
        let states = electron_states(temperature);
        let levels = atom.levels.iter().map(|level| {
            // A level that is emptier than this has no effect, and must not underflow.
            let exponent = (SECOND_RADIATION * (level.energy - lowest) / temperature).min(400.0);
            (level.weight * states.powi(level.stage as i32) * (-exponent).exp(), level.stage as i32)
        });
        Self { levels: levels.collect() }
    }

    /// n_u/n_l.
    pub fn ratio(&self, lower: usize, upper: usize, electrons: f64) -> f64 {
        let ((lower, from), (upper, to)) = (self.levels[lower], self.levels[upper]);
        upper / lower * electrons.powi(from - to)
    }

    /// The share of the atoms in each level.
    pub fn shares(&self, electrons: f64) -> Vec<f64> {
        let mut shares: Vec<f64> = self.levels.iter().map(|(share, stage)| share * electrons.powi(-stage)).collect();
        let scale = 1.0 / shares.iter().sum::<f64>();
        shares.iter_mut().for_each(|share| *share *= scale);
        shares
    }

    /// The same for an atom that lists only some levels of a donor element, whose partition functions are known.
    pub fn shares_of_element(&self, atom: &ModelAtom, temperature: f64, electrons: f64) -> Vec<f64> {
        let known = |donor: &&Donor| donor.element == atom.element && atom.levels.iter().all(|level| level.stage < 3);
        let Some(donor) = TABLES.donors.iter().find(known) else { return self.shares(electrons) };
        let stages = donor.stages(temperature);
        let whole = stages[0] + (stages[1] + stages[2] / electrons) / electrons;
        let per_electron = electron_states(temperature) / electrons;
        let boltzmann = |energy: f64| (-(SECOND_RADIATION * energy / temperature).min(400.0)).exp();
        atom.levels.iter().map(|l| l.weight * per_electron.powi(l.stage as i32) * boltzmann(l.energy) / whole).collect()
    }
}

#[derive(Deserialize)]
struct Tables {
    temperatures: Vec<f64>,
    donors: Vec<Donor>,
}

/// An element that gives up to two electrons.
#[derive(Deserialize)]
struct Donor {
    element: String,
    abundance: f64,
    /// In eV.
    ionization: [f64; 2],
    /// The partition function of each stage, at each temperature.
    #[serde(rename = "U")]
    partition: [Vec<f64>; 3],
}

static TABLES: LazyLock<Tables> = LazyLock::new(|| parse(include_str!("electrons.json")));

impl Donor {
    /// The weight of each stage at one electron per cm³.
    fn stages(&self, temperature: f64) -> [f64; 3] {
        let place = between(&TABLES.temperatures, temperature);
        let [neutral, once, twice] = self.partition.each_ref().map(|values| place.of(values));
        let step =
            |ev: f64| electron_states(temperature) * (-SECOND_RADIATION * WAVENUMBERS_PER_EV * ev / temperature).exp();
        let [first, second] = self.ionization.map(step);
        [neutral, once * first, twice * first * second]
    }
}

/// Every element but hydrogen, at one temperature: its atoms for each of hydrogen, and the weights of its stages.
#[derive(Clone)]
pub struct Donors(Vec<(f64, [f64; 3])>);

impl Donors {
    pub fn new(composition: Composition, temperature: f64) -> Self {
        let donor = |donor: &Donor| (composition.share(&donor.element, donor.abundance), donor.stages(temperature));
        Self(TABLES.donors.iter().map(donor).collect())
    }

    /// The electrons that they give for each hydrogen atom, at this electron density.
    pub fn charge(&self, electrons: f64) -> f64 {
        let given = |(share, [neutral, once, twice]): &(f64, [f64; 3])| {
            share * (once * electrons + 2.0 * twice) / ((neutral * electrons + once) * electrons + twice)
        };
        self.0.iter().map(given).sum()
    }
}
