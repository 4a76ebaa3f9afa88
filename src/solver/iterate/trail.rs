//! The last few solutions along a slider's way, from which the next one is predicted.

use crate::grid::Layers;
use crate::medium::Layer;
use crate::numeric::Lanes;
use crate::numeric::long::{scaled, update};
use crate::solver::discrete::Discretization;

/// A parabola goes through so many.
pub const LENGTH: usize = 3;
/// The most by which a prediction may magnify the errors that the solves have left.
const MOST_GAIN: f64 = 12.0;
/// A layer whose gas differs by more than this share of the sum has other light.
const NEAR: f64 = 0.4;

/// Solutions on one set of grids, the newest first.
#[derive(Default)]
pub struct Trail {
    /// The equation of the newest.
    last: Option<Discretization>,
    points: Vec<(Layers, Vec<Lanes>)>,
}

/// How many of a [`difference`] are those of the gas, and not of its field or its flow.
const OF_GAS: usize = 8;

/// How two layers differ, in shares of their sum and in Doppler widths.
fn difference(own: &Layer, other: &Layer) -> [f64; OF_GAS + 6] {
    let gas = |Layer { doppler, damping, line_opacity, planck, branching, continuum, .. }: &Layer| {
        let (epsilon, alpha, beta) = (branching.epsilon, branching.coherent, branching.polarized);
        [*doppler, *damping, *line_opacity, *planck, epsilon, alpha, beta, continuum.least_opacity()]
    };
    let strength = |layer: &Layer| layer.field.precession.abs() + layer.field.splitting;
    let (mut all, fields) = ([0.0; OF_GAS + 6], strength(own) + strength(other) + 1e-300);
    for ((share, own), other) in all.iter_mut().zip(gas(own)).zip(gas(other)) {
        *share = (own - other) / (own.abs() + other.abs() + 1e-300);
    }
    for axis in 0..3 {
        let along = |layer: &Layer| strength(layer) * layer.field.direction[axis];
        all[OF_GAS + axis] = (along(own) - along(other)) / fields;
        all[OF_GAS + 3 + axis] = (own.velocity[axis] - other.velocity[axis]) / other.doppler;
    }
    all
}

/// The weights of the polynomial through these `places` at 0.
fn lagrange(places: &[f64]) -> Vec<f64> {
    let others = |own: usize| places.iter().enumerate().filter(move |(other, _)| *other != own);
    (0..places.len()).map(|own| others(own).map(|(_, other)| other / (other - places[own])).product()).collect()
}

impl Trail {
    /// A radiation field to start from, if the last one is stored alike and its gas is not far off.
    pub fn predict(&self, discrete: &Discretization) -> Option<Vec<Lanes>> {
        let last = self.last.as_ref().filter(|last| last.is_stored_as(discrete))?;
        let way_to =
            |layers: &Layers| Vec::from_iter(layers.iter().zip(&*discrete.layers).map(|(a, b)| difference(a, b)));
        let ways: Vec<_> = self.points.iter().map(|(layers, _)| way_to(layers)).collect();
        if ways[0].iter().any(|layer| layer[..OF_GAS].iter().any(|share| share.abs() > NEAR)) {
            return None;
        }
        // Those that lie along one line with the new problem, each by its distance.
        let inner = |a: usize, b: usize| -> f64 {
            ways[a].as_flattened().iter().zip(ways[b].as_flattened()).map(|(a, b)| a * b).sum()
        };
        let in_line = |k: &usize| {
            *k == 0 || (last.is_smooth_to(discrete) && inner(0, *k).powi(2) > 0.8 * inner(0, 0) * inner(*k, *k))
        };
        let places: Vec<f64> = (0..ways.len()).take_while(in_line).map(|k| inner(0, k)).collect();
        let is_safe = |weights: &Vec<f64>| weights.iter().map(|weight| weight.abs()).sum::<f64>() <= MOST_GAIN;
        let weights = (1..=places.len()).rev().map(|count| lagrange(&places[..count])).find(is_safe)?;
        let mut radiation = scaled(&self.points[0].1, weights[0]);
        update(&mut radiation, 1.0, weights.into_iter().zip(self.points.iter().map(|(_, point)| point)).skip(1));
        Some(radiation)
    }

    /// Drops all that will be of no use after `discrete` is solved, and all but `most` points.
    pub fn make_room(&mut self, discrete: &Discretization, most: usize) {
        let goes_on = self.last.take().is_some_and(|last| last.is_stored_as(discrete) && last.is_smooth_to(discrete));
        self.points.retain(|(layers, _)| goes_on && *layers != discrete.layers);
        self.points.truncate(most);
    }

    /// Adds the solution of `discrete`, after [`Self::make_room`].
    pub fn extend(&mut self, discrete: &Discretization, radiation: Vec<Lanes>) {
        self.points.insert(0, (discrete.layers.clone(), radiation));
        self.last = Some(discrete.without_optics());
    }
}
