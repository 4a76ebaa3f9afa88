//! The results as Python dataclasses, by way of their JSON Schemas.

use crate::medium::table;
use crate::{Progress, Solution, convergence, fit, observation};
use schemars::generate::SchemaSettings;
use serde_json::{Map, Value};
use std::collections::BTreeMap;

const HEAD: &str = r#"# Generated from the Rust types by `UPDATE_GENERATED=1 cargo test --lib bindings`. Do not edit.
"""The parts of a result. Their names are those of the JSON result, in snake case."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Literal

from ._records import Array, Record
"#;

/// These stay dicts, so that they can be passed in again.
const INPUTS: [&str; 2] = ["Problem", "Reading"];

/// The text of the module.
pub fn classes() -> String {
    let mut generator = SchemaSettings::draft07().for_serialize().into_generator();
    let roots = [
        generator.subschema_for::<Solution>(),
        generator.subschema_for::<Progress>(),
        generator.subschema_for::<table::Contents>(),
        generator.subschema_for::<convergence::Study>(),
        generator.subschema_for::<observation::Inspection>(),
        generator.subschema_for::<fit::Fit>(),
        generator.subschema_for::<fit::FitProgress>(),
    ];
    let mut module = Module { definitions: generator.definitions(), classes: BTreeMap::new() };
    for root in roots {
        module.annotation(root.as_value());
    }
    HEAD.to_owned() + &module.classes.into_values().collect::<String>()
}

struct Module<'a> {
    definitions: &'a Map<String, Value>,
    classes: BTreeMap<String, String>,
}

impl Module<'_> {
    /// The Python type of a schema. Any class that it names is added.
    fn annotation(&mut self, schema: &Value) -> String {
        if let Some(path) = schema["$ref"].as_str() {
            return self.named(path.rsplit('/').next().unwrap());
        }
        if let Some(choices) = ["allOf", "anyOf"].iter().find_map(|keyword| schema[keyword].as_array()) {
            return Vec::from_iter(choices.iter().map(|choice| self.annotation(choice))).join(" | ");
        }
        if let Some(names) = schema["oneOf"].as_array() {
            return format!(
                "Literal[{}]",
                Vec::from_iter(names.iter().map(|name| name["const"].to_string())).join(", ")
            );
        }
        let plain = match super::kind(schema) {
            "null" => "None".into(),
            "boolean" => "bool".into(),
            "integer" => "int".into(),
            "number" => "float".into(),
            "string" => "str".into(),
            "object" => format!("dict[str, {}]", self.annotation(&schema["additionalProperties"])),
            "array" => match &*self.annotation(&schema["items"]) {
                "float" | "float | None" | "Array" => "Array".into(),
                item => format!("list[{item}]"),
            },
            _ => panic!("no Python type for {schema}"),
        };
        if schema["type"][1] == "null" { plain + " | None" } else { plain }
    }

    fn named(&mut self, name: &str) -> String {
        let schema = &self.definitions[name];
        if INPUTS.contains(&name) {
            return "dict[str, Any]".into();
        }
        let Some(properties) = schema["properties"].as_object() else { return self.annotation(schema) };
        let name = name.replace("double", "Float");
        // A class may hold one of its own kind.
        if !self.classes.contains_key(&name) {
            self.classes.insert(name.clone(), String::new());
            let (mut meanings, mut fields) = (String::new(), String::new());
            for (key, property) in properties {
                meanings += &format!("        {}: {}\n", snake_case(key), description(property, 12));
                fields += &format!("    {}: {}\n", snake_case(key), self.annotation(property));
            }
            let docstring = format!("\"\"\"{}\n\n    Attributes:\n{meanings}    \"\"\"", description(schema, 4));
            let decorator = "@dataclass(frozen=True, eq=False, repr=False)";
            self.classes
                .insert(name.clone(), format!("\n\n{decorator}\nclass {name}(Record):\n    {docstring}\n\n{fields}"));
        }
        name
    }
}

fn description(schema: &Value, indent: usize) -> String {
    schema["description"].as_str().unwrap().replace('\n', &format!("\n{:indent$}", ""))
}

fn snake_case(name: &str) -> String {
    let spelled =
        |letter: char| if letter.is_uppercase() { format!("_{}", letter.to_lowercase()) } else { letter.into() };
    name.chars().map(spelled).collect()
}
