//! The `.atmos` files of MULTI and RH: a name, the scale, log g, the count of depths, five columns, and then perhaps
//! hydrogen's populations. Comments start with `*`.

use super::Model;
use super::rows::{Key, Line, Rows, depth_count, exactly, filled_lines, numbers, promised, spherical};
use crate::Error;
use crate::medium::text::at_line;
use crate::request::text::folded;

/// The key of the first column, if `line` names a depth scale.
fn scale(line: &str) -> Option<Key> {
    let name = folded(line);
    let (stem, _) = name.split_once("scale").unwrap_or((&name, ""));
    match stem.trim_end_matches(|c: char| c.is_ascii_digit()) {
        "m" | "mass" | "columnmass" => Some(Key::LogColumnMass),
        "t" | "tau" | "opticaldepth" => Some(Key::LogOpticalDepth),
        "h" | "height" | "geometric" | "geometrical" => Some(Key::Height),
        _ => None,
    }
}

/// The model, if `text` is such a file.
pub fn read(text: &str, warnings: &mut Vec<String>) -> Option<Result<Model, Error>> {
    let (place, depth) = filled_lines(text).take(3).enumerate().find_map(|(n, (_, line))| Some((n, scale(line)?)))?;
    Some(body(filled_lines(text).skip(place + 1), depth, warnings))
}

fn body<'a>(mut lines: impl Iterator<Item = Line<'a>>, depth: Key, warnings: &mut Vec<String>) -> Result<Model, Error> {
    let (Some(gravity), Some(count)) = (lines.next(), lines.next()) else {
        return Err(Error::invalid("medium.table", "this MULTI/RH file ends before log g and the number of depths"));
    };
    // A sphere has a radius beside log g, and two counts of rays beside that of the depths.
    if numbers(gravity.1).len() == 2 && numbers(count.1).len() == 3 {
        return Err(spherical(gravity.0, "MULTI/RH"));
    }
    let mut rows = Rows::new("a MULTI/RH model");
    rows.log_gravity = Some((gravity.0, exactly(gravity, &[1], "log g")?[0]));
    let depths = depth_count(count.0, exactly(count, &[1], "the number of depths")?[0])?;
    for line in promised(lines.by_ref(), depths, count.0)? {
        let what = format!("depth, T, n_e, v and v_turb, in each of the {depths} rows that line {} announces", count.0);
        let keys = [depth, Key::Temperature, Key::Electrons, Key::VelocityZ, Key::Microturbulence];
        rows.push(line.0, &keys.into_iter().zip(exactly(line, &[5], &what)?).collect::<Vec<_>>());
    }
    if rows.records.iter().any(|record| record.values[Key::VelocityZ as usize] != 0.0) {
        rows.notes.push("Its velocity is vertical, in km/s, and positive upward.".into());
    }

    // A title may stand before the populations.
    let mut rest = lines.skip_while(|(_, line)| numbers(line).is_empty()).peekable();
    if let Some(&(first, line)) = rest.peek() {
        let levels = numbers(line).len();
        if levels == 5 && is_gas(&numbers(line), &rows, depth) {
            return Err(at_line(
                first,
                format!("there are more rows than the {depths} that line {} announces", count.0),
            ));
        }
        for (record, line) in rows.records.iter_mut().zip(promised(rest.by_ref(), depths, count.0)?) {
            let populations = exactly(line, &[levels], "hydrogen's populations")?;
            if populations.iter().any(|population| *population < 0.0) {
                return Err(at_line(line.0, "one of hydrogen's populations is negative"));
            }
            record.values[Key::Hydrogen as usize] = populations.iter().sum();
        }
    }
    if let Some((number, _)) = rest.next() {
        warnings.push(format!("What follows hydrogen's populations, from line {number}, is not used."));
    }
    rows.finish(depth, warnings)
}

/// Whether five numbers go on with the rows of the gas: no population is as small as a depth.
fn is_gas(values: &[f64], rows: &Rows, depth: Key) -> bool {
    let reach = rows.records.iter().map(|record| record.values[depth as usize].abs()).fold(1.0, f64::max);
    values[0].abs() < 2.0 * reach && values[1] > 1000.0
}
