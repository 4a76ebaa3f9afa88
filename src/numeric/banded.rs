//! Matrices that are zero away from a band: redistribution kernels and interpolations in frequency.

use super::{Block, Lanes, WIDTH, add_scaled, cast, scalars, splat, widest};
use std::ops::Range;

/// A matrix stored in blocks of four rows, each with its own range of columns.
#[derive(Clone, Debug, Default)]
pub struct Banded<S = Lanes> {
    columns: usize,
    /// For each block: its first column, and its place in `values`.
    blocks: Vec<(usize, Range<usize>)>,
    values: Vec<S>,
}

impl Banded {
    /// A matrix with no rows yet.
    pub fn new(columns: usize) -> Self {
        Self { columns, ..Self::default() }
    }

    /// The same, with room for `rows` of this `band`, or for 64 kB. The heap holds up other threads while a vector grows.
    pub fn with_room(rows: usize, columns: usize, band: usize) -> Self {
        let values = Vec::with_capacity((rows / WIDTH * band).min(2048));
        Self { columns, blocks: Vec::with_capacity(rows / WIDTH), values }
    }

    /// Adds four rows, each given as its first column and its values from there on.
    pub fn push(&mut self, rows: [(usize, &[f64]); WIDTH]) {
        let filled = || rows.iter().filter(|(_, values)| !values.is_empty());
        let first = filled().map(|(first, _)| *first).min().unwrap_or(0);
        let end = filled().map(|(first, values)| first + values.len()).max().unwrap_or(0);
        let offset = self.values.len();
        self.values.resize(offset + end - first, Lanes::ZERO);
        for (lane, (start, values)) in rows.into_iter().enumerate() {
            for (column, value) in self.values[offset..].iter_mut().skip(start.saturating_sub(first)).zip(values) {
                column.as_array_mut()[lane] = *value;
            }
        }
        self.blocks.push((first, offset..self.values.len()));
    }

    /// Adds the band of four whole rows, laid end to end.
    pub fn push_dense(&mut self, rows: &[f64]) {
        let columns = self.columns;
        self.push(std::array::from_fn(|lane| {
            let row = &rows[lane * columns..][..columns];
            let first = row.iter().position(|v| *v != 0.0).unwrap_or(0);
            (first, &row[first..row.iter().rposition(|v| *v != 0.0).map_or(0, |last| last + 1)])
        }));
    }

    /// The matrix that acts on the second half of a vector whose first half is its mirror image, times `parity`.
    pub fn folded(&self, parity: f64) -> Self {
        let half = self.columns / 2;
        let mut folded = Self::new(half);
        for (first, range) in &self.blocks {
            let place = |column: usize| if column < half { half - 1 - column } else { column - half };
            let places = || (*first..first + range.len()).map(place);
            let (start, offset) = (places().min().unwrap_or(0), folded.values.len());
            folded.values.resize(offset + places().max().map_or(0, |last| last + 1) - start, Lanes::ZERO);
            for (column, value) in (*first..).zip(&self.values[range.clone()]) {
                folded.values[offset + place(column) - start] +=
                    *value * splat(if column < half { parity } else { 1.0 });
            }
            folded.blocks.push((start, offset..folded.values.len()));
        }
        folded
    }

    /// Adds four rows that all begin at the column `first`.
    pub fn push_band(&mut self, first: usize, [a, b, c, d]: [&[f64]; WIDTH]) {
        let offset = self.values.len();
        self.values.extend(a.iter().zip(b).zip(c).zip(d).map(|(((a, b), c), d)| Lanes::from([*a, *b, *c, *d])));
        self.blocks.push((first, offset..self.values.len()));
    }

    /// If its rows sum to 0: the matrix that gives the same product from a vector's [`steps`].
    pub fn on_steps<T: Block>(&self) -> Banded<T> {
        let mut values = Vec::with_capacity(self.values.len());
        let of_block = |(first, range): &(usize, Range<usize>)| {
            let (offset, mut sum) = (values.len(), Lanes::ZERO);
            values.extend(self.values[range.start..range.end - 1].iter().map(|column| {
                sum -= *column;
                T::narrow(sum)
            }));
            (*first, offset..values.len())
        };
        Banded { columns: self.columns, blocks: self.blocks.iter().map(of_block).collect(), values }
    }

    /// Adds to each row the multiple of that row of `other`, which has the same band, that makes it sum to its total.
    pub fn normalize(&mut self, totals: &[Lanes], other: &Self) {
        let sum = |band: &[Lanes]| band.iter().fold(Lanes::ZERO, |sum, column| sum + *column);
        for ((_, range), total) in self.blocks.iter().zip(totals) {
            let (own, other) = (&mut self.values[range.clone()], &other.values[range.clone()]);
            let factor = (*total - sum(own)) / sum(other);
            own.iter_mut().zip(other).for_each(|(own, other)| *own = other.mul_add(factor, *own));
        }
    }

