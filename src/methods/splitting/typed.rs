//! Runs a splitting method on a typed problem.

use super::admm::{self, blocks_of};
use super::blocks::Blocks;
use super::gap::GapDetector;
use super::method::{Facts, Optimum, Scales, SplittingMethod, split_in_words};
use super::operator::{Form, Split};
use super::typed_prox::fallback_note;
use super::typed_split::{Parts, joined, unsupported_reason};
use super::*;
use crate::formula::Matrix;
use crate::numerics::Subproblem;
use crate::problem::principal_axes;

/// A splitting method, as the catalogue lists it.
pub struct Splitting(pub(crate) &'static dyn SplittingMethod);

struct TypedScales<'a>(&'a Problem);

fn largest_eigenvalue(matrix: Matrix) -> f64 {
    principal_axes(matrix).into_iter().flatten().map(|(value, _)| value.abs()).fold(0.0, f64::max)
}

impl TypedScales<'_> {
    fn parts(&self) -> Parts {
        Parts::of(self.0, Form::ForwardBackward)
    }
}

impl Scales for TypedScales<'_> {
    fn penalty(&self) -> f64 {
        balanced_lambda(self.0)
    }

    fn curvature(&self) -> f64 {
        let mut hessian = Matrix::zeros(self.0.dimension(), self.0.dimension());
        self.parts().smooth.inspect(|smooth| smooth.add_hessian(self.0.plain_start(), &[], 1.0, &mut hessian));
        largest_eigenvalue(hessian)
    }

    fn is_curvature_global(&self) -> bool {
        self.parts().smooth.is_none_or(|smooth| smooth.quadratic_part(self.0.dimension()).other_variables.is_empty())
    }

    fn coupling_norm(&self) -> f64 {
        let (a, _) = self.parts().insides();
        let a = Matrix::from_row_slice(a.height(), a.columns, &a.values);
        largest_eigenvalue(a.tr_mul(&a)).sqrt()
    }
}

struct State {
    method: &'static dyn SplittingMethod,
    split: Split,
    /// If the split is by variables.
    blocks: Option<Blocks>,
    iterate: Iterate,
    surface: Option<Subproblem>,
    /// If a point in two sets is sought.
    detector: Option<GapDetector>,
}

fn inner_evaluations(split: &Split) -> usize {
    split.f.inner_evaluations().unwrap_or(0) + split.g.inner_evaluations().unwrap_or(0)
}

impl State {
    fn new(method: &'static dyn SplittingMethod, setup: &Setup) -> Self {
        let (blocks, parts) = (blocks_of(setup), Parts::of(&setup.problem, method.form()));
        if let Some(blocks) = blocks {
            let (split, [x, w]) = (blocks.split(setup), blocks.apart(&setup.start));
            let iterate = admm::first(&setup.settings, x, w, split.c.len());
            return Self { method, split, blocks: Some(blocks), iterate, surface: None, detector: None };
        }
        let split = parts.split(setup, method.form());
        let iterate = method.first(&split, &setup.settings, setup.start.clone());
        let surface = parts.surface().filter(|_| !method.info().subproblem.is_empty());
        let detector = (!parts.first_set.is_empty()).then(GapDetector::default);
        Self { method, split, blocks: None, iterate, surface, detector }
    }

    fn multipliers(&self, count: usize) -> Vec<f64> {
        let (f, g) = (self.split.f.multipliers(), self.split.g.multipliers());
        let Some(Blocks { coupling, own_constraints: [of_f, of_g], .. }) = &self.blocks else {
            return if self.detector.is_some() { Vec::new() } else { [f, g].concat() };
        };
        let mut all = vec![0.0; count];
        let found = coupling.iter().zip(&self.iterate.p).chain(of_f.iter().zip(f)).chain(of_g.iter().zip(g));
        found.for_each(|(&i, &mu)| all[i] = mu);
        all
    }
}

