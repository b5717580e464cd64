//! The Moreau envelope beside f, and the proximal map, along a line through the step.

use crate::formula::Vector;
use crate::methods::key;
use crate::methods::regulariser;
use crate::numerics::{Outcome, Regulariser, along, difference, distance};
use crate::plot::Ink;
use crate::plot::axes::{chart, extent, padded, round_up_finely};
use crate::plot::frame::Scale;
use crate::plot::sheet::{Marker, Sheet, dashed, dotted, solid};
use crate::plot::views::{Context, Panel, symbol};
use crate::text::{Text, text};

/// The points origin + t·direction, for t between `ends`.
#[derive(Clone, PartialEq)]
struct Section {
    origin: Vec<f64>,
    direction: Vec<f64>,
    ends: [f64; 2],
}

impl Section {
    /// One variable is its own line. Otherwise it runs from the step's origin toward the end of the run.
    fn of(context: &Context) -> (Self, Text) {
        let (step_context, window) =
            (&context.step_context, context.view.window.map_or([-2.0, 2.0], |window| window.x));
        let x = &step_context.before().x;
        if x.len() == 1 {
            return (
                Self { origin: vec![0.0], direction: vec![1.0], ends: window },
                symbol(&step_context.problem().variables()[0]),
            );
        }
        let way = Vector::from_vec(difference(&step_context.steps[step_context.steps.len() - 1].x, x));
        let reach = round_up_finely(way.norm().clamp(1e-6 * (window[1] - window[0]), 1e100));
        let direction = way.try_normalize(1e-200).unwrap_or_else(|| Vector::from_fn(x.len(), |j, _| f64::from(j == 0)));
        (
            Self { origin: x.clone(), direction: direction.as_slice().to_vec(), ends: [-0.3 * reach, 1.7 * reach] },
            text!("distance"),
        )
    }

    fn at(&self, t: f64) -> Vec<f64> {
        along(&self.origin, t, &self.direction)
    }
}

/// The proximal points of some points of a section, between which the map is close to linear.
#[derive(Default)]
struct Nodes {
    made_for: Option<(u64, Section, Regulariser)>,
    /// The proximal point is empty where there is none.
    nodes: Vec<(f64, Vec<f64>)>,
}

impl Nodes {
    fn update(&mut self, context: &Context, section: &Section, regulariser: Regulariser) {
        let key = Some((context.run_id, section.clone(), regulariser));
        if self.made_for == key {
            return;
        }
        let (problem, start) = (context.step_context.problem(), &context.step_context.solving().x);
        let node = |t: f64, near: &[f64]| {
            // Where f is not convex, starting from x itself keeps the picture from depending on the order of the nodes.
            let (x, near) = (section.at(t), if near.is_empty() { start } else { near });
            let is_own_start = problem.is_convex() != Some(true) && problem.undefined_at(&x).is_none();
            let settled = regulariser.resolve(problem, &x, if is_own_start { &x } else { near }, &[]);
            (t, if settled.outcome == Outcome::Runaway || !settled.within { Vec::new() } else { settled.x })
        };
        let (span, most) = (Scale::linear(section.ends), if start.len() <= 4 { 60 } else { 10 });
        let mut pending: Vec<_> = (0..=6).rev().map(|i| node(span.value(f64::from(i) / 6.0), &[])).collect();
        self.nodes = pending.pop().into_iter().collect();
        while let (Some(left), Some(right)) = (self.nodes.last(), pending.last()) {
            let share = (right.0 - left.0) / span.length();
            let middle = (share > 0.004 && self.nodes.len() < most).then(|| node(0.5 * (left.0 + right.0), &left.1));
            let bends = |middle: &(f64, Vec<f64>)| match [left, middle, right].map(|node| node.1.is_empty()) {
                [false, false, false] => {
                    distance(&middle.1, &along(&left.1, 0.5, &difference(&right.1, &left.1))) > 1e-3 * span.length()
                }
                empty => empty.contains(&false),
            };
            match middle.filter(bends) {
                Some(middle) => pending.push(middle),
                None => self.nodes.extend(pending.pop()),
            }
        }
        self.made_for = key;
    }

    /// The envelope's value. The error in the proximal point enters it only squared.
    fn envelope(&self, context: &Context, section: &Section, regulariser: Regulariser, t: f64) -> f64 {
        let i = self.nodes.partition_point(|node| node.0 < t).clamp(1, self.nodes.len() - 1);
        let ((a, left), (b, right)) = (&self.nodes[i - 1], &self.nodes[i]);
        let between = along(left, (t - a) / (b - a), &difference(right, left));
        let value =
            |y: &Vec<f64>| context.step_context.problem().objective().value(y) + regulariser.value(&section.at(t), y);
        if between.is_empty() {
            f64::NAN
        } else {
            [left, right, &between].into_iter().map(value).fold(f64::NAN, f64::min)
        }
    }
}

