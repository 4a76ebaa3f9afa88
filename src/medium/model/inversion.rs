//! The models of the inversion codes SIR and Hazel. Both are on a log τ₅₀₀ scale, with vectors along the line of sight.

use super::Model;
use super::rows::{Key, Key::*, Line, Rows, exactly, filled_lines, numbers};
use crate::Error;
use crate::atom::{cartesian, polar};
use crate::medium::constants::CM_PER_KM;
use crate::medium::text::{at_line, cells};
use crate::request::text::folded;

/// A SIR `.mod`: macroturbulence, filling factor and stray light, and then rows of 8 or 11 numbers.
pub fn sir(text: &str, warnings: &mut Vec<String>) -> Option<Result<Model, Error>> {
    let mut lines = filled_lines(text);
    let (opening, width) = (lines.next()?.1, numbers(lines.clone().next()?.1).len());
    let is_sir = !cells::has_words(opening) && matches!((numbers(opening).len(), width), (1..=3, 8 | 11));
    is_sir.then(|| {
        let mut rows = Rows::new("a SIR model");
        for line in lines {
            let v = exactly(line, &[width], "log τ, T, P_e, v_mic, B, v, γ, φ, and perhaps z, P_g, ρ")?;
            // An inversion may leave the field's sign and angles outside their usual ranges.
            let vector = polar(cartesian(v[4], v[6], v[7]));
            let gas = [(LogOpticalDepth, v[0]), (Temperature, v[1]), (ElectronPressure, v[2])];
            let motion = [(Microturbulence, v[3] / CM_PER_KM), (VelocityZ, -v[5] / CM_PER_KM)];
            let field = [(Field, vector[0]), (Inclination, vector[1]), (Azimuth, vector[2])];
            rows.push(line.0, &[&gas[..], &motion, &field].concat());
        }
        if width == 11 {
            rows.notes.push("As in SIR, its columns of height, gas pressure and density are not input.".into());
        }
        finish(rows, numbers(opening)[0], warnings)
    })
}

/// A Hazel `.1d`: the filling factor and macroturbulence under their names, and then named columns.
pub fn hazel(text: &str, warnings: &mut Vec<String>) -> Option<Result<Model, Error>> {
    let lines: Vec<Line> = filled_lines(text).take(3).collect();
    let names = |(_, line): Line| line.split_whitespace().map(folded).collect::<Vec<_>>();
    if names(*lines.first()?).iter().any(|name| name == "deltav") {
        let message = "this is a Hazel slab: one cloud with a field and an optical depth, and no temperatures or \
                       densities. It is not a stratified atmosphere";
        return Some(Err(at_line(lines[0].0, message)));
    }
    let headings = names(*lines.get(2)?);
    (names(lines[0]).first()? == "ff" && headings.first()? == "logtau").then(|| {
        let mut rows = Rows::new("a Hazel photosphere");
        // Early versions have no column for P_e, and a negative one asks for hydrostatic equilibrium.
        let has_pressure = headings.iter().any(|name| name == "pe");
        for line in filled_lines(text).skip(3) {
            let mut v = exactly(line, &[7 + usize::from(has_pressure)], "log τ, T, P_e, v_mic, v, B_x, B_y, B_z")?;
            if !has_pressure {
                v.insert(2, 0.0);
            }
            let gas = [(LogOpticalDepth, v[0]), (Temperature, v[1]), (ElectronPressure, v[2].max(0.0))];
            let field = [Field, Inclination, Azimuth].into_iter().zip(polar([v[5], v[6], v[7]]));
            let given = gas.into_iter().chain([(Microturbulence, v[3]), (VelocityZ, -v[4])]).chain(field);
            rows.push(line.0, &given.collect::<Vec<(Key, f64)>>());
        }
        if rows.records.iter().any(|record| record.values[ElectronPressure as usize] == 0.0) {
            rows.records.iter_mut().for_each(|record| record.values[ElectronPressure as usize] = 0.0);
        }
        finish(rows, numbers(lines[1].1).get(1).copied().unwrap_or(0.0), warnings)
    })
}

fn finish(mut rows: Rows, macroturbulence: f64, warnings: &mut Vec<String>) -> Result<Model, Error> {
    if rows.records.iter().any(|record| [Field, VelocityZ].iter().any(|key| record.values[*key as usize] != 0.0)) {
        rows.notes.push("Its line of sight is taken as the vertical, and a positive velocity as a downflow.".into());
    }
    if macroturbulence > 1e-3 {
        warnings.push(format!("The model's macroturbulence of {macroturbulence} km/s is not applied."));
    }
    rows.finish(LogOpticalDepth, warnings)
}
