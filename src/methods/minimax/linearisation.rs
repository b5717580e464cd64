//! The pieces of a maximum at one point, and what the methods do with them.

use super::{Ending, Setup};
use crate::formula::{Matrix, ValueAndGradient, Vector};
use crate::numerics::{FAR, LineSearch, Model, Qp, Section, along, largest, probe_ray};
use crate::problem::{Basis, Problem, nearest_to_zero};
use crate::text::text;
use std::rc::Rc;

#[derive(Clone)]
pub struct Linearisation {
    pub x: Vec<f64>,
    pub slopes: Vec<ValueAndGradient>,
    /// φ, and its rounding.
    pub top: f64,
    pub noise: f64,
}

impl Linearisation {
    /// `None` where a piece has no value or no gradient, or one so large that its square would overflow.
    pub fn at(problem: &Problem, x: Vec<f64>) -> Option<Self> {
        let is_usable =
            |slope: &ValueAndGradient| slope.is_finite() && slope.gradient.amax().max(slope.value.abs()) < 1e140;
        let slopes: Vec<ValueAndGradient> =
            problem.pieces().iter().map(|piece| Some(piece.slope(&x)).filter(is_usable)).collect::<Option<_>>()?;
        let top = slopes.iter().map(|slope| slope.value).fold(f64::NEG_INFINITY, f64::max);
        let noise = slopes
            .iter()
            .filter(|slope| top - slope.value <= 1e3 * slope.value_noise)
            .map(|slope| 2.0 * slope.value_noise)
            .fold(0.0, f64::max);
        Some(Self { x, slopes, top, noise })
    }

    pub fn gap(&self, i: usize) -> f64 {
        self.top - self.slopes[i].value
    }

    pub fn gradient(&self, i: usize) -> &Vector {
        &self.slopes[i].gradient
    }

    pub fn values(&self) -> Vec<f64> {
        self.slopes.iter().map(|slope| slope.value).collect()
    }

    /// The pieces within `epsilon` of the top, or within rounding, highest first.
    pub fn active(&self, epsilon: f64) -> Vec<usize> {
        let mut active: Vec<usize> =
            (0..self.slopes.len()).filter(|&i| self.gap(i) <= epsilon + 8.0 * self.noise).collect();
        active.sort_by(|&i, &j| self.gap(i).total_cmp(&self.gap(j)));
        active
    }

    /// Σ uᵢ∇fᵢ.
    pub fn combination(&self, weights: &[f64]) -> Vector {
        self.slopes
            .iter()
            .zip(weights)
            .fold(Vector::zeros(self.x.len()), |sum, (slope, &weight)| sum + &slope.gradient * weight)
    }

    /// One weight for each piece, from those of `members`.
    pub fn spread(&self, members: &[usize], weights: &[f64]) -> Vec<f64> {
        let mut all = vec![0.0; self.slopes.len()];
        members.iter().zip(weights).for_each(|(&i, &weight)| all[i] = weight);
        all
    }

    /// The weights of the point nearest 0 in the hull of the gradients of `members`.
    pub fn nearest_weights(&self, members: &[usize]) -> Vec<f64> {
        self.spread(
            members,
            &nearest_to_zero(&members.iter().map(|&i| self.gradient(i).clone()).collect::<Vec<_>>(), members.len()),
        )
    }

    /// Against the combination, for weights that make it orthogonal to the face of the hull that they span. Near
    /// a solution it is short beside the gradients, so their rounding is projected out of it once more.
    pub fn descent(&self, weights: &[f64]) -> Vector {
        let (face, mut basis) =
            ((0..weights.len()).filter(|&i| weights[i] > 0.0).collect::<Vec<_>>(), Basis::default());
        face.windows(2).for_each(|pair| _ = basis.push(&(self.gradient(pair[1]) - self.gradient(pair[0]))));
        -basis.rest_of(&self.combination(weights))
    }

    /// An ordinary length, for a problem that is at this point.
    pub fn size(&self) -> f64 {
        largest(&self.x).max(1.0)
    }

