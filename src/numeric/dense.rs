//! Dense matrices in 4×4 tiles, for the preconditioners.
//!
//! These are written here, not taken from a library, because the preconditioner needs an elimination that stops
//! part way and leaves the Schur complement, and needs it in SIMD on wasm.

use super::{Lanes, WIDTH, scalars, splat, zeros};
use std::ops::Range;
use wide::CmpGt;

/// Four columns of four rows.
type Tile = [Lanes; WIDTH];

/// A square matrix whose size is a multiple of four, stored in blocks of four rows.
#[derive(Clone, Debug)]
pub struct Matrix {
    size: usize,
    values: Vec<Lanes>,
}

impl Matrix {
    /// The zero matrix.
    pub fn zero(size: usize) -> Self {
        Self { size, values: zeros(size * size / WIDTH) }
    }

    /// The matrix whose `block` of four rows has `element(block, column)` in each column.
    pub fn from_fn(size: usize, element: impl Fn(usize, usize) -> Lanes) -> Self {
        let mut values = Vec::with_capacity(size * size / WIDTH);
        for block in 0..size / WIDTH {
            values.extend((0..size).map(|column| element(block, column)));
        }
        Self { size, values }
    }

    /// One block of four rows.
    pub fn block(&self, block: usize) -> &[Lanes] {
        &self.values[block * self.size..][..self.size]
    }

    /// One block of four rows.
    pub fn block_mut(&mut self, block: usize) -> &mut [Lanes] {
        &mut self.values[block * self.size..][..self.size]
    }

    /// Adds `diagonal` along the diagonal that starts at the given block of rows and of columns.
    pub fn add_diagonal(&mut self, row_block: usize, column_block: usize, diagonal: &[Lanes]) {
        for (k, value) in scalars(diagonal).iter().enumerate() {
            self.block_mut(row_block + k / WIDTH)[column_block * WIDTH + k].as_array_mut()[k % WIDTH] += value;
        }
    }

    /// output = self · input.
    pub fn apply(&self, input: &[Lanes], output: &mut [Lanes]) {
        for (block, output) in output.iter_mut().enumerate() {
            *output = self.row_product(block, 0..input.len(), input);
        }
    }

    /// self · other.
    pub fn times(&self, other: &Self) -> Self {
        let mut product = Self::zero(self.size);
        for i in 0..self.size / WIDTH {
            for j in 0..self.size / WIDTH {
                product.set_tile(i, j, self.tile_product(i, other, j, self.size / WIDTH));
            }
        }
        product
    }

    /// One block of rows times the given blocks of a vector.
    #[inline]
    fn row_product(&self, block: usize, blocks: Range<usize>, vector: &[Lanes]) -> Lanes {
        let row = &self.block(block)[blocks.start * WIDTH..blocks.end * WIDTH];
        let mut sums = [Lanes::ZERO; WIDTH];
        for (tile, x) in row.chunks_exact(WIDTH).zip(&vector[blocks]) {
            for c in 0..WIDTH {
                sums[c] = tile[c].mul_add(splat(x.as_array_ref()[c]), sums[c]);
            }
        }
        (sums[0] + sums[1]) + (sums[2] + sums[3])
    }

    /// Σ_k self[i, k] · other[k, j] over the first `count` tiles.
    #[inline]
    fn tile_product(&self, i: usize, other: &Self, j: usize, count: usize) -> Tile {
        let mut sums = [Lanes::ZERO; WIDTH];
        let rights = other.values.chunks_exact(other.size).map(|block| &block[j * WIDTH..][..WIDTH]);
        for (left, right) in self.block(i).chunks_exact(WIDTH).zip(rights).take(count) {
            add_product(&mut sums, left, right);
        }
        sums
    }

    fn tile(&self, i: usize, j: usize) -> Tile {
        std::array::from_fn(|c| self.block(i)[j * WIDTH + c])
    }

    /// Drops what is far below rounding, since products of such numbers become subnormal, and those are slow.
    fn set_tile(&mut self, i: usize, j: usize, tile: Tile) {
        for (stored, value) in self.block_mut(i)[j * WIDTH..].iter_mut().zip(tile) {
            *stored = value & value.abs().cmp_gt(splat(1e-100));
        }
    }
}

#[inline(always)]
fn add_product(sums: &mut Tile, left: &[Lanes], right: &[Lanes]) {
    for (k, column) in left.iter().enumerate().take(WIDTH) {
        for c in 0..WIDTH {
            sums[c] = column.mul_add(splat(right[c].as_array_ref()[k]), sums[c]);
        }
    }
}

