//! Descent with a line search, monotone or not, as compared by Lima (2015).

use super::options::Range;
use super::*;
use crate::formula::{ValueAndGradient, Vector};
use crate::numerics::{Acceptance, DirectionRule, Ray, Subproblem, Trials, along};
use crate::text::text;
use std::collections::VecDeque;

pub struct Descent;

const fn fraction(default: f64, slider: [f64; 2]) -> Range {
    Range { default, ends: [0.0, 1.0], open: [true; 2], slider }
}

const SEARCHES: &[&str] = &["wolfe", "armijo", "exact", "grippo", "zhang-hager-armijo", "zhang-hager-wolfe"];

static INFO: MethodInfo = MethodInfo {
    id: "descent",
    name: "Descent",
    family: "Line searches",
    authors: "Armijo; Wolfe; Grippo, Lampariello and Lucidi; Zhang and Hager",
    summary: "Picks a downhill direction, and tries step lengths along it until $f$ is far enough below a reference value.",
    subproblem: "",
    options: &[
        OptionInfo::new(
            key::DIRECTION,
            "Direction",
            "How the direction is chosen.",
            Domain::Choice(&["bfgs", "steepest", "conjugate", "newton"]),
        )
        .prominent(),
        OptionInfo::new(key::SEARCH, "Search", "Which step lengths are accepted.", Domain::Choice(SEARCHES))
            .prominent(),
        OptionInfo::number(key::DELTA, "$δ$", "The share of the first slope to keep.", fraction(0.1, [0.01, 0.95]))
            .prominent(),
        OptionInfo::number(
            key::SIGMA,
            "$σ$",
            "Wolfe's searches wait until the slope has flattened to this share.",
            fraction(0.9, [0.02, 0.99]),
        ),
        OptionInfo::number(
            key::SHRINK,
            "Shrink",
            "Multiplies a step length that is too long.",
            fraction(0.5, [0.05, 0.95]),
        ),
        OptionInfo::number(
            key::MAX_STEP,
            "First trial",
            "The step length to try first.",
            Range::positive(1.0, [0.01, 100.0]),
        ),
        OptionInfo::new(
            key::MEMORY,
            "Memory",
            "How many earlier values Grippo's search looks back on.",
            Domain::Whole { default: 10, range: [0, 1000] },
        ),
        OptionInfo::number(
            key::ETA,
            "$η$",
            "How much Zhang and Hager's average remembers: 0 is monotone, and 1 the mean.",
            Range { open: [false; 2], ..fraction(0.85, [0.0, 1.0]) },
        ),
    ],
    views: &[View::Search, View::Reference, View::Convergence, View::Parameters],
};

fn is_wolfe(settings: &Settings) -> bool {
    settings.word(key::SEARCH).as_str().ends_with("wolfe")
}

fn is_averaged(settings: &Settings) -> bool {
    settings.word(key::SEARCH).as_str().starts_with("zhang")
}

fn is_monotone(settings: &Settings) -> bool {
    !is_averaged(settings) && settings.word(key::SEARCH) != "grippo"
}

/// What the search asks of a step whose reference value is given; `None` for the exact search.
pub fn acceptance(settings: &Settings, reference: f64) -> Option<Acceptance> {
    let sigma = is_wolfe(settings).then(|| settings.number(key::SIGMA));
    (settings.word(key::SEARCH) != "exact").then(|| Acceptance { reference, delta: settings.number(key::DELTA), sigma })
}

struct State {
    function: Subproblem,
    direction_rule: DirectionRule,
    /// Grippo's memory.
    recent: VecDeque<f64>,
    /// Zhang and Hager's C and Q.
    average: [f64; 2],
    /// The mean of all the values, and their number.
    mean: [f64; 2],
}

impl State {
    /// Takes in the value at a new iterate, and returns the reference for the step from it.
    fn remember(&mut self, settings: &Settings, value: f64) -> f64 {
        let fade =
            |[mean, weight]: [f64; 2], eta: f64| [mean + (value - mean) / (eta * weight + 1.0), eta * weight + 1.0];
        (self.average, self.mean) = (fade(self.average, settings.number(key::ETA)), fade(self.mean, 1.0));
        self.recent.push_front(value);
        self.recent.truncate(settings.number(key::MEMORY) as usize + 1);
        match settings.word(key::SEARCH) {
            word if word == "grippo" => self.recent.iter().copied().fold(value, f64::max),
            _ if is_averaged(settings) => self.average[0].max(value),
            _ => value,
        }
    }

    fn search(&mut self, settings: &Settings, x: &[f64], slope: &ValueAndGradient, reference: f64) -> (Vector, Trials) {
        let direction = self.direction_rule.next(&self.function, x, slope);
        let (ray, first) =
            (Ray { function: &self.function, x, slope, direction: &direction }, settings.number(key::MAX_STEP));
        let trials = match acceptance(settings, reference) {
            _ if direction.amax() == 0.0 => Trials { tried: vec![first], found: true },
            Some(acceptance) => ray.search(acceptance, first, settings.number(key::SHRINK)),
            None => ray.minimize(first),
        };
        (direction, trials)
    }
}

