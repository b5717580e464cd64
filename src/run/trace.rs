//! The record of a run, in the shape that `proxlab run --json` prints.

use super::Run;
use crate::methods::{Evaluations, Status, Step};
use crate::text::{Text, text};
use serde::Serialize;

/// A run's steps and its answer.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Trace {
    /// The id of the method.
    pub method: &'static str,
    /// How the run ended.
    pub status: Status,
    /// The status in words, with its evidence.
    pub message: Text,
    /// How the text was read, and what the method did beyond its plain rule.
    pub notes: Vec<Text>,
    /// The names of the entries of `x`.
    pub variables: Vec<String>,
    /// The last iterate.
    pub x: Vec<f64>,
    /// The objective there, as typed; for a field, the residual.
    pub value: f64,
    /// One for each comparison: those of the first-order check if it passed, or else the method's own.
    pub multipliers: Vec<f64>,
    /// For a maximum, the weight of each piece, likewise; see [`Step::weights`].
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub weights: Vec<f64>,
    /// The work of the whole run.
    pub evaluations: Evaluations,
    /// Every step, from the start on.
    pub steps: Vec<Step>,
}

impl Run {
    /// The trace as if the run had been limited to `k` steps.
    pub(crate) fn trace_until(&self, k: usize) -> Trace {
        let moment = self.moment(k);
        let (problem, last) = (moment.problem(), moment.step());
        let ending = moment.ending.filter(|_| moment.k + 1 == self.steps.len());
        let mut steps = self.steps[..=moment.k].to_vec();
        // The start was not computed with any parameters.
        steps[0].parameters.clear();
        let mut notes = problem.notes().to_vec();
        let events =
            steps.iter().flat_map(|step| step.notes.iter().map(|note| text!("Step {}: {}", step.k, note.clone())));
        notes.extend(events.take(10));
        Trace {
            method: self.method.info().id,
            status: ending.map_or(Status::StepLimit, |ending| ending.status),
            message: ending
                .map_or_else(|| text!("The run goes on after step {}.", last.k), |ending| ending.message.clone()),
            notes,
            variables: problem.variables().to_vec(),
            x: last.x.clone(),
            value: last.value,
            multipliers: ending
                .and_then(|ending| ending.certificate.as_ref())
                .map_or(&last.multipliers, |found| &found.multipliers)
                .clone(),
            weights: ending
                .and_then(|ending| ending.certificate.as_ref())
                .map(|found| &found.weights)
                .filter(|weights| {
                    !weights.is_empty() && (last.weights.is_empty() || weights.len() == last.weights.len())
                })
                .unwrap_or(&last.weights)
                .clone(),
            evaluations: last.evaluations,
            steps,
        }
    }
}
