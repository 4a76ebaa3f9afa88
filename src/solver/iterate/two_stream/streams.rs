//! Λ₂: two streams at μ = ±1/√3, which cross each cell as the formal solver's rays do.

use crate::numeric::{Flat, Lanes, Spectra, WIDTH, scalars, splat, zeros};
use crate::solver::discrete::TRAPPED;
use crate::transfer::{Crossing, Transfer};
use ndarray::{Array2, Axis};

/// Each stream's share of the mean intensity.
pub const HALF: f64 = 0.5;

/// The streams in one band.
pub struct Streams {
    /// The nodes in a cell.
    pub per_cell: usize,
    /// For each cell, how many of the band's blocks hold trapped light.
    pub trapped: Vec<usize>,
    /// The crossings by `[cell, block]`. Both list a cell's nodes from the top.
    down: Array2<Crossing>,
    up: Array2<Crossing>,
}

/// The same crossing with its `nodes` listed the other way round.
fn reversed(mut crossing: Crossing, nodes: usize) -> Crossing {
    crossing.from_source[..nodes].reverse();
    crossing.from_source.iter_mut().for_each(|row| row[..nodes].reverse());
    crossing.from_inflow[..nodes].reverse();
    crossing.emitted[..nodes].reverse();
    crossing
}

/// See [`Streams::trapped`].
fn trapped(transfer: &Transfer, blocks: &[usize], per_cell: usize) -> Vec<usize> {
    let weights = transfer.propagator.layers.depth.weights();
    let from_face = |cells: &mut dyn Iterator<Item = usize>| {
        let mut depth = zeros(blocks.len());
        let opaque_blocks = |cell: usize| {
            for (node, weight) in weights.iter().enumerate().skip(cell * per_cell).take(per_cell) {
                let opacity = transfer.opacities.mean(node);
                depth.iter_mut().zip(blocks).for_each(|(depth, block)| *depth += opacity[*block] * splat(*weight));
            }
            scalars(&depth).iter().rposition(|depth| *depth > TRAPPED).map_or(1, |last| last / WIDTH + 1)
        };
        cells.map(opaque_blocks).collect::<Vec<usize>>()
    };
    let cells = 0..weights.len() / per_cell;
    let (above, below) = (from_face(&mut cells.clone()), from_face(&mut cells.rev()));
    above.iter().zip(below.iter().rev()).map(|(above, below)| *above.min(below)).collect()
}

impl Streams {
    /// In these `blocks` of the stored spectrum.
    pub fn new(transfer: &Transfer, blocks: &[usize]) -> Self {
        let per_cell = transfer.propagator.layers.depth.placement.per_cell();
        let stream = |mu: f64| {
            let of_block = |block: &usize| transfer.propagator.crossings(&transfer.opacities, mu, *block);
            let by_block: Vec<Vec<Crossing>> = blocks.iter().map(of_block).collect();
            let from_top = |crossing: Crossing| if mu < 0.0 { crossing } else { reversed(crossing, per_cell) };
            Array2::from_shape_fn((by_block[0].len(), blocks.len()), |(cell, block)| from_top(by_block[block][cell]))
        };
        let mu = 3f64.sqrt().recip();
        Self { per_cell, trapped: trapped(transfer, blocks, per_cell), down: stream(-mu), up: stream(mu) }
    }

    /// How the downward stream crosses a cell, block by block.
    #[inline]
    pub fn down(&self, cell: usize) -> &[Crossing] {
        self.down.row(cell).flat()
    }

    /// The same for the upward one.
    #[inline]
    pub fn up(&self, cell: usize) -> &[Crossing] {
        self.up.row(cell).flat()
    }

    /// Λ₂ S, both by `[node, block]`.
    pub fn mean_intensity(&self, sources: Spectra) -> Array2<Lanes> {
        let (cells, mut mean) = (0..self.trapped.len(), Array2::default(sources.dim()));
        let mut cross = |cell: usize, crossings: &[Crossing], light: &mut [Lanes]| {
            let nodes = (cell * self.per_cell..(cell + 1) * self.per_cell).into();
            let (sources, mut mean) = (sources.slice_axis(Axis(0), nodes), mean.slice_axis_mut(Axis(0), nodes));
            for (block, (crossing, light)) in crossings.iter().zip(light).enumerate() {
                let source = |m: usize| if m < self.per_cell { sources[[m, block]] } else { Lanes::ZERO };
                let source = [source(0), source(1), source(2)];
                let sum = |w: &[Lanes; 3]| w[0] * source[0] + w[1] * source[1] + w[2] * source[2];
                for k in 0..self.per_cell {
                    mean[[k, block]] +=
                        splat(HALF) * (sum(&crossing.from_source[k]) + crossing.from_inflow[k] * *light);
                }
                *light = sum(&crossing.emitted) + crossing.transmitted * *light;
            }
        };
        let (mut sinking, mut rising) = (zeros(sources.ncols()), zeros(sources.ncols()));
        cells.clone().for_each(|cell| cross(cell, self.down(cell), &mut sinking));
        cells.rev().for_each(|cell| cross(cell, self.up(cell), &mut rising));
        mean
    }
}
