//! The hull of the active gradients at the iterate, and its point nearest 0. The iterate is stationary when that is 0.

use super::{is_sum, members};
use crate::formula::Vector;
use crate::methods::StepContext;
use crate::methods::key;
use crate::plot::axes::{chart, round_up_finely};
use crate::plot::frame::{Scale, convex_hull, distance_2d};
use crate::plot::sheet::{Marker, Sheet, dashed, dotted, solid};
use crate::plot::views::path::PendingLabel;
use crate::plot::views::{Context, Panel, Plane, symbol};
use crate::plot::{Ink, Xy};
use crate::problem::nearest_to_zero;
use crate::text::{Text, text};

struct Corner {
    gradient: Vector,
    name: Text,
    ink: Ink,
    /// False for one that the method counts as active though it is not quite.
    exact: bool,
}

/// The gradients that the method takes as active at the iterate: those within its ε, or that carry weight.
fn corners(step_context: &StepContext) -> Vec<Corner> {
    let (problem, step) = (step_context.problem(), step_context.step());
    let (near, members) = (step_context.setup.accuracy.with_tolerance(1e-6), members(problem, is_sum(step_context)));
    let (slopes, scales) =
        (members.iter().map(|(function, ..)| function.slope(&step.x)).collect::<Vec<_>>(), near.scales(&step.x));
    if let Some(sum) = problem.absolute_sum().filter(|_| is_sum(step_context)) {
        // Each absolute value at its kink offers both signs, which makes a zonotope.
        let mut sums = vec![(sum.smooth.slope(&step.x).gradient, true)];
        for (slope, (weight, _)) in slopes.iter().zip(&sum.terms) {
            let exact = slope.value.abs() <= near.allowance(slope, &scales);
            let both = sums.len() < 64
                && (exact || step.find(key::R).is_some_and(|r| step.k > 0 && slope.value.abs() <= 10.0 * r));
            let signs = if both { vec![1.0, -1.0] } else { vec![slope.value.signum()] };
            sums = sums
                .iter()
                .flat_map(|(sum, all)| {
                    signs.iter().map(move |sign| (sum + &slope.gradient * (sign * weight), *all && (exact || !both)))
                })
                .collect();
        }
        return sums
            .into_iter()
            .map(|(gradient, exact)| Corner { gradient, name: Text::default(), ink: Ink::Muted, exact })
            .collect();
    }
    let top = slopes.iter().map(|slope| slope.value).fold(f64::NEG_INFINITY, f64::max);
    // The ε that counts here is the one with which the next step sets out.
    let epsilon = step_context.steps.get(step_context.k + 1).unwrap_or(step).find(key::EPSILON);
    let corner = |(i, (slope, (_, _, ink))): (usize, (crate::formula::ValueAndGradient, (_, Text, Ink)))| {
        let exact = top - slope.value
            <= 2.0 * slope.value_noise
                + if epsilon == Some(0.0) { 1e-9 * top.abs() } else { near.allowance(&slope, &scales) };
        let counted =
            epsilon.map_or(step.weights.get(i).is_some_and(|&u| u > 0.01), |epsilon| top - slope.value <= epsilon);
        (exact || counted).then(|| Corner {
            gradient: slope.gradient,
            name: text!("${}$", problem.piece_name(i).replace('f', "∇f")),
            ink,
            exact,
        })
    };
    slopes.into_iter().zip(members).enumerate().filter_map(corner).collect()
}

fn flat(plane: Plane, gradient: &Vector) -> Xy {
    if let Plane::LevelSets(axes) = plane { axes.map(|j| gradient[j]) } else { [gradient[0], 0.0] }
}

fn longest(plane: Plane, corners: &[Corner]) -> f64 {
    corners
        .iter()
        .map(|corner| distance_2d(flat(plane, &corner.gradient), [0.0; 2]))
        .filter(|length| length.is_finite())
        .fold(0.0, f64::max)
}

/// The length that fills the picture. It does not shrink with a gradient that fades, so that the fading shows.
fn unit(context: &Context, corners: &[Corner]) -> f64 {
    let now = longest(context.plane, corners);
    if corners.len() > 1 {
        now
    } else {
        now.max(0.1 * longest(context.plane, &self::corners(&StepContext { k: 0, ..context.step_context })))
    }
}

