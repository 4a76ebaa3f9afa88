//! Reporting. From spectra to a [`Solution`]: units, conventions, and the checks that every result passes.

pub mod aim;
mod emergent;
mod formation;
mod interior;
pub mod multiplet;

pub use emergent::{OutputKernels, Solved};

use super::discrete::Discretization;
use super::iterate::History;
use crate::error::{Error, full_engine_only};
use crate::medium::Medium;
use crate::optics::peak_opacity;
use crate::request::{self, Accuracy, Output, Ray, Request, VERSION};
use crate::solution::{
    Contributions, Profiles, Solution, VACUUM_ULTRAVIOLET, air_wavelength, vacuum_wavelength, vanishing,
};
use emergent::Spectrum;

/// Points darker than this share of a profile's peak are held to the error allowed at that level.
const DARK: f64 = 1e-3;

/// The x or the vacuum wavelengths that `output` asks for.
pub fn wanted(output: &Output) -> Option<Vec<f64>> {
    let from_air = || Some(output.air_wavelengths.as_ref()?.iter().map(|air| vacuum_wavelength(*air)).collect());
    output.frequencies.clone().or(output.wavelengths.clone()).or_else(from_air)
}

/// Gives the solution its vacuum `wavelengths`, and the same in air.
pub fn set_wavelengths(output: &Output, solution: &mut Solution, wavelengths: Vec<f64>) {
    let in_air = wavelengths.iter().all(|wavelength| *wavelength > VACUUM_ULTRAVIOLET);
    let converted = || in_air.then(|| wavelengths.iter().map(|vacuum| air_wavelength(*vacuum)).collect());
    solution.air_wavelengths = output.air_wavelengths.clone().or_else(converted);
    solution.wavelengths = Some(wavelengths);
}

/// The x or the wavelengths at which profiles are given: those asked for, or else enough to draw them.
pub fn abscissae(request: &Request, medium: &Medium, discrete: &Discretization) -> Vec<f64> {
    let output = &request.output;
    wanted(output).unwrap_or_else(|| {
        match medium.atmosphere() {
            None => discrete.scales.for_plotting(4),
            Some(atmosphere) => {
                let shift = discrete.layers.frame_velocity[2] * output.rays[0].mu;
                let frequencies = discrete.scales.for_plotting(2).into_iter().rev().map(|frequency| frequency + shift);
                // A damping wing is of no use so far out that the continuum is no longer flat, nor near another line.
                let reach = atmosphere
                    .blends()
                    .iter()
                    .fold(3e4, |reach: f64, blend| reach.min(blend.abs() / 2.0 + shift.abs()));
                frequencies
                    .filter(|frequency| frequency.abs() < reach)
                    .map(|frequency| atmosphere.wavelength(frequency))
                    .collect()
            }
        }
    })
}

/// Whether the request asks for contribution functions, which have this many `points` on each ray.
pub fn wants_contributions(request: &Request, points: usize) -> Result<bool, Error> {
    const MOST: usize = 3_000_000;
    if request.output.contributions && points * request.output.rays.len() > MOST {
        let message = "rays times wavelengths times depths may be 3 million at most; ask for fewer";
        return Err(Error::invalid("output.contributions", message));
    }
    Ok(request.output.contributions)
}

/// The engine's frequencies for x or wavelengths.
pub fn frequencies(medium: &Medium, abscissae: &[f64]) -> Vec<f64> {
    abscissae
        .iter()
        .map(|value| medium.atmosphere().map_or(*value, |atmosphere| atmosphere.frequency(*value)))
        .collect()
}

/// τ in a slab and the height in an atmosphere, for a depth below the top.
pub fn position(medium: &Medium, depth: f64) -> f64 {
    medium.atmosphere().map_or(depth, |atmosphere| atmosphere.top_km - depth)
}

/// [`Solution::precession`]. A slab's field and collisions are the same at every depth.
fn precession(ray: &Ray, medium: &Medium, Discretization { layers, physics, .. }: &Discretization) -> Option<[f64; 3]> {
    let core = &layers[medium.atmosphere().map_or(0, |_| layers.node_at(ray.mu, peak_opacity))];
    let angle = core.field.precession * core.branching.polarized;
    let [x, y, z] = core.field.direction;
    (physics.effects.hanle && medium.atom.multiplet().is_none()).then_some([angle * x, angle * y, angle * z])
}

