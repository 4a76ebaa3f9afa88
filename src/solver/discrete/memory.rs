//! What a solve will need, worked out before anything large is allocated. `tests/memory.rs` holds it to the heap.

use super::{Discretization, TRAPPED};
use crate::Error;
use crate::grid::Mirror;
use crate::numeric::{Precision, WIDTH};
use crate::optics::{Optics, peak_opacity, wing_opacity};
use crate::request::{Method, TypeThree};
use crate::scattering::{Theory, matrix_count};
use crate::transfer::{Crossing, Form};

/// The most that a solve may take. A tab on a small machine cannot count on much more than the first.
const LIMIT: f64 = if cfg!(target_family = "wasm") { 800e6 } else { 4e9 };
/// Radiation fields that every solve holds, and the fewest steps that GMRES must have room for.
const FIELDS: f64 = 7.0;
const LEAST_STEPS: usize = 8;
const BYTES: f64 = size_of::<f64>() as f64;

/// The sizes that every table goes by. Its methods count the numbers in each table.
struct Sizes<'a> {
    discrete: &'a Discretization,
    nodes: f64,
    /// The frequencies of the grid, and those at which spectra are stored.
    whole: f64,
    stored: f64,
    degrees: f64,
}

impl<'a> Sizes<'a> {
    fn new(discrete: &'a Discretization) -> Self {
        let (grid, degrees) = (&discrete.frequencies, discrete.quadrature.degree + 1);
        let [nodes, whole, stored, degrees] =
            [discrete.nodes(), grid.nodes.len(), grid.stored().len(), degrees].map(|count| count as f64);
        Self { discrete, nodes, whole, stored, degrees }
    }

    /// The layers that differ.
    fn distinct(&self) -> f64 {
        if self.discrete.layers.uniform { 1.0 } else { self.nodes }
    }

    /// The nodes that scatter differently.
    fn scatterers(&self) -> f64 {
        if self.discrete.physics.theory == Theory::PolarizedLowerLevel { self.nodes } else { self.distinct() }
    }

    /// How many lines have Doppler cores of their own.
    fn lines_apart(&self) -> f64 {
        let (lines, core) = (&self.discrete.frequencies.lines, self.discrete.scales.narrowest_core());
        1.0 + lines.windows(2).filter(|pair| pair[1] - pair[0] > 20.0 * core).count() as f64
    }

    /// The frequencies in one of the preconditioner's bands.
    fn band(&self) -> f64 {
        if self.discrete.frequencies.mirror == Mirror::None { self.whole } else { self.whole / 2.0 }
    }

    /// One radiation field.
    fn field(&self) -> f64 {
        self.nodes * self.discrete.moments.count() as f64 * self.stored
    }

    /// One row of all of a layer's kernels, with the degrees above 0 in this `precision`.
    fn kernel_row(&self, precision: Precision) -> f64 {
        let (physics, atom) = (self.discrete.physics, &self.discrete.atom);
        let coherent = f64::from(physics.branches.coherent()) * self.degrees;
        let Theory::WeakField { type_three, domains } = physics.theory else {
            // R_II fills up to half of one line's frequencies.
            let expansion = self.discrete.quadrature.expansion;
            let degrees = if precision == Precision::Single { coherent.min(1.0).midpoint(coherent) } else { coherent };
            return degrees * matrix_count(atom, physics.theory, expansion) as f64 * self.whole
                / 2.0
                / self.lines_apart();
        };
        let masks = f64::from(domains.is_some());
        let incoherent = if type_three == TypeThree::Hummer { (1.0 + 2.0 * masks) * self.degrees } else { 2.0 * masks };
        (coherent * (1.0 + masks) + incoherent) * self.stored
    }

    /// The distinct frequencies of an automatic profile, at most.
    fn output(&self) -> f64 {
        if self.discrete.frequencies.mirror == Mirror::None { 600.0 } else { 300.0 }
    }

    /// Every layer's kernels, and those at the output frequencies. One layer's are made in double precision.
    fn kernels(&self) -> f64 {
        (self.distinct() - 1.0) * self.stored * self.kernel_row(self.discrete.quadrature.precision)
            + (self.stored + self.output()) * self.kernel_row(Precision::Double)
    }

    /// The rest of Σ: two complex profiles for each pair of components from one lower sublevel.
    fn profiles(&self) -> f64 {
        let Discretization { physics, atom, .. } = self.discrete;
        let components = if physics.by_sublevels() { atom.components.len() as f64 } else { 0.0 };
        let partners = (components / atom.lower_count as f64 + 1.0) / 2.0;
        components * partners * 4.0 * (self.scatterers() * self.whole + self.output())
    }

    fn rings(&self) -> f64 {
        let (sphere, cones) = (self.discrete.sphere(), self.discrete.boundary.cone.map_or(0, |_| 2));
        (2 * self.discrete.inclinations.len() * if sphere.sheared { sphere.azimuths } else { 1 } + cones) as f64
    }

    /// The light on every ring, and the five spectra of K.
    fn light(&self) -> f64 {
        let (sphere, is_single) = (self.discrete.sphere(), self.discrete.channel_precision() == Precision::Single);
        let spectra =
            sphere.channels() as f64 / if is_single { 2.0 } else { 1.0 } + f64::from(sphere.form == Form::Full);
        self.stored * (self.nodes * self.rings() * spectra + 5.0 * self.scatterers())
    }

