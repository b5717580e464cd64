//! Tells a vector or matrix from a bracket that only groups, and puts a comma between each two of its entries.

use crate::formula::read::builtins;
use crate::formula::read::source::Source;
use crate::formula::read::token::{EQUALS, Kind, Token, between_digits, compares, inside, kind_at, outermost};
use crate::text::text;

pub fn separate_entries(source: &Source, tokens: &[Token]) -> Vec<Token> {
    let mut out: Vec<Token> = Vec::with_capacity(tokens.len());
    let mut i = 0;
    while let Some(token) = tokens.get(i) {
        out.push(token.clone());
        let Some(content) = inside(tokens, i) else {
            i += 1;
            continue;
        };
        let end = i + content.len() + 2;
        let mut content = separate_entries(source, content);
        let (before, after) = (i.checked_sub(1).map(|before| &tokens[before]), &tokens[end..]);
        let is_interval = before.is_some_and(|before| before.kind == Kind::In);
        let is_index = !token.spaced && before.is_some_and(|before| before.word().is_some());
        let surely_a_list = (i == 0 && matches!(kind_at(after, 0), None | Some(Kind::Comma)))
            || is_whole_value(before, after)
            || is_transposed(after);
        match token.kind {
            _ if is_interval || compares(&content) => {}
            Kind::Open('[') if !is_index || content.iter().any(|token| token.kind == Kind::Semicolon) => {
                let is_factor = kind_at(after, 0) == Some(&Kind::Caret)
                    || before.is_some_and(|before| matches!(before.kind, Kind::Number(_)));
                content = literal(source, &content, surely_a_list, is_factor);
            }
            Kind::Open('(' | '{') if !is_index => {
                separate_tuple(source, &mut content, is_whole_value(before, after), after)
            }
            _ => {}
        }
        out.extend(content);
        out.push(tokens[end - 1].clone());
        i = end;
    }
    out
}

/// Whether a bracket is all that stands on the right of an `=`.
fn is_whole_value(before: Option<&Token>, after: &[Token]) -> bool {
    before.is_some_and(|before| before.kind == EQUALS)
        && kind_at(after, 0).is_none_or(|next| matches!(next, Kind::LineEnd | Kind::Semicolon | Kind::Comma))
}

fn is_transposed(after: &[Token]) -> bool {
    let is_mark = |token: &Token| token.kind == Kind::Transpose || token.word() == Some("T");
    match after {
        [Token { kind: Kind::Caret, .. }, Token { kind: Kind::Open('{'), .. }, mark, ..] => is_mark(mark),
        [Token { kind: Kind::Caret, .. }, mark, ..] => is_mark(mark),
        _ => kind_at(after, 0) == Some(&Kind::Transpose),
    }
}

/// Whether it has nothing but numbers, signs, fractions and separators.
fn is_numeric(tokens: &[Token]) -> bool {
    tokens.iter().all(|token| {
        matches!(token.kind, Kind::Number(_) | Kind::Plus | Kind::Minus | Kind::Over)
            || matches!(token.kind, Kind::Comma | Kind::Semicolon | Kind::LineEnd)
    })
}

/// A comma with space after it is never taken for a decimal mark.
fn separate_at_commas(tokens: &mut [Token]) {
    let commas: Vec<usize> = outermost(tokens).filter(|(_, token)| token.kind == Kind::Comma).map(|(i, _)| i).collect();
    for i in commas {
        if let Some(next) = tokens.get_mut(i + 1) {
            next.spaced = true;
        }
    }
}

/// `(1,2)` is a decimal, but not as a whole value, transposed or at the end of a norm, and `(1,2,3)` never is.
fn separate_tuple(source: &Source, content: &mut [Token], is_whole_value: bool, after: &[Token]) {
    let ends_norm = matches!(
        after,
        [Token { kind: Kind::Close('‖'), .. }, ..] | [Token { kind: Kind::Bar, .. }, Token { kind: Kind::Bar, .. }, ..]
    );
    let runs_on = (2..content.len()).any(|i| between_digits(content, i) && between_digits(content, i - 2));
    let commas_differ = outermost(content).any(|(i, token)| {
        token.kind == Kind::Semicolon
            || (token.kind == Kind::Comma && content.get(i + 1).is_some_and(|next| next.spaced))
    });
    if !is_numeric(content) {
        return;
    }
    let is_placed_as_vector = (is_whole_value || is_transposed(after) || ends_norm) && !commas_differ;
    if is_placed_as_vector && !runs_on && (1..content.len()).any(|i| between_digits(content, i)) {
        source.dialect.has_pair.set(true);
    }
    if runs_on || (is_placed_as_vector && !source.dialect.pairs_are_decimals) {
        separate_at_commas(content);
    }
}

/// Whether MATLAB begins another entry at `i`: after a space, with an operand or with a sign that clings to one.
fn begins_entry(row: &[Token], i: usize) -> bool {
    let clings = matches!(row[i].kind, Kind::Plus | Kind::Minus) && row.get(i + 1).is_some_and(|next| !next.spaced);
    let ends_entry = |last: &Token| last.kind.ends_operand() && last.word().and_then(builtins::elementary).is_none();
    i > 0 && row[i].spaced && ends_entry(&row[i - 1]) && (row[i].kind.starts_operand() || clings)
}

