//! Sweeps: a grid of runs over two options, or over the starting points. A press loads the run under it.

mod key;
pub mod options;
pub mod starts;

use super::Context;
use crate::methods::{Given, Status, key::MAX_STEPS};
use crate::plot::sheet::{Sheet, solid};
use crate::plot::{Ink, Paint, Shape};
use crate::run::TypedRun;
use crate::text::text;

/// A run of a sweep gets no more steps than this.
const MOST_STEPS: f64 = 300.0;

/// What is kept of a run.
#[derive(Clone)]
struct Outcome {
    /// `None` unless it converged.
    solution: Option<Vec<f64>>,
    status: Option<Status>,
    steps: usize,
    infeasible_steps: usize,
}

/// A square of cells that is filled from coarse to fine, a step of a run at a time.
#[derive(Default)]
struct Sweep {
    /// Everything that the runs depend on.
    key: String,
    counts: [usize; 2],
    /// The steps that each run may take.
    max_steps: usize,
    /// The cells that are still to do, the next one last.
    pending: Vec<usize>,
    running: Option<TypedRun>,
    /// `None` while pending; within, `None` if the options were refused.
    cells: Vec<Option<Option<Outcome>>>,
}

const STRIDES: [usize; 4] = [1, 2, 4, 8];

impl Sweep {
    /// `case` gives the options and the start at a place in the unit square. Says whether the sweep is complete.
    fn work(
        &mut self,
        context: &mut Context,
        key: String,
        counts: [usize; 2],
        case: &dyn Fn([f64; 2]) -> (Given, Vec<f64>),
    ) -> bool {
        let (problem, id) = (context.step_context.problem(), context.method.info().id);
        let key = format!("{id} {key} {}", problem.text());
        if self.key != key {
            let max_steps = context.step_context.setup.settings.number(MAX_STEPS).min(MOST_STEPS) as usize;
            let coarseness = |at: &usize| {
                STRIDES
                    .iter()
                    .filter(|&&stride| {
                        (at % counts[0]).is_multiple_of(stride) && (at / counts[0]).is_multiple_of(stride)
                    })
                    .count()
            };
            let pending = (1..=STRIDES.len())
                .flat_map(|level| (0..counts[0] * counts[1]).filter(move |at| coarseness(at) == level))
                .collect();
            *self = Self { key, counts, max_steps, pending, running: None, cells: vec![None; counts[0] * counts[1]] };
        }
        while let Some(&at) = self.pending.last().filter(|_| (context.has_time)()) {
            let Some(run) = &mut self.running else {
                let (mut options, start) = case(
                    [(at % counts[0], 0), (at / counts[0], 1)]
                        .map(|(place, i)| (place as f64 + 0.5) / counts[i] as f64),
                );
                options.insert("max_steps".into(), self.max_steps.into());
                self.running = TypedRun::new(problem.clone(), Some(id), &options, Some(&start)).ok();
                if self.running.is_none() {
                    (self.cells[at], _) = (Some(None), self.pending.pop());
                }
                continue;
            };
            if !run.advance() {
                let step_context = run.step_context(usize::MAX);
                let solution = step_context
                    .ending
                    .filter(|ending| ending.status == Status::Converged)
                    .map(|_| step_context.solution().map_or(&step_context.step().x, |found| &found.x).clone());
                let infeasible_steps = step_context.steps[1..].iter().filter(|step| !step.feasible).count();
                self.cells[at] = Some(Some(Outcome {
                    solution,
                    status: step_context.ending.map(|ending| ending.status),
                    steps: step_context.k,
                    infeasible_steps,
                }));
                (self.running, _) = (None, self.pending.pop());
            }
        }
        self.pending.is_empty()
    }

    fn outcomes(&self) -> impl Iterator<Item = &Outcome> {
        self.cells.iter().flatten().flatten()
    }

    /// The entries of the key for the runs that did not converge, of the kinds that occur.
    fn unsolved_entries(&self) -> Vec<key::Entry> {
        let statuses = || self.outcomes().filter(|outcome| outcome.solution.is_none()).map(|outcome| outcome.status);
        let failures = || statuses().filter(|&status| status != Some(Status::StepLimit));
        let failure = failures().next().map(|first| match first {
            _ if failures().any(|status| status != first) => text!("no solution found"),
            Some(Status::Stalled) => text!("stalled"),
            Some(Status::Infeasible) => text!("infeasible"),
            Some(Status::Unbounded) => text!("unbounded"),
            Some(Status::Diverged) => text!("diverged"),
            _ => text!("undefined"),
        });
        let slow =
            statuses().any(|status| status == Some(Status::StepLimit)).then(|| text!("over {} steps", self.max_steps));
        [(OUT_OF_STEPS, slow), (FAILED, failure)]
            .into_iter()
            .filter_map(|(paint, words)| Some((vec![paint], words?)))
            .collect()
    }

    /// Says how far the work has come, and why any cell is empty.
    fn add_notes(&self, sheet: &mut Sheet) {
        if self.cells.iter().any(|cell| matches!(cell, Some(None))) {
            sheet.labels.note(&text!("blank: the method refuses these values"), Ink::Text);
        }
        if !self.pending.is_empty() {
            let (done, rect) = (1.0 - self.pending.len() as f64 / self.cells.len() as f64, sheet.frame.rect);
            let points = vec![rect.min, [rect.min[0] + done * rect.size()[0], rect.min[1]]];
            sheet.push(Shape::Line { points, stroke: solid(Ink::Text, 3.0) });
            sheet.labels.key(&text!("computing: {}%", (100.0 * done) as usize), Ink::Text);
        }
    }

    /// Fills the frame. A cell that is still to do shows the nearest coarser one.
    fn fill(&self, sheet: &mut Sheet, paint: impl Fn(&Outcome) -> Paint) {
        let ([across, down], rect) = (self.counts, sheet.frame.rect);
        // Whole pixels, so that no seam shows between neighbours.
        let corner = |i: usize, j: usize| {
            [
                rect.min[0] + rect.size()[0] * i as f64 / across as f64,
                rect.max[1] - rect.size()[1] * j as f64 / down as f64,
            ]
            .map(f64::round)
        };
        for j in 0..down {
            let known = |i: usize| {
                STRIDES.iter().find_map(|stride| self.cells[(j - j % stride) * across + i - i % stride].as_ref())
            };
            let row: Vec<(usize, Option<Paint>)> =
                (0..across).map(|i| (i, known(i).map_or(Some(PENDING), |cell| cell.as_ref().map(&paint)))).collect();
            for run in row.chunk_by(|a, b| a.1 == b.1) {
                let (from, to) = (run[0].0, run[0].0 + run.len());
                run[0].1.inspect(|&paint| {
                    sheet.push(Shape::Area {
                        points: vec![corner(from, j), corner(to, j), corner(to, j + 1), corner(from, j + 1)],
                        paint,
                    })
                });
            }
        }
        self.add_notes(sheet);
    }
}

const PENDING: Paint = Paint { ink: Ink::Muted, opacity: 0.08 };
const OUT_OF_STEPS: Paint = Paint { ink: Ink::Muted, opacity: 0.3 };
const FAILED: Paint = Paint { ink: Ink::Text, opacity: 0.62 };

impl Outcome {
    /// Of a run that did not converge.
    fn unsolved_paint(&self) -> Paint {
        if self.status == Some(Status::StepLimit) { OUT_OF_STEPS } else { FAILED }
    }
}
