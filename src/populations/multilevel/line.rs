//! One line of an atom, laid on the spectrum.

use super::redistribution::{kernel, shifted};
use super::spectrum::{Span, Spectrum, View, flows, offset};
use crate::atom::profile;
use crate::medium::constants::planck_scale;
use crate::medium::constants::{CM_PER_KM, LIGHT_SPEED_KM_S, doppler_speed};
use crate::medium::model::Stratum;
use crate::numeric::{Banded, Flat, Lanes, WIDTH, blocks, dot, parallel, scalars};
use crate::request::{AtomLine, ModelAtom};
use ndarray::{Array2, Array3};
use std::f64::consts::PI;
use std::ops::Range;

/// A line's constants, and its widths at each depth. Frequencies are offsets in km/s.
#[derive(Clone)]
pub struct Line {
    pub lower: usize,
    pub upper: usize,
    pub einstein_a: f64,
    /// g_u/g_l.
    pub weight_ratio: f64,
    pub span: Span,
    /// 2hν³/c².
    pub planck_scale: f64,
    /// Q_el in s⁻¹.
    pub elastic: Vec<f64>,
    /// The Doppler width and a.
    widths: Vec<(f64, f64)>,
}

impl Line {
    pub fn new(atom: &ModelAtom, line: &AtomLine, gas: &[Stratum], elastic: Vec<f64>) -> Self {
        let span = Span::new(atom, line, gas);
        let widths = gas.iter().zip(&elastic).map(|(gas, elastic)| {
            let doppler = doppler_speed(gas.temperature, atom.mass_amu, gas.microturbulence);
            (doppler, (line.gamma + elastic) / (4.0 * PI * doppler * CM_PER_KM * span.centre))
        });
        Self {
            lower: line.lower,
            upper: line.upper,
            einstein_a: line.einstein_a,
            weight_ratio: atom.weight_ratio(line),
            planck_scale: planck_scale(span.centre),
            widths: widths.collect(),
            span,
            elastic,
        }
    }

    /// The Voigt profile, per km/s.
    #[inline]
    pub fn profile(&self, node: usize, offset: f64) -> f64 {
        let (doppler, damping) = self.widths[node];
        profile(offset / doppler, damping).re / doppler
    }

    /// λ³A/8π. Times [`Self::profile`] and a density of atoms, it is an opacity per cm.
    pub fn strength(&self) -> f64 {
        self.einstein_a / (8.0 * PI * CM_PER_KM * self.span.centre.powi(3))
    }

    /// g_u n_l/g_l − n_u, for these `populations` at a `temperature`. A maser is not followed: the net absorption
    /// keeps at least a quarter of what it has in LTE.
    pub fn absorbing(&self, populations: &[f64], temperature: f64) -> f64 {
        let lower = self.weight_ratio * populations[self.lower];
        let exponent = crate::medium::constants::SECOND_RADIATION * self.span.centre / temperature;
        (lower - populations[self.upper]).max(0.25 * lower * exponent / (1.0 + exponent))
    }
}

/// A line's profile at the spectrum's points.
pub struct Profile {
    pub blocks: Range<usize>,
    /// The offset of each point of those blocks, and the places of the points that are within the line.
    pub offsets: Vec<f64>,
    inside: Range<usize>,
    /// The width of each point's cell, in km/s; 0 outside the line.
    pub cells: Vec<Lanes>,
    /// φ by `[view, block, node]`.
    pub seen: Array3<Lanes>,
    /// At each depth, 1 over the sum of φ over cells and views.
    pub scales: Vec<f64>,
    /// In partial redistribution, each depth.
    pub coherent: Option<Vec<Coherent>>,
}

/// What partial redistribution needs at one depth, in the frame of the gas.
pub struct Coherent {
    pub kernel: Banded,
    /// Its diagonal.
    pub staying: Vec<Lanes>,
    /// The weights of ∫ φ J dx.
    pub weights: Vec<Lanes>,
    /// For each view, the matrix that takes its light to the frame of the gas. None in gas at rest.
    pub shifts: Vec<Banded>,
}