impl Stepper for State {
    fn start(&self, _: &Setup) -> Step {
        let Iterate { x, w, points, .. } = &self.iterate;
        let mut lists = self.method.lists(&self.iterate);
        lists.extend(points.iter().filter(|(key, _)| *key != key::EXACT).cloned());
        if self.method.form() == Form::Constrained && self.blocks.is_none() {
            lists.push((key::Z, admm::dual_point(&self.iterate, &self.split.c)));
        }
        let x = self.blocks.as_ref().map_or_else(|| x.clone(), |blocks| blocks.together(x, w));
        Step { x, lists, subproblem: self.surface.clone(), ..self.method.report(&self.iterate) }
    }

    fn step(&mut self, setup: &Setup, x: &[f64]) -> Result<Step, Ending> {
        self.detector.as_mut().map_or(Ok(()), |detector| detector.verdict(setup))?;
        let spent = inner_evaluations(&self.split);
        let next = self.method.next(&mut self.split, &setup.settings, &self.iterate)?;
        let via = self.blocks.as_ref().map(|blocks| blocks.together(&next.x, &self.iterate.w));
        self.iterate = next;
        let Iterate { x: first, w, z_change, lambda, .. } = &self.iterate;
        if let Some(detector) = &mut self.detector {
            detector.note(self.iterate.point(key::Q).unwrap_or(first), self.iterate.point(key::P).unwrap_or(w));
        }
        let moved = if self.method.form() == Form::Constrained { z_change / lambda } else { *z_change };
        let inner = inner_evaluations(&self.split) - spent;
        Ok(Step {
            multipliers: self.multipliers(setup.problem.constraints().len()),
            hidden_move: moved / setup.accuracy.scales(x).amax(),
            own_evaluations: Some(Evaluations { inner, ..self.method.evaluations(&self.iterate) }),
            via,
            ..self.start(setup)
        })
    }

    fn looks_for_infeasibility(&self) -> bool {
        self.detector.is_some()
    }

    fn remark_at_limit(&self, setup: &Setup, steps: &[Step]) -> Option<Text> {
        self.method.remark_at_limit(setup, steps)
    }
}

