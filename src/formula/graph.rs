//! The expression graph: equal subexpressions are shared, and constants are folded as it is built.

use super::Function;
use super::operations::{Binary, Real, Unary};
use std::collections::{BinaryHeap, HashMap};

/// A node's place in its graph. Operands always stand before the node that uses them.
pub type Id = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Constant(Real),
    Variable(usize),
    Unary(Unary, Id),
    Binary(Binary, Id, Id),
}

impl Node {
    /// Both operands; a unary node gives its one twice.
    pub fn operands(self) -> Option<(Id, Id)> {
        match self {
            Self::Unary(_, a) => Some((a, a)),
            Self::Binary(_, a, b) => Some((a, b)),
            _ => None,
        }
    }

    fn renumbered(self, new: impl Fn(Id) -> Id) -> Self {
        match self {
            Self::Unary(op, a) => Self::Unary(op, new(a)),
            Self::Binary(op, a, b) => Self::Binary(op, new(a), new(b)),
            leaf => leaf,
        }
    }
}

/// The nodes that `root` depends on, in order, with `root` last. The work does not grow with the other nodes.
pub(super) fn prune(nodes: &[Node], root: Id) -> Vec<Node> {
    let (mut pending, mut needed) = (BinaryHeap::from([root]), Vec::new());
    while let Some(i) = pending.pop() {
        if needed.last() != Some(&i) {
            needed.push(i);
            pending.extend(nodes[i].operands().into_iter().flat_map(<[Id; 2]>::from));
        }
    }
    needed.reverse();
    needed.iter().map(|&i| nodes[i].renumbered(|old| needed.partition_point(|&kept| kept < old))).collect()
}

#[derive(Default)]
pub struct Graph {
    nodes: Vec<Node>,
    known: HashMap<Node, Id>,
}

impl Graph {
    fn intern(&mut self, node: Node) -> Id {
        *self.known.entry(node).or_insert_with(|| {
            self.nodes.push(node);
            self.nodes.len() - 1
        })
    }

    pub fn constant(&mut self, value: f64) -> Id {
        self.intern(Node::Constant(Real(value)))
    }

    pub fn variable(&mut self, index: usize) -> Id {
        self.intern(Node::Variable(index))
    }

    pub fn constant_value(&self, id: Id) -> Option<f64> {
        if let Node::Constant(Real(value)) = self.nodes[id] { Some(value) } else { None }
    }

    pub fn unary(&mut self, op: Unary, a: Id) -> Id {
        match (op, self.nodes[a]) {
            (_, Node::Constant(Real(a))) => self.constant(op.value(a)),
            (Unary::Neg, Node::Unary(Unary::Neg, inner)) => inner,
            (Unary::Sqrt, _) => self.as_norm(a).unwrap_or_else(|| self.intern(Node::Unary(op, a))),
            // |a|² and ‖(a, b)‖² are smooth, and must not look like kinks.
            (Unary::Square, Node::Binary(Binary::Max, p, q)) if opposite(&self.nodes, p, q) => self.unary(op, p),
            (Unary::Square, Node::Binary(Binary::Hypot, ..)) => {
                let (mut rest, mut squares) = (a, Vec::new());
                while let Node::Binary(Binary::Hypot, p, q) = self.nodes[rest] {
                    squares.push(self.intern(Node::Unary(op, q)));
                    rest = p;
                }
                squares.push(self.intern(Node::Unary(op, rest)));
                self.fold(Binary::Add, &squares)
            }
            _ => self.intern(Node::Unary(op, a)),
        }
    }

    pub fn binary(&mut self, op: Binary, a: Id, b: Id) -> Id {
        match (op, self.constant_value(a), self.constant_value(b)) {
            (Binary::Pow, _, Some(p)) => self.power(a, p),
            (_, Some(a), Some(b)) => self.constant(op.value(a, b)),
            (Binary::Pow, Some(std::f64::consts::E), _) => self.unary(Unary::Exp, b),
            (Binary::Add | Binary::Sub, _, Some(0.0)) | (Binary::Mul | Binary::Div, _, Some(1.0)) => a,
            (Binary::Add, Some(0.0), _) | (Binary::Mul, Some(1.0), _) => b,
            (Binary::Mul, ..) if a == b => self.unary(Unary::Square, a),
            _ => self.intern(Node::Binary(op, a, b)),
        }
    }

    /// The node as it is, or its value if its operands are constants.
    pub(super) fn folded(&mut self, node: Node) -> Id {
        match (node, node.operands().and_then(|(a, b)| self.constant_value(a).zip(self.constant_value(b)))) {
            (Node::Unary(op, _), Some((a, _))) => self.constant(op.value(a)),
            (Node::Binary(op, ..), Some((a, b))) => self.constant(op.value(a, b)),
            _ => self.intern(node),
        }
    }

    /// The same sum, with its constant terms as one and each other term once.
    pub(super) fn gathered(&mut self, sum: Id) -> Id {
        let (mut constant, mut weights, mut others) = (0.0, Vec::new(), Vec::new());
        for (weight, term) in terms(&self.nodes, sum) {
            match self.constant_value(term) {
                Some(value) => constant += weight * value,
                None => {
                    weights.push(weight);
                    others.push(term);
                }
            }
        }
        self.affine(constant, &weights, &others)
    }

