//! From a request to the data, the problem on the observed rays and wavelengths, and the space of its free keys.

use super::data::{Data, Part};
use super::space::Space;
use super::{FitRequest, Weights};
use crate::Error;
use crate::observation::{self, Hints, Inspection, Normalization, Observation, WavelengthScale};
use crate::request::path::dotted;
use crate::request::text::excerpt;
use crate::request::{Medium, PositiveQ, Ray, Request, Unit, within};
use crate::solver::medium::strongest_line;

const SCALE: &str = "output.instrument.scale";

/// A fit that is ready to start.
pub struct Setup {
    pub observation: Observation,
    pub data: Data,
    pub weights: Weights,
    pub space: Space,
    pub problem: Request,
    /// The places of the keys of `map`.
    pub map: Option<[usize; 2]>,
    pub warnings: Vec<String>,
}

/// An error of the problem, with the path that it has in a request.
pub fn of_problem(error: Error) -> Error {
    match error {
        Error::Invalid { key, message }
            if ["medium", "transition", "scattering", "numerics", "output"]
                .iter()
                .any(|part| key.starts_with(part)) =>
        {
            Error::Invalid { key: format!("problem.{key}"), message }
        }
        other => other,
    }
}

impl FitRequest {
    /// Reads the observation as [`observation::inspect`] does, with the problem's line and μ as hints, and with the noise
    /// and the masks applied to its `observation`.
    pub fn inspect(&self) -> Result<Inspection, Error> {
        let mut inspection = observation::inspect(&self.observation.0, &self.reading, &self.hints()?)?;
        inspection.observation = inspection.observation.prepared(&self.noise, &self.masks)?;
        Ok(inspection)
    }

    fn hints(&self) -> Result<Hints, Error> {
        self.problem.validate().map_err(of_problem)?;
        let line = (!matches!(self.problem.medium, Medium::Slab(_))).then(|| strongest_line(&self.problem));
        Ok(Hints { line: line.transpose().map_err(of_problem)?, mu: Some(self.problem.output.rays[0].mu) })
    }
}

impl Setup {
    pub fn new(request: &FitRequest) -> Result<Self, Error> {
        let hints = request.hints()?;
        if request.observation.0.is_empty() {
            return Err(Error::invalid("observation", "is missing or empty; give the text of a file"));
        }
        let (observation, mut warnings) = observation::read(&request.observation.0, &request.reading, &hints)?;
        let observation = observation.prepared(&request.noise, &request.masks)?;
        let data = Data::new(&observation, request.weights)?;
        let (mut problem, mut free) = (observed(&request.problem, &observation, &data)?, request.free.clone());
        if observation.normalization == Normalization::Arbitrary {
            let instrument = problem.output.instrument.get_or_insert_default();
            if instrument.scale == 1.0 {
                instrument.scale = data.peak().unwrap_or(1.0).clamp(1e-30, 1e30);
            }
            if !free.iter().any(|path| dotted(path) == SCALE) {
                free.push(SCALE.into());
            }
        }
        let (space, problem) = Space::new(&problem, &free, &request.bounds)?;
        if data.count(Part::All) <= free.len() {
            let message = format!(
                "has {} values that count, which is too few for {} free keys",
                data.count(Part::All),
                free.len()
            );
            return Err(Error::invalid("observation", message));
        }
        let given = problem.numbers(free.iter().map(String::as_str));
        let moved = space
            .keys
            .iter()
            .zip(given)
            .zip(&space.start)
            .filter(|((key, given), start)| *given != Some(**start) && key.name() != "azimuth");
        warnings
            .extend(moved.map(|((key, _), _)| format!("The first guess of `{}` was outside its bounds.", key.path)));
        let map = request.map.as_ref().map(|map| {
            within(map.points as f64, 3.0, 201.0).map_err(|message| Error::invalid("map.points", message))?;
            let place = |path: &String| {
                let place = free.iter().position(|other| dotted(other) == dotted(path));
                place.ok_or_else(|| {
                    Error::invalid("map.keys", format!("`{}` is not among the `free` keys", excerpt(path)))
                })
            };
            let places = [place(&map.keys[0])?, place(&map.keys[1])?];
            if places[0] == places[1] {
                Err(Error::invalid("map.keys", "must be two different keys"))
            } else {
                Ok(places)
            }
        });
        Ok(Self { observation, data, weights: request.weights, space, problem, map: map.transpose()?, warnings })
    }
}

/// `problem` with the rays, the wavelengths and the conventions of the observation.
fn observed(problem: &Request, observation: &Observation, data: &Data) -> Result<Request, Error> {
    let mut problem = problem.clone();
    let (is_slab, output) = (matches!(problem.medium, Medium::Slab(_)), &mut problem.output);
    if is_slab != (observation.scale == WavelengthScale::X) {
        let message = match is_slab {
            true => "is a slab, which has no wavelengths; this observation needs an atmosphere or a cloud",
            false => "must be a slab, since the observation is against x and not against wavelength",
        };
        return Err(Error::invalid("problem.medium", message));
    }
    let on = |scale| (observation.scale == scale).then(|| data.at.clone());
    [output.frequencies, output.wavelengths, output.air_wavelengths] =
        [WavelengthScale::X, WavelengthScale::Vacuum, WavelengthScale::Air].map(on);
    let (own, count) = (std::mem::take(&mut output.rays), observation.rays.len());
    if own.len() != count && observation.rays.iter().any(|ray| ray.mu.is_none()) {
        let message =
            format!("has {} rays, and the observation has {count} with no μ; give it a `mu` column", own.len());
        return Err(Error::invalid("problem.output.rays", message));
    }
    for (n, ray) in observation.rays.iter().enumerate() {
        let own = own[if own.len() == count { n } else { 0 }];
        output.rays.push(Ray { mu: ray.mu.unwrap_or(own.mu), azimuth: ray.azimuth.unwrap_or(own.azimuth) });
    }
    if observation.limb {
        output.positive_q = PositiveQ::Limb;
    }
    let unit = match observation.normalization {
        Normalization::Model => None,
        Normalization::Continuum => Some(Unit::Continuum),
        Normalization::DiscCentre => Some(Unit::DiscCentre),
        Normalization::Peak | Normalization::Arbitrary => Some(Unit::Peak),
    };
    if let Some(unit) = unit {
        output.instrument.get_or_insert_default().unit = unit;
    }
    problem
        .validate()
        .map_err(|error| Error::invalid("observation", format!("does not suit the problem ({error})")))?;
    Ok(problem)
}
