//! The multipliers that best balance the objective's gradient against those of the active constraints.

use super::cone::nearest_to_zero;
use super::{Accuracy, Problem};
use crate::formula::{Function, Kink, Matrix, ValueAndGradient, Vector};

/// The gradient of one smooth piece of the objective or of a constraint.
pub(super) struct Force<'a> {
    pub function: &'a Function,
    /// `None` for the objective.
    pub constraint: Option<usize>,
    /// −1 for the second side of an equality.
    pub sign: f64,
    pub piece: Vec<Kink>,
    pub slope: ValueAndGradient,
    pub weight: f64,
}

/// The objective's forces come first, and their weights sum to 1.
pub(super) struct Balance<'a> {
    pub forces: Vec<Force<'a>>,
    /// The weighted sum of the forces.
    pub residual: ValueAndGradient,
}

/// The objective, or if it is a maximum, its pieces that are within the tolerance of taking over.
fn near_top<'a>(problem: &'a Problem, x: &[f64], accuracy: Accuracy) -> Vec<&'a Function> {
    let slopes: Vec<ValueAndGradient> = problem.pieces().iter().map(|piece| piece.slope(x)).collect();
    let Some(top) = slopes.iter().max_by(|a, b| a.value.total_cmp(&b.value)) else { return vec![problem.objective()] };
    let scales = accuracy.scales(x);
    let near = |slope: &ValueAndGradient| {
        top.value - slope.value <= accuracy.allowance(slope, &scales) + accuracy.allowance(top, &scales)
    };
    problem.pieces().iter().zip(&slopes).filter(|(_, slope)| near(slope)).map(|(piece, _)| piece).collect()
}

impl<'a> Balance<'a> {
    /// `None` if `x` is infeasible, or a gradient is not finite there. The `barred` constraints exert no force.
    pub fn at(problem: &'a Problem, x: &[f64], accuracy: Accuracy, barred: &[usize]) -> Option<Self> {
        let scales = accuracy.scales(x);
        let reach = &scales * accuracy.tolerance.max(4.0 * f64::EPSILON);
        let mut sources: Vec<_> =
            near_top(problem, x, accuracy).into_iter().map(|function| (function, None, 1.0)).collect();
        if sources.is_empty() {
            return None;
        }
        for (i, constraint) in problem.constraints().iter().enumerate() {
            let slope = constraint.function.slope(x);
            if slope.value.abs() <= accuracy.allowance(&slope, &scales) {
                if barred.contains(&i) {
                    continue;
                }
                sources.push((&constraint.function, Some(i), 1.0));
                sources.extend(constraint.equality.then_some((&constraint.function, Some(i), -1.0)));
            } else if constraint.violation(slope.value) != 0.0 {
                return None;
            }
        }

        let mut balance = Self { forces: Vec::new(), residual: ValueAndGradient::zero(x.len()) };
        // At a kink, take in the piece that most opposes the best descent so far, until there is no new one
        // (Wolfe's method). Smooth functions have one piece, and need one pass.
        for _ in 0..50 + 10 * x.len() {
            let descent = -balance.residual.gradient.component_mul(&scales).component_mul(&scales);
            let known = balance.forces.len();
            for &(function, constraint, sign) in sources.iter().filter(|source| known == 0 || source.0.kinks() > 0) {
                let piece = function.piece(x, descent.as_slice(), reach.as_slice());
                if !balance
                    .forces
                    .iter()
                    .any(|f| std::ptr::eq(f.function, function) && f.sign == sign && f.piece == piece)
                {
                    let slope = if constraint.is_none() && problem.is_field() {
                        problem.operator(x)
                    } else {
                        function.slope_with(x, &piece)
                    };
                    let slope = Some(slope).filter(ValueAndGradient::is_finite)?;
                    balance.forces.push(Force { function, constraint, sign, piece, slope, weight: 0.0 });
                }
            }
            if balance.forces.len() == known {
                break;
            }
            balance.weigh(&scales);
            let ValueAndGradient { gradient, gradient_noise, .. } = &balance.residual;
            if gradient.iter().zip(gradient_noise).all(|(g, noise)| g.abs() <= *noise) {
                break;
            }
        }
        balance.residual.is_finite().then_some(balance)
    }

    fn weigh(&mut self, scales: &Vector) {
        self.forces.sort_by_key(|force| force.constraint.is_some());
        let columns: Vec<Vector> =
            self.forces.iter().map(|f| f.slope.gradient.component_mul(scales) * f.sign).collect();
        let weights = nearest_to_zero(&columns, self.forces.partition_point(|force| force.constraint.is_none()));
        self.residual = ValueAndGradient::zero(scales.len());
        for (force, weight) in self.forces.iter_mut().zip(weights) {
            force.weight = weight;
            self.residual.add_gradient(force.sign * weight, f64::EPSILON * weight, &force.slope);
        }
    }

    pub fn multipliers(&self, count: usize) -> Vec<f64> {
        let mut multipliers = vec![0.0; count];
        for force in &self.forces {
            if let Some(i) = force.constraint {
                multipliers[i] += force.sign * force.weight;
            }
        }
        multipliers
    }

    /// Σ |μᵢgᵢ|, with the rounding of each gᵢ: to first order, how far the value may be from the stationary one.
    pub fn complementarity(&self) -> f64 {
        let constraints = self.forces.iter().filter(|force| force.constraint.is_some());
        constraints.map(|force| force.weight * (force.slope.value.abs() + force.slope.value_noise)).sum()
    }

    /// The weight of each of `pieces`.
    pub fn weights(&self, pieces: &[Function]) -> Vec<f64> {
        pieces
            .iter()
            .map(|piece| {
                self.forces.iter().find(|force| std::ptr::eq(force.function, piece)).map_or(0.0, |force| force.weight)
            })
            .collect()
    }

    /// The Hessian of the Lagrangian.
    pub fn hessian(&self, x: &[f64]) -> Matrix {
        let mut hessian = Matrix::zeros(x.len(), x.len());
        for force in &self.forces {
            force.function.add_hessian(x, &force.piece, force.sign * force.weight, &mut hessian);
        }
        hessian
    }
}
