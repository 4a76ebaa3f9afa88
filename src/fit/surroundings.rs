//! About the best solution: a map of χ², and the same fit under other assumptions.

use super::data::Part;
use super::descent::{Care, Descent};
use super::model::{Model, attempt};
use super::space::along;
use super::{ChiSquareMap, Spread, Stage, Variant};
use crate::Error;
use crate::request::path::unindexed;
use crate::request::{Medium, Redistribution, Request, TemperatureChange};

/// Across the usual values of the keys at two `places`, widened to take in the `best` point.
pub fn map(model: &mut Model, best: &[f64], places: [usize; 2], count: usize) -> Result<ChiSquareMap, Error> {
    let (keys, points) = (places.map(|place| &model.space.keys[place]), model.data.count(Part::All) as f64);
    let [x, y] = [0, 1].map(|axis| {
        let (key, own) = (keys[axis], best[places[axis]]);
        let ends = [key.usual[0].min(own), key.usual[1].max(own)];
        Vec::from_iter((0..count).map(|k| along(key, ends, k as f64 / (count - 1) as f64)))
    });
    let point = |cell: usize| {
        let mut point = best.to_vec();
        (point[places[0]], point[places[1]]) = (x[cell % count], y[cell / count]);
        point
    };
    let cells = Vec::from_iter((0..count * count).map(point));
    model.tally.reach(Stage::Map, 0.0);
    let values =
        model.survey(&cells, &|trial| trial.chi_square / points, &|tally, done| tally.reach(Stage::Map, done))?;
    Ok(ChiSquareMap {
        keys: keys.map(|key| key.path.clone()),
        x,
        y,
        chi_square: values.chunks(count).map(<[_]>::to_vec).collect(),
    })
}

/// A local fit from the `best` point for each variant of `problem`. Those that fail leave a warning.
pub fn spread(model: &mut Model, problem: &Request, best: &[f64], warnings: &mut Vec<String>) -> Result<Spread, Error> {
    let (space, points, tolerance) = (model.space, model.data.count(Part::All) as f64, model.forward.tolerance);
    let is_free = |start: &str| space.keys.iter().any(|key| unindexed(&key.path).starts_with(start));
    let others = variants(&space.problem(problem, best)?, &is_free);
    let places = space.all();
    let descent = Descent::new(&places, Part::All, Care::FINE);
    let (mut spread, count) = (Spread::default(), others.len());
    spread.ranges = space.named(best).into_iter().map(|(path, value)| (path, [value; 2])).collect();
    for (n, (label, variant)) in others.into_iter().enumerate() {
        model.tally.reach(Stage::Spread, n as f64 / count as f64);
        model.take(variant, tolerance);
        let Some(end) = attempt(descent.from(model, best))?.flatten().filter(|end| end.converged) else {
            warnings.push(format!("The spread leaves out a variant that could not be fitted: {label}."));
            continue;
        };
        // An azimuth is counted from the best one, so that its range does not wrap.
        for ((key, best), offset) in space.keys.iter().zip(best).zip(space.offsets(best, &end.trial.point)) {
            let value = key.value(key.coordinate(*best) + offset);
            spread
                .ranges
                .entry(key.path.clone())
                .and_modify(|[least, most]| (*least, *most) = (least.min(value), most.max(value)));
        }
        spread.variants.push(Variant {
            label,
            values: space.named(&end.trial.point),
            chi_square: end.trial.chi_square / points,
        });
    }
    Ok(spread)
}

/// `problem` with each assumption changed in turn that is not a free key, by about as much as it is usually in doubt.
fn variants(problem: &Request, is_free: &dyn Fn(&str) -> bool) -> Vec<(String, Request)> {
    let mut all: Vec<(String, Request)> = Vec::new();
    let mut vary = |label: String, change: &dyn Fn(&mut Request)| {
        let mut variant = problem.clone();
        change(&mut variant);
        if variant != *problem && variant.validate().is_ok() {
            all.push((label, variant));
        }
    };
    let (is_slab, is_cloud) = (matches!(problem.medium, Medium::Slab(_)), matches!(problem.medium, Medium::Cloud(_)));
    for (sign, word) in [(-1.0, "less"), (1.0, "more")] {
        let smoothing = ["output.instrument.macroturbulence", "output.instrument.resolvingPower"];
        if !smoothing.into_iter().any(is_free) {
            let unit = if is_slab { "Doppler width" } else { "km/s" };
            vary(format!("1 {unit} {word} macroturbulence"), &|variant| {
                variant.output.instrument.get_or_insert_default().macroturbulence += sign;
            });
            vary(format!("20% {word} resolving power"), &|variant| {
                let power = variant.output.instrument.iter_mut().filter_map(|own| own.resolving_power.as_mut());
                power.for_each(|power| *power *= 1.0 + 0.2 * sign);
            });
        }
        if !is_free("output.rays.mu") {
            vary(format!("0.05 {word} in μ"), &|variant| {
                let rays = variant.output.rays.iter_mut().filter(|ray| !(is_cloud && ray.mu == 0.0));
                rays.for_each(|ray| ray.mu = (ray.mu + 0.05 * sign).clamp(ray.mu / 2.0, 1.0));
            });
        }
        vary(
            if is_cloud { format!("a half {word} height") } else { format!("computed populations, with 100 K {word}") },
            &|variant| match &mut variant.medium {
                Medium::Cloud(cloud) if !is_free("medium.height") => cloud.height *= 1.0 + 0.5 * sign,
                Medium::Atmosphere(keys) if !is_free("medium.temperatureChange") => {
                    let mut changes = keys.temperature_change.clone().unwrap_or_default();
                    changes.extend(changes.is_empty().then_some(TemperatureChange { height: 0.0, kelvin: 0.0 }));
                    changes.iter_mut().for_each(|change| change.kelvin += 100.0 * sign);
                    keys.temperature_change = Some(changes);
                }
                _ => {}
            },
        );
    }
    let (label, other) = match problem.scattering.redistribution {
        Redistribution::AngleAveraged => ("angle-dependent redistribution", Redistribution::AngleDependent),
        _ => ("angle-averaged redistribution", Redistribution::AngleAveraged),
    };
    if !is_cloud {
        vary(label.into(), &|variant| variant.scattering.redistribution = other);
    }
    all
}
