//! Matrices that are zero away from a band: redistribution kernels and interpolations in frequency.

use super::{Lanes, WIDTH, scalars, splat, zeros};
use std::ops::Range;

/// A matrix stored in blocks of four rows, each with its own range of columns.
#[derive(Clone, Debug, Default)]
pub struct Banded {
    columns: usize,
    /// For each block: its first column, and its place in `values`.
    blocks: Vec<(usize, Range<usize>)>,
    values: Vec<Lanes>,
}

impl Banded {
    /// A matrix with no rows yet.
    pub fn new(columns: usize) -> Self {
        Self { columns, ..Self::default() }
    }

    /// Adds four rows, each given as its first column and its values from there on.
    pub fn push(&mut self, rows: [(usize, &[f64]); WIDTH]) {
        let filled = || rows.iter().filter(|(_, values)| !values.is_empty());
        let first = filled().map(|(first, _)| *first).min().unwrap_or(0);
        let end = filled().map(|(first, values)| first + values.len()).max().unwrap_or(0);
        let offset = self.values.len();
        self.values.resize(offset + end - first, Lanes::ZERO);
        for (lane, (start, values)) in rows.into_iter().enumerate() {
            for (k, value) in values.iter().enumerate() {
                self.values[offset + start - first + k].as_array_mut()[lane] = *value;
            }
        }
        self.blocks.push((first, offset..self.values.len()));
    }

    /// The band of a dense matrix, given row by row.
    pub fn from_dense(dense: &[f64], columns: usize) -> Self {
        let mut banded = Self::new(columns);
        for block in dense.chunks_exact(WIDTH * columns) {
            banded.push(std::array::from_fn(|lane| {
                let row = &block[lane * columns..][..columns];
                let first = row.iter().position(|v| *v != 0.0).unwrap_or(0);
                let end = row.iter().rposition(|v| *v != 0.0).map_or(0, |last| last + 1);
                (first, &row[first..end])
            }));
        }
        banded.values.shrink_to_fit();
        banded
    }

    /// The first column that any row reads.
    pub fn first_column(&self) -> usize {
        self.blocks.iter().map(|(first, _)| *first).min().unwrap_or(0)
    }

    /// Multiplies each of the vectors that lie end to end in `input`, into `output`.
    pub fn apply(&self, input: &[f64], output: &mut [Lanes]) {
        self.apply_from(0, input, output);
    }

    /// The same, into a new vector.
    pub fn times(&self, input: &[Lanes]) -> Vec<Lanes> {
        let mut output = zeros(input.len() * WIDTH / self.columns * self.blocks.len());
        self.apply(scalars(input), &mut output);
        output
    }

    /// As [`Self::apply`], but leaves the blocks of each product before `first_block` as they are.
    pub fn apply_from(&self, first_block: usize, mut input: &[f64], mut output: &mut [Lanes]) {
        while !input.is_empty() {
            // Several vectors at once share each load of the matrix; four fill the registers.
            let done = match input.len() / self.columns {
                1 => self.apply_to::<1>(first_block, input, output),
                2 => self.apply_to::<2>(first_block, input, output),
                3 | 5 | 6 => self.apply_to::<3>(first_block, input, output),
                _ => self.apply_to::<4>(first_block, input, output),
            };
            input = &input[done * self.columns..];
            output = &mut output[done * self.blocks.len()..];
        }
    }

    fn apply_to<const N: usize>(&self, first_block: usize, input: &[f64], output: &mut [Lanes]) -> usize {
        for (block, (first, range)) in self.blocks.iter().enumerate().skip(first_block) {
            let band = &self.values[range.clone()];
            let vectors: [&[f64]; N] = std::array::from_fn(|n| &input[n * self.columns + first..][..band.len()]);
            let mut sums = [Lanes::ZERO; N];
            for (k, column) in band.iter().enumerate() {
                for n in 0..N {
                    sums[n] = column.mul_add(splat(vectors[n][k]), sums[n]);
                }
            }
            for n in 0..N {
                output[n * self.blocks.len() + block] = sums[n];
            }
        }
        N
    }
}
