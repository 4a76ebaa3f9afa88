//! Vectors as long as a whole radiation field, shared among the threads in fixed chunks. So no sum depends on how
//! many threads there are.

use super::{Lanes, add_scaled, grain, splat};
use rayon::prelude::*;

/// Small enough that a chunk stays in the cache while several others are read.
const CHUNK: usize = 512;

/// The fewest chunks for a thread, when each is worked on `passes` times.
fn chunks_per_thread(passes: usize) -> usize {
    grain(16 * CHUNK * passes.max(1))
}

/// `count` vectors of zeros.
pub fn zeros(count: usize) -> Vec<Lanes> {
    rayon::iter::repeat_n(Lanes::ZERO, count).with_min_len(CHUNK * chunks_per_thread(1)).collect()
}

/// `work` on each chunk of `x`, with the chunk's offset.
fn each_chunk(x: &[Lanes], passes: usize, work: &(dyn Fn(usize, &[Lanes]) -> Vec<f64> + Sync)) -> Vec<Vec<f64>> {
    x.par_chunks(CHUNK).enumerate().with_min_len(chunks_per_thread(passes)).map(|(k, x)| work(k * CHUNK, x)).collect()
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
    y.par_chunks_mut(CHUNK).enumerate().with_min_len(chunks_per_thread(terms.len())).for_each(|(k, y)| {
        if keep != 1.0 {
            y.iter_mut().for_each(|y| *y *= splat(keep));
        }
        terms.iter().for_each(|(factor, x)| add_scaled(y, *factor, &x[k * CHUNK..]));
    });
}
