//! The balance of forces at the iterate: −∇f against the cone of the μᵢ∇gᵢ.

use super::Context;
use super::path::PendingLabel;
use crate::methods::Step;
use crate::plot::frame::distance_2d;
use crate::plot::sheet::{Sheet, dotted, solid};
use crate::plot::{Ink, Xy};
use crate::problem::Problem;
use crate::text::number::subscript;
use crate::text::text;

/// −∇f, and then μᵢ∇gᵢ for each multiplier, in the plane and with y pointing down.
fn forces(problem: &Problem, step: &Step, axes: [usize; 2]) -> Vec<Xy> {
    let weights = std::iter::once(-1.0).chain(step.multipliers.iter().copied());
    let force = |(function, weight): (&crate::formula::Function, f64)| {
        let gradient = function.slope(&step.x).gradient;
        [weight * gradient[axes[0]], -weight * gradient[axes[1]]]
    };
    problem.functions().zip(weights).map(force).collect()
}

pub fn arrow_length(context: &Context) -> f64 {
    (0.17 * context.size.width.min(context.size.height)).clamp(48.0, 120.0)
}

/// Shades the cone from `origin` whose edges run through `tips`.
pub fn shade_cone(sheet: &mut Sheet, origin: Xy, tips: &[Xy], size: f64) {
    use std::f64::consts::{PI, TAU};
    let mut angles: Vec<f64> = tips.iter().map(|tip| (tip[1] - origin[1]).atan2(tip[0] - origin[0])).collect();
    angles.sort_by(f64::total_cmp);
    // The cone is what the widest gap between its edges leaves. With no gap of half a turn it is the whole plane, and
    // with two it is a line; neither is worth shading.
    let gap = |i: usize| (angles[(i + 1) % angles.len()] - angles[i]).rem_euclid(TAU);
    if let [widest] = (0..angles.len()).filter(|&i| gap(i) >= PI - 1e-9).collect::<Vec<_>>()[..] {
        let rim = (0..=32).map(|i| (angles[widest] - (TAU - gap(widest)) * f64::from(i) / 32.0).sin_cos());
        let rim = rim.map(|(sin, cos)| [origin[0] + 1.12 * size * cos, origin[1] + 1.12 * size * sin]);
        sheet.area_in_pixels(std::iter::once(origin).chain(rim).collect(), Ink::Cone.faded(0.3));
    }
}

pub fn draw(sheet: &mut Sheet, context: &Context, axes: [usize; 2]) -> Vec<PendingLabel> {
    let (step_context, problem) = (&context.step_context, context.step_context.problem());
    let origin = sheet.frame.pixel(axes.map(|j| step_context.step().x[j]));
    let longest = |forces: &[Xy]| forces.iter().map(|&force| distance_2d(force, [0.0; 2])).fold(0.0, f64::max);
    let now = forces(problem, step_context.step(), axes);
    // One scale for the whole run, so that a force which fades is seen to fade.
    let yardstick = if step_context.step().multipliers.is_empty() {
        &step_context.steps[0]
    } else {
        step_context.steps.get(1).unwrap_or(step_context.step())
    };
    let unit = longest(&now).max(longest(&forces(problem, yardstick, axes)).min(1e300));
    let size = arrow_length(context);
    if !sheet.frame.rect.contains(origin) || !unit.is_normal() || !step_context.step().value.is_finite() {
        return Vec::new();
    }
    let tip = |force: Xy| [0, 1].map(|i| origin[i] + force[i] * size / unit);
    let normals: Vec<(usize, Xy)> = now[1..]
        .iter()
        .map(|&force| tip(force))
        .enumerate()
        .filter(|(_, tip)| distance_2d(*tip, origin) > 7.0)
        .collect();

    shade_cone(sheet, origin, &normals.iter().map(|(_, tip)| *tip).collect::<Vec<_>>(), size);
    if let [(_, a), (_, b)] = normals[..] {
        sheet.line_in_pixels(&[a, [a[0] + b[0] - origin[0], a[1] + b[1] - origin[1]], b], dotted(Ink::Muted, 1.3));
    }

    let beyond = |tip: Xy| vec![[0, 1].map(|i| tip[i] + 4.0 * (tip[i] - origin[i]) / distance_2d(tip, origin))];
    let (descent, mut labels) = (tip(now[0]), Vec::new());
    // With one active constraint the two arrows coincide, so the lower one is drawn wider.
    let covered = normals.iter().any(|(_, tip)| distance_2d(*tip, descent) < 4.0);
    for &(i, tip) in normals.iter().take(8) {
        sheet.arrow_in_pixels(origin, tip, solid(Ink::Series(i), if covered { 4.0 } else { 2.2 }));
        if normals.iter().filter(|(_, other)| distance_2d(*other, origin) > distance_2d(tip, origin)).count()
            < 2 + usize::from(normals.len() == 3)
        {
            labels.push((
                beyond(tip),
                text!("$μ{}∇{}$", subscript(i + 1), problem.constraints()[i].name.as_str()),
                Ink::Series(i),
            ));
        }
    }
    if distance_2d(descent, origin) > 7.0 {
        sheet.arrow_in_pixels(origin, descent, solid(Ink::Text, if covered { 1.6 } else { 2.2 }));
        labels.insert(0, (beyond(descent), text!("$−∇f$"), Ink::Text));
    }
    labels
}
