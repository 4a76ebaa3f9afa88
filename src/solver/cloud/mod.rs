//! Solves a cloud: the atoms of each part, and then the light through them all.

mod ambiguities;
mod kept;
mod model;
#[cfg(test)]
pub mod tests;
mod wavelengths;

use super::iterate::Limits;
use super::report;
use crate::Error;
use crate::cloud::{ObservedLine, Theory, describe};
use crate::request::{Cloud, LowerLevel, Numerics, Request, VERSION};
use crate::solution::{Listener, Profiles, Solution, part_of};
pub use kept::Clouds;
use model::{Model, Part};
pub use wavelengths::{step, strongest_line};

/// For a valid request whose medium is `cloud`: the numbers before [`report::finish`] makes them physical.
pub fn unfinished(kept: &mut Clouds, request: &Request, cloud: &Cloud, listener: Listener) -> Result<Solution, Error> {
    let (model, output) = (model_of(request, cloud), &request.output);
    let (count, searches) = (cloud.parts().count(), if output.ambiguities { output.rays.len() } else { 0 });
    kept.solve((request, cloud), count + searches, listener)?;
    let parts = &kept.parts;

    let drawn = || wavelengths::for_plotting(model.line, cloud);
    let wavelengths = report::wanted(output).unwrap_or_else(drawn);
    let mut solution = Solution { version: VERSION, ..Solution::default() };
    let spectra = model.spectra(&mut parts.iter(), &output.rays, &wavelengths);
    for (index, (ray, [i, q, u, v])) in output.rays.iter().zip(spectra).enumerate() {
        let listener = &mut part_of(listener, count + index, count + searches);
        let search = || ambiguities::search(&model, parts, (ray, &drawn()), listener);
        let ambiguities = output.ambiguities.then(search).transpose()?;
        solution.rays.push(Profiles {
            mu: ray.mu,
            azimuth: ray.azimuth,
            i,
            q,
            u,
            v,
            ambiguities,
            ..Profiles::default()
        });
    }

    let described =
        parts.iter().map(|Part { keys, atoms, .. }| describe(model.line, keys, &atoms.rates, &atoms.densities));
    solution.cloud = described.rev().reduce(|front, mut back| {
        back.front = Some(Box::new(front));
        back
    });
    solution.line_centre = Some(strongest_line(cloud));
    report::record(&mut solution, kept.histories());
    report::set_wavelengths(output, &mut solution, wavelengths);
    solution.warnings.extend(wavelengths::warnings(output, model.line, cloud));
    solution.warnings.extend(idle_numerics(&request.numerics));
    Ok(solution)
}

fn model_of(request: &Request, cloud: &Cloud) -> Model<'static> {
    let (line, numerics) = (ObservedLine::named(cloud.line), &request.numerics);
    let theory = Theory {
        effects: request.scattering.effects,
        paschen_back: request.scattering.paschen_back != Some(false),
        unpolarized: (request.lower_level() == LowerLevel::Unpolarized).then_some(line.transition.lower),
    };
    let limits = Limits { iterations: numerics.max_iterations.unwrap_or(Model::LIMITS.iterations), ..Model::LIMITS };
    Model { line, theory, limits }
}

/// A warning that names the keys of `numerics` which a cloud has no use for.
fn idle_numerics(numerics: &Numerics) -> Option<String> {
    let Numerics { accuracy, max_iterations, .. } = *numerics;
    let used = Numerics { accuracy, max_iterations, ..Numerics::default() };
    if *numerics == used {
        return None;
    }
    let (given, used) = (serde_json::json!(numerics), serde_json::json!(used));
    let idle = given.as_object()?.iter().filter(|(key, value)| used[key] != **value);
    let keys: Vec<String> = idle.map(|(key, _)| format!("numerics.{key}")).collect();
    Some(format!("A cloud is solved in one way, with no grids and to 12 digits. Not used: {}.", keys.join(", ")))
}
