//! How fast the run closes in, on a log scale.

use super::series::{self, Series};
use super::{Context, Panel};
use crate::numerics::distance;
use crate::plot::Ink;
use crate::plot::sheet::Sheet;
use crate::text::text;

pub fn draw(panel: &mut Panel, context: &mut Context) -> Sheet {
    let (step_context, problem) = (&context.step_context, context.step_context.problem());
    let name = context.method.info().objective(problem);
    let mut all = match step_context.solution() {
        Some(solution) => {
            // An exact hit is drawn at the size of rounding, not left out.
            let (best, floor) =
                (problem.value(&solution.x), f64::EPSILON * crate::numerics::largest(&solution.x).max(0.1));
            vec![
                Series::new(context, text!("$‖xᵏ − x*‖$"), Ink::Path, |step| {
                    distance(&step.x, &solution.x).max(floor)
                }),
                Series::new(context, text!("$|{}(xᵏ) − {}*|$", name, name), Ink::Accent, |step| {
                    (step.value - best).abs()
                }),
            ]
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
    series::draw(panel, context, all, true)
}
