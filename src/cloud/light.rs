//! How a cloud absorbs and emits along a ray (Landi Degl'Innocenti & Landolfi 2004, Sect. 7.6).

use super::atom::ObservedLine;
use super::rates::Rates;
use super::{Theory, doppler_width, flow, larmor};
use crate::atom::{Component, DensityMatrix, Direction, Element, FieldFrame, RayTensors, Tensor};
use crate::numeric::{Lanes, WIDTH, parallel, splat};
use crate::optics::LineTensor;
use crate::request::{Effects, SingleCloud};
use crate::transfer::{Propagation, Stokes, uniform};

/// That of the scan for the peak of the opacity, in Doppler widths.
const STEP: f64 = 0.25;

/// The line in one cloud whose atoms are in equilibrium.
pub struct CloudOptics {
    keys: SingleCloud,
    frame: FieldFrame,
    line: Line,
    /// The line that turns the polarization, if the one that absorbs is not split.
    turning: Option<Line>,
    /// The Doppler width and the Doppler shift, in cm⁻¹.
    width: f64,
    shift: f64,
    /// Of the reddest and the bluest component, in Doppler widths.
    span: [f64; 2],
    /// The photons in a mode for an intensity of 1.
    occupation: f64,
    magneto_optical: bool,
}

/// The tensors of one line. With coherences, both parts of each profile count in the absorption and in the emission.
struct Line {
    absorption: LineTensor,
    emission: LineTensor,
    damping: f64,
}

impl Line {
    /// The opacity, less the stimulated emission, and the emission itself.
    fn at(&self, x: Lanes) -> (Tensor<Lanes>, Tensor<Lanes>) {
        let (mut opacity, emission) = (self.absorption.at(x, self.damping), self.emission.at(x, self.damping));
        for element in Element::all() {
            opacity[element].re -= emission[element].re;
            opacity[element].im -= emission[element].im;
        }
        (opacity, emission)
    }
}

impl CloudOptics {
    /// From the `densities` of all the terms, on the states of `rates`.
    pub fn new(
        line: ObservedLine,
        keys: &SingleCloud,
        theory: Theory,
        rates: &Rates,
        densities: &[DensityMatrix],
    ) -> Self {
        let (lower, upper, width) = (line.transition.lower, line.transition.upper, doppler_width(line, keys));
        let centre = |c: &Component, split: bool| (c.line + if split { c.shift * larmor(keys) } else { 0.0 }) / width;
        let line_with = |split: bool| {
            let tensor = |from: usize, to: usize, rho: &DensityMatrix| {
                let components = (rates.components(from, to), 1.0);
                LineTensor::new(components, Some(rho), Effects::default(), &|c, _| centre(c, split))
            };
            let (absorption, emitting) = (tensor(lower, upper, &densities[lower]), densities[upper].0.t().to_owned());
            Line { absorption, emission: tensor(upper, lower, &DensityMatrix(emitting)), damping: keys.damping }
        };
        let Effects { zeeman, magneto_optical, .. } = theory.effects;
        let centres = rates.components(lower, upper).iter().map(|c| centre(c, zeeman));
        Self {
            keys: *keys,
            frame: rates.frame.clone(),
            line: line_with(zeeman),
            turning: (magneto_optical && !zeeman).then(|| line_with(true)),
            width,
            shift: flow(line, keys),
            span: centres.fold([f64::MAX, f64::MIN], |[least, most], x| [least.min(x), most.max(x)]),
            occupation: line.atom.central_occupation(line.transition),
            magneto_optical,
        }
    }

    /// Carries the `light` on each of `rays` through the cloud, at `offsets` in cm⁻¹ from the line's origin. The rays
    /// share the line's tensors, which are most of the work.
    pub fn cross(&self, rays: &[Direction], offsets: &[Lanes], light: &mut [Vec<Stokes>]) {
        let at = |offset: &Lanes| {
            let x = (*offset - splat(self.shift)) / splat(self.width);
            (self.line.at(x), self.turning.as_ref().map(|split| split.at(x).0))
        };
        let (line, scan) = (Vec::from_iter(offsets.iter().map(at)), self.scan());
        let operations = 4000 * (offsets.len() + 8);
        parallel::for_each(rays.iter().zip(light), operations, |(ray, light)| {
            let tensors = RayTensors::new(&self.frame, ray);
            let path = self.keys.optical_depth / self.peak(&scan, &tensors);
            let brightness = splat(path * self.keys.beta / self.occupation);
            for (((opacity, emission), turning), light) in line.iter().zip(light) {
                let mut matrix = Propagation::new(tensors.stokes(opacity));
                if let Some(split) = turning {
                    matrix.rotation = Propagation::new(tensors.stokes(split)).rotation;
                } else if !self.magneto_optical {
                    matrix.rotation = Default::default();
                }
                let matrix = matrix.rescaled(splat(path), matrix.diagonal * splat(path));
                *light = uniform::cross(&matrix, tensors.stokes(emission).map(|e| e.re * brightness), *light);
            }
        });
    }

    /// The opacity at four x, a `step` apart.
    fn four(&self, first: f64, step: f64) -> Tensor<Lanes> {
        self.line.at(Lanes::from([0.0, 1.0, 2.0, 3.0]) * splat(step) + splat(first)).0
    }

    /// The opacity at every [`STEP`] across the components.
    fn scan(&self) -> Vec<Tensor<Lanes>> {
        let (first, stride) = (self.span[0] - 2.0 * STEP, WIDTH as f64 * STEP);
        let blocks = ((self.span[1] - self.span[0]) / stride) as usize + 2;
        (0..blocks).map(|block| self.four(first + block as f64 * stride, STEP)).collect()
    }

    /// The greatest η_I on a ray. The `scan` shows each summit that may be the highest, and parabolas climb it.
    fn peak(&self, scan: &[Tensor<Lanes>], tensors: &RayTensors) -> f64 {
        let on_ray = |opacity: &Tensor<Lanes>| tensors.stokes(opacity)[0].re.to_array();
        let scan: Vec<f64> = scan.iter().flat_map(on_ray).collect();
        let climb = |k: usize| {
            let (mut x, mut highest) = (self.span[0] + (k as f64 - 2.0) * STEP, 0.0);
            for step in [STEP, STEP / 4.0, STEP / 32.0, STEP / 256.0] {
                let known = (step == STEP).then(|| [scan[k - 1], scan[k], scan[k + 1], 0.0]);
                let [before, here, after, _] = known.unwrap_or_else(|| on_ray(&self.four(x - step, step)));
                let curvature = (2.0 * here - before - after).max((after - before).abs() / 8.0).max(1e-300);
                (x, highest) = (x + step * (after - before) / (2.0 * curvature), here.max(highest));
            }
            highest
        };
        let least = 0.95 * scan.iter().copied().fold(0.0, f64::max);
        let is_summit = |k: &usize| scan[*k] >= least.max(scan[k - 1]).max(scan[k + 1]);
        (1..scan.len() - 1).filter(is_summit).map(climb).fold(least, f64::max)
    }
}
