//! What a method is given to explain one of its steps.

use super::{Ending, Setup, Step};
use crate::formula::ValueAndGradient;
use crate::formula::read::greek;
use crate::methods::Key;
use crate::numerics::{Constrained, InnerConstraint, Subproblem};
use crate::problem::{Answer, Certificate, Examination, Problem, Shape};
use crate::text::{Text, text};

/// One step of a run, with all the run that is known.
#[derive(Clone, Copy)]
pub(crate) struct StepContext<'a> {
    pub setup: &'a Setup,
    pub steps: &'a [Step],
    pub k: usize,
    pub ending: Option<&'a Ending>,
}

impl<'a> StepContext<'a> {
    pub fn problem(&self) -> &'a Problem {
        &self.setup.problem
    }

    pub fn step(&self) -> &'a Step {
        &self.steps[self.k]
    }

    /// The step whose subproblem is on view: step 0 looks ahead to step 1.
    pub fn solving(&self) -> &'a Step {
        self.steps.get(self.k.max(1)).unwrap_or(self.step())
    }

    /// The subproblem on view. At the end of a run that met one with no minimiser, it is that one.
    pub fn surface(&self) -> Option<Subproblem> {
        let failed = self
            .ending
            .filter(|_| self.k + 1 == self.steps.len())
            .and_then(|ending| ending.subproblem.as_deref().cloned());
        failed.or_else(|| self.solving().surface())
    }

    /// The step from which [`solving`](Self::solving) began.
    pub fn before(&self) -> &'a Step {
        &self.steps[self.k.saturating_sub(1)]
    }

    /// The stationary point that the run reached, which may be a saddle.
    pub fn stationary_point(&self) -> Option<&'a Certificate> {
        self.ending?.certificate.as_deref()
    }

    /// The minimiser that the run reached. Only this may be called x*, and its value f*.
    pub fn solution(&self) -> Option<&'a Certificate> {
        self.stationary_point().filter(|point| point.shape == Shape::Minimum)
    }

    /// A minimiser to measure the run against: its own, or for a convex problem one that the inner solver finds and
    /// the check passes. A slow method needs that, since it seldom arrives.
    pub fn minimiser(&self) -> Option<&'a [f64]> {
        let (setup, problem) = (self.setup, self.problem());
        let solve = || {
            let (sum, constraints) =
                (Subproblem::of(problem.objective()), &InnerConstraint::all(problem.constraints()));
            let found = Constrained { field: None, sum, constraints }.solve(&setup.start, &[]);
            problem.check(&found.x, setup.accuracy.with_tolerance(1e-8)).map(|certificate| certificate.x)
        };
        let reference = || {
            (self.ending.is_some() && !problem.is_field() && problem.is_convex() == Some(true)).then_some(())?;
            setup.reference.get_or_init(solve).as_deref()
        };
        self.solution().map(|solution| &solution.x[..]).or_else(reference)
    }

    /// The optimality conditions at this step's iterate. The last is examined at the tolerance that it passed with.
    pub fn examine_iterate(&self) -> Option<Examination> {
        let is_passed = self.k + 1 == self.steps.len() && !self.setup.gradient_test;
        match self.stationary_point().filter(|certificate| is_passed && certificate.has_multipliers) {
            Some(certificate) => self.problem().examine_passed(certificate),
            None => self.problem().examine(&self.step().x, self.setup.accuracy),
        }
    }

    /// The stationary point as people read it.
    pub fn answer(&self) -> Option<Answer> {
        self.stationary_point().map(|point| self.problem().answer(point, self.setup.accuracy))
    }

    /// By how much an inequality between values like this one may fail through rounding and inexact solves.
    pub fn slack(&self, value: &ValueAndGradient) -> f64 {
        let near = self.setup.accuracy.with_tolerance(1e-11);
        let reference = self.problem().objective().slope(&self.steps[self.steps.len().min(2) - 1].x);
        4.0 * (near.allowance(value, &near.scales(&self.step().x)) + reference.value_noise) + 1e-24
    }

    pub fn iterate_line(&self, rule: Text) -> Line {
        self.line(rule, |step| text!("$x = {}$", &step.x[..]))
    }

    pub fn multiplier_line(&self, rule: Text) -> Line {
        self.line(rule, |step| match &step.multipliers[..] {
            [] => text!("no constraints"),
            multipliers => text!("$μ = {}$", multipliers),
        })
    }

    /// The line in which a parameter is multiplied by the option `factor`.
    pub fn factor_line(&self, parameter: Key, factor: Key) -> Line {
        let (name, factor) = (parameter.name(), self.setup.settings.number(factor));
        let symbol = greek(name).map_or_else(|| name.to_owned(), String::from);
        let rule = if factor == 1.0 {
            text!("${}$ stays", symbol.as_str())
        } else {
            text!("${} ← {} {}$", symbol.as_str(), factor, symbol.as_str())
        };
        self.line(rule, |step| match factor {
            1.0 => text!("${} = {}$", symbol, step.get(parameter)),
            _ => text!("${} = {} → {}$", symbol, step.get(parameter), step.get(parameter) * factor),
        })
    }

    /// A line of pseudocode. The start has no numbers to show.
    pub fn line(&self, rule: Text, numbers: impl FnOnce(&'a Step) -> Text) -> Line {
        Line { rule, numbers: if self.k == 0 { Text::default() } else { numbers(self.step()) } }
    }
}

pub(crate) struct Line {
    pub rule: Text,
    pub numbers: Text,
}
