//! Step one: from a plain model atmosphere to the table of one line, by unpolarized multi-level non-LTE.
//!
//! ```text
//! model ─► depths ─► gas ⇄ hydrogen ─► (heating ─► electrons ─► hydrogen) ─► the line's atom ─► table
//! ```

mod atoms;
mod gas;
mod hydrogen;
mod multilevel;
mod report;
mod source;
mod stages;
mod table;

pub use atoms::ChosenLine;
pub use source::Source;
pub use stages::StepOne;

use crate::Error;
use crate::request::Accuracy;
use crate::solution::{Listener, Progress};

/// How finely step one is solved.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fineness {
    /// The depths and the wavenumbers, relative to `standard`.
    pub depth: f64,
    pub frequency: f64,
    /// The Gauss angles in a hemisphere.
    pub angles: usize,
    /// The iteration stops when no population changes by more than this.
    pub tolerance: f64,
}

impl From<Accuracy> for Fineness {
    fn from(accuracy: Accuracy) -> Self {
        match accuracy {
            Accuracy::Draft => Self { depth: 0.7, frequency: 0.75, angles: 2, tolerance: 1e-2 },
            Accuracy::Standard => Self { depth: 1.0, frequency: 1.0, angles: 3, tolerance: 2e-3 },
            Accuracy::Fine => Self { depth: 2.0, frequency: 1.6, angles: 5, tolerance: 3e-4 },
        }
    }
}

impl Fineness {
    /// With every grid this many times as fine, and a tighter tolerance.
    pub fn times(self, factor: f64) -> Self {
        let angles = (self.angles as f64 * factor).round() as usize;
        Self { depth: self.depth * factor, frequency: self.frequency * factor, angles, tolerance: self.tolerance / 4.0 }
    }
}

/// Follows the solves of step one, and tells the listener.
struct Tally<'a> {
    listener: Listener<'a>,
    iterations: usize,
    /// A warning for each solve that did not converge.
    failures: Vec<String>,
}

impl Tally<'_> {
    fn step(&mut self, change: f64) -> Result<(), Error> {
        // About this many steps are usual, and the share must never fall.
        const USUAL: f64 = 50.0;
        self.iterations += 1;
        let fraction = 1.0 - (-(self.iterations as f64) / USUAL).exp();
        let progress = Progress { iteration: self.iterations, residual: change, fraction };
        if (self.listener)(progress).is_break() { Err(Error::Cancelled) } else { Ok(()) }
    }

    /// Ends the solve of `what`, whose last `change` should be below the `tolerance`.
    fn finish(&mut self, what: &str, change: f64, tolerance: f64) {
        if change >= tolerance {
            self.failures.push(format!(
                "Not converged: the populations of {what} still change by {change:.1e}, and the tolerance is {tolerance:.1e}."
            ));
        }
    }
}
