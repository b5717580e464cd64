//! The sweep over starting points, coloured by the solution that each leads to.

use super::{Outcome, Sweep, UNSOLVED, below_key, key};
use crate::numerics::distance;
use crate::plot::axes::chart_in;
use crate::plot::frame::Scale;
use crate::plot::sheet::{Marker, Sheet};
use crate::plot::views::{Context, Handle, Panel, Plane, symbol};
use crate::plot::{Ink, Xy};
use crate::scene::{Scene, Window};
use crate::text::text;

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
        let further = Ink::Accent.faded(0.2);
        let mut sheet = chart_in(below_key(context), x, y, symbol(&variables[axes[0]]), false).without_grid();
        sweep.fill(&mut sheet, |outcome| {
            number(outcome).map_or(UNSOLVED, |i| i.map_or(further, |i| Ink::Series(i).faded(0.5)))
        });
        let has = |wanted: Option<Option<usize>>| sweep.outcomes().any(|outcome| number(outcome) == wanted);
        let entries = [(None, UNSOLVED, text!("unsolved")), (Some(None), further, text!("further solutions"))];
        key(&mut sheet, entries.into_iter().filter(|(kind, ..)| has(*kind)).map(|(_, paint, words)| (paint, words)));

        let place = |x: &[f64]| if counts[1] == 1 { [x[0], y.value(0.5)] } else { axes.map(|j| x[j]) };
        for (i, solution) in found.iter().enumerate() {
            sheet.marker(place(solution), Marker::Star, Ink::Series(i), 5.0);
            sheet.label(place(solution), text!("{}", char::from(b'A' + i as u8).to_string()), Ink::Text);
        }
        sheet.marker(place(start), Marker::Ring, Ink::Text, 6.0);
        let (base, frame) = (start.clone(), sheet.frame);
        panel.handle = Some(Handle::track(frame.pixel(place(start)), move |scene: Scene, to| {
            scene.with_start(plane.lift(&base, frame.rounded(to)))
        }));
        sheet
    })
}
