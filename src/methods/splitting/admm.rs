//! ADMM on a typed problem: w holds the inside of each absolute value, and a copy of x for the set.

use super::gap::GapDetector;
use super::split::{ProxOperator, Split, joined, unsupported_reason};
use super::*;
use crate::kernels::Excess;
use crate::problem::{Basis, add_scaled, dot};
use std::rc::Rc;

pub struct Admm;

pub static INFO: MethodInfo = MethodInfo {
    id: "admm",
    name: "ADMM",
    family: FAMILY,
    authors: "Glowinski and Marrocco; Gabay and Mercier; Eckstein and Bertsekas",
    summary: "Gives each part of the problem its own copy of the variables, $x$ and $w$, and prices their disagreement until they meet.",
    subproblem: "the smooth part",
    options: &[
        lambda_option(1.0, "The price of disagreement."),
        RHO,
        OptionInfo::new(
            key::BALANCE,
            "Balance",
            "Whether $λ$ adapts to the two residuals. It does by default for data.",
            Domain::Flag,
        ),
        ERROR,
        ERROR_KIND,
    ],
    views: &[View::Residuals, View::Convergence, View::DualSplitting, View::Parameters],
};

/// The x side: the smooth part, with A made of the bars' normals and, if there is a set, the identity.
struct Smooth<'a>(&'a Setup, &'a Split, &'a mut ProxOperator);
/// The w side: the weights of the bars and the set, with B = −I.
struct Rest<'a>(&'a Setup, &'a Split, &'a mut ProxOperator);

impl Block for Smooth<'_> {
    fn times(&self, x: &[f64]) -> Vec<f64> {
        let copy = if self.1.set.is_empty() { &[] } else { x };
        self.1.abs_terms.iter().map(|term| dot(term.normal.as_slice(), x)).chain(copy.iter().copied()).collect()
    }

    fn transposed_times(&self, y: &[f64]) -> Vec<f64> {
        let mut sum = vec![0.0; self.0.start.len()];
        add_scaled(&mut sum, 1.0, &y[self.1.abs_terms.len()..]);
        self.1.abs_terms.iter().zip(y).for_each(|(term, &y)| add_scaled(&mut sum, y, term.normal.as_slice()));
        sum
    }

    fn minimize(&mut self, lambda: f64, target: &[f64], near: &[f64]) -> Result<Vec<f64>, Ending> {
        let Self(setup, split, operator) = self;
        let pulled = |sum| {
            let sum =
                split.abs_terms.iter().zip(target).fold(sum, |sum: crate::numerics::Subproblem, (term, target)| {
                    sum.plus_term(
                        &term.function,
                        Rc::new(Excess { weight: lambda / 2.0, allowed: [target - term.offset; 2] }),
                    )
                });
            if split.set.is_empty() { sum } else { sum.plus_proximal(lambda, &target[split.abs_terms.len()..]) }
        };
        operator.solve(setup, pulled, near)
    }
}

impl Block for Rest<'_> {
    fn times(&self, w: &[f64]) -> Vec<f64> {
        w.iter().map(|w| -w).collect()
    }

    fn transposed_times(&self, y: &[f64]) -> Vec<f64> {
        self.times(y)
    }

    fn minimize(&mut self, lambda: f64, target: &[f64], _: &[f64]) -> Result<Vec<f64>, Ending> {
        let mut w = self.times(target);
        let copy = w.split_off(self.1.abs_terms.len());
        w.iter_mut().zip(&self.1.abs_terms).for_each(|(w, term)| *w = soft(*w, term.weight / lambda));
        if !copy.is_empty() {
            w.extend(self.2.prox(self.0, lambda, &copy, &copy)?);
        }
        Ok(w)
    }
}

struct State {
    split: Split,
    operators: [ProxOperator; 2],
    c: Vec<f64>,
    iterate: Iterate,
    detector: Option<GapDetector>,
}

impl State {
    fn new(setup: &Setup) -> Self {
        let split = Split::of(&setup.problem);
        let operator =
            |sum, constraints: &Vec<_>| ProxOperator { sum, constraints: constraints.clone(), multipliers: Vec::new() };
        let mut operators = [operator(split.smooth_part(), &split.first_set), operator(Default::default(), &split.set)];
        let ax = Smooth(setup, &split, &mut operators[0]).times(&setup.start);
        let mut c: Vec<f64> = split.abs_terms.iter().map(|term| term.offset).collect();
        c.resize(ax.len(), 0.0);
        let (x, w, p) = (setup.start.clone(), difference(&ax, &c), vec![0.0; c.len()]);
        let iterate = Iterate { x, w, p, lambda: setup.settings.number(key::LAMBDA), ..Iterate::default() };
        Self { detector: (!split.first_set.is_empty()).then(GapDetector::default), split, operators, c, iterate }
    }

