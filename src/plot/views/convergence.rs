//! How fast the run closes in, on a log scale.

use super::series::{self, Series};
use super::{Context, Panel, own_paths, rates};
use crate::methods::Step;
use crate::numerics::distance;
use crate::plot::Ink;
use crate::plot::sheet::Sheet;
use crate::text::text;

pub fn draw(panel: &mut Panel, context: &mut Context) -> Sheet {
    let (step_context, problem) = (&context.step_context, context.step_context.problem());
    let name = context.method.info().objective(problem);
    let bounds = context.method.bounds(step_context);
    let is_about_values = bounds.is_some();
    let solution =
        if is_about_values { step_context.minimiser() } else { step_context.solution().map(|own| &own.x[..]) };
    let mut all = match solution {
        Some(solution) => {
            // An exact hit is drawn at the size of rounding, not left out.
            let (best, floor) = (problem.value(solution), f64::EPSILON * crate::numerics::largest(solution).max(0.1));
            let error = |step: &Step| (step.value - best).abs();
            let values = Series::new(context, text!("$|{}(xᵏ) − {}*|$", name, name), Ink::Accent, error);
            let distances = |step: &Step| distance(&step.x, solution).max(floor);
            // A rate is about values, and a chart of it has no room for the distances too.
            match bounds {
                Some(bounds) => [values].into_iter().chain(rates::bound_and_best(context, &bounds, error)).collect(),
                None => vec![Series::new(context, text!("$‖xᵏ − x*‖$"), Ink::Path, distances), values],
            }
        }
        None => {
            let moved = |k: usize| {
                k.checked_sub(1)
                    .map_or(f64::NAN, |before| distance(&step_context.steps[k].x, &step_context.steps[before].x))
            };
            vec![Series::new(context, text!("$‖xᵏ − xᵏ⁻¹‖$"), Ink::Path, |step| moved(step.k))]
        }
    };
    if problem.is_field() {
        all.truncate(1);
        all.push(Series::new(context, text!("residual"), Ink::Accent, |step| step.value));
    }
    all.push(Series::new(context, text!("violation"), Ink::Infeasible, |step| step.violation));
    // A user's path is measured as the first curve is.
    let first = |step: &Step, before: Option<&[f64]>| match solution {
        Some(solution) if is_about_values => (step.value - problem.value(solution)).abs(),
        Some(solution) => distance(&step.x, solution).max(f64::EPSILON * crate::numerics::largest(solution).max(0.1)),
        None => before.map_or(f64::NAN, |before| distance(&step.x, before)),
    };
    let own = own_paths::curves(context.run, context.pinned, context.view.step, context.view.log_steps, first);
    let ours = all[0].name.clone();
    let named = |curve: own_paths::Curve| own_paths::Curve { name: text!("{}: {}", curve.name, ours.clone()), ..curve };
    all.splice(1..1, own.into_iter().map(named).map(Series::of_path));
    series::draw_errors(panel, context, all)
}
