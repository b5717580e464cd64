//! A user's own iterates, for the page: reading them, what is said of them, and the changes that their buttons make.

use super::describe::GuaranteeCard;
use super::step_table::cell;
use super::{Lab, to_js};
use crate::methods::View;
use crate::plot::{Stage, css, error_measure, path_ink, symbol};
use crate::run::paths::{Agreement, ComparedPath, Path, changes_in_words, written_apart};
use crate::run::{PathReport, Run};
use crate::scene::table::iterates::{Iterates, Likelihood, has_header_of_iterates};
use crate::scene::{Layer, Scene, Tab};
use crate::text::number::{plain, pretty, superscript};
use crate::text::typeset::html;
use crate::text::{Error, Text, text};
use serde::Serialize;
use wasm_bindgen::prelude::*;

/// Text as it is read as iterates, or why it cannot be.
#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
struct IteratesPreview {
    likelihood: Likelihood,
    /// How it was read; if there are no `rows`, why it was refused.
    html: String,
    headings_html: Vec<String>,
    /// The first points and the last, each with its step.
    rows: Vec<(usize, Vec<String>)>,
    /// Whether its first point is neither the run's start nor its first step.
    begins_elsewhere: bool,
}

impl IteratesPreview {
    fn of(text: &str, run: &Run) -> Self {
        const ROWS_AT_EACH_END: usize = 3;
        const MAX_COLUMNS: usize = 12;
        let (Iterates { path, notes, likelihood }, typed) = match (Iterates::read_beside("", text, run), run.typed()) {
            (Ok(iterates), Some(typed)) => (iterates, typed),
            (refused, _) => {
                let words =
                    refused.err().map(|e| text!("{} {}", e.cause().clone(), e.mend().cloned().unwrap_or_default()));
                return Self {
                    likelihood: if has_header_of_iterates(text) { Likelihood::Possible } else { Likelihood::Unlikely },
                    html: html(&words.unwrap_or_default()),
                    headings_html: Vec::new(),
                    rows: Vec::new(),
                    begins_elsewhere: false,
                };
            }
        };
        let (agreement, count) = (Agreement::of(typed, &path), path.points.len());
        let shown = (0..count).filter(|&i| i < ROWS_AT_EACH_END || i + ROWS_AT_EACH_END >= count);
        let row =
            |i: usize| (i + agreement.first_step, path.points[i].iter().take(MAX_COLUMNS).map(|&v| cell(v)).collect());
        let variables = typed.step_context(0).problem().variables();
        Self {
            likelihood,
            html: notes.iter().map(html).collect::<Vec<_>>().join(" "),
            headings_html: variables.iter().take(MAX_COLUMNS).map(|name| html(&symbol(name))).collect(),
            rows: shown.map(row).collect(),
            begins_elsewhere: agreement.differs_at == Some(0),
        }
    }
}

/// A change that would let the run and a path be compared further.
#[derive(Clone, Copy, Serialize, serde::Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
enum PathMend {
    /// The run starts at the path's first point.
    TakeStart,
    /// The path gets the run's start before its first point.
    AddStart,
    /// The run takes the options with which it follows the path.
    TakeOptions,
}

/// What is said of one path.
#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
struct PathCard {
    name: String,
    colour: String,
    /// `None` too for a path that does not fit the problem.
    differs_at: Option<usize>,
    agrees: bool,
    headline_html: String,
    /// The path's point and the run's, at the step that differs.
    points_html: Vec<String>,
    diagnosis_html: String,
    /// Its length and its last error, the check of its last point, and the promises that it breaks.
    notes_html: Vec<String>,
    mends: Vec<(PathMend, String)>,
    /// At the step on view, if they are asked for.
    promises: Vec<GuaranteeCard>,
}

/// The numbers that the table of pinned runs has for a run.
fn standing(stage: &Stage, own: &ComparedPath) -> Option<Text> {
    let runs: Vec<&Run> = std::iter::once(&stage.run).chain(stage.pinned.iter().flat_map(|other| &other.run)).collect();
    let ((name, error), last) =
        (error_measure(&stage.run, &runs, stage.scene().view.log_steps), own.step(own.last_step())?);
    Some(text!("It ends at step {}, with value ${}$ and {} $= {}$.", last.k, last.value, name, pretty(error(&last), 2)))
}

