//! The first-order check: is there a Karush–Kuhn–Tucker point within the tolerance of x?
//!
//! A small residual proves nothing without a scale to compare it with. So the check takes Newton's step on the
//! optimality conditions, which no scaling of f or a gᵢ changes, and asks that it be shorter than the tolerance and
//! that the steps after it shrink. Near a pole, or where a function only levels off, they do not.
//!
//! A point that passes must then also have bounded multipliers, and pass the [unscaled bounds](super::unscaled).

use super::balance::{Balance, Force};
use super::basis::Basis;
use super::{Accuracy, Examination, Problem, largest};
use crate::formula::{Matrix, Vector};
use nalgebra::SymmetricEigen;

/// The evidence that a point passed.
#[derive(Clone, Debug)]
pub(crate) struct Certificate {
    /// The stationary point next to it.
    pub x: Vec<f64>,
    /// A bound on the error of each entry of that point.
    pub error: Vec<f64>,
    pub multipliers: Vec<f64>,
    /// False where a formula has no derivative and the `multipliers` do not settle, as for √x at x = 0.
    pub has_multipliers: bool,
    /// Of the pieces of a maximum.
    pub weights: Vec<f64>,
    pub shape: Shape,
    /// With which it passed.
    pub(super) accuracy: Accuracy,
    /// The conditions there, if the shape needed them. They can take long to find.
    pub(super) examination: Option<Examination>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Shape {
    /// No way further down was found.
    Minimum,
    Saddle,
    Maximum,
}

/// Newton's step from one point, in units of the variables' sizes.
struct Correction {
    step: Vector,
    /// Whether the step leaves nothing unexplained: no direction with a slope and too little curvature.
    complete: bool,
    /// The principal directions along the active constraints, each with its curvature.
    curvatures: Vec<(f64, Vector)>,
    /// The largest entry of the Hessian, against which a curvature is told from rounding.
    stiffness: f64,
    /// The normals of the constraints that carry weight, and of the kinks between the objective's pieces.
    normals: Basis,
    /// For each of those, its distance from zero with its rounding, in its own units.
    gaps: Vec<f64>,
}

impl Correction {
    /// Whether the Lagrangian clearly curves upward along all the active constraints.
    fn curves_upward(&self) -> bool {
        self.curvatures.iter().all(|(curvature, _)| *curvature > CLEAR_CURVATURE * self.stiffness)
    }
}

/// The share of the largest curvature below which another is too small to trust its sign.
const CLEAR_CURVATURE: f64 = 1e-7;

/// Where Newton's steps on the optimality conditions end.
struct Limit<'a> {
    x: Vec<f64>,
    balance: Balance<'a>,
    /// The step that is left.
    correction: Correction,
    /// Whether that step is only rounding.
    is_exact: bool,
    /// The multipliers before the first step.
    first_multipliers: Vec<f64>,
}

impl Problem {
    pub(crate) fn check(&self, x: &[f64], accuracy: Accuracy) -> Option<Certificate> {
        let mut limit = self.newton_limit(x, accuracy, &[])?;
        let is_singular = self.is_singular_at(x, accuracy);
        if is_singular
            && (self.is_lost_in_rounding(x) || (self.is_at_pole(x, accuracy) && !self.is_feasible(x, accuracy)))
        {
            return None;
        }
        // Toward a cusp the multipliers grow without bound. The point passes only if it can do without them.
        let degenerate = if is_singular { Vec::new() } else { self.degenerate_constraints(&limit, accuracy) };
        if !degenerate.is_empty() {
            limit = self.newton_limit(x, accuracy, &degenerate)?;
            self.degenerate_constraints(&limit, accuracy).is_empty().then_some(())?;
        }
        let Limit { x: stationary, balance, correction, is_exact, first_multipliers } = limit;
        self.passes_unscaled(x, &stationary, &balance, correction.curves_upward(), accuracy).then_some(())?;

        let error = correction.step.component_mul(&accuracy.scales(&stationary)).abs().as_slice().to_vec();
        let mut shape = self.shape(&balance, &correction, &stationary, accuracy)?;
        let is_plain_minimum = shape == Shape::Minimum
            && !is_singular
            && ((is_exact && correction.curves_upward()) || self.is_convex() == Some(true));
        let is_open = !is_plain_minimum && !self.is_field();
        let examination =
            (is_open && !is_singular).then(|| self.examine_stationary(&stationary, &error, accuracy)).flatten();
        if is_open {
            // `shape` has looked along a few directions, and with one choice of the multipliers.
            let is_in_doubt =
                shape == Shape::Minimum || examination.as_ref().is_some_and(|found| !found.has_unique_multipliers);
            match examination.as_ref().and_then(Examination::is_local_optimum) {
                Some(true) => shape = Shape::Minimum,
                verdict if is_in_doubt => {
                    shape = self.shape_by_probing(&stationary, &balance, accuracy);
                    if verdict == Some(false) && shape == Shape::Minimum {
                        shape = Shape::Saddle;
                    }
                }
                _ => {}
            }
        }
        // Where there are no derivatives, there are no saddles either: only a minimum passes.
        if is_singular && shape != Shape::Minimum {
            return None;
        }
        let multipliers = balance.multipliers(self.constraints().len());
        let has_settled = |(first, last): (&f64, &f64)| (first - last).abs() <= 0.01 * largest(&multipliers).max(1e-3);
        Some(Certificate {
            error,
            has_multipliers: !is_singular || first_multipliers.iter().zip(&multipliers).all(has_settled),
            multipliers,
            weights: balance.weights(self.pieces()),
            shape,
            accuracy,
            examination,
            x: stationary,
        })
    }

