//! The subproblem as a surface over the window, with the path on it. A drag turns it.

use super::{Context, Grip, Handle, Panel, PanelControl, Plane, path, symbol};
use crate::formula::Lattice;
use crate::order::Order;
use crate::plot::frame::{Frame, Rect, Scale};
use crate::plot::raster::Grids;
use crate::plot::sheet::{Marker, Sheet, solid};
use crate::plot::{Ink, Shape, Xy};
use crate::scene::{Scene, ViewState, Window};
use crate::text::text;

const CELLS: usize = 40;
/// The angle round the upright axis and the angle above the horizon, in degrees.
const USUAL: Xy = [-35.0, 32.0];

/// For those who cannot drag.
pub fn controls(view: &ViewState) -> Vec<PanelControl> {
    let choices = [
        ("", text!("Turn…")),
        ("left", text!("left")),
        ("right", text!("right")),
        ("up", text!("up")),
        ("down", text!("down")),
    ];
    let [around, above] = view.turn.unwrap_or(USUAL);
    let turn = move |view: &mut ViewState, way: &str| {
        let by = |more: &str, less: &str| 30.0 * (f64::from(way == more) - f64::from(way == less));
        view.turn = Some(turned([around, above], [by("right", "left"), 0.5 * by("down", "up")]));
    };
    vec![PanelControl::menu(text!("Turn"), choices, "", turn)]
}

fn turned([around, above]: Xy, by: Xy) -> Xy {
    [(around + by[0]) % 360.0, (above + by[1]).clamp(0.0, 90.0)]
}

/// Projects the box [−1, 1]² × [0, 1].
struct Eye {
    around: (f64, f64),
    above: (f64, f64),
    middle: Xy,
    unit: f64,
}

impl Eye {
    /// How far behind the middle a point of the floor is.
    fn depth(&self, [u, v]: Xy) -> f64 {
        u * self.around.0 + v * self.around.1
    }

    fn pixel(&self, [u, v]: Xy, height: f64) -> Xy {
        let up = self.depth([u, v]) * self.above.0 + 1.4 * (height - 0.5) * self.above.1;
        [self.middle[0] + self.unit * (u * self.around.1 - v * self.around.0), self.middle[1] - self.unit * up]
    }
}

