//! Writes formulas out, entry by entry and term by term, as nodes of the scalar graph.
//!
//! Each gets the nodes that its written-out form would get, so the structure that the methods look for survives:
//! ‖v‖₁ is a sum of absolute values, and ‖v‖∞ is their maximum.

mod arrays;
mod cases;
mod families;
mod functions;

pub use arrays::{Array, Placed};

use super::check::Sizes;
use super::limits::{MAX_OPERATIONS, too_much_work};
use super::resolve::Symbols;
use super::shape::{self, Operand, Shape};
use super::source::{Source, Span};
use super::syntax::{Expr, Form, Name, Problem, Symbol};
use super::variables::Coordinates;
use crate::formula::graph::{Graph, Id};
use crate::formula::{Binary, Unary};
use crate::text::{Error, text};
use std::f64::consts::{E, PI};

type Expanded = Result<Array, Error>;

pub struct Expander<'a> {
    source: &'a Source,
    problem: &'a Problem,
    symbols: &'a Symbols,
    pub graph: Graph,
    pub sizes: Sizes,
    /// Empty while the problem is checked, when only constants are expanded.
    pub coordinates: Coordinates,
    pub definitions: Vec<Option<Array>>,
    pub locals: Vec<Option<Array>>,
    /// The definitions whose values have served as an index or a size.
    pub counts: Vec<bool>,
    work: usize,
}

impl<'a> Expander<'a> {
    pub fn new(source: &'a Source, problem: &'a Problem, symbols: &'a Symbols, sizes: Sizes) -> Self {
        Self {
            source,
            problem,
            symbols,
            graph: Graph::default(),
            sizes,
            coordinates: Coordinates::default(),
            definitions: vec![None; problem.definitions.len()],
            locals: vec![None; symbols.locals],
            counts: vec![false; problem.definitions.len()],
            work: 0,
        }
    }

    pub fn expand(&mut self, formula: &Expr) -> Expanded {
        // The check has kept the work within its limit, but it evaluates constants in each of its rounds.
        self.work += 1;
        if self.work > 8 * MAX_OPERATIONS {
            return Err(too_much_work(self.source, formula.span));
        }
        match &formula.form {
            Form::Number(value, _) => Ok(self.filled(Shape::Scalar, *value)),
            Form::Infinity => Ok(self.filled(Shape::Scalar, f64::INFINITY)),
            Form::Name(name) => self.name(name),
            Form::Index(index) => self.index(index, formula.span),
            Form::Negative(inner) => self.expand(inner).map(|inner| self.map(&inner, Unary::Neg)),
            Form::Sum(terms) => {
                let mut total = self.operand(&terms[0].value)?;
                for term in &terms[1..] {
                    let (op, span) =
                        (if term.subtracted { Binary::Sub } else { Binary::Add }, total.span.to(term.value.span));
                    let operands = [total, self.operand(&term.value)?];
                    total =
                        Placed { array: self.zip(&operands, |graph, pair| graph.binary(op, pair[0], pair[1]))?, span };
                }
                Ok(total.array)
            }
            Form::Product(factors) => {
                let mut total = self.operand(&factors[0].value)?;
                for factor in &factors[1..] {
                    let right = self.operand(&factor.value)?;
                    total = Placed {
                        array: self.multiply(&total, factor.operator, &right)?,
                        span: total.span.to(right.span),
                    };
                }
                Ok(total.array)
            }
            Form::Power(base, exponent) => self.power(base, exponent),
            Form::Transpose(inner) => Ok(self.expand(inner)?.transposed()),
            Form::Call(builtin, arguments) => self.call(builtin, arguments, formula.span),
            Form::Apply(name, arguments) => self.apply(name, arguments),
            Form::Literal(rows) => self.literal(rows),
            Form::Iterated(iterated) => self.iterated(iterated, formula.span),
            Form::Cases(cases) => self.cases(cases),
        }
    }

    pub fn operand(&mut self, formula: &Expr) -> Result<Placed, Error> {
        Ok(Placed { array: self.expand(formula)?, span: formula.span })
    }

