//! A definition that is one number, and so a slider.

use super::expand::Expander;
use super::source::{Source, Span};
use super::spelling::canonical;
use super::syntax::{Definition, Expr};
use crate::formula::mathml;
use crate::text::{Error, number, text};

#[derive(Clone, Debug)]
pub struct Slider {
    pub name: String,
    pub mathml: String,
    pub value: f64,
    pub range: [f64; 2],
    /// Whether it is a size or an index, and so moves in whole steps.
    pub is_whole: bool,
    /// Where the value stands in the text, and whether a range follows it.
    span: Span,
    has_range: bool,
}

impl Slider {
    pub(super) fn new(source: &Source, definition: &Definition, expander: &mut Expander) -> Result<Self, Error> {
        let mut constant = |formula: &Expr| {
            let refusal =
                || source.error(formula.span, text!("This is not a finite number."), text!("Write a number here."));
            expander.constant(formula)?.filter(|value| value.is_finite()).ok_or_else(refusal)
        };
        let (value, span) = (constant(&definition.value)?, definition.value.span);
        let range = match &definition.range {
            Some([low, high]) => [constant(low)?, constant(high)?],
            None if value == 0.0 => [-1.0, 1.0],
            None => [value - value.abs(), (value + value.abs()).min(f64::MAX)],
        };
        if range[0] >= range[1] || !(range[0]..=range[1]).contains(&value) {
            let cause = text!("The range from {} to {} is empty, or does not hold {}.", range[0], range[1], value);
            let whole = definition.range.as_ref().map_or(span, |[_, high]| span.to(high.span));
            return Err(source.error(whole, cause, text!("Widen the range, with its lower end first.")));
        }
        let (name, mathml) =
            (canonical(&definition.name.spelling), mathml::formula(&Expr::named(definition.name.clone())));
        Ok(Self { name, mathml, value, range, is_whole: false, span, has_range: definition.range.is_some() })
    }

    /// Marks it as a size or an index, which is not 0 unless its range says so.
    pub(super) fn make_whole(&mut self) {
        self.is_whole = true;
        if !self.has_range && self.value > 0.0 {
            self.range[0] = 1.0;
        }
    }

    /// `text` with this slider at `value`. The text stays the one record of the problem.
    pub fn moved(&self, text: &str, value: f64) -> String {
        let value = if self.is_whole { value.round() } else { value };
        let mut typed = number::plain(value, 12);
        if !self.has_range {
            // Written down now, or the range would follow the value about.
            let [low, high] = [self.range[0].min(value), self.range[1].max(value)].map(|end| number::plain(end, 12));
            typed += &format!(" in [{low}, {high}]");
        }
        text.chars().take(self.span.start).chain(typed.chars()).chain(text.chars().skip(self.span.end)).collect()
    }
}
