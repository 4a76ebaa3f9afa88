//! The continuum at one depth, against frequency (Benedusi et al. 2022, Appendix B).

use crate::numeric::{Lanes, splat};
use std::sync::Arc;

/// The continuum at one frequency, or at a block of them.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Coefficients<T = f64> {
    /// True absorption.
    pub absorption: T,
    /// Coherent Rayleigh scattering.
    pub scattering: T,
    /// Thermal emissivity.
    pub emission: T,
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
        if self.0.len() == 1 {
            return splat(coefficient(&self.0[0].1));
        }
        Lanes::from(frequencies.to_array().map(|frequency| {
            let next = self.0.partition_point(|(sample, _)| *sample <= frequency).clamp(1, self.0.len() - 1);
            let ((red, from), (blue, to)) = (&self.0[next - 1], &self.0[next]);
            let passed = ((frequency - red) / (blue - red)).clamp(0.0, 1.0);
            (1.0 - passed) * coefficient(from) + passed * coefficient(to)
        }))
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
