//! The cones and the arrows at the probe. Only directions matter to the conditions, so no arrow's length is to scale.

use crate::formula::Vector;
use crate::plot::camera::Plane;
use crate::plot::frame::{distance_2d, keep_side};
use crate::plot::sheet::{Sheet, dashed, solid};
use crate::plot::views::Context;
use crate::plot::{Ink, Paint, Xy};
use crate::problem::{Examination, Problem, SecondOrder};
use crate::text::{Text, text};

/// With more active constraints than this, the arrows of the others would only hide these.
const MOST_ARROWS: usize = 8;
/// Two directions that differ by less than this angle are one.
const SAME: f64 = 1e-6;

/// The yellow of the cone is too light for text, and this ochre is nearest to it.
const CONE_LABEL: Ink = Ink::Series(4);

fn dot(a: Xy, b: Xy) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

fn opposite(a: Xy) -> Xy {
    a.map(|v| -v)
}

/// The directions of the screen that make no acute angle with any of the unit `normals`.
struct Cone {
    normals: Vec<Xy>,
}

impl Cone {
    fn contains(&self, direction: Xy) -> bool {
        self.normals.iter().all(|&normal| dot(normal, direction) <= SAME)
    }

    fn edges(&self) -> Vec<Xy> {
        let mut edges: Vec<Xy> = Vec::new();
        for edge in self.normals.iter().flat_map(|&[x, y]| [[-y, x], [y, -x]]) {
            if self.contains(edge) && edges.iter().all(|&known| distance_2d(known, edge) > SAME) {
                edges.push(edge);
            }
        }
        edges
    }

    /// The cone that the normals span.
    fn polar(&self) -> Self {
        let inward = self.normals.iter().map(|&normal| opposite(normal)).filter(|&inward| self.contains(inward));
        Self { normals: inward.chain(self.edges()).collect() }
    }

    /// Fills it out to `radius`. Returns directions within it for a label, the middle first; none if it has no area.
    fn shade(&self, sheet: &mut Sheet, origin: Xy, radius: f64, paint: Paint) -> Vec<Xy> {
        let rim =
            (0..96).map(|i| (std::f64::consts::TAU * f64::from(i) / 96.0).sin_cos()).map(|(sin, cos)| [cos, -sin]);
        let cut = |polygon: Vec<Xy>, &normal: &Xy| keep_side(&polygon, |corner| -dot(normal, corner));
        let polygon = self.normals.iter().fold(rim.clone().collect(), cut);
        let depth = |direction: Xy| self.normals.iter().map(|&normal| -dot(normal, direction)).fold(1.0, f64::min);
        let mut inside: Vec<Xy> = rim.step_by(3).filter(|&direction| depth(direction) > 0.02).collect();
        inside.sort_by(|&a, &b| depth(b).total_cmp(&depth(a)));
        sheet.area_in_pixels(polygon.into_iter().map(|corner| toward(origin, corner, radius)).collect(), paint);
        inside
    }
}

fn toward(origin: Xy, direction: Xy, length: f64) -> Xy {
    [0, 1].map(|i| origin[i] + length * direction[i])
}

/// The direction of `vector` on the screen; `None` if it has no part in the plane.
fn on_screen(vector: &Vector, plane: Plane) -> Option<Xy> {
    let part = match plane {
        Plane::Graph => [vector[0], 0.0],
        Plane::LevelSets([across, up]) => [vector[across], -vector[up]],
    };
    let length = part[0].hypot(part[1]);
    (length.is_normal() && length > 1e-9 * vector.amax()).then(|| part.map(|v| v / length))
}

/// A label, with the pixels that it may stand beside.
type Name = (Vec<Xy>, Text, Ink);

