//! What a column's heading states.

use super::{ColumnRole, WavelengthScale};
use crate::request::text::folded;

/// The columns of I, Q, U and V, and those of their noise.
pub const SIGNALS: [ColumnRole; 4] = [ColumnRole::I, ColumnRole::Q, ColumnRole::U, ColumnRole::V];
pub const SIGMAS: [ColumnRole; 4] = [ColumnRole::SigmaI, ColumnRole::SigmaQ, ColumnRole::SigmaU, ColumnRole::SigmaV];

const NOISE: [&str; 9] = ["sigma", "sig", "error", "err", "noise", "stddev", "std", "uncertainty", "rms"];

/// What a Stokes parameter has been divided by.
#[derive(Clone, Copy, PartialEq)]
pub enum Divisor {
    Intensity,
    Continuum,
    Peak,
}

#[derive(Clone, Default)]
pub struct Heading {
    /// As it was written.
    pub text: String,
    /// Nothing if the name is not one that we know.
    pub role: Option<ColumnRole>,
    pub divisor: Option<Divisor>,
    pub percent: bool,
    pub scale: Option<WavelengthScale>,
    /// The unit of a wavelength, in Å.
    pub angstroms: Option<f64>,
}

impl Heading {
    pub fn of(text: &str) -> Self {
        let plain = spelled_out(text);
        let name = folded(plain.split(['(', '[']).next().unwrap_or_default());
        let percent = text.contains('%') || plain.contains("percent") || plain.contains("pct");
        let heading = Self { text: text.into(), percent, ..Self::default() };
        let role = match name.as_str() {
            "x" => return Self { role: Some(ColumnRole::Wavelength), scale: Some(WavelengthScale::X), ..heading },
            "mu" | "costheta" => Some(ColumnRole::Mu),
            "azimuth" | "azimuthdeg" => Some(ColumnRole::Azimuth),
            "curve" | "line" | "errorp" | "formationheightkm" | "index" | "unnamed0" => Some(ColumnRole::Skip),
            name => name.starts_with("response").then_some(ColumnRole::Skip),
        };
        if role.is_some() {
            Self { role, ..heading }
        } else if names_wavelength(&name) {
            let scales =
                [("air", WavelengthScale::Air), ("awav", WavelengthScale::Air), ("vac", WavelengthScale::Vacuum)];
            let scale = scales.into_iter().find(|(word, _)| plain.contains(word)).map(|(_, scale)| scale);
            let angstroms = plain.split(|c: char| !c.is_alphanumeric()).find_map(angstroms);
            Self { role: Some(ColumnRole::Wavelength), scale, angstroms, ..heading }
        } else if let Some((role, divisor)) = stokes(&name) {
            Self { role: Some(role), divisor, ..heading }
        } else {
            heading
        }
    }

    /// Whether it says "noise", but not of what.
    pub fn is_bare_noise(&self) -> bool {
        self.role.is_none() && NOISE.iter().any(|word| folded(&spelled_out(&self.text)).starts_with(word))
    }
}

/// `text` in lower case, with names for its symbols.
fn spelled_out(text: &str) -> String {
    let symbols = [
        ("må", " ma"),
        ("ångström", " a"),
        ("å", " a"),
        ("µm", "um"),
        ("μm", "um"),
        ("µ", "mu"),
        ("μ", "mu"),
        ("λ", "lambda"),
        ("σ", "sigma"),
        ("per cent", "percent"),
    ];
    symbols.into_iter().fold(text.to_lowercase(), |text, (symbol, name)| text.replace(symbol, name))
}

fn names_wavelength(name: &str) -> bool {
    let starts = ["wav", "awav", "wvl", "wl", "lam", "offset"];
    let named = name.contains("wavelength") || name.contains("lambda") || starts.iter().any(|s| name.starts_with(s));
    named && !name.starts_with("wavenumber")
}

/// The size of a unit of length, in Å.
fn angstroms(unit: &str) -> Option<f64> {
    match unit.trim_end_matches('s') {
        "a" | "aa" | "ang" | "angstrom" | "angstroem" => Some(1.0),
        "ma" | "maa" | "milliangstrom" => Some(1e-3),
        "pm" => Some(1e-2),
        "nm" | "nanometre" | "nanometer" => Some(10.0),
        "um" | "micron" => Some(1e4),
        "m" => Some(1e10),
        _ => None,
    }
}

/// Reads a folded name such as `stokesq`, `qi` or `sigmavic`.
fn stokes(name: &str) -> Option<(ColumnRole, Option<Divisor>)> {
    let fillers = ["stokes", "over", "observed", "obs", "percent", "pct"];
    let name = fillers.into_iter().fold(name.replace("intensity", "i"), |name, filler| name.replace(filler, ""));
    let parameter = |name: &str, roles: [ColumnRole; 4]| {
        let (letter, rest) = name.split_at_checked(1)?;
        let divisor = match rest {
            "" => None,
            "i" if letter != "i" => Some(Divisor::Intensity),
            "ic" | "icont" => Some(Divisor::Continuum),
            "imax" | "ipeak" => Some(Divisor::Peak),
            _ => return None,
        };
        Some((roles["iquv".find(letter)?], divisor))
    };
    let noise = |word: &str| parameter(name.strip_prefix(word).or(name.strip_suffix(word))?, SIGMAS);
    parameter(&name, SIGNALS).or_else(|| NOISE.into_iter().find_map(noise))
}
