//! The second-order conditions: the curvature of the Lagrangian along the directions of the critical cone.
//!
//! Where the multipliers are not unique, each direction may use the ones that suit it best (Ioffe; Ben-Tal). So the
//! curvature along d is the largest dᵀ∇²L(μ)d over the set of multipliers.

use super::active_set::{ActiveSet, ROUNDING, hessian};
use super::copositive::{Search, direction_not_positive, lowest_direction, value_along};
use super::multipliers::{Generator, MultiplierSet};
use super::subdivision;
use super::uncertain::{Uncertain, equilibrating_factors};
use crate::formula::{Matrix, Vector};
use crate::problem::{Basis, directions, principal_axes};
use serde::Serialize;

/// What the curvature of the Lagrangian on the critical cone says of a KKT point. For a maximisation it is the
/// Lagrangian of the objective's negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum SecondOrder {
    /// It is positive along every critical direction, so the point is a strict local optimum.
    Sufficient,
    /// It is never negative, but is zero along some direction. That decides nothing.
    Necessary,
    /// It is negative along some direction. Under a constraint qualification, the point is no local optimum.
    Fails,
    /// The cone is too large to search, or a formula has no second derivative here.
    Unknown,
}

#[derive(Clone, Debug)]
pub(crate) struct Curvature {
    pub verdict: SecondOrder,
    /// The dimension of the critical cone.
    pub dimension: usize,
    /// A unit direction of the cone that bears the verdict out.
    pub direction: Option<Vector>,
    /// dᵀ∇²L d along it, if that does not depend on the multipliers and is the least on the cone.
    pub least: Option<f64>,
}

/// The least curvature is reported for a cone with at most this many walls.
const MOST_WALLS_FOR_LEAST: usize = 8;
/// With several Hessians, curvatures below this share of their size count as zero. A subdivision must find them.
const SUBDIVISION_MARGIN: f64 = 1e-6;

/// The cone {`tangents` t : wallᵀt ≤ 0}, and the Hessians on it as forms in t.
#[derive(Clone)]
struct CriticalCone {
    tangents: Matrix,
    walls: Vec<Vector>,
    /// Those at the vertices of the set of multipliers.
    vertices: Vec<Uncertain<Matrix>>,
    /// Their rates of change along its rays.
    rays: Vec<Matrix>,
}

