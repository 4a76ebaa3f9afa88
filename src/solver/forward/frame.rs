//! Frozen grids. Automatic ones jump as a key moves, and the profiles jump with them by a part of their error.

use crate::atom::{Direction, inner};
use crate::grid::{DepthGrid, LineScales};
use crate::medium::constants::LIGHT_SPEED_KM_S;
use crate::medium::{Kind, Medium};
use crate::optics::peak_opacity;
use crate::request::{Ray, Request};
use crate::solver::discrete::{Angles, Task};
use crate::solver::report;

/// The grids of one slab or atmosphere, for use with others like it. What follows from symmetry is not frozen, since
/// that leaves out only terms that are zero.
pub struct Frame {
    depth: DepthGrid,
    /// A slab's T, with which its depths stretch.
    thickness: f64,
    scales: LineScales,
    angles: Angles,
    /// The least and the greatest Doppler shift of the whole line along the rays.
    shifts: [f64; 2],
    /// An atmosphere's line, in vacuum Å.
    pub wavelength: Option<f64>,
    /// Whether nothing but the keys' field picks out an azimuth.
    pub is_axial: bool,
    /// The heights in km between which an atmosphere's line forms.
    formation: [f64; 2],
    /// The precession in the lifetime of the alignment, where the core forms.
    pub hanle: f64,
}

fn thickness(medium: &Medium) -> f64 {
    if let Kind::Slab(slab) = &medium.kind { slab.thickness } else { 1.0 }
}

impl Frame {
    /// With the automatic grids of a problem.
    pub fn new(request: &Request, medium: &Medium) -> Self {
        let discrete = Task::new(request, medium).discretize();
        let (layers, rays) = (&discrete.layers, &request.output.rays);
        let along = |ray: &Ray| Direction::new(ray.mu, ray.azimuth.to_radians()).along;
        let shifts = rays.iter().map(|ray| inner(layers.frame_velocity, along(ray)));
        let grazing = rays.iter().map(|ray| ray.mu).fold(1.0, f64::min).max(0.05);
        let core = &layers[layers.node_at(grazing, peak_opacity)];
        let deepest = layers.node_at(1.0, |layer| layer.continuum.least_opacity());
        let highest = layers.node_at(0.03 * grazing, peak_opacity);
        let tabulated_field = !request.medium.has_field() && layers.iter().any(|layer| layer.field.splitting > 0.0);
        Self {
            thickness: thickness(medium),
            angles: Angles { inclinations: discrete.inclinations.clone(), azimuths: discrete.azimuths },
            shifts: shifts.fold([f64::MAX, f64::MIN], |[least, most], shift| [least.min(shift), most.max(shift)]),
            wavelength: medium.atmosphere().map(|atmosphere| atmosphere.line.wavelength),
            is_axial: !(layers.sheared() || layers.frame_velocity[..2] != [0.0; 2] || tabulated_field),
            formation: [deepest, highest].map(|node| report::position(medium, layers.depth.positions[node])),
            hanle: (core.field.precession * core.branching.polarized).abs(),
            depth: discrete.layers.depth.clone(),
            scales: discrete.scales,
        }
    }

    /// `work` with a problem on these grids.
    pub fn on_grids<T>(&self, request: &Request, medium: &Medium, work: impl FnOnce(Task) -> T) -> T {
        let stretch = thickness(medium) / self.thickness;
        let widths = self.depth.widths.iter().map(|width| width * stretch).collect();
        let depth = Some(&DepthGrid::from_widths(widths, self.depth.placement));
        work(Task { depth, scales: Some(&self.scales), angles: Some(&self.angles), ..Task::new(request, medium) })
    }

    /// The standard step between frequencies, near an x or a vacuum wavelength and in the same unit.
    pub fn step(&self, abscissa: f64) -> f64 {
        let Some(line) = self.wavelength else { return self.scales.step_at(abscissa) };
        let frequency = LIGHT_SPEED_KM_S * (line - abscissa) / abscissa;
        let [least, most] = self.shifts;
        let shifts = [least, least.midpoint(most), most];
        let step = shifts.map(|shift| self.scales.step_at(frequency - shift)).into_iter().fold(f64::MAX, f64::min);
        step * abscissa * abscissa / (line * LIGHT_SPEED_KM_S)
    }

    /// A dozen round, evenly spaced heights that span the line's formation.
    pub fn heights(&self) -> Vec<f64> {
        const COUNT: i32 = 12;
        let [bottom, top] = self.formation;
        let step = ((top - bottom) / f64::from(COUNT - 1)).max(0.1);
        let digit = 10f64.powf(step.log10().floor() - 1.0) * 5.0;
        let round = |value: f64| (value / digit).round() * digit;
        (0..COUNT).map(|k| round(bottom) + f64::from(k) * round(step)).collect()
    }
}
