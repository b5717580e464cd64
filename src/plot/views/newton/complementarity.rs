//! Each pair (sᵢ, μᵢ) against the hyperbola sμ = r. As r falls, the hyperbola closes in on the axes, and so does each pair.

use crate::methods::{Step, key};
use crate::plot::Ink;
use crate::plot::axes::{chart, name_upward, round_up_finely};
use crate::plot::frame::Scale;
use crate::plot::sheet::{Marker, Sheet, solid};
use crate::plot::views::{Context, Panel, multipliers};
use crate::text::text;

/// More pairs than this would hide the curve.
const SHOWN: usize = 6;

pub fn draw(panel: &mut Panel, context: &mut Context) -> Sheet {
    let (step_context, constraints) = (&context.step_context, context.step_context.problem().constraints());
    let mut shown = multipliers::strongest(step_context, SHOWN + constraints.iter().filter(|c| c.equality).count());
    shown.retain(|&i| !constraints[i].equality);
    let pair = |step: &Step, i: usize| Some([*step.vector(key::SLACKS).get(i)?, *step.multipliers.get(i)?]);
    // The axes hold the whole run, unless a few wild steps would squeeze the rest into the corner.
    let axis = |j: usize| {
        let largest = |step: &Step| shown.iter().filter_map(|&i| pair(step, i)).map(|at| at[j]).fold(0.0, f64::max);
        let ends = largest(&step_context.steps[0]).max(largest(&step_context.steps[step_context.steps.len() - 1]));
        let most = step_context.steps.iter().map(largest).fold(0.0, f64::max).min(4.0 * ends);
        let most = round_up_finely(Some(1.1 * most).filter(|most| (1e-100..1e100).contains(most)).unwrap_or(1.0));
        Scale::linear([-0.04 * most, most])
    };
    let [x, y] = panel.stable_scales(context, [axis(0), axis(1)]);
    let mut sheet = chart(context.size, x, y, text!("$s$"), false);
    name_upward(&mut sheet, &text!("$μ$"));
    sheet.line([[0.0, y.ends[1]], [0.0, 0.0], [x.ends[1], 0.0]], solid(Ink::Muted, 1.2));

    let r = step_context.solving().get(key::R);
    let hyperbola = sheet.graph(|s| if s > 0.0 { r / s } else { f64::NAN }, solid(Ink::Accent, 2.4));
    for &i in &shown {
        let trail = step_context.steps[..=step_context.k].iter().filter_map(|step| pair(step, i));
        sheet.line(trail, solid(Ink::Series(i).faded(0.45), 1.3));
    }
    for (i, at) in shown.iter().filter_map(|&i| Some((i, pair(step_context.step(), i)?))) {
        if sheet.marker(at, if step_context.k == 0 { Marker::Ring } else { Marker::Disc }, Ink::Series(i), 4.6) {
            sheet.label(at, text!("${}$", constraints[i].name.as_str()), Ink::Series(i));
        }
    }
    sheet.label_line(&hyperbola, 0.5, text!("$sμ = r$"), Ink::Accent);
    sheet
}
