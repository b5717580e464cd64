//! The optimality conditions at one point: which constraints are active, whether they are regular, whether there are
//! multipliers, and how the Lagrangian curves. The trace, the `conditions` view and the judge all ask here.
//!
//! Whether a point is a Karush–Kuhn–Tucker point is decided by the [first-order check](super::check), so a run's
//! status and its conditions agree. No other verdict has a fixed threshold: each number is compared with a bound on
//! its own error, which no change of units alters.

mod active_set;
mod copositive;
mod curvature;
mod directions;
mod multipliers;
mod qualification;
mod subdivision;
#[cfg(test)]
mod tests;
mod uncertain;

pub(crate) use curvature::Curvature;
pub use curvature::SecondOrder;
pub(crate) use multipliers::Forces;

use super::{Accuracy, Certificate, Problem};
use crate::formula::{Function, Kink, Vector};
use active_set::ActiveSet;
use serde::Serialize;

/// The optimality conditions at a point of a smooth problem.
///
/// ```
/// use proxlab::{Scene, SecondOrder};
///
/// let scene = Scene::new("minimize x^2 + y^2 + 3xy subject to x >= 0, y >= 0").with_start([0.0, 0.0]);
/// let conditions = scene.with_option("max_steps", 0).run()?.finish().conditions.unwrap();
/// assert!(conditions.kkt && !conditions.strict_complementarity);
/// assert_eq!(conditions.second_order, Some(SecondOrder::Sufficient));
/// # Ok::<(), proxlab::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Conditions {
    /// The active comparisons, counted from 0. Every equality is among them.
    pub active: Vec<usize>,
    /// Whether the point is feasible and multipliers exist.
    pub kkt: bool,
    /// Whether the gradients of the active constraints are linearly independent.
    pub licq: bool,
    /// Whether the Mangasarian–Fromovitz constraint qualification holds.
    pub mfcq: bool,
    /// Whether some multipliers are positive for every active inequality. It is false where there are none.
    pub strict_complementarity: bool,
    /// At a KKT point, what the curvature of the Lagrangian on the critical cone says.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub second_order: Option<SecondOrder>,
}

/// The conditions, with the numbers behind them.
#[derive(Clone, Debug)]
pub(crate) struct Examination {
    pub conditions: Conditions,
    pub is_feasible: bool,
    /// Whether the active constraints are all linear. A minimiser then has multipliers, even if MFCQ fails.
    is_linear: bool,
    /// The gradient of each active constraint, with what is only rounding set to 0.
    pub normals: Vec<Vector>,
    pub rank: usize,
    /// Where MFCQ fails, constraints whose gradients cancel. Where it holds, a direction that leads inside.
    pub cancelling: Vec<usize>,
    pub inward: Option<Vector>,
    /// `None` where a gradient is not finite.
    pub forces: Option<Forces>,
    /// The active inequalities whose multiplier is 0 in every choice of multipliers.
    pub weakly_active: Vec<usize>,
    pub has_unique_multipliers: bool,
    /// `None` unless it is a KKT point.
    pub curvature: Option<Curvature>,
}

impl Examination {
    /// Whether a minimiser here would have to meet the conditions.
    pub fn is_qualified(&self) -> bool {
        self.conditions.mfcq || self.is_linear
    }

    /// Whether a KKT point is a local optimum, if its curvature proves the one or the other.
    pub fn is_local_optimum(&self) -> Option<bool> {
        match self.conditions.second_order? {
            SecondOrder::Sufficient => Some(true),
            SecondOrder::Fails if self.is_qualified() => Some(false),
            _ => None,
        }
    }
}

/// Newton's steps toward a zero of order p are 1/p of the distance that is left. The check passes p up to 20.
const SLOWEST_NEWTON: f64 = 32.0;

impl Problem {
    /// `None` for a field, and at a kink of the objective or of an active constraint.
    pub(crate) fn examine(&self, x: &[f64], accuracy: Accuracy) -> Option<Examination> {
        if self.is_field() {
            return None;
        }
        let is_feasible = self.undefined_at(x).is_none() && self.is_feasible(x, accuracy);
        match is_feasible.then(|| self.check(x, accuracy)).flatten().filter(|found| found.has_multipliers) {
            Some(certificate) => self.examine_passed(&certificate),
            None => Some(Examination {
                is_feasible,
                ..self.examination(&ActiveSet::near(self, x, accuracy), false, accuracy)?
            }),
        }
    }

    /// At a point that has passed the check, and has multipliers.
    pub(crate) fn examine_passed(&self, certificate: &Certificate) -> Option<Examination> {
        let Certificate { x, error, accuracy, examination, .. } = certificate;
        examination.clone().or_else(|| self.examine_stationary(x, error, *accuracy)).filter(|_| !self.is_field())
    }

    /// At a KKT point, from which Newton's next step would be `step`.
    pub(super) fn examine_stationary(&self, x: &[f64], step: &[f64], accuracy: Accuracy) -> Option<Examination> {
        let set = ActiveSet::at(self, x, accuracy, Vector::from_column_slice(step) * SLOWEST_NEWTON);
        self.examination(&set, true, accuracy)
    }

    fn examination(&self, set: &ActiveSet, kkt: bool, accuracy: Accuracy) -> Option<Examination> {
        let x = &set.x[..];
        let mut functions = set.normals.iter().map(|normal| normal.function).chain([self.objective()]);
        if functions.any(|function| is_at_kink(function, x, accuracy)) {
            return None;
        }

        let (rank, is_finite) = (set.rank(), set.is_finite());
        let licq = rank == set.normals.len();
        let cancelling = (!licq && is_finite).then(|| set.positive_dependence()).flatten();
        let mfcq = is_finite && cancelling.is_none();
        let forces = set.forces(kkt);
        let mut examination = Examination {
            conditions: Conditions {
                active: set.normals.iter().map(|normal| normal.index).collect(),
                kkt,
                licq,
                mfcq,
                strict_complementarity: false,
                second_order: None,
            },
            is_feasible: kkt,
            is_linear: set.normals.iter().all(|normal| normal.function.is_affine()),
            normals: set.normals.iter().map(|normal| normal.gradient.value.clone()).collect(),
            rank,
            cancelling: cancelling.into_iter().flatten().map(|k| set.normals[k].index).collect(),
            inward: mfcq.then(|| set.inward()).flatten(),
            forces,
            weakly_active: Vec::new(),
            has_unique_multipliers: licq,
            curvature: None,
        };
        if kkt {
            let multipliers = set.multiplier_set();
            let is_smooth = !self.is_singular_at(x, accuracy) && !self.is_between_cases(x, accuracy);
            let curvature = set.curvature(&multipliers, is_smooth);
            let weak = set.normals.iter().zip(&multipliers.is_binding).filter(|(_, is_binding)| !**is_binding);
            examination.weakly_active = weak.map(|(normal, _)| normal.index).collect();
            examination.has_unique_multipliers = multipliers.is_unique;
            examination.conditions.strict_complementarity = examination.weakly_active.is_empty();
            examination.conditions.second_order = Some(curvature.verdict);
            examination.curvature = Some(curvature);
        }
        Some(examination)
    }
}

fn is_at_kink(function: &Function, x: &[f64], accuracy: Accuracy) -> bool {
    let reach = accuracy.scales(x) * accuracy.tolerance;
    function.kinks() > 0
        && function.piece(x, &vec![0.0; x.len()], reach.as_slice()).iter().any(|kink| *kink != Kink::Sharp)
}
