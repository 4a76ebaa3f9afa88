//! Values that the small engine never has.

use std::ops::{Deref, DerefMut};

/// A `T` that is only used beyond [`full_engine_only`](crate::error::full_engine_only). The small engine does not store it, and
/// so keeps no code to make, copy or drop one.
#[derive(Clone, Debug, Default)]
pub struct FullOnly<T>(#[cfg(not(small_engine))] T, #[cfg(small_engine)] std::marker::PhantomData<T>);

impl<T> From<T> for FullOnly<T> {
    fn from(_value: T) -> Self {
        #[cfg(small_engine)]
        unreachable!();
        #[cfg(not(small_engine))]
        Self(_value)
    }
}

impl<T> Deref for FullOnly<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        #[cfg(small_engine)]
        unreachable!();
        #[cfg(not(small_engine))]
        &self.0
    }
}

impl<T> DerefMut for FullOnly<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut T {
        #[cfg(small_engine)]
        unreachable!();
        #[cfg(not(small_engine))]
        &mut self.0
    }
}
