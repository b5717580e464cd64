//! A run on a typed problem.

use super::judge::Judge;
use crate::methods::{Ending, Evaluations, Given, Method, Moment, Settings, Setup, Status, Step, Stepper, choose};
use crate::problem::{Accuracy, Problem};
use crate::text::{Error, text};

pub(crate) struct TypedRun {
    method: &'static dyn Method,
    setup: Setup,
    stepper: Box<dyn Stepper>,
    judge: Judge,
    steps: Vec<Step>,
    ending: Option<Ending>,
}

impl TypedRun {
    pub fn new(problem: Problem, method: Option<&str>, options: &Given, start: Option<&[f64]>) -> Result<Self, Error> {
        let method = choose(method, &problem)?;
        let mut settings = Settings::new(method.info(), options)?;
        method.adjust(&mut settings, &problem)?;
        let start = start.map_or_else(|| problem.default_start(), <[f64]>::to_vec);
        super::check_start(&start, problem.dimension(), || {
            text!("Give one number for each of {}.", problem.variables().join(", "))
        })?;
        let accuracy = Accuracy::new(settings.number("tolerance"), &start);
        let gradient_test = method.stops_on_gradient() && settings.is_given("tolerance");
        let setup = Setup { problem, settings, start, accuracy, gradient_test };
        let stepper = method.begin(&setup);
        let first = stepper.start(&setup);
        let mut run = Self { method, setup, stepper, judge: Judge::default(), steps: Vec::new(), ending: None };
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
    pub fn advance(&mut self) -> bool {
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

    pub fn method(&self) -> &'static dyn Method {
        self.method
    }

    /// Step `k`, or the last one so far.
    pub fn moment(&self, k: usize) -> Moment<'_> {
        Moment { setup: &self.setup, steps: &self.steps, k: k.min(self.steps.len() - 1), ending: self.ending.as_ref() }
    }
}
