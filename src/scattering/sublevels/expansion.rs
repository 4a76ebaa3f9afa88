//! R_II as a polynomial in a small splitting.
//!
//! The kernel of one way depends on the field only through its centre c and its Raman shift r. It is tabulated once, at the
//! points (c_i, r_j) with i + j up to some order, and any field's matrices are then sums of those.

use super::hermitian::{IMAGINARY, REAL};
use super::kernels::{Directional, Matrices};
use super::routes::{Route, Routes, Share};
use super::rows::tabulate;
use crate::atom::Atom;
use crate::numeric::{Banded, Block, add_scaled, zeros};
use crate::scattering::Setting;
use crate::scattering::kernels::profile_spectrum;
use ndarray::{Array2, ArrayView1};

/// The c_i and the r_j, in Doppler widths. The error in the V of a vanishing field goes as the square of the second.
const POINTS: [f64; 4] = [0.0, 0.008, -0.008, 0.03];

/// The largest shifts for which each order moves no Stokes parameter by more than 1e-4 of its peak.
const ORDERS: [(usize, f64); 2] = [(2, 0.015), (3, 0.045)];

/// The least order that serves shifts of this many Doppler widths, if any does.
pub fn order_for(shift: f64) -> Option<usize> {
    ORDERS.iter().find(|(_, most)| shift <= *most).map(|(order, _)| *order)
}

/// Each (i, j). With one lower sublevel, no way has a Raman shift.
pub fn points(atom: &Atom, order: usize) -> Vec<[usize; 2]> {
    let ramans = 0..=if atom.lower_count > 1 { order } else { 0 };
    ramans.flat_map(|j| (0..=order - j).map(move |i| [i, j])).collect()
}

/// One layer's kernels at the points.
#[derive(Debug)]
pub struct Expansion {
    /// The Doppler width and the damping.
    widths: [f64; 2],
    points: Vec<[usize; 2]>,
    /// The real and the imaginary part at each.
    matrices: Matrices,
}

/// The weight of the `own` point in the term of this `degree` of Newton's polynomial, at `shift`.
fn newton(own: usize, degree: usize, shift: f64) -> f64 {
    let rising: f64 = POINTS[..degree].iter().map(|point| shift - point).product();
    rising / (0..=degree).filter(|other| *other != own).map(|other| POINTS[own] - POINTS[other]).product::<f64>()
}

impl Expansion {
    pub fn new(setting: Setting, order: usize) -> Self {
        let (points, mut routes) = (points(setting.atom, order), Vec::<Route>::new());
        for (point, &[i, j]) in points.iter().enumerate() {
            if i == 0 {
                routes.push(Route { raman: POINTS[j], centres: Vec::new(), shares: Vec::new() });
            }
            routes[j].centres.push(i);
            let share = |part: usize| Share { kernel: 2 * i + part, matrix: 2 * point + part, weight: 1.0 };
            routes[j].shares.extend([REAL, IMAGINARY].map(share));
        }
        let matrices = Matrices::new(setting, tabulate(setting, &POINTS[..=order], &routes, 2 * points.len()));
        Self { widths: [setting.optics.doppler, setting.optics.damping], points, matrices }
    }

    /// Whether it is that of this layer.
    pub fn serves(&self, setting: Setting) -> bool {
        self.widths == [setting.optics.doppler, setting.optics.damping]
    }

    /// The weight of the point (i, j) in the kernel at a `centre` and a `raman` shift.
    fn weight(&self, [i, j]: [usize; 2], centre: f64, raman: f64) -> f64 {
        let terms = self.points.iter().filter(|[m, n]| *m >= i && *n >= j);
        terms.map(|[m, n]| newton(i, *m, centre) * newton(j, *n, raman)).sum()
    }

    /// The matrices of `routes`.
    pub fn sum(&self, setting: Setting, routes: &Routes) -> Matrices {
        let emitted = setting.emitted();
        let profiles: Vec<_> =
            routes.centres.iter().map(|centre| profile_spectrum(setting, emitted, *centre)).collect();
        // For each matrix: the weights of the tabulated ones, and the sums of its rows in degree 0.
        let mut weights = Array2::<f64>::zeros((routes.matrices(), 2 * self.points.len()));
        let mut totals = vec![zeros(profiles[0].re.len()); routes.matrices()];
        for route in &routes.routes {
            for (index, centre) in route.centres.iter().enumerate() {
                let weight = |point: &[usize; 2]| self.weight(*point, routes.centres[*centre], route.raman);
                let of_points: Vec<f64> = self.points.iter().map(weight).collect();
                for (part, profile) in [(REAL, &profiles[*centre].re), (IMAGINARY, &profiles[*centre].im)] {
                    for share in route.shares.iter().filter(|share| share.kernel == 2 * index + part) {
                        add_scaled(&mut totals[share.matrix], share.weight, profile);
                        for (point, weight) in of_points.iter().enumerate() {
                            weights[[share.matrix, 2 * point + part]] += share.weight * weight;
                        }
                    }
                }
            }
        }

        let Matrices { averaged: tabulated, directional } = &self.matrices;
        let mut averaged = sums(&weights, tabulated);
        // The polynomial alone would not quite emit what the line absorbs.
        averaged.iter_mut().zip(&totals).for_each(|(matrix, totals)| matrix.normalize(totals, &tabulated[REAL]));
        let directional = match directional {
            Directional::Single(all) => Directional::Single(all.iter().map(|own| sums(&weights, own)).collect()),
            Directional::Double(all) => Directional::Double(all.iter().map(|own| sums(&weights, own)).collect()),
        };
        Matrices { averaged, directional }
    }
}

/// For each row of `weights`, that sum of `matrices`.
fn sums<T: Block>(weights: &Array2<f64>, matrices: &[Banded<T>]) -> Vec<Banded<T>> {
    let sum = |weights: ArrayView1<f64>| {
        Banded::sum(
            &Vec::from_iter(weights.iter().copied().zip(matrices).filter(|(weight, _)| *weight != 0.0)),
            &matrices[0],
        )
    };
    weights.outer_iter().map(sum).collect()
}
