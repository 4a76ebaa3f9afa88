//! Problem files, and the tables and atoms that they name.

use serde_json::{Map, Value};
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use stokeslab::Error;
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
        let text = if path == Path::new("-") {
            read_text(io::stdin(), MAX_INPUT_BYTES)
        } else {
            File::open(path).and_then(|file| read_text(file, MAX_INPUT_BYTES))
        };
        let text = text.map_err(|error| unreadable("problem", path, &error))?;
        Ok(Self { text, folder: path.parent().unwrap_or(path).to_owned() })
    }

    /// Parses a problem or a request from this input, and replaces `tableFile` and `atomFile` with what they hold.
    pub fn parse(&self, text: &str) -> Result<Value, Error> {
        let mut value = json::parse(text)?;
        for pointer in ["/medium", "/problem/medium"] {
            let Some(medium) = value.pointer_mut(pointer).and_then(Value::as_object_mut) else { continue };
            self.include(medium, "table", |text| Ok(text.into()))?;
            self.include(medium, "atom", |text| json::parse(&text))?;
        }
        Ok(value)
    }

    /// Gives `name` the `contents` of the file that the key `name`File names.
    fn include(
        &self,
        medium: &mut Map<String, Value>,
        name: &str,
        contents: fn(String) -> Result<Value, Error>,
    ) -> Result<(), Error> {
        let key = format!("medium.{name}File");
        let invalid = |message: String| Error::Invalid { key: key.clone(), message };
        let Some(file) = medium.remove(&format!("{name}File")) else { return Ok(()) };
        let path = self.folder.join(file.as_str().ok_or_else(|| invalid("expected a file name in quotes".into()))?);
        // UTF-16 takes two bytes a character.
        let text = File::open(&path).and_then(|file| read_text(file, 2 * MAX_BYTES));
        let contents =
            contents(text.map_err(|error| unreadable(&key, &path, &error))?).map_err(|error| match error {
                Error::Invalid { message, .. } => invalid(message),
                other => other,
            })?;
        if medium.insert(name.into(), contents).is_some() {
            return Err(invalid(format!("give either `{name}` or `{name}File`")));
        }
        medium.entry("kind").or_insert("atmosphere".into());
        Ok(())
    }
}

fn read_text(source: impl Read, limit: usize) -> io::Result<String> {
    let mut bytes = Vec::new();
    if source.take(limit as u64 + 1).read_to_end(&mut bytes)? > limit {
        return Err(io::ErrorKind::FileTooLarge.into());
    }
    Ok(text::decode(&bytes))
}

fn unreadable(key: &str, path: &Path, error: &io::Error) -> Error {
    Error::Invalid { key: key.into(), message: format!("cannot read {path:?}: {error}") }
}
