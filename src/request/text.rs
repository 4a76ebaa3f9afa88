//! Text as people's tools save it, and help with mistyped names.

/// Decodes a file: UTF-8 or UTF-16, with or without a byte-order mark, and otherwise Latin-1.
///
/// Keys and numbers are ASCII, so a wrong guess at a legacy code page can only garble comments.
pub fn decode(bytes: &[u8]) -> String {
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        let units: Vec<u16> = bytes.as_chunks().0.iter().map(|&pair| unit(pair)).collect();
        String::from_utf16_lossy(&units)
    };
    // A binary file may start as UTF-16 does, but does not go on so.
    let mostly_ascii = |unit: fn([u8; 2]) -> u16| {
        4 * bytes.as_chunks().0.iter().filter(|pair| (1..128).contains(&unit(**pair))).count() > bytes.len()
    };
    let text = match bytes {
        [0xff, 0xfe, ..] => utf16(u16::from_le_bytes),
        [0xfe, 0xff, ..] => utf16(u16::from_be_bytes),
        [1..=255, 0, ..] if mostly_ascii(u16::from_le_bytes) => utf16(u16::from_le_bytes),
        [0, 1..=255, ..] if mostly_ascii(u16::from_be_bytes) => utf16(u16::from_be_bytes),
        _ => match str::from_utf8(bytes) {
            Ok(text) => text.to_owned(),
            Err(_) => bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes).iter().map(|&b| char::from(b)).collect(),
        },
    };
    without_mark(&text).to_owned()
}

/// `text` without a byte-order mark.
pub(crate) fn without_mark(text: &str) -> &str {
    text.trim_start_matches('\u{feff}')
}

/// A name reduced to lower-case letters and digits, so that `Height (km)` equals `height_km`.
pub(crate) fn folded(name: &str) -> String {
    name.chars().filter(char::is_ascii_alphanumeric).map(|c| c.to_ascii_lowercase()).collect()
}

/// The candidate that `name` most likely stands for, if any is close.
pub(crate) fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let name = folded(&excerpt(name));
    let scored = candidates.into_iter().map(|candidate| (strsim::jaro_winkler(&name, &folded(candidate)), candidate));
    scored.filter(|&(score, _)| score > 0.75).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, candidate)| candidate)
}

/// The start of a user's text, safe to print in a message.
pub(crate) fn excerpt(text: &str) -> String {
    const LONGEST: usize = 40;
    let printable = |c: char| match c {
        '\t' => ' ',
        _ if c.is_control() => '?',
        _ => c,
    };
    let mut shown: String = text.chars().take(LONGEST).map(printable).collect();
    if text.chars().nth(LONGEST).is_some() {
        shown.push('…');
    }
    shown
}

/// A number as one would type it: `0.5`, but `1e14`.
pub(crate) fn short(number: f64) -> String {
    if number == 0.0 || (1e-3..1e5).contains(&number.abs()) { format!("{number}") } else { format!("{number:e}") }
}
