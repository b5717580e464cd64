//! Powers, functions of numbers, and functions that combine the entries of a vector.

use super::{Array, Expanded, Expander, Placed};
use crate::formula::graph::{Graph, Id};
use crate::formula::read::builtins::{ArrayFunction, Builtin, Entrywise, INNER, Meaning, Reduction};
use crate::formula::read::shape::{self, Exponentiation, Operand, Shape};
use crate::formula::read::source::Span;
use crate::formula::read::syntax::{Expr, Factor, Form, Operator};
use crate::formula::{Binary, Unary};
use crate::text::{Error, text};

impl Expander<'_> {
    pub(super) fn power(&mut self, base: &Expr, exponent: &Expr) -> Expanded {
        // ‖v‖ₚᵖ is a plain sum, which is smooth at 0 although the norm is not.
        if let Form::Call(builtin, arguments) = &base.form
            && let (Meaning::Norm, [vector, order]) = (builtin.meaning, &arguments[..])
            && let Some(p) = self.same_constant(order, exponent)?.filter(|&p| p > 1.0 && p != 2.0 && p.is_finite())
        {
            let vector = self.expand(vector)?;
            return Ok(Array::scalar(sum_of_powers(&mut self.graph, &vector.entries, p)));
        }
        let array = self.expand(base)?;
        match shape::exponentiate(self.source, array.operand(base.span), exponent)? {
            Exponentiation::Transpose => Ok(array.transposed()),
            Exponentiation::Inverse => self.rearrange(ArrayFunction::Inverse, &array, base.span),
            Exponentiation::Entrywise => self.raise(array, base.span, exponent),
        }
    }

    fn same_constant(&mut self, first: &Expr, second: &Expr) -> Result<Option<f64>, Error> {
        if !first.children().is_empty() || !second.children().is_empty() {
            return Ok(None);
        }
        let (value, other) = (self.constant(first)?, self.constant(second)?);
        Ok(value.filter(|_| value == other))
    }

    /// A typed fraction with an odd denominator is a real root.
    fn raise(&mut self, base: Array, span: Span, exponent: &Expr) -> Expanded {
        if let Some((p, q)) = literal_fraction(exponent).filter(|&(_, q)| q % 2 == 1 && q > 1) {
            return Ok(self.map(&base, Unary::Root(p, q)));
        }
        let operands = [Placed { array: base, span }, self.operand(exponent)?];
        self.zip(&operands, |graph, pair| graph.binary(Binary::Pow, pair[0], pair[1]))
    }

    pub(super) fn call(&mut self, builtin: &Builtin, arguments: &[Expr], span: Span) -> Expanded {
        match (builtin.meaning, arguments) {
            (Meaning::Entrywise(Entrywise::Pow), [base, exponent]) => {
                let array = self.expand(base)?;
                self.raise(array, base.span, exponent)
            }
            (Meaning::Entrywise(Entrywise::Root), [radicand, index]) => {
                let factors = [(Operator::Times, Expr::whole_number(1, span)), (Operator::Over, index.clone())];
                let exponent =
                    Form::Product(factors.map(|(operator, value)| Factor { operator, value }).into()).at(span);
                let array = self.expand(radicand)?;
                self.raise(array, radicand.span, &exponent)
            }
            (Meaning::Norm, _) => self.norm(&arguments[0], arguments.get(1)),
            (Meaning::Array(function), _) => self.array_function(function, arguments, span),
            (meaning, _) => {
                let operands = self.operands(arguments)?;
                match meaning {
                    Meaning::Reduce(reduction) if operands.len() == 1 || !reduction.takes_several() => {
                        Ok(self.reduce(reduction, &operands[0].array, shape::axis(reduction, arguments)))
                    }
                    Meaning::Reduce(reduction) => {
                        self.zip(&operands, |graph, entries| combine(graph, reduction, entries))
                    }
                    Meaning::Entrywise(function) => {
                        self.zip(&operands, |graph, entries| apply(graph, function, entries))
                    }
                    _ if builtin == &INNER && operands.iter().any(|Placed { array, .. }| array.shape.is_matrix()) => {
                        let products = self.multiply(&operands[0], Operator::Entrywise, &operands[1])?;
                        Ok(self.reduce(Reduction::Sum, &products, None))
                    }
                    _ => self.multiply(&operands[0], Operator::MatrixTimes, &operands[1]),
                }
            }
        }
    }

    pub(super) fn reduce(&mut self, reduction: Reduction, array: &Array, axis: Option<usize>) -> Array {
        let shape = shape::reduce(array.shape, axis);
        let lines = if axis == Some(1) { array.transposed() } else { array.clone() };
        let entries =
            lines.entries.chunks(array.shape.len() / shape.len()).map(|line| combine(&mut self.graph, reduction, line));
        Array { shape, entries: entries.collect() }
    }

    fn norm(&mut self, vector: &Expr, order: Option<&Expr>) -> Expanded {
        let array = self.expand(vector)?;
        let is_frobenius = order.is_some_and(|order| matches!(&order.form, Form::Number(_, digits) if digits == "F"));
        if array.shape.is_matrix() && !is_frobenius {
            let operand = Operand { shape: array.shape, span: vector.span };
            return Err(shape::unfit(
                self.source,
                operand,
                text!("a vector"),
                text!("For the Frobenius norm, write ||X||_F."),
            ));
        }
        let p = match order.map(|order| Ok::<_, Error>((order, self.constant(order)?))).transpose()? {
            None => 2.0,
            Some((_, Some(p))) if p >= 1.0 => p,
            // An abbreviation that has variables in it is one more entry.
            Some((entry, None)) if array.shape == Shape::Scalar => {
                let entries = [&array.entries[..], &self.expand(entry)?.entries].concat();
                return Ok(Array::scalar(self.graph.norm(&entries)));
            }
            Some((order, _)) => {
                let cause = text!("The order of a norm is a number from 1 up, or inf.");
                return Err(self.source.error(
                    order.span,
                    cause,
                    text!("For the length of (a, b), write hypot(a, b)."),
                ));
            }
        };
        if let Some(order) = order.filter(|_| array.shape == Shape::Scalar && p != 1.0) {
            let typed = self.source.excerpt(order.span);
            self.source
                .note(text!("The {} of this norm is its order. For the length of (a, b), write hypot(a, b).", typed));
        }
        let graph = &mut self.graph;
        Ok(Array::scalar(match p {
            _ if p == 2.0 || array.shape == Shape::Scalar => graph.norm(&array.entries),
            1.0 | f64::INFINITY => {
                let sizes: Vec<Id> = array.entries.iter().map(|&entry| graph.abs(entry)).collect();
                graph.fold(if p == 1.0 { Binary::Add } else { Binary::Max }, &sizes)
            }
            _ => {
                let (sum, root) = (sum_of_powers(graph, &array.entries, p), graph.constant(1.0 / p));
                graph.binary(Binary::Pow, sum, root)
            }
        }))
    }
}

