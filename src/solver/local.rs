//! Accelerated Λ iteration with a local operator: δJ = (1 − Λ* Σ*)⁻¹ r at each depth.

use super::system::System;
use crate::grid::PerDepth;
use crate::numeric::{Elimination, Lanes, Matrix, add_scaled, dot, pack, scalars, scalars_mut, splat, zeros};
use crate::request::Method;

/// Where the core ends and the wing begins, in Doppler widths (Paletou & Faurobert-Scholl 1997, Sect. 4).
const CORE: f64 = 3.5;
/// ⟨T_n · T_n⟩ for rank 2: the share of a polarized source function that a thick medium gives back.
const POLARIZED_RETURN: f64 = 0.7;

/// (1 − Λ* Σ*)⁻¹ for one kind of moment at one depth.
enum Inverse {
    /// Frequency by frequency: Σ* is the whole matrix.
    Full(Elimination),
    /// Core-wing: coherent scattering on the diagonal, and complete redistribution for the rest.
    CoreWing { coherent: Vec<Lanes>, redistributed: Vec<Lanes>, weights: Vec<Lanes> },
}

impl Inverse {
    fn full(local: &[Lanes], columns: &[Lanes]) -> Self {
        let blocks = local.len();
        let mut matrix = Matrix::from_fn(blocks, blocks, |i, j| -local[i] * columns[j * blocks + i]);
        matrix.add_diagonal(0, 0, std::iter::repeat_n(Lanes::ONE, blocks));
        Self::Full(Elimination::new(matrix, blocks))
    }

    /// Eqs. 4, 12 and 14 of Paletou & Faurobert-Scholl (1997). The redistributed part is absorbed in the proportion
    /// in which it is emitted, wing included, so that Σ* conserves photons and is exact in complete redistribution.
    fn core_wing(local: &[Lanes], columns: &[Lanes], x: &[f64], opacity: &[Lanes]) -> Self {
        let (mut coherent, mut rest) = (zeros(local.len()), zeros(local.len()));
        columns.chunks_exact(local.len()).for_each(|column| add_scaled(&mut rest, 1.0, column));
        for (k, _) in x.iter().enumerate().filter(|(_, x)| x.abs() > CORE) {
            // The high-order kernel couples neighbours more strongly than Jacobi's iteration can bear.
            let (total, diagonal) = (scalars(&rest)[k], scalars(columns)[k * x.len() + k]);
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
                residual.iter_mut().zip(coherent).for_each(|(value, coherent)| *value *= *coherent);
                let absorbed = dot(weights, residual);
                add_scaled(residual, absorbed, redistributed);
            }
        }
    }
}

/// The local operator of `core-wing` or `frequency-by-frequency`.
pub struct LocalOperator {
    /// At each node: for rank 2, and then for the intensity in each degree. With angle-dependent redistribution the
    /// degrees together are the frequency-angle block of Sampoorna (2011), which harmonics make diagonal.
    inverses: PerDepth<Vec<Inverse>>,
}

impl LocalOperator {
    /// For `method`.
    pub fn new(system: &System, method: Method) -> Self {
        let (model, transfer) = (system.model, system.transfer);
        let (grid, blocks) = (&model.frequencies, model.frequencies.blocks());
        let lambda = transfer.propagator.local_operator(&transfer.optics, &transfer.rings);
        let mut units = zeros(grid.stored().len() * blocks);
        scalars_mut(&mut units).iter_mut().step_by(grid.stored().len() + 1).for_each(|unit| *unit = 1.0);
        let widths = pack(&grid.widths[grid.nodes.len() - grid.stored().len()..], |width| width);

        let at_node = |node: usize| {
            let (layer, local) = (&model.strata.layers[node], &lambda[node * blocks..][..blocks]);
            let x: Vec<f64> = grid.stored().iter().map(|frequency| frequency / layer.doppler).collect();
            let opacity =
                transfer.optics.opacity.at(node).mean.iter().zip(&widths).map(|(a, b)| *a * *b).collect::<Vec<_>>();
            let inverse = |local: &[Lanes], columns: &[Lanes]| match method {
                Method::CoreWing => Inverse::core_wing(local, columns, &x, &opacity),
                _ => Inverse::full(local, columns),
            };
            // Rank 2 takes the weakest of its five branching ratios, which is safe for any field.
            let beta = layer.branching.polarized;
            let hanle = 1.0 + (2.0 * beta * layer.field.precession).powi(2);
            let share = POLARIZED_RETURN * model.atom.polarizability() * beta / hanle;
            let polarized: Vec<Lanes> = local.iter().map(|value| *value * splat(share)).collect();
            let columns = |degree| system.scattering.at(node).scatter_scalar(degree, &units);
            let degrees = if method == Method::CoreWing { 0 } else { model.theory.degree };
            let intensity = (0..=degrees).map(|degree| inverse(local, &columns(degree)));
            std::iter::once(inverse(&polarized, &columns(0))).chain(intensity).collect()
        };
        Self { inverses: PerDepth::new(model.nodes(), false, at_node) }
    }

    /// Turns a residual into a correction.
    pub fn apply(&self, system: &System, residual: &mut [Lanes]) {
        let model = system.model;
        for (node, residual) in residual.chunks_exact_mut(model.node_length()).enumerate() {
            for (moment, spectrum) in
                model.moments.list.iter().zip(residual.chunks_exact_mut(model.frequencies.blocks()))
            {
                let kind = match (moment.component, moment.degree) {
                    (0, degree) => 1 + degree,
                    (1..=5, 0) => 0,
                    _ => continue,
                };
                if let Some(inverse) = self.inverses.at(node).get(kind) {
                    inverse.apply(spectrum);
                }
            }
        }
    }
}