    /// `None` unless the steps are all within the tolerance, and shrink.
    fn newton_limit(&self, x: &[f64], accuracy: Accuracy, barred: &[usize]) -> Option<Limit<'_>> {
        const ROUNDS: usize = 3;
        let mut x = x.to_vec();
        let mut balance = Balance::at(self, &x, accuracy, barred)?;
        let first_multipliers = balance.multipliers(self.constraints().len());
        let mut last: Option<Vector> = None;
        for round in 0..=ROUNDS {
            let correction = self.correction(&balance, &x, accuracy)?;
            let step = correction.step.component_mul(&accuracy.scales(&x));
            let is_exact = step.iter().zip(&x).all(|(step, x)| step.abs() <= 8.0 * f64::EPSILON * x.abs());
            // A step that turns back has bracketed the point, which is as good as a shorter one.
            let shrinks =
                |last: &Vector| correction.step.norm() <= 0.95 * last.norm() || correction.step.dot(last) < 0.0;
            if !is_exact && !last.as_ref().is_none_or(shrinks) {
                return None;
            }
            if is_exact || round == ROUNDS {
                return correction.complete.then_some(Limit { x, balance, correction, is_exact, first_multipliers });
            }
            // The whole step can end on the edge of a domain, where there is no gradient.
            (x, balance) = [1.0, 0.5].into_iter().find_map(|share| {
                let next: Vec<f64> = x.iter().zip(&step).map(|(x, step)| x + share * step).collect();
                Balance::at(self, &next, accuracy, barred).map(|balance| (next, balance))
            })?;
            last = Some(correction.step);
        }
        None
    }

    /// The constraints whose force would change by a good part of ∇f if x moved by what is still uncertain in it. At a
    /// regular point the change is rounding. At a cusp it is as large as the force, however near x comes.
    fn degenerate_constraints(&self, limit: &Limit, accuracy: Accuracy) -> Vec<usize> {
        let Limit { x, balance, correction, .. } = limit;
        let (n, scales) = (x.len(), accuracy.scales(x));
        let is_curved =
            |force: &&Force| force.constraint.is_some() && force.weight > 0.0 && !force.function.is_affine();
        if !balance.forces.iter().any(|force| is_curved(&force)) {
            return Vec::new();
        }
        let shift = |k: usize| {
            let gaps: Vec<f64> = (0..correction.gaps.len()).map(|i| f64::from(i == k) * correction.gaps[k]).collect();
            correction.normals.shortest(&gaps, n).component_mul(&scales)
        };
        let shifts: Vec<Vector> = (0..correction.gaps.len()).map(shift).collect();
        let objective = balance.forces.iter().filter(|force| force.constraint.is_none());
        let pull: f64 = objective.map(|force| force.weight * force.slope.gradient.component_mul(&scales).norm()).sum();
        let is_degenerate = |force: &&Force| {
            let mut hessian = Matrix::zeros(n, n);
            force.function.add_hessian(x, &force.piece, force.weight, &mut hessian);
            shifts.iter().map(|shift| (&hessian * shift).component_mul(&scales).norm()).sum::<f64>() > 0.05 * pull
        };
        balance.forces.iter().filter(is_curved).filter(is_degenerate).filter_map(|force| force.constraint).collect()
    }

    fn correction(&self, balance: &Balance, x: &[f64], accuracy: Accuracy) -> Option<Correction> {
        let (n, scales) = (x.len(), accuracy.scales(x));
        // Onto the constraints that carry weight, and onto the kinks between the objective's pieces.
        let (mut normals, mut moves, mut gaps) = (Basis::default(), Vec::new(), Vec::new());
        let reference = &balance.forces.iter().find(|force| force.weight > 0.0)?.slope;
        for force in &balance.forces {
            let slope = &force.slope;
            let (normal, gap) = match force.constraint {
                Some(i) if force.weight > 0.0 || self.constraints()[i].equality => {
                    (slope.gradient.clone(), slope.value)
                }
                None if force.weight > 0.0 => (&slope.gradient - &reference.gradient, slope.value - reference.value),
                _ => continue,
            };
            if normals.push(&normal.component_mul(&scales)) {
                moves.push(if gap.abs() <= 2.0 * slope.value_noise { 0.0 } else { -gap });
                gaps.push(gap.abs() + slope.value_noise);
            }
        }
        let mut step = normals.shortest(&moves, n);
        if step.iter().any(|part| part.is_nan() || part.abs() > accuracy.tolerance) {
            return None;
        }

        // Then along them, one principal direction at a time.
        let tangents = normals.complement(n);
        let mut hessian = if tangents.is_empty() { Matrix::zeros(n, n) } else { balance.hessian(x) };
        if self.is_field() {
            hessian += self.jacobian(x);
        }
        hessian = Matrix::from_fn(n, n, |i, j| hessian[(i, j)] * scales[i] * scales[j]);
        let residual = balance.residual.gradient.component_mul(&scales) + &hessian * &step;
        let noise = balance.residual.gradient_noise.component_mul(&scales);
        // Most points are far from stationary, and that shows before the directions are known.
        let bound = accuracy.tolerance * hessian.norm() + 4.0 * noise.norm();
        if tangents.tr_mul(&residual).amax() > 4.0 * n as f64 * bound {
            return None;
        }
        let mut curvatures = Vec::new();
        let mut complete = true;
        for (curvature, gauge, direction) in axes_of(tangents.transpose() * &hessian * &tangents, !self.is_field())? {
            let (gauge, direction) = (&tangents * gauge, &tangents * direction);
            let slope = gauge.dot(&residual);
            if slope.abs() > 4.0 * gauge.abs().dot(&noise) {
                if slope.abs() <= accuracy.tolerance * curvature.abs() {
                    step.axpy(-slope / curvature, &direction, 1.0);
                } else {
                    complete = false;
                }
            }
            curvatures.push((curvature, direction));
        }
        Some(Correction { step, complete, curvatures, stiffness: hessian.amax(), normals, gaps })
    }

    /// `None` on a plateau that is flat only because the arithmetic has run out.
    fn shape(&self, balance: &Balance, correction: &Correction, x: &[f64], accuracy: Accuracy) -> Option<Shape> {
        let scales = accuracy.scales(x);
        let flat = correction.curvatures.iter().any(|(curvature, _)| curvature.abs() < 1e-280);
        if flat && self.is_saturated_at(x) {
            return None;
        } else if self.is_field() {
            return Some(Shape::Minimum);
        }
        let here = self.objective().slope(x);
        let leads_down = |(curvature, direction): &&(f64, Vector)| {
            [1.0, -1.0].into_iter().any(|side| {
                let way = direction.component_mul(&scales) * side;
                let mut idle = balance.forces.iter().filter(|force| force.constraint.is_some() && force.weight == 0.0);
                let open =
                    idle.all(|force| force.sign * force.slope.gradient.dot(&way) <= 1e-9 * force.slope.gradient.norm());
                // Where the curvature vanishes, as for x³, only a look a little way off can tell.
                let near = Vector::from_column_slice(x) + way * 1e-3;
                let lower =
                    || self.objective().value(near.as_slice()) < here.value - 4.0 * accuracy.allowance(&here, &scales);
                let smooth_way_down = open && *curvature < -CLEAR_CURVATURE * correction.stiffness;
                smooth_way_down || (self.violation(near.as_slice()) <= self.violation(x) && lower())
            })
        };
        let ways_down: Vec<&(f64, Vector)> = correction.curvatures.iter().filter(leads_down).collect();
        Some(match ways_down.len() {
            0 => Shape::Minimum,
            all if all == x.len() && ways_down.iter().all(|(curvature, _)| *curvature < 0.0) => Shape::Maximum,
            _ => Shape::Saddle,
        })
    }
}

