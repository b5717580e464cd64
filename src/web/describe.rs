//! The step on view, as the page's controls show it. Fields that hold HTML say so.

use super::paths::PathColumns;
use crate::methods::{Guarantee, Hypothesis, Line, Method, Status, StepContext, Verdict, View, key};
use crate::plot::{Arrival, Ink, PanelControl, Stage, arrival, css, error_measure, symbol};
use crate::problem::{Answer, Problem, Shape};
use crate::run::{Column, Columns, DataRun, Kind};
use crate::scene::{Layer, Levels, Scene, Statement};
use crate::text::number::{plain, pretty};
use crate::text::typeset::html;
use crate::text::{Text, text};
use serde::Serialize;
use std::collections::BTreeMap;
use wasm_bindgen::JsValue;

#[derive(Default, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Description {
    step: usize,
    last: usize,
    /// From 0 to 1, while the run goes on.
    progress: f64,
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
    /// For an option that the standard books write otherwise, its symbols and values there.
    in_the_books: BTreeMap<&'static str, String>,
    /// One for each constraint of the outline; empty unless that has several rows.
    multipliers_html: Vec<String>,
    /// `None` for data.
    start: Option<String>,
    /// The stretches of steps that are infeasible, each by its first and last.
    infeasible: Vec<[usize; 2]>,
    milestones: Vec<(usize, String)>,
    lines_html: Vec<[String; 2]>,
    promises: Vec<GuaranteeCard>,
    views: Vec<(&'static str, Text)>,
    panels: Vec<Panel>,
    /// The id of the panel that is drawn large; `None` for the level sets.
    main: Option<&'static str>,
    /// The layers that are left out, and those of them that the host page hides.
    hidden: Vec<Layer>,
    always_hidden: Vec<Layer>,
    has_subproblem: bool,
    levels: Levels,
    /// `auto`, `round`, `equal`, or the chosen values as they would be typed.
    level_lines: String,
    follow: bool,
    axes: Option<[usize; 2]>,
}

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
struct Panel {
    id: &'static str,
    wide: bool,
    /// Whether it shows nothing of a method.
    methodless: bool,
    checklist: Option<super::checklist::Checklist>,
    controls: Vec<Menu>,
}

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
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
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub(super) struct GuaranteeCard {
    title_html: String,
    claim_html: String,
    numbers_html: String,
    verdict: Verdict,
    hypotheses: Vec<(String, Option<bool>)>,
}

impl GuaranteeCard {
    pub fn of(promise: Guarantee) -> Self {
        // Enough digits to tell the two sides apart.
        let most = if promise.verdict == Verdict::Broken { 18 } else { 10 };
        let digits = (4..most).find(|&digits| plain(promise.left, digits) != plain(promise.right, digits)).unwrap_or(4);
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

/// `x* = (1, 2)` for x and y, and `r* = 1, h* = 2` for names of the user's own.
fn named_point(problem: &Problem, x: &[f64], star: &str) -> Text {
    /// With more names than this, the line would be too long to read.
    const MAX_NAMES: usize = 6;
    let groups = &problem.reading().variable_groups;
    let are_axes = groups.iter().all(|group| group.positions.len() == 1 && matches!(&*group.name, "x" | "y" | "z"));
    let named = groups.iter().map(|group| {
        let entries: Vec<f64> = group.positions.iter().map(|&i| x[i]).collect();
        text!("{}${} = {}$", symbol(&group.name), star, &entries[..])
    });
    let is_whole = groups.iter().map(|group| group.positions.len()).sum::<usize>() == x.len();
    let named = named.reduce(|before, next| text!("{}, {}", before, next));
    named.filter(|_| is_whole && !are_axes && groups.len() <= MAX_NAMES).unwrap_or_else(|| text!("$x{} = {}$", star, x))
}

/// For each typed constraint of several rows, its multipliers: those of the answer, or until then of the step.
fn grouped_multipliers(step_context: &StepContext, answer: Option<&Answer>) -> Vec<String> {
    let (mark, multipliers) = match answer {
        Some(answer) => (star(step_context).to_owned(), &answer.multipliers),
        None => (crate::text::number::superscript(step_context.k as i64), &step_context.step().multipliers),
    };
    let line = |rows: &std::ops::Range<usize>| match multipliers.get(rows.clone()) {
        Some(own @ [_, _, ..]) => html(&text!("$μ{} = {}$", mark.as_str(), own)),
        _ => String::new(),
    };
    step_context.problem().reading().groups.iter().map(|group| line(&group.rows)).collect()
}

/// Only a minimiser gets the star.
fn star(step_context: &StepContext) -> &'static str {
    if step_context.stationary_point().is_some_and(|point| point.shape == Shape::Minimum) { "*" } else { "" }
}

/// The point, its value and its multipliers.
fn answer_line(step_context: &StepContext, Answer { x, value, multipliers }: &Answer) -> Text {
    let star = star(step_context);
    let point = named_point(step_context.problem(), x, star);
    let point = match &multipliers[..] {
        [] => point,
        multipliers => text!("{} and $μ{} = {}$", point, star, multipliers),
    };
    if step_context.problem().is_field() { text!("{}.", point) } else { text!("{}, with value ${}$.", point, *value) }
}

impl Description {
    /// Only what the pictures and their headings need.
    pub fn of_figures(stage: &Stage) -> Self {
        let (view, (views, panels)) = (&stage.scene().view, stage.views());
        let panel = |&view: &View| Panel {
            id: view.id(),
            wide: view.is_wide(),
            methodless: stage.is_of_problem_alone(view),
            checklist: stage.checklist(view).map(Into::into),
            controls: stage.controls(view).into_iter().map(Menu::of).collect(),
        };
        let has_subproblem = |step_context: StepContext| {
            let (solving, objective) = (step_context.solving(), step_context.problem().objective());
            solving.model.is_some() || solving.subproblem.as_ref().is_some_and(|own| !own.is_just(objective))
        };
        Self {
            step: stage.position(),
            views: views.iter().map(|view| (view.id(), view.title())).collect(),
            panels: panels.iter().map(panel).collect(),
            has_subproblem: stage.step_context().is_some_and(has_subproblem),
            main: stage.large_view().map(View::id),
            hidden: [&view.hide, stage.always_hidden()].concat(),
            always_hidden: stage.always_hidden().to_vec(),
            levels: view.levels,
            level_lines: view.level_lines.typed(),
            follow: view.follow,
            axes: stage.slice_axes(),
            ..Self::default()
        }
    }