impl PathCard {
    fn of(stage: &Stage, index: usize, report: PathReport, own: Option<&ComparedPath>, promises: bool) -> Self {
        let (parts, differs_at) = (report.parts, own.and(report.differs_at));
        let variables = stage.step_context().map_or(&[][..], |context| context.problem().variables());
        let points = parts.points.iter().flat_map(|points| written_apart(points, variables, pretty));
        let mark = superscript(differs_at.unwrap_or(0) as i64);
        let mut mends = Vec::new();
        if !parts.changes.is_empty() {
            mends.push((PathMend::TakeOptions, text!("Use {}", changes_in_words(&parts.changes))));
        } else if differs_at == Some(report.first_step) {
            mends.push((PathMend::TakeStart, text!("Start at its first point")));
            mends.extend((report.first_step == 0).then(|| (PathMend::AddStart, text!("Its first point is step 1"))));
        }
        let claims = own.filter(|_| promises).map(|own| own.guarantees(stage.position().min(own.last_step())));
        Self {
            name: report.name,
            colour: css(stage.palette().rgb(path_ink(index, &stage.pinned))),
            differs_at,
            agrees: report.differs_at.is_none(),
            headline_html: html(&parts.headline),
            points_html: points.map(|point| html(&text!("$x{} = {}$", mark.as_str(), point))).collect(),
            diagnosis_html: html(&parts.diagnosis),
            notes_html: own
                .filter(|_| stage.shows(Layer::Solution))
                .and_then(|own| standing(stage, own))
                .iter()
                .chain(&report.notes)
                .map(html)
                .collect(),
            mends: mends.into_iter().map(|(mend, label)| (mend, html(&label))).collect(),
            promises: claims.into_iter().flatten().map(GuaranteeCard::of).collect(),
        }
    }
}

/// The point of each path at the step on view, for a screen reader.
pub(super) fn in_words(stage: &Stage) -> Vec<Text> {
    let point = |own: &ComparedPath| Some(text!("{}: $x = {}$", own.path.name.as_str(), own.point(stage.position())?));
    stage.run.compared_paths().iter().filter_map(point).collect()
}

/// The columns that the paths add to the table of iterates: their variables, and their distance from the run.
pub(super) struct PathColumns<'a> {
    run: &'a Run,
    paths: Vec<ComparedPath<'a>>,
    variables: &'a [String],
}

impl<'a> PathColumns<'a> {
    pub fn of(run: &'a Run) -> Self {
        /// With more, a path has only its distance in the table.
        const MAX_VARIABLES: usize = 6;
        let variables = run.typed().map(|run| run.step_context(0).problem().variables());
        Self {
            run,
            paths: run.compared_paths(),
            variables: variables.filter(|all| all.len() <= MAX_VARIABLES).unwrap_or_default(),
        }
    }

    pub fn headings_html(&self) -> Vec<String> {
        let of_path = |own: &ComparedPath| {
            let columns = self.variables.iter().map(|name| symbol(name)).chain([text!("gap")]);
            columns.map(|column| html(&text!("{}: {}", own.path.name.as_str(), column))).collect::<Vec<_>>()
        };
        self.paths.iter().flat_map(of_path).collect()
    }

    pub fn cells(&self, k: usize) -> Vec<String> {
        let of_path = |own: &ComparedPath| {
            let (theirs, ours) = (own.point(k), self.run.steps().get(k));
            let mark = if own.agreement.differs_at == Some(k) { "≠ " } else { "" };
            let gap =
                theirs.zip(ours).map(|(x, step)| format!("{mark}{}", plain(crate::numerics::distance(x, &step.x), 2)));
            let entries = (0..self.variables.len()).map(|j| theirs.map(|x| cell(x[j])));
            entries.chain([gap]).map(Option::unwrap_or_default).collect::<Vec<_>>()
        };
        self.paths.iter().flat_map(of_path).collect()
    }
}

#[wasm_bindgen]
impl Lab {
    #[wasm_bindgen(js_name = previewIterates, unchecked_return_type = "IteratesPreview")]
    pub fn preview_iterates(&self, text: &str) -> JsValue {
        to_js(&IteratesPreview::of(text, &self.stage.run))
    }

