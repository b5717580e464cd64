//! Cuts each word into the names and functions that it is made of: `xsin` is x and a sine, and `Ax` is A and x.

use super::indices;
use super::vocabulary::{Role, Vocabulary};
use crate::formula::read::builtins::{self, Meaning};
use crate::formula::read::source::{Source, Span};
use crate::formula::read::spelling::{is_among, is_letter, usual_position};
use crate::formula::read::syntax::IndexStyle;
use crate::formula::read::token::{Kind, Token, UNDERSCORE, kind_at, span_of, spelled_name, suffix};

/// Words that would split into variables and e, but are surely not meant so.
const NOT_PRODUCTS: &str = "text tex ext eu";
/// Before a bracket, these are functions of other programs, although their letters have meanings here.
const FOREIGN_FUNCTIONS: &str = "tv expit expt";
/// These are no products either, even where their letters are the text's own variables.
const PROSE: &str = "or ou of to on is be by do da de os as no na an it the are not all any que por";
/// Longer pieces are not looked for inside a word.
const LONGEST_NAME: usize = 12;

/// Which letters may be pieces of a word.
#[derive(Clone, Copy, PartialEq)]
enum Letters {
    /// Only x, y, z, u, v, w, t and the names that the text introduces.
    Known,
    /// Also those that the text shows to be names, by using them elsewhere.
    Attested,
    Any,
}

/// A stretch of a word that has a meaning.
#[derive(Clone)]
struct Piece {
    kind: Kind,
    /// Where it ends, in characters.
    end: usize,
    /// The `ij` of `aij`.
    indices: String,
    takes_suffix: bool,
}

struct Cutter<'a> {
    source: &'a Source,
    vocabulary: &'a Vocabulary,
    out: Vec<Token>,
}

/// Leaves no `Word` but those of the grammar, such as `to`, and no `Subscript`.
pub fn cut(source: &Source, vocabulary: &Vocabulary, tokens: &[Token]) -> Vec<Token> {
    let mut cutter = Cutter { source, vocabulary, out: Vec::with_capacity(tokens.len()) };
    // A subscript may give back the letters that are not its own, so the tokens to come are kept as a stack.
    let mut pending: Vec<Token> = tokens.iter().rev().cloned().collect();
    while let Some(token) = pending.pop() {
        match &token.kind {
            Kind::Word(_) => cutter.word(token, &mut pending),
            Kind::Subscript(below) => cutter.subscript(&token, below, &mut pending),
            _ => cutter.out.push(token),
        }
    }
    let tokens = indices::mark_transpositions(source, vocabulary, cutter.out);
    indices::mark_brackets(source, vocabulary, tokens)
}