    pub fn of(stage: &Stage, promises: bool) -> Self {
        let (run, k) = (&stage.run, stage.k());
        let (steps, settings) = (run.steps(), run.settings());
        let (solving, last) = (steps.get(k.max(1)).unwrap_or(&steps[k]), steps.len() - 1);
        let now = solving.parameters().map(|(name, value)| {
            (name, html(&text!("${}{} = {}$", symbol(name), crate::text::number::subscript(solving.k.max(1)), value)))
        });
        let books = |option: &'static crate::OptionInfo| {
            Some((option.name, crate::methods::in_the_books(run.info().id, option.name, settings)?.to_string()))
        };
        let stretches = steps.chunk_by(|a, b| a.feasible == b.feasible).filter(|steps| !steps[0].feasible);
        let mut all = Self {
            last: run.last_step_with_paths(),
            progress: last as f64 / settings.number(key::MAX_STEPS),
            status: run.status(),
            headline: headline(run.status(), last).to_string(),
            step_notes_html: steps[k].notes.iter().map(html).collect(),
            options: run.info().options().map(|option| (option.name, settings.typed(option.name))).collect(),
            now_html: now.collect(),
            in_the_books: run.info().options().filter_map(books).collect(),
            infeasible: stretches.take(200).map(|steps| [steps[0].k, steps[steps.len() - 1].k]).collect(),
            ..Self::of_figures(stage)
        };
        let (answer, lines, claims) = match &run.kind {
            Kind::Typed(run) => all.add_typed(run.method(), &stage.disclosed(run.step_context(k)), promises),
            Kind::Data(run) => all.add_data(run, stage.scene(), promises),
        };
        let is_secret = !stage.shows(Layer::Solution) && run.status() == Some(Status::Converged);
        let answer = answer.filter(|_| !is_secret);
        let message = run.ending().filter(|_| !is_secret).map(|ending| ending.message.clone()).unwrap_or_default();
        all.message_html =
            html(&answer.map_or_else(|| message.clone(), |answer| text!("{} {}", answer, message.clone())));
        all.lines_html = lines.iter().map(|line| [html(&line.rule), html(&line.numbers)]).collect();
        all.promises = claims.into_iter().map(GuaranteeCard::of).collect();
        all
    }

    /// It is wanted in every frame, and one long JSON string passes to the page sooner than a hundred short ones.
    pub fn to_js(&self) -> JsValue {
        js_sys::JSON::parse(&super::to_json(self)).unwrap_or(JsValue::NULL)
    }

