//! The frequency grid as a basis: a spectrum between nodes is the polynomial through the seven nearest.
//!
//! Centring the polynomial on the nearest node keeps it smooth across that node. A kernel narrower than the step
//! then diffuses photons by its true second moment, and by nothing more.

use crate::numeric::{Banded, Lanes, WIDTH, scalars, splat};
use std::ops::Range;

const POINTS: usize = 7;

/// A number for each point of a stencil, or for each power of its coordinate.
type Packed = [Lanes; 2];

/// Interpolation around one node.
#[derive(Clone, Debug, PartialEq)]
struct Stencil {
    nodes: Range<usize>,
    centre: f64,
    /// The polynomials' variable is d/(width + bend · d), with d the distance from the centre. It makes the
    /// neighbours equidistant, and so follows the logarithm in a geometric wing.
    width: f64,
    bend: f64,
    /// For each power of that variable, its coefficient in each node's Lagrange polynomial.
    coefficients: [Packed; POINTS],
}

impl Stencil {
    fn new(grid: &[f64], node: usize) -> Self {
        let middle = node.clamp(1, grid.len() - 2);
        let radius = middle.min(grid.len() - 1 - middle).min(POINTS / 2);
        let (nodes, centre) = (middle - radius..middle + radius + 1, grid[node]);
        let (left, right) = (grid[middle] - grid[middle - 1], grid[middle + 1] - grid[middle]);
        let width = (left * right).sqrt();
        let limit = |end: usize| 0.7 * width / (grid[end] - centre).abs();
        let bend = ((right - left) / (2.0 * width)).clamp(-limit(nodes.end - 1), limit(nodes.start));
        let mut stencil = Self { nodes, centre, width, bend, coefficients: Default::default() };

        let abscissae: Vec<f64> = stencil.nodes.clone().map(|k| stencil.variable(grid[k])).collect();
        for (j, own) in abscissae.iter().enumerate() {
            let mut polynomial = [0.0; POINTS];
            polynomial[0] = 1.0;
            for (_, root) in abscissae.iter().enumerate().filter(|(k, _)| *k != j) {
                let lower = |power: usize| if power == 0 { 0.0 } else { polynomial[power - 1] };
                polynomial = std::array::from_fn(|power| (lower(power) - root * polynomial[power]) / (own - root));
            }
            for (coefficients, value) in stencil.coefficients.iter_mut().zip(polynomial) {
                coefficients[j / WIDTH].as_array_mut()[j % WIDTH] = value;
            }
        }
        stencil
    }

    #[inline(always)]
    fn variable(&self, frequency: f64) -> f64 {
        let distance = frequency - self.centre;
        distance / (self.width + self.bend * distance)
    }

    #[inline(always)]
    fn powers(&self, frequency: f64) -> Packed {
        let u = self.variable(frequency);
        let square = u * u;
        let low = Lanes::from([1.0, u, square, square * u]);
        [low, low * splat(square * square)]
    }

    /// Each node's weight, from a sum of [`Self::powers`].
    #[inline(always)]
    fn weights(&self, powers: &Packed) -> Packed {
        let mut weights = [Lanes::ZERO; 2];
        for (coefficients, power) in self.coefficients.iter().zip(scalars(powers)) {
            weights = [0, 1].map(|half| coefficients[half].mul_add(splat(*power), weights[half]));
        }
        weights
    }
}

/// What a grid makes of a line's symmetry about frequency 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mirror {
    /// There is none.
    None,
    /// The nodes and the gas at rest are symmetric, but the gas moves, so the light is not.
    Nodes,
    /// Every spectrum is even or odd, and only the blue wing is stored.
    Folded,
}

/// Frequency nodes. A spectrum is constant beyond the ends.
#[derive(Clone, Debug, PartialEq)]
pub struct FrequencyGrid {
    /// All nodes, from red to blue.
    pub nodes: Vec<f64>,
    /// The interval that each stands for.
    pub widths: Vec<f64>,
    /// The frequencies of the lines, from red to blue.
    pub lines: Vec<f64>,
    /// Their symmetry.
    pub mirror: Mirror,
    /// Midway between neighbours.
    edges: Vec<f64>,
    stencils: Vec<Stencil>,
}