impl ActiveSet<'_> {
    pub(super) fn curvature(&self, set: &MultiplierSet, is_smooth: bool) -> Curvature {
        let span =
            set.span.basis.complement(self.x.len()).map(|entry| if entry.abs() < ROUNDING { 0.0 } else { entry });
        let dimension = span.ncols();
        let plain = |verdict| Curvature { verdict, dimension, direction: None, least: None };
        if dimension == 0 || !is_smooth {
            return plain(if dimension == 0 { SecondOrder::Sufficient } else { SecondOrder::Unknown });
        }
        let tangents = Matrix::from_fn(self.x.len(), dimension, |i, k| self.units[i] * span[(i, k)]);
        let weak = self.normals.iter().zip(&set.is_binding).filter(|(_, is_binding)| !**is_binding);
        let walls = weak.map(|(normal, _)| span.tr_mul(&normal.direction).normalize()).collect();
        let form = |generator: &Generator, errors: &Vector| self.form(generator, errors, &tangents, set.span.error());
        let own = form(&Generator { objective: 1.0, weights: set.weights.value.clone() }, &set.weights.error);
        let cone = CriticalCone { tangents: tangents.clone(), walls, vertices: vec![own], rays: Vec::new() };

        let (verdict, direction) = cone.decide();
        if set.has_one_hessian {
            let Some((least, direction)) = cone.least() else { return Curvature { direction, ..plain(verdict) } };
            let least = if verdict == SecondOrder::Necessary { 0.0 } else { least };
            return Curvature { direction: Some(direction), least: Some(least), ..plain(verdict) };
        } else if verdict == SecondOrder::Sufficient {
            return plain(verdict);
        }
        let Some(generators) = self.generators(set) else { return plain(SecondOrder::Unknown) };
        let mut cone = CriticalCone { vertices: Vec::new(), ..cone };
        for generator in &generators {
            let form = form(generator, &(generator.weights.abs() * 1e-10));
            if generator.objective > 0.0 { cone.vertices.push(form) } else { cone.rays.push(form.value) }
        }
        let (verdict, direction) = cone.decide();
        Curvature { direction, ..plain(verdict) }
    }

    /// Tᵀ∇²L T for the `tangents` T, whose directions are off by up to `tilt`. `errors` are those of the weights.
    fn form(&self, generator: &Generator, errors: &Vector, tangents: &Matrix, tilt: f64) -> Uncertain<Matrix> {
        let n = self.x.len();
        let constraints = self.normals.iter().enumerate();
        let terms = constraints
            .map(|(k, normal)| (normal.function, generator.weights[k] / normal.length, errors[k] / normal.length));
        let terms: Vec<_> = terms
            .chain([(self.objective, generator.objective, 0.0)])
            .filter(|(function, weight, _)| *weight != 0.0 && !function.is_affine())
            .collect();
        let (mut value, mut error) = (Matrix::zeros(n, n), Matrix::zeros(n, n));
        for &(function, weight, weight_error) in &terms {
            let own = hessian(function, &self.x);
            error += own.abs() * (weight_error + 1e-14 * weight.abs());
            value += own * weight;
        }

        // A curvature that changes as much within the error of x is no curvature: x⁴ has some at 10⁻⁹. Where the
        // curvature is small, the rounding of the gradient adds to that error.
        let noise = self.objective.slope(&self.x).gradient_noise;
        let reach = |j: usize| self.x_error[j] + (noise[j] / value[(j, j)].abs()).min(1e-5 * self.scales[j]);
        let reach = Vector::from_fn(n, |j, _| if noise[j] > 0.0 { reach(j) } else { self.x_error[j] });
        for way in directions(n, 2) {
            let beside: Vec<f64> = (0..n).map(|j| self.x[j] + reach[j] * (way[j] + way[j].signum())).collect();
            let mut there = Matrix::zeros(n, n);
            terms.iter().for_each(|(function, weight, _)| function.add_hessian(&beside, &[], *weight, &mut there));
            error += (there - &value).abs();
        }

        let (across, sizes) = (&value * tangents, tangents.abs());
        let slack = Matrix::from_fn(n, tangents.ncols(), |i, k| f64::from(sizes[(i, k)] > 0.0) * tilt * self.units[i]);
        let tilted = slack.transpose() * across.abs();
        let error = sizes.transpose() * error * &sizes + tilted.transpose() + tilted;
        Uncertain { value: tangents.transpose() * across, error }.without_noise()
    }
}

impl CriticalCone {
    /// In the coordinates s, where t = `basis` s.
    fn within(&self, basis: &Matrix) -> Self {
        let turned = |form: &Matrix, basis: &Matrix| basis.transpose() * form * basis;
        // A wall that the new coordinates lie in is no wall any more.
        let wall = |wall: &Vector| basis.tr_mul(wall).try_normalize(1e-10 * basis.abs().tr_mul(&wall.abs()).norm());
        let vertex = |form: &Uncertain<Matrix>| {
            let error = turned(&(&form.error + form.value.abs() * 1e-15), &basis.abs());
            Uncertain { value: turned(&form.value, basis), error }.without_noise()
        };
        let ray = |form: &Matrix| vertex(&Uncertain { value: form.clone(), error: form.abs() * 1e-10 }).value;
        Self {
            tangents: &self.tangents * basis,
            walls: self.walls.iter().filter_map(wall).collect(),
            vertices: self.vertices.iter().map(vertex).collect(),
            rays: self.rays.iter().map(ray).collect(),
        }
    }

    /// In units of t that balance the forms.
    fn balanced(&self) -> Self {
        let size = self.tangents.ncols();
        let sizes = self.vertices.iter().fold(Matrix::zeros(size, size), |sum, form| sum + form.value.abs());
        self.within(&Matrix::from_diagonal(&equilibrating_factors(&sizes)))
    }

