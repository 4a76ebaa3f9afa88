//! Never edited: see `main.rs`. Problems as literals and as JSON: their defaults, their ranges and their refusals.

use serde::Serialize;
use std::fmt::Debug;
use std::ops::ControlFlow;
use stokeslab::problem::*;
use stokeslab::{Error, Solver, map, solve, study, table};

/// The key that a refusal names.
#[track_caller]
pub fn key<T: Debug>(outcome: Result<T, Error>) -> String {
    match outcome {
        Err(Error::Invalid { key, message }) if !message.is_empty() => key,
        other => panic!("expected a refusal, found {other:?}"),
    }
}

/// The same keys, in the same order, with the same values.
#[track_caller]
fn is_written(value: &impl Serialize, json: &str) {
    assert_eq!(serde_json::to_string(value).unwrap(), json.split_whitespace().collect::<String>());
}

const DEFAULT: &str = r#"{"version": 1,
    "medium": {"kind": "slab", "thickness": 10000.0, "damping": 0.001, "epsilon": 0.001, "continuumRatio": 0.0,
        "elasticRatio": 0.0, "depolarizingFraction": 0.5, "lowerDepolarizingRatio": 0.0, "planck": 1.0,
        "planckSlope": 0.0, "bottom": "open"},
    "scattering": {"redistribution": "angle-averaged", "typeThree": "complete", "magnetic": "hanle-zeeman",
        "cutoff": 3.0, "lowerLevel": "unpolarized", "effects": {"hanle": true, "zeeman": true, "magnetoOptical": true}},
    "numerics": {"accuracy": "standard", "solver": "auto", "stoppingRule": "error", "estimateError": false},
    "output": {"rays": [{"mu": 0.11, "azimuth": 0.0}], "positiveQ": "limb"}}"#;

#[track_caller]
fn has_default<T: Default + Debug + PartialEq + Serialize + serde::de::DeserializeOwned>(json: &str) {
    is_written(&T::default(), json);
    assert_eq!(serde_json::from_str::<T>(json).unwrap(), T::default());
    assert_eq!(serde_json::from_str::<T>("{}").unwrap(), T::default());
}

