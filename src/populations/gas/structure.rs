//! Completes a model: the electrons by charge conservation, the density by hydrostatic equilibrium, and the heights.

use super::{Absorbers, CrossSections, Elements, Ionization, Thermal};
use crate::Error;
use crate::medium::constants::*;
use crate::medium::model::{Model, Scale, Stratum};
use crate::medium::table::with_gradient;
use crate::numeric::{between, splat};

/// In cm s⁻².
const SOLAR_GRAVITY: f64 = 27_542.0;
/// The electrons for each hydrogen atom in fully ionized gas.
pub const MOST_ELECTRONS: f64 = 1.18;
/// The wavenumber of 500 nm.
const STANDARD: f64 = 2e4;

/// A model's rows, with all that is needed to complete them.
pub struct Structure<'a> {
    pub elements: &'a Elements,
    pub scale: Scale,
    pub gravity: Option<f64>,
    /// `medium.velocityGradient`.
    pub gradient: f64,
    pub strata: Vec<Stratum>,
    pub thermal: Vec<Thermal>,
}

/// The mean of a quantity that is exponential between two values.
fn exponential_mean(a: f64, b: f64) -> f64 {
    let growth = (b / a).ln();
    if growth.abs() > 1e-6 { (b - a) / growth } else { (a + b) / 2.0 }
}

/// The integral of `values` over the `widths` between them, from `start`.
fn integral(start: f64, values: &[f64], widths: &[f64]) -> Vec<f64> {
    let mut sums = vec![start];
    for (pair, width) in values.windows(2).zip(widths) {
        sums.push(sums[sums.len() - 1] + exponential_mean(pair[0], pair[1]) * width);
    }
    sums
}

fn densities(gas: &[Stratum]) -> Vec<f64> {
    gas.iter().map(|stratum| stratum.hydrogen * MASS_PER_HYDROGEN).collect()
}

/// The pressure for each hydrogen atom: of all particles, and of the `turbulence`.
fn pressure_per_atom(gas: &Stratum, turbulence: f64) -> f64 {
    let particles = NUCLEI_PER_HYDROGEN + gas.electrons / gas.hydrogen;
    particles * BOLTZMANN * gas.temperature + MASS_PER_HYDROGEN * (turbulence * CM_PER_KM).powi(2) / 2.0
}

/// The column mass and τ₅₀₀ in `gas` on a height scale, whose continuum has this `opacity` at 500 nm. Above the top
/// lies the mass whose weight its pressure bears.
pub fn scales(gas: &[Stratum], opacity: &[f64], gravity: Option<f64>) -> (Vec<f64>, Vec<f64>) {
    let widths: Vec<f64> = gas.windows(2).map(|pair| (pair[1].depth - pair[0].depth) * CM_PER_KM).collect();
    let above = gas[0].hydrogen * pressure_per_atom(&gas[0], gas[0].microturbulence) / gravity.unwrap_or(SOLAR_GRAVITY);
    (integral(above, &densities(gas), &widths), integral(0.0, opacity, &widths))
}

impl<'a> Structure<'a> {
    /// For these `strata` of a model.
    pub fn new(elements: &'a Elements, model: &Model, gradient: f64, strata: Vec<Stratum>) -> Self {
        let thermal = strata.iter().map(|stratum| elements.thermal(stratum.temperature)).collect();
        Self { elements, scale: model.scale, gravity: model.gravity, gradient, strata, thermal }
    }

    /// For gas that is already on a height scale. Its electrons are solved for if they are 0.
    pub fn of_gas(elements: &'a Elements, gas: Vec<Stratum>) -> Self {
        let thermal = gas.iter().map(|stratum| elements.thermal(stratum.temperature)).collect();
        Self { elements, scale: Scale::Height, gravity: None, gradient: 0.0, strata: gas, thermal }
    }

    pub fn has_electrons(&self) -> bool {
        self.strata[0].electrons > 0.0
    }

    fn is_hydrostatic(&self) -> bool {
        self.strata[0].hydrogen + self.strata[0].pressure == 0.0
    }

