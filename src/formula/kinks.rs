//! Ways to treat a kink, so that smooth mathematics can work on a nonsmooth formula.
//!
//! Each kink is a support function: max(a, b) is the largest u·(a, b) over the segment from (1, 0) to (0, 1),
//! and ‖(a, b)‖ the largest over the unit disc. The maximising u are its weights.

use super::Function;
use super::graph::Node;
use super::operations::{Binary, Partials, times};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kink {
    /// As typed.
    Sharp,
    /// Held at these weights: one smooth piece of the function.
    Held([f64; 2]),
    /// Bertsekas's smoothing: the largest u·(a, b) − (width/2)‖u − weights‖². Moving the weights to that u,
    /// again and again, is the method of multipliers, which reaches the true minimiser with the width held.
    Rounded { weights: [f64; 2], width: f64 },
}

impl Kink {
    /// The value and derivatives, or `None` for a sharp kink.
    pub(super) fn apply(self, op: Binary, a: f64, b: f64) -> Option<(f64, Partials)> {
        match self {
            Self::Sharp => None,
            Self::Held([u, v]) => Some((times(u, a) + times(v, b), Partials::linear(u, v))),
            Self::Rounded { weights: [y, _], width } if op == Binary::Max => {
                let free = y + (a - b) / width;
                let u = free.clamp(0.0, 1.0);
                let bend = if u == free { 1.0 / width } else { 0.0 };
                let value = times(u, a) + times(1.0 - u, b) - 0.5 * width * (u - y) * (u - y);
                Some((value, Partials { a: u, b: 1.0 - u, aa: bend, ab: -bend, bb: bend }))
            }
            Self::Rounded { weights: [y, z], width } => {
                let (p, q) = (y + a / width, z + b / width);
                let length = (p * p + q * q).sqrt().max(1.0);
                let (u, v, bend) = (p / length, q / length, 1.0 / (width * length));
                let rim = if length > 1.0 { bend } else { 0.0 };
                let value = u * a + v * b - 0.5 * width * ((u - y).powi(2) + (v - z).powi(2));
                Some((value, Partials { a: u, b: v, aa: bend - rim * u * u, ab: -rim * u * v, bb: bend - rim * v * v }))
            }
        }
    }
}

impl Function {
    /// The smooth piece that takes over from `x` along `direction`, among the kinks within `reach` of `x`.
    ///
    /// For a convex function, its gradient is the subgradient that lies farthest along `direction`.
    pub fn piece(&self, x: &[f64], direction: &[f64], reach: &[f64]) -> Vec<Kink> {
        let mut sweep = self.sweep();
        sweep.linearise(self.nodes(), x, &[]);
        // For each node: its rate along the direction, and how far it can move within reach.
        let mut moves: Vec<(f64, f64)> = Vec::with_capacity(self.nodes().len());
        let mut piece = Vec::with_capacity(self.kinks());
        for (node, mut p) in self.nodes().iter().zip(sweep.partials.iter().copied()) {
            let Some((i, k)) = node.operands() else {
                moves.push(if let Node::Variable(j) = *node { (direction[j], reach[j]) } else { (0.0, 0.0) });
                continue;
            };
            let (a, b, (rate_a, room_a), (rate_b, room_b)) = (sweep.values[i], sweep.values[k], moves[i], moves[k]);
            let mut room = times(p.a.abs(), room_a) + times(p.b.abs(), room_b);
            if let Node::Binary(op @ (Binary::Max | Binary::Hypot), ..) = *node {
                let gap = if op == Binary::Max { (a - b).abs() } else { op.value(a, b) };
                if gap <= room_a + room_b {
                    let (a, b) = if op == Binary::Max && rate_a == rate_b { (a, b) } else { (rate_a, rate_b) };
                    p = if op == Binary::Max && a == b {
                        Partials::linear(1.0, 0.0)
                    } else {
                        op.partials(a, b, op.value(a, b))
                    };
                    room = room_a.max(room_b);
                    piece.push(Kink::Held([p.a, p.b]));
                } else {
                    piece.push(Kink::Sharp);
                }
            }
            moves.push((times(p.a, rate_a) + times(p.b, rate_b), room));
        }
        piece
    }

    /// Every kink rounded over the distance `reach` in the variables, about the weights that `before` gives at `x`.
    pub fn rounded(&self, x: &[f64], before: &[Kink], reach: &[f64]) -> Vec<Kink> {
        let mut sweep = self.sweep();
        sweep.linearise(self.nodes(), x, before);
        let mut rooms: Vec<f64> = Vec::with_capacity(self.nodes().len());
        let mut kinks = Vec::with_capacity(self.kinks());
        for (node, p) in self.nodes().iter().zip(&sweep.partials) {
            rooms.push(match (*node, node.operands()) {
                (Node::Variable(j), _) => reach[j],
                (Node::Binary(op, a, b), _) if op.is_kink() => {
                    let room = rooms[a].max(rooms[b]);
                    let width = if room.is_normal() { room } else { reach[0] };
                    kinks.push(Kink::Rounded { weights: [p.a, p.b], width });
                    room
                }
                (_, Some((a, b))) => times(p.a.abs(), rooms[a]) + times(p.b.abs(), rooms[b]),
                _ => 0.0,
            });
        }
        kinks
    }
}
