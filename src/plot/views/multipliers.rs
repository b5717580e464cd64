//! The multipliers over the steps.

use super::series::{self, Series};
use super::{Context, Panel};
use crate::methods::StepContext;
use crate::plot::Ink;
use crate::plot::sheet::Sheet;
use crate::text::number::subscript;
use crate::text::{Text, text};

pub fn name(i: usize) -> Text {
    text!("$μ{}$", subscript(i + 1))
}

/// The `count` constraints whose last multipliers are largest, in the order typed.
pub fn strongest(step_context: &StepContext, count: usize) -> Vec<usize> {
    let last = &step_context.steps[step_context.steps.len() - 1].multipliers;
    let size = |i: &usize| last.get(*i).map_or(0.0, |mu| mu.abs());
    let mut all: Vec<usize> = (0..step_context.problem().constraints().len()).collect();
    all.sort_by(|a, b| size(b).total_cmp(&size(a)));
    all.truncate(count);
    all.sort_unstable();
    all
}

pub fn draw(panel: &mut Panel, context: &mut Context) -> Sheet {
    let one = |i: usize| {
        Series::new(context, name(i), Ink::Series(i), |step| step.multipliers.get(i).copied().unwrap_or(f64::NAN))
    };
    series::draw(panel, context, strongest(&context.step_context, 6).into_iter().map(one).collect(), false)
}
