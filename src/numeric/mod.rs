//! Vectors, matrices and quadrature. There is no physics here.

mod banded;
mod dense;
mod interpolation;
pub mod long;
pub mod parallel;
mod quadrature;
mod scratch;
mod sparse;

pub use banded::Banded;
pub use dense::{Elimination, Matrix, solve_small};
pub use interpolation::Pchip;
pub use quadrature::{gauss, legendre};
pub use scratch::Scratch;
pub use sparse::Sparse;

/// Four neighbouring frequencies: the SIMD unit of the whole engine.
pub type Lanes = wide::f64x4;
/// The numbers in one [`Lanes`].
pub const WIDTH: usize = 4;

/// `value` in every lane.
#[inline(always)]
pub fn splat(value: f64) -> Lanes {
    Lanes::splat(value)
}

/// `count` vectors of zeros.
pub fn zeros(count: usize) -> Vec<Lanes> {
    vec![Lanes::ZERO; count]
}

/// The same memory, number by number.
#[inline(always)]
pub fn scalars(lanes: &[Lanes]) -> &[f64] {
    bytemuck::cast_slice(lanes)
}

/// The same memory, number by number.
#[inline(always)]
pub fn scalars_mut(lanes: &mut [Lanes]) -> &mut [f64] {
    bytemuck::cast_slice_mut(lanes)
}

/// `f` of each value; their count is a multiple of [`WIDTH`].
pub fn pack(values: &[f64], mut f: impl FnMut(f64) -> f64) -> Vec<Lanes> {
    values.chunks_exact(WIDTH).map(|v| Lanes::from([f(v[0]), f(v[1]), f(v[2]), f(v[3])])).collect()
}

/// y += factor · x.
#[inline(always)]
pub fn add_scaled(y: &mut [Lanes], factor: f64, x: &[Lanes]) {
    let factor = splat(factor);
    for (y, x) in y.iter_mut().zip(x) {
        *y = x.mul_add(factor, *y);
    }
}

/// The scalar product.
#[inline]
pub fn dot(x: &[Lanes], y: &[Lanes]) -> f64 {
    x.iter().zip(y).fold(Lanes::ZERO, |sum, (x, y)| x.mul_add(*y, sum)).reduce_add()
}

/// The largest magnitude; NaN counts as infinite.
pub fn max_abs(x: &[Lanes]) -> f64 {
    let (largest, sum) = x.iter().fold((Lanes::ZERO, Lanes::ZERO), |(m, s), x| (m.fast_max(x.abs()), s + *x));
    if sum.reduce_add().is_nan() { f64::INFINITY } else { largest.to_array().into_iter().fold(0.0, f64::max) }
}
