//! The medium of a request, through step one where it needs that.

use crate::error::{Error, full_engine_only};
use crate::full_only::FullOnly;
use crate::medium::table::Table;
use crate::medium::{Medium, text};
use crate::populations::{Fineness, Source, StepOne};
use crate::request::{self, Atmosphere, Redistribution, Request};
use crate::solution::{Listener, Solution, SolvedModel};
use std::ops::ControlFlow;

const NO_SCATTERING: &str = "This line is not a two-level scatterer. It keeps the source function of the multi-level \
                             solve, and has Zeeman polarization only: no scattering polarization, and no Hanle effect.";
const TOO_LARGE: &str = "The table is too large to be read again. A lower `numerics.accuracy` makes a smaller one.";

/// A medium, and what the result should say of it.
pub struct Prepared {
    pub medium: Medium,
    pub model: Option<SolvedModel>,
    table: Option<String>,
}

/// The table of an atmosphere, and the model behind it if it had to be computed.
pub fn table(
    step_one: &mut StepOne,
    (keys, request): (&Atmosphere, &Request),
    fineness: Fineness,
    listener: Listener,
) -> Result<(Table, Option<SolvedModel>), Error> {
    let (mut table, model) = match Source::new(keys)? {
        Source::Table(mut table) => {
            table.warnings.extend(table.doubt());
            (table, None)
        }
        Source::Model(model, line, warnings) => {
            // Whatever can be refused is, before the work starts.
            let has_field = model.has_field();
            request.scattering.validate(has_field)?;
            if line.multiplet().is_some() {
                request.validate_multiplet(has_field || request.medium.has_field())?;
            }
            request.transition.unwrap_or_default().over(Some(line.transition())).validate()?;
            let partial = request.scattering.redistribution != Redistribution::Complete;
            let (mut table, solved) = step_one.solve((&model, &line), keys, (partial, fineness), listener)?;
            table.warnings.splice(0..0, warnings);
            (table, Some(solved))
        }
    };
    request.scattering.validate(table.has_field())?;
    if table.multilevel.as_ref().is_some_and(|multilevel| multilevel.epsilon.iter().all(|epsilon| *epsilon == 1.0)) {
        table.warnings.push(NO_SCATTERING.into());
    }
    Ok((table, model))
}

impl Prepared {
    /// For a valid request.
    pub fn new(
        step_one: &mut FullOnly<StepOne>,
        request: &Request,
        fineness: Fineness,
        listener: Listener,
    ) -> Result<Self, Error> {
        match &request.medium {
            request::Medium::Slab(slab) => Ok(Self { medium: Medium::slab(slab, request), model: None, table: None }),
            request::Medium::Atmosphere(keys) => {
                full_engine_only()?;
                let (mut table, model) = table(step_one, (keys, request), fineness, listener)?;
                let notes = model.as_ref().map_or(&[][..], |model| &model.notes);
                let text = request.output.table.then(|| table.with_nodes(keys).to_csv(notes));
                if text.as_ref().is_some_and(|text| text::checked(text).is_err()) {
                    table.warnings.push(TOO_LARGE.into());
                }
                Ok(Self { medium: Medium::tabulated(&table, keys, request)?, model, table: text })
            }
            request::Medium::Cloud(_) => Err(Error::invalid("medium.kind", "a cloud has no layers")),
        }
    }

    /// If step one made the medium: the same with grids that are finer by a `factor`, or coarser if those do not fit.
    pub fn on_other_grids(&self, request: &Request, factor: f64, listener: Listener) -> Result<Option<Medium>, Error> {
        if self.model.is_none() || full_engine_only().is_err() {
            return Ok(None);
        }
        let fineness = Fineness::from(request.numerics.accuracy);
        let mut prepare = |factor| Self::new(&mut FullOnly::default(), request, fineness.times(factor), listener);
        match prepare(factor) {
            Err(Error::Invalid { .. }) => prepare(0.75),
            result => result,
        }
        .map(|other| Some(other.medium))
    }

    /// Adds to the `solution` in this medium, which is all that is left.
    pub fn describe(self, solution: &mut Solution) -> Medium {
        solution.converged &= self.model.as_ref().is_none_or(|model| model.converged);
        (solution.model, solution.table) = (self.model, self.table);
        self.medium
    }
}

/// The x or the vacuum wavelength of the line of a valid request, or of its multiplet's strongest.
pub fn strongest_line(request: &Request) -> Result<f64, Error> {
    let offset = |terms: Option<request::Multiplet>| terms.and_then(|mut terms| terms.energies.pop()).unwrap_or(0.0);
    let (line, terms) = match &request.medium {
        request::Medium::Slab(slab) => return Ok(offset(slab.fine_structure.map(|terms| terms.multiplet()))),
        request::Medium::Atmosphere(keys) => match Source::new(keys)? {
            Source::Table(table) => (table.line, table.multiplet),
            Source::Model(_, chosen, _) => (chosen.constants(), chosen.multiplet()),
        },
        request::Medium::Cloud(cloud) => return Ok(super::cloud::strongest_line(cloud)),
    };
    Ok(line.wavelength / (1.0 + offset(terms) * line.wavelength * crate::medium::constants::CM_PER_ANGSTROM))
}

/// The medium of a valid request, with nothing kept and no one listening.
pub fn of(request: &Request) -> Result<Medium, Error> {
    let (fineness, listener) = (request.numerics.accuracy.into(), &mut |_| ControlFlow::Continue(()));
    Ok(Prepared::new(&mut FullOnly::default(), request, fineness, listener)?.medium)
}
