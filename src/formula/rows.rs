//! Evaluation over a whole grid: one operation at a time across a row of points.

use super::Function;
use super::graph::{Graph, Id, Node};
use super::lanes::{self, update};
use super::operations::{Binary, Unary};

/// The points of a plane through `base` on which the variable `axes[0]` takes the values `xs`, and `axes[1]` `ys`.
#[derive(Clone, Debug, PartialEq)]
pub struct Lattice {
    pub base: Vec<f64>,
    pub axes: [usize; 2],
    pub xs: Vec<f64>,
    pub ys: Vec<f64>,
}

/// Values on a [`Lattice`], row after row.
#[derive(Clone, Debug, Default)]
pub struct Samples {
    pub values: Vec<f64>,
    /// Neighbours with different entries have a pole or a jump between them. Empty if the formula has none.
    pub branches: Vec<u8>,
}

/// Points evaluated together; small enough for a typical tape to stay in the fastest cache.
const STRIP: usize = 208;
const ACROSS: u8 = 1;
const DOWN: u8 = 2;

/// A longer tape is first cut down to the plane, since most of it then concerns other variables.
const LONG_TAPE: usize = 40;

impl Function {
    pub fn sample(&self, lattice: &Lattice) -> Samples {
        if self.size() > LONG_TAPE && lattice.base.len() > 2 {
            self.on_plane(lattice).sample_tape(lattice)
        } else {
            self.sample_tape(lattice)
        }
    }

    /// The same function on the plane of `lattice`, with the other variables folded into its constants.
    fn on_plane(&self, lattice: &Lattice) -> Function {
        let mut graph = Graph::default();
        let mut ids: Vec<Id> = Vec::with_capacity(self.size());
        for &node in self.nodes() {
            ids.push(match node {
                Node::Constant(c) => graph.constant(c.0),
                Node::Variable(j) if lattice.axes.contains(&j) => graph.variable(j),
                Node::Variable(j) => graph.constant(lattice.base[j]),
                Node::Unary(op, a) => graph.folded(Node::Unary(op, ids[a])),
                Node::Binary(op, a, b) => graph.folded(Node::Binary(op, ids[a], ids[b])),
            });
        }
        // A long sum still has a step for each constant term, until those are gathered.
        let root = graph.gathered(ids[self.size() - 1]);
        graph.function(root)
    }

    fn sample_tape(&self, lattice: &Lattice) -> Samples {
        let (nodes, width) = (self.nodes(), lattice.xs.len());
        // What does not vary down the grid is computed once a strip, and what varies only down it once a row.
        let mut varies: Vec<u8> = Vec::with_capacity(nodes.len());
        for node in nodes {
            varies.push(match (*node, node.operands()) {
                (Node::Variable(j), _) if j == lattice.axes[0] => ACROSS,
                (Node::Variable(j), _) if j == lattice.axes[1] => DOWN,
                (_, Some((a, b))) => varies[a] | varies[b],
                _ => 0,
            });
        }
        let breaks: Vec<Node> = nodes.iter().copied().filter(|&node| breaks(node, &varies)).collect();
        let count = width * lattice.ys.len();
        let mut out =
            Samples { values: vec![0.0; count], branches: vec![0; if breaks.is_empty() { 0 } else { count }] };
        let mut rows = vec![[0.0; STRIP]; nodes.len()];
        for (strip, xs) in lattice.xs.chunks(STRIP).enumerate() {
            for (line, &y) in lattice.ys.iter().enumerate() {
                for (i, node) in nodes.iter().enumerate().filter(|(i, _)| line == 0 || varies[*i] & DOWN != 0) {
                    let (done, rest) = rows.split_at_mut(i);
                    let row = &mut rest[0][..xs.len()];
                    match (*node, varies[i]) {
                        (Node::Constant(c), _) => row.fill(c.0),
                        (Node::Variable(_), ACROSS) => row.copy_from_slice(xs),
                        (Node::Variable(_), DOWN) => row.fill(y),
                        (Node::Variable(j), _) => row.fill(lattice.base[j]),
                        (Node::Unary(op, a), 0 | DOWN) => row.fill(op.value(done[a][0])),
                        (Node::Binary(op, a, b), 0 | DOWN) => row.fill(op.value(done[a][0], done[b][0])),
                        (Node::Unary(op, a), _) => unary_row(op, &done[a], row),
                        (Node::Binary(op, a, b), _) => binary_row(op, &done[a], &done[b], row),
                    }
                }
                let span = line * width + strip * STRIP..line * width + strip * STRIP + xs.len();
                out.values[span.clone()].copy_from_slice(&rows[nodes.len() - 1][..xs.len()]);
                for &node in &breaks {
                    mark_branches(node, &rows, &mut out.branches[span.clone()]);
                }
            }
        }
        out
    }
}

fn breaks(node: Node, varies: &[u8]) -> bool {
    match node {
        Node::Unary(op, a) => varies[a] != 0 && op.branch().is_some(),
        Node::Binary(Binary::Div, _, b) => varies[b] != 0,
        Node::Binary(Binary::Atan2 | Binary::IfNegative, a, _) => varies[a] != 0,
        _ => false,
    }
}

fn mark_branches(node: Node, rows: &[[f64; STRIP]], out: &mut [u8]) {
    for (i, hash) in out.iter_mut().enumerate() {
        let branch = match node {
            Node::Unary(op, a) => op.branch().map_or(0, |branch| branch(rows[a][i])),
            Node::Binary(Binary::Div, _, sign) | Node::Binary(Binary::IfNegative, sign, _) => {
                i32::from(rows[sign][i] < 0.0)
            }
            // The angle jumps on entering the third quadrant from the second.
            Node::Binary(_, a, b) => i32::from(rows[a][i] < 0.0 && rows[b][i] < 0.0),
            _ => 0,
        };
        *hash = hash.wrapping_mul(37).wrapping_add(branch as u8);
    }
}

fn unary_row(op: Unary, a: &[f64], out: &mut [f64]) {
    match op {
        Unary::Neg => update(out, a, a, |_, a, _| -a),
        Unary::Square => update(out, a, a, |_, a, _| a * a),
        Unary::Powi(3) => update(out, a, a, |_, a, _| a * (a * a)),
        Unary::Powi(4) => update(out, a, a, |_, a, _| (a * a) * (a * a)),
        Unary::Sqrt => update(out, a, a, |_, a, _| a.sqrt()),
        Unary::Exp => update(out, a, a, |_, a, _| lanes::exp(a)),
        Unary::Ln => update(out, a, a, |_, a, _| lanes::ln(a)),
        _ => out.iter_mut().zip(a).for_each(|(out, &a)| *out = op.value(a)),
    }
}

fn binary_row(op: Binary, a: &[f64], b: &[f64], out: &mut [f64]) {
    match op {
        Binary::Add => update(out, a, b, |_, a, b| a + b),
        Binary::Sub => update(out, a, b, |_, a, b| a - b),
        Binary::Mul => update(out, a, b, |_, a, b| a * b),
        Binary::Div => update(out, a, b, |_, a, b| a / b),
        Binary::Max => update(out, a, b, |_, a, b| (a.simd_ge(b) | a.is_nan()).select(a, b)),
        Binary::Hypot => update(out, a, b, |_, a, b| (a * a + b * b).sqrt()),
        _ => out.iter_mut().zip(a.iter().zip(b)).for_each(|(out, (&a, &b))| *out = op.value(a, b)),
    }
}
