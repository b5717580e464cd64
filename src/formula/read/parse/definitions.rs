//! Definitions: which statements are ones, with or without `let`, and their syntax trees.

use super::lines::Line;
use super::quantifiers::is_quantifier;
use super::vocabulary::is_array_value;
use super::{Statements, commas, comparisons, formula, words};
use crate::formula::read::builtins;
use crate::formula::read::source::Span;
use crate::formula::read::spelling::{
    canonical, caseless, is_among, is_letter, is_usual_product, is_xyz, stem, usual_position,
};
use crate::formula::read::syntax::{Definition, Form, Name};
use crate::formula::read::token::{
    EQUALS, Kind, Token, between_digits, compares, find, inside, kind_at, outermost, span_of, spelled_name, split,
};
use crate::text::{Error, text};
use std::collections::HashMap;

/// The left side of a definition.
pub struct Head {
    pub name: Name,
    pub parameters: Vec<Name>,
    pub subscripted: bool,
    /// Where the value begins.
    pub length: usize,
}

/// The names in `x, y`.
fn names(tokens: &[Token]) -> Option<Vec<Name>> {
    let name = |tokens: &[Token]| {
        let (spelling, length) = spelled_name(tokens)?;
        (length == tokens.len()).then(|| Name::new(spelling, span_of(tokens)))
    };
    split(tokens, |kind| matches!(kind, Kind::Comma | Kind::Semicolon)).into_iter().map(name).collect()
}

impl Head {
    /// `a =`, `f(t) =`, `c_i =`, `def f(t): return`, `f = lambda t:` or `f = @(t)`.
    pub fn of(tokens: &[Token]) -> Option<Self> {
        let start = usize::from(tokens.first()?.is_word("def") && tokens.get(1)?.word().is_some());
        let (spelling, length) = spelled_name(&tokens[start..])?;
        let mut head = Self {
            name: Name::new(spelling, span_of(&tokens[start..start + length])),
            parameters: Vec::new(),
            subscripted: false,
            length: start + length + 1,
        };
        if let Some(parameters) = inside(tokens, start + length) {
            head.parameters = names(parameters)?;
            head.length += parameters.len() + 2;
        }
        if *kind_at(tokens, head.length - 1)? != if start == 1 { Kind::Colon } else { EQUALS } {
            return None;
        }
        let value = &tokens[head.length..];
        match value.first() {
            Some(first) if first.is_word("return") => head.length += 1,
            Some(first) if first.is_word("lambda") && kind_at(value, 1).is_some_and(Kind::is_name) => {
                if let Some(colon) = find(value, |kind| *kind == Kind::Colon) {
                    head.parameters = names(&value[1..colon])?;
                    head.length += colon + 1;
                }
            }
            Some(Token { kind: Kind::Times(_), .. }) => {
                let parameters = inside(value, 1)?;
                head.parameters = names(parameters)?;
                head.length += parameters.len() + 3;
            }
            _ if head.parameters.is_empty() => head.take_subscripts(value),
            _ => {}
        }
        Some(head)
    }

    /// In `c_i = i^2` the subscript is a parameter, since the value depends on it.
    fn take_subscripts(&mut self, value: &[Token]) {
        let Some((stem, below)) = self.name.spelling.split_once('_') else { return };
        let is_used = |letter: char| {
            value.iter().any(|token| match &token.kind {
                Kind::Word(word) => word.chars().eq([letter]),
                Kind::Subscript(below) => below.len() <= 2 && below.contains(letter),
                _ => false,
            })
        };
        if below.len() <= 2 && below.chars().all(|letter| "ijk".contains(letter) && is_used(letter)) {
            self.parameters = below.chars().map(|letter| Name::new(letter, self.name.span)).collect();
            (self.name.spelling, self.subscripted) = (stem.to_owned(), true);
        }
    }
}

