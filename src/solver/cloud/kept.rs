//! The clouds of the last solve, whose atoms serve again while their height and field stay.

use super::model::{Model, Part};
use super::model_of;
use crate::Error;
use crate::instrument::Spectra;
use crate::request::{Cloud, CloudLine, Request, Scattering};
use crate::solution::{Listener, part_of};
use crate::solver::iterate::{History, Monitor};
use std::ops::ControlFlow;

/// The parts of a cloud, and the theory that they follow.
#[derive(Default)]
pub struct Clouds {
    theory: Option<(CloudLine, Scattering, Option<usize>)>,
    pub(super) parts: Vec<Part>,
}

impl Clouds {
    /// Solves each part, of `stages` in all. Only atoms that are the very same are kept, so the result does not depend
    /// on what came before.
    pub(super) fn solve(
        &mut self,
        (request, cloud): (&Request, &Cloud),
        stages: usize,
        listener: Listener,
    ) -> Result<(), Error> {
        let (model, theory) =
            (model_of(request, cloud), (cloud.line, request.scattering.clone(), request.numerics.max_iterations));
        let mut earlier = std::mem::take(&mut self.parts);
        earlier.retain(|_| self.theory.as_ref() == Some(&theory));
        self.theory = Some(theory);
        for (index, keys) in cloud.parts().enumerate() {
            let listener = &mut part_of(listener, index, stages);
            let same = earlier.iter().find(|part| part.has_atoms_of(&keys));
            self.parts.push(model.part(&keys, same, Monitor::new(model.limits, listener))?);
        }
        Ok(())
    }

    pub(super) fn histories(&self) -> impl Iterator<Item = &History> {
        self.parts.iter().map(|part| &part.atoms.history)
    }

    /// The light on each ray at vacuum `wavelengths`, and whether it converged. That of a problem `nearby` the last one
    /// starts from its atoms, and leaves them in place.
    pub fn light(
        &mut self,
        (request, cloud): (&Request, &Cloud),
        wavelengths: &[f64],
        nearby: bool,
    ) -> Result<(Vec<Spectra>, bool), Error> {
        let (model, unheard) = (model_of(request, cloud), &mut |_| ControlFlow::Continue(()));
        let neighbours: Vec<Part>;
        let parts = if nearby {
            let part = |(keys, last)| model.part(&keys, Some(last), Monitor::new(Model::LIMITS, unheard));
            neighbours = cloud.parts().zip(&self.parts).map(part).collect::<Result<_, _>>()?;
            &neighbours
        } else {
            self.solve((request, cloud), 1, unheard)?;
            &self.parts
        };
        let light = model.spectra(&mut parts.iter(), &request.output.rays, wavelengths);
        Ok((light, parts.iter().all(|part| part.atoms.history.converged)))
    }
}
