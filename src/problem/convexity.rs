//! Whether a problem is convex: proved, disproved by a witness, or not known.

use super::{Constraint, Problem, nearest_in_cone, principal_axes, scatter};
use crate::formula::{Function, Matrix, Vector};

fn bends_down(hessian: Matrix) -> bool {
    let size = hessian.amax();
    principal_axes(hessian).is_some_and(|axes| axes.iter().any(|(curvature, _)| *curvature < -1e-9 * size))
}

/// Whether `function` is seen not to be convex at or between some of `points`.
fn has_witness(function: &Function, points: &[Vec<f64>]) -> bool {
    let curved_down = |x: &Vec<f64>| {
        let mut hessian = Matrix::zeros(x.len(), x.len());
        function.add_hessian(x, &[], 1.0, &mut hessian);
        bends_down(hessian)
    };
    // A kink that points upward has no curvature to show, but it rises above a chord.
    let above_chord = |pair: &[Vec<f64>]| {
        let middle: Vec<f64> = pair[0].iter().zip(&pair[1]).map(|(a, b)| 0.5 * (a + b)).collect();
        let (a, b) = (function.value(&pair[0]), function.value(&pair[1]));
        function.value(&middle) > 0.5 * (a + b) + 1e-9 * (a.abs() + b.abs())
    };
    points.iter().filter(|x| function.value(x).is_finite()).any(curved_down) || points.windows(2).any(above_chord)
}

/// Both of two verdicts, of which the second is asked for only if it can matter.
fn both(first: Option<bool>, second: impl FnOnce() -> Option<bool>) -> Option<bool> {
    if first == Some(false) {
        return first;
    }
    second().filter(|&second| !second || first.is_some())
}

impl Problem {
    fn sample_points(&self) -> Vec<Vec<f64>> {
        scatter(self.plain_start(), (200 / self.dimension()).clamp(6, 40)).collect()
    }

    /// Whether the linear constraints prove that `function` ≥ 0, by Farkas's lemma.
    fn keeps_positive(&self, function: &Function) -> bool {
        if !function.is_affine() {
            return false;
        }
        let (n, origin) = (self.dimension(), vec![0.0; self.dimension()]);
        let coefficients = |function: &Function| {
            let slope = function.slope(&origin);
            slope.gradient.push(slope.value)
        };
        let mut slacks = vec![Vector::zeros(n).push(1.0)];
        for constraint in self.constraints().iter().filter(|constraint| constraint.function.is_affine()) {
            let row = coefficients(&constraint.function);
            slacks.extend([Some(-&row), constraint.equality.then_some(row)].into_iter().flatten());
        }
        let target = coefficients(function);
        let weights = nearest_in_cone(&slacks, &target);
        let rest = slacks.iter().zip(weights).fold(target.clone(), |rest, (slack, weight)| rest - slack * weight);
        rest.norm() <= 1e-12 * target.norm()
    }

    /// The domain of 1/x is taken to be the branch that the feasible set lies on, as in convex analysis.
    fn convexity(&self, function: &Function, points: &[Vec<f64>]) -> Option<bool> {
        if function.is_affine() {
            return Some(true);
        }
        let part = function.quadratic_part(self.dimension());
        let is_quadratic_convex = !part.hessian.clone().is_some_and(bends_down);
        if part.other_variables.is_empty() {
            Some(is_quadratic_convex)
        } else if is_quadratic_convex && function.has_convex_terms(&part, &|inner| self.keeps_positive(inner)) {
            Some(true)
        } else {
            has_witness(function, points).then_some(false)
        }
    }

    /// Whether f is convex, or the field monotone, and the feasible set is convex too.
    pub(crate) fn is_convex(&self) -> Option<bool> {
        *self.0.convex.get_or_init(|| both(self.has_convex_set(), || self.is_monotone(&self.sample_points())))
    }

    /// As [`is_convex`](Self::is_convex), but a function that bends down only outside the feasible set, as x³ does
    /// for x ≥ 1, is not held against the problem.
    pub(crate) fn is_convex_where_feasible(&self) -> Option<bool> {
        *self.0.convex_where_feasible.get_or_init(|| {
            if self.is_convex() != Some(false) {
                return self.is_convex();
            }
            let inside = |counts: fn(&Constraint) -> bool| {
                let bounds = || self.constraints().iter().filter(|c| !c.equality && counts(c));
                let mut points: Vec<Vec<f64>> = scatter(self.plain_start(), 400).collect();
                points.retain(|x| bounds().all(|c| c.function.value(x) <= 0.0));
                points.truncate(self.sample_points().len());
                points
            };
            both(self.set_convexity(&inside(|c| c.function.is_affine())), || self.is_monotone(&inside(|_| true)))
        })
    }

    /// Whether every gᵢ is convex, and every hⱼ affine.
    pub(crate) fn has_convex_set(&self) -> Option<bool> {
        *self.0.convex_set.get_or_init(|| self.set_convexity(&self.sample_points()))
    }

    fn set_convexity(&self, points: &[Vec<f64>]) -> Option<bool> {
        let mut verdict = Some(true);
        for Constraint { function, equality, .. } in self.constraints() {
            verdict =
                both(verdict, || if *equality { Some(function.is_affine()) } else { self.convexity(function, points) });
        }
        verdict
    }

    fn is_monotone(&self, points: &[Vec<f64>]) -> Option<bool> {
        if !self.is_field() {
            return self.convexity(self.objective(), points);
        }
        let turns_back = |x: &[f64]| {
            let jacobian = self.jacobian(x);
            self.operator(x).is_finite() && bends_down(&jacobian + jacobian.transpose())
        };
        if self.field().iter().all(Function::is_affine) {
            Some(!turns_back(self.plain_start()))
        } else {
            points.iter().any(|x| turns_back(x)).then_some(false)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn convexity_is_judged_where_the_problem_is_feasible() {
        let verdicts = [
            ("min 120000/x + 3x s.t. x >= 1", Some(true)),
            ("min x s.t. 4/(x - y) + 1/y^2 <= 1, x >= y + 1, y >= 0", Some(true)),
            ("max 1/x s.t. x <= -1", Some(true)),
            ("min 1/x s.t. x <= -1", Some(false)),
            ("min 1/x + x", Some(false)),
            ("max 2 K^0.3 L^0.7 s.t. K + L <= 1", Some(true)),
            ("max x^(1/3) sqrt(y) s.t. x >= 0, x + y <= 1", Some(true)),
            ("max x^0.6 y^0.7 s.t. x + y <= 9", Some(false)),
            ("min x^3 s.t. x >= 1", None),
            ("min x^3 s.t. x >= -1", Some(false)),
            ("max xy s.t. x >= 1000, y >= 1000", Some(false)),
        ];
        for (text, verdict) in verdicts {
            assert_eq!(Problem::parse(text).unwrap().is_convex_where_feasible(), verdict, "{text}");
        }
    }
}
