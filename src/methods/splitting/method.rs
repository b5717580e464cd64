//! A method that works on a [`Split`]. It is written once, and runs on typed problems and on data.

use super::operator::{Form, Split};
use super::*;

/// The sizes of a problem, from which a method takes its defaults. Each may take work, and is asked for only if needed.
pub(crate) trait Scales {
    /// A weight for a proximal term that suits the problem's curvature.
    fn penalty(&self) -> f64;
    /// The largest curvature L of the smooth part; 0 if it has none.
    fn curvature(&self) -> f64;
    /// Whether that curvature holds everywhere, as it does for a quadratic.
    fn is_curvature_global(&self) -> bool;
    /// ‖A‖, for the matrix inside the nonsmooth terms.
    fn coupling_norm(&self) -> f64;
}

/// What a theorem needs to know of a run.
pub(crate) struct Facts<'a> {
    /// Up to the step in question.
    pub steps: &'a [Step],
    pub settings: &'a Settings,
    pub scales: &'a dyn Scales,
    /// Those that the problem must meet, such as convexity.
    pub hypotheses: Vec<Hypothesis>,
    /// −1 for a problem that is maximised, and else 1.
    pub sign: f64,
    /// By how much an inequality between values may fail through rounding.
    pub slack: f64,
    /// An ordinary size for the iterates.
    pub size: f64,
    pub optimum: Option<Optimum>,
}

#[derive(Clone, Copy)]
pub(crate) struct Optimum {
    /// f*, of the function that is minimised.
    pub value: f64,
    /// ‖x⁰ − x*‖.
    pub distance: f64,
}

impl Facts<'_> {
    pub fn last(&self) -> &Step {
        &self.steps[self.steps.len() - 1]
    }

    /// The function that is minimised, at `step`.
    pub fn value(&self, step: &Step) -> f64 {
        self.sign * step.value
    }
}

pub(crate) trait SplittingMethod: Sync {
    fn info(&self) -> &'static MethodInfo;

    fn form(&self) -> Form;

    /// Sets the defaults that depend on the problem.
    fn suggest(&self, settings: &mut Settings, scales: &dyn Scales);

    fn first(&self, split: &Split, settings: &Settings, x: Vec<f64>) -> Iterate;

    fn next(&self, split: &mut Split, settings: &Settings, from: &Iterate) -> Result<Iterate, Ending>;

    /// The weight with which the step after `from` takes the prox of the smooth part, so that data can be factored ahead.
    fn next_weight(&self, _settings: &Settings, _from: &Iterate) -> Option<f64> {
        None
    }

    /// The parameters and measures of a step.
    fn report(&self, iterate: &Iterate) -> Step;

    /// The vectors that a step reports besides x and its `points`.
    fn lists(&self, _iterate: &Iterate) -> Vec<(Key, Vec<f64>)> {
        Vec::new()
    }

    /// For a method that keeps no multiplier of Ax in `p`: a subgradient of g at x.
    fn subgradient_of_g(&self, _iterate: &Iterate) -> Option<Vec<f64>> {
        None
    }

    /// The method's own evaluations in this step. A prox counts as a value.
    fn evaluations(&self, _iterate: &Iterate) -> Evaluations {
        Evaluations { function: 1, ..Evaluations::default() }
    }

    /// The pseudocode. Each line comes with the key of what it sets.
    fn lines(&self, settings: &Settings) -> Vec<(Key, Text)>;

    fn guarantees(&self, facts: &Facts) -> Vec<Guarantee>;

    /// The theorem's bound on f − f* at each of `steps`, if ‖x⁰ − x*‖ is `distance`.
    fn bounds(&self, _steps: &[Step], _settings: &Settings, _distance: f64) -> Option<Vec<f64>> {
        None
    }

    /// The rest is for typed problems, as in [`Method`].
    fn marks(&self, context: &StepContext) -> Vec<Mark>;

    fn framed(&self, _context: &StepContext) -> Vec<Vec<f64>> {
        Vec::new()
    }

    fn typed_guarantees(&self, _context: &StepContext) -> Vec<Guarantee> {
        Vec::new()
    }

    fn remark_at_limit(&self, _setup: &Setup, _steps: &[Step]) -> Option<Text> {
        None
    }
}

/// Which part of the problem goes where, given the two in words.
pub(super) fn split_in_words(form: Form, first: Text, second: Text) -> Text {
    match form {
        Form::Resolvents => text!("The split: $F$ comes from {}; $G$ from {}.", first, second),
        Form::Constrained => text!("The split: $f(x)$ is {}; $g(w)$ is {}.", first, second),
        Form::ForwardBackward => text!("The split: $s$ is {}; $g$ is {}.", first, second),
        Form::PrimalDual => text!("The split: $f(x)$ is {}; $g(Ax − c)$ is {}.", first, second),
        Form::Projected => text!("The subgradients are of {}; the projection is onto {}.", first, second),
    }
}
