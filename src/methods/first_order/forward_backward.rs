//! The step that the proximal gradient method and FISTA share: x⁺ = prox_tg(y − t∇s(y)).

use super::*;
use crate::problem::{dot, norm};

/// How many values of t the step tried.
const TRIALS: Key = Key::new("trial_count");
/// How many steps so far had a t that fails the test.
const FAILED_TESTS: Key = Key::new("failed_tests");

/// Enough for a factor of 0.9 to cross the range of the arithmetic.
const MOST_TRIALS: usize = 2000;

pub const STEP: OptionInfo =
    step_option("The step length, or the first one tried. By default it is 1/L, for the largest curvature L.");

pub const SEARCH: OptionInfo = OptionInfo::new(
    key::SEARCH,
    "Search",
    "Keep $t$ fixed, or shorten it until the model lies above $s$.",
    Domain::Choice(&["fixed", "backtracking"]),
);

pub const SHRINK: OptionInfo = OptionInfo::number(
    key::SHRINK,
    "Shrink",
    "Multiplies a $t$ that fails the test.",
    Range { default: 0.5, ends: [0.0, 1.0], open: [true; 2], slider: [0.05, 0.95] },
);

pub fn suggest(settings: &mut Settings, scales: &dyn Scales) {
    if !settings.is_given(key::STEP) {
        settings.suggest(key::STEP, safe_step(scales));
        if !scales.is_curvature_global() {
            settings.suggest_word(key::SEARCH, "backtracking");
        }
    }
}

pub fn first(settings: &Settings, x: Vec<f64>) -> Iterate {
    let numbers = vec![(key::T, settings.number(key::STEP)), (FAILED_TESTS, 0.0)];
    Iterate { p: vec![0.0; x.len()], x, numbers, ..Iterate::default() }
}

/// The step from `y`. Its `p` is the subgradient of g that the prox finds at x⁺.
pub fn step(Split { s, g, .. }: &mut Split, settings: &Settings, from: &Iterate, y: &[f64]) -> Result<Iterate, Ending> {
    let (here, mut t) = (s.value_and_gradient(y), from.number(key::T));
    if !here.is_finite() {
        return Err(Ending::stalled(text!("The smooth part has no finite gradient at ${}$.", y)));
    }
    for trials in 1..=MOST_TRIALS {
        let forward = along(y, -t, here.gradient.as_slice());
        let x = g.prox(1.0 / t, &forward, &from.x)?;
        let d = difference(&x, y);
        let model = here.value + dot(here.gradient.as_slice(), &d) + dot(&d, &d) / (2.0 * t);
        let passes = s.value(&x) <= model + 8.0 * here.value_noise + 8.0 * f64::EPSILON * dot(&d, &d) / t;
        if passes || settings.word(key::SEARCH) == "fixed" {
            let trials = if settings.word(key::SEARCH) == "fixed" { 0 } else { trials };
            let numbers = vec![
                (key::T, t),
                (key::GRADIENT_MAP, norm(&d) / t),
                (TRIALS, trials as f64),
                (FAILED_TESTS, from.number(FAILED_TESTS) + f64::from(!passes)),
            ];
            let p = forward.iter().zip(&x).map(|(v, x)| (v - x) / t).collect();
            let points = vec![(key::Y, y.to_vec()), (key::FORWARD, forward)];
            return Ok(Iterate { k: from.k + 1, z_change: norm(&d), x, p, numbers, points, ..Iterate::default() });
        }
        t *= settings.number(key::SHRINK);
    }
    Err(Ending::stalled(text!("No step length passes the test of backtracking.")))
}

pub fn report(iterate: &Iterate) -> Step {
    let measures = [key::GRADIENT_MAP, TRIALS, FAILED_TESTS].map(|key| (key, iterate.number(key)));
    let is_shown = |(key, value): &(Key, f64)| *value > 0.0 || (*key == key::GRADIENT_MAP && iterate.k > 0);
    let measures = measures.into_iter().filter(is_shown).collect();
    Step { parameters: vec![(key::T, iterate.number(key::T))], measures, ..Step::default() }
}

pub fn evaluations(iterate: &Iterate) -> Evaluations {
    Evaluations { function: 1 + iterate.number(TRIALS) as usize, gradient: 1, ..Evaluations::default() }
}

pub fn step_length_line(settings: &Settings) -> (Key, Text) {
    match settings.word(key::SEARCH) == "fixed" {
        true => (key::T, text!("$t$ stays")),
        false => (
            key::T,
            text!("until $s(x) ≤ s(y) + ∇s(y)ᵀ(x − y) + ‖x − y‖²/2t$, take $t ← {} t$", settings.number(key::SHRINK)),
        ),
    }
}

/// Those of the problem, and that every step so far had its model above s.
pub fn hypotheses(facts: &Facts) -> Vec<Hypothesis> {
    let passed = Hypothesis::new(
        text!("a $t$ that keeps the model above $s$, as $t ≤ 1/L$ does"),
        facts.last().find(FAILED_TESTS).is_none(),
    );
    [&facts.hypotheses[..], &[passed]].concat()
}

/// The gradient step and the prox step as two legs, and in one variable the model above f.
pub fn marks(context: &StepContext) -> Vec<Mark> {
    let (step, Some(composite)) = (context.solving(), context.problem().composite().cloned()) else {
        return Vec::new();
    };
    let (y, forward, t) = (step.vector(key::Y).to_vec(), step.vector(key::FORWARD).to_vec(), step.get(key::T));
    if step.k == 0 {
        return Vec::new();
    }
    let mut marks = vec![Mark::Arrow { from: y.clone(), to: forward.clone(), label: text!("gradient step") }];
    if forward != step.x {
        marks.push(Mark::Legs {
            legs: vec![[forward.clone(), step.x.clone()]],
            label: text!("prox step"),
            second: true,
        });
    }
    // The model is s(y) + ∇s(y)ᵀ(x − y) + ‖x − y‖²/2t + g(x), which touches f at y.
    let (g, f) = (
        move |x: &[f64]| composite.terms.iter().map(|term| term.function.value(x)).sum::<f64>(),
        context.problem().objective(),
    );
    let rest = move |x: &[f64]| distance(x, &forward).powi(2) / (2.0 * t) + g(x);
    let level = f.value(&y) - rest(&y);
    marks.push(Mark::Graph { height: std::rc::Rc::new(move |x| level + rest(x)), label: text!("model") });
    marks
}

pub fn framed(context: &StepContext) -> Vec<Vec<f64>> {
    context.steps.iter().skip(1).take(3).map(|step| step.vector(key::FORWARD).to_vec()).collect()
}
