//! Generates the TypeScript types, defaults, limits and JSON Schema in `www/src/generated` from the Rust types, and the
//! Python package's classes.

mod python;

use crate::medium::table;
use crate::populations::ChosenLine;
use crate::request::*;
use crate::{Progress, Solution, convergence, fit, map, observation};
use schemars::generate::SchemaSettings;
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::path::Path;
use ts_rs::{TS, TypeVisitor};

const NOTICE: &str =
    "// Generated from the Rust types by `UPDATE_GENERATED=1 cargo test --lib bindings`. Do not edit.\n";

#[test]
fn generated_files_are_current() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"));
    let files = [
        ("www/src/generated/types.ts", types()),
        ("www/src/generated/constants.ts", constants()),
        ("www/src/generated/problem.schema.json", schema()),
        ("pkg-config/python/stokeslab/results.py", python::classes()),
    ];
    for (name, text) in files {
        if std::env::var_os("UPDATE_GENERATED").is_some() {
            std::fs::write(folder.join(name), &text).unwrap();
        }
        let committed = std::fs::read_to_string(folder.join(name)).unwrap_or_default().replace("\r\n", "\n");
        assert!(committed == text, "{name} is stale: run `UPDATE_GENERATED=1 cargo test --lib bindings`");
    }
}

/// The JSON Schema of a problem file.
fn schema() -> String {
    let settings = SchemaSettings::draft07().with(|settings| settings.inline_subschemas = true);
    let mut schema = settings.into_generator().into_root_schema_for::<Request>().to_value();
    add_limits(&mut schema, "");
    schema["properties"]["$schema"] = json!({ "type": "string" });
    let media = &mut schema["properties"]["medium"]["oneOf"];
    media[0].as_object_mut().unwrap().remove("required").expect("a slab's `kind`, which may be left out");
    media[1]["properties"]["tableFile"] = json!({ "type": "string", "description": "Command line only: a table's path, from the problem file's folder." });
    media[1]["properties"]["atomFile"] = json!({ "type": "string", "description": "Command line only: a model atom's path, from the problem file's folder." });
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
    // The places of levels, and what only checks other numbers, are held to the atom itself.
    let of_atom = key.starts_with("medium.atom") || ["medium.line.lower", "medium.line.upper"].contains(&key);
    let longest = LONGEST_LISTS.iter().find(|(list, _)| *list == key);
    match kind(schema) {
        "number" | "integer" if of_atom && Limit::of(key).is_none() => {}
        "array" if of_atom && longest.is_none() => {}
        "number" | "integer" => {
            let limit = Limit::of(key).unwrap_or_else(|| panic!("{key} has no entry in LIMITS"));
            (schema["minimum"], schema["maximum"]) = (limit.min.into(), limit.max.into());
        }
        "array" => schema["maxItems"] = longest.unwrap().1.into(),
        _ => {}
    }
}

/// A schema's type, apart from `null`.
fn kind(schema: &Value) -> &str {
    schema["type"].as_str().or(schema["type"][0].as_str()).unwrap_or("")
}

