//! The stages of step one, each of which is kept until what it depends on changes.

use super::atoms::HYDROGEN;
use super::gas::{self, Elements, Heating, Structure};
use super::multilevel::{self, Equations, Setting, Solved, State};
use super::table::Tabulation;
use super::{ChosenLine, Fineness, Tally, hydrogen, report};
use crate::Error;
use crate::medium::model::{self, Model, Stratum};
use crate::medium::table::Table;
use crate::request::Atmosphere;
use crate::solution::{Listener, SolvedModel};
use std::sync::Arc;

/// Every `standard` grid has fewer.
const MOST_COLD_DEPTHS: usize = 320;

/// All that fixes the gas before any heating.
#[derive(Clone, PartialEq)]
struct Plan {
    model: Model,
    elements: Elements,
    gradient: f64,
    fineness: Fineness,
}

/// All that fixes the table, besides that.
#[derive(Clone, PartialEq)]
struct Wish {
    heating: Option<Heating>,
    line: ChosenLine,
    partial: bool,
    elastic_scale: f64,
}

/// Hydrogen in its gas, and the warnings of the solves that led there.
struct Stage {
    solved: Solved,
    failures: Vec<String>,
}

impl Stage {
    fn new(structure: &Structure, start: Option<&Stage>, fineness: Fineness, tally: &mut Tally) -> Result<Self, Error> {
        let solved = hydrogen::solve(structure, start.map(|stage| &stage.solved), fineness, tally)?;
        Ok(Self { solved, failures: std::mem::take(&mut tally.failures) })
    }

    fn gas(&self) -> Vec<Stratum> {
        let nodes = self.solved.equations.gas.iter().zip(&self.solved.state.electrons);
        nodes.map(|(gas, electrons)| Stratum { electrons: *electrons, ..*gas }).collect()
    }
}

/// The solves for one [`Plan`].
struct Kept {
    plan: Plan,
    notes: Vec<String>,
    original: Stage,
    /// If the model has its own electrons: the same with those that conserve charge, before and after the heating.
    neutral: [Option<Stage>; 2],
    heated: Option<(Heating, Stage)>,
    last: Option<(Wish, Solved, Table, SolvedModel)>,
    /// The same on every other depth, until it has given the first line its start.
    coarser: Option<Box<Kept>>,
}

/// Step one, with what it keeps between solves.
#[derive(Default)]
pub struct StepOne {
    kept: Option<Kept>,
}

impl StepOne {
    /// The table of a `line` in a plain `model`, in `partial` or in complete redistribution.
    pub fn solve(
        &mut self,
        (model, line): (&Model, &ChosenLine),
        keys: &Atmosphere,
        (partial, fineness): (bool, Fineness),
        listener: Listener,
    ) -> Result<(Table, SolvedModel), Error> {
        let hydrogen = Arc::clone(if line.atom.is_hydrogen() { &line.atom } else { &HYDROGEN });
        let elements = Elements { hydrogen, composition: model.composition };
        let plan = Plan { model: model.clone(), elements, gradient: keys.velocity_gradient, fineness };
        let tally = &mut Tally { listener, iterations: 0, failures: Vec::new() };
        let kept = match self.kept.take().filter(|kept| kept.plan == plan) {
            Some(kept) => kept,
            None => Kept::new(plan, tally)?,
        };
        let wish = Wish {
            heating: Heating::new(keys),
            line: line.clone(),
            // A line that is always in complete redistribution says nothing of the atom's others.
            partial: partial || !line.line().prd || line.atom.is_hydrogen(),
            elastic_scale: keys.elastic_scale,
        };
        let (mut table, solved) = self.kept.insert(kept).table(wish, tally)?;
        table.apply_field(keys);
        Ok((table, SolvedModel { iterations: tally.iterations, ..solved }))
    }
}

impl Kept {
    fn new(plan: Plan, tally: &mut Tally) -> Result<Self, Error> {
        let Plan { model, elements, gradient, fineness } = &plan;
        let rows = Structure::new(elements, model, *gradient, model.strata.clone());
        let (gas, ionization) = rows.first_guess()?;
        let depths = gas::depths(&model.strata, &gas, &ionization, fineness.depth);
        Self::at_depths(plan, depths, tally)
    }

    /// A local operator needs more steps on a finer grid, so a very fine one starts from a coarser one's solution.
    fn at_depths(plan: Plan, mut depths: Vec<f64>, tally: &mut Tally) -> Result<Self, Error> {
        let mut coarser = None;
        if depths.len() > MOST_COLD_DEPTHS {
            if depths.len().is_multiple_of(2) {
                depths.insert(1, depths[0].midpoint(depths[1]));
            }
            coarser =
                Some(Box::new(Self::at_depths(plan.clone(), depths.iter().copied().step_by(2).collect(), tally)?));
        }
        let Plan { model, elements, gradient, fineness } = &plan;
        let structure = Structure::new(elements, model, *gradient, model::interpolate(&model.strata, &depths));
        let original = Stage::new(&structure, coarser.as_ref().map(|kept| &kept.original), *fineness, tally)?;
        let notes = [model.notes.clone(), structure.notes()].concat();
        Ok(Self { plan, notes, original, neutral: [None, None], heated: None, last: None, coarser })
    }