    /// Wherever a ray's form is positive, the curvature has no bound. So a semidefinite one leaves only its null
    /// space to search, or says nothing.
    fn without_semidefinite_rays(mut self) -> Self {
        for k in 0..self.rays.len() {
            let axes = principal_axes(self.rays[k].clone()).unwrap_or_default();
            let zero = 1e-9 * self.rays[k].amax();
            let has = |sign: f64| axes.iter().any(|(value, _)| sign * value > zero);
            if has(1.0) && has(-1.0) {
                continue;
            }
            self.rays.remove(k);
            if !has(1.0) {
                return self.without_semidefinite_rays();
            }
            let null: Vec<&Vector> = axes.iter().filter(|(value, _)| *value <= zero).map(|(_, axis)| axis).collect();
            let entry = |i: usize, k: usize| if null[k][i].abs() < ROUNDING { 0.0 } else { null[k][i] };
            return self.within(&Matrix::from_fn(axes.len(), null.len(), entry)).without_semidefinite_rays();
        }
        self
    }

    /// A direction along which no form is positive, with each raised by `side` times its error.
    fn search(&self, side: f64) -> Search {
        let size = self.tangents.ncols();
        let shifted = |form: &Uncertain<Matrix>, least: f64| {
            let top = Some(form.value.amax()).filter(|top| top.is_normal()).unwrap_or(1.0);
            let margins = (form.error.column_sum() / top).add_scalar(least);
            &form.value / top + Matrix::from_diagonal(&margins) * side
        };
        let exact: Vec<Matrix> = self.vertices.iter().map(|form| shifted(form, 4e-15 * size as f64)).collect();
        if let ([only], []) = (&exact[..], &self.rays[..]) {
            return direction_not_positive(only, &self.walls);
        }
        // Often one choice of multipliers serves every direction.
        let mean = exact.iter().fold(Matrix::zeros(size, size), |sum, form| sum + form);
        if exact.iter().chain([&mean]).any(|form| matches!(direction_not_positive(form, &self.walls), Search::Nothing))
        {
            return Search::Nothing;
        }
        let rays =
            self.rays.iter().map(|ray| ray / ray.amax() - Matrix::identity(size, size) * (0.01 * SUBDIVISION_MARGIN));
        let forms: Vec<Matrix> =
            self.vertices.iter().map(|form| shifted(form, SUBDIVISION_MARGIN)).chain(rays).collect();
        subdivision::direction_not_positive(&forms, &self.walls)
    }

    /// The verdict, and unless it is `Sufficient` or `Unknown` a direction that shows it.
    fn decide(&self) -> (SecondOrder, Option<Vector>) {
        let cone = self.balanced().without_semidefinite_rays();
        if cone.tangents.ncols() == 0 {
            return (SecondOrder::Sufficient, None);
        } else if cone.vertices.is_empty() {
            return (SecondOrder::Unknown, None);
        }
        let cone = cone.balanced();
        let in_x = |t: Vector| Some((&cone.tangents * t).normalize());
        let flat = cone.search(-1.0);
        if matches!(flat, Search::Nothing) {
            return (SecondOrder::Sufficient, None);
        }
        match (flat, cone.search(1.0)) {
            (_, Search::Found(down)) => (SecondOrder::Fails, in_x(down)),
            (Search::Found(flat), Search::Nothing) => (SecondOrder::Necessary, in_x(flat)),
            _ => (SecondOrder::Unknown, None),
        }
    }

    /// The least value of the first form over the directions of length 1 in x, and that direction.
    fn least(&self) -> Option<(f64, Vector)> {
        let (size, mut basis) = (self.tangents.ncols(), Basis::default());
        let is_whole = self.tangents.column_iter().all(|tangent| basis.push(&tangent.into_owned()));
        (is_whole && self.walls.len() <= MOST_WALLS_FOR_LEAST).then_some(())?;
        let orthonormal = basis.completed(self.tangents.nrows());
        let in_t: Vec<Vec<f64>> = (0..size).map(|k| basis.fit(&orthonormal.column(k).into_owned())).collect();
        let cone = self.within(&Matrix::from_fn(size, size, |i, k| in_t[k][i]));
        let form = &cone.vertices[0].value;
        let Search::Found(t) = lowest_direction(form, &cone.walls) else { return None };
        Some((value_along(form, &t), &cone.tangents * t))
    }
}
