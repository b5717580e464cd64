//! The views of a problem given by data.

mod path;
mod signal;
mod stems;

use super::series::{self, HasTimeline, Series, Timeline};
use super::{Panel, Picture, Size};
use crate::methods::{Iterate, Step, View, key, residual_chart};
use crate::plot::axes::{chart, extent, padded};
use crate::plot::frame::Scale;
use crate::plot::sheet::Sheet;
use crate::plot::{Ink, axes};
use crate::problem::data::{Fitted, Model, Penalised};
use crate::run::DataRun;
use crate::scene::{Layer, Layers, ViewState};
use crate::text::{Text, text};

pub struct Context<'a> {
    pub run: &'a DataRun,
    /// The same run, and those pinned beside it.
    pub compared: (&'a crate::Run, &'a [crate::plot::pinned::PinnedRun]),
    pub k: usize,
    pub view: &'a ViewState,
    pub hidden: Layers,
    pub size: Size,
    pub is_dragging: bool,
    pub has_time: &'a mut dyn FnMut() -> bool,
}

impl HasTimeline for Context<'_> {
    fn timeline(&self) -> Timeline<'_> {
        Timeline {
            steps: if self.shows(Layer::Solution) { &self.run.steps } else { &self.run.steps[..=self.k] },
            k: self.k,
            size: self.size,
            is_dragging: self.is_dragging,
            log_steps: self.view.log_steps,
            hidden: self.hidden,
        }
    }
}

impl Context<'_> {
    fn shows(&self, layer: Layer) -> bool {
        !self.hidden.contains(layer)
    }

    fn model(&self) -> &Model {
        &self.run.method.design.model
    }

    /// That of the step on view, or an earlier one while it is being replayed.
    fn iterate(&self) -> &Iterate {
        self.run.history.nearest(self.k)
    }

    /// The coefficients that the data were made from, which would give the solution away.
    fn truth(&self) -> Option<&[f64]> {
        self.model().truth().filter(|_| self.shows(Layer::Solution))
    }

    /// Values that the scale must hold at every step, so that it stays still as they are played.
    fn heights(&self, more: &[f64]) -> Scale {
        let (last, truth) = (self.run.fitted(usize::MAX).coefficients, self.model().truth().unwrap_or_default());
        let ends = extent(last.iter().chain(truth).chain(more).copied()).unwrap_or([0.0; 2]);
        Scale::linear(padded(ends.map(|end| end.signum() * axes::round_up_finely(end.abs().max(1e-300))), 0.08))
    }

    /// A chart over the entries of x, numbered from 1, and those that are in view.
    fn over_entries(&self, panel: &Panel, heights: Scale, name: Text) -> (Sheet, std::ops::Range<usize>) {
        let n = self.iterate().x.len();
        let across = self.view.window.map_or([0.5 - 0.01 * n as f64, 0.5 + 1.01 * n as f64], |window| window.x);
        let heights = panel.frame.filter(|_| self.is_dragging).map_or(heights, |frame| frame.y);
        let [from, to] = [across[0].floor() - 1.0, across[1].ceil()].map(|end| (end.max(0.0) as usize).min(n));
        (chart(self.size, Scale::linear(across), heights, name, true), from..to)
    }
}

/// What the main view is called.
pub fn title(model: &Model) -> Text {
    if model.m.is_none() && *model.a() != Penalised::Coefficients {
        text!("The signal, and its fit")
    } else {
        text!("Coefficients")
    }
}

pub fn offered(run: &DataRun) -> Vec<View> {
    let has_path = run.method.alpha.is_some() && *run.method.design.model.a() == Penalised::Coefficients;
    has_path
        .then_some(View::AlphaPath)
        .into_iter()
        .chain([View::Residuals, View::Sparsity, View::Convergence, View::Parameters])
        .collect()
}

