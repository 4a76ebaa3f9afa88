//! What a solve will need, worked out before anything large is allocated.

use super::Discretization;
use crate::Error;
use crate::request::Method;

/// The most that a solve may take. A tab on a small machine cannot count on much more than the first.
const LIMIT: f64 = if cfg!(target_family = "wasm") { 800e6 } else { 4e9 };
/// Radiation fields that every solve holds, and the fewest that GMRES adds.
const FIELDS: f64 = 7.0;
const LEAST_BASIS: f64 = 8.0;

/// The bytes in one radiation field.
fn field(discrete: &Discretization) -> f64 {
    8.0 * discrete.nodes() as f64 * discrete.moments.count() as f64 * discrete.frequencies.stored().len() as f64
}

/// The bytes in everything but the radiation fields.
fn tables(model: &Discretization, method: Method) -> f64 {
    use crate::scattering::Theory;
    let (sizes, form) = (model.sizes(), model.physics);
    let [nodes, whole, stored] = [sizes.depths, sizes.frequencies, model.frequencies.stored().len()].map(|n| n as f64);
    let distinct = if model.layers.uniform { 1.0 } else { nodes };
    let (wing, degrees) = (whole / 2.0, model.quadrature.degree as f64 + 1.0);
    let hummer = matches!(form.theory, Theory::WeakField { type_three: crate::request::TypeThree::Hummer, .. });

    let per_node = if model.layers.depth.placement.per_cell() == 3 { 16.0 / 3.0 } else { 4.0 };
    let copies = if method == Method::CrdGmres { 2.0 } else { 1.0 };
    let preconditioner = copies * nodes * wing * ((per_node + 1.0) * stored + 32.0);
    let local = if method == Method::FrequencyByFrequency { nodes * (degrees + 1.0) * stored * stored } else { 0.0 };
    let (masked, sublevels) = (f64::from(form.domains().is_some()), form.by_sublevels());
    let blocks = if model.atom.lower_count == 1 { 9.0 } else { 19.0 }
        * if form.theory == Theory::PolarizedLowerLevel { 3.0 } else { 1.0 };
    let bands = f64::from(form.branches.coherent())
        * degrees
        * if sublevels { blocks * 0.5 * whole } else { (1.0 + masked) * stored };
    let dense = (f64::from(hummer) + 2.0 * masked) * if hummer { degrees } else { 1.0 } * stored;
    let kernels = (distinct * stored + 300.0) * (bands + dense);
    let profiles = if sublevels { copies * nodes * model.atom.components.len() as f64 * 8.0 * whole } else { 0.0 };
    let channels = if model.sphere().sampled() { 5 * sizes.azimuths } else { 4 * model.moments.mode_count() + 1 };
    let rays = nodes * stored * channels as f64 * (sizes.inclinations as f64 + 2.0);
    8.0 * (preconditioner + local + kernels + profiles + rays)
}

/// Refuses a discretization that would not fit, and names the grid to reduce.
pub fn check(discrete: &Discretization, method: Method) -> Result<(), Error> {
    let need = tables(discrete, method) + (FIELDS + LEAST_BASIS) * field(discrete);
    if need <= LIMIT {
        return Ok(());
    }
    let sizes = discrete.sizes();
    let excess = [
        ("depths", sizes.depths as f64 / 120.0),
        ("frequencies", (sizes.frequencies as f64 / 120.0).powi(2)),
        ("inclinations", sizes.inclinations as f64 / 16.0),
        ("azimuths", sizes.azimuths as f64 / 12.0),
        ("legendreDegree", sizes.legendre_degree as f64 / 4.0),
    ];
    let worst = excess.into_iter().max_by(|a, b| a.1.total_cmp(&b.1)).map_or("depths", |(key, _)| key);
    let message = format!(
        "{} depths × {} frequencies × {} inclinations × {} azimuths need about {:.0} MB of memory, and the limit is \
         {:.0} MB; reduce this number, or lower numerics.accuracy",
        sizes.depths,
        sizes.frequencies,
        sizes.inclinations,
        sizes.azimuths,
        need / 1e6,
        LIMIT / 1e6
    );
    Err(Error::invalid(format!("numerics.{worst}"), message))
}

/// How many steps GMRES can take before it must restart.
pub fn basis_length(discrete: &Discretization, method: Method) -> usize {
    let wanted = if method == Method::Gmres { 400 } else { 60 };
    let fields = (LIMIT - tables(discrete, method)) / field(discrete) - FIELDS;
    // The nested solver keeps two outer bases and an inner one.
    let share = if method == Method::CrdGmres { 3.0 } else { 1.0 };
    ((fields / share) as usize).clamp(3, wanted)
}

/// Whether what is kept of a solve can stay beside any other solve.
pub fn is_small(discrete: &Discretization) -> bool {
    tables(discrete, Method::Auto) + field(discrete) < LIMIT / 8.0
}