/// The items of a line, as far as they can be told before decimal commas are.
fn rough_items(tokens: &[Token]) -> Vec<&[Token]> {
    let (mut items, mut start, mut in_lambda) = (Vec::new(), 0, false);
    for (i, token) in outermost(tokens) {
        let is_lambda = || tokens[i + 1..].iter().take(12).any(|token| token.kind == Kind::Colon);
        in_lambda = (in_lambda && token.kind != Kind::Colon) || (token.is_word("lambda") && is_lambda());
        if token.kind == Kind::And || (token.kind == Kind::Comma && !between_digits(tokens, i) && !in_lambda) {
            items.push(&tokens[start..i]);
            start = i + 1;
        }
    }
    items.push(&tokens[start..]);
    items.retain(|item| !item.is_empty());
    items
}

/// An item of the form `name = value` that no `let` leads. It may define the name, or be a constraint.
struct Candidate<'a> {
    head: Head,
    item: &'a [Token],
    after_where: bool,
}

/// What the rest of the text says about the names of the candidates.
struct Context {
    /// How often each word occurs.
    counts: HashMap<String, usize>,
    defined: Vec<String>,
    arrays: Vec<String>,
    declared: Vec<String>,
    has_goal: bool,
    /// Whether the text is known to name its variables, so that another name cannot be one.
    names_variables: bool,
    /// Whether the text has indices, or a letter of its own beyond x, y, z, u, v, w and t, that no `let` defines.
    has_own_letters: bool,
}

impl Context {
    fn of(lines: &[Line]) -> Self {
        let mut counts = HashMap::new();
        for word in lines.iter().flat_map(|line| &line.tokens).filter_map(Token::word) {
            *counts.entry(canonical(word)).or_default() += 1;
        }
        let of_kind = |kind: Kind| lines.iter().filter(move |line| line.kind() == Some(&kind));
        let listed = of_kind(Kind::Variables).chain(of_kind(Kind::Find)).map(|line| &line.tokens);
        let declared = listed.chain(lines.iter().map(|line| &line.below)).flat_map(|tokens| outermost(tokens));
        let declared: Vec<String> = declared.filter_map(|(_, token)| token.word()).map(canonical).collect();
        let names_variables =
            !declared.is_empty() || counts.keys().any(|word| word.len() <= 2 && word.contains(['x', 'y']));
        let (defined, arrays, has_goal) = (Vec::new(), Vec::new(), lines.iter().any(Line::states_goal));
        let mut context = Self { counts, defined, arrays, declared, has_goal, names_variables, has_own_letters: false };
        for item in of_kind(Kind::Let).flat_map(|line| rough_items(&line.tokens)) {
            if let Some(head) = Head::of(item) {
                context.add(&head, item);
            }
        }
        let is_own = |word: &str| {
            is_letter(word)
                && usual_position(word).is_none()
                && !is_among(word, "e π pi")
                && !context.defines_stem(word)
        };
        let shows_own_names = |tokens: &[Token]| {
            let is_label = || {
                let length = spelled_name(tokens).map_or(1, |(_, length)| length);
                let end = length + inside(tokens, length).map_or(0, |parameters| parameters.len() + 2);
                matches!(kind_at(tokens, end), Some(&EQUALS | Kind::Colon))
            };
            tokens[0].kind == Kind::Ellipsis
                || tokens[0].is_word("sum prod")
                || (tokens[0].word().is_some_and(is_own) && !is_label())
        };
        context.has_own_letters =
            lines.iter().any(|line| (0..line.tokens.len()).any(|i| shows_own_names(&line.tokens[i..])));
        context
    }

    fn add(&mut self, head: &Head, item: &[Token]) {
        let name = canonical(&head.name.spelling);
        if is_array_value(&item[head.length..], |word| self.arrays.contains(&canonical(word))) {
            self.arrays.push(name.clone());
        }
        self.defined.push(name);
    }

    fn defines_stem(&self, word: &str) -> bool {
        self.defined.iter().any(|name| caseless(stem(name)) == caseless(word))
    }

    fn count(&self, word: &str) -> usize {
        self.counts.get(&canonical(word)).copied().unwrap_or(0)
    }

