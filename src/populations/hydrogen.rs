//! Hydrogen and the gas, solved together: each shapes the other's continuum, electrons and heights.

use super::gas::{Ionization, Structure};
use super::multilevel::{self, Equations, Setting, Solved, State};
use super::{Fineness, Tally};
use crate::Error;
use crate::medium::model::Stratum;
use crate::numeric::Between;

/// The tolerance of a pass whose gas is still far from the last one's.
const LOOSE: f64 = 3e-2;
const MOST_PASSES: usize = 25;

/// How far the gas that hydrogen implies is from the one that it was solved in. The densities and the widths act on
/// the populations directly, and the rest only through the background and the damping.
fn drift(used: (&[Stratum], &[Ionization]), implied: (&[Stratum], &[Ionization])) -> f64 {
    let at = |node: usize| {
        let (old, new) = (&used.0[node], &implied.0[node]);
        let width = |gas: &[Stratum]| gas[node.max(1)].depth - gas[node.max(1) - 1].depth;
        let direct = (new.hydrogen / old.hydrogen).ln().abs().max((width(implied.0) / width(used.0)).ln().abs());
        let neutral = (implied.1[node].shares[0] - used.1[node].shares[0]).abs();
        direct.max(0.1 * neutral).max(0.1 * (new.electrons / old.electrons).ln().abs())
    };
    (0..used.0.len()).map(at).fold(0.0, f64::max)
}

/// The completed gas is that of the result's equations, with the electrons of its state. It may `start` from the
/// solution for a similar gas.
pub fn solve(
    structure: &Structure,
    start: Option<&Solved>,
    fineness: Fineness,
    tally: &mut Tally,
) -> Result<Solved, Error> {
    let (strata, thermal, elements) = (&structure.strata, &structure.thermal[..], structure.elements);
    let at_electrons = |ionization: &[Ionization], gas: &[Stratum]| -> Vec<Ionization> {
        ionization.iter().zip(gas).map(|(ionization, gas)| ionization.at(gas.electrons)).collect()
    };
    let (mut gas, mut ionization) = match start {
        Some(start) => {
            let electrons = |place: Between| place.with(|node| start.state.electrons[node].ln()).exp();
            let at = |place| Ionization { shares: start.state.shares_at(place), electrons: electrons(place) };
            let ionization: Vec<_> = start.places(strata).into_iter().map(at).collect();
            let gas = structure.gas(&ionization, None)?;
            let ionization = at_electrons(&ionization, &gas);
            (gas, ionization)
        }
        None => structure.first_guess()?,
    };
    let (mut last, mut tolerance) = (None::<Solved>, LOOSE);
    let mut passes = 0;
    loop {
        passes += 1;
        let equations = Equations::new(Setting {
            atom: &elements.hydrogen,
            elements,
            gas: &gas,
            thermal,
            ionization: &ionization,
            hydrogen: None,
            partial: true,
            elastic_scale: None,
            free_electrons: !structure.has_electrons(),
            fineness,
        })?;
        let state = match last.as_ref().or(start) {
            Some(earlier) => earlier.carried_to(&equations),
            None => State::new(&equations, |node| ionization[node].shares.clone()),
        };
        drop(last.take());
        let solved = multilevel::solve(equations, state, tolerance, &mut |change| tally.step(change))?;
        let implied = solved.state.ionization();
        let next = structure.gas(&implied, Some(&gas))?;
        let drift = drift((&gas, &ionization), (&next, &implied));
        let settled = tolerance == fineness.tolerance && drift < 5.0 * tolerance;
        if settled || solved.change >= tolerance || passes == MOST_PASSES {
            tally.finish("hydrogen", solved.change.max(drift / 5.0), fineness.tolerance);
            return Ok(solved);
        }
        tolerance = if drift < 0.1 { fineness.tolerance } else { LOOSE };
        (ionization, gas, last) = (at_electrons(&implied, &next), next, Some(solved));
    }
}
