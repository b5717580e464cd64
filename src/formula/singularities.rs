//! Where a function has no derivative, read from its formula.

use super::Function;
use super::graph::{Id, Node};
use super::operations::{Binary, Real, Unary};

impl Function {
    /// Functions at whose zeros this one may be infinite: x and y − 1 for 1/(x²(y − 1)).
    pub fn poles(&self) -> Vec<Function> {
        let denominators = self.nodes_always_used().filter_map(|node| match node {
            Node::Binary(Binary::Div, _, b) => Some(b),
            Node::Unary(Unary::Powi(p) | Unary::Root(p, _), a) if p < 0 => Some(a),
            Node::Unary(Unary::Powf(Real(p)), a) if p < 0.0 => Some(a),
            _ => None,
        });
        let cosines = self.nodes_always_used().filter_map(|node| match node {
            Node::Unary(Unary::Tan, a) => Some(Self::build(|graph| {
                let angle = graph.import(&self.part(a));
                graph.unary(Unary::Cos, angle)
            })),
            _ => None,
        });
        self.factors(denominators).into_iter().chain(cosines).collect()
    }

    /// Functions at whose zeros a root, a logarithm or the like loses its derivative: x and y for √(xy).
    pub fn branch_points(&self) -> Vec<Function> {
        let radicands = self.nodes_always_used().filter_map(|node| match node {
            Node::Unary(Unary::Root(p, q), a) if 0 < p && p < q => Some(a),
            _ => None,
        });
        let edges = self.guards().into_iter().flat_map(|guard| guard.factors([guard.size() - 1]));
        self.factors(radicands).into_iter().chain(edges).collect()
    }

    /// Functions at whose zeros this one changes from one of its cases to another.
    pub fn case_boundaries(&self) -> Vec<Function> {
        let condition = |node: &Node| match *node {
            Node::Binary(op, condition, _) if op.is_case() => Some(self.part(condition)),
            _ => None,
        };
        self.nodes().iter().filter_map(condition).collect()
    }

    /// The factors of the nodes `products` that are not constant, each once.
    fn factors(&self, products: impl IntoIterator<Item = Id>) -> Vec<Function> {
        let mut is_factor = vec![false; self.size()];
        products.into_iter().for_each(|id| is_factor[id] = true);
        let mut factors = Vec::new();
        for (id, node) in self.nodes().iter().enumerate().rev() {
            match *node {
                _ if !is_factor[id] => {}
                Node::Constant(_) => {}
                Node::Binary(Binary::Mul, a, b) => (is_factor[a], is_factor[b]) = (true, true),
                Node::Binary(Binary::Div, a, _)
                | Node::Unary(
                    Unary::Neg | Unary::Square | Unary::Sqrt | Unary::Powi(_) | Unary::Powf(_) | Unary::Root(..),
                    a,
                ) => is_factor[a] = true,
                _ => factors.push(self.part(id)),
            }
        }
        factors
    }
}
