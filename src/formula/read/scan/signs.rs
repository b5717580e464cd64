//! Signs whose meaning depends on their neighbours.

use crate::formula::read::syntax::Relation;
use crate::formula::read::token::{CONDITION, EQUALS, Kind, Token, UNDERSCORE, between_digits, closing, kind_at};

/// `&` joins two conditions in a program. In LaTeX it only aligns, and is dropped.
pub fn ampersands(tokens: Vec<Token>, is_latex: bool) -> Vec<Token> {
    let ends_item = |token: &&Token| !matches!(token.kind, Kind::LineEnd | Kind::Ampersand | Kind::Comma);
    let is_operator = |i: usize| {
        i > 0 && tokens[i - 1].kind.ends_operand() && kind_at(&tokens, i + 1).is_some_and(Kind::starts_operand)
    };
    let joins = |i: usize| {
        is_operator(i)
            && tokens[..i].iter().rev().take_while(ends_item).any(|token| token.kind.relates())
            && tokens[i + 1..].iter().take_while(ends_item).any(|token| token.kind.relates())
    };
    let (mut out, mut spaced) = (Vec::with_capacity(tokens.len()), false);
    for (i, token) in tokens.iter().enumerate() {
        match token.kind {
            Kind::Ampersand if joins(i) => out.push(token.beside(Kind::And)),
            Kind::Ampersand if is_latex || !is_operator(i) || tokens[i - 1].is_word("min max") => spaced = true,
            _ => out.push(Token { spaced: std::mem::take(&mut spaced) || token.spaced, ..token.clone() }),
        }
    }
    out
}

/// `\underset{below}{min}` is `min_{below}`.
pub fn undersets(tokens: &mut Vec<Token>) {
    while let Some(i) = tokens.iter().position(|token| token.kind == Kind::Underset) {
        tokens[i].kind = UNDERSCORE;
        let Some(above) = closing(&tokens[i + 1..]).map(|close| i + close + 2) else { continue };
        let Some(close) = closing(&tokens[above..]) else { continue };
        let operator: Vec<Token> = tokens.drain(above..=above + close).collect();
        tokens.splice(i..i, operator[1..close].iter().cloned());
    }
}

/// Makes each subscript either one `Subscript` token, or an underscore and a bracket.
pub fn subscripts(tokens: Vec<Token>) -> Vec<Token> {
    let mut out = Vec::with_capacity(tokens.len());
    let mut rest = tokens.as_slice();
    while let [token, tail @ ..] = rest {
        rest = tail;
        let plain = |only: &Token| only.word().or(only.kind.digits()).map(str::to_owned);
        let (below, last, after) = match tail {
            _ if token.kind != UNDERSCORE => {
                out.push(token.clone());
                continue;
            }
            [Token { kind: Kind::Open(_), .. }, only, close @ Token { kind: Kind::Close(_), .. }, after @ ..] => {
                (only, close, after)
            }
            [only, after @ ..] if !matches!(only.kind, Kind::Open(_)) => (only, only, after),
            _ => {
                out.push(token.clone());
                continue;
            }
        };
        rest = after;
        match plain(below) {
            Some(plain) => {
                out.push(Token { kind: Kind::Subscript(plain), span: token.span.to(last.span), spaced: false })
            }
            None => {
                out.extend([
                    token.clone(),
                    token.beside(Kind::Open('{')),
                    below.clone(),
                    last.beside(Kind::Close('{')),
                ]);
            }
        }
    }
    out
}

/// Gives `sum from i = 1 to n of` its limits as scripts, and so too a PDF's `∑ i=1 n` and `∑ n i=1`.
pub fn plain_sums(tokens: Vec<Token>) -> Vec<Token> {
    let is_limit =
        |token: &Token| matches!(token.kind, Kind::Number(_)) || token.word().is_some_and(|word| word.len() == 1);
    let skip = |tokens: &'_ [Token], words: &str| {
        usize::from(
            tokens
                .first()
                .is_some_and(|first| first.is_word(words) || matches!(first.kind, Kind::Ellipsis | Kind::Caret)),
        )
    };
    let (mut out, mut rest) = (Vec::with_capacity(tokens.len()), tokens.as_slice());
    while let [token, tail @ ..] = rest {
        out.push(token.clone());
        rest = tail;
        if !token.is_word("sum soma somatório prod") && token.word() != Some("Σ") {
            continue;
        }
        let (below, last, after) = match &tail[usize::from(tail.first().is_some_and(|next| next.is_word("from de")))..]
        {
            [last, index, sign, first, after @ ..]
                if is_limit(last) && index.is_word("i j k") && sign.kind == EQUALS =>
            {
                ([index, sign, first], last, after)
            }
            [index, sign, first, after @ ..] if index.is_word("i j k t") && sign.kind == EQUALS && is_limit(first) => {
                match &after[skip(after, "to até")..] {
                    [last, after @ ..] if is_limit(last) => ([index, sign, first], last, after),
                    _ => continue,
                }
            }
            _ => continue,
        };
        out.extend([token.beside(UNDERSCORE), token.beside(Kind::Open('{'))]);
        out.extend(below.into_iter().cloned());
        out.extend(
            [Kind::Close('{'), Kind::Caret, Kind::Open('{'), last.kind.clone(), Kind::Close('{')]
                .map(|kind| last.beside(kind)),
        );
        rest = &after[skip(after, "of de")..];
    }
    out
}

