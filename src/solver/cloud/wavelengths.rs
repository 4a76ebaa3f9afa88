//! Where a cloud's line can be seen.

use crate::cloud::{ObservedLine, doppler_width, fine_lines, flow, larmor};
use crate::medium::constants::CM_PER_ANGSTROM;
use crate::request::{Cloud, Output, SingleCloud};
use crate::solver::report::aim::{self, Target};
use std::f64::consts::PI;

/// How far from a fine line one cloud absorbs, in cm⁻¹.
struct Reach {
    shift: f64,
    /// Of the components, to either side.
    splitting: f64,
    doppler: f64,
    /// How much further the wings show.
    wings: f64,
}

impl Reach {
    fn new(line: ObservedLine, part: &SingleCloud) -> Self {
        /// The wings end at this share of the line's peak, or of a saturated core, or else this many Doppler widths out.
        const FAINT: f64 = 0.005;
        const FURTHEST: f64 = 30.0;
        let (contrast, doppler) = (part.optical_depth.max(1.0) / FAINT, doppler_width(line, part));
        let wings = (contrast.ln().sqrt() + 1.0).max((contrast * part.damping / PI.sqrt()).sqrt()).min(FURTHEST);
        // No component of any strength has a Landé factor much above 2.
        Self { shift: flow(line, part), splitting: 2.0 * larmor(part), doppler, wings: wings * doppler }
    }
}

/// The vacuum wavelength of the strongest fine line, at rest.
pub fn strongest_line(cloud: &Cloud) -> f64 {
    let lines = fine_lines(ObservedLine::named(cloud.line));
    lines.iter().max_by(|a, b| a.share.total_cmp(&b.share)).map_or(0.0, |line| line.centre)
}

/// The offset of each fine line, with the reach of each cloud.
fn cores(line: ObservedLine, cloud: &Cloud) -> Vec<(f64, Reach)> {
    let of_line = |centre: f64| cloud.parts().map(move |part| (line.offset(centre), Reach::new(line, &part)));
    fine_lines(line).iter().flat_map(|fine| of_line(fine.centre)).collect()
}

/// The width over which the light changes near an `offset`: even across the `cores`, and growing beyond them.
fn detail(cores: &[(f64, Reach)], offset: f64) -> f64 {
    let scale = |(centre, Reach { shift, splitting, doppler, .. }): &(f64, Reach)| {
        doppler.max((offset - centre - shift).abs() - splitting - 1.5 * doppler)
    };
    cores.iter().map(scale).fold(f64::MAX, f64::min)
}

/// A step in Å near a vacuum wavelength, as fine as that between an atmosphere's frequencies.
pub fn step(cloud: &Cloud) -> impl Fn(f64) -> f64 {
    let line = ObservedLine::named(cloud.line);
    let cores = cores(line, cloud);
    move |wavelength| 0.35 * detail(&cores, line.offset(wavelength)) * wavelength * wavelength * CM_PER_ANGSTROM
}

/// Enough ascending vacuum wavelengths to draw the profiles. They span the lines at rest too, however fast the cloud moves.
pub fn for_plotting(line: ObservedLine, cloud: &Cloud) -> Vec<f64> {
    const STEPS_IN_A_WIDTH: f64 = 8.0;
    let cores = cores(line, cloud);
    let end = |sign: f64| {
        let beyond = |reach: &Reach| (sign * reach.shift + reach.splitting + reach.wings).max(0.0);
        sign * cores.iter().map(|(centre, reach)| sign * centre + beyond(reach)).fold(f64::MIN, f64::max)
    };
    let (blue, red) = (end(1.0), end(-1.0));
    let next = |&offset: &f64| (offset > red).then(|| (offset - detail(&cores, offset) / STEPS_IN_A_WIDTH).max(red));
    std::iter::successors(Some(blue), next).map(|offset| line.wavelength(offset)).collect()
}

/// A warning if the wavelengths in `output` miss the line. The weaker fine lines count as wings of the strongest: the
/// blue component of 10830 lies within the range that observers take in air.
pub fn warnings(output: &Output, line: ObservedLine, cloud: &Cloud) -> Vec<String> {
    let (strongest, in_angstrom) = (strongest_line(cloud), |width: f64| line.wavelength(0.0) - line.wavelength(width));
    let spread = fine_lines(line).iter().map(|fine| (fine.centre - strongest).abs()).fold(0.0, f64::max);
    let target = |Reach { shift, splitting, doppler, wings }| {
        let wings = spread + in_angstrom(splitting + wings);
        Target::new(strongest - in_angstrom(shift), in_angstrom(doppler), Some(wings))
    };
    aim::warnings(output, &Vec::from_iter(cloud.parts().map(|part| target(Reach::new(line, &part)))))
}