    /// Adds the rows of `other`.
    pub fn append(&mut self, other: &Self) {
        let offset = self.values.len();
        self.blocks
            .extend(other.blocks.iter().map(|(first, range)| (*first, range.start + offset..range.end + offset)));
        self.values.extend_from_slice(&other.values);
    }

    /// Gives back the memory that it does not need.
    pub fn trim(&mut self) {
        // A copy leaves the whole of the old room for the next matrix.
        self.values = self.values.to_vec();
    }

    /// The diagonal of a square matrix, whose bands all cover it.
    pub fn diagonal(&self) -> Vec<Lanes> {
        let of_block = |(block, (first, range)): (usize, &(usize, Range<usize>))| {
            let square = &self.values[range.start + block * WIDTH - first..];
            Lanes::from(std::array::from_fn(|lane| square[lane].as_array_ref()[lane]))
        };
        self.blocks.iter().enumerate().map(of_block).collect()
    }
}

impl<S: Block> Banded<S> {
    /// The sum of matrices that have the band of `shape`, each times a factor.
    pub fn sum(terms: &[(f64, &Self)], shape: &Self) -> Self {
        assert!(terms.iter().all(|(_, term)| term.blocks == shape.blocks), "matrices in a sum have different bands");
        let mut values = vec![S::default(); shape.values.len()];
        // Three at a time spare most of the loads and stores.
        let (threes, rest) = terms.as_chunks::<3>();
        for three in threes {
            let ([f, g, h], [a, b, c]) = (three.map(|term| S::splat(term.0)), three.map(|term| &term.1.values));
            for (((sum, a), b), c) in values.iter_mut().zip(a).zip(b).zip(c) {
                *sum = a.mul_add(f, *sum) + b.mul_add(g, *c * h);
            }
        }
        rest.iter().for_each(|(factor, term)| add_scaled(&mut values, *factor, &term.values));
        Self { columns: shape.columns, blocks: shape.blocks.clone(), values }
    }

    /// The length of the vectors that it acts on.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The numbers that are stored.
    pub fn elements(&self) -> usize {
        WIDTH * self.values.len()
    }

    /// Writes the product with each of the vectors that lie end to end in `input`.
    pub fn apply<T: Block>(&self, input: &[T::Number], output: &mut [T]) {
        widest!(T => products::<T>(self, input, output));
    }
}

/// Writes `factor` times the step from each number of a `vector` to the next, and 0 for the last.
#[inline]
pub fn steps<T: Block>(vector: &[Lanes], factor: f64, steps: &mut [T]) {
    let (next, last) = (scalars(vector)[1..].as_chunks::<WIDTH>().0, vector.len() - 1);
    for ((step, block), next) in steps.iter_mut().zip(vector).zip(next) {
        *step = T::narrow((Lanes::from(*next) - *block) * splat(factor));
    }
    let [_, b, c, d] = vector[last].to_array();
    steps[last] = T::narrow((Lanes::from([b, c, d, d]) - vector[last]) * splat(factor));
}

#[inline(always)]
fn products<V: Block<Number = T::Number>, T: Block>(
    matrix: &Banded<impl Block>,
    mut input: &[T::Number],
    mut output: &mut [T],
) {
    let narrow = size_of::<T>() < size_of::<Lanes>();
    while !input.is_empty() {
        // Several vectors at once share each load of the matrix, as far as the registers go.
        let done = match input.len() / matrix.columns {
            1 => some_products::<V, T, 1>(matrix, input, output),
            2 => some_products::<V, T, 2>(matrix, input, output),
            5 | 9 | 10 if narrow => some_products::<V, T, 5>(matrix, input, output),
            6 | 11.. if narrow => some_products::<V, T, 6>(matrix, input, output),
            3 | 5 | 6 => some_products::<V, T, 3>(matrix, input, output),
            _ => some_products::<V, T, 4>(matrix, input, output),
        };
        input = &input[done * matrix.columns..];
        output = &mut output[done * matrix.blocks.len()..];
    }
}

#[inline(always)]
fn some_products<V: Block<Number = T::Number>, T: Block, const N: usize>(
    Banded { columns, blocks, values }: &Banded<impl Block>,
    input: &[T::Number],
    output: &mut [T],
) -> usize {
    for (block, (first, range)) in blocks.iter().enumerate() {
        let band = &values[range.clone()];
        let mut vectors = [input; N];
        for (n, vector) in vectors.iter_mut().enumerate() {
            *vector = &input[n * columns + first..][..band.len()];
        }
        let mut sums = [V::default(); N];
        for k in 0..band.len() {
            let column: V = cast(band[k]);
            for n in 0..N {
                sums[n] = column.mul_add(V::repeat(vectors[n][k]), sums[n]);
            }
        }
        for n in 0..N {
            output[n * blocks.len() + block] = cast(sums[n]);
        }
    }
    N
}