    /// Solves hydrogen with this heating. A model's own electrons change by the factor by which those that conserve
    /// charge do: at a fixed density of them, a hot layer would darken a core that it should brighten.
    fn heat(&mut self, heating: &Heating, tally: &mut Tally) -> Result<(), Error> {
        let (Plan { model, elements, fineness, .. }, original) = (&self.plan, self.original.gas());
        let depths = heating.depths(&original, fineness.depth);
        let mut gas = heating.apply(&original, &depths)?;
        let freed = |gas: &[Stratum]| gas.iter().map(|gas| Stratum { electrons: 0.0, ..*gas }).collect::<Vec<_>>();
        let mut solve = |gas: Vec<Stratum>, start: &Stage| {
            Stage::new(&Structure::of_gas(elements, gas), Some(start), *fineness, tally)
        };
        let (mut failures, mut start) = (Vec::new(), self.heated.take().map(|(_, stage)| stage));
        if model.strata[0].electrons > 0.0 {
            let [before, after] = &mut self.neutral;
            let before = match before {
                Some(before) => before,
                None => before.insert(solve(freed(&original), &self.original)?),
            };
            let heated = solve(freed(&gas), after.as_ref().unwrap_or(before))?;
            let unheated = model::interpolate(&before.gas(), &depths);
            for ((gas, before), after) in gas.iter_mut().zip(unheated).zip(&heated.solved.state.electrons) {
                gas.electrons *= after / before.electrons;
            }
            failures = [&before.failures[..], &heated.failures].concat();
            if let Some((start, earlier)) = start.as_mut().zip(after.as_ref()) {
                start.solved.follow(&earlier.solved, &heated.solved);
            }
            *after = Some(heated);
        } else {
            gas = freed(&gas);
        }
        let mut stage = solve(gas, start.as_ref().unwrap_or(&self.original))?;
        stage.failures.extend(failures);
        self.heated = Some((heating.clone(), stage));
        Ok(())
    }

    fn table(&mut self, wish: Wish, tally: &mut Tally) -> Result<(Table, SolvedModel), Error> {
        if let Some((_, _, table, model)) = self.last.as_ref().filter(|(last, ..)| *last == wish) {
            return Ok((table.clone(), model.clone()));
        }
        let mut start = None;
        if let Some(mut coarser) = self.coarser.take() {
            coarser.table(wish.clone(), tally)?;
            start = coarser.last;
        }
        let heating = wish.heating.as_ref();
        if let Some(heating) = heating
            && self.heated.as_ref().is_none_or(|(known, _)| known != heating)
        {
            self.heat(heating, tally)?;
        }
        let stage = heating.and(self.heated.as_ref()).map_or(&self.original, |(_, stage)| stage);
        let Plan { elements, fineness, model, .. } = &self.plan;
        let (line, structure) = (&wish.line, Structure::of_gas(elements, stage.gas()));
        let ionization = stage.solved.state.ionization();
        let setting = Setting {
            atom: &line.atom,
            elements,
            gas: &structure.strata,
            thermal: &structure.thermal,
            ionization: &ionization,
            hydrogen: (!line.atom.is_hydrogen()).then_some(&stage.solved),
            partial: wish.partial,
            elastic_scale: Some((&line.members, wish.elastic_scale)),
            free_electrons: false,
            fineness: *fineness,
        };
        let equations = Equations::new(setting)?;
        let earlier = self
            .last
            .as_ref()
            .or(start.as_ref())
            .filter(|(last, ..)| last.line.atom == line.atom && !line.atom.is_lte());
        let state = match if line.atom.is_hydrogen() { Some(&stage.solved) } else { earlier.map(|last| &last.1) } {
            Some(earlier) => earlier.carried_to(&equations),
            None => State::new(&equations, |node| equations.lte_shares(node, equations.gas[node].electrons)),
        };
        let solved = multilevel::solve(equations, state, fineness.tolerance, &mut |change| tally.step(change))?;
        tally.finish("the line's atom", solved.change, fineness.tolerance);

        let (hydrogen, absorbers) = (&elements.hydrogen, &setting.absorbers());
        let mut table = Tabulation { solved: &solved, chosen: line, hydrogen, absorbers }.table();
        let depths: Vec<f64> = structure.strata.iter().map(|gas| gas.depth).collect();
        let (original, opacity) =
            (model::interpolate(&self.original.gas(), &depths), structure.opacity(setting.gas, &ionization));
        let mut report = report::model([&stage.solved, &solved], line, (&original, &opacity), model.gravity);
        table.warnings = [&self.original.failures[..], &stage.failures, &std::mem::take(&mut tally.failures)].concat();
        table.warnings.dedup();
        (report.converged, report.notes) =
            (table.warnings.is_empty(), [self.notes.clone(), report::notes(line, setting.gas)].concat());
        table.warnings.extend(report::doubts(&report));
        self.last = Some((wish, solved, table.clone(), report.clone()));
        Ok((table, report))
    }
}
