//! The preconditioner: a direct solution of the scalar, angle-averaged, static problem on two streams.
//!
//! That problem has all the slow modes of the real one, whatever the thickness. To a residual r in the mean intensity
//! it adds Λ₂ S, where S = Σ (Λ₂ S + r). Going down, each cell's sources are eliminated, which leaves the matrix in
//! frequency with which everything above reflects light; going up, they are recovered.
//!
//! The cost goes as the cube of the frequencies, so a cell's sources are unknowns only where the light that they emit
//! is trapped. What they emit in the transparent wings is added afterwards, by one Λ iteration.

use super::system::System;
use crate::grid::PerDepth;
use crate::numeric::{Elimination, Lanes, Matrix, WIDTH, add_scaled, parallel, scalars, scalars_mut, splat, zeros};
use crate::transfer::Crossing;
use std::ops::Range;

/// The factorized problem.
pub struct TwoStream {
    /// The nodes in a cell, and the vectors in one wing of a spectrum.
    points: usize,
    blocks: usize,
    /// How the two streams cross each cell, block by block. Both list their nodes from the top.
    down: Vec<Crossing>,
    up: Vec<Crossing>,
    /// For each cell, the blocks from line centre on in which light is trapped.
    trapped: Vec<usize>,
    /// Even spectra, and odd ones too if the medium moves.
    parities: Vec<Parity>,
}

struct Parity {
    sign: f64,
    scattering: PerDepth<Matrix>,
    cells: Vec<Elimination>,
}

const HALF: f64 = 0.5;
/// Light counts as trapped if the optical depth to either face is more than this.
const TRAPPED: f64 = 0.03;

/// See [`TwoStream::trapped`].
fn trapped_blocks(system: &System, points: usize, blue: Range<usize>) -> Vec<usize> {
    let weights = system.model.strata.depth.weights();
    let from_face = |cells: &mut dyn Iterator<Item = usize>| {
        let mut depth = zeros(blue.len());
        let blocks = |cell: usize| {
            for (node, weight) in weights.iter().enumerate().skip(cell * points).take(points) {
                add_scaled(&mut depth, *weight, &system.transfer.optics.opacity.at(node).mean[blue.clone()]);
            }
            scalars(&depth).iter().rposition(|depth| *depth > TRAPPED).unwrap_or(0) / WIDTH + 1
        };
        cells.map(blocks).collect::<Vec<usize>>()
    };
    let cells = 0..weights.len() / points;
    let (above, below) = (from_face(&mut cells.clone()), from_face(&mut cells.rev()));
    above.iter().zip(below.iter().rev()).map(|(above, below)| *above.min(below)).collect()
}

/// The same crossing with its `points` nodes listed the other way round.
fn reversed(mut crossing: Crossing, points: usize) -> Crossing {
    crossing.from_source[..points].reverse();
    crossing.from_source.iter_mut().for_each(|row| row[..points].reverse());
    crossing.from_inflow[..points].reverse();
    crossing.emitted[..points].reverse();
    crossing
}

/// One frequency's value, in every lane.
#[inline]
fn column(crossings: &[Crossing], frequency: usize, value: impl Fn(&Crossing) -> Lanes) -> Lanes {
    splat(value(&crossings[frequency / WIDTH]).as_array_ref()[frequency % WIDTH])
}

impl TwoStream {
    /// Factorizes the two-stream version of `system`.
    pub fn new(system: &System) -> Self {
        let (model, transfer) = (system.model, system.transfer);
        let (grid, points) = (&model.frequencies, if model.strata.depth.cellwise { 3 } else { 1 });
        let (wing, stored) = (grid.half(), grid.stored().len());
        let (blocks, red_blocks) = (wing / WIDTH, (stored - wing) / WIDTH);
        let stream = |mu: f64| {
            let of_block = |block| transfer.propagator.crossings(&transfer.optics, mu, red_blocks + block);
            let by_block: Vec<Vec<Crossing>> = (0..blocks).map(of_block).collect();
            let of_cell = |cell: usize| by_block.iter().map(move |crossings| crossings[cell]);
            (0..model.nodes() / points).flat_map(of_cell).collect::<Vec<Crossing>>()
        };
        let mu = 3f64.sqrt().recip();
        let up = stream(mu).into_iter().map(|crossing| reversed(crossing, points)).collect();
        let trapped = trapped_blocks(system, points, red_blocks..red_blocks + blocks);
        let mut solver = Self { points, blocks, down: stream(-mu), up, trapped, parities: Vec::new() };

        let parity = |index: usize| {
            let sign = [1.0, -1.0][index];
            let mut units = zeros(wing * grid.blocks());
            for (k, unit) in scalars_mut(&mut units).chunks_exact_mut(stored).enumerate() {
                if !grid.folded {
                    unit[wing - 1 - k] = sign;
                }
                unit[stored - wing + k] = 1.0;
            }
            let scattering = PerDepth::new(model.nodes(), model.strata.alike(), |node| {
                let columns = system.scattering.at(node).scatter_scalar(0, &units);
                Matrix::from_fn(blocks, blocks, |block, column| columns[column * grid.blocks() + red_blocks + block])
            });
            let mut reflection = Matrix::zero(0, solver.rising(0));
            let eliminate = |cell: usize| {
                let elimination =
                    Elimination::new(solver.cell_matrix(cell, &scattering, &reflection), points * solver.trapped[cell]);
                reflection = elimination.complement();
                elimination
            };
            Parity { sign, cells: (0..model.nodes() / points).map(eliminate).collect(), scattering }
        };
        solver.parities = parallel::map(stored / wing, parallel::HEAVY, parity);
        solver
    }