impl Stepper for State {
    fn start(&self, setup: &Setup) -> Step {
        Step::to(&setup.start)
    }

    fn step(&mut self, setup: &Setup, x: &[f64]) -> Result<Step, Ending> {
        let (settings, slope) = (&setup.settings, self.function.slope(x));
        if !slope.is_finite() {
            return Err(Ending::stalled(text!("The objective has no finite gradient at ${}$. Start elsewhere.", x)));
        }
        let reference = self.remember(settings, slope.value);
        let (mut direction, mut trials) = self.search(settings, x, &slope, reference);
        if !trials.found && self.direction_rule.restart() {
            (direction, trials) = self.search(settings, x, &slope, reference);
        }
        let Some(&t) = trials.tried.last().filter(|_| trials.found) else {
            return Err(Ending::stalled(text!(
                "The line search found no step that lowers $f$ enough, yet the point fails the first-order check. The objective may have a kink there, or its domain an edge."
            )));
        };
        let mut measures = vec![(key::REFERENCE, reference)];
        measures.extend(is_averaged(settings).then_some((key::MEAN, self.mean[0])));
        Ok(Step {
            parameters: vec![(key::T, t)],
            measures,
            lists: vec![(key::DIRECTION, direction.as_slice().to_vec()), (key::TRIALS, trials.tried)],
            ..Step::to(&along(x, t, direction.as_slice()))
        })
    }
}

fn reference_symbol(settings: &Settings) -> &'static str {
    if is_averaged(settings) {
        "C"
    } else if is_monotone(settings) {
        "f(x)"
    } else {
        "R"
    }
}

