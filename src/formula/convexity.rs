//! A proof that a function is convex, from the rules of composition. Finding none proves nothing.

use super::Function;
use super::graph::Node;
use super::operations::{Binary, Real, Unary};
use super::quadratic::QuadraticPart;

/// Whether a node is known to be convex, and whether concave; an affine one is both.
#[derive(Clone, Copy)]
struct Bend(bool, bool);

impl Bend {
    fn scaled(self, factor: f64) -> Self {
        if factor < 0.0 { Self(self.1, self.0) } else { self }
    }

    fn plus(self, other: Self) -> Self {
        Self(self.0 && other.0, self.1 && other.1)
    }

    fn is_affine(self) -> bool {
        self.0 && self.1
    }
}

/// `is_positive` says whether a function is known to be ≥ 0 wherever it matters.
fn bends(function: &Function, is_positive: &dyn Fn(&Function) -> bool) -> Vec<Bend> {
    let nodes = function.nodes();
    // The reciprocal of a linear function is convex on its positive side, and concave on the other.
    let reciprocal = |id: usize| {
        let denominator = function.part(id);
        Bend(is_positive(&denominator), is_positive(&denominator.scaled(-1.0)))
    };
    let mut bends: Vec<Bend> = Vec::with_capacity(nodes.len());
    let constant = |id: usize| if let Node::Constant(Real(c)) = nodes[id] { Some(c) } else { None };
    for node in nodes {
        bends.push(match *node {
            Node::Constant(_) | Node::Variable(_) => Bend(true, true),
            Node::Unary(op, a) => match op {
                Unary::Neg => bends[a].scaled(-1.0),
                Unary::Exp | Unary::Expm1 => Bend(bends[a].0, false),
                Unary::Square | Unary::Cosh | Unary::Huber => Bend(bends[a].is_affine(), false),
                Unary::Powi(p) if p < 0 => Some(reciprocal(a)).filter(|side| side.0).unwrap_or(Bend(false, false)),
                Unary::Powi(p) => Bend(p % 2 == 0 && bends[a].is_affine(), false),
                Unary::Powf(Real(p)) if (0.0..1.0).contains(&p) => Bend(false, bends[a].1),
                Unary::Powf(_) => Bend(bends[a].is_affine(), false),
                Unary::Ln | Unary::Ln1p | Unary::Sqrt => Bend(false, bends[a].1),
                _ => Bend(false, false),
            },
            Node::Binary(op, a, b) => match (op, constant(a), constant(b)) {
                (Binary::Add, ..) => bends[a].plus(bends[b]),
                (Binary::Sub, ..) => bends[a].plus(bends[b].scaled(-1.0)),
                (Binary::Mul, Some(c), _) => bends[b].scaled(c),
                (Binary::Mul | Binary::Div, _, Some(c)) => bends[a].scaled(c),
                (Binary::Div, Some(c), _) => match nodes[b] {
                    Node::Unary(Unary::Square | Unary::Powi(1..), base) => Bend(reciprocal(base).0, false).scaled(c),
                    Node::Unary(Unary::Sqrt, base) => Bend(bends[base].1, false).scaled(c),
                    _ => reciprocal(b).scaled(c),
                },
                (Binary::Max | Binary::LogAddExp, ..) => Bend(bends[a].0 && bends[b].0, false),
                (Binary::Hypot, ..) => {
                    let fits = |id: usize| {
                        bends[id].is_affine() || (bends[id].0 && matches!(nodes[id], Node::Binary(Binary::Hypot, ..)))
                    };
                    Bend(fits(a) && fits(b), false)
                }
                _ => Bend(false, false),
            },
        });
    }
    bends
}

impl Function {
    /// Whether the terms beside its quadratic `part` are all convex by the rules.
    pub fn has_convex_terms(&self, part: &QuadraticPart, is_positive: &dyn Fn(&Function) -> bool) -> bool {
        let bends = bends(self, is_positive);
        part.others.iter().all(|&(weight, term)| bends[term].scaled(weight).0)
    }
}
