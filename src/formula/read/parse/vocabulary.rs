//! The names that a text introduces, as far as they decide how it is parsed.

use super::declarations::listed_names;
use super::definitions::Head;
use super::headings::DirectionRule;
use super::lines::Line;
use crate::formula::read::builtins::{self, ArrayFunction, Meaning};
use crate::formula::read::source::Source;
use crate::formula::read::spelling::{canonical, caseless, is_letter, is_usual_product, stem};
use crate::formula::read::token::{
    EQUALS, Kind, QUANTIFIER, Token, UNDERSCORE, between_digits, inside, kind_at, outermost, spelled_name, suffix,
};
use crate::text::{Error, text};
use std::collections::{HashMap, HashSet};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Number,
    /// A vector or a matrix, or a formula that has one in it.
    Array,
    Function,
    /// A function whose parameters are subscripts.
    Sequence,
    /// A declared variable, or a parameter of a function.
    Variable,
}

/// Names are kept in their canonical spelling.
#[derive(Default)]
pub struct Vocabulary {
    roles: HashMap<String, Role>,
    /// The same names in lower case.
    caseless_roles: HashMap<String, Role>,
    /// The indices of sums and families.
    bound: HashSet<String>,
    /// Names that have an index somewhere.
    indexed: HashSet<String>,
    /// Letters that stand as words of their own somewhere, in lower case.
    lone_letters: HashSet<String>,
    /// For each letter, the words of two or three letters that have it.
    short_words: HashMap<char, HashSet<String>>,
    /// Whether a T stands anywhere but where a transposition would.
    pub has_name_t: bool,
    pub has_name_lower_t: bool,
    /// Whether the text has ranges, so that a subscript n is the last index and not a label.
    pub has_ranges: bool,
}

/// Whether a definition's value is a vector or a matrix, or has one in it.
pub fn is_array_value(value: &[Token], is_array: impl Fn(&str) -> bool) -> bool {
    let builds_array = |word: &str| {
        builtins::find(&word.to_lowercase()).is_some_and(
            |builtin| matches!(builtin.meaning, Meaning::Array(function) if function != ArrayFunction::Length),
        )
    };
    let is_list = |i: usize| {
        let is_call = i > 0 && value[i].kind == Kind::Open('(') && value[i - 1].word().is_some();
        let separates = |content: &[Token]| {
            outermost(content).any(|(j, token)| {
                matches!(token.kind, Kind::Semicolon | Kind::For)
                    || (token.kind == Kind::Comma && !between_digits(content, j))
            })
        };
        let is_range = i > 0 && value[i - 1].kind == Kind::In;
        !is_call && !is_range && inside(value, i).is_some_and(separates)
    };
    let is_measured = |i: usize| i > 1 && value[i - 2].is_word("len length numel");
    (0..value.len()).any(|i| match value[i].word() {
        Some(word) => {
            let has_array =
                is_array(word) || (word.len() <= 3 && word.chars().any(|letter| is_array(&letter.to_string())));
            builds_array(word) || (has_array && !is_measured(i) && builtins::find(word).is_none())
        }
        None => is_list(i),
    })
}

impl Vocabulary {
    pub fn of(source: &Source, lines: &[Line], heading: &DirectionRule) -> Result<Self, Error> {
        let mut vocabulary = Self::default();
        let definitions = lines.iter().filter(|line| line.kind() == Some(&Kind::Let));
        let definitions: Vec<(Head, &Line)> =
            definitions.filter_map(|line| Some((Head::of(&line.tokens)?, line))).collect();
        for (head, line) in &definitions {
            let name = canonical(&head.name.spelling);
            if vocabulary.roles.contains_key(&name) || builtins::elementary(&name.to_lowercase()).is_some() {
                let cause = text!("This name already has a meaning.");
                return Err(source.error(head.name.span, cause, text!("Choose another name.")));
            }
            let is_array = |word: &str| vocabulary.role(word) == Some(Role::Array);
            let role = match head.parameters.is_empty() {
                false if head.subscripted => Role::Sequence,
                false => Role::Function,
                true if is_array_value(&line.tokens[head.length..], is_array) => Role::Array,
                true => Role::Number,
            };
            vocabulary.add(&name, role);
        }
        for line in lines {
            let is_listed = matches!(line.kind(), Some(Kind::Variables | Kind::Find));
            let listed = listed_names(if is_listed { &line.tokens } else { &line.below });
            // `min_{xy}` names no new variable.
            for name in listed.iter().filter(|name| is_listed || !is_usual_product(name)) {
                vocabulary.add(name, Role::Variable);
            }
            vocabulary.survey(&line.below);
            vocabulary.survey(&line.tokens);
            line.shared_quantifiers.iter().for_each(|tokens| vocabulary.survey(tokens));
        }
        vocabulary.survey(&heading.parameters);
        let parameters = definitions.iter().flat_map(|(head, _)| head.parameters.iter().map(move |name| (head, name)));
        for (head, name) in parameters {
            if head.subscripted {
                vocabulary.bound.insert(name.spelling.clone());
            } else if !is_letter(stem(&name.spelling)) {
                vocabulary.add(&name.spelling, Role::Variable);
            }
        }
        for name in listed_names(&heading.parameters).iter().filter(|name| !is_usual_product(name) && !is_letter(name))
        {
            vocabulary.add(name, Role::Variable);
        }
        Ok(vocabulary)
    }

