//! Runs the examples in the manual. Its Rust examples run as doc tests.

use crate::command::{PROGRAM, run, scratch_folder};
use serde_json::json;
use std::path::Path;

const PAGES: [&str; 6] = [
    include_str!("../../docs/problem-format.md"),
    include_str!("../../docs/atmospheres.md"),
    include_str!("../../docs/models.md"),
    include_str!("../../docs/doublets.md"),
    include_str!("../../docs/cloud.md"),
    include_str!("../../docs/fitting.md"),
];

/// The fenced blocks of one language, of which there must be some.
fn examples(language: &str) -> Vec<&'static str> {
    let blocks = PAGES.iter().flat_map(|page| page.split("```").skip(1).step_by(2));
    let found: Vec<_> = blocks.filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n')).collect();
    assert!(!found.is_empty());
    found
}

#[test]
fn its_problems_and_tables_are_solved() {
    let tables = examples("csv").into_iter().map(|table| json!({ "medium": { "kind": "atmosphere", "table": table } }));
    for problem in examples("json").into_iter().map(String::from).chain(tables.map(|keys| keys.to_string())) {
        let (status, _, errors) = run(&["solve", "-"], &problem);
        assert_eq!((status, errors.as_str()), (0, ""), "{problem}");
    }
}

#[test]
#[cfg(unix)]
fn its_commands_succeed() {
    let path = format!("{}:{}", Path::new(PROGRAM).parent().unwrap().display(), std::env::var("PATH").unwrap());
    for script in examples("sh") {
        let mut shell = std::process::Command::new("sh");
        let output =
            shell.args(["-ec", script]).env("PATH", &path).current_dir(scratch_folder("manual")).output().unwrap();
        assert!(output.status.success(), "{script}\n{}", String::from_utf8_lossy(&output.stderr));
    }
}
