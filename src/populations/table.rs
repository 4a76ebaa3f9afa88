//! From a solved atom to the table of one of its lines or multiplets.
//!
//! With P the rate at which atoms leave the upper level by any way but stimulated emission in the line, its statistical
//! equilibrium is n_u P = (n_l B_lu − n_u B_ul) J̄ + inflow. So the multi-level source function is that of a two-level
//! atom with 1 − ε = A/P, whose thermal term is the inflow. The polarized engine then scatters the light afresh.

use super::atoms::ChosenLine;
use super::gas::{Absorbers, CrossSections};
use super::multilevel::{Exchange, Solved, offset};
use crate::medium::Coefficients;
use crate::medium::constants::CM_PER_KM;
use crate::medium::table::{LEAST_RATIO, Multilevel, Row, Species, Table};
use crate::numeric::splat;
use crate::request::ModelAtom;

/// The continuum is sampled at these shares of the line's wavenumber to either side.
const CONTINUUM_SAMPLES: [f64; 7] = [-0.02, -0.01, -0.004, 0.0, 0.004, 0.01, 0.02];

/// What stands for 0 where it would be divided by.
const TINY: f64 = 1e-200;

/// One line at one depth, whose source function is S = (1 − ε) J̄ + ε B.
struct TwoLevel {
    opacity: f64,
    epsilon: f64,
    /// B and S.
    thermal: f64,
    source: f64,
}

impl TwoLevel {
    /// The opacity and the ε of some `lines` together, and for each the B with which that ε gives it its own S.
    fn together(lines: &[Self]) -> (f64, f64, Vec<f64>) {
        let opacity: f64 = lines.iter().map(|line| line.opacity).sum();
        let epsilon = lines.iter().map(|line| line.opacity * line.epsilon).sum::<f64>() / opacity;
        let thermal = |line: &Self| {
            let light = (line.source - line.epsilon * line.thermal) / (1.0 - line.epsilon);
            let apart = lines.len() > 1 && line.epsilon < 1.0 && epsilon > 0.0;
            let thermal = if apart { light + line.epsilon / epsilon * (line.thermal - light) } else { line.thermal };
            thermal.max(TINY)
        };
        (opacity, epsilon, lines.iter().map(thermal).collect())
    }
}

/// A solved atom, seen through one line.
pub struct Tabulation<'a> {
    pub solved: &'a Solved,
    pub chosen: &'a ChosenLine,
    pub hydrogen: &'a ModelAtom,
    pub absorbers: &'a [Absorbers],
}

