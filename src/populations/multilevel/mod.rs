//! The unpolarized non-LTE problem of one model atom, by preconditioned Λ iteration with Anderson's mixing.

mod balance;
mod equations;
mod light;
mod line;
mod redistribution;
mod spectrum;
mod state;

pub use balance::Exchange;
pub use equations::{Equations, Setting};
pub use spectrum::offset;
pub use state::State;

use crate::Error;
use crate::medium::Coefficients;
use crate::medium::model::Stratum;
use crate::numeric::{Anderson, Between, Flat, Lanes, WIDTH, between, parallel, scalars};
use crate::request::text::excerpt;
use balance::Balance;
use light::{Block, Rate, Sources};

/// The iteration gives up after this many steps.
const MOST_ITERATIONS: usize = 400;
/// The past steps that are mixed, and the change in a logarithm beyond which they say nothing of the next.
const MEMORY: usize = 8;
const LINEAR: f64 = 2.0;
/// How much a change in a line's ρ counts beside one in a population. There are many more of them.
const RATIO_WEIGHT: f64 = 0.2;

/// An atom's populations, and the light that goes with them.
pub struct Solved {
    pub equations: Equations,
    pub state: State,
    rates: Vec<Vec<Rate>>,
    /// The largest relative change in the last step.
    pub change: f64,
}

/// One Λ iteration: replaces `state` with its image, and returns the rates that led there.
fn step(equations: &Equations, state: &mut State, light: &mut [Block]) -> Vec<Vec<Rate>> {
    let sources = Sources::new(equations, state);
    sources.shine(&mut state.scattered, light);
    let rates = sources.rates(state, light);
    if equations.atom.is_lte() {
        return rates;
    }
    let mut ratios: Vec<Vec<(usize, &mut [Lanes])>> = (0..equations.nodes()).map(|_| Vec::new()).collect();
    for (line, own) in state.ratios.iter_mut().enumerate().filter_map(|(line, own)| Some((line, own.as_mut()?))) {
        ratios.iter_mut().zip(own.outer_iter_mut()).for_each(|(at_node, own)| at_node.push((line, own.flat())));
    }
    let shares: Vec<&mut [f64]> = state.shares.outer_iter_mut().map(Flat::flat).collect();
    let nodes = shares.into_iter().zip(&mut state.electrons).zip(ratios).enumerate();
    parallel::for_each(nodes, 5000, |(node, ((shares, electrons), ratios))| {
        let (balance, old) = (Balance { equations, rates: &rates, node, electrons: *electrons }, shares.to_vec());
        *electrons = balance.solve(&old, shares);
        ratios.into_iter().for_each(|(line, ratio)| balance.redistribute(line, light, [&old, shares], ratio));
    });
    rates
}

/// Iterates from `state` until no population changes by more than `tolerance`. Each step's change is `reported`.
pub fn solve(
    equations: Equations,
    mut state: State,
    tolerance: f64,
    reported: &mut dyn FnMut(f64) -> Result<(), Error>,
) -> Result<Solved, Error> {
    let mut light = vec![Block::default(); equations.spectrum.blocks()];
    let (mut mixer, densities, mut iteration) = (Anderson::new(MEMORY), state.densities(), 0);
    loop {
        let current = state.logarithms();
        let rates = step(&equations, &mut state, &mut light);
        let image = state.logarithms();
        if !image.iter().sum::<f64>().is_finite() {
            let element = excerpt(&equations.atom.element);
            return Err(Error::invalid("medium", format!("the multi-level solve of {element} diverged in this gas")));
        }
        let mut changes: Vec<f64> = image.iter().zip(&current).map(|(new, old)| new - old).collect();
        changes[densities..].iter_mut().for_each(|change| *change *= RATIO_WEIGHT);
        let plain = changes.iter().chain(light.iter().map(|block| &block.change)).fold(0.0, |a: f64, b| a.max(b.abs()));
        if plain > LINEAR {
            mixer = Anderson::new(MEMORY);
        }
        // In gas that is far too ionized, the steps also shrink towards more ionization. So no mixture may go back.
        let advance =
            |mixed: &[f64]| (0..densities).map(|n| (mixed[n] - current[n]) * (image[n] - current[n])).sum::<f64>();
        let next = mixer.next(image.clone(), changes, |mixed| distance(mixed, &image) < LINEAR && advance(mixed) > 0.0);
        // A plain step can be far smaller than the error, and the mixed one is not.
        let change = plain.max(distance(&next[..densities], &current));
        reported(change)?;
        iteration += 1;
        if (change < tolerance && iteration > 1) || iteration == MOST_ITERATIONS {
            return Ok(Solved { equations, state, rates, change });
        }
        state.set_logarithms(&equations, &next);
    }
}

fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max)
}

impl Solved {
    /// The atoms per cm³ in each level.
    pub fn populations(&self, node: usize) -> Vec<f64> {
        self.state.shares.row(node).iter().map(|share| share * self.equations.atoms[node]).collect()
    }

    /// What a line's upper level exchanges with the rest of the atom.
    pub fn exchange(&self, line: usize, node: usize) -> Exchange {
        let (equations, electrons) = (&self.equations, self.state.electrons[node]);
        Balance { equations, rates: &self.rates, node, electrons }.exchange(line, self.state.shares.row(node).flat())
    }

    /// A line's opacity and emissivity per cm at each node, at a wavenumber in the frame of the gas.
    pub fn line_at(&self, index: usize, wavenumber: f64) -> impl Iterator<Item = Coefficients> {
        let (equations, line) = (&self.equations, &self.equations.lines[index]);
        let offset = offset(line.span.centre, wavenumber);
        let place = between(&equations.profiles[index].offsets, offset);
        (0..equations.nodes()).map(move |node| {
            let shares = self.state.shares.row(node).flat();
            let ratio = self.state.ratios[index].as_ref().map_or(1.0, |all| place.of(scalars(all.row(node).flat())));
            let opacity = line.strength() * line.profile(node, offset) * equations.atoms[node];
            Coefficients {
                absorption: opacity * line.absorbing(shares, equations.gas[node].temperature),
                scattering: 0.0,
                emission: opacity * line.planck_scale * shares[line.upper] * ratio,
            }
        })
    }

    /// The mean intensity at one point of the spectrum.
    pub fn mean_intensity(&self, point: usize, node: usize) -> f64 {
        self.state.scattered[[point / WIDTH, node]].as_array_ref()[point % WIDTH]
    }

    /// A start for other `equations` of the same atom.
    pub fn carried_to(&self, equations: &Equations) -> State {
        let places = self.places(&equations.gas);
        let mut state = State::new(equations, |node| self.state.shares_at(places[node]));
        state.take_light(equations, (&self.equations, &self.state), &places);
        state
    }

    /// Makes this a start for a changed gas, by the factors by which a like problem went `from` one solution `to` the
    /// next. It stays as it is unless all three have the same grids.
    pub fn follow(&mut self, from: &Solved, to: &Solved) {
        let [own, from, to] = [&*self, from, to].map(|solved| solved.state.logarithms());
        if own.len() == from.len() && own.len() == to.len() {
            let moved: Vec<f64> = own.iter().zip(from).zip(to).map(|((own, from), to)| own + to - from).collect();
            self.state.set_logarithms(&self.equations, &moved);
        }
    }

    /// Where each of `gas` lies among our nodes. If it has the same nodes, or one more in each cell, their heights may
    /// have moved, or be yet unknown.
    pub fn places(&self, gas: &[Stratum]) -> Vec<Between> {
        let depths: Vec<f64> = self.equations.gas.iter().map(|gas| gas.depth).collect();
        let evenly = |parts: usize| {
            let place = move |n: usize| Between { before: n / parts, share: (n % parts) as f64 / parts as f64 };
            (gas.len() - 1 == parts * (depths.len() - 1)).then(|| (0..gas.len()).map(place).collect())
        };
        evenly(1).or_else(|| evenly(2)).unwrap_or_else(|| gas.iter().map(|gas| between(&depths, gas.depth)).collect())
    }
}
