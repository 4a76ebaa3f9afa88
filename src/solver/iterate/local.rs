//! Accelerated Λ iteration with a local operator: δJ = (1 − Λ* Σ*)⁻¹ r at each depth.

use crate::Error;
use crate::atom::Multipole;
use crate::grid::PerNode;
use crate::numeric::{
    Elimination, Flat, Lanes, Matrix, Spectra, WIDTH, add_scaled, blocks, dot, multiply, scalars, scalars_mut,
    shaped_mut, splat, zeros,
};
use crate::solver::discrete::{Discretization, System};
use ndarray::Array2;

/// Where the core ends and the wing begins, in Doppler widths (Paletou & Faurobert-Scholl 1997, Sect. 4).
const CORE: f64 = 3.5;
/// ⟨T_n · T_n⟩ for rank 2: the share of a polarized source function that a thick medium gives back.
const POLARIZED_RETURN: f64 = 0.7;

/// What Σ* keeps of Σ.
#[derive(Clone, Copy, PartialEq)]
pub enum Approximation {
    /// All of the scalar matrix in frequency.
    Whole,
    /// Coherent scattering in the wing, and complete redistribution for the rest.
    CoreWing,
}

/// (1 − Λ* Σ*)⁻¹ for one kind of moment at one depth. Σ comes by `[absorbed frequency, emitted block]`.
enum Inverse {
    /// Frequency by frequency: Σ* is the whole matrix.
    Full(Elimination),
    /// Core-wing: coherent scattering on the diagonal, and complete redistribution for the rest.
    CoreWing { coherent: Vec<Lanes>, redistributed: Vec<Lanes>, weights: Vec<Lanes> },
}

impl Inverse {
    fn full(local: &[Lanes], sigma: Spectra) -> Result<Self, Error> {
        let blocks = local.len();
        let mut matrix = Matrix::from_fn(blocks, blocks, |block, absorbed| -local[block] * sigma[[absorbed, block]]);
        matrix.add_diagonal(0, 0, std::iter::repeat_n(Lanes::ONE, blocks));
        Elimination::new(matrix, blocks).map(Self::Full)
    }

    /// Eqs. 4, 12 and 14 of Paletou & Faurobert-Scholl (1997). The redistributed part is absorbed in the proportion
    /// in which it is emitted, wing included, so that Σ* conserves photons and is exact in complete redistribution.
    fn core_wing(local: &[Lanes], sigma: Spectra, x: &[f64], opacity: &[Lanes]) -> Self {
        let (mut coherent, mut rest) = (zeros(local.len()), zeros(local.len()));
        sigma.outer_iter().for_each(|emitted| add_scaled(&mut rest, 1.0, emitted.flat()));
        for (k, _) in x.iter().enumerate().filter(|(_, x)| x.abs() > CORE) {
            // The high-order kernel couples neighbours more strongly than Jacobi's iteration can bear.
            let (total, diagonal) = (scalars(&rest)[k], scalars(sigma.row(k).flat())[k]);
            scalars_mut(&mut coherent)[k] = (total - 1.3 * (total - diagonal)).max(0.0);
        }
        add_scaled(&mut rest, -1.0, &coherent);
        let coherent: Vec<Lanes> =
            local.iter().zip(coherent).map(|(l, c)| Lanes::ONE / (Lanes::ONE - *l * c)).collect();
        let redistributed: Vec<Lanes> = (0..local.len()).map(|i| coherent[i] * local[i] * rest[i]).collect();
        let mut weights: Vec<Lanes> = rest.iter().zip(opacity).map(|(rest, opacity)| *rest * *opacity).collect();
        let scale = 1.0 / (dot(&rest, opacity) - dot(&weights, &redistributed)).max(1e-300);
        weights.iter_mut().for_each(|weight| *weight *= splat(scale));
        Self::CoreWing { coherent, redistributed, weights }
    }

