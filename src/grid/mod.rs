//! Depth, frequency and direction grids, chosen from the physics.

mod angles;
mod basis;
mod depth;
mod frequency;
mod layers;
mod moments;
mod per_node;

pub use angles::{azimuth_count, inclinations};
pub use basis::{FrequencyGrid, Mirror, Projector};
pub use depth::{DepthGrid, Placement, Spacing};
pub use frequency::{LineScales, Photons};
pub use layers::Layers;
pub use moments::{Moment, Moments, Symmetry};
pub use per_node::PerNode;

use crate::request::Accuracy;

/// How fine each grid is, relative to `standard`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Resolution {
    /// Of the depth grid.
    pub depth: f64,
    /// Of the frequency grid.
    pub frequency: f64,
    /// Of the directions, and of the series in the scattering angle.
    pub angle: f64,
}

impl From<Accuracy> for Resolution {
    fn from(accuracy: Accuracy) -> Self {
        let factor = match accuracy {
            Accuracy::Draft => 0.65,
            Accuracy::Standard => 1.0,
            Accuracy::Fine => 1.5,
        };
        Self { depth: factor, frequency: factor, angle: factor }
    }
}