pub fn draw(panel: &mut Panel, view: Option<View>, context: &mut Context) -> Picture {
    panel.begin(view);
    panel.raster.clear();
    let measure = |name, label, ink| {
        vec![Series::new(context, label, ink, move |step| if step.k > 0 { step.get(name) } else { f64::NAN })]
    };
    let sheet = match view {
        None if *context.model().a() == Penalised::Coefficients => stems::draw(panel, context),
        None => signal::draw(panel, context),
        Some(View::Convergence) => convergence(panel, context),
        Some(View::AlphaPath) if !context.shows(Layer::Solution) => {
            axes::blank(context.size, &text!("hidden with the solution"))
        }
        Some(View::AlphaPath) => path::draw(panel, context),
        Some(View::Compare) => {
            super::compare::draw(panel, context, context.compared.0, context.compared.1, context.view)
        }
        Some(View::Sparsity) => {
            series::draw(panel, context, measure(key::NONZERO, text!("not zero"), Ink::Accent), false)
        }
        Some(View::Parameters) => {
            let keys = context.run.steps[0].parameters.iter().map(|(key, _)| *key).zip([Ink::Accent, Ink::Infeasible]);
            let all = keys.flat_map(|(key, ink)| measure(key, super::symbol(key.name()), ink)).collect();
            series::draw(panel, context, all, true)
        }
        Some(_) => series::draw_chart(
            panel,
            context,
            residual_chart(&context.run.steps[context.run.steps.len() - 1], context.compared.0.settings()),
        ),
    };
    panel.unfinished |= view.is_none() && context.iterate().k != context.k;
    panel.end(sheet, context.size)
}

/// The value against f* if the run has found that, and else its change from step to step.
fn convergence(panel: &mut Panel, context: &Context) -> Sheet {
    let steps = &context.run.steps;
    let Some(optimum) = context.run.optimum().filter(|_| context.shows(Layer::Solution)) else {
        let change = |step: &Step| step.k.checked_sub(1).map_or(f64::NAN, |k| (step.value - steps[k].value).abs());
        return series::draw_errors(
            panel,
            context,
            vec![Series::new(context, text!("$|f(xᵏ) − f(xᵏ⁻¹)|$"), Ink::Path, change)],
        );
    };
    let error = |step: &Step| (step.value - optimum.value).abs();
    let mut all = vec![Series::new(context, text!("$|f(xᵏ) − f*|$"), Ink::Accent, error)];
    let bounds = context.run.method.bounds(steps, optimum);
    all.extend(bounds.into_iter().flat_map(|bounds| super::rates::bound_and_best(context, &bounds, error)));
    series::draw_errors(panel, context, all)
}

/// Gives the intercept that goes with the coefficients on view.
fn note_intercept(sheet: &mut Sheet, fitted: &Fitted) {
    if let Some(intercept) = fitted.intercept {
        sheet.labels.note(&text!("intercept $= {}$", intercept), Ink::Text);
    }
}

/// A column's name, short enough for a label.
fn short_name(model: &Model, j: usize, most: usize) -> Text {
    match model.tables.names.get(j) {
        None => super::symbol(&model.tables.name(j)),
        Some(name) if name.chars().count() > most => text!("{}…", name.chars().take(most - 1).collect::<String>()),
        Some(name) => text!("{}", name.as_str()),
    }
}

/// What lies at entry `at`, counted from 1.
pub fn read_out(run: &DataRun, k: usize, at: f64) -> Vec<Text> {
    let (model, values) = (&run.method.design.model, run.fitted(k).coefficients);
    let Some(j) = (at.round() as usize).checked_sub(1).filter(|&j| j < values.len()) else { return Vec::new() };
    let mut lines = vec![text!("{} $= {}$", short_name(model, j, 40), values[j])];
    lines.extend(model.m.is_none().then(|| text!("data $= {}$", model.b[j])));
    lines.extend(model.truth().map(|truth| text!("truth $= {}$", truth[j])));
    lines
}

/// Whether the main view lists the coefficients by name, one to a row, so that it has nothing to zoom.
pub fn is_listed(model: &Model) -> bool {
    *model.a() == Penalised::Coefficients && model.tables.dimension() <= 24
}
