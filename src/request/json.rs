//! Reads JSON into the typed input, with errors that name the key or the line.

pub use super::syntax::repeated_keys;
use super::text::{decode, excerpt, nearest, without_mark};
use super::{Line, LineName, Medium, Request, VERSION};
use crate::error::{Error, full_engine_only};
use serde::de::{self, Deserialize, DeserializeOwned, Deserializer};
use serde_json::{Map, Value};

/// The key that an error names when it is about the input as a whole.
const ROOT: &str = "problem";

impl Request {
    /// Reads and validates a problem.
    ///
    /// ```
    /// let error = stokeslab::request::Request::from_json(r#"{ "medium": { "thikness": 10 } }"#).unwrap_err();
    /// assert_eq!(error.to_string(), "medium.thikness: unknown key; did you mean `thickness`?");
    /// ```
    pub fn from_json(text: &str) -> Result<Self, Error> {
        Ok(Self { warnings: repeated_keys(text), ..Self::from_value(parse(text)?)? })
    }

    /// Reads and validates the bytes of a problem file, in UTF-8 or UTF-16.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        Self::from_json(&decode(bytes))
    }

    /// Reads and validates a problem that is already a JSON value.
    pub fn from_value(value: Value) -> Result<Self, Error> {
        let problem: Self = typed(value)?;
        problem.validate()?;
        Ok(problem)
    }
}

/// Parses JSON text. The error names the line, the column and the likely cause.
pub fn parse(text: &str) -> Result<Value, Error> {
    let text = without_mark(text);
    serde_json::from_str(text).or_else(|error| {
        full_engine_only()?;
        Err(Error::invalid(ROOT, super::syntax::explain(text, &error)))
    })
}

/// Converts a JSON object to a problem, or to a request that holds one. The error names the key.
pub fn typed<T: DeserializeOwned>(mut value: Value) -> Result<T, Error> {
    let Some(keys) = value.as_object_mut() else {
        return Err(Error::invalid(ROOT, "expected a JSON object, such as {}"));
    };
    keys.remove("$schema");
    // A newer file may well hold keys that are unknown here, and the version is then the better explanation.
    if let Some(version) = keys.get("version").and_then(Value::as_f64).filter(|&v| v > f64::from(VERSION)) {
        let message = format!("this is format {version}, and this release reads format {VERSION}; update StokesLab");
        return Err(Error::invalid("version", message));
    }
    let of_full_engine = [
        ("medium", "fineStructure"),
        ("scattering", "interference"),
        ("scattering", "lineMixing"),
        ("scattering", "paschenBack"),
        ("output", "ambiguities"),
        ("output", "instrument"),
        ("output", "responses"),
        ("output", "responseMaps"),
        ("output", "responseHeights"),
    ];
    let kind = &value["medium"]["kind"];
    if kind == "atmosphere"
        || kind == "cloud"
        || of_full_engine.iter().any(|(part, key)| value[part].get(key).is_some())
    {
        full_engine_only()?;
    }
    tidy(&mut value, "")?;
    serde_path_to_error::deserialize(value).map_err(|error| {
        let (mut key, mut message) = (error.path().to_string(), error.inner().to_string());
        while let Some((inner_key, rest)) = message.strip_prefix("at `").and_then(|text| text.split_once("`: ")) {
            (key, message) = (format!("{key}.{inner_key}"), rest.to_owned());
        }
        let key = key.split('.').filter(|part| !part.is_empty()).map(excerpt).collect::<Vec<_>>().join(".");
        Error::invalid(if key.is_empty() { ROOT } else { &key }, reworded(&message))
    })
}

/// Lets `1e2` be a count, and refuses a list in place of an object, which serde would read by position.
fn tidy(value: &mut Value, key: &str) -> Result<(), Error> {
    const OBJECTS: &str = "problem medium atom front field illumination fineStructure transition scattering effects \
                           numerics output instrument reading noise weights map";
    const LISTS: &str =
        "rays temperatureChange fieldNodes velocityNodes profile levels lines elastic continua collisions";
    match value {
        Value::Number(number) => {
            if let Some(whole) = number.as_f64().filter(|x| x.fract() == 0.0 && (0.0..1e9).contains(x)) {
                *number = (whole as u32).into();
            }
        }
        Value::Array(items) => {
            let name = key.rsplit('.').next().unwrap_or(key);
            let is_among = |names: &str| names.split(' ').any(|known| known == name);
            if is_among(OBJECTS) || (is_among(LISTS) && items.iter().any(Value::is_array)) {
                return Err(Error::invalid(key, "expected an object with named keys, not a list"));
            }
            items.iter_mut().enumerate().try_for_each(|(n, item)| tidy(item, &format!("{key}[{n}]")))?;
        }
        // This is how the JavaScript library writes them.
        Value::String(text) if ["NaN", "Infinity", "-Infinity"].contains(&text.as_str()) => {
            return Err(Error::invalid(key, "must be a finite number"));
        }
        Value::Object(keys) => {
            for (name, inner) in keys {
                tidy(inner, format!("{key}.{}", excerpt(name)).trim_start_matches('.'))?;
            }
        }
        _ => {}
    }
    Ok(())
}

