//! Problems on a chain of values with the differences D between neighbours. Each costs O(n).

use std::collections::VecDeque;

/// The pivots of I + λDᵀD, which is tridiagonal, as reciprocals.
#[derive(Default)]
pub struct Smoother {
    lambda: f64,
    pivots: Vec<f64>,
}

impl Smoother {
    /// Solves (I + λDᵀD)x = `right` in place, factoring only when λ is new.
    pub fn solve(&mut self, lambda: f64, right: &mut [f64]) {
        let n = right.len();
        if (self.lambda, self.pivots.len()) != (lambda, n) {
            // Each pivot less λ is kept, since subtracting would cancel when λ is large.
            let mut excess = 1.0;
            let pivot = |i: usize| {
                let pivot = if i + 1 < n { excess + lambda } else { excess };
                excess = 1.0 + lambda * excess / pivot;
                pivot.recip()
            };
            *self = Self { lambda, pivots: (0..n).map(pivot).collect() };
        }
        let mut carried = 0.0;
        for (entry, pivot) in right.iter_mut().zip(&self.pivots) {
            *entry += carried;
            carried = *entry * (lambda * pivot);
        }
        carried = 0.0;
        for (entry, pivot) in right.iter_mut().zip(&self.pivots).rev() {
            *entry = *entry * pivot + carried * (lambda * pivot);
            carried = *entry;
        }
    }
}

/// argmin ½‖x − y‖² + α‖Dx‖₁, exactly, by Johnson's dynamic programme.
pub fn denoise(y: &[f64], alpha: f64) -> Vec<f64> {
    // The slope of the best cost so far, as a function of the latest value, is piecewise linear. Each knot holds its
    // place, and what the line a·x + b gains on passing it.
    let mut knots: VecDeque<[f64; 3]> = VecDeque::new();
    let mut bounds: Vec<[f64; 2]> = Vec::with_capacity(y.len());
    for (i, &y_i) in y.iter().enumerate() {
        let (outer, wanted) = (if i == 0 { 0.0 } else { alpha }, if i + 1 == y.len() { 0.0 } else { alpha });
        let ([mut a, mut b], [mut c, mut d]) = ([1.0, -y_i - outer], [1.0, -y_i + outer]);
        while let Some(&[_, gain_a, gain_b]) = knots.front().filter(|knot| a * knot[0] + b < -wanted) {
            (a, b, _) = (a + gain_a, b + gain_b, knots.pop_front());
        }
        while let Some(&[_, gain_a, gain_b]) = knots.back().filter(|knot| c * knot[0] + d > wanted) {
            (c, d, _) = (c - gain_a, d - gain_b, knots.pop_back());
        }
        let [low, high] = [(-wanted - b) / a, (wanted - d) / c];
        knots.push_front([low, a, b + wanted]);
        knots.push_back([high, -c, wanted - d]);
        bounds.push([low, high]);
    }
    let mut x: Vec<f64> = bounds
        .iter()
        .rev()
        .scan(0.0, |next: &mut f64, [low, high]| Some(next.max(*low).min(*high)).inspect(|x| *next = *x))
        .collect();
    x.reverse();
    x
}