    /// One step of Douglas–Rachford on the dual, from `z`: its p and q. The dual's resolvents come from the two
    /// subproblems by Moreau's identity.
    fn dual_step(&mut self, setup: &Setup, lambda: f64, z: &[f64]) -> Option<[Vec<f64>; 2]> {
        let [f, g] = &mut self.operators;
        let (mut f, mut g) = (Smooth(setup, &self.split, f), Rest(setup, &self.split, g));
        let w = g.minimize(lambda, &along(&self.c, -1.0 / lambda, z), &[]).ok()?;
        let p = along(z, -lambda, &along(&w, 1.0, &self.c));
        let reflected = along(&p, 1.0, &difference(&p, z));
        self.iterate.x =
            f.minimize(lambda, &reflected.iter().map(|u| -u / lambda).collect::<Vec<_>>(), &self.iterate.x).ok()?;
        Some([p, along(&reflected, lambda, &f.times(&self.iterate.x))])
    }
}

impl Stepper for State {
    fn start(&self, _: &Setup) -> Step {
        let Iterate { x, w, p, lambda, .. } = &self.iterate;
        Step {
            parameters: vec![(key::LAMBDA, *lambda)],
            measures: self.iterate.measures(),
            lists: vec![(key::W, w.clone()), (key::P, p.clone()), (key::Z, along(p, *lambda, &along(w, 1.0, &self.c)))],
            subproblem: self.split.surface(),
            ..Step::to(x)
        }
    }

    fn step(&mut self, setup: &Setup, _: &[f64]) -> Result<Step, Ending> {
        self.detector.as_mut().map_or(Ok(()), |detector| detector.verdict(setup))?;
        let [f, g] = &mut self.operators;
        let (f, g) = (&mut Smooth(setup, &self.split, f), &mut Rest(setup, &self.split, g));
        self.iterate = self.iterate.next(f, g, &self.c, SplittingOptions::of(&setup.settings))?;
        let Iterate { x, w, z_change, lambda, .. } = &self.iterate;
        self.detector.iter_mut().for_each(|detector| detector.note(x, w));
        let multipliers = if self.detector.is_none() { self.operators[1].multipliers.clone() } else { Vec::new() };
        Ok(Step { multipliers, hidden_move: z_change / lambda / setup.accuracy.scales(x).amax(), ..self.start(setup) })
    }

    fn looks_for_infeasibility(&self) -> bool {
        self.detector.is_some()
    }
}

/// Douglas–Rachford on the dual, run on its own from ADMM's z¹.
#[derive(Default)]
pub struct DualSplitting {
    /// z¹, z², …
    pub z: Vec<Vec<f64>>,
    /// The construction of each later z from the one before.
    pub constructions: Vec<Vec<Mark>>,
    /// For the entries that belong to absolute values: |pⱼ| is at most this.
    pub bounds: Vec<f64>,
}

pub fn dual_splitting(context: &StepContext, count: usize) -> DualSplitting {
    let (mut state, setup) = (State::new(context.setup), context.setup);
    let Some(first) = context.steps.get(1) else { return DualSplitting::default() };
    let bounds = state.split.abs_terms.iter().map(|term| term.weight).collect();
    let mut dual = DualSplitting { z: vec![first.vector(key::Z).to_vec()], constructions: Vec::new(), bounds };
    while dual.z.len() < count {
        let z = &dual.z[dual.z.len() - 1];
        let Some([p, q]) = state.dual_step(setup, first.get(key::LAMBDA), z) else { break };
        dual.constructions.push(douglas_rachford::reflections(z, &p, &q));
        dual.z.push(along(z, setup.settings.number(key::RHO), &difference(&q, &p)));
    }
    dual
}

/// The method's lines. `numbers` gives those of the list or measure that each one sets.
pub fn lines(numbers: &dyn Fn(Key) -> Text) -> Vec<Line> {
    let rules = [
        (key::X, text!("$x ← argmin f + pᵀAx + (λ/2)‖Ax − w − c‖²$")),
        (key::V, text!("$v ← ρ(Ax − c) + (1 − ρ)w$")),
        (key::W, text!("$w ← argmin g − pᵀw + (λ/2)‖v − w‖²$")),
        (key::P, text!("$p ← p + λ(v − w)$")),
    ];
    rules
        .into_iter()
        .map(|(name, rule)| Line { rule, numbers: if name == key::V { Text::default() } else { numbers(name) } })
        .collect()
}

