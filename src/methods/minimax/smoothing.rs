//! Four ways to round the kinks of φ over a width r. Each step minimises the rounded function, and then shrinks r.

use super::*;
use crate::kernels::{Blend, Clipped, Hyperbola, Smoothed, Term, Theta, TypeOne};
use crate::methods::penalised::{path_of_minimisers, r_factor_option, r_option};
use crate::numerics::{Outcome, Subproblem, escape_along, minimize};
use std::rc::Rc;

/// What tells the four apart.
pub trait Smoothing: Sync + Copy + 'static {
    const INFO: &'static MethodInfo;

    /// `levels` are Bertsekas's multipliers, one for each level of the nesting.
    fn rounded(setup: &Setup, r: f64, levels: &[f64]) -> Subproblem;

    /// The pseudocode before r shrinks.
    fn lines(context: &StepContext) -> Vec<Line>;

    fn bounds(context: &StepContext, r: f64) -> Vec<Guarantee>;

    fn unsupported_reason(problem: &Problem) -> Option<Text> {
        needs_free_maximum(problem)
    }

    fn name(_problem: &Problem) -> Text {
        Self::INFO.subproblem.into()
    }

    const HAS_LEVELS: bool = false;
}

const fn info(
    id: &'static str,
    name: &'static str,
    authors: &'static str,
    summary: &'static str,
    subproblem: &'static str,
    options: &'static [OptionInfo],
) -> MethodInfo {
    MethodInfo { id, name, family: FAMILY, authors, summary, subproblem, options, views: LINE_VIEWS }
}

const R: OptionInfo = r_option("Smoothing width.");

/// That the rounded function lies on one side of φ, `above` it or below, and within `bound` of it.
pub fn error_bounds(context: &StepContext, above: bool, side: Text, within: Text, bound: f64) -> Vec<Guarantee> {
    let (step, phi) = (context.step(), context.problem().objective().slope(&context.step().x));
    let Some(rounded) = step.subproblem.as_ref().map(|subproblem| subproblem.value(&step.x)) else { return Vec::new() };
    let ([lower, upper], slack) =
        (if above { [phi.value, rounded] } else { [rounded, phi.value] }, context.slack(&phi) + 1e-14 * bound);
    let title = if above {
        text!("The rounded function lies above $φ$")
    } else {
        text!("The rounded function lies below $φ$")
    };
    vec![
        Guarantee::new(title, side, [lower, upper], slack),
        Guarantee::new(text!("Its error is bounded"), within, [upper - lower, bound], slack),
    ]
}

#[derive(Clone, Copy)]
pub struct Zang;

impl Zang {
    fn theta(settings: &Settings) -> Theta {
        Theta::One(TypeOne::Zang(settings.number(key::ORDER) as usize))
    }
}

impl Smoothing for Zang {
    const INFO: &'static MethodInfo = &info(
        "zang",
        "Zang's smoothing",
        "Zang",
        "Rounds one maximum of two after another with a polynomial, and changes $φ$ only within $r$ of a kink.",
        "$S₁$",
        &[
            R,
            OptionInfo::new(
                key::ORDER,
                "Order",
                "How many continuous derivatives the polynomial has.",
                Domain::Whole { default: 2, range: [1, 4] },
            )
            .prominent(),
            r_factor_option(0.25),
        ],
    );

    fn rounded(setup: &Setup, r: f64, levels: &[f64]) -> Subproblem {
        let term: Rc<dyn Term> = Rc::new(Smoothed::penalty(Self::theta(&setup.settings), 1.0, r));
        Subproblem::blended(setup.problem.pieces(), Blend::Nested(vec![term; levels.len()]))
    }

    fn lines(context: &StepContext) -> Vec<Line> {
        vec![
            context.iterate_line(text!("$x ← argmin S₁$, where $Sₘ = fₘ$ and $Sᵢ = fᵢ + θᵣ(Sᵢ₊₁ − fᵢ)$")),
            weights_line(context, text!("$uᵢ ← ∂S₁/∂fᵢ$")),
        ]
    }

    fn bounds(context: &StepContext, r: f64) -> Vec<Guarantee> {
        let levels = (context.problem().pieces().len() - 1) as f64;
        let bound = r * (levels * Self::theta(&context.setup.settings).jet(0.0).value).min(1.0);
        error_bounds(context, true, text!("$φ ≤ S₁$"), text!("$S₁ − φ ≤ min(r, (m − 1) r θ(0))$"), bound)
    }
}

#[derive(Clone, Copy)]
pub struct BertsekasSmoothing;

