//! Response functions, from the linearized equation.
//!
//! With r(J, p) = b − (1 − ΛΣ) J, a small change δp moves the radiation field by the δJ with
//!
//! ```text
//! (1 − ΛΣ) δJ = r(J, p + δp) − r(J, p).
//! ```
//!
//! That is the equation already solved, with another right-hand side. It keeps its grids and its preconditioner, and
//! needs only two or three digits. The emergent light of J + δJ, less that of J, is then the response times δp.

use super::sunlight::is_linear;
use super::{Forward, Key, Light, Reach};
use crate::Error;
use crate::request::{Bump, Medium, Quantity, Request};
use crate::solution::{Listener, part_of};

/// A way in which a problem can vary.
#[derive(Clone, Copy)]
pub enum Change<'a> {
    Key(&'a Key),
    /// A quantity about a height: see [`Bump`].
    About(Quantity, [f64; 3]),
}

impl Change<'_> {
    /// `request` after a number of small `steps`, and the size of one. It leads away from a key's upper limit.
    fn apply(self, request: &Request, steps: f64) -> Result<(Request, f64), Error> {
        // A step must stand well above what the solves leave unconverged, and the rounding errors of a thick slab.
        let thick = matches!(&request.medium, Medium::Slab(slab) if slab.thickness.min(1.0 / slab.epsilon) > 1e6);
        let share = |reach| if reach == Reach::StepOne || thick || !is_linear(request) { 1e-3 } else { 1e-4 };
        match self {
            Self::Key(key) => {
                let value = request.numbers([key.path.as_str()])[0].unwrap_or_default();
                let step = share(key.reach) * key.stretch(value);
                let step = if value + 10.0 * step > key.bounds[1] { -step } else { step };
                let changed = request.with([(key.path.as_str(), value + steps * step)]);
                let refusal = |error| Error::invalid(&key.path, format!("cannot vary in this problem ({error})"));
                Ok((changed.map_err(refusal)?, step))
            }
            Self::About(quantity, heights) => {
                let step = match quantity {
                    Quantity::Gauss => 10.0 * share(Reach::Medium),
                    Quantity::Inclination | Quantity::Azimuth => 60.0 * share(Reach::Direction),
                    Quantity::Velocity => 2.0 * share(Reach::Medium),
                    Quantity::Temperature => 1e3 * share(Reach::StepOne),
                };
                let mut changed = request.clone();
                if let Medium::Atmosphere(keys) = &mut changed.medium {
                    keys.bumps.push(Bump { quantity, heights, amount: steps * step });
                }
                Ok((changed, step))
            }
        }
    }
}

impl Forward<'_> {
    /// The derivatives of [`Self::light`] with respect to each of `changes`, and whether all their solves converged.
    ///
    /// A problem with no field, a vertical one or no flow does not store the moments that a change would excite. Its
    /// derivatives are taken a step or two away, where it has lost that symmetry.
    pub fn responses(
        &mut self,
        request: &Request,
        changes: &[Change],
        listener: Listener,
    ) -> Result<(Vec<Light>, bool), Error> {
        let mut base = request.clone();
        for _ in 0..3 {
            if let Some(found) = self.differences(&base, changes, listener)? {
                return Ok(found);
            }
            // Unequal steps, since an even flow is no flow.
            for (n, change) in changes.iter().enumerate() {
                base = change.apply(&base, 1.0 + n as f64 / changes.len() as f64)?.0;
            }
        }
        Err(Error::Internal("the equation changes its shape at every step of a response".into()))
    }

    /// None if a change gives the equation another shape.
    fn differences(
        &mut self,
        request: &Request,
        changes: &[Change],
        listener: Listener,
    ) -> Result<Option<(Vec<Light>, bool)>, Error> {
        let changed = changes.iter().map(|change| change.apply(request, 1.0));
        let (near, steps): (Vec<Request>, Vec<f64>) = changed.collect::<Result<_, _>>()?;
        let (base, near) =
            (self.turned(request, false), Vec::from_iter(near.iter().map(|near| self.turned(near, false))));
        let sampling = self.sampling(&base, &near, &base);
        let sunlight = self.solved(&base, &sampling, &mut part_of(listener, 0, changes.len() + 1))?;
        let (here, mut converged) = (self.recorded(&base, &sampling, &sunlight)?, sunlight.converged);
        let mut responses = Vec::new();
        for (n, (request, step)) in near.iter().zip(steps).enumerate() {
            let sampling = if sampling.direct { &self.sampling(&base, &near, request) } else { &sampling };
            let listener = &mut part_of(listener, n + 1, changes.len() + 1);
            let Some(sunlight) = self.nearby(request, sampling, listener)? else { return Ok(None) };
            let mut light = self.recorded(request, sampling, &sunlight)?;
            let pairs = light.iter_mut().flatten().flatten().zip(here.iter().flatten().flatten());
            pairs.for_each(|(there, here)| *there = (*there - here) / step);
            converged &= sunlight.converged;
            responses.push(light);
        }
        Ok(Some((responses, converged)))
    }
}
