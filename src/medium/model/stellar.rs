//! The photospheres of the model grids MARCS and ATLAS.

use super::rows::{Key::*, Line, Rows, depth_count, filled_lines, numbers, promised, spherical};
use super::{Composition, Model};
use crate::Error;
use crate::medium::constants::CM_PER_KM;
use crate::medium::text::at_line;
use crate::request::text::excerpt;

/// In lower case, with one plain space between words.
fn plain(line: &str) -> String {
    line.split_whitespace().collect::<Vec<_>>().join(" ").to_ascii_lowercase()
}

/// The first line that has `words`.
fn find<'a>(text: &'a str, words: &str) -> Option<Line<'a>> {
    filled_lines(text).take(200).find(|(_, line)| plain(line).contains(words))
}

/// The first `count` numbers of a line.
fn opening((number, line): Line, count: usize) -> Result<Vec<f64>, Error> {
    let values = Some(numbers(line)).filter(|values| values.len() >= count);
    values
        .ok_or_else(|| at_line(number, format!("expected {count} numbers at the start of `{}`", excerpt(line.trim()))))
}

/// The line that has `words`, and the number that follows them.
fn after(text: &str, words: &str) -> Option<(usize, f64)> {
    let (number, line) = find(text, words)?;
    Some((number, *numbers(plain(line).split_once(words)?.1).first()?))
}

fn below(text: &str, number: usize) -> impl Iterator<Item = Line<'_>> {
    filled_lines(text).skip_while(move |line| line.0 <= number)
}

/// A MARCS `.mod`. Each line of its head is a number and what it means.
pub fn marcs(text: &str, warnings: &mut Vec<String>) -> Option<Result<Model, Error>> {
    let (count, headings) = (find(text, "number of depth points")?, find(text, "lgtau5")?);
    let stated =
        |words: &str, count: usize| find(text, words).map(|line| Ok((line.0, opening(line, count)?))).transpose();
    let mut read = || {
        if let Some((number, _)) = stated("radius", 1)?.filter(|(_, radius)| radius[0] > 1.0) {
            return Err(spherical(number, "MARCS"));
        }
        let mut rows = Rows::new("a MARCS model");
        rows.log_gravity = stated("surface gravity", 1)?.map(|(number, g)| (number, g[0].log10()));
        set_composition(&mut rows, stated("metallicity", 2)?.map(|(number, values)| (number, values[0], values[1])))?;
        let microturbulence = stated("microturbulence", 1)?.map_or(0.0, |(_, speed)| speed[0]);
        for line in promised(below(text, headings.0), depth_count(count.0, opening(count, 1)?[0])?, count.0)? {
            // k, log τ_Rosseland, log τ₅₀₀, depth, T, P_e, P_g.
            let v = opening(line, 7)?;
            let gas = [(Height, -v[3] / CM_PER_KM), (Temperature, v[4]), (ElectronPressure, v[5]), (Pressure, v[6])];
            rows.push(line.0, &[&gas[..], &[(Microturbulence, microturbulence)]].concat());
        }
        rows.finish(Height, warnings)
    };
    Some(read())
}

/// An ATLAS model, whose rows follow the card `READ DECK6`.
pub fn atlas(text: &str, warnings: &mut Vec<String>) -> Option<Result<Model, Error>> {
    let (deck, _) = find(text, "read deck").zip(find(text, "rhox"))?;
    let mut read = || {
        let mut rows = Rows::new("an ATLAS model");
        rows.log_gravity = after(text, "gravity");
        set_composition(&mut rows, after(text, "abundance scale").map(|(number, scale)| (number, scale.log10(), 0.0)))?;
        let count = after(text, "read deck6").or(after(text, "read deck")).map_or(0.0, |(_, count)| count);
        for line in promised(below(text, deck.0), depth_count(deck.0, count)?, deck.0)? {
            // Column mass, T, P_g, n_e, the Rosseland opacity, the radiative acceleration, v_turb.
            let v = opening(line, 7)?;
            let gas = [(ColumnMass, v[0]), (Temperature, v[1]), (Pressure, v[2]), (Electrons, v[3])];
            rows.push(line.0, &[&gas[..], &[(Microturbulence, v[6] / CM_PER_KM)]].concat());
        }
        rows.finish(ColumnMass, warnings)
    };
    Some(read())
}

/// From the line that is `stated`, with its metallicity and α enhancement.
fn set_composition(rows: &mut Rows, stated: Option<(usize, f64, f64)>) -> Result<(), Error> {
    match stated {
        None => rows.notes.push("The model states no metallicity, so the Sun's is assumed.".into()),
        Some((_, metals, alpha)) if (-8.0..=1.5).contains(&metals) && alpha.abs() <= 1.0 => {
            rows.composition = Composition { metals, alpha };
        }
        Some((number, ..)) => return Err(at_line(number, "[M/H] must be from -8 to 1.5, and [α/Fe] from -1 to 1")),
    }
    Ok(())
}
