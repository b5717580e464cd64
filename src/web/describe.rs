//! The step on view, as the page's controls show it. Fields that hold HTML say so.

use crate::methods::{Hypothesis, Promise, Status, Verdict};
use crate::plot::{PanelControl, Stage, symbol};
use crate::run::Columns;
use crate::scene::Levels;
use crate::text::number::{plain, pretty};
use crate::text::typeset::html;
use crate::text::{Text, text};
use serde::Serialize;
use std::collections::BTreeMap;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Description {
    step: usize,
    last: usize,
    max_steps: f64,
    /// `None` while the run goes on.
    status: Option<Status>,
    headline: String,
    message_html: String,
    step_notes_html: Vec<String>,
    /// The value of each option and of each `let`, as typed.
    options: BTreeMap<&'static str, String>,
    sliders: Vec<String>,
    /// For an option that changes from step to step, its value at this one.
    now_html: BTreeMap<&'static str, String>,
    start: String,
    /// The stretches of steps that are infeasible, each by its first and last.
    infeasible: Vec<[usize; 2]>,
    milestones: Vec<(usize, String)>,
    lines_html: Vec<[String; 2]>,
    promises: Vec<PromiseCard>,
    views: Vec<[&'static str; 2]>,
    panels: Vec<Panel>,
    has_subproblem: bool,
    levels: Levels,
    follow: bool,
    axes: Option<[usize; 2]>,
}

#[derive(Serialize)]
struct Panel {
    id: &'static str,
    wide: bool,
    controls: Vec<Menu>,
}

#[derive(Serialize)]
struct Menu {
    label: Text,
    choices: Vec<(String, String)>,
    chosen: String,
    placeholder: Option<Text>,
}

impl Menu {
    fn of(PanelControl { label, choices, chosen, placeholder, .. }: PanelControl) -> Self {
        Self { label, choices, chosen, placeholder }
    }
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct PromiseCard {
    title_html: String,
    claim_html: String,
    numbers_html: String,
    verdict: Verdict,
    hypotheses: Vec<(String, Option<bool>)>,
}

impl PromiseCard {
    fn of(promise: Promise) -> Self {
        // Enough digits to tell the two sides apart.
        let digits = (4..10).find(|&digits| plain(promise.left, digits) != plain(promise.right, digits)).unwrap_or(4);
        let sign = if matches!(promise.verdict, Verdict::Held | Verdict::Void) { "≤" } else { ">" };
        // What holds only within the accuracy of the solves is not shown as a plain inequality that is false.
        let sign = if sign == "≤"
            && promise.left > promise.right
            && plain(promise.left, digits) != plain(promise.right, digits)
        {
            "≈"
        } else {
            sign
        };
        let hypothesis = |hypothesis: &Hypothesis| (html(&hypothesis.text), hypothesis.met);
        Self {
            title_html: html(&promise.title),
            claim_html: html(&promise.claim),
            numbers_html: html(&text!("${} {} {}$", pretty(promise.left, digits), sign, pretty(promise.right, digits))),
            verdict: promise.verdict,
            hypotheses: promise.hypotheses.iter().map(hypothesis).collect(),
        }
    }
}

fn headline(status: Option<Status>, last: usize) -> Text {
    match status {
        None => text!("Solving: step {}…", last),
        Some(Status::Converged) if last == 1 => text!("Converged in one step."),
        Some(Status::Converged) => text!("Converged in {} steps.", last),
        Some(Status::StepLimit) => text!("Out of steps."),
        Some(Status::Stalled) => text!("Stalled at step {}.", last),
        Some(Status::Infeasible) => text!("Infeasible."),
        Some(Status::Unbounded) => text!("Unbounded."),
        Some(Status::Diverged) => text!("Diverged."),
        Some(Status::Undefined) => text!("Undefined."),
    }
}

impl Description {
    pub fn of(stage: &Stage, promises: bool) -> Self {
        let (moment, method, view) = (stage.moment(), stage.run().method(), &stage.scene().view);
        let (settings, solving, last) = (&moment.setup.settings, moment.solving(), moment.steps.len() - 1);
        let now = solving.parameters().map(|(name, value)| {
            (name, html(&text!("${}{} = {}$", symbol(name), crate::text::number::subscript(solving.k.max(1)), value)))
        });
        let stretches = moment.steps.chunk_by(|a, b| a.feasible == b.feasible).filter(|steps| !steps[0].feasible);
        let mut message = moment.ending.map(|ending| ending.message.clone()).unwrap_or_default();
        if let Some(solution) = moment.solution() {
            // Shown to four digits, an entry that is only rounding would look like a value.
            let size = crate::numerics::largest(&solution.x).max(crate::numerics::largest(&moment.setup.start));
            let x: Vec<f64> = solution.x.iter().map(|&v| if v.abs() < 1e-9 * size { 0.0 } else { v }).collect();
            message = match moment.problem().is_field() {
                true => text!("$x* = {}$. {}", &x[..], message),
                false => text!("$x* = {}$, with value ${}$. {}", &x[..], moment.problem().value(&x), message),
            };
        }
        let (views, panels) = stage.views();
        Self {
            step: moment.k,
            last,
            max_steps: settings.number("max_steps"),
            status: stage.run().status(),
            headline: headline(stage.run().status(), last).to_string(),
            message_html: html(&message),
            step_notes_html: moment.step().notes.iter().map(html).collect(),
            options: method.info().options().map(|option| (option.name, settings.typed(option.name))).collect(),
            sliders: moment.problem().reading().sliders.iter().map(|slider| plain(slider.value, 6)).collect(),
            now_html: now.collect(),
            start: moment.setup.start.iter().map(|&v| plain(v, 12)).collect::<Vec<_>>().join(", "),
            infeasible: stretches.take(200).map(|steps| [steps[0].k, steps[steps.len() - 1].k]).collect(),
            milestones: method.milestones(&moment).iter().map(|(k, text)| (*k, html(text))).collect(),
            lines_html: method.pseudocode(&moment).iter().map(|line| [html(&line.rule), html(&line.numbers)]).collect(),
            promises: if promises && moment.k > 0 {
                method.promises(&moment).into_iter().map(PromiseCard::of).collect()
            } else {
                Vec::new()
            },
            views: views.iter().map(|view| [view.id(), view.title()]).collect(),
            panels: panels
                .iter()
                .map(|&view| Panel {
                    id: view.id(),
                    wide: view.is_wide(),
                    controls: stage.controls(view).into_iter().map(Menu::of).collect(),
                })
                .collect(),
            has_subproblem: solving.model.is_some()
                || solving
                    .subproblem
                    .as_ref()
                    .is_some_and(|subproblem| !subproblem.is_just(moment.problem().objective())),
            levels: view.levels,
            follow: view.follow,
            axes: stage.slice_axes(),
        }
    }
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Table {
    headings_html: Vec<String>,
    /// Each row's step, whether it is feasible, and its cells.
    rows: Vec<(usize, bool, Vec<String>)>,
}

impl Table {
    pub fn of(stage: &Stage) -> Self {
        const ROWS: usize = 120;
        let moment = stage.moment();
        let columns = Columns::new(moment.problem().variables(), moment.steps);
        let first = (moment.k / (ROWS / 3)).saturating_sub(1) * (ROWS / 3);
        let cells = |step| {
            columns
                .row(step)
                .into_iter()
                .map(|cell| cell.map_or_else(String::new, |v| plain(v, 6).replace('-', "−")))
                .collect()
        };
        let rows = moment.steps[first..].iter().take(ROWS).map(|step| (step.k, step.feasible, cells(step)));
        Self { headings_html: columns.names().iter().map(|name| html(&symbol(name))).collect(), rows: rows.collect() }
    }
}
