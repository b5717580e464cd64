//! Vectors and matrices of nodes: their products, literals and rearrangements.

use super::{Expanded, Expander};
use crate::formula::graph::Id;
use crate::formula::read::builtins::{ArrayFunction, Reduction};
use crate::formula::read::limits::{MAX_ENTRIES, too_many_at};
use crate::formula::read::shape::{self, Assembly, Multiplication, Operand, Orientation, Shape};
use crate::formula::read::source::Span;
use crate::formula::read::syntax::{Expr, Form, Operator};
use crate::formula::{Binary, Matrix};
use crate::text::{Error, text};
use std::rc::Rc;

/// Cheap to clone.
#[derive(Clone)]
pub struct Array {
    pub shape: Shape,
    /// Row by row. There is at least one.
    pub entries: Rc<[Id]>,
}

/// An array with its place in the text, which a mismatch would name.
#[derive(Clone)]
pub struct Placed {
    pub array: Array,
    pub span: Span,
}

impl Placed {
    pub fn operand(&self) -> Operand {
        self.array.operand(self.span)
    }
}

impl Array {
    pub fn scalar(entry: Id) -> Self {
        Self { shape: Shape::Scalar, entries: Rc::new([entry]) }
    }

    pub fn operand(&self, span: Span) -> Operand {
        Operand { shape: self.shape, span }
    }

    /// A scalar stands for every entry.
    pub fn entry(&self, i: usize) -> Id {
        self.entries[if self.shape == Shape::Scalar { 0 } else { i }]
    }

    pub fn transposed(&self) -> Self {
        let Shape::Matrix(rows, columns) = self.shape else {
            return Self { shape: self.shape.transposed(), entries: self.entries.clone() };
        };
        let entries = (0..rows * columns).map(|i| self.entries[i % rows * columns + i / rows]);
        Self { shape: self.shape.transposed(), entries: entries.collect() }
    }

    /// The entries of a vector, or the rows of a matrix.
    pub fn members(&self) -> impl Iterator<Item = Array> {
        let shape = Shape::vector(self.shape.extent(1), Orientation::Free);
        self.entries.chunks(shape.len()).map(move |entries| Array { shape, entries: entries.into() })
    }
}

