//! The iterative methods, and the stopping rule that they share.
//!
//! A small step or residual proves nothing in a thick medium, where the error can be 1/ε times larger. The two-stream
//! solution P⁻¹ r of the residual is the error itself, apart from a factor of order 1. So every method stops on that,
//! relative to the mean intensity at each depth and frequency.

use super::krylov::{Judge, bicgstab, gmres};
use super::local::LocalOperator;
use super::memory;
use super::monitor::Monitor;
use super::system::{self, Scale, System};
use super::two_stream::TwoStream;
use crate::Error;
use crate::numeric::Lanes;
use crate::numeric::long::{max_abs, norm, update};
use crate::request::{Method, StoppingRule};
use crate::scattering::Theory;

/// The most by which the error exceeds P⁻¹ r: 1/(1 − 0.7) for the polarization, which P leaves out, and a margin.
const ERROR_BOUND: f64 = 4.0;

/// An approximation to the radiation field.
#[derive(Clone)]
pub struct Estimate {
    pub radiation: Vec<Lanes>,
    pub scale: Scale,
}

/// A system with its preconditioner.
pub struct Iteration<'a> {
    pub system: &'a System<'a>,
    pub two_stream: &'a TwoStream,
    pub method: Method,
    pub rule: StoppingRule,
}

impl Iteration<'_> {
    /// Iterates until `monitor` is content. `auto` begins at `start`, if there is one.
    pub fn solve(&self, start: Option<Estimate>, monitor: &mut Monitor) -> Result<Estimate, Error> {
        let auto = self.method == Method::Auto;
        let (mut estimate, reference) = match start.filter(|_| auto && self.rule == StoppingRule::Error) {
            Some(start) => (start, 1.0),
            None => self.first_estimate(),
        };
        let scale = &estimate.scale;
        // `auto` works on P⁻¹ r, the others on r.
        let measure = |residual: &[Lanes], growth: f64| match self.rule {
            StoppingRule::Residual => norm(residual) / reference,
            StoppingRule::Error if auto => ERROR_BOUND.max(2.0 * growth) * max_abs(residual),
            StoppingRule::Error => ERROR_BOUND * max_abs(&self.relative_error(scale, residual.to_vec())),
        };
        let local = matches!(self.method, Method::CoreWing | Method::FrequencyByFrequency)
            .then(|| LocalOperator::new(self.system, self.method));
        let stationary = local.is_some() || self.method == Method::Lambda;
        let trusted = auto && monitor.limits.tolerance > 10.0 * self.system.model.rounding_error();
        let mut best = f64::MAX;
        loop {
            let mut residual = self.system.residual(&estimate.radiation);
            if auto {
                residual = self.relative_error(scale, residual);
            }
            let fresh = measure(&residual, 1.0);
            // A Krylov method that claims what a fresh residual does not bear out has reached the rounding errors.
            let stalled = monitor.history.converged && fresh > best / 2.0;
            let finished = if stationary { monitor.record(fresh)? } else { monitor.revise(fresh)? };
            if finished || stalled {
                return Ok(estimate);
            }
            best = best.min(fresh);
            let correction = if stationary {
                local.iter().for_each(|local| local.apply(self.system, &mut residual));
                residual
            } else {
                self.krylov(scale, residual, &mut |residual, growth| monitor.record(measure(residual, growth)))?
            };
            if max_abs(&correction).is_finite() {
                update(&mut estimate.radiation, 1.0, [(1.0, &correction)]);
            }
            if monitor.diverged() || (trusted && monitor.finished()) {
                return Ok(estimate);
            }
        }
    }

    /// The two-stream solution sets the scale, and `auto` starts from it. Also the norm of the right-hand side.
    fn first_estimate(&self) -> (Estimate, f64) {
        let mut radiation = self.system.pass(&self.system.dark(), true);
        let mut reference = norm(&radiation);
        self.two_stream.apply(self.system, &mut radiation);
        let scale = Scale::new(self.system.model, &radiation);
        if self.method != Method::Auto {
            radiation.fill(Lanes::ZERO);
        } else if self.rule == StoppingRule::Residual {
            let mut relative = radiation.clone();
            scale.divide(&mut relative);
            reference = norm(&relative);
        }
        (Estimate { radiation, scale }, reference.max(1e-300))
    }

    /// P⁻¹ r, relative to the mean intensity.
    fn relative_error(&self, scale: &Scale, mut residual: Vec<Lanes>) -> Vec<Lanes> {
        self.two_stream.apply(self.system, &mut residual);
        scale.divide(&mut residual);
        residual
    }

    /// One cycle of the method, from one restart to the next.
    fn krylov(&self, scale: &Scale, residual: Vec<Lanes>, judge: Judge) -> Result<Vec<Lanes>, Error> {
        let steps = |wanted| memory::basis_length(self.system.model, self.method, wanted);
        let operator = &mut |radiation: &[Lanes]| Ok(self.system.apply(radiation));
        match self.method {
            Method::Gmres => gmres(operator, None, residual, steps(400), judge),
            Method::Bicgstab => bicgstab(operator, residual, judge),
            Method::CrdGmres => self.nested_gmres(scale, residual, steps(60), judge),
            _ => self.preconditioned_gmres(scale, residual, steps(60), judge),
        }
    }

    /// GMRES on P⁻¹ (1 − ΛΣ), in relative terms.
    fn preconditioned_gmres(
        &self,
        scale: &Scale,
        error: Vec<Lanes>,
        steps: usize,
        judge: Judge,
    ) -> Result<Vec<Lanes>, Error> {
        let operator =
            &mut |relative: &[Lanes]| Ok(self.relative_error(scale, self.system.apply(&scale.times(relative))));
        Ok(scale.times(&gmres(operator, None, error, steps, judge)?))
    }

    /// Algorithm 4 of Benedusi et al. (2022): the preconditioner is an inner GMRES solution with α_Q = 0.
    fn nested_gmres(
        &self,
        scale: &Scale,
        residual: Vec<Lanes>,
        steps: usize,
        judge: Judge,
    ) -> Result<Vec<Lanes>, Error> {
        const INNER_REDUCTION: f64 = 1e-4;
        let mut model = self.system.model.clone();
        model.theory = Theory { coherent: false, incoherent: true, hummer: false, ..model.theory };
        let kernels = system::kernels(&model);
        let complete = System::new(&model, self.system.transfer, &kernels);
        let inner = Iteration {
            system: &complete,
            two_stream: &TwoStream::new(&complete),
            method: self.method,
            rule: self.rule,
        };
        let preconditioner = &mut |residual: &[Lanes]| {
            let error = inner.relative_error(scale, residual.to_vec());
            let enough = INNER_REDUCTION * norm(&error);
            inner.preconditioned_gmres(scale, error, steps, &mut |residual, _| Ok(norm(residual) <= enough))
        };
        gmres(&mut |radiation| Ok(self.system.apply(radiation)), Some(preconditioner), residual, steps, judge)
    }
}
