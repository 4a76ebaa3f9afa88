//! The `transition` key.

use serde::{Deserialize, Serialize};

/// Angular momenta and Landé factors of the two levels.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
pub struct Transition {
    /// J of the lower level.
    pub lower_j: f64,
    /// J of the upper level.
    pub upper_j: f64,
    /// Landé factor of the lower level.
    pub lower_lande: f64,
    /// Landé factor of the upper level.
    pub upper_lande: f64,
}

impl Default for Transition {
    fn default() -> Self {
        Self { lower_j: 0.0, upper_j: 1.0, lower_lande: 1.0, upper_lande: 1.0 }
    }
}

/// A [`Transition`] as a problem gives it. What is left out comes from the medium's line, or else from 0 → 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
#[non_exhaustive]
pub struct TransitionKeys {
    /// J of the lower level.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lower_j: Option<f64>,
    /// J of the upper level.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub upper_j: Option<f64>,
    /// Landé factor of the lower level.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lower_lande: Option<f64>,
    /// Landé factor of the upper level.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub upper_lande: Option<f64>,
}

impl TransitionKeys {
    /// These keys, completed from the levels of a `line`. A level with another J is not the line's, and so does not
    /// take its Landé factor. Nor does a J that cannot pair with the line's other level take that level.
    pub fn over(&self, line: Option<Transition>) -> Transition {
        let plain = Transition::default();
        let with_momenta = |base: Transition| Transition {
            lower_j: self.lower_j.unwrap_or(base.lower_j),
            upper_j: self.upper_j.unwrap_or(base.upper_j),
            ..base
        };
        let base = line.filter(|line| with_momenta(*line).validate().is_ok()).unwrap_or(plain);
        let Transition { lower_j, upper_j, .. } = with_momenta(base);
        let lower = if lower_j == base.lower_j { base } else { plain };
        let upper = if upper_j == base.upper_j { base } else { plain };
        Transition {
            lower_j,
            upper_j,
            lower_lande: self.lower_lande.unwrap_or(lower.lower_lande),
            upper_lande: self.upper_lande.unwrap_or(upper.upper_lande),
        }
    }
}

impl From<Transition> for TransitionKeys {
    fn from(Transition { lower_j, upper_j, lower_lande, upper_lande }: Transition) -> Self {
        let [lower_j, upper_j, lower_lande, upper_lande] = [lower_j, upper_j, lower_lande, upper_lande].map(Some);
        Self { lower_j, upper_j, lower_lande, upper_lande }
    }
}
