//! Douglas–Rachford splitting for 0 ∈ F(x) + G(x) (Lions and Mercier; Eckstein and Bertsekas).

use super::gap::GapDetector;
use super::split::{ProxOperator, Split, joined, unsupported_reason};
use super::*;

pub struct DouglasRachford;

pub static INFO: MethodInfo = MethodInfo {
    id: "douglas-rachford",
    name: "Douglas–Rachford",
    family: FAMILY,
    authors: "Douglas and Rachford; Lions and Mercier; Eckstein and Bertsekas",
    summary: "Reflects a point $z$ in one part of the problem, then in the other, and goes half way. The iterate $x$ is the shadow of $z$.",
    subproblem: "the smooth part",
    options: &[lambda_option(1.0, "The step of both resolvents."), RHO, ERROR, ERROR_KIND],
    views: &[View::Residuals, View::Convergence],
};

struct State {
    f: ProxOperator,
    g: ProxOperator,
    k: usize,
    z: Vec<f64>,
    /// The last points of each resolvent, once there are any.
    p: Option<Vec<f64>>,
    q: Vec<f64>,
    surface: Option<crate::numerics::Subproblem>,
    detector: Option<GapDetector>,
}

impl Stepper for State {
    fn start(&self, setup: &Setup) -> Step {
        let parameters = vec![(key::LAMBDA, setup.settings.number(key::LAMBDA))];
        Step {
            parameters,
            lists: vec![(key::Z, self.z.clone())],
            subproblem: self.surface.clone(),
            ..Step::to(&setup.start)
        }
    }

    fn step(&mut self, setup: &Setup, _: &[f64]) -> Result<Step, Ending> {
        self.detector.as_mut().map_or(Ok(()), |detector| detector.verdict(setup))?;
        let (lambda, options, z) = (setup.settings.number(key::LAMBDA), SplittingOptions::of(&setup.settings), &self.z);
        self.k += 1;
        let p = self.p.take().map_or_else(|| self.g.prox(setup, 1.0 / lambda, z, z), Ok)?;
        let p = options.disturbed(self.k, 0, &self.q, p);
        self.q = self.f.prox(setup, 1.0 / lambda, &along(&p, 1.0, &difference(&p, z)), &self.q)?;
        let q = options.disturbed(self.k, 1, &p, self.q.clone());
        let z = along(z, options.rho, &difference(&q, &p));
        let x = self.g.prox(setup, 1.0 / lambda, &z, &p)?;

        self.detector.iter_mut().for_each(|detector| detector.note(&q, &p));
        let step = Step {
            measures: vec![(key::Z_CHANGE, distance(&z, &self.z))],
            hidden_move: setup.accuracy.distance(&self.z, &z),
            multipliers: if self.detector.is_none() { self.g.multipliers.clone() } else { Vec::new() },
            lists: vec![(key::Z, z.clone()), (key::P, p), (key::Q, q)],
            x: x.clone(),
            ..self.start(setup)
        };
        (self.z, self.p) = (z, Some(x));
        Ok(step)
    }

    fn looks_for_infeasibility(&self) -> bool {
        self.detector.is_some()
    }
}

/// The method's lines. `numbers` gives those of the list or measure that each one sets.
pub fn lines(numbers: &dyn Fn(Key) -> Text) -> Vec<Line> {
    let rules = [
        (key::P, text!("$p ← J_G(z)$")),
        (key::Q, text!("$q ← J_F(2p − z)$")),
        (key::Z, text!("$z ← z + ρ(q − p)$")),
        (key::X, text!("$x ← J_G(z)$")),
    ];
    rules.into_iter().map(|(name, rule)| Line { rule, numbers: numbers(name) }).collect()
}

impl Method for DouglasRachford {
    fn info(&self) -> &'static MethodInfo {
        &INFO
    }

    fn unsupported_reason(&self, problem: &Problem) -> Option<Text> {
        unsupported_reason(problem)
    }

    fn adjust(&self, settings: &mut Settings, problem: &Problem) -> Result<(), Text> {
        settings.suggest(key::LAMBDA, crate::text::number::rounded(1.0 / balanced_lambda(problem)));
        Ok(())
    }

    fn begin(&self, setup: &Setup) -> Box<dyn Stepper> {
        let split = Split::of(&setup.problem);
        let (f, g) = if split.smooth.is_some() {
            (split.smooth_part(), split.absolute_part())
        } else {
            (split.absolute_part(), Default::default())
        };
        Box::new(State {
            surface: split.surface(),
            detector: (!split.first_set.is_empty()).then(GapDetector::default),
            f: ProxOperator { sum: f, constraints: split.first_set, multipliers: Vec::new() },
            g: ProxOperator { sum: g, constraints: split.set, multipliers: Vec::new() },
            k: 0,
            z: setup.start.clone(),
            p: None,
            q: setup.start.clone(),
        })
    }

    fn split(&self, problem: &Problem) -> Option<Text> {
        let (f, g) = match Split::of(problem).words(problem) {
            [None, abs_terms, first_set, set] => (joined([abs_terms, first_set]), joined([set])),
            [smooth, abs_terms, _, set] => (joined([smooth]), joined([abs_terms, set])),
        };
        Some(text!("The split: $F$ comes from {}; $G$ from {}.", f, g))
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
        let hypotheses = hypotheses(context);
        let size = largest(context.step().vector(key::Z)).max(largest(&context.setup.start));
        steps_shorten(&context.steps[..=context.k], size, &hypotheses).into_iter().collect()
    }

    fn marks(&self, context: &StepContext) -> Vec<Mark> {
        let (step, z) = (context.solving(), context.before().vector(key::Z));
        let mut marks = Split::of(context.problem()).contact(context);
        if step.k > 0 {
            let points = context.steps[..=step.k].iter().map(|step| step.vector(key::Z).to_vec()).collect();
            marks.push(Mark::Trail { points, label: text!("$z{}$", crate::text::number::superscript(step.k as i64)) });
            marks.extend(reflections(z, step.vector(key::P), step.vector(key::Q)));
        }
        marks
    }

    fn framed(&self, context: &StepContext) -> Vec<Vec<f64>> {
        let corners = |pair: &[Step]| corners(pair[0].vector(key::Z), pair[1].vector(key::P), pair[1].vector(key::Q));
        context.steps.windows(2).take(3).flat_map(corners).collect()
    }

    fn chart<'a>(&self, _: View, context: &StepContext<'a>) -> Option<Chart<'a>> {
        Some(residual_chart(context.steps.last()?))
    }
}

/// z, its reflection in G, and the reflection of that in F.
fn corners(z: &[f64], p: &[f64], q: &[f64]) -> [Vec<f64>; 3] {
    let once = along(p, 1.0, &difference(p, z));
    [z.to_vec(), once.clone(), along(q, 1.0, &difference(q, &once))]
}

/// The two reflections, and the line on which the new z is their average with the old.
pub fn reflections(z: &[f64], p: &[f64], q: &[f64]) -> Vec<Mark> {
    let [z, once, twice] = corners(z, p, q);
    vec![
        Mark::Arrow { from: z.clone(), to: once.clone(), label: text!("reflect in $G$") },
        Mark::Arrow { from: once, to: twice.clone(), label: text!("reflect in $F$") },
        Mark::Guide { points: vec![twice, z], label: text!("average") },
        Mark::Point { at: p.to_vec(), label: text!("$p$") },
        Mark::Point { at: q.to_vec(), label: text!("$q$") },
    ]
}
