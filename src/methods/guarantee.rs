//! A theorem's claim at one step: an inequality with numbers on both sides, and the hypotheses behind it.

use super::{Status, StepContext};
use crate::problem::Problem;
use crate::text::{Text, text};

pub(crate) struct Guarantee {
    /// The claim in words.
    pub title: Text,
    /// The claim in symbols, as left ≤ right.
    pub claim: Text,
    pub left: f64,
    pub right: f64,
    pub verdict: Verdict,
    pub hypotheses: Vec<Hypothesis>,
    /// Whether it needs only the iterates and the options, so that it can be checked on a user's own path.
    pub is_of_iterates: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Verdict {
    Held,
    Broken,
    /// The claim is only about late steps, and this is not one yet.
    NotYet,
    /// Its bound is infinite, so it claims nothing.
    Void,
}

#[derive(Clone)]
pub(crate) struct Hypothesis {
    pub text: Text,
    /// `None` if it cannot be told.
    pub met: Option<bool>,
}

impl Hypothesis {
    pub fn new(text: Text, met: impl Into<Option<bool>>) -> Self {
        Self { text, met: met.into() }
    }

    pub fn convex(problem: &Problem) -> Self {
        let text = if problem.is_field() { text!("a monotone $T$ on a convex set") } else { text!("a convex problem") };
        Self::new(text, problem.is_convex_where_feasible())
    }

    /// For a convex problem, Slater's condition is that of Mangasarian and Fromovitz; linear constraints need neither.
    pub fn slater(context: &StepContext) -> Self {
        let linear = context.problem().constraints().iter().all(|constraint| constraint.function.is_affine());
        let met = match context.ending.map(|ending| ending.status) {
            Some(Status::Infeasible) => Some(false),
            Some(Status::Converged) if linear => Some(true),
            _ => Self::mangasarian_fromovitz(context).met.filter(|_| context.problem().is_convex() != Some(false)),
        };
        Self::new(text!("a Slater point"), met)
    }

    /// Some direction leads strictly inside every active constraint at once, at the run's last point.
    pub fn mangasarian_fromovitz(context: &StepContext) -> Self {
        let text = text!("the Mangasarian–Fromovitz condition");
        if context.ending.is_none() {
            return Self::new(text, None);
        }
        let x = &context.steps[context.steps.len() - 1].x;
        Self::new(text, context.problem().meets_mangasarian_fromovitz(x, context.setup.accuracy.with_tolerance(1e-5)))
    }
}

impl Guarantee {
    /// The claim left ≤ right, which holds if it fails by no more than `slack`.
    pub fn new(title: Text, claim: Text, [left, right]: [f64; 2], slack: f64) -> Self {
        let verdict = if right == f64::INFINITY {
            Verdict::Void
        } else if left <= right + slack {
            Verdict::Held
        } else {
            Verdict::Broken
        };
        Self { title, claim, left, right, verdict, hypotheses: Vec::new(), is_of_iterates: false }
    }

    pub fn of_iterates(self) -> Self {
        self.of_iterates_if(true)
    }

    pub fn of_iterates_if(self, is_of_iterates: bool) -> Self {
        Self { is_of_iterates, ..self }
    }

    pub fn given(self, hypotheses: &[Hypothesis]) -> Self {
        Self { hypotheses: hypotheses.to_vec(), ..self }
    }

    /// For a claim about all late steps: failing now is no breach while it `may_come` true.
    pub fn eventually(self, may_come: bool) -> Self {
        Self {
            verdict: if self.verdict == Verdict::Broken && may_come { Verdict::NotYet } else { self.verdict },
            ..self
        }
    }
}
