//! Between ndarray's views, which the physics indexes by axis, and the flat slices that the SIMD loops take.
//!
//! The last axis of every array is frequency, and is contiguous. A shape that does not fit is a fault of the engine.

use super::Lanes;
use ndarray::{ArrayView, ArrayView2, ArrayViewMut, ArrayViewMut2, Dimension, IntoDimension};

/// Spectra of one length, by `[spectrum, block]`.
pub type Spectra<'a> = ArrayView2<'a, Lanes>;
/// The same, to write to.
pub type SpectraMut<'a> = ArrayViewMut2<'a, Lanes>;

/// The start of `flat` as an array.
#[inline]
pub fn shaped<T, Shape: IntoDimension>(flat: &[T], shape: Shape) -> ArrayView<'_, T, Shape::Dim> {
    ArrayView::from_shape(shape.into_dimension(), flat).unwrap_or_else(|_| misshapen())
}

/// The same, to write to.
#[inline]
pub fn shaped_mut<T, Shape: IntoDimension>(flat: &mut [T], shape: Shape) -> ArrayViewMut<'_, T, Shape::Dim> {
    ArrayViewMut::from_shape(shape.into_dimension(), flat).unwrap_or_else(|_| misshapen())
}

/// A view whose elements lie end to end.
pub trait Flat {
    /// A slice of them.
    type Slice;

    /// All the elements, with the last axis running fastest.
    fn flat(self) -> Self::Slice;
}

impl<'a, T, D: Dimension> Flat for ArrayView<'a, T, D> {
    type Slice = &'a [T];

    #[inline]
    fn flat(self) -> &'a [T] {
        self.to_slice().unwrap_or_else(|| misshapen())
    }
}

impl<'a, T, D: Dimension> Flat for ArrayViewMut<'a, T, D> {
    type Slice = &'a mut [T];

    #[inline]
    fn flat(self) -> &'a mut [T] {
        self.into_slice().unwrap_or_else(|| misshapen())
    }
}

#[cold]
fn misshapen() -> ! {
    panic!("an array does not have the shape or the layout that its use needs")
}
