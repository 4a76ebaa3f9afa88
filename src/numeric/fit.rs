//! Nonlinear least squares in a few unknowns, by MINPACK's Levenberg-Marquardt method.

use ::levenberg_marquardt::{LeastSquaresProblem, LevenbergMarquardt};
use nalgebra::{DMatrix, DVector, Dyn, Owned};
use std::cell::RefCell;

/// A sum of squares. A `None` from either function ends the descent.
pub trait Squares {
    /// At a point that is tried.
    fn residuals(&mut self, point: &[f64]) -> Option<DVector<f64>>;

    /// Their derivatives at the point last tried, which has been accepted.
    fn jacobian(&mut self, point: &[f64]) -> Option<DMatrix<f64>>;
}

struct Problem<'a> {
    squares: RefCell<&'a mut dyn Squares>,
    point: DVector<f64>,
}

impl LeastSquaresProblem<f64, Dyn, Dyn> for Problem<'_> {
    type ResidualStorage = Owned<f64, Dyn>;
    type JacobianStorage = Owned<f64, Dyn, Dyn>;
    type ParameterStorage = Owned<f64, Dyn>;

    fn set_params(&mut self, point: &DVector<f64>) {
        self.point.clone_from(point);
    }

    fn params(&self) -> DVector<f64> {
        self.point.clone()
    }

    fn residuals(&self) -> Option<DVector<f64>> {
        self.squares.borrow_mut().residuals(self.point.as_slice())
    }

    fn jacobian(&self) -> Option<DMatrix<f64>> {
        self.squares.borrow_mut().jacobian(self.point.as_slice())
    }
}

fn minimize(method: LevenbergMarquardt<f64>, squares: &mut dyn Squares, start: &[f64]) -> DVector<f64> {
    let problem = Problem { squares: RefCell::new(squares), point: DVector::from_column_slice(start) };
    method.with_scale_diag(false).minimize(problem).0.point
}

/// Descends from 0 in so many `unknowns` of order 1, until `squares` has had enough. The first step is at most `reach`.
pub fn descend(squares: &mut dyn Squares, unknowns: usize, reach: f64) {
    minimize(LevenbergMarquardt::new().with_stepbound(reach), squares, &vec![0.0; unknowns]);
}

/// The residuals at a point, unless they cannot be found there.
type Residuals<'a, const N: usize> = &'a dyn Fn([f64; N]) -> Option<Vec<f64>>;

/// A function, with its last value.
struct Differences<'a, const N: usize>(Residuals<'a, N>, DVector<f64>);

impl<const N: usize> Squares for Differences<'_, N> {
    fn residuals(&mut self, point: &[f64]) -> Option<DVector<f64>> {
        self.1 = (self.0)(point.try_into().ok()?)?.into();
        Some(self.1.clone())
    }

    fn jacobian(&mut self, point: &[f64]) -> Option<DMatrix<f64>> {
        const STEP: f64 = 1e-6;
        let column = |k: usize| {
            let mut point: [f64; N] = point.try_into().ok()?;
            point[k] += STEP;
            Some((DVector::from_vec((self.0)(point)?) - &self.1) / STEP)
        };
        Some(DMatrix::from_columns(&(0..N).map(column).collect::<Option<Vec<_>>>()?))
    }
}

/// Descends from `start` towards the nearest minimum of the squared residuals, for a few dozen steps at most. The
/// unknowns are of order 1, and end within about 1e-4 of it.
pub fn levenberg_marquardt<const N: usize>(function: Residuals<N>, start: [f64; N]) -> [f64; N] {
    let method = LevenbergMarquardt::new().with_ftol(1e-6).with_xtol(1e-4).with_patience(6).with_stepbound(0.3);
    let end = minimize(method, &mut Differences(function, DVector::zeros(0)), &start);
    std::array::from_fn(|k| end[k])
}
