//! AVX2 with fused multiply-adds, for the hot loops of a program that was built for any x86-64 processor.
//!
//! Such a loop is generic over the block `V` that it keeps in registers, and is called through [`widest`]. All that it
//! calls must be `#[inline(always)]`, or that part is compiled without AVX2, and is slow. A block fills a register of
//! 256 bits, so AVX-512 would have nothing to add.

/// Calls `function::<V, …>`, where `V` is the fastest block that holds the same numbers as `$block`.
macro_rules! widest {
    ($block:ty => $function:ident $(::<$($generic:tt),*>)? ($($argument:expr),*)) => {{
        #[cfg(target_arch = "x86_64")]
        let result = match $crate::numeric::fused::Avx2::detect() {
            Some(processor) => processor.run(
                #[inline(always)]
                || $function::<<$block as $crate::numeric::Block>::Fused $($(, $generic)*)?>($($argument),*),
            ),
            None => $function::<$block $($(, $generic)*)?>($($argument),*),
        };
        #[cfg(not(target_arch = "x86_64"))]
        let result = $function::<$block $($(, $generic)*)?>($($argument),*);
        result
    }};
}
pub(crate) use widest;

#[cfg(target_arch = "x86_64")]
pub use x86::{Avx2, FusedLanes, FusedSingles};

#[cfg(target_arch = "x86_64")]
mod x86 {
    use crate::numeric::{Block, Lanes, Singles};
    use std::arch::x86_64::*;
    use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub};

    /// Proof that this processor has AVX2 and FMA.
    pub struct Avx2(());

    impl Avx2 {
        #[inline]
        pub fn detect() -> Option<Self> {
            (is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma")).then_some(Self(()))
        }

        /// `work`, compiled for them.
        #[inline]
        pub fn run<R>(self, work: impl FnOnce() -> R) -> R {
            #[target_feature(enable = "avx2,fma")]
            fn enabled<R>(work: impl FnOnce() -> R) -> R {
                work()
            }
            // SAFETY: `self` shows that the processor has both.
            unsafe { enabled(work) }
        }
    }

    // SAFETY, of every instruction below: only `widest` names these types, and only inside `Avx2::run`.
    macro_rules! fused {
        (
            $name:ident($register:ty) for $plain:ty,
            [$set:ident, $fmadd:ident, $fnmadd:ident, $narrow:ident, $widen:ident],
            $($operator:ident $method:ident $instruction:ident),*
        ) => {
            #[derive(Clone, Copy)]
            #[repr(transparent)]
            pub struct $name($register);

            // SAFETY: a register is plain numbers, with no padding.
            unsafe impl bytemuck::Zeroable for $name {}
            unsafe impl bytemuck::Pod for $name {}

            impl Default for $name {
                #[inline(always)]
                fn default() -> Self {
                    bytemuck::Zeroable::zeroed()
                }
            }

            $(impl $operator for $name {
                type Output = Self;

                #[inline(always)]
                fn $method(self, other: Self) -> Self {
                    Self(unsafe { $instruction(self.0, other.0) })
                }
            })*

            impl AddAssign for $name {
                #[inline(always)]
                fn add_assign(&mut self, other: Self) {
                    *self = *self + other;
                }
            }

            impl Neg for $name {
                type Output = Self;

                #[inline(always)]
                fn neg(self) -> Self {
                    Self::splat(-0.0) - self
                }
            }

            impl Block for $name {
                type Number = <$plain as Block>::Number;
                type Fused = Self;

                #[inline(always)]
                fn repeat(number: Self::Number) -> Self {
                    Self(unsafe { $set(number) })
                }

                #[inline(always)]
                fn splat(value: f64) -> Self {
                    Self::repeat(value as Self::Number)
                }

                #[inline(always)]
                fn mul_add(self, factor: Self, term: Self) -> Self {
                    Self(unsafe { $fmadd(self.0, factor.0, term.0) })
                }

                #[inline(always)]
                fn mul_neg_add(self, factor: Self, term: Self) -> Self {
                    Self(unsafe { $fnmadd(self.0, factor.0, term.0) })
                }

                #[inline(always)]
                fn narrow(block: Lanes) -> Self {
                    Self(unsafe { $narrow(bytemuck::cast(block)) })
                }

                #[inline(always)]
                fn widen(self) -> Lanes {
                    bytemuck::cast(unsafe { $widen(self.0) })
                }

                #[inline(always)]
                fn beside_one(self) -> Self {
                    bytemuck::cast(bytemuck::cast::<Self, $plain>(self).beside_one())
                }
            }
        };
    }

    #[inline(always)]
    unsafe fn same(register: __m256d) -> __m256d {
        register
    }

    fused!(
        FusedLanes(__m256d) for Lanes,
        [_mm256_set1_pd, _mm256_fmadd_pd, _mm256_fnmadd_pd, same, same],
        Add add _mm256_add_pd, Sub sub _mm256_sub_pd, Mul mul _mm256_mul_pd, Div div _mm256_div_pd
    );
    fused!(
        FusedSingles(__m128) for Singles,
        [_mm_set1_ps, _mm_fmadd_ps, _mm_fnmadd_ps, _mm256_cvtpd_ps, _mm256_cvtps_pd],
        Add add _mm_add_ps, Sub sub _mm_sub_ps, Mul mul _mm_mul_ps, Div div _mm_div_ps
    );
}

#[cfg(test)]
mod tests {
    use crate::numeric::{Block, Lanes, Singles, cast};

    #[inline(always)]
    fn every_operation<V: Block, T: Block>(a: Lanes, b: T) -> [Lanes; 6] {
        let (a, b, c) = (V::narrow(a), cast::<T, V>(b), V::splat(0.75));
        [a.mul_add(b, c), a.mul_neg_add(b, c), (a - b) / c, -(a + b), a * c, a.beside_one()].map(V::widen)
    }

    /// The numbers are such that a product needs no rounding, and so fusing it changes nothing.
    #[test]
    fn the_widest_blocks_calculate_as_the_plain_ones() {
        let (a, b) = (Lanes::from([1.5, -2.0, 2f64.powi(-70), 7.0]), Lanes::from([0.25, 3.0, 1.0, -0.5]));
        assert_eq!(widest!(Lanes => every_operation::<Lanes>(a, b)), every_operation::<Lanes, Lanes>(a, b));
        let b = Singles::narrow(b);
        assert_eq!(widest!(Singles => every_operation::<Singles>(a, b)), every_operation::<Singles, Singles>(a, b));
    }
}
