//! A function as a smooth part plus simple nonsmooth terms, and as a sum over blocks of variables. Splitting methods
//! take it apart along these seams.

use super::Function;
use super::graph::{Id, Node, opposite, terms};
use super::operations::{Binary, Real};

/// A convex function of a short vector, whose proximal operator is known.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Outer {
    /// |u|, of one entry.
    Abs,
    /// max(0, u), of one entry.
    Hinge,
    /// The Euclidean norm.
    Norm,
    /// The largest entry.
    Max,
}

/// `weight` × `outer` of the smooth functions `insides`, up to a constant.
#[derive(Clone)]
pub struct NonsmoothTerm {
    pub weight: f64,
    pub outer: Outer,
    pub insides: Vec<Function>,
    /// The whole term, with its weight.
    pub function: Function,
}

impl NonsmoothTerm {
    pub fn is_affine(&self) -> bool {
        self.insides.iter().all(Function::is_affine)
    }
}

#[derive(Clone)]
pub struct Composite {
    /// `None` if it is a constant.
    pub smooth: Option<Function>,
    pub terms: Vec<NonsmoothTerm>,
}

impl Function {
    /// `None` if a kink lies anywhere but in a term with a positive weight.
    pub fn as_composite(&self) -> Option<Composite> {
        let varying = |smooth: Function| Some(smooth).filter(|smooth| !smooth.is_constant());
        if self.kinks() == 0 {
            return Some(Composite { smooth: varying(self.clone()), terms: Vec::new() });
        }
        let kinked = self.kinked();
        let (nonsmooth, smooth): (Vec<_>, Vec<_>) =
            terms(self.nodes(), self.size() - 1).into_iter().partition(|(_, id)| kinked[*id]);
        let term = |(weight, id): (f64, Id)| {
            let (outer, insides) = self.outer_at(id, &kinked).filter(|_| weight > 0.0)?;
            Some(NonsmoothTerm { weight, outer, insides, function: self.part(id).scaled(weight) })
        };
        let terms = nonsmooth.into_iter().filter(|(weight, _)| *weight != 0.0).map(term).collect::<Option<_>>()?;
        Some(Composite { smooth: varying(self.sum_of(&smooth)), terms })
    }

    fn outer_at(&self, id: Id, kinked: &[bool]) -> Option<(Outer, Vec<Function>)> {
        let nodes = self.nodes();
        let constant = |id: Id| if let Node::Constant(Real(c)) = nodes[id] { Some(c) } else { None };
        let above = |inside: Id, level: f64| {
            Self::build(|graph| {
                let (inside, level) = (graph.import(&self.part(inside)), graph.constant(level));
                graph.binary(Binary::Sub, inside, level)
            })
        };
        match nodes[id] {
            Node::Binary(Binary::Max, a, b) if !kinked[a] && !kinked[b] => Some(match (constant(a), constant(b)) {
                _ if opposite(nodes, a, b) => (Outer::Abs, vec![self.part(a)]),
                (Some(level), _) => (Outer::Hinge, vec![above(b, level)]),
                (_, Some(level)) => (Outer::Hinge, vec![above(a, level)]),
                _ => (Outer::Max, vec![self.part(a), self.part(b)]),
            }),
            Node::Binary(Binary::Max, ..) => Some((Outer::Max, self.part(id).as_maximum()?.pieces)),
            Node::Binary(Binary::Hypot, ..) => {
                let (mut pending, mut entries) = (vec![id], Vec::new());
                while let Some(id) = pending.pop() {
                    match nodes[id] {
                        Node::Binary(Binary::Hypot, a, b) if pending.len() + entries.len() < nodes.len() => {
                            pending.extend([b, a]);
                        }
                        _ if kinked[id] => return None,
                        _ => entries.push(self.part(id)),
                    }
                }
                Some((Outer::Norm, entries))
            }
            _ => None,
        }
    }

    /// The variables that occur in it, in rising order.
    pub fn variables(&self) -> Vec<usize> {
        let variable = |node: &Node| if let Node::Variable(j) = *node { Some(j) } else { None };
        let mut variables: Vec<usize> = self.nodes().iter().filter_map(variable).collect();
        variables.sort_unstable();
        variables
    }

    /// For each node, one of the variables beneath it.
    fn representatives(&self) -> Vec<Option<usize>> {
        let mut found: Vec<Option<usize>> = Vec::with_capacity(self.size());
        for node in self.nodes() {
            found.push(match (*node, node.operands()) {
                (Node::Variable(j), _) => Some(j),
                (_, operands) => operands.and_then(|(a, b)| found[a].or(found[b])),
            });
        }
        found
    }

    /// Pairs of variables that meet in one term of the sum. Any two that share a term are joined by a chain of these.
    pub fn links(&self) -> Vec<[usize; 2]> {
        let (nodes, representatives) = (self.nodes(), self.representatives());
        let (mut is_in_term, mut links) = (vec![false; nodes.len()], Vec::new());
        terms(nodes, nodes.len() - 1).into_iter().for_each(|(_, id)| is_in_term[id] = true);
        for (id, node) in nodes.iter().enumerate().rev() {
            if let Some((a, b)) = node.operands().filter(|_| is_in_term[id]) {
                (is_in_term[a], is_in_term[b]) = (true, true);
                links.extend(representatives[a].zip(representatives[b]).map(|(i, j)| [i, j]));
            }
        }
        links
    }

    /// Its constant and its terms in the variables of `block`, as a function of those alone, numbered from 0. No term
    /// may have variables both in and out of the block.
    pub fn restricted_to(&self, block: &[usize]) -> Function {
        let (nodes, representatives) = (self.nodes(), self.representatives());
        let mut own = terms(nodes, nodes.len() - 1);
        own.retain(|(_, id)| representatives[*id].is_none_or(|j| block.contains(&j)));
        let renumbered = |node: &Node| match *node {
            Node::Variable(j) => Node::Variable(block.iter().position(|&own| own == j).unwrap_or(0)),
            other => other,
        };
        Self::new(self.sum_of(&own).nodes().iter().map(renumbered).collect())
    }
}
