//! Vectors as long as a whole radiation field, shared among the threads in fixed chunks. So no sum depends on how
//! many threads there are.

use super::{Lanes, add_scaled, parallel, splat};
use std::mem::MaybeUninit;

/// Small enough that a chunk stays in the cache while several others are read.
const CHUNK: usize = 1024;
/// What one pass over one vector costs, in arithmetic operations.
const PASS: usize = 8;

/// `count` stretches of `length` vectors. `fill` gets each as zeros, while they are in its thread's cache, with its
/// index and some scratch space; it costs about `operations`.
pub fn from_stretches<S: Default>(
    (count, length): (usize, usize),
    operations: usize,
    fill: impl Fn(&mut S, usize, &mut [Lanes]) + Sync,
) -> Vec<Lanes> {
    let mut vector = Vec::with_capacity(count * length);
    let stretches = vector.spare_capacity_mut()[..count * length].chunks_exact_mut(length).enumerate();
    parallel::for_each_with(stretches, operations + PASS * length, |scratch, (index, stretch)| {
        stretch.fill(MaybeUninit::new(Lanes::ZERO));
        // SAFETY: the line above has written every element.
        fill(scratch, index, unsafe { &mut *(std::ptr::from_mut(stretch) as *mut [Lanes]) });
    });
    // SAFETY: the stretches cover this length, and the loop has been through them all.
    unsafe { vector.set_len(count * length) };
    vector
}

/// `count` stretches of `length` vectors of zeros.
pub fn zeros(count: usize, length: usize) -> Vec<Lanes> {
    from_stretches((count, length), 0, |_: &mut (), _, _| {})
}

/// `factor` · x.
pub fn scaled(x: &[Lanes], factor: f64) -> Vec<Lanes> {
    let fill = |_: &mut (), k: usize, y: &mut [Lanes]| add_scaled(y, factor, &x[k * CHUNK..]);
    let mut y = from_stretches((x.len().div_ceil(CHUNK), CHUNK), PASS * CHUNK, fill);
    y.truncate(x.len());
    y
}

/// `work` on each chunk of `x`, with the chunk's offset.
fn each_chunk(x: &[Lanes], passes: usize, work: &(dyn Fn(usize, &[Lanes]) -> Vec<f64> + Sync)) -> Vec<Vec<f64>> {
    let chunk = |k: usize| work(k * CHUNK, &x[k * CHUNK..x.len().min((k + 1) * CHUNK)]);
    parallel::map(x.len().div_ceil(CHUNK), PASS * CHUNK * passes, chunk)
}

/// The scalar product of `x` with each of `others`.
pub fn dots(x: &[Lanes], others: &[impl AsRef<[Lanes]> + Sync]) -> Vec<f64> {
    let parts = each_chunk(x, others.len(), &|at, x| others.iter().map(|y| super::dot(x, &y.as_ref()[at..])).collect());
    (0..others.len()).map(|k| parts.iter().map(|part| part[k]).sum()).collect()
}

/// The scalar product.
pub fn dot(x: &[Lanes], y: &[Lanes]) -> f64 {
    dots(x, &[y])[0]
}

/// The 2-norm.
pub fn norm(x: &[Lanes]) -> f64 {
    dot(x, x).sqrt()
}

/// The largest magnitude; NaN counts as infinite.
pub fn max_abs(x: &[Lanes]) -> f64 {
    each_chunk(x, 1, &|_, x| vec![super::max_abs(x)]).concat().into_iter().fold(0.0, f64::max)
}

/// y ← `keep` · y + Σ factor · x.
pub fn update<'a, X: AsRef<[Lanes]> + ?Sized + 'a>(
    y: &mut [Lanes],
    keep: f64,
    terms: impl IntoIterator<Item = (f64, &'a X)>,
) {
    combine(y, keep, &terms.into_iter().map(|(factor, x)| (factor, x.as_ref())).collect::<Vec<_>>());
}

/// y ← `factor` · y.
pub fn scale(y: &mut [Lanes], factor: f64) {
    combine(y, factor, &[]);
}

fn combine(y: &mut [Lanes], keep: f64, terms: &[(f64, &[Lanes])]) {
    parallel::for_each(y.chunks_mut(CHUNK).enumerate(), PASS * CHUNK * (1 + terms.len()), |(k, y)| {
        if keep != 1.0 {
            y.iter_mut().for_each(|y| *y *= splat(keep));
        }
        terms.iter().for_each(|(factor, x)| add_scaled(y, *factor, &x[k * CHUNK..]));
    });
}