fn constants() -> String {
    let mut study = convergence::StudyRequest::default();
    study.problem = study.problem.filled_in();
    let defaults = json!({
        "problem": Request::default().filled_in(),
        "slab": Medium::Slab(Slab::default()),
        "atmosphere": Medium::Atmosphere(Atmosphere::default()),
        "cloud": Medium::Cloud(Cloud::default()),
        "slabField": SlabField::default(),
        "atmosphereField": AtmosphereField::default(),
        "illumination": Illumination::default(),
        "fineStructure": FineStructure::default(),
        "instrument": Instrument::default(),
        "transition": Transition::default(),
        "study": study,
        "map": map::Request::default(),
    });
    let limits: String =
        LIMITS.iter().map(|l| format!("  \"{}\": {{ min: {:?}, max: {:?} }},\n", l.key, l.min, l.max)).collect();
    let line = |name: LineName| {
        let (contents, chosen) = (table::read(name.template()).unwrap(), ChosenLine::named(name));
        let mut facts = json!({
            "line": contents.line.unwrap_or(chosen.constants()),
            "transition": contents.transition.unwrap_or(chosen.transition()),
            "tabulated": name.table().is_some(),
            "scatters": chosen.scatters(),
        });
        if let Some(multiplet) = chosen.multiplet() {
            facts["multiplet"] = json!(multiplet);
        }
        (json!(name).as_str().unwrap().to_owned(), facts)
    };
    let lines: Value = LineName::ALL.iter().copied().map(line).collect();
    let crossings = [1, 3].into_iter().flat_map(|term| crate::solver::helium_crossings(term, 5e3));
    let crossings = json!(Vec::from_iter(crossings.map(|gauss| (gauss * 10.0).round() / 10.0)));
    let (rows, bytes) = (table::MAX_ROWS, table::MAX_BYTES);
    format!(
        r#"{NOTICE}import type * as T from "./types";

/** What each part of a problem is when its keys are left out. */
export const defaults: {{
  problem: T.Problem;
  slab: T.Slab;
  atmosphere: T.Atmosphere;
  cloud: T.Cloud;
  slabField: T.SlabField;
  atmosphereField: T.AtmosphereField;
  illumination: T.Illumination;
  fineStructure: T.FineStructure;
  instrument: T.Instrument;
  transition: T.Transition;
  study: T.StudyRequest;
  map: T.MapRequest;
}} = {defaults:#};

/** The closed range of every number in a problem, by key path without list indices. */
export const limits = {{
{limits}}} as const;

/** The largest atmosphere table. */
export const tableLimits = {{ rows: {rows}, bytes: {bytes} }} as const;

/** The fields, in gauss, at which sublevels of helium's 2p ³P and 3p ³P cross. */
export const heliumCrossings: number[] = {crossings};

/** The built-in lines: their constants and levels, whether FAL-C has a table for each, and whether it scatters. */
export const lines: Record<
  T.LineName,
  {{ line: T.LineConstants; transition: T.Transition; tabulated: boolean; scatters: boolean; multiplet?: T.Multiplet }}
> = {lines:#};
"#
    )
}

/// The declarations of some types and of all that they use, by name.
#[derive(Default)]
struct Declarations(BTreeMap<String, String>);

impl TypeVisitor for Declarations {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        // Only a type with a name of its own has a path.
        if T::output_path().is_some() {
            let declaration = format!("\n{}export {}\n", T::docs().unwrap_or_default(), T::decl());
            if self.0.insert(T::ident(), declaration).is_none() {
                T::visit_dependencies(self);
            }
        }
    }
}

/// The types as Rust writes them, with every default filled in.
fn types() -> String {
    let mut declarations = Declarations::default();
    declarations.visit::<Solution>();
    declarations.visit::<Progress>();
    declarations.visit::<table::Contents>();
    declarations.visit::<convergence::StudyRequest>();
    declarations.visit::<convergence::Study>();
    declarations.visit::<observation::Inspection>();
    declarations.visit::<fit::FitRequest>();
    declarations.visit::<fit::Fit>();
    declarations.visit::<fit::FitProgress>();
    declarations.visit::<map::Request>();
    declarations.visit::<map::RedistributionMap>();
    let declarations = declarations.0.into_values().collect::<String>();
    let declarations = declarations.replace("/**\n * ", "/** ").replace("\n */", " */").replace(" \n", "\n");
    format!(
        r#"{NOTICE}
/** `T` with every key optional, at any depth. */
export type Sparse<T> = T extends (infer Item)[] ? Sparse<Item>[] : T extends object ? {{ [K in keyof T]?: Sparse<T[K]> }} : T;

/** A problem as one writes it: any key may be left out. */
export type ProblemInput = Sparse<Problem>;

/** A medium of one kind. */
export type Slab = Extract<Medium, {{ kind: "slab" }}>;
export type Atmosphere = Extract<Medium, {{ kind: "atmosphere" }}>;
export type Cloud = Extract<Medium, {{ kind: "cloud" }}>;
{declarations}"#
    )
}
