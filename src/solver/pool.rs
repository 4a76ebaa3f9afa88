//! Runs a whole solve on the thread pool.
//!
//! A solve has hundreds of short parallel steps. Entered from outside the pool, each would wake the workers and put the
//! caller to sleep. From inside, one worker leads while the others help.

use crate::Error;
use crate::numeric::parallel;
use crate::solution::Listener;
use rayon::Yield;
use std::collections::VecDeque;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// `work`, whose progress reaches `listener` on the calling thread: a JavaScript callback can run nowhere else.
/// The work does not wait for the listener, so it learns at a later report that it is cancelled.
pub fn inside<T: Send, P: Send>(
    listener: Listener<P>,
    work: impl FnOnce(Listener<P>) -> Result<T, Error> + Send,
) -> Result<T, Error> {
    if !parallel::THREADED || rayon::current_num_threads() == 1 || rayon::current_thread_index().is_some() {
        return work(listener);
    }
    let (mailbox, mut result) = (&Mailbox::new(), Err(Error::Cancelled));
    let cancelled = rayon::in_place_scope(|scope| {
        let _listening = Closing(mailbox);
        scope.spawn(|scope| {
            let (_working, leader) = (Closing(mailbox), rayon::current_thread_index());
            // A browser's pool has one solve at a time. A native one may have other work, and wakes sooner.
            if cfg!(all(target_family = "wasm", not(rayon_iterators))) {
                scope.spawn_broadcast(move |_, thread| {
                    if Some(thread.index()) != leader {
                        stand_by(mailbox);
                    }
                });
            }
            result = work(&mut |progress| mailbox.post(progress));
        });
        std::iter::from_fn(|| mailbox.wait()).any(|progress| listener(progress).is_break())
    });
    see_grown_memory();
    if cancelled { Err(Error::Cancelled) } else { result }
}

/// Keeps a helper awake for the length of a solve, but for naps in the long serial stretches.
fn stand_by<P>(mailbox: &Mailbox<P>) {
    let closed = &|| mailbox.is_closed();
    parallel::help_until(closed);
    while !closed() {
        match rayon::yield_now() {
            Some(Yield::Executed) => parallel::help_until(closed),
            _ => std::thread::sleep(Duration::from_micros(200)),
        }
    }
}

/// In Chromium, a thread that slept while another grew the shared memory may keep the old size when it wakes, and trap
/// on an address beyond that. Growing by nothing brings it up to date.
fn see_grown_memory() {
    #[cfg(all(target_arch = "wasm32", feature = "threads"))]
    core::arch::wasm32::memory_grow::<0>(0);
}

/// The leader's reports to the caller. It is no channel, because that would have the caller wake straight into memory
/// that the leader has allocated: see [`see_grown_memory`].
struct Mailbox<P> {
    reports: Mutex<VecDeque<P>>,
    changed: Condvar,
    closed: AtomicBool,
}

impl<P> Mailbox<P> {
    fn new() -> Self {
        Self { reports: Mutex::default(), changed: Condvar::new(), closed: AtomicBool::new(false) }
    }

    /// Breaks if the caller has left.
    fn post(&self, progress: P) -> ControlFlow<()> {
        self.lock().push_back(progress);
        self.changed.notify_one();
        if self.is_closed() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    /// The next report, or none once the leader has left and all are read.
    fn wait(&self) -> Option<P> {
        let reports = self.changed.wait_while(self.lock(), |reports| reports.is_empty() && !self.is_closed());
        see_grown_memory();
        reports.unwrap_or_else(PoisonError::into_inner).pop_front()
    }

    fn lock(&self) -> MutexGuard<'_, VecDeque<P>> {
        self.reports.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn is_closed(&self) -> bool {
        self.closed.load(Ordering::Relaxed)
    }
}

/// Closes the mailbox when either side leaves, even by a panic, so that the other does not wait for ever.
struct Closing<'a, P>(&'a Mailbox<P>);

impl<P> Drop for Closing<'_, P> {
    fn drop(&mut self) {
        let _reports = self.0.lock();
        self.0.closed.store(true, Ordering::Relaxed);
        self.0.changed.notify_one();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Progress;
    use std::panic::catch_unwind;

    /// Makes `count` reports, unless it is cancelled.
    fn report(count: usize) -> impl FnOnce(Listener) -> Result<(), Error> {
        move |listener| {
            let stopped =
                (0..count).any(|iteration| listener(Progress { iteration, residual: 1.0, fraction: 0.0 }).is_break());
            if stopped { Err(Error::Cancelled) } else { Ok(()) }
        }
    }

    #[test]
    fn reports_reach_the_calling_thread_in_order_until_it_cancels() {
        // The work ends before the listener cancels, or with the report that cancels, or only by being cancelled.
        for (count, heard_count, finished) in [(500, 500, true), (501, 501, false), (usize::MAX, 501, false)] {
            let (caller, mut heard) = (std::thread::current().id(), Vec::new());
            let listener = &mut |progress: Progress| {
                heard.push((progress.iteration, std::thread::current().id()));
                if progress.iteration < 500 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            };
            assert_eq!(inside(listener, report(count)).is_ok(), finished);
            assert_eq!(heard, Vec::from_iter((0..heard_count).map(|iteration| (iteration, caller))));
        }
    }

    #[test]
    fn a_panic_on_either_side_does_not_leave_the_other_waiting() {
        assert!(catch_unwind(|| inside(&mut |_| panic!("in the listener"), report(usize::MAX))).is_err());
        assert!(
            catch_unwind(|| inside::<(), ()>(&mut |_| ControlFlow::Continue(()), |_| panic!("in the work"))).is_err()
        );
    }
}
