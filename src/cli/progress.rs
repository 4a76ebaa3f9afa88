//! The progress bar.

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use std::ops::ControlFlow;
use stokeslab::Progress;

const STEPS: u64 = 1000;

/// A progress callback that draws on standard error if that is a terminal, and clears the line when dropped.
pub fn bar() -> impl FnMut(Progress) -> ControlFlow<()> {
    let style = ProgressStyle::with_template("{bar:30} {percent:>3}%  {elapsed}  {msg}").expect("a valid template");
    let bar = ProgressBar::new(STEPS).with_style(style).with_finish(ProgressFinish::AndClear);
    move |progress| {
        bar.set_position((progress.fraction * STEPS as f64) as u64);
        bar.set_message(format!("iteration {}, residual {:.1e}", progress.iteration, progress.residual));
        ControlFlow::Continue(())
    }
}
