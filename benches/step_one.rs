//! Step one natively: each line of standard input is one job, answered by a line of what it measured.

use peak_alloc::PeakAlloc;
use serde::Deserialize;
use serde_json::{Value, json};
use std::time::Instant;
use stokeslab::{Solver, probe, request::Request};

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

/// A job of `turns.mjs`. Every solve is cold.
#[derive(Deserialize)]
struct Job {
    problem: Value,
    /// Relative to those of the problem's accuracy.
    depths: f64,
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    for line in std::io::stdin().lines() {
        let job: Job = serde_json::from_str(&line?)?;
        let (text, start) = (job.problem.to_string(), Instant::now());
        let model = probe::step_one(&mut Solver::new(), &Request::from_json(&text)?, job.depths)?;
        println!(
            "{}",
            json!({ "seconds": start.elapsed().as_secs_f64(), "bytes": HEAP.peak_usage(), "result": model })
        );
    }
    Ok(())
}
