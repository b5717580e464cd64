//! Gonzaga and Castillo's smoothed exact penalty: minimise f + β Σ θᵣ(gᵢ), shrink r, and raise β only while the
//! iterate is infeasible. With the hyperbolic θ it is Xavier's method. See Castillo (1998), chapter 2.

use super::saddle::solve_past_saddle;
use super::{FAMILY, beta_factor_option, duality_gap};
use crate::kernels::{BothSides, Kind, Smoothed, Term, Theta, TypeOne};
use crate::methods::penalised::*;
use crate::methods::*;
use crate::numerics::Subproblem;
use crate::problem::Problem;
use crate::text::{Text, text};
use std::rc::Rc;

pub struct SmoothedPenalty;

static INFO: MethodInfo = MethodInfo {
    id: "smoothed-penalty",
    name: "Smoothed penalty",
    family: FAMILY,
    authors: "Gonzaga and Castillo; Xavier",
    summary: "Rounds the kink of the exact penalty over a width $r$, and raises $β$ only until the iterates turn feasible.",
    subproblem: "$f + β ∑ θᵣ(gᵢ)$",
    options: &[
        r_option("Smoothing width."),
        beta_option("Penalty slope."),
        theta_option(Theta::NAMES),
        r_factor_option(0.5),
        beta_factor_option(2.0),
        OptionInfo::new(
            key::SCHEDULE,
            "$β$ grows",
            "After an infeasible step (Gonzaga and Castillo), or after every step (Auslender, Cominetti and Haddou).",
            Domain::Choice(&["when-infeasible", "every-step"]),
        ),
        SAFEGUARDS,
    ],
    views: &[
        View::Penalty,
        View::Convergence,
        View::Multipliers,
        View::Dual,
        View::Workbench,
        View::Parameters,
        View::Condition,
        View::Image,
    ],
};

#[derive(Clone)]
struct State {
    theta: Theta,
    r: f64,
    beta: f64,
}

impl Penalty for State {
    fn subproblem(&self, problem: &Problem, _: &[f64]) -> Subproblem {
        let term: Rc<dyn Term> = Rc::new(Smoothed::penalty(self.theta.clone(), self.beta, self.r));
        penalised(
            problem,
            |_, constraint| if constraint.equality { Rc::new(BothSides(term.clone())) } else { term.clone() },
        )
    }

    fn parameters(&self) -> Vec<(Key, f64)> {
        vec![(key::R, self.r), (key::BETA, self.beta)]
    }

    fn rewards_slack(&self) -> bool {
        self.theta.is_strictly_convex()
    }

    fn stiffen(&mut self, factor: f64) -> Text {
        if self.theta.kind() == Kind::Two {
            self.r /= factor;
            return text!("$r$ was lowered to ${}$", self.r);
        }
        self.beta *= factor;
        text!("$β$ was raised to ${}$", self.beta)
    }
}

impl Stepper for State {
    fn start(&self, setup: &Setup) -> Step {
        self.at_start(setup)
    }

    fn step(&mut self, setup: &Setup, x: &[f64]) -> Result<Step, Ending> {
        let step = solve_past_saddle(self, |state| &mut state.r, setup, x)?;
        self.r *= setup.settings.number(key::R_FACTOR);
        if self.theta.kind() == Kind::One
            && (grows_always(&setup.settings) || !setup.problem.is_feasible(&step.x, setup.accuracy))
        {
            self.beta *= setup.settings.number(key::BETA_FACTOR);
        }
        Ok(step)
    }

    fn stall_reason(&self, setup: &Setup, step: &Step) -> Option<Text> {
        match [key::R_FACTOR, key::BETA_FACTOR].map(|key| setup.settings.number(key) == 1.0) {
            [true, fixed_beta] if step.feasible || fixed_beta || self.theta.kind() == Kind::Two => {
                Some(text!("With an $r$ factor of 1, the kink never sharpens."))
            }
            [_, true] if !step.feasible && self.theta.kind() == Kind::One => {
                Some(text!("With a $β$ factor of 1, a penalty that is too weak stays so."))
            }
            _ => None,
        }
    }
}

fn grows_always(settings: &Settings) -> bool {
    settings.word(key::SCHEDULE) == "every-step"
}

/// The first step from which every iterate is feasible and β no longer changes.
fn settled(context: &StepContext) -> Option<usize> {
    let last = context.steps.last()?;
    let rests = |step: &&Step| {
        step.k > 0 && step.feasible && step.violation <= 1e-14 && step.get(key::BETA) == last.get(key::BETA)
    };
    let applies = !context.problem().constraints().is_empty()
        && !context.problem().has_equality()
        && context.setup.settings.theta().kind() == Kind::One;
    context.steps.iter().rev().take_while(rests).last().filter(|_| applies).map(|step| step.k)
}

