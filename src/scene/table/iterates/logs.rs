//! The lines that a loop prints, such as `iter 3: x = [0.5 0.25], f = 1.2` and `k=3 x=0.5 y=0.25`.

use super::{is_all_numbers, is_number};

/// The vectors that have the iterate's name: `x` or one like it if there are several, or else the commonest name.
pub fn iterates_among(vectors: Vec<(&str, Vec<String>)>) -> Option<Vec<Vec<String>>> {
    /// A log has few names, and they all come early.
    const SAMPLE_SIZE: usize = 200;
    let sample = &vectors[..vectors.len().min(SAMPLE_SIZE)];
    let count = |name: &str| sample.iter().filter(|(other, _)| *other == name).count();
    let repeated = sample.iter().rev().map(|(name, _)| *name).filter(|name| count(name) > 1);
    let name =
        repeated.max_by_key(|name| (name.eq_ignore_ascii_case("x"), name.starts_with(['x', 'X']), count(name)))?;
    Some(vectors.iter().filter(|(other, _)| *other == name).map(|(_, entries)| entries.clone()).collect())
}

/// The name at the end of `before`, without a step's number: `x` for `k = 3, x_3 = array(`. Empty if there is none.
fn label(before: &str) -> &str {
    let before = before.trim_end_matches(|c: char| c.is_whitespace() || "[(".contains(c));
    let before = before.trim_end_matches("array").trim_end_matches("tensor").trim_end_matches("np.");
    let before = before.trim_end_matches(|c: char| !c.is_alphabetic() && c != ',' && c != ';');
    before.rsplit(|c: char| !c.is_alphabetic() && c != '_').next().unwrap_or_default()
}

/// The text in the brackets that open `text`, and the length of the whole; `None` if they can hold no vector.
fn bracketed(text: &str) -> Option<(&str, usize)> {
    /// A hundred numbers with all their digits fit in this.
    const LONGEST: usize = 4000;
    let mut depth = 0;
    for (at, c) in text.char_indices().take_while(|(at, _)| *at < LONGEST) {
        match c {
            // A column is two deep, and no vector is deeper.
            '[' | '(' if depth == 2 => return None,
            '[' | '(' => depth += 1,
            ']' | ')' if depth == 1 => return Some((&text[1..at], at + 1)),
            ']' | ')' => depth -= 1,
            _ if c.is_alphabetic() && !"eEnNaAiIfF".contains(c) => return None,
            _ => {}
        }
    }
    None
}

/// The numbers in a vector. With a semicolon between them, their commas are decimal marks.
fn entries(inside: &str) -> Vec<String> {
    let has_decimal_commas = inside.contains(';') && !inside.contains(['.', '[']) && !inside.contains(", ");
    let is_separator = |c: char| c.is_whitespace() || ";[]()".contains(c) || (c == ',' && !has_decimal_commas);
    inside.split(is_separator).filter(|cell| !cell.is_empty()).map(str::to_owned).collect()
}

/// Each vector of `dimension` numbers in brackets, with its name. A column such as `[[1], [2]]` is one too.
pub fn vectors(text: &str, dimension: usize) -> Vec<(&str, Vec<String>)> {
    let (mut found, mut from, mut next) = (Vec::new(), 0, 0);
    while let Some(at) = text[next..].find(['[', '(']).map(|at| next + at) {
        next = at + 1;
        let Some((inside, length)) = bracketed(&text[at..]) else { continue };
        let cells = entries(inside);
        // The brackets in `x[3] = …` hold an index.
        let is_index = text[at + length..].trim_start_matches(' ').starts_with(['=', ':']);
        if cells.len() == dimension && cells.iter().all(|cell| is_number(cell)) && !is_index {
            let before = &text[text.ceil_char_boundary(at.saturating_sub(80)).max(from)..at];
            let (is_first_on_line, before) =
                before.rsplit_once('\n').map_or((from == 0, before), |(_, own)| (true, own));
            // A second vector with no name, on a line that began with one, is a gradient or a multiplier.
            let is_extra = !is_first_on_line && label(before).is_empty() && !text.trim_start().starts_with(['[', '(']);
            found.extend((!is_extra).then(|| (label(before), cells)));
            (from, next) = (at + length, at + length);
        }
    }
    found
}

/// The pairs such as `x = 0.5` and `f(x): 2` on a line.
fn assignments(line: &str) -> Vec<(&str, &str)> {
    let parts: Vec<&str> = line.split(['=', ':']).collect();
    let is_gap = |c: char| c.is_whitespace() || c == ';' || c == '|';
    let pairs = parts.windows(2).filter_map(|pair| {
        let name = pair[0].trim_end().rsplit(|c| is_gap(c) || c == ',').next()?;
        let value = pair[1].trim_start().split(is_gap).next()?.trim_end_matches(',');
        let value = if is_number(value) { value } else { value.split(',').next()? };
        (name.starts_with(|c: char| !c.is_ascii_digit()) && is_number(value)).then_some((name, value))
    });
    pairs.collect()
}

/// The names and the rows of a log whose lines assign the same names again and again.
pub fn named_numbers(text: &str, dimension: usize) -> Option<(Vec<String>, Vec<Vec<String>>)> {
    let lines: Vec<Vec<(&str, &str)>> =
        text.lines().map(assignments).filter(|pairs| pairs.len() >= dimension).collect();
    // The first line may lack some numbers, and the last may be a summary.
    let usual = lines.get(lines.len().checked_sub(1)? / 2)?;
    let value =
        |pairs: &[(&str, &str)], name: &str| pairs.iter().find(|pair| pair.0 == name).map(|pair| pair.1.to_owned());
    let is_step = |pairs: &&Vec<(&str, &str)>| pairs[0].0 == usual[0].0;
    let row =
        |pairs: &Vec<(&str, &str)>| usual.iter().map(|(name, _)| value(pairs, name).unwrap_or_default()).collect();
    let rows: Vec<Vec<String>> = lines.iter().filter(is_step).map(row).collect();
    // A table may have a few such lines above it, which give its options.
    let is_log = rows.len() > 1 && rows.len() > text.lines().filter(|line| is_all_numbers(line)).count();
    is_log.then(|| (usual.iter().map(|(name, _)| (*name).to_owned()).collect(), rows))
}