    fn streams(&self, cell: usize) -> [&[Crossing]; 2] {
        [&self.down, &self.up].map(|stream| &stream[cell * self.blocks..][..self.blocks])
    }

    /// The blocks in which trapped light leaves the top of a cell.
    fn rising(&self, cell: usize) -> usize {
        self.trapped[cell..].iter().copied().max().unwrap_or(0)
    }

    /// The unknowns are the cell's sources, and last the light that enters from below. The last rows give the
    /// light that leaves downward. What enters from above is the `reflection` of what leaves upward.
    fn cell_matrix(&self, cell: usize, scattering: &PerDepth<Matrix>, reflection: &Matrix) -> Matrix {
        let (points, own, [down, up]) = (self.points, self.trapped[cell], self.streams(cell));
        let (rising, sinking) = (self.rising(cell + 1), own.max(reflection.rows()));
        // The frequencies of each group of columns, and how much of each leaves upward.
        let width = |m: usize| WIDTH * if m < points { own } else { rising };
        let leaving = |m: usize| {
            (0..width(m)).map(|j| column(up, j, |c| if m < points { c.emitted[m] } else { c.transmitted })).collect()
        };
        let leaving: Vec<Vec<Lanes>> = (0..=points).map(leaving).collect();
        let mut matrix = Matrix::zero(points * own + sinking, points * own + rising);
        for k in 0..points {
            let sigma = scattering.at(cell * points + k);
            let arriving = |i: usize, j: usize| down[i].from_inflow[k] * splat(HALF) * reflection.block(i)[j];
            let returned = sigma.times(own, &Matrix::from_fn(reflection.rows(), own.max(rising), arriving));
            for (m, leaving) in leaving.iter().enumerate() {
                let direct = |j: usize| {
                    let inside = || column(down, j, |c| c.from_source[k][m]) + column(up, j, |c| c.from_source[k][m]);
                    splat(HALF) * if m < points { inside() } else { column(up, j, |c| c.from_inflow[k]) }
                };
                let direct: Vec<Lanes> = (0..leaving.len()).map(direct).collect();
                for i in 0..own {
                    let row = &mut matrix.block_mut(k * own + i)[m * own * WIDTH..][..leaving.len()];
                    let (sigma, returned) = (&sigma.block(i)[..row.len()], &returned.block(i)[..row.len()]);
                    for j in 0..row.len() {
                        row[j] = -sigma[j].mul_add(direct[j], returned[j] * leaving[j]);
                    }
                }
            }
        }
        for (i, down) in down.iter().enumerate().take(reflection.rows()) {
            for (m, leaving) in leaving.iter().enumerate() {
                let row = matrix.block_mut(points * own + i)[m * own * WIDTH..].iter_mut().zip(reflection.block(i));
                row.zip(leaving)
                    .for_each(|((value, reflected), leaving)| *value = down.transmitted * *reflected * *leaving);
            }
        }
        matrix.add_diagonal(0, 0, std::iter::repeat_n(Lanes::ONE, points * own));
        for m in 0..points {
            matrix.add_diagonal(points * own, m * own, down[..own].iter().map(|c| c.emitted[m]));
        }
        matrix
    }

