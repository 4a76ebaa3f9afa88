//! The fuzz targets, on their seeds and on seeded mutants of those.

use crate::fuzz_checks;
use fastrand::Rng;
use std::panic::catch_unwind;
use std::path::Path;

fn mutant(rng: &mut Rng, seed: &[u8]) -> Vec<u8> {
    const PIECES: [&str; 12] = ["", "0", "9", "-", "e9", "e-99", ",", "\"", "\n", " (", "“", "\\"];
    let mut bytes = seed.to_vec();
    for _ in 0..rng.u8(1..4) {
        let at = rng.usize(..bytes.len());
        bytes.splice(at..at + rng.usize(..2), rng.choice(PIECES).unwrap().bytes());
    }
    bytes
}

#[test]
fn the_fuzz_targets_hold_near_their_seeds() {
    type Check = fn(&[u8]);
    let (problem, table) = (fuzz_checks::problem, fuzz_checks::table);
    let targets: [(Check, _, _); 4] = [
        (problem, "problems", 300),
        (table, "tables", 300),
        (table, "models", 30),
        (fuzz_checks::observation, "observations", 300),
    ];
    for (check, folder, mutants) in targets {
        for entry in Path::new(env!("CARGO_MANIFEST_DIR")).join("fuzz/seeds").join(folder).read_dir().unwrap() {
            let (seed, mut rng) = (std::fs::read(entry.unwrap().path()).unwrap(), Rng::with_seed(0));
            for bytes in (0..mutants).map(|_| mutant(&mut rng, &seed)).chain([seed.clone()]) {
                assert!(catch_unwind(|| check(&bytes)).is_ok(), "{}", String::from_utf8_lossy(&bytes));
            }
        }
    }
}

#[test]
fn any_numbers_within_their_limits_are_solved_or_refused() {
    for seed in 0..450 {
        let mut bytes = [0; 17];
        Rng::with_seed(seed).fill(&mut bytes);
        assert!(catch_unwind(|| fuzz_checks::solve(&bytes)).is_ok(), "{bytes:?}");
    }
}
