//! The refusal of a name that has no meaning, with the mends that could give it one.

use super::Variable;
use crate::formula::read::builtins;
use crate::formula::read::source::Source;
use crate::formula::read::spelling::is_among;
use crate::text::{Error, nearest, text};

const KEYWORDS: [&str; 10] = [
    "minimize",
    "maximize",
    "minimizar",
    "maximizar",
    "subject",
    "sujeito",
    "field",
    "campo",
    "variables",
    "variáveis",
];

/// Refuses the first of the `unknown` names. `all` is those together with the variables.
pub fn refusal(source: &Source, unknown: &[&Variable], all: &[&Variable]) -> Error {
    let Variable { spelling: word, span, .. } = unknown[0];
    let refuse = |mend| source.error(*span, text!("This name is not known."), mend);
    let is_called = source.chars.get(span.end) == Some(&'(');
    let alike = nearest(word, builtins::names().chain(KEYWORDS)).filter(|_| word.chars().count() > 2);
    // A short word is near too many others, unless a bracket shows that it is a function.
    let alike = alike.filter(|alike| is_called || KEYWORDS.contains(alike));
    match alike {
        _ if is_among(word, "or ou") => refuse(text!("All the constraints must hold together; there is no “or”.")),
        Some(alike) => {
            let phrase = match alike {
                "subject" => "subject to",
                "sujeito" => "sujeito a",
                _ => alike,
            };
            refuse(text!("Did you mean “{}”?", phrase))
                .with_fix(text!("Write “{}”", alike), source.replaced(*span, alike))
        }
        None if is_called && word.chars().count() > 1 => {
            refuse(text!("The functions include sin, cos, exp, ln, sqrt, abs, min, max, norm and sum."))
        }
        None if is_called && is_among(word, "f g h") => {
            refuse(text!("Define it, as in “let {}(t) = t^2”.", word.as_str()))
        }
        None => {
            let names = |variables: &[&Variable]| {
                Vec::from_iter(variables.iter().map(|variable| variable.spelling.as_str())).join(", ")
            };
            let constant = format!("{} {word} = 1", source.keyword("let", "seja"));
            // Words are declared together, since they are seldom constants. A letter may be either.
            let is_listed = |variable: &&&Variable| {
                variable.spelling == *word
                    || word.len() > 2
                    || unknown.iter().all(|other| other.spelling != variable.spelling)
            };
            let listed: Vec<&Variable> = all.iter().filter(is_listed).copied().collect();
            let variables = format!("{} {}", source.keyword("variables", "variáveis"), names(&listed));
            refuse(text!("Add “{}” for a constant, or “{}” for a variable.", constant.as_str(), variables.as_str()))
                .with_fix(text!("Make “{}” a slider", word.as_str()), source.with_line(&constant))
                .with_fix(text!("Make “{}” a variable", word.as_str()), source.with_line(&variables))
        }
    }
}