    fn add(&mut self, name: &str, role: Role) {
        self.roles.entry(canonical(name)).or_insert(role);
        self.caseless_roles.entry(caseless(name)).or_insert(role);
    }

    /// Notes how the words of one line are used.
    fn survey(&mut self, tokens: &[Token]) {
        for (i, token) in tokens.iter().enumerate() {
            self.has_ranges |=
                matches!(token.kind, Kind::Ellipsis | Kind::Reals | Kind::For) || token.is_word("sum prod");
            if token.kind == Kind::Open(QUANTIFIER) {
                self.bind(inside(tokens, i).unwrap_or_default(), true);
            } else if token.kind == Kind::For {
                self.bind(&tokens[i + 1..tokens.len().min(i + 3)], false);
            }
            let Some(word) = token.word() else { continue };
            let rest = &tokens[i + 1..];
            if token.is_word("sum soma prod max min máx mín") {
                self.bind_below(tokens, i);
            }
            let is_bracketed_number =
                inside(rest, 0).is_some_and(|index| matches!(index, [only] if only.kind.digits().is_some()));
            if suffix(rest).is_some()
                || kind_at(rest, 0) == Some(&UNDERSCORE)
                || (is_bracketed_number && !rest[0].spaced)
            {
                self.indexed.insert(caseless(word));
            }
            let raised = tokens[..i].iter().rev().find(|before| before.kind != Kind::Open('{'));
            let is_raised = raised.is_some_and(|before| before.kind == Kind::Caret);
            self.has_name_t |= word == "T" && !is_raised;
            self.has_name_lower_t |= !is_raised && word.contains('t') && (word == "t" || is_usual_product(word));
            if is_letter(word) {
                self.lone_letters.insert(caseless(word));
            } else if word.chars().count() <= 3 && builtins::find(&word.to_lowercase()).is_none() {
                for letter in word.to_lowercase().chars() {
                    self.short_words.entry(letter).or_default().insert(word.to_lowercase());
                }
            }
        }
    }

    /// Notes the indices of the sum or maximum whose name stands at `i`.
    fn bind_below(&mut self, tokens: &[Token], i: usize) {
        let is_defined = spelled_name(&tokens[i..]).is_some_and(|(name, _)| self.roles.contains_key(&name));
        match kind_at(tokens, i + 1) {
            Some(Kind::Subscript(below)) if below.len() <= 2 && !is_defined && !below.contains(char::is_numeric) => {
                self.bound.extend(below.chars().map(String::from));
            }
            Some(&UNDERSCORE) => self.bind(inside(tokens, i + 2).unwrap_or_default(), true),
            Some(Kind::Open(_)) => self.bind(inside(tokens, i + 1).unwrap_or_default(), false),
            _ => self.bind(&tokens[i + 1..tokens.len().min(i + 4)], false),
        }
    }

    /// Notes each name that stands before `=` or `in`. With `all`, so is each letter that is not in a range.
    fn bind(&mut self, clause: &[Token], all: bool) {
        for (i, token) in outermost(clause) {
            let Some(word) = token.word().filter(|word| !self.roles.contains_key(*word) || word.len() == 1) else {
                continue;
            };
            let has_range =
                matches!(kind_at(clause, i + 1), Some(&EQUALS | Kind::In)) && !token.is_word("axis ord dtype");
            let is_listed =
                clause[..i].iter().all(|before| matches!(before.kind, Kind::Word(_) | Kind::Comma | Kind::For));
            if (has_range && (all || i + 2 >= clause.len() || word.len() == 1))
                || (all && (is_listed || token.is_word("i j k")))
            {
                self.bound.insert(canonical(word));
            }
        }
    }

    /// The role of a name that is spelled exactly so.
    pub fn role(&self, name: &str) -> Option<Role> {
        self.roles.get(&canonical(name)).copied()
    }

    pub fn role_in_any_case(&self, name: &str) -> Option<Role> {
        self.role(name).or_else(|| self.caseless_roles.get(&caseless(name)).copied())
    }

    pub fn defines(&self, name: &str) -> bool {
        self.role(name).is_some_and(|role| role != Role::Variable)
            || (!matches!(name.to_lowercase().as_str(), "e" | "pi" | "π") && self.role_in_any_case(name).is_some())
    }

    pub fn is_bound(&self, name: &str) -> bool {
        self.bound.contains(&canonical(name))
    }

    pub fn is_indexed(&self, name: &str) -> bool {
        self.indexed.contains(&caseless(name))
    }

    pub fn stands_alone(&self, letter: &str) -> bool {
        self.lone_letters.contains(&caseless(letter))
    }

    /// Whether the letter is in several short words, as w is in `lw + wh`.
    pub fn recurs(&self, letter: char) -> bool {
        letter.to_lowercase().any(|letter| self.short_words.get(&letter).is_some_and(|words| words.len() > 1))
    }
}
