//! What the user is told of a solved model.

use super::atoms::ChosenLine;
use super::gas::{MOST_ELECTRONS, scales};
use super::multilevel::Solved;
use crate::medium::model::Stratum;
use crate::solution::{LevelPopulation, SolvedModel};

/// The gas and the populations. `opacity` is the continuum's at 500 nm, and `original` the gas before any heating.
pub fn model(
    [hydrogen, atom]: [&Solved; 2],
    chosen: &ChosenLine,
    (original, opacity): (&[Stratum], &[f64]),
    gravity: Option<f64>,
) -> SolvedModel {
    let gas = &atom.equations.gas;
    let column = |of: fn(&Stratum) -> f64| gas.iter().map(of).collect();
    let mut levels = vec![LevelPopulation::default(); chosen.atom.levels.len()];
    levels.iter_mut().zip(&chosen.atom.levels).for_each(|(level, data)| level.label.clone_from(&data.label));
    for (node, gas) in gas.iter().enumerate() {
        let shares = atom.state.shares.row(node).into_iter().zip(atom.equations.lte_shares(node, gas.electrons));
        for (level, (share, lte)) in levels.iter_mut().zip(shares) {
            level.population.push(share * atom.equations.atoms[node]);
            level.departure.push((share / lte.max(1e-250)).min(1e250));
        }
    }
    let (column_mass, tau500) = scales(gas, opacity, gravity);
    SolvedModel {
        height: column(|gas| -gas.depth),
        temperature: column(|gas| gas.temperature),
        original_temperature: original.iter().map(|gas| gas.temperature).collect(),
        electron_density: column(|gas| gas.electrons),
        hydrogen_density: column(|gas| gas.hydrogen),
        proton_density: (0..gas.len()).filter_map(|node| hydrogen.populations(node).pop()).collect(),
        lower: chosen.line().lower,
        upper: chosen.line().upper,
        column_mass,
        tau500,
        levels,
        ..SolvedModel::default()
    }
}

/// What is assumed of the line in this gas.
pub fn notes(chosen: &ChosenLine, gas: &[Stratum]) -> Vec<String> {
    let notes = [
        (chosen.atom.is_lte(), "The line is in LTE."),
        (chosen.levels().is_none(), "The line's levels have no J, so a field splits it as a normal triplet."),
        (
            chosen.atom.element == "Na" && chosen.members.len() > 1,
            "Hyperfine structure is left out, so the core of D₁ has no scattering polarization, and that of D₂ too much.",
        ),
        (gas.iter().any(|gas| gas.velocity[..2] != [0.0; 2]), "The populations feel only the vertical velocity."),
    ];
    notes.into_iter().filter(|(holds, _)| *holds).map(|(_, note)| note.into()).collect()
}

/// What makes a solved `model` doubtful.
pub fn doubts(model: &SolvedModel) -> Vec<String> {
    let (last, mut doubts) = (model.height.len() - 1, Vec::new());
    let (span, tau) = (model.height[0] - model.height[last], model.tau500[last]);
    if model.hydrogen_density[0] > 3.0 * model.hydrogen_density[last] {
        doubts.push(
            "The model seems upside down: it is denser at its top than at its base. Heights must rise outward; if \
             these are depths, change their sign."
                .into(),
        );
    } else if tau < 3.0 {
        doubts.push(format!(
            "The model is transparent at its base, where Planck radiation enters: τ₅₀₀ is {tau:.1e} over {span:.1} km, \
             and should be 3 or more. Is it cut off, or is a column in another unit?"
        ));
    } else if tau > 1e5 {
        doubts.push(format!("The model reaches a τ₅₀₀ of {tau:.1e} over {span:.1e} km. Is a column in another unit?"));
    }
    let overcharged = |node: &usize| {
        model.temperature[*node] < 2e4
            && model.electron_density[*node] > 0.99 * MOST_ELECTRONS * model.hydrogen_density[*node]
    };
    if let Some(node) = (0..=last).rfind(overcharged) {
        doubts.push(format!(
            "At {:.0} km the model has as many electrons as fully ionized gas, or more. Does it lack a density or a \
             microturbulence, or is a column in another unit?",
            model.height[node]
        ));
    }
    let surface = model.temperature[model.tau500.partition_point(|tau| *tau < 1.0).min(last)];
    if tau >= 3.0 && !(4500.0..10_000.0).contains(&surface) {
        let lack = if surface < 4500.0 { "molecules" } else { "helium, and no metal beyond its first ions" };
        doubts.push(format!("The model has {surface:.0} K where τ₅₀₀ is 1, and our opacities have no {lack}."));
    }
    doubts
}
