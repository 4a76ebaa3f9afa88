//! The background continuum: H⁻, H₂⁺, hydrogen, five metals in LTE, and Thomson and Rayleigh scattering.

use super::{Ionization, Thermal};
use crate::medium::Coefficients;
use crate::medium::constants::*;
use crate::medium::model::Stratum;
use crate::numeric::{Between, Lanes, between, splat};
use crate::populations::atoms::{BACKGROUND, cross_section, parse, reach};
use crate::request::ModelAtom;
use serde::Deserialize;
use std::sync::LazyLock;

const THOMSON: f64 = 6.6525e-25;

/// `continuum.json`, which gives the sources and the units.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Tables {
    h_minus_bound_free: Table<f64>,
    h_minus_free_free: Table<Vec<f64>>,
    h2_plus: Table<Vec<f64>>,
}

#[derive(Deserialize)]
struct Table<T> {
    wavelength: Vec<f64>,
    /// The second axis: the temperature, or θ = 5040 K/T.
    #[serde(default, alias = "theta")]
    temperature: Vec<f64>,
    value: Vec<T>,
}

static TABLES: LazyLock<Tables> = LazyLock::new(|| parse(include_str!("continuum.json")));

impl Table<Vec<f64>> {
    /// Its values along the second axis. Past the last wavelength, free-free absorption grows as its square.
    fn at(&self, wavelengths: [f64; 4]) -> Vec<Lanes> {
        let growth =
            Lanes::from(wavelengths.map(|w| (w / self.wavelength[self.wavelength.len() - 1]).max(1.0).powi(2)));
        let places = wavelengths.map(|wavelength| between(&self.wavelength, wavelength));
        let column = |n: usize| Lanes::from(places.map(|place| place.with(|row| self.value[row][n]))) * growth;
        (0..self.temperature.len()).map(column).collect()
    }
}

/// What absorbs at one depth, per cm³.
pub struct Absorbers {
    temperature: f64,
    electrons: f64,
    /// Hydrogen's levels, and each as LTE would have it beside the actual protons.
    pub hydrogen: Vec<(f64, f64)>,
    /// The levels of the background metals, end to end.
    metals: Vec<f64>,
    /// What multiplies each cross-section of that name.
    h_minus: f64,
    h_minus_free: (f64, Between),
    h2_plus: (f64, Between),
    free_free: f64,
}

impl Absorbers {
    pub fn new(thermal: &Thermal, gas: &Stratum, ionization: &Ionization) -> Self {
        let (temperature, electrons, shares) = (gas.temperature, gas.electrons, &ionization.shares);
        let last = shares.len() - 1;
        let [ground, protons, neutral] =
            [shares[0], shares[last], shares[..last].iter().sum()].map(|s| s * gas.hydrogen);
        let level = |n: usize| (shares[n] * gas.hydrogen, protons / thermal.hydrogen.ratio(n, last, electrons));
        let metals = thermal
            .metals
            .iter()
            .flat_map(|(lte, atoms)| lte.shares(electrons).into_iter().map(move |share| share * atoms * gas.hydrogen));
        Self {
            temperature,
            electrons,
            hydrogen: (0..last).map(level).collect(),
            metals: metals.collect(),
            h_minus: 1e-17 * 1.0354e-16 * electrons * neutral * (8750.0 / temperature).exp() / temperature.powf(1.5),
            h_minus_free: (
                1e-26 * ground * electrons * BOLTZMANN * temperature,
                between(&TABLES.h_minus_free_free.temperature, 5039.75 / temperature),
            ),
            h2_plus: (1e-39 * ground * protons, between(&TABLES.h2_plus.temperature, temperature)),
            free_free: 3.6923e8 * electrons * protons / temperature.sqrt(),
        }
    }
}

/// All that follows from a block of wavenumbers alone.
pub struct CrossSections {
    /// hν/k.
    excitation: Lanes,
    planck_scale: Lanes,
    h_minus: Lanes,
    h_minus_free: Vec<Lanes>,
    h2_plus: Vec<Lanes>,
    /// 1/ν³, and the x of the free-free Gaunt factor.
    free_free: (Lanes, Lanes),
    rayleigh: Lanes,
    /// Each level that is ionized here, by its place in [`Absorbers`].
    hydrogen: Vec<(usize, Lanes)>,
    metals: Vec<(usize, Lanes)>,
}

fn bound_free(atom: &ModelAtom, first: usize, wavenumbers: [f64; 4]) -> impl Iterator<Item = (usize, Lanes)> {
    let absorbs = move |(edge, end): (f64, f64)| wavenumbers.iter().any(|k| (edge..=end).contains(k));
    let active = atom.continua.iter().filter(move |continuum| absorbs(reach(atom, continuum)));
    active.map(move |c| (first + c.lower, Lanes::from(wavenumbers.map(|k| cross_section(atom, c, k)))))
}

