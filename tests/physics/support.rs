//! Building problems, and comparing results.

use errorfunctions::ComplexErrorFunctions;
use num_complex::Complex64;
use serde::Deserialize;
use serde_json::{Value, json};
use std::f64::consts::PI;
use stokeslab::request::Request;
use stokeslab::solution::{Profiles, SolvedModel};
use stokeslab::{Problem, Solution, Solver};

/// `base` with the keys of `changes` written over it, at any depth.
pub fn with(base: &Value, changes: Value) -> Value {
    let (Value::Object(base), Value::Object(changes)) = (base, &changes) else { return changes };
    let mut merged = base.clone();
    for (key, change) in changes {
        merged.insert(key.clone(), with(base.get(key).unwrap_or(&Value::Null), change.clone()));
    }
    merged.into()
}

pub fn problem(keys: &Value) -> Problem {
    Problem::from_value(keys.clone()).unwrap_or_else(|error| panic!("{error}\nin {keys}"))
}

/// Solves a problem that must converge.
pub fn solve(keys: &Value) -> Solution {
    let solution = stokeslab::solve_request(&request(keys)).unwrap_or_else(|error| panic!("{error}\nin {keys}"));
    assert!(solution.converged, "{:?} in {keys}", solution.warnings);
    solution
}

pub fn request(keys: &Value) -> Request {
    Request::from_value(keys.clone()).unwrap_or_else(|error| panic!("{error}\nin {keys}"))
}

/// The gas and the populations for these keys of an atmosphere, which must converge.
pub fn step_one(medium: Value) -> SolvedModel {
    step_one_on(1.0, medium)
}

/// The same on so many times the usual `depths`.
pub fn step_one_on(depths: f64, medium: Value) -> SolvedModel {
    let keys = json!({ "medium": with(&medium, json!({ "kind": "atmosphere" })) });
    let model = stokeslab::probe::step_one(&mut Solver::new(), &request(&keys), depths);
    let model = model.unwrap_or_else(|error| panic!("{error}\nin {keys}")).expect("a plain model");
    assert!(model.converged, "not converged: {keys}");
    model
}

/// The profiles of a problem's first ray.
pub fn emergent(keys: &Value) -> Stokes {
    Stokes::from(&solve(keys).rays[0])
}

pub fn transition(lower_j: f64, upper_j: f64) -> Value {
    json!({ "transition": { "lowerJ": lower_j, "upperJ": upper_j } })
}

/// Four Stokes profiles. Where a reference case leaves one out, it is empty.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default)]
pub struct Stokes {
    pub i: Vec<f64>,
    pub q: Vec<f64>,
    pub u: Vec<f64>,
    pub v: Vec<f64>,
}

impl From<&Profiles> for Stokes {
    fn from(ray: &Profiles) -> Self {
        Self { i: ray.i.clone(), q: ray.q.clone(), u: ray.u.clone(), v: ray.v.clone() }
    }
}

impl Stokes {
    /// Q/I, U/I and V/I.
    pub fn fractions(&self) -> [Vec<f64>; 3] {
        let fraction = |(n, &i): (usize, &f64), p: &[f64]| if i == 0.0 { 0.0 } else { p.get(n).unwrap_or(&0.0) / i };
        [&self.q, &self.u, &self.v].map(|p| self.i.iter().enumerate().map(|point| fraction(point, p)).collect())
    }

    /// Adds `weight` times `other`.
    pub fn add(&mut self, weight: f64, other: &Self) {
        let sums = [&mut self.i, &mut self.q, &mut self.u, &mut self.v];
        for (sum, term) in sums.into_iter().zip([&other.i, &other.q, &other.u, &other.v]) {
            sum.resize(term.len(), 0.0);
            sum.iter_mut().zip(term).for_each(|(sum, term)| *sum += weight * term);
        }
    }
}

/// How far two sets of profiles may differ.
#[derive(Clone, Copy, Debug)]
pub struct Tolerance {
    /// Relative, in I. Points darker than 0.1% of the peak are held to the error allowed at that level.
    pub intensity: f64,
    /// In each of Q/I, U/I and V/I: a share of its own peak plus a tenth of the largest peak of the three.
    pub polarization: f64,
    /// Absolute, in each fraction, on top of that.
    pub floor: f64,
}

/// What `accuracy: "standard"` promises.
pub const STANDARD: Tolerance = Tolerance { intensity: 0.01, polarization: 0.03, floor: 1e-9 };
/// What `accuracy: "fine"` promises.
pub const FINE: Tolerance = Tolerance { intensity: 0.003, polarization: 0.01, floor: 1e-9 };
/// For two solves of one discrete problem.
pub const SAME: Tolerance = Tolerance { intensity: 1e-5, polarization: 1e-4, floor: 1e-7 };

