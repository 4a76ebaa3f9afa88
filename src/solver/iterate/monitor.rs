//! The history of an iteration, and the decision to stop.

use crate::Error;
use crate::request::{Accuracy, Method, Numerics};
use crate::solution::{Listener, Progress};
use std::ops::ControlFlow;

/// When to stop.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Limits {
    pub tolerance: f64,
    pub iterations: usize,
}

impl Limits {
    /// A default tolerance gives way to the `rounding_error`, as long as that still keeps `accuracy`'s promise.
    pub fn new(numerics: &Numerics, rounding_error: f64) -> Self {
        let tolerance: f64 = match numerics.accuracy {
            Accuracy::Draft => 2e-3,
            Accuracy::Standard => 1e-5,
            Accuracy::Fine => 2e-6,
        };
        let iterations = match numerics.solver {
            Method::Auto | Method::CrdGmres => 200,
            Method::Lambda => 1000,
            _ => 5000,
        };
        Self {
            tolerance: numerics.tolerance.unwrap_or(tolerance.max(rounding_error.min(1e-3))),
            iterations: numerics.max_iterations.unwrap_or(iterations),
        }
    }
}

/// How an iteration went.
#[derive(Clone, Debug, Default)]
pub struct History {
    /// The stopping rule's measure at the start and after each step.
    pub residuals: Vec<f64>,
    pub converged: bool,
    pub tolerance: f64,
}

/// Keeps the history, and reports it.
pub struct Monitor<'a> {
    pub limits: Limits,
    pub history: History,
    listener: Listener<'a>,
}

impl<'a> Monitor<'a> {
    /// A measure beyond this means that the iteration has diverged.
    const DIVERGED: f64 = 1e30;

    /// With no steps yet.
    pub fn new(limits: Limits, listener: Listener<'a>) -> Self {
        Self { limits, history: History { tolerance: limits.tolerance, ..History::default() }, listener }
    }

    /// Notes the measure after one more step; true if that should be the last.
    pub fn record(&mut self, measure: f64) -> Result<bool, Error> {
        let measure = if measure < Self::DIVERGED { measure } else { Self::DIVERGED };
        self.history.residuals.push(measure);
        self.history.converged = measure <= self.limits.tolerance;
        let (first, iteration) = (self.history.residuals[0], self.history.residuals.len() - 1);
        let gained = (first / measure).ln() / (first / self.limits.tolerance).ln();
        let fraction =
            if self.history.converged { 1.0 } else { gained.max(iteration as f64 / self.limits.iterations as f64) };
        match (self.listener)(Progress { iteration, residual: measure, fraction: fraction.min(1.0) }) {
            ControlFlow::Break(()) => Err(Error::Cancelled),
            ControlFlow::Continue(()) => Ok(self.finished()),
        }
    }

    /// Replaces the last measure by one that was worked out afresh.
    pub fn revise(&mut self, measure: f64) -> Result<bool, Error> {
        self.history.residuals.pop();
        self.record(measure)
    }

    /// Whether the iteration has converged, diverged or used up its steps.
    pub fn finished(&self) -> bool {
        self.history.converged || self.diverged() || self.history.residuals.len() > self.limits.iterations
    }

    /// Whether the last step ran away.
    pub fn diverged(&self) -> bool {
        self.history.residuals.last() == Some(&Self::DIVERGED)
    }
}
