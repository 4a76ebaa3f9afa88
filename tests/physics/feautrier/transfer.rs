//! Feautrier's second-order equation μ² u″ = u − S for u = (I⁺ + I⁻)/2, on half of a symmetric slab.
//!
//! Both eliminations carry the excess of the diagonal over its neighbours (Rybicki & Hummer 1991), which keeps
//! their digits where the cells are very thin.

use ndarray::{Array1, Array2, ArrayView1, ArrayView2, Axis, concatenate, s};

/// One frequency and inclination. Node d obeys
/// link[d−1] (u[d] − u[d−1]) + link[d] (u[d] − u[d+1]) + width[d] (u[d] − S[d]) = 0, and the first also loses u[0].
pub struct Ray {
    link: Vec<f64>,
    width: Vec<f64>,
}

impl Ray {
    /// `opacity` is φ(x)/μ.
    pub fn new(depths: &[f64], opacity: f64) -> Self {
        let last = depths.len() - 1;
        let span = |d: usize| opacity * (depths[(d + 1).min(last)] - depths[d.saturating_sub(1)]) / 2.0;
        let link = depths.windows(2).map(|pair| 1.0 / (opacity * (pair[1] - pair[0]))).chain([0.0]).collect();
        Self { link, width: (0..=last).map(span).collect() }
    }

    /// u for a known source function. The emergent intensity is 2 u[0].
    pub fn solve(&self, source: ArrayView1<f64>) -> Array1<f64> {
        let (mut excess, mut carried, mut eliminated) = (1.0, 0.0, Vec::new());
        for ((link, width), source) in self.link.iter().zip(&self.width).zip(source) {
            let pivot = excess + width + link;
            let partial = (carried + width * source) / pivot;
            eliminated.push((partial, link / pivot));
            (excess, carried) = (link * (excess + width) / pivot, link * partial);
        }
        let mut below = 0.0;
        let upward = eliminated.iter().rev().map(|(partial, share)| {
            below = partial + share * below;
            below
        });
        upward.collect::<Vec<_>>().into_iter().rev().collect()
    }
}

/// All rays together, coupled at each depth by S = scattering · u + a known source, and factorized once.
pub struct Coupled {
    /// Indexed by depth and ray.
    link: Array2<f64>,
    width: Array2<f64>,
    pivots: Vec<Array2<f64>>,
}

impl Coupled {
    pub fn new(rays: &[Ray], scattering: &Array2<f64>) -> Self {
        let shape = (rays[0].link.len(), rays.len());
        let link = Array2::from_shape_fn(shape, |(d, ray)| rays[ray].link[d]);
        let width = Array2::from_shape_fn(shape, |(d, ray)| rays[ray].width[d]);
        let mut excess = Array2::eye(rays.len());
        let loss = &excess - scattering;
        let pivot = |(link, width): (ArrayView1<f64>, ArrayView1<f64>)| {
            excess += &(&loss * &width.insert_axis(Axis(1)));
            let pivot = inverse((&excess + Array2::from_diag(&link)).view());
            excess = pivot.dot(&excess) * link.insert_axis(Axis(1));
            pivot
        };
        let pivots = link.rows().into_iter().zip(width.rows()).map(pivot).collect();
        Self { link, width, pivots }
    }

    /// u for the known part of the source function, both indexed by depth and ray.
    pub fn solve(&self, source: &Array2<f64>) -> Array2<f64> {
        let mut u = source * &self.width;
        let mut carried = Array1::zeros(u.ncols());
        for (d, pivot) in self.pivots.iter().enumerate() {
            let partial = pivot.dot(&(&carried + &u.row(d)));
            carried = &partial * &self.link.row(d);
            u.row_mut(d).assign(&partial);
        }
        for d in (0..u.nrows() - 1).rev() {
            let from_below = self.pivots[d].dot(&(&u.row(d + 1) * &self.link.row(d)));
            u.row_mut(d).scaled_add(1.0, &from_below);
        }
        u
    }
}

/// The inverse of a diagonally dominant matrix, by Schur complements.
pub fn inverse(matrix: ArrayView2<f64>) -> Array2<f64> {
    let half = matrix.nrows() / 2;
    if half == 0 {
        return matrix.mapv(f64::recip);
    }
    let first = inverse(matrix.slice(s![..half, ..half]));
    let (right, left) = (first.dot(&matrix.slice(s![..half, half..])), matrix.slice(s![half.., ..half]));
    let last = inverse((&matrix.slice(s![half.., half..]) - left.dot(&right)).view());
    let lower = -last.dot(&left.dot(&first));
    let top = concatenate![Axis(1), first - right.dot(&lower), -right.dot(&last)];
    concatenate![Axis(0), top, concatenate![Axis(1), lower, last]]
}