/// A solution with these profiles, and nothing yet about the iteration.
pub fn solution(
    request: &Request,
    medium: &Medium,
    discrete: &Discretization,
    abscissae: Vec<f64>,
    spectra: Vec<Spectrum>,
) -> Solution {
    let profiles = |(ray, spectrum): (&Ray, Spectrum)| {
        let [i, q, u, v] = spectrum.stokes;
        let heights = spectrum.formation_depth.iter().map(|depth| position(medium, *depth)).collect();
        let formation_height = medium.atmosphere().map(|_| heights);
        let contributions = medium.atmosphere().filter(|_| request.output.contributions).map(|_| Contributions {
            height: discrete.layers.depth.positions.iter().map(|depth| position(medium, *depth)).collect(),
            i: spectrum.contributions,
        });
        Profiles {
            mu: ray.mu,
            azimuth: ray.azimuth,
            i,
            q,
            u,
            v,
            formation_height,
            contributions,
            ..Profiles::default()
        }
    };
    let rays = request.output.rays.iter().zip(spectra).map(profiles).collect();
    let mut solution = Solution {
        version: VERSION,
        rays,
        grid: discrete.sizes(),
        warnings: medium.warnings.clone(),
        multiplet: medium.atom.multiplet().map(|terms| multiplet::describe(terms, medium, discrete)),
        precession: precession(&request.output.rays[0], medium, discrete),
        ..Solution::default()
    };
    match medium.atmosphere() {
        None => solution.frequencies = Some(abscissae),
        Some(atmosphere) => {
            solution.warnings.extend(aim::warnings(&request.output, &aim::targets(atmosphere, discrete)));
            solution.warnings.extend(aim::blend_warning(&abscissae, atmosphere));
            set_wavelengths(&request.output, &mut solution, abscissae);
            solution.line_centre = Some(atmosphere.line.wavelength);
        }
    }
    solution
}

/// Writes how the stages of the iteration went.
pub fn record<'a>(solution: &mut Solution, histories: impl Iterator<Item = &'a History>) {
    solution.converged = true;
    for History { residuals, converged, tolerance } in histories {
        solution.residuals.extend(residuals);
        solution.converged &= converged;
        if let (false, Some(last)) = (converged, residuals.last()) {
            solution.warnings.push(format!(
                "Not converged: after {} iterations the stopping rule reads {last:.1e}, and the tolerance is {tolerance:.1e}.", residuals.len() - 1
            ));
        }
    }
    solution.iterations = solution.residuals.len() - 1;
}

/// Says so if the photons that the Hanle domains create move I by more than `accuracy` promises.
pub fn photon_warning(request: &Request, spectra: &[Spectrum], conserving: &[Spectrum]) -> Option<String> {
    let mut largest: f64 = 0.0;
    for (own, other) in spectra.iter().zip(conserving) {
        let dark = own.stokes[0].iter().fold(0.0, |a: f64, b| a.max(DARK * b.abs()));
        let changes = own.stokes[0].iter().zip(&other.stokes[0]).map(|(i, other)| (i - other) / other.abs().max(dark));
        largest = changes.fold(largest, |a, b| if b.abs() > a.abs() { b } else { a });
    }
    let promise = if request.numerics.accuracy == Accuracy::Fine { 0.003 } else { 0.01 };
    (largest.abs() > promise).then(|| {
        // The estimate is a difference, which loses its digits where most of the light is created.
        let amount = match 100.0 * largest.abs() {
            50.0.. => "50% or more".into(),
            percent @ 3.0.. => format!("about {percent:.0}%"),
            percent => format!("about {percent:.1}%"),
        };
        format!(
            "With angle-dependent redistribution these Hanle domains do not conserve photons, which moves I by \
             {amount}. To conserve them, set scattering.magnetic to hanle-zeeman or hanle-cutoff."
        )
    })
}

/// Makes every point physical, and multiplies Q and U by a `sign`. A polynomial can ring slightly where the true light
/// is all but nil; this tells whether there was anything worse than that.
pub fn clip(rays: &mut [Profiles], sign: f64) -> bool {
    const RINGING: f64 = 1e-4;
    let brightest = rays.iter().flat_map(|ray| &ray.i).filter(|i| i.is_finite()).fold(0.0, |a: f64, b| a.max(*b));
    let mut unphysical = false;
    for ray in rays {
        for k in 0..ray.i.len() {
            let (intensity, polarized) = (ray.i[k], ray.q[k].hypot(ray.u[k]).hypot(ray.v[k]));
            let finite = intensity.is_finite() && polarized.is_finite();
            unphysical |= !finite || polarized - intensity > RINGING * brightest + 1e-3 * intensity.abs();
            let lit = finite && intensity > 0.0;
            let kept = if polarized > intensity { intensity / polarized * (1.0 - f64::EPSILON * 4.0) } else { 1.0 };
            for (stokes, factor) in
                [(&mut ray.i, 1.0), (&mut ray.q, sign * kept), (&mut ray.u, sign * kept), (&mut ray.v, kept)]
            {
                // Adding 0 turns −0 into 0.
                stokes[k] = if lit { stokes[k] * factor + 0.0 } else { 0.0 };
            }
        }
    }
    unphysical
}

/// Applies the output's conventions. Light that is not physical means that the grids have failed, and the solution says so.
pub fn finish(request: &Request, solution: &mut Solution) {
    solution.warnings.splice(0..0, request.warnings.iter().cloned());
    let unphysical = clip(&mut solution.rays, request.output.positive_q.sign());
    solution.rays.iter_mut().for_each(|ray| ray.vanishing = vanishing(request, ray));
    if unphysical {
        solution.converged = false;
        let fault = "Some points came out negative or over 100% polarized, and were clipped: do not trust this result.";
        let remedy = match request.medium {
            request::Medium::Cloud(_) if full_engine_only().is_ok() => {
                "The wings of the atom's coherences outweigh the line's own. Raise the damping, and keep the Hanle \
                 effect on."
            }
            _ => "Finer grids usually cure it.",
        };
        solution.warnings.push(format!("{fault} {remedy}"));
    }
}
