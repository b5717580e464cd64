//! The two nonsmooth shapes that have methods of their own: a maximum, and a sum of absolute values.

use super::Function;
use super::graph::{Id, Node, opposite, terms};
use super::operations::Binary;

/// More pieces than this, as a maximum of long sums of absolute values would have, are left to the general methods.
const MAX_PIECES: usize = 500;
/// So are pieces with more operations than this in all, since each has its own copy of what they share.
const MAX_SIZE: usize = 50_000;

type Sum = Vec<(f64, Id)>;

pub struct Maximum {
    /// Smooth functions, in the order typed; |r| gives r and then −r.
    pub pieces: Vec<Function>,
    /// Whether it is a maximum of absolute values alone.
    pub of_absolute_values: bool,
}

pub struct AbsoluteSum {
    pub smooth: Function,
    /// Positive weights, and the smooth functions inside the bars.
    pub terms: Vec<(f64, Function)>,
}

impl Function {
    /// For each node, whether there is a kink in it or below it.
    pub(super) fn kinked(&self) -> Vec<bool> {
        let mut kinked: Vec<bool> = Vec::with_capacity(self.size());
        for node in self.nodes() {
            kinked.push(
                matches!(node, Node::Binary(op, ..) if op.is_kink())
                    || node.operands().is_some_and(|(a, b)| kinked[a] || kinked[b]),
            );
        }
        kinked
    }

    pub(super) fn sum_of(&self, sum: &[(f64, Id)]) -> Function {
        Function::build(|graph| {
            let ids = graph.import_nodes(self);
            let scaled: Vec<Id> = sum.iter().map(|&(weight, id)| graph.scaled(weight, ids[id])).collect();
            graph.fold(Binary::Add, &scaled)
        })
    }

    /// As a maximum of smooth pieces. Smooth terms and positive factors outside the `max` are taken into each.
    pub fn as_maximum(&self) -> Option<Maximum> {
        let (nodes, kinked) = (self.nodes(), self.kinked());
        let spread = |weight: f64, id: Id| -> Sum {
            if kinked[id] {
                terms(nodes, id).into_iter().map(|(factor, id)| (weight * factor, id)).collect()
            } else {
                vec![(weight, id)]
            }
        };
        let whole = spread(1.0, nodes.len() - 1);
        if whole.iter().filter(|(_, id)| kinked[*id]).count() != 1 {
            return None;
        }
        let (mut pending, mut found) = (vec![(whole, false)], Vec::new());
        while let Some((mut sum, is_side_of_bars)) = pending.pop() {
            let Some(place) = sum.iter().position(|(_, id)| kinked[*id]) else {
                found.push((sum, is_side_of_bars));
                continue;
            };
            let (weight, id) = sum.remove(place);
            let (Node::Binary(Binary::Max, a, b), true) =
                (nodes[id], weight > 0.0 && found.len() + pending.len() + 2 <= MAX_PIECES)
            else {
                return None;
            };
            let bars = opposite(nodes, a, b)
                && !kinked[a]
                && sum.iter().all(|(_, id)| matches!(nodes[*id], Node::Constant(_)));
            pending.extend([b, a].map(|side| ([spread(weight, side), sum.clone()].concat(), bars)));
        }
        let mut size = 0;
        let built = found.iter().map(|(sum, _)| {
            let piece = self.sum_of(sum);
            size += piece.size();
            (size <= MAX_SIZE).then_some(piece)
        });
        Some(Maximum { pieces: built.collect::<Option<_>>()?, of_absolute_values: found.iter().all(|(_, bars)| *bars) })
    }

    pub fn as_absolute_sum(&self) -> Option<AbsoluteSum> {
        let (nodes, kinked) = (self.nodes(), self.kinked());
        let (bars, smooth): (Sum, Sum) = terms(nodes, nodes.len() - 1).into_iter().partition(|(_, id)| kinked[*id]);
        let inside = |&(weight, id): &(f64, Id)| match nodes[id] {
            Node::Binary(Binary::Max, a, b) if weight > 0.0 && opposite(nodes, a, b) && !kinked[a] => {
                Some((weight, self.part(a)))
            }
            _ => None,
        };
        let terms: Vec<(f64, Function)> = bars.iter().map(inside).collect::<Option<_>>()?;
        (!terms.is_empty()).then(|| AbsoluteSum { smooth: self.sum_of(&smooth), terms })
    }
}
