//! The methods. Each describes itself through [`Method`], and the driver and the page know nothing more of it.

mod catalogue;
mod options;
mod penalty;
mod promise;
mod step;
mod view;

pub(crate) use catalogue::{CATALOGUE, choose};
pub use catalogue::{MethodInfo, methods};
pub use options::OptionInfo;
pub(crate) use options::{Domain, Given, Settings};
pub(crate) use promise::{Hypothesis, Promise, Verdict};
pub(crate) use step::{Ending, Mark};
pub use step::{Status, Step};
pub(crate) use view::View;

use crate::problem::{Accuracy, Problem};
use crate::text::Text;

pub(crate) trait Method: Sync {
    fn info(&self) -> &'static MethodInfo;

    /// Why the method cannot take `problem`, if it cannot.
    fn objection(&self, _problem: &Problem) -> Option<Text> {
        None
    }

    /// Sets the defaults that depend on other options or on the problem, and refuses what does not go together.
    fn adjust(&self, _settings: &mut Settings, _problem: &Problem) -> Result<(), Text> {
        Ok(())
    }

    fn begin(&self, setup: &Setup) -> Box<dyn Stepper>;

    /// The method in a few lines, with the numbers of one step.
    fn pseudocode(&self, moment: &Moment) -> Vec<Line>;

    /// What theory says of one step.
    fn promises(&self, _moment: &Moment) -> Vec<Promise> {
        Vec::new()
    }

    /// Steps worth marking on the timeline.
    fn milestones(&self, _moment: &Moment) -> Vec<(usize, Text)> {
        Vec::new()
    }

    /// What to draw at one step besides the path. Only the step on view is asked for, so this may take work.
    fn marks(&self, _moment: &Moment) -> Vec<Mark> {
        Vec::new()
    }
}

/// The state of a method between two steps.
pub(crate) trait Stepper {
    /// Step 0, with the parameters and the subproblem that step 1 will begin with.
    fn start(&self, setup: &Setup) -> Step;

    /// The step from `x`, or the reason why there is none.
    fn step(&mut self, setup: &Setup, x: &[f64]) -> Result<Step, Ending>;

    /// Why the iterates may have stopped moving, if the method knows.
    fn excuse(&self, _setup: &Setup) -> Option<Text> {
        None
    }
}

/// Everything that determines a run.
#[derive(Clone)]
pub(crate) struct Setup {
    pub problem: Problem,
    pub settings: Settings,
    pub start: Vec<f64>,
    pub accuracy: Accuracy,
}

/// One step of a run, with all the run that is known.
#[derive(Clone, Copy)]
pub(crate) struct Moment<'a> {
    pub setup: &'a Setup,
    pub steps: &'a [Step],
    pub k: usize,
    pub ending: Option<&'a Ending>,
}

impl<'a> Moment<'a> {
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

    /// The stationary point that the run reached.
    pub fn solution(&self) -> Option<&'a crate::problem::Certificate> {
        self.ending?.certificate.as_ref()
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
