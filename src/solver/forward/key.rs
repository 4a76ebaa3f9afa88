//! The keys that can vary, and what counts as a small change in each.

use crate::Error;
use crate::populations::Source;
use crate::request::path::{dotted, unindexed};
use crate::request::text::{excerpt, nearest};
use crate::request::{Instrument, LIMITS, Limit, Medium, Request};

/// How much of the work must be done again when a key changes, from least to most.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Reach {
    Instrument,
    /// The line of sight, or the direction of a field. The grids stay good.
    Direction,
    Medium,
    /// The populations of a plain model too.
    StepOne,
}

/// A number of a problem that varies smoothly.
#[derive(Clone, Debug)]
pub struct Key {
    /// As the user wrote it.
    pub path: String,
    /// The values that it may take.
    pub bounds: [f64; 2],
    /// Those among which a search looks, unless it is given others.
    pub usual: [f64; 2],
    pub reach: Reach,
    /// The profiles change by about their own size over one of these, or over a factor e above it if `logarithmic`.
    unit: f64,
    logarithmic: bool,
}

impl Key {
    /// The keys at the paths in the user's `list`, and `request` with a number written out for each.
    pub fn all(request: &Request, list: &str, paths: &[String]) -> Result<(Request, Vec<Self>), Error> {
        let (mut request, mut keys) = (request.clone(), Vec::<Self>::new());
        for (n, path) in paths.iter().enumerate() {
            let refusal =
                |reason: String| Error::invalid(format!("{list}[{n}]"), format!("`{}` {reason}", excerpt(path)));
            if keys.iter().any(|key| dotted(&key.path) == dotted(path)) {
                return Err(refusal("is named twice".into()));
            }
            let value = write_out(&mut request, path)?.map_err(refusal)?;
            keys.push(Self::new(&request, path, value)?);
        }
        Ok((request, keys))
    }

    fn new(request: &Request, path: &str, value: f64) -> Result<Self, Error> {
        let name = unindexed(path);
        let bounds = Limit::of(&name).map_or([f64::MIN, f64::MAX], |limit| [limit.min, limit.max]);
        let (slab, is_cloud) = match &request.medium {
            Medium::Slab(slab) => (Some(slab), false),
            medium => (None, matches!(medium, Medium::Cloud(_))),
        };
        // The least chance per scattering that matters in a slab.
        let rare = slab.map_or(0.1, |slab| 0.1 / slab.thickness.max(1.0));
        let (linear, logarithmic) = (|unit, usual| (unit, false, usual), |unit, usual| (unit, true, usual));
        let about = |reach: f64| [value - reach, value + reach];
        let (unit, logarithmic, usual) = match name.rsplit('.').next().unwrap_or_default() {
            "inclination" => linear(60.0, [0.0, 180.0]),
            "azimuth" => linear(60.0, [-180.0, 180.0]),
            "mu" => logarithmic(0.05, [0.05, 1.0]),
            "gauss" if is_cloud => logarithmic(0.05, [0.1, 2500.0]),
            "gauss" => logarithmic(3.0, [3.0, 2500.0]),
            "hanle" => logarithmic(0.1, [0.1, 30.0]),
            "splitting" if name.contains("field") => {
                logarithmic(slab.map_or(0.0, |s| 0.2 * s.damping).max(1e-5), [1e-3, 4.0])
            }
            "splitting" => linear(1.0, about(5.0)),
            "thickness" => logarithmic(1e-6, [0.1, 1e8]),
            "epsilon" => logarithmic(rare, [1e-8, 1.0]),
            "continuumRatio" => logarithmic(rare / 10.0, [1e-8, 1.0]),
            "damping" if is_cloud => linear(0.3, [0.0, 0.6]),
            "damping" => logarithmic(rare.clamp(1e-6, 1e-2), [1e-4, 0.3]),
            "elasticRatio" | "lowerDepolarizingRatio" | "elasticScale" => logarithmic(0.03, [0.03, 30.0]),
            "planckSlope" => {
                linear(slab.map_or(1.0, |s| value.abs().max(s.planck * rare)).max(1e-30), about(value.abs()))
            }
            "height" if is_cloud => logarithmic(300.0, [1e3, 1e5]),
            "height" => linear(200.0, about(400.0)),
            "opticalDepth" => logarithmic(0.01, [0.03, 10.0]),
            "dopplerWidth" => logarithmic(0.5, [3.0, 25.0]),
            "beta" => logarithmic(0.3, [0.5, 4.0]),
            "velocity" if is_cloud => linear(5.0, [-60.0, 60.0]),
            "velocity" => linear(2.0, [-8.0, 8.0]),
            "velocityGradient" => linear(2e-3, [-8e-3, 8e-3]),
            "kelvin" => linear(500.0, [-500.0, 500.0]),
            "shift" | "offset" | "wavelength" if slab.is_none() => linear(0.05, about(0.25)),
            "shift" | "offset" => linear(1.0, about(4.0)),
            "macroturbulence" => linear(2.0, [0.5, 6.0]),
            "strayLight" => linear(0.2, [0.0, 0.2]),
            "E" => linear(0.3, about(1.0)),
            "depolarizingFraction" | "polarization" | "lowerLande" | "upperLande" => linear(0.5, about(1.0)),
            _ if value == 0.0 => linear(1.0, about(1.0)),
            _ => logarithmic(value.abs() / 100.0, [value / 3.0, value * 3.0]),
        };
        let of_step_one = ["medium.temperatureChange", "medium.elasticScale", "medium.velocityGradient", "medium.atom"];
        let reach = match &request.medium {
            _ if name.starts_with("output.instrument") => Reach::Instrument,
            _ if name.starts_with("output") || name.ends_with("inclination") || name.ends_with("azimuth") => {
                Reach::Direction
            }
            Medium::Atmosphere(keys) if of_step_one.iter().any(|start| name.starts_with(start)) => {
                if matches!(Source::new(keys)?, Source::Model(..)) { Reach::StepOne } else { Reach::Medium }
            }
            _ => Reach::Medium,
        };
        let usual = [usual[0].min(usual[1]), usual[0].max(usual[1])].map(|end| end.clamp(bounds[0], bounds[1]));
        Ok(Self { path: path.into(), bounds, usual, reach, unit, logarithmic })
    }

