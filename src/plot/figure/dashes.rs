//! Gives each curve of a view its own dashes, in place of its colour.

use super::drawing::DrawnView;
use crate::plot::frame::Rect;
use crate::plot::raster::LayerStyle;
use crate::plot::sheet::Stroke;
use crate::plot::{Dash, Ink, Shape, Xy};

/// A narrower line is an axis, a tick or a leader.
const CURVE_WIDTH: f64 = 1.3;
/// A straight line that is narrower is a tangent.
const TANGENT_WIDTH: f64 = 1.7;
/// A line no larger than this is a sign, such as a check mark.
const SIGN_SIZE: f64 = 14.0;
/// A wider, translucent line highlights what lies on it.
pub const HIGHLIGHT_WIDTH: f64 = 6.0;

/// For curves that are solid in colour, in order of use. None is like the even dashes or the dots of a [`Dash`].
const DASHES: [&[f64]; 7] = [
    &[],
    &[10.0, 4.5],
    &[8.0, 4.0, 0.01, 4.0],
    &[1.5, 3.5],
    &[8.0, 3.5, 0.01, 3.5, 0.01, 3.5],
    &[15.0, 4.0, 3.0, 4.0],
    &[3.0, 3.5, 3.0, 8.0],
];

/// Whether shape `i` is the shaft of an arrow, which its head follows.
pub fn is_shaft(shapes: &[Shape], i: usize) -> bool {
    matches!(
        (&shapes[i], shapes.get(i + 1)),
        (Shape::Line { points: shaft, stroke }, Some(Shape::Area { points: head, paint }))
            if shaft.len() == 2 && stroke.paint == *paint && Rect::holding(head).grown(0.5).contains(shaft[1])
    )
}

/// All the lines of one ink and one dash.
struct Curve {
    ink: Ink,
    dash: Dash,
    /// Whether it only accompanies another curve.
    is_tangent: bool,
    assigned: &'static [f64],
}

pub struct Dashes {
    curves: Vec<Curve>,
    has_level_sets: bool,
}

impl Dashes {
    pub fn assign(view: &DrawnView, shapes: &[Shape]) -> Self {
        let mut curves = curves(view, shapes);
        // The subject of the view gets the solid line.
        curves.sort_by_key(|&Curve { ink, dash, is_tangent, .. }| {
            (dash != Dash::Solid, is_tangent, ![Ink::Path, Ink::Text].contains(&ink), ink != Ink::Accent)
        });
        let mut unused = DASHES.into_iter().cycle();
        for i in 0..curves.len() {
            let (Curve { ink, dash, .. }, earlier) = (&curves[i], &curves[..i]);
            // A broken line keeps its dashes if they are free, or if it belongs with a solid curve.
            let is_free = earlier.iter().all(|curve| curve.assigned != dash.pattern());
            let keeps_own = *dash != Dash::Solid && (is_free || earlier.iter().any(|curve| curve.ink == *ink));
            let next = || unused.find(|dashes| *dash == Dash::Solid || !dashes.is_empty());
            curves[i].assigned = keeps_own.then(|| dash.pattern()).or_else(next).unwrap_or_default();
        }
        Self { curves, has_level_sets: !view.layers.is_empty() }
    }

    pub fn of(&self, Stroke { paint, width, dash }: Stroke) -> &'static [f64] {
        let curve = self.curves.iter().find(|curve| (curve.ink, curve.dash) == (paint.ink, dash));
        curve.filter(|_| width >= CURVE_WIDTH).map_or(dash.pattern(), |curve| curve.assigned)
    }

    /// Those of the curve that a label in this ink names, if it could be taken for another.
    pub fn of_named_curve(&self, ink: Ink) -> Option<&'static [f64]> {
        // Labels in these inks mostly name ticks and points.
        let names_points = |ink: Ink| {
            [Ink::Text, Ink::Muted].contains(&ink) || (self.has_level_sets && !matches!(ink, Ink::Series(_)))
        };
        let mut named = self.curves.iter().filter(|curve| !curve.is_tangent && !names_points(curve.ink));
        let has_rival = named.clone().any(|curve| curve.ink != ink);
        named.find(|curve| curve.ink == ink).filter(|_| has_rival).map(|curve| curve.assigned)
    }
}

/// Without arrows, and without the boundaries that are known by their hatching. Those stay solid.
fn curves(view: &DrawnView, shapes: &[Shape]) -> Vec<Curve> {
    let is_hatched =
        |ink: Ink| view.layers.iter().any(|layer| matches!(layer.style, LayerStyle::Boundary(own) if own == ink));
    // On a graph, a boundary runs from the bottom to the top.
    let is_wall =
        |points: &[Xy]| matches!(Rect::holding(points).size(), [0.0, height] if height > view.frame.size()[1] - 1.0);
    let mut curves: Vec<Curve> = Vec::new();
    for (i, shape) in shapes.iter().enumerate() {
        if let Shape::Line { ref points, stroke: Stroke { paint, width, dash } } = *shape
            && (CURVE_WIDTH..HIGHLIGHT_WIDTH).contains(&width)
            && Rect::holding(points).size().iter().any(|&side| side > SIGN_SIZE)
            && !is_shaft(shapes, i)
            && !(dash == Dash::Solid && (is_hatched(paint.ink) || is_wall(points)))
        {
            let is_tangent = points.len() == 2 && width < TANGENT_WIDTH;
            match curves.iter_mut().find(|curve| (curve.ink, curve.dash) == (paint.ink, dash)) {
                Some(curve) => curve.is_tangent &= is_tangent,
                None => curves.push(Curve { ink: paint.ink, dash, is_tangent, assigned: &[] }),
            }
        }
    }
    curves
}
