//! Our own column text.

use super::{Normalization, Observation, ObservedRay, STOKES, WavelengthScale, spelled};

pub const SIMULATED: &str = "simulated";
pub const ALONG_THE_LIMB: &str = "positive Q: limb";
pub const NORMALIZATION: &str = "normalization: ";

/// The heading of the spectral axis.
pub fn axis_heading(scale: WavelengthScale) -> &'static str {
    match scale {
        WavelengthScale::Air => "air_wavelength_angstrom",
        WavelengthScale::Vacuum => "vacuum_wavelength_angstrom",
        WavelengthScale::X => "x",
    }
}

/// A column's number at one point of a ray.
type Cell = Box<dyn Fn(&ObservedRay, usize) -> Option<f64>>;

impl Observation {
    /// The observation as column text that leaves nothing open, and reads back to the same numbers.
    pub fn to_text(&self) -> String {
        let comments = [
            self.simulated.then(|| SIMULATED.to_owned()),
            (self.normalization != Normalization::Model)
                .then(|| NORMALIZATION.to_owned() + &spelled(&self.normalization)),
            self.limb.then(|| ALONG_THE_LIMB.to_owned()),
        ];
        let mut rows: Vec<String> = comments.iter().flatten().map(|comment| format!("# {comment}\n")).collect();
        let (headings, cells): (Vec<String>, Vec<Cell>) = self.columns().into_iter().unzip();
        rows.push(headings.join(",") + "\n");
        for ray in &self.rays {
            for n in 0..ray.at.len() {
                // Not by `{:?}`, which prints nothing in wasm.
                let written = |cell: &Cell| cell(ray, n).map(|x| serde_json::json!(x).to_string()).unwrap_or_default();
                rows.push(cells.iter().map(written).collect::<Vec<_>>().join(",") + "\n");
            }
        }
        rows.concat()
    }

    /// The columns for which any ray has numbers.
    fn columns(&self) -> Vec<(String, Cell)> {
        let name = |k: usize| {
            let fractional = self.rays.iter().any(|ray| ray.signals()[k].is_some_and(|signal| signal.fractional));
            format!("{}{}", STOKES[k], if fractional { "/I" } else { "" })
        };
        let mut columns: Vec<(String, Cell)> = vec![
            ("mu".into(), Box::new(|ray, _| ray.mu)),
            ("azimuth_deg".into(), Box::new(|ray, _| ray.azimuth)),
            (axis_heading(self.scale).into(), Box::new(|ray, n| Some(ray.at[n]))),
        ];
        for k in 0..4 {
            columns.push((name(k), Box::new(move |ray, n| *ray.signals()[k]?.values.get(n)?)));
        }
        for k in 0..4 {
            let cell = move |ray: &ObservedRay, n| ray.signals()[k]?.sigma.as_ref()?.get(n).copied();
            columns.push((format!("sigma_{}", name(k)), Box::new(cell)));
        }
        columns.retain(|(_, cell)| self.rays.iter().any(|ray| (0..ray.at.len()).any(|n| cell(ray, n).is_some())));
        columns
    }
}
