//! What a step yields, and how a run ends.

use super::Mark;
use crate::kernels::Term;
use crate::methods::Key;
use crate::numerics::{Escape, EscapeKind, FAR, Model, Subproblem, along, largest};
use crate::problem::{Certificate, Problem};
use crate::text::{Text, text};
use serde::Serialize;
use std::rc::Rc;

/// One iterate, and how the method reached it.
#[derive(Clone, Default, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Step {
    /// The number of the step; 0 is the start.
    pub k: usize,
    /// The iterate. In the trace of a large run on data, it may be left out.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    pub x: Vec<f64>,
    /// The objective as typed. For a field it is the residual ‖x − proj(x − T(x))‖.
    pub value: f64,
    /// The largest violation of a constraint.
    pub violation: f64,
    /// The method's estimates, one for each comparison in the order typed; empty if it has none.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    pub multipliers: Vec<f64>,
    /// For a minimax method, the weight of each piece of the maximum, or the slope in [−1, 1] of each absolute value.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    pub weights: Vec<f64>,
    #[serde(skip_serializing_if = "Vec::is_empty", serialize_with = "as_map")]
    #[cfg_attr(target_arch = "wasm32", tsify(optional, type = "Record<string, number>"))]
    pub(crate) parameters: Vec<(Key, f64)>,
    /// Numbers that the method reports, such as a count of inner iterations.
    #[serde(flatten, serialize_with = "as_map")]
    #[cfg_attr(target_arch = "wasm32", tsify(type = "Record<string, unknown>"))]
    pub(crate) measures: Vec<(Key, f64)>,
    /// Lists that the method reports, such as an ergodic mean.
    #[serde(flatten, serialize_with = "as_map")]
    #[cfg_attr(target_arch = "wasm32", tsify(type = "Record<string, unknown>"))]
    pub(crate) lists: Vec<(Key, Vec<f64>)>,
    /// The work done from the start up to this step.
    pub evaluations: Evaluations,
    /// What the method did beyond its plain rule, such as raising a penalty that was too weak.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    pub notes: Vec<Text>,
    /// Whether the iterate is feasible, within the tolerance.
    #[serde(skip)]
    pub(crate) feasible: bool,
    /// The path of the inner solver, from the previous iterate.
    #[serde(skip)]
    pub(crate) inner: Vec<Vec<f64>>,
    #[serde(skip)]
    pub(crate) subproblem: Option<Subproblem>,
    /// In place of a subproblem, for a method that minimises a model.
    #[serde(skip)]
    pub(crate) model: Option<Rc<Model>>,
    /// The corner of a step that has two legs.
    #[serde(skip)]
    pub(crate) via: Option<Vec<f64>>,
    /// How far the method's own state moved, relative to x, for one whose x may rest meanwhile.
    #[serde(skip)]
    pub(crate) hidden_move: f64,
    /// The work of this step alone, from a method that counts it itself.
    #[serde(skip)]
    pub(crate) own_evaluations: Option<Evaluations>,
    /// Whether the inner solver gave up before it reached a minimiser.
    #[serde(skip)]
    pub(crate) unfinished: bool,
}

/// At how many points the method has evaluated the problem's functions. The driver's own checks are not counted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Evaluations {
    /// Values, including those that came with a gradient.
    pub function: usize,
    /// Gradients.
    pub gradient: usize,
    /// Hessians.
    pub hessian: usize,
    /// Those that the inner solver spent on a proximal operator with no closed form. They are not among the others.
    #[serde(skip_serializing_if = "is_zero")]
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    pub inner: usize,
}

impl Evaluations {
    /// What `work` returns, and what it spends. All the functions at one point are one evaluation, so the busiest of
    /// them sets the count.
    pub(crate) fn spent_by<T>(problem: &Problem, work: impl FnOnce() -> T) -> (T, Self) {
        let (before, result, after) = (problem.evaluations(), work(), problem.evaluations());
        let spent =
            |order: usize| after.iter().zip(&before).map(|(a, b)| a[order].wrapping_sub(b[order])).max().unwrap_or(0);
        (result, Self { function: spent(0), gradient: spent(1), hessian: spent(2), inner: 0 })
    }

    pub(crate) fn plus(self, more: Self) -> Self {
        Self {
            function: self.function + more.function,
            gradient: self.gradient + more.gradient,
            hessian: self.hessian + more.hessian,
            inner: self.inner + more.inner,
        }
    }
}

fn is_zero(count: &usize) -> bool {
    *count == 0
}

fn as_map<S: serde::Serializer, T: Serialize>(pairs: &[(Key, T)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(pairs.iter().map(|(name, value)| (name, value)))
}

impl std::fmt::Debug for Step {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let mut fields = f.debug_struct("Step");
        fields.field("k", &self.k).field("x", &self.x).field("value", &self.value).field("violation", &self.violation);
        fields
            .field("multipliers", &self.multipliers)
            .field("parameters", &Vec::from_iter(self.parameters()))
            .finish_non_exhaustive()
    }
}

