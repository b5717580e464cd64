//! Which multipliers are in view.

use super::choice::kept;
use crate::methods::Step;
use crate::numerics::dual_over;
use crate::plot::axes::{chart, extent, padded, round_up_finely};
use crate::plot::frame::Scale;
use crate::plot::views::Context;
use crate::problem::Problem;
use crate::text::Text;

/// A range that holds multiplier `i` along the whole path, or where no path is drawn, at the solution. It is rounded,
/// so that it seldom changes and the solves are seldom lost.
pub fn range(context: &Context, i: usize) -> Scale {
    let (step_context, equality) = (&context.step_context, context.step_context.problem().constraints()[i].equality);
    let at = |step: &Step| step.multipliers.get(i).copied();
    if context.view.follow && step_context.k > 0 {
        let near = [step_context.k - 1, step_context.k, step_context.steps.len() - 1]
            .into_iter()
            .filter_map(|k| at(&step_context.steps[k]));
        let [low, high] = extent(near).unwrap_or([0.0; 2]);
        let [low, high] = padded([low, high.max(low + 1e-6 * low.abs())], 0.8);
        return Scale::linear([if equality { low } else { low.max(0.0) }, high]);
    }
    if let Some(solution) = step_context.solution().filter(|_| !kept(step_context.problem(), context.view).is_empty()) {
        let size =
            round_up_finely(2.0 * Some(solution.multipliers[i].abs()).filter(|&size| size > 1e-100).unwrap_or(1.0));
        return Scale::linear([if equality { -size } else { 0.0 }, size]);
    }
    // Multipliers that grow without bound are framed up to the step on view.
    let steps = if step_context.solution().is_some() {
        step_context.steps
    } else {
        &step_context.steps[..=step_context.solving().k]
    };
    let [low, high] = extent(steps.iter().filter_map(at).chain([0.0])).unwrap_or([0.0; 2]);
    let size = Some(high - low).filter(|&size| size > 1e-100).unwrap_or(1.0);
    Scale::linear([if equality { -round_up_finely(0.4 * size - low) } else { 0.0 }, round_up_finely(high + 0.4 * size)])
}

/// Over a set X, the top of d need not be near the method's multipliers. So the range is doubled until d falls.
pub fn widened(problem: &Problem, kept: &[usize], i: usize, range: Scale, start: &[f64]) -> Scale {
    let widen = |end: f64| {
        let rises_beyond = |end: &f64| {
            let mu: Vec<f64> = (0..problem.constraints().len()).map(|k| if k == i { 0.8 * end } else { 0.0 }).collect();
            dual_over(problem, kept, &mu, start)
                .is_some_and(|(_, x)| end * problem.constraints()[i].function.value(&x) > 0.0)
        };
        (0..6).map(|doublings| end * f64::from(1 << doublings)).find(|end| !rises_beyond(end)).unwrap_or(end)
    };
    Scale::linear(range.ends.map(widen))
}

/// Widens one range until both have the same units, so that a Euclidean ball is round, unless they are far apart.
pub fn to_one_scale(context: &Context, scales: [Scale; 2]) -> [Scale; 2] {
    let size = chart(context.size, scales[0], scales[1], Text::default(), false).frame.rect.size();
    let units = [0, 1].map(|i| scales[i].length() / size[i]);
    let unit = units[0].max(units[1]);
    let widened = |i: usize| {
        let ([low, high], extra) = (scales[i].ends, unit * size[i] - scales[i].length());
        Scale::linear(if low == 0.0 { [0.0, high + extra] } else { [low - 0.5 * extra, high + 0.5 * extra] })
    };
    if unit > 4.0 * units[0].min(units[1]) { scales } else { [0, 1].map(widened) }
}
