//! Four neighbouring frequencies, in either precision.

use super::{Lanes, WIDTH};
use bytemuck::Pod;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub};
use wide::CmpGt;

/// A block in single precision, which is twice as fast as [`Lanes`] where a register has 128 bits.
pub type Singles = wide::f32x4;

/// That of the light's small parts: see `solver/discrete/precision.rs`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Precision {
    /// [`Singles`].
    Single,
    /// [`Lanes`].
    Double,
}

/// What the hot loops need of [`Lanes`] and [`Singles`].
pub trait Block:
    Pod
    + Default
    + Send
    + Sync
    + Add<Output = Self>
    + AddAssign
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
{
    /// One lane.
    type Number: Pod + Send + Sync;
    /// The same numbers for [`widest`](super::widest).
    #[cfg(target_arch = "x86_64")]
    type Fused: Block<Number = Self::Number>;

    /// `number` in every lane.
    fn repeat(number: Self::Number) -> Self;

    /// The same, rounded.
    fn splat(value: f64) -> Self;

    /// self · factor + term.
    fn mul_add(self, factor: Self, term: Self) -> Self;

    /// term − self · factor.
    fn mul_neg_add(self, factor: Self, term: Self) -> Self;

    /// Rounds.
    fn narrow(block: Lanes) -> Self;

    /// The way back.
    fn widen(self) -> Lanes;

    /// Drops what is lost beside 1, since products of such numbers become subnormal, and those are slow.
    fn beside_one(self) -> Self;
}

macro_rules! block {
    ($block:ty, $number:ty, $fused:ident) => {
        impl Block for $block {
            type Number = $number;
            #[cfg(target_arch = "x86_64")]
            type Fused = super::fused::$fused;

            #[inline(always)]
            fn repeat(number: $number) -> Self {
                <$block>::splat(number)
            }

            #[inline(always)]
            fn splat(value: f64) -> Self {
                <$block>::splat(value as $number)
            }

            #[inline(always)]
            fn mul_add(self, factor: Self, term: Self) -> Self {
                <$block>::mul_add(self, factor, term)
            }

            #[inline(always)]
            fn mul_neg_add(self, factor: Self, term: Self) -> Self {
                <$block>::mul_neg_add(self, factor, term)
            }

            #[inline(always)]
            fn narrow(block: Lanes) -> Self {
                let [a, b, c, d] = block.to_array();
                Self::from([a as $number, b as $number, c as $number, d as $number])
            }

            #[inline(always)]
            fn widen(self) -> Lanes {
                let [a, b, c, d]: [$number; WIDTH] = self.to_array();
                Lanes::from([a as f64, b as f64, c as f64, d as f64])
            }

            #[inline(always)]
            fn beside_one(self) -> Self {
                self & self.abs().cmp_gt(<$block>::splat(<$number>::EPSILON / 4.0))
            }
        }
    };
}
block!(Lanes, f64, FusedLanes);
block!(Singles, f32, FusedSingles);

/// A block in another precision, or in the same.
#[inline(always)]
pub fn cast<From: Block, To: Block>(block: From) -> To {
    if size_of::<From>() == size_of::<To>() { bytemuck::cast(block) } else { To::narrow(block.widen()) }
}

/// The same memory, number by number.
#[inline(always)]
pub fn numbers<T: Block>(blocks: &[T]) -> &[T::Number] {
    bytemuck::cast_slice(blocks)
}

/// Room for `count` blocks of either precision in a `vector`, which grows if it must. They hold anything.
#[inline]
pub fn room<T: Block>(vector: &mut Vec<Lanes>, count: usize) -> &mut [T] {
    let needed = (count * size_of::<T>()).div_ceil(size_of::<Lanes>());
    if vector.len() < needed {
        vector.resize(needed, Lanes::ZERO);
    }
    &mut bytemuck::cast_slice_mut(vector)[..count]
}
