//! The table of Compare: how the run on view and each pinned run have fared.

use super::describe::headline;
use crate::methods::Status;
use crate::plot::{Arrival, Ink, Stage, arrival, css, error_measure};
use crate::scene::Layer;
use crate::text::number::pretty;
use crate::text::typeset::html;
use crate::text::{Text, text};
use serde::Serialize;

/// A row of the comparison.
#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Standing {
    name_html: String,
    colour: String,
    headline: String,
    /// Steps, evaluations and the last error; empty if the run does not fit the problem.
    cells_html: Vec<String>,
    /// How the run ended, and with which value.
    outcome_html: String,
    /// Whether it has ended anywhere but at the best minimiser.
    is_elsewhere: bool,
}

fn outcome(run: &crate::Run, arrival: Option<Arrival>, shows_value: bool) -> Text {
    let last = &run.steps()[run.steps().len() - 1];
    let answer = run.typed().map(|run| run.step_context(0)).and_then(|step_context| step_context.answer());
    let ending = match (arrival, run.status()) {
        (Some(Arrival::Best), _) => text!("converged"),
        (Some(Arrival::Worse), _) => text!("ended elsewhere, at a worse local optimum"),
        (Some(Arrival::NoMinimum), _) => text!("ended at a stationary point that is no optimum"),
        (None, Some(Status::StepLimit)) => text!("out of steps"),
        (None, Some(Status::Stalled)) => text!("stalled"),
        (None, Some(Status::Infeasible)) => return text!("infeasible"),
        (None, Some(Status::Unbounded)) => return text!("unbounded"),
        (None, Some(Status::Undefined)) => return text!("undefined"),
        (None, Some(_)) => text!("diverged"),
        (None, None) => text!("running"),
    };
    if shows_value { text!("{}; value ${}$", ending, answer.map_or(last.value, |answer| answer.value)) } else { ending }
}

impl Standing {
    pub fn all(stage: &Stage) -> Vec<Self> {
        let pinned = stage
            .pinned
            .iter()
            .enumerate()
            .map(|(i, pinned)| (pinned.run.as_ref(), pinned.name(&stage.run), Ink::pinned(i)));
        let all: Vec<_> = [(Ok(&stage.run), text!("on view"), Ink::Text)].into_iter().chain(pinned).collect();
        let runs: Vec<&crate::Run> = all.iter().filter_map(|(run, ..)| run.ok()).collect();
        let row = |(run, name, ink): &(Result<&crate::Run, &crate::Error>, Text, Ink)| {
            let arrival = run.ok().and_then(|run| arrival(run, &runs));
            let is_elsewhere = run.is_ok_and(|run| run.status().is_some()) && arrival != Some(Arrival::Best);
            let cells = run.iter().flat_map(|run| {
                let last = &run.steps()[run.steps().len() - 1];
                let evaluations = match (run.typed(), last.evaluations.inner) {
                    (None, _) => text!("–"),
                    (_, 0) => text!("{}", last.evaluations.function),
                    (_, inner) => text!("{} (+{} inner)", last.evaluations.function, inner),
                };
                let mark = if is_elsewhere { " ✗" } else { "" };
                [
                    text!("{}{}", last.k, mark),
                    evaluations,
                    text!("${}$", pretty(error_measure(run, &runs, stage.scene().view.log_steps).1(last), 1)),
                ]
            });
            let headline = run
                .map_or_else(|error| error.cause().clone(), |run| headline(run.status(), run.steps().len() - 1))
                .with_labels();
            Self {
                name_html: html(name),
                colour: css(stage.palette().rgb(*ink)),
                headline,
                cells_html: cells.map(|cell| html(&cell)).collect(),
                outcome_html: run
                    .map_or_else(|_| String::new(), |run| html(&outcome(run, arrival, stage.shows(Layer::Solution)))),
                is_elsewhere,
            }
        };
        all.iter().map(row).collect()
    }
}
