//! The display list that a view draws into. It takes data values, and keeps clipped shapes in pixels.

use super::frame::{Frame, Rect, distance_2d};
use super::labels::Labels;
use super::{Ink, Paint, Size, Xy};
use crate::scene::{Layer, Layers};
use crate::text::Text;
use crate::text::typeset::Run;

#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    Line {
        points: Vec<Xy>,
        stroke: Stroke,
    },
    Area {
        points: Vec<Xy>,
        paint: Paint,
    },
    Disc {
        at: Xy,
        radius: f64,
        paint: Paint,
    },
    /// `at` is on the text's middle line, `align` of the way along it. A halo lifts it off what lies beneath.
    Label {
        at: Xy,
        align: f64,
        runs: Vec<Run>,
        ink: Ink,
        size: f64,
        halo: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stroke {
    pub paint: Paint,
    pub width: f64,
    pub dash: Dash,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Dash {
    Solid,
    Dashed,
    Dotted,
}

impl Dash {
    /// The lengths of a dash and a gap.
    pub fn pattern(self) -> &'static [f64] {
        match self {
            Self::Solid => &[],
            Self::Dashed => &[5.0, 5.0],
            Self::Dotted => &[0.5, 4.0],
        }
    }
}

pub fn solid(paint: impl Into<Paint>, width: f64) -> Stroke {
    Stroke { paint: paint.into(), width, dash: Dash::Solid }
}

pub fn dashed(paint: impl Into<Paint>, width: f64) -> Stroke {
    Stroke { dash: Dash::Dashed, ..solid(paint, width) }
}

pub fn dotted(paint: impl Into<Paint>, width: f64) -> Stroke {
    Stroke { dash: Dash::Dotted, ..solid(paint, width) }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Marker {
    Disc,
    Ring,
    Diamond,
    Square,
    Star,
}

pub struct Sheet {
    pub frame: Frame,
    /// They lie under all other shapes.
    strips: Vec<Shape>,
    shapes: Vec<Shape>,
    pub labels: Labels,
}

impl Sheet {
    pub fn new(frame: Frame) -> Self {
        Self { frame, strips: Vec::new(), shapes: Vec::new(), labels: Labels::new(frame.rect) }
    }

    /// A shape in pixels, which is not clipped.
    pub fn push(&mut self, shape: Shape) {
        self.shapes.push(shape);
    }

    /// For a chart whose frame is filled with level sets.
    pub fn without_grid(mut self) -> Self {
        self.shapes.retain(|shape| !matches!(shape, Shape::Line { stroke, .. } if stroke.paint.ink == Ink::Grid));
        self
    }

    /// With all that `other` has drawn.
    pub fn joined(mut self, other: Sheet) -> Self {
        self.strips.extend(other.strips);
        self.shapes.extend(other.shapes);
        self.labels.append(other.labels);
        self
    }

    pub fn finish(self, canvas: Size, hidden: Layers) -> Vec<Shape> {
        let mut shapes = if hidden.contains(Layer::Shading) { Vec::new() } else { self.strips };
        shapes.extend(self.shapes);
        shapes.extend(self.labels.placed_within(canvas.rect(), hidden));
        shapes
    }

    pub fn pixels(&self, points: impl IntoIterator<Item = Xy>) -> Vec<Xy> {
        points.into_iter().map(|p| self.frame.pixel(p)).collect()
    }

    /// Draws a line, and returns the pixels of what is visible of it.
    pub fn line(&mut self, points: impl IntoIterator<Item = Xy>, stroke: Stroke) -> Vec<Xy> {
        let pixels = self.pixels(points);
        self.line_in_pixels(&pixels, stroke)
    }

    pub fn line_in_pixels(&mut self, pixels: &[Xy], stroke: Stroke) -> Vec<Xy> {
        let mut visible = Vec::new();
        for part in self.frame.rect.grown(1e-9).clip_line(pixels) {
            let points = simplified(&part);
            if stroke.width >= 1.4 && stroke.paint.opacity > 0.5 {
                self.labels.avoid_line(&points);
            }
            self.shapes.push(Shape::Line { points, stroke });
            visible.extend(part);
        }
        visible
    }

    /// The graph of `f` across the frame, refined where it bends so that a kink stays sharp.
    pub fn graph(&mut self, f: impl Fn(f64) -> f64, stroke: Stroke) -> Vec<Xy> {
        let frame = self.frame;
        let at = |share: f64| {
            let x = frame.x.value(share);
            // An overflow is still far above the frame, and not a gap in the line.
            (share, frame.pixel([x, f(x)]).map(|v| v.clamp(-1e9, 1e9)))
        };
        let count = (frame.rect.size()[0] / 6.0).ceil() as usize;
        let mut pending: Vec<(f64, Xy)> = (0..=count).rev().map(|i| at(i as f64 / count as f64)).collect();
        let mut done: Vec<(f64, Xy)> = pending.pop().into_iter().collect();
        while let (Some(&left), Some(&right)) = (done.last(), pending.last()) {
            let middle = at(0.5 * (left.0 + right.0));
            let heights = [left.1[1], middle.1[1], right.1[1]];
            let hidden =
                heights.iter().all(|&y| y < frame.rect.min[1]) || heights.iter().all(|&y| y > frame.rect.max[1]);
            let ends = heights[0].is_nan() != heights[2].is_nan();
            let bends = !hidden && (heights[1] - 0.5 * (heights[0] + heights[2])).abs() > 0.1;
            if (ends || bends) && right.1[0] - left.1[0] > if ends { 1e-9 } else { 0.02 } && done.len() < 4000 {
                pending.push(middle);
            } else {
                done.extend(pending.pop());
            }
        }
        self.line_in_pixels(&done.into_iter().map(|(_, pixel)| pixel).collect::<Vec<_>>(), stroke)
    }

    pub fn area(&mut self, points: impl IntoIterator<Item = Xy>, paint: Paint) {
        let pixels = self.pixels(points);
        self.area_in_pixels(pixels, paint);
    }

    pub fn area_in_pixels(&mut self, pixels: Vec<Xy>, paint: Paint) {
        let points = self.frame.rect.clip_polygon(pixels);
        if points.len() > 2 {
            self.shapes.push(Shape::Area { points, paint });
        }
    }

    /// The strip between two values of x. It lies under everything else.
    pub fn strip(&mut self, [left, right]: [f64; 2], paint: Paint) {
        let [low, high] = self.frame.y.ends;
        let before = self.shapes.len();
        self.area([[left, low], [right, low], [right, high], [left, high]], paint);
        if let Some(strip) = self.shapes.split_off(before).pop() {
            self.strips.insert(0, strip);
        }
    }

    pub fn vertical(&mut self, x: f64, stroke: Stroke) -> Vec<Xy> {
        self.line(self.frame.y.ends.map(|y| [x, y]), stroke)
    }

    pub fn horizontal(&mut self, y: f64, stroke: Stroke) -> Vec<Xy> {
        self.line(self.frame.x.ends.map(|x| [x, y]), stroke)
    }

    /// A short line through `at` with the given slope.
    pub fn tangent(&mut self, at: Xy, slope: f64, ink: Ink) {
        let run = self.frame.x.length();
        let (centre, far) = (self.frame.pixel(at), self.frame.pixel([at[0] + run, at[1] + slope * run]));
        let reach = (0.16 * self.frame.rect.size()[0]).max(30.0) / distance_2d(centre, far);
        self.line_in_pixels(
            &[-reach, reach].map(|t| [0, 1].map(|i| centre[i] + t * (far[i] - centre[i]))),
            solid(ink, 1.6),
        );
    }

    /// Draws a marker if it is in view, and says whether it is.
    pub fn marker(&mut self, at: Xy, marker: Marker, ink: Ink, radius: f64) -> bool {
        let at = self.frame.pixel(at);
        if !self.frame.rect.grown(0.5).contains(at) {
            return false;
        }
        let polygon = |corners: usize, radii: [f64; 2]| -> Vec<Xy> {
            let corner = |i: usize| {
                let (sin, cos) = (std::f64::consts::TAU * i as f64 / corners as f64).sin_cos();
                [at[0] + radii[i % 2] * sin, at[1] - radii[i % 2] * cos]
            };
            (0..corners).map(corner).collect()
        };
        let mut layer = |ink: Ink, radius: f64| {
            self.shapes.push(match marker {
                Marker::Disc | Marker::Ring => Shape::Disc { at, radius, paint: ink.into() },
                Marker::Diamond => Shape::Area { points: polygon(4, [1.35 * radius; 2]), paint: ink.into() },
                Marker::Square => {
                    let corners = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]]
                        .map(|side| [0, 1].map(|i| at[i] + 0.9 * radius * side[i]));
                    Shape::Area { points: corners.into(), paint: ink.into() }
                }
                Marker::Star => Shape::Area { points: polygon(10, [1.5 * radius, 0.65 * radius]), paint: ink.into() },
            });
        };
        let layers = if marker == Marker::Ring {
            [(ink, radius), (Ink::Paper, radius - 1.8)]
        } else {
            [(Ink::Paper, radius + 1.3), (ink, radius)]
        };
        layers.into_iter().for_each(|(ink, radius)| layer(ink, radius));
        self.labels.avoid(Rect::around(at, [radius + 1.0; 2]));
        true
    }

    pub fn arrow_in_pixels(&mut self, from: Xy, to: Xy, stroke: Stroke) {
        let length = distance_2d(from, to);
        if length.is_nan() || length < 3.0 {
            return;
        }
        let head = (4.5 * stroke.width).min(0.6 * length) / length;
        let [dx, dy] = [0, 1].map(|i| head * (to[i] - from[i]));
        let neck = [to[0] - dx, to[1] - dy];
        self.line_in_pixels(&[from, neck], stroke);
        self.area_in_pixels(
            vec![to, [neck[0] + 0.42 * dy, neck[1] - 0.42 * dx], [neck[0] - 0.42 * dy, neck[1] + 0.42 * dx]],
            stroke.paint,
        );
    }

    /// Asks for a label beside a point.
    pub fn label(&mut self, at: Xy, text: Text, ink: Ink) {
        self.labels.beside(vec![self.frame.pixel(at)], &text, ink);
    }

    /// Asks for a label beside a line, as near as may be to `share` of the way along its visible `pixels`.
    pub fn label_line(&mut self, pixels: &[Xy], share: f64, text: Text, ink: Ink) {
        let total: f64 = pixels.windows(2).map(|pair| distance_2d(pair[0], pair[1])).sum();
        let at = |share: f64| {
            let mut rest = share * total;
            pixels.windows(2).find_map(|pair| {
                let length = distance_2d(pair[0], pair[1]);
                rest -= length;
                (rest <= 1e-9).then(|| [0, 1].map(|i| pair[1][i] + rest / length.max(1e-9) * (pair[1][i] - pair[0][i])))
            })
        };
        let shares = [0.0, -0.07, 0.07, -0.15, 0.15, -0.3, 0.3, -0.5, 0.5, -0.7].into_iter().map(|off| share + off);
        self.labels.beside(shares.filter(|share| (0.0..=1.0).contains(share)).filter_map(at).collect(), &text, ink);
    }
}

/// Drops the points that the line would pass through anyway.
pub fn simplified(points: &[Xy]) -> Vec<Xy> {
    let mut kept = vec![points[0]];
    let mut anchor = 0;
    for i in 1..points.len() - 1 {
        let (a, b) = (points[anchor], points[i + 1]);
        let (length, detour) = (distance_2d(a, b), |p: Xy| distance_2d(a, p) + distance_2d(p, b));
        // A point h off a chord of length L lengthens it by about 2h²/L; a tenth of a pixel is allowed.
        if i - anchor >= 24
            || [points[i], points[(anchor + i).div_ceil(2)]]
                .iter()
                .any(|&p| (detour(p) - length) * length.max(1.0) > 0.02)
        {
            kept.push(points[i]);
            anchor = i;
        }
    }
    kept.push(points[points.len() - 1]);
    kept
}
