//! Runs a whole solve on the thread pool.
//!
//! A solve has hundreds of short parallel steps. Entered from outside the pool, each would wake the workers and put the
//! caller to sleep. From inside, one worker leads while the others help.

use super::monitor::Listener;
use crate::Progress;
use crate::numeric::parallel;
use rayon::Yield;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Condvar, Mutex, PoisonError};
use std::time::Duration;

/// `work`, whose progress reaches `listener` on the calling thread: a JavaScript callback can run nowhere else.
pub fn inside<T: Send>(listener: Listener, work: impl FnOnce(Listener) -> T + Send) -> T {
    if !parallel::THREADED || rayon::current_num_threads() == 1 || rayon::current_thread_index().is_some() {
        return work(listener);
    }
    let (mailbox, mut result) = (&Mailbox::default(), None);
    rayon::in_place_scope(|scope| {
        let _listening = Closing(mailbox);
        scope.spawn(|scope| {
            let (_working, leader) = (Closing(mailbox), rayon::current_thread_index());
            // A browser's pool has one solve at a time. A native one may have other work, and wakes sooner.
            if cfg!(target_family = "wasm") {
                scope.spawn_broadcast(move |_, thread| {
                    if Some(thread.index()) != leader {
                        stand_by(mailbox);
                    }
                });
            }
            result = Some(work(&mut |progress| mailbox.ask(progress)));
        });
        while let Some(Message::Progress(progress)) = mailbox.wait(|message| matches!(message, Message::Progress(_))) {
            mailbox.post(Some(Message::Answer(listener(progress))));
        }
    });
    see_grown_memory();
    result.expect("the scope waits for the work")
}

/// Keeps a helper awake for the length of a solve, but for naps in the long serial stretches.
fn stand_by(mailbox: &Mailbox) {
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

#[derive(Clone, Copy)]
enum Message {
    Progress(Progress),
    Answer(ControlFlow<()>),
}

/// Where the leader and the caller take turns. It is no channel, because that would have the caller wake into memory
/// that the leader has allocated: see [`see_grown_memory`].
#[derive(Default)]
struct Mailbox {
    message: Mutex<Option<Message>>,
    changed: Condvar,
    closed: AtomicBool,
}

impl Mailbox {
    fn post(&self, message: Option<Message>) {
        *self.message.lock().unwrap_or_else(PoisonError::into_inner) = message;
        self.changed.notify_all();
    }

    /// The next message that is `wanted`, unless the other side leaves first.
    fn wait(&self, wanted: fn(Message) -> bool) -> Option<Message> {
        let guard = self.message.lock().unwrap_or_else(PoisonError::into_inner);
        let guard = self.changed.wait_while(guard, |message| !message.is_some_and(wanted) && !self.is_closed());
        see_grown_memory();
        guard.unwrap_or_else(PoisonError::into_inner).take()
    }

    fn ask(&self, progress: Progress) -> ControlFlow<()> {
        self.post(Some(Message::Progress(progress)));
        match self.wait(|message| matches!(message, Message::Answer(_))) {
            Some(Message::Answer(answer)) => answer,
            _ => ControlFlow::Break(()),
        }
    }

    fn is_closed(&self) -> bool {
        self.closed.load(Ordering::Relaxed)
    }
}

/// Closes the mailbox when either side leaves, even by a panic, so that the other does not wait for ever.
struct Closing<'a>(&'a Mailbox);

impl Drop for Closing<'_> {
    fn drop(&mut self) {
        self.0.closed.store(true, Ordering::Relaxed);
        self.0.post(None);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::panic::catch_unwind;

    /// Reports until it is told to stop.
    fn count(listener: Listener) -> Option<usize> {
        (0..).find(|&iteration| listener(Progress { iteration, residual: 1.0, fraction: 0.0 }).is_break())
    }

    #[test]
    fn every_report_reaches_the_calling_thread_and_its_answer_comes_back() {
        let (caller, mut heard) = (std::thread::current().id(), Vec::new());
        let listener = &mut |progress: Progress| {
            heard.push((progress.iteration, std::thread::current().id()));
            if progress.iteration < 500 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        assert_eq!(inside(listener, count), Some(500));
        assert_eq!(heard, Vec::from_iter((0..=500).map(|iteration| (iteration, caller))));
    }

    #[test]
    fn a_panic_on_either_side_does_not_leave_the_other_waiting() {
        assert!(catch_unwind(|| inside(&mut |_| panic!("in the listener"), count)).is_err());
        assert!(catch_unwind(|| inside(&mut |_| ControlFlow::Continue(()), |_| panic!("in the work"))).is_err());
    }
}