    /// Whether `text` is surely iterates of the problem on view, and no problem or scene.
    #[wasm_bindgen(js_name = holdsIterates)]
    pub fn holds_iterates(&self, text: &str) -> bool {
        let is_sure = |Iterates { path, likelihood, .. }| {
            let is_of_run = |run| path.points.len() > 2 && Agreement::of(run, &path).differs_at != Some(0);
            likelihood == Likelihood::Sure || self.stage.run.typed().is_some_and(is_of_run)
        };
        // A part of a problem may list vectors too.
        let is_problem = || {
            text.contains("<=") || text.contains(">=") || text.contains("let ") || crate::Problem::parse(text).is_ok()
        };
        !text.trim_start().starts_with('{')
            && Iterates::read_beside("", text, &self.stage.run).is_ok_and(is_sure)
            && !is_problem()
    }

    /// Adds a path, and shows where it first differs. With `takes_start`, the run starts at its first point.
    #[wasm_bindgen(js_name = addIterates)]
    pub fn add_iterates(&mut self, name: &str, text: &str, takes_start: bool) -> Result<(), JsValue> {
        let (path, mut scene) = (Iterates::read_beside(name, text, &self.stage.run)?.path, self.stage.saved());
        let name = path.name.clone();
        if takes_start {
            scene.start = Some(path.points[0].clone());
        }
        let (shown, convergence) = (self.stage.views().1, View::Convergence);
        if !shown.contains(&convergence) && !shown.contains(&View::Compare) {
            scene.view.panels = shown.iter().take(1).chain([&convergence]).map(|view| view.id().into()).collect();
        }
        (scene.view.tab, scene.view.framed, scene.view.follow) = (Tab::Compare, true, false);
        self.stage.set(scene.with_read_path(path)?)?;
        self.show_difference(&name)
    }

    /// Moves to the step at which a path first differs, or to its end.
    fn show_difference(&mut self, name: &str) -> Result<(), JsValue> {
        /// A longer run goes on in the next frames.
        const MILLISECONDS: f64 = 100.0;
        self.stage.work(&mut super::within(MILLISECONDS));
        let mut scene = self.stage.scene().clone();
        if let Some(own) = self.stage.run.compared_paths().iter().find(|own| own.path.name == name) {
            scene.view.step = own.agreement.differs_at.unwrap_or(own.last_step());
        }
        Ok(self.stage.set(scene)?)
    }

    #[wasm_bindgen(js_name = removePath)]
    pub fn remove_path(&mut self, name: &str) -> Result<(), JsValue> {
        let mut scene = self.stage.saved();
        scene.paths.retain(|path| path.name != name);
        Ok(self.stage.set(scene)?)
    }

    /// `mend` is one of those on the path's card.
    #[wasm_bindgen(js_name = mendPath)]
    pub fn mend_path(&mut self, index: usize, mend: &str) -> Result<(), JsValue> {
        let (Some(path), Ok(mend)) =
            (self.stage.scene().paths.get(index).cloned(), serde_json::from_value(mend.into()))
        else {
            return Ok(());
        };
        self.stage.set(self.mended(&path, index, mend)?)?;
        self.show_difference(&path.name)
    }

    fn mended(&self, path: &Path, index: usize, mend: PathMend) -> Result<Scene, Error> {
        let scene = self.stage.saved();
        match mend {
            PathMend::TakeStart => Ok(scene.with_start(path.points[0].clone())),
            PathMend::AddStart => {
                let points = scene.start.iter().chain(path.points.iter()).cloned().collect();
                scene.with_read_path(Path { points, ..path.clone() })
            }
            PathMend::TakeOptions => {
                let changes = self
                    .stage
                    .run
                    .path_reports(true)
                    .into_iter()
                    .skip(index)
                    .take(1)
                    .flat_map(|report| report.parts.changes);
                Ok(changes.fold(scene, |scene, (option, value)| scene.with_option(option.name, value)))
            }
        }
    }

    /// One card for each path. Their guarantees take work, and come only if asked for.
    #[wasm_bindgen(js_name = pathCards, unchecked_return_type = "PathCard[]")]
    pub fn path_cards(&self, guarantees: bool) -> JsValue {
        let (stage, compared) = (&self.stage, self.stage.run.compared_paths());
        let card = |(index, report)| {
            PathCard::of(stage, index, report, compared.iter().find(|own| own.index == index), guarantees)
        };
        to_js(&stage.run.path_reports(!stage.is_dragging()).into_iter().enumerate().map(card).collect::<Vec<_>>())
    }
}
