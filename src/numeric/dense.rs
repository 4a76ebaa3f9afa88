//! Dense matrices in 4×4 tiles, for the preconditioners.
//!
//! These are written here, not taken from a library, because the preconditioner needs an elimination that stops
//! part way and leaves the Schur complement, and needs it in SIMD on wasm.

use super::{Block, Lanes, WIDTH, scalars, splat, widest, zeros};
use crate::Error;
use std::ops::Range;
use wide::CmpLe;

/// Four columns of four rows.
type Tile = [Lanes; WIDTH];

/// A matrix of whole tiles, stored in blocks of four rows. Its sizes are counted in tiles.
#[derive(Clone, Debug)]
pub struct Matrix {
    rows: usize,
    columns: usize,
    values: Vec<Lanes>,
}

impl Matrix {
    /// The zero matrix.
    pub fn zero(rows: usize, columns: usize) -> Self {
        Self { rows, columns, values: zeros(rows * columns * WIDTH) }
    }

    /// The matrix whose `block` of four rows has `element(block, column)` in each column.
    pub fn from_fn(rows: usize, columns: usize, element: impl Fn(usize, usize) -> Lanes) -> Self {
        let mut values = Vec::with_capacity(rows * columns * WIDTH);
        for block in 0..rows {
            values.extend((0..columns * WIDTH).map(|column| element(block, column)));
        }
        Self { rows, columns, values }
    }

    /// The blocks of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// One block of four rows.
    pub fn block(&self, block: usize) -> &[Lanes] {
        &self.values[block * self.columns * WIDTH..][..self.columns * WIDTH]
    }

    /// Some tiles of one block of rows.
    #[inline]
    pub fn part_mut(&mut self, block: usize, tiles: &Range<usize>) -> &mut [Lanes] {
        &mut self.block_mut(block)[tiles.start * WIDTH..tiles.end * WIDTH]
    }

    fn block_mut(&mut self, block: usize) -> &mut [Lanes] {
        &mut self.values[block * self.columns * WIDTH..][..self.columns * WIDTH]
    }

    /// Adds `diagonal` along the diagonal that starts at the given tile.
    pub fn add_diagonal(&mut self, row: usize, column: usize, diagonal: impl Iterator<Item = Lanes>) {
        for (k, value) in diagonal.flat_map(Lanes::to_array).enumerate() {
            self.block_mut(row + k / WIDTH)[column * WIDTH + k].as_array_mut()[k % WIDTH] += value;
        }
    }

    /// Writes self · input into `output`, from block `first` to its end.
    pub fn apply(&self, first: usize, input: &[Lanes], output: &mut [Lanes]) {
        for (block, output) in output.iter_mut().enumerate().skip(first) {
            *output = self.row_product(block, 0..input.len(), input);
        }
    }

    /// The first `rows` of self · other, where `other` is zero below its last row.
    pub fn times(&self, rows: usize, other: &Self) -> Self {
        let mut product = Self::zero(rows, other.columns);
        for i in 0..rows {
            for j in 0..other.columns {
                product.set_tile(i, j, self.tile_product(i, other, j, other.rows));
            }
        }
        product
    }

    /// One block of rows times the given blocks of a vector.
    #[inline]
    fn row_product(&self, block: usize, blocks: Range<usize>, vector: &[Lanes]) -> Lanes {
        let (row, vector) = (&self.block(block)[blocks.start * WIDTH..], scalars(&vector[blocks]));
        widest!(Lanes => row_product(row, vector))
    }

    /// Σ_k self[i, k] · other[k, j] over the first `count` tiles.
    #[inline]
    fn tile_product(&self, i: usize, other: &Self, j: usize, count: usize) -> Tile {
        let (lefts, rights) = (&self.block(i).as_chunks().0[..count], other.values.as_chunks().0);
        widest!(Lanes => tile_product(lefts, rights, j, other.columns))
    }

    fn tile(&self, i: usize, j: usize) -> Tile {
        self.block(i).as_chunks::<WIDTH>().0[j]
    }

    /// Drops what is far below rounding, since products of such numbers become subnormal, and those are slow.
    fn set_tile(&mut self, i: usize, j: usize, tile: Tile) {
        for (stored, value) in self.block_mut(i)[j * WIDTH..].iter_mut().zip(tile) {
            *stored = value.abs().cmp_le(splat(1e-100)).blend(Lanes::ZERO, value);
        }
    }
}

