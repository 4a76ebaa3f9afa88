//! The theory that Σ follows, and that fixes the form of K.

use super::Domains;
use crate::medium::Orientation;
use crate::request::{Effects, TypeThree};

/// The redistribution matrix.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Theory {
    /// With no splitting, a frequency function times a phase matrix (Sampoorna 2011, Eqs. 4-6 and 26).
    WeakField {
        /// The form of R_III.
        type_three: TypeThree,
        /// Where the Hanle effect acts, unless at every frequency.
        domains: Option<Domains>,
    },
    /// The full matrix, sublevel by sublevel (Benedusi et al. 2022, Eqs. 4 and 5).
    HanleZeeman,
    /// The same, from a lower level whose populations differ (Supriya et al. 2016, Eq. 1).
    PolarizedLowerLevel,
}

/// The terms of R = R_II + R_III that act.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Branches {
    /// With no elastic collisions.
    TypeTwo,
    /// In complete redistribution.
    TypeThree,
    /// Otherwise.
    Both,
}

impl Branches {
    /// Whether R_II acts.
    pub fn coherent(self) -> bool {
        self != Self::TypeThree
    }

    /// Whether R_III acts.
    pub fn incoherent(self) -> bool {
        self != Self::TypeTwo
    }
}

/// The physics that a problem needs, with all that would have no effect left out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Physics {
    /// The redistribution matrix.
    pub theory: Theory,
    /// Its terms.
    pub branches: Branches,
    /// Whether the field has a direction.
    pub orientation: Orientation,
    /// What the field does.
    pub effects: Effects,
    /// Whether the sublevels of different J levels interfere.
    pub interference: bool,
    /// Whether R_III passes photons between the lines of a multiplet.
    pub line_mixing: bool,
}

impl Physics {
    /// Whether the wings scatter coherently, and Faraday rotation turns what they polarize.
    pub fn rotates_wings(&self) -> bool {
        self.effects.magneto_optical && self.branches.coherent()
    }

    /// Where the Hanle effect acts, unless at every frequency.
    pub fn domains(&self) -> Option<Domains> {
        match self.theory {
            Theory::WeakField { domains, .. } => domains,
            Theory::HanleZeeman | Theory::PolarizedLowerLevel => None,
        }
    }

    /// Whether the sublevels are followed one by one.
    pub fn by_sublevels(&self) -> bool {
        !matches!(self.theory, Theory::WeakField { .. })
    }

    /// The same with α_Q = 0, and φ(x) φ(x′) for R_III.
    pub fn in_complete_redistribution(mut self) -> Self {
        if let Theory::WeakField { type_three, .. } = &mut self.theory {
            *type_three = TypeThree::Complete;
        }
        Self { branches: Branches::TypeThree, ..self }
    }
}