    /// Minimise δ + ½pᵀBp subject to fᵢ + ∇fᵢᵀp ≤ φ + δ for the `members`, in the variables (p, δ/unit) and then
    /// `spare` more. The unit, which is returned, makes δ the size of the rest whatever the scale of φ.
    pub fn qp(&self, members: &[usize], curvature: Option<&Matrix>, spare: usize) -> (Qp, f64) {
        let n = self.x.len();
        let unit = Some(self.gradient(self.active(0.0)[0]).norm()).filter(|unit| unit.is_normal()).unwrap_or(1.0);
        let unit = members.iter().map(|&i| 1e-3 * self.gradient(i).norm()).fold(unit, f64::max);
        let size = n + 1 + spare;
        let row = |&i: &usize| {
            (
                Vector::from_fn(size, |j, _| if j < n { self.gradient(i)[j] / unit } else { -f64::from(j == n) }),
                self.gap(i) / unit,
            )
        };
        let hessian =
            Matrix::from_fn(size, size, |i, j| curvature.filter(|_| i < n && j < n).map_or(0.0, |b| b[(i, j)] / unit));
        (
            Qp {
                hessian,
                linear: Vector::from_fn(size, |j, _| f64::from(j == n)),
                rows: members.iter().map(row).collect(),
                equalities: Vec::new(),
            },
            unit,
        )
    }

    /// The minimiser of that model, and its weights.
    pub fn solve_model(&self, members: &[usize], curvature: Option<&Matrix>) -> Option<(Vector, Vec<f64>)> {
        let optimum = self.qp(members, curvature, 0).0.solve_from(Vector::zeros(self.x.len() + 1)).ok()?;
        Some((optimum.x.rows(0, self.x.len()).into_owned(), self.spread(members, &optimum.multipliers)))
    }

    pub fn model(&self, members: &[usize], curvature: Option<&Matrix>, step: &Vector) -> Option<Rc<Model>> {
        let planes = members.iter().map(|&i| (self.slopes[i].value, self.gradient(i).clone())).collect();
        Some(Rc::new(Model { centre: self.x.clone(), planes, curvature: curvature.cloned(), step: step.clone() }))
    }

    /// Minimises φ along `direction`, trying `first` first. Returns t and the pieces there.
    pub fn search(
        &self,
        setup: &Setup,
        direction: &Vector,
        first: f64,
        precision: f64,
    ) -> Result<(f64, Linearisation), Ending> {
        let section =
            |at: &Linearisation| at.slopes.iter().map(|slope| [slope.value, slope.gradient.dot(direction)]).collect();
        self.search_by(setup, direction, first, precision, section)
    }

    /// The same for another function of the pieces, given by its `section`.
    pub fn search_by(
        &self,
        setup: &Setup,
        direction: &Vector,
        first: f64,
        precision: f64,
        section: impl Fn(&Linearisation) -> Section,
    ) -> Result<(f64, Linearisation), Ending> {
        if !direction.amax().is_normal() {
            return Ok((0.0, self.clone()));
        }
        let search =
            LineSearch { first, longest: FAR * self.size() / direction.amax(), precision, noise: 2.0 * self.noise };
        let mut last = None;
        let found = search.minimize(section(self), |t| {
            last = Linearisation::at(&setup.problem, along(&self.x, t, direction.as_slice()));
            last.as_ref().map(&section).unwrap_or_default()
        });
        match (found, last) {
            (Some(t), Some(mut last)) if t > 0.0 => {
                // A long step to a small x lands on a kink only to the rounding of the step.
                last.noise += 2.0 * f64::EPSILON * t * direction.norm() * last.gradient(last.active(0.0)[0]).norm();
                Ok((t, last))
            }
            (Some(_), _) => Ok((0.0, self.clone())),
            (None, _) => Err(
                match probe_ray(
                    &setup.problem,
                    &setup.start,
                    &self.x,
                    &along(&self.x, self.size() / direction.amax(), direction.as_slice()),
                ) {
                    Some(escape) => Ending::escaped(&setup.problem, escape),
                    None => Ending::stalled(text!("The line search found no minimiser.")),
                },
            ),
        }
    }
}
