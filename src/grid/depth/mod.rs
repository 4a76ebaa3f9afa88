//! Depth grids: geometric from both faces of a slab, and equidistributed in an atmosphere.

mod atmosphere;
mod slab;

use crate::medium::{Kind, Medium};

/// About the most cells in a standard grid.
const MOST_CELLS: f64 = 150.0;

/// Where a formal solver wants its nodes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Placement {
    /// On the edges of the cells.
    Edges,
    /// Up to three inside each cell, at these fractions of its width and with these weights.
    Inside(&'static [(f64, f64)]),
}

impl Placement {
    /// The nodes in each cell. A node on an edge counts as a cell of its own.
    pub fn per_cell(self) -> usize {
        match self {
            Self::Edges => 1,
            Self::Inside(nodes) => nodes.len(),
        }
    }

    /// The fewest cells that have at least this many nodes.
    pub fn cells(self, nodes: usize) -> usize {
        match self {
            Self::Edges => nodes - 1,
            Self::Inside(inside) => nodes.div_ceil(inside.len()),
        }
    }
}

/// Cells from the top down, with their nodes.
#[derive(Clone, Debug, PartialEq)]
pub struct DepthGrid {
    /// The cells' widths. Only these are exact near the bottom of a thick slab.
    pub widths: Vec<f64>,
    /// Each node's depth below the top.
    pub positions: Vec<f64>,
    /// Where the nodes lie in the cells.
    pub placement: Placement,
}

/// What is asked of a depth grid.
#[derive(Clone, Copy, Debug)]
pub struct Spacing {
    /// Where the nodes lie in the cells.
    pub placement: Placement,
    /// Cells, relative to the standard grid of the default formal solver.
    pub density: f64,
    /// A number of nodes, which overrides `density`.
    pub nodes: Option<usize>,
    /// The smallest μ at which light is observed or enters.
    pub grazing: f64,
    /// Whether the wings scatter coherently, and Faraday rotation turns what they polarize.
    pub rotating_wings: bool,
}

impl Spacing {
    fn cells(&self, standard: f64) -> usize {
        self.nodes.map_or((standard * self.density).ceil() as usize, |nodes| self.placement.cells(nodes))
    }

    /// The line-centre optical depth above which the source function is taken as smooth. It has a τ ln τ
    /// singularity at the surface, which grazing rays see. There are few values, so that most rays share a grid.
    fn skin(&self) -> f64 {
        let skin = match self.grazing {
            0.04.. => 6e-3,
            0.004.. => 6e-4,
            _ => 6e-5,
        };
        skin / self.density.min(2.0).powi(2)
    }
}

impl DepthGrid {
    /// The grid for a medium.
    pub fn new(medium: &Medium, spacing: Spacing) -> Self {
        let widths = match &medium.kind {
            Kind::Slab(slab) => slab::widths(slab, &medium.layer(0.0), spacing),
            Kind::Atmosphere(atmosphere) => atmosphere::widths(atmosphere, spacing),
        };
        Self::from_widths(widths, spacing.placement)
    }

    /// The grid with these cells.
    pub fn from_widths(widths: Vec<f64>, placement: Placement) -> Self {
        let (mut positions, mut top) = (Vec::from_iter((placement == Placement::Edges).then_some(0.0)), 0.0);
        for width in &widths {
            match placement {
                Placement::Edges => positions.push(top + width),
                Placement::Inside(nodes) => positions.extend(nodes.iter().map(|(t, _)| top + t * width)),
            }
            top += width;
        }
        Self { widths, positions, placement }
    }

    /// The thickness that each node stands for.
    pub fn weights(&self) -> Vec<f64> {
        match self.placement {
            Placement::Edges => {
                [&[0.0], &self.widths[..], &[0.0]].concat().windows(2).map(|w| (w[0] + w[1]) / 2.0).collect()
            }
            Placement::Inside(nodes) => {
                self.widths.iter().flat_map(|width| nodes.iter().map(move |(_, weight)| weight * width)).collect()
            }
        }
    }
}
