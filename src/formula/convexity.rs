//! A proof that a function is convex, from the rules of composition. Finding none proves nothing.

use super::function::degrees;
use super::graph::{Node, terms};
use super::operations::{Binary, Real, Unary};
use super::{Function, Matrix};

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

fn bends(nodes: &[Node]) -> Vec<Bend> {
    let mut bends: Vec<Bend> = Vec::with_capacity(nodes.len());
    let constant = |id: usize| if let Node::Constant(Real(c)) = nodes[id] { Some(c) } else { None };
    for node in nodes {
        bends.push(match *node {
            Node::Constant(_) | Node::Variable(_) => Bend(true, true),
            Node::Unary(op, a) => match op {
                Unary::Neg => bends[a].scaled(-1.0),
                Unary::Exp | Unary::Expm1 => Bend(bends[a].0, false),
                Unary::Square | Unary::Cosh => Bend(bends[a].is_affine(), false),
                Unary::Powi(p) => Bend(p > 0 && p % 2 == 0 && bends[a].is_affine(), false),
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
                (Binary::Max, ..) => Bend(bends[a].0 && bends[b].0, false),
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
    /// If all its terms that are not quadratic are convex by the rules: the Hessian of those that are. The function
    /// is convex if that matrix is positive semidefinite.
    pub fn quadratic_rest(&self, dimension: usize) -> Option<Matrix> {
        let (nodes, origin) = (self.nodes(), vec![0.0; dimension]);
        let (bends, degrees) = (bends(nodes), degrees(nodes));
        let mut hessian = Matrix::zeros(dimension, dimension);
        for (weight, term) in terms(nodes, nodes.len() - 1) {
            match degrees[term] {
                ..=1 => {}
                2 => self.part(term).add_hessian(&origin, &[], weight, &mut hessian),
                _ if bends[term].scaled(weight).0 => {}
                _ => return None,
            }
        }
        Some(hessian)
    }
}
