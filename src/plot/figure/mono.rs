//! A view as black line art, with no grey for a photocopier to lose.
//!
//! | in colour | here |
//! |---|---|
//! | curves of different inks | different dashes, with a sample under each name |
//! | a faint line | a thin one |
//! | the infeasible side | ticks along the boundary |
//! | any other tint | hatching: its direction tells the ink, and its weight the strength |
//! | a shaded surface | a mesh, with its hidden lines removed |

use super::dashes::{Dashes, HIGHLIGHT_WIDTH, is_shaft};
use super::drawing::{DrawnView, Element, Group, Label, Pen, Style, outlines_of};
use super::hatching::{FALLING, LEVEL, RISING, UPRIGHT, hatch, sides, ticks};
use super::{colour, knockout};
use crate::plot::frame::{Rect, distance_2d};
use crate::plot::raster::{Layer, LayerStyle};
use crate::plot::sheet::Stroke;
use crate::plot::{Ink, Paint, Shape, Xy};

/// A quarter of a point, the thinnest line that a press will hold.
const HAIRLINE: f64 = 0.4;
/// Black looks heavier than a colour of the same width.
const THINNING: f64 = 0.72;

const FINE_DOTS: &[f64] = &[0.01, 3.5];

pub fn group(view: &DrawnView, shapes: &[Shape], style: Style) -> Group {
    let artist = Artist { style, frame: view.frame, dashes: Dashes::assign(view, shapes) };
    let mut foreground = artist.hatched_tints(shapes);
    for (i, shape) in shapes.iter().enumerate() {
        match *shape {
            Shape::Line { ref points, stroke } => foreground.extend(artist.line(points, stroke, is_shaft(shapes, i))),
            Shape::Area { ref points, paint: Paint { ink: Ink::Facet(_, _, is_infeasible), .. } } => {
                foreground.extend(artist.facet(points, is_infeasible))
            }
            Shape::Area { .. } if as_tint(shapes, i).is_some() => {}
            _ => foreground.push(colour::element(shape, style)),
        }
        if let (Shape::Label { ink, .. }, Some(Element::Label(label))) = (shape, foreground.last()) {
            foreground.extend(artist.dashes.of_named_curve(*ink).map(|dashes| artist.underline(label, dashes)));
        }
    }
    let background = view.layers.iter().filter_map(|layer| artist.layer(layer)).collect();
    Group { at: view.at, frame: view.frame, background, foreground }
}

/// The outline and the paint of shape `i`, if it tints a region.
fn as_tint(shapes: &[Shape], i: usize) -> Option<(&Vec<Xy>, Paint)> {
    let Shape::Area { points, paint } = &shapes[i] else { return None };
    let is_arrowhead = i > 0 && is_shaft(shapes, i - 1);
    (paint.opacity < 1.0 && !is_arrowhead).then_some((points, *paint))
}

/// The directions in which a tint of this ink is hatched.
fn directions(ink: Ink) -> &'static [Xy] {
    const SERIES: [&[Xy]; 6] = [&[FALLING], &[LEVEL], &[UPRIGHT], &[RISING], &[LEVEL, UPRIGHT], &[RISING, FALLING]];
    match ink {
        Ink::Series(i) => SERIES[i % SERIES.len()],
        Ink::Muted => &[RISING, FALLING],
        Ink::Infeasible => &[RISING],
        Ink::Second => &[UPRIGHT],
        _ => &[FALLING],
    }
}

struct Artist {
    style: Style,
    frame: Rect,
    dashes: Dashes,
}

impl Artist {
    fn stroke(&self, lines: Vec<Vec<Xy>>, width: f64, dashes: &'static [f64]) -> Element {
        Element::Stroke { lines, pen: Pen { colour: self.style.colour(Ink::Text), width: width.max(HAIRLINE), dashes } }
    }

    fn layer(&self, layer: &Layer) -> Option<Element> {
        let outlines = outlines_of(layer);
        match layer.style {
            LayerStyle::Fill(..) => None,
            LayerStyle::Line(..) => Some(self.stroke(outlines, HAIRLINE, &[])),
            // In dots, so that they are not taken for level lines.
            LayerStyle::Stripes => Some(self.stroke(hatch(&outlines, RISING, 9.0), 0.8, &[0.01, 2.2])),
            LayerStyle::Boundary(_) => {
                Some(self.stroke(outlines.iter().flat_map(|line| ticks(line)).collect(), 0.75, &[]))
            }
        }
    }

