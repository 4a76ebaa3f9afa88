//! What a solver keeps from one problem to the next.

use super::monitor::{History, Limits, Monitor};
use super::trail::{self, Trail};
use super::two_stream::TwoStream;
use super::{Estimate, methods, nearby, photon_gain};
use crate::Error;
use crate::atom::Atom;
use crate::grid::{FrequencyGrid, PerNode};
use crate::medium::Layer;
use crate::numeric::Lanes;
use crate::request::{Method, Numerics, StoppingRule};
use crate::scattering::{Kernels, Physics, Quadrature, Reusable};
use crate::solution::Listener;
use crate::solver::discrete::{Discretization, System, memory};

/// The last value of a function, with what it was made from.
pub struct Memo<K, V>(Option<(K, V)>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(None)
    }
}

impl<K: PartialEq, V> Memo<K, V> {
    fn holds(&self, key: &K) -> bool {
        self.0.as_ref().is_some_and(|(known, _)| known == key)
    }

    /// Frees the value's memory for the next, unless it is the one for `key`.
    fn evict(&mut self, key: &K) {
        self.0.take_if(|(known, _)| known != key);
    }

    /// The value for `key`, made only if it is not the last one.
    pub fn get(&mut self, key: K, make: impl FnOnce() -> V) -> &V {
        self.evict(&key);
        &self.0.get_or_insert_with(|| (key, make())).1
    }

    /// The same, if making it can fail.
    pub fn try_get(&mut self, key: K, make: impl FnOnce() -> Result<V, Error>) -> Result<&V, Error> {
        self.evict(&key);
        let entry = match self.0.take() {
            Some(entry) => entry,
            None => (key, make()?),
        };
        Ok(&self.0.insert(entry).1)
    }
}

/// What the kernels depend on. The numbers are each layer's Doppler width, damping and Zeeman splitting, and the
/// precession that goes into the kernels between sublevels.
pub type KernelKey = (Physics, Quadrature, Atom, FrequencyGrid, Vec<[f64; 4]>);

/// See [`KernelKey`].
pub fn kernel_key(discrete: &Discretization) -> KernelKey {
    let Discretization { physics, quadrature, atom, frequencies, layers, .. } = discrete;
    let widths = |layer: &Layer| {
        let splitting = if physics.effects.zeeman { layer.field.splitting } else { 0.0 };
        let precession = if physics.by_sublevels() { layer.field.precession * layer.branching.coherent } else { 0.0 };
        [layer.doppler, layer.damping, splitting, precession]
    };
    let distinct = if layers.uniform { &layers[..1] } else { &layers[..] };
    (*physics, *quadrature, atom.clone(), frequencies.clone(), distinct.iter().map(widths).collect())
}

/// What each of the `kernels` of one `key` has for those of the `next`.
fn reusable(key: &KernelKey, kernels: &PerNode<Kernels>, next: &KernelKey) -> Vec<Reusable> {
    let serves = (key.0, key.1, &key.2, &key.3) == (next.0, next.1, &next.2, &next.3);
    kernels.distinct().iter().filter(|_| serves).map(Kernels::reusable).collect()
}

/// A radiation field, and how it was reached.
pub struct Radiation {
    pub estimate: Estimate,
    pub history: History,
    /// Whether the optical depth scheme failed somewhere.
    pub negative_depth: bool,
    /// What the field would be if photons were conserved, unless they are.
    pub conserving: Option<Vec<Lanes>>,
}

/// The last solve's kernels, preconditioner and solution.
#[derive(Default)]
pub struct Cache {
    kernels: Memo<KernelKey, PerNode<Kernels>>,
    two_stream: Option<TwoStream>,
    trail: Trail,
    radiation: Memo<(Discretization, Method, StoppingRule, Limits), Radiation>,
    /// The last neighbour's solution and kernels.
    neighbour: Option<(Radiation, PerNode<Kernels>)>,
}

impl Cache {
    /// See [`Trail::predict`].
    pub fn predict(&self, discrete: &Discretization) -> Option<Vec<Lanes>> {
        self.trail.predict(discrete)
    }

