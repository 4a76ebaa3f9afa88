//! Vectors, matrices and quadrature. There is no physics here.

mod anderson;
mod arrays;
mod banded;
mod block;
mod dense;
mod fit;
pub mod fused;
mod interpolation;
pub mod long;
pub mod parallel;
mod quadrature;
mod scratch;
mod small;
mod sparse;

pub use anderson::Anderson;
pub use arrays::{Flat, Spectra, SpectraMut, shaped, shaped_mut};
pub use banded::{Banded, steps};
pub use block::{Block, Precision, Singles, cast, numbers, room};
pub use dense::{Elimination, Matrix};
pub use fit::{Squares, descend, levenberg_marquardt};
pub(crate) use fused::widest;
pub use interpolation::{Between, Pchip, between};
pub use quadrature::{gauss, legendre};
pub use scratch::Scratch;
pub use small::{least_squares, solve};
pub use sparse::Sparse;

/// A block of four neighbouring frequencies: the SIMD unit of the whole engine.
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

/// `values` block by block; their count is a multiple of [`WIDTH`].
#[inline]
pub fn blocks(values: &[f64]) -> impl ExactSizeIterator<Item = Lanes> + Clone {
    let (blocks, rest) = values.as_chunks::<WIDTH>();
    assert!(rest.is_empty(), "a spectrum is not a whole number of blocks");
    blocks.iter().map(|block| Lanes::from(*block))
}

/// y += factor · x.
#[inline(always)]
pub fn add_scaled<T: Block>(y: &mut [T], factor: f64, x: &[T]) {
    let factor = T::splat(factor);
    for (y, x) in y.iter_mut().zip(x) {
        *y = x.mul_add(factor, *y);
    }
}

/// y ← y · x, frequency by frequency.
#[inline(always)]
pub fn multiply(y: &mut [Lanes], x: &[Lanes]) {
    y.iter_mut().zip(x).for_each(|(y, x)| *y *= *x);
}

/// y += a · b, frequency by frequency.
#[inline(always)]
pub fn add_products(y: &mut [Lanes], a: &[Lanes], b: &[Lanes]) {
    y.iter_mut().zip(a).zip(b).for_each(|((y, a), b)| *y += *a * *b);
}

/// The scalar product.
#[inline]
pub fn dot(x: &[Lanes], y: &[Lanes]) -> f64 {
    // Two sums, so that neither waits for itself.
    let count = x.len().min(y.len());
    let ((pairs, last), others) = (x[..count].as_chunks::<2>(), y.as_chunks::<2>().0);
    let mut sums = [last.first().map_or(Lanes::ZERO, |last| *last * y[count - 1]), Lanes::ZERO];
    for (x, y) in pairs.iter().zip(others) {
        sums = [x[0].mul_add(y[0], sums[0]), x[1].mul_add(y[1], sums[1])];
    }
    (sums[0] + sums[1]).reduce_add()
}

/// The largest magnitude; NaN counts as infinite.
pub fn max_abs(x: &[Lanes]) -> f64 {
    let (largest, sum) = x.iter().fold((Lanes::ZERO, Lanes::ZERO), |(m, s), x| (m.fast_max(x.abs()), s + *x));
    if sum.reduce_add().is_nan() { f64::INFINITY } else { largest.to_array().into_iter().fold(0.0, f64::max) }
}