    /// Whether `word` reads as a formula, as `xy`, `Ax` and `sinx` do, and so is no new name.
    fn is_formula(&self, word: &str) -> bool {
        let is_known = |letter: char| {
            let letter = letter.to_string();
            is_xyz(&letter) || self.count(&letter) > 0 || self.defined.contains(&letter)
        };
        let after_function = |(i, _): (usize, char)| {
            builtins::elementary(&word[..i].to_lowercase()).is_some() && word[i..].chars().all(is_known)
        };
        !is_letter(word)
            && (is_usual_product(word) || word.chars().all(is_known) || word.char_indices().take(8).any(after_function))
    }

    fn is_constant(&self, value: &[Token]) -> bool {
        let bound = |word: &str| value.windows(2).any(|pair| pair[0].word() == Some(word) && pair[1].kind.relates());
        let is_known = |word: &str| {
            is_among(word, "pi π e inf range fro dtype float axis")
                || builtins::find(&word.to_lowercase()).is_some()
                || self.defined.iter().any(|name| stem(name) == canonical(word))
                || word
                    .chars()
                    .all(|letter| self.defined.contains(&letter.to_string()) || letter == 'T' && word.len() > 1)
                || bound(word)
        };
        let is_transposition = |i: usize| value[i].word() == Some("T") && i > 0 && !value[i - 1].kind.ends_operand();
        (0..value.len()).all(|i| value[i].word().is_none_or(is_known) || is_transposition(i))
    }

    fn defines(&self, Candidate { head, item, after_where }: &Candidate) -> bool {
        let (name, value) = (canonical(&head.name.spelling), &item[head.length..]);
        let word = stem(&head.name.spelling);
        let is_function = builtins::elementary(&name.replace('_', "").to_lowercase()).is_some()
            || (!head.parameters.is_empty() && builtins::find(&name.to_lowercase()).is_some());
        let compares_again = outermost(value).any(|(_, token)| matches!(token.kind, Kind::Relation(_)));
        if self.defined.contains(&name) || self.declared.contains(&canonical(word)) || is_function || compares_again {
            return false;
        }
        let is_used = self.count(word) > 1;
        if !head.parameters.is_empty() {
            let mentions = |parameter: &Name| {
                value.iter().any(|token| match &token.kind {
                    Kind::Word(text) | Kind::Subscript(text) => text.contains(stem(&parameter.spelling)),
                    _ => false,
                })
            };
            let is_product =
                head.parameters.len() == 1 && (is_xyz(word) || (usual_position(word).is_some() && !after_where));
            let may_define = if head.subscripted { *after_where && !is_xyz(word) } else { !is_product };
            return self.has_goal
                && is_used
                && may_define
                && !self.is_formula(word)
                && head.parameters.iter().any(mentions);
        }
        if self.is_formula(word) || value.is_empty() || !(is_used || self.has_goal || is_array_value(value, |_| false))
        {
            return false;
        }
        let is_usual = usual_position(word).is_some();
        if !self.is_constant(value) {
            return self.has_goal && is_used && !is_usual && (self.names_variables || !is_letter(word));
        }
        // `y = 1` is a constraint, and `y = [1, -1]` is data.
        !is_usual
            || is_array_value(value, |word| self.arrays.contains(&canonical(word)))
            || compares(value)
            || (!is_xyz(word) && self.has_own_letters)
    }
}

