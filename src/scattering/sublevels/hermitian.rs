//! Several Hermitian tensors on the field's axes, each element of which is a spectrum.

use crate::atom::{Element, FieldFrame, MULTIPOLES, Multipole};
use crate::numeric::{Block, Flat, Lanes, Scratch, Sparse, shaped, shaped_mut};
use ndarray::{ArrayView3, ArrayViewMut3, Axis};
use std::f64::consts::SQRT_2;
use std::marker::PhantomData;

/// The real or the imaginary part of an element, as an index.
pub const REAL: usize = 0;
/// See [`REAL`].
pub const IMAGINARY: usize = 1;

/// The nine real numbers that fix a Hermitian tensor: the diagonal, then the elements with q > q′. Each of the latter
/// stands for two, and is stored times √2, so that the way back to multipoles is a transpose.
const PLANES: [(Element, usize); MULTIPOLES] = [
    (Element(-1, -1), REAL),
    (Element(0, 0), REAL),
    (Element(1, 1), REAL),
    (Element(0, -1), REAL),
    (Element(0, -1), IMAGINARY),
    (Element(1, 0), REAL),
    (Element(1, 0), IMAGINARY),
    (Element(1, -1), REAL),
    (Element(1, -1), IMAGINARY),
];

/// The parts that an element has: one on the diagonal, or else two.
#[inline]
pub fn parts(element: Element) -> usize {
    if element.projection() == 0 { 1 } else { 2 }
}

/// Where an element with q ≥ q′ is among the [`PLANES`].
#[inline]
fn first_plane(Element(q, q_prime): Element) -> usize {
    match q - q_prime {
        0 => (q + 1) as usize,
        1 => (3 + 2 * q) as usize,
        _ => 7,
    }
}

/// The tensors.
pub struct Hermitian<T = Lanes> {
    values: Scratch,
    tensors: usize,
    blocks: usize,
    precision: PhantomData<T>,
}

impl<T: Block> Hermitian<T> {
    /// With spectra of `blocks` zeros.
    pub fn zeros(tensors: usize, blocks: usize) -> Self {
        let values = Scratch::zeros((PLANES.len() * tensors * blocks * size_of::<T>()).div_ceil(size_of::<Lanes>()));
        Self { values, tensors, blocks, precision: PhantomData }
    }

    /// The number of tensors, and the length of a spectrum.
    #[inline]
    pub fn dim(&self) -> (usize, usize) {
        (self.tensors, self.blocks)
    }

    #[inline]
    fn plane(&self) -> usize {
        self.tensors * self.blocks
    }

    /// The planes from the `first` on.
    #[inline]
    fn planes(&self, first: usize) -> &[T] {
        &bytemuck::cast_slice(&self.values)[first * self.plane()..]
    }

    #[inline]
    fn planes_mut(&mut self, first: usize) -> &mut [T] {
        let plane = self.plane();
        &mut bytemuck::cast_slice_mut(&mut self.values)[first * plane..]
    }

    /// One element, by `[part, tensor, block]`.
    #[inline]
    pub fn element(&self, element: Element) -> ArrayView3<'_, T> {
        shaped(self.planes(first_plane(element)), (parts(element), self.tensors, self.blocks))
    }

    /// The same, to write to.
    #[inline]
    pub fn element_mut(&mut self, element: Element) -> ArrayViewMut3<'_, T> {
        let shape = (parts(element), self.tensors, self.blocks);
        shaped_mut(self.planes_mut(first_plane(element)), shape)
    }
}

/// The rotation between the multipoles, which refer to the vertical, and the field's axes.
pub struct Rotation {
    to_field: Sparse,
    from_field: Sparse,
}

impl Rotation {
    /// For one field.
    pub fn new(frame: &FieldFrame) -> Self {
        let to_field = Sparse::from_fn(PLANES.len(), MULTIPOLES, |plane, n| {
            let (element, part) = PLANES[plane];
            let value = frame.basis(Multipole::ALL[n])[element] * if element.projection() == 0 { 1.0 } else { SQRT_2 };
            if part == REAL { value.re } else { value.im }
        });
        Self { from_field: to_field.transposed(1.0 / 3.0), to_field }
    }

    /// J_qq′ = Σ_n j_n B_n, from `multipoles` by `[multipole, tensor, block]`.
    pub fn to_field<T: Block>(&self, multipoles: ArrayView3<T>) -> Hermitian<T> {
        let (_, tensors, blocks) = multipoles.dim();
        let mut field = Hermitian::zeros(tensors, blocks);
        self.to_field.apply(field.plane(), multipoles.flat(), field.planes_mut(0));
        field
    }

    /// The way back.
    pub fn to_multipoles<T: Block>(&self, field: &Hermitian<T>, multipoles: ArrayViewMut3<T>) {
        self.from_field.apply(field.plane(), field.planes(0), multipoles.flat());
    }
}

/// The spectrum of one `part` of one `tensor`, in an element or in multipoles.
#[inline]
pub fn spectrum<'a, T>(view: &'a ArrayView3<T>, part: usize, tensor: usize) -> &'a [T] {
    view.index_axis(Axis(0), part).index_axis_move(Axis(0), tensor).flat()
}

/// The same, to write to.
#[inline]
pub fn spectrum_mut<'a, T>(view: &'a mut ArrayViewMut3<T>, part: usize, tensor: usize) -> &'a mut [T] {
    view.index_axis_mut(Axis(0), part).index_axis_move(Axis(0), tensor).flat()
}