/// Puts a subscript before the exponent that it follows: `x^2_1` is `x_1^2`.
pub fn order_scripts(tokens: &mut [Token]) {
    for i in 0..tokens.len() {
        let Some([Token { kind: Kind::Caret, .. }, above, ..]) = tokens.get(i..) else { continue };
        let after_set = i > 0 && tokens[i - 1].is_word("r sum prod σ");
        let length = match &above.kind {
            Kind::Number(_) | Kind::Transpose => 2,
            Kind::Word(word) if word == "T" || after_set => 2,
            Kind::Open('{') => closing(&tokens[i + 1..]).map_or(0, |close| close + 2),
            _ => 0,
        };
        let below = match kind_at(tokens, i + length) {
            Some(Kind::Subscript(_)) => 1,
            Some(&UNDERSCORE) => closing(&tokens[i + length + 1..]).map_or(0, |close| close + 2),
            _ => 0,
        };
        tokens[i..i + length + below].rotate_left(length);
    }
}

/// `<c, x>` is an inner product, where no comparison could begin.
pub fn angle_brackets(tokens: &mut [Token]) {
    for i in 0..tokens.len() {
        if tokens[i].kind != Kind::Relation(Relation::Less) {
            continue;
        }
        let before = i.checked_sub(1).map(|before| &tokens[before]);
        let is_factor = |before: &Token| !before.kind.ends_operand() || before.is_word("min max");
        let ends = |token: &Token| token.kind.relates() || token.kind == Kind::LineEnd || token.kind.begins_part();
        let Some(close) = tokens[i + 1..].iter().position(ends).map(|length| i + 1 + length) else { continue };
        // In `2<c, x>` only the closing sign tells, since nothing that could be compared follows it.
        let nothing_follows =
            kind_at(tokens, close + 1).is_none_or(|next| !next.starts_operand() && *next != Kind::Minus);
        if tokens[close].kind == Kind::Relation(Relation::Greater)
            && tokens[i..close].iter().any(|token| token.kind == Kind::Comma)
            && (before.is_none_or(is_factor) || nothing_follows)
        {
            (tokens[i].kind, tokens[close].kind) = (Kind::Open('⟨'), Kind::Close('⟨'));
        }
    }
}

/// Brackets what follows each `if`, so that its comparison is not taken for a constraint.
pub fn bracket_conditions(tokens: Vec<Token>) -> Vec<Token> {
    let mut out: Vec<Token> = Vec::with_capacity(tokens.len());
    // The depth of brackets at which each open condition began.
    let (mut open, mut depth) = (Vec::new(), 0usize);
    let close = |out: &mut Vec<Token>| out.extend(out.last().map(|last| last.beside(Kind::Close(CONDITION))));
    for (i, token) in tokens.iter().enumerate() {
        let ends = token.kind.begins_part()
            || matches!(token.kind, Kind::Then | Kind::Else | Kind::If | Kind::For)
            || matches!(token.kind, Kind::Comma | Kind::Semicolon | Kind::LineEnd | Kind::Close(_));
        if ends && !between_digits(&tokens, i) && open.pop_if(|began| *began == depth).is_some() {
            close(&mut out);
        }
        match token.kind {
            Kind::Open(_) => depth += 1,
            Kind::Close(_) => depth = depth.saturating_sub(1),
            Kind::If => open.push(depth),
            _ => {}
        }
        let bracket = (token.kind == Kind::If).then(|| token.beside(Kind::Open(CONDITION)));
        out.push(token.clone());
        out.extend(bracket);
    }
    open.iter().for_each(|_| close(&mut out));
    out
}
