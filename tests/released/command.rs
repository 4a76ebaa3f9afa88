//! Never edited: see `main.rs`. What a script sees of the command: arguments, exit statuses, columns and keys.

use crate::documents::*;
use std::io::Write;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use stokeslab::{Solution, table};

const COLUMNS: &str = "mu,azimuth_deg,x,vacuum_wavelength_angstrom,I,Q,U,V,error_I,error_P";
const QUICK: &str = r#"{"numerics": {"accuracy": "draft"}, "output": {"frequencies": [0]}}"#;
const STALLED: &str = r#"{"numerics": {"accuracy": "draft", "solver": "lambda", "maxIterations": 2}}"#;
const WRONG: &str = r#"{"medium": {"epsilon": 2}}"#;

fn start<'a>(arguments: impl IntoIterator<Item = &'a str>, out: Stdio) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_stokeslab"));
    command.args(arguments).stdin(Stdio::piped()).stdout(out).stderr(Stdio::piped()).spawn().unwrap()
}

/// The exit status, standard output and standard error.
fn finish(mut child: Child, input: &str) -> (i32, String, String) {
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

fn run(arguments: &str, input: &str) -> (i32, String, String) {
    finish(start(arguments.split_whitespace(), Stdio::piped()), input)
}

#[track_caller]
fn output(arguments: &str, input: &str) -> String {
    let (status, out, errors) = run(arguments, input);
    assert_eq!(status, 0, "{arguments}: {errors}");
    out
}

/// The rows below the headings, which must be these and no others: a script may count the columns.
#[track_caller]
fn rows<'a>(csv: &'a str, headings: &str) -> Vec<Vec<&'a str>> {
    assert_eq!(csv.lines().next(), Some(headings));
    csv.lines().skip(1).map(|row| row.split(',').collect()).collect()
}

#[test]
fn solve_prints_one_line_of_json_unless_told_otherwise() {
    for (problem, released) in [(SLAB, SLAB_RESULT), (ATMOSPHERE, ATMOSPHERE_RESULT)] {
        let out = output("solve -", problem);
        keeps(&out, released);
        assert!(out.ends_with('\n') && out.lines().count() == 1);
    }
    assert_eq!(output("solve --format json -", QUICK), output("solve -", QUICK));
}

#[test]
fn each_column_holds_its_number_or_is_empty() {
    for problem in [SLAB, ATMOSPHERE] {
        let solution: Solution = serde_json::from_str(&output("solve -", problem)).unwrap();
        let (csv, ray) = (output("solve - --format=csv", problem), &solution.rays[0]);
        let rows = rows(&csv, COLUMNS);
        assert_eq!(rows.len(), ray.i.len());
        for (n, row) in rows.iter().enumerate() {
            let axes = [&solution.frequencies, &solution.wavelengths].map(|axis| axis.as_ref().map(|axis| axis[n]));
            let stokes = [&ray.i, &ray.q, &ray.u, &ray.v].map(|values| Some(values[n]));
            let errors = ray.error.as_ref().map_or([None; 2], |error| [Some(error.i[n]), Some(error.p[n])]);
            let cells = row.iter().map(|cell| (!cell.is_empty()).then(|| cell.parse::<f64>().unwrap()));
            assert_eq!(
                Vec::from_iter(cells),
                [&[Some(ray.mu), Some(ray.azimuth)][..], &axes, &stokes, &errors].concat()
            );
        }
    }
}