    fn apply(&self, residual: &mut [Lanes]) {
        match self {
            Self::Full(elimination) => {
                elimination.forward(residual);
                elimination.backward(residual);
            }
            Self::CoreWing { coherent, redistributed, weights } => {
                multiply(residual, coherent);
                let absorbed = dot(weights, residual);
                add_scaled(residual, absorbed, redistributed);
            }
        }
    }
}

/// The inverses at one node.
struct AtNode {
    /// For rank 2, in degree 0.
    polarized: Inverse,
    /// For the intensity in each degree. With angle-dependent redistribution the degrees together are the
    /// frequency-angle operator of Sampoorna (2011, Sect. 5), which harmonics make diagonal.
    intensity: Vec<Inverse>,
}

/// The local operator of `core-wing` or `frequency-by-frequency`.
pub struct LocalOperator(PerNode<AtNode>);

impl LocalOperator {
    /// With this `approximation` to Σ.
    pub fn new(system: &System, approximation: Approximation) -> Result<Self, Error> {
        let System { discrete, transfer, scattering, .. } = system;
        let (grid, stored) = (&discrete.frequencies, discrete.frequencies.stored());
        let lambda = transfer.propagator.local_operator(&transfer.opacities, &transfer.rings);
        let mut units = Array2::<Lanes>::default((stored.len(), grid.blocks()));
        (0..stored.len()).for_each(|k| units[[k, k / WIDTH]].as_array_mut()[k % WIDTH] = 1.0);
        let widths = blocks(&grid.widths[grid.nodes.len() - stored.len()..]);

        let at_node = |node: usize| {
            let (layer, local) = (&discrete.layers[node], lambda.row(node).flat());
            let x: Vec<f64> = stored.iter().map(|f| (f - grid.nearest_line(*f)) / layer.doppler).collect();
            let opacity: Vec<_> =
                transfer.opacities.mean(node).iter().zip(widths.clone()).map(|(a, b)| *a * b).collect();
            let inverse = |local: &[Lanes], degree: usize| {
                let sigma = scattering.at(node).scatter_scalar(degree, units.view());
                match approximation {
                    Approximation::CoreWing => Ok(Inverse::core_wing(local, sigma.view(), &x, &opacity)),
                    Approximation::Whole => Inverse::full(local, sigma.view()),
                }
            };
            // Rank 2 takes the weakest of its five branching ratios, which is safe for any field.
            let beta = layer.branching.polarized;
            let hanle = 1.0 + (2.0 * beta * layer.field.precession).powi(2);
            let share = POLARIZED_RETURN * discrete.atom.polarizability() * beta / hanle;
            let polarized: Vec<Lanes> = local.iter().map(|value| *value * splat(share)).collect();
            let degrees = if approximation == Approximation::Whole { discrete.quadrature.degree } else { 0 };
            let intensity = (0..=degrees).map(|degree| inverse(local, degree)).collect::<Result<_, _>>()?;
            Ok(AtNode { polarized: inverse(&polarized, 0)?, intensity })
        };
        PerNode::new(discrete.nodes(), false, at_node).transpose().map(Self)
    }

    /// Turns a residual into a correction. A moment with no inverse keeps its residual, as in Λ iteration.
    pub fn apply(&self, discrete: &Discretization, residual: &mut [Lanes]) {
        for (node, residual) in residual.chunks_exact_mut(discrete.node_length()).enumerate() {
            let (inverses, mut residual) = (self.0.at(node), shaped_mut(residual, discrete.node_shape()));
            for (moment, spectrum) in discrete.moments.list.iter().zip(residual.outer_iter_mut()) {
                let inverse = match moment.multipole {
                    Multipole::K0 => inverses.intensity.get(moment.degree),
                    other => (other.rank() == 2 && moment.degree == 0).then_some(&inverses.polarized),
                };
                if let Some(inverse) = inverse {
                    inverse.apply(spectrum.flat());
                }
            }
        }
    }
}