    fn line(&self, points: &[Xy], stroke: Stroke, is_shaft: bool) -> Vec<Element> {
        let (lines, Stroke { paint, width, dash }) = (vec![points.to_vec()], stroke);
        if paint.ink == Ink::Grid {
            return vec![self.stroke(lines, 0.6, FINE_DOTS)];
        } else if paint.ink == Ink::Paper {
            return vec![Element::Stroke { lines, pen: Pen::solid(self.style.colour(Ink::Paper), width) }];
        } else if width >= HIGHLIGHT_WIDTH {
            // As a tube: plain for the method's first kind of move, and beaded for its second.
            let dashes: &[f64] = if paint.ink == Ink::Accent { &[] } else { &[0.01, 5.0] };
            let inside = Pen { colour: self.style.colour(Ink::Paper), width: 5.0, dashes };
            return vec![self.stroke(lines.clone(), 6.2, dashes), Element::Stroke { lines, pen: inside }];
        }
        let dashes = if is_shaft { dash.pattern() } else { self.dashes.of(stroke) };
        vec![self.stroke(lines, THINNING * width * paint.opacity.max(0.6), dashes)]
    }

    /// A sample of a curve's dashes, which ties its name to it as the colour did.
    fn underline(&self, label: &Label, dashes: &'static [f64]) -> Element {
        let Rect { min, max } = knockout::bounds(label);
        let (middle, half) = (0.5 * (min[0] + max[0]), (0.5 * (max[0] - min[0]) - 2.0).clamp(11.0, 20.0));
        // As wide as a curve, so that the next line of a key does not cut it away.
        self.stroke(vec![[-half, half].map(|off| [middle + off, max[1] + 1.0]).to_vec()], 1.1, dashes)
    }

    /// The facets come from the back to the front, so each hides those behind it.
    fn facet(&self, points: &[Xy], is_infeasible: bool) -> [Element; 2] {
        let outline = points.iter().chain(points.first()).copied().collect();
        [
            Element::Fill { outlines: vec![points.to_vec()], colour: self.style.colour(Ink::Paper) },
            if is_infeasible {
                self.stroke(vec![outline], 0.7, FINE_DOTS)
            } else {
                self.stroke(vec![outline], HAIRLINE, &[])
            },
        ]
    }

    /// All the tints of a view, those of one paint taken together.
    fn hatched_tints(&self, shapes: &[Shape]) -> Vec<Element> {
        let mut tints: Vec<(Paint, Vec<Vec<Xy>>)> = Vec::new();
        for (outline, paint) in (0..shapes.len()).filter_map(|i| as_tint(shapes, i)) {
            match tints.iter_mut().find(|(known, _)| *known == paint) {
                Some((_, outlines)) => outlines.push(outline.clone()),
                None => tints.push((paint, vec![outline.clone()])),
            }
        }
        tints.into_iter().flat_map(|(paint, outlines)| self.hatched(paint, &outlines)).collect()
    }

    fn hatched(&self, Paint { ink, opacity }: Paint, outlines: &[Vec<Xy>]) -> Vec<Element> {
        // The ground of a view means nothing. A faint infeasible tint marks a side, and a strong one a cell of a map.
        const GROUND: f64 = 0.05;
        const FAINT: f64 = 0.19;
        // Up to this, a tint lies under other lines, and its hatching must be sparse.
        const LIGHT: f64 = 0.35;
        if opacity < GROUND || ink == Ink::Paper {
            return Vec::new();
        } else if ink == Ink::Infeasible && opacity < FAINT {
            let edges: Vec<Vec<Xy>> = outlines.iter().flat_map(|outline| self.inner_edges(outline)).collect();
            let ticks = edges.iter().flat_map(|edge| ticks(edge)).flat_map(|tick| self.frame.clip_line(&tick));
            return vec![self.stroke(ticks.collect(), 0.75, &[]), self.stroke(edges, 0.75, &[])];
        }
        let directions = directions(ink);
        let spacing = if opacity < LIGHT || directions.len() > 1 { 6.5 } else { 4.0 };
        let lines = directions.iter().flat_map(|&direction| hatch(outlines, direction, spacing));
        vec![self.stroke(lines.collect(), 2.8 * opacity * opacity, &[])]
    }

    /// The sides of a polygon that do not run along the frame, each with the polygon on its left.
    fn inner_edges(&self, outline: &[Xy]) -> Vec<Vec<Xy>> {
        let is_clockwise = sides(outline).map(|[a, b]| a[0] * b[1] - a[1] * b[0]).sum::<f64>() > 0.0;
        let inside = self.frame.grown(-0.5);
        let is_inner =
            |&[a, b]: &[Xy; 2]| distance_2d(a, b) > 1.0 && inside.contains([0, 1].map(|i| 0.5 * (a[i] + b[i])));
        sides(outline).filter(is_inner).map(|[a, b]| if is_clockwise { vec![b, a] } else { vec![a, b] }).collect()
    }
}
