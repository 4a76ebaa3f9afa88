//! Cells and numbers, as spreadsheets, Fortran, numpy and pandas write them.

/// What may stand between cells. A space stands for any run of white space.
pub const SEPARATORS: [char; 5] = ['\t', ';', ',', '|', ' '];

const COMMENT_MARKS: [char; 5] = ['#', '%', '!', '*', '/'];

/// The lines of `text`, whichever of LF, CRLF and CR ends them.
pub fn lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    text.split('\n').flat_map(|line| line.trim_end_matches('\r').split('\r'))
}

/// Whether `line` is a comment, or has nothing but separators and rules.
pub fn is_blank(line: &str) -> bool {
    line.trim_start_matches([' ', '\t', '"']).starts_with(COMMENT_MARKS) || !line.contains(char::is_alphanumeric)
}

/// Whether `line` has any letter but those of exponents.
pub fn has_words(line: &str) -> bool {
    line.contains(|c: char| c.is_alphabetic() && !"eEdD".contains(c))
}

/// The most numbers that any separator finds in `line`.
pub fn count_numbers(line: &str) -> usize {
    let count = |separator| split(line, separator).into_iter().filter_map(number).count();
    SEPARATORS.into_iter().map(count).max().unwrap_or(0)
}

/// `line` without the mark that makes it a comment.
pub fn uncommented(line: &str) -> &str {
    line.trim_start_matches(' ').trim_start_matches(COMMENT_MARKS)
}

/// The cells of `line`, without padding and quotes.
pub fn split(line: &str, separator: char) -> Vec<&str> {
    let mut quoted = false;
    let ends_cell = |c: char| {
        quoted ^= c == '"';
        !quoted && if separator == ' ' { c.is_whitespace() } else { c == separator }
    };
    let cells = line.split(ends_cell).filter(|cell| separator != ' ' || !cell.is_empty());
    let mut cells: Vec<_> = cells.map(|cell| cell.trim().trim_matches(['"', '\'']).trim()).collect();
    while cells.last() == Some(&"") {
        cells.pop();
    }
    cells
}

/// The same for a row of headings, where a unit in brackets belongs to the name before it.
pub fn headings(line: &str, separator: char) -> Vec<&str> {
    let line = uncommented(line);
    let offset = |cell: &str| cell.as_ptr() as usize - line.as_ptr() as usize;
    let is_open = |cell: &str| cell.matches(['(', '[']).count() > cell.matches([')', ']']).count();
    let mut headings: Vec<&str> = Vec::new();
    for cell in split(line, separator) {
        match headings.last_mut() {
            Some(last) if separator == ' ' && (cell.starts_with(['(', '[']) || is_open(last)) => {
                *last = &line[offset(last)..offset(cell) + cell.len()];
            }
            _ => headings.push(cell),
        }
    }
    headings
}

/// The finite number in `cell`, which may have a decimal comma, a Unicode minus or a Fortran exponent.
pub fn number(cell: &str) -> Option<f64> {
    let mut plain = String::with_capacity(cell.len() + 1);
    for c in cell.chars() {
        plain.push(match c {
            ',' => '.',
            'd' | 'D' => 'e',
            '−' | '–' => '-',
            other => other,
        });
    }
    // Fortran drops the letter of a three-digit exponent: 1.5-101.
    if let [.., b'0'..=b'9', b'+' | b'-', _, _, _] = plain.as_bytes()
        && plain.contains('.')
    {
        plain.insert(plain.len() - 4, 'e');
    }
    plain.parse().ok().filter(|value: &f64| value.is_finite())
}

/// Whether the mark in a number could stand between thousands, as in 9,400.
pub fn may_group_thousands(cell: &str) -> bool {
    let Some((whole, fraction)) = cell.split_once(['.', ',']) else { return false };
    let whole = whole.trim_start_matches(|c: char| !c.is_ascii_digit());
    let leads_group = (1..=3).contains(&whole.len()) && !whole.starts_with('0');
    leads_group && fraction.len() == 3 && fraction.bytes().all(|b| b.is_ascii_digit())
}

/// Watches for a number such as 9,400 in a table that also has decimal points: it could mean either of two things.
#[derive(Default)]
pub struct DecimalMarks {
    /// Whether a point, and whether a comma, has been seen.
    seen: [bool; 2],
    /// For each mark, the first number in which it might group thousands.
    doubtful: [Option<String>; 2],
}

impl DecimalMarks {
    pub fn check(&mut self, cell: &str) -> Result<(), String> {
        if !cell.contains(['.', ',']) {
            return Ok(());
        }
        let mark = usize::from(cell.contains(','));
        self.seen[mark] = true;
        if may_group_thousands(cell) {
            self.doubtful[mark].get_or_insert_with(|| cell.to_owned());
        }
        match self.doubtful.iter().flatten().next() {
            Some(doubtful) if self.seen == [true; 2] => Err(format!(
                "the table mixes points and commas, so `{doubtful}` is ambiguous; use one decimal mark, and no \
                 thousands separators"
            )),
            _ => Ok(()),
        }
    }
}
