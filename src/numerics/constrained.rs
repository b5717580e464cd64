//! A subproblem with constraints of its own, solved for x and the multipliers together by the method of multipliers.

use super::equilibrium::equilibrium;
use super::smooth::Smooth;
use super::{Descent, Outcome, Subproblem, distance, largest, minimize};
use crate::formula::Function;
use crate::kernels::{Coupling, Slack};
use crate::problem::{Basis, Constraint, Problem};
use std::rc::Rc;

#[derive(Clone)]
pub struct InnerConstraint {
    pub function: Function,
    pub slack: Slack,
}

impl InnerConstraint {
    pub fn all(constraints: &[Constraint]) -> Vec<Self> {
        let slack = |equality| if equality { Slack::Zero } else { Slack::Positive };
        constraints.iter().map(|c| Self { function: c.function.clone(), slack: slack(c.equality) }).collect()
    }

    pub fn is_equality(&self) -> bool {
        matches!(self.slack, Slack::Zero)
    }

    /// The length of its gradient at `x`, or something of that order where it vanishes.
    fn steepness(&self, x: &[f64], size: f64) -> f64 {
        let slope = self.function.slope(x);
        let least = if self.function.is_affine() { 0.0 } else { 1e-3 * slope.value.abs() / size.max(1.0) };
        Some(slope.gradient.norm().max(least)).filter(|steepness| steepness.is_normal()).unwrap_or(1.0)
    }
}

/// Minimise `sum` within the walls; or, with a field, solve the variational inequality of that field plus ∇`sum`.
pub struct Constrained<'a> {
    pub field: Option<&'a Problem>,
    pub sum: Subproblem,
    pub constraints: &'a [InnerConstraint],
}

pub struct InnerSolution {
    pub x: Vec<f64>,
    pub multipliers: Vec<f64>,
    pub slacks: Vec<f64>,
    /// The inner solver's way there.
    pub path: Vec<Vec<f64>>,
    pub outcome: Outcome,
    /// False if the walls seem to leave no room.
    pub within: bool,
}

impl Constrained<'_> {
    /// The curvature, or the force per unit of length, that the walls must withstand.
    fn firmness(&self, x: &[f64], size: f64) -> f64 {
        let smooth = Smooth { subproblem: &self.sum, kinks: &[] };
        let point = smooth.at(x.to_vec());
        let own = smooth.hessian(&point).matrix.amax().max(point.slope.gradient.amax() / size);
        let field =
            self.field.map_or(0.0, |field| field.jacobian(x).amax().max(field.operator(x).gradient.amax() / size));
        Some(own + field).filter(|firmness| firmness.is_normal()).unwrap_or(1.0)
    }

    /// `multipliers` are a guess, and may be empty.
    pub fn solve(&self, start: &[f64], multipliers: &[f64]) -> InnerSolution {
        let count = self.constraints.len();
        let mut best = InnerSolution {
            x: start.to_vec(),
            multipliers: if multipliers.len() == count { multipliers.to_vec() } else { vec![0.0; count] },
            slacks: vec![1.0; count],
            path: vec![start.to_vec()],
            outcome: Outcome::Unfinished,
            within: false,
        };
        let size = Some(largest(start)).filter(|&size| size > 1e-9).unwrap_or(1.0);
        let firmness = if count > 0 { self.firmness(start, size.max(1e-3)) } else { 0.0 };
        // Soft walls first, so that Newton finds which of them are active; stiff ones then close the gaps fast.
        let (mut stiffness, mut last_gap) = (100.0, f64::INFINITY);
        for _ in 0..24 {
            let steepness: Vec<f64> =
                self.constraints.iter().map(|constraint| constraint.steepness(&best.x, size)).collect();
            let rho = |i: usize| stiffness * firmness / (steepness[i] * steepness[i]);
            let coupling =
                |i: usize| Coupling::new(self.constraints[i].slack, best.multipliers[i], rho(i), best.slacks[i]);
            let couplings: Vec<Rc<Coupling>> = (0..count).map(|i| Rc::new(coupling(i))).collect();
            let terms = self.constraints.iter().zip(&couplings);
            let whole = terms
                .fold(self.sum.clone(), |sum, (constraint, term)| sum.plus_term(&constraint.function, term.clone()));
            let descent =
                self.field.map_or_else(|| minimize(&whole, &best.x), |field| equilibrium(field, &whole, &best.x));
            best.outcome = descent.outcome;
            if descent.outcome == Outcome::Runaway {
                // Walls that are too soft cannot hold an objective that falls steeply beyond them.
                stiffness *= 1e3;
                if count > 0 && stiffness < 1e12 {
                    continue;
                }
                best.path.extend(descent.path.into_iter().skip(1));
                break;
            }
            best.x = descent.end().to_vec();
            best.path.extend(descent.path.into_iter().skip(1));

            // The largest distance between where a wall is and where its slack says that it is.
            let mut gap: f64 = 0.0;
            for (i, (constraint, coupling)) in self.constraints.iter().zip(&couplings).enumerate() {
                let slope = constraint.function.slope(&best.x);
                let (slack, jet) = coupling.settle(slope.value);
                let miss = (jet.slope - best.multipliers[i]).abs() / rho(i) - 4.0 * slope.value_noise;
                gap = gap.max(miss / steepness[i] / largest(&best.x).max(largest(start)).max(1e-9));
                (best.slacks[i], best.multipliers[i]) = (slack, jet.slope);
            }
            best.within = gap <= 1e-7;
            let slow = gap > 0.01 * last_gap;
            if gap <= 1e-15 || (slow && gap <= 1e-13) {
                break;
            }
            if stiffness < 1e5 || (slow && stiffness < 1e13) {
                stiffness *= 30.0;
            }
            last_gap = gap;
        }
        best
    }
}

