//! The driver: it asks a method for steps, records them, and decides when and how the run ends.

mod data;
mod history;
mod judge;
pub(crate) mod paths;
mod start;
mod table;
#[cfg(test)]
mod tests;
mod trace;
mod typed;

pub(crate) use data::DataRun;
pub use paths::PathReport;
pub(crate) use start::trap_at;
pub(crate) use table::{Column, Columns, name_parts};
pub use trace::Trace;
pub(crate) use typed::TypedRun;

use crate::methods::{Ending, MethodInfo, Settings, Status, Step};
use crate::numerics::Clock;

/// A method at work on a problem: an iterator over its steps, from the start on.
pub struct Run {
    pub(crate) kind: Kind,
    /// How many steps the iterator has handed out.
    yielded: usize,
    paths: paths::Paths,
}

pub(crate) enum Kind {
    Typed(Box<TypedRun>),
    Data(Box<DataRun>),
}

impl From<TypedRun> for Run {
    fn from(run: TypedRun) -> Self {
        Self { kind: Kind::Typed(Box::new(run)), yielded: 0, paths: Default::default() }
    }
}

impl From<DataRun> for Run {
    fn from(run: DataRun) -> Self {
        Self { kind: Kind::Data(Box::new(run)), yielded: 0, paths: Default::default() }
    }
}

impl Run {
    /// Takes all the remaining steps.
    pub fn finish(mut self) -> Trace {
        while self.advance(&mut || true) {}
        self.trace_until(usize::MAX)
    }

    /// How the run ended, once it has.
    pub fn status(&self) -> Option<Status> {
        self.ending().map(|ending| ending.status)
    }

    /// Takes one more step, or does what there is time for toward it. Says whether the run goes on.
    pub(crate) fn advance(&mut self, has_time: Clock) -> bool {
        match &mut self.kind {
            Kind::Typed(run) => run.advance(),
            Kind::Data(run) => run.advance(has_time),
        }
    }

    /// For a run of which only the steps' numbers will be asked for.
    pub(crate) fn without_history(mut self) -> Self {
        if let Kind::Data(run) = &mut self.kind {
            run.history = history::History::new(run.history.last.clone(), 0);
        }
        self
    }

    pub(crate) fn typed(&self) -> Option<&TypedRun> {
        if let Kind::Typed(run) = &self.kind { Some(run) } else { None }
    }

    pub(crate) fn data(&self) -> Option<&DataRun> {
        if let Kind::Data(run) = &self.kind { Some(run) } else { None }
    }

    /// Those so far. For data they lack their vectors.
    pub(crate) fn steps(&self) -> &[Step] {
        match &self.kind {
            Kind::Typed(run) => run.step_context(0).steps,
            Kind::Data(run) => &run.steps,
        }
    }

    pub(crate) fn ending(&self) -> Option<&Ending> {
        match &self.kind {
            Kind::Typed(run) => run.step_context(0).ending,
            Kind::Data(run) => run.ending.as_ref(),
        }
    }

    pub(crate) fn info(&self) -> &'static MethodInfo {
        match &self.kind {
            Kind::Typed(run) => run.method().info(),
            Kind::Data(run) => run.method.info,
        }
    }

    pub(crate) fn settings(&self) -> &Settings {
        match &self.kind {
            Kind::Typed(run) => &run.step_context(0).setup.settings,
            Kind::Data(run) => &run.method.settings,
        }
    }

    /// The trace as if the run had been limited to `k` steps.
    pub(crate) fn trace_until(&mut self, k: usize) -> Trace {
        let paths = self.path_reports(true);
        match &mut self.kind {
            Kind::Typed(run) => Trace { paths, ..Trace::of_typed(run, k) },
            Kind::Data(run) => Trace::of_data(run, k),
        }
    }
}

impl std::fmt::Debug for Run {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Run").field("method", &self.info().id).field("status", &self.status()).finish_non_exhaustive()
    }
}

impl Iterator for Run {
    type Item = Step;

    fn next(&mut self) -> Option<Step> {
        if self.yielded == self.steps().len() {
            self.advance(&mut || true);
        }
        let summary = self.steps().get(self.yielded)?.clone();
        self.yielded += 1;
        Some(if let Kind::Data(run) = &mut self.kind { run.whole(summary.k) } else { summary })
    }
}

/// Refuses a start of the wrong length, or one that is not finite. `mend` says what the entries are.
fn check_start(start: &[f64], dimension: usize, mend: impl FnOnce() -> crate::Text) -> Result<(), crate::Error> {
    use crate::text::{Error, text};
    if start.len() != dimension {
        return Err(Error::new(text!("The start has {} entries, but the problem needs {}.", start.len(), dimension))
            .with_mend(mend()));
    }
    match start.iter().all(|v| v.is_finite()) {
        true => Ok(()),
        false => Err(Error::new(text!("The start must be finite, and is {}.", start))),
    }
}
