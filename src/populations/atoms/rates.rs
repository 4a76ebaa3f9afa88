//! Collision rates and photoionization cross-sections.

use super::Lte;
use super::lte::electron_states;
use crate::numeric::{Pchip, between};
use crate::request::{AtomContinuum, AtomLine, CollisionKind, ModelAtom};

/// An atom's collisions with electrons, as monotone cubics in ln T that are held beyond their ends.
pub struct Collisions<'a> {
    atom: &'a ModelAtom,
    grids: Vec<Vec<f64>>,
    curves: Vec<Option<Pchip>>,
}

impl<'a> Collisions<'a> {
    pub fn new(atom: &'a ModelAtom) -> Self {
        let grids: Vec<Vec<f64>> = atom.temperatures.iter().map(|grid| grid.iter().map(|t| t.ln()).collect()).collect();
        let curves = atom.collisions.iter().map(|collision| {
            let widths: Vec<f64> = grids[collision.grid].windows(2).map(|pair| pair[1] - pair[0]).collect();
            (!widths.is_empty()).then(|| Pchip::new(&widths, collision.values.clone()))
        });
        Self { atom, curves: curves.collect(), grids }
    }

    /// The rate from each level to each, row by row. Each upward rate follows from detailed balance.
    pub fn rates(&self, lte: &Lte, temperature: f64, electrons: f64) -> Vec<f64> {
        let (levels, root) = (&self.atom.levels, temperature.sqrt());
        let places: Vec<_> = self.grids.iter().map(|grid| between(grid, temperature.ln())).collect();
        let mut rates = vec![0.0; levels.len() * levels.len()];
        for (collision, curve) in self.atom.collisions.iter().zip(&self.curves) {
            let (lower, upper, place) = (collision.lower, collision.upper, places[collision.grid]);
            let value = curve.as_ref().map_or(collision.values[0], |curve| curve.at(place.before, place.share));
            let weights = levels[lower].weight / levels[upper].weight;
            let down = value.max(0.0)
                * electrons
                * match collision.kind {
                    CollisionKind::Omega => 8.629e-6 / (levels[upper].weight * root),
                    CollisionKind::Excitation => root * weights,
                    CollisionKind::Ionization => root * weights * electrons / electron_states(temperature),
                };
            rates[upper * levels.len() + lower] += down;
            rates[lower * levels.len() + upper] += down * lte.ratio(lower, upper, electrons);
        }
        rates
    }
}

/// Q_el in s⁻¹, with `hydrogen` atoms in the ground level.
pub fn elastic_rate(line: &AtomLine, temperature: f64, hydrogen: f64, electrons: f64) -> f64 {
    let [t, h, e] = [temperature, hydrogen.max(1e-30), electrons].map(f64::ln);
    line.elastic.iter().map(|term| term.c * (term.temperature * t + term.hydrogen * h + term.electrons * e).exp()).sum()
}

/// The wavenumbers between which a continuum absorbs.
pub fn reach(atom: &ModelAtom, continuum: &AtomContinuum) -> (f64, f64) {
    let shortest = continuum.wavelength.as_ref().map(|table| table[0]).or(continuum.shortest);
    (atom.gap(continuum.lower, continuum.upper), 1e8 / shortest.unwrap_or(1.0))
}

/// In cm², at a wavenumber.
pub fn cross_section(atom: &ModelAtom, continuum: &AtomContinuum, wavenumber: f64) -> f64 {
    let (edge, end) = reach(atom, continuum);
    if !(edge..=end).contains(&wavenumber) {
        return 0.0;
    }
    if let (Some(wavelengths), Some(sigma)) = (&continuum.wavelength, &continuum.sigma) {
        return between(wavelengths, 1e8 / wavenumber).of(sigma);
    }
    // Kramers' law, with the Gaunt factor of Seaton (1960).
    let charge = f64::from(atom.levels[continuum.upper].stage);
    let gaunt = |wavenumber: f64| {
        let (x, y) = ((911.267e-8 * wavenumber / (charge * charge)).cbrt(), edge / wavenumber);
        (1.0 + 0.1728 * x * (1.0 - 2.0 * y) - 0.0496 * x * x * (1.0 - 2.0 / 3.0 * y * (1.0 - y))).max(0.1)
    };
    continuum.sigma0.unwrap_or(0.0) * (edge / wavenumber).powi(3) * gaunt(wavenumber) / gaunt(edge)
}
