//! Syntax trees to the expression graph.

use super::syntax::{Expr, Meaning, Variable};
use crate::formula::graph::{Graph, Id};
use crate::formula::{Binary, Unary};
use std::f64::consts::{E, PI};

pub struct Lowering<'a> {
    pub graph: Graph,
    variables: &'a [Variable],
    parameters: Vec<(String, Id)>,
}

impl<'a> Lowering<'a> {
    pub fn new(variables: &'a [Variable]) -> Self {
        Self { graph: Graph::default(), variables, parameters: Vec::new() }
    }

    pub fn define(&mut self, name: &str, value: &Expr) {
        let root = self.lower(value);
        self.parameters.push((name.to_owned(), root));
    }

    pub fn defines(&self, name: &str) -> bool {
        self.parameters.iter().any(|(known, _)| known == name)
    }

    pub fn lower(&mut self, expression: &Expr) -> Id {
        match expression {
            Expr::Number(value, _) => self.graph.constant(*value),
            Expr::Pi => self.graph.constant(PI),
            Expr::E => self.graph.constant(E),
            Expr::Variable(variable) => self.graph.variable(self.variables.binary_search(variable).unwrap_or(0)),
            Expr::Parameter(name) => match self.parameters.iter().find(|(known, _)| known == name) {
                Some((_, root)) => *root,
                None => self.graph.constant(f64::NAN),
            },
            Expr::Negative(inner) => {
                let inner = self.lower(inner);
                self.graph.unary(Unary::Neg, inner)
            }
            Expr::Sum(terms) => self.chain(terms, [Binary::Add, Binary::Sub]),
            Expr::Product(factors) => self.chain(factors, [Binary::Mul, Binary::Div]),
            Expr::Power(base, exponent) => self.power(base, exponent),
            Expr::Call(builtin, arguments) => self.call(builtin.meaning, arguments),
        }
    }

    fn chain(&mut self, links: &[(bool, Expr)], ops: [Binary; 2]) -> Id {
        let mut total = self.lower(&links[0].1);
        for (inverse, link) in &links[1..] {
            let link = self.lower(link);
            total = self.graph.binary(ops[usize::from(*inverse)], total, link);
        }
        total
    }

    fn power(&mut self, base: &Expr, exponent: &Expr) -> Id {
        let base = self.lower(base);
        match literal_fraction(exponent) {
            Some((p, q)) if q % 2 == 1 && q > 1 => self.graph.unary(Unary::Root(p, q), base),
            _ => {
                let exponent = self.lower(exponent);
                self.graph.binary(Binary::Pow, base, exponent)
            }
        }
    }

    fn call(&mut self, meaning: Meaning, arguments: &[Expr]) -> Id {
        let one = || (false, Expr::Number(1.0, String::new()));
        match meaning {
            Meaning::Pow => self.power(&arguments[0], &arguments[1]),
            Meaning::Root => self.power(&arguments[0], &Expr::Product(vec![one(), (true, arguments[1].clone())])),
            _ => {
                let arguments: Vec<Id> = arguments.iter().map(|argument| self.lower(argument)).collect();
                apply(&mut self.graph, meaning, &arguments)
            }
        }
    }
}

fn apply(graph: &mut Graph, meaning: Meaning, arguments: &[Id]) -> Id {
    let a = arguments[0];
    match (meaning, arguments) {
        (Meaning::Plain(op), _) => graph.unary(op, a),
        (Meaning::Reciprocal(op), _) => {
            let inner = graph.unary(op, a);
            graph.unary(Unary::Powi(-1), inner)
        }
        (Meaning::Abs, _) => graph.abs(a),
        (Meaning::Cbrt, _) => graph.unary(Unary::Root(1, 3), a),
        (Meaning::LogBase(base), _) => {
            let base = graph.constant(f64::from(base));
            apply(graph, Meaning::Log, &[a, base])
        }
        (Meaning::Log, _) => {
            let logs: Vec<Id> = arguments.iter().map(|&a| graph.unary(Unary::Ln, a)).collect();
            graph.fold(Binary::Div, &logs)
        }
        (Meaning::Min | Meaning::Ceil, _) => {
            let mirrored: Vec<Id> = arguments.iter().map(|&a| graph.unary(Unary::Neg, a)).collect();
            let mirror = if meaning == Meaning::Min { Meaning::Max } else { Meaning::Plain(Unary::Floor) };
            let inner = apply(graph, mirror, &mirrored);
            graph.unary(Unary::Neg, inner)
        }
        (Meaning::Max, _) => graph.fold(Binary::Max, arguments),
        (Meaning::Norm, _) => graph.norm(arguments),
        (Meaning::Atan2, _) => graph.fold(Binary::Atan2, arguments),
        (Meaning::Pow | Meaning::Root, _) => graph.fold(Binary::Pow, arguments),
    }
}

/// A ratio of two typed whole numbers, in lowest terms with a positive denominator.
fn literal_fraction(expression: &Expr) -> Option<(i32, i32)> {
    match expression {
        Expr::Number(value, _) if value.fract() == 0.0 && *value <= 1e6 => Some((*value as i32, 1)),
        Expr::Negative(inner) => literal_fraction(inner).map(|(p, q)| (-p, q)),
        Expr::Product(factors) => {
            let [(false, above), (true, below)] = factors.as_slice() else { return None };
            let ((p, 1), (q, 1)) = (literal_fraction(above)?, literal_fraction(below)?) else { return None };
            let (mut divisor, mut rest) = (q.abs(), p.abs());
            while rest != 0 {
                (divisor, rest) = (rest, divisor % rest);
            }
            (q != 0).then(|| (p * q.signum() / divisor, q.abs() / divisor))
        }
        _ => None,
    }
}
