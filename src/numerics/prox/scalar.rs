//! The proximal operator of a convex piecewise linear function of one variable, such as |u| + 2 max(0, 1 − u).

use super::AffineRow;
use crate::formula::Outer;

#[derive(Default)]
pub(super) struct PiecewiseLinear {
    /// In rising order.
    kinks: Vec<f64>,
    /// The slope before each kink, and after the last.
    slopes: Vec<f64>,
}

/// A term as the largest of some lines, each with its slope and its value at 0.
fn lines(factor: f64, outer: Outer, rows: &[AffineRow]) -> Option<Vec<[f64; 2]>> {
    let line = |row: &AffineRow, sign: f64| [sign * factor * row.normal[0], -sign * factor * row.offset];
    match (outer, rows) {
        (Outer::Abs | Outer::Norm, [row]) => Some(vec![line(row, 1.0), line(row, -1.0)]),
        (Outer::Hinge, [row]) => Some(vec![line(row, 1.0), [0.0; 2]]),
        (Outer::Max, _) => Some(rows.iter().map(|row| line(row, 1.0)).collect()),
        _ => None,
    }
}

impl PiecewiseLinear {
    /// The sum of `terms`, each a factor, an outer function and its rows. `None` if one is curved.
    pub fn new(terms: &[(f64, Outer, Vec<AffineRow>)]) -> Option<Self> {
        let (mut first_slope, mut bends) = (0.0, Vec::<[f64; 2]>::new());
        for (factor, outer, rows) in terms {
            // The upper envelope: by rising slope, each line takes over from the last one that it does not hide.
            let mut lines = lines(*factor, *outer, rows)?;
            lines.sort_by(|a, b| a[0].total_cmp(&b[0]).then(b[1].total_cmp(&a[1])));
            lines.dedup_by(|later, earlier| later[0] == earlier[0]);
            let crossing = |a: [f64; 2], b: [f64; 2]| (a[1] - b[1]) / (b[0] - a[0]) + 0.0;
            let mut envelope: Vec<[f64; 2]> = Vec::new();
            for line in lines {
                while let [.., a, b] = envelope[..]
                    && crossing(a, line) <= crossing(a, b)
                {
                    envelope.pop();
                }
                envelope.push(line);
            }
            first_slope += envelope[0][0];
            bends.extend(envelope.windows(2).map(|pair| [crossing(pair[0], pair[1]), pair[1][0] - pair[0][0]]));
        }
        bends.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let mut function = Self { kinks: Vec::new(), slopes: vec![first_slope] };
        for [at, rise] in bends {
            function.kinks.push(at);
            function.slopes.push(function.slopes[function.slopes.len() - 1] + rise);
        }
        Some(function)
    }

    pub fn prox(&self, weight: f64, v: f64) -> f64 {
        let on_piece = |i: usize| v - self.slopes[i] / weight;
        let piece = (0..self.kinks.len()).find(|&i| on_piece(i) < self.kinks[i]).unwrap_or(self.kinks.len());
        if piece == 0 { on_piece(0) } else { on_piece(piece).max(self.kinks[piece - 1]) }
    }

    /// The subgradient at `u` that is nearest to `wanted`.
    pub fn subgradient(&self, u: f64, wanted: f64) -> f64 {
        let (left, right) = (self.kinks.partition_point(|&at| at < u), self.kinks.partition_point(|&at| at <= u));
        wanted.max(self.slopes[left]).min(self.slopes[right])
    }
}