impl Method for Descent {
    fn info(&self) -> &'static MethodInfo {
        &INFO
    }

    fn unsupported_reason(&self, problem: &Problem) -> Option<Text> {
        needs_no_constraints(problem)
    }

    fn stops_on_gradient(&self) -> bool {
        true
    }

    fn adjust(&self, settings: &mut Settings, _: &Problem) -> Result<(), Text> {
        // Conjugate directions need a search that comes near the minimiser.
        let usual: f64 = if settings.word(key::DIRECTION) == "conjugate" { 0.3 } else { 0.9 };
        if settings.is_given(key::SIGMA)
            && settings.number(key::SIGMA) <= settings.number(key::DELTA)
            && is_wolfe(settings)
        {
            settings.suggest(key::DELTA, settings.number(key::SIGMA) / 10.0);
        }
        let delta = settings.number(key::DELTA);
        settings.suggest(key::SIGMA, if delta < usual { usual } else { 0.5 * (1.0 + delta) });
        match settings.number(key::SIGMA) {
            sigma if is_wolfe(settings) && sigma <= delta => {
                Err(text!("Wolfe's search needs sigma above delta, and they are {} and {}.", sigma, delta))
            }
            _ => Ok(()),
        }
    }

    fn begin(&self, setup: &Setup) -> Box<dyn Stepper> {
        let (function, direction_rule) = (
            Subproblem::of(setup.problem.objective()),
            DirectionRule::new(setup.settings.word(key::DIRECTION).as_str()),
        );
        Box::new(State { function, direction_rule, recent: VecDeque::new(), average: [0.0; 2], mean: [0.0; 2] })
    }

    fn pseudocode(&self, context: &StepContext) -> Vec<Line> {
        let settings = &context.setup.settings;
        let direction = match settings.word(key::DIRECTION) {
            word if word == "steepest" => text!("$d ← −∇f$"),
            word if word == "conjugate" => text!("$d ← −∇f + γd$, with Polak and Ribière's $γ ≥ 0$"),
            word if word == "newton" => text!("$d ← −(∇²f)⁻¹∇f$, with the Hessian made positive"),
            _ => text!("$d ← −B⁻¹∇f$, with the BFGS estimate $B$"),
        };
        let mut lines = vec![context.line(direction, |step| text!("$d = {}$", step.vector(key::DIRECTION)))];
        let symbol = reference_symbol(settings);
        if !is_monotone(settings) {
            let rule = match is_averaged(settings) {
                true => text!("$C ← (ηQC + f(x))/(ηQ + 1)$, $Q ← ηQ + 1$"),
                false => text!("$R ←$ the largest of the last {} values", settings.number(key::MEMORY) + 1.0),
            };
            lines.push(context.line(rule, |step| text!("${} = {}$", symbol, step.get(key::REFERENCE))));
        }
        let search = match settings.word(key::SEARCH) {
            word if word == "exact" => text!("$t ← argmin f(x + td)$"),
            _ if is_wolfe(settings) => {
                text!("find $t$ with $f(x + td) ≤ {} + δt∇fᵀd$ and $∇f(x + td)ᵀd ≥ σ∇fᵀd$", symbol)
            }
            _ => text!("shrink $t$ until $f(x + td) ≤ {} + δt∇fᵀd$", symbol),
        };
        lines.push(
            context
                .line(search, |step| text!("$t = {}$, at trial {}", step.get(key::T), step.vector(key::TRIALS).len())),
        );
        lines.push(context.iterate_line(text!("$x ← x + td$")));
        lines
    }

    fn guarantees(&self, context: &StepContext) -> Vec<Guarantee> {
        let (settings, step, f) = (&context.setup.settings, context.step(), context.problem().objective());
        let (before, after) = (f.slope(&context.before().x), f.slope(&step.x));
        let direction = Vector::from_column_slice(step.vector(key::DIRECTION));
        let (rate, reference) = (before.gradient.dot(&direction), step.get(key::REFERENCE));
        let slack = 8.0 * (before.value_noise + after.value_noise);
        let Some(Acceptance { delta, sigma, .. }) = acceptance(settings, reference) else {
            return vec![
                Guarantee::new(
                    text!("$f$ never rises"),
                    text!("$f(xᵏ) ≤ f(xᵏ⁻¹)$"),
                    [after.value, before.value],
                    slack,
                )
                .of_iterates(),
            ];
        };
        let claim = text!("$f(x + td) ≤ {} + δt∇fᵀd$", reference_symbol(settings));
        let line = reference + delta * step.get(key::T) * rate;
        let mut all = vec![
            Guarantee::new(text!("$f$ ends under the acceptance line"), claim, [after.value, line], slack)
                .of_iterates_if(is_monotone(settings)),
        ];
        all.extend(sigma.map(|sigma| {
            let sides = [sigma * rate, after.gradient.dot(&direction)];
            let noise = 8.0 * (before.gradient_noise + &after.gradient_noise).dot(&direction.abs());
            let smooth = f.kinks() == 0
                && f.guards().is_empty()
                && context.ending.is_none_or(|end| end.status != Status::Unbounded);
            Guarantee::new(text!("The step is not too short"), text!("$σ∇f(x)ᵀd ≤ ∇f(x + td)ᵀd$"), sides, noise)
                .of_iterates()
                .given(&[Hypothesis::new(text!("$f$ smooth everywhere, and bounded below"), smooth)])
        }));
        if is_averaged(settings) {
            all.push(Guarantee::new(
                text!("$C$ stays above $f$"),
                text!("$f(xᵏ⁻¹) ≤ Cₖ₋₁$"),
                [before.value, reference],
                slack,
            ));
            let (claim, mean) = (text!("$Cₖ₋₁ ≤ ∑ f(xʲ)/k$"), step.get(key::MEAN));
            all.push(Guarantee::new(
                text!("$C$ stays below the mean of all values"),
                claim,
                [reference, mean],
                slack + 1e-14 * mean.abs(),
            ));
        }
        all
    }

    fn marks(&self, context: &StepContext) -> Vec<Mark> {
        let f = context.problem().objective();
        let rises =
            context.steps[..=context.k].windows(2).rev().take(200).filter(|pair| went_uphill(f, &pair[0], &pair[1]));
        let legs = rises.map(|pair| [pair[0].x.clone(), pair[1].x.clone()]).collect();
        let (step, from) = (context.solving(), &context.before().x);
        let farthest = step.vector(key::TRIALS).iter().copied().fold(0.0, f64::max);
        let mut marks = vec![Mark::Legs { legs, label: text!("uphill"), second: true }];
        if farthest > step.get(key::T) {
            let points = vec![from.clone(), along(from, farthest, step.vector(key::DIRECTION))];
            marks.push(Mark::Guide { points, label: text!("search line") });
        }
        marks
    }

    fn chart<'a>(&self, _: View, context: &StepContext<'a>) -> Option<Chart<'a>> {
        let (f, steps, settings) = (context.problem().objective(), context.steps, &context.setup.settings);
        // With the least value known, the heights above it show on a log scale all the way down.
        let best = context.solution().map(|solution| f.value(&solution.x));
        let (base, less) = best.map_or((0.0, ""), |best| (best, " − f*"));
        let next =
            move |name: Key| move |step: &Step| steps.get(step.k + 1).map_or(f64::NAN, |next| next.get(name) - base);
        let mut curves =
            vec![Curve::new(text!("$f(xᵏ){}$", less), Role::Iterates, move |step| f.value(&step.x) - base)];
        if !is_monotone(settings) {
            curves.push(Curve::new(
                text!("${}ₖ{}$", reference_symbol(settings), less),
                Role::Method,
                next(key::REFERENCE),
            ));
        }
        curves.extend(is_averaged(settings).then(|| Curve::new(text!("mean"), Role::Bound, next(key::MEAN))));
        let uphill = move |step: &Step| match step.k > 0 && went_uphill(f, &steps[step.k - 1], step) {
            true => f.value(&step.x) - base,
            false => f64::NAN,
        };
        curves.push(Curve::new(text!("uphill"), Role::Events, uphill));
        Some(Chart { curves, decades: best.map(|_| 6.0) })
    }
}

fn went_uphill(f: &crate::formula::Function, from: &Step, to: &Step) -> bool {
    let (before, after) = (f.value(&from.x), f.value(&to.x));
    after > before && after - before > 8.0 * f.slope(&to.x).value_noise
}
