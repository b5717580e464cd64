//! The record of a run, in the shape that `proxlab run --json` prints.

use super::{DataRun, PathReport, TypedRun};
use crate::methods::{Ending, Evaluations, Status, Step};
use crate::problem::data::Fitted;
use crate::problem::{Answer, Conditions};
use crate::text::{Text, text};
use serde::Serialize;

/// A run's steps and its answer.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Trace {
    /// The id of the method.
    pub method: &'static str,
    /// How the run ended.
    pub status: Status,
    /// The status in words, with its evidence.
    pub message: Text,
    /// How the problem was read, and what the method did beyond its plain rule.
    pub notes: Vec<Text>,
    /// The names of the entries of `x`.
    pub variables: Vec<String>,
    /// The last iterate. For a converged LASSO or basis pursuit it is the point beside it that has exact zeros.
    pub x: Vec<f64>,
    /// The objective there, as typed; for a field, the residual.
    pub value: f64,
    /// One for each comparison: those of the first-order check if it passed, or else the method's own.
    pub multipliers: Vec<f64>,
    /// The optimality conditions at `x`, whatever the status. Data, fields and points on a kink have none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub conditions: Option<Conditions>,
    /// For a maximum, the weight of each piece, likewise; see [`Step::weights`].
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    pub weights: Vec<f64>,
    /// For data that were centred or scaled: the last model in the units of the table. For a plain LASSO or
    /// basis pursuit it has exact zeros, whatever the status.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    pub coefficients: Vec<f64>,
    /// The constant that goes with `coefficients`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub intercept: Option<f64>,
    /// The work of the whole run.
    pub evaluations: Evaluations,
    /// Every step, from the start on. On large data only some of them carry their vectors; a note then says which.
    pub steps: Vec<Step>,
    /// How each of the scene's paths compares with the run.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    pub paths: Vec<PathReport>,
    /// Whether the variables' names are a user's own text.
    #[serde(skip)]
    pub(crate) named: bool,
    /// For data, the model at each step that carries its vectors, as the page shows it.
    #[serde(skip)]
    pub(crate) fits: Vec<Option<Fitted>>,
    /// For a typed problem that converged, the stationary point as people read it.
    #[serde(skip)]
    pub(crate) answer: Option<Answer>,
}

/// The most numbers that the vectors of a trace's steps hold together.
const MOST_NUMBERS: usize = 6_000_000;

impl Trace {
    /// With the last step as the answer. `ending` is the run's, if these are all its steps.
    fn new(
        method: &'static str,
        mut steps: Vec<Step>,
        ending: Option<&Ending>,
        mut notes: Vec<Text>,
        variables: Vec<String>,
    ) -> Self {
        // The start was not computed with any parameters.
        steps[0].parameters.clear();
        // A note that a step repeats from the one before is given once.
        let events = steps.iter().enumerate().flat_map(|(i, step)| {
            let before = i.checked_sub(1).map_or(&[][..], |i| &steps[i].notes);
            step.notes
                .iter()
                .filter(|note| !before.contains(note))
                .map(|note| text!("Step {}: {}", step.k, note.clone()))
        });
        notes.extend(events.take(10));
        let last = steps[steps.len() - 1].clone();
        Self {
            method,
            status: ending.map_or(Status::StepLimit, |ending| ending.status),
            message: ending
                .map_or_else(|| text!("The run goes on after step {}.", last.k), |ending| ending.message.clone()),
            notes,
            variables,
            x: last.x,
            value: last.value,
            multipliers: last.multipliers,
            conditions: None,
            weights: last.weights,
            coefficients: Vec::new(),
            intercept: None,
            evaluations: last.evaluations,
            steps,
            paths: Vec::new(),
            named: false,
            fits: Vec::new(),
            answer: None,
        }
    }

    pub(super) fn of_typed(run: &TypedRun, k: usize) -> Self {
        let (step_context, method) = (run.step_context(k), run.method());
        let (problem, ending) =
            (step_context.problem(), step_context.ending.filter(|_| step_context.k + 1 == step_context.steps.len()));
        let notes = problem
            .notes()
            .iter()
            .chain(&step_context.setup.start_note)
            .cloned()
            .chain(method.remarks(step_context.setup))
            .collect();
        let mut trace = Self::new(
            method.info().id,
            step_context.steps[..=step_context.k].to_vec(),
            ending,
            notes,
            problem.variables().to_vec(),
        );
        trace.conditions = step_context.examine_iterate().map(|examination| examination.conditions);
        if let Some(found) = ending.and_then(|ending| ending.certificate.as_ref()) {
            trace.multipliers = found.multipliers.clone();
            trace.answer = Some(problem.answer(found, step_context.setup.accuracy));
            if !found.weights.is_empty() && [0, found.weights.len()].contains(&trace.weights.len()) {
                trace.weights = found.weights.clone();
            }
        }
        trace
    }

    pub(super) fn of_data(run: &mut DataRun, k: usize) -> Self {
        let (k, last) = (k.min(run.steps.len() - 1), &run.history.last);
        let needed = (k + 1).saturating_mul(last.x.len() + last.w.len() + last.p.len());
        let stride = needed.div_ceil(MOST_NUMBERS).next_power_of_two();
        let step_and_fit = |i: usize| match i.is_multiple_of(stride) || i == k {
            true => (run.whole(i), Some(run.fitted(i))),
            false => (run.steps[i].clone(), None),
        };
        let (steps, fits): (Vec<Step>, Vec<Option<Fitted>>) = (0..=k).map(step_and_fit).unzip();
        let thinned = (stride > 1).then(|| {
            text!("To save room, only the last step and each one whose number {} divides carry their vectors.", stride)
        });

        let (method, model) = (&run.method, &run.method.design.model);
        let notes = run.notes.iter().cloned().chain([method.split()]).chain(thinned).collect();
        let variables = (0..model.tables.dimension()).map(|j| model.tables.name(j)).collect();
        let mut trace = Self::new(
            method.info.id,
            steps,
            run.ending.as_ref().filter(|_| k + 1 == run.steps.len()),
            notes,
            variables,
        );
        if trace.status == Status::Converged {
            trace.x = method.answer(&run.history.last).to_vec();
            trace.value = model.value(method.alpha, &trace.x).0;
        }
        if let (Some(Some(fit)), true) = (fits.last(), model.is_transformed) {
            (trace.coefficients, trace.intercept) = (fit.coefficients.clone(), Some(fit.intercept.unwrap_or(0.0)));
        }
        Self { named: !model.tables.names.is_empty(), fits, ..trace }
    }
}
