//! The outline of a set that is known only by a function which is positive outside it.

use super::Plane;
use crate::formula::Samples;
use crate::methods::{Look, PointFunction};
use crate::plot::frame::{Frame, Rect, distance_2d};
use crate::plot::raster::{Field, Grid, contour};
use crate::plot::sheet::{Sheet, dashed, solid};
use crate::plot::{Ink, Xy};
use std::f64::consts::TAU;

/// A set in the pixels of a frame.
struct Set<'a> {
    excess: &'a dyn Fn(Xy) -> f64,
    centre: Xy,
    /// From the centre, this far is out of view in every direction.
    reach: f64,
}

impl Set<'_> {
    /// Where the ray at `angle` leaves the set.
    fn edge(&self, angle: f64) -> Xy {
        self.edge_beyond(angle, 0.0, self.reach)
    }

    /// The same, if the ray is in the set as far as `inside`, and likely to leave it within `stride` of there.
    fn edge_beyond(&self, angle: f64, mut inside: f64, mut stride: f64) -> Xy {
        let (sin, cos) = angle.sin_cos();
        let at = |t: f64| [self.centre[0] + t * cos, self.centre[1] + t * sin];
        while inside + stride < self.reach && (self.excess)(at(inside + stride)) <= 0.0 {
            (inside, stride) = (inside + stride, 4.0 * stride);
        }
        let mut outside = self.reach.min(inside + stride);
        while outside - inside > 0.05 {
            let t = 0.5 * (inside + outside);
            if (self.excess)(at(t)) <= 0.0 { inside = t } else { outside = t }
        }
        at(inside)
    }

    /// For a convex set: rays are added between those whose ends a chord does not join closely enough.
    fn by_rays(&self) -> Vec<Xy> {
        let ray = |angle: f64| (angle, self.edge(angle));
        let mut pending: Vec<(f64, Xy)> = (0..=12).rev().map(|i| ray(TAU * f64::from(i) / 12.0 + 0.1)).collect();
        let mut done: Vec<(f64, Xy)> = pending.pop().into_iter().collect();
        while let (Some(&left), Some(&right)) = (done.last(), pending.last()) {
            // The chord lies in the set, so the search begins where the ray crosses it.
            let ([a, b], half) = ([left.1, right.1].map(|end| distance_2d(end, self.centre)), 0.5 * (right.0 - left.0));
            let crossing = 2.0 * a * b * half.cos() / (a + b).max(1e-9);
            let (middle, chord) =
                ((left.0 + half, self.edge_beyond(left.0 + half, crossing, 0.4)), distance_2d(left.1, right.1));
            let detour = distance_2d(left.1, middle.1) + distance_2d(middle.1, right.1) - chord;
            // Seen from a centre that is on the edge, a whole side lies within the thinnest of angles.
            let lopsided =
                chord > 3.0 && distance_2d(left.1, middle.1).min(distance_2d(middle.1, right.1)) < 0.05 * chord;
            if (detour * chord.max(1.0) > 0.15 || lopsided) && right.0 - left.0 > 1e-4 && done.len() < 500 {
                pending.push(middle);
            } else {
                done.extend(pending.pop());
            }
        }
        done.into_iter().map(|(_, pixel)| pixel).collect()
    }

    /// For any other: contours on a small grid, which is widened until it holds the part round the centre.
    fn by_grid(&self, view: Frame) -> Vec<Vec<Xy>> {
        let bounds = view.rect.grown(8.0);
        let mut half =
            (0..12).map(|i| 1.3 * distance_2d(self.edge(TAU * f64::from(i) / 12.0), self.centre)).fold(4.0, f64::max);
        loop {
            let whole = Rect::around(self.centre, [half; 2]);
            let rect = Rect {
                min: [0, 1].map(|i| whole.min[i].max(bounds.min[i])),
                max: [0, 1].map(|i| whole.max[i].min(bounds.max[i])),
            };
            let [width, height] = rect.size();
            if width.min(height) < 1.0 {
                return Vec::new();
            }
            let grid = Grid { frame: Frame { rect, ..view }, ratio: 1.0, cell: 1, pixels: [56; 2], outlined: false };
            let [across, down] = grid.counts();
            let (mut values, mut cut) = (Vec::with_capacity(across * down), false);
            for (i, j) in (0..down).flat_map(|j| (0..across).map(move |i| (i, j))) {
                let pixel = grid.pixel([i as f64, j as f64]);
                let (value, on_rim) = ((self.excess)(pixel), i % (across - 1) == 0 || j % (down - 1) == 0);
                cut |= on_rim && value <= 0.0 && view.rect.contains(pixel);
                // The rim counts as outside, so that every contour closes.
                values.push(if !value.is_finite() {
                    1e30
                } else if on_rim {
                    value.abs() + 1e-300
                } else {
                    value
                });
            }
            if !cut || half > self.reach {
                return contour(Field { grid: &grid, samples: &Samples { values, branches: Vec::new() } }, 0.0);
            }
            half *= 2.0;
        }
    }
}

/// Returns the visible pixels of the outline, and its ink.
pub fn draw(
    sheet: &mut Sheet,
    plane: Plane,
    centre: &[f64],
    excess: &PointFunction,
    convex: bool,
    look: Look,
) -> (Vec<Xy>, Ink) {
    let (frame, ink) = (sheet.frame, Ink::Second);
    let middle = frame.pixel(if let Plane::LevelSets(axes) = plane {
        axes.map(|j| centre[j])
    } else {
        [centre[0], frame.y.value(0.5)]
    });
    let reach = 1.5 * (distance_2d(middle, frame.rect.min) + distance_2d(frame.rect.min, frame.rect.max));
    if reach.is_nan() || reach > 1e12 {
        return (Vec::new(), ink);
    }
    let set = Set { excess: &|pixel| excess(&plane.lift(centre, frame.data(pixel))), centre: middle, reach };
    let outlines = match plane {
        Plane::Graph if look == Look::Faint => Vec::new(),
        Plane::Graph => {
            let ([left, _], [right, _], [top, bottom]) =
                (set.edge(TAU / 2.0), set.edge(0.0), [-9.0, frame.rect.max[1] + 9.0]);
            vec![vec![[left, top], [left, bottom], [right, bottom], [right, top], [left, top]]]
        }
        Plane::LevelSets(_) if convex => vec![set.by_rays()],
        Plane::LevelSets(_) => set.by_grid(frame),
    };
    let stroke = match look {
        Look::Filled => solid(ink, 2.0),
        Look::Outlined => dashed(ink, 1.8),
        Look::Faint => solid(ink.faded(0.45), 1.1),
    };
    let visible = outlines.into_iter().map(|outline| {
        if look == Look::Filled {
            sheet.area_in_pixels(outline.clone(), ink.faded(0.14));
        }
        sheet.line_in_pixels(&outline, stroke)
    });
    (visible.max_by_key(Vec::len).unwrap_or_default(), ink)
}
