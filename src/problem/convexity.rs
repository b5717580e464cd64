//! Whether a problem is convex: proved, disproved by a witness, or not known.

use super::{Problem, principal_axes, scatter};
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

impl Problem {
    /// Whether f and every gᵢ are convex, and every hⱼ affine.
    pub(crate) fn is_convex(&self) -> Option<bool> {
        *self.0.convex.get_or_init(|| {
            let points: Vec<Vec<f64>> = scatter(&self.default_start(), (200 / self.dimension()).clamp(6, 40)).collect();
            let curved_equality = self.constraints().iter().any(|c| c.equality && !c.function.is_affine());
            let mut verdicts = self.functions().map(|function| convexity(function, &points));
            let proved = verdicts
                .try_fold(true, |proved, verdict| (verdict != Some(false)).then_some(proved && verdict.is_some()));
            match proved {
                Some(proved) if !curved_equality => proved.then_some(true),
                _ => Some(false),
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn proves_disproves_or_admits_that_it_does_not_know() {
        for (text, verdict) in [
            ("min x^2 + xy + y^2 + exp(x - y) + |x| s.t. ln(x) >= y, sqrt(x^2 + y^2) <= 2, x = 2y", Some(true)),
            ("max sqrt(x) - max(x^2, y^4)", Some(true)),
            ("min x^2 + 3xy + y^2", Some(false)),
            ("min x s.t. x^2 + y^2 = 1", Some(false)),
            ("min x s.t. x^2 + y^2 >= 1", Some(false)),
            ("min -|x|", Some(false)),
            ("min x ln x", None),
        ] {
            assert_eq!(Problem::parse(text).unwrap().is_convex(), verdict, "{text}");
        }
    }
}
