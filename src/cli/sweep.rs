//! Inputs with a problem or a request on each line.

use super::input::Input;
use super::output::{self, Format};
use super::{Failure, Status};
use serde_json::Value;
use std::collections::HashSet;
use std::io::Write;
use stokeslab::Error;
use stokeslab::request::json;

/// The lines that are not empty, with their numbers from 1.
pub fn lines(input: &Input) -> Result<Vec<(usize, &str)>, Error> {
    if input.text.trim().contains('\n') && json::parse(&input.text).is_ok() {
        let message = "this is one problem that runs over several lines; leave out --lines".into();
        return Err(Error::Invalid { key: "problem".into(), message });
    }
    Ok((1..).zip(input.text.lines()).filter(|(_, line)| !line.trim().is_empty()).collect())
}

/// Every key path that any of `texts` lists at `pointer`, in order. A CSV has to head their columns before it starts.
pub fn keys<'a>(texts: impl IntoIterator<Item = &'a str>, pointer: &str) -> Vec<String> {
    let listed = |text| json::parse(text).ok()?.pointer_mut(pointer)?.as_array_mut().map(std::mem::take);
    let is_path = |key: &&str| {
        key.starts_with(char::is_alphabetic) && key.chars().all(|c| c.is_ascii_alphanumeric() || "._[]".contains(c))
    };
    let path = |key: Value| key.as_str().filter(is_path).map(String::from);
    let mut seen = HashSet::new();
    texts.into_iter().filter_map(listed).flatten().filter_map(path).filter(|key| seen.insert(key.clone())).collect()
}

/// Has `answer` print the result of each line. That starts afresh, so that a result does not depend on how a sweep is
/// split into jobs.
pub fn run<'a, Out: Write>(
    lines: impl IntoIterator<Item = (usize, &'a str)>,
    format: Format,
    out: &mut Out,
    answer: impl Fn(usize, &str, &mut Out) -> Result<Status, Failure>,
) -> Result<Status, Failure> {
    let mut worst = Status::Solved;
    for (number, line) in lines {
        worst = worst.max(match answer(number, line, out) {
            Err(Failure::Input(error)) => {
                eprintln!("error: line {number}: {error}");
                output::refusal(out, format, &error, number)?;
                Status::Refused
            }
            status => status?,
        });
        out.flush()?;
    }
    Ok(worst)
}