impl Profile {
    pub fn new(line: &Line, spectrum: &Spectrum, gas: &[Stratum], views: &[View], partial: bool) -> Self {
        let (points, range) = spectrum.within(line.span.ends());
        let all = range.start * WIDTH..range.end * WIDTH;
        let offsets: Vec<f64> = all.clone().map(|n| offset(line.span.centre, spectrum.wavenumbers[n])).collect();
        let width =
            |n: usize| if points.contains(&n) { spectrum.widths[n] * LIGHT_SPEED_KM_S / line.span.centre } else { 0.0 };
        let mut laid = Self {
            cells: blocks(&all.clone().map(width).collect::<Vec<_>>()).collect(),
            inside: points.start - all.start..points.end - all.start,
            seen: Array3::default((views.len(), range.len(), gas.len())),
            blocks: range,
            offsets,
            scales: Vec::new(),
            coherent: None,
        };
        let (flows, mut row) = (flows(gas), vec![0.0; all.len()]);
        for (node, flow) in flows.iter().enumerate() {
            let mut sum = 0.0;
            for (index, view) in views.iter().enumerate() {
                laid.sample(line, node, view.shift * flow, &mut row);
                for (block, values) in blocks(&row).enumerate() {
                    laid.seen[[index, block, node]] = values;
                    sum += view.weight() * (values * laid.cells[block]).reduce_add();
                }
            }
            laid.scales.push(1.0 / sum);
        }
        let at = |node: usize| laid.redistribution(line, node, flows[node], views);
        laid.coherent = partial.then(|| parallel::map(gas.len(), 20 * all.len() * all.len(), at));
        laid
    }

    fn sample(&self, line: &Line, node: usize, shift: f64, row: &mut [f64]) {
        self.inside.clone().for_each(|n| row[n] = line.profile(node, self.offsets[n] - shift));
    }

    fn redistribution(&self, line: &Line, node: usize, flow: f64, views: &[View]) -> Coherent {
        let ((doppler, damping), mut shape) = (line.widths[node], vec![0.0; self.offsets.len()]);
        self.sample(line, node, 0.0, &mut shape);
        let mut weights: Vec<Lanes> = blocks(&shape).zip(&self.cells).map(|(shape, cell)| shape * *cell).collect();
        let sum = dot(&weights, &vec![Lanes::ONE; weights.len()]);
        weights.iter_mut().for_each(|weight| *weight = *weight / sum);
        let scaled = |values: &[f64], factor: f64| values.iter().map(|value| value * factor).collect::<Vec<_>>();
        let (x, widths) = (scaled(&self.offsets, 1.0 / doppler), scaled(scalars(&self.cells), 1.0 / doppler));
        let kernel = kernel(&x, &widths, &scaled(&shape, doppler), damping);
        let moving = if views.len() > 1 { views } else { &[] };
        let shifts = moving.iter().map(|view| shifted(&self.offsets, self.inside.clone(), view.shift * flow)).collect();
        Coherent { staying: kernel.diagonal(), kernel, weights, shifts }
    }

    /// ψ = φρ by `[view, block, node]`, from ρ by `[node, block]` in the frame of the gas.
    pub fn emitted(&self, coherent: &[Coherent], ratio: &Array2<Lanes>) -> Array3<Lanes> {
        let (mut emitted, mut moved) = (self.seen.clone(), vec![Lanes::ZERO; self.blocks.len()]);
        for (node, (coherent, ratio)) in coherent.iter().zip(ratio.outer_iter().map(Flat::flat)).enumerate() {
            for view in 0..self.seen.dim().0 {
                // The opposite ray's shift undoes this one's.
                let ratio = coherent.shifts.get(view ^ 1).map_or(ratio, |back| {
                    back.apply(scalars(ratio), &mut moved);
                    &moved
                });
                for (block, ratio) in ratio.iter().enumerate() {
                    emitted[[view, block, node]] *= ratio.fast_max(Lanes::ZERO);
                }
            }
        }
        emitted
    }
}