    /// What has to be assumed.
    pub fn notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        if self.is_hydrostatic() {
            let gravity =
                self.gravity.map_or("the Sun's log g of 4.44".into(), |g| format!("log g of {:.2}", g.log10()));
            let anchor = match (self.scale, self.has_electrons()) {
                (Scale::Height, true) => ", from the density that gives the deepest electrons in LTE",
                (Scale::Height, false) => ", with τ₅₀₀ at 1 where the height is 0",
                (Scale::OpticalDepth, true) => ", from the density that gives the topmost electrons in LTE",
                _ => "",
            };
            notes.push(format!("The density is that of hydrostatic equilibrium at {gravity}{anchor}."));
        }
        if !self.has_electrons() {
            notes.push("The electron density conserves charge, with hydrogen in non-LTE and the rest in LTE.".into());
        }
        if self.scale != Scale::Height {
            notes.push("Heights are computed, and are 0 where τ₅₀₀ is 1.".into());
        }
        notes
    }

    /// The continuum's opacity at 500 nm, per cm.
    pub fn opacity(&self, gas: &[Stratum], ionization: &[Ionization]) -> Vec<f64> {
        let sections = CrossSections::new(&self.elements.hydrogen, splat(STANDARD));
        let at = |(node, gas): (usize, &Stratum)| {
            sections.first(&Absorbers::new(&self.thermal[node], gas, &ionization[node].at(gas.electrons))).opacity()
        };
        gas.iter().enumerate().map(at).collect()
    }

    /// The gas and its hydrogen before any transfer is solved.
    pub fn first_guess(&self) -> Result<(Vec<Stratum>, Vec<Ionization>), Error> {
        let guess = |gas: &[Stratum]| -> Vec<Ionization> {
            self.thermal.iter().zip(gas).map(|(thermal, gas)| Ionization::first_guess(thermal, gas)).collect()
        };
        let gas = self.gas(&guess(&self.strata), None)?;
        let ionization = guess(&gas);
        Ok((gas, ionization))
    }

    /// The gas on a height scale, with hydrogen in this `ionization`. The iteration goes on from an `earlier` result.
    pub fn gas(&self, ionization: &[Ionization], earlier: Option<&[Stratum]>) -> Result<Vec<Stratum>, Error> {
        let mut gas = self.strata.clone();
        for (node, stratum) in gas.iter_mut().enumerate() {
            let or = |given: f64, guess: f64| if given > 0.0 { given } else { guess };
            stratum.hydrogen = or(stratum.hydrogen, earlier.map_or(1e14, |earlier| earlier[node].hydrogen));
            stratum.electrons = or(stratum.electrons, ionization[node].electrons);
        }
        for _ in 0..1000 {
            if self.improve(&mut gas, ionization)? < 1e-5 {
                return self.on_heights(gas, ionization);
            }
        }
        let message = "no density in hydrostatic equilibrium fits these temperatures; add a column for the density";
        Err(Error::invalid("medium.table", message))
    }

    /// Takes each unknown halfway to what the others imply, and returns the largest relative step.
    fn improve(&self, gas: &mut [Stratum], ionization: &[Ionization]) -> Result<f64, Error> {
        let mut largest: f64 = 0.0;
        let mut approach = |value: &mut f64, wanted: f64| {
            let step = (wanted / *value).sqrt().clamp(0.01, 100.0);
            largest = if step.is_nan() { f64::INFINITY } else { largest.max((step - 1.0).abs()) };
            *value *= step;
        };
        let balanced = self.is_hydrostatic().then(|| self.hydrostatic_pressure(gas, ionization)).transpose()?;
        for (node, gas) in gas.iter_mut().enumerate() {
            let (pressure, turbulence) =
                balanced.as_ref().map_or((gas.pressure, 0.0), |p| (p[node], gas.microturbulence));
            if pressure > 0.0 {
                // A model's own electrons may alone have more than that pressure.
                let least = self.strata[node].electrons / MOST_ELECTRONS;
                let wanted = (pressure / pressure_per_atom(gas, turbulence)).max(least);
                approach(&mut gas.hydrogen, wanted);
            }
            if !self.has_electrons() {
                let charge = ionization[node].protons(gas.electrons) + self.thermal[node].donors.charge(gas.electrons);
                approach(&mut gas.electrons, charge * gas.hydrogen);
            }
        }
        Ok(largest)
    }

    /// The total pressure that bears the weight of `gas`.
    fn hydrostatic_pressure(&self, gas: &[Stratum], ionization: &[Ionization]) -> Result<Vec<f64>, Error> {
        let gravity = self.gravity.unwrap_or(SOLAR_GRAVITY);
        let per_atom = |gas: &Stratum| pressure_per_atom(gas, gas.microturbulence);
        // The pressure at which a row has its given electrons, in LTE.
        let by_electrons = |node: usize| {
            let (thermal, electrons) = (&self.thermal[node], gas[node].electrons);
            let protons = thermal.hydrogen.shares(electrons).pop().unwrap_or(0.0);
            electrons / (protons + thermal.donors.charge(electrons)) * per_atom(&gas[node])
        };
        match self.scale {
            Scale::ColumnMass => Ok(gas.iter().map(|gas| gravity * gas.depth.exp()).collect()),
            Scale::OpticalDepth => {
                let (opacity, density) = (self.opacity(gas, ionization), densities(gas));
                // In gas whose opacity per gram grows as the pressure, P = 2 g τ/κ.
                let by_opacity = || 2.0 * gravity * gas[0].depth.exp() * density[0] / opacity[0];
                let top = if self.has_electrons() { by_electrons(0) } else { by_opacity() };
                let weight: Vec<f64> = density.iter().map(|density| gravity * density).collect();
                Ok(integral(top, &weight, &self.widths(gas, &opacity)))
            }
            Scale::Height => {
                let steepness: Vec<f64> = gas.iter().map(|gas| gravity * MASS_PER_HYDROGEN / per_atom(gas)).collect();
                let (e_folds, last) = (integral(0.0, &steepness, &self.widths(gas, &[])), gas.len() - 1);
                let base = match self.has_electrons() {
                    true => by_electrons(last),
                    false => gas[last].hydrogen * per_atom(&gas[last]) / self.depth_at_zero(gas, ionization)?.sqrt(),
                };
                Ok(e_folds.iter().map(|e_folds_here| base * (e_folds_here - e_folds[last]).max(-300.0).exp()).collect())
            }
        }
    }

    /// τ₅₀₀ where the height is 0.
    fn depth_at_zero(&self, gas: &[Stratum], ionization: &[Ionization]) -> Result<f64, Error> {
        let depths: Vec<f64> = gas.iter().map(|gas| gas.depth).collect();
        if depths[1] >= 0.0 || depths[depths.len() - 1] <= 0.0 {
            let message = "with only heights and temperatures, the height must be 0 inside the model, where τ₅₀₀ is 1; \
                           or add a column for the density, the pressure or the electrons";
            return Err(Error::invalid("medium.table", message));
        }
        let tau = integral(0.0, &self.opacity(gas, ionization), &self.widths(gas, &[]));
        Ok(between(&depths, 0.0).with(|node| tau[node].ln()).exp())
    }

    /// The distances between the rows, in cm. Only an optical depth scale needs the `opacity`.
    fn widths(&self, gas: &[Stratum], opacity: &[f64]) -> Vec<f64> {
        let density = densities(gas);
        let width = |node: usize| {
            let (upper, lower) = (gas[node].depth, gas[node + 1].depth);
            let across = |values: &[f64]| {
                upper.exp() * (lower - upper).exp_m1() / exponential_mean(values[node], values[node + 1])
            };
            match self.scale {
                Scale::Height => (lower - upper) * CM_PER_KM,
                Scale::ColumnMass => across(&density),
                Scale::OpticalDepth => across(opacity),
            }
        };
        (0..gas.len() - 1).map(width).collect()
    }

    fn on_heights(&self, mut gas: Vec<Stratum>, ionization: &[Ionization]) -> Result<Vec<Stratum>, Error> {
        if self.scale != Scale::Height {
            let opacity = self.opacity(&gas, ionization);
            // Closer than two millimetres, two rows cannot hold a cell's nodes.
            let widths: Vec<f64> = self.widths(&gas, &opacity).iter().map(|width| width.max(0.2)).collect();
            let above = if self.scale == Scale::OpticalDepth { gas[0].depth.exp() } else { 1e-30 };
            let log_tau: Vec<f64> = integral(above, &opacity, &widths).iter().map(|tau| tau.ln()).collect();
            let below_top = integral(0.0, &vec![1.0 / CM_PER_KM; gas.len()], &widths);
            let zero = between(&log_tau, 0.0).of(&below_top);
            gas.iter_mut().zip(below_top).for_each(|(gas, below_top)| gas.depth = below_top - zero);
        }
        for gas in &mut gas {
            (gas.velocity[2], gas.pressure) = (with_gradient(gas.velocity[2], self.gradient, -gas.depth)?, 0.0);
        }
        Ok(gas)
    }
}
