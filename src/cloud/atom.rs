//! An atom of several terms in LS coupling, as data (Landi Degl'Innocenti & Landolfi 2004, Sect. 7.5).

use super::disc::Disc;
use crate::atom::Term;
use crate::medium::constants::{CM_PER_ANGSTROM, planck_scale};
use crate::request::CloudLine;
use crate::solution::{VACUUM_ULTRAVIOLET, air_wavelength};
use serde::Deserialize;
use std::sync::LazyLock;

/// Terms of one spin, which dipole transitions connect.
#[derive(Clone, Debug, Deserialize)]
pub struct MultiTermAtom {
    pub spin: f64,
    /// By ascending energy.
    pub terms: Vec<NamedTerm>,
    pub transitions: Vec<TermTransition>,
}

/// Its energies are in cm⁻¹.
#[derive(Clone, Debug, Deserialize)]
pub struct NamedTerm {
    pub name: String,
    pub orbit: f64,
    pub energy: f64,
    /// Above `energy`, by ascending J.
    pub levels: Vec<f64>,
}

/// The lines between two terms, and the sunlight at their wavelength.
#[derive(Clone, Copy, Debug, Deserialize)]
pub struct TermTransition {
    pub lower: usize,
    pub upper: usize,
    /// Einstein's A from any upper sublevel to the whole lower term, in s⁻¹.
    pub rate: f64,
    pub disc: Disc,
}

/// An atom, and the transition in which it is seen.
#[derive(Clone, Copy)]
pub struct ObservedLine<'a> {
    pub atom: &'a MultiTermAtom,
    pub transition: &'a TermTransition,
}

impl MultiTermAtom {
    pub fn term(&self, index: usize) -> Term<'_> {
        Term { orbit: self.terms[index].orbit, spin: self.spin, energies: &self.terms[index].levels }
    }

    /// Between the `energy` of two terms, in cm⁻¹.
    pub fn wavenumber(&self, transition: &TermTransition) -> f64 {
        self.terms[transition.upper].energy - self.terms[transition.lower].energy
    }

    /// The photons in a mode of the light from the disc's centre. As in Hazel2, its wavelength is taken in air.
    pub fn central_occupation(&self, transition: &TermTransition) -> f64 {
        let vacuum = 1.0 / (self.wavenumber(transition) * CM_PER_ANGSTROM);
        let wavelength = if vacuum > VACUUM_ULTRAVIOLET { air_wavelength(vacuum) } else { vacuum };
        transition.disc.centre / planck_scale(1.0 / (wavelength * CM_PER_ANGSTROM))
    }
}

impl ObservedLine<'_> {
    /// One of the built-in lines.
    pub fn named(line: CloudLine) -> Self {
        static HELIUM: LazyLock<MultiTermAtom> =
            LazyLock::new(|| serde_json::from_str(include_str!("helium.json")).expect("the built-in atom is sound"));
        let index = match line {
            CloudLine::HeI10830 => 0,
            CloudLine::HeID3 => 3,
        };
        Self { atom: &HELIUM, transition: &HELIUM.transitions[index] }
    }

    /// The continuum behind a cloud, over that at disc centre. At the limb the sky is dark.
    pub fn background(&self, mu: f64) -> f64 {
        if mu > 0.0 { self.transition.disc.darkening(mu) } else { 0.0 }
    }

    /// The wavenumber from which its components are counted.
    pub fn origin(&self) -> f64 {
        self.atom.wavenumber(self.transition)
    }

    /// The vacuum wavelength in Å of a wavenumber so counted.
    pub fn wavelength(&self, offset: f64) -> f64 {
        1.0 / ((self.origin() + offset) * CM_PER_ANGSTROM)
    }

    /// The inverse of [`Self::wavelength`].
    pub fn offset(&self, wavelength: f64) -> f64 {
        1.0 / (wavelength * CM_PER_ANGSTROM) - self.origin()
    }
}
