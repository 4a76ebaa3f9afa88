//! R_II between sublevels as frequency matrices: the sum of `routes.rs`.

use super::expansion::{Expansion, points};
use super::routes::{Coupling, Routes};
use super::rows::tabulate;
use crate::atom::Atom;
use crate::error::full_engine_only;
use crate::numeric::{Banded, Block, Precision, Singles};
use crate::scattering::{Setting, Theory};
use ndarray::Array2;
use std::sync::Arc;

/// Real matrices for emission at the setting's frequencies. They act on both wings.
#[derive(Debug)]
pub struct Matrices {
    /// Those of degree 0.
    pub averaged: Vec<Banded>,
    pub directional: Directional,
}

/// The matrices of each degree above 0. Their rows sum to 0, so they act on the [steps](Banded::on_steps) of a spectrum.
/// Then no rounding lets a flat one scatter.
#[derive(Debug)]
pub enum Directional {
    Single(Vec<Vec<Banded<Singles>>>),
    Double(Vec<Vec<Banded>>),
}

impl Matrices {
    /// From a list by matrix and then by degree.
    pub fn new(setting: Setting, mut list: Vec<Banded>) -> Self {
        fn directional<T: Block>(list: &mut [Banded], degrees: usize) -> Vec<Vec<Banded<T>>> {
            let convert = |matrix: &mut Banded| std::mem::take(matrix).on_steps();
            (1..degrees).map(|degree| list.iter_mut().skip(degree).step_by(degrees).map(convert).collect()).collect()
        }
        let degrees = setting.quadrature.degree + 1;
        Self {
            directional: match setting.quadrature.precision {
                Precision::Single if full_engine_only().is_ok() => Directional::Single(directional(&mut list, degrees)),
                _ => Directional::Double(directional(&mut list, degrees)),
            },
            averaged: list.iter_mut().step_by(degrees).map(std::mem::take).collect(),
        }
    }
}

/// One layer's kernels.
#[derive(Debug)]
pub struct Kernels {
    pub couplings: Vec<Coupling>,
    /// By [`Coupling::place`].
    pub matrices: Matrices,
    /// What they were summed from, if the splitting is small. It serves another field too.
    pub expansion: Option<Arc<Expansion>>,
}

impl Kernels {
    /// With an `expansion` on the same grid and of the same quadrature, if there is one.
    pub fn new(setting: Setting, expansion: Option<Arc<Expansion>>) -> Self {
        if !setting.physics.branches.coherent() {
            return Self { couplings: Vec::new(), matrices: Matrices::new(setting, Vec::new()), expansion: None };
        }
        let routes = Routes::new(setting);
        let expansion = setting.quadrature.expansion.filter(|_| full_engine_only().is_ok()).map(|order| {
            expansion.filter(|known| known.serves(setting)).unwrap_or_else(|| Expansion::new(setting, order).into())
        });
        let matrices = match &expansion {
            Some(expansion) => expansion.sum(setting, &routes),
            None => Matrices::new(setting, tabulate(setting, &routes.centres, &routes.routes, routes.matrices())),
        };
        Self { couplings: routes.couplings, matrices, expansion }
    }
}

/// How many real matrices the couplings have in each degree, at most: one for each ordered pair of ways. Unless the
/// populations differ, the 14 couplings share 19. An `expansion` adds two for each of its points.
pub fn matrix_count(atom: &Atom, theory: Theory, expansion: Option<usize>) -> usize {
    let mut ways = Array2::<usize>::zeros((atom.lower_count, atom.lower_count));
    for up in &atom.components {
        atom.components.iter().filter(|down| down.upper == up.upper).for_each(|down| ways[[up.lower, down.lower]] += 1);
    }
    let pairs: usize = ways.iter().map(|ways| ways * ways).sum();
    let tabulated = expansion.map_or(0, |order| 2 * points(atom, order).len());
    tabulated + if theory == Theory::PolarizedLowerLevel { pairs } else { pairs.min(19) }
}
