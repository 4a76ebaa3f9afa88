//! The parts of a spectrum that the preconditioner solves apart.

use crate::grid::{FrequencyGrid, Mirror};
use crate::numeric::{Flat, Lanes, Spectra, blocks, splat};
use ndarray::Array2;

/// A whole stored spectrum, or the even or the odd part of a mirrored one.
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
    /// The bands that make up a grid. Several lines share one, since photons pass between them.
    pub fn all(grid: &FrequencyGrid) -> Vec<Self> {
        let count = grid.blocks();
        match grid.mirror {
            Mirror::Folded => vec![Self { blocks: (0..count).collect(), parity: None }],
            Mirror::Nodes => {
                [1.0, -1.0].map(|sign| Self { blocks: (count / 2..count).collect(), parity: Some(sign) }).into()
            }
            Mirror::None => {
                let middles: Vec<f64> = blocks(&grid.nodes).map(|block| block.reduce_add() / 4.0).collect();
                let distance = |block: &usize| (middles[*block] - grid.nearest_line(middles[*block])).abs();
                let mut blocks: Vec<usize> = (0..count).collect();
                blocks.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
                vec![Self { blocks, parity: None }]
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
