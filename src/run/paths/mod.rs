//! Iterates that a user computed elsewhere, compared with the run.

mod agreement;
mod diagnosis;
mod last_point;
mod other_options;
mod path;
mod promises;
mod report;
#[cfg(test)]
mod tests;

pub(crate) use agreement::Agreement;
pub(crate) use path::{Path, Precision};
pub use report::PathReport;
pub(crate) use report::{changes_in_words, written_apart};

use super::{Run, TypedRun};
use crate::methods::{Given, Guarantee, Step};
use crate::text::Error;
use std::cell::OnceCell;

/// The paths of a run. What is found of them is kept once the run has ended.
#[derive(Default)]
pub(crate) struct Paths {
    paths: Vec<Path>,
    /// Those of the run, as the scene gives them.
    options: Given,
    agreements: OnceCell<Vec<Result<Agreement, Error>>>,
    reports: OnceCell<Vec<PathReport>>,
}

/// A path that fits the problem, beside the run.
pub(crate) struct ComparedPath<'a> {
    /// Its position among the scene's paths.
    pub index: usize,
    pub path: &'a Path,
    pub agreement: Agreement,
    run: &'a TypedRun,
}

impl<'a> ComparedPath<'a> {
    pub fn last_step(&self) -> usize {
        self.agreement.last_step(self.path)
    }

    /// Its point at step `k`, if it has that step.
    pub fn point(&self, k: usize) -> Option<&'a [f64]> {
        self.agreement.point(self.path, k)
    }

    /// The same with its value and its violation.
    pub fn step(&self, k: usize) -> Option<Step> {
        let mut step = Step { k, ..Step::to(self.point(k)?) };
        super::typed::measure(self.run.step_context(0).setup, &mut step);
        Some(step)
    }

    /// The method's guarantees that need only iterates, at step `k` of the path.
    pub fn guarantees(&self, k: usize) -> Vec<Guarantee> {
        promises::Replay::new(self.run, self.path, &self.agreement, k).guarantees(k)
    }
}

impl Run {
    /// `options` are those that the run was given.
    pub(crate) fn with_paths(self, paths: &[Path], options: &Given) -> Self {
        let options = if paths.is_empty() { Given::new() } else { options.clone() };
        Self { paths: Paths { paths: paths.to_vec(), options, ..Paths::default() }, ..self }
    }

    pub(crate) fn has_paths(&self) -> bool {
        !self.paths.paths.is_empty()
    }

    /// The last step so far. Once the run has ended, that of a longer path counts too.
    pub(crate) fn last_step_with_paths(&self) -> usize {
        let paths = if self.status().is_some() { self.compared_paths() } else { Vec::new() };
        paths.iter().map(ComparedPath::last_step).fold(self.steps().len() - 1, usize::max)
    }

    /// One for each path, or why it does not fit the problem. `run` is this run.
    fn agreements(&self, run: &TypedRun) -> Vec<Result<Agreement, Error>> {
        let variables = run.step_context(0).problem().variables();
        let compare = |path: &Path| path.check(variables).map(|()| Agreement::of(run, path));
        let all = || self.paths.paths.iter().map(compare).collect();
        if self.status().is_some() { self.paths.agreements.get_or_init(all).clone() } else { all() }
    }

    pub(crate) fn compared_paths(&self) -> Vec<ComparedPath<'_>> {
        let Some(run) = self.typed() else { return Vec::new() };
        let all = self.paths.paths.iter().zip(self.agreements(run)).enumerate();
        all.filter_map(|(index, (path, agreement))| Some(ComparedPath { index, path, agreement: agreement.ok()?, run }))
            .collect()
    }

    /// One for each path. Unless `is_thorough`, the searches that take work are left out, if they have not been made.
    pub(crate) fn path_reports(&self, is_thorough: bool) -> Vec<PathReport> {
        let Some(run) = self.typed() else { return Vec::new() };
        let reports = |options: Option<&Given>| {
            let report = |(path, agreement): (&Path, Result<Agreement, Error>)| match agreement {
                Ok(agreement) => PathReport::new(run, path, &agreement, options),
                Err(error) => PathReport::of_misfit(path, &error),
            };
            self.paths.paths.iter().zip(self.agreements(run)).map(report).collect()
        };
        match self.status().is_some() && (is_thorough || self.paths.reports.get().is_some()) {
            true => self.paths.reports.get_or_init(|| reports(Some(&self.paths.options))).clone(),
            false => reports(None),
        }
    }
}

/// Whether `path` begins at the start of `run` or at its first step, which this takes if need be.
pub(crate) fn begins_with(run: &mut TypedRun, path: &Path) -> bool {
    let setup = run.step_context(0).setup;
    if agreement::is_same_point(setup, path, &path.points[0], &setup.start) {
        return true;
    }
    if run.step_context(0).steps.len() == 1 {
        run.advance();
    }
    let first = run.step_context(1);
    agreement::gap(first.setup, path, &path.points[0], &first.step().x) <= agreement::VISIBLE
}
