//! Arguments, commands and exit statuses.

mod fit;
mod input;
mod output;
mod progress;
mod sweep;

use clap::{Parser, Subcommand};
use input::Input;
use output::Format;
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use stokeslab::convergence::StudyRequest;
use stokeslab::request::{LineName, Request, json};
use stokeslab::{Error, Solution, Solver};

/// Where a problem lists the keys of its responses.
const RESPONSES: &str = "/output/responses";

const EXAMPLES: &str = r#"Examples:
  echo '{"medium": {"thickness": 100}}' | stokeslab solve -
  stokeslab solve problem.json --format csv > profiles.csv
  stokeslab solve --lines sweep.jsonl > results.jsonl

Every key of a problem has a default, so {} is one; docs/problem-format.md lists them.
RAYON_NUM_THREADS limits the number of threads.

Exit status: 0 solved; 1 the output could not be written; 2 bad input; 3 not converged (the result is still printed)."#;

const STUDY_EXAMPLE: &str = r#"Example:
  echo '{"problem": {"medium": {"kind": "atmosphere", "line": "sr-i-4607"}}, "levels": 5,
         "formalSolvers": ["delo-linear", "delopar"], "opticalDepths": ["trapezoidal", "hermite"]}' |
    stokeslab study - --format csv

Each formal solver runs with each scheme on 10, 20, ... 10 * 2^levels cells. Every key has a default."#;

const TABLE_EXAMPLE: &str = r#"Example:
  echo '{"medium": {"tableFile": "model.atmos", "line": "ca-ii-k"}}' | stokeslab table - > ca-ii-k.csv"#;

const FIT_EXAMPLES: &str = r#"Examples:
  echo '{"problem": {"medium": {"kind": "cloud"}}, "observationFile": "prominence.csv",
         "free": ["medium.field.gauss", "medium.field.inclination", "medium.field.azimuth"]}' > request.json
  stokeslab fit request.json --format csv
  stokeslab fit --lines pixels.jsonl > fits.jsonl

What the observation's file leaves open is asked for by key; docs/observations.md and docs/fitting.md list the keys.
Ctrl-C prints the best fit so far.

Exit status: 0 fitted; 1 the output could not be written; 2 bad input; 3 not converged or stopped (the result is still printed)."#;

const OBSERVATION_EXAMPLE: &str = r#"Example:
  echo '{"observationFile": "profiles.fits"}' | stokeslab observation -"#;

/// Computes how scattering and magnetic fields polarize a spectral line.
#[derive(Parser)]
#[command(version, after_help = EXAMPLES)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Solve a problem and print the emergent Stokes profiles
    #[command(after_help = EXAMPLES)]
    Solve {
        /// A JSON problem file, or - for standard input
        problem: PathBuf,
        /// How to print the result
        #[arg(long, value_enum, default_value_t)]
        format: Format,
        /// Read one problem per line, and print one result per line (JSON Lines)
        #[arg(long)]
        lines: bool,
    },
    /// Find the fields, and any other keys, that explain an observed profile
    #[command(after_help = FIT_EXAMPLES)]
    Fit {
        /// A JSON request file, or - for standard input
        request: PathBuf,
        /// How to print the result
        #[arg(long, value_enum, default_value_t)]
        format: Format,
        /// Read one request per line, and print one result per line (JSON Lines)
        #[arg(long)]
        lines: bool,
    },
    /// Print how a fit would read its observation, with a guess for whatever the file leaves open
    #[command(after_help = OBSERVATION_EXAMPLE)]
    Observation {
        /// A JSON request file as for `fit`, or - for standard input
        request: PathBuf,
    },
    /// Measure how the error falls with the number of depth points, in a smoothed atmosphere
    #[command(after_help = STUDY_EXAMPLE)]
    Study {
        /// A JSON request file, or - for standard input
        request: PathBuf,
        /// How to print the result
        #[arg(long, value_enum, default_value_t)]
        format: Format,
    },
    /// Print the table of a problem's atmosphere: the populations, rates and opacities of its line
    #[command(after_help = TABLE_EXAMPLE)]
    Table {
        /// A JSON problem file, or - for standard input
        problem: PathBuf,
    },
    /// Print a built-in atmosphere, as a template for your own
    Template {
        /// ca-i-4227, sr-i-4607, mg-ii-k or ca-ii-k for a line's table; another built-in line for the plain model
        #[arg(default_value = "ca-i-4227")]
        line: LineName,
    },
}

