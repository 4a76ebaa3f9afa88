//! The light that the Hanle domains create.
//!
//! With angle-dependent redistribution a domain takes another share of the photons at each scattering angle, so the
//! terms of rank 2 no longer average to zero over the sphere. In natural light the gas then emits 1 + g(x) times what
//! it should. The light that is owed to g solves (1 − ΛΣ) δJ = Λ g J, for which the preconditioner is close enough.

use super::two_stream::TwoStream;
use crate::grid::PerNode;
use crate::numeric::{Flat, Lanes, add_scaled, multiply, splat, zeros};
use crate::scattering::Domains;
use crate::solver::discrete::System;

/// `radiation` without δJ, or `None` if the theory conserves photons.
pub fn conserving(system: &System, two_stream: &TwoStream, radiation: &[Lanes]) -> Option<Vec<Lanes>> {
    let discrete = system.discrete;
    // A cut-off in the emitted frequency alone treats all angles alike.
    discrete.physics.domains().filter(|domains| !matches!(domains, Domains::Cutoff(_)))?;
    let rank_two = discrete.moments.degrees.get(2).filter(|_| discrete.moments.symmetry.multipoles > 1)?;

    let (natural, blocks) = (discrete.moments.natural_light(), discrete.frequencies.blocks());
    let flat: Vec<Lanes> = natural.iter().flat_map(|moment| vec![splat(*moment); blocks]).collect();
    let gains = PerNode::new(discrete.nodes(), discrete.optics.is_shared(), |node| {
        let (mut source, mut gain) = (ndarray::Array2::default(discrete.node_shape()), zeros(blocks));
        system.scattering.at(node).scatter(discrete.at_node(&flat, 0), None, source.view_mut());
        rank_two.clone().for_each(|moment| add_scaled(&mut gain, natural[moment], source.row(moment).flat()));
        gain
    });
    let created = |node: usize, source: &mut [Lanes]| {
        source.fill(Lanes::ZERO);
        source[..blocks].copy_from_slice(gains.at(node));
        multiply(&mut source[..blocks], discrete.at_node(radiation, node).flat());
    };
    let mut owed = system.transfer.apply(discrete.node_length(), &created, false, &|_, _| {});
    two_stream.apply(system, &mut owed);
    Some(radiation.iter().zip(owed).map(|(light, owed)| *light - owed).collect())
}
