//! The built-in model atoms, and the formulas that turn an atom's data into rates and cross-sections.

mod line;
mod lte;
mod rates;

pub use line::ChosenLine;
pub use lte::{Donors, Lte};
pub use rates::{Collisions, cross_section, elastic_rate, reach};

use crate::request::ModelAtom;
use serde::de::DeserializeOwned;
use std::sync::{Arc, LazyLock};

/// Built-in data, which the tests hold to their schema.
pub fn parse<T: DeserializeOwned>(json: &str) -> T {
    serde_json::from_str(json).expect("built-in data are valid")
}

macro_rules! atoms {
    ($($name:ident: $file:literal,)*) => {
        $(pub static $name: LazyLock<Arc<ModelAtom>> = LazyLock::new(|| Arc::new(parse(include_str!($file))));)*
    };
}

atoms! {
    HYDROGEN: "h.json",
    CA_I: "ca-i.json",
    CA_II: "ca-ii.json",
    FE_I: "fe-i.json",
    MG_II: "mg-ii.json",
    NA_I: "na-i.json",
    SR_I: "sr-i.json",
}

/// The metals whose photoionization, in LTE, darkens the ultraviolet.
pub static BACKGROUND: LazyLock<[ModelAtom; 5]> = LazyLock::new(|| {
    [
        include_str!("background/c.json"),
        include_str!("background/mg.json"),
        include_str!("background/al.json"),
        include_str!("background/si.json"),
        include_str!("background/fe.json"),
    ]
    .map(parse)
});
