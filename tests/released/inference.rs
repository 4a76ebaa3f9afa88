//! Never edited: see `main.rs`. Code that an addition can break: glob imports, and calls that leave types unsaid.

use std::ops::ControlFlow;
use std::rc::Rc;
use stokeslab::map::*;
use stokeslab::problem::json::*;
use stokeslab::problem::text::*;
use stokeslab::problem::*;
use stokeslab::solution::*;
use stokeslab::study::*;
use stokeslab::table::*;
use stokeslab::*;

/// A name that two of the globs gave to different items would be ambiguous here. Only `Request` is.
#[allow(unused_imports, renamed_and_removed_lints)]
#[deny(ambiguous_glob_imports)]
mod every_name {
    use super::{
        Accuracy, Atmosphere, AtmosphereField, Bottom, Contents, Convergence, DepthProfile, DepthScale, Effects, Error,
        ErrorEstimate, FormalSolver, Function, GridSizes, Illumination, Interior, LIMITS, Levels, Limit, Line,
        LineConstants, LineName, LowerLevel, MAX_BYTES, MAX_ROWS, Magnetic, Medium, Method, Model, Numerics,
        OpticalDepth, Output, PointErrors, PositiveQ, Problem, Profiles, Progress, Ray, Redistribution,
        RedistributionMap, Row, Scattering, SchemeStudy, Sides, Slab, SlabField, Solution, Solver, SolverStudy,
        StoppingRule, Study, Table, Transition, TypeThree, VERSION, Vanishing, decode, json, map, parse, problem, read,
        redistribution_map, solution, solve, study, table, template, text, typed,
    };
}

/// `Request` is not ambiguous while a program imports only one of the two modules that have it.
mod with_the_map {
    use stokeslab::{map::*, problem::*, solution::*, table::*, *};

    const _: fn(Request, Ray, Profiles, Row) -> map::Request = |request, _, _, _| request;
}

mod with_the_study {
    use stokeslab::{problem::*, solution::*, study::*, table::*, *};

    const _: fn(Request, Ray, Profiles, Row) -> study::Request = |request, _, _, _| request;
}

/// The prelude's `Result`, which a glob's would hide.
type Outcome = Result<(), Box<dyn std::error::Error + Send + Sync>>;

#[test]
fn arguments_are_coerced_and_inferred() -> Outcome {
    // These references fit only parameters that are not generic.
    let source = Rc::new(String::from(r#"{"numerics": {"accuracy": "draft"}, "output": {"frequencies": [0]}}"#));
    let bytes = Rc::new(source.as_bytes().to_vec());
    let problem = Rc::new(Problem::from_json(&source)?);
    assert_eq!(*problem, Problem::from_bytes(&bytes)?);
    assert_eq!(*problem, Problem::from_value(decode(&bytes).parse()?)?);
    assert_eq!(Problem::from_json("{}".as_ref())?, Problem::from_value(serde_json::Map::new().into())?);
    assert_eq!(solve(&problem)?, solve(&typed(parse(&source)?)?)?);
    assert_eq!(Limit::of(&Rc::new(String::from("version"))).map(|limit| limit.min.round()), Some(1.0));

    let contents = read(&Rc::new(template("ca-i-4227".parse()?).to_owned()))?;
    assert_eq!(Table::load(&Default::default())?.rows.len(), contents.columns["height_km"].len());
    assert_eq!(redistribution_map(&Default::default())?.frequencies.len(), 121);
    Ok(())
}

#[test]
fn a_listener_needs_no_types_and_need_not_be_send() -> Outcome {
    let mut problem = Problem { medium: Medium::Slab(Default::default()), ..Default::default() };
    problem.numerics.accuracy = Accuracy::Draft;
    let (least, mut fractions) = (Rc::new(0.0), Vec::new());
    let solution = Solver::default().solve_with(&problem, &mut |progress| {
        fractions.push(progress.fraction.max(*least));
        ControlFlow::Continue(Default::default())
    })?;
    assert_eq!(fractions.last(), Some(&1.0));
    // With a second `PartialEq`, the right-hand sides would have no type.
    assert!(solution != Default::default() && solution.grid != Default::default() && problem != Default::default());
    assert!(problem.numerics.accuracy != Default::default() && problem.scattering == Default::default());
    Ok(())
}
