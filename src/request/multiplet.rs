//! Several lines that share their two terms.

use serde::{Deserialize, Serialize};

/// Gives a slab's atom a spin, which splits its upper P term. The lower term is an S term.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct FineStructure {
    /// From the line of the least J to that of the greatest, in Doppler widths.
    pub splitting: f64,
    /// S: 0.5 makes two lines, and more makes three.
    pub spin: f64,
}

impl Default for FineStructure {
    fn default() -> Self {
        Self { splitting: 10.0, spin: 0.5 }
    }
}

/// Two terms in LS coupling, of which the lower has one level.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Multiplet {
    /// S.
    pub spin: f64,
    /// L of the lower term.
    pub lower_l: f64,
    /// L of the upper term.
    pub upper_l: f64,
    /// The energy of each upper level above their centre of gravity, by ascending J. In an atmosphere it is in cm⁻¹.
    pub energies: Vec<f64>,
}

/// The J that an L and an S couple to, ascending.
pub(crate) fn momenta(orbit: f64, spin: f64) -> impl Iterator<Item = f64> + Clone {
    (0..=(2.0 * orbit.min(spin)) as usize).map(move |step| (orbit - spin).abs() + step as f64)
}

impl Multiplet {
    /// From the `energies` of the upper levels above any zero. Also their centre of gravity above that zero.
    pub(crate) fn new(spin: f64, [lower_l, upper_l]: [f64; 2], energies: &[f64]) -> (Self, f64) {
        let weighed = momenta(upper_l, spin).zip(energies).map(|(j, energy)| (2.0 * j + 1.0) * energy);
        let centre = weighed.sum::<f64>() / ((2.0 * spin + 1.0) * (2.0 * upper_l + 1.0));
        (Self { spin, lower_l, upper_l, energies: energies.iter().map(|energy| energy - centre).collect() }, centre)
    }

    /// The same with its energies in another unit.
    pub(crate) fn times(&self, factor: f64) -> Self {
        Self { energies: self.energies.iter().map(|energy| energy * factor).collect(), ..*self }
    }
}

impl FineStructure {
    /// The levels follow Landé's interval rule: their energy goes as J (J + 1).
    pub(crate) fn multiplet(&self) -> Multiplet {
        let squares: Vec<f64> = momenta(1.0, self.spin).map(|j| j * (j + 1.0)).collect();
        Multiplet::new(self.spin, [0.0, 1.0], &squares)
            .0
            .times(self.splitting / (squares[squares.len() - 1] - squares[0]))
    }
}
