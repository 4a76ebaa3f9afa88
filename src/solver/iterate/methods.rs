//! The seven iterative methods.

use super::krylov::{Judge, bicgstab, gmres};
use super::local::{Approximation, LocalOperator};
use super::monitor::Monitor;
use super::scale::Scale;
use super::two_stream::TwoStream;
use super::{Estimate, Iteration, Residual};
use crate::error::{Error, full_engine_only};
use crate::numeric::long::norm;
use crate::numeric::{Lanes, add_scaled, max_abs};
use crate::request::{Method, StoppingRule};
use crate::solver::discrete::{Discretization, System, memory};

/// Iterates until `monitor` is content. `auto` with the error rule may be given a `start`.
pub fn solve(
    (system, two_stream): (&System, &TwoStream),
    (method, rule): (Method, StoppingRule),
    start: Option<Vec<Lanes>>,
    monitor: &mut Monitor,
) -> Result<Estimate, Error> {
    let kind = if method == Method::Auto { Residual::Preconditioned } else { Residual::Plain };
    let (Estimate { mut radiation, scale, remainder: first }, reference) =
        match start.and_then(|start| resumed(system, two_stream, start)) {
            Some(start) => (start, 1.0),
            None => first_estimate(system, two_stream, kind),
        };
    let iteration = Iteration { system, two_stream, scale: &scale, kind, rule, reference };
    let (steps, light) = (memory::basis_length(system.discrete, method), &mut radiation[..]);
    let operator = || |radiation: &[Lanes]| Ok(system.apply(radiation));
    let mut accelerated = |approximation: Approximation| {
        full_engine_only()?;
        let local = LocalOperator::new(system, approximation)?;
        iteration.stationary(light, &|residual| local.apply(system.discrete, residual), monitor).map(|()| None)
    };
    let remainder = match method {
        Method::CoreWing => accelerated(Approximation::CoreWing),
        Method::FrequencyByFrequency => accelerated(Approximation::Whole),
        Method::Lambda => iteration.stationary(light, &|_| {}, monitor).map(|()| None),
        Method::Gmres => {
            iteration.restarted((light, None), &|r, judge| gmres(&mut operator(), None, r, steps, judge), monitor)
        }
        Method::Bicgstab => {
            full_engine_only()?;
            iteration.restarted((light, None), &|r, judge| bicgstab(&mut operator(), r, judge), monitor)
        }
        Method::CrdGmres => {
            full_engine_only()?;
            iteration.restarted((light, None), &|r, judge| iteration.nested_gmres(r, steps, judge), monitor)
        }
        Method::Auto => {
            iteration.restarted((light, first), &|r, judge| iteration.two_stream_gmres(r, steps, judge), monitor)
        }
    }?;
    Ok(Estimate { radiation, scale, remainder })
}

/// A `start` with the scale that it has after a first correction, unless it is too far off to give one.
fn resumed(system: &System, two_stream: &TwoStream, start: Vec<Lanes>) -> Option<Estimate> {
    let (discrete, mut error) = (system.discrete, system.residual(&start));
    two_stream.apply(system, &mut error);
    let mut mean = discrete.mean_intensity(&start);
    add_scaled(&mut mean, 1.0, &discrete.mean_intensity(&error));
    let scale = Scale::new(&mean, discrete.frequencies.blocks());
    scale.divide(&mut error);
    (max_abs(&discrete.mean_intensity(&error)) < 1.0).then_some(Estimate {
        radiation: start,
        scale,
        remainder: Some(error),
    })
}

/// The two-stream solution P⁻¹ b sets the scale. `auto` starts from that, with the anisotropy that one more pass gives
/// it. The others start from no light, as in the papers. Also the norm of the residual there.
fn first_estimate(system: &System, two_stream: &TwoStream, kind: Residual) -> (Estimate, f64) {
    let mut radiation = match kind {
        Residual::Preconditioned => system.natural_pass(&system.dark()),
        Residual::Plain => system.pass(&system.dark(), true),
    };
    let mut reference = norm(&radiation);
    two_stream.apply(system, &mut radiation);
    let scale = Scale::new(&system.discrete.mean_intensity(&radiation), system.discrete.frequencies.blocks());
    if kind == Residual::Plain {
        radiation.fill(Lanes::ZERO);
    } else {
        let start = system.natural_pass(&radiation);
        scale.divide(&mut radiation);
        (reference, radiation) = (norm(&radiation), start);
    }
    (Estimate { radiation, scale, remainder: None }, reference.max(1e-300))
}

impl Iteration<'_> {
    /// GMRES on P⁻¹ (1 − ΛΣ), in relative terms, from an `error` in those terms.
    fn two_stream_gmres(&self, error: Vec<Lanes>, steps: usize, judge: Judge) -> Result<Vec<Lanes>, Error> {
        let operator = &mut |relative: &[Lanes]| Ok(self.preconditioned(relative));
        Ok(self.scale.times(&gmres(operator, None, error, steps, judge)?))
    }

    /// Algorithm 4 of Benedusi et al. (2022): the preconditioner is an inner GMRES solution with α_Q = 0.
    fn nested_gmres(&self, residual: Vec<Lanes>, steps: usize, judge: Judge) -> Result<Vec<Lanes>, Error> {
        const INNER_REDUCTION: f64 = 1e-4;
        let outer = self.system.discrete;
        let complete = Discretization { physics: outer.physics.in_complete_redistribution(), ..outer.clone() };
        let kernels = complete.kernels();
        let system = &System::new(&complete, self.system.transfer, &kernels);
        let inner = Iteration { system, two_stream: &TwoStream::new(system)?, ..*self };
        let preconditioner = &mut |residual: &[Lanes]| {
            let error = inner.relative_error(residual.to_vec());
            let enough = INNER_REDUCTION * norm(&error);
            inner.two_stream_gmres(error, steps, &mut |residual, _| Ok(norm(residual) <= enough))
        };
        gmres(&mut |radiation| Ok(self.system.apply(radiation)), Some(preconditioner), residual, steps, judge)
    }
}
