//! Finds the `i = 1, …, n` and `for all i` of constraints, and brackets each so that it is one item of its line.

use super::lines::Line;
use crate::formula::read::builtins;
use crate::formula::read::spelling::{is_letter, is_xyz};
use crate::formula::read::syntax::Relation;
use crate::formula::read::token::{
    EQUALS, Kind, QUANTIFIER, Token, UNDERSCORE, between_digits, closing, compares, find, inside, kind_at, outermost,
    split, unbracketed,
};
use std::collections::HashSet;

pub fn mark(lines: &mut [Line]) {
    let finder = Finder { indices: lines.iter().flat_map(|line| letters_in_indices(&line.tokens)).collect() };
    for line in lines.iter_mut() {
        line.tokens = finder.bracketed(line);
    }
    share_lone_quantifiers(lines);
}

pub fn is_quantifier(item: &[Token]) -> bool {
    kind_at(item, 0) == Some(&Kind::Open(QUANTIFIER)) && unbracketed(item).is_some()
}

/// The letters that stand in a subscript, or in a bracket that clings to a name.
fn letters_in_indices(tokens: &[Token]) -> Vec<char> {
    let mut letters = Vec::new();
    for (i, token) in tokens.iter().enumerate() {
        let clings = i > 0 && !token.spaced && (tokens[i - 1].kind == UNDERSCORE || may_be_array(&tokens[i - 1]));
        match (&token.kind, inside(tokens, i)) {
            (Kind::Subscript(below), _) => letters.extend(below.chars()),
            // A PDF gives xᵢ as xi.
            (Kind::Word(word), _) if word.len() <= 3 => {
                letters.extend(word.chars().skip(1).filter(|c| "ij".contains(*c)))
            }
            (_, Some(content)) if clings => {
                let words = outermost(content).filter_map(|(_, token)| token.word()).filter(|word| word.len() <= 3);
                letters.extend(words.flat_map(str::chars));
            }
            _ => {}
        }
    }
    letters
}

fn may_be_array(token: &Token) -> bool {
    token.word().map_or(token.kind == Kind::Close('['), |word| builtins::find(word).is_none())
}

struct Finder {
    indices: HashSet<char>,
}

impl Finder {
    fn is_index(&self, token: &Token) -> bool {
        let is_used = |word: &str| word.chars().all(|c| self.indices.contains(&c) || "ij".contains(c));
        token.word().is_some_and(|word| is_letter(word) && !is_xyz(word) && is_used(word))
    }

    /// Whether `tokens` begins with an index and its range, as `i = 1, …, n`, `i, j in 1:3` and `1 <= i <= n` do.
    fn begins_binder(&self, tokens: &[Token]) -> bool {
        let compared = |sign: &Token| matches!(sign.kind, Kind::Relation(Relation::AtMost | Relation::Less));
        let is_subscript = |index: &Token| {
            index.is_word("i j k") && index.word().is_some_and(|word| word.chars().all(|c| self.indices.contains(&c)))
        };
        match tokens {
            [low, first, index, second, ..] if low.kind.digits().is_some() && compared(first) && compared(second) => {
                is_subscript(index)
            }
            [index, Token { kind: Kind::Comma, .. }, second, third, ..]
                if self.is_index(index) && self.is_index(second) =>
            {
                (third.kind.relates() || third.kind == Kind::Comma)
                    && self.begins_binder(&tokens[2..tokens.len().min(MAX_BINDER)])
            }
            [index, Token { kind: Kind::In, .. }, set, rest @ ..] if self.is_index(index) => match set.kind {
                Kind::Open('[') => {
                    matches!(rest, [_, Token { kind: Kind::Close(_) | Kind::Ellipsis | Kind::Colon, .. }, ..])
                }
                Kind::Open(_) => index.is_word("i j k") || is_range(rest),
                _ => set.kind != Kind::Reals,
            },
            [index, Token { kind: EQUALS, .. }, rest @ ..] => {
                // `a = 1,2` is a decimal.
                let is_decimal = rest.len() > 2 && between_digits(rest, 1) && kind_at(rest, 3) != Some(&Kind::Comma);
                self.is_index(index) && is_range(rest) && (!is_decimal || index.is_word("i j k t"))
            }
            _ => false,
        }
    }

    /// Whether the item with which `tokens` begins goes on with a quantifier whose last token was `last`.
    fn goes_on(&self, last: &Token, tokens: &[Token]) -> bool {
        let item = &tokens[..find(tokens, |kind| matches!(kind, Kind::Comma | Kind::And)).unwrap_or(tokens.len())];
        let of_indices =
            |token: &Token| self.is_index(token) || !matches!(token.kind, Kind::Word(_) | Kind::Subscript(_));
        let compares = compares(item);
        let Some(first) = item.first() else { return false };
        self.begins_binder(tokens)
            || first.kind == Kind::For
            || (last.kind == Kind::Ellipsis && !compares)
            || (!compares && (first.kind == Kind::Ellipsis || item.iter().all(of_indices)))
            || (compares && item.iter().all(of_indices) && item.iter().filter(|token| self.is_index(token)).count() > 1)
    }

