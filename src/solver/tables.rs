//! What a solver keeps from one problem to the next.

use super::iterate::{Estimate, Iteration};
use super::memory;
use super::model::Model;
use super::monitor::{History, Limits, Listener, Monitor};
use super::system::{self, System};
use super::two_stream::TwoStream;
use crate::Error;
use crate::grid::{FrequencyGrid, PerDepth};
use crate::medium::{Field, Layer};
use crate::request::{Method, Numerics, StoppingRule, Transition};
use crate::scattering::{Kernels, Theory};
use std::sync::atomic::Ordering;

/// The last value of a function, with what it was made from.
pub struct Memo<K, V>(Option<(K, V)>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(None)
    }
}

impl<K: PartialEq, V> Memo<K, V> {
    /// Takes out the value, unless it is the one for `key`. Dropping it frees its memory for the next.
    fn evict(&mut self, key: &K) -> Option<V> {
        self.0.take_if(|(known, _)| known != key).map(|(_, value)| value)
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

/// What the kernels depend on. The numbers are each layer's Doppler width, damping and Zeeman splitting.
pub type KernelKey = (Theory, Transition, FrequencyGrid, Vec<[f64; 3]>);

/// See [`KernelKey`].
pub fn kernel_key(model: &Model) -> KernelKey {
    let distinct = if model.strata.uniform { 1 } else { model.nodes() };
    let widths =
        |layer: &Layer| [layer.doppler, layer.damping, if model.theory.split { layer.field.splitting } else { 0.0 }];
    (
        model.theory,
        model.atom.transition,
        model.frequencies.clone(),
        model.strata.layers[..distinct].iter().map(widths).collect(),
    )
}

/// The model without what hardly changes the mean intensity: a weak field, and the lower level's alignment.
fn scalar_key(model: &Model) -> Model {
    const WEAK_SPLITTING: f64 = 0.1;
    let mut key = model.clone();
    key.strata.populations = None;
    for layer in &mut key.strata.layers {
        let strong = model.theory.split && layer.field.splitting > WEAK_SPLITTING;
        layer.field = Field { splitting: if strong { layer.field.splitting } else { 0.0 }, ..Field::NONE };
    }
    key
}

/// A radiation field, and how it was reached.
pub struct Radiation {
    pub estimate: Estimate,
    pub history: History,
    /// Whether the optical depth scheme failed somewhere.
    pub negative_depth: bool,
}

/// The tables of the last model, and its solution.
#[derive(Default)]
pub struct Tables {
    kernels: Memo<KernelKey, PerDepth<Kernels>>,
    two_stream: Memo<Model, TwoStream>,
    radiation: Memo<(Model, Method, StoppingRule, Limits), Radiation>,
}

impl Tables {
    /// Solves `model`. An unchanged model is not solved again; one whose weak field has moved keeps the kernels and
    /// the preconditioner, and starts from the last solution.
    pub fn solve(
        &mut self,
        model: &Model,
        numerics: &Numerics,
        listener: Listener,
    ) -> Result<(&Radiation, &PerDepth<Kernels>), Error> {
        let (method, rule, limits) =
            (numerics.solver, numerics.stopping_rule, Limits::new(numerics, model.rounding_error()));
        memory::check(model, method)?;
        let (key, scalar_key) = ((model.clone(), method, rule, limits), scalar_key(model));
        let similar = self.two_stream.evict(&scalar_key).is_none();
        let start =
            self.radiation.evict(&key).filter(|last| similar && last.history.converged).map(|last| last.estimate);
        let kernels = self.kernels.get(kernel_key(model), || system::kernels(model));
        let radiation = self.radiation.try_get(key, || {
            let transfer = model.transfer();
            let system = System::new(model, &transfer, kernels);
            let two_stream = self.two_stream.get(scalar_key, || TwoStream::new(&system));
            let mut monitor = Monitor::new(limits, listener);
            let estimate = Iteration { system: &system, two_stream, method, rule }.solve(start, &mut monitor)?;
            let negative_depth = transfer.propagator.negative_depth.load(Ordering::Relaxed);
            Ok(Radiation { estimate, history: monitor.history, negative_depth })
        })?;
        Ok((radiation, kernels))
    }
}
