//! Newton-type methods: each step is Newton's on the optimality conditions, and a merit function decides how much of it
//! to take. See Nocedal and Wright, *Numerical Optimization* (2006), chapters 18 and 19.

mod interior;
mod merit;
mod point;
mod restoration;
mod sqp;

pub use interior::InteriorPoint;
pub use sqp::Sqp;

use super::linearised::needs_smooth_constraints;
use super::{Domain, Ending, Guarantee, Line, Mark, OptionInfo, Settings, Status, Step, StepContext, key};
use crate::numerics::{along, distance};
use crate::problem::Problem;
use crate::text::{Text, text};

const FAMILY: &str = "Newton-type";

const SEARCH: OptionInfo = OptionInfo::new(
    key::SEARCH,
    "Step",
    "Tested on a merit function, or Newton's own, which can fail far from a solution.",
    Domain::Choice(&["merit", "full"]),
)
.prominent();

fn uses_merit(settings: &Settings) -> bool {
    settings.word(key::SEARCH) == "merit"
}

fn needs_smoothness(problem: &Problem) -> Option<Text> {
    let kinked = problem.objective().has_creases().then(|| text!("it needs second derivatives, and $f$ has a kink."));
    kinked.or_else(|| needs_smooth_constraints(problem))
}

fn no_derivatives_at_start() -> Ending {
    Ending::stalled(text!("A function has no gradient at the start, or an enormous one. Start elsewhere."))
}

fn left_the_domain(x: &[f64]) -> Ending {
    Ending::new(Status::Diverged, text!("Newton's step goes to ${}$, where a formula has no value or no slope.", x))
}

/// A line of pseudocode, whose numbers a restoration step does not have.
fn newton_line<'a>(context: &StepContext<'a>, rule: Text, numbers: impl FnOnce(&'a Step) -> Text) -> Line {
    context.line(rule, |step| if is_restoration(step) { Text::default() } else { numbers(step) })
}

fn is_restoration(step: &Step) -> bool {
    step.k > 0 && step.vector(key::DIRECTION).is_empty()
}

fn restoration_line(context: &StepContext) -> Option<Line> {
    is_restoration(context.step()).then(|| context.iterate_line(text!("if that fails, restore feasibility")))
}

/// Armijo's condition, as the line search tested it.
fn merit_falls(context: &StepContext) -> Option<Guarantee> {
    let step = context.step();
    let &[before, after, noise] = step.vector(key::MERIT) else { return None };
    let sides = [after, before + merit::ARMIJO * step.get(key::T) * step.vector(key::MERIT_SLOPE).first()?];
    let claim = text!("$P(xᵏ) ≤ P(xᵏ⁻¹) + 10⁻⁴ t P′$");
    Some(Guarantee::new(text!("The merit function falls by enough"), claim, sides, noise))
}

/// Where the whole of Newton's step ends, if the step on view did not end there.
fn untaken_step(context: &StepContext) -> Option<Vec<f64>> {
    let (step, from) = (context.solving(), &context.before().x);
    let end = along(from, 1.0, step.vector(key::DIRECTION));
    (!end.is_empty() && distance(&end, &step.x) > 1e-3 * distance(&end, from)).then_some(end)
}

fn untaken_step_marks(context: &StepContext, label: Text) -> Vec<Mark> {
    let Some(end) = untaken_step(context) else { return Vec::new() };
    let line = Mark::Guide { points: vec![context.before().x.clone(), end.clone()], label: Text::default() };
    vec![line, Mark::Point { at: end, label }]
}