/// The positions in `row`, outside inner brackets, at which a space begins another entry.
fn gaps(row: &[Token]) -> Vec<usize> {
    let mut depth = 0usize;
    let is_gap = |&i: &usize| {
        let is_gap = depth == 0 && begins_entry(row, i);
        depth += usize::from(matches!(row[i].kind, Kind::Open(_)));
        depth = depth.saturating_sub(usize::from(matches!(row[i].kind, Kind::Close(_))));
        is_gap
    };
    (0..row.len()).filter(is_gap).collect()
}

/// The content of a square bracket, cut at semicolons and at the line ends that no operator bridges.
fn rows(content: &[Token]) -> Vec<Vec<Token>> {
    let mut rows = vec![Vec::new()];
    let breaks: Vec<usize> = outermost(content)
        .filter(|(_, token)| matches!(token.kind, Kind::Semicolon | Kind::LineEnd))
        .map(|(i, _)| i)
        .collect();
    let mut start = 0;
    for end in breaks.into_iter().chain([content.len()]) {
        let mut part = content[start..end].to_vec();
        let after_semicolon = start > 0 && content[start - 1].kind == Kind::Semicolon;
        start = end + 1;
        let Some(row) = rows.last_mut().filter(|_| !part.is_empty() || after_semicolon) else { continue };
        let signed =
            matches!(kind_at(&part, 0), Some(Kind::Minus | Kind::Plus)) && is_numeric(&part) && is_numeric(row);
        let stands_alone = row.last().is_some_and(|last: &Token| last.kind.ends_operand())
            && (signed || kind_at(&part, 0).is_some_and(Kind::starts_operand));
        if after_semicolon || stands_alone {
            rows.push(part);
        } else {
            part[0].spaced |= !row.is_empty();
            row.append(&mut part);
        }
    }
    rows.retain(|row| !row.is_empty());
    rows
}

/// `[x y]` is a vector, unless it `is_factor` of a number or has an exponent, as in `2[x y]^2`.
fn literal(source: &Source, content: &[Token], surely_a_list: bool, is_factor: bool) -> Vec<Token> {
    if outermost(content).any(|(_, token)| matches!(token.kind, Kind::For | Kind::If)) {
        return content.to_vec();
    }
    let mut rows = rows(content);
    let commas = |row: &[Token]| outermost(row).filter(|(_, token)| token.kind == Kind::Comma).count();
    let tight_commas = |row: &[Token]| outermost(row).filter(|(i, _)| between_digits(row, *i)).count();
    let spaces_separate = match &rows[..] {
        [row] if commas(row) > tight_commas(row) => false,
        [row] => {
            let names_only = row.iter().all(|token| token.word().is_some() || matches!(token.kind, Kind::Subscript(_)));
            is_numeric(row)
                || (names_only && !is_factor)
                || surely_a_list
                || row.iter().all(|token| token.kind != Kind::Plus) && is_nested(row)
        }
        _ => {
            let width = |row: &Vec<Token>| gaps(row).len() + commas(row) - tight_commas(row);
            rows.iter().all(|row| is_numeric(row)) || rows.windows(2).all(|pair| width(&pair[0]) == width(&pair[1]))
        }
    };
    let has_gaps = spaces_separate && rows.iter().any(|row| !gaps(row).is_empty());
    let decimal_commas = has_gaps
        || match &rows[..] {
            [row] => commas(row) == tight_commas(row) && !is_numeric(row) && !surely_a_list,
            _ => {
                let uneven = rows.windows(2).any(|pair| commas(&pair[0]) != commas(&pair[1]));
                rows.iter().all(|row| commas(row) == tight_commas(row) && commas(row) <= 1)
                    && (uneven || (source.dialect.portuguese.get() && rows.iter().any(|row| is_decimal_below_one(row))))
            }
        }
        || rows.iter().any(|row| is_numeric(row) && has_spaced_and_decimal_commas(row));
    let is_doubtful = rows.len() > 1 && rows.iter().all(|row| commas(row) == 1 && tight_commas(row) == 1);
    if is_doubtful && !decimal_commas && source.dialect.portuguese.get() {
        source.note(text!("The commas in a matrix separate its entries. For decimals there, write a point."));
    }
    let mut out = Vec::with_capacity(content.len());
    for row in &mut rows {
        out.extend(out.last().map(|last: &Token| last.beside(Kind::Semicolon)));
        if !decimal_commas {
            separate_at_commas(row);
        }
        let gaps = if spaces_separate { gaps(row) } else { Vec::new() };
        for (i, token) in row.iter().enumerate() {
            out.extend(gaps.binary_search(&i).is_ok().then(|| token.beside(Kind::Comma)));
            out.push(token.clone());
        }
    }
    out
}

/// Whether it begins with a literal, as the rows do in NumPy's printed `[[1 2] [3 4]]`.
fn is_nested(row: &[Token]) -> bool {
    row[0].kind == Kind::Open('[') && inside(row, 0).is_some_and(is_numeric)
}

fn is_decimal_below_one(row: &[Token]) -> bool {
    (0..row.len()).any(|i| {
        between_digits(row, i) && row[i - 1].kind.digits() == Some("0") && row[i + 1].kind.digits() != Some("0")
    })
}

/// As in `[0,5, 1,5]`, where no entry has two commas.
fn has_spaced_and_decimal_commas(row: &[Token]) -> bool {
    let spaced = row.windows(2).any(|pair| pair[0].kind == Kind::Comma && pair[1].spaced);
    spaced && is_decimal_below_one(row) && !(2..row.len()).any(|i| between_digits(row, i) && between_digits(row, i - 2))
}
