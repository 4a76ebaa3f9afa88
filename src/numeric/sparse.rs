//! Sparse matrices that mix whole spectra: from moments to rays and back.

use super::{Block, Lanes, cast, widest};
use ndarray::Array2;

/// A sparse matrix whose every "number" multiplies a spectrum.
#[derive(Clone, Debug)]
pub struct Sparse {
    rows: Vec<Row>,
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

    /// The same product of `factors`, which act in turn, with the last two multiplied out if that is cheaper to apply.
    pub fn merged(mut factors: Vec<Self>) -> Vec<Self> {
        if let [.., first, last] = &factors[..] {
            let mut dense = Array2::<f64>::zeros((last.rows(), first.columns));
            for (row, terms) in last.rows.iter().enumerate() {
                for (middle, left) in terms {
                    first.rows[*middle].iter().for_each(|(column, right)| dense[[row, *column]] += left * right);
                }
            }
            let product = Self::from_fn(last.rows(), first.columns, |row, column| dense[[row, column]]);
            let cost = |matrix: &Self| matrix.rows.iter().map(|row| row.len() + 1).sum::<usize>();
            if cost(&product) < cost(first) + cost(last) {
                factors.splice(factors.len() - 2.., [product]);
            }
        }
        factors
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
    pub fn apply<T: Block>(&self, blocks: usize, input: &[T], output: &mut [T]) {
        widest!(T => multiply::<T, false>(&self.rows, blocks, input, output));
    }

    /// output += M · input.
    pub fn add<T: Block>(&self, blocks: usize, input: &[T], output: &mut [T]) {
        widest!(T => multiply::<T, true>(&self.rows, blocks, input, output));
    }
}

type Row = Vec<(usize, f64)>;

#[inline(always)]
fn multiply<V: Block, T: Block, const ADD: bool>(rows: &[Row], blocks: usize, input: &[T], output: &mut [T]) {
    let (mut at, narrow) = (0, size_of::<T>() < size_of::<Lanes>());
    while at < blocks {
        let (input, output) = (&input[at..], &mut output[at..]);
        at += match blocks - at {
            1 => combine::<V, T, 1, ADD>(rows, blocks, input, output),
            2 => combine::<V, T, 2, ADD>(rows, blocks, input, output),
            7 | 13 | 14 if narrow => combine::<V, T, 7, ADD>(rows, blocks, input, output),
            6 | 12 if narrow => combine::<V, T, 6, ADD>(rows, blocks, input, output),
            11 | 22 if narrow => combine::<V, T, 11, ADD>(rows, blocks, input, output),
            10.. if narrow => combine::<V, T, 10, ADD>(rows, blocks, input, output),
            3 | 6 => combine::<V, T, 3, ADD>(rows, blocks, input, output),
            4 | 7 | 8 => combine::<V, T, 4, ADD>(rows, blocks, input, output),
            _ => combine::<V, T, 5, ADD>(rows, blocks, input, output),
        };
    }
}

/// Each row's sum for the next `N` vectors, which stay in registers.
#[inline(always)]
fn combine<V: Block, T: Block, const N: usize, const ADD: bool>(
    rows: &[Row],
    stride: usize,
    input: &[T],
    output: &mut [T],
) -> usize {
    for (row, output) in rows.iter().zip(output.chunks_mut(stride)) {
        let (mut sums, output) = ([V::default(); N], &mut output[..N]);
        for (column, value) in row {
            let (input, value) = (&input[column * stride..][..N], V::splat(*value));
            for n in 0..N {
                sums[n] = cast::<T, V>(input[n]).mul_add(value, sums[n]);
            }
        }
        for n in 0..N {
            output[n] = cast(if ADD { sums[n] + cast(output[n]) } else { sums[n] });
        }
    }
    N
}