#[test]
fn a_sweep_numbers_its_lines_and_holds_the_place_of_a_refusal() {
    let sweep = format!("{QUICK}\n\n{WRONG}\n{QUICK}\n");
    let (status, out, _) = run("solve --lines -", &sweep);
    let [first, refused, last] = Vec::from_iter(out.lines()).try_into().unwrap();
    assert_eq!((status, first, last), (2, output("solve -", QUICK).trim_end(), first));
    keeps_keys(refused, r#"{"refused": {"line": 3, "key": "medium.epsilon", "message": "why"}}"#);
    let refused = &serde_json::from_str::<serde_json::Value>(refused).unwrap()["refused"];
    assert!(refused["line"] == 3 && refused["key"] == "medium.epsilon");

    let (status, csv, _) = run("solve - --lines --format csv", &sweep);
    let rows = rows(&csv, &format!("line,{COLUMNS}"));
    assert_eq!((status, Vec::from_iter(rows.iter().map(|row| (row[0], row.len())))), (2, vec![("1", 11), ("4", 11)]));
}

#[test]
fn study_prints_json_or_a_row_for_each_quantity_and_level() {
    let out = output("study -", STUDY);
    keeps(&out, STUDY_RESULT);
    assert_eq!(out, output("study - --format json", STUDY));

    let defaults = r#"{"problem": {"medium": {"kind": "atmosphere", "continuumOnly": true}}, "levels": 2}"#;
    let csv = output("study - --format csv", defaults);
    let rows = rows(&csv, "formal_solver,optical_depth,quantity,depths,error,fitted_order");
    let expected = ["tau", "I", "Q", "U", "V"].into_iter().flat_map(|quantity| {
        let solver = if quantity == "tau" { "" } else { "delo-parabolic" };
        ["11", "21", "41"].map(|depths| [solver, "hermite", quantity, depths])
    });
    assert_eq!(Vec::from_iter(rows.iter().map(|row| &row[..4])), Vec::from_iter(expected));
    assert!(rows[0][4..].iter().all(|cell| cell.parse::<f64>().is_ok()) && rows[14][5].is_empty());
}

#[test]
fn template_prints_each_line_and_calcium_by_default() {
    for name in ["ca-i-4227", "sr-i-4607", "mg-ii-k", "ca-ii-k"] {
        assert_eq!(output(&format!("template {name}"), ""), table::template(name.parse().unwrap()));
    }
    assert_eq!(output("template", ""), output("template ca-i-4227", ""));
}

#[test]
fn files_are_read_with_the_table_file_beside_them() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("released");
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(folder.join("table.csv"), output("template", "")).unwrap();
    let problem = r#"{"medium": {"tableFile": "table.csv", "continuumOnly": true}}"#;
    let request = format!(r#"{{"problem": {problem}, "levels": 2, "top": 2000}}"#);
    for (command, input, released) in [("solve", problem, ATMOSPHERE_RESULT), ("study", &request, STUDY_RESULT)] {
        let file = folder.join(format!("{command}.json"));
        std::fs::write(&file, input).unwrap();
        let (status, out, errors) = finish(start([command, file.to_str().unwrap()], Stdio::piped()), "");
        assert_eq!(status, 0, "{errors}");
        keeps(&out, released);
    }
}

#[test]
fn help_and_version_exit_with_0() {
    for arguments in ["--help", "-h", "help", "help solve", "solve --help", "study -h", "template --help"] {
        assert!(output(arguments, "").contains("Usage:"), "{arguments}");
    }
    for arguments in ["--version", "-V"] {
        assert_eq!(output(arguments, ""), concat!("stokeslab ", env!("CARGO_PKG_VERSION"), "\n"));
    }
}

#[test]
fn bad_input_exits_with_2_and_prints_only_to_standard_error() {
    let arguments =
        ["", "nothing", "solve", "study", "solve absent.json", "solve - --format nothing", "template nothing"];
    let inputs = [("solve -", WRONG), ("solve -", "{"), ("study -", r#"{"levels": 0}"#)];
    for (arguments, input) in arguments.map(|arguments| (arguments, "")).into_iter().chain(inputs) {
        let (status, out, errors) = run(arguments, input);
        assert_eq!((status, out.as_str(), errors.is_empty()), (2, "", false), "{arguments}");
    }
    assert!(run("solve -", WRONG).2.starts_with("error: medium.epsilon: "));
}

#[test]
fn no_convergence_exits_with_3_and_still_prints() {
    for arguments in ["solve -", "solve - --lines"] {
        let (status, out, _) = run(arguments, STALLED);
        assert_eq!((status, serde_json::from_str::<Solution>(&out).unwrap().converged), (3, false));
    }
    assert_eq!(run("solve - --lines", &format!("{WRONG}\n{STALLED}")).0, 2);
}

#[test]
fn a_reader_that_leaves_early_is_no_failure() {
    let mut child = start(["solve", "-"], Stdio::piped());
    drop(child.stdout.take());
    assert_eq!(finish(child, QUICK).0, 0);
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_exits_with_1() {
    let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
    assert_eq!(finish(start(["solve", "-"], full.into()), QUICK).0, 1);
}