impl Method for Splitting {
    fn info(&self) -> &'static MethodInfo {
        self.0.info()
    }

    fn as_splitting(&self) -> Option<&'static dyn SplittingMethod> {
        Some(self.0)
    }

    fn unsupported_reason(&self, problem: &Problem) -> Option<Text> {
        // What ADMM cannot split by terms, it may still split by variables.
        let has_blocks = || self.0.form() == Form::Constrained && Blocks::of(problem, "").is_ok();
        unsupported_reason(problem, self.0.form()).filter(|_| problem.has_convex_set() == Some(false) || !has_blocks())
    }

    fn options_in_page(&self, problem: &Problem) -> Given {
        let has_blocks = self.0.form() == Form::Constrained && Blocks::of(problem, "").is_ok();
        has_blocks.then(|| (admm::SPLIT.name().into(), "variables".into())).into_iter().collect()
    }

    fn adjust(&self, settings: &mut Settings, problem: &Problem) -> Result<(), Text> {
        if self.0.form() == Form::Constrained {
            admm::check_split(settings, problem)?;
        }
        self.0.suggest(settings, &TypedScales(problem));
        Ok(())
    }

    fn begin(&self, setup: &Setup) -> Box<dyn Stepper> {
        Box::new(State::new(self.0, setup))
    }

    fn remarks(&self, setup: &Setup) -> Vec<Text> {
        let (State { split, blocks, .. }, form) = (State::new(self.0, setup), self.0.form());
        let [smooth, terms, first_set, set] = Parts::of(&setup.problem, form).words(&setup.problem);
        let has_set = set.is_some();
        let [first, second] = match form {
            Form::Resolvents if smooth.is_none() => [joined([terms, first_set]), joined([set])],
            Form::PrimalDual => [joined([smooth, set]), joined([terms])],
            _ => [joined([smooth, first_set]), joined([terms, set])],
        };
        let words = match blocks {
            Some(blocks) => Some(blocks.in_words(&setup.problem)),
            None => (form != Form::Projected || has_set).then(|| split_in_words(form, first, second)),
        };
        let names = match form {
            Form::Resolvents => [text!("The resolvent of $F$"), text!("The resolvent of $G$")],
            Form::Projected => [Text::default(), text!("The projection")],
            _ => [text!("The prox of $f$"), text!("The prox of $g$")],
        };
        let fallbacks =
            [split.f, split.g].into_iter().zip(names).filter(|(prox, _)| prox.inner_evaluations().is_some());
        words.into_iter().chain(fallbacks.map(|(_, name)| fallback_note(name))).collect()
    }

    fn pseudocode(&self, context: &StepContext) -> Vec<Line> {
        let (step, blocks) = (context.step(), blocks_of(context.setup));
        let numbers = |key: Key| match (key, step.vector(key), step.find(key)) {
            (key::X, ..) => {
                text!("$x = {}$", &blocks.as_ref().map_or(step.x.clone(), |b| b.apart(&step.x)[0].clone())[..])
            }
            (key::W, w, _) if blocks.is_some() => text!("$z = {}$", w),
            (_, [], None) => Text::default(),
            (_, [], Some(value)) => text!("${} = {}$", symbol_of(key), value),
            (_, vector, _) => text!("${} = {}$", symbol_of(key), vector),
        };
        let lines = self.0.lines(&context.setup.settings).into_iter();
        lines.map(|(key, rule)| context.line(rule, |_| numbers(key))).collect()
    }

    fn guarantees(&self, context: &StepContext) -> Vec<Guarantee> {
        let (problem, setup, step) = (context.problem(), context.setup, context.step());
        let has_bounds = self.bounds(context).is_some();
        let here = problem.objective().slope(&step.x);
        let facts = Facts {
            steps: &context.steps[..=context.k],
            settings: &setup.settings,
            scales: &TypedScales(problem),
            hypotheses: hypotheses(context, self.0.form()),
            sign: if problem.reading().maximize { -1.0 } else { 1.0 },
            slack: context.slack(&here),
            size: largest(step.vector(key::Z)).max(largest(&setup.start)).max(largest(&context.steps[1].x)),
            optimum: has_bounds
                .then(|| context.minimiser())
                .flatten()
                .map(|x| Optimum { value: problem.objective().value(x), distance: distance(&setup.start, x) }),
        };
        self.0.typed_guarantees(context).into_iter().chain(self.0.guarantees(&facts)).collect()
    }

    fn bounds(&self, context: &StepContext) -> Option<Vec<f64>> {
        let Setup { settings, start, .. } = context.setup;
        // The minimiser may take a solve, which only a method with a bound needs.
        self.0.bounds(&context.steps[..1], settings, 1.0)?;
        self.0.bounds(context.steps, settings, distance(start, context.minimiser()?))
    }

    fn prox(&self, context: &StepContext) -> Option<StepProx> {
        let (form, step) = (self.0.form(), context.solving());
        let (t, input) = match form {
            Form::ForwardBackward => (step.get(key::T), step.vector(key::FORWARD)),
            Form::Resolvents => (step.get(key::LAMBDA), context.before().vector(key::Z)),
            _ => return None,
        };
        let parts = Parts::of(context.problem(), form);
        let Split { f, g, .. } = parts.split(context.setup, form);
        let is_in_f = form == Form::Resolvents && parts.smooth.is_none() && parts.set.is_empty();
        let input = if input.is_empty() { &step.x } else { input };
        Some(StepProx { operator: if is_in_f { f } else { g }, weight: 1.0 / t, input: input.to_vec() })
    }

    fn marks(&self, context: &StepContext) -> Vec<Mark> {
        self.0.marks(context)
    }

    fn framed(&self, context: &StepContext) -> Vec<Vec<f64>> {
        self.0.framed(context)
    }

    fn chart<'a>(&self, _: View, context: &StepContext<'a>) -> Option<Chart<'a>> {
        Some(residual_chart(context.steps.last()?, &context.setup.settings))
    }
}

/// A key's name as the pseudocode writes it.
pub(super) fn symbol_of(key: Key) -> String {
    match key {
        key::AHEAD => "x̄".into(),
        _ => crate::formula::read::greek(key.name()).map_or_else(|| key.name().to_owned(), String::from),
    }
}
