//! The quadratic programme of one step: minimise ∇fᵀd + ½dᵀBd subject to the linearised constraints.

use crate::formula::{Matrix, Vector};
use crate::methods::linearised::solve_elastic;
use crate::methods::newton::point::{Point, Scaling};
use crate::numerics::{KktSystem, Optimum, Qp, QpFailure};
use crate::problem::{Basis, Problem, principal_axes};

/// A curvature is negative only below this share of the largest. Above it, it may be rounding.
const CLEARLY_NEGATIVE: f64 = -1e-12;
/// A step so many times the size of x comes from a curvature that is only rounding.
const ENDLESS: f64 = 1e10;
/// How many times the size of x a step may be that rests on a changed Hessian.
const LONGEST_CHANGED: f64 = 10.0;
/// The first price of a violation in elastic mode, beside a gradient of length 1.
const ELASTIC_PRICE: f64 = 10.0;
/// Each violated constraint adds a variable in elastic mode. With more, restoring feasibility is quicker.
const MOST_ELASTIC: usize = 60;

pub struct Subproblem<'a> {
    pub problem: &'a Problem,
    pub here: &'a Point,
    pub scaling: &'a Scaling,
    /// The length of step to aim at, relative to x, where the programme has no minimiser.
    pub radius: f64,
}

pub struct Solution {
    pub step: Vector,
    pub multipliers: Vec<f64>,
    /// B, as it was used.
    pub hessian: Matrix,
    pub is_changed: bool,
    pub is_elastic: bool,
}

/// `hessian`, with each negative curvature along the `tangents` reflected; `None` if it has none.
fn convexified(hessian: &Matrix, tangents: &Matrix) -> Option<Matrix> {
    let axes = principal_axes(tangents.tr_mul(hessian) * tangents)?;
    axes.iter().any(|(curvature, _)| *curvature < CLEARLY_NEGATIVE * hessian.amax()).then_some(())?;
    let mut convex = hessian.clone();
    for (curvature, axis) in axes.iter().filter(|(curvature, _)| *curvature < 0.0) {
        let axis = tangents * axis;
        convex.ger(-2.0 * curvature, &axis, &axis, 1.0);
    }
    Some(convex)
}

