//! The numbers of a problem by their paths, such as `medium.field.gauss` or `output.rays.0.mu`.

use super::{Medium, Request, json};
use crate::Error;
use serde_json::{Value, json};

/// Errors write a list's entry as `rays[0]`, so that is read too.
fn parts(path: &str) -> impl Iterator<Item = &str> {
    path.split(['.', '[', ']']).filter(|part| !part.is_empty())
}

/// `path` in its usual spelling.
pub(crate) fn dotted(path: &str) -> String {
    Vec::from_iter(parts(path)).join(".")
}

/// `path` as [`Limit`](super::Limit) knows it.
pub(crate) fn unindexed(path: &str) -> String {
    Vec::from_iter(parts(path).filter(|part| part.parse::<usize>().is_err())).join(".")
}

/// The place of `path` in `keys`. An object gains the keys that it lacks.
fn place<'a>(keys: &'a mut Value, path: &str) -> Option<&'a mut Value> {
    parts(path).try_fold(keys, |outer, part| match outer {
        Value::Array(items) => items.get_mut(part.parse::<usize>().ok()?),
        Value::Object(keys) => Some(keys.entry(part).or_insert(json!({}))),
        _ => None,
    })
}

impl Request {
    /// The number at each of `paths`, if there is one.
    pub(crate) fn numbers<'a>(&self, paths: impl IntoIterator<Item = &'a str>) -> Vec<Option<f64>> {
        let mut keys = json!(self);
        paths.into_iter().map(|path| place(&mut keys, path)?.as_f64()).collect()
    }

    /// The same problem with other numbers at some paths, if that is valid.
    pub(crate) fn with<'a>(&self, numbers: impl IntoIterator<Item = (&'a str, f64)>) -> Result<Self, Error> {
        let mut keys = json!(self);
        for (path, number) in numbers {
            *place(&mut keys, path).ok_or_else(|| Error::invalid(path, "the problem has no such entry"))? =
                json!(number);
        }
        let mut changed = Self { warnings: self.warnings.clone(), ..json::typed(keys)? };
        if let (Medium::Atmosphere(changed), Medium::Atmosphere(own)) = (&mut changed.medium, &self.medium) {
            changed.bumps.clone_from(&own.bumps);
        }
        changed.validate().map(|()| changed)
    }
}