/// Turns serde's message into one for someone who writes JSON.
fn reworded(message: &str) -> String {
    let (found, expected) = message.rsplit_once(", expected ").unwrap_or((message, ""));
    let choices = || expected.split('`').skip(1).step_by(2);
    let has = |key: &str| choices().any(|choice| choice == key);
    let advice = |name: &str| match nearest(name, choices()) {
        Some(choice) => format!("did you mean `{choice}`?"),
        None => format!("expected {expected}"),
    };
    if let Some(name) = found.strip_prefix("unknown field ") {
        match name.trim_matches('`') {
            "tableFile" => "only the command line reads files; put the table's text in `table`".into(),
            "observationFile" => "only the command line reads files; put the file's contents in `observation`".into(),
            "atomFile" => "only the command line reads files; put the atom itself in `atom`".into(),
            "model" | "table" | "temperatureChange" | "fieldNodes" | "velocityNodes" if has("thickness") => {
                "a slab has no such key; add \"kind\": \"atmosphere\"".into()
            }
            "line" if has("thickness") => "a slab has no such key; add \"kind\": \"atmosphere\", or \"cloud\"".into(),
            "height" | "opticalDepth" | "dopplerWidth" | "beta" | "front" if has("depolarizingFraction") => {
                "only a cloud has this key; set \"kind\": \"cloud\"".into()
            }
            "fineStructure" if has("table") => {
                "only a slab has this key; choose a `line` such as \"mg-ii-hk\", or a multiplet's `table`".into()
            }
            name => format!("unknown key; {}", advice(name)),
        }
    } else if let Some(name) = found.strip_prefix("unknown variant ") {
        let of_clouds = name.starts_with("`he-i") && has("mg-ii-k");
        let advice =
            if of_clouds { "helium is solved in a cloud; set \"kind\": \"cloud\"".into() } else { advice(name) };
        format!("unknown value {}; {advice}", excerpt(name))
    } else if let Some(found) = found.strip_prefix("invalid type: ").or(found.strip_prefix("invalid value: ")) {
        let expected = match expected {
            "f64" => "a number",
            "u32" | "usize" => "a whole number, 0 or more",
            "a boolean" => "true or false",
            "a sequence" => "a list",
            "string or map" | "string" | "map with a single key" => "a name in quotes",
            other if other == "a map" || other.starts_with("struct") => "an object",
            other => other,
        };
        // The wasm is built without the formatting that would quote a string.
        let found = if found == "string " { "text in quotes" } else { found };
        let found = found.replace("floating point ", "").replace("integer ", "").replace("sequence", "a list");
        format!("expected {expected}, found {}", excerpt(&found))
    } else {
        message.replace("missing field", "missing key")
    }
}

/// Reads a buffered value, and carries the path within it in the message, where [`typed`] finds it.
pub(crate) fn nested<T: DeserializeOwned, E: de::Error>(value: Value) -> Result<T, E> {
    serde_path_to_error::deserialize(value).map_err(|e| E::custom(format_args!("at `{}`: {}", e.path(), e.inner())))
}

/// An object's `kind`, which may be left out, and its other keys.
pub(crate) fn kind_and_keys<'de, Kind: DeserializeOwned + Default, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<(Kind, Value), D::Error> {
    #[derive(serde::Deserialize)]
    struct Tag<Kind> {
        #[serde(default)]
        kind: Kind,
    }
    let mut keys = Map::deserialize(deserializer)?;
    let tag: Tag<Kind> = nested(Value::Object(keys.remove_entry("kind").into_iter().collect()))?;
    Ok((tag.kind, keys.into()))
}

/// The value of `key` that is called `name`.
pub(crate) fn named<T: DeserializeOwned>(key: &str, name: &str) -> Result<T, Error> {
    T::deserialize(Value::from(name)).map_err(|error| Error::invalid(key, reworded(&error.to_string())))
}

impl<'de> Deserialize<'de> for Medium {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(Default, serde::Deserialize)]
        #[serde(rename_all = "kebab-case")]
        enum Kind {
            #[default]
            Slab,
            Atmosphere,
            Cloud,
        }
        match kind_and_keys(deserializer)? {
            (Kind::Slab, keys) => nested(keys).map(Self::Slab),
            (Kind::Atmosphere, keys) => {
                full_engine_only().map_err(de::Error::custom)?;
                nested(keys).map(Self::Atmosphere)
            }
            (Kind::Cloud, keys) => {
                full_engine_only().map_err(de::Error::custom)?;
                nested(keys).map(Self::Cloud)
            }
        }
    }
}

impl<'de> Deserialize<'de> for Line {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match Value::deserialize(deserializer)? {
            levels if levels.get("lower").or(levels.get("upper")).is_some() => nested(levels).map(Self::Between),
            constants @ Value::Object(_) => nested(constants).map(Self::Custom),
            name => nested(name).map(Self::Named),
        }
    }
}

impl std::str::FromStr for LineName {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        named("medium.line", name)
    }
}
