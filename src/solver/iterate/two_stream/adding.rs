//! Solves S = Σ (Λ₂ S + r₀) by adding one cell at a time.
//!
//! A cell has the sources S_k at its nodes. The light d enters it from above and u from below, and d′ and u′ leave.
//! With each stream's [`Crossing`] (F from source, f from inflow, e emitted, t transmitted), which is diagonal in
//! frequency, and with all that lies above reflecting by the matrix R,
//!
//! ```text
//! S_k = Σ_k [r₀_k + ½ Σ_m (F↓_km + F↑_km) S_m + ½ f↓_k d + ½ f↑_k u],
//! u′  = Σ_m e↑_m S_m + t↑ u,        d′ = Σ_m e↓_m S_m + t↓ d,        d = R u′ + d₀.
//! ```
//!
//! Call the S_m and u together the inputs y_m, and write u′ = Σ_m (leaving)_m y_m. Then
//!
//! ```text
//! S_k − Σ_k Σ_m [(direct)_km + ½ f↓_k R (leaving)_m] y_m = Σ_k (r₀_k + ½ f↓_k d₀),
//!       Σ_m [e↓_m + t↓ R (leaving)_m] y_m                = d′ − t↓ d₀.
//! ```
//!
//! Eliminating the S_k leaves d′ = R′ u + d₀′, which is the same law for the next cell down. At the top R = 0 and
//! d₀ = 0. At the bottom u = 0, and from there the sources are recovered on the way up.

use super::streams::{HALF, Streams};
use crate::Error;
use crate::grid::PerNode;
use crate::numeric::{Elimination, Flat, Lanes, Matrix, Spectra, WIDTH, splat, zeros};
use crate::transfer::Crossing;
use ndarray::Array2;
use std::ops::Range;

/// Each cell's equations, with its sources eliminated.
pub struct Adding(Vec<Elimination>);

/// One y_m, and its columns in the cell's matrix.
struct Input {
    /// The node of a source, or none for u.
    node: Option<usize>,
    columns: Range<usize>,
    leaving: Vec<Lanes>,
}

/// A diagonal matrix as the factor of each column: the first `count` blocks, with each frequency in every lane.
fn by_column(count: usize, block: impl Fn(usize) -> Lanes) -> Vec<Lanes> {
    let mut factors = Vec::with_capacity(WIDTH * count);
    (0..count).for_each(|index| factors.extend(block(index).to_array().map(splat)));
    factors
}

/// The left sides of both equations. Light that is trapped anywhere below has `rising` blocks.
fn cell_matrix(
    streams: &Streams,
    cell: usize,
    scattering: &PerNode<Matrix>,
    reflection: &Matrix,
    rising: usize,
) -> Matrix {
    let (nodes, own, down, up): (_, _, &[Crossing], _) =
        (streams.per_cell, streams.trapped[cell], streams.down(cell), streams.up(cell));
    // The rows and the columns of one source, and the first after all of them.
    let (of_source, last) = (|k: usize| k * own..(k + 1) * own, nodes * own);
    let source =
        |m: usize| Input { node: Some(m), columns: of_source(m), leaving: by_column(own, |j| up[j].emitted[m]) };
    let from_below =
        Input { node: None, columns: last..last + rising, leaving: by_column(rising, |j| up[j].transmitted) };
    let inputs: Vec<Input> = (0..nodes).map(source).chain([from_below]).collect();

    let mut matrix = Matrix::zero(last + own.max(reflection.rows()), last + rising);
    for k in 0..nodes {
        let sigma = scattering.at(cell * nodes + k);
        // Σ_k ½ f↓_k R.
        let arriving = |i: usize, j: usize| down[i].from_inflow[k] * splat(HALF) * reflection.block(i)[j];
        let returned = sigma.times(own, &Matrix::from_fn(reflection.rows(), own.max(rising), arriving));
        for Input { node, columns, leaving } in &inputs {
            let direct = by_column(columns.len(), |j| {
                splat(HALF) * node.map_or(up[j].from_inflow[k], |m| down[j].from_source[k][m] + up[j].from_source[k][m])
            });
            for (i, row) in of_source(k).enumerate() {
                let (row, count) = (matrix.part_mut(row, columns), leaving.len());
                let (sigma, returned, direct) =
                    (&sigma.block(i)[..count], &returned.block(i)[..count], &direct[..count]);
                for (j, value) in row[..count].iter_mut().enumerate() {
                    *value = -sigma[j].mul_add(direct[j], returned[j] * leaving[j]);
                }
            }
        }
    }
    matrix.add_diagonal(0, 0, std::iter::repeat_n(Lanes::ONE, last));

    for Input { node, columns, leaving } in &inputs {
        for (i, down) in down.iter().enumerate().take(reflection.rows()) {
            for ((value, reflected), leaving) in
                matrix.part_mut(last + i, columns).iter_mut().zip(reflection.block(i)).zip(leaving)
            {
                *value = down.transmitted * *reflected * *leaving;
            }
        }
        if let Some(m) = *node {
            matrix.add_diagonal(last, columns.start, down[..own].iter().map(|crossing| crossing.emitted[m]));
        }
    }
    matrix
}