    /// Returns the answer in words, the pseudocode and the promises.
    fn add_typed(
        &mut self,
        method: &dyn Method,
        step_context: &StepContext,
        promises: bool,
    ) -> (Option<Text>, Vec<Line>, Vec<Guarantee>) {
        let problem = step_context.problem();
        self.sliders = problem.reading().sliders.iter().map(|slider| plain(slider.value, 6)).collect();
        self.start = Some(step_context.setup.start.iter().map(|&v| plain(v, 12)).collect::<Vec<_>>().join(", "));
        self.milestones = method.milestones(step_context).iter().map(|(k, text)| (*k, html(text))).collect();
        let answer = step_context.answer();
        self.multipliers_html = grouped_multipliers(step_context, answer.as_ref());
        let answer = answer.map(|answer| answer_line(step_context, &answer));
        (
            answer,
            method.pseudocode(step_context),
            if promises && step_context.k > 0 { method.guarantees(step_context) } else { Vec::new() },
        )
    }

    fn add_data(&mut self, run: &DataRun, scene: &Scene, promises: bool) -> (Option<Text>, Vec<Line>, Vec<Guarantee>) {
        let (method, last) = (&run.method, &run.steps[self.last]);
        if let Statement::Data(data) = &scene.problem {
            self.sliders = data
                .alpha
                .into_iter()
                .chain([data.center, data.scale].map(f64::from))
                .map(|value| plain(value, 6))
                .collect();
        }
        if self.last == 0 && self.status.is_none() {
            (self.progress, self.headline) = (method.design.progress(), text!("Factoring the matrix…").to_string());
        }
        let answer = (self.status == Some(Status::Converged)).then(|| {
            let (answer, intercept) = (text!("The value is ${}$.", last.value), run.fitted(self.last).intercept);
            intercept.map_or(answer.clone(), |intercept| text!("{} The intercept is ${}$.", answer, intercept))
        });
        (
            answer,
            method.pseudocode(&run.steps[self.step]),
            if promises { method.guarantees(&run.steps[..=self.step], run.optimum()) } else { Vec::new() },
        )
    }
}

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Table {
    headings_html: Vec<String>,
    /// Each row's step, whether it is feasible, and its cells.
    rows: Vec<(usize, bool, Vec<String>)>,
}

impl Table {
    pub fn of(stage: &Stage) -> Self {
        const ROWS: usize = 120;
        let steps = stage.run.steps();
        let steps = if stage.shows(Layer::Solution) { steps } else { &steps[..=stage.k()] };
        let columns = Columns::new(
            stage.step_context().map_or(&[], |step_context| step_context.problem().variables()),
            false,
            steps,
        );
        // The columns of a user's paths stand beside the run's variables. A path may have more rows than the run.
        let (paths, at) =
            (PathColumns::of(&stage.run), 1 + stage.step_context().map_or(0, |context| context.problem().dimension()));
        let mut headings_html: Vec<String> =
            columns.headings().iter().map(|(Column::Symbol(name) | Column::Name(name))| html(&symbol(name))).collect();
        let width = headings_html.len();
        headings_html.splice(at..at, paths.headings_html());
        let row = |k: usize| {
            let mut numbers = steps.get(k).map_or_else(|| vec![Some(k as f64)], |step| columns.row(step));
            numbers.resize(width, None);
            let mut cells: Vec<String> =
                numbers.into_iter().map(|number| number.map(cell).unwrap_or_default()).collect();
            cells.splice(at..at, paths.cells(k));
            (k, steps.get(k).is_none_or(|step| step.feasible), cells)
        };
        let first = (stage.position() / (ROWS / 3)).saturating_sub(1) * (ROWS / 3);
        Self { headings_html, rows: (first..=stage.run.last_step_with_paths()).take(ROWS).map(row).collect() }
    }
}

pub(super) fn cell(v: f64) -> String {
    plain(v, 6).replace('-', "−")
}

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

pub fn in_words(stage: &Stage) -> String {
    let (steps, short) = (stage.run.steps(), |v: f64| plain(v, 4));
    let step = &steps[stage.k()];
    let mut parts = vec![text!("Step {} of {}", stage.position(), stage.run.last_step_with_paths())];
    parts.extend((!step.x.is_empty()).then(|| text!("$x = {}$", crate::text::number::tuple(&step.x, |v| plain(v, 4)))));
    parts.push(text!("value ${}$", short(step.value)));
    parts.extend((!step.feasible).then(|| text!("infeasible by {}", short(step.violation))));
    let numbers = step.parameters.iter().chain(&step.measures).filter(|_| step.k > 0);
    parts.extend(numbers.map(|(name, value)| text!("{} $= {}$", symbol(name.name()), short(*value))));
    parts.extend(super::paths::in_words(stage));
    parts.iter().chain(&step.notes).map(Text::to_string).collect::<Vec<_>>().join("; ")
}