impl CrossSections {
    pub fn new(hydrogen: &ModelAtom, block: Lanes) -> Self {
        let wavenumbers = block.to_array();
        let wavelengths = wavenumbers.map(|wavenumber| 1e8 / wavenumber);
        // Within a Lyman line's own wings, the line itself stands for this.
        let rayleigh = |wavenumber: f64| {
            let terms = hydrogen.lines.iter().filter(|line| line.lower == 0).map(|line| {
                let ratio = hydrogen.gap(0, line.upper) / wavenumber;
                let is_redward = ratio > 1.0 + 3.0 * line.grid[2].max(30.0) / LIGHT_SPEED_KM_S;
                if is_redward { hydrogen.oscillator_strength(line) / (ratio * ratio - 1.0).powi(2) } else { 0.0 }
            });
            THOMSON * terms.sum::<f64>()
        };
        let (mut metals, mut first) = (Vec::new(), 0);
        for atom in BACKGROUND.iter() {
            metals.extend(bound_free(atom, first, wavenumbers));
            first += atom.levels.len();
        }
        let (h_minus, frequency) = (&TABLES.h_minus_bound_free, block * splat(LIGHT_SPEED));
        Self {
            excitation: block * splat(SECOND_RADIATION),
            planck_scale: wavenumbers.map(planck_scale).into(),
            h_minus: wavelengths.map(|wavelength| between(&h_minus.wavelength, wavelength).of(&h_minus.value)).into(),
            h_minus_free: TABLES.h_minus_free_free.at(wavelengths),
            h2_plus: TABLES.h2_plus.at(wavelengths),
            free_free: (
                Lanes::ONE / (frequency * frequency * frequency),
                wavelengths.map(|wavelength| (911.267 / wavelength).cbrt()).into(),
            ),
            rayleigh: wavenumbers.map(rayleigh).into(),
            hydrogen: bound_free(hydrogen, 0, wavenumbers).collect(),
            metals,
        }
    }

    /// exp(−hν/kT). It is kept above the numbers that underflow, which are slow.
    pub fn boltzmann(&self, absorbers: &Absorbers) -> Lanes {
        (self.excitation * splat(-1.0 / absorbers.temperature)).fast_max(splat(-450.0)).exp()
    }

    /// Per cm, without hydrogen's photoionization.
    pub fn without_hydrogen(&self, absorbers: &Absorbers, boltzmann: Lanes) -> Coefficients<Lanes> {
        let tabulated = |values: &[Lanes], (density, place): (f64, Between)| {
            (values[place.before] * splat(1.0 - place.share) + values[place.before + 1] * splat(place.share))
                * splat(density)
        };
        // The free-free Gaunt factor of Seaton (1960).
        let ((inverse_cube, x), u) = (self.free_free, splat(2.0 * absorbers.temperature) / self.excitation);
        let second = splat(0.0496) * x * (Lanes::ONE + u * (Lanes::ONE + u) * splat(1.0 / 3.0));
        let gaunt = (Lanes::ONE + x * (splat(0.1728) * (Lanes::ONE + u) - second)).fast_max(Lanes::ONE);
        let own = self.h_minus * splat(absorbers.h_minus) + gaunt * inverse_cube * splat(absorbers.free_free);
        let bound = self.metals.iter().fold(own, |sum, (level, sigma)| sum + *sigma * splat(absorbers.metals[*level]));
        let net = tabulated(&self.h_minus_free, absorbers.h_minus_free) + tabulated(&self.h2_plus, absorbers.h2_plus);
        let absorption = bound * (Lanes::ONE - boltzmann) + net;
        Coefficients {
            absorption,
            scattering: splat(THOMSON * absorbers.electrons) + self.rayleigh * splat(absorbers.hydrogen[0].0),
            emission: absorption * self.planck_scale * boltzmann / (Lanes::ONE - boltzmann),
        }
    }

    /// Per cm, with it.
    pub fn whole(&self, absorbers: &Absorbers, boltzmann: Lanes) -> Coefficients<Lanes> {
        let mut whole = self.without_hydrogen(absorbers, boltzmann);
        for (level, sigma) in &self.hydrogen {
            let (actual, balanced) = absorbers.hydrogen[*level];
            let recombining = *sigma * boltzmann * splat(balanced);
            whole.absorption += (*sigma * splat(actual) - recombining).fast_max(Lanes::ZERO);
            whole.emission += recombining * self.planck_scale;
        }
        whole
    }

    /// [`Self::whole`] at the block's first wavenumber.
    pub fn first(&self, absorbers: &Absorbers) -> Coefficients {
        let Coefficients { absorption, scattering, emission } = self.whole(absorbers, self.boltzmann(absorbers));
        let [absorption, scattering, emission] = [absorption, scattering, emission].map(|block| block.to_array()[0]);
        Coefficients { absorption, scattering, emission }
    }
}
