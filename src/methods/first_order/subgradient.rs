//! The projected subgradient method. A subgradient need not point downhill, but a short step against it always nears
//! the solution.
//!
//! Shor, *Minimization Methods for Non-Differentiable Functions* (1985); Polyak, *Minimization of unsmooth functionals*,
//! USSR Comput. Math. Math. Phys. 9 (1969).

use super::*;
use crate::formula::Vector;

pub struct Subgradient;

const RULE: Key = Key::new("rule");
const TARGET: Key = Key::new("target");

static INFO: MethodInfo = MethodInfo {
    id: "subgradient",
    name: "Subgradient",
    family: FAMILY,
    authors: "Shor; Polyak",
    summary: "Steps against any subgradient, and projects back. $f$ may rise on the way, and its best value falls only as $1/√k$.",
    subproblem: "",
    options: &[
        step_option("The step length that the rule starts from."),
        OptionInfo::new(
            RULE,
            "Rule",
            "The length of step $k$: $t/√k$, $t$, $t/k$, or Polyak's.",
            Domain::Choice(&["root", "constant", "harmonic", "polyak"]),
        )
        .prominent(),
        OptionInfo::number(
            TARGET,
            "Target",
            "For Polyak's rule: the least value of $f$, or a guess at it.",
            Range { default: 0.0, ends: [-1e30, 1e30], open: [false; 2], slider: [-10.0, 10.0] },
        ),
    ],
    views: &[View::Convergence, View::Parameters, View::Residuals],
};

