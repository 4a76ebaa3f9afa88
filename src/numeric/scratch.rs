//! Vectors that live for one step at one depth.
//!
//! The heap would hand what one thread has just freed to the next that asks, whose core must then fetch it from the
//! other's cache. So each thread keeps its own.

use super::Lanes;
use std::cell::RefCell;
use std::ops::{Deref, DerefMut};

thread_local! {
    static SPARE: RefCell<Vec<Vec<Lanes>>> = const { RefCell::new(Vec::new()) };
}

/// A vector that goes back to its thread's spares when it is dropped.
pub struct Scratch(Vec<Lanes>);

impl Scratch {
    /// `count` vectors of zeros.
    pub fn zeros(count: usize) -> Self {
        let mut vector = SPARE.with_borrow_mut(Vec::pop).unwrap_or_default();
        vector.clear();
        vector.resize(count, Lanes::ZERO);
        Self(vector)
    }
}

impl Default for Scratch {
    fn default() -> Self {
        Self::zeros(0)
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        SPARE.with_borrow_mut(|spare| spare.push(std::mem::take(&mut self.0)));
    }
}

impl Deref for Scratch {
    type Target = Vec<Lanes>;

    #[inline]
    fn deref(&self) -> &Vec<Lanes> {
        &self.0
    }
}

impl DerefMut for Scratch {
    #[inline]
    fn deref_mut(&mut self) -> &mut Vec<Lanes> {
        &mut self.0
    }
}