/// Minimises a subproblem, some of whose parts are equalities that it keeps.
pub(super) fn minimize_on_equalities(subproblem: &Subproblem, start: &[f64]) -> Descent {
    let mut sum = subproblem.clone();
    let equalities = sum.parts.extract_if(.., |part| part.is_equality());
    let constraints: Vec<_> =
        equalities.map(|part| InnerConstraint { function: part.function, slack: Slack::Zero }).collect();
    let InnerSolution { x, mut multipliers, path, outcome, within, .. } =
        Constrained { field: None, sum: sum.clone(), constraints: &constraints }.solve(start, &[]);
    // The method of multipliers magnifies the rounding of h by its stiffness. A fit to the gradient does not.
    if sum.is_smooth() {
        let mut normals = Basis::default();
        let is_independent: Vec<bool> =
            constraints.iter().map(|h| normals.push(&h.function.slope(&x).gradient)).collect();
        let mut fitted = normals.fit(&-sum.slope(&x).gradient).into_iter();
        multipliers = is_independent.iter().map(|&own| own.then(|| fitted.next()).flatten().unwrap_or(0.0)).collect();
    }
    let outcome = if outcome == Outcome::Minimum && !within { Outcome::Unfinished } else { outcome };
    Descent { equality_multipliers: multipliers, ..Descent::new(path, outcome) }
}

/// The point within `constraints` that is nearest to `target`. For a set that is not convex it is a locally nearest one.
pub fn project(constraints: &[InnerConstraint], target: &[f64], multipliers: &[f64]) -> InnerSolution {
    let sum = Subproblem::default().plus_proximal(1.0, target);
    Constrained { field: None, sum, constraints }.solve(target, multipliers)
}

/// ‖x − proj(x − T(x))‖, which vanishes exactly at the solutions of a variational inequality.
pub fn residual(problem: &Problem, x: &[f64]) -> f64 {
    let field = problem.operator(x).gradient;
    let target = super::along(x, -1.0, field.as_slice());
    if problem.violation(&target) == 0.0 || !field.norm().is_finite() {
        return field.norm();
    }
    distance(x, &project(&InnerConstraint::all(problem.constraints()), &target, &[]).x)
}
