//! The multipliers at a point: the best fit to −∇f, and at a KKT point the whole set of them.

use super::active_set::{ActiveSet, Span, gradient};
use super::directions::Descent;
use super::uncertain::Uncertain;
use crate::formula::Vector;
use crate::problem::{Basis, nearest_in_cone};

/// −∇f against the gradients of the active constraints.
#[derive(Clone, Debug)]
pub(crate) struct Forces {
    /// ∇f of the function that is minimised.
    pub gradient: Vector,
    /// One for each comparison. Away from a KKT point they are fitted by least squares, with any signs.
    pub multipliers: Vec<f64>,
    /// ∇f + Σ μᵢ∇gᵢ with those multipliers, or 0 if that is only rounding.
    pub residual: Vector,
    /// `None` at a KKT point.
    pub descent: Option<Descent>,
}

/// All the multipliers of a KKT point. Each list has one entry for each normal.
pub(super) struct MultiplierSet {
    /// One choice of them, as weights of the normals' directions.
    pub weights: Uncertain<Vector>,
    /// Whether it is an equality, or has a positive multiplier in some choice.
    pub is_binding: Vec<bool>,
    pub span: Span,
    pub is_unique: bool,
    /// Whether the multipliers of the curved constraints are unique. The Hessian of the Lagrangian then is too.
    pub has_one_hessian: bool,
}

/// A vertex of the set of multipliers if `objective` is 1, and a direction in which the set has no end if it is 0.
#[derive(Clone)]
pub(super) struct Generator {
    pub objective: f64,
    pub weights: Vector,
}

/// A set of multipliers with more vertices and rays than this is not searched.
const MOST_GENERATORS: usize = 64;