    /// The path's last name, such as `gauss`.
    pub fn name(&self) -> &str {
        self.path.rsplit('.').next().unwrap_or_default()
    }

    /// A value on the scale on which the profiles change evenly.
    pub fn coordinate(&self, value: f64) -> f64 {
        if self.logarithmic { (value / self.unit).asinh() } else { value / self.unit }
    }

    /// The inverse of [`Self::coordinate`].
    pub fn value(&self, coordinate: f64) -> f64 {
        self.unit * if self.logarithmic { coordinate.sinh() } else { coordinate }
    }

    /// The change in a value for a small one in its coordinate, over that.
    pub fn stretch(&self, value: f64) -> f64 {
        if self.logarithmic { self.unit.hypot(value) } else { self.unit }
    }
}

/// The number at `path`, which is written into `request` if it was left out; or why it cannot vary.
fn write_out(request: &mut Request, path: &str) -> Result<Result<f64, String>, Error> {
    const COUNTS: [&str; 10] = ["version", "lowerJ", "upperJ", "spin", "orders", "g", "stage", "L", "S", "J"];
    let name = unindexed(path);
    let last = name.rsplit('.').next().unwrap_or_default();
    let is_grid = |name: &str| {
        let of_output = name.starts_with("output.") && !name.starts_with("output.rays") && !name.contains("instrument");
        of_output || name.starts_with("numerics.") || name.ends_with(".grid")
    };
    if Limit::of(&name).is_none() {
        let keys = LIMITS.iter().map(|limit| limit.key).filter(|key| !is_grid(key));
        let like = keys.clone().find(|key| key.ends_with(&format!(".{name}"))).or_else(|| nearest(&name, keys));
        let advice = like.map(|key| format!("; did you mean `{key}`?")).unwrap_or_default();
        return Ok(Err(format!("is not the path of a number{advice}")));
    }
    if COUNTS.contains(&last) || is_grid(&name) {
        return Ok(Err("is a count or a part of a grid, and cannot vary smoothly".into()));
    }
    if last == "cutoff" {
        return Ok(Err("is the place of a jump in the profiles, which have no derivative there".into()));
    }
    if name.starts_with("output.instrument") {
        request.output.instrument.get_or_insert_with(Instrument::default);
    }
    let given = request.numbers([path])[0];
    let implied = match &request.medium {
        _ if given.is_some() => given,
        _ if name.starts_with("medium.field.") => Some(0.0),
        Medium::Cloud(_) => None,
        _ if !name.starts_with("transition") => None,
        medium => {
            let of_line = match medium {
                Medium::Atmosphere(keys) => Source::new(keys)?.transition(),
                _ => None,
            };
            let transition = request.transition.unwrap_or_default().over(of_line);
            Some(if last == "lowerLande" { transition.lower_lande } else { transition.upper_lande })
        }
    };
    let Some(value) = implied else { return Ok(Err("has no value in this problem; give it one".into())) };
    match request.with([(path, value)]) {
        Ok(written) => *request = written,
        Err(error) => return Ok(Err(format!("does not fit this problem ({error})"))),
    }
    Ok(idle(request, path, value)?.map_or(Ok(value), |reason| Err(reason.into())))
}

/// Why a key would not do what its name says, if so.
fn idle(request: &Request, path: &str, value: f64) -> Result<Option<&'static str>, Error> {
    Ok(match &request.medium {
        Medium::Cloud(_) if path.ends_with(".mu") && value == 0.0 => {
            Some("cannot vary from 0, where the disc comes in behind a cloud")
        }
        Medium::Atmosphere(keys) if path.starts_with("medium.field.") => {
            if keys.field_nodes.as_ref().is_some_and(|nodes| !nodes.is_empty()) {
                Some("is not used beside `fieldNodes`; name their keys, such as `medium.fieldNodes.0.gauss`")
            } else {
                let is_replaced = !request.medium.has_field() && Source::new(keys)?.has_field();
                is_replaced.then_some("would replace the field of the table; give `medium.field` a strength first")
            }
        }
        _ => None,
    })
}