/// Numbers σ with vectors u and v, such that the inverse of `matrix` is Σ vuᵀ/σ. One that is not symmetric is set
/// in the corners of one that is, whose eigenvalues are its singular values with both signs.
fn axes_of(matrix: Matrix, symmetric: bool) -> Option<Vec<(f64, Vector, Vector)>> {
    if symmetric {
        return Some(principal_axes(matrix)?.into_iter().map(|(value, axis)| (value, axis.clone(), axis)).collect());
    }
    let n = matrix.nrows();
    let doubled =
        Matrix::from_fn(2 * n, 2 * n, |i, j| if (i < n) == (j < n) { 0.0 } else { matrix[(i.min(j), i.max(j) - n)] });
    let half = |axis: &Vector, from: usize| Vector::from_column_slice(&axis.as_slice()[from..from + n]);
    Some(principal_axes(doubled)?.iter().map(|(value, axis)| (*value, half(axis, 0), half(axis, n))).collect())
}

/// The eigenvalues and unit eigenvectors of a symmetric matrix; `None` if it is not finite.
pub(crate) fn principal_axes(matrix: Matrix) -> Option<Vec<(f64, Vector)>> {
    if matrix.is_empty() {
        return Some(Vec::new());
    }
    if matrix.iter().any(|entry| !entry.is_finite()) {
        return None;
    }
    let eigen = SymmetricEigen::try_new(matrix, f64::EPSILON, 10_000)?;
    Some(
        eigen
            .eigenvalues
            .iter()
            .zip(eigen.eigenvectors.column_iter())
            .map(|(&value, axis)| (value, axis.into_owned()))
            .collect(),
    )
}

#[cfg(test)]
mod tests;
