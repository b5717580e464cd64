//! `let` lines: a number becomes a slider, and anything else an abbreviation.

use super::comparisons::interval;
use super::lower::Lowering;
use super::parser::parse;
use super::source::{Source, Span};
use super::syntax::{Expr, Relation};
use super::token::{Kind, Token, outermost, span_of};
use crate::formula::mathml;
use crate::text::{Error, number, text};

#[derive(Clone, Debug)]
pub struct Slider {
    pub name: String,
    pub mathml: String,
    pub value: f64,
    pub range: [f64; 2],
    /// Where the value stands in the text, and whether a range follows it.
    span: Span,
    has_range: bool,
}

pub enum Definition {
    Slider(Slider),
    /// With its MathML.
    Abbreviation(String),
}

impl Slider {
    /// `text` with this slider at `value`. The text stays the one record of the problem.
    pub fn moved(&self, text: &str, value: f64) -> String {
        let mut typed = number::plain(value, 12);
        if !self.has_range {
            // Written down now, or the range would follow the value about.
            let [low, high] = [self.range[0].min(value), self.range[1].max(value)].map(|end| number::plain(end, 12));
            typed += &format!(" in [{low}, {high}]");
        }
        text.chars().take(self.span.start).chain(typed.chars()).chain(text.chars().skip(self.span.end)).collect()
    }
}

pub fn define(source: &Source, tokens: &[Token], lowering: &mut Lowering) -> Result<Definition, Error> {
    let [
        Token { kind: Kind::Parameter(name), .. },
        sign @ Token { kind: Kind::Relation(Relation::Equal), .. },
        rest @ ..,
    ] = tokens
    else {
        let mend = text!("Write “let a = 1”, or “let a = 1 in [0, 2]”.");
        return Err(source.error(span_of(tokens), text!("This is no definition."), mend));
    };
    if let Some(early) =
        rest.iter().find(|token| matches!(&token.kind, Kind::Parameter(used) if !lowering.defines(used)))
    {
        let mend = text!("Define it on an earlier line.");
        return Err(source.error(early.span, text!("This name has no value yet."), mend));
    }
    let range_sign = outermost(rest).find(|(_, token)| token.kind == Kind::In);
    let typed = &rest[..range_sign.map_or(rest.len(), |(i, _)| i)];
    let expression = parse(source, typed, sign.span)?;
    lowering.define(name, &expression);
    let named = Expr::Parameter(name.clone());
    if range_sign.is_none() && typed.iter().any(|token| matches!(token.kind, Kind::Variable(_) | Kind::Parameter(_))) {
        return Ok(Definition::Abbreviation(mathml::comparison(&named, Relation::Equal, &expression)));
    }

    let mut constant = |tokens: &[Token]| {
        let root = lowering.lower(&parse(source, tokens, sign.span)?);
        let refusal =
            || source.error(span_of(tokens), text!("This is not a finite number."), text!("Write a number here."));
        lowering.graph.constant_value(root).filter(|value| value.is_finite()).ok_or_else(refusal)
    };
    let value = constant(typed)?;
    let range = match range_sign {
        Some((i, sign)) => {
            let [low, high] = interval(source, &rest[i + 1..], sign.span)?;
            [constant(low)?, constant(high)?]
        }
        None if value == 0.0 => [-1.0, 1.0],
        None => [value - value.abs(), (value + value.abs()).min(f64::MAX)],
    };
    if range[0] >= range[1] || !(range[0]..=range[1]).contains(&value) {
        let cause = text!("The range from {} to {} is empty, or does not hold {}.", range[0], range[1], value);
        return Err(source.error(span_of(rest), cause, text!("Widen the range, with its lower end first.")));
    }
    let (span, has_range) = (span_of(typed), range_sign.is_some());
    Ok(Definition::Slider(Slider {
        name: name.clone(),
        mathml: mathml::formula(&named),
        value,
        range,
        span,
        has_range,
    }))
}
