//! Directions that show what the conditions say: one that leads inside the constraints, and one that leads down.

use super::active_set::{ActiveSet, Normal};
use crate::formula::Vector;
use crate::problem::nearest_to_zero;

/// A unit direction along which f falls, and which the linearised constraints allow.
#[derive(Clone, Debug)]
pub(crate) struct Descent {
    pub direction: Vector,
    /// Whether a short step along it keeps to the constraints themselves.
    pub is_feasible: bool,
}

impl ActiveSet<'_> {
    /// The unit direction that makes the widest obtuse angles with `pull` and the inequalities that are `strict`, and
    /// that the other constraints allow (Zoutendijk).
    fn widest(&self, pull: Option<&Vector>, strict: impl Fn(&Normal) -> bool) -> Option<Vector> {
        let unit = |vector: &Vector| vector.try_normalize(0.0).unwrap_or_else(|| vector.clone());
        let (hull, cone): (Vec<&Normal>, Vec<&Normal>) =
            self.normals.iter().partition(|normal| !normal.is_equality && strict(normal));
        let mut columns: Vec<Vector> = hull.iter().map(|normal| &normal.gradient.value).chain(pull).map(unit).collect();
        let count = Some(columns.len()).filter(|count| *count > 0)?;
        for normal in cone {
            columns.push(unit(&normal.gradient.value));
            columns.extend(normal.is_equality.then(|| -unit(&normal.gradient.value)));
        }
        let weights = nearest_to_zero(&columns, count);
        let away = columns.iter().zip(weights).fold(Vector::zeros(self.x.len()), |sum, (column, w)| sum - column * w);
        away.try_normalize(1e-12)
    }

    /// One that leads strictly inside every active inequality, if any is active.
    pub(super) fn inward(&self) -> Option<Vector> {
        self.widest(None, |_| true)
    }

    /// A step along the tangent of a curved boundary may leave the feasible set, so the direction leans inward if it can.
    pub(super) fn descent(&self, pull: &Vector) -> Option<Descent> {
        let is_curved = |normal: &Normal| !normal.function.is_affine();
        let is_feasible = !self.normals.iter().any(|normal| normal.is_equality && is_curved(normal));
        let leaning = self.widest(Some(pull), is_curved).map(|direction| Descent { direction, is_feasible });
        leaning.or_else(|| Some(Descent { direction: self.widest(Some(pull), |_| false)?, is_feasible: false }))
    }
}