impl Adding {
    /// From the top down.
    pub fn new(streams: &Streams, scattering: &PerNode<Matrix>) -> Result<Self, Error> {
        let rising = |cell: usize| streams.trapped[cell..].iter().copied().fold(0, usize::max);
        let mut reflection = Matrix::zero(0, rising(0));
        let eliminate = |(cell, trapped): (usize, &usize)| {
            let matrix = cell_matrix(streams, cell, scattering, &reflection, rising(cell + 1));
            let elimination = Elimination::new(matrix, streams.per_cell * trapped)?;
            reflection = elimination.complement();
            Ok(elimination)
        };
        streams.trapped.iter().enumerate().map(eliminate).collect::<Result<_, Error>>().map(Self)
    }

    /// S where its light is trapped, and 0 elsewhere. It and r₀ are by `[node, block]`.
    pub fn trapped_sources(&self, streams: &Streams, scattering: &PerNode<Matrix>, residual: Spectra) -> Array2<Lanes> {
        let (nodes, blocks) = (streams.per_cell, residual.ncols());
        // For each cell: the right sides, and later the inputs.
        let mut vectors = Array2::default((self.0.len(), (nodes + 1) * blocks));
        let (mut sinking, mut incident) = (zeros(blocks), zeros(blocks));
        for (cell, vector) in vectors.outer_iter_mut().map(Flat::flat).enumerate() {
            let (own, down) = (streams.trapped[cell], streams.down(cell));
            let (sources, last) = vector.split_at_mut(nodes * own);
            for (k, source) in sources.chunks_exact_mut(own).enumerate() {
                let (node, light) = (cell * nodes + k, down.iter().zip(&sinking));
                for ((incident, residual), (down, sinking)) in
                    incident.iter_mut().zip(residual.row(node).flat()).zip(light)
                {
                    *incident = *residual + splat(HALF) * down.from_inflow[k] * *sinking;
                }
                scattering.at(node).apply(0, &incident, source);
            }
            (0..blocks).for_each(|i| last[i] = -down[i].transmitted * sinking[i]);
            self.0[cell].forward(vector);
            sinking.iter_mut().zip(&vector[nodes * own..]).for_each(|(sinking, last)| *sinking = -*last);
        }
        let (mut sources, mut rising) = (Array2::default(residual.dim()), zeros(blocks));
        for (cell, vector) in vectors.outer_iter_mut().map(Flat::flat).enumerate().rev() {
            let (own, up) = (streams.trapped[cell], streams.up(cell));
            vector[nodes * own..][..blocks].copy_from_slice(&rising);
            self.0[cell].backward(vector);
            rising.iter_mut().zip(up).for_each(|(rising, up)| *rising *= up.transmitted);
            for (k, source) in vector.chunks_exact(own).take(nodes).enumerate() {
                sources.row_mut(cell * nodes + k).flat()[..own].copy_from_slice(source);
                (0..own).for_each(|i| rising[i] += up[i].emitted[k] * source[i]);
            }
        }
        sources
    }
}