impl Tabulation<'_> {
    pub fn table(&self) -> Table {
        let (equations, chosen) = (&self.solved.equations, self.chosen);
        let (lines, lower, count) = (&equations.lines, chosen.line().lower, equations.atom.levels.len());
        let centre = self.continuum(self.centre());
        let (mut rows, mut multilevel) = (Vec::new(), Multilevel::default());
        for (node, gas) in equations.gas.iter().enumerate() {
            rows.push(Row {
                height_km: -gas.depth,
                temperature_k: gas.temperature,
                microturbulence_km_s: gas.microturbulence,
                lower_population_cm3: self.solved.populations(node)[lower],
                inelastic_rate_s: chosen.mean(|line| equations.collisions[node][lines[line].upper * count + lower]),
                elastic_rate_s: chosen.mean(|line| lines[line].elastic[node]),
                continuum_absorption_cm: centre[node].absorption,
                continuum_scattering_cm: centre[node].scattering,
                continuum_emissivity: centre[node].emission,
                field_gauss: gas.field,
                velocity_km_s: gas.velocity,
            });
            let lines_here: Vec<TwoLevel> = chosen.members.iter().map(|line| self.two_level(*line, node)).collect();
            let (opacity, epsilon, sources) = TwoLevel::together(&lines_here);
            multilevel.opacity.push(opacity);
            multilevel.epsilon.push(epsilon);
            multilevel
                .source
                .push(lines_here.iter().zip(&sources).map(|(line, source)| line.opacity / opacity * source).sum());
            multilevel.damping.push(chosen.mean(|line| chosen.atom.lines[line].gamma));
            if let [first, .., last] = sources[..] {
                let ratio = (last / first).powf(1.0 / (sources.len() - 1) as f64);
                multilevel.source_ratio.get_or_insert_default().push(ratio.clamp(LEAST_RATIO, 1.0 / LEAST_RATIO));
            }
        }
        multilevel.background = self.samples().into_iter().rev().map(|k| (1e8 / k, self.background(k))).collect();
        let Species { transition, multiplet, .. } = chosen.species();
        Table {
            rows,
            line: chosen.constants(),
            transition,
            multiplet,
            multilevel: Some(multilevel),
            warnings: Vec::new(),
        }
    }

    /// The line at this place in the atom's `lines`.
    fn two_level(&self, index: usize, node: usize) -> TwoLevel {
        let (equations, populations) = (&self.solved.equations, self.solved.populations(node));
        let line = &equations.lines[index];
        let absorbing = line.absorbing(&populations, equations.gas[node].temperature);
        let Exchange { inflow, outflow } = self.solved.exchange(index, node);
        let (epsilon, excited) = match self.chosen.scatters() && outflow > 0.0 {
            true => (outflow / (line.einstein_a + outflow), inflow / outflow * equations.atoms[node]),
            false => (f64::from(!self.chosen.scatters()), populations[line.upper]),
        };
        TwoLevel {
            opacity: (line.strength() * absorbing * CM_PER_KM * line.span.centre).max(TINY),
            epsilon,
            thermal: line.planck_scale * excited / absorbing,
            source: line.planck_scale * populations[line.upper] / absorbing,
        }
    }

    /// The wavenumber of the line, or the multiplet's centre of gravity.
    fn centre(&self) -> f64 {
        self.chosen.mean(|line| self.solved.equations.lines[line].span.centre)
    }

    /// The first and the last wavenumber of the chosen lines.
    fn ends(&self) -> (f64, f64) {
        let ends = self.chosen.members.iter().map(|line| self.solved.equations.lines[*line].span.ends());
        ends.fold((f64::MAX, 0.0), |(from, to), (start, end)| (from.min(start), to.max(end)))
    }

    /// The atom's other lines that overlap the chosen ones.
    fn blends(&self) -> impl Iterator<Item = usize> {
        let (lines, (from, to)) = (&self.solved.equations.lines, self.ends());
        let overlaps = move |(start, end): (f64, f64)| start < to && from < end;
        (0..lines.len()).filter(move |line| !self.chosen.members.contains(line) && overlaps(lines[*line].span.ends()))
    }

    /// The ascending wavenumbers at which the background is given. A blend needs all of the solve's own, since its
    /// wing scatters the light of the chosen line.
    fn samples(&self) -> Vec<f64> {
        let (lines, spectrum) = (&self.solved.equations.lines, &self.solved.equations.spectrum);
        let mut samples = CONTINUUM_SAMPLES.map(|share| self.centre() * (1.0 + share)).to_vec();
        for (from, to) in self.blends().map(|blend| lines[blend].span.ends()) {
            samples.extend([from * (1.0 - 1e-5), from, to, to * (1.0 + 1e-5)]);
            samples.extend(&spectrum.wavenumbers[spectrum.within((from, to)).0]);
        }
        // A saved table names its columns by these wavelengths, to 1e-4 Å.
        samples.iter_mut().for_each(|wavenumber| *wavenumber = 1e12 / (1e12 / *wavenumber).round());
        samples.sort_by(f64::total_cmp);
        samples.dedup();
        samples
    }

    /// The continuum at each node. Beside a line that keeps its source function, it keeps its scattered light too.
    fn continuum(&self, wavenumber: f64) -> Vec<Coefficients> {
        let sections = CrossSections::new(self.hydrogen, splat(wavenumber));
        let mut continuum: Vec<Coefficients> =
            self.absorbers.iter().map(|absorbers| sections.first(absorbers)).collect();
        if !self.chosen.scatters() {
            let points = self.solved.equations.spectrum.within(self.ends()).0;
            for (node, own) in continuum.iter_mut().enumerate() {
                let beside = [points.start, points.end - 1].map(|point| self.solved.mean_intensity(point, node));
                let emission = own.emission + own.scattering * (beside[0] + beside[1]) / 2.0;
                *own = Coefficients { absorption: own.opacity(), scattering: 0.0, emission };
            }
        }
        continuum
    }

    /// The same with the blends, whose emission is unpolarized and stays as it was solved.
    fn background(&self, wavenumber: f64) -> Vec<Coefficients> {
        let (mut background, lines) = (self.continuum(wavenumber), &self.solved.equations.lines);
        let covers =
            |blend: &usize| offset(lines[*blend].span.centre, wavenumber).abs() < lines[*blend].span.reach + 0.1;
        for blend in self.blends().filter(covers) {
            for (sum, own) in background.iter_mut().zip(self.solved.line_at(blend, wavenumber)) {
                (sum.absorption, sum.emission) = (sum.absorption + own.absorption, sum.emission + own.emission);
            }
        }
        background
    }
}
