//! Marks that depend on what the names are: whether T transposes, and whether a bracket holds an index or a factor.

use super::vocabulary::{Role, Vocabulary};
use crate::formula::read::builtins::LENGTH;
use crate::formula::read::source::Source;
use crate::formula::read::spelling::{is_among, usual_position};
use crate::formula::read::syntax::IndexStyle;
use crate::formula::read::token::{Kind, Token, between_digits, inside, kind_at};
use crate::text::text;

fn spelling(token: &Token) -> Option<&str> {
    if let Kind::Name(name) | Kind::Defined(name) = &token.kind { Some(name) } else { None }
}

/// Makes one token of `^T`, `^{\top}` and the T of a PDF's `cTx`, unless T is a name of the text's own.
pub fn mark_transpositions(source: &Source, vocabulary: &Vocabulary, tokens: Vec<Token>) -> Vec<Token> {
    let t_is_name = vocabulary.has_name_t || vocabulary.role("T").is_some() || vocabulary.is_bound("T");
    let lower_t_is_name = vocabulary.has_name_lower_t || vocabulary.role("t").is_some() || vocabulary.is_bound("t");
    let (mut out, mut i): (Vec<Token>, usize) = (Vec::with_capacity(tokens.len()), 0);
    while let Some(token) = tokens.get(i) {
        let raised = match &tokens[i..] {
            [
                Token { kind: Kind::Caret, .. },
                Token { kind: Kind::Open(_), .. },
                mark,
                Token { kind: Kind::Close(_), .. },
                ..,
            ] => Some((mark, 4)),
            [Token { kind: Kind::Caret, .. }, mark, ..] => Some((mark, 2)),
            _ => None,
        };
        let (mark, length) = raised.unwrap_or((token, 1));
        let factor_follows =
            kind_at(&tokens, i + length).is_some_and(|next| next.starts_operand() || matches!(next, Kind::Times(_)));
        let transposes = out.last().is_some_and(|base| {
            let is_ones = base.kind.digits() == Some("1") || base.kind == Kind::Ones || spelling(base) == Some("e");
            let is_number = matches!(base.kind, Kind::Number(_))
                || spelling(base).is_some_and(|name| name.eq_ignore_ascii_case("e"));
            let is_array = spelling(base).is_some_and(|name| vocabulary.role(name) == Some(Role::Array));
            match (spelling(mark), raised) {
                (_, Some(_)) if mark.kind == Kind::Transpose => true,
                (Some("T"), Some(_)) if is_ones => factor_follows && (!t_is_name || spelling(base).is_none()),
                (Some("T"), Some(_)) => !is_number && (!t_is_name || is_array || is_pair(&out)),
                (Some("t"), Some(_)) => {
                    is_pair(&out) || (!is_number && !lower_t_is_name && (factor_follows || is_array))
                }
                (Some("T"), None) => {
                    let is_lower = spelling(base).is_some_and(|name| name.chars().all(char::is_lowercase));
                    !t_is_name
                        && !token.spaced
                        && factor_follows
                        && (is_array || is_lower || base.kind.digits() == Some("1"))
                }
                _ => false,
            }
        });
        if transposes {
            if raised.is_none() || spelling(mark) == Some("t") {
                source.note(text!(
                    "The “{}” after a name is read as a transposition.",
                    spelling(mark).unwrap_or_default()
                ));
            }
            out.last_mut().into_iter().for_each(|base| mark_ones(vocabulary, base));
            out.push(Token { kind: Kind::Transpose, span: token.span.to(tokens[i + length - 1].span), spaced: false });
            i += length;
        } else {
            let mut token = token.clone();
            let follows_row = matches!(
                &out[..],
                [.., Token { kind: Kind::Transpose, .. }]
                    | [.., Token { kind: Kind::Transpose, .. }, Token { kind: Kind::Times(_), .. }]
            );
            let next = kind_at(&tokens, i + 1);
            if next == Some(&Kind::Transpose)
                || (follows_row && !matches!(next, Some(Kind::Caret | Kind::Over | Kind::Index(_))))
            {
                mark_ones(vocabulary, &mut token);
            }
            out.push(token);
            i += 1;
        }
    }
    out
}

/// Beside a transposition, 1 is the vector of ones. So is e, as many books have it.
fn mark_ones(vocabulary: &Vocabulary, token: &mut Token) {
    if token.kind.digits() == Some("1") || (spelling(token) == Some("e") && vocabulary.role("e").is_none()) {
        token.kind = Kind::Ones;
    }
}

