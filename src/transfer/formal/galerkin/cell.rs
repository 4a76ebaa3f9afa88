//! The twelve equations of one cell with the full K.
//!
//! With a the streaming matrix, and M_k = a_kk + K_k h/μ, they are M_k x_k + Σ_{m≠k} a_km x_m = b_k. The couplings are
//! mere numbers, so a multiple r_k of the middle equation clears the far node from each outer one:
//!
//! ```text
//! a_1k x_k = H_k (b_k/r_k − b_1 + L_k x_1),      H_k = a_1k r_k (M_k − a_1k r_k)⁻¹,      L_k = M_1 − a_k1/r_k.
//! ```
//!
//! Both inverses have a closed form, and the middle equation is then four equations for x_1.

use super::STREAMING;
use crate::numeric::Block;
use crate::transfer::propagation::{Propagation, Stokes, times};

const A: [[f64; 3]; 3] = STREAMING;

/// The r_k, and 1 for the middle node.
pub const RATIO: [f64; 3] = [A[0][2] / A[1][2], 1.0, A[2][0] / A[1][0]];

/// What the inverses and L_0 add to K h/μ. All are positive.
pub const SHIFT: [f64; 3] = [A[0][0] - A[1][0] * RATIO[0], A[1][1] - A[0][1] / RATIO[0], A[2][2] - A[1][2] * RATIO[2]];

/// One node's part in the equations.
pub struct Node<T> {
    /// K h/μ plus its [`SHIFT`], times `scale`, which brings it near 1.
    pub matrix: Propagation<T>,
    pub scale: T,
    /// b over its [`RATIO`].
    pub known: Stokes<T>,
}

/// The x_k.
#[inline(always)]
pub fn solve<T: Block>([first, middle, last]: &[Node<T>; 3]) -> [Stokes<T>; 3] {
    // L_2 − L_0, and M_1 − L_0.
    let (apart, rest) = (A[0][1] / RATIO[0] - A[2][1] / RATIO[2], A[0][1] / RATIO[0]);
    let (apart, rest) = (middle.scale * T::splat(apart), middle.scale * T::splat(rest));
    let early = first.matrix.inverse(first.scale * T::splat(A[1][0] * RATIO[0]));
    let late = last.matrix.inverse(last.scale * T::splat(A[1][2] * RATIO[2]));
    let (before, after) = (four!(i => first.known[i] - middle.known[i]), four!(i => last.known[i] - middle.known[i]));
    let (from_early, from_late) = (times(&early, before), times(&late, after));

    // The unknown is x_1 over the middle node's scale.
    let system = four!(i => {
        let mut sum = four!(j => early[i][j] + late[i][j]);
        sum[i] += T::splat(1.0);
        let product = middle.matrix.after(sum);
        let mut row = four!(j => late[i][j].mul_add(apart, product[j]));
        row[i] += rest;
        row
    });
    let unknown = cramer(&system, four!(i => middle.known[i] - from_early[i] - from_late[i]));

    let absorbed = middle.matrix.times(unknown);
    let early = times(&early, four!(i => before[i] + absorbed[i]));
    let late = times(&late, four!(i => unknown[i].mul_add(apart, after[i] + absorbed[i])));
    [
        four!(i => early[i] * T::splat(1.0 / A[1][0])),
        four!(i => unknown[i] * middle.scale),
        four!(i => late[i] * T::splat(1.0 / A[1][2])),
    ]
}

/// a b − c d.
#[inline(always)]
fn minor<T: Block>(a: T, b: T, c: T, d: T) -> T {
    c.mul_neg_add(d, a * b)
}

/// Solves four equations by 2×2 minors. Elimination would need a search for pivots, where the polarization turns fast.
#[inline(always)]
fn cramer<T: Block>([a, b, c, d]: &[Stokes<T>; 4], known: Stokes<T>) -> Stokes<T> {
    macro_rules! minors {
        ($a:ident, $b:ident: $($i:literal $j:literal),*) => { [$(minor($a[$i], $b[$j], $a[$j], $b[$i])),*] };
    }
    let [s01, s02, s03, s12, s13, s23] = minors!(a, b: 0 1, 0 2, 0 3, 1 2, 1 3, 2 3);
    let [t01, t02, t03, t12, t13, t23] = minors!(c, d: 0 1, 0 2, 0 3, 1 2, 1 3, 2 3);
    let determinant = minor(s01, t23, s02, t13) + minor(s23, t01, s13, t02) + s03.mul_add(t12, s12 * t03);
    let scale = T::splat(1.0) / determinant;
    // The minors in which the right side stands first.
    let upper = four!(j => minor(known[0], b[j], a[j], known[1]));
    let lower = four!(j => minor(known[2], d[j], c[j], known[3]));
    macro_rules! without {
        ($i:literal $j:literal $k:literal: $jk:ident $ik:ident $ij:ident, $other_jk:ident $other_ik:ident $other_ij:ident) => {
            upper[$k].mul_add($ij, minor(upper[$i], $jk, upper[$j], $ik))
                + lower[$k].mul_add($other_ij, minor(lower[$i], $other_jk, lower[$j], $other_ik))
        };
    }
    [
        without!(1 2 3: t23 t13 t12, s23 s13 s12) * scale,
        without!(0 2 3: t23 t03 t02, s23 s03 s02) * -scale,
        without!(0 1 3: t13 t03 t01, s13 s03 s01) * scale,
        without!(0 1 2: t12 t02 t01, s12 s02 s01) * -scale,
    ]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::{Lanes, splat};
    use nalgebra::{DMatrix, DVector};

    /// In thin and thick cells, with a dichroism of up to 0.99 and a rotation of up to 100 times the opacity.
    #[test]
    fn it_agrees_with_a_library_s_pivoted_elimination() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let mut between = |from: f64, to: f64| from + (to - from) * random.f64();
            let (thickness, turning) = (10f64.powf(between(-6.0, 12.0)), 10f64.powf(between(-2.0, 2.0)));
            let (mut matrix, known) = (DMatrix::zeros(12, 12), DVector::from_fn(12, |_, _| between(-1.0, 1.0)));
            let nodes = [0, 1, 2].map(|k| {
                let eta = thickness * 10f64.powf(between(-1.0, 1.0));
                let [dichroism, rotation] =
                    [0.57, turning].map(|most| [0; 3].map(|_| splat(eta * between(-most, most))));
                let opacity = Propagation { diagonal: splat(eta), dichroism, rotation };
                for (i, row) in opacity.rows().iter().enumerate() {
                    (0..4).for_each(|j| matrix[(4 * k + i, 4 * k + j)] = row[j].to_array()[0]);
                    (0..3).for_each(|m| matrix[(4 * k + i, 4 * m + i)] += A[k][m]);
                }
                let scale = splat(1.0 / (eta + SHIFT[k]));
                let known = four!(i => splat(known[4 * k + i] / RATIO[k]));
                Node { matrix: opacity.rescaled(scale, Lanes::ONE), scale, known }
            });
            let exact = matrix.lu().solve(&known).unwrap();
            for (ours, theirs) in solve(&nodes).as_flattened().iter().zip(&exact) {
                assert!((ours.to_array()[0] - theirs).abs() < 1e-11 * exact.amax(), "{thickness} {turning}");
            }
        }
    }
}