impl SplittingMethod for Subgradient {
    fn info(&self) -> &'static MethodInfo {
        &INFO
    }

    fn form(&self) -> Form {
        Form::Projected
    }

    fn suggest(&self, settings: &mut Settings, scales: &dyn Scales) {
        if !settings.is_given(key::STEP) {
            settings.suggest(key::STEP, safe_step(scales));
        }
    }

    fn first(&self, _: &Split, settings: &Settings, x: Vec<f64>) -> Iterate {
        Iterate { x, numbers: vec![(key::T, settings.number(key::STEP))], ..Iterate::default() }
    }

    fn next(&self, Split { s, g, .. }: &mut Split, settings: &Settings, from: &Iterate) -> Result<Iterate, Ending> {
        let (k, here, step) = (from.k + 1, s.value_and_gradient(&from.x), settings.number(key::STEP));
        let (v, length) = (here.gradient.as_slice(), here.gradient.norm());
        let t = match settings.word(RULE) {
            word if word == "constant" => step,
            word if word == "harmonic" => step / k as f64,
            word if word == "root" => step / (k as f64).sqrt(),
            _ if length == 0.0 => 0.0,
            _ => (here.value - settings.number(TARGET)).max(0.0) / (length * length),
        };
        if !here.is_finite() {
            return Err(Ending::stalled(text!("The objective has no finite subgradient at ${}$.", &from.x[..])));
        } else if t == 0.0 && length > 0.0 && k > 1 {
            return Err(Ending::stalled(text!("$f$ has reached the target, so Polyak's step is 0. Lower the target.")));
        }
        let unprojected = along(&from.x, -t, v);
        let x = g.prox(if t > 0.0 { 1.0 / t } else { 1.0 }, &unprojected, &from.x)?;
        let numbers = vec![(key::T, t), (key::SUBGRADIENT_NORM, length)];
        let points = vec![(key::V, v.to_vec()), (key::UNPROJECTED, unprojected)];
        Ok(Iterate { k, x, numbers, points, ..Iterate::default() })
    }

    fn report(&self, iterate: &Iterate) -> Step {
        Step { parameters: iterate.numbers[..1].to_vec(), measures: iterate.numbers[1..].to_vec(), ..Step::default() }
    }

    fn evaluations(&self, _: &Iterate) -> Evaluations {
        Evaluations { function: 1, gradient: 1, ..Evaluations::default() }
    }

    fn lines(&self, settings: &Settings) -> Vec<(Key, Text)> {
        let length = match (settings.word(RULE), settings.number(key::STEP)) {
            (word, _) if word == "constant" => text!("$t$ stays"),
            (word, step) if word == "harmonic" => text!("$t ← {}/k$", step),
            (word, step) if word == "root" => text!("$t ← {}/√k$", step),
            _ => text!("$t ← (f(x) −$ target$)/‖v‖²$"),
        };
        vec![
            (key::V, text!("$v ←$ a subgradient of $f$ at $x$")),
            (key::T, length),
            (key::X, text!("$x ← proj(x − tv)$")),
        ]
    }

    fn guarantees(&self, facts: &Facts) -> Vec<Guarantee> {
        let best = facts.steps.iter().map(|step| facts.value(step)).fold(f64::INFINITY, f64::min);
        let claim = text!("$min f(xⁱ) − f* ≤ (‖x⁰ − x*‖² + ∑ tᵢ²‖vᵢ‖²)/2∑ tᵢ$");
        let bound = within_bound(self, facts, best, text!("The best value so far closes in"), claim);
        bound.map(|bound| bound.given(&facts.hypotheses)).into_iter().collect()
    }

    fn bounds(&self, steps: &[Step], _: &Settings, distance: f64) -> Option<Vec<f64>> {
        let (mut squares, mut lengths) = (distance * distance, 0.0);
        let bound = |step: &Step| {
            if step.k > 0 {
                squares += (step.get(key::T) * step.get(key::SUBGRADIENT_NORM)).powi(2);
                lengths += step.get(key::T);
            }
            if lengths > 0.0 { squares / (2.0 * lengths) } else { f64::INFINITY }
        };
        Some(steps.iter().map(bound).collect())
    }

    fn marks(&self, context: &StepContext) -> Vec<Mark> {
        let (step, x) = (context.solving(), &context.before().x);
        let unprojected = step.vector(key::UNPROJECTED).to_vec();
        if step.k == 0 {
            return Vec::new();
        }
        let mut marks = Vec::from_iter(subdifferential(context, x, step.get(key::T)));
        let f = |x: &[f64]| context.problem().objective().value(x);
        let label =
            if f(&step.x) > f(x) && context.before().feasible { text!("$−tv$: $f$ rises") } else { text!("$−tv$") };
        marks.push(Mark::Arrow { from: x.clone(), to: unprojected.clone(), label });
        if unprojected != step.x {
            marks.push(Mark::Guide { points: vec![unprojected, step.x.clone()], label: text!("projection") });
        }
        // The circle through x shows that the step nears the solution, even where f rises.
        if let Some(centre) = context.minimiser().filter(|_| x.len() > 1).map(<[f64]>::to_vec) {
            let (radius, at) = (distance(x, &centre), centre.clone());
            marks
                .push(Mark::convex(&at, Look::Faint, text!("as near to $x*$"), move |x| distance(x, &centre) - radius));
        }
        marks
    }

    fn remark_at_limit(&self, setup: &Setup, steps: &[Step]) -> Option<Text> {
        let f = |step: &&Step| setup.problem.objective().value(&step.x);
        let best = steps.iter().filter(|step| step.feasible).min_by(|a, b| f(a).total_cmp(&f(b)))?;
        Some(text!("The best point was ${}$, at step {}, with value ${}$.", &best.x[..], best.k, best.value))
    }
}

/// At a kink of a function of two variables, the outline of all the steps that a subgradient could give.
fn subdifferential(context: &StepContext, x: &[f64], t: f64) -> Option<Mark> {
    const DIRECTIONS: usize = 48;
    let f = Some(context.problem().objective()).filter(|f| f.kinks() > 0 && x.len() == 2)?;
    let reach = context.setup.accuracy.scales(x) * 1e-9;
    let extreme = |i: usize| {
        let angle = std::f64::consts::TAU * (i as f64 + 0.5) / DIRECTIONS as f64;
        f.slope_with(x, &f.piece(x, &[angle.cos(), angle.sin()], reach.as_slice())).gradient
    };
    let mut corners: Vec<Vector> = (0..=DIRECTIONS).map(extreme).collect();
    corners.dedup();
    let points = corners.iter().map(|v| along(x, -t, v.as_slice())).collect();
    (corners.len() > 1).then(|| Mark::Guide { points, label: text!("$x − t ∂f(x)$") })
}
