//! Iterating: the methods, their preconditioners, and the stopping rule that they share.
//!
//! A small step or residual proves nothing in a thick medium, where the error can be 1/ε times larger. The two-stream
//! solution P⁻¹ r of the residual is the error itself, apart from a factor of order 1. So every method stops on that,
//! relative to the mean intensity at each depth and frequency.

mod cache;
mod krylov;
mod local;
mod methods;
mod monitor;
mod nearby;
mod photon_gain;
mod scale;
mod trail;
mod two_stream;

pub use cache::{Cache, KernelKey, Memo, kernel_key};
pub use krylov::gmres;
pub use monitor::{History, Limits, Monitor};

use super::discrete::System;
use crate::error::{Error, full_engine_only};
use crate::numeric::Lanes;
use crate::numeric::long::{max_abs, norm, update};
use crate::request::StoppingRule;
use krylov::Judge;
use scale::Scale;
use two_stream::TwoStream;

/// The most by which the error exceeds P⁻¹ r: 1/(1 − 0.7) for the polarization, which P leaves out, and a margin.
const ERROR_BOUND: f64 = 4.0;

/// An approximation to the radiation field.
#[derive(Clone)]
pub struct Estimate {
    pub radiation: Vec<Lanes>,
    pub scale: Scale,
    /// P⁻¹ r over that scale, if the method has left it at hand. A response needs it.
    pub remainder: Option<Vec<Lanes>>,
}

impl Estimate {
    /// The remainder is itself an estimate of the error, and so gives one more step for nothing.
    fn improved(&self) -> Vec<Lanes> {
        let Some(remainder) = &self.remainder else { return self.radiation.clone() };
        let mut radiation = self.scale.times(remainder);
        update(&mut radiation, 1.0, [(1.0, &self.radiation)]);
        radiation
    }
}

/// What a method drives to zero.
#[derive(Clone, Copy, PartialEq)]
enum Residual {
    /// r = b − (1 − ΛΣ) J.
    Plain,
    /// P⁻¹ r, relative to the mean intensity.
    Preconditioned,
}

/// A system on its way to a solution.
struct Iteration<'a> {
    system: &'a System<'a>,
    two_stream: &'a TwoStream,
    scale: &'a Scale,
    kind: Residual,
    rule: StoppingRule,
    /// The residual's 2-norm where J = 0.
    reference: f64,
}

/// Finds a correction from a residual, and shows the judge each residual on the way.
type Cycle<'a> = &'a dyn Fn(Vec<Lanes>, Judge) -> Result<Vec<Lanes>, Error>;

impl Iteration<'_> {
    /// P⁻¹ r, relative to the mean intensity.
    fn relative_error(&self, mut residual: Vec<Lanes>) -> Vec<Lanes> {
        self.two_stream.apply(self.system, &mut residual);
        self.scale.divide(&mut residual);
        residual
    }

    /// P⁻¹ (1 − ΛΣ), in relative terms.
    fn preconditioned(&self, relative: &[Lanes]) -> Vec<Lanes> {
        self.relative_error(self.system.apply(&self.scale.times(relative)))
    }

    fn residual(&self, radiation: &[Lanes]) -> Vec<Lanes> {
        let plain = self.system.residual(radiation);
        if self.kind == Residual::Plain { plain } else { self.relative_error(plain) }
    }

    /// What the stopping rule reads. A correction that has grown to `growth` times the first residual shows that
    /// P⁻¹ falls short by as much.
    fn measure(&self, residual: &[Lanes], growth: f64) -> f64 {
        let bound = ERROR_BOUND * self.two_stream.shortfall(self.system.discrete);
        match (self.rule, self.kind) {
            (StoppingRule::Residual, _) => norm(residual) / self.reference,
            (StoppingRule::Error, Residual::Preconditioned) => bound.max(2.0 * growth) * max_abs(residual),
            (StoppingRule::Error, Residual::Plain) => bound * max_abs(&self.relative_error(residual.to_vec())),
        }
    }

    /// J ← J + M r, where `approximate_inverse` applies M in place (Paletou & Faurobert-Scholl 1997, Eqs. 7-9).
    fn stationary(
        &self,
        radiation: &mut [Lanes],
        approximate_inverse: &dyn Fn(&mut [Lanes]),
        monitor: &mut Monitor,
    ) -> Result<(), Error> {
        loop {
            let mut residual = self.residual(radiation);
            if monitor.record(self.measure(&residual, 1.0))? {
                return Ok(());
            }
            approximate_inverse(&mut residual);
            if !correct(radiation, &residual, monitor)? {
                return Ok(());
            }
        }
    }

    /// Cycles of a Krylov method, from the `first` residual if that is known. After each, a fresh residual checks what the cycle has claimed. Gives the
    /// last residual, if that is a preconditioned one.
    fn restarted(
        &self,
        (radiation, mut first): (&mut [Lanes], Option<Vec<Lanes>>),
        cycle: Cycle,
        monitor: &mut Monitor,
    ) -> Result<Option<Vec<Lanes>>, Error> {
        // Well above the rounding errors, a preconditioned cycle's own residual needs no check.
        let trusted = self.kind == Residual::Preconditioned
            && monitor.limits.tolerance > 10.0 * self.system.discrete.rounding_error();
        let (mut best, keeps) = (f64::MAX, self.kind == Residual::Preconditioned && full_engine_only().is_ok());
        loop {
            let residual = first.take().unwrap_or_else(|| self.residual(radiation));
            let fresh = self.measure(&residual, 1.0);
            // A claim that a fresh residual does not bear out has reached the rounding errors.
            let stalled = monitor.history.converged && fresh > best / 2.0;
            if monitor.revise(fresh)? || stalled {
                return Ok(keeps.then_some(residual));
            }
            best = best.min(fresh);
            let mut last = None;
            let correction = cycle(residual, &mut |residual, growth| {
                let finished = monitor.record(self.measure(residual, growth))?;
                last = (finished && keeps).then(|| residual.to_vec());
                Ok(finished)
            })?;
            if !correct(radiation, &correction, monitor)? || monitor.diverged() || (trusted && monitor.finished()) {
                return Ok(last);
            }
        }
    }
}

/// Adds a correction. If it is not finite, the iteration has diverged: the history says so, and this is false.
fn correct(radiation: &mut [Lanes], correction: &[Lanes], monitor: &mut Monitor) -> Result<bool, Error> {
    if !max_abs(correction).is_finite() {
        return monitor.revise(f64::INFINITY).map(|_| false);
    }
    update(radiation, 1.0, [(1.0, correction)]);
    Ok(true)
}
