//! Finds what each word means: `xsin` is x times a sine, and `x`, `[`, `0`, `]` is one variable.

use super::builtins;
use super::characters::greek;
use super::source::{Source, Span};
use super::syntax::{LETTERS, Relation, Variable};
use super::token::{Kind, Token};
use crate::text::{Error, lowered, nearest, text};

/// Words that would split into variables and e, but are surely not meant so.
const NOT_PRODUCTS: [&str; 4] = ["text", "tex", "ext", "eu"];

/// Replaces words by their meanings, and returns the names that `let` defines.
pub fn resolve(source: &Source, tokens: Vec<Token>) -> Result<(Vec<Token>, Vec<String>), Error> {
    let parameters = parameters(source, &tokens)?;
    let mut out = Vec::with_capacity(tokens.len());
    let mut index_styles: Vec<(bool, Span)> = Vec::new();
    let mut rest = tokens.as_slice();
    while let Some((token, tail)) = rest.split_first() {
        rest = tail;
        let Kind::Word(word) = &token.kind else {
            out.push(token.clone());
            continue;
        };
        let suffix = suffix(rest);
        let Some((pieces, takes_suffix)) = split(word, suffix, &parameters) else {
            let span = token.span.to(if suffix.is_some() { rest[0].span } else { token.span });
            out.push(Token { kind: Kind::Word(format!("{word}{}", suffix.unwrap_or(""))), span, ..*token });
            rest = &rest[usize::from(suffix.is_some())..];
            continue;
        };
        let spelled_out = token.span.end - token.span.start == word.chars().count();
        for (i, (kind, from, to)) in pieces.into_iter().enumerate() {
            let span = if spelled_out {
                Span { start: token.span.start + from, end: token.span.start + to }
            } else {
                token.span
            };
            out.push(Token { kind, span, spaced: token.spaced && i == 0 });
        }
        let Some(last) = out.last_mut() else { continue };
        let mut taken = usize::from(takes_suffix);
        if let (Kind::Variable(variable), Some((digits, length))) = (&mut last.kind, index(rest)) {
            let span = last.span.to(rest[length - 1].span);
            let mend = text!("An index is a whole number, as in x_1; write each variable out, and * for a product.");
            let refusal = |_| source.error(span, text!("This is no index of a variable."), mend);
            variable.index = Some(digits.parse().map_err(refusal)?);
            if rest[0].kind == Kind::Open('(') {
                source.note(text!("A whole number in round brackets after a variable is its index: x(1) is $x₁$."));
            }
            index_styles.push((rest[0].kind == Kind::Open('['), span));
            taken = length;
        }
        if taken > 0 {
            last.span = last.span.to(rest[taken - 1].span);
            rest = &rest[taken..];
        }
    }
    let counts_from_zero =
        out.iter().any(|token| matches!(token.kind, Kind::Variable(Variable { index: Some(0), .. })));
    if let (true, Some(pair)) = (counts_from_zero, index_styles.windows(2).find(|pair| pair[0].0 != pair[1].0)) {
        let cause = text!("x[0] counts from 0 and x1 from 1, so a mix of the two has two readings.");
        return Err(source.error(pair[1].1, cause, text!("Use one style throughout.")));
    }
    Ok((out, parameters))
}

/// Digits or a subscript that follow a word closely.
fn suffix(rest: &[Token]) -> Option<&str> {
    match rest.first()? {
        Token { kind: Kind::Subscript(below), .. } => Some(below),
        Token { kind, spaced: false, .. } => kind.digits(),
        _ => None,
    }
}

/// The index with which `rest` begins, and how many tokens it takes.
fn index(rest: &[Token]) -> Option<(&str, usize)> {
    match rest {
        [open @ Token { kind: Kind::Open(bracket @ ('(' | '[')), .. }, inside, close, ..]
            if !open.spaced && close.kind == Kind::Close(*bracket) =>
        {
            inside.kind.digits().map(|digits| (digits, 3))
        }
        _ => suffix(rest).map(|digits| (digits, 1)),
    }
}

/// One spelling for each name: `alpha` is `α`.
fn canonical(word: &str, suffix: Option<&str>) -> String {
    let word = greek(&lowered(word)).map_or_else(|| word.to_owned(), String::from);
    suffix.map_or_else(|| word.clone(), |suffix| format!("{word}_{suffix}"))
}