    /// How many tokens the quantifier takes with which `tokens` begins.
    fn length(&self, tokens: &[Token]) -> usize {
        let ends = |&(i, token): &(usize, &Token)| match token.kind {
            Kind::Comma | Kind::And => !self.goes_on(&tokens[i - 1], &tokens[i + 1..]),
            // That of `for i in range(3): …`, and not that of `1:n`.
            Kind::Colon => tokens.get(i + 1).is_none_or(|next| next.spaced && !token.spaced),
            _ => false,
        };
        outermost(tokens).skip(1).find(ends).map_or(tokens.len(), |(i, _)| i)
    }

    fn bracketed(&self, line: &Line) -> Vec<Token> {
        let (tokens, mut out, mut i) = (&line.tokens, Vec::with_capacity(line.tokens.len()), 0);
        while let Some(token) = tokens.get(i) {
            let rest = &tokens[i..];
            let before = i.checked_sub(1).map(|before| &tokens[before]);
            let begins_item = before.is_none_or(|before| matches!(before.kind, Kind::Comma | Kind::And));
            // In `sum i = 1..n` the range belongs to the sum.
            let after_formula = token.spaced
                && before
                    .is_some_and(|before| before.kind.ends_operand() && !before.is_word("sum prod max min from de"));
            let begins = |tokens: &[Token]| kind_at(tokens, 0) == Some(&Kind::For) || self.begins_binder(tokens);
            let may_begin =
                (begins_item || after_formula) && !(i == 0 && (line.states_goal() || line.kind() == Some(&Kind::Let)));
            let (content, length) = match inside(rest, 0) {
                Some(content) if may_begin && token.kind == Kind::Open('(') && begins(content) => {
                    (content, content.len() + 2)
                }
                _ if token.kind == Kind::For || (may_begin && begins(rest)) => {
                    let length = self.length(rest);
                    (&rest[..length], length + usize::from(kind_at(rest, length) == Some(&Kind::Colon)))
                }
                _ => {
                    let length = closing(rest).map_or(1, |close| close + 1);
                    out.extend_from_slice(&rest[..length]);
                    i += length;
                    continue;
                }
            };
            out.extend([token.beside(Kind::And), token.beside(Kind::Open(QUANTIFIER))]);
            out.extend_from_slice(content);
            out.extend([Kind::Close(QUANTIFIER), Kind::And].map(|kind| rest[length - 1].beside(kind)));
            i += length;
        }
        out
    }
}

/// The most tokens that are looked at to recognise a list of indices with its range.
const MAX_BINDER: usize = 24;

/// Whether `tokens` begins as `1, …, n`, `1:n`, `1 to n` and `1, 2, 3` do.
fn is_range(tokens: &[Token]) -> bool {
    let ends = |token: &Token| {
        matches!(token.kind, Kind::Comma | Kind::Colon | Kind::Ellipsis | Kind::And)
            || token.is_word("to até")
            || token.kind.relates()
            || matches!(token.kind, Kind::Open(_))
    };
    let Some(end) = tokens.iter().position(ends).filter(|&end| end > 0) else { return false };
    let number = |i: usize| kind_at(tokens, i).and_then(Kind::digits).and_then(|digits| digits.parse::<u64>().ok());
    match tokens[end].kind {
        Kind::Comma if kind_at(tokens, end + 1) == Some(&Kind::Ellipsis) => true,
        Kind::Comma => {
            let is_next = number(end - 1).and_then(|first| first.checked_add(1)) == number(end + 1);
            let goes_on =
                kind_at(tokens, end + 2) == Some(&Kind::Comma) && kind_at(tokens, end + 3) == Some(&Kind::Ellipsis);
            number(end + 1).is_some()
                && kind_at(tokens, end + 2).is_none_or(|next| matches!(next, Kind::Comma | Kind::And | Kind::Close(_)))
                && (is_next || goes_on || !between_digits(tokens, end))
        }
        Kind::And | Kind::Open(_) => false,
        ref kind => !kind.relates(),
    }
}

/// A line that holds only quantifiers lends them to the constraints above it, or to those below it if it begins a
/// loop, as `for i = 1:n` does. Each constraint is offered the nearest few, and takes those of its own indices.
fn share_lone_quantifiers(lines: &mut [Line]) {
    const OFFERED: usize = 4;
    let mut lone: Vec<Lone> = Vec::new();
    for (position, line) in lines.iter_mut().enumerate().filter(|(_, line)| !line.states_goal()) {
        let items = split(&line.tokens, |kind| matches!(kind, Kind::Comma | Kind::And));
        let items: Vec<&[Token]> = items.into_iter().filter(|item| !item.is_empty()).collect();
        if !items.is_empty() && items.iter().all(|item| is_quantifier(item)) {
            let begins_loop = kind_at(items[0], 1) == Some(&Kind::For)
                && items[0].iter().any(|token| token.kind == Kind::Colon || token.is_word("range"));
            lone.extend(items.iter().map(|item| Lone { position, begins_loop, tokens: item.to_vec() }));
            line.tokens.clear();
        }
    }
    for (position, line) in lines.iter_mut().enumerate().filter(|(_, line)| compares(&line.tokens)) {
        let mut offered: Vec<&Lone> = lone.iter().collect();
        offered.sort_by_cached_key(|lone| {
            (usize::from((lone.position > position) == lone.begins_loop), lone.position.abs_diff(position))
        });
        line.shared_quantifiers = offered.iter().take(OFFERED).map(|lone| lone.tokens.clone()).collect();
    }
}

struct Lone {
    position: usize,
    begins_loop: bool,
    tokens: Vec<Token>,
}
