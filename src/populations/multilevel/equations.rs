//! Everything about a multi-level problem that stays the same while it is iterated.

use super::Solved;
use super::line::{Line, Profile};
use super::spectrum::{Span, Spectrum, View, flows};
use crate::Error;
use crate::medium::Coefficients;
use crate::medium::constants::{CM_PER_KM, PLANCK};
use crate::medium::model::Stratum;
use crate::numeric::{Flat, Lanes, WIDTH, parallel, scalars_mut};
use crate::populations::Fineness;
use crate::populations::atoms::{Collisions, Donors, Lte, cross_section, elastic_rate, reach};
use crate::populations::gas::{Absorbers, CrossSections, Elements, Ionization, Thermal};
use crate::request::ModelAtom;
use ndarray::Array2;
use std::f64::consts::PI;
use std::ops::Range;
use std::sync::Arc;

/// The most memory that one atom may take, in bytes.
const MEMORY_LIMIT: f64 = 250e6;

/// An atom in a gas.
#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub atom: &'a Arc<ModelAtom>,
    pub elements: &'a Elements,
    /// On a height scale.
    pub gas: &'a [Stratum],
    pub thermal: &'a [Thermal],
    /// Hydrogen, as the continuum and the elastic collisions see it.
    pub ionization: &'a [Ionization],
    /// For a metal: hydrogen as it was solved, whose Lyman α can ionize it.
    pub hydrogen: Option<&'a Solved>,
    /// Whether the lines that are marked so are in partial redistribution.
    pub partial: bool,
    /// Some lines, and a factor on their elastic rates.
    pub elastic_scale: Option<(&'a [usize], f64)>,
    /// For hydrogen: whether the electrons follow it, so that charge is conserved.
    pub free_electrons: bool,
    pub fineness: Fineness,
}

/// The background at one depth and block.
#[derive(Clone, Copy, Default)]
pub struct Background {
    pub continuum: Coefficients<Lanes>,
    /// exp(−hν/kT).
    pub boltzmann: Lanes,
}

/// A photoionization on the spectrum.
pub struct Continuum {
    pub lower: usize,
    pub upper: usize,
    pub blocks: Range<usize>,
    /// σ in each of them, and 4π σ dν/hν.
    pub sections: Vec<(Lanes, Lanes)>,
}

pub struct Equations {
    pub atom: Arc<ModelAtom>,
    pub gas: Vec<Stratum>,
    /// Between the depths, in cm.
    pub widths: Vec<f64>,
    /// At each depth: the element's atoms per cm³.
    pub atoms: Vec<f64>,
    pub lte: Vec<Lte>,
    /// The rate from each level to each.
    pub collisions: Vec<Vec<f64>>,
    /// The other sources of electrons, if those are solved for.
    pub donors: Option<Vec<Donors>>,
    pub spectrum: Spectrum,
    pub views: Vec<View>,
    /// By `[block, node]`.
    pub background: Array2<Background>,
    pub lines: Vec<Line>,
    pub profiles: Vec<Profile>,
    pub continua: Vec<Continuum>,
}

impl Setting<'_> {
    /// What absorbs at each depth.
    pub fn absorbers(&self) -> Vec<Absorbers> {
        (0..self.gas.len())
            .map(|node| Absorbers::new(&self.thermal[node], &self.gas[node], &self.ionization[node]))
            .collect()
    }

    fn line(&self, index: usize) -> Line {
        let line = &self.atom.lines[index];
        let scale = self.elastic_scale.filter(|(chosen, _)| chosen.contains(&index)).map_or(1.0, |(_, scale)| scale);
        let elastic = self.gas.iter().zip(self.ionization).map(|(gas, ionization)| {
            scale * elastic_rate(line, gas.temperature, ionization.shares[0] * gas.hydrogen, gas.electrons)
        });
        Line::new(self.atom, line, self.gas, elastic.collect())
    }

    /// Hydrogen's solution and the place of Lyman α in it, if that lies in one of the atom's continua.
    fn lyman_alpha(&self) -> Option<(&Solved, usize)> {
        let lines = &self.hydrogen?.equations.lines;
        let from_ground = (0..lines.len()).filter(|line| lines[*line].lower == 0);
        let line = from_ground.min_by(|a, b| lines[*a].span.centre.total_cmp(&lines[*b].span.centre))?;
        let (from, to) = lines[line].span.ends();
        let mut continua = self.atom.continua.iter().map(|continuum| reach(self.atom, continuum));
        continua.any(|(edge, end)| edge < to && from < end).then_some((self.hydrogen?, line))
    }

    fn background(&self, spectrum: &Spectrum) -> Array2<Background> {
        let (absorbers, mut background) = (self.absorbers(), Array2::default((spectrum.blocks(), self.gas.len())));
        let rows: Vec<&mut [Background]> = background.outer_iter_mut().map(Flat::flat).collect();
        parallel::for_each(rows.into_iter().enumerate(), 500 * self.gas.len(), |(block, row)| {
            let sections = CrossSections::new(&self.elements.hydrogen, spectrum.block(block));
            let part = if self.atom.is_hydrogen() { CrossSections::without_hydrogen } else { CrossSections::whole };
            for (point, absorbers) in row.iter_mut().zip(&absorbers) {
                let boltzmann = sections.boltzmann(absorbers);
                *point = Background { continuum: part(&sections, absorbers, boltzmann), boltzmann };
            }
        });
        // Only its sum over frequency counts, so it is taken as at rest.
        if let Some((hydrogen, line)) = self.lyman_alpha() {
            for point in spectrum.within(hydrogen.equations.lines[line].span.ends()).0 {
                let own = hydrogen.line_at(line, spectrum.wavenumbers[point]);
                for (background, own) in background.row_mut(point / WIDTH).iter_mut().zip(own) {
                    let Coefficients { absorption, emission, .. } = &mut background.continuum;
                    scalars_mut(std::slice::from_mut(absorption))[point % WIDTH] += own.absorption;
                    scalars_mut(std::slice::from_mut(emission))[point % WIDTH] += own.emission;
                }
            }
        }
        background
    }

    /// Refuses, before anything large is allocated, a problem whose arrays would not fit.
    fn check_memory(&self, spectrum: &Spectrum, lines: &[Line], views: usize) -> Result<(), Error> {
        let of_line = |(line, data): (&Line, &crate::request::AtomLine)| {
            let points = spectrum.within(line.span.ends()).0.len();
            // A kernel's band, the shifts, and the iteration's past.
            points * (views + if data.prd && self.partial { points.min(50) + 7 * views + 35 } else { 0 })
        };
        let of_lines: usize = lines.iter().zip(&self.atom.lines).map(of_line).sum();
        let numbers = spectrum.wavenumbers.len() * (8 + 2 * views) + of_lines + 3 * self.atom.levels.len().pow(2);
        let bytes = 8.0 * numbers as f64 * self.gas.len() as f64;
        if bytes <= MEMORY_LIMIT {
            return Ok(());
        }
        let cause = if views > 1 { "Fast flows need many wavelengths: use slower ones" } else { "Use a smaller atom" };
        let message = format!(
            "the multi-level solve of {} needs {} wavelengths at {} depths, or {:.0} MB, and the limit is {:.0} MB. \
             {cause}, or a lower `numerics.accuracy`",
            crate::request::text::excerpt(&self.atom.element),
            spectrum.wavenumbers.len(),
            self.gas.len(),
            bytes / 1e6,
            MEMORY_LIMIT / 1e6,
        );
        Err(Error::invalid("medium", message))
    }
}