/// Gives each definition a `let` line of its own.
pub fn separate(lines: Vec<Line>) -> Vec<Line> {
    let mut context = Context::of(&lines);
    let items: Vec<Vec<&[Token]>> = lines.iter().map(|line| rough_items(&line.tokens)).collect();
    let mut candidates: Vec<Candidate> = Vec::new();
    for (line, items) in lines.iter().zip(&items) {
        let after_where = line.kind() == Some(&Kind::Where);
        let on_own_line = line.kind().is_none_or(|kind| *kind == Kind::SubjectTo && !line.beside_keyword);
        if after_where || (on_own_line && items.iter().all(|item| Head::of(item).is_some())) {
            candidates
                .extend(items.iter().filter_map(|&item| Some(Candidate { head: Head::of(item)?, item, after_where })));
        }
    }
    // Letters go first, since they tell whether a longer word is a product. A value may use a later definition, so
    // what is left is tried a few times more.
    const ROUNDS: usize = 4;
    candidates.sort_by_cached_key(|candidate| usize::from(!is_letter(stem(&candidate.head.name.spelling))));
    let mut defining: Vec<Span> = Vec::new();
    for _ in 0..ROUNDS {
        candidates.retain(|candidate| {
            let defines = context.defines(candidate);
            if defines {
                context.add(&candidate.head, candidate.item);
                defining.push(span_of(candidate.item));
            }
            !defines
        });
    }

    let mut out = Vec::with_capacity(lines.len());
    for (line, items) in lines.iter().zip(items) {
        let is_let = line.kind() == Some(&Kind::Let);
        let (own, others): (Vec<&[Token]>, Vec<&[Token]>) =
            items.into_iter().partition(|item| is_let || defining.contains(&span_of(item)));
        let let_line = |item: &[Token]| Line {
            keyword: Some(item[0].beside(Kind::Let)),
            tokens: item.to_vec(),
            ..Line::default()
        };
        if own.is_empty() {
            out.push(line.clone());
        } else if !others.is_empty() {
            out.push(Line { tokens: others.join(&own[0][0].beside(Kind::And)), ..line.clone() });
        }
        out.extend(own.into_iter().filter(|item| !is_quantifier(item)).map(let_line));
    }
    out
}

/// `c = [1 2]'` defines a column, where `[1 2]` alone would take whichever orientation its use needs.
fn as_column(value: Form) -> Form {
    if let Form::Transpose(inner) = &value
        && let Form::Literal(rows) = &inner.form
        && let [row] = &rows[..]
        && row.iter().all(|entry| !matches!(entry.form, Form::Literal(_) | Form::Name(_)))
    {
        return Form::Literal(row.iter().map(|entry| vec![entry.clone()]).collect());
    }
    value
}

impl Statements<'_> {
    /// Reads what follows `let`.
    pub(super) fn define(&mut self, tokens: &[Token], keyword: Span) -> Result<(), Error> {
        let source = self.source;
        if tokens.is_empty() {
            return Err(source.error(keyword, text!("Nothing is defined here."), text!("Write “let a = 1”.")));
        }
        let Some(Head { name, parameters, subscripted, length }) = Head::of(tokens) else {
            // `let x in R^3`.
            return match tokens.iter().any(|token| token.kind == Kind::Reals) {
                true => self.constrain(vec![words::cut(source, self.vocabulary, tokens)]),
                false => Err(self.no_definition(span_of(tokens))),
            };
        };
        let sign = tokens[length - 1].span;
        let rest = commas::join_decimals(source, &words::cut(source, self.vocabulary, &tokens[length..]), false)?;
        let range_sign = find(&rest, |kind| *kind == Kind::In);
        let typed = &rest[..range_sign.unwrap_or(rest.len())];
        let value = formula::parse(source, typed, sign)?;
        let range = match range_sign.filter(|&i| kind_at(&rest, i + 1) != Some(&Kind::Reals)) {
            Some(i) => {
                let [low, high] = comparisons::interval(source, &rest[i + 1..], rest[i].span)?;
                Some([formula::parse(source, low, sign)?, formula::parse(source, high, sign)?])
            }
            None => None,
        };
        let is_literal = typed.iter().all(|token| match &token.kind {
            Kind::Defined(name) => !self.vocabulary.defines(name),
            kind => !matches!(kind, Kind::Name(_) | Kind::OwnFunction(_)),
        });
        // The brackets of `let a = (1 + 2)` are part of what a slider rewrites.
        let value = as_column(value.form).at(span_of(typed));
        self.problem.definitions.push(Definition {
            name,
            parameters,
            subscripted,
            value,
            range,
            is_literal,
            implied: false,
        });
        Ok(())
    }
}
