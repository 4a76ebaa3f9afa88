//! The native half of the benchmarks: each line of standard input is one solve, answered by a line of what it measured.
//!
//! `make bench-against` builds this file against other commits too, of which the first release has no `Request`.

use serde::Deserialize;
use serde_json::{Value, json};
use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Instant;
#[cfg(first_release)]
use stokeslab::Problem;
use stokeslab::Solver;
#[cfg(not(first_release))]
use stokeslab::request::Request as Problem;

/// The system's allocator, with a high-water mark.
struct Counting {
    now: AtomicUsize,
    peak: AtomicUsize,
}

// SAFETY: every call goes on to `System` unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        self.peak.fetch_max(self.now.fetch_add(layout.size(), Relaxed) + layout.size(), Relaxed);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        self.now.fetch_sub(layout.size(), Relaxed);
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static MEMORY: Counting = Counting { now: AtomicUsize::new(0), peak: AtomicUsize::new(0) };

/// A job of `turns.mjs`.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Job {
    problem: Value,
    warm: bool,
    probe: bool,
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut solver = Solver::new();
    for line in std::io::stdin().lines() {
        let job: Job = serde_json::from_str(&line?)?;
        if !job.warm {
            solver = Solver::new();
        }
        let (text, start) = (job.problem.to_string(), Instant::now());
        let (problem, clock) = (Problem::from_json(&text)?, || start.elapsed().as_secs_f64());
        let (seconds, result) = if job.probe {
            let rates = stokeslab::probe::rates(&problem, &clock)?;
            (clock(), json!(rates))
        } else {
            #[cfg(first_release)]
            let solution = solver.solve(&problem)?;
            #[cfg(not(first_release))]
            let solution = solver.solve_request(&problem)?;
            (clock(), json!(solution))
        };
        println!("{}", json!({ "seconds": seconds, "bytes": MEMORY.peak.load(Relaxed), "result": result }));
    }
    Ok(())
}
