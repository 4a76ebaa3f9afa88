//! The closed types of the first release, and their way into the engine. Nothing else in the crate uses them.
//!
//! Programs write whole literals and matches of these types, so none may gain or lose a field or a variant;
//! `tests/released` holds them to that. When a closed type of [`request`](crate::request) has to grow, its present
//! form moves here first.

/// A released struct with its defaults. It becomes a `$grown`, whose newer fields take theirs. A field whose type is
/// itself released names the function that converts it.
macro_rules! released_struct {
    (
        $(#[$attribute:meta])*
        $name:ident => $grown:ty {
            $($(#[$serde:meta])* $field:ident: $type:ty $([$convert:expr])? = $default:expr,)*
        }
    ) => {
        #[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
        $(#[$attribute])*
        #[serde(default, deny_unknown_fields, rename_all = "camelCase")]
        pub struct $name {
            $(
                #[doc = concat!("As [`", stringify!($grown), "::", stringify!($field), "`].")]
                $(#[$serde])*
                pub $field: $type,
            )*
        }

        impl Default for $name {
            fn default() -> Self {
                Self { $($field: $default,)* }
            }
        }

        impl From<$name> for $grown {
            #[allow(clippy::needless_update)]
            fn from(released: $name) -> Self {
                Self { $($field: $($convert)?(released.$field),)* ..Self::default() }
            }
        }
    };
}

/// A released enum of names. It becomes the `$grown` of the same name.
macro_rules! released_enum {
    ($(#[$attribute:meta])* $name:ident => $grown:ty { $($variant:ident = $json:literal,)* }) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
        pub enum $name {
            $(#[doc = concat!("`\"", $json, "\"`.")] #[serde(rename = $json)] $variant,)*
        }

        impl From<$name> for $grown {
            fn from(released: $name) -> Self {
                match released {
                    $($name::$variant => Self::$variant,)*
                }
            }
        }
    };
}

/// Converts what an option holds.
fn optional<Released, Grown: From<Released>>(value: Option<Released>) -> Option<Grown> {
    value.map(Grown::from)
}

pub mod problem;
pub mod study;
pub mod table;

use crate::{Error, Progress, Solution, Solver};
use problem::Problem;
use std::ops::ControlFlow;

/// As [`solve_request`](crate::solve_request), for a [`Problem`].
pub fn solve(problem: &Problem) -> Result<Solution, Error> {
    Solver::new().solve(problem)
}

impl Solver {
    /// As [`Self::solve_request`], for a [`Problem`].
    pub fn solve(&mut self, problem: &Problem) -> Result<Solution, Error> {
        self.solve_request(&problem.clone().into())
    }

    /// As [`Self::solve_request_with`], for a [`Problem`].
    pub fn solve_with(
        &mut self,
        problem: &Problem,
        progress: &mut dyn FnMut(Progress) -> ControlFlow<()>,
    ) -> Result<Solution, Error> {
        self.solve_request_with(&problem.clone().into(), progress)
    }
}
