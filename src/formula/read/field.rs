//! The components of a `field`, and the variables that they belong to.

use super::source::{Source, Span};
use super::syntax::{LETTERS, Variable};
use super::token::{Kind, Token, closing, split};
use super::{MAX_VARIABLES, too_many};
use crate::text::{Error, text};

/// Takes the components off the front of a line's `items`. They may be bracketed, as a row or a column, or bare.
pub fn components(items: &mut Vec<Vec<Token>>) -> Vec<Vec<Token>> {
    let count = items.iter().take_while(|item| !item.iter().any(|token| token.kind.relates())).count();
    let listed: Vec<Vec<Token>> = items.drain(..count).collect();
    if let [only] = &listed[..]
        && let Some(close) = closing(only)
    {
        let parts = split(&only[1..close], |kind| matches!(kind, Kind::Comma | Kind::Semicolon));
        let transposed = parts.len() > 1
            && matches!(&only[close + 1..], [Token { kind: Kind::Caret, .. }, Token { kind: Kind::Variable(t), .. }]
                if LETTERS[t.letter] == 't');
        if close + 1 == only.len() || transposed {
            return parts.into_iter().map(<[Token]>::to_vec).collect();
        }
    }
    listed
}

/// One variable for each of `count` components. Those that the text never mentions, such as y in `field (x, 1)`,
/// are filled in if the others leave no doubt about them.
pub fn variables(source: &Source, used: Vec<Variable>, count: usize, span: Span) -> Result<Vec<Variable>, Error> {
    if count > MAX_VARIABLES {
        return Err(too_many(text!("variables"), count, MAX_VARIABLES));
    }
    let usual: Vec<Variable> = match used.first() {
        Some(&Variable { letter, index: Some(first) }) => {
            (first.min(1)..).take(count).map(|index| Variable { letter, index: Some(index) }).collect()
        }
        _ => (0..count.min(LETTERS.len())).map(|letter| Variable { letter, index: None }).collect(),
    };
    if used.len() == count {
        Ok(used)
    } else if usual.len() == count && used.iter().all(|variable| usual.contains(variable)) {
        Ok(usual)
    } else {
        let names = used.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ");
        let cause = text!("A field needs one component for each variable. This one has {}, for {}.", count, names);
        Err(source.error(span, cause, text!("Write “field (y, -x)”, with a space after each comma.")))
    }
}
