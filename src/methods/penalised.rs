//! What penalty and multiplier methods share: their options, and solving a penalised subproblem with its safeguards.

use super::options::{Domain, OptionInfo, Range};
use super::{Ending, Mark, Setup, Step, StepContext, safeguards, textbook};
use crate::kernels::Term;
use crate::methods::{Key, key};
use crate::numerics::{Outcome, Subproblem, distance, enter_domain, minimize};
use crate::problem::{Constraint, Problem};
use crate::text::{Text, text};
use std::rc::Rc;

pub const fn r_option(about: &'static str) -> OptionInfo {
    OptionInfo::number(key::R, "$r$", about, Range::positive(1.0, [1e-3, 10.0])).prominent()
}

pub const fn r_factor_option(default: f64) -> OptionInfo {
    let range = Range { default, ends: [0.0, 1.0], open: [true, false], slider: [0.05, 1.0] };
    OptionInfo::number(key::R_FACTOR, "$r$ factor", "Multiplies $r$ when it shrinks.", range)
}

pub const fn beta_option(about: &'static str) -> OptionInfo {
    OptionInfo::number(key::BETA, "$β$", about, Range::positive(1.0, [0.01, 100.0])).prominent()
}

/// A typed θ is taken too, if it is of a type that `names` has.
pub const fn theta_option(names: &'static [&'static str]) -> OptionInfo {
    OptionInfo::new(key::THETA, "$θ$", "The penalty function.", Domain::Theta(names)).prominent()
}

pub const SAFEGUARDS: OptionInfo = OptionInfo::new(
    key::SAFEGUARDS,
    "Safeguards",
    "Mends a subproblem that has no minimiser. Without them the method is the textbook's, and such a run ends.",
    Domain::Flag { default: true },
);

/// f plus `term(i, constraint)` for each constraint.
pub fn penalised(problem: &Problem, term: impl Fn(usize, &Constraint) -> Rc<dyn Term>) -> Subproblem {
    let constraints = problem.constraints().iter().enumerate();
    constraints.fold(Subproblem::of(problem.objective()), |sum, (i, constraint)| {
        sum.plus_term(&constraint.function, term(i, constraint))
    })
}

/// The parameters of a method, which make its subproblem.
pub trait Penalty {
    /// The subproblem of a step from `x`.
    fn subproblem(&self, problem: &Problem, x: &[f64]) -> Subproblem;

    fn parameters(&self) -> Vec<(Key, f64)>;

    /// Makes infeasible points dearer by `factor`, and says what changed.
    fn stiffen(&mut self, factor: f64) -> Text;

    /// Whether its terms keep falling however far inside a constraint x goes.
    fn rewards_slack(&self) -> bool;

    /// Says that a point outside the subproblem's domain was moved `inside`, or that it could not be.
    fn outside_domain(&self, inside: Option<&[f64]>) -> Text {
        match inside {
            Some(x) => {
                text!("The point lay outside the subproblem's domain, so it was first moved inside, to ${}$.", x)
            }
            None => text!("No point was found at which the penalty is finite."),
        }
    }

    fn at_start(&self, setup: &Setup) -> Step {
        Step {
            parameters: self.parameters(),
            subproblem: Some(self.subproblem(&setup.problem, &setup.start)),
            ..Step::to(&setup.start)
        }
    }

    /// Minimises the subproblem from `x`. The multipliers are the slopes of the terms.
    fn solve(&mut self, setup: &Setup, x: &[f64]) -> Result<Step, Ending> {
        if let Some((name, value)) =
            self.parameters().into_iter().find(|(_, v)| *v != 0.0 && !(1e-60..1e60).contains(v))
        {
            return Err(Ending::stalled(text!(
                "{} has reached ${}$, where the arithmetic can do no more.",
                name.name(),
                value
            )));
        }
        if setup.settings.flag(key::SAFEGUARDS) {
            safeguards::solve(self, setup, x)
        } else {
            textbook::solve(self, setup, x)
        }
    }
}

/// The minimisers of `subproblem(r)` from `largest_r` toward r = 0, followed both ways from the step's own, at `r`.
pub fn path_of_minimisers(
    context: &StepContext,
    r: f64,
    largest_r: f64,
    subproblem: impl Fn(f64) -> Subproblem,
    label: Text,
) -> Vec<Mark> {
    let x = context.solving().x.as_slice();
    if context.solving().k == 0 || subproblem(r).is_just(context.problem().objective()) {
        return Vec::new();
    }
    let is_damped = !context.problem().constraints().is_empty() && context.solving().has_extra_term(context.problem());
    let receding = if is_damped { &context.problem().recession().receding[..] } else { &[] };
    if is_damped && receding.is_empty() {
        return Vec::new();
    }
    let subproblem = |r: f64| safeguards::damped(&subproblem(r), context.setup, receding);
    vec![Mark::Minimisers { points: follow_minimisers(context.problem(), x, r, largest_r, subproblem), label }]
}

/// The points of that path, from `x`, which minimises `subproblem(r)`.
pub fn follow_minimisers(
    problem: &Problem,
    x: &[f64],
    r: f64,
    largest_r: f64,
    subproblem: impl Fn(f64) -> Subproblem,
) -> Vec<Vec<f64>> {
    // Many variables make each solve dear, and only a shadow of the path is drawn.
    let ratio: f64 = if x.len() <= 4 { 0.65 } else { 0.3 };
    let follow = |ratio: f64, count: usize| {
        let mut points = vec![x.to_vec()];
        let (mut i, mut stride) = (0, 1);
        while i < count {
            i = count.min(i + stride);
            let (last, next) = (&points[points.len() - 1], subproblem(r * ratio.powi(i as i32)));
            let Some(descent) = enter_domain(&next, last).map(|inside| minimize(&next, &inside)) else { break };
            let (moved, whole) = (distance(descent.end(), last), distance(x, last));
            let is_lost = problem.is_across_singularity(last, descent.end());
            if descent.outcome != Outcome::Minimum || is_lost || (ratio < 1.0 && moved <= 1e-3 * whole) {
                break;
            }
            // Where the path has all but arrived, finer steps would not show.
            stride = if ratio < 1.0 && moved < 0.05 * whole { 4 } else { 1 };
            points.push(descent.end().to_vec());
        }
        points
    };
    let steps_for = |factor: f64| (factor.ln() / -ratio.ln()).round().clamp(0.0, 48.0) as usize;
    let rising = steps_for(largest_r / r);
    let mut points = follow((largest_r / r).powf(1.0 / rising.max(1) as f64), rising);
    points.reverse();
    points.extend(follow(ratio, steps_for(2e3)).into_iter().skip(1));
    points
}
