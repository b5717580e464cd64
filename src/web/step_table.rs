//! The table of steps, round the step on view.

use super::paths::PathColumns;
use crate::plot::{Stage, symbol};
use crate::run::{Column, Columns};
use crate::scene::Layer;
use crate::text::number::plain;
use crate::text::typeset::html;
use serde::Serialize;

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Table {
    headings_html: Vec<String>,
    /// Each row's step, whether it is feasible, and its cells.
    rows: Vec<(usize, bool, Vec<String>)>,
}

impl Table {
    pub fn of(stage: &Stage) -> Self {
        const ROWS: usize = 120;
        let steps = stage.run.steps();
        let steps = if stage.shows(Layer::Solution) { steps } else { &steps[..=stage.k()] };
        let columns = Columns::new(
            stage.step_context().map_or(&[], |step_context| step_context.problem().variables()),
            false,
            steps,
        );
        // The columns of a user's paths stand beside the run's variables. A path may have more rows than the run.
        let (paths, at) =
            (PathColumns::of(&stage.run), 1 + stage.step_context().map_or(0, |context| context.problem().dimension()));
        let mut headings_html: Vec<String> =
            columns.headings().iter().map(|(Column::Symbol(name) | Column::Name(name))| html(&symbol(name))).collect();
        let width = headings_html.len();
        headings_html.splice(at..at, paths.headings_html());
        let row = |k: usize| {
            let mut numbers = steps.get(k).map_or_else(|| vec![Some(k as f64)], |step| columns.row(step));
            numbers.resize(width, None);
            let mut cells: Vec<String> =
                numbers.into_iter().map(|number| number.map(cell).unwrap_or_default()).collect();
            cells.splice(at..at, paths.cells(k));
            (k, steps.get(k).is_none_or(|step| step.feasible), cells)
        };
        let first = (stage.position() / (ROWS / 3)).saturating_sub(1) * (ROWS / 3);
        Self { headings_html, rows: (first..=stage.run.last_step_with_paths()).take(ROWS).map(row).collect() }
    }
}

pub fn cell(v: f64) -> String {
    plain(v, 6).replace('-', "−")
}
