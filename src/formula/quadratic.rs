//! A function as a polynomial of degree two, plus other terms.

use super::function::degrees;
use super::graph::{Id, Node, terms};
use super::operations::Binary;
use super::{Function, Matrix, Vector};

/// The terms of degree two at most, as cᵀx + ½xᵀHx and a constant, and the other terms.
pub struct QuadraticPart {
    pub linear: Vector,
    /// `None` if no term has degree two.
    pub hessian: Option<Matrix>,
    /// The other terms, each with its factor.
    pub(super) others: Vec<(f64, Id)>,
    /// The variables that occur in those.
    pub other_variables: Vec<usize>,
}

impl Function {
    pub fn quadratic_part(&self, dimension: usize) -> QuadraticPart {
        let (nodes, origin) = (self.nodes(), vec![0.0; dimension]);
        if self.is_affine() {
            let linear = self.slope(&origin).gradient;
            return QuadraticPart { linear, hessian: None, others: Vec::new(), other_variables: Vec::new() };
        }
        let degrees = degrees(nodes);
        let (low, others): (Vec<_>, Vec<_>) =
            terms(nodes, nodes.len() - 1).into_iter().partition(|&(_, term)| degrees[term] <= 2);
        let polynomial = Function::build(|graph| {
            let ids = graph.import_nodes(self);
            let scaled: Vec<Id> = low.iter().map(|&(weight, term)| graph.scaled(weight, ids[term])).collect();
            graph.fold(Binary::Add, &scaled)
        });
        let hessian = (!polynomial.is_affine()).then(|| {
            let mut hessian = Matrix::zeros(dimension, dimension);
            polynomial.add_hessian(&origin, &[], 1.0, &mut hessian);
            hessian
        });
        let other_variables = variables_under(nodes, others.iter().map(|&(_, term)| term));
        QuadraticPart { linear: polynomial.slope(&origin).gradient, hessian, others, other_variables }
    }
}

fn variables_under(nodes: &[Node], roots: impl Iterator<Item = Id>) -> Vec<usize> {
    let (mut is_used, mut variables) = (vec![false; nodes.len()], Vec::new());
    roots.for_each(|root| is_used[root] = true);
    for (id, node) in nodes.iter().enumerate().rev() {
        match (*node, node.operands()) {
            _ if !is_used[id] => {}
            (Node::Variable(j), _) => variables.push(j),
            (_, Some((a, b))) => (is_used[a], is_used[b]) = (true, true),
            _ => {}
        }
    }
    variables
}