/// ∑ |entry|ᵖ. An even power needs no bars, and so has no kink.
fn sum_of_powers(graph: &mut Graph, entries: &[Id], p: f64) -> Id {
    let exponent = graph.constant(p);
    let power = |&entry: &Id| {
        let size = if p % 2.0 == 0.0 { entry } else { graph.abs(entry) };
        graph.binary(Binary::Pow, size, exponent)
    };
    let powers: Vec<Id> = entries.iter().map(power).collect();
    graph.fold(Binary::Add, &powers)
}

fn each(graph: &mut Graph, op: Unary, entries: &[Id]) -> Vec<Id> {
    entries.iter().map(|&entry| graph.unary(op, entry)).collect()
}

pub fn combine(graph: &mut Graph, reduction: Reduction, entries: &[Id]) -> Id {
    match reduction {
        Reduction::Sum => graph.fold(Binary::Add, entries),
        Reduction::Product => graph.fold(Binary::Mul, entries),
        Reduction::Max => graph.fold(Binary::Max, entries),
        Reduction::LogSumExp => graph.fold(Binary::LogAddExp, entries),
        Reduction::Min => {
            let mirrored = each(graph, Unary::Neg, entries);
            let greatest = graph.fold(Binary::Max, &mirrored);
            graph.unary(Unary::Neg, greatest)
        }
        Reduction::SumOfSquares => sum_of_powers(graph, entries, 2.0),
        Reduction::Mean => {
            let (sum, count) = (graph.fold(Binary::Add, entries), graph.constant(entries.len() as f64));
            graph.binary(Binary::Div, sum, count)
        }
        // A product of roots, since it has a value only where no entry is negative.
        Reduction::GeometricMean => {
            let exponent = graph.constant(1.0 / entries.len() as f64);
            let roots: Vec<Id> = entries.iter().map(|&entry| graph.binary(Binary::Pow, entry, exponent)).collect();
            graph.fold(Binary::Mul, &roots)
        }
    }
}