/// Whether `tokens` ends with a bracketed list, such as `(y, -x)`, that is not the arguments of a function.
fn is_pair(tokens: &[Token]) -> bool {
    let (mut depth, mut has_comma) = (0, false);
    for (i, token) in tokens.iter().enumerate().rev() {
        depth += i32::from(matches!(token.kind, Kind::Close(_))) - i32::from(matches!(token.kind, Kind::Open(_)));
        let is_decimal = between_digits(tokens, i);
        has_comma |= depth == 1 && matches!(token.kind, Kind::Comma | Kind::Semicolon) && !is_decimal;
        if depth <= 0 {
            return has_comma && (i == 0 || !matches!(tokens[i - 1].kind, Kind::Function(_) | Kind::OwnFunction(_)));
        }
    }
    false
}

/// Puts an `Index` token before the brackets of `x[i]` and `x(1)`, but not before that of `x(y + 1)`.
pub fn mark_brackets(source: &Source, vocabulary: &Vocabulary, tokens: Vec<Token>) -> Vec<Token> {
    let mut out: Vec<Token> = Vec::with_capacity(tokens.len());
    // Where the last bracket of indices closed.
    let mut index_end = None;
    for (i, token) in tokens.iter().enumerate() {
        let style = match token.kind {
            Kind::Open('(') => IndexStyle::Round,
            Kind::Open('[') => IndexStyle::Square,
            _ => IndexStyle::Subscript,
        };
        if style != IndexStyle::Subscript
            && i > 0
            && !token.spaced
            && let Some(content) = inside(&tokens, i)
        {
            let goes_on = style == IndexStyle::Square && (index_end == Some(i - 1) || source.is_python());
            let is_index = match (&tokens[i - 1].kind, spelling(&tokens[i - 1])) {
                (_, Some(name)) => holds_index(vocabulary, name, content, style),
                (Kind::Close(_) | Kind::Transpose, _) => goes_on && may_be_index(vocabulary, content),
                _ => false,
            };
            if is_index && style == IndexStyle::Round && matches!(content, [only] if only.kind.digits().is_some()) {
                source.note(text!("A whole number in round brackets after a variable is its index: x(1) is $x₁$."));
            }
            if is_index {
                out.push(token.beside(Kind::Index(style)));
                index_end = Some(i + content.len() + 1);
            }
        }
        out.push(token.clone());
    }
    out
}

/// Whether it is made of whole numbers and of names that count.
fn may_be_index(vocabulary: &Vocabulary, content: &[Token]) -> bool {
    let is_measured = |i: usize| i > 1 && content[i - 2].kind == Kind::Function(&LENGTH);
    let fits = |(i, token): (usize, &Token)| match (&token.kind, spelling(token)) {
        (_, Some(name)) => {
            let role = vocabulary.role(name);
            let counts = role.is_none()
                && (matches!(name, "i" | "j") || (vocabulary.has_ranges && matches!(name, "m" | "n" | "N")));
            vocabulary.is_bound(name) || role == Some(Role::Number) || counts || is_measured(i)
        }
        (Kind::Number(_), _) => token.kind.digits().is_some(),
        (Kind::Function(builtin), _) => *builtin == &LENGTH,
        (kind, _) => {
            !matches!(kind, Kind::Over | Kind::Fraction | Kind::Radical(_) | Kind::Caret | Kind::OwnFunction(_))
        }
    };
    !content.is_empty() && content.iter().enumerate().all(fits)
}

fn holds_index(vocabulary: &Vocabulary, name: &str, content: &[Token], style: IndexStyle) -> bool {
    let role =
        vocabulary.role(name).or_else(|| vocabulary.role_in_any_case(name).filter(|_| usual_position(name).is_none()));
    let is_number =
        role == Some(Role::Number) || (role.is_none() && (vocabulary.is_bound(name) || is_among(name, "e pi π")));
    if is_number || !may_be_index(vocabulary, content) {
        return false;
    }
    let counts = |name: &str| {
        vocabulary.is_bound(name) || (vocabulary.role(name).is_none() && content.len() == 1 && is_among(name, "i j"))
    };
    matches!(content, [only] if only.kind.digits().is_some())
        || content
            .iter()
            .any(|token| token.kind == Kind::Colon || token.is_word("end") || spelling(token).is_some_and(counts))
        || matches!(role, Some(Role::Array | Role::Sequence))
        || (role == Some(Role::Variable) && content.iter().any(|token| token.kind == Kind::Comma))
        || vocabulary.is_indexed(name)
        || (style == IndexStyle::Square && content.iter().all(|token| spelling(token).is_none()))
}
