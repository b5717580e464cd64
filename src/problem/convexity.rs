//! Whether a problem is convex: proved, disproved by a witness, or not known.

use super::{Constraint, Problem, principal_axes, scatter};
use crate::formula::{Function, Matrix};

fn bends_down(hessian: Matrix) -> bool {
    let size = hessian.amax();
    principal_axes(hessian).is_some_and(|axes| axes.iter().any(|(curvature, _)| *curvature < -1e-9 * size))
}

/// Looks for a witness among `points` if the rules give no proof.
fn convexity(function: &Function, points: &[Vec<f64>]) -> Option<bool> {
    let n = points[0].len();
    if function.is_affine() || function.quadratic_rest(n).is_some_and(|rest| !bends_down(rest)) {
        return Some(true);
    }
    let curved_down = points.iter().filter(|x| function.value(x).is_finite()).any(|x| {
        let mut hessian = Matrix::zeros(n, n);
        function.add_hessian(x, &[], 1.0, &mut hessian);
        bends_down(hessian)
    });
    // A kink that points upward has no curvature to show, but it rises above a chord.
    let above_chord = points.windows(2).any(|pair| {
        let middle: Vec<f64> = pair[0].iter().zip(&pair[1]).map(|(a, b)| 0.5 * (a + b)).collect();
        let (a, b) = (function.value(&pair[0]), function.value(&pair[1]));
        function.value(&middle) > 0.5 * (a + b) + 1e-9 * (a.abs() + b.abs())
    });
    (curved_down || above_chord).then_some(false)
}

/// Both of two verdicts, of which the second is asked for only if it can matter.
fn both(first: Option<bool>, second: impl FnOnce() -> Option<bool>) -> Option<bool> {
    if first == Some(false) {
        return first;
    }
    second().filter(|&second| !second || first.is_some())
}

impl Problem {
    fn witnesses(&self) -> Vec<Vec<f64>> {
        scatter(&self.default_start(), (200 / self.dimension()).clamp(6, 40)).collect()
    }

    /// Whether f is convex, or the field monotone, and the feasible set is convex too.
    pub(crate) fn is_convex(&self) -> Option<bool> {
        *self.0.convex.get_or_init(|| both(self.has_convex_set(), || self.is_monotone()))
    }

    /// Whether every gᵢ is convex, and every hⱼ affine.
    pub(crate) fn has_convex_set(&self) -> Option<bool> {
        *self.0.convex_set.get_or_init(|| {
            let points = self.witnesses();
            let mut verdict = Some(true);
            for Constraint { function, equality, .. } in self.constraints() {
                verdict =
                    both(verdict, || if *equality { Some(function.is_affine()) } else { convexity(function, &points) });
            }
            verdict
        })
    }

    fn is_monotone(&self) -> Option<bool> {
        let points = self.witnesses();
        if !self.is_field() {
            return convexity(self.objective(), &points);
        }
        let turns_back = |x: &Vec<f64>| {
            let jacobian = self.jacobian(x);
            self.operator(x).is_finite() && bends_down(&jacobian + jacobian.transpose())
        };
        if points.iter().any(turns_back) {
            Some(false)
        } else {
            self.field().iter().all(Function::is_affine).then_some(true)
        }
    }
}
