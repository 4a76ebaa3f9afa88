//! Loops that are shared among rayon's threads.
//!
//! A solve has hundreds of them, most of under a millisecond, and waking a thread takes a good part of that. So they
//! are not rayon's parallel iterators, whose threads go to sleep as soon as they have to wait. Here the threads take
//! one item at a time, which ends them all together, and the first one stays awake for the others.
//!
//! `--cfg rayon_iterators` swaps in rayon's iterators, for `make bench-against AGAINST=rayon` to compare with.

use rayon::Yield;
use rayon::iter::{IntoParallelIterator, ParallelIterator};
use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

/// Whether this build can have more than one thread.
pub const THREADED: bool = cfg!(any(feature = "threads", not(target_family = "wasm")));

/// The least work, in arithmetic operations, that is worth a thread.
const WORTH_A_THREAD: usize = 50_000;
/// The cost of an item that is always worth a thread.
pub const HEAVY: usize = WORTH_A_THREAD;

/// About 10 µs and 1 ms.
const LEAST_PATIENCE: usize = 500;
const MOST_PATIENCE: usize = 32_000;

thread_local! {
    /// Whether this thread is in a shared loop, where the others are busy too.
    static SHARING: Cell<bool> = const { Cell::new(false) };
    /// How many times this thread looks for work before it gives up.
    static PATIENCE: Cell<usize> = const { Cell::new(LEAST_PATIENCE) };
}

/// The threads that a loop started now could have.
#[inline]
pub fn available() -> usize {
    if THREADED && !SHARING.get() { rayon::current_num_threads() } else { 1 }
}

/// Items that can be taken from either end, by any thread.
pub trait Items: DoubleEndedIterator<Item: Send> + ExactSizeIterator + Send {}

impl<I: DoubleEndedIterator<Item: Send> + ExactSizeIterator + Send> Items for I {}

/// `work` on each of `items`, which costs about `operations`.
pub fn for_each<I: Items>(items: I, operations: usize, work: impl Fn(I::Item) + Sync) {
    for_each_with(items, operations, |_: &mut (), item| work(item));
}

/// The same, with some scratch space for each thread.
pub fn for_each_with<I: Items, S: Default>(items: I, operations: usize, work: impl Fn(&mut S, I::Item) + Sync) {
    let threads = available().min(items.len()).min(items.len().saturating_mul(operations) / WORTH_A_THREAD);
    if !THREADED || threads < 2 {
        let mut scratch = S::default();
        return items.for_each(|item| work(&mut scratch, item));
    }
    if cfg!(rayon_iterators) {
        let work = |scratch: &mut S, item| sharing(|| work(scratch, item));
        return Vec::from_iter(items).into_par_iter().for_each_init(S::default, work);
    }
    let items = Mutex::new(items);
    // Two threads start from opposite ends, so each finds in its cache the depths that it had in the loop before.
    let take = |thread: usize| {
        let mut items = items.lock().unwrap_or_else(PoisonError::into_inner);
        if thread.is_multiple_of(2) { items.next() } else { items.next_back() }
    };
    together(threads, &|thread| {
        let mut scratch = S::default();
        while let Some(item) = take(thread) {
            work(&mut scratch, item);
        }
    });
}

/// `value` of each index below `count`, which costs about `operations`.
pub fn map<T: Send>(count: usize, operations: usize, value: impl Fn(usize) -> T + Sync) -> Vec<T> {
    let mut values: Vec<Option<T>> = std::iter::repeat_with(|| None).take(count).collect();
    for_each(values.iter_mut().enumerate(), operations, |(index, place)| *place = Some(value(index)));
    values.into_iter().flatten().collect()
}

/// Runs this thread's part of a shared loop, in which further loops are serial.
#[inline]
fn sharing(work: impl FnOnce()) {
    SHARING.set(true);
    work();
    SHARING.set(false);
}

/// Runs `work` for each thread's number: 0 here, and the others wherever a thread is free.
fn together(threads: usize, work: &(dyn Fn(usize) + Sync)) {
    let running = AtomicUsize::new(threads);
    let run = &|thread| {
        sharing(|| work(thread));
        running.fetch_sub(1, Ordering::Relaxed);
    };
    rayon::in_place_scope(|scope| {
        (1..threads).for_each(|thread| scope.spawn(move |_| run(thread)));
        run(0);
        help_until(&|| running.load(Ordering::Relaxed) == 0);
    });
}

/// Runs the pool's jobs without going to sleep, until `done`, or until there has been none for a while.
///
/// On a busy machine two threads may share a core, and then one that waits awake only keeps the other from working.
/// So a wait that comes to nothing halves the patience, and one that is rewarded doubles it.
pub fn help_until(done: &dyn Fn() -> bool) {
    let mut idle = 0;
    loop {
        let finished = done();
        if finished || rayon::yield_now() == Some(Yield::Executed) {
            if std::mem::take(&mut idle) > 0 {
                PATIENCE.set((2 * PATIENCE.get()).min(MOST_PATIENCE));
            }
            if finished {
                return;
            }
        } else if idle < PATIENCE.get() {
            idle += 1;
        } else {
            return PATIENCE.set((idle / 2).max(LEAST_PATIENCE));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_item_is_done_once_and_in_its_place_even_in_nested_loops() {
        for threads in [1, 2, 5] {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            for count in [0, 1, 2, 3, 1000] {
                let calls = AtomicUsize::new(0);
                let row = |i| map(3, HEAVY, |j| (calls.fetch_add(1, Ordering::Relaxed), 3 * i + j).1);
                assert_eq!(pool.install(|| map(count, HEAVY, row)).concat(), Vec::from_iter(0..3 * count));
                assert_eq!(calls.into_inner(), 3 * count);
            }
        }
    }
}
