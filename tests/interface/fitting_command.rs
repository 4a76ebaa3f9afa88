//! `stokeslab fit`, `stokeslab observation`, and the responses of `stokeslab solve`.

use crate::command::{run, scratch_folder};
use crate::observations::fits::image;
use crate::observations::{gaussian, settled};
use serde_json::{Value, json};
use stokeslab::fit::{Fit, FitRequest, fit};
use stokeslab::request::Request;

const DEPTH: &str = "medium.opticalDepth";
const WIDTH: &str = "medium.dopplerWidth";
const NOISE: f64 = 1e-3;

fn wavelengths() -> Vec<f64> {
    (0..25).map(|n| 10829.7 + 0.05 * f64::from(n)).collect()
}

/// The noisy I, Q, U and V of a filament.
fn simulated(depth: f64) -> [Vec<f64>; 4] {
    let problem = json!({ "medium": { "kind": "cloud", "opticalDepth": depth },
                          "output": { "rays": [{ "mu": 1 }], "airWavelengths": wavelengths() } });
    let ray = stokeslab::solve_request(&Request::from_value(problem).unwrap()).unwrap().rays.remove(0);
    let mut rng = fastrand::Rng::with_seed(0);
    [ray.i, ray.q, ray.u, ray.v].map(|values| values.iter().map(|value| value + NOISE * gaussian(&mut rng)).collect())
}

fn request(depth: f64, free: &[&str]) -> Value {
    let [i, ..] = simulated(depth);
    let rows = String::from_iter(wavelengths().iter().zip(i).map(|(at, i)| format!("1,{at},{i},{NOISE}\n")));
    json!({ "problem": { "medium": { "kind": "cloud", "opticalDepth": 0.2 } }, "free": free, "search": "local",
            "observation": format!("mu,air_wavelength_angstrom,I,sigma_I\n{rows}") })
}

fn library(request: &Value) -> Fit {
    fit(&FitRequest::from_value(request.clone()).unwrap()).unwrap()
}

#[track_caller]
fn assert_recovers(printed: &str, depth: f64) {
    let best = &serde_json::from_str::<Fit>(printed).unwrap().solutions[0];
    let (value, error) = (best.values[DEPTH], best.errors[DEPTH]);
    assert!((value - depth).abs() < 4.0 * error && error < 0.01 * depth, "{value} ± {error}");
}

#[test]
fn it_prints_the_librarys_fit_as_json_or_csv() {
    let request = request(0.8, &[DEPTH]);
    let (status, out, errors) = run(&["fit", "-"], &request.to_string());
    assert_eq!((status, errors.as_str()), (0, ""));
    assert_recovers(&out, 0.8);
    let fit = library(&request);
    assert_eq!(serde_json::from_str::<Fit>(&out).unwrap(), fit);

    let best = &fit.solutions[0];
    let (chi_square, value, error) = (best.chi_square, best.values[DEPTH], best.errors[DEPTH]);
    let expected = format!(
        "solution,chi_square,excess,explains,converged,{DEPTH},error_{DEPTH}\n1,{chi_square:?},0.0,1,1,{value:?},{error:?}\n"
    );
    assert_eq!(run(&["fit", "-", "--format", "csv"], &request.to_string()).1, expected);
}

#[test]
fn it_reads_files_beside_the_request_and_asks_what_they_leave_open() {
    let folder = scratch_folder("fit-files");
    let write = |name: &str, contents: &[u8]| std::fs::write(folder.join(name), contents).unwrap();
    write("cube.fits", &image("", &[25, 4, 2], "", [simulated(0.4).concat(), simulated(0.8).concat()].concat()));
    write("wavelengths.txt", String::from_iter(wavelengths().iter().map(|at| format!("{at}\n"))).as_bytes());
    let command = |name, request: &Value| {
        write("request.json", request.to_string().as_bytes());
        run(&[name, folder.join("request.json").to_str().unwrap()], "")
    };
    let mut request = json!({ "problem": { "medium": { "kind": "cloud" } }, "observationFile": "cube.fits",
        "reading": { "wavelengthsFile": "wavelengths.txt", "pixel": [1], "mu": 1 }, "free": [DEPTH], "search": "local",
        "noise": { "i": NOISE }, "weights": { "q": 0, "u": 0, "v": 0 } });

    let (status, out, errors) = command("fit", &request);
    assert!(status == 2 && out.is_empty() && errors.starts_with("error: reading.columns: "), "{errors}");
    let guesses: Value = serde_json::from_str(&errors[errors.find('{').unwrap()..]).unwrap();
    let (status, out, notes) = command("observation", &request);
    let inspection: Value = serde_json::from_str(&out).unwrap();
    assert_eq!((status, notes.matches("note: reading.").count()), (0, guesses.as_object().unwrap().len()));
    for (key, guess) in guesses.as_object().unwrap() {
        assert_eq!(&inspection["reading"][key], guess);
        request["reading"][key] = guess.clone();
    }
    assert_recovers(&command("fit", &request).1, 0.8);

    let refusal = |pointer, value: Value| {
        let mut request = request.clone();
        *request.pointer_mut(pointer).unwrap() = value;
        command("fit", &request).2
    };
    assert!(refusal("/observationFile", "absent".into()).starts_with("error: observationFile: cannot read"));
    assert!(
        refusal("/reading/wavelengthsFile", 1.into()).starts_with("error: reading.wavelengthsFile: expected a file")
    );
    assert!(
        refusal("/problem/medium", json!({ "tableFile": "absent" })).starts_with("error: problem.medium.tableFile:")
    );
    request["observation"] = "x,I".into();
    assert_eq!(command("fit", &request).2, "error: observationFile: give either `observation` or `observationFile`\n");
}