impl Step {
    /// A step to `x`. The driver fills in its number, value and violation.
    pub(crate) fn to(x: &[f64]) -> Self {
        Self { x: x.to_vec(), ..Self::default() }
    }

    /// The parameters that the step was computed with, such as `r` and `beta`.
    pub fn parameters(&self) -> impl Iterator<Item = (&'static str, f64)> + '_ {
        self.parameters.iter().map(|(key, value)| (key.name(), *value))
    }

    /// One of the [`parameters`](Self::parameters).
    pub fn parameter(&self, name: &str) -> Option<f64> {
        self.parameters().find(|(known, _)| *known == name).map(|(_, value)| value)
    }

    /// A number that the method reports, such as `inner_iterations` or `primal_residual`.
    pub fn measure(&self, name: &str) -> Option<f64> {
        self.measures.iter().find(|(key, _)| key.name() == name).map(|(_, value)| *value)
    }

    /// A list that the method reports, such as `ergodic_mean`; empty if it has none by this name.
    pub fn list(&self, name: &str) -> &[f64] {
        self.lists.iter().find(|(key, _)| key.name() == name).map_or(&[], |(_, list)| list)
    }

    /// What the step minimised, if anything.
    pub(crate) fn surface(&self) -> Option<Subproblem> {
        self.subproblem.clone().or_else(|| Some(self.model.as_ref()?.subproblem()))
    }

    /// The subproblem's term for each constraint.
    pub(crate) fn terms(&self) -> impl Iterator<Item = &Rc<dyn Term>> {
        self.subproblem.iter().flat_map(|subproblem| &subproblem.parts).filter_map(|part| part.term.as_ref())
    }

    /// Whether the subproblem has a part besides f and the terms: a proximal term, or damping.
    pub(crate) fn has_extra_term(&self, problem: &Problem) -> bool {
        self.subproblem.as_ref().is_some_and(|subproblem| subproblem.parts.len() > 1 + problem.constraints().len())
    }

    /// A parameter or a measure, if the step has it.
    pub(crate) fn find(&self, key: Key) -> Option<f64> {
        self.parameter(key.name()).or_else(|| self.measure(key.name()))
    }

    /// The same, with NaN where the step lacks it, as the start lacks most.
    pub(crate) fn get(&self, key: Key) -> f64 {
        self.find(key).unwrap_or(f64::NAN)
    }

    /// One of the step's lists; empty if it lacks it.
    pub(crate) fn vector(&self, key: Key) -> &[f64] {
        self.list(key.name())
    }
}

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Status {
    /// A first-order check of the original problem passes.
    Converged,
    /// The steps ran out.
    StepLimit,
    /// No further progress is possible.
    Stalled,
    /// No feasible point seems to exist.
    Infeasible,
    /// The objective seems to improve without bound over feasible points.
    Unbounded,
    /// The method ran away.
    Diverged,
    /// A formula has no value at the start.
    Undefined,
}

impl std::fmt::Display for Status {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.serialize(f)
    }
}

#[derive(Clone)]
pub(crate) struct Ending {
    pub status: Status,
    pub message: Text,
    pub certificate: Option<Box<Certificate>>,
    /// The evidence, where it can be drawn.
    pub marks: Vec<Mark>,
    /// The subproblem that had no minimiser, if that ended the run.
    pub subproblem: Option<Box<Subproblem>>,
}

impl Ending {
    pub fn new(status: Status, message: Text) -> Self {
        Self { status, message, certificate: None, marks: Vec::new(), subproblem: None }
    }

    /// The method can do no more. The driver still checks the last iterate, and the problem's feasibility.
    pub fn stalled(message: Text) -> Self {
        Self::new(Status::Stalled, message)
    }

    pub fn escaped(problem: &Problem, escape: Escape) -> Self {
        let (first, end) = (escape.points[0].as_slice(), escape.points[escape.points.len() - 1].as_slice());
        let mut points = escape.points.clone();
        let message = match escape.kind {
            EscapeKind::Ray => {
                let direction = problem.recession().improving.as_deref().unwrap_or_default();
                points = vec![first.to_vec(), along(first, FAR * largest(first).max(1.0), direction)];
                text!(
                    "The problem is unbounded: from the feasible point ${}$, the objective improves without end in the direction ${}$.",
                    first,
                    direction
                )
            }
            EscapeKind::Falling => text!(
                "The problem appears unbounded: over feasible points the objective reaches ${}$, at ${}$.",
                problem.value(end),
                end
            ),
            EscapeKind::Levelling => text!(
                "The iterates run off to ${}$ while the objective levels off near ${}$: its best value seems never to be reached.",
                end,
                problem.value(end)
            ),
        };
        let (status, label) = match escape.is_unbounded() {
            true => (Status::Unbounded, text!("no end this way")),
            false => (Status::Diverged, text!("levels off this way")),
        };
        Self { marks: vec![Mark::Guide { points, label }], ..Self::new(status, message) }
    }
}
