//! The preconditioner: a direct solution of the scalar, angle-averaged, static problem on two streams.
//!
//! That problem has all the slow modes of the real one, whatever the thickness. To a residual r in the mean intensity
//! it adds Λ₂ S, where S = Σ (Λ₂ S + r). Going down, each cell's sources are eliminated, which leaves the matrix in
//! frequency with which everything above reflects light; going up, they are recovered.

use super::system::System;
use crate::grid::PerDepth;
use crate::numeric::{Elimination, Lanes, Matrix, WIDTH, scalars, scalars_mut, splat, zeros};
use crate::transfer::Crossing;
use rayon::prelude::*;

/// The factorized problem.
pub struct TwoStream {
    /// The nodes in a cell, and the vectors in one wing of a spectrum.
    points: usize,
    blocks: usize,
    /// How the two streams cross each cell, block by block. Both list their nodes from the top.
    down: Vec<Crossing>,
    up: Vec<Crossing>,
    /// Even spectra, and odd ones too if the medium moves.
    parities: Vec<Parity>,
}

struct Parity {
    sign: f64,
    scattering: PerDepth<Matrix>,
    cells: Vec<Elimination>,
}

const HALF: f64 = 0.5;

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
        let mut solver = Self { points, blocks, down: stream(-mu), up, parities: Vec::new() };

        let parity = |sign: &f64| {
            let mut units = zeros(wing * grid.blocks());
            for (k, unit) in scalars_mut(&mut units).chunks_exact_mut(stored).enumerate() {
                if !grid.folded {
                    unit[wing - 1 - k] = *sign;
                }
                unit[stored - wing + k] = 1.0;
            }
            let scattering = PerDepth::new(model.nodes(), model.strata.alike(), |node| {
                let columns = system.scattering.at(node).scatter_scalar(0, &units);
                Matrix::from_fn(wing, |block, column| columns[column * grid.blocks() + red_blocks + block])
            });
            let mut reflection = Matrix::zero(wing);
            let eliminate = |cell: usize| {
                let elimination = Elimination::new(solver.cell_matrix(cell, &scattering, &reflection), points * blocks);
                reflection = elimination.complement();
                elimination
            };
            Parity { sign: *sign, cells: (0..model.nodes() / points).map(eliminate).collect(), scattering }
        };
        solver.parities = [1.0, -1.0][..stored / wing].par_iter().map(parity).collect();
        solver
    }

    fn streams(&self, cell: usize) -> [&[Crossing]; 2] {
        [&self.down, &self.up].map(|stream| &stream[cell * self.blocks..][..self.blocks])
    }

    /// The unknowns are the cell's sources, and last the light that enters from below. The last rows give the
    /// light that leaves downward. What enters from above is the `reflection` of what leaves upward.
    fn cell_matrix(&self, cell: usize, scattering: &PerDepth<Matrix>, reflection: &Matrix) -> Matrix {
        let (points, blocks, wing) = (self.points, self.blocks, self.blocks * WIDTH);
        let [down, up] = self.streams(cell);
        let leaving = |m: usize, c: &Crossing| if m < points { c.emitted[m] } else { c.transmitted };
        let leaving: Vec<Lanes> =
            (0..(points + 1) * wing).map(|j| column(up, j % wing, |c| leaving(j / wing, c))).collect();
        let mut matrix = Matrix::zero((points + 1) * wing);
        for k in 0..points {
            let sigma = scattering.at(cell * points + k);
            let arriving = Matrix::from_fn(wing, |i, j| down[i].from_inflow[k] * splat(HALF) * reflection.block(i)[j]);
            let returned = sigma.times(&arriving);
            for m in 0..=points {
                let direct = |j: usize| {
                    let inside = || column(down, j, |c| c.from_source[k][m]) + column(up, j, |c| c.from_source[k][m]);
                    splat(HALF) * if m < points { inside() } else { column(up, j, |c| c.from_inflow[k]) }
                };
                let (direct, leaving): (Vec<Lanes>, _) =
                    ((0..wing).map(direct).collect(), &leaving[m * wing..][..wing]);
                for i in 0..blocks {
                    let row = &mut matrix.block_mut(k * blocks + i)[m * wing..][..wing];
                    let (sigma, returned) = (&sigma.block(i)[..wing], &returned.block(i)[..wing]);
                    for j in 0..wing {
                        row[j] = -sigma[j].mul_add(direct[j], returned[j] * leaving[j]);
                    }
                }
            }
        }
        for (i, down) in down.iter().enumerate() {
            let row = matrix.block_mut(points * blocks + i).iter_mut().zip(reflection.block(i).iter().cycle());
            row.zip(&leaving)
                .for_each(|((value, reflected), leaving)| *value = down.transmitted * *reflected * *leaving);
        }
        matrix.add_diagonal(0, 0, &vec![Lanes::ONE; points * blocks]);
        for m in 0..points {
            matrix.add_diagonal(points * blocks, m * blocks, &down.iter().map(|c| c.emitted[m]).collect::<Vec<_>>());
        }
        matrix
    }

    /// Turns a residual into an estimate of the error that causes it.
    pub fn apply(&self, residual: &mut [Lanes]) {
        let length = residual.len() / (self.down.len() / self.blocks * self.points);
        let wing = self.blocks * WIDTH;
        let stored = wing * self.parities.len();
        let correction = |parity: &Parity| {
            let mut part = zeros(residual.len() / length * self.blocks);
            for (part, node) in scalars_mut(&mut part).chunks_exact_mut(wing).zip(residual.chunks_exact(length)) {
                let (red, blue) = scalars(node)[..stored].split_at(stored - wing);
                part.copy_from_slice(blue);
                part.iter_mut()
                    .zip(red.iter().rev())
                    .for_each(|(blue, red)| *blue = HALF * (*blue + parity.sign * red));
            }
            self.mean_intensity(parity, &part)
        };
        let corrections: Vec<Vec<Lanes>> = self.parities.par_iter().map(correction).collect();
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
        let (head, cells) = (points * blocks, parity.cells.len());
        let mut unknowns = zeros(cells * (head + blocks));
        let (mut light, mut incident) = (zeros(blocks), zeros(blocks));
        for (cell, vector) in unknowns.chunks_exact_mut(head + blocks).enumerate() {
            let [down, _] = self.streams(cell);
            for k in 0..points {
                let node = cell * points + k;
                for i in 0..blocks {
                    incident[i] = residual[node * blocks + i] + splat(HALF) * down[i].from_inflow[k] * light[i];
                }
                parity.scattering.at(node).apply(&incident, &mut vector[k * blocks..][..blocks]);
            }
            (0..blocks).for_each(|i| vector[head + i] = -down[i].transmitted * light[i]);
            parity.cells[cell].forward(vector);
            (0..blocks).for_each(|i| light[i] = -vector[head + i]);
        }

        let mut mean = zeros(residual.len());
        let mut cross = |stream: &[Crossing], cell: usize, sources: &[Lanes], light: &mut [Lanes]| {
            for (i, (crossing, light)) in stream.iter().zip(light).enumerate() {
                let sum = |weights: &[Lanes; 3], start: Lanes| {
                    (0..points).fold(start, |sum, m| sum + weights[m] * sources[m * blocks + i])
                };
                for k in 0..points {
                    let intensity = sum(&crossing.from_source[k], crossing.from_inflow[k] * *light);
                    mean[cell * head + k * blocks + i] += splat(HALF) * intensity;
                }
                *light = sum(&crossing.emitted, crossing.transmitted * *light);
            }
        };
        light.fill(Lanes::ZERO);
        for (cell, vector) in unknowns.chunks_exact_mut(head + blocks).enumerate().rev() {
            vector[head..].copy_from_slice(&light);
            parity.cells[cell].backward(vector);
            cross(self.streams(cell)[1], cell, vector, &mut light);
        }
        light.fill(Lanes::ZERO);
        for (cell, vector) in unknowns.chunks_exact(head + blocks).enumerate() {
            cross(self.streams(cell)[0], cell, vector, &mut light);
        }
        mean
    }
}
