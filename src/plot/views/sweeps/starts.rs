//! The sweep over starting points, coloured by the solution that each leads to.

use super::key::Key;
use super::{Outcome, Sweep};
use crate::numerics::distance;
use crate::plot::axes::{chart_across, chart_in, name_upward};
use crate::plot::frame::Scale;
use crate::plot::sheet::{Marker, Sheet};
use crate::plot::views::{Context, Handle, Panel, Plane, symbol};
use crate::plot::{Ink, Xy};
use crate::scene::{Layer, Scene, Window};
use crate::text::{number, text};

pub fn draw(panel: &mut Panel, context: &mut Context) -> Sheet {
    panel.with_cache(|panel, (sweep, kept): &mut (Sweep, Option<Window>)| {
        let (step_context, plane) = (context.step_context, context.plane);
        let (start, variables) = (&step_context.setup.start, step_context.problem().variables());
        // A window that was framed follows the path, which a press on this chart changes. The sweep keeps its own.
        let wanted = context.view.window.unwrap_or(Window { x: [-2.0, 2.0], y: [-2.0, 2.0] });
        let window = *kept.insert(
            kept.filter(|_| context.view.framed && sweep.key.ends_with(step_context.problem().text()))
                .unwrap_or(wanted),
        );
        let (x, y) = (Scale::linear(window.x), Scale::linear(window.y));
        let (axes, counts) = if let Plane::LevelSets(axes) = plane { (axes, [48; 2]) } else { ([0; 2], [192, 1]) };
        let options = context.options;
        let case = |[u, v]: Xy| (options.clone(), plane.lift(start, [x.value(u), y.value(v)]));
        let fixed = serde_json::json!([options, window.x, window.y, axes, plane.lift(start, [0.0; 2])]);
        panel.unfinished = !sweep.work(context, fixed.to_string(), counts, &case);

        let mut found: Vec<&[f64]> = Vec::new();
        let is_at = |a: &[f64], b: &[f64]| distance(a, b) <= 2e-3 * x.length();
        for solution in sweep.outcomes().filter_map(|outcome| outcome.solution.as_deref()) {
            if found.len() < 6 && !found.iter().any(|known| is_at(known, solution)) {
                found.push(solution);
            }
        }
        // In order of place, so that colours do not depend on which was found first.
        found.sort_by(|a, b| a[axes[0]].total_cmp(&b[axes[0]]));
        let number = |outcome: &Outcome| {
            outcome.solution.as_ref().map(|solution| found.iter().position(|known| is_at(known, solution)))
        };
        let place = |x: &[f64]| if counts[1] == 1 { [x[0], y.value(0.5)] } else { axes.map(|j| x[j]) };
        let letter = |i: usize| text!("{}", char::from(b'A' + i as u8).to_string());
        let (colour, further) = (|i: usize| Ink::Series(i).faded(0.5), Ink::Accent.faded(0.2));
        let entry = |(i, solution): (usize, &&[f64])| {
            let [across, up] = place(solution);
            let is_in_view = [x.share(across), y.share(up)].iter().all(|share| (0.0..=1.0).contains(share));
            // What is zero but for the tolerance is written as 0.
            let tidy: Vec<f64> = solution.iter().map(|&v| if v.abs() < 1e-6 * x.length() { 0.0 } else { v }).collect();
            let point = number::tuple(&tidy, |v| number::pretty(v, 3));
            let words = if is_in_view || !context.shows(Layer::Solution) {
                letter(i)
            } else {
                text!("{} at ${}$, outside", letter(i), point)
            };
            (vec![colour(i)], words)
        };
        let has_further = sweep.outcomes().any(|outcome| number(outcome) == Some(None));
        let entries =
            found.iter().enumerate().map(entry).chain(has_further.then(|| (vec![further], text!("further solutions"))));
        let key = Key::new(context.size, entries.chain(sweep.unsolved_entries()));
        let name = symbol(&variables[axes[0]]);
        let mut sheet = if counts[1] == 1 {
            chart_across(key.below, x, y, name)
        } else {
            chart_in(key.below, x, y, name, false).without_grid()
        };
        key.draw(&mut sheet);
        if counts[1] > 1 {
            name_upward(&mut sheet, &symbol(&variables[axes[1]]));
        }
        sweep.fill(&mut sheet, |outcome| {
            number(outcome).map_or(outcome.unsolved_paint(), |i| i.map_or(further, colour))
        });
        for (i, solution) in found.iter().enumerate().filter(|_| context.shows(Layer::Solution)) {
            sheet.marker(place(solution), Marker::Star, Ink::Series(i), 5.0);
            sheet.label(place(solution), letter(i), Ink::Text);
        }
        sheet.marker(place(start), Marker::Ring, Ink::Text, 6.0);
        let (base, frame) = (start.clone(), sheet.frame);
        panel.handle = Some(Handle::track(frame.pixel(place(start)), move |scene: Scene, to| {
            scene.with_start(plane.lift(&base, frame.rounded(to)))
        }));
        sheet
    })
}