fn regulariser_of(context: &Context) -> Regulariser {
    regulariser(&context.step_context.setup.settings, context.step_context.solving().get(key::LAMBDA))
}

pub fn draw(panel: &mut Panel, context: &mut Context) -> Sheet {
    panel.with_cache(|panel, nodes: &mut Nodes| {
        let (problem, (section, name), regulariser) =
            (context.step_context.problem(), Section::of(context), regulariser_of(context));
        nodes.update(context, &section, regulariser);
        let f = |t: f64| {
            Some(section.at(t))
                .filter(|x| problem.violation(x) <= 1e-9)
                .map_or(f64::NAN, |x| problem.objective().value(&x))
        };
        let envelope = |t: f64| nodes.envelope(context, &section, regulariser, t);
        let here = if section.origin.len() == 1 { context.step_context.before().x[0] } else { 0.0 };
        let ts = (2..=18).map(|i| Scale::linear(section.ends).value(f64::from(i) / 20.0));
        // With the start in it, the scale mostly suits all later steps.
        let start = if section.origin.len() == 1 { context.step_context.steps[0].x[0] } else { here };
        let heights = padded(
            extent(ts.map(envelope).chain([here, start].into_iter().flat_map(|t| [f(t), envelope(t)])))
                .unwrap_or([0.0; 2]),
            0.2,
        );
        let [x, y] = panel.stable_scales(context, [Scale::linear(section.ends), Scale::linear(heights)]);
        let mut sheet = chart(context.size, x, y, name, false);
        let objective = sheet.graph(f, solid(Ink::Muted, 2.0));
        let curve = sheet.graph(envelope, solid(Ink::Accent, 2.8));
        sheet.line([[here, f(here)], [here, envelope(here)]], dotted(Ink::Path, 1.5));
        sheet.marker([here, f(here)], Marker::Disc, Ink::Path, 4.2);
        sheet.marker([here, envelope(here)], Marker::Disc, Ink::Accent, 4.2);
        sheet.label(
            [here, f(here)],
            text!("$x{}$", crate::text::number::superscript(context.step_context.before().k as i64)),
            Ink::Text,
        );
        let name =
            if problem.is_convex() == Some(true) { text!("envelope") } else { text!("envelope, by local search") };
        sheet.label_line(&curve, 0.8, name, Ink::Accent);
        sheet.labels.prefer_below();
        sheet.label_line(&objective, 0.7, text!("$f$"), Ink::Muted);
        sheet
    })
}

/// For one variable: the proximal point of each x, with the iterates as a cobweb.
pub fn draw_map(panel: &mut Panel, context: &mut Context) -> Sheet {
    panel.with_cache(|panel, nodes: &mut Nodes| {
        let (step_context, (section, name)) = (&context.step_context, Section::of(context));
        nodes.update(context, &section, regulariser_of(context));
        let [x, y] = panel.stable_scales(context, [Scale::linear(section.ends); 2]);
        let mut sheet = chart(context.size, x, y, name, false);
        let diagonal = sheet.line(x.ends.map(|t| [t, t]), dashed(Ink::Muted, 1.3));
        let curve = sheet.line(
            nodes.nodes.iter().map(|(t, y)| [*t, y.first().copied().unwrap_or(f64::NAN)]),
            solid(Ink::Accent, 2.8),
        );
        let moves = step_context.steps[..=step_context.solving().k].windows(2).take(200);
        let web: Vec<_> = moves
            .flat_map(|pair| pair[1].vector(key::PROX).first().map(|&y| [[pair[0].x[0]; 2], [pair[0].x[0], y]]))
            .flatten()
            .collect();
        sheet.line(web.iter().copied(), solid(Ink::Path.faded(0.6), 1.2));
        if let Some(&last) = web.last() {
            sheet.marker(last, if step_context.k == 0 { Marker::Ring } else { Marker::Disc }, Ink::Path, 4.6);
        }
        sheet.label_line(&curve, 0.8, text!("$prox(x)$"), Ink::Accent);
        sheet.labels.prefer_below();
        sheet.label_line(&diagonal, 0.85, text!("$x$"), Ink::Muted);
        sheet
    })
}
