//! Generates the TypeScript types, defaults, limits and JSON Schema in `www/src/generated` from the Rust types.

use crate::medium::table;
use crate::problem::*;
use crate::{Progress, Solution, map, study};
use schemars::generate::SchemaSettings;
use serde_json::{Value, json};
use std::path::Path;

const NOTICE: &str =
    "// Generated from the Rust types by `UPDATE_GENERATED=1 cargo test --lib bindings`. Do not edit.\n";

#[test]
fn generated_files_are_current() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("www/src/generated");
    let files = [("types.ts", types()), ("constants.ts", constants()), ("problem.schema.json", schema())];
    for (name, text) in files {
        if std::env::var_os("UPDATE_GENERATED").is_some() {
            std::fs::create_dir_all(&folder).unwrap();
            std::fs::write(folder.join(name), &text).unwrap();
        }
        let committed = std::fs::read_to_string(folder.join(name)).unwrap_or_default().replace("\r\n", "\n");
        assert!(committed == text, "{name} is stale: run `UPDATE_GENERATED=1 cargo test --lib bindings`");
    }
}

/// The JSON Schema of a problem file.
fn schema() -> String {
    let settings = SchemaSettings::draft07().with(|settings| settings.inline_subschemas = true);
    let mut schema = settings.into_generator().into_root_schema_for::<Problem>().to_value();
    add_limits(&mut schema, "");
    schema["properties"]["$schema"] = json!({ "type": "string" });
    let media = &mut schema["properties"]["medium"]["oneOf"];
    media[0].as_object_mut().unwrap().remove("required").expect("a slab's `kind`, which may be left out");
    media[1]["properties"]["tableFile"] = json!({ "type": "string", "description": "Command line only: a table's path, from the problem file's folder." });
    format!("{schema:#}\n")
}

/// Writes the ranges into the schema of `key`, and panics at a number that has none.
fn add_limits(schema: &mut Value, key: &str) {
    let Some(keywords) = schema.as_object_mut() else { return };
    for (keyword, inner) in keywords.iter_mut() {
        match (keyword.as_str(), inner) {
            ("properties", Value::Object(properties)) => properties
                .iter_mut()
                .for_each(|(name, inner)| add_limits(inner, format!("{key}.{name}").trim_start_matches('.'))),
            ("oneOf" | "anyOf", Value::Array(choices)) => choices.iter_mut().for_each(|inner| add_limits(inner, key)),
            ("items", inner) => add_limits(inner, key),
            _ => {}
        }
    }
    keywords.remove("format");
    match kind(schema) {
        "number" | "integer" => {
            let limit = Limit::of(key).unwrap_or_else(|| panic!("{key} has no entry in LIMITS"));
            (schema["minimum"], schema["maximum"]) = (limit.min.into(), limit.max.into());
        }
        "array" => schema["maxItems"] = LONGEST_LISTS.iter().find(|(list, _)| *list == key).unwrap().1.into(),
        _ => {}
    }
}

/// A schema's type, apart from `null`.
fn kind(schema: &Value) -> &str {
    schema["type"].as_str().or(schema["type"][0].as_str()).unwrap_or("")
}