/// Draws the figure with `pixel` placing each gradient. Returns its labels, and the distance from the hull to 0.
fn figure(sheet: &mut Sheet, plane: Plane, corners: &[Corner], pixel: impl Fn(Xy) -> Xy) -> (Vec<PendingLabel>, f64) {
    let (origin, gradients) =
        (pixel([0.0; 2]), corners.iter().map(|corner| corner.gradient.clone()).collect::<Vec<_>>());
    if gradients.is_empty() || gradients.iter().flatten().any(|entry| !entry.is_finite()) {
        return (Vec::new(), f64::NAN);
    }
    let tips: Vec<Xy> = gradients.iter().map(|gradient| pixel(flat(plane, gradient))).collect();
    let outline = convex_hull(tips.clone());
    sheet.area_in_pixels(outline.clone(), Ink::Cone.faded(0.32));
    sheet.line_in_pixels(&outline, solid(Ink::Cone, 3.0));
    let mut labels = Vec::new();
    for (corner, &tip) in
        corners.iter().zip(&tips).take(12).filter(|(corner, _)| !corner.name.is_empty() || corners.len() == 1)
    {
        sheet.arrow_in_pixels(origin, tip, if corner.exact { solid(corner.ink, 2.0) } else { dashed(corner.ink, 1.7) });
        labels.push((vec![tip], corner.name.clone(), corner.ink));
    }
    let nearest = gradients
        .iter()
        .zip(nearest_to_zero(&gradients, gradients.len()))
        .fold(&gradients[0] * 0.0, |sum, (gradient, u)| sum + gradient * u);
    let at = pixel(flat(plane, &nearest));
    if corners.len() > 1 && distance_2d(at, origin) > 3.0 {
        sheet.line_in_pixels(&[origin, at], dotted(Ink::Text, 1.8));
        sheet.marker(sheet.frame.data(at), Marker::Ring, Ink::Text, 4.5);
        labels.push((vec![at], text!("nearest 0"), Ink::Text));
    }
    (labels, nearest.norm())
}

/// Among the level sets, with the iterate as the origin.
pub fn at_iterate(sheet: &mut Sheet, context: &Context) -> Vec<PendingLabel> {
    let (corners, origin) = (
        corners(&context.step_context),
        sheet.frame.pixel(context.plane.project(&context.step_context, &context.step_context.step().x)),
    );
    let gain = (0.15 * context.size.width.min(context.size.height)).clamp(44.0, 110.0) / unit(context, &corners);
    if !sheet.frame.rect.contains(origin) || !gain.is_normal() {
        return Vec::new();
    }
    figure(sheet, context.plane, &corners, |[x, y]| [origin[0] + gain * x, origin[1] - gain * y]).0
}

/// In the space of gradients.
pub fn draw(panel: &mut Panel, context: &mut Context) -> Sheet {
    let (corners, problem) = (corners(&context.step_context), context.step_context.problem());
    let reach = round_up_finely(
        Some(1.3 * unit(context, &corners)).filter(|reach| (1e-100..1e100).contains(reach)).unwrap_or(1.0),
    );
    // Both axes to one scale, so that the nearest point looks nearest.
    let square = Scale::linear([-reach, reach]);
    let [width, height] = chart(context.size, square, square, Text::default(), false).frame.rect.size();
    let [x, y] = panel.stable_scales(
        context,
        [width, height].map(|side| Scale::linear([-1.0, 1.0].map(|end| end * reach * side / width.min(height)))),
    );
    let across = if let Plane::LevelSets(axes) = context.plane { axes[0] } else { 0 };
    let mut sheet = chart(context.size, x, y, text!("$∂/∂${}", symbol(&problem.variables()[across])), false);
    sheet.vertical(0.0, solid(Ink::Muted.faded(0.4), 1.0));
    sheet.horizontal(0.0, solid(Ink::Muted.faded(0.4), 1.0));
    let frame = sheet.frame;
    let (labels, distance) = figure(&mut sheet, context.plane, &corners, |gradient| frame.pixel(gradient));
    sheet.marker([0.0; 2], Marker::Disc, Ink::Text, 3.2);
    let verdict =
        if distance <= 1e-7 * reach { text!("0 is in this hull") } else { text!("0 is ${}$ from this hull", distance) };
    let remarks = [
        Some(verdict),
        corners.iter().any(|corner| !corner.exact).then(|| text!("not all of it is active yet")),
        (problem.dimension() > 2).then(|| text!("seen in two variables")),
        (!problem.constraints().is_empty()).then(|| text!("the constraints are left out of it")),
    ];
    for (row, remark) in remarks.into_iter().flatten().enumerate() {
        sheet.labels.key(&remark, if row == 0 { Ink::Text } else { Ink::Muted });
    }
    labels.into_iter().for_each(|(spots, text, ink)| sheet.labels.beside(spots, &text, ink));
    sheet
}