#[test]
fn the_defaults_are_the_same() {
    has_default::<Problem>(DEFAULT);
    has_default::<Transition>(r#"{"lowerJ": 0.0, "upperJ": 1.0, "lowerLande": 1.0, "upperLande": 1.0}"#);
    has_default::<Ray>(r#"{"mu": 0.11, "azimuth": 0.0}"#);
    has_default::<SlabField>(r#"{"inclination": 0.0, "azimuth": 0.0, "turbulent": false}"#);
    has_default::<Illumination>(r#"{"sides": "top", "mu": 0.5, "intensity": 1.0, "polarization": 0.0}"#);
    has_default::<Atmosphere>(r#"{"continuumOnly": false, "velocityGradient": 0.0, "depolarizingFraction": 0.5}"#);
    has_default::<AtmosphereField>(r#"{"gauss": 0.0, "inclination": 0.0, "azimuth": 0.0, "turbulent": false}"#);
    assert_eq!(Problem::from_json("{}"), Ok(Problem::default()));

    for request in [study::Request::default(), serde_json::from_str("{}").unwrap()] {
        let study::Request { problem, levels, formal_solvers, optical_depths, top, .. } = request;
        assert_eq!(problem, Problem { medium: Medium::Atmosphere(Atmosphere::default()), ..Problem::default() });
        assert_eq!((levels, formal_solvers, optical_depths, top), (5, vec![], vec![], None));
    }
    for request in [map::Request::default(), serde_json::from_str("{}").unwrap()] {
        let map::Request { function, damping, angle, magnetic, cutoff, extent, points, .. } = request;
        assert_eq!((function, magnetic), (map::Function::TypeTwo, Magnetic::HanleDomains));
        assert_eq!((damping, angle, cutoff, extent, points), (1e-3, None, 3.0, 6.0, 121));
    }
}

const SLAB: &str = r#"{"version": 1,
    "medium": {"kind": "slab", "thickness": 20.0, "damping": 0.002, "epsilon": 0.01, "continuumRatio": 0.0001,
        "elasticRatio": 0.3, "depolarizingFraction": 0.4, "lowerDepolarizingRatio": 0.6, "planck": 2.0,
        "planckSlope": 0.05, "bottom": "thermal",
        "field": {"hanle": 1.5, "inclination": 30.0, "azimuth": 10.0, "turbulent": false},
        "illumination": {"sides": "both", "mu": 0.7, "intensity": 3.0, "polarization": 0.1}},
    "transition": {"lowerJ": 0.5, "upperJ": 1.5, "lowerLande": 2.0, "upperLande": 1.25},
    "scattering": {"redistribution": "angle-dependent", "typeThree": "hummer", "magnetic": "hanle-cutoff",
        "cutoff": 2.5, "orders": 3, "lowerLevel": "unpolarized",
        "effects": {"hanle": true, "zeeman": false, "magnetoOptical": false}},
    "numerics": {"accuracy": "draft", "depths": 41, "frequencies": 32, "inclinations": 6, "azimuths": 4,
        "legendreDegree": 2, "formalSolver": "delopar", "opticalDepth": "spline", "solver": "gmres",
        "stoppingRule": "residual", "tolerance": 0.0002, "maxIterations": 150, "estimateError": false},
    "output": {"rays": [{"mu": 0.3, "azimuth": 20.0}], "positiveQ": "radial", "frequencies": [0.0, 2.0],
        "depthAt": [1.0]}}"#;

fn slab() -> Problem {
    Problem {
        version: VERSION,
        medium: Medium::Slab(Slab {
            thickness: 20.0,
            damping: 0.002,
            epsilon: 0.01,
            continuum_ratio: 1e-4,
            elastic_ratio: 0.3,
            depolarizing_fraction: 0.4,
            lower_depolarizing_ratio: 0.6,
            planck: 2.0,
            planck_slope: 0.05,
            bottom: Bottom::Thermal,
            field: Some(SlabField {
                hanle: Some(1.5),
                splitting: None,
                inclination: 30.0,
                azimuth: 10.0,
                turbulent: false,
            }),
            illumination: Some(Illumination { sides: Sides::Both, mu: 0.7, intensity: 3.0, polarization: 0.1 }),
        }),
        transition: Some(Transition { lower_j: 0.5, upper_j: 1.5, lower_lande: 2.0, upper_lande: 1.25 }),
        scattering: Scattering {
            redistribution: Redistribution::AngleDependent,
            type_three: TypeThree::Hummer,
            magnetic: Magnetic::HanleCutoff,
            cutoff: 2.5,
            orders: Some(3),
            lower_level: LowerLevel::Unpolarized,
            effects: Effects { hanle: true, zeeman: false, magneto_optical: false },
        },
        numerics: Numerics {
            accuracy: Accuracy::Draft,
            depths: Some(41),
            frequencies: Some(32),
            inclinations: Some(6),
            azimuths: Some(4),
            legendre_degree: Some(2),
            formal_solver: Some(FormalSolver::Delopar),
            optical_depth: Some(OpticalDepth::Spline),
            solver: Method::Gmres,
            stopping_rule: StoppingRule::Residual,
            tolerance: Some(2e-4),
            max_iterations: Some(150),
            estimate_error: false,
        },
        output: Output {
            rays: vec![Ray { mu: 0.3, azimuth: 20.0 }],
            positive_q: PositiveQ::Radial,
            frequencies: Some(vec![0.0, 2.0]),
            wavelengths: None,
            depth_at: Some(vec![1.0]),
        },
    }
}

#[test]
fn a_literal_with_every_key_is_solved_as_its_json_is() {
    is_written(&slab(), SLAB);
    let read = Problem::from_json(SLAB).unwrap();
    assert_eq!(read, slab());
    let solution = solve(&slab()).unwrap();
    assert_eq!(solution, Solver::new().solve(&read).unwrap());

    let (grid, ray) = (solution.grid, &solution.rays[0]);
    assert_eq!([grid.depths, grid.frequencies, grid.inclinations, grid.legendre_degree], [41, 32, 6, 2]);
    assert_eq!((solution.converged, ray.mu, ray.azimuth), (true, 0.3, 20.0));
    // Loosely, since results may get better: this holds the units and the signs.
    for (found, released) in [(ray.i[0], 4.13), (ray.q[0], -0.0388), (ray.u[0], -0.0357)] {
        assert!((found / released - 1.0).abs() < 0.2, "{found} was {released}");
    }
}

#[test]
fn the_keys_that_exclude_those_are_written_and_read_too() {
    let field = SlabField { splitting: Some(0.5), turbulent: true, ..SlabField::default() };
    is_written(&field, r#"{"splitting": 0.5, "inclination": 0.0, "azimuth": 0.0, "turbulent": true}"#);
    assert!(!field.is_zero() && SlabField { hanle: Some(0.0), ..SlabField::default() }.is_zero());
    let output = Output { rays: vec![], wavelengths: Some(vec![4227.5]), ..Output::default() };
    is_written(&output, r#"{"rays": [], "positiveQ": "limb", "wavelengths": [4227.5]}"#);

    let medium = Medium::Atmosphere(Atmosphere {
        model: Some(Model::FalC),
        table: Some("rows".into()),
        line: Some(Line::Custom(LineConstants { wavelength: 5000.0, einstein_a: 100.0, mass: 40.0 })),
        continuum_only: true,
        field: Some(AtmosphereField { gauss: 20.0, inclination: 60.0, azimuth: 30.0, turbulent: true }),
        velocity_gradient: 0.001,
        depolarizing_fraction: 0.25,
    });
    let json = r#"{"kind": "atmosphere", "model": "fal-c", "table": "rows",
        "line": {"wavelength": 5000.0, "einsteinA": 100.0, "mass": 40.0}, "continuumOnly": true,
        "field": {"gauss": 20.0, "inclination": 60.0, "azimuth": 30.0, "turbulent": true},
        "velocityGradient": 0.001, "depolarizingFraction": 0.25}"#;
    is_written(&medium, json);
    assert_eq!(serde_json::from_str::<Medium>(json).unwrap(), medium);
    is_written(&Line::Named(LineName::MgIIK), r#""mg-ii-k""#);
    assert_eq!(serde_json::from_str::<Line>(r#""mg-ii-k""#).unwrap(), Line::Named(LineName::MgIIK));
}

const RANGES: &str = "version 1 1; medium.thickness 1e-6 1e14; medium.damping 0 1; medium.epsilon 0 1;
    medium.continuumRatio 0 1e6; medium.elasticRatio 0 1e6; medium.depolarizingFraction 0 1;
    medium.lowerDepolarizingRatio 0 1e6; medium.planck 0 1e30; medium.planckSlope -1e30 1e30; medium.field.hanle 0 1e6;
    medium.field.splitting 0 100; medium.field.gauss 0 5e3; medium.field.inclination 0 180;
    medium.field.azimuth -360 360; medium.illumination.mu 1e-3 1; medium.illumination.intensity 0 1e30;
    medium.illumination.polarization -1 1; medium.line.wavelength 100 1e6; medium.line.einsteinA 1e-3 1e12;
    medium.line.mass 1 300; medium.velocityGradient -1 1; transition.lowerJ 0 4; transition.upperJ 0 4;
    transition.lowerLande -10 10; transition.upperLande -10 10; scattering.cutoff 0 1e3; scattering.orders 1 1e3;
    numerics.depths 6 2e4; numerics.frequencies 8 4e3; numerics.inclinations 2 128; numerics.azimuths 1 64;
    numerics.legendreDegree 0 12; numerics.tolerance 1e-14 0.1; numerics.maxIterations 1 1e5; output.rays.mu 0 1;
    output.rays.azimuth -360 360; output.frequencies -1e8 1e8; output.wavelengths 50 2e6; output.depthAt -1e8 1e8";

#[test]
fn no_range_is_narrower() {
    for range in RANGES.split(';') {
        let [key, min, max] = range.split_whitespace().collect::<Vec<_>>().try_into().unwrap();
        let limit = Limit::of(key).expect(key);
        assert!(limit.min <= min.parse().unwrap() && limit.max >= max.parse().unwrap(), "{limit:?}");
        assert!(limit.key == key && LIMITS.contains(&limit));
    }
    assert_eq!(Limit::of("medium.bottom"), None);
    let mut longest = Problem::default();
    longest.output.rays = vec![Ray::default(); 256];
    (longest.output.frequencies, longest.output.depth_at) = (Some(vec![0.0; 10_000]), Some(vec![0.0; 64]));
    assert_eq!(longest.validate(), Ok(()));
}

#[test]
fn a_refusal_names_the_same_key() {
    for (json, expected) in [
        ("{", "problem"),
        ("[]", "problem"),
        (r#"{"version": 1000}"#, "version"),
        (r#"{"medium": {"thikness": 1}}"#, "medium.thikness"),
        (r#"{"medium": {"kind": "cube"}}"#, "medium.kind"),
        (r#"{"medium": {"epsilon": 2}}"#, "medium.epsilon"),
        (r#"{"medium": {"field": {"hanle": "1"}}}"#, "medium.field.hanle"),
        (r#"{"medium": {"field": {"hanle": 1, "splitting": 1}}}"#, "medium.field.splitting"),
        (r#"{"medium": {"kind": "atmosphere", "line": "nothing"}}"#, "medium.line"),
        (r#"{"medium": {"kind": "atmosphere"}, "output": {"frequencies": [0]}}"#, "output.frequencies"),
        (r#"{"transition": {"upperJ": 0}}"#, "transition.upperJ"),
        (r#"{"scattering": {"magnetic": "hanle-angular-domains"}}"#, "scattering.magnetic"),
        (r#"{"numerics": {"solver": "nothing"}}"#, "numerics.solver"),
        (r#"{"output": {"rays": []}}"#, "output.rays"),
        (r#"{"output": {"rays": [{}, {"mu": 2}]}}"#, "output.rays[1].mu"),
    ] {
        assert_eq!(key(Problem::from_json(json)), expected, "{json}");
    }
    let medium = Medium::Slab(Slab { damping: f64::NAN, ..Slab::default() });
    let literal = Problem { medium, ..Problem::default() };
    assert_eq!([key(literal.validate()), key(solve(&literal))], ["medium.damping"; 2]);
    assert_eq!(key("nothing".parse::<LineName>()), "medium.line");
    assert_eq!(key(table::read("no table")), "medium.table");

    let (mut map, mut request) = (map::Request::default(), study::Request::default());
    (map.points, request.levels) = (0, 0);
    assert_eq!(key(map::redistribution_map(&map)), "points");
    assert_eq!(key(study(&request, &mut |_| ControlFlow::Continue(()))), "levels");
    assert_eq!(Error::Invalid { key: "a.b".into(), message: "why".into() }.to_string(), "a.b: why");
}
