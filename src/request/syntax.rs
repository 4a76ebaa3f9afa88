//! Slips in JSON text: why it does not parse, and what parses but loses a value.

use super::text::excerpt;
use serde_json::{Map, Value};

/// Characters that end a bare word, such as a number.
const PUNCTUATION: [char; 11] = ['{', '}', '[', ']', ',', ':', '"', ' ', '\t', '\r', '\n'];
const CURLY: [char; 5] = ['“', '”', '„', '‘', '’'];

/// What is wrong with `text`, which gave `error`, and where.
pub(super) fn explain(text: &str, error: &serde_json::Error) -> String {
    let line_start: usize = text.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
    let offset = (line_start + error.column()).saturating_sub(1).min(text.len());
    let (before, rest) = text.split_at((0..=offset).rfind(|at| text.is_char_boundary(*at)).unwrap_or(0));
    let column = before.chars().rev().take_while(|c| *c != '\n').count() + 1;
    let message = error.to_string();
    let message = message.split(" at line").next().unwrap_or(&message);
    let cause = cause(before, rest, message).unwrap_or_else(|| message.into());
    format!("not valid JSON at line {} column {column}: {cause}", before.matches('\n').count() + 1)
}

/// The likely cause of the parser's `message`, which it gave at the start of `rest`.
fn cause(before: &str, rest: &str, message: &str) -> Option<String> {
    let says = |words: &str| message.contains(words);
    let start = before.trim_end_matches(|c| !PUNCTUATION.contains(&c)).len();
    let word = format!("{}{}", &before[start..], rest.split(PUNCTUATION).next().unwrap_or(""));
    let (shown, last) = (excerpt(&word), before[..start].trim_end().chars().next_back());
    let is_key = says("key must");
    let advice = if before.trim().is_empty() && rest.trim().is_empty() {
        "there is no text; the shortest problem is {}"
    } else if word.contains(CURLY) || (before.lines().last().is_some_and(|line| line.contains(CURLY)) && !is_key) {
        "curly quotes, which a word processor puts in, must be straight ones: \""
    } else if says("EOF") {
        "it ends before every quote and bracket is closed, and may have been cut short"
    } else if says("escape") {
        "in quotes, write a backslash as \\\\, or use / in a path"
    } else if says("control character") {
        "a closing quote is missing, or else a line break or tab in quotes must be written \\n or \\t"
    } else if ["//", "/*", "#", "%"].iter().any(|mark| rest.starts_with(mark)) && !word.ends_with('%') {
        "JSON has no comments"
    } else if says("trailing comma") {
        "JSON allows no comma before a closing bracket"
    } else if says("trailing characters") {
        match rest.trim_start_matches([',', ' ', '\r', '\n']).starts_with('{') {
            true => "a second problem follows the first; give the command one on each line, and add --lines",
            false => "more follows the last closing bracket; is there one bracket too many?",
        }
    } else if word.starts_with('\'') {
        "JSON needs double quotes, not single ones"
    } else if let Some(c) = rest.chars().next().filter(|c| !c.is_ascii() && !c.is_alphabetic()) {
        let plain = if matches!(c, '−' | '–' | '—') { "a plain minus, -" } else { "plain ASCII, or remove it" };
        return Some(format!("replace the character `{c}` (U+{:04X}) by {plain}", u32::from(c)));
    } else if says("expected `:`") {
        "a colon must follow the key"
    } else if is_key && last == Some(',') && word.starts_with(|c: char| c.is_ascii_digit()) {
        "a number takes a decimal point and no comma, and a list of numbers takes [ ]"
    } else if is_key && word.is_empty() {
        "a key in double quotes should come here"
    } else if is_key {
        return Some(format!("the key `{shown}` needs double quotes"));
    } else if says("expected `,`") && rest.starts_with(['}', ']']) {
        "this bracket does not match the one that it closes"
    } else if says("expected `,`") && start == before.len() && !rest.starts_with(['/', '*', '^']) {
        match rest.starts_with(char::is_alphabetic) {
            true => "a number takes no unit, and a key needs a comma before it and double quotes",
            false => "a comma is missing before this",
        }
    } else if says("expected `,`") && rest.starts_with('"') {
        "a comma is missing before this"
    } else if word.is_empty() {
        says("expected value").then_some("a value is missing")?
    } else if word.starts_with("```") {
        "remove the Markdown fence around it"
    } else if last.is_none() {
        "a problem is a JSON object, which starts with {; a table goes in its `medium`"
    } else {
        return Some(format!("`{shown}` {}", bad_value(&word)));
    };
    Some(advice.into())
}

/// Why a bare word is no JSON value.
fn bad_value(word: &str) -> String {
    let plain = word.to_ascii_lowercase();
    match plain.trim_matches(['.', '+', '-']) {
        truth @ ("true" | "false") => return format!("must be written {truth}"),
        "none" | "null" | "undefined" => return "must be written null; or leave the key out".into(),
        "nan" | "inf" | "infinity" => return "is not a finite number".into(),
        _ => {}
    }
    match plain.replace('d', "e").replace('_', "").parse::<f64>() {
        Ok(number) if number.is_finite() => format!("must be written {}", super::text::short(number)),
        Ok(_) => "is too large".into(),
        Err(_) if plain.starts_with(char::is_alphabetic) => "needs double quotes".into(),
        Err(_) => "is not a plain number, such as 1.5 or 1e4: JSON has no fractions, sums or units".into(),
    }
}

/// A warning for each key that stands twice in one object of the valid JSON in `text`. Only the last counts.
pub fn repeated_keys(text: &str) -> Vec<String> {
    const MOST: usize = 10;
    // For each open bracket: its keys with their lines, and the last of them.
    let mut open: Vec<(Map<String, Value>, &str)> = Vec::new();
    let (mut warnings, mut line, mut string) = (Vec::new(), 1, "");
    let mut bytes = text.bytes().enumerate();
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'\n' => line += 1,
            b'{' | b'[' => open.push((Map::new(), "")),
            b'}' | b']' => drop(open.pop()),
            b'"' => {
                let mut escaped = false;
                let end = bytes.find(|(_, c)| {
                    let closes = !escaped && *c == b'"';
                    escaped = !escaped && *c == b'\\';
                    closes
                });
                string = &text[at + 1..end.map_or(text.len(), |(end, _)| end)];
            }
            b':' => {
                let Some((keys, last)) = open.last_mut() else { continue };
                *last = string;
                if let Some(earlier) = keys.insert(string.into(), line.into()).filter(|_| warnings.len() < MOST) {
                    let path: Vec<_> = open.iter().map(|(_, key)| excerpt(key)).filter(|key| !key.is_empty()).collect();
                    let lines =
                        if earlier == line { String::new() } else { format!(", on lines {earlier} and {line}") };
                    let path = path.join(".");
                    warnings
                        .push(format!("The key `{path}` is given twice{lines}. Only the last is used: merge them."));
                }
            }
            _ => {}
        }
    }
    warnings
}
