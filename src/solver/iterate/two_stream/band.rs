//! The parts of a spectrum that the preconditioner solves apart.

use crate::grid::{FrequencyGrid, Mirror};
use crate::numeric::{Flat, Lanes, Spectra, blocks, splat};
use ndarray::Array2;

/// The frequencies of one or more lines, or the even or the odd part of a mirrored spectrum.
#[derive(Clone)]
pub struct Band {
    /// Its blocks of the stored spectrum, from the lines' centres outward.
    pub blocks: Vec<usize>,
    /// The sign with which it stands for the red wing too.
    parity: Option<f64>,
}

/// The same frequencies from blue to red.
#[inline]
fn reversed(block: Lanes) -> Lanes {
    let [a, b, c, d] = block.to_array();
    Lanes::from([d, c, b, a])
}

impl Band {
    /// The bands that make up a grid. Lines whose photons are `mixed` share one.
    pub fn all(grid: &FrequencyGrid, mixed: bool) -> Vec<Self> {
        let count = grid.blocks();
        match grid.mirror {
            Mirror::Folded => vec![Self { blocks: (0..count).collect(), parity: None }],
            Mirror::Nodes => {
                [1.0, -1.0].map(|sign| Self { blocks: (count / 2..count).collect(), parity: Some(sign) }).into()
            }
            Mirror::None => {
                let middles: Vec<f64> = blocks(&grid.nodes).map(|block| block.reduce_add() / 4.0).collect();
                let (line, mut blocks) = (|block: &usize| grid.nearest_line(middles[*block]), Vec::from_iter(0..count));
                let distance = |block: &usize| (middles[*block] - line(block)).abs();
                let of_lines = blocks.chunk_by_mut(|a, b| mixed || line(a) == line(b)).map(|blocks| {
                    blocks.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
                    Self { blocks: blocks.to_vec(), parity: None }
                });
                of_lines.collect()
            }
        }
    }

    /// Its part of each of `spectra`.
    pub fn part(&self, spectra: Spectra) -> Array2<Lanes> {
        let mut parts = Array2::default((spectra.nrows(), self.blocks.len()));
        for (part, spectrum) in parts.outer_iter_mut().zip(spectra.outer_iter().map(Flat::flat)) {
            for (value, block) in part.flat().iter_mut().zip(&self.blocks) {
                let mirrored = |sign| {
                    splat(0.5) * (spectrum[*block] + splat(sign) * reversed(spectrum[spectrum.len() - 1 - block]))
                };
                *value = self.parity.map_or(spectrum[*block], mirrored);
            }
        }
        parts
    }

    /// Adds to a stored `spectrum` the `value` of the band's block at this `index`.
    #[inline]
    pub fn add(&self, index: usize, value: Lanes, spectrum: &mut [Lanes]) {
        spectrum[self.blocks[index]] += value;
        if let Some(sign) = self.parity {
            spectrum[spectrum.len() - 1 - self.blocks[index]] += splat(sign) * reversed(value);
        }
    }
}