/// The point that `w` stands for: its copy of x, or else the one at which the bars take its values, if they name one.
fn place_of(split: &Split, w: &[f64], n: usize) -> Option<Vec<f64>> {
    if !split.set.is_empty() {
        return Some(w[split.abs_terms.len()..].to_vec());
    }
    let mut rows = Basis::default();
    let independent = split.abs_terms.len() == n && split.abs_terms.iter().all(|term| rows.push(&term.normal));
    let values: Vec<f64> = split.abs_terms.iter().zip(w).map(|(term, w)| w + term.offset).collect();
    independent.then(|| rows.shortest(&values, n).as_slice().to_vec())
}

impl Method for Admm {
    fn info(&self) -> &'static MethodInfo {
        &INFO
    }

    fn unsupported_reason(&self, problem: &Problem) -> Option<Text> {
        unsupported_reason(problem)
    }

    fn adjust(&self, settings: &mut Settings, problem: &Problem) -> Result<(), Text> {
        settings.suggest(key::LAMBDA, balanced_lambda(problem));
        Ok(())
    }

    fn begin(&self, setup: &Setup) -> Box<dyn Stepper> {
        Box::new(State::new(setup))
    }

    fn split(&self, problem: &Problem) -> Option<Text> {
        let [smooth, abs_terms, first_set, set] = Split::of(problem).words(problem);
        Some(text!("The split: $f(x)$ is {}; $g(w)$ is {}.", joined([smooth, first_set]), joined([abs_terms, set])))
    }

    fn pseudocode(&self, context: &StepContext) -> Vec<Line> {
        let step = context.step();
        lines(&|name| match name {
            _ if context.k == 0 => Text::default(),
            key::X => text!("$x = {}$", &step.x[..]),
            _ => text!("${} = {}$", name.name(), step.vector(name)),
        })
    }

    fn guarantees(&self, context: &StepContext) -> Vec<Guarantee> {
        let (setup, step, before) = (context.setup, context.step(), context.before());
        let hypotheses = hypotheses(context);
        let (z, lambda) = (before.vector(key::Z), before.get(key::LAMBDA));
        let size = largest(z).max(lambda * largest(&setup.start));
        let mut state = State::new(setup);
        state.iterate.x = before.x.clone();
        let same = (context.k > 1).then(|| state.dual_step(setup, lambda, z)).flatten().map(|[p, q]| {
            let apart = distance(step.vector(key::Z), &along(z, setup.settings.number(key::RHO), &difference(&q, &p)));
            let fixed = Hypothesis::new(text!("a fixed $λ$"), step.get(key::LAMBDA) == lambda);
            let claim = text!("$‖p + λ(c + w) − zᵏ‖ ≤$ rounding");
            Guarantee::new(text!("It is Douglas–Rachford on the dual"), claim, [apart, 1e-9 * size], 0.0)
                .given(&[&hypotheses[..], &[fixed]].concat())
        });
        same.into_iter().chain(steps_shorten(&context.steps[..=context.k], size, &hypotheses)).collect()
    }

    fn marks(&self, context: &StepContext) -> Vec<Mark> {
        let (split, n) = (Split::of(context.problem()), context.problem().dimension());
        let steps = &context.steps[..=context.solving().k];
        let mut marks = split.contact(context);
        let points: Vec<Vec<f64>> = steps.iter().filter_map(|step| place_of(&split, step.vector(key::W), n)).collect();
        if let Some(w) = points.last().cloned() {
            marks.push(Mark::Legs {
                legs: vec![[context.solving().x.clone(), w]],
                label: text!("residual"),
                second: true,
            });
            let ties = steps
                .iter()
                .zip(&points)
                .rev()
                .skip(1)
                .take(12)
                .map(|(step, w)| Mark::Tie([step.x.clone(), w.clone()]));
            marks.extend(ties.collect::<Vec<_>>());
            marks.push(Mark::Trail {
                points,
                label: text!("$w{}$", crate::text::number::superscript(context.solving().k as i64)),
            });
        }
        marks
    }

    fn framed(&self, context: &StepContext) -> Vec<Vec<f64>> {
        let split = Split::of(context.problem());
        context.steps.iter().take(30).filter_map(|step| place_of(&split, step.vector(key::W), step.x.len())).collect()
    }

    fn chart<'a>(&self, _: View, context: &StepContext<'a>) -> Option<Chart<'a>> {
        Some(residual_chart(context.steps.last()?))
    }
}
