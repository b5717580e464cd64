//! The shape of each form of formula, as far as it can be told.

use super::sizes::AsVector;
use super::{Checker, Inferred, Pending};
use crate::formula::read::builtins::{ArrayFunction, Builtin, INNER, Meaning, Reduction, VECTOR_NORM};
use crate::formula::read::limits::{MAX_DEPTH, MAX_ENTRIES, too_many_at};
use crate::formula::read::shape::{self, Exponentiation, Multiplication, Operand, Orientation, Shape};
use crate::formula::read::source::Span;
use crate::formula::read::syntax::{Expr, Factor, Form, Name, Operator, Symbol};
use crate::text::{Error, text};

type Checked = Result<Inferred, Error>;

/// A part of a formula, with what is known of it.
pub struct Part {
    pub inferred: Inferred,
    span: Span,
}

impl Part {
    pub fn operand(&self) -> Option<Operand> {
        Some(Operand { shape: self.inferred.shape()?, span: self.span })
    }
}

fn are_constant(parts: &[Part]) -> bool {
    parts.iter().all(|part| part.inferred.is_constant())
}

impl Checker<'_> {
    pub(super) fn part(&mut self, formula: &Expr) -> Result<Part, Error> {
        Ok(Part { inferred: self.infer(formula)?, span: formula.span })
    }

    fn parts<'e>(&mut self, formulas: impl IntoIterator<Item = &'e Expr>) -> Result<Vec<Part>, Error> {
        formulas.into_iter().map(|formula| self.part(formula)).collect()
    }

    pub(super) fn infer(&mut self, formula: &Expr) -> Checked {
        if self.depth > MAX_DEPTH {
            let cause = text!("These functions call one another too deeply.");
            return Err(self.source.error(formula.span, cause, text!("Make the problem smaller.")));
        }
        self.depth += 1;
        let inferred = self.form(formula)?;
        self.depth -= 1;
        let entries = inferred.shape().map_or(1, Shape::len);
        if entries > MAX_ENTRIES {
            return Err(too_many_at(self.source, formula.span, text!("entries"), entries as f64, MAX_ENTRIES));
        }
        // A name costs nothing, however large its value.
        self.charge(if formula.name().is_some() { 1 } else { entries }, formula.span)?;
        Ok(inferred)
    }

    fn form(&mut self, formula: &Expr) -> Checked {
        match &formula.form {
            Form::Number(..) | Form::Infinity => Ok(Inferred::CONSTANT),
            Form::Name(name) => Ok(self.name(name)),
            Form::Index(index) => self.index(index, formula.span),
            Form::Negative(inner) => self.infer(inner),
            Form::Sum(_) | Form::Cases(_) => {
                let parts = self.parts(formula.children())?;
                self.entrywise(&parts)
            }
            Form::Product(factors) => self.product(factors),
            Form::Power(base, exponent) => self.power(base, exponent),
            Form::Transpose(inner) => self.infer(inner).map(|inner| self.transpose(inner)),
            Form::Call(builtin, arguments) => self.call(builtin, arguments, formula),
            Form::Apply(name, arguments) => self.apply(name, arguments),
            Form::Literal(rows) => self.literal(rows),
            Form::Iterated(iterated) => self.iterated(iterated, formula.span),
        }
    }

    fn name(&mut self, name: &Name) -> Inferred {
        match name.symbol {
            Symbol::Variable(i) => {
                self.evidence[i].stands_whole = true;
                match self.constants.sizes.variables[i] {
                    Some(Shape::Vector(1, _)) => Inferred::SCALAR,
                    Some(shape) => Inferred::varying(shape),
                    None => Inferred::Pending(Pending { variables: vec![i], ..Pending::default() }),
                }
            }
            Symbol::Definition(i) => self.definitions[i].clone(),
            Symbol::Local(slot) => self.locals[slot].clone(),
            Symbol::Size(i) if self.constants.sizes.letters[i].is_none() => {
                self.open.get_or_insert(name.span);
                Inferred::UNKNOWN
            }
            _ => Inferred::CONSTANT,
        }
    }

    /// An operation on corresponding entries.
    pub(super) fn entrywise(&mut self, parts: &[Part]) -> Checked {
        let (mut known, mut pending): (Option<Operand>, Option<Pending>) = (None, None);
        for part in parts {
            match (&part.inferred, part.operand()) {
                (Inferred::Pending(own), _) => {
                    let all = pending.get_or_insert_with(Pending::default);
                    for &variable in &own.variables {
                        if !all.variables.contains(&variable) {
                            all.variables.push(variable);
                        }
                    }
                    (all.transposed, all.partial) = (all.transposed || own.transposed, all.partial || own.partial);
                }
                (_, Some(own)) if own.shape != Shape::Scalar => {
                    let shape = known.map_or(Ok(own.shape), |known| shape::broadcast(self.source, known, own))?;
                    known = Some(Operand { shape, ..own });
                    self.charge(shape.len(), own.span)?;
                }
                _ => {}
            }
        }
        Ok(match (known, pending) {
            (Some(known), Some(pending)) => {
                self.suggest(&pending, known.shape);
                Inferred::varying(known.shape)
            }
            (None, Some(pending)) => Inferred::Pending(pending),
            (known, None) => Inferred::Known {
                shape: known.map_or(Shape::Scalar, |known| known.shape),
                constant: are_constant(parts),
            },
        })
    }

    /// Notes the variables that an equation of vectors has as terms: the s of `Ax + s = b` is a vector.
    pub(super) fn equate(&mut self, sides: [&Expr; 2]) {
        for side in sides {
            let terms = if let Form::Sum(_) = side.form { side.children() } else { vec![side] };
            for term in terms {
                if let Some(Symbol::Variable(i)) = term.symbol() {
                    self.evidence[i].equated = true;
                }
            }
        }
    }

    fn transpose(&mut self, inner: Inferred) -> Inferred {
        self.use_as_vector(&inner, AsVector::Surely);
        match inner {
            Inferred::Known { shape, constant } => Inferred::Known { shape: shape.transposed(), constant },
            Inferred::Pending(pending) => Inferred::Pending(Pending { transposed: !pending.transposed, ..pending }),
        }
    }

    fn product(&mut self, factors: &[Factor]) -> Checked {
        let mut left = self.part(&factors[0].value)?;
        for factor in &factors[1..] {
            let right = self.part(&factor.value)?;
            let span = left.span.to(right.span);
            left = Part { inferred: self.multiply(left, factor.operator, right)?, span };
        }
        Ok(left.inferred)
    }

    fn multiply(&mut self, left: Part, operator: Operator, right: Part) -> Checked {
        if let (Some(first), Some(second)) = (left.operand(), right.operand()) {
            let (multiplication, shape) = shape::multiply(self.source, first, operator, second)?;
            let operations = match multiplication {
                Multiplication::Matrix { inner, .. } => shape.len().saturating_mul(2 * inner),
                Multiplication::Entrywise => shape.len(),
            };
            self.charge(operations, first.span.to(second.span))?;
            return Ok(Inferred::Known { shape, constant: are_constant(&[left, right]) });
        }
        let is_scalar = |part: &Part| part.inferred.shape() == Some(Shape::Scalar);
        if is_scalar(&left) || is_scalar(&right) || matches!(operator, Operator::Entrywise | Operator::Over) {
            return self.entrywise(&[left, right]);
        }
        let column = |length| Shape::vector(length, Orientation::Column);
        let is_explicit = matches!(operator, Operator::MatrixTimes | Operator::Dot);
        match (&left.inferred, &right.inferred) {
            (Inferred::Pending(first), Inferred::Pending(second))
                if first.transposed || operator == Operator::MatrixTimes =>
            {
                self.use_as_vector(&left.inferred, AsVector::Surely);
                self.use_as_vector(&right.inferred, AsVector::Likely);
                Ok(if first.partial || second.partial { Inferred::UNKNOWN } else { Inferred::SCALAR })
            }
            (&Inferred::Known { shape, .. }, Inferred::Pending(pending)) => match shape {
                Shape::Matrix(..) if operator == Operator::ArrayTimes && self.source.is_python() => {
                    self.use_as_vector(&right.inferred, AsVector::Likely);
                    self.entrywise(&[left, right])
                }
                Shape::Matrix(rows, columns) => {
                    self.require(pending, column(columns)).map(|()| Inferred::varying(column(rows)))
                }
                Shape::Vector(length, orientation) if is_explicit || orientation == Orientation::Row => {
                    self.require(pending, column(length)).map(|()| Inferred::SCALAR)
                }
                _ => Ok(self.scale_or_pair(pending, shape, operator)),
            },
            (Inferred::Pending(pending), &Inferred::Known { shape, .. }) if pending.transposed || is_explicit => {
                self.require(pending, column(shape.extent(0)))?;
                Ok(Inferred::varying(Shape::matrix(1, shape.extent(1))))
            }
            (Inferred::Pending(pending), &Inferred::Known { shape, .. }) => {
                Ok(self.scale_or_pair(pending, shape, operator))
            }
            _ => self.entrywise(&[left, right]),
        }
    }

    /// The product of a variable of unknown size with an array, where a number would do as well as an array.
    fn scale_or_pair(&mut self, pending: &Pending, shape: Shape, operator: Operator) -> Inferred {
        // In `||a t - b||` and `sum((a t - b)^2)`, t is a number unless something else shows that it is not.
        let has_sign = |&i: &usize| {
            self.evidence[i].as_vector != AsVector::No
                || (operator == Operator::Times && (!self.in_norm || self.has_vector_name(i)))
        };
        if pending.variables.iter().all(has_sign) && (!shape.is_matrix() || operator == Operator::ArrayTimes) {
            self.suggest(pending, shape);
        }
        Inferred::UNKNOWN
    }

    fn power(&mut self, base: &Expr, exponent: &Expr) -> Checked {
        let first = self.part(base)?;
        match first.operand().map(|base| shape::exponentiate(self.source, base, exponent)).transpose()? {
            Some(Exponentiation::Transpose) => Ok(self.transpose(first.inferred)),
            Some(Exponentiation::Inverse) => self.rearrange(ArrayFunction::Inverse, first),
            // Whether T transposes is told once the base has a size.
            None if exponent.is_spelled("T") => Ok(Inferred::UNKNOWN),
            _ => {
                let second = self.part(exponent)?;
                self.entrywise(&[first, second])
            }
        }
    }

    fn call(&mut self, builtin: &Builtin, arguments: &[Expr], whole: &Expr) -> Checked {
        let outer = (self.expects_total, self.in_norm);
        self.in_norm |= matches!(builtin.meaning, Meaning::Norm | Meaning::Reduce(_));
        self.expects_total |= matches!(builtin.meaning, Meaning::Reduce(_));
        let mut parts = self.parts(arguments)?;
        (self.expects_total, self.in_norm) = outer;
        let constant = are_constant(&parts);
        match builtin.meaning {
            Meaning::Reduce(reduction) if parts.len() == 1 || !reduction.takes_several() => {
                self.reduce(reduction, &parts[0], shape::axis(reduction, arguments))
            }
            Meaning::Norm => {
                self.use_as_vector(
                    &parts[0].inferred,
                    if builtin == &VECTOR_NORM { AsVector::Likely } else { AsVector::Perhaps },
                );
                self.charge(4 * parts[0].inferred.shape().map_or(0, Shape::len), whole.span)?;
                Ok(Inferred::Known { shape: Shape::Scalar, constant })
            }
            Meaning::Dot
                if builtin == &INNER
                    && parts.iter().any(|part| part.inferred.shape().is_some_and(Shape::is_matrix)) =>
            {
                parts.iter().for_each(|part| self.use_as_vector(&part.inferred, AsVector::Surely));
                self.entrywise(&parts).map(|_| Inferred::Known { shape: Shape::Scalar, constant })
            }
            Meaning::Dot => {
                let right = parts.remove(1);
                self.multiply(parts.remove(0), Operator::MatrixTimes, right)
            }
            Meaning::Array(ArrayFunction::Stack) => match parts.iter().map(Part::operand).collect::<Option<Vec<_>>>() {
                Some(members) => Ok(Inferred::Known { shape: shape::stack(self.source, &members)?, constant }),
                None => Ok(Inferred::UNKNOWN),
            },
            Meaning::Array(ArrayFunction::Filled(_) | ArrayFunction::Identity | ArrayFunction::Linspace) => {
                if parts.iter().any(|part| part.operand().is_none()) {
                    return Ok(Inferred::UNKNOWN);
                } else if !constant {
                    return Err(self.constants.not_whole(whole.span));
                }
                Ok(Inferred::Known { shape: self.constants.expand(whole)?.shape, constant })
            }
            Meaning::Array(function) => self.rearrange(function, parts.remove(0)),
            _ => self.entrywise(&parts),
        }
    }

    fn reduce(&mut self, reduction: Reduction, part: &Part, axis: Option<usize>) -> Checked {
        self.use_as_vector(&part.inferred, AsVector::Likely);
        let Some(Operand { shape, span }) = part.operand() else {
            return Ok(if axis.is_some() { Inferred::UNKNOWN } else { Inferred::SCALAR });
        };
        if shape.is_matrix()
            && axis.is_none()
            && !self.expects_total
            && !self.source.is_python()
            && reduction != Reduction::SumOfSquares
        {
            let cause =
                text!("Of a matrix, MATLAB takes this column by column, and NumPy takes it of all the entries.");
            return Err(self.source.error(
                span,
                cause,
                text!("Write sum(X, 1) for the columns, or sum(sum(X)) for all."),
            ));
        }
        self.charge(2 * shape.len(), span)?;
        Ok(Inferred::Known { shape: shape::reduce(shape, axis), constant: part.inferred.is_constant() })
    }

    fn rearrange(&mut self, function: ArrayFunction, part: Part) -> Checked {
        let is_scaled_ones = function == ArrayFunction::TimesOnes
            && matches!(&part.inferred, Inferred::Pending(pending) if !pending.transposed);
        if !is_scaled_ones {
            self.use_as_vector(&part.inferred, AsVector::Surely);
        }
        let Some(operand) = part.operand() else {
            let is_total =
                matches!(function, ArrayFunction::OnesTimes | ArrayFunction::TimesOnes | ArrayFunction::Trace);
            return Ok(if is_total && !is_scaled_ones { Inferred::SCALAR } else { Inferred::UNKNOWN });
        };
        let (shape, constant) = (shape::rearrange(self.source, function, operand)?, part.inferred.is_constant());
        if function == ArrayFunction::Inverse && shape.is_matrix() && !constant {
            let cause = text!("Only a constant matrix can be inverted.");
            return Err(self.source.error(part.span, cause, text!("Write the inverse out.")));
        }
        let passes = if function == ArrayFunction::Inverse { shape.extent(0) / 4 } else { 1 };
        self.charge(operand.shape.len() * passes, part.span)?;
        Ok(Inferred::Known { shape, constant: constant || function == ArrayFunction::Length })
    }

    fn apply(&mut self, name: &Name, arguments: &[Expr]) -> Checked {
        let Symbol::Definition(i) = name.symbol else { return Ok(Inferred::UNKNOWN) };
        let (definition, parts) = (&self.problem.definitions[i], self.parts(arguments)?);
        let values = arguments.iter().zip(&parts).map(|(argument, part)| self.value(argument, &part.inferred));
        let values = values.collect::<Result<Vec<_>, _>>()?;
        let constant = are_constant(&parts);
        for ((parameter, part), value) in definition.parameters.iter().zip(parts).zip(values) {
            if let Symbol::Local(slot) = parameter.symbol {
                (self.locals[slot], self.constants.locals[slot]) = (part.inferred, value);
            }
        }
        // To evaluate the call would evaluate every argument, used or not.
        Ok(match self.infer(&definition.value)? {
            Inferred::Known { shape, .. } if !constant => Inferred::varying(shape),
            inferred => inferred,
        })
    }

    fn literal(&mut self, typed: &[Vec<Expr>]) -> Checked {
        let rows = typed.iter().map(|row| self.parts(row)).collect::<Result<Vec<_>, _>>()?;
        let operands: Option<Vec<Vec<Operand>>> =
            rows.iter().map(|row| row.iter().map(Part::operand).collect()).collect();
        let Some(operands) = operands else { return Ok(Inferred::UNKNOWN) };
        let (_, shape) = shape::assemble(self.source, typed, &operands)?;
        Ok(Inferred::Known { shape, constant: rows.iter().all(|row| are_constant(row)) })
    }
}