    /// Solves the equation. An unchanged one is not solved again. One that is like the last keeps what it can of the
    /// kernels and the preconditioner, and starts from the last solutions.
    pub fn solve(
        &mut self,
        discrete: &Discretization,
        numerics: &Numerics,
        listener: Listener,
    ) -> Result<(&Radiation, &PerNode<Kernels>), Error> {
        let (method, rule, limits) =
            (numerics.solver, numerics.stopping_rule, Limits::new(numerics, discrete.rounding_error()));
        memory::check(discrete, method)?;
        let (key, kernel_key) = ((discrete.clone(), method, rule, limits), kernel_key(discrete));
        // All that is of no more use frees its memory first.
        self.neighbour = None;
        let mut start = None;
        if !self.radiation.holds(&key) {
            self.radiation.evict(&key);
            // Other methods and rules are there to be compared, and so begin afresh.
            let resumes = (method, rule) == (Method::Auto, StoppingRule::Error);
            self.two_stream.take_if(|known| !known.serves(discrete, resumes));
            start = self.trail.predict(discrete).filter(|_| resumes);
            self.trail.make_room(discrete, if memory::keeps_trail(discrete) { trail::LENGTH - 1 } else { 0 });
        }
        let earlier = self.kernels.0.as_ref().map_or(Vec::new(), |(key, kernels)| reusable(key, kernels, &kernel_key));
        let kernels = self.kernels.get(kernel_key, move || discrete.kernels_reusing(&earlier));
        let radiation = self.radiation.try_get(key, || {
            let transfer = discrete.transfer();
            let system = System::new(discrete, &transfer, kernels);
            let two_stream = match &mut self.two_stream {
                Some(known) => known,
                none => none.insert(TwoStream::new(&system)?),
            };
            let mut monitor = Monitor::new(limits, listener);
            let estimate = methods::solve((&system, two_stream), (method, rule), start, &mut monitor)?;
            if monitor.history.converged {
                self.trail.extend(discrete, estimate.improved());
            }
            Ok(Radiation {
                conserving: photon_gain::conserving(&system, two_stream, &estimate.radiation),
                estimate,
                history: monitor.history,
                negative_depth: transfer.propagator.scale.went_negative(),
            })
        })?;
        Ok((radiation, kernels))
    }

    /// Solves an equation of the same [`Shape`](crate::solver::discrete::Shape) as the last one, to first order in their
    /// difference. That one stays in the cache, and lends the kernels of each layer that has not changed.
    pub fn nearby(
        &mut self,
        discrete: &Discretization,
        tolerance: f64,
        listener: Listener,
    ) -> Result<(&Radiation, &PerNode<Kernels>), Error> {
        let (Some(((base, ..), known)), Some((key, kernels)), Some(two_stream)) =
            (&mut self.radiation.0, &self.kernels.0, &self.two_stream)
        else {
            return Err(Error::Internal("a response has no solution to start from".into()));
        };
        if discrete == base {
            return Ok((known, kernels));
        }
        self.neighbour = None;
        let remainder = known.estimate.remainder.take().unwrap_or_else(|| {
            nearby::remainder(&System::new(base, &base.transfer(), kernels), two_stream, &known.estimate)
        });
        let own_key = kernel_key(discrete);
        let is_same = |node: usize| (&own_key.2, own_key.4[node]) == (&key.2, key.4[node]);
        let at_node = |node| match kernels.at(node) {
            known if is_same(node) => known.clone(),
            known => Kernels::reusing(discrete.setting(node, None), &known.reusable()),
        };
        let (kernels, transfer) =
            (PerNode::new(discrete.nodes(), discrete.layers.uniform, at_node), discrete.transfer());
        let system = System::new(discrete, &transfer, &kernels);
        let solved = nearby::solve((system, two_stream), (&known.estimate, &remainder), tolerance, listener);
        known.estimate.remainder = Some(remainder);
        let (estimate, history) = solved?;
        let (radiation, kernels) =
            self.neighbour.insert((Radiation { estimate, history, negative_depth: false, conserving: None }, kernels));
        Ok((radiation, kernels))
    }
}
