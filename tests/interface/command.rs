//! The `stokeslab` command.

use crate::problems::{VERSION_1, utf16};
use serde_json::Value;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use stokeslab::{Problem, Solution};

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_stokeslab");

/// The exit status, standard output and standard error of a run.
pub fn run(arguments: &[&str], input: &str) -> (i32, String, String) {
    let mut command = Command::new(PROGRAM);
    let mut child =
        command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

pub fn scratch_folder(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::create_dir_all(&folder).unwrap();
    folder
}

const QUICK: &str =
    r#"{"numerics": {"accuracy": "draft"}, "output": {"rays": [{}, {"mu": 1}], "frequencies": [0, 2.5]}}"#;
const STALLED: &str = r#"{"numerics": {"accuracy": "draft", "solver": "lambda", "maxIterations": 2}}"#;

fn library(problem: &str) -> Solution {
    stokeslab::solve(&Problem::from_json(problem).unwrap()).unwrap()
}

#[test]
fn it_prints_the_librarys_result_and_nothing_else() {
    let (status, out, errors) = run(&["solve", "-"], VERSION_1);
    assert_eq!((status, errors.as_str()), (0, ""));
    assert_eq!(serde_json::from_str::<Solution>(&out).unwrap(), library(VERSION_1));
}

#[test]
fn a_bad_problem_exits_with_2_and_names_the_key() {
    let (status, out, errors) = run(&["solve", "-"], r#"{"medium": {"epsilon": 2}}"#);
    assert_eq!((status, out.as_str(), errors.as_str()), (2, "", "error: medium.epsilon: must be from 0 to 1, not 2\n"));
    let (status, _, errors) = run(&["solve", "absent.json"], "");
    assert!(status == 2 && errors.contains("absent.json"), "{errors}");
    let (status, _, errors) = run(&["solve", "-"], r#"{"medium": {"tableFile": "absent.csv"}}"#);
    assert!(status == 2 && errors.contains("medium.tableFile"), "{errors}");
}

#[test]
fn an_unconverged_solve_exits_with_3_and_still_prints() {
    let (status, out, errors) = run(&["solve", "-"], STALLED);
    assert!(status == 3 && errors.contains("not converged"), "{errors}");
    assert!(!serde_json::from_str::<Solution>(&out).unwrap().converged);
}

#[test]
fn csv_holds_the_same_numbers() {
    let (_, out, _) = run(&["solve", "-", "--format", "csv"], QUICK);
    let rows: Vec<Vec<&str>> = out.lines().map(|row| row.split(',').collect()).collect();
    assert!(rows.len() == 5 && rows.iter().all(|row| row.len() == rows[0].len()), "{out}");
    let cell = |name| rows[2][rows[0].iter().position(|&heading| heading == name).unwrap()].parse::<f64>().unwrap();
    let ray = &library(QUICK).rays[0];
    assert_eq!(["mu", "x", "I", "Q"].map(cell), [0.11, 2.5, ray.i[1], ray.q[1]]);
}

#[test]
fn a_sweep_prints_a_line_for_each_problem_and_the_worst_status() {
    let (status, out, errors) =
        run(&["solve", "--lines", "-"], &format!("{QUICK}\r\n\n{{\"mediun\": 1}}\n{STALLED}\n"));
    let results: Vec<Value> = out.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!((status, results.len()), (2, 3));
    assert!(results[0]["converged"] == true && results[1]["refused"]["line"] == 3 && results[2]["converged"] == false);
    assert!(errors.contains("line 3: mediun") && errors.contains("line 4: not converged"), "{errors}");
}

#[test]
fn a_sweep_and_a_single_problem_are_told_apart() {
    let (status, _, errors) = run(&["solve", "-"], &format!("{QUICK}\n{QUICK}\n"));
    assert!(status == 2 && errors.contains("add --lines"), "{errors}");
    let (status, _, errors) = run(&["solve", "--lines", "-"], VERSION_1);
    assert!(status == 2 && errors.contains("leave out --lines") && errors.lines().count() == 1, "{errors}");
}

#[test]
fn a_repeated_key_is_solved_with_a_warning() {
    let (status, out, errors) = run(&["solve", "-"], &QUICK.replacen('{', r#"{"output": {}, "#, 1));
    assert!(status == 0 && errors.starts_with("warning: The key `output` is given twice"), "{errors}");
    assert_eq!(serde_json::from_str::<Solution>(&out).unwrap().rays, library(QUICK).rays);
    let request = r#"{"levels": 3, "problem": {"medium": {"kind": "atmosphere", "continuumOnly": true}}, "levels": 2}"#;
    assert!(run(&["study", "-"], request).2.starts_with("warning: The key `levels` is given twice"));
}

#[test]
fn a_table_file_is_found_beside_its_problem() {
    let folder = scratch_folder("table file");
    let saved = run(&["template", "sr-i-4607"], "").1.replace(',', "\t").replace('\n', "\r\n");
    std::fs::write(folder.join("my table.txt"), utf16(&format!("\u{feff}{saved}"), u16::to_le_bytes)).unwrap();
    let problem =
        |key: &str| format!(r#"{{"medium": {{"kind": "atmosphere", {key}}}, "numerics": {{"accuracy": "draft"}}}}"#);
    std::fs::write(folder.join("problem.json"), problem(r#""tableFile": "my table.txt""#)).unwrap();
    let (status, out, errors) = run(&["solve", folder.join("problem.json").to_str().unwrap()], "");
    assert_eq!(status, 0, "{errors}");
    assert_eq!(serde_json::from_str::<Solution>(&out).unwrap().rays, library(&problem(r#""line": "sr-i-4607""#)).rays);
}

#[test]
fn a_study_prints_its_errors_and_orders() {
    let request = r#"{"problem": {"medium": {"kind": "atmosphere", "continuumOnly": true}}, "levels": 2}"#;
    let study: Value = serde_json::from_str(&run(&["study", "-"], request).1).unwrap();
    let (status, csv, _) = run(&["study", "-", "--format", "csv"], request);
    let row = format!("delo-parabolic,hermite,Q,41,{:e},", study["runs"][0]["q"]["errors"][2].as_f64().unwrap());
    assert!(status == 0 && csv.contains(&row), "{csv}");
    let (status, _, errors) = run(&["study", "-"], r#"{"problem": {"medium": {"kind": "atmosphere", "lin": 1}}}"#);
    assert!(status == 2 && errors.contains("problem.medium.lin: unknown key; did you mean `line`?"), "{errors}");
}