impl Cutter<'_> {
    fn introduced(name: &str, role: Role) -> Kind {
        match role {
            Role::Function => Kind::OwnFunction(name.into()),
            Role::Variable => Kind::Name(name.into()),
            _ => Kind::Defined(name.into()),
        }
    }

    /// What `word` means with its suffix, if they have a meaning together.
    fn suffixed(&self, word: &str, suffix: &str) -> Option<Kind> {
        let name = format!("{word}_{suffix}");
        let function = || builtins::elementary(&format!("{word}{suffix}").to_lowercase()).map(Kind::Function);
        let exact = self.vocabulary.role(&name).map(|role| Self::introduced(&name, role));
        exact
            .or_else(function)
            .or_else(|| self.vocabulary.role_in_any_case(&name).map(|role| Self::introduced(&name, role)))
    }

    fn meaning(&self, word: &str, letters: Letters) -> Option<Kind> {
        let vocabulary = self.vocabulary;
        if vocabulary.is_bound(word) {
            return Some(Kind::Defined(word.into()));
        } else if let Some(role) = vocabulary.role(word) {
            return Some(Self::introduced(word, role));
        } else if usual_position(word).is_some() {
            return Some(Kind::Name(word.into()));
        } else if let Some(builtin) = builtins::elementary(&word.to_lowercase()) {
            return Some(Kind::Function(builtin));
        } else if is_among(word, "pi π e") {
            return Some(Kind::Defined(word.into()));
        } else if is_among(word, "inf infinity") {
            return Some(Kind::Infinity);
        } else if let Some(role) = vocabulary.role_in_any_case(word) {
            return Some(Self::introduced(word, role));
        }
        let is_allowed = match letters {
            Letters::Known => false,
            Letters::Attested => vocabulary.stands_alone(word) || word.len() > 2 || !word.is_ascii(),
            Letters::Any => true,
        };
        (is_allowed && is_letter(word)).then(|| Kind::Name(word.into()))
    }

    /// `xi` or `aij`, as a PDF gives a name with its indices.
    fn with_indices(&self, word: &str) -> Option<(Kind, String)> {
        let (name, indices) = word.split_at(word.chars().next()?.len_utf8());
        let is_index = |letter: char| "ijk".contains(letter) && self.vocabulary.is_bound(&letter.to_string());
        let is_pi = word == "pi" && self.vocabulary.role_in_any_case("p").is_none() && !self.vocabulary.is_indexed("p");
        let fits = (1..=2).contains(&indices.len()) && indices.chars().all(is_index) && !is_pi;
        (fits && !self.vocabulary.is_bound(name) && self.vocabulary.role(word).is_none())
            .then(|| Some((self.meaning(name, Letters::Any)?, indices.to_owned())))?
    }

    /// Cuts `word` into pieces with meanings, longest first.
    fn pieces(&self, word: &str, suffix: Option<&str>, letters: Letters) -> Option<Vec<Piece>> {
        let chars: Vec<char> = word.chars().collect();
        let n = chars.len();
        // From the end backwards: the first piece of each tail that can be cut.
        let mut first: Vec<Option<Piece>> = vec![None; n];
        for from in (0..n).rev() {
            first[from] = (from + 1..=n.min(from + LONGEST_NAME)).rev().find_map(|end| {
                if end < n && first[end].is_none() {
                    return None;
                }
                let (text, suffix) = (String::from_iter(&chars[from..end]), suffix.filter(|_| end == n));
                let piece = |kind| Piece { kind, end, indices: String::new(), takes_suffix: false };
                let suffixed = suffix.and_then(|suffix| self.suffixed(&text, suffix));
                let indexed = || {
                    self.with_indices(&text).filter(|_| suffix.is_none_or(|suffix| suffix.contains(char::is_numeric)))
                };
                (suffixed.map(|kind| Piece { takes_suffix: true, ..piece(kind) }))
                    .or_else(|| indexed().map(|(kind, indices)| Piece { indices, ..piece(kind) }))
                    .or_else(|| self.meaning(&text, letters).map(piece))
            });
        }
        let mut pieces: Vec<Piece> = Vec::new();
        while let Some(piece) = first.get_mut(pieces.last().map_or(0, |last| last.end)) {
            pieces.push(piece.take()?);
        }
        Some(pieces)
    }

    /// A name or function that takes all of a word, and perhaps several suffixes; and how many tokens that is.
    fn whole(&self, tokens: &[Token]) -> Option<(Kind, usize)> {
        let (_, longest) = spelled_name(tokens)?;
        (1..=longest).rev().find_map(|length| {
            let (name, _) = spelled_name(&tokens[..length])?;
            let next = kind_at(tokens, length);
            let takes_argument = next.is_some_and(|next| next.starts_operand() || *next == Kind::Bar);
            let function =
                builtins::find(&name.to_lowercase()).or_else(|| builtins::find(&name.replace('_', "").to_lowercase()));
            let function = function.filter(|builtin| match builtin.meaning {
                Meaning::Reduce(reduction) if reduction.takes_index() => {
                    takes_argument || matches!(next, Some(Kind::Subscript(_) | &UNDERSCORE | Kind::Caret))
                }
                _ => {
                    matches!(next, Some(Kind::Open(_)))
                        && tokens[length - 1].kind.digits().is_none_or(|_| !name.starts_with("log"))
                }
            });
            match self.vocabulary.role(&name) {
                Some(role) if !self.vocabulary.is_bound(&name) => Some((Self::introduced(&name, role), length)),
                _ => function.map(|builtin| (Kind::Function(builtin), length)),
            }
        })
    }

    /// Whether the letters of a word that is not known are all surely names.
    fn is_product_of_letters(&self, word: &str) -> bool {
        let is_attested = |letter: char| {
            self.vocabulary.recurs(letter) || self.meaning(&letter.to_string(), Letters::Attested).is_some()
        };
        match word.chars().count() {
            1 => true,
            2 => word.chars().any(is_attested) || word.chars().all(char::is_uppercase),
            3 => word.chars().all(is_attested) || word.chars().nth(1) == Some('T'),
            _ => false,
        }
    }

    fn word(&mut self, token: Token, pending: &mut Vec<Token>) {
        const LOOKAHEAD: usize = 6;
        let ahead: Vec<Token> = [&token].into_iter().chain(pending.iter().rev().take(LOOKAHEAD)).cloned().collect();
        let (word, suffix) = (token.word().unwrap_or_default(), suffix(&ahead[1..]));
        let is_command = self.source.chars[token.span.start] == '\\';
        let in_subscript =
            matches!(&self.out[..], [.., Token { kind: UNDERSCORE, .. }, Token { kind: Kind::Open(_), .. }]);
        if let Some((kind, length)) = self.whole(&ahead) {
            pending.truncate(pending.len() + 1 - length);
            self.out.push(Token { kind, span: span_of(&ahead[..length]), ..token });
            return self.glue_digits(pending);
        } else if is_among(word, "range arange to até of from end axis ord dtype fro") {
            return self.out.push(token);
        }
        if is_among(word, FOREIGN_FUNCTIONS)
            && kind_at(&ahead, 1) == Some(&Kind::Open('('))
            && !self.vocabulary.stands_alone("t")
        {
            return self.out.push(Token { kind: Kind::Name(word.into()), ..token });
        }
        let is_prose = is_among(word, PROSE);
        let any_letters = is_command || in_subscript || (!is_prose && self.is_product_of_letters(word));
        let tries = [(Letters::Known, true), (Letters::Attested, !is_prose), (Letters::Any, any_letters)];
        let mut tries = tries.into_iter().filter(|(_, allowed)| *allowed && !is_among(word, NOT_PRODUCTS));
        let whole = |kind| vec![Piece { kind, end: word.chars().count(), indices: String::new(), takes_suffix: false }];
        let is_greek = is_letter(word) && (is_command || self.with_indices(word).is_none()) && word.len() > 1;
        let pieces = match suffix.and_then(|suffix| self.suffixed(word, suffix)) {
            Some(kind) => vec![Piece { takes_suffix: true, ..whole(kind).remove(0) }],
            None if is_greek => whole(self.meaning(word, Letters::Any).unwrap_or(Kind::Name(word.into()))),
            None => tries
                .find_map(|(letters, _)| self.pieces(word, suffix, letters))
                .unwrap_or_else(|| whole(Kind::Name(word.into()))),
        };
        let (is_spelled_out, mut start) = (token.span.len() == word.chars().count(), 0);
        for piece in pieces {
            let own = Span { start: token.span.start + start, end: token.span.start + piece.end };
            let mut span = if is_spelled_out { own } else { token.span };
            if let Some(suffix) = piece.takes_suffix.then(|| pending.pop()).flatten() {
                span = span.to(suffix.span);
            }
            let name = Token { kind: piece.kind, span, spaced: token.spaced && start == 0 };
            let indices = piece.indices.chars().map(|letter| Kind::Defined(letter.into())).collect();
            self.out.push(name.clone());
            self.push_index(&name, IndexStyle::Glued, indices);
            start = piece.end;
        }
        self.glue_digits(pending);
    }

    /// Reads the 1 of `x1` as an index. After π, e or a number's name it is left for the parser to refuse.
    fn glue_digits(&mut self, pending: &mut Vec<Token>) {
        let takes_index = match self.out.last().map(|last| &last.kind) {
            Some(Kind::Name(_)) => true,
            Some(Kind::Defined(name)) => match self.vocabulary.role_in_any_case(name) {
                Some(role) => role != Role::Number,
                None => {
                    name == "e"
                        && pending.last().is_some_and(|next| next.kind.digits().is_some_and(|digits| digits.len() == 1))
                }
            },
            _ => false,
        };
        let is_digits =
            |next: &mut Token| !next.spaced && matches!(next.kind, Kind::Number(_)) && next.kind.digits().is_some();
        if let Some(digits) = pending.pop_if(|next| takes_index && is_digits(next)) {
            self.push_index(&digits, IndexStyle::Glued, vec![digits.kind.clone()]);
        }
    }

    fn push_index(&mut self, place: &Token, style: IndexStyle, indices: Vec<Kind>) {
        if !indices.is_empty() {
            let kinds = [Kind::Index(style), Kind::Open('{')].into_iter().chain(indices).chain([Kind::Close('{')]);
            self.out.extend(kinds.map(|kind| place.beside(kind)));
        }
    }

    fn is_index_letter(&self, letter: char) -> bool {
        let name = letter.to_string();
        self.vocabulary.is_bound(&name)
            || match self.vocabulary.role(&name) {
                Some(role) => role == Role::Number,
                None => "ijk".contains(letter) || (self.vocabulary.has_ranges && "mnN".contains(letter)),
            }
    }

    /// Reads a subscript as an index, as in `x_i`, or as a label that is part of a name, as in `q_A`.
    fn subscript(&mut self, token: &Token, below: &str, pending: &mut Vec<Token>) {
        if below.starts_with(|c: char| c.is_ascii_digit()) {
            return self.push_index(token, IndexStyle::Subscript, vec![Kind::Number(below.into())]);
        }
        let indices: String = below.chars().take(2).take_while(|&letter| self.is_index_letter(letter)).collect();
        let rest = &below[indices.len()..];
        // In LaTeX's `c_jx_j`, the x is no part of the first subscript.
        let is_braced = self.source.chars[token.span.end - 1] == '}';
        let spills = !is_braced
            && !is_among(below, "min max inf in init")
            && self.pieces(rest, None, Letters::Attested).is_some();
        let is_index = !indices.is_empty() && (rest.is_empty() || spills);
        match self.out.last_mut() {
            Some(Token { kind: Kind::Name(name) | Kind::Defined(name), span, .. }) if !is_index => {
                let (name, span) = (format!("{name}_{below}"), span.to(token.span));
                let spaced = self.out.pop().is_some_and(|last| last.spaced);
                self.out.push(Token { kind: Kind::Name(name), span, spaced });
            }
            _ if is_index => {
                let end = token.span.end - rest.chars().count();
                let place = Token { span: Span { end, ..token.span }, ..token.clone() };
                self.push_index(
                    &place,
                    IndexStyle::Subscript,
                    indices.chars().map(|letter| Kind::Defined(letter.into())).collect(),
                );
                let span = Span { start: end, ..token.span };
                pending.extend((!rest.is_empty()).then(|| Token {
                    kind: Kind::Word(rest.into()),
                    span,
                    spaced: false,
                }));
            }
            _ => {
                let kind = self.meaning(below, Letters::Any).unwrap_or(Kind::Name(below.into()));
                self.push_index(token, IndexStyle::Subscript, vec![kind]);
            }
        }
    }
}