fn invert(tile: Tile) -> Tile {
    let mut columns = tile;
    for k in 0..WIDTH {
        let pivot = 1.0 / columns[k].as_array_ref()[k];
        columns[k].as_array_mut()[k] = 1.0;
        columns[k] *= splat(pivot);
        for c in (0..WIDTH).filter(|c| *c != k) {
            let factor = std::mem::take(&mut columns[c].as_array_mut()[k]);
            columns[c] -= columns[k] * splat(factor);
        }
    }
    columns
}

/// Gaussian elimination of the first unknowns of [A B; C D], which leaves D − C A⁻¹ B in place of D.
///
/// It does not pivot: every matrix here is of the form 1 − (a scattering that loses photons).
#[derive(Clone, Debug)]
pub struct Elimination {
    /// L on and below the diagonal, with its diagonal tiles inverted; the unit triangle U above.
    factors: Matrix,
    eliminated: usize,
}

impl Elimination {
    /// Eliminates the first `eliminated` blocks of four unknowns.
    pub fn new(mut matrix: Matrix, eliminated: usize) -> Self {
        let blocks = matrix.size / WIDTH;
        for i in 0..blocks {
            for j in 0..blocks {
                let (own, update) = (matrix.tile(i, j), matrix.tile_product(i, &matrix, j, i.min(j).min(eliminated)));
                let mut tile: Tile = std::array::from_fn(|c| own[c] - update[c]);
                if i < eliminated && j == i {
                    tile = invert(tile);
                } else if i < eliminated && j > i {
                    let remainder = std::mem::take(&mut tile);
                    add_product(&mut tile, &matrix.tile(i, i), &remainder);
                }
                matrix.set_tile(i, j, tile);
            }
        }
        Self { factors: matrix, eliminated }
    }

    /// D − C A⁻¹ B.
    pub fn complement(&self) -> Matrix {
        let skipped = self.eliminated * WIDTH;
        let size = self.factors.size - skipped;
        Matrix::from_fn(size, |block, column| self.factors.block(self.eliminated + block)[skipped + column])
    }

    /// Forward substitution. The tail of the right-hand side (f, g) becomes g − C A⁻¹ f.
    pub fn forward(&self, vector: &mut [Lanes]) {
        for i in 0..vector.len() {
            vector[i] -= self.factors.row_product(i, 0..i.min(self.eliminated), vector);
            if i < self.eliminated {
                vector[i] = self.factors.row_product(i, i..i + 1, vector);
            }
        }
    }

    /// Back substitution, after [`Self::forward`] and with the last unknowns y written into the tail.
    /// The head becomes A⁻¹ (f − B y).
    pub fn backward(&self, vector: &mut [Lanes]) {
        for i in (0..self.eliminated).rev() {
            vector[i] -= self.factors.row_product(i, i + 1..vector.len(), vector);
        }
    }
}

/// Solves a small system, given as rows with the right-hand side last, with partial pivoting.
/// An unknown that the system leaves open is 0.
pub fn solve_small(mut rows: Vec<Vec<f64>>) -> Vec<f64> {
    let size = rows.len();
    for k in 0..size {
        let pivot = (k..size).max_by(|a, b| rows[*a][k].abs().total_cmp(&rows[*b][k].abs())).unwrap_or(k);
        rows.swap(k, pivot);
        let pivot_row = rows[k].clone();
        for (_, row) in rows.iter_mut().enumerate().filter(|(r, _)| *r != k && pivot_row[k] != 0.0) {
            let factor = row[k] / pivot_row[k];
            row.iter_mut().zip(&pivot_row).for_each(|(value, above)| *value -= factor * above);
        }
    }
    rows.iter().enumerate().map(|(k, row)| if row[k] == 0.0 { 0.0 } else { row[size] / row[k] }).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::{max_abs, pack};

    #[test]
    fn elimination_in_two_parts_solves_the_system() {
        let mut matrix = Matrix::from_fn(20, |block, column| {
            Lanes::from(std::array::from_fn(|lane| ((block * 4 + lane) as f64 * 1.3 + (column * column) as f64).sin()))
        });
        matrix.add_diagonal(0, 0, &[splat(12.0); 5]);
        let exact = pack(&(0..20).map(f64::from).collect::<Vec<_>>(), f64::cos);
        let mut vector = zeros(5);
        matrix.apply(&exact, &mut vector);

        let head = Elimination::new(matrix, 3);
        let tail = Elimination::new(head.complement(), 2);
        head.forward(&mut vector);
        tail.forward(&mut vector[3..]);
        tail.backward(&mut vector[3..]);
        head.backward(&mut vector);
        let error: Vec<Lanes> = vector.iter().zip(&exact).map(|(a, b)| *a - *b).collect();
        assert!(max_abs(&error) < 1e-14);
    }
}
