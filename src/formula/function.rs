//! A function of the variables, compiled to a tape of its own.

use super::Matrix;
use super::derivatives::{GradientEntry, Sweep};
use super::graph::{Graph, Id, Node};
use super::operations::{Binary, Unary};
use std::cell::{Cell, OnceCell, RefCell, RefMut};
use std::rc::Rc;

/// Cheap to clone: clones share one tape.
#[derive(Clone)]
pub struct Function(Rc<Tape>);

struct Tape {
    nodes: Vec<Node>,
    /// The degree as a polynomial, or `u32::MAX` for anything else.
    degree: u32,
    kinks: usize,
    sweep: RefCell<Sweep>,
    /// The Hessian of a quadratic, which is the same everywhere.
    hessian: OnceCell<Matrix>,
    /// The gradient of an affine function, which is too.
    gradient: OnceCell<Vec<GradientEntry>>,
    /// How many values, gradients and Hessians have been asked for.
    evaluations: Cell<[usize; 3]>,
}

impl PartialEq for Function {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0) || self.nodes() == other.nodes()
    }
}

impl Function {
    pub(super) fn new(nodes: Vec<Node>) -> Self {
        let kinks = nodes.iter().filter(|node| matches!(node, Node::Binary(op, ..) if op.is_kink())).count();
        let (degree, sweep) = (degrees(&nodes)[nodes.len() - 1], RefCell::default());
        Self(Rc::new(Tape {
            nodes,
            degree,
            kinks,
            sweep,
            hessian: OnceCell::new(),
            gradient: OnceCell::new(),
            evaluations: Cell::default(),
        }))
    }

    /// Builds a function in a graph of its own.
    pub fn build(root: impl FnOnce(&mut Graph) -> Id) -> Self {
        let mut graph = Graph::default();
        let root = root(&mut graph);
        graph.function(root)
    }

    pub fn scaled(&self, factor: f64) -> Self {
        Self::build(|graph| {
            let root = graph.import(self);
            graph.scaled(factor, root)
        })
    }

    pub(super) fn nodes(&self) -> &[Node] {
        &self.0.nodes
    }

    pub(super) fn sweep(&self) -> RefMut<'_, Sweep> {
        self.0.sweep.borrow_mut()
    }

    pub(super) fn constant_hessian(&self) -> Option<&OnceCell<Matrix>> {
        (self.0.degree == 2).then_some(&self.0.hessian)
    }

    pub(super) fn constant_gradient(&self) -> Option<&OnceCell<Vec<GradientEntry>>> {
        self.is_affine().then_some(&self.0.gradient)
    }

    pub(super) fn count(&self, order: usize) {
        let mut counts = self.0.evaluations.get();
        counts[order] = counts[order].wrapping_add(1);
        self.0.evaluations.set(counts);
    }

    /// Running totals of the values, gradients and Hessians computed; only differences mean anything.
    pub fn evaluations(&self) -> [usize; 3] {
        self.0.evaluations.get()
    }

    /// The number of its operations.
    pub fn size(&self) -> usize {
        self.nodes().len()
    }

    pub fn is_constant(&self) -> bool {
        self.0.degree == 0
    }

    pub fn is_affine(&self) -> bool {
        self.0.degree <= 1
    }

    /// How many `abs`, `max`, `min` and norm operations it has.
    pub fn kinks(&self) -> usize {
        self.0.kinks
    }

    /// Whether it has a kink other than the apex of a 2-norm, which is a single point and seldom met.
    pub fn has_creases(&self) -> bool {
        self.nodes().iter().any(|node| matches!(node, Node::Binary(op, ..) if op.is_kink() && *op != Binary::Hypot))
    }

    /// Functions that must stay negative for this one to have a value, such as −x for √x.
    pub fn guards(&self) -> Vec<Function> {
        let mut guards = Vec::new();
        for node in self.nodes_always_used() {
            let (argument, (low, high)) = match node {
                Node::Unary(op, a) => (a, op.domain()),
                Node::Binary(Binary::Pow, a, _) => (a, (Some(0.0), None)),
                _ => continue,
            };
            for (end, sign) in [(low, -1.0), (high, 1.0)] {
                let Some(end) = end else { continue };
                guards.push(Self::build(|graph| {
                    let argument = graph.import(&self.part(argument));
                    let end = graph.constant(end);
                    let beyond = graph.binary(Binary::Sub, argument, end);
                    graph.scaled(sign, beyond)
                }));
            }
        }
        guards.retain(|guard| !guard.is_constant());
        guards
    }

    /// The nodes whose values the function needs at every point, and not only in one of several cases.
    pub(super) fn nodes_always_used(&self) -> impl Iterator<Item = Node> {
        let mut used = vec![false; self.size()];
        used[self.size() - 1] = true;
        for (i, node) in self.nodes().iter().enumerate().rev() {
            if let (true, Some((a, b))) = (used[i], node.operands()) {
                used[a] = true;
                used[b] |= !matches!(node, Node::Binary(op, ..) if op.is_case());
            }
        }
        self.nodes().iter().zip(used).filter_map(|(&node, used)| used.then_some(node))
    }

    /// The subexpression at `root`, as a function.
    pub(super) fn part(&self, root: Id) -> Self {
        Self::new(super::graph::prune(self.nodes(), root))
    }
}

/// The degree of each node as a polynomial, or `u32::MAX`.
pub(super) fn degrees(nodes: &[Node]) -> Vec<u32> {
    let mut degrees: Vec<u32> = Vec::with_capacity(nodes.len());
    for node in nodes {
        degrees.push(match *node {
            Node::Constant(_) => 0,
            Node::Variable(_) => 1,
            Node::Unary(Unary::Neg, a) => degrees[a],
            Node::Unary(Unary::Square, a) => degrees[a].saturating_mul(2),
            Node::Binary(Binary::Add | Binary::Sub, a, b) => degrees[a].max(degrees[b]),
            Node::Binary(Binary::Mul, a, b) => degrees[a].saturating_add(degrees[b]),
            Node::Binary(Binary::Div, a, b) if degrees[b] == 0 => degrees[a],
            _ => u32::MAX,
        });
    }
    degrees
}
