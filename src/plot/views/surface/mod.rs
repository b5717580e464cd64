//! The subproblem as a surface over the window, with the path on it. A drag turns it.

mod axes;
mod facets;

use super::boundaries::without_rounding;
use super::{Context, DragKind, Handle, Panel, PanelControl, Plane, path, symbol};
use crate::formula::Lattice;
use crate::plot::frame::{Frame, Rect, Scale};
use crate::plot::raster::{GridCache, Values};
use crate::plot::sheet::{Marker, Sheet, solid};
use crate::plot::{Ink, Shape, Xy};
use crate::scene::{Layer, Scene, ViewState, Window};
use crate::text::text;
use facets::{Corner, cut, in_bands, normal};

/// The height of the box, whose floor is 2 wide.
const TALL: f64 = 1.4;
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
struct Projection {
    around: (f64, f64),
    above: (f64, f64),
    middle: Xy,
    unit: f64,
}

impl Projection {
    /// How far behind the middle a point of the floor is.
    fn depth(&self, [u, v]: Xy) -> f64 {
        u * self.around.0 + v * self.around.1
    }

    fn pixel(&self, [u, v]: Xy, height: f64) -> Xy {
        let up = self.depth([u, v]) * self.above.0 + TALL * (height - 0.5) * self.above.1;
        [self.middle[0] + self.unit * (u * self.around.1 - v * self.around.0), self.middle[1] - self.unit * up]
    }
}

