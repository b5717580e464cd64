//! Matrices and vectors as MATLAB and Octave display them: under a name, a common factor, or in blocks of columns.

use super::super::numbers::looks_numeric;
use super::is_number;

/// One value as it was displayed.
struct Display<'a> {
    name: &'a str,
    rows: Vec<Vec<String>>,
}

/// `e+03` for the line `1.0e+03 *`.
fn common_factor(line: &str) -> Option<&str> {
    let number = line.strip_suffix('*')?.trim();
    let exponent = number.strip_prefix("1.")?.trim_start_matches('0');
    (exponent.starts_with('e') && looks_numeric(number)).then_some(exponent)
}

fn caption(line: &str) -> Option<&str> {
    line.strip_suffix('=').map(str::trim).filter(|name| name.chars().all(|c| c.is_alphanumeric() || c == '_'))
}

fn displays(text: &str) -> Vec<Display<'_>> {
    let mut all = vec![Display { name: "", rows: Vec::new() }];
    // The row that the next line belongs to. Each block of columns begins again at the first.
    let (mut factor, mut next) = ("", 0);
    for line in text.lines().map(str::trim).filter(|line| !line.is_empty()) {
        if let Some(name) = caption(line) {
            all.push(Display { name, rows: Vec::new() });
            (factor, next) = ("", 0);
        } else if let Some(exponent) = common_factor(line) {
            factor = exponent;
        } else if line.starts_with("Column") {
            next = 0;
        } else if let Some(Display { rows, .. }) = all.last_mut().filter(|_| line.split_whitespace().all(is_number)) {
            rows.resize(rows.len().max(next + 1), Vec::new());
            // The factor joins each number as its exponent, so that the number still shows how it was rounded.
            let scaled = |cell: &str| if looks_numeric(cell) { format!("{cell}{factor}") } else { cell.to_owned() };
            rows[next].extend(line.split_whitespace().map(scaled));
            next += 1;
        }
    }
    all.retain(|display| !display.rows.is_empty());
    all
}

/// The rows of `text`, if it is such a display. A vector of `dimension` entries that is displayed again and again, as
/// by a line with no semicolon in a loop, gives one row each time.
pub fn rows(text: &str, dimension: usize) -> Option<Vec<Vec<String>>> {
    let is_mark =
        |line: &str| caption(line).is_some() || common_factor(line).is_some() || line.starts_with("Columns 1 ");
    (!text.contains(['[', ',']) && text.lines().map(str::trim).any(is_mark)).then_some(())?;
    let mut all = displays(text);
    if all.len() == 1 {
        return all.pop().map(|only| only.rows);
    }
    let vectors = all.iter().map(|display| (display.name, display.rows.concat()));
    super::logs::iterates_among(vectors.filter(|(_, entries)| entries.len() == dimension).collect())
}