    /// K and the shift on every ring of a moving medium, unless they take too much to keep.
    fn shifts(&self) -> f64 {
        const BAND: f64 = 11.5;
        let spectra = BAND * if self.discrete.layers.sheared() { 2.0 } else { 1.0 }
            + if self.discrete.form == Form::Full { 5.0 } else { 1.0 };
        let all = f64::from(self.discrete.layers.moving()) * self.rings() * self.nodes * self.stored * spectra;
        if BYTES * all < LIMIT / 20.0 { all } else { 0.0 }
    }

    /// For each band: a matrix for each cell, Σ at each node, and how both streams cross each cell.
    fn two_stream(&self) -> f64 {
        let per_cell = self.discrete.layers.depth.placement.per_cell() as f64;
        let (trapped, band) = (self.trapped(), self.band());
        let deepest = trapped.iter().copied().fold(0.0, f64::max);
        let cells: f64 = trapped.iter().map(|trapped| (per_cell * trapped + deepest).powi(2)).sum();
        let crossings = 2.0 * trapped.len() as f64 * (size_of::<Crossing>() / WIDTH) as f64 / BYTES;
        self.stored / band * (cells + self.scatterers() * band * band + crossings * band)
    }

    /// For each cell, about how many frequencies of one band are [`TRAPPED`].
    fn trapped(&self) -> Vec<f64> {
        let Discretization { layers, optics, frequencies: grid, .. } = self.discrete;
        let mut distances: Vec<f64> = grid.nodes.iter().map(|node| (node - grid.nearest_line(*node)).abs()).collect();
        distances.sort_by(f64::total_cmp);
        let (weights, per_cell) = (layers.depth.weights(), layers.depth.placement.per_cell());
        let from_face = |nodes: &mut dyn Iterator<Item = usize>| {
            let (mut peak, mut wing, mut continuum, mut reach) = (0.0, 0.0, 0.0, 0.0_f64);
            let down_to = |node: usize| {
                let (layer, Optics { doppler, components, .. }) = (&layers[node], optics.at(node));
                peak += peak_opacity(layer) * weights[node];
                wing += wing_opacity(layer) * weights[node];
                continuum += layer.continuum.greatest().opacity() * weights[node];
                let split = components.iter().map(|(c, centre)| centre * doppler - c.line).fold(0.0, f64::max);
                let core = doppler * (peak / TRAPPED).ln_1p().sqrt();
                reach = reach.max(split + core.max((wing / (TRAPPED - continuum).max(1e-300)).sqrt()));
                if continuum > TRAPPED { distances.len() } else { distances.partition_point(|d| *d < reach) }
            };
            let counts: Vec<usize> = nodes.map(down_to).collect();
            counts.chunks_exact(per_cell).map(|cell| cell[per_cell - 1]).collect::<Vec<usize>>()
        };
        let (above, below) = (from_face(&mut (0..layers.len())), from_face(&mut (0..layers.len()).rev()));
        let bands = (self.whole / self.band()).round() as usize;
        let of_band = |(above, below): (&usize, &usize)| (above.min(below) / bands).next_multiple_of(WIDTH) as f64;
        above.iter().zip(below.iter().rev()).map(of_band).collect()
    }

    /// All but the radiation fields.
    fn tables(&self, method: Method) -> f64 {
        let own = match method {
            Method::FrequencyByFrequency => self.nodes * (self.degrees + 1.0) * self.stored.powi(2),
            Method::CrdGmres => self.profiles() + self.two_stream(),
            _ => 0.0,
        };
        self.kernels() + self.profiles() + self.light() + self.shifts() + self.two_stream() + own
    }
}

/// The fields that a step of GMRES adds. The nested solver keeps two outer bases and an inner one.
fn fields_per_step(method: Method) -> f64 {
    if method == Method::CrdGmres { 3.0 } else { 1.0 }
}

/// The bytes of a solve whose Krylov basis grows to this many `steps`.
pub fn bytes(discrete: &Discretization, method: Method, steps: usize) -> f64 {
    let sizes = Sizes::new(discrete);
    BYTES * (sizes.tables(method) + (FIELDS + steps as f64) * sizes.field())
}

/// Refuses a discretization that would not fit, and names the grid to reduce.
pub fn check(discrete: &Discretization, method: Method) -> Result<(), Error> {
    let need = bytes(discrete, method, LEAST_STEPS);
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
    let spare = (LIMIT - bytes(discrete, method, 0)) / (BYTES * Sizes::new(discrete).field());
    ((spare / fields_per_step(method)) as usize).clamp(3, wanted)
}

/// Whether there is room for the solutions before the last one.
pub fn keeps_trail(discrete: &Discretization) -> bool {
    BYTES * Sizes::new(discrete).field() < LIMIT / 50.0
}

/// Whether there is room to keep what a flow does to each ring.
pub fn keeps_shifts(discrete: &Discretization) -> bool {
    Sizes::new(discrete).shifts() > 0.0
}

/// Whether what is kept of a solve can stay beside any other solve.
pub fn is_small(discrete: &Discretization) -> bool {
    let sizes = Sizes::new(discrete);
    BYTES * (sizes.tables(Method::Auto) + sizes.field()) < LIMIT / 8.0
}