impl Smoothing for BertsekasSmoothing {
    const INFO: &'static MethodInfo = &info(
        "bertsekas-smoothing",
        "Bertsekas's smoothing",
        "Bertsekas",
        "Rounds each maximum of two about a multiplier $y$ and moves $y$ after each step, so $r$ need not go to 0.",
        "$S₁$",
        &[R, r_factor_option(0.5)],
    );
    const HAS_LEVELS: bool = true;

    fn rounded(setup: &Setup, r: f64, levels: &[f64]) -> Subproblem {
        Subproblem::blended(
            setup.problem.pieces(),
            Blend::Nested(levels.iter().map(|&y| Rc::new(Clipped { y, r }) as Rc<dyn Term>).collect()),
        )
    }

    fn lines(context: &StepContext) -> Vec<Line> {
        vec![
            context.iterate_line(text!("$x ← argmin S₁$, where $Sₘ = fₘ$ and $Sᵢ = fᵢ + qᵢ(Sᵢ₊₁ − fᵢ)$")),
            context.line(
                text!("$qᵢ(t) = max ut − (r/2)(u − yᵢ)²$ over $0 ≤ u ≤ 1$, and $yᵢ ←$ that $u$"),
                |step| text!("$y = {}$", step.vector(key::LEVELS)),
            ),
        ]
    }

    fn bounds(context: &StepContext, r: f64) -> Vec<Guarantee> {
        error_bounds(
            context,
            false,
            text!("$S₁ ≤ φ$"),
            text!("$φ − S₁ ≤ (m − 1) r/2$"),
            0.5 * r * (context.problem().pieces().len() - 1) as f64,
        )
    }
}

#[derive(Clone, Copy)]
pub struct LogSumExp;

impl Smoothing for LogSumExp {
    const INFO: &'static MethodInfo = &info(
        "log-sum-exp",
        "Log-sum-exp",
        "Ben-Tal and Teboulle",
        "Replaces the maximum by a soft one, in which every $fᵢ$ has a weight that grows exponentially with its height.",
        "$r ln ∑ exp(fᵢ/r)$",
        &[R, r_factor_option(0.25)],
    );

    fn rounded(setup: &Setup, r: f64, _: &[f64]) -> Subproblem {
        Subproblem::blended(setup.problem.pieces(), Blend::LogSumExp { count: setup.problem.pieces().len(), r })
    }

    fn lines(context: &StepContext) -> Vec<Line> {
        vec![
            context.iterate_line(text!("$x ← argmin S = r ln ∑ exp(fᵢ/r)$")),
            weights_line(context, text!("$uᵢ ← exp((fᵢ − S)/r)$")),
        ]
    }

    fn bounds(context: &StepContext, r: f64) -> Vec<Guarantee> {
        error_bounds(
            context,
            true,
            text!("$φ ≤ S$"),
            text!("$S − φ ≤ r ln m$"),
            r * (context.problem().pieces().len() as f64).ln(),
        )
    }
}

#[derive(Clone, Copy)]
pub struct L1Smoothing;

impl L1Smoothing {
    /// Whether the objective has a smooth part, and whether its absolute values have factors.
    fn extras(problem: &Problem) -> [bool; 2] {
        problem.absolute_sum().map_or([false; 2], |sum| {
            let is_zero = sum.smooth.is_constant() && sum.smooth.value(problem.plain_start()) == 0.0;
            [!is_zero, sum.terms.iter().any(|(weight, _)| *weight != 1.0)]
        })
    }
}

impl Smoothing for L1Smoothing {
    const INFO: &'static MethodInfo = &info(
        "l1-smoothing",
        "Smoothed absolute values",
        "Ben-Tal and Teboulle",
        "For $∑ |fᵢ|$: replaces each absolute value by a hyperbola that stays within $r$ of it.",
        "$∑ √(fᵢ² + r²)$",
        &[R, r_factor_option(0.25)],
    );

    fn unsupported_reason(problem: &Problem) -> Option<Text> {
        let wrong = problem
            .absolute_sum()
            .is_none()
            .then(|| text!("it needs a sum of absolute values, such as |x - 1| + |x + y|."));
        wrong.or_else(|| needs_no_constraints(problem))
    }

    fn rounded(setup: &Setup, r: f64, _: &[f64]) -> Subproblem {
        let Some(sum) = setup.problem.absolute_sum() else { return Subproblem::of(setup.problem.objective()) };
        sum.terms.iter().fold(Subproblem::of(&sum.smooth), |all, (weight, inside)| {
            all.plus_term(inside, Rc::new(Hyperbola { weight: *weight, r }))
        })
    }

    fn name(problem: &Problem) -> Text {
        match Self::extras(problem) {
            [false, false] => Self::INFO.subproblem.into(),
            [false, true] => text!("$∑ αᵢ√(fᵢ² + r²)$"),
            [true, false] => text!("$s + ∑ √(fᵢ² + r²)$"),
            [true, true] => text!("$s + ∑ αᵢ√(fᵢ² + r²)$"),
        }
    }

    fn lines(context: &StepContext) -> Vec<Line> {
        let split = match Self::extras(context.problem()) {
            [false, false] => None,
            [false, true] => Some(text!("$φ = ∑ αᵢ|fᵢ|$")),
            [true, false] => Some(text!("$φ = s + ∑ |fᵢ|$, where $s$ is the smooth part")),
            [true, true] => Some(text!("$φ = s + ∑ αᵢ|fᵢ|$, where $s$ is the smooth part")),
        };
        let steps = [
            context.iterate_line(text!("$x ← argmin S = {}$", Self::name(context.problem()))),
            weights_line(context, text!("$uᵢ ← fᵢ/√(fᵢ² + r²)$")),
        ];
        split.map(|rule| Line { rule, numbers: Text::default() }).into_iter().chain(steps).collect()
    }

    fn bounds(context: &StepContext, r: f64) -> Vec<Guarantee> {
        let weights =
            || context.problem().absolute_sum().into_iter().flat_map(|sum| &sum.terms).map(|(weight, _)| *weight);
        let claim = if weights().all(|weight| weight == 1.0) {
            text!("$S − φ ≤ m r$")
        } else {
            text!("$S − φ ≤ r ×$ the sum of the factors")
        };
        error_bounds(context, true, text!("$φ ≤ S$"), claim, r * weights().sum::<f64>())
    }
}