pub fn draw(panel: &mut Panel, context: &mut Context) -> Sheet {
    panel.remembering(|panel, grids: &mut Grids| {
        let (moment, size, surface) = (&context.moment, context.size, context.surface());
        let (Window { x, y }, problem) =
            (context.view.window.unwrap_or(Window { x: [-2.0, 2.0], y: [-2.0, 2.0] }), moment.problem());
        let (sides, axes) =
            ([x, y].map(Scale::linear), if let Plane::Map(axes) = context.plane { axes } else { [0; 2] });
        let [xs, ys] = sides.map(|side| (0..=CELLS).map(|i| side.value(i as f64 / CELLS as f64)).collect());
        grids.begin(Lattice { base: moment.step().x.clone(), axes, xs, ys });
        let walls: Vec<_> =
            problem.constraints().iter().filter(|c| !c.equality).map(|c| grids.of(&c.function)).collect();
        let values = &grids.combine(&surface).values;

        // The highest tenth is cut off, so that a steep flank does not flatten the rest. A wall rises to that rim.
        let mut sorted: Vec<f64> = values.iter().copied().filter(|v| v.is_finite()).collect();
        sorted.order_by(|&v| v);
        let [low, high] = [0, sorted.len() * 9 / 10].map(|at| sorted.get(at).copied().unwrap_or(0.0));
        let rim = if surface.has_walls() { high + 0.3 * (high - low) } else { high };
        let height =
            |value: f64| if value.is_nan() { 1.0 } else { ((value - low) / (rim - low).max(1e-300)).clamp(0.0, 1.0) };

        let angles = context.view.turn.map_or(USUAL, |turn| turned(turn, [0.0; 2]));
        let [around, above] = angles.map(|angle| angle.to_radians().sin_cos());
        let unit = (size.width / 3.0).min(size.height / (2.9 * above.0 + 1.5 * above.1));
        let eye = Eye { around, above, middle: [size.width / 2.0, size.height / 2.0], unit };
        let whole = Scale::linear([0.0, 1.0]);
        let mut sheet =
            Sheet::new(Frame { rect: Rect { min: [0.0; 2], max: [size.width, size.height] }, x: whole, y: whole });
        let floor = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0]];
        sheet.push(Shape::Line {
            points: floor.map(|at| eye.pixel(at, 0.0)).into(),
            stroke: solid(Ink::Muted.faded(0.5), 1.0),
        });

        // From the back to the front, each facet over those behind it.
        let on_floor = |i: usize, j: usize| [i, j].map(|place| 2.0 * place as f64 / CELLS as f64 - 1.0);
        // A corner beyond a wall is drawn in to that wall, which would otherwise be a saw's edge.
        let is_defined = |[u, v]: Xy| {
            !surface
                .value(
                    &context
                        .plane
                        .lift(&moment.step().x, [sides[0].value(0.5 + u / 2.0), sides[1].value(0.5 + v / 2.0)]),
                )
                .is_nan()
        };
        let place = |at: usize| {
            let (i, j) = (at % (CELLS + 1), at / (CELLS + 1));
            let around = [(1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (-1, -1), (1, -1), (-1, 1)]
                .into_iter()
                .filter(|_| values[at].is_nan());
            let mut around = around.map(|(di, dj)| (i.wrapping_add_signed(di), j.wrapping_add_signed(dj)));
            let inner = around.find(|&(i, j)| i.max(j) <= CELLS && !values[j * (CELLS + 1) + i].is_nan());
            let halve = |[outside, inside]: [Xy; 2], _| {
                let middle = [0, 1].map(|i| 0.5 * (outside[i] + inside[i]));
                if is_defined(middle) { [outside, middle] } else { [middle, inside] }
            };
            inner.map_or(on_floor(i, j), |(a, b)| (0..5).fold([on_floor(i, j), on_floor(a, b)], halve)[0])
        };
        let places: Vec<Xy> = (0..values.len()).map(place).collect();
        let order = |toward: f64| (0..CELLS).map(move |i| if toward > 0.0 { CELLS - 1 - i } else { i });
        for (i, j) in order(around.1).flat_map(|j| order(around.0).map(move |i| (i, j))) {
            let corners = [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)];
            let at = corners.map(|(i, j)| j * (CELLS + 1) + i);
            let [a, b, c, d] = at.map(|at| height(values[at]));
            if a.min(b).min(c).min(d) < 1.0 && (surface.has_walls() || at.iter().all(|&at| !values[at].is_nan())) {
                let [du, dv] = [b + c - a - d, c + d - a - b].map(|rise| rise * 0.35 * CELLS as f64);
                let light = ((0.5 * du * around.1 - 0.5 * dv * around.0 + 0.85) / (1.0 + du * du + dv * dv).sqrt())
                    .clamp(0.0, 1.0);
                let outside = walls.iter().any(|g| at.iter().map(|&at| g.values[at]).sum::<f64>() > 0.0);
                let points: Vec<Xy> =
                    at.into_iter().zip([a, b, c, d]).map(|(at, height)| eye.pixel(places[at], height)).collect();
                // The near wall is cut away, or it would hide all that it holds.
                let [first, second] = [0, 1].map(|k| [0, 1].map(|i| points[k + 2][i] - points[k][i]));
                if surface.has_walls() && first[0] * second[1] > first[1] * second[0] {
                    continue;
                }
                sheet.push(Shape::Area { points, paint: Ink::Facet((a + c) / 2.0, light, outside).into() });
            }
        }

        let lifted = |at: Xy| {
            let place = [0, 1].map(|i| 2.0 * sides[i].share(at[i]) - 1.0);
            let is_inside = place.iter().all(|v| v.abs() <= 1.0);
            if is_inside {
                eye.pixel(place, height(surface.value(&context.plane.lift(&moment.step().x, at))))
            } else {
                [f64::NAN; 2]
            }
        };
        let steps = &moment.steps[..=moment.k.min(300)];
        let points: Vec<Xy> = steps.iter().map(|step| axes.map(|j| step.x[j])).collect();
        let draped = points.windows(2).flat_map(|pair| {
            (0..=12).map(|t| lifted([0, 1].map(|i| pair[0][i] + f64::from(t) / 12.0 * (pair[1][i] - pair[0][i]))))
        });
        sheet.line_in_pixels(&draped.collect::<Vec<_>>(), solid(Ink::Path, 2.0));
        for step in steps.iter().take(30).chain([moment.step()]) {
            let (marker, ink): (Marker, Ink) = path::iterate_marker(step);
            sheet.marker(
                sheet.frame.data(lifted(axes.map(|j| step.x[j]))),
                marker,
                ink,
                if step.k == moment.k { 5.0 } else { 3.0 },
            );
        }
        for (i, j) in axes.into_iter().enumerate() {
            // On whichever of the two edges along this axis is nearer.
            let edge = |side: f64| if i == 0 { [0.0, side] } else { [side, 0.0] };
            let near = edge(-1.2 * eye.depth(edge(1.0)).signum());
            sheet.labels.fixed(eye.pixel(near, 0.0), 0.5, &symbol(&problem.variables()[j]), Ink::Text, 16.0);
        }
        let moved = move |mut scene: Scene, by: Xy| {
            scene.view.turn = Some(turned(scene.view.turn.unwrap_or(USUAL), by.map(|pixels| 0.5 * pixels)));
            scene
        };
        panel.handle = Some(Handle { grip: Grip::Turn, at: [0.0; 2], moved: Box::new(moved) });
        sheet
    })
}