pub fn draw(panel: &mut Panel, context: &mut Context) -> Sheet {
    panel.with_cache(|panel, grids: &mut GridCache| {
        let (step_context, size, surface) = (&context.step_context, context.size, context.surface());
        let (Window { x, y }, problem) =
            (context.view.window.unwrap_or(Window { x: [-2.0, 2.0], y: [-2.0, 2.0] }), step_context.problem());
        let (sides, axes) =
            ([x, y].map(Scale::linear), if let Plane::LevelSets(axes) = context.plane { axes } else { [0; 2] });
        // A large view has finer facets, unless a drag needs it to be quick.
        let cells = if size.width.min(size.height) > 360.0 && context.coarseness <= 1.0 { 48 } else { 32 };
        let [xs, ys] = sides.map(|side| (0..=cells).map(|i| side.value(i as f64 / cells as f64)).collect());
        grids.begin(Lattice { base: step_context.step().x.clone(), axes, xs, ys }, &[]);
        let constraints: Vec<_> = problem
            .constraints()
            .iter()
            .take(12)
            .map(|c| (c, without_rounding(step_context, c, grids.of(&c.function))))
            .collect();
        let whole = grids.sum(&surface).whole();
        let values = &grids.masked(&whole, &context.formulas()).first(whole.values.len()).values;

        // The highest tenth is cut off, so that a steep flank does not flatten the rest. A barrier rises to that height.
        let mut sorted: Vec<f64> = values.iter().copied().filter(|v| v.is_finite()).collect();
        sorted.sort_by(f64::total_cmp);
        let [low, high] = [0, sorted.len() * 9 / 10].map(|at| sorted.get(at).copied().unwrap_or(0.0));
        // A surface with no steep flank, such as a plane, is shown whole.
        let gentle_top = sorted.last().copied().filter(|top| top - high <= 0.35 * (high - low));
        let rim = if surface.has_bounded_domain() { high + 0.3 * (high - low) } else { gentle_top.unwrap_or(high) };
        let height =
            |value: f64| if value.is_nan() { 2.0 } else { ((value - low) / (rim - low).max(1e-300)).clamp(0.0, 2.0) };

        let angles = context.view.turn.map_or(USUAL, |turn| turned(turn, [0.0; 2]));
        let [around, above] = angles.map(|angle| angle.to_radians().sin_cos());
        let margin = if self::axes::has_values(size.height) { [110.0, 30.0] } else { [0.0; 2] };
        let unit = ((size.width - margin[0]) / 3.0).min((size.height - margin[1]) / (2.9 * above.0 + 1.5 * above.1));
        let projection =
            Projection { around, above, middle: [size.width / 2.0, (size.height - margin[1]) / 2.0], unit };
        let whole = Scale::linear([0.0, 1.0]);
        let mut sheet =
            Sheet::new(Frame { rect: Rect { min: [0.0; 2], max: [size.width, size.height] }, x: whole, y: whole });
        let names = axes.map(|j| symbol(&problem.variables()[j]));
        self::axes::draw(&mut sheet, &projection, [sides[0], sides[1], Scale::linear([low, rim])], names);

        // From the back to the front, each facet over those behind it.
        let on_floor = |i: usize, j: usize| [i, j].map(|place| 2.0 * place as f64 / cells as f64 - 1.0);
        let point = |[u, v]: Xy| {
            context.plane.lift(&step_context.step().x, [sides[0].value(0.5 + u / 2.0), sides[1].value(0.5 + v / 2.0)])
        };
        let height_at = |at: Xy| height(surface.value(&point(at)));
        let order = |toward: f64| (0..cells).map(move |i| if toward > 0.0 { cells - 1 - i } else { i });
        for (i, j) in order(around.1).flat_map(|j| order(around.0).map(move |i| (i, j))) {
            let corners = [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)];
            let at = corners.map(|(i, j)| j * (cells + 1) + i);
            if !surface.has_bounded_domain() && at.iter().any(|&at| values[at].is_nan()) {
                continue;
            }
            // Each part of the cell, and whether it is infeasible.
            let cell: Vec<Corner> =
                corners.iter().zip(at).map(|(&(i, j), at)| (on_floor(i, j), height(values[at]))).collect();
            let mut parts = vec![(cell, false)];
            for (constraint, g) in constraints.iter().filter(|_| !surface.has_bounded_domain()) {
                let is_beyond = |at: Xy| constraint.function.value(&point(at)) > 0.0;
                match at.iter().filter(|&&at| g.values[at] > 0.0).count() {
                    0 => {}
                    4 => parts.iter_mut().for_each(|part| part.1 |= !constraint.equality),
                    _ => {
                        let split = |(part, outside): (Vec<Corner>, bool)| {
                            let [within, beyond] =
                                cut(&part, |corner| is_beyond(corner.0), is_beyond, |at| (at, height_at(at)));
                            [(within, outside), (beyond, outside || !constraint.equality)]
                        };
                        parts = parts.into_iter().flat_map(split).filter(|part| part.0.len() > 2).collect();
                    }
                }
            }
            let depth =
                |part: &[Corner]| part.iter().map(|corner| projection.depth(corner.0)).sum::<f64>() / part.len() as f64;
            parts.sort_by(|a, b| depth(&b.0).total_cmp(&depth(&a.0)));
            for (part, outside) in parts {
                for (facet, level) in in_bands(part, &height_at) {
                    let [u, v, up] = normal(&facet, TALL);
                    // The near side of a barrier is cut away, or it would hide all that it holds.
                    if facet.len() < 3
                        || (surface.has_bounded_domain() && up * above.0 < projection.depth([u, v]) * above.1)
                    {
                        continue;
                    }
                    let light = (0.5 * (v * around.0 - u * around.1) + 0.85 * up) / u.hypot(v).hypot(up).max(1e-300);
                    let points = facet.iter().map(|&(at, height)| projection.pixel(at, height)).collect();
                    sheet.push(Shape::Area { points, paint: Ink::Facet(level, light.clamp(0.0, 1.0), outside).into() });
                }
            }
        }

        let lifted = |at: Xy| {
            let place = [0, 1].map(|i| 2.0 * sides[i].share(at[i]) - 1.0);
            let is_inside = place.iter().all(|v| v.abs() <= 1.0);
            if is_inside { projection.pixel(place, height_at(place).min(1.0)) } else { [f64::NAN; 2] }
        };
        let steps = if context.shows(Layer::Path) { &step_context.steps[..=step_context.k.min(300)] } else { &[] };
        let points: Vec<Xy> = steps.iter().map(|step| axes.map(|j| step.x[j])).collect();
        let draped = points.windows(2).flat_map(|pair| {
            (0..=12).map(|t| lifted([0, 1].map(|i| pair[0][i] + f64::from(t) / 12.0 * (pair[1][i] - pair[0][i]))))
        });
        sheet.line_in_pixels(&draped.collect::<Vec<_>>(), solid(Ink::Path, 2.0));
        for step in steps.iter().take(30).chain(steps.first().map(|_| step_context.step())) {
            let (marker, ink): (Marker, Ink) = path::iterate_marker(step);
            sheet.marker(
                sheet.frame.data(lifted(axes.map(|j| step.x[j]))),
                marker,
                ink,
                if step.k == step_context.k { 5.0 } else { 3.0 },
            );
        }
        let moved = move |mut scene: Scene, by: Xy| {
            scene.view.turn = Some(turned(scene.view.turn.unwrap_or(USUAL), by.map(|pixels| 0.5 * pixels)));
            scene
        };
        panel.handle = Some(Handle { kind: DragKind::Turn, jumps: false, at: [0.0; 2], moved: Box::new(moved) });
        sheet
    })
}
