//! Compares a stationary point with feasible points around it, by values alone. That decides where derivatives do
//! not: xyz has no slope and no curvature at the origin, and √(xy) has no derivative there.

use super::balance::Balance;
use super::{Accuracy, Basis, Problem, Shape, directions};
use crate::formula::Vector;
use std::cmp::Ordering;

/// The distances of the probes, relative to the size of each variable. The first shows a fall of high order through
/// the rounding. The others tell a way down from a step over the rim of a narrow basin.
const RADII: [f64; 5] = [1e-2, 1e-3, 1e-4, 1e-6, 1e-8];

impl Problem {
    pub(super) fn shape_by_probing(&self, x: &[f64], balance: &Balance, accuracy: Accuracy) -> Shape {
        // Near the origin, nothing shows whether the problem's ordinary size is 1 or much less.
        let own = accuracy.scales(x);
        let ordinary = own.map(|scale| scale.max(1.0));
        match self.probe_at_scale(x, balance, accuracy, &ordinary) {
            Shape::Minimum if own.min() < 0.1 => self.probe_at_scale(x, balance, accuracy, &own),
            shape => shape,
        }
    }

    fn probe_at_scale(&self, x: &[f64], balance: &Balance, accuracy: Accuracy, scales: &Vector) -> Shape {
        let (n, here) = (x.len(), self.objective().slope(x));
        // By this much the value at x may be off the one at the exact stationary point.
        let uncertainty = here.value_noise
            + balance.complementarity()
            + accuracy.tolerance * balance.residual.gradient.component_mul(scales).norm();
        let multipliers = balance.multipliers(self.constraints().len());
        let compare = |direction: &Vector, radius: f64| {
            let step = direction.component_mul(scales) * (radius / direction.amax());
            let probe = self.onto_constraints(Vector::from_column_slice(x) + &step, step.norm())?;
            let there = self.objective().slope(probe.as_slice());
            let constraints = self.constraints().iter().zip(&multipliers).filter(|(_, mu)| **mu != 0.0);
            let gained_outside: f64 =
                constraints.map(|(c, mu)| mu.abs() * c.violation(c.function.value(probe.as_slice()))).sum();
            let margin = 10.0 * (uncertainty + there.value_noise + gained_outside);
            if (there.value - here.value).abs() <= margin { None } else { there.value.partial_cmp(&here.value) }
        };

        // At a corner few directions are feasible, so half of them lean inward.
        let normals = balance.forces.iter().filter(|force| force.constraint.is_some());
        let inward = normals
            .filter_map(|force| (force.slope.gradient.component_mul(scales) * -force.sign).try_normalize(0.0))
            .fold(Vector::zeros(n), |sum, normal| sum + normal);
        let inward = if inward.amax() > 0.0 { &inward / inward.amax() } else { Vector::repeat(n, 1.0) };
        let spread = directions(n, (100 / n).clamp(3, 16)).map(Vector::from_vec);
        let (mut has_better, mut has_worse) = (false, false);
        for direction in spread.flat_map(|d| [&inward + &d * 0.7, -&d, d]) {
            match compare(&direction, RADII[0]) {
                Some(Ordering::Less) => {
                    has_better |= RADII[1..].iter().all(|&r| compare(&direction, r) != Some(Ordering::Greater));
                }
                Some(_) => has_worse = true,
                None => {}
            }
        }
        match (has_better, has_worse) {
            (false, _) => Shape::Minimum,
            (true, true) => Shape::Saddle,
            (true, false) => Shape::Maximum,
        }
    }

    /// A feasible point about `reach` from `x` at most, by Gauss–Newton steps on the constraints that get violated.
    fn onto_constraints(&self, mut x: Vector, reach: f64) -> Option<Vector> {
        let (first, mut held) = (x.clone(), Vec::new());
        for _ in 0..10 {
            let is_violated = |i: &usize| {
                let constraint = &self.constraints()[*i];
                let violation = constraint.violation(constraint.function.value(x.as_slice()));
                violation != 0.0 && {
                    let slope = constraint.function.slope(x.as_slice());
                    !slope.is_finite() || violation > 2.0 * slope.value_noise + 1e-14 * reach * slope.gradient.norm()
                }
            };
            let violated: Vec<usize> = (0..self.constraints().len()).filter(is_violated).collect();
            if violated.is_empty() {
                return Some(x);
            }
            held.retain(|i| !violated.contains(i));
            held.splice(..0, violated);
            let (mut normals, mut gaps) = (Basis::default(), Vec::new());
            for &i in &held {
                let slope = Some(self.constraints()[i].function.slope(x.as_slice())).filter(|s| s.is_finite())?;
                gaps.extend(normals.push(&slope.gradient).then_some(-slope.value));
            }
            x += normals.shortest(&gaps, x.len());
            ((&x - &first).norm() <= 2.0 * reach).then_some(())?;
        }
        None
    }
}
