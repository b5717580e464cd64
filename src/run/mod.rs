//! The driver: it asks a method for steps, records them, and decides when and how the run ends.

mod judge;
mod table;
mod trace;

pub(crate) use table::{Columns, name_parts};
pub use trace::Trace;

use crate::formula::read::too_many;
use crate::methods::{Ending, Evaluations, Given, Method, Moment, Settings, Setup, Status, Step, Stepper, choose};
use crate::problem::{Accuracy, Problem};
use crate::text::{Error, text};
use judge::Judge;

/// A method at work on a problem: an iterator over its steps, from the start on.
pub struct Run {
    method: &'static dyn Method,
    setup: Setup,
    stepper: Box<dyn Stepper>,
    judge: Judge,
    steps: Vec<Step>,
    ending: Option<Ending>,
    /// How many steps the iterator has handed out.
    yielded: usize,
}

impl Run {
    pub(crate) fn new(
        problem: Problem,
        method: Option<&str>,
        options: &Given,
        start: Option<&[f64]>,
    ) -> Result<Self, Error> {
        let method = choose(method, &problem)?;
        if let Some(steps) =
            options.get("max_steps").and_then(|steps| steps.as_f64()).filter(|&steps| steps > 100_000.0)
        {
            return Err(too_many(text!("steps in max_steps"), steps as usize, 100_000));
        }
        let mut settings = Settings::new(method.info(), options)?;
        method.adjust(&mut settings, &problem)?;
        let start = start.map_or_else(|| Ok(problem.default_start()), |start| checked_start(start, &problem))?;
        let accuracy = Accuracy::new(settings.number("tolerance"), &start);
        let gradient_test = method.stops_on_gradient() && settings.is_given("tolerance");
        let setup = Setup { problem, settings, start, accuracy, gradient_test };
        let stepper = method.begin(&setup);
        let first = stepper.start(&setup);
        let mut run =
            Self { method, setup, stepper, judge: Judge::default(), steps: Vec::new(), ending: None, yielded: 0 };
        run.record(first);
        Ok(run)
    }

    fn record(&mut self, mut step: Step) {
        let Setup { problem, accuracy, .. } = &self.setup;
        step.k = self.steps.len();
        step.value =
            if problem.is_field() { crate::numerics::residual(problem, &step.x) } else { problem.value(&step.x) };
        step.violation = problem.violation(&step.x);
        step.feasible = step.violation == 0.0 || problem.is_feasible(&step.x, *accuracy);
        self.steps.push(step);
        self.ending = self.judge.after_step(&self.setup, &self.steps, self.stepper.as_ref());
    }

    /// Takes one more step, unless the run has ended. Says whether it goes on.
    pub(crate) fn advance(&mut self) -> bool {
        if self.ending.is_none() {
            let (last, problem) = (&self.steps[self.steps.len() - 1], &self.setup.problem);
            let before = problem.evaluations();
            let stepped = self.stepper.step(&self.setup, &last.x).map(|mut step| {
                // All the functions at one point are one evaluation, so the busiest of them sets the count.
                let after = problem.evaluations();
                let spent = |order: usize| {
                    after.iter().zip(&before).map(|(a, b)| a[order].wrapping_sub(b[order])).max().unwrap_or(0)
                };
                let so_far = last.evaluations;
                step.evaluations = Evaluations {
                    function: so_far.function + spent(0),
                    gradient: so_far.gradient + spent(1),
                    hessian: so_far.hessian + spent(2),
                };
                step
            });
            match stepped {
                Ok(step) if step.x.iter().all(|v| v.is_finite()) => self.record(step),
                Ok(_) => {
                    self.ending = Some(Ending::new(Status::Diverged, text!("The next iterate is not a finite point.")))
                }
                Err(ending) => self.ending = Some(self.judge.conclude(&self.setup, &self.steps, ending)),
            }
        }
        self.ending.is_none()
    }

    /// Takes all the remaining steps.
    pub fn finish(mut self) -> Trace {
        while self.advance() {}
        self.trace_until(usize::MAX)
    }

    /// How the run ended, once it has.
    pub fn status(&self) -> Option<Status> {
        self.ending.as_ref().map(|ending| ending.status)
    }

    pub(crate) fn method(&self) -> &'static dyn Method {
        self.method
    }

    /// Step `k`, or the last one so far.
    pub(crate) fn moment(&self, k: usize) -> Moment<'_> {
        Moment { setup: &self.setup, steps: &self.steps, k: k.min(self.steps.len() - 1), ending: self.ending.as_ref() }
    }
}

impl std::fmt::Debug for Run {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Run")
            .field("method", &self.method.info().id)
            .field("status", &self.status())
            .finish_non_exhaustive()
    }
}

impl Iterator for Run {
    type Item = Step;

    fn next(&mut self) -> Option<Step> {
        if self.yielded == self.steps.len() {
            self.advance();
        }
        let step = self.steps.get(self.yielded)?.clone();
        self.yielded += 1;
        Some(step)
    }
}

fn checked_start(start: &[f64], problem: &Problem) -> Result<Vec<f64>, Error> {
    if start.len() != problem.dimension() {
        let cause = text!("The start has {} entries, but the problem needs {}.", start.len(), problem.dimension());
        return Err(
            Error::new(cause).with_mend(text!("Give one number for each of {}.", problem.variables().join(", ")))
        );
    }
    if start.iter().any(|v| !v.is_finite()) {
        return Err(Error::new(text!("The start must be finite, and is {}.", start)));
    }
    Ok(start.to_vec())
}
