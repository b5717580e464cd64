//! Methods for minimising φ = max fᵢ, as compared by Ulloa (1993). A point is stationary when 0 lies in the convex
//! hull of the active gradients, and the weights u of that combination are the multipliers.

mod charalambous_conn;
mod gigola_gomez;
mod han;
mod linearisation;
mod murray_overton;
mod osborne_watson;
mod smoothing;
mod steepest;

pub use charalambous_conn::CharalambousConn;
pub use gigola_gomez::GigolaGomez;
pub use han::Han;
pub use murray_overton::MurrayOverton;
pub use osborne_watson::OsborneWatson;
pub use smoothing::{BertsekasSmoothing, L1Smoothing, LogSumExp, Zang};
pub use steepest::Steepest;

use super::options::Range;
use super::*;
use crate::formula::{Matrix, Vector};
use crate::text::text;
use linearisation::Linearisation;

pub const FAMILY: &str = "Minimax";
const VIEWS: &[View] = &[View::Hull, View::Weights, View::Line, View::Convergence, View::Parameters];
const LINE_VIEWS: &[View] = &[View::Line, View::Hull, View::Weights, View::Convergence, View::Parameters];

fn needs_maximum(problem: &Problem) -> Option<Text> {
    match (problem.pieces().is_empty(), problem.absolute_sum().is_some()) {
        (false, _) => None,
        (true, true) => {
            Some(text!("it needs a maximum of smooth functions, and this objective is a sum of absolute values."))
        }
        (true, false) => {
            Some(text!("it needs an objective that is a maximum of smooth functions, such as max(x^2, 1 - x)."))
        }
    }
}

/// The objection of most of the family.
fn needs_free_maximum(problem: &Problem) -> Option<Text> {
    needs_maximum(problem).or_else(|| needs_no_constraints(problem))
}

const fn epsilon_option(default: f64, ends: [f64; 2], slider: [f64; 2]) -> OptionInfo {
    OptionInfo::number(
        key::EPSILON,
        "$ε$",
        "Active within this of $φ$.",
        Range { default, ends, open: [false; 2], slider },
    )
    .prominent()
}

fn weights_line(context: &StepContext, rule: Text) -> Line {
    context.line(rule, |step| text!("$u = {}$", &step.weights[..]))
}

/// The promise of every method that searches φ along a line.
fn descends(context: &StepContext) -> Guarantee {
    let phi = |k: usize| context.problem().objective().slope(&context.steps[k].x);
    Guarantee::new(
        text!("$φ$ never rises"),
        text!("$φ(xᵏ) ≤ φ(xᵏ⁻¹)$"),
        [phi(context.k).value, phi(context.k - 1).value],
        context.slack(&phi(context.k)),
    )
    .of_iterates()
}

/// The full step to the model's minimiser, where the line search did not take just that.
fn model_marks(context: &StepContext) -> Vec<Mark> {
    let step = context.solving();
    let Some(model) = &step.model else { return Vec::new() };
    let end = crate::numerics::along(&model.centre, 1.0, model.step.as_slice());
    if crate::numerics::distance(&end, &step.x) <= 1e-3 * model.step.norm() {
        return Vec::new();
    }
    vec![
        Mark::Guide { points: vec![model.centre.clone(), end.clone()], label: Text::default() },
        Mark::Point { at: end, label: text!("model's minimiser") },
    ]
}

/// A method that keeps the pieces' values and gradients at the iterate from one step to the next.
trait MinimaxStepper {
    /// The step from `here`, and the pieces where it ends.
    fn step_from(&mut self, setup: &Setup, here: &Linearisation) -> Result<(Step, Linearisation), Ending>;

    fn at_start(&self, setup: &Setup) -> Step {
        Step::to(&setup.start)
    }

    fn stall_reason(&self, _setup: &Setup) -> Option<Text> {
        None
    }
}

struct WithPieces<W>(W, Option<Linearisation>);

impl<W: MinimaxStepper> Stepper for WithPieces<W> {
    fn start(&self, setup: &Setup) -> Step {
        self.0.at_start(setup)
    }

    fn step(&mut self, setup: &Setup, x: &[f64]) -> Result<Step, Ending> {
        let here = self.1.take().or_else(|| Linearisation::at(&setup.problem, x.to_vec()));
        let here = here.ok_or_else(|| {
            Ending::stalled(text!("A function has no gradient at the start, or an enormous one. Start elsewhere."))
        })?;
        let (step, next) = self.0.step_from(setup, &here)?;
        let x = next.x.clone();
        self.1 = Some(next);
        Ok(Step { x, ..step })
    }

    fn stall_reason(&self, setup: &Setup, _: &Step) -> Option<Text> {
        self.0.stall_reason(setup)
    }
}

fn stepper(method: impl MinimaxStepper + 'static) -> Box<dyn Stepper> {
    Box::new(WithPieces(method, None))
}

fn identity(setup: &Setup) -> Matrix {
    Matrix::identity(setup.start.len(), setup.start.len())
}

fn no_descent() -> Ending {
    Ending::stalled(text!("No step lowers $φ$, yet the point fails the first-order check."))
}
