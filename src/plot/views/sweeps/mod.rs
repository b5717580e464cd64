//! Sweeps: a grid of runs over two options, or over the starting points. A press loads the run under it.

pub mod options;
pub mod starts;

use super::Context;
use crate::methods::{Given, Status, key};
use crate::plot::sheet::Sheet;
use crate::plot::{Ink, Paint, Shape};
use crate::run::TypedRun;
use crate::text::Text;

/// A run of a sweep gets no more steps than this.
const MOST_STEPS: f64 = 300.0;

/// What is kept of a run.
#[derive(Clone)]
struct Outcome {
    /// `None` unless it converged.
    solution: Option<Vec<f64>>,
    steps: usize,
    infeasible_steps: usize,
}

/// A square of cells that is filled from coarse to fine, a step of a run at a time.
#[derive(Default)]
struct Sweep {
    /// Everything that the runs depend on.
    key: String,
    counts: [usize; 2],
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
            *self = Self { key, counts, pending, running: None, cells: vec![None; counts[0] * counts[1]] };
        }
        while let Some(&at) = self.pending.last().filter(|_| (context.has_time)()) {
            let Some(run) = &mut self.running else {
                let (mut options, start) = case(
                    [(at % counts[0], 0), (at / counts[0], 1)]
                        .map(|(place, i)| (place as f64 + 0.5) / counts[i] as f64),
                );
                options.insert(
                    "max_steps".into(),
                    context.step_context.setup.settings.number(key::MAX_STEPS).min(MOST_STEPS).into(),
                );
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
                self.cells[at] = Some(Some(Outcome { solution, steps: step_context.k, infeasible_steps }));
                (self.running, _) = (None, self.pending.pop());
            }
        }
        self.pending.is_empty()
    }

    fn outcomes(&self) -> impl Iterator<Item = &Outcome> {
        self.cells.iter().flatten().flatten()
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
                (0..across).map(|i| (i, known(i).and_then(Option::as_ref).map(&paint))).collect();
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
    }
}

const UNSOLVED: Paint = Paint { ink: Ink::Muted, opacity: 0.3 };

/// A row of swatches above the frame, each with the words after it.
fn key(sheet: &mut Sheet, entries: impl IntoIterator<Item = (Paint, Text)>) {
    let mut left = 4.0;
    for (paint, words) in entries {
        sheet.push(Shape::Area {
            points: vec![[left, 4.0], [left + 12.0, 4.0], [left + 12.0, 16.0], [left, 16.0]],
            paint,
        });
        sheet.labels.fixed([left + 15.0, 10.0], 0.0, &words, Ink::Text, 12.5);
        left += 25.0 + crate::plot::labels::width(&crate::text::typeset::runs(&words), 12.5);
    }
}

/// The part of a canvas below the key.
fn below_key(context: &Context) -> crate::plot::frame::Rect {
    crate::plot::frame::Rect { min: [0.0, 14.0], max: [context.size.width, context.size.height] }
}
