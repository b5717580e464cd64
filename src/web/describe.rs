//! The step on view, as the page's controls show it. Fields that hold HTML say so.

use super::answer::{answer_line, grouped_multipliers};
use crate::methods::{Guarantee, Hypothesis, Line, Method, Status, StepContext, Verdict, View, key};
use crate::plot::{PanelControl, Stage, symbol};
use crate::run::{DataRun, Kind};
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

pub(super) fn headline(status: Option<Status>, last: usize) -> Text {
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
