//! The floor of the surface, with the names and the values of its three axes.

use super::Projection;
use crate::plot::axes::values;
use crate::plot::frame::{Scale, distance_2d};
use crate::plot::labels::SMALL_SIZE;
use crate::plot::sheet::{Sheet, solid};
use crate::plot::{Ink, Shape, Xy};
use crate::text::Text;

const CORNERS: [Xy; 5] = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0]];
/// An edge that is shorter on screen has no room for values.
const MIN_EDGE: f64 = 110.0;

/// Whether a view of this height is large enough to carry values.
pub(super) fn has_values(height: f64) -> bool {
    height > 300.0
}

fn line(sheet: &mut Sheet, points: Vec<Xy>) {
    sheet.push(Shape::Line { points, stroke: solid(Ink::Muted.faded(0.5), 1.0) });
}

/// Ticks along the edge between two pixels, on the side that `outward` points to. Says whether there is room for them.
fn ticks(sheet: &mut Sheet, [from, to]: [Xy; 2], outward: Xy, scale: Scale) -> bool {
    let length = distance_2d(from, to);
    if !has_values(sheet.frame.rect.size()[1]) || length < MIN_EDGE || scale.length() <= 1e-12 * scale.ends[0].abs() {
        return false;
    }
    for (value, label) in values(scale, length) {
        let off = |by: f64| [0, 1].map(|i| from[i] + scale.share(value) * (to[i] - from[i]) + by * outward[i]);
        line(sheet, vec![off(0.0), off(4.0)]);
        let align = if outward[0].abs() < 0.4 { 0.5 } else { f64::from(outward[0] < 0.0) };
        sheet.labels.set(off(7.0 + 8.0 * outward[1].abs()), align, label, Ink::Muted, SMALL_SIZE);
    }
    true
}

/// `scales` are those of the two variables and of the height.
pub(super) fn draw(sheet: &mut Sheet, projection: &Projection, scales: [Scale; 3], names: [Text; 2]) {
    let on_floor = |at: Xy| projection.pixel(at, 0.0);
    line(sheet, CORNERS.map(on_floor).into());
    for (i, name) in names.iter().enumerate() {
        // On whichever of the two edges along this axis is nearer.
        let place = |along: f64, side: f64| if i == 0 { [along, side] } else { [side, along] };
        let near = -projection.depth(place(0.0, 1.0)).signum();
        let [from, to] = [-1.0, 1.0].map(|along| on_floor(place(along, near)));
        let length = distance_2d(from, to).max(1e-9);
        let normal = [(from[1] - to[1]) / length, (to[0] - from[0]) / length];
        let outward = normal.map(|v| if normal[1] < 0.0 { -v } else { v });
        let gap = if ticks(sheet, [from, to], outward, scales[i]) { 38.0 + 14.0 * outward[0].abs() } else { 14.0 };
        sheet.labels.fixed([0, 1].map(|i| 0.5 * (from[i] + to[i]) + gap * outward[i]), 0.5, name, Ink::Text, 16.0);
    }
    let left = CORNERS.into_iter().min_by(|a, b| on_floor(*a)[0].total_cmp(&on_floor(*b)[0])).unwrap_or_default();
    let upright = [0.0, 1.0].map(|height| projection.pixel(left, height));
    if ticks(sheet, upright, [-1.0, 0.0], scales[2]) {
        line(sheet, upright.into());
    }
}
