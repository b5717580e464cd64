//! A chart against the step that a method describes for itself.

use super::Step;
use crate::text::Text;

pub(crate) struct Chart<'a> {
    pub curves: Vec<Curve<'a>>,
    /// For a log scale, the most decades that it may span.
    pub decades: Option<f64>,
}

pub(crate) struct Curve<'a> {
    pub name: Text,
    pub role: Role,
    /// NaN where there is nothing to draw.
    pub value: Box<dyn Fn(&Step) -> f64 + 'a>,
}

/// What a curve stands for, which decides how it is drawn.
#[derive(Clone, Copy)]
pub(crate) enum Role {
    Iterates,
    Method,
    /// What another curve is compared with.
    Bound,
    /// Single steps, which are marked and not joined.
    Events,
    Constraint(usize),
}

impl<'a> Curve<'a> {
    pub fn new(name: Text, role: Role, value: impl Fn(&Step) -> f64 + 'a) -> Self {
        Self { name, role, value: Box::new(value) }
    }
}
