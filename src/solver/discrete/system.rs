//! The linear system (1 − ΛΣ) J = b (Benedusi et al. 2022, Sect. 4.4, where the unknown is I and not its moments).

use super::Discretization;
use crate::grid::PerNode;
use crate::numeric::{Flat, Lanes, Scratch, add_scaled, long, shaped, shaped_mut};
use crate::scattering::{Kernels, Scatterer};
use crate::transfer::{AtNode, Transfer};

/// Λ and Σ.
pub struct System<'a> {
    pub discrete: &'a Discretization,
    pub transfer: &'a Transfer<'a>,
    pub scattering: PerNode<Scatterer<'a>>,
    /// The moments that natural, isotropic light has, each with its value.
    pub natural: Vec<(usize, f64)>,
}

impl<'a> System<'a> {
    /// From the parts that take time to make.
    pub fn new(discrete: &'a Discretization, transfer: &'a Transfer<'a>, kernels: &'a PerNode<Kernels>) -> Self {
        let at = |node: usize| Scatterer::new(discrete.setting(node, None), kernels.at(node), None);
        let scattering = PerNode::new(discrete.nodes(), discrete.optics.is_shared(), at);
        let others = discrete.moments.natural_light().into_iter().enumerate().skip(1);
        let natural = [(0, 1.0)].into_iter().chain(others.filter(|(_, value)| value.abs() > 1e-12)).collect();
        Self { discrete, transfer, scattering, natural }
    }

    /// No light.
    pub fn dark(&self) -> Vec<Lanes> {
        long::zeros(self.discrete.nodes(), self.discrete.node_length())
    }

    /// The source function at one node, with the thermal emission if the medium is `lit`.
    pub fn source(&self, node: usize, radiation: &[Lanes], lit: bool, source: &mut [Lanes]) {
        let (discrete, thermal) = (self.discrete, lit.then(|| &self.discrete.layers[node]));
        let source = shaped_mut(source, discrete.node_shape());
        self.scattering.at(node).scatter(discrete.at_node(radiation, node), thermal, source);
    }

    /// ΛΣ J, plus b if the medium is `lit`.
    pub fn pass(&self, radiation: &[Lanes], lit: bool) -> Vec<Lanes> {
        self.pass_then(radiation, lit, &|_, _| {})
    }

    fn pass_then(&self, radiation: &[Lanes], lit: bool, finish: AtNode) -> Vec<Lanes> {
        let source = |node: usize, source: &mut [Lanes]| self.source(node, radiation, lit, source);
        self.transfer.apply(self.discrete.node_length(), &source, lit, finish)
    }

    /// ΛΣ J + b for natural light with the mean opacity, which is far cheaper to find. Only degree 0 of J counts.
    pub fn natural_pass(&self, radiation: &[Lanes]) -> Vec<Lanes> {
        let (discrete, blocks) = (self.discrete, self.discrete.frequencies.blocks());
        let shape = (discrete.moments.isotropic().len(), blocks);
        let mean = long::from_stretches((discrete.nodes(), blocks), 500 * blocks, |room: &mut Scratch, node, mean| {
            room.resize(shape.0 * shape.1, Lanes::ZERO);
            let isotropic = shaped(discrete.at_node(radiation, node).flat(), shape);
            self.scattering.at(node).scatter(isotropic, Some(&discrete.layers[node]), shaped_mut(room, shape));
            mean.copy_from_slice(&room[..blocks]);
        });
        self.transfer.apply_natural(discrete.node_length(), &mean)
    }

    /// b − (1 − ΛΣ) J.
    pub fn residual(&self, radiation: &[Lanes]) -> Vec<Lanes> {
        let given = |node: usize| self.discrete.at_node(radiation, node).flat();
        self.pass_then(radiation, true, &|node, output| add_scaled(output, -1.0, given(node)))
    }

    /// (1 − ΛΣ) J.
    pub fn apply(&self, radiation: &[Lanes]) -> Vec<Lanes> {
        self.pass_then(radiation, false, &|node, output| {
            let given = self.discrete.at_node(radiation, node).flat();
            output.iter_mut().zip(given).for_each(|(output, given)| *output = *given - *output);
        })
    }
}
