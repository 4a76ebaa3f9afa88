//! `output.instrument` and the responses, in a solution.

use super::sunlight::{is_linear, unobserved};
use super::{Change, Forward, Frame, Key, Light, Orientation, Reach, Sampling, Sunlight, bare};
use crate::Error;
use crate::medium::Medium;
use crate::populations::Source;
use crate::request::{self, Accuracy, Magnetic, Quantity, Request};
use crate::solution::{Listener, Response, ResponseMap, Solution, vanishing};
use crate::solver::{Solver, report};
use std::collections::BTreeMap;

/// The most values that the responses of one Stokes parameter may have.
const MOST_VALUES: usize = 3_000_000;

/// What a request asks of the forward problem. It is checked before any work starts.
pub struct Wishes {
    /// With a number for each of `keys`.
    request: Request,
    keys: Vec<Key>,
    quantities: Vec<Quantity>,
}

impl Wishes {
    pub fn new(asking: &Request) -> Result<Self, Error> {
        let paths = asking.output.responses.as_deref().unwrap_or_default();
        let (request, keys) = Key::all(&bare(asking), "output.responses", paths)?;
        let mut quantities = asking.output.response_maps.clone().unwrap_or_default();
        quantities.sort();
        quantities.dedup();
        if let request::Medium::Atmosphere(keys) = &request.medium {
            if quantities.contains(&Quantity::Temperature) && matches!(Source::new(keys)?, Source::Table(_)) {
                let message = "the temperature moves the populations, which a table fixes; give a plain model, or add \
                               \"temperatureChange\": [] to FAL-C's `medium` to have them computed";
                return Err(Error::invalid("output.responseMaps", message));
            }
            request.scattering.validate(quantities.contains(&Quantity::Gauss))?;
        }
        Ok(Self { request, keys, quantities })
    }

    /// The most that will change.
    pub fn reach(&self) -> Reach {
        let computed = self.keys.iter().any(|key| key.reach == Reach::StepOne);
        if computed || self.quantities.contains(&Quantity::Temperature) { Reach::StepOne } else { Reach::Medium }
    }

    /// Grants them in the `solution` of the request that was `asking`. The `solver` has just found its `sunlight`, in
    /// this `medium` unless it is a cloud.
    pub fn grant(
        &self,
        (solver, medium): (&mut Solver, Option<&Medium>),
        (asking, sunlight): (&Request, Option<Sunlight>),
        solution: &mut Solution,
        listener: Listener,
    ) -> Result<(), Error> {
        let request = &self.request;
        let targets = solution.frequencies.clone().or(solution.wavelengths.clone()).unwrap_or_default();
        let frame = medium.map(|medium| Frame::new(request, medium));
        let mut heights =
            asking.output.response_heights.clone().or(frame.as_ref().map(Frame::heights)).unwrap_or_default();
        heights.sort_by(f64::total_cmp);
        let changes = self.changes(&heights);
        if changes.len() * targets.len() * solution.rays.len() > MOST_VALUES {
            let message = "rays times wavelengths times keys and heights may be 3 million at most; ask for fewer";
            return Err(Error::invalid("output.responses", message));
        }
        let shape = frame
            .as_ref()
            .zip(medium)
            .map(|(frame, medium)| frame.on_grids(request, medium, |task| task.discretize().shape(medium)));
        let sampling = Sampling { points: targets.clone(), direct: true, continuum: false };
        // The error that `draft` leaves in J would be half a per cent of a response in Q.
        let tolerance = (!changes.is_empty() && asking.numerics.accuracy == Accuracy::Draft).then_some(1e-5);
        // An error estimate has moved the solver on.
        let held = sunlight.filter(|_| is_linear(request) && !asking.numerics.estimate_error && tolerance.is_none());
        let last = held.map(|sunlight| (unobserved(request), sampling, Sunlight { shape, ..sunlight }));
        let azimuth = Orientation::of(request).azimuth;
        let mut forward =
            Forward { thrifty: false, tolerance, frame, azimuth, last, ..Forward::new(solver, targets, self.reach()) };

        if asking.output.instrument.is_some() {
            for (ray, light) in solution.rays.iter_mut().zip(forward.light(request, listener)?) {
                [ray.i, ray.q, ray.u, ray.v] = light;
            }
            report::clip(&mut solution.rays, 1.0);
            solution.rays.iter_mut().for_each(|ray| ray.vanishing = vanishing(asking, ray));
        }
        if changes.is_empty() {
            return Ok(());
        }
        // A row of a map is a small part of the whole, and without the Zeeman effect a step costs little.
        let is_cheap = !request.medium.has_field() || request.scattering.magnetic != Magnetic::HanleZeeman;
        forward.residual /= if is_cheap || !self.quantities.is_empty() { 4.0 } else { 1.0 };
        let (responses, converged) = forward.responses(request, &changes, listener)?;
        if solution.converged && !(converged && responses.iter().flatten().flatten().flatten().all(|x| x.is_finite())) {
            solution.converged = false;
            solution.warnings.push("Not converged: the profiles are, but their responses are not.".into());
        }
        self.write(&responses, &heights, solution);
        Ok(())
    }

    /// The keys, and then each quantity at each of the ascending `heights`.
    fn changes(&self, heights: &[f64]) -> Vec<Change<'_>> {
        let padded = [&[f64::NEG_INFINITY], heights, &[f64::INFINITY]].concat();
        let about = |&quantity: &Quantity| padded.windows(3).map(move |h| Change::About(quantity, [h[0], h[1], h[2]]));
        self.keys.iter().map(Change::Key).chain(self.quantities.iter().flat_map(about)).collect()
    }

    fn write(&self, responses: &[Light], heights: &[f64], solution: &mut Solution) {
        let (of_keys, of_heights) = responses.split_at(self.keys.len());
        for (n, ray) in solution.rays.iter_mut().enumerate() {
            let response = |(key, light): (&Key, &Light)| {
                let [i, q, u, v] = light[n].clone();
                (key.path.clone(), Response { i, q, u, v })
            };
            let map = |(quantity, lights): (&Quantity, &[Light])| {
                let [i, q, u, v] = std::array::from_fn(|s| lights.iter().map(|light| light[n][s].clone()).collect());
                (*quantity, ResponseMap { height: heights.to_vec(), i, q, u, v })
            };
            let maps = self.quantities.iter().zip(of_heights.chunks(heights.len().max(1))).map(map);
            ray.responses =
                Some(BTreeMap::from_iter(self.keys.iter().zip(of_keys).map(response))).filter(|all| !all.is_empty());
            ray.response_maps = Some(BTreeMap::from_iter(maps)).filter(|all| !all.is_empty());
        }
    }
}
