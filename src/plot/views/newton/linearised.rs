//! A curved constraint, straightened at a point.

use crate::numerics::difference;
use crate::plot::Ink;
use crate::plot::sheet::{Sheet, dashed};
use crate::plot::views::path::PendingLabel;
use crate::plot::views::{Context, Plane};
use crate::problem::dot;
use crate::text::text;

/// The line on which g(at) + ∇g(at)ᵀ(x − at) is 0, in the plane on view.
pub fn draw(sheet: &mut Sheet, context: &Context, index: usize, at: &[f64]) -> PendingLabel {
    let (constraint, frame) = (&context.step_context.problem().constraints()[index], sheet.frame);
    let (slope, middle) = (constraint.function.slope(at), [frame.x.value(0.5), frame.y.value(0.5)]);
    let offset = difference(&context.plane.lift(&context.step_context.step().x, middle), at);
    let height = slope.value + dot(slope.gradient.as_slice(), &offset);
    let normal = match context.plane {
        Plane::Graph => [slope.gradient[0], 0.0],
        Plane::LevelSets(axes) => axes.map(|j| slope.gradient[j]),
    };
    let (length, reach) = (normal[0].hypot(normal[1]), frame.x.length() + frame.y.length());
    let [u, v] = normal.map(|part| part / length);
    let foot = [middle[0] - u * height / length, middle[1] - v * height / length];
    let ends = [-reach, reach].map(|t| [foot[0] - t * v, foot[1] + t * u]);
    let line = if length > 0.0 { sheet.line(ends, dashed(Ink::Series(index), 1.8)) } else { Vec::new() };
    (line, text!("${}$ linearised", constraint.name.as_str()), Ink::Series(index))
}
