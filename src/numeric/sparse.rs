//! Sparse matrices that mix whole spectra: from moments to rays and back.

use super::{Lanes, splat};
use ndarray::Array2;

/// A sparse matrix whose every "number" multiplies a spectrum.
#[derive(Clone, Debug)]
pub struct Sparse {
    rows: Vec<Vec<(usize, f64)>>,
    columns: usize,
}

impl Sparse {
    /// The elements of `element(row, column)` that are more than rounding noise on a number near 1.
    pub fn from_fn(rows: usize, columns: usize, element: impl Fn(usize, usize) -> f64) -> Self {
        let row = |r| (0..columns).map(|c| (c, element(r, c))).filter(|(_, v)| v.abs() > 1e-14).collect();
        Self { rows: (0..rows).map(row).collect(), columns }
    }

    /// The upper triangle C with CᵀC = AᵀA, for this A: Cholesky's factor. Where the columns of A are dependent, a
    /// library's would fail, and here C has a row of zeros.
    pub fn compressed(&self) -> Self {
        const ROUNDING: f64 = 1e-13;
        let mut rest = Array2::<f64>::zeros((self.columns, self.columns));
        for row in &self.rows {
            row.iter().for_each(|(a, left)| row.iter().for_each(|(b, right)| rest[[*a, *b]] += left * right));
        }
        let mut factor = Array2::<f64>::zeros(rest.dim());
        for row in 0..self.columns {
            assert!(rest[[row, row]] > -ROUNDING, "a sum of squares is negative");
            if rest[[row, row]] > ROUNDING {
                let pivot = rest[[row, row]].sqrt();
                for a in row..self.columns {
                    factor[[row, a]] = rest[[row, a]] / pivot;
                    (row + 1..=a).for_each(|b| rest[[b, a]] -= factor[[row, b]] * factor[[row, a]]);
                }
            }
        }
        Self::from_fn(self.columns, self.columns, |row, column| factor[[row, column]])
    }

    /// The transpose, times `factor`.
    pub fn transposed(&self, factor: f64) -> Self {
        let mut rows = vec![Vec::new(); self.columns];
        for (r, row) in self.rows.iter().enumerate() {
            for (c, value) in row {
                rows[*c].push((r, factor * value));
            }
        }
        Self { rows, columns: self.rows.len() }
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows.len()
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// output = M · input, for spectra of `blocks` vectors each.
    pub fn apply(&self, blocks: usize, input: &[Lanes], output: &mut [Lanes]) {
        self.multiply::<false>(blocks, input, output);
    }

    /// output += M · input.
    pub fn add(&self, blocks: usize, input: &[Lanes], output: &mut [Lanes]) {
        self.multiply::<true>(blocks, input, output);
    }

    fn multiply<const ADD: bool>(&self, blocks: usize, input: &[Lanes], output: &mut [Lanes]) {
        for (row, output) in self.rows.iter().zip(output.chunks_exact_mut(blocks)) {
            let mut at = 0;
            while at < blocks {
                at += match blocks - at {
                    1 => combine::<1, ADD>(row, blocks, &input[at..], &mut output[at..]),
                    2 => combine::<2, ADD>(row, blocks, &input[at..], &mut output[at..]),
                    3 | 6 => combine::<3, ADD>(row, blocks, &input[at..], &mut output[at..]),
                    5 => combine::<5, ADD>(row, blocks, &input[at..], &mut output[at..]),
                    _ => combine::<4, ADD>(row, blocks, &input[at..], &mut output[at..]),
                };
            }
        }
    }
}

/// One row's sum for the next `N` vectors, which stay in registers.
#[inline(always)]
fn combine<const N: usize, const ADD: bool>(
    row: &[(usize, f64)],
    stride: usize,
    input: &[Lanes],
    output: &mut [Lanes],
) -> usize {
    let mut sums: [Lanes; N] = std::array::from_fn(|n| if ADD { output[n] } else { Lanes::ZERO });
    for (column, value) in row {
        let (input, value) = (&input[column * stride..][..N], splat(*value));
        for n in 0..N {
            sums[n] = input[n].mul_add(value, sums[n]);
        }
    }
    output[..N].copy_from_slice(&sums);
    N
}
