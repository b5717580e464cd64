//! Multiplier methods. In each, the term for a constraint has the slope μ at 0, and its slope at the new x is the
//! new μ. For a convex problem that is a proximal step on the dual function. See Castillo (1998), chapters 4 and 5.

mod classical;
mod dual_ascent;
mod guarantees;
mod rescaling;
mod shifted;

pub use classical::Multipliers;
pub use dual_ascent::DualAscent;
pub use rescaling::Rescaling;
pub use shifted::{ShiftedOne, ShiftedTwo};

use super::options::{Domain, OptionInfo, Range};
use super::penalised::{Penalty, SAFEGUARDS, penalised};
use super::{DistanceKind, Ending, Line, Method, Settings, Setup, Step, StepContext, Stepper, View};
use crate::kernels::{Augmented, Even, Term};
use crate::methods::{Key, key};
use crate::numerics::Subproblem;
use crate::problem::Problem;
use crate::text::{Text, text};
use std::rc::Rc;

const FAMILY: &str = "Multipliers";
const VIEWS: &[View] = &[
    View::Dual,
    View::Penalty,
    View::Convergence,
    View::Multipliers,
    View::Workbench,
    View::Image,
    View::Condition,
    View::Parameters,
];

pub(super) const fn mu_option(default: f64, slider: [f64; 2]) -> OptionInfo {
    let range = Range { default, ends: [-1e30, 1e30], open: [false; 2], slider };
    OptionInfo::new(key::MU, "$μ$", "At the start: one, or a list.", Domain::List(range)).prominent()
}

const PROXIMAL: OptionInfo = OptionInfo::number(
    key::PROXIMAL,
    "Proximal",
    "The weight $c$ of Kiwiel's term $(cr/2)‖x − xᵏ‖²$; 0 leaves it out.",
    Range { default: 0.0, ends: [0.0, 1e30], open: [false; 2], slider: [0.0, 5.0] },
);

/// One multiplier for each constraint. Unless the scene gives it, an equality's starts at 0.
pub(super) fn starting_multipliers(settings: &Settings, problem: &Problem) -> Vec<f64> {
    let (given, constraints) = (settings.list(key::MU), problem.constraints().iter().enumerate());
    constraints
        .map(
            |(i, constraint)| {
                if constraint.equality && !settings.is_given(key::MU) { 0.0 } else { given[i.min(given.len() - 1)] }
            },
        )
        .collect()
}

/// Refuses starting multipliers of the wrong number, or one of an inequality that is outside the method's range.
pub(super) fn check_multipliers(method: &dyn Method, settings: &Settings, problem: &Problem) -> Result<(), Text> {
    let [low, high] = method.multiplier_range(settings).unwrap_or([0.0, f64::INFINITY]);
    let (count, needed) = (settings.list(key::MU).len(), problem.constraints().len());
    if count != 1 && count != needed {
        return Err(text!(
            "mu has {} entries. It needs one for each of the {} constraints, or one for all.",
            count,
            needed
        ));
    }
    let mut all = starting_multipliers(settings, problem).into_iter().zip(problem.constraints());
    match all.find(|(mu, constraint)| !constraint.equality && !(low..=high).contains(mu)) {
        None => Ok(()),
        Some((mu, _)) if mu > high => {
            Err(text!("mu must be below $β/2 = {}$, and is ${}$.", 0.5 * settings.number(key::BETA), mu))
        }
        Some((mu, _)) if low > 0.0 => Err(text!("mu must be positive for an inequality, and is ${}$.", mu)),
        Some((mu, _)) => Err(text!("mu cannot be negative for an inequality, and is ${}$.", mu)),
    }
}

fn equality_line(context: &StepContext) -> Option<Line> {
    context.problem().has_equality().then(|| Line {
        rule: text!("an equality has $μᵢhᵢ + hᵢ²/2r$, and $μᵢ ← μᵢ + hᵢ/r$"),
        numbers: Text::default(),
    })
}

/// What tells one multiplier method from another.
trait Rule {
    /// Whether the term for an inequality keeps falling however far inside it x goes.
    const REWARDS_SLACK: bool = true;

    /// The term for inequality `i`, whose slope at 0 is `mu`.
    fn term(&self, i: usize, mu: f64, r: f64) -> Rc<dyn Term>;

    fn equality_term(&self, mu: f64, r: f64) -> Rc<dyn Term> {
        Rc::new(Augmented::new(Even::Quadratic, mu, r, true))
    }

    /// Takes in a solved step, and may add to its record. `mu` already holds its multipliers. Returns the next r.
    fn update(&mut self, setup: &Setup, step: &mut Step, mu: &mut [f64]) -> f64;

    fn parameters(&self) -> Vec<(Key, f64)> {
        Vec::new()
    }

    /// Makes infeasible points dearer in a way of its own, where lowering r would not do.
    fn stiffen(&mut self, _factor: f64, _mu: &[f64]) -> Option<Text> {
        None
    }
}

struct State<R> {
    rule: R,
    r: f64,
    mu: Vec<f64>,
    proximal: f64,
}

fn begin<R: Rule + 'static>(setup: &Setup, rule: R) -> Box<dyn Stepper> {
    let settings = &setup.settings;
    Box::new(State {
        rule,
        r: settings.number(key::R),
        mu: starting_multipliers(settings, &setup.problem),
        proximal: settings.number(key::PROXIMAL),
    })
}

impl<R: Rule> Penalty for State<R> {
    fn subproblem(&self, problem: &Problem, x: &[f64]) -> Subproblem {
        let lagrangian = penalised(problem, |i, constraint| match constraint.equality {
            true => self.rule.equality_term(self.mu[i], self.r),
            false => self.rule.term(i, self.mu[i], self.r),
        });
        if self.proximal > 0.0 { lagrangian.plus_proximal(self.proximal * self.r, x) } else { lagrangian }
    }

    fn parameters(&self) -> Vec<(Key, f64)> {
        [vec![(key::R, self.r)], self.rule.parameters()].concat()
    }

    fn rewards_slack(&self) -> bool {
        R::REWARDS_SLACK && self.proximal == 0.0
    }

    fn stiffen(&mut self, factor: f64) -> Text {
        self.r /= factor;
        match self.rule.stiffen(factor, &self.mu) {
            Some(also) => text!("{}, $r$ was lowered to ${}$,", also, self.r),
            None => text!("$r$ was lowered to ${}$", self.r),
        }
    }
}

impl<R: Rule> Stepper for State<R> {
    fn start(&self, setup: &Setup) -> Step {
        Step { multipliers: self.mu.clone(), ..self.at_start(setup) }
    }

    fn step(&mut self, setup: &Setup, x: &[f64]) -> Result<Step, Ending> {
        let mut step = self.solve(setup, x)?;
        if !step.multipliers.iter().all(|mu| mu.abs() < 1e100) {
            return Err(Ending::stalled(text!("The multipliers have grown without bound.")));
        }
        self.mu.clone_from(&step.multipliers);
        self.r = self.rule.update(setup, &mut step, &mut self.mu);
        Ok(step)
    }
}