impl Expander<'_> {
    pub(super) fn multiply(&mut self, left: &Placed, operator: Operator, right: &Placed) -> Expanded {
        let (multiplication, shape) = shape::multiply(self.source, left.operand(), operator, right.operand())?;
        let Multiplication::Matrix { rows, inner, columns } = multiplication else {
            let op = if operator == Operator::Over { Binary::Div } else { Binary::Mul };
            return self.zip(&[left.clone(), right.clone()], |graph, pair| graph.binary(op, pair[0], pair[1]));
        };
        let (graph, mut terms) = (&mut self.graph, Vec::with_capacity(inner));
        let entries = (0..rows * columns).map(|i| {
            terms.clear();
            for k in 0..inner {
                let (a, b) =
                    (left.array.entries[i / columns * inner + k], right.array.entries[k * columns + i % columns]);
                // The zeros of a matrix leave no trace, so a sparse row costs what its other entries do.
                if graph.constant_value(a) != Some(0.0) && graph.constant_value(b) != Some(0.0) {
                    terms.push(graph.binary(Binary::Mul, a, b));
                }
            }
            graph.fold(Binary::Add, &terms)
        });
        Ok(Array { shape, entries: entries.collect() })
    }

    pub(super) fn literal(&mut self, typed: &[Vec<Expr>]) -> Expanded {
        let rows = typed.iter().map(|row| self.operands(row)).collect::<Result<Vec<_>, _>>()?;
        let operands: Vec<Vec<Operand>> = rows.iter().map(|row| row.iter().map(Placed::operand).collect()).collect();
        let (assembly, shape) = shape::assemble(self.source, typed, &operands)?;
        let mut entries = Vec::with_capacity(shape.len());
        for row in &rows {
            let lines = if matches!(assembly, Assembly::Blocks) { row[0].array.shape.block()[0] } else { 1 };
            for line in 0..lines {
                entries.extend(
                    row.iter()
                        .flat_map(|Placed { array, .. }| array.entries.chunks(array.entries.len() / lines).nth(line))
                        .flatten(),
                );
            }
        }
        Ok(Array { shape, entries: entries.into() })
    }

    pub(super) fn stack(&self, members: &[Placed]) -> Expanded {
        let operands: Vec<Operand> = members.iter().map(Placed::operand).collect();
        let entries = members.iter().flat_map(|Placed { array, .. }| array.entries.iter().copied()).collect();
        Ok(Array { shape: shape::stack(self.source, &operands)?, entries })
    }

    /// The shape that `ones(3)`, `ones(2, 3)` or `ones((2, 3))` asks for.
    fn requested_shape(&mut self, sizes: &[Expr], span: Span) -> Result<Shape, Error> {
        let sizes = match sizes {
            [Expr { form: Form::Literal(rows), .. }] => &rows[0],
            _ => sizes,
        };
        let sizes = sizes.iter().map(|size| self.integer(size)).collect::<Result<Vec<i64>, _>>()?;
        let entries: f64 = sizes.iter().map(|&size| size as f64).product();
        match sizes[..] {
            _ if sizes.iter().any(|&size| size < 1) => Err(self.empty(span)),
            _ if entries > MAX_ENTRIES as f64 => {
                Err(too_many_at(self.source, span, text!("entries"), entries, MAX_ENTRIES))
            }
            [rows, columns] => Ok(Shape::matrix(rows as usize, columns as usize)),
            _ => Ok(Shape::vector(entries as usize, Orientation::Free)),
        }
    }

    pub(super) fn array_function(&mut self, function: ArrayFunction, arguments: &[Expr], span: Span) -> Expanded {
        match function {
            ArrayFunction::Filled(value) => {
                let shape = self.requested_shape(arguments, span)?;
                Ok(self.filled(shape, value.into()))
            }
            ArrayFunction::Identity => {
                let shape = self.requested_shape(&[arguments[0].clone(), arguments[0].clone()], span)?;
                let diagonal = self.filled(Shape::vector(shape.extent(0), Orientation::Column), 1.0);
                self.rearrange(ArrayFunction::Diagonal, &diagonal, span)
            }
            ArrayFunction::Linspace => {
                let shape = self.requested_shape(&arguments[2..], span)?;
                let (Some(first), Some(last)) = (self.constant(&arguments[0])?, self.constant(&arguments[1])?) else {
                    return Err(self.source.error(
                        span,
                        text!("This is not a finite number."),
                        text!("Write a number here."),
                    ));
                };
                let value = |i: usize| first + (last - first) * i as f64 / (shape.len() - 1).max(1) as f64;
                Ok(Array { shape, entries: (0..shape.len()).map(|i| self.graph.constant(value(i))).collect() })
            }
            ArrayFunction::Stack => self.operands(arguments).and_then(|members| self.stack(&members)),
            _ => self.expand(&arguments[0]).and_then(|array| self.rearrange(function, &array, arguments[0].span)),
        }
    }

    pub(super) fn rearrange(&mut self, function: ArrayFunction, array: &Array, span: Span) -> Expanded {
        let shape = shape::rearrange(self.source, function, array.operand(span))?;
        let (graph, entries, width) = (&mut self.graph, &array.entries, array.shape.extent(1));
        let diagonal = || (0..array.shape.extent(0).min(width)).map(|i| entries[i * width + i]);
        let entries: Vec<Id> = match function {
            ArrayFunction::Length => vec![graph.constant(array.shape.extent(0) as f64)],
            ArrayFunction::Diagonal if shape.is_matrix() => {
                let (zero, n) = (graph.constant(0.0), entries.len());
                (0..n * n).map(|i| if i / n == i % n { entries[i / n] } else { zero }).collect()
            }
            ArrayFunction::Diagonal => diagonal().collect(),
            ArrayFunction::Trace => vec![graph.fold(Binary::Add, &diagonal().collect::<Vec<_>>())],
            ArrayFunction::Differences => {
                entries.windows(2).map(|pair| graph.binary(Binary::Sub, pair[1], pair[0])).collect()
            }
            ArrayFunction::RunningSums => {
                let mut sum = graph.constant(0.0);
                let running = entries.iter().map(|&entry| {
                    sum = graph.binary(Binary::Add, sum, entry);
                    sum
                });
                running.collect()
            }
            ArrayFunction::Inverse if shape == Shape::Scalar => {
                let one = graph.constant(1.0);
                vec![graph.binary(Binary::Div, one, entries[0])]
            }
            ArrayFunction::Inverse => {
                let values = entries.iter().map(|&entry| graph.constant_value(entry).unwrap_or(f64::NAN));
                // The entries are taken and given back column by column, and the two transpositions cancel.
                let inverse = Matrix::from_iterator(width, width, values).lu().try_inverse();
                let singular =
                    || self.source.error(span, text!("This matrix has no inverse."), text!("Check its entries."));
                inverse.ok_or_else(singular)?.iter().map(|&value| graph.constant(value)).collect()
            }
            _ if shape == array.shape => entries.to_vec(),
            _ => {
                return Ok(self.reduce(
                    Reduction::Sum,
                    array,
                    Some(if function == ArrayFunction::OnesTimes { 1 } else { 2 }),
                ));
            }
        };
        Ok(Array { shape, entries: entries.into() })
    }
}