impl FrequencyGrid {
    /// With an even number of blocks.
    pub fn new(nodes: Vec<f64>, widths: Vec<f64>, lines: Vec<f64>, mirror: Mirror) -> Self {
        let symmetric = || nodes.iter().zip(nodes.iter().rev()).all(|(red, blue)| *red == -blue);
        assert!(nodes.len().is_multiple_of(2 * WIDTH), "a frequency grid is not an even number of blocks");
        assert!(mirror == Mirror::None || symmetric(), "a mirrored frequency grid is lopsided");
        Self {
            edges: nodes.windows(2).map(|pair| (pair[0] + pair[1]) / 2.0).collect(),
            stencils: (0..nodes.len()).map(|node| Stencil::new(&nodes, node)).collect(),
            nodes,
            widths,
            lines,
            mirror,
        }
    }

    /// Whether only the blue wing is stored.
    #[inline]
    pub fn is_folded(&self) -> bool {
        self.mirror == Mirror::Folded
    }

    /// The nodes at which spectra are stored.
    #[inline]
    pub fn stored(&self) -> &[f64] {
        &self.nodes[if self.is_folded() { self.nodes.len() / 2 } else { 0 }..]
    }

    /// The line nearest to a frequency.
    pub fn nearest_line(&self, frequency: f64) -> f64 {
        nearest(&self.lines, frequency)
    }

    /// The length of a stored spectrum, in blocks.
    pub fn blocks(&self) -> usize {
        self.stored().len() / WIDTH
    }

    /// The width of the node nearest to a frequency.
    pub fn width_at(&self, frequency: f64) -> f64 {
        self.widths[self.edges.partition_point(|edge| *edge < frequency)]
    }

    /// Writes out both wings of a stored spectrum, whose `parity` is 1 or −1.
    pub fn unfold(&self, stored: &[f64], parity: f64, whole: &mut [f64]) {
        let (red, blue) = whole.split_at_mut(whole.len() - stored.len());
        blue.copy_from_slice(stored);
        red.iter_mut().rev().zip(stored).for_each(|(red, blue)| *red = parity * blue);
    }

    /// Turns a row of weights on all nodes into one on the stored nodes, for spectra whose `parity` is 1 or −1.
    pub fn fold<'a>(&self, row: &'a mut [f64], parity: f64) -> &'a [f64] {
        let (red, blue) = row.split_at_mut(row.len() - self.stored().len());
        blue.iter_mut().zip(red.iter().rev()).for_each(|(blue, red)| *blue += parity * red);
        blue
    }

    /// The stencil for a frequency, searched for from `near`, and the frequency brought inside the grid.
    #[inline(always)]
    fn locate(&self, frequency: f64, near: &mut usize) -> (&Stencil, f64) {
        while *near < self.edges.len() && self.edges[*near] < frequency {
            *near += 1;
        }
        while *near > 0 && self.edges[*near - 1] > frequency {
            *near -= 1;
        }
        let (red, blue) = (self.nodes[0], self.nodes[self.edges.len()]);
        let inside = if frequency < red { red } else { frequency };
        (&self.stencils[*near], if inside > blue { blue } else { inside })
    }

    /// Up to seven nodes, and their weights in a spectrum at `frequency`. They are those of the polynomial
    /// that serves `near`, which is searched for from the node `last`.
    #[inline(always)]
    pub fn weights(&self, [frequency, near]: [f64; 2], last: &mut usize) -> (Range<usize>, Packed) {
        let (stencil, inside) = self.locate(near, last);
        (stencil.nodes.clone(), stencil.weights(&stencil.powers(if inside == near { frequency } else { inside })))
    }

    /// The matrix that takes a spectrum in both wings to its values at `targets` + `shift`.
    pub fn resample(&self, targets: &[f64], shift: f64) -> Banded {
        let (mut matrix, mut near) = (Banded::with_room(targets.len(), self.nodes.len(), POINTS + WIDTH), 0);
        for block in targets.chunks_exact(WIDTH) {
            let rows: [(Range<usize>, Packed); WIDTH] = std::array::from_fn(|lane| {
                let (stencil, frequency) = self.locate(block[lane] + shift, &mut near);
                if frequency == stencil.centre {
                    return (near..near + 1, [Lanes::ONE; 2]);
                }
                (stencil.nodes.clone(), stencil.weights(&stencil.powers(frequency)))
            });
            matrix.push(rows.each_ref().map(|(nodes, weights)| (nodes.start, &scalars(weights)[..nodes.len()])));
        }
        matrix
    }

    /// The matrix that takes a stored spectrum of some `parity` to its values at `targets`.
    pub fn resample_stored(&self, targets: &[f64], parity: f64) -> Banded {
        let whole = self.resample(targets, 0.0);
        if self.is_folded() { whole.folded(parity) } else { whole }
    }
}

