//! The source function and the radiation field against depth.

use super::emergent::{Solved, Targets};
use crate::numeric::{Flat, Lanes, Spectra, scalars};
use crate::solution::DepthProfile;
use crate::solver::iterate::Memo;
use ndarray::Array2;

/// K = 0 and K = 2, Q = 0, which are always the first two moments.
const AXIAL: usize = 2;

/// Those two at one frequency.
fn axial(moments: &Array2<Lanes>, frequency: usize) -> (f64, f64) {
    (scalars(moments.row(0).flat())[frequency], scalars(moments.row(1).flat())[frequency])
}

impl Solved<'_> {
    /// At `frequencies` of the comoving frame.
    pub fn interior(&self, frequencies: &[f64]) -> Vec<DepthProfile> {
        if frequencies.is_empty() {
            return Vec::new();
        }
        let grid = &self.discrete.frequencies;
        let targets = Targets::new(frequencies.iter().copied(), grid.is_folded());
        let sources = self.sources(&targets.values, [0.0; 3], &mut Memo::default(), &|source| {
            Array2::from_shape_fn((AXIAL, source.ncols()), |index| source[index])
        });
        let resample = grid.resample_stored(&targets.values, 1.0);
        let at_targets = |moments: Spectra| {
            let mut light = Array2::default(sources[0].dim());
            resample.apply(scalars(&moments.flat()[..AXIAL * grid.blocks()]), light.view_mut().flat());
            light
        };
        let light: Vec<_> = self.discrete.view(self.radiation).outer_iter().map(at_targets).collect();
        let profile = |(place, _): &(usize, f64)| {
            let (source, polarized_source) = sources.iter().map(|node| axial(node, *place)).unzip();
            let anisotropy = |(mean, axial): (f64, f64)| (mean, if mean > 0.0 { axial / mean } else { 0.0 });
            let (mean_intensity, anisotropy) = light.iter().map(|node| anisotropy(axial(node, *place))).unzip();
            DepthProfile { at: 0.0, source, polarized_source, mean_intensity, anisotropy }
        };
        targets.places.iter().map(profile).collect()
    }
}
