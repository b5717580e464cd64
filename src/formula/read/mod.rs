//! Reads a problem as people type or paste it.
//!
//! The stages, in order: `lexer` (characters to tokens), `names` (words to variables and functions),
//! `statements` and `commas` (cutting into objective, constraints and definitions), `parser` and `comparisons`
//! (syntax trees), and `lower` (trees to functions).

mod builtins;
mod characters;
mod commas;
mod comparisons;
mod definitions;
mod field;
mod latex;
mod lexer;
mod lower;
mod names;
mod parser;
mod source;
mod statements;
pub(super) mod syntax;
mod token;
mod variables;

pub use characters::greek;
pub use definitions::Slider;

use super::{Binary, Function, mathml};
use crate::text::{Error, Text, text};
use lower::Lowering;
use source::Source;
use statements::Statements;
use syntax::Relation;

const MAX_CHARACTERS: usize = 20_000;
const MAX_NESTING: usize = 200;
const MAX_VARIABLES: usize = 50;
const MAX_CONSTRAINTS: usize = 200;

/// A problem text, understood.
#[derive(Clone)]
pub struct Reading {
    pub variables: Vec<String>,
    pub maximize: bool,
    /// For a field it is 0, and its MathML is that of the whole field.
    pub objective: Formula,
    pub field: Vec<Formula>,
    pub constraints: Vec<Comparison>,
    pub sliders: Vec<Slider>,
    /// Each `let` that is no slider, as MathML.
    pub definitions: Vec<String>,
    /// Readings that followed a rule which the user may not expect.
    pub notes: Vec<Text>,
}

#[derive(Clone)]
pub struct Formula {
    pub function: Function,
    pub typed: String,
    pub mathml: String,
}

/// Its function is the smaller side less the larger, or left less right in an equality.
#[derive(Clone)]
pub struct Comparison {
    pub formula: Formula,
    pub equality: bool,
}

/// The refusal of something past one of the limits.
pub fn too_many(what: Text, count: usize, limit: usize) -> Error {
    Error::new(text!("Too many {}: {}, and the limit is {}.", what, count, limit))
}

pub fn read(text: &str) -> Result<Reading, Error> {
    let length = text.chars().count();
    if length > MAX_CHARACTERS {
        return Err(too_many(text!("characters"), length, MAX_CHARACTERS));
    }
    let source = Source::new(text);
    let (tokens, parameters) = names::resolve(&source, lexer::lex(&source)?)?;
    let statements = Statements::cut(&source, tokens)?;
    let variables = variables::collect(&source, &statements)?;

    let mut lowering = Lowering::new(&variables);
    let (mut sliders, mut definitions) = (Vec::new(), Vec::new());
    for tokens in &statements.definitions {
        match definitions::define(&source, tokens, &mut lowering)? {
            definitions::Definition::Slider(slider) => sliders.push(slider),
            definitions::Definition::Abbreviation(mathml) => definitions.push(mathml),
        }
    }

    let mut formula = |tokens: &[token::Token]| {
        let expression = parser::parse(&source, tokens, statements.objective_span)?;
        let root = lowering.lower(&expression);
        let (function, typed) = (lowering.graph.function(root), source.excerpt(token::span_of(tokens)));
        Ok(Formula { function, typed, mathml: mathml::formula(&expression) })
    };
    let field = statements.field.iter().map(|tokens| formula(tokens)).collect::<Result<Vec<Formula>, Error>>()?;
    let objective = if field.is_empty() {
        formula(&statements.objective)?
    } else {
        let mathml = mathml::tuple(field.iter().map(|component| component.mathml.as_str()));
        Formula { function: Function::build(|graph| graph.constant(0.0)), typed: String::new(), mathml }
    };

    let mut compared = Vec::new();
    for items in &statements.constraints {
        comparisons::parse(&source, items, &mut compared)?;
    }
    if compared.len() > MAX_CONSTRAINTS {
        return Err(too_many(text!("constraints"), compared.len(), MAX_CONSTRAINTS));
    }
    let constraints = compared.iter().map(|compared| {
        let (left, right) = (lowering.lower(&compared.left), lowering.lower(&compared.right));
        let (smaller, larger) = if compared.relation == Relation::AtLeast { (right, left) } else { (left, right) };
        let root = lowering.graph.binary(Binary::Sub, smaller, larger);
        let mathml = mathml::comparison(&compared.left, compared.relation, &compared.right);
        let formula = Formula { function: lowering.graph.function(root), typed: compared.typed.clone(), mathml };
        Comparison { formula, equality: compared.relation == Relation::Equal }
    });
    let constraints = constraints.collect();

    if let Some(unset) = parameters.iter().find(|name| !lowering.defines(name)) {
        return Err(Error::new(text!("“{}” is never given a value.", unset.as_str())));
    }
    let variables = variables.iter().map(ToString::to_string).collect();
    let (maximize, notes) = (statements.maximize, source.into_notes());
    Ok(Reading { variables, maximize, objective, field, constraints, sliders, definitions, notes })
}

/// A typed number, in any way that a formula may give one: `0,5`, `1/3`, `1e-6`, `pi`.
pub fn read_number(text: &str) -> Option<f64> {
    let finite = |value: &f64| value.is_finite();
    if let Some(value) = crate::text::number::read(text.trim()) {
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