#[test]
fn each_line_is_fitted_by_itself_and_a_refused_one_keeps_its_place() {
    let requests = [request(0.4, &[DEPTH]), json!({ "free": ["=1,2"] }), request(0.8, &[WIDTH, DEPTH])];
    let lines = requests.each_ref().map(Value::to_string).join("\n");
    let (status, out, errors) = run(&["fit", "-", "--lines"], &lines);
    let printed: Vec<Value> = out.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert!(status == 2 && errors.starts_with("error: line 2: observation"), "{errors}");
    assert_eq!((&printed[1]["refused"]["line"], &printed[2]), (&json!(2), &json!(library(&requests[2]))));

    let table = run(&["fit", "-", "--lines", "--format", "csv"], &lines).1;
    let rows: Vec<Vec<&str>> = table.lines().map(|row| row.split(',').collect()).collect();
    assert_eq!((rows[0][0], rows[0][6], rows[0][8], rows[0].len()), ("line", DEPTH, WIDTH, 10));
    assert_eq!((rows[1][0], rows[1][8], rows[2][0]), ("1", "", "3"));
    assert_eq!(rows[2][8].parse::<f64>().unwrap(), printed[2]["solutions"][0]["values"][WIDTH]);
}

#[test]
fn the_best_solutions_warnings_go_to_standard_error() {
    let mut request = request(0.8, &[DEPTH]);
    request["bounds"] = json!({ DEPTH: [0.1, 0.5] });
    let (status, _, errors) = run(&["fit", "-", "--format", "csv"], &request.to_string());
    assert!(status == 0 && errors.starts_with("warning: ") && errors.contains("bound"), "{errors}");
}

#[test]
#[cfg(unix)]
fn ctrl_c_prints_the_best_so_far_and_ends_a_sweep() {
    use std::io::{BufRead, BufReader};
    use std::process::{Command, Stdio};

    // This map takes minutes, and comes after the solution.
    let mut slow = request(0.8, &[DEPTH, "medium.height"]);
    slow["map"] = json!({ "keys": slow["free"], "points": 201 });
    let file = scratch_folder("fit-interrupt").join("lines.jsonl");
    std::fs::write(&file, format!("{}\n{slow}\n{slow}\n", request(0.8, &[DEPTH]))).unwrap();
    let started = std::time::Instant::now();
    let mut command = Command::new(crate::command::PROGRAM);
    let mut child =
        command.args(["fit", "--lines"]).arg(file).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    assert_recovers(&lines.next().unwrap(), 0.8);

    // As long as a whole fit took is enough for the next one's first model.
    std::thread::sleep(2 * started.elapsed());
    assert!(Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success());
    let stopped: Fit = serde_json::from_str(&lines.next().unwrap()).unwrap();
    assert!(stopped.cancelled && !stopped.solutions.is_empty());
    assert_eq!((lines.next(), child.wait().unwrap().code()), (None, Some(3)));
}

#[test]
fn responses_add_columns_to_the_csv_of_solve() {
    let plain = json!({ "medium": { "kind": "cloud" }, "output": { "wavelengths": [10833.3] } });
    let mut asking = plain.clone();
    asking["output"]["responses"] = json!([DEPTH]);
    let csv = |problem: &Value| run(&["solve", "-", "--format", "csv"], &problem.to_string()).1;
    let (released, extended) = (csv(&plain), csv(&asking));
    let (heading, row) = extended.trim_end().split_once('\n').unwrap();
    let added = ["I", "Q", "U", "V"].map(|name| format!("response_{name}_{DEPTH}")).join(",");
    assert_eq!(heading, format!("{},{added}", released.lines().next().unwrap()));
    let solution: Value = serde_json::from_str(&run(&["solve", "-"], &asking.to_string()).1).unwrap();
    assert_eq!(
        row.split(',').nth(11).unwrap().parse::<f64>().unwrap(),
        solution["rays"][0]["responses"][DEPTH]["q"][0]
    );
    assert_eq!(settled(&extended).rays[0].at, [10833.3]);

    let sweep = run(&["solve", "-", "--format", "csv", "--lines"], &format!("{plain}\n{asking}")).1;
    assert_eq!(sweep, format!("line,{heading}\n1,{},,,,\n2,{row}\n", released.lines().nth(1).unwrap()));
}
