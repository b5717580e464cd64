//! The constraint qualifications: linear independence, and the weaker one of Mangasarian and Fromovitz, under which a
//! minimiser has bounded multipliers.

use super::active_set::{ActiveSet, Span};
use crate::formula::Vector;
use crate::problem::{Accuracy, Problem, nearest_to_zero};

impl ActiveSet<'_> {
    pub(super) fn rank(&self) -> usize {
        let mut span = Span::default();
        self.normals.iter().filter(|normal| span.push(normal)).count()
    }

    /// Some of the normals `among`, by position, that have a combination with positive weights in `span`.
    pub(super) fn cancelling(&self, span: &Span, among: &[usize]) -> Option<Vec<usize>> {
        let rests: Vec<_> = among.iter().map(|&k| span.rest_of(&self.normals[k])).collect();
        let inside: Vec<usize> = among.iter().zip(&rests).filter(|(_, rest)| rest.is_none()).map(|(&k, _)| k).collect();
        if !inside.is_empty() || among.is_empty() {
            return Some(inside).filter(|inside| !inside.is_empty());
        }
        let (directions, errors): (Vec<Vector>, Vec<f64>) =
            rests.into_iter().flatten().map(|(rest, error)| (rest.normalize(), error / rest.norm())).unzip();
        let weights = nearest_to_zero(&directions, directions.len());
        let sum =
            directions.iter().zip(&weights).fold(Vector::zeros(self.x.len()), |sum, (d, &weight)| sum + d * weight);
        let error: f64 = errors.iter().zip(&weights).map(|(error, weight)| error * weight).sum();
        // A weight no larger than the error could be left out.
        let least = (10.0 * error).min(0.5 / among.len() as f64);
        let needed = among.iter().zip(&weights).filter(|(_, weight)| **weight > least);
        (sum.norm() <= error).then(|| needed.map(|(&k, _)| k).collect())
    }

    /// Why the Mangasarian–Fromovitz condition fails, if it does: normals, by position, that cancel with weights that
    /// are positive for inequalities. By Motzkin's theorem, no direction then leads strictly inside them all.
    pub(super) fn positive_dependence(&self) -> Option<Vec<usize>> {
        let (equalities, inequalities): (Vec<usize>, Vec<usize>) =
            (0..self.normals.len()).partition(|&k| self.normals[k].is_equality);
        let mut span = Span::default();
        let (mut cancelling, spanning) = match equalities.iter().position(|&k| !span.push(&self.normals[k])) {
            Some(dependent) => (vec![equalities[dependent]], &equalities[..dependent]),
            None => (self.cancelling(&span, &inequalities)?, &equalities[..]),
        };
        // Of the equalities, only those take part that the others lean on.
        let shares: Vec<Vec<f64>> = cancelling.iter().map(|&k| span.basis.fit(&self.normals[k].direction)).collect();
        let takes_part = |at: &usize| shares.iter().any(|shares| shares[*at].abs() > 1e-9);
        cancelling.extend((0..spanning.len()).filter(takes_part).map(|at| spanning[at]));
        cancelling.sort_unstable();
        Some(cancelling)
    }
}

impl Problem {
    /// Whether the equalities' gradients are independent at `x`, and some direction along them leads strictly inside
    /// every inequality that is active within `near`.
    pub(crate) fn meets_mangasarian_fromovitz(&self, x: &[f64], near: Accuracy) -> bool {
        let set = ActiveSet::near(self, x, near);
        set.is_finite() && set.positive_dependence().is_none()
    }

    /// Whether `x` is at a cusp, or a like point of curved constraints, where a minimiser may have no multipliers.
    /// Linear constraints always have them.
    pub(crate) fn is_at_cusp(&self, x: &[f64], near: Accuracy) -> bool {
        self.is_feasible(x, near) && {
            let set = ActiveSet::near(self, x, near);
            set.positive_dependence().is_some_and(|guilty| guilty.iter().any(|&k| !set.normals[k].function.is_affine()))
        }
    }
}
