//! Units as people spell them, and names that end in one.

use crate::request::text::folded;

/// A unit's symbols in alphabetical order, and its size in ours. What it measures is known from the name before it,
/// so the signs of its powers say nothing more: `km/s`, `km s^-1` and `km_s` are all `km s`.
pub type Units = &'static [(&'static str, f64)];

/// No table is in millimetres, so `mm` is Mm that lost its capital.
pub const HEIGHT: Units = &[("km", 1.0), ("m", 1e-3), ("cm", 1e-5), ("mm", 1e3)];
pub const TEMPERATURE: Units = &[("k", 1.0), ("deg k", 1.0), ("kk", 1e3), ("mk", 1e6)];
pub const SPEED: Units = &[("km s", 1.0), ("m s", 1e-3), ("cm s", 1e-5)];
pub const DENSITY: Units = &[("3 cm", 1.0), ("3 m", 1e-6)];
pub const MASS_DENSITY: Units = &[("3 cm g", 1.0), ("3 kg m", 1e-3)];
pub const COLUMN_MASS: Units = &[("2 cm g", 1.0), ("2 kg m", 0.1)];
pub const PRESSURE: Units =
    &[("2 cm dyn", 1.0), ("3 cm erg", 1.0), ("ba", 1.0), ("cgs", 1.0), ("pa", 10.0), ("2 m n", 10.0), ("3 j m", 10.0)];
pub const RATE: Units = &[("s", 1.0), ("hz", 1.0)];
pub const OPACITY: Units = &[("cm", 1.0), ("m", 1e-2), ("km", 1e-5)];
pub const EMISSIVITY: Units =
    &[("3 cm erg hz s sr", 1.0), ("", 1.0), ("cgs", 1.0), ("3 hz m sr w", 10.0), ("3 hz j m s sr", 10.0), ("si", 10.0)];
pub const FIELD: Units = &[("g", 1.0), ("kg", 1e3), ("t", 1e4), ("mt", 10.0), ("ut", 1e-2)];
pub const ANGLE: Units = &[("deg", 1.0), ("rad", 180.0 / std::f64::consts::PI)];
pub const WAVELENGTH: Units = &[("a", 1.0), ("nm", 10.0), ("um", 1e4), ("cm", 1e8), ("m", 1e10)];
pub const MASS: Units = &[("amu", 1.0), ("u", 1.0), ("da", 1.0)];
pub const NUMBER: Units = &[("", 1.0)];

/// Words, and the symbols that they stand for.
const SPELLINGS: [(&str, &str); 24] = [
    ("1 in per mathrm rm text", ""),
    ("meter meters metre metres", "m"),
    ("kilometer kilometers kilometre kilometres", "km"),
    ("centimeter centimeters centimetre centimetres", "cm"),
    ("megameter megameters megametre megametres", "mm"),
    ("sec second seconds", "s"),
    ("kms kmps", "km s"),
    ("ms mps", "m s"),
    ("cms", "cm s"),
    ("cc", "3 cm"),
    ("cubic", "3"),
    ("kelvin", "k"),
    ("gauss gs", "g"),
    ("kilogauss kgauss", "kg"),
    ("tesla", "t"),
    ("degree degrees", "deg"),
    ("radian radians", "rad"),
    ("ergs", "erg"),
    ("dyne dynes", "dyn"),
    ("gr gram grams", "g"),
    ("pascal", "pa"),
    ("ster sterad steradian", "sr"),
    ("angstrom angstroms aa", "a"),
    ("micron microns", "um"),
];

/// The symbols of a unit, as in [`Units`].
fn symbols(unit: &str) -> String {
    let mut plain = String::new();
    for c in unit.chars().flat_map(char::to_lowercase) {
        match c {
            '³' => plain.push_str(" 3 "),
            '²' => plain.push_str(" 2 "),
            '°' => plain.push_str(" deg "),
            'µ' | 'μ' => plain.push('u'),
            'å' => plain.push('a'),
            'ö' => plain.push('o'),
            // A power stands apart from its symbol.
            '0'..='9' if !plain.ends_with(|c: char| c.is_ascii_digit()) => plain.extend([' ', c]),
            'a'..='z' if plain.ends_with(|c: char| c.is_ascii_digit()) => plain.extend([' ', c]),
            _ => plain.push(if c.is_ascii_alphanumeric() { c } else { ' ' }),
        }
    }
    let symbol = |word| SPELLINGS.iter().find(|(words, _)| words.split(' ').any(|w| w == word)).map_or(word, |s| s.1);
    let mut symbols: Vec<&str> = plain.split_whitespace().flat_map(|word| symbol(word).split_whitespace()).collect();
    symbols.sort_unstable();
    symbols.dedup();
    symbols.join(" ")
}

/// The size of `unit`, if it is one of `units`.
pub fn size(unit: &str, units: Units) -> Option<f64> {
    let symbols = symbols(unit);
    units.iter().find(|(known, _)| *known == symbols).map(|(_, size)| *size)
}

/// What follows `stem` in `name`, whatever its case and punctuation. A stem of one or two letters must end a word.
pub fn after<'a>(name: &'a str, stem: &str) -> Option<&'a str> {
    let mut letters = name.char_indices().filter(|(_, c)| c.is_ascii_alphanumeric());
    let mut end = 0;
    for wanted in stem.chars() {
        end = letters.next().filter(|(_, c)| c.eq_ignore_ascii_case(&wanted))?.0 + 1;
    }
    let rest = &name[end..];
    let unit = rest.trim_matches([' ', '_', '(', ')', '[', ']', ',', '}', '$', '.']);
    (stem.len() > 2 || !rest.starts_with(char::is_alphanumeric)).then_some(unit)
}

/// Something that a table may give, as a column or as a constant.
pub struct Quantity {
    /// Its standard name, which ends in our unit.
    pub name: &'static str,
    /// What else may stand before a unit.
    pub stems: &'static str,
    pub units: Units,
}

/// A name that starts like a [`Quantity`].
#[derive(Clone, Copy)]
pub struct Named<'a> {
    /// The quantity's place in its list.
    pub index: usize,
    /// The rest of the name.
    pub unit: &'a str,
    /// That unit's size, if it is one.
    pub size: Option<f64>,
}

/// The one of `quantities` that `name` gives in a known unit, or else the one that it starts most like.
pub fn identify<'a, 'q>(name: &'a str, quantities: impl Iterator<Item = &'q Quantity>) -> Option<Named<'a>> {
    let readings = quantities.enumerate().flat_map(|(index, quantity)| {
        let units = quantity.stems.split(' ').filter_map(move |stem| after(name, stem));
        let size =
            move |unit| size(unit, quantity.units).or_else(|| (folded(name) == folded(quantity.name)).then_some(1.0));
        units.map(move |unit| Named { index, unit, size: size(unit) })
    });
    readings.min_by_key(|reading| (reading.size.is_none(), reading.unit.len()))
}