    fn operands<'e>(&mut self, formulas: impl IntoIterator<Item = &'e Expr>) -> Result<Vec<Placed>, Error> {
        formulas.into_iter().map(|formula| self.operand(formula)).collect()
    }

    pub fn filled(&mut self, shape: Shape, value: f64) -> Array {
        Array { shape, entries: std::iter::repeat_n(self.graph.constant(value), shape.len()).collect() }
    }

    fn map(&mut self, array: &Array, op: Unary) -> Array {
        Array { shape: array.shape, entries: array.entries.iter().map(|&entry| self.graph.unary(op, entry)).collect() }
    }

    /// Combines the corresponding entries of `operands`.
    pub fn zip(&mut self, operands: &[Placed], mut combine: impl FnMut(&mut Graph, &[Id]) -> Id) -> Expanded {
        let mut whole = Operand { shape: Shape::Scalar, span: Span::default() };
        for Placed { array, span } in operands.iter().filter(|Placed { array, .. }| array.shape != Shape::Scalar) {
            whole = Operand { shape: shape::broadcast(self.source, whole, array.operand(*span))?, span: *span };
        }
        let mut entries = Vec::with_capacity(operands.len());
        let combined = (0..whole.shape.len()).map(|i| {
            entries.clear();
            entries.extend(operands.iter().map(|Placed { array, .. }| array.entry(i)));
            combine(&mut self.graph, &entries)
        });
        Ok(Array { shape: whole.shape, entries: combined.collect() })
    }

    fn name(&mut self, name: &Name) -> Expanded {
        let array = match name.symbol {
            Symbol::Pi => Some(self.filled(Shape::Scalar, PI)),
            Symbol::E => Some(self.filled(Shape::Scalar, E)),
            Symbol::Variable(i) => self.sizes.variables[i].map(|shape| self.variable(i, shape)),
            Symbol::Definition(i) => self.definitions[i].clone(),
            Symbol::Local(slot) => self.locals[slot].clone(),
            Symbol::Size(i) => self.sizes.letters[i].map(|value| self.filled(Shape::Scalar, value as f64)),
            Symbol::Unresolved => None,
        };
        array.ok_or_else(|| {
            let cause = text!("“{}” is never given a value.", name.spelling.as_str());
            self.source.error(name.span, cause, text!("Write “let a = 1”."))
        })
    }

    fn variable(&mut self, variable: usize, shape: Shape) -> Array {
        let shape = if shape.len() == 1 { Shape::Scalar } else { shape };
        match self.coordinates.of(variable) {
            [] => self.filled(shape, 0.0),
            entries => {
                Array { shape, entries: entries.iter().map(|entry| self.graph.variable(entry.position)).collect() }
            }
        }
    }

    fn apply(&mut self, name: &Name, arguments: &[Expr]) -> Expanded {
        let Symbol::Definition(i) = name.symbol else { return self.name(name) };
        let (definition, operands) = (&self.problem.definitions[i], self.operands(arguments)?);
        for (parameter, Placed { array, .. }) in definition.parameters.iter().zip(operands) {
            if let Symbol::Local(slot) = parameter.symbol {
                self.locals[slot] = Some(array);
            }
        }
        self.expand(&definition.value)
    }

    /// Its value, if it is one number with no variable in it.
    pub fn constant(&mut self, formula: &Expr) -> Result<Option<f64>, Error> {
        let array = self.expand(formula)?;
        Ok(self.graph.constant_value(array.entries[0]).filter(|_| array.shape == Shape::Scalar))
    }

    pub fn integer(&mut self, formula: &Expr) -> Result<i64, Error> {
        // Sums and differences of such numbers are still exact.
        const LARGEST: f64 = 1e15;
        if let Some((Name { symbol: Symbol::Definition(i), .. }, _)) = formula.shifted_name() {
            self.counts[*i] = true;
        }
        let value = self.constant(formula)?.filter(|value| value.fract() == 0.0 && value.abs() <= LARGEST);
        value.map(|value| value as i64).ok_or_else(|| self.not_whole(formula.span))
    }

    pub fn not_whole(&self, span: Span) -> Error {
        let cause = text!("An index or a size must be a whole number, with no variable in it.");
        self.source.error(span, cause, text!("For a product, write *."))
    }

    pub fn empty(&self, span: Span) -> Error {
        self.source.error(span, text!("This has no entries."), text!("Check the range of its index."))
    }
}