impl Tolerance {
    /// The worst error as a share of what is allowed, and where it is.
    pub fn share(&self, got: &Stokes, want: &Stokes) -> (f64, String) {
        assert_eq!(got.i.len(), want.i.len());
        let mut worst = (0.0, "no difference".into());
        let mut compare = |name: &str, got: &[f64], want: &[f64], allowed: &dyn Fn(f64) -> f64| {
            for (n, (got, want)) in got.iter().zip(want).enumerate().filter(|(_, (got, want))| got != want) {
                let share = if got.is_finite() { (got - want).abs() / allowed(*want) } else { f64::INFINITY };
                if share > worst.0 {
                    worst = (share, format!("{name} at point {n} is {got:.5e}, expected {want:.5e}"));
                }
            }
        };
        let dark = 1e-3 * peak(&want.i);
        compare("I", &got.i, &want.i, &|i| self.intensity * i.max(dark));
        if !want.q.is_empty() {
            let (got, want) = (got.fractions(), want.fractions());
            let peaks = want.each_ref().map(|fraction| peak(fraction));
            for (s, name) in ["Q/I", "U/I", "V/I"].into_iter().enumerate() {
                compare(name, &got[s], &want[s], &|_| self.polarization * (peaks[s] + 0.1 * peak(&peaks)) + self.floor);
            }
        }
        worst
    }

    #[track_caller]
    pub fn assert(&self, what: &str, got: &Stokes, want: &Stokes) {
        let (share, place) = self.share(got, want);
        println!("{what}: {share:.2} of the tolerance; {place}");
        assert!(share <= 1.0, "{what}: {share:.2} times the tolerance; {place}");
    }
}

/// Asserts that `got` is within `tolerance` of `want`, relatively.
#[track_caller]
pub fn assert_close(what: &str, got: f64, want: f64, tolerance: f64) {
    let error = (got / want - 1.0).abs();
    println!("{what}: {got:.6e} against {want:.6e}, off by {error:.1e}");
    assert!(error <= tolerance, "{what}: {got:.6e}, expected {want:.6e} within {tolerance:.0e}");
}

/// The largest magnitude.
pub fn peak(values: &[f64]) -> f64 {
    values.iter().map(|value| value.abs()).max_by(f64::total_cmp).unwrap_or(0.0)
}

/// The largest difference between two curves, as a share of the second one's peak.
pub fn distance(curve: &[f64], from: &[f64]) -> f64 {
    peak(&curve.iter().zip(from).map(|(a, b)| a - b).collect::<Vec<_>>()) / peak(from)
}

/// `count` points from 0, `step` apart.
pub fn steps(step: f64, count: usize) -> Vec<f64> {
    (0..count).map(|n| step * n as f64).collect()
}

pub fn logarithms(values: &[f64]) -> Vec<f64> {
    values.iter().map(|value| value.ln()).collect()
}

/// The straight line through `y` against ascending `x`.
pub fn interpolate(x: &[f64], y: &[f64], at: f64) -> f64 {
    let n = x.partition_point(|x| *x <= at).clamp(1, x.len() - 1);
    y[n - 1] + (y[n] - y[n - 1]) * (at - x[n - 1]) / (x[n] - x[n - 1])
}

pub fn trapezoid(x: &[f64], y: &[f64]) -> f64 {
    x.windows(2).zip(y.windows(2)).map(|(x, y)| 0.5 * (x[1] - x[0]) * (y[0] + y[1])).sum()
}

/// Gauss-Legendre nodes and weights on [0, 1].
pub fn gauss(count: usize) -> Vec<(f64, f64)> {
    let n = count as f64;
    let value_and_slope = |x: f64| {
        let raise = |(p, below): (f64, f64), l: f64| (((2.0 * l + 1.0) * x * p - l * below) / (l + 1.0), p);
        let (p, below) = steps(1.0, count).into_iter().fold((1.0, 0.0), raise);
        (p, n * (x * p - below) / (x * x - 1.0))
    };
    let node = |k: usize| {
        let mut x = (PI * (k as f64 + 0.75) / (n + 0.5)).cos();
        for _ in 0..6 {
            let (value, slope) = value_and_slope(x);
            x -= value / slope;
        }
        (0.5 * (1.0 - x), 1.0 / ((1.0 - x * x) * value_and_slope(x).1.powi(2)))
    };
    (0..count).map(node).collect()
}

/// Nodes and weights for μ in [0, 1], Gaussian in √μ so that they crowd toward grazing rays.
pub fn cosines(count: usize) -> Vec<(f64, f64)> {
    gauss(count).into_iter().map(|(t, weight)| (t * t, 2.0 * t * weight)).collect()
}

/// The Voigt profile, of unit area.
pub fn voigt(damping: f64, x: f64) -> f64 {
    Complex64::new(x, damping).w().re / PI.sqrt()
}