pub fn draw(sheet: &mut Sheet, examination: &Examination, context: &Context, origin: Xy) {
    let problem = context.step_context.problem();
    let (plane, [width, height]) = (context.plane, sheet.frame.rect.size());
    let size = (0.24 * width.min(height)).clamp(52.0, 130.0);
    let active = examination.conditions.active.iter().zip(&examination.normals);
    let normals: Vec<(usize, Xy)> = active.filter_map(|(&i, normal)| Some((i, on_screen(normal, plane)?))).collect();
    let cone_names = match examination.is_feasible && !examination.normals.is_empty() {
        true => cones(sheet, problem, &normals, plane, origin, size),
        false => Vec::new(),
    };

    let forces = examination.forces.as_ref();
    let mut names: Vec<Name> = Vec::new();
    let mut arrow = |direction: Xy, length: f64, width: f64, name: Text, ink: Ink| {
        sheet.arrow_in_pixels(origin, toward(origin, direction, length), solid(ink, width));
        names.push((vec![toward(origin, direction, length + 3.0), toward(origin, direction, 0.8 * length)], name, ink));
    };
    // The arrows differ in length, and the shorter lie on top, so that each shows where they point the same way.
    if let Some(pull) = forces.and_then(|forces| on_screen(&-&forces.gradient, plane)) {
        arrow(pull, 1.12 * size, 2.4, text!("$−∇f$"), Ink::Text);
    }
    for (k, &(i, direction)) in normals.iter().enumerate().take(MOST_ARROWS) {
        let covered = normals[..k].iter().filter(|(_, other)| distance_2d(*other, direction) < 0.1).count();
        let name = text!("$∇{}$", problem.constraints()[i].name.as_str());
        arrow(direction, 0.76 * size * 0.65f64.powi(covered as i32), 2.8, name, Ink::Series(i));
    }
    let descent = forces.and_then(|forces| forces.descent.as_ref()).filter(|_| examination.is_feasible);
    let bend = examination.curvature.as_ref().filter(|curvature| curvature.verdict == SecondOrder::Fails);
    if let Some(direction) = descent.and_then(|descent| on_screen(&descent.direction, plane)) {
        arrow(direction, 0.58 * size, 3.6, text!("descent $d$"), Ink::Accent);
    } else if let Some(direction) = bend.and_then(|curvature| on_screen(curvature.direction.as_ref()?, plane)) {
        arrow(direction, 0.58 * size, 3.6, text!("$L$ curves down along $d$"), Ink::Accent);
    }
    if forces.is_some_and(|forces| forces.gradient.amax() == 0.0) {
        names.insert(0, (vec![origin], text!("$∇f = 0$"), Ink::Text));
    }
    for (&i, _) in examination.conditions.active.iter().zip(&examination.normals).filter(|(_, g)| g.amax() == 0.0) {
        names.push((vec![origin], text!("$∇{} = 0$", problem.constraints()[i].name.as_str()), Ink::Series(i)));
    }
    names.into_iter().for_each(|(spots, name, ink)| sheet.labels.beside(spots, &name, ink));
    // The cones' names are long. In a small picture they would lie across the arrows, so they go into a key.
    // That needs colour, which a printed figure may lack.
    for (spots, name, ink) in cone_names.into_iter().filter(|(spots, ..)| !spots.is_empty()) {
        if context.is_on_screen && (width < 440.0 || height < 260.0) {
            sheet.labels.key(&name, ink)
        } else {
            sheet.labels.beside(spots, &name, ink)
        }
    }
    if problem.dimension() > 2 {
        sheet.labels.note(&text!("the arrows are projected onto it"), Ink::Text);
    }
}

/// The linearised feasible directions, and the cone of the active gradients, which is polar to them.
fn cones(
    sheet: &mut Sheet,
    problem: &Problem,
    normals: &[(usize, Xy)],
    plane: Plane,
    origin: Xy,
    size: f64,
) -> Vec<Name> {
    let sides =
        |&(i, normal): &(usize, Xy)| [Some(normal), problem.constraints()[i].equality.then(|| opposite(normal))];
    let mut feasible = Cone { normals: normals.iter().flat_map(sides).flatten().collect() };
    let mut gradients = feasible.polar();
    if let Plane::Graph = plane {
        [&mut feasible, &mut gradients].into_iter().for_each(|cone| cone.normals.extend([[0.0, 1.0], [0.0, -1.0]]));
    }
    let mut names = Vec::new();
    let all = [
        (feasible, Ink::Second.faded(0.22), Ink::Second, text!("linearised feasible directions")),
        (gradients, Ink::Cone.faded(0.42), CONE_LABEL, text!("cone of the gradients")),
    ];
    for (cone, paint, ink, name) in all.into_iter().take(if normals.is_empty() { 1 } else { 2 }) {
        let inside = cone.shade(sheet, origin, size, paint);
        // A cone with no area is a ray or a line, and needs a broad stroke to be seen.
        let stroke = if inside.is_empty() { solid(paint.ink.faded(0.5), 8.0) } else { dashed(paint.ink, 1.3) };
        let edges = cone.edges();
        edges.iter().for_each(|&edge| _ = sheet.line_in_pixels(&[origin, toward(origin, edge, size)], stroke));
        let spots = if inside.is_empty() { edges } else { inside };
        names.push((spots.into_iter().map(|direction| toward(origin, direction, size)).collect(), name, ink));
    }
    names
}