/// How a run ended, from best to worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Solved,
    NotConverged,
    Refused,
}

/// Why a run stopped early.
#[derive(Debug, thiserror::Error)]
enum Failure {
    #[error(transparent)]
    Input(#[from] Error),
    #[error("cannot write the result: {0}")]
    Output(#[from] io::Error),
}

/// Runs the command that the arguments name.
pub fn run() -> ExitCode {
    let mut out = io::BufWriter::new(io::stdout().lock());
    let outcome = execute(Arguments::parse().command, &mut out).and_then(|status| Ok(out.flush().map(|()| status)?));
    ExitCode::from(match outcome {
        Ok(Status::Solved) => 0,
        Ok(Status::Refused) => 2,
        Ok(Status::NotConverged) => 3,
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => 0,
        Err(failure) => {
            eprintln!("error: {failure}");
            if matches!(failure, Failure::Input(_)) { 2 } else { 1 }
        }
    })
}

fn execute(command: Command, out: &mut impl Write) -> Result<Status, Failure> {
    match command {
        Command::Solve { problem, format, lines: true } => solve_lines(&Input::read(&problem)?, format, out),
        Command::Solve { problem, format, lines: false } => {
            let input = Input::read(&problem)?;
            let solution = solve(&input, &input.text)?;
            let responses = sweep::keys([input.text.as_str()], RESPONSES);
            output::solution_heading(out, format, &responses, false)?;
            output::solution(out, format, &solution, &responses, None)?;
            Ok(report(&solution, ""))
        }
        Command::Fit { request, format, lines: true } => fit::lines(&Input::read(&request)?, format, out),
        Command::Fit { request, format, lines: false } => fit::one(&Input::read(&request)?, format, out),
        Command::Observation { request } => fit::inspect(&Input::read(&request)?, out),
        Command::Study { request, format } => {
            let input = Input::read(&request)?;
            let mut request: StudyRequest = json::typed(input.parse(&input.text)?)?;
            request.problem.warnings = json::repeated_keys(&input.text);
            let study = stokeslab::convergence::study(&request, &mut progress::bar())?;
            output::study(out, format, &study)?;
            study.warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));
            if !study.converged {
                eprintln!("error: not every solve of the study converged");
            }
            Ok(if study.converged { Status::Solved } else { Status::NotConverged })
        }
        Command::Table { problem } => {
            let input = Input::read(&problem)?;
            let mut request = read(&input, &input.text)?;
            request.output.table = true;
            let solution = Solver::new().solve_request_with(&request, &mut progress::bar())?;
            out.write_all(solution.table.as_deref().unwrap_or_default().as_bytes())?;
            Ok(report(&solution, ""))
        }
        Command::Template { line } => {
            out.write_all(line.template().as_bytes())?;
            Ok(Status::Solved)
        }
    }
}

fn read(input: &Input, text: &str) -> Result<Request, Error> {
    let mut problem = Request::from_value(input.parse(text)?)?;
    problem.warnings = json::repeated_keys(text);
    Ok(problem)
}

fn solve(input: &Input, text: &str) -> Result<Solution, Error> {
    Solver::new().solve_request_with(&read(input, text)?, &mut progress::bar())
}

fn solve_lines(input: &Input, format: Format, out: &mut impl Write) -> Result<Status, Failure> {
    let lines = sweep::lines(input)?;
    let responses = sweep::keys(lines.iter().map(|&(_, line)| line), RESPONSES);
    output::solution_heading(out, format, &responses, true)?;
    sweep::run(lines, format, out, |number, line, out| {
        let solution = solve(input, line)?;
        output::solution(out, format, &solution, &responses, Some(number))?;
        Ok(report(&solution, &format!("line {number}: ")))
    })
}

/// Repeats a result's notes and warnings on standard error, where they are seen even when the output goes to a file.
fn report(solution: &Solution, place: &str) -> Status {
    solution.model.iter().flat_map(|model| &model.notes).for_each(|note| eprintln!("note: {place}{note}"));
    solution.warnings.iter().for_each(|warning| eprintln!("warning: {place}{warning}"));
    if solution.converged {
        return Status::Solved;
    }
    eprintln!("error: {place}not converged after {} iterations", solution.iterations);
    Status::NotConverged
}
