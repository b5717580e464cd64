//! Characters to tokens, with the many ways to write one thing reduced to one.

mod latex;
mod lexer;
mod literals;
mod programs;
mod signs;
mod wording;

use super::limits::{MAX_NESTING, too_deep};
use super::source::Source;
use super::token::{Token, bracket_depth, span_of};
use crate::text::Error;

pub fn scan(source: &Source) -> Result<Vec<Token>, Error> {
    let mut tokens = lexer::lex(source)?;
    // The parser counts the levels exactly. This keeps every search for a bracket's partner short until then.
    let depth = bracket_depth(&tokens);
    if depth > MAX_NESTING + 2 {
        return Err(too_deep(source, span_of(&tokens), depth));
    }
    tokens = signs::ampersands(tokens, source.is_latex());
    signs::undersets(&mut tokens);
    tokens = signs::subscripts(tokens);
    tokens = signs::plain_sums(tokens);
    signs::order_scripts(&mut tokens);
    signs::angle_brackets(&mut tokens);
    tokens = wording::keywords(source, tokens);
    tokens = programs::statements(source, tokens);
    tokens = signs::bracket_conditions(tokens);
    Ok(literals::separate_entries(source, &tokens))
}
