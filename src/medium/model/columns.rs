//! A plain model as named columns with units.

use super::Model;
use super::rows::{AMOUNTS, CHARGES, COLUMNS, DEPTHS, Key, Rows};
use crate::Error;
use crate::medium::text::{self, Header, Layout, at_line, cells};
use crate::request::text::{excerpt, folded};

static LAYOUT: Layout = Layout {
    columns: &COLUMNS,
    telling: COLUMNS.len(),
    fewest: 2,
    is_expected_extra: |heading| matches!(&*folded(heading), "" | "index" | "unnamed0"),
};

const NEEDS: &str = "A plain model needs temperature_K, and one of height_km, column_mass_g_cm2 and tau500. MULTI/RH, \
                     SIR, Hazel, MARCS and ATLAS files are read as they are";

/// The number that a row such as `# log g = 4.44` gives.
fn log_gravity(line: &str) -> Option<f64> {
    let (name, value) = line.split_once(['=', ':'])?;
    let value = value.split_whitespace().next()?.trim_matches([',', ';', '"']);
    matches!(&*folded(name), "logg" | "lgg" | "log10g").then(|| cells::number(value))?
}

pub fn read(text: &str, warnings: &mut Vec<String>) -> Result<Model, Error> {
    let unnamed = || Error::invalid("medium.table", format!("no row names the columns. {NEEDS}"));
    let mut header = Header::find(text, &LAYOUT).ok_or_else(unnamed)?;
    header.complete(text, warnings)?;
    let depth = needed(&header, &DEPTHS, "a depth")?;
    needed(&header, &[Key::Temperature], "the temperature")?;

    // Columns that repeat what a better one says are not read at all: the top's optical depth is often 0.
    let mut rows = Rows::new("a table of columns");
    let mut spare = Vec::new();
    for keys in [&DEPTHS[..], &CHARGES, &AMOUNTS] {
        spare.extend(keys.iter().map(|key| *key as usize).filter(|index| header.has(*index)).skip(1));
    }
    for (index, fault) in (0..COLUMNS.len()).filter_map(|index| Some((index, header.fault_for(index)?))) {
        let same = [&DEPTHS[..], &CHARGES, &AMOUNTS].into_iter().find(|keys| keys.iter().any(|k| *k as usize == index));
        if !header.has(index) && !same.is_some_and(|keys| keys.iter().any(|key| header.has(*key as usize))) {
            warnings.push(format!("The table's column {fault}, and is not used."));
        }
    }
    header.headings.iter_mut().for_each(|h| h.column = h.column.filter(|(index, _)| !spare.contains(index)));
    let unused: Vec<_> = header.unused().take(20).map(|heading| format!("`{}`", excerpt(heading.text))).collect();
    if !unused.is_empty() {
        rows.notes.push(format!("These columns are not used: {}.", unused.join(", ")));
    }
    rows.log_gravity = (1..).zip(cells::lines(text)).find_map(|(number, line)| Some((number, log_gravity(line)?)));
    rows.records = text::records(text, &header, |line| log_gravity(line).is_some(), warnings)?;
    rows.finish(depth, warnings)
}

/// The first of `keys` that the header gives.
fn needed(header: &Header, keys: &[Key], what: &str) -> Result<Key, Error> {
    keys.iter().copied().find(|key| header.has(*key as usize)).ok_or_else(|| {
        let fault = keys.iter().find_map(|key| header.fault_for(*key as usize));
        let fault = fault.map_or(String::new(), |fault| format!(" ({fault})"));
        at_line(header.number, format!("no column gives {what}{fault}. {NEEDS}"))
    })
}
