//! The merit function P = f + Σ βᵢvᵢ along the step d, and along the arc that its correction e bends it into.

use crate::methods::key;
use crate::numerics::along;
use crate::plot::Ink;
use crate::plot::axes::{blank, chart, extent, padded};
use crate::plot::frame::Scale;
use crate::plot::sheet::{Marker, Sheet, dotted, solid};
use crate::plot::views::{Context, Panel};
use crate::text::text;

pub fn draw(panel: &mut Panel, context: &mut Context) -> Sheet {
    let (step_context, problem) = (&context.step_context, context.step_context.problem());
    let (step, x) = (step_context.solving(), &step_context.before().x);
    let [direction, correction, weights] = [key::DIRECTION, key::CORRECTION, key::BETAS].map(|key| step.vector(key));
    let &[slope] = step.vector(key::MERIT_SLOPE) else {
        return blank(context.size, &text!("this step had no line search"));
    };
    let merit = |x: &[f64]| {
        let terms = problem.constraints().iter().zip(weights).map(|(c, beta)| beta * c.violation(c.function.value(x)));
        problem.objective().value(x) + terms.sum::<f64>()
    };
    // Heights are taken from P(x), so that the late, tiny steps still show.
    let (taken, before, is_corrected) = (step.get(key::T), merit(x), !correction.is_empty());
    let on_line = |t: f64| if t < 0.0 { f64::NAN } else { merit(&along(x, t, direction)) - before };
    let on_arc =
        |t: f64| if t < 0.0 { f64::NAN } else { merit(&along(&along(x, t, direction), t * t, correction)) - before };
    let reach = 1.15 * (12.0 * taken).min(1.0);
    let end = [taken, merit(&step.x) - before];
    let fall = -end[1].min(0.5 * taken * slope);
    let heights =
        padded(extent([-fall, on_line(reach / 1.15).min(8.0 * fall).max(0.2 * fall)]).unwrap_or([0.0; 2]), 0.2);
    let [across, up] = panel.stable_scales(context, [Scale::linear([-0.03 * reach, reach]), Scale::linear(heights)]);
    let mut sheet = chart(context.size, across, up, text!("$t$"), false);

    sheet.horizontal(0.0, solid(Ink::Muted, 1.0));
    sheet.line([0.0, reach].map(|t| [t, t * slope]), dotted(Ink::Muted, 1.4));
    let line = sheet.graph(on_line, solid(Ink::Accent, 2.6));
    let arc = if is_corrected { sheet.graph(on_arc, solid(Ink::Second, 2.2)) } else { Vec::new() };
    let full = [1.0, on_line(1.0)];
    if (is_corrected || taken < 1.0) && sheet.marker(full, Marker::Diamond, Ink::Infeasible, 4.0) {
        sheet.label(full, text!("rejected"), Ink::Infeasible);
    } else if taken < 1.0 && full[1].is_finite() {
        sheet.labels.key(&text!("${}$ at $t = 1$: rejected", full[1]), Ink::Infeasible);
    }
    sheet.marker(end, if step_context.k == 0 { Marker::Ring } else { Marker::Disc }, Ink::Path, 5.0);
    sheet.label(end, text!("$t = {}$", taken), Ink::Text);
    sheet.label_line(&line, 0.6, text!("$P(x + td) − P(x)$"), Ink::Accent);
    sheet.label_line(&arc, 0.5, text!("with $t²e$ added"), Ink::Second);
    sheet
}
