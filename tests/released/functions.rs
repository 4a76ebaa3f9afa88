//! Never edited: see `main.rs`. Every public function and constant, with its exact type.

use serde::de::DeserializeOwned;
use serde_json::Value;
use std::ops::ControlFlow;
use stokeslab::map::{self, RedistributionMap};
use stokeslab::problem::{self, Atmosphere, Limit, LineName, SlabField, json, text};
use stokeslab::study::{self, Study};
use stokeslab::table::{self, Contents, Table};
use stokeslab::{Error, Problem, Progress, Solution, Solver};

type Listener<'a> = &'a mut dyn FnMut(Progress) -> ControlFlow<()>;

const _: fn(&Problem) -> Result<Solution, Error> = stokeslab::solve;
const _: fn() -> Solver = Solver::new;
const _: fn(&mut Solver, &Problem) -> Result<Solution, Error> = Solver::solve;
const _: fn(&mut Solver, &Problem, Listener) -> Result<Solution, Error> = Solver::solve_with;
const _: [fn(&study::Request, Listener) -> Result<Study, Error>; 2] = [stokeslab::study, study::study];
const _: [fn(&map::Request) -> Result<RedistributionMap, Error>; 2] =
    [stokeslab::redistribution_map, map::redistribution_map];

const _: fn(&str) -> Result<Problem, Error> = Problem::from_json;
const _: fn(&[u8]) -> Result<Problem, Error> = Problem::from_bytes;
const _: fn(Value) -> Result<Problem, Error> = Problem::from_value;
const _: fn(&Problem) -> Result<(), Error> = Problem::validate;
const _: fn(&SlabField) -> bool = SlabField::is_zero;
const _: fn(&str) -> Option<Limit> = Limit::of;
const _: fn(&str) -> Result<Value, Error> = json::parse;
const _: fn(&[u8]) -> String = text::decode;

const _: fn(&str) -> Result<Contents, Error> = table::read;
const _: fn(LineName) -> &'static str = table::template;
const _: fn(&Atmosphere) -> Result<Table, Error> = Table::load;
const _: fn(&Table) -> bool = Table::has_field;

const _: &'static [Limit] = problem::LIMITS;
const _: () = assert!(matches!(1_u32, problem::VERSION));
const _: () = assert!(table::MAX_ROWS >= 5000_usize && table::MAX_BYTES >= 10_usize << 20);

/// Compiles only while `typed` asks no more of a type than this.
fn typed<T: DeserializeOwned>() -> fn(Value) -> Result<T, Error> {
    json::typed::<T>
}

#[test]
fn typed_reads_a_programs_own_request_and_names_its_keys() {
    #[derive(Debug, serde::Deserialize)]
    struct Job {
        name: String,
        problem: Problem,
    }
    let read = |text| typed::<Job>()(json::parse(text).unwrap());
    let job = read(r#"{"$schema": "job.json", "name": "a", "problem": {"numerics": {"depths": 1e2}}}"#).unwrap();
    assert_eq!((job.name.as_str(), job.problem.numerics.depths), ("a", Some(100)));
    let wrong = read(r#"{"name": "a", "problem": {"medium": {"field": {"hanle": "1"}}}}"#);
    assert_eq!(crate::problems::key(wrong), "problem.medium.field.hanle");
}

#[test]
fn text_is_read_in_the_encodings_that_editors_save() {
    let marked = "\u{feff}{} Å";
    let utf16 = |bytes: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    for bytes in [marked.into(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes), b"{} \xc5".to_vec()] {
        assert_eq!(text::decode(&bytes), "{} Å");
    }
    assert_eq!(Problem::from_bytes(b"\xff\xfe{\0}\0"), Ok(Problem::default()));
}