fn apply(graph: &mut Graph, function: Entrywise, arguments: &[Id]) -> Id {
    let a = arguments[0];
    let then = |graph: &mut Graph, ops: &[Unary]| ops.iter().fold(a, |inner, &op| graph.unary(op, inner));
    let with_zero = |graph: &mut Graph, op: Binary, a: Id| {
        let zero = graph.constant(0.0);
        graph.binary(op, a, zero)
    };
    match function {
        Entrywise::Plain(op) => graph.unary(op, a),
        Entrywise::Reciprocal(op) => then(graph, &[op, Unary::Powi(-1)]),
        Entrywise::Abs => graph.abs(a),
        Entrywise::Cbrt => graph.unary(Unary::Root(1, 3), a),
        Entrywise::Ceil => then(graph, &[Unary::Neg, Unary::Floor, Unary::Neg]),
        Entrywise::LogBase(base) => {
            let base = graph.constant(f64::from(base));
            apply(graph, Entrywise::Log, &[a, base])
        }
        Entrywise::ExpBase(base) => {
            let base = graph.constant(f64::from(base));
            graph.binary(Binary::Pow, base, a)
        }
        Entrywise::Log => {
            let logs = each(graph, Unary::Ln, arguments);
            graph.fold(Binary::Div, &logs)
        }
        Entrywise::Hypot => graph.norm(arguments),
        Entrywise::Atan2 => graph.fold(Binary::Atan2, arguments),
        Entrywise::Pow | Entrywise::Root => graph.fold(Binary::Pow, arguments),
        Entrywise::PositivePart => with_zero(graph, Binary::Max, a),
        Entrywise::NegativePart => {
            let opposite = graph.unary(Unary::Neg, a);
            with_zero(graph, Binary::Max, opposite)
        }
        Entrywise::SquaredPositivePart => {
            let part = with_zero(graph, Binary::Max, a);
            graph.unary(Unary::Square, part)
        }
        // The root keeps it to the branch on which t > 0.
        Entrywise::PositiveReciprocal => then(graph, &[Unary::Sqrt, Unary::Powi(-2)]),
        Entrywise::Softplus => with_zero(graph, Binary::LogAddExp, a),
        Entrywise::Huber => {
            let Some(&width) = arguments.get(1) else { return graph.unary(Unary::Huber, a) };
            let scaled = graph.binary(Binary::Div, a, width);
            let factors = [graph.unary(Unary::Square, width), graph.unary(Unary::Huber, scaled)];
            graph.fold(Binary::Mul, &factors)
        }
        Entrywise::Entropy => {
            let factors = [graph.unary(Unary::Neg, a), graph.unary(Unary::Ln, a)];
            graph.fold(Binary::Mul, &factors)
        }
        Entrywise::RelativeEntropy => {
            let logs = each(graph, Unary::Ln, arguments);
            let difference = graph.fold(Binary::Sub, &logs);
            graph.binary(Binary::Mul, a, difference)
        }
        Entrywise::KullbackLeibler => {
            let terms = [apply(graph, Entrywise::RelativeEntropy, arguments), graph.fold(Binary::Sub, arguments)];
            graph.fold(Binary::Sub, &terms)
        }
    }
}

/// A ratio of two typed whole numbers, in lowest terms with a positive denominator.
fn literal_fraction(expression: &Expr) -> Option<(i32, i32)> {
    match &expression.form {
        Form::Number(value, _) if value.fract() == 0.0 && *value <= 1e6 => Some((*value as i32, 1)),
        Form::Negative(inner) => literal_fraction(inner).map(|(p, q)| (-p, q)),
        Form::Product(factors) => {
            let [Factor { value: above, .. }, Factor { operator: Operator::Over, value: below }] = factors.as_slice()
            else {
                return None;
            };
            let ((p, 1), (q, 1)) = (literal_fraction(above)?, literal_fraction(below)?) else { return None };
            lowest_terms(p, q)
        }
        _ => None,
    }
}

fn lowest_terms(p: i32, q: i32) -> Option<(i32, i32)> {
    let (mut divisor, mut rest) = (q.abs(), p.abs());
    while rest != 0 {
        (divisor, rest) = (rest, divisor % rest);
    }
    (q != 0).then(|| (p * q.signum() / divisor, q.abs() / divisor))
}
