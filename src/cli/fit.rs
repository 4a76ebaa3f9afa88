//! The commands `fit` and `observation`.

use super::input::Input;
use super::output::{self, Format};
use super::{Failure, Status, progress, sweep};
use std::io::Write;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use stokeslab::fit::Fit;
use stokeslab::{Error, Solver};

/// What a shell reports for a program that Ctrl-C ended.
const KILLED: i32 = 130;

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// Lets the first Ctrl-C stop the fit, and the second the program.
fn catch_interrupts() {
    // Without a handler Ctrl-C still ends the program, so a failure here costs only the best fit so far.
    let _ = ctrlc::set_handler(|| {
        if INTERRUPTED.swap(true, Ordering::Relaxed) {
            std::process::exit(KILLED);
        }
    });
}

fn is_interrupted() -> bool {
    INTERRUPTED.load(Ordering::Relaxed)
}

pub fn one(input: &Input, format: Format, out: &mut impl Write) -> Result<Status, Failure> {
    catch_interrupts();
    let fit = fit(input, &input.text)?;
    output::fit_heading(out, format, &fit.free, false)?;
    output::fit(out, format, &fit, &fit.free, None)?;
    Ok(report(&fit, ""))
}

pub fn lines(input: &Input, format: Format, out: &mut impl Write) -> Result<Status, Failure> {
    let lines = sweep::lines(input)?;
    let free = sweep::keys(lines.iter().map(|&(_, line)| line), "/free");
    catch_interrupts();
    output::fit_heading(out, format, &free, true)?;
    let worst = sweep::run(lines.into_iter().take_while(|_| !is_interrupted()), format, out, |number, line, out| {
        let fit = fit(input, line)?;
        output::fit(out, format, &fit, &free, Some(number))?;
        Ok(report(&fit, &format!("line {number}: ")))
    })?;
    Ok(if is_interrupted() { worst.max(Status::NotConverged) } else { worst })
}

pub fn inspect(input: &Input, out: &mut impl Write) -> Result<Status, Failure> {
    let inspection = input.parse_fit(&input.text)?.inspect()?;
    output::json(out, &inspection)?;
    for question in inspection.questions.iter().filter(|question| !question.answered) {
        eprintln!("note: reading.{}: {}", question.key, question.reason);
    }
    inspection.warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));
    Ok(Status::Solved)
}

fn fit(input: &Input, text: &str) -> Result<Fit, Error> {
    let (request, draw) = (input.parse_fit(text)?, progress::fit_bar());
    Solver::new().fit_with(&request, &mut |progress| {
        draw(progress);
        if is_interrupted() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    })
}

/// Repeats the warnings of a fit and of its best solution on standard error.
fn report(fit: &Fit, place: &str) -> Status {
    let of_best = fit.solutions.iter().take(1).flat_map(|best| &best.warnings);
    fit.warnings.iter().chain(of_best).for_each(|warning| eprintln!("warning: {place}{warning}"));
    if fit.converged {
        return Status::Solved;
    }
    let outcome = if fit.cancelled { "stopped" } else { "not converged" };
    eprintln!("error: {place}{outcome} after {} models", fit.solves);
    Status::NotConverged
}
