//! Problem files, and the tables, atoms and observations that they name.

use serde_json::{Map, Value};
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use stokeslab::Error;
use stokeslab::fit::FitRequest;
use stokeslab::observation;
use stokeslab::request::{json, text};
use stokeslab::table::MAX_BYTES;

/// The longest input, which a sweep of some millions of problems fits.
const MAX_INPUT_BYTES: usize = 1 << 30;

/// The text of an input file.
pub struct Input {
    pub text: String,
    /// Where a relative file name starts.
    folder: PathBuf,
}

impl Input {
    /// Reads the file at `path`, or standard input for `-`.
    pub fn read(path: &Path) -> Result<Self, Error> {
        let bytes = if path == Path::new("-") {
            read_bytes(io::stdin(), MAX_INPUT_BYTES)
        } else {
            File::open(path).and_then(|file| read_bytes(file, MAX_INPUT_BYTES))
        };
        let text = text::decode(&bytes.map_err(|error| unreadable("problem", path, &error))?);
        Ok(Self { text, folder: path.parent().unwrap_or(path).to_owned() })
    }

    /// Parses a problem or a request from this input, and replaces `tableFile` and `atomFile` with what they hold.
    pub fn parse(&self, text: &str) -> Result<Value, Error> {
        let mut value = json::parse(text)?;
        for pointer in ["/medium", "/problem/medium"] {
            let Some(medium) = value.pointer_mut(pointer).and_then(Value::as_object_mut) else { continue };
            // UTF-16 takes two bytes a character.
            if let Some(bytes) = self.take_file(medium, "medium.table", 2 * MAX_BYTES)? {
                medium.insert("table".into(), text::decode(&bytes).into());
                medium.entry("kind").or_insert("atmosphere".into());
            }
            if let Some(bytes) = self.take_file(medium, "medium.atom", 2 * MAX_BYTES)? {
                let atom = json::parse(&text::decode(&bytes));
                medium.insert("atom".into(), atom.map_err(|error| rekeyed(error, |_| "medium.atomFile".into()))?);
                medium.entry("kind").or_insert("atmosphere".into());
            }
        }
        Ok(value)
    }

    /// Parses the request of a fit, with its `observationFile` and `reading.wavelengthsFile` too.
    pub fn parse_fit(&self, text: &str) -> Result<FitRequest, Error> {
        let in_problem = |key: String| if key.starts_with("medium.") { format!("problem.{key}") } else { key };
        let mut value = self.parse(text).map_err(|error| rekeyed(error, in_problem))?;
        if let Some(reading) = value.get_mut("reading").and_then(Value::as_object_mut)
            && let Some(bytes) = self.take_file(reading, "reading.wavelengths", MAX_BYTES)?
        {
            reading.insert("wavelengths".into(), text::decode(&bytes).into());
        }
        let file = value.as_object_mut().map(|keys| self.take_file(keys, "observation", observation::MAX_BYTES));
        let file = file.transpose()?.flatten();
        let mut request = FitRequest::from_value(value)?;
        request.observation = file.map_or(request.observation, Into::into);
        request.problem.warnings = json::repeated_keys(text);
        Ok(request)
    }

    /// Reads the file that stands in for the key at `path`, such as `tableFile` for `medium.table`, and removes its name
    /// from `keys`.
    fn take_file(&self, keys: &mut Map<String, Value>, path: &str, limit: usize) -> Result<Option<Vec<u8>>, Error> {
        let (name, key) = (path.rsplit('.').next().unwrap_or(path), format!("{path}File"));
        let invalid = |message: String| Error::Invalid { key: key.clone(), message };
        let Some(file) = keys.remove(&format!("{name}File")) else { return Ok(None) };
        let file = self.folder.join(file.as_str().ok_or_else(|| invalid("expected a file name in quotes".into()))?);
        let bytes = File::open(&file).and_then(|file| read_bytes(file, limit));
        let bytes = bytes.map_err(|error| unreadable(&key, &file, &error))?;
        if keys.contains_key(name) {
            Err(invalid(format!("give either `{name}` or `{name}File`")))
        } else {
            Ok(Some(bytes))
        }
    }
}

fn rekeyed(error: Error, change: fn(String) -> String) -> Error {
    match error {
        Error::Invalid { key, message } => Error::Invalid { key: change(key), message },
        other => other,
    }
}

fn read_bytes(source: impl Read, limit: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if source.take(limit as u64 + 1).read_to_end(&mut bytes)? > limit {
        return Err(io::Error::other(format!("file too large; the limit is {} MB", limit >> 20)));
    }
    Ok(bytes)
}

fn unreadable(key: &str, path: &Path, error: &io::Error) -> Error {
    Error::Invalid { key: key.into(), message: format!("cannot read {path:?}: {error}") }
}
