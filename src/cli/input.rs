//! Problem files, and the tables that they name.

use serde_json::Value;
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
    /// Where a relative `tableFile` starts.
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

    /// Parses a problem or a request from this input, and replaces `tableFile` with the table's text.
    pub fn parse(&self, text: &str) -> Result<Value, Error> {
        const KEY: &str = "medium.tableFile";
        let invalid = |message: &str| Error::Invalid { key: KEY.into(), message: message.into() };
        let mut value = json::parse(text)?;
        for pointer in ["/medium", "/problem/medium"] {
            let Some(medium) = value.pointer_mut(pointer).and_then(Value::as_object_mut) else { continue };
            let Some(name) = medium.remove("tableFile") else { continue };
            let path = self.folder.join(name.as_str().ok_or_else(|| invalid("expected a file name in quotes"))?);
            // UTF-16 takes two bytes a character.
            let table = File::open(&path).and_then(|file| read_text(file, 2 * MAX_BYTES));
            let table = table.map_err(|error| unreadable(KEY, &path, &error))?;
            if medium.insert("table".into(), table.into()).is_some() {
                return Err(invalid("give either `table` or `tableFile`"));
            }
            medium.entry("kind").or_insert("atmosphere".into());
        }
        Ok(value)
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