    fn power(&mut self, base: Id, p: f64) -> Id {
        match p {
            1.0 => base,
            2.0 => self.unary(Unary::Square, base),
            0.5 => self.unary(Unary::Sqrt, base),
            _ if p.fract() == 0.0 && p.abs() <= 1e9 => self.unary(Unary::Powi(p as i32), base),
            _ => self.unary(Unary::Powf(Real(p)), base),
        }
    }

    /// `op` applied from left to right; 0 for no operands.
    pub fn fold(&mut self, op: Binary, operands: &[Id]) -> Id {
        let folded = operands.iter().copied().reduce(|a, b| self.binary(op, a, b));
        folded.unwrap_or_else(|| self.constant(0.0))
    }

    pub fn scaled(&mut self, factor: f64, a: Id) -> Id {
        if factor == -1.0 {
            return self.unary(Unary::Neg, a);
        }
        let factor = self.constant(factor);
        self.binary(Binary::Mul, factor, a)
    }

    /// `constant` + Σ factorⱼ·operandⱼ.
    pub fn affine(&mut self, constant: f64, factors: &[f64], operands: &[Id]) -> Id {
        let mut terms = vec![self.constant(constant)];
        terms.extend(factors.iter().zip(operands).map(|(&factor, &operand)| self.scaled(factor, operand)));
        self.fold(Binary::Add, &terms)
    }

    /// ‖x − centre‖².
    pub fn squared_distance(&mut self, centre: &[f64]) -> Id {
        let squares = centre.iter().enumerate().map(|(j, &c)| {
            let (x, c) = (self.variable(j), self.constant(c));
            let gap = self.binary(Binary::Sub, x, c);
            self.unary(Unary::Square, gap)
        });
        let squares: Vec<Id> = squares.collect();
        self.fold(Binary::Add, &squares)
    }

    pub fn abs(&mut self, a: Id) -> Id {
        let opposite = self.unary(Unary::Neg, a);
        self.binary(Binary::Max, a, opposite)
    }

    pub fn norm(&mut self, entries: &[Id]) -> Id {
        if let [only] = entries { self.abs(*only) } else { self.fold(Binary::Hypot, entries) }
    }

    /// Writes the root of a sum of squares as a norm, whose apex the solvers know to be a kink.
    fn as_norm(&mut self, sum: Id) -> Option<Id> {
        let mut entries = Vec::new();
        for (weight, term) in terms(&self.nodes, sum) {
            match self.nodes[term] {
                Node::Unary(Unary::Square, a) if weight > 0.0 => entries.push((weight.sqrt(), a)),
                _ => return None,
            }
        }
        let entries: Vec<Id> = entries.into_iter().map(|(factor, a)| self.scaled(factor, a)).collect();
        Some(self.norm(&entries))
    }

    /// Copies `function` in, and returns its root.
    pub fn import(&mut self, function: &Function) -> Id {
        self.import_nodes(function)[function.size() - 1]
    }

    /// Copies `function` in, and returns the new place of each of its nodes.
    pub(super) fn import_nodes(&mut self, function: &Function) -> Vec<Id> {
        let mut new = Vec::new();
        for node in function.nodes() {
            new.push(self.intern(node.renumbered(|old| new[old])));
        }
        new
    }

    pub fn function(&self, root: Id) -> Function {
        Function::new(prune(&self.nodes, root))
    }
}

/// Whether one node is the negative of the other, so that their maximum is an absolute value.
pub(super) fn opposite(nodes: &[Node], a: Id, b: Id) -> bool {
    nodes[a] == Node::Unary(Unary::Neg, b) || nodes[b] == Node::Unary(Unary::Neg, a)
}

/// `root` as a weighted sum of nodes that are not themselves sums or multiples, in the order typed.
pub(super) fn terms(nodes: &[Node], root: Id) -> Vec<(f64, Id)> {
    // Weights flow from the root to its operands, so a shared subexpression is visited once.
    let mut weights: Vec<Option<f64>> = vec![None; root + 1];
    weights[root] = Some(1.0);
    let constant = |id: Id| if let Node::Constant(Real(c)) = nodes[id] { Some(c) } else { None };
    let mut out = Vec::new();
    for i in (0..=root).rev() {
        let Some(weight) = weights[i] else { continue };
        let mut pass = |to: Id, factor: f64| *weights[to].get_or_insert(0.0) += weight * factor;
        match nodes[i] {
            Node::Unary(Unary::Neg, a) => pass(a, -1.0),
            Node::Binary(op @ (Binary::Add | Binary::Sub), a, b) => {
                pass(a, 1.0);
                pass(b, if op == Binary::Add { 1.0 } else { -1.0 });
            }
            Node::Binary(op, a, b) => match (op, constant(a), constant(b)) {
                (Binary::Mul, Some(c), _) => pass(b, c),
                (Binary::Mul, _, Some(c)) => pass(a, c),
                (Binary::Div, _, Some(c)) => pass(a, 1.0 / c),
                _ => out.push((weight, i)),
            },
            _ => out.push((weight, i)),
        }
    }
    out.reverse();
    out
}
