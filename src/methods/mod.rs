//! The methods. Each describes itself through [`Method`], and the driver and the page know nothing more of it.

mod books;
mod catalogue;
mod chart;
pub(crate) mod cusp;
mod descent;
mod errors;
mod first_order;
mod guarantee;
pub(crate) mod key;
mod lambda;
mod linearised;
mod mark;
mod minimax;
mod multiplier;
mod newton;
mod options;
mod penalised;
mod penalty;
mod proximal;
mod safeguards;
mod splitting;
mod step;
mod step_context;
mod textbook;
mod view;

pub(crate) use books::{in_the_books, other_names};
pub use catalogue::{MethodInfo, methods};
pub(crate) use catalogue::{choose, default_for, fitting, method_name};
pub(crate) use chart::{Chart, Curve, Role};
pub(crate) use descent::acceptance;
pub(crate) use guarantee::{Guarantee, Hypothesis, Verdict};
pub(crate) use key::Key;
pub(crate) use mark::{Look, Mark, PointFunction};
pub use options::OptionInfo;
pub(crate) use options::{Domain, Given, Settings};
pub(crate) use proximal::{distance_of, regulariser};
pub use splitting::Iterate;
pub(crate) use splitting::{
    DataMethod, DualSplitting, Optimum, ProxOperator, SplittingOptions, admm_step, dual_splitting, residual_chart,
};
pub(crate) use step::Ending;
pub use step::{Evaluations, Status, Step};
pub(crate) use step_context::{Line, StepContext};
pub(crate) use view::{BaselineRun, DistanceKind, VIEW_NAMES, View};

use crate::kernels::Theta;
use crate::problem::{Accuracy, Problem};
use crate::text::{Text, text};
use std::cell::OnceCell;

pub(crate) trait Method: Sync {
    fn info(&self) -> &'static MethodInfo;

    /// Why the method cannot take `problem`, if it cannot.
    fn unsupported_reason(&self, _problem: &Problem) -> Option<Text> {
        None
    }

    fn takes_fields(&self) -> bool {
        false
    }

    /// Whether a `tolerance` that the scene gives is Lima's test, ‖∇f‖ < tolerance, in place of the shared check.
    fn stops_on_gradient(&self) -> bool {
        false
    }

    /// Sets the defaults that depend on other options or on the problem, and refuses what does not go together.
    fn adjust(&self, _settings: &mut Settings, _problem: &Problem) -> Result<(), Text> {
        Ok(())
    }

    fn begin(&self, setup: &Setup) -> Box<dyn Stepper>;

    /// For a method that also runs on data.
    fn as_splitting(&self) -> Option<&'static dyn splitting::SplittingMethod> {
        None
    }

    /// Options that the page sets when it pairs the method with `problem`. A scene without them keeps its meaning.
    fn options_in_page(&self, _problem: &Problem) -> Given {
        Given::new()
    }

    /// What holds for the whole run, such as which part of the problem goes where.
    fn remarks(&self, _setup: &Setup) -> Vec<Text> {
        Vec::new()
    }

    /// What a step minimises, in symbols.
    fn subproblem_name(&self, _problem: &Problem) -> Text {
        self.info().subproblem.into()
    }

    /// The method in a few lines, with the numbers of one step.
    fn pseudocode(&self, context: &StepContext) -> Vec<Line>;

    /// What theory says of one step after the start.
    fn guarantees(&self, _context: &StepContext) -> Vec<Guarantee> {
        Vec::new()
    }

    /// For a method with a proved rate, the bound on f − f* at each step.
    fn bounds(&self, _context: &StepContext) -> Option<Vec<f64>> {
        None
    }

    /// The proximal operator that the step applies, to be shown by itself.
    fn prox(&self, _context: &StepContext) -> Option<StepProx> {
        None
    }

    /// Steps worth marking on the timeline.
    fn milestones(&self, _context: &StepContext) -> Vec<(usize, Text)> {
        Vec::new()
    }

    /// What to draw at one step besides the path. Only the step on view is asked for, so this may take work.
    fn marks(&self, _context: &StepContext) -> Vec<Mark> {
        Vec::new()
    }

    /// Points besides the iterates that a framed view must show.
    fn framed(&self, _context: &StepContext) -> Vec<Vec<f64>> {
        Vec::new()
    }

    /// The curves of one of its views that is a plain chart against the step.
    fn chart<'a>(&self, _view: View, _context: &StepContext<'a>) -> Option<Chart<'a>> {
        None
    }

    /// The θ in use and the kind of distance that it generates, for the workbench.
    fn theta(&self, _settings: &Settings) -> Option<(Theta, DistanceKind)> {
        None
    }

    /// For a method that takes `mu`: where an inequality's starting multiplier may be, and so be dragged.
    fn multiplier_range(&self, _settings: &Settings) -> Option<[f64; 2]> {
        None
    }

    /// Another run to set beside this one, in the chart of condition numbers or of inner iterations.
    fn baseline(&self, _setup: &Setup) -> Option<BaselineRun> {
        None
    }
}

pub(crate) struct StepProx {
    pub operator: Box<dyn ProxOperator>,
    /// 1/t.
    pub weight: f64,
    /// The point that the step applies it to.
    pub input: Vec<f64>,
}

/// The state of a method between two steps.
pub(crate) trait Stepper {
    /// Step 0, with the parameters and the subproblem that step 1 will begin with.
    fn start(&self, setup: &Setup) -> Step;

    /// The step from `x`, or the reason why there is none.
    fn step(&mut self, setup: &Setup, x: &[f64]) -> Result<Step, Ending>;

    /// Whether it reads infeasibility from its own iterates, and must be left to do so.
    fn looks_for_infeasibility(&self) -> bool {
        false
    }

    /// False while the method has work left, even if its iterate passes the check.
    fn may_stop(&self) -> bool {
        true
    }

    /// What to add to the message of a run that is out of steps.
    fn remark_at_limit(&self, _setup: &Setup, _steps: &[Step]) -> Option<Text> {
        None
    }

    /// Why the iterates will never move on from `step`, if the method knows that they will not.
    fn stall_reason(&self, _setup: &Setup, _step: &Step) -> Option<Text> {
        None
    }
}

/// Everything that determines a run.
#[derive(Clone)]
pub(crate) struct Setup {
    pub problem: Problem,
    pub settings: Settings,
    pub start: Vec<f64>,
    /// Why the start is not the origin, where the scene gave none.
    pub start_note: Option<Text>,
    pub accuracy: Accuracy,
    /// Whether the run ends when ‖∇f‖ is below the tolerance.
    pub gradient_test: bool,
    /// For a run that finds none itself, a minimiser from the inner solver, once one is asked for.
    pub reference: OnceCell<Option<Vec<f64>>>,
}

fn needs_no_constraints(problem: &Problem) -> Option<Text> {
    (!problem.constraints().is_empty()).then(|| text!("it takes no constraints."))
}
