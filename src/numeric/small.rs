//! Small dense systems, by nalgebra. A singular one is an error.

use crate::Error;
use nalgebra::{DMatrix, DVector};

/// The x with `matrix` · x = `right`. An error says `what` the equations were.
pub fn solve(matrix: DMatrix<f64>, right: DVector<f64>, what: &str) -> Result<Vec<f64>, Error> {
    let solution = matrix.lu().solve(&right).filter(|x| x.iter().all(|value| value.is_finite()));
    solution.map(|x| x.data.into()).ok_or_else(|| Error::Internal(format!("{what} are singular")))
}

/// The weights with which `columns` add up most nearly to `target`. A `ridge` above 0 enlarges the diagonal of the
/// normal equations by that share, which bounds the weights of columns that are nearly alike.
pub fn least_squares(columns: &[Vec<f64>], target: &[f64], ridge: f64) -> Result<Vec<f64>, Error> {
    if columns.is_empty() {
        return Ok(Vec::new());
    }
    let inner = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let normal = |i: usize, j: usize| inner(&columns[i], &columns[j]) * if i == j { 1.0 + ridge } else { 1.0 };
    let right = DVector::from_fn(columns.len(), |i, _| inner(&columns[i], target));
    solve(DMatrix::from_fn(columns.len(), columns.len(), normal), right, "the normal equations of a fit")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_is_fitted_and_an_open_unknown_is_an_error() {
        let (ones, x, y) = (vec![1.0; 3], vec![0.0, 1.0, 2.0], [1.0, 2.0, 6.0]);
        let weights = least_squares(&[ones.clone(), x], &y, 0.0).unwrap();
        assert!((weights[0] - 0.5).abs() < 1e-14 && (weights[1] - 2.5).abs() < 1e-14);
        assert_eq!(least_squares(&[], &y, 0.0), Ok(vec![]));
        for second in [ones.clone(), vec![0.0; 3], vec![f64::NAN; 3]] {
            assert!(matches!(least_squares(&[ones.clone(), second], &y, 0.0), Err(Error::Internal(_))));
        }
    }
}