struct State<S> {
    r: f64,
    levels: Vec<f64>,
    smoothing: std::marker::PhantomData<S>,
}

fn first_levels(problem: &Problem) -> Vec<f64> {
    vec![0.5; problem.pieces().len().saturating_sub(1)]
}

impl<S: Smoothing> Stepper for State<S> {
    fn start(&self, setup: &Setup) -> Step {
        Step {
            parameters: vec![(key::R, self.r)],
            subproblem: Some(S::rounded(setup, self.r, &self.levels)),
            ..Step::to(&setup.start)
        }
    }

    fn step(&mut self, setup: &Setup, x: &[f64]) -> Result<Step, Ending> {
        let (problem, rounded) = (&setup.problem, S::rounded(setup, self.r, &self.levels));
        let descent = minimize(&rounded, x);
        if descent.outcome == Outcome::Runaway {
            let escape = escape_along(problem, &setup.start, &descent.path);
            return Err(escape.map_or_else(
                || Ending::stalled(text!("The rounded function has no minimiser.")),
                |escape| Ending::escaped(problem, escape),
            ));
        }
        let values: Vec<f64> = problem.pieces().iter().map(|piece| piece.value(descent.end())).collect();
        let weights = match (rounded.blend(), problem.absolute_sum()) {
            (Some(blend), _) => blend.mix(&values).weights,
            (None, sum) => descent
                .slopes(&rounded)
                .iter()
                .zip(sum.iter().flat_map(|sum| &sum.terms))
                .map(|(slope, (weight, _))| slope / weight)
                .collect(),
        };
        let mut step = Step {
            weights,
            parameters: vec![(key::R, self.r)],
            unfinished: descent.outcome != Outcome::Minimum,
            ..Step::to(descent.end())
        };
        if let Some(blend) = rounded.blend().filter(|_| S::HAS_LEVELS) {
            self.levels = blend.level_slopes(&values);
            step.lists.push((key::LEVELS, self.levels.clone()));
        }
        self.r = (self.r * setup.settings.number(key::R_FACTOR)).max(1e-100);
        Ok(Step { inner: descent.path, subproblem: Some(rounded), ..step })
    }

    fn stall_reason(&self, setup: &Setup, _: &Step) -> Option<Text> {
        (setup.settings.number(key::R_FACTOR) == 1.0 && !S::HAS_LEVELS)
            .then(|| text!("With an $r$ factor of 1, the kinks never sharpen."))
    }
}

impl<S: Smoothing> Method for S {
    fn info(&self) -> &'static MethodInfo {
        S::INFO
    }

    fn unsupported_reason(&self, problem: &Problem) -> Option<Text> {
        <S as Smoothing>::unsupported_reason(problem)
    }

    fn begin(&self, setup: &Setup) -> Box<dyn Stepper> {
        Box::new(State::<S> {
            r: setup.settings.number(key::R),
            levels: first_levels(&setup.problem),
            smoothing: std::marker::PhantomData,
        })
    }

    fn subproblem_name(&self, problem: &Problem) -> Text {
        S::name(problem)
    }

    fn pseudocode(&self, context: &StepContext) -> Vec<Line> {
        S::lines(context).into_iter().chain([context.factor_line(key::R, key::R_FACTOR)]).collect()
    }

    fn guarantees(&self, context: &StepContext) -> Vec<Guarantee> {
        S::bounds(context, context.step().get(key::R))
    }

    fn marks(&self, context: &StepContext) -> Vec<Mark> {
        let at = |r| S::rounded(context.setup, r, &first_levels(context.problem()));
        if S::HAS_LEVELS {
            Vec::new()
        } else {
            path_of_minimisers(
                context,
                context.solving().get(key::R),
                context.setup.settings.number(key::R),
                at,
                text!("$r → 0$"),
            )
        }
    }
}
