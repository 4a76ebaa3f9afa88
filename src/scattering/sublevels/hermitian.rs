//! Several Hermitian tensors on the field's axes, each element of which is a spectrum.

use crate::atom::{Element, FieldFrame, MULTIPOLES, Multipole};
use crate::numeric::{Flat, Lanes, Scratch, Sparse, shaped, shaped_mut};
use ndarray::{ArrayView3, ArrayViewMut3, Axis};
use std::f64::consts::SQRT_2;
use std::ops::Range;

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
fn planes(element: Element) -> Range<usize> {
    let first = PLANES.iter().take_while(|(other, _)| *other != element).count();
    first..first + parts(element)
}

/// The tensors.
pub struct Hermitian {
    values: Scratch,
    tensors: usize,
    blocks: usize,
}

impl Hermitian {
    /// As many tensors, with spectra of `blocks` zeros.
    pub fn zeros_like(&self, blocks: usize) -> Self {
        Self { values: Scratch::zeros(self.values.len() / self.blocks * blocks), tensors: self.tensors, blocks }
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

    /// One element, by `[part, tensor, block]`.
    #[inline]
    pub fn element(&self, element: Element) -> ArrayView3<'_, Lanes> {
        let planes = planes(element);
        shaped(&self.values[planes.start * self.plane()..], (planes.len(), self.tensors, self.blocks))
    }

    /// The same, to write to.
    #[inline]
    pub fn element_mut(&mut self, element: Element) -> ArrayViewMut3<'_, Lanes> {
        let (planes, plane) = (planes(element), self.plane());
        shaped_mut(&mut self.values[planes.start * plane..], (planes.len(), self.tensors, self.blocks))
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
    pub fn to_field(&self, multipoles: ArrayView3<Lanes>) -> Hermitian {
        let (_, tensors, blocks) = multipoles.dim();
        let mut field = Hermitian { values: Scratch::zeros(multipoles.len()), tensors, blocks };
        self.to_field.apply(field.plane(), multipoles.flat(), &mut field.values);
        field
    }

    /// The way back.
    pub fn to_multipoles(&self, field: &Hermitian, multipoles: ArrayViewMut3<Lanes>) {
        self.from_field.apply(field.plane(), &field.values, multipoles.flat());
    }
}

/// The spectrum of one `part` of one `tensor`, in an element or in multipoles.
#[inline]
pub fn spectrum<'a>(view: &'a ArrayView3<Lanes>, part: usize, tensor: usize) -> &'a [Lanes] {
    view.index_axis(Axis(0), part).index_axis_move(Axis(0), tensor).flat()
}

/// The same, to write to.
#[inline]
pub fn spectrum_mut<'a>(view: &'a mut ArrayViewMut3<Lanes>, part: usize, tensor: usize) -> &'a mut [Lanes] {
    view.index_axis_mut(Axis(0), part).index_axis_move(Axis(0), tensor).flat()
}
