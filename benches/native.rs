//! The native half of `make bench`. It reads one job from standard input, and prints what it measured.

use serde::Deserialize;
use serde_json::{Value, json};
use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Instant;
use stokeslab::{Problem, Solver};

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

/// A job of `run.mjs`.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Job {
    problems: Vec<Value>,
    warm: bool,
    probe: bool,
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let job: Job = serde_json::from_reader(std::io::stdin())?;
    let (mut solver, mut seconds, mut result) = (Solver::new(), Vec::new(), Value::Null);
    for text in job.problems.iter().map(Value::to_string) {
        if !job.warm {
            solver = Solver::new();
        }
        let start = Instant::now();
        let problem = Problem::from_json(&text)?;
        if job.probe {
            result = json!(stokeslab::probe::rates(&problem, &|| start.elapsed().as_secs_f64())?);
        } else {
            let solution = solver.solve(&problem)?;
            seconds.push(start.elapsed().as_secs_f64());
            result = json!(solution);
        }
    }
    println!("{}", json!({ "seconds": seconds, "bytes": MEMORY.peak.load(Relaxed), "result": result }));
    Ok(())
}
