//! Directions of recession: rays that stay feasible from every feasible point, and along which f is linear.
//!
//! They are read from the formulas, so they are proofs. For a linear or convex quadratic programme these are all the
//! rays that matter; other problems can also escape along curves, which only a search finds.

use super::{Problem, nearest_in_cone};
use crate::formula::{Function, Vector};

#[derive(Default)]
pub(crate) struct Recession {
    /// A direction along which f falls. If the problem is feasible, it is unbounded.
    pub improving: Option<Vec<f64>>,
    /// The inequalities whose slack grows along some direction in which f is constant. If there are any, the
    /// solutions form a ray, and a penalty that rewards slack has no minimiser.
    pub receding: Vec<usize>,
    /// Whether f and the constraints are such that a problem with no `improving` direction is bounded.
    pub is_conclusive: bool,
}

/// The directions d with aᵀd ≤ 0 for each row a.
#[derive(Default)]
struct Cone {
    rows: Vec<Vector>,
}

/// A sum counts as zero when it is this small beside its terms.
const CANCELLED: f64 = 1e-9;

/// The sign of aᵀd, or 0 if that is rounding. It does not depend on the units of the variables.
fn sign(a: &Vector, d: &Vector) -> f64 {
    let rate = a.dot(d);
    if rate.abs() <= CANCELLED * a.abs().dot(&d.abs()) { 0.0 } else { rate.signum() }
}

impl Cone {
    fn hold_constant(&mut self, a: Vector) {
        if a.amax() > 0.0 {
            self.rows.extend([-&a, a]);
        }
    }

    /// Keeps the directions along which `function` is linear, and returns its gradient along them.
    fn hold_linear(&mut self, function: &Function, n: usize) -> Vector {
        let part = function.quadratic_part(n);
        part.hessian.iter().flat_map(|hessian| hessian.column_iter()).for_each(|row| self.hold_constant(row.into()));
        for j in part.other_variables {
            let axis = Vector::from_fn(n, |i, _| f64::from(i == j));
            if !self.rows.contains(&axis) || !self.rows.contains(&-&axis) {
                self.hold_constant(axis);
            }
        }
        part.linear
    }

    /// A direction of the cone along which cᵀx falls: the projection of −c, if that is not zero.
    fn descent(&self, c: &Vector) -> Option<Vector> {
        let target = -c.try_normalize(0.0)?;
        let (mut d, mut size) = (target.clone(), 1.0);
        for (row, weight) in self.rows.iter().zip(nearest_in_cone(&self.rows, &target)) {
            d.axpy(-weight, row, 1.0);
            size += weight * row.norm();
        }
        d.apply(|entry| *entry *= f64::from(entry.abs() > 1e-14 * size));
        (sign(c, &d) < 0.0 && self.rows.iter().all(|row| sign(row, &d) <= 0.0)).then(|| &d / d.amax())
    }
}

impl Problem {
    pub(crate) fn recession(&self) -> &Recession {
        self.0.recession.get_or_init(|| if self.is_field() { Recession::default() } else { self.find_recession() })
    }

    fn find_recession(&self) -> Recession {
        let (n, mut cone) = (self.dimension(), Cone::default());
        let cost = cone.hold_linear(self.objective(), n);
        let mut inequalities = Vec::new();
        for (i, constraint) in self.constraints().iter().enumerate() {
            let normal = cone.hold_linear(&constraint.function, n);
            if constraint.equality {
                cone.hold_constant(normal);
            } else if let Some(normal) = normal.try_normalize(0.0) {
                cone.rows.push(normal.clone());
                inequalities.push((i, normal));
            }
        }
        let improving = cone.descent(&cost).map(|d| d.as_slice().to_vec());

        // One direction may free only some of the constraints, so ask again of those that are left.
        cone.hold_constant(cost);
        let mut receding = Vec::new();
        while let Some(d) = cone.descent(&inequalities.iter().fold(Vector::zeros(n), |sum, (_, normal)| sum + normal)) {
            let known = receding.len();
            receding.extend(inequalities.extract_if(.., |(_, normal)| sign(normal, &d) < 0.0).map(|(i, _)| i));
            if receding.len() == known {
                break;
            }
        }
        let is_conclusive = self.constraints().iter().all(|constraint| constraint.function.is_affine())
            && self.objective().quadratic_part(n).other_variables.is_empty()
            && self.is_convex() == Some(true);
        Recession { improving, receding, is_conclusive }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rays_are_read_from_the_formulas() {
        type Case = (&'static str, Option<&'static [f64]>, &'static [usize]);
        let problems: [Case; 7] = [
            ("min x s.t. x >= 1, y >= 0", None, &[1]),
            ("min x - y s.t. x - y >= 1, x >= 0, y >= 0", None, &[1, 2]),
            ("min x s.t. x >= 1, 0 <= y <= 1e11", None, &[]),
            ("max x s.t. x <= 1e14 y, y <= 1", None, &[]),
            ("max x + y s.t. x = 2y", Some(&[1.0, 0.5]), &[]),
            ("min (x - y)^2 - x", Some(&[1.0, 1.0]), &[]),
            ("min exp(x) + z^2 s.t. y >= x^4, x >= 0", None, &[0]),
        ];
        for (text, improving, receding) in problems {
            let problem = Problem::parse(text).unwrap();
            let found = problem.recession();
            assert_eq!((found.improving.is_some(), &found.receding[..]), (improving.is_some(), receding), "{text}");
            let mut pairs = found.improving.iter().flatten().zip(improving.into_iter().flatten());
            assert!(pairs.all(|(got, want)| (got - want).abs() < 1e-12), "{text}");
        }
    }
}