/// The names that stand before `=` in the `let` lines.
fn parameters(source: &Source, tokens: &[Token]) -> Result<Vec<String>, Error> {
    let (mut names, mut defining) = (Vec::new(), false);
    for (i, token) in tokens.iter().enumerate() {
        match &token.kind {
            Kind::Let => defining = true,
            Kind::LineEnd | Kind::Semicolon | Kind::SubjectTo => defining = false,
            kind if kind.states_goal() => defining = false,
            Kind::Word(word) if defining && matches!(tokens[i - 1].kind, Kind::Let | Kind::Comma | Kind::And) => {
                let suffix = suffix(&tokens[i + 1..]);
                let next = tokens.get(i + 1 + usize::from(suffix.is_some()));
                if !next.is_some_and(|next| next.kind == Kind::Relation(Relation::Equal)) {
                    continue;
                }
                let name = canonical(word, suffix);
                if names.contains(&name) || builtins::find(&lowered(&name)).is_some() {
                    let cause = text!("This name already has a meaning.");
                    return Err(source.error(token.span, cause, text!("Choose another name.")));
                }
                names.push(name);
            }
            _ => {}
        }
    }
    Ok(names)
}

fn meaning(word: &str, suffix: Option<&str>, parameters: &[String]) -> Option<Kind> {
    let (name, lower) = (canonical(word, suffix), lowered(word));
    if parameters.contains(&name) {
        return Some(Kind::Parameter(name));
    }
    if let Some(builtin) = builtins::find(&format!("{lower}{}", suffix.unwrap_or(""))) {
        return Some(Kind::Function(builtin));
    }
    let letter = LETTERS.iter().position(|&letter| lower.chars().eq([letter]));
    match (letter, lower.as_str(), suffix) {
        (Some(letter), _, None) => Some(Kind::Variable(Variable { letter, index: None })),
        (_, "pi" | "π", None) => Some(Kind::Pi),
        (_, "e", None) => Some(Kind::E),
        (_, "inf" | "infinity", None) => Some(Kind::Infinity),
        _ => parameters.iter().find(|known| lowered(known) == lowered(&name)).cloned().map(Kind::Parameter),
    }
}

/// A meaning, and the characters of a word that have it.
type Piece = (Kind, usize, usize);

/// Cuts `word` into known names, longest first, and says whether the last of them takes the suffix.
fn split(word: &str, suffix: Option<&str>, parameters: &[String]) -> Option<(Vec<Piece>, bool)> {
    let whole = |suffix| meaning(word, suffix, parameters).map(|kind| vec![(kind, 0, word.chars().count())]);
    if let Some(pieces) = suffix.and_then(|suffix| whole(Some(suffix))) {
        return Some((pieces, true));
    }
    if let Some(pieces) = whole(None) {
        return Some((pieces, false));
    }
    if NOT_PRODUCTS.contains(&lowered(word).as_str()) {
        return None;
    }
    const LONGEST_NAME: usize = 12;
    let letters: Vec<char> = word.chars().collect();
    let n = letters.len();
    // From the end backwards: the first piece of each tail that can be cut.
    let mut first: Vec<Option<(Kind, usize, bool)>> = vec![None; n];
    for from in (0..n).rev() {
        first[from] = (from + 1..=n.min(from + LONGEST_NAME)).rev().find_map(|to| {
            let piece: String = letters[from..to].iter().collect();
            let suffixed = suffix.filter(|_| to == n).and_then(|suffix| meaning(&piece, Some(suffix), parameters));
            match suffixed {
                Some(kind) => Some((kind, to, true)),
                None if to == n || first[to].is_some() => {
                    meaning(&piece, None, parameters).map(|kind| (kind, to, false))
                }
                None => None,
            }
        });
    }
    let (mut pieces, mut from, mut takes_suffix) = (Vec::new(), 0, false);
    while from < n {
        let (kind, to, suffixed) = first[from].take()?;
        pieces.push((kind, from, to));
        (from, takes_suffix) = (to, suffixed);
    }
    Some((pieces, takes_suffix))
}

/// The refusal of a word with no meaning; `called` if a bracket follows it.
pub fn unknown(source: &Source, word: &str, span: Span, called: bool) -> Error {
    let keywords = ["minimize", "maximize", "minimizar", "maximizar", "subject", "sujeito", "field", "campo"];
    let alike = nearest(word, builtins::names().chain(keywords)).filter(|_| word.chars().count() > 2);
    let mend = match (alike, lowered(word).as_str()) {
        (_, "or" | "ou") => text!("All the constraints must hold together; there is no “or”."),
        (Some("subject"), _) => text!("Did you mean “subject to”?"),
        (Some("sujeito"), _) => text!("Did you mean “sujeito a”?"),
        (Some(alike), _) => text!("Did you mean “{}”?", alike),
        _ if called && word.chars().count() > 1 => {
            text!("The functions include sin, cos, exp, ln, sqrt, abs, min and max.")
        }
        _ => text!(
            "Variables are x, y, z, u, v, w, t or x1, x2, …; for a constant, add “let {} = 1”.",
            source.excerpt(span)
        ),
    };
    source.error(span, text!("This name is not known."), mend)
}