impl Equations {
    pub fn new(setting: Setting) -> Result<Self, Error> {
        let Setting { atom, gas, fineness, .. } = setting;
        let lines: Vec<Line> = (0..atom.lines.len()).map(|index| setting.line(index)).collect();
        let lyman = setting.lyman_alpha().map(|(hydrogen, line)| hydrogen.equations.lines[line].span.clone().coarse());
        let spans: Vec<Span> = lines.iter().map(|line| line.span.clone()).chain(lyman).collect();
        let spectrum = Spectrum::new(atom, &setting.elements.hydrogen, &spans, fineness.frequency);
        let views = View::all(fineness.angles, flows(gas).iter().any(|flow| flow.abs() > 1e-3));
        setting.check_memory(&spectrum, &lines, views.len())?;

        let profiles = parallel::map(lines.len(), parallel::HEAVY, |index| {
            let partial = setting.partial && atom.lines[index].prd && !atom.is_lte();
            Profile::new(&lines[index], &spectrum, gas, &views, partial)
        });
        let continua = atom.continua.iter().map(|continuum| {
            let blocks = spectrum.within(reach(atom, continuum)).1;
            let sections = blocks.clone().map(|block| {
                let (wavenumbers, widths) = (spectrum.block(block), spectrum.widths.as_chunks::<WIDTH>().0[block]);
                let sigma = Lanes::from(wavenumbers.to_array().map(|k| cross_section(atom, continuum, k)));
                (sigma, sigma * Lanes::from(widths) * (4.0 * PI / PLANCK) / wavenumbers)
            });
            Continuum { lower: continuum.lower, upper: continuum.upper, sections: sections.collect(), blocks }
        });
        let lte: Vec<Lte> = gas.iter().map(|gas| Lte::new(atom, gas.temperature)).collect();
        let (collisions, share) =
            (Collisions::new(atom), setting.elements.composition.share(&atom.element, atom.abundance));
        Ok(Self {
            atom: Arc::clone(atom),
            gas: gas.to_vec(),
            widths: gas.windows(2).map(|pair| (pair[1].depth - pair[0].depth) * CM_PER_KM).collect(),
            atoms: gas.iter().map(|gas| gas.hydrogen * if atom.is_hydrogen() { 1.0 } else { share }).collect(),
            collisions: gas
                .iter()
                .zip(&lte)
                .map(|(gas, lte)| collisions.rates(lte, gas.temperature, gas.electrons))
                .collect(),
            donors: setting
                .free_electrons
                .then(|| setting.thermal.iter().map(|thermal| thermal.donors.clone()).collect()),
            background: setting.background(&spectrum),
            continua: continua.collect(),
            lte,
            spectrum,
            views,
            lines,
            profiles,
        })
    }

    pub fn nodes(&self) -> usize {
        self.gas.len()
    }

    /// The share of the atoms that LTE puts in each level.
    pub fn lte_shares(&self, node: usize, electrons: f64) -> Vec<f64> {
        match self.atom.is_lte() {
            true => self.lte[node].shares_of_element(&self.atom, self.gas[node].temperature, electrons),
            false => self.lte[node].shares(electrons),
        }
    }
}
