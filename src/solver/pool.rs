//! Runs a whole solve on the thread pool.
//!
//! A solve has hundreds of short parallel steps. Entered from outside the pool, each would wake the workers and put the
//! caller to sleep. From inside, one worker carries on while the others help.

use super::monitor::Listener;
use std::ops::ControlFlow;
use std::sync::mpsc::channel;

/// `work`, whose progress reaches `listener` on the calling thread: a JavaScript callback can run nowhere else.
pub fn inside<T: Send>(listener: Listener, work: impl FnOnce(Listener) -> T + Send) -> T {
    let threaded = cfg!(any(feature = "threads", not(target_family = "wasm")));
    if !threaded || rayon::current_num_threads() == 1 || rayon::current_thread_index().is_some() {
        return work(listener);
    }
    let mut result = None;
    rayon::in_place_scope(|scope| {
        let ((report, reports), (answer, answers), result) = (channel(), channel(), &mut result);
        scope.spawn(move |_| {
            let ask = |progress| report.send(progress).ok().and_then(|()| answers.recv().ok());
            *result = Some(work(&mut |progress| ask(progress).unwrap_or(ControlFlow::Break(()))));
        });
        while reports.recv().is_ok_and(|progress| answer.send(listener(progress)).is_ok()) {}
    });
    result.expect("the scope waits for the work")
}
