//! Reads a problem as people type or paste it, in five passes:
//!
//! | pass | makes |
//! |---|---|
//! | `scan` | tokens, with the many ways to write one thing reduced to one |
//! | `parse` | the `syntax` tree, with the place of each part |
//! | `resolve` | the symbol table, and the meaning of each name in its scope |
//! | `check` | the size of each variable; it refuses shapes that do not match, and anything past the `limits` |
//! | `expand` | nodes of the scalar graph, from which the `reading` takes its functions |

pub(super) mod builtins;
mod characters;
mod check;
mod expand;
mod indexing;
mod limits;
mod parse;
mod reading;
mod resolve;
mod scan;
mod shape;
mod slider;
mod source;
pub(super) mod spelling;
pub(super) mod syntax;
mod token;
mod variables;

pub use characters::greek;
pub use limits::too_many;
pub use reading::Reading;

use crate::text::Error;
use source::Source;

pub fn read(text: &str) -> Result<Reading, Error> {
    limits::check_length(text)?;
    let source = Source::new(text);
    let reading = run_passes(&source);
    if reading.is_ok() || !source.dialect.has_pair.get() {
        return reading;
    }
    // `let a = (0,5)` is a vector if the problem makes sense so, and otherwise a decimal.
    let mut source = Source::new(text);
    source.dialect.pairs_are_decimals = true;
    run_passes(&source).or(reading)
}

fn run_passes(source: &Source) -> Result<Reading, Error> {
    let mut problem = parse::parse(source, scan::scan(source)?)?;
    let symbols = resolve::resolve(source, &mut problem)?;
    let sizes = check::check(source, &problem, &symbols)?;
    Reading::new(source, &problem, &symbols, sizes)
}

/// A typed number, in any way that a formula may give one: `0,5`, `1/3`, `1e-6`, `pi`.
pub fn read_number(text: &str) -> Option<f64> {
    let finite = |value: &f64| value.is_finite();
    if let Ok(value) = text.trim().parse() {
        return Some(value).filter(finite);
    }
    let reading = read(&format!("minimize {text}"))
        .ok()
        .filter(|reading| reading.constraints.is_empty() && reading.field.is_empty())?;
    let function = reading.objective.function;
    function.is_constant().then(|| function.value(&[])).filter(finite)
}

/// A typed list of numbers. With semicolons, or with spaces alone, a comma is a decimal mark.
pub fn read_numbers(text: &str) -> Option<Vec<f64>> {
    let text = text.trim();
    let enclosed = |open, close| text.strip_prefix(open)?.strip_suffix(close);
    let text = enclosed('(', ')').or_else(|| enclosed('[', ']')).unwrap_or(text).trim();
    let entries: Vec<&str> = match [";", ", ", " ", ","].into_iter().find(|separator| text.contains(separator)) {
        Some(" ") => text.split_whitespace().collect(),
        Some(separator) => text.split(separator).collect(),
        None => vec![text],
    };
    entries.into_iter().map(read_number).collect()
}

#[cfg(test)]
mod tests;
