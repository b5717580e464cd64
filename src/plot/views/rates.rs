//! What shows a rate of convergence: a log scale for the steps, the best value so far, and the theorem's bound.

use super::PanelControl;
use super::series::{HasTimeline, Series};
use crate::methods::Step;
use crate::plot::Ink;
use crate::plot::frame::Scale;
use crate::plot::sheet::{Sheet, dotted};
use crate::scene::ViewState;
use crate::text::{Text, text};

pub fn control(view: &ViewState) -> PanelControl {
    let choices = [("linear", text!("semi-log")), ("log", text!("log–log"))];
    let chosen = choices[usize::from(view.log_steps)].0;
    PanelControl::menu(text!("Axes"), choices, chosen, |view, value| view.log_steps = value == "log")
}

/// The horizontal scale for a cost from 0 to `most`. On a log scale it begins at 1.
pub fn cost_scale(most: f64, is_log: bool) -> Scale {
    if is_log { Scale::log([0.93, 1.15 * most.max(10.0)]) } else { Scale::linear([-0.02 * most, 1.04 * most]) }
}

/// Whether a chart of `count` steps draws step `k`. A log scale spreads the early ones out, so it needs them all.
pub fn is_drawn(k: usize, count: usize, is_log: bool) -> bool {
    k.is_multiple_of(count.div_ceil(1200)) || k + 1 == count || (is_log && k <= 200)
}

/// For a method with a proved rate: its `bounds`, and the least `error` so far where the error has risen on the way.
pub fn bound_and_best(context: &impl HasTimeline, bounds: &[f64], error: impl Fn(&Step) -> f64) -> Vec<Series> {
    let steps = context.timeline().steps;
    let so_far = steps.iter().scan(f64::NAN, |best, step| {
        *best = if step.feasible { best.min(error(step)) } else { *best };
        Some(*best)
    });
    let best: Vec<f64> = so_far.collect();
    let has_risen =
        steps.iter().any(|step| error(step) > 1.5 * best[step.k] && best[step.k] > 1e-12 * best[1.min(step.k)]);
    let finite = |step: &Step| Some(bounds[step.k]).filter(|bound| bound.is_finite()).unwrap_or(f64::NAN);
    let mut all = vec![Series::new(context, text!("the theorem's bound"), Ink::Muted, finite).dashed()];
    all.extend(has_risen.then(|| Series::new(context, text!("best so far"), Ink::Second, |step| best[step.k])));
    all
}

/// On log–log axes a rate is a slope. This draws the three of a first course from `height` at k = 1, and returns
/// their pixels and names.
pub fn reference_slopes(sheet: &mut Sheet, height: f64) -> Vec<(Vec<crate::plot::Xy>, Text)> {
    let last = sheet.frame.x.ends[1];
    let slopes = [(0.5, text!("$1/√k$")), (1.0, text!("$1/k$")), (2.0, text!("$1/k²$"))];
    let line = |(power, name)| {
        (sheet.line([1.0, last].map(|k: f64| [k, height / k.powf(power)]), dotted(Ink::Muted, 1.3)), name)
    };
    slopes.into_iter().map(line).collect()
}