impl ActiveSet<'_> {
    /// The weights of `columns` that come nearest to `target`. They are not negative, except where `is_free`.
    fn fit(columns: &[Vector], is_free: impl Fn(usize) -> bool, target: &Vector) -> Vector {
        let free: Vec<usize> = (0..columns.len()).filter(|&k| is_free(k)).collect();
        let both: Vec<Vector> = columns.iter().cloned().chain(free.iter().map(|&k| -&columns[k])).collect();
        let found = nearest_in_cone(&both, target);
        let mut weights = Vector::from_column_slice(&found[..columns.len()]);
        free.iter().zip(&found[columns.len()..]).for_each(|(&k, weight)| weights[k] -= weight);
        weights
    }

    /// The error of ∇f + Σ μᵢ∇gᵢ.
    fn residual_error(&self, pull: &Uncertain<Vector>, multipliers: &Vector) -> Vector {
        let error_of = |gradient: &Uncertain<Vector>| &gradient.error + gradient.value.abs() * 1e-14;
        let terms = self.normals.iter().zip(multipliers);
        terms.fold(error_of(pull), |sum, (normal, mu)| sum + error_of(&normal.gradient) * mu.abs())
    }

    fn multipliers_of(&self, weights: &Vector) -> Vector {
        Vector::from_fn(weights.len(), |k, _| weights[k] / self.normals[k].length)
    }

    /// The weights of the normals' directions that balance ∇f, with the right signs unless `are_free`.
    fn weights(&self, pull: &Uncertain<Vector>, are_free: bool) -> Uncertain<Vector> {
        let directions: Vec<Vector> = self.normals.iter().map(|normal| normal.direction.clone()).collect();
        let is_free = |k: usize| are_free || self.normals[k].is_equality;
        let value = Self::fit(&directions, is_free, &-pull.value.component_mul(&self.units));
        let residual_error = self.residual_error(pull, &self.multipliers_of(&value)).component_mul(&self.units);
        let mut basis = Basis::default();
        let used: Vec<usize> = (0..value.len()).filter(|&k| value[k] != 0.0 && basis.push(&directions[k])).collect();
        let mut error = value.abs();
        for (k, dual) in used.into_iter().zip(basis.dual(self.x.len())) {
            error[k] = dual.abs().dot(&residual_error);
        }
        Uncertain { value, error }.without_noise()
    }

    /// `None` if a gradient is not finite.
    pub(super) fn forces(&self, is_kkt: bool) -> Option<Forces> {
        let pull = gradient(self.objective, &self.x, &self.x_error);
        (self.is_finite() && pull.value.iter().all(|entry| entry.is_finite())).then_some(())?;
        let gradients: Vec<Vector> = self.normals.iter().map(|normal| normal.gradient.value.clone()).collect();
        let residual_of = |multipliers: &Vector| {
            let value = gradients.iter().zip(multipliers).fold(pull.value.clone(), |sum, (g, &mu)| sum + g * mu);
            Uncertain { value, error: self.residual_error(&pull, multipliers) * 4.0 }.without_noise().value
        };
        let vanishes = |vector: &Vector| vector.iter().all(|entry| *entry == 0.0);

        let balancing = self.multipliers_of(&self.weights(&pull, !is_kkt).value);
        // What cannot be balanced is measured in the user's own units, in which the picture has right angles.
        let (own, residual) = match is_kkt || vanishes(&residual_of(&balancing)) {
            true => (balancing, Vector::zeros(self.x.len())),
            false => {
                let nearest = Self::fit(&gradients, |_| true, &-&pull.value);
                let residual = residual_of(&nearest);
                (nearest, residual)
            }
        };
        let descent = if is_kkt { None } else { self.descent(&pull.value) };
        let mut multipliers = vec![0.0; self.constraint_count];
        self.normals.iter().zip(&own).for_each(|(normal, &mu)| multipliers[normal.index] = mu);
        Some(Forces { gradient: pull.value, multipliers, residual, descent })
    }

    pub(super) fn multiplier_set(&self) -> MultiplierSet {
        let weights = self.weights(&gradient(self.objective, &self.x, &self.x_error), false);
        let (count, mut span) = (self.normals.len(), Span::default());
        let mut is_binding = vec![false; count];
        let mut found: Vec<usize> =
            (0..count).filter(|&k| self.normals[k].is_equality || weights.value[k] > 0.0).collect();
        // A combination of others that those so far can cancel may be added to the multipliers.
        loop {
            for k in found {
                is_binding[k] = true;
                span.push(&self.normals[k]);
            }
            let others: Vec<usize> = (0..count).filter(|&k| !is_binding[k]).collect();
            let Some(more) = self.cancelling(&span, &others).filter(|more| !more.is_empty()) else { break };
            found = more;
        }

        let binding = self.normals.iter().zip(&is_binding).filter(|(_, is_binding)| **is_binding);
        let (linear, curved): (Vec<_>, Vec<_>) =
            binding.map(|(normal, _)| normal).partition(|normal| normal.function.is_affine());
        let mut in_turn = Span::default();
        let independent = linear.iter().filter(|normal| in_turn.push(normal)).count();
        let has_one_hessian = curved.iter().all(|normal| in_turn.push(normal));
        let is_unique = has_one_hessian && independent == linear.len();
        MultiplierSet { weights, is_binding, span, is_unique, has_one_hessian }
    }

    /// The vertices and rays of the set, by Motzkin's double description method; `None` if there are too many.
    ///
    /// They are the edges of the cone of weights ≥ 0 under which ∇f and the normals cancel, where an equality has a
    /// normal for each sign. The method starts from the edges of the orthant, and imposes one equation at a time.
    pub(super) fn generators(&self, set: &MultiplierSet) -> Option<Vec<Generator>> {
        let count = self.normals.len();
        let sides = (0..count).filter(|&k| set.is_binding[k]).flat_map(|k| {
            [1.0, -1.0].into_iter().take(1 + usize::from(self.normals[k].is_equality)).map(move |sign| (k, sign))
        });
        let sides: Vec<(usize, f64)> = sides.collect();
        let size = Some(set.weights.value.amax()).filter(|size| size.is_normal()).unwrap_or(1.0);
        let pull = (0..count).fold(Vector::zeros(self.x.len()), |sum, k| {
            sum - &self.normals[k].direction * (set.weights.value[k] / size)
        });
        let columns: Vec<Vector> =
            sides.iter().map(|&(k, sign)| &self.normals[k].direction * sign).chain([pull]).collect();
        let zero = 1e-10 + 10.0 * self.normals.iter().map(|normal| normal.error).fold(0.0, f64::max).min(1e-5);

        let axis = |k: usize| Vector::from_fn(columns.len(), |i, _| f64::from(i == k));
        let mut edges: Vec<Vector> = (0..columns.len()).map(axis).collect();
        for j in 0..self.x.len() {
            (edges.len() <= MOST_GENERATORS).then_some(())?;
            edges = edges_within(&edges, &Vector::from_fn(columns.len(), |k, _| columns[k][j]), zero);
        }
        let generator = |edge: &Vector| {
            let (mut weights, share) = (Vector::zeros(count), edge[sides.len()]);
            sides.iter().zip(edge).for_each(|(&(k, sign), weight)| weights[k] += sign * weight);
            let factor = if share > 0.0 { size / share } else { 1.0 };
            Generator { objective: f64::from(share > 0.0), weights: weights * factor }
        };
        (edges.len() <= MOST_GENERATORS).then(|| edges.iter().map(generator).collect())
    }
}

/// The edges of the cone's section by the plane with this `normal`. Entries below `zero` are rounding.
fn edges_within(edges: &[Vector], normal: &Vector, zero: f64) -> Vec<Vector> {
    let heights: Vec<f64> = edges.iter().map(|edge| edge.dot(normal)).collect();
    let with = |side: fn(f64, f64) -> bool| (0..edges.len()).filter(|&i| side(heights[i], zero)).collect::<Vec<_>>();
    let mut section: Vec<Vector> = with(|h, zero| h.abs() <= zero).into_iter().map(|i| edges[i].clone()).collect();
    for above in with(|h, zero| h > zero) {
        for below in with(|h, zero| h < -zero) {
            let crossing = &edges[below] * heights[above] - &edges[above] * heights[below];
            // Two edges are neighbours if no third one uses only the entries that they use.
            let is_between = |i: usize| edges[i].iter().zip(&crossing).all(|(own, both)| *own == 0.0 || *both > 0.0);
            if !(0..edges.len()).any(|i| i != above && i != below && is_between(i)) {
                section.push(&crossing / crossing.amax());
            }
        }
    }
    section
}