fn constants() -> String {
    let defaults = json!({
        "problem": Problem::default(),
        "slab": Medium::Slab(Slab::default()),
        "atmosphere": Medium::Atmosphere(Atmosphere::default()),
        "slabField": SlabField::default(),
        "atmosphereField": AtmosphereField::default(),
        "illumination": Illumination::default(),
        "transition": Transition::default(),
        "study": study::Request::default(),
        "map": map::Request::default(),
    });
    let limits: String =
        LIMITS.iter().map(|l| format!("  \"{}\": {{ min: {:?}, max: {:?} }},\n", l.key, l.min, l.max)).collect();
    let line = |name| {
        let contents = table::read(table::template(name)).unwrap();
        (json!(name).as_str().unwrap().to_owned(), json!({ "line": contents.line, "transition": contents.transition }))
    };
    let lines: Value =
        [LineName::CaI4227, LineName::SrI4607, LineName::MgIIK, LineName::CaIIK].map(line).into_iter().collect();
    let (rows, bytes) = (table::MAX_ROWS, table::MAX_BYTES);
    format!(
        r#"{NOTICE}import type * as T from "./types";

/** What each part of a problem is when its keys are left out. */
export const defaults: {{
  problem: T.Problem;
  slab: T.Slab;
  atmosphere: T.Atmosphere;
  slabField: T.SlabField;
  atmosphereField: T.AtmosphereField;
  illumination: T.Illumination;
  transition: T.Transition;
  study: T.StudyRequest;
  map: T.MapRequest;
}} = {defaults:#};

/** The closed range of every number in a problem, by key path without list indices. */
export const limits = {{
{limits}}} as const;

/** The largest atmosphere table. */
export const tableLimits = {{ rows: {rows}, bytes: {bytes} }} as const;

/** The constants and levels of the built-in lines. */
export const lines: Record<T.LineName, {{ line: T.LineConstants; transition: T.Transition }}> = {lines:#};
"#
    )
}

/// The types as Rust writes them, with every default filled in.
fn types() -> String {
    let mut generator = SchemaSettings::draft07().for_serialize().into_generator();
    generator.subschema_for::<Problem>();
    generator.subschema_for::<Solution>();
    generator.subschema_for::<Progress>();
    generator.subschema_for::<table::Contents>();
    generator.subschema_for::<study::Request>();
    generator.subschema_for::<study::Study>();
    generator.subschema_for::<map::Request>();
    generator.subschema_for::<map::RedistributionMap>();
    let mut definitions = generator.take_definitions(false);
    // serde merges a medium's keys with its tag; give each of the two its name back.
    for (index, name) in ["Slab", "Atmosphere"].into_iter().enumerate() {
        let variant = std::mem::replace(&mut definitions["Medium"]["oneOf"][index], json!({ "$ref": name }));
        definitions.insert(name.into(), variant);
    }
    let mut text = format!(
        "{NOTICE}
/** `T` with every key optional, at any depth. */
export type Sparse<T> = T extends (infer Item)[] ? Sparse<Item>[] : T extends object ? {{ [K in keyof T]?: Sparse<T[K]> }} : T;

/** A problem as one writes it: any key may be left out. */
export type ProblemInput = Sparse<Problem>;
"
    );
    for (name, schema) in &definitions {
        text += &format!("\n{}export type {name} = {};\n", comment(schema, ""), typescript(schema));
    }
    text
}

fn comment(schema: &Value, indent: &str) -> String {
    schema["description"]
        .as_str()
        .map(|text| format!("{indent}/** {} */\n", text.replace('\n', " ")))
        .unwrap_or_default()
}

fn typescript(schema: &Value) -> String {
    if let Some(reference) = schema["$ref"].as_str() {
        return reference.rsplit('/').next().unwrap().into();
    }
    if let Some(choices) = schema["oneOf"].as_array().or(schema["anyOf"].as_array()) {
        let choices = choices.iter().filter(|choice| kind(choice) != "null");
        return choices.map(typescript).collect::<Vec<_>>().join(" | ");
    }
    match (kind(schema), schema["properties"].as_object()) {
        _ if !schema["const"].is_null() => schema["const"].to_string(),
        ("number" | "integer", _) => "number".into(),
        ("array", _) => format!("{}[]", typescript(&schema["items"])),
        ("object", None) => format!("Record<string, {}>", typescript(&schema["additionalProperties"])),
        ("object", Some(properties)) => {
            let member = |(name, inner): (&String, &Value)| {
                let required = schema["required"].as_array().is_some_and(|names| names.contains(&json!(name)));
                format!("{}  {name}{}: {};\n", comment(inner, "  "), if required { "" } else { "?" }, typescript(inner))
            };
            format!("{{\n{}}}", properties.iter().map(member).collect::<String>())
        }
        (plain @ ("string" | "boolean"), _) => plain.into(),
        _ => panic!("no TypeScript type for {schema}"),
    }
}