impl Method for SmoothedPenalty {
    fn info(&self) -> &'static MethodInfo {
        &INFO
    }

    fn adjust(&self, settings: &mut Settings, _: &Problem) -> Result<(), Text> {
        if grows_always(settings) {
            // This schedule needs βr → 0, which the usual factors just miss.
            settings.suggest(key::BETA_FACTOR, settings.number(key::R_FACTOR).powf(-0.5).min(1e6));
        }
        Ok(())
    }

    fn begin(&self, setup: &Setup) -> Box<dyn Stepper> {
        let settings = &setup.settings;
        Box::new(State { theta: settings.theta(), r: settings.number(key::R), beta: settings.number(key::BETA) })
    }

    fn pseudocode(&self, context: &StepContext) -> Vec<Line> {
        let settings = &context.setup.settings;
        let grow = settings.number(key::BETA_FACTOR);
        let grown = |step: &Step| text!("$β = {} → {}$", step.get(key::BETA), step.get(key::BETA) * grow);
        let mut lines = vec![
            context.iterate_line(text!("$x ← argmin f + β ∑ θᵣ(gᵢ)$")),
            context.multiplier_line(text!("$μᵢ ← β θ′(gᵢ/r)$")),
            context.factor_line(key::R, key::R_FACTOR),
            match grows_always(settings) {
                _ if settings.theta().kind() == Kind::Two => {
                    Line { rule: text!("$β$ stays, since $θ$ is of type II"), numbers: Text::default() }
                }
                true => context.factor_line(key::BETA, key::BETA_FACTOR),
                false => {
                    context.line(text!("if $x$ is infeasible, $β ← {} β$", grow), |step| match step.feasible {
                        true => text!("feasible, so $β$ stays at ${}$", step.get(key::BETA)),
                        false => text!("infeasible by ${}$, so {}", step.violation, grown(step)),
                    })
                }
            },
        ];
        if settings.theta() == Theta::One(TypeOne::Hyperbolic) {
            let (r, beta) = (context.solving().get(key::R), context.solving().get(key::BETA));
            let numbers = text!("$α = {}°$, $τ = {}$", beta.atan().to_degrees(), beta * r);
            lines.push(Line { rule: text!("in Xavier's terms, $tan α = β$ and $τ = βr$"), numbers });
        }
        lines
    }

    fn guarantees(&self, context: &StepContext) -> Vec<Guarantee> {
        let (problem, settings, step) = (context.problem(), &context.setup.settings, context.step());
        if problem.constraints().is_empty() {
            return Vec::new();
        } else if settings.theta().kind() == Kind::Two {
            return duality_gap(context, text!("$f(xᵏ) − f* ≤ −∑ μᵢgᵢ$")).into_iter().collect();
        }
        let (opening, beta) = (settings.theta().jet(0.0).slope, step.get(key::BETA));
        let factors = settings.number(key::R_FACTOR) * settings.number(key::BETA_FACTOR);
        let hypotheses = [
            Hypothesis::new(text!("an interior, and so no equality"), !problem.has_equality()),
            Hypothesis::new(
                text!("a bounded feasible set that is not empty"),
                context.ending.filter(|e| e.status == Status::Infeasible).map(|_| false),
            ),
            Hypothesis::mangasarian_fromovitz(context),
            Hypothesis::new(text!("$θ′(0) > 0$"), opening > 0.0),
            Hypothesis::new(
                text!("$β$ can grow, and $βr$ stays bounded"),
                factors <= 1.0 + 1e-12 && settings.number(key::BETA_FACTOR) > 1.0,
            ),
        ];
        let hopeful = hypotheses.iter().all(|hypothesis| hypothesis.met != Some(false)) || settled(context).is_some();
        let values = problem.constraint_values(&step.x);
        let worst = values
            .iter()
            .zip(problem.constraints())
            .map(|(&y, c)| if c.equality { y.abs() } else { y })
            .fold(f64::MIN, f64::max);
        let mut guarantees = vec![
            Guarantee::new(text!("The iterates turn feasible"), text!("$max gᵢ(xᵏ) ≤ 0$"), [worst, 0.0], 1e-14)
                .of_iterates(),
        ];
        if !grows_always(settings) {
            let next = if step.feasible { beta } else { beta * settings.number(key::BETA_FACTOR) };
            guarantees.push(Guarantee::new(text!("$β$ stops growing"), text!("$βₖ₊₁ ≤ βₖ$"), [next, beta], 0.0));
        }
        if let Some(solution) = context.solution().filter(|_| !problem.has_equality()) {
            let needed = solution.multipliers.iter().copied().fold(0.0, f64::max);
            let title = text!("$β$ passes the threshold for feasibility");
            guarantees.push(Guarantee::new(
                title,
                text!("$max μᵢ* ≤ β θ′(0)$"),
                [needed, beta * opening],
                1e-9 * needed,
            ));
        }
        guarantees.into_iter().map(|guarantee| guarantee.given(&hypotheses).eventually(hopeful)).collect()
    }

    fn milestones(&self, context: &StepContext) -> Vec<(usize, Text)> {
        let settled = settled(context).filter(|_| context.ending.is_some() && !grows_always(&context.setup.settings));
        settled
            .map(|k| (k, text!("$β$ rests at ${}$; feasible from here on", context.steps[k].get(key::BETA))))
            .into_iter()
            .collect()
    }

    fn marks(&self, context: &StepContext) -> Vec<Mark> {
        let (step, settings) = (context.solving(), &context.setup.settings);
        let (theta, beta) = (settings.theta(), step.get(key::BETA));
        let at = |r| State { theta: theta.clone(), r, beta }.subproblem(context.problem(), &[]);
        path_of_minimisers(context, step.get(key::R), settings.number(key::R), at, text!("$r → 0$"))
    }

    fn theta(&self, settings: &Settings) -> Option<(Theta, DistanceKind)> {
        Some((settings.theta(), DistanceKind::Bregman))
    }
}