    /// Turns a residual of `system` into an estimate of the error that causes it. Only what the gas absorbs drives
    /// the slow modes: a split line lets one polarization pass.
    pub fn apply(&self, system: &System, residual: &mut [Lanes]) {
        let (length, spectrum) = (system.model.node_length(), system.model.frequencies.blocks());
        let mut absorbed = zeros(system.model.nodes() * spectrum);
        for (node, (residual, light)) in
            residual.chunks_exact(length).zip(absorbed.chunks_exact_mut(spectrum)).enumerate()
        {
            system.scattering.at(node).absorbed(residual, light);
        }
        let wing = self.blocks * WIDTH;
        let stored = wing * self.parities.len();
        let correction = |index: usize| {
            let parity = &self.parities[index];
            let mut part = zeros(residual.len() / length * self.blocks);
            for (part, node) in scalars_mut(&mut part).chunks_exact_mut(wing).zip(absorbed.chunks_exact(spectrum)) {
                let (red, blue) = scalars(node).split_at(stored - wing);
                part.copy_from_slice(blue);
                part.iter_mut()
                    .zip(red.iter().rev())
                    .for_each(|(blue, red)| *blue = HALF * (*blue + parity.sign * red));
            }
            self.mean_intensity(parity, &part)
        };
        let corrections = parallel::map(self.parities.len(), parallel::HEAVY, correction);
        for (parity, correction) in self.parities.iter().zip(&corrections) {
            for (part, node) in scalars(correction).chunks_exact(wing).zip(residual.chunks_exact_mut(length)) {
                let (red, blue) = scalars_mut(node)[..stored].split_at_mut(stored - wing);
                blue.iter_mut().zip(part).for_each(|(value, part)| *value += part);
                red.iter_mut().rev().zip(part).for_each(|(value, part)| *value += parity.sign * part);
            }
        }
    }

    /// Λ₂ S for one parity.
    fn mean_intensity(&self, parity: &Parity, residual: &[Lanes]) -> Vec<Lanes> {
        let (points, blocks) = (self.points, self.blocks);
        let mut sources = self.trapped_sources(parity, residual);
        let mut mean = self.two_streams(&sources);
        add_scaled(&mut mean, 1.0, residual);
        for (node, (source, light)) in sources.chunks_exact_mut(blocks).zip(mean.chunks_exact(blocks)).enumerate() {
            parity.scattering.at(node).apply(self.trapped[node / points], light, source);
        }
        self.two_streams(&sources)
    }

    /// S where its light is trapped, and 0 elsewhere.
    fn trapped_sources(&self, parity: &Parity, residual: &[Lanes]) -> Vec<Lanes> {
        let (points, blocks) = (self.points, self.blocks);
        let mut unknowns = zeros(parity.cells.len() * (points + 1) * blocks);
        let (mut light, mut incident) = (zeros(blocks), zeros(blocks));
        for (cell, vector) in unknowns.chunks_exact_mut((points + 1) * blocks).enumerate() {
            let (own, [down, _]) = (self.trapped[cell], self.streams(cell));
            for k in 0..points {
                let node = cell * points + k;
                for i in 0..blocks {
                    incident[i] = residual[node * blocks + i] + splat(HALF) * down[i].from_inflow[k] * light[i];
                }
                parity.scattering.at(node).apply(0, &incident, &mut vector[k * own..][..own]);
            }
            (0..blocks).for_each(|i| vector[points * own + i] = -down[i].transmitted * light[i]);
            parity.cells[cell].forward(vector);
            (0..blocks).for_each(|i| light[i] = -vector[points * own + i]);
        }
        let mut sources = zeros(residual.len());
        light.fill(Lanes::ZERO);
        for (cell, vector) in unknowns.chunks_exact_mut((points + 1) * blocks).enumerate().rev() {
            let (own, [_, up]) = (self.trapped[cell], self.streams(cell));
            vector[points * own..][..blocks].copy_from_slice(&light);
            parity.cells[cell].backward(vector);
            light.iter_mut().zip(up).for_each(|(light, up)| *light *= up.transmitted);
            for (k, source) in vector.chunks_exact(own).take(points).enumerate() {
                sources[(cell * points + k) * blocks..][..own].copy_from_slice(source);
                (0..own).for_each(|i| light[i] += up[i].emitted[k] * source[i]);
            }
        }
        sources
    }

    /// Λ₂.
    fn two_streams(&self, sources: &[Lanes]) -> Vec<Lanes> {
        let (points, blocks, cells) = (self.points, self.blocks, self.trapped.len());
        let mut mean = zeros(sources.len());
        for stream in 0..2 {
            let mut light = zeros(blocks);
            for cell in (0..cells).map(|step| if stream == 0 { step } else { cells - 1 - step }) {
                let (sources, mean) = (&sources[cell * points * blocks..], &mut mean[cell * points * blocks..]);
                for (i, (crossing, light)) in self.streams(cell)[stream].iter().zip(&mut light).enumerate() {
                    let source: [Lanes; 3] =
                        std::array::from_fn(|m| if m < points { sources[m * blocks + i] } else { Lanes::ZERO });
                    let sum = |w: &[Lanes; 3]| w[0] * source[0] + w[1] * source[1] + w[2] * source[2];
                    for k in 0..points {
                        mean[k * blocks + i] +=
                            splat(HALF) * (sum(&crossing.from_source[k]) + crossing.from_inflow[k] * *light);
                    }
                    *light = sum(&crossing.emitted) + crossing.transmitted * *light;
                }
            }
        }
        mean
    }
}
