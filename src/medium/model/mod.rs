//! A plain model atmosphere: temperature and what else a file knows of the gas, with no populations or opacities.

mod columns;
mod inversion;
mod multi;
mod rows;
mod stellar;

use super::column::Column;
use crate::Error;
use crate::atom::polar;
use std::collections::BTreeMap;

/// Model C of Fontenla, Avrett & Loeser (1993), which also serves as a template for one's own.
pub const FAL_C: &str = include_str!("fal-c.csv");

/// The temperatures in K between which the opacities hold at all.
pub const TEMPERATURES: (f64, f64) = (1500.0, 1e7);

/// What orders a model's rows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scale {
    /// The depth is minus the height, in km.
    Height,
    /// The depth is the natural logarithm of the column mass, in g cm⁻².
    ColumnMass,
    /// The depth is the natural logarithm of the continuum's optical depth at 500 nm.
    OpticalDepth,
}

/// The gas at one depth. Densities are per cm³, and what a model lacks is 0 in every row.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Stratum {
    /// On the model's [`Scale`], rising downward.
    pub depth: f64,
    /// In K.
    pub temperature: f64,
    /// In km/s.
    pub microturbulence: f64,
    pub electrons: f64,
    /// Hydrogen in every state.
    pub hydrogen: f64,
    /// The gas pressure, in dyn cm⁻², where it stands in for `hydrogen`.
    pub pressure: f64,
    /// In gauss.
    pub field: [f64; 3],
    /// In km/s.
    pub velocity: [f64; 3],
}

/// How a model's abundances differ from the Sun's, in dex.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Composition {
    /// Of everything beyond helium.
    pub metals: f64,
    /// Of the α elements, on top of that.
    pub alpha: f64,
}

impl Composition {
    /// The atoms of an `element` for each of hydrogen, from its `solar` abundance on the scale where hydrogen is 12.
    pub fn share(&self, element: &str, solar: f64) -> f64 {
        let offset = match element {
            "H" | "He" => 0.0,
            "O" | "Ne" | "Mg" | "Si" | "S" | "Ar" | "Ca" | "Ti" => self.metals + self.alpha,
            _ => self.metals,
        };
        10f64.powf(solar + offset - 12.0)
    }
}

/// A plain model, from the top down.
#[derive(Clone, Debug, PartialEq)]
pub struct Model {
    /// The kind of file, as in "a MARCS model".
    pub format: &'static str,
    pub scale: Scale,
    /// At least two, at distinct depths.
    pub strata: Vec<Stratum>,
    /// In cm s⁻².
    pub gravity: Option<f64>,
    pub composition: Composition,
    /// What was read, and what the reader had to assume.
    pub notes: Vec<String>,
}

/// Reads a model, whose format is recognized from its text.
pub fn read(text: &str, warnings: &mut Vec<String>) -> Result<Model, Error> {
    let readers = [stellar::marcs, stellar::atlas, multi::read, inversion::hazel, inversion::sir];
    readers.iter().find_map(|read| read(text, warnings)).unwrap_or_else(|| columns::read(text, warnings))
}

impl Model {
    /// Whether there is a magnetic field at any depth.
    pub fn has_field(&self) -> bool {
        self.strata.iter().any(|gas| gas.field != [0.0; 3])
    }

    /// What it holds, under the names of a column table.
    pub fn columns(&self) -> BTreeMap<&'static str, Vec<f64>> {
        type Named = (&'static str, fn(&Stratum) -> f64);
        let depth: Named = match self.scale {
            Scale::Height => ("height_km", |s| -s.depth),
            Scale::ColumnMass => ("column_mass_g_cm2", |s| s.depth.exp()),
            Scale::OpticalDepth => ("tau500", |s| s.depth.exp()),
        };
        let others: [Named; 11] = [
            ("temperature_K", |s| s.temperature),
            ("microturbulence_km_s", |s| s.microturbulence),
            ("electron_density_cm3", |s| s.electrons),
            ("hydrogen_density_cm3", |s| s.hydrogen),
            ("gas_pressure_dyn_cm2", |s| s.pressure),
            ("field_gauss", |s| polar(s.field)[0]),
            ("field_inclination_deg", |s| polar(s.field)[1]),
            ("field_azimuth_deg", |s| polar(s.field)[2]),
            ("velocity_x_km_s", |s| s.velocity[0]),
            ("velocity_y_km_s", |s| s.velocity[1]),
            ("velocity_z_km_s", |s| s.velocity[2]),
        ];
        let columns = others.into_iter().chain([depth]).map(|(name, of)| (name, self.strata.iter().map(of).collect()));
        columns.filter(|(_, values): &(_, Vec<f64>)| values.iter().any(|value| *value != 0.0)).collect()
    }
}

/// The gas at ascending `depths` within those of `strata`, by the monotone cubics of a table.
pub fn interpolate(strata: &[Stratum], depths: &[f64]) -> Vec<Stratum> {
    let widths: Vec<f64> = strata.windows(2).map(|pair| pair[1].depth - pair[0].depth).collect();
    let values = |of: &dyn Fn(&Stratum) -> f64| strata.iter().map(of).collect::<Vec<_>>();
    let positive: [fn(&Stratum) -> f64; 5] =
        [|s| s.temperature, |s| s.microturbulence, |s| s.electrons, |s| s.hydrogen, |s| s.pressure];
    let positive = positive.map(|of| Column::positive(&widths, &values(&of)));
    let field = [0, 1, 2].map(|axis| Column::signed(&widths, values(&|s| s.field[axis])));
    let velocity = [0, 1, 2].map(|axis| Column::signed(&widths, values(&|s| s.velocity[axis])));
    let at = |&depth: &f64| {
        let interval = strata.partition_point(|s| s.depth <= depth).clamp(1, widths.len()) - 1;
        let place = (interval, ((depth - strata[interval].depth) / widths[interval]).clamp(0.0, 1.0));
        let [temperature, microturbulence, electrons, hydrogen, pressure] = positive.each_ref().map(|c| c.at(place));
        let [field, velocity] = [&field, &velocity].map(|vector| vector.each_ref().map(|c| c.at(place)));
        Stratum { depth, temperature, microturbulence, electrons, hydrogen, pressure, field, velocity }
    };
    depths.iter().map(at).collect()
}