impl Subproblem<'_> {
    pub fn solve(&self, hessian: &Matrix) -> Result<Solution, QpFailure> {
        let values: Vec<f64> = self.here.constraints.iter().map(|constraint| constraint.value).collect();
        let gradient = self.scaling.gradient(&self.here.objective.gradient);
        let exact = self.programme(self.scaling.hessian(hessian), gradient, &values, |_| false);
        let convex = convexified(&exact.hessian, &exact.null_space().tangents);
        let is_convex = convex.is_none();
        let changed = Qp { hessian: convex.unwrap_or_else(|| exact.hessian.clone()), ..exact.clone() };
        match self.solve_bounded(changed, !is_convex) {
            Ok((optimum, _, false)) => Ok(self.solution(&optimum, &exact.hessian, false)),
            Ok((optimum, used, true)) => Ok(match self.local_minimiser(&exact, &optimum) {
                Some(optimum) => self.solution(&optimum, &exact.hessian, false),
                None => self.solution(&optimum, &used, true),
            }),
            Err(QpFailure::Infeasible) => self.solve_relaxed(&exact),
            Err(failure) => Err(failure),
        }
    }

    /// The second-order correction: the shortest move from `trial` back onto the constraints that the step relied
    /// on, by the gradients at the iterate.
    pub fn correction(&self, trial: &Point, multipliers: &[f64]) -> Option<Vector> {
        let (n, values) = (trial.x.len(), trial.constraints.iter().map(|c| c.value).collect::<Vec<_>>());
        let nearest = self.programme(Matrix::identity(n, n), Vector::zeros(n), &values, |i| multipliers[i] > 0.0);
        Some(self.scaling.unscaled_step(&nearest.solve(self.rounding()).ok()?.x))
    }

    /// In scaled units, for constraints with these `values`. The inequalities that are `held` become equalities.
    fn programme(&self, hessian: Matrix, linear: Vector, values: &[f64], held: impl Fn(usize) -> bool) -> Qp {
        let mut qp = Qp { hessian, linear, rows: Vec::new(), equalities: Vec::new() };
        for (i, constraint) in self.problem.constraints().iter().enumerate() {
            let row = (self.scaling.normal(self.here, i), -values[i] / self.scaling.constraints[i]);
            if constraint.equality || held(i) { qp.equalities.push(row) } else { qp.rows.push(row) }
        }
        qp
    }

    /// By how much the scaled constraints can miss each other through rounding alone.
    fn rounding(&self) -> f64 {
        let near = self.here.constraints.iter().zip(&self.scaling.constraints).filter(|(c, unit)| c.value > -**unit);
        near.map(|(constraint, unit)| 10.0 * constraint.value_noise / unit).fold(0.0, f64::max)
    }

    /// The optimum, the Hessian that it rests on, and whether that is changed. A multiple of the identity is added
    /// where the programme has no minimiser, or none within reach.
    fn solve_bounded(&self, mut qp: Qp, is_changed: bool) -> Result<(Optimum, Matrix, bool), QpFailure> {
        let n = self.here.x.len();
        let longest = if is_changed { LONGEST_CHANGED } else { ENDLESS };
        match qp.solve(self.rounding()) {
            Ok(optimum) if optimum.x.rows(0, n).amax() <= longest => return Ok((optimum, qp.hessian, is_changed)),
            Err(QpFailure::Infeasible) => return Err(QpFailure::Infeasible),
            _ => {}
        }
        let ridge = (qp.linear.rows(0, n).norm() / self.radius).max(1e-10 * qp.hessian.amax());
        (0..n).for_each(|j| qp.hessian[(j, j)] += if ridge.is_normal() { ridge } else { 1.0 });
        Ok((qp.solve(self.rounding())?, qp.hessian, true))
    }

    /// A strict local minimiser of the `exact` programme on the constraints that hold `guess`, if there is one and
    /// the step to it descends. Near a regular solution there is, so the Hessian is changed only far from one.
    fn local_minimiser(&self, exact: &Qp, guess: &Optimum) -> Option<Optimum> {
        let (count, mut basis) = (exact.equalities.len(), Basis::default());
        let all: Vec<&(Vector, f64)> = exact.equalities.iter().chain(&exact.rows).collect();
        let is_held = |&k: &usize| k < count || guess.multipliers[k - count] > 0.0;
        let held: Vec<usize> = (0..all.len()).filter(is_held).filter(|&k| basis.push(&all[k].0)).collect();
        let system = KktSystem::of_equalities(exact.hessian.clone(), held.iter().map(|&k| all[k].0.clone()));
        let factors = Some(system.factor(0.0)).filter(|factors| factors.is_minimiser())?;
        let (x, forces) = factors.solve(&-&exact.linear, &Vector::from_fn(held.len(), |k, _| all[held[k]].1))?;

        let mut equality_multipliers = vec![0.0; all.len()];
        held.iter().zip(forces.iter()).for_each(|(&k, &force)| equality_multipliers[k] = force);
        let violation = |k: usize| if k < count { all[k].1.abs() } else { (-all[k].1).max(0.0) };
        let gain: f64 = held.iter().map(|&k| equality_multipliers[k].abs() * violation(k)).sum();
        let multipliers = equality_multipliers.split_off(count);
        let is_within = |(a, b): &(Vector, f64)| a.dot(&x) <= b + self.rounding() + 1e-10 * x.amax();
        let is_usable = exact.rows.iter().all(is_within)
            && multipliers.iter().all(|&mu| mu >= 0.0)
            && exact.linear.dot(&x) <= 2.0 * gain + self.rounding()
            && x.amax() <= LONGEST_CHANGED;
        is_usable.then_some(Optimum { x, multipliers, equality_multipliers })
    }

    /// Elastic mode: each constraint that is violated now may stay so by some v ≥ 0, at a price.
    fn solve_relaxed(&self, exact: &Qp) -> Result<Solution, QpFailure> {
        let (n, count) = (exact.linear.len(), exact.rows.len());
        let violations: Vec<f64> =
            exact.rows.iter().map(|(_, b)| b.min(0.0)).chain(exact.equalities.iter().map(|(_, b)| *b)).collect();
        let violated: Vec<usize> = (0..violations.len()).filter(|&k| violations[k] != 0.0).collect();
        if violated.len() > MOST_ELASTIC {
            return Err(QpFailure::Infeasible);
        }
        let size = n + violated.len();
        let widened = |(k, (a, b)): (usize, &(Vector, f64))| {
            let elastic = |j: usize| if violated[j - n] == k { violations[k].signum() } else { 0.0 };
            (Vector::from_fn(size, |j, _| if j < n { a[j] } else { elastic(j) }), *b)
        };
        let mut rows: Vec<_> = exact.rows.iter().chain(&exact.equalities).enumerate().map(widened).collect();
        let equalities = rows.split_off(count);
        rows.extend((n..size).map(|v| (Vector::from_fn(size, |j, _| -f64::from(j == v)), 0.0)));
        let convex = convexified(&exact.hessian, &Matrix::identity(n, n));
        let hessian = convex.as_ref().unwrap_or(&exact.hessian).clone().resize(size, size, 0.0);

        let at_price = |price: f64| {
            let linear = exact.linear.clone().resize_vertically(size, price);
            let qp = Qp { hessian: hessian.clone(), linear, rows: rows.clone(), equalities: equalities.clone() };
            let solved = self.solve_bounded(qp, true).ok()?;
            let left = solved.0.x.rows(n, size - n).sum();
            Some((solved, left))
        };
        let (total, mut price) = (violations.iter().map(|v| v.abs()).sum::<f64>(), ELASTIC_PRICE);
        let ((optimum, used, _), _) = solve_elastic(&mut price, total, at_price).ok_or(QpFailure::Infeasible)?;
        let used = used.resize(n, n, 0.0);
        Ok(Solution { is_elastic: true, ..self.solution(&optimum, &used, used != exact.hessian) })
    }

    /// In the problem's own units, and its order of constraints.
    fn solution(&self, optimum: &Optimum, hessian: &Matrix, is_changed: bool) -> Solution {
        let mut of_kind = [optimum.multipliers.iter(), optimum.equality_multipliers.iter()];
        let multipliers = self.problem.constraints().iter().enumerate().map(|(i, constraint)| {
            self.scaling
                .unscaled_multiplier(i, of_kind[usize::from(constraint.equality)].next().copied().unwrap_or(0.0))
        });
        Solution {
            multipliers: multipliers.collect(),
            step: self.scaling.unscaled_step(&optimum.x.rows(0, self.here.x.len()).into_owned()),
            hessian: self.scaling.unscaled_hessian(hessian),
            is_changed,
            is_elastic: false,
        }
    }
}
