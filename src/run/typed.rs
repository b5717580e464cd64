//! A run on a typed problem.

use super::judge::Judge;
use super::start::{self, Start};
use crate::methods::{
    Ending, Evaluations, Given, Method, Settings, Setup, Status, Step, StepContext, Stepper, choose, key,
};
use crate::problem::{Accuracy, Problem, Shape};
use crate::text::{Error, Text, text};

pub(crate) struct TypedRun {
    method: &'static dyn Method,
    setup: Setup,
    stepper: Box<dyn Stepper>,
    judge: Judge,
    steps: Vec<Step>,
    ending: Option<Ending>,
}

/// Whether a short trial of `method` from `start` ends at a minimiser or with a verdict on the problem, or is feasible and
/// still on its way. It has the default options, so that the start does not jump as a slider moves.
fn reaches_verdict(problem: &Problem, method: &dyn Method, start: &[f64]) -> bool {
    const STEPS: usize = 100;
    /// With more variables a trial would be a wait, and any start that is no trap is taken without one.
    const MOST_VARIABLES: usize = 12;
    if start.len() > MOST_VARIABLES {
        return start::trap_at(problem, start).is_none();
    }
    let Ok(mut run) = TypedRun::new(problem.clone(), Some(method.info().id), &Given::new(), Some(start)) else {
        return false;
    };
    while run.steps.len() <= STEPS && run.advance() {}
    let is_feasible = run.steps.last().is_some_and(|step| step.feasible);
    run.ending.map_or(is_feasible, |ending| match ending.status {
        Status::Converged => ending.certificate.is_none_or(|certificate| certificate.shape == Shape::Minimum),
        status => matches!(status, Status::Infeasible | Status::Unbounded),
    })
}

/// Fills in what follows from a step's point: its value and its violation.
pub(super) fn measure(Setup { problem, accuracy, .. }: &Setup, step: &mut Step) {
    step.value = if problem.is_field() { crate::numerics::residual(problem, &step.x) } else { problem.value(&step.x) };
    step.violation = problem.violation(&step.x);
    step.feasible = step.violation == 0.0 || problem.is_feasible(&step.x, *accuracy);
}

impl TypedRun {
    pub fn new(problem: Problem, method: Option<&str>, options: &Given, start: Option<&[f64]>) -> Result<Self, Error> {
        let method = choose(method, &problem)?;
        let mut settings = Settings::new(method.info(), options)?;
        method.adjust(&mut settings, &problem)?;
        let Start { x: start, note: start_note } = match start {
            Some(x) => Start { x: x.to_vec(), note: None },
            None => start::choose(&problem, |x| reaches_verdict(&problem, method, x)),
        };
        super::check_start(&start, problem.dimension(), || {
            text!("Give one number for each of {}.", problem.variables().join(", "))
        })?;
        let accuracy = Accuracy::new(settings.number(key::TOLERANCE), &start);
        let gradient_test = method.stops_on_gradient() && settings.is_given(key::TOLERANCE);
        let setup =
            Setup { problem, settings, start, start_note, accuracy, gradient_test, reference: Default::default() };
        Ok(Self::begin(method, setup))
    }

    /// A new run with the same problem, method and options.
    pub fn restarted_at(&self, start: &[f64]) -> Self {
        Self::begin(self.method, Setup { start: start.to_vec(), ..self.setup.clone() })
    }

    fn begin(method: &'static dyn Method, setup: Setup) -> Self {
        let stepper = method.begin(&setup);
        let first = stepper.start(&setup);
        let mut run = Self { method, setup, stepper, judge: Judge::default(), steps: Vec::new(), ending: None };
        run.record(first);
        run
    }

    /// With a note that says where its start came from.
    pub fn with_start_note(mut self, note: Text) -> Self {
        self.setup.start_note = Some(note);
        self
    }

    fn record(&mut self, mut step: Step) {
        step.k = self.steps.len();
        measure(&self.setup, &mut step);
        self.steps.push(step);
        self.ending = self.judge.after_step(&self.setup, &self.steps, self.stepper.as_ref());
    }

    /// Takes one more step, unless the run has ended. Says whether it goes on.
    pub fn advance(&mut self) -> bool {
        if self.ending.is_none() {
            let (last, problem) = (&self.steps[self.steps.len() - 1], &self.setup.problem);
            let (stepped, counted) = Evaluations::spent_by(problem, || self.stepper.step(&self.setup, &last.x));
            let stepped = stepped.map(|step| Step {
                evaluations: last.evaluations.plus(step.own_evaluations.unwrap_or(counted)),
                ..step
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
    pub fn step_context(&self, k: usize) -> StepContext<'_> {
        StepContext {
            setup: &self.setup,
            steps: &self.steps,
            k: k.min(self.steps.len() - 1),
            ending: self.ending.as_ref(),
        }
    }
}
