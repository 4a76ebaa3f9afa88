//! The progress bars. They draw on standard error if that is a terminal, and clear the line when dropped.

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use std::ops::ControlFlow;
use stokeslab::Progress;
use stokeslab::fit::FitProgress;

const STEPS: u64 = 1000;

/// Shows the share of the work that is done, and a message.
fn drawer() -> impl Fn(f64, String) {
    let style = ProgressStyle::with_template("{bar:30} {percent:>3}%  {elapsed}  {msg}").expect("a valid template");
    let bar = ProgressBar::new(STEPS).with_style(style).with_finish(ProgressFinish::AndClear);
    move |fraction, message| {
        bar.set_position((fraction * STEPS as f64) as u64);
        bar.set_message(message);
    }
}

/// The progress callback of a solve.
pub fn bar() -> impl FnMut(Progress) -> ControlFlow<()> {
    let draw = drawer();
    move |progress| {
        draw(progress.fraction, format!("iteration {}, residual {:.1e}", progress.iteration, progress.residual));
        ControlFlow::Continue(())
    }
}

/// Shows the progress of a fit.
pub fn fit_bar() -> impl Fn(FitProgress) {
    let draw = drawer();
    move |progress| {
        let stage = format!("{:?}", progress.stage).to_lowercase();
        let best = progress.best.map(|best| format!(", χ² {:.2}", best.chi_square)).unwrap_or_default();
        draw(progress.fraction, format!("{stage}, {} models{best}", progress.solves));
    }
}