/// The one of `lines` that is nearest to a frequency.
pub(super) fn nearest(lines: &[f64], frequency: f64) -> f64 {
    let closer = |best: f64, line: &f64| if (line - frequency).abs() < (best - frequency).abs() { *line } else { best };
    lines[1..].iter().fold(lines[0], closer)
}

/// Turns samples of kernels into rows of weights on the nodes: the g_ij in Eq. 6 of Paletou & Faurobert-Scholl (1997).
pub struct Projector<'a> {
    grid: &'a FrequencyGrid,
    kernels: usize,
    /// For each node and kernel, the moments of the samples nearest to that node.
    moments: Vec<Packed>,
    /// The node of the last sample, and the first and last node of any.
    near: usize,
    touched: (usize, usize),
}

impl<'a> Projector<'a> {
    /// For several kernels that are sampled at the same frequencies.
    pub fn new(grid: &'a FrequencyGrid, kernels: usize) -> Self {
        let moments = vec![Packed::default(); grid.nodes.len() * kernels];
        Self { grid, kernels, moments, near: grid.nodes.len() / 2, touched: (usize::MAX, 0) }
    }

    /// One sample of each kernel: for each of some `parts`, that times each of `values`.
    #[inline(always)]
    pub fn add(&mut self, frequency: f64, values: &[f64], parts: &[f64]) {
        let (stencil, frequency) = self.grid.locate(frequency, &mut self.near);
        self.touched = (self.touched.0.min(self.near), self.touched.1.max(self.near));
        let (powers, mut moments) = (stencil.powers(frequency), self.moments[self.near * self.kernels..].iter_mut());
        for part in parts {
            for (value, moments) in values.iter().zip(&mut moments) {
                *moments = [0, 1].map(|half| powers[half].mul_add(splat(part * value), moments[half]));
            }
        }
    }

    /// Writes each kernel's row, end to end, and starts afresh. The rows are zero outside the range that it returns.
    pub fn finish(&mut self, rows: &mut [f64]) -> Range<usize> {
        let (nodes, (first, last)) = (self.grid.nodes.len(), std::mem::replace(&mut self.touched, (usize::MAX, 0)));
        rows[..self.kernels * nodes].fill(0.0);
        let moments = self.moments[first * self.kernels..].chunks_exact_mut(self.kernels);
        for (stencil, moments) in self.grid.stencils[first..=last].iter().zip(moments) {
            for (row, moments) in rows.chunks_exact_mut(nodes).zip(moments) {
                let weights = stencil.weights(&std::mem::take(moments));
                row[stencil.nodes.clone()].iter_mut().zip(scalars(&weights)).for_each(|(sum, weight)| *sum += weight);
            }
        }
        first.saturating_sub(POINTS / 2)..(last + POINTS / 2 + 1).min(nodes)
    }
}
