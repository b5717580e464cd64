//! The weights over the steps.

use super::{is_sum, members};
use crate::plot::sheet::Sheet;
use crate::plot::views::series::{self, Series};
use crate::plot::views::{Context, Panel};

pub fn draw(panel: &mut Panel, context: &mut Context) -> Sheet {
    let step_context = &context.step_context;
    let peak = |i: usize| {
        step_context
            .steps
            .iter()
            .rev()
            .take(200)
            .filter_map(|step| step.weights.get(i))
            .fold(0.0, |peak, u| u.abs().max(peak))
    };
    let mut all: Vec<_> = members(step_context.problem(), is_sum(step_context))
        .into_iter()
        .enumerate()
        .map(|(i, member)| (peak(i), i, member))
        .collect();
    all.sort_by(|a, b| b.0.total_cmp(&a.0));
    let shown = all.into_iter().take(6).map(|(_, i, (_, name, ink))| {
        Series::new(context, name, ink, |step| step.weights.get(i).copied().unwrap_or(f64::NAN))
    });
    series::draw(panel, context, shown.collect(), false)
}
