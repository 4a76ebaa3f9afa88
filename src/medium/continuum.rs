//! The continuum at one depth, against frequency (Benedusi et al. 2022, Appendix B).

use crate::numeric::{Lanes, splat};
use std::sync::Arc;

/// The continuum at one frequency.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Coefficients {
    /// True absorption.
    pub absorption: f64,
    /// Coherent Rayleigh scattering.
    pub scattering: f64,
    /// Thermal emissivity.
    pub emission: f64,
}

impl Coefficients {
    /// Absorption and scattering together.
    #[inline]
    pub fn opacity(&self) -> f64 {
        self.absorption + self.scattering
    }
}

/// Straight lines between samples, and constant beyond the ends.
#[derive(Clone, Debug, PartialEq)]
pub struct Continuum(Arc<[(f64, Coefficients)]>);

impl Continuum {
    /// Through one sample or more, at ascending frequencies of the comoving frame.
    pub fn through(samples: &[(f64, Coefficients)]) -> Self {
        assert!(!samples.is_empty() && samples.is_sorted_by(|a, b| a.0 < b.0), "a continuum's samples are disordered");
        Self(samples.into())
    }

    /// The same at every frequency.
    pub fn flat(coefficients: Coefficients) -> Self {
        Self::through(&[(0.0, coefficients)])
    }

    /// Whether it is the same at every frequency.
    pub fn is_flat(&self) -> bool {
        self.0.iter().all(|(_, sample)| *sample == self.0[0].1)
    }

    /// One `coefficient` at a block of frequencies.
    #[inline]
    pub fn spectrum(&self, frequencies: Lanes, coefficient: impl Fn(&Coefficients) -> f64) -> Lanes {
        let mut value = splat(coefficient(&self.0[0].1));
        for pair in self.0.windows(2) {
            let ((red, from), (blue, to)) = (pair[0], pair[1]);
            let passed = ((frequencies - splat(red)) / splat(blue - red)).fast_max(Lanes::ZERO).fast_min(Lanes::ONE);
            value += passed * splat(coefficient(&to) - coefficient(&from));
        }
        value
    }

    /// The most opaque sample.
    pub fn greatest(&self) -> Coefficients {
        self.0.iter().fold(self.0[0].1, |best, (_, next)| if next.opacity() > best.opacity() { *next } else { best })
    }

    /// The opacity of the most transparent one.
    pub fn least_opacity(&self) -> f64 {
        self.0.iter().map(|(_, sample)| sample.opacity()).fold(f64::MAX, f64::min)
    }
}