#[inline(always)]
fn row_product<V: Block>(row: &[Lanes], vector: &[f64]) -> Lanes {
    let mut sums = [V::default(); WIDTH];
    for (tile, x) in row.as_chunks::<WIDTH>().0.iter().zip(vector.as_chunks::<WIDTH>().0) {
        for c in 0..WIDTH {
            sums[c] = V::narrow(tile[c]).mul_add(V::splat(x[c]), sums[c]);
        }
    }
    ((sums[0] + sums[1]) + (sums[2] + sums[3])).widen()
}

/// The products of `lefts` with the `rights` from the `first` on, a `stride` apart, summed.
#[inline(always)]
fn tile_product<V: Block>(lefts: &[Tile], rights: &[Tile], first: usize, stride: usize) -> Tile {
    let mut sums = [V::default(); WIDTH];
    for (index, left) in lefts.iter().enumerate() {
        let right = &rights[first + index * stride];
        for (k, column) in left.iter().enumerate() {
            for c in 0..WIDTH {
                sums[c] = V::narrow(*column).mul_add(V::splat(right[c].as_array_ref()[k]), sums[c]);
            }
        }
    }
    [sums[0].widen(), sums[1].widen(), sums[2].widen(), sums[3].widen()]
}

/// None if a pivot is 0, or not a number.
fn invert(tile: Tile) -> Option<Tile> {
    let mut columns = tile;
    for k in 0..WIDTH {
        let pivot = 1.0 / columns[k].as_array_ref()[k];
        if !pivot.is_finite() {
            return None;
        }
        columns[k].as_array_mut()[k] = 1.0;
        columns[k] *= splat(pivot);
        for c in (0..WIDTH).filter(|c| *c != k) {
            let factor = std::mem::take(&mut columns[c].as_array_mut()[k]);
            columns[c] -= columns[k] * splat(factor);
        }
    }
    Some(columns)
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
    pub fn new(mut matrix: Matrix, eliminated: usize) -> Result<Self, Error> {
        for i in 0..matrix.rows {
            for j in 0..matrix.columns {
                let (own, update) = (matrix.tile(i, j), matrix.tile_product(i, &matrix, j, i.min(j).min(eliminated)));
                let mut tile: Tile = std::array::from_fn(|c| own[c] - update[c]);
                if i < eliminated && j == i {
                    tile = invert(tile).ok_or_else(|| Error::Internal("a preconditioner is singular".into()))?;
                } else if i < eliminated && j > i {
                    tile = tile_product::<Lanes>(&[matrix.tile(i, i)], &[tile], 0, 0);
                }
                matrix.set_tile(i, j, tile);
            }
        }
        Ok(Self { factors: matrix, eliminated })
    }

    /// D − C A⁻¹ B.
    pub fn complement(&self) -> Matrix {
        let (Matrix { rows, columns, .. }, done) = (&self.factors, self.eliminated);
        Matrix::from_fn(rows - done, columns - done, |block, column| {
            self.factors.block(done + block)[done * WIDTH + column]
        })
    }

    /// Forward substitution. The tail of the right-hand side (f, g) becomes g − C A⁻¹ f.
    pub fn forward(&self, vector: &mut [Lanes]) {
        for i in 0..self.factors.rows {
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
            vector[i] -= self.factors.row_product(i, i + 1..self.factors.columns, vector);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::{blocks, max_abs};

    #[test]
    fn elimination_in_two_parts_solves_the_system() {
        let mut matrix = Matrix::from_fn(5, 5, |block, column| {
            Lanes::from(std::array::from_fn(|lane| ((block * 4 + lane) as f64 * 1.3 + (column * column) as f64).sin()))
        });
        matrix.add_diagonal(0, 0, [splat(12.0); 5].into_iter());
        let exact: Vec<Lanes> = blocks(&Vec::from_iter((0..20).map(|k| f64::from(k).cos()))).collect();
        let mut vector = zeros(5);
        matrix.apply(0, &exact, &mut vector);

        let head = Elimination::new(matrix, 3).unwrap();
        let tail = Elimination::new(head.complement(), 2).unwrap();
        head.forward(&mut vector);
        tail.forward(&mut vector[3..]);
        tail.backward(&mut vector[3..]);
        head.backward(&mut vector);
        let error: Vec<Lanes> = vector.iter().zip(&exact).map(|(a, b)| *a - *b).collect();
        assert!(max_abs(&error) < 1e-14);
    }

    #[test]
    fn a_singular_or_undefined_matrix_is_an_error() {
        for element in [1.0, f64::NAN] {
            let mut matrix = Matrix::from_fn(2, 2, |block, _| splat(if block == 1 { element } else { 0.0 }));
            matrix.add_diagonal(0, 0, [Lanes::ONE].into_iter());
            assert!(matches!(Elimination::new(matrix, 2), Err(Error::Internal(_))));
        }
    }
}
