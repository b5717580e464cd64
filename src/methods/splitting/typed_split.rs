//! How a typed problem splits as written: into a smooth part s, nonsmooth terms, and a convex set.

use super::operator::{Form, Negated, Split};
use super::typed_prox::{StackedProx, TypedProx};
use super::*;
use crate::formula::{Function, NonsmoothTerm, Outer};
use crate::numerics::{AffineRow, InnerConstraint, Subproblem, Summand, minimize};
use crate::problem::Dense;
use crate::text::number::pretty;

pub struct Parts {
    dimension: usize,
    pub smooth: Option<Function>,
    pub terms: Vec<NonsmoothTerm>,
    /// The first of two sets in which a point is sought; otherwise empty.
    pub first_set: Vec<InnerConstraint>,
    pub set: Vec<InnerConstraint>,
}

pub fn unsupported_reason(problem: &Problem, form: Form) -> Option<Text> {
    let terms = problem.composite().map(|composite| &composite.terms[..]);
    let is_affine = terms.is_some_and(|terms| terms.iter().all(NonsmoothTerm::is_affine));
    match form {
        Form::Projected => {}
        Form::Constrained | Form::PrimalDual if !is_affine => {
            return Some(text!(
                "it splits off absolute values, hinges, norms and maxima of linear terms, and this objective has other kinks."
            ));
        }
        Form::PrimalDual if terms.is_some_and(<[_]>::is_empty) => {
            return Some(text!("it needs a nonsmooth term to dualise, such as |x - y|."));
        }
        _ if !is_affine && (terms.is_none() || problem.is_convex() == Some(false)) => {
            return Some(text!(
                "it splits off convex absolute values, hinges, norms and maxima, and this objective has other kinks."
            ));
        }
        _ => {}
    }
    (problem.has_convex_set() == Some(false))
        .then(|| text!("it projects onto the feasible set, and this one is not written as a convex set."))
}

impl Parts {
    pub fn of(problem: &Problem, form: Form) -> Self {
        let (smooth, terms) = match problem.composite().filter(|_| form != Form::Projected) {
            Some(composite) => (composite.smooth.clone(), composite.terms.clone()),
            None => (Some(problem.objective().clone()), Vec::new()),
        };
        let mut set = InnerConstraint::all(problem.constraints());
        let seeks_common_point =
            matches!(form, Form::Resolvents | Form::Constrained) && set.len() == 2 && problem.objective().is_constant();
        let first_set = set.drain(..usize::from(seeks_common_point)).collect();
        Self { dimension: problem.dimension(), smooth, terms, first_set, set }
    }

    fn summand(&self, smooth: bool, terms: bool, constraints: &[InnerConstraint]) -> Summand {
        Summand {
            dimension: self.dimension,
            smooth: self.smooth.clone().filter(|_| smooth),
            terms: if terms { self.terms.clone() } else { Vec::new() },
            constraints: constraints.to_vec(),
        }
    }

    /// The insides of all the terms, as Ax − c.
    pub fn insides(&self) -> (Dense, Vec<f64>) {
        let rows = self.terms.iter().flat_map(|term| &term.insides).map(|inside| AffineRow::of(inside, self.dimension));
        let (normals, offsets): (Vec<Vec<f64>>, Vec<f64>) = rows.map(|row| (row.normal, row.offset)).unzip();
        (Dense { columns: self.dimension, values: normals.concat() }, offsets)
    }

    pub fn split(&self, setup: &Setup, form: Form) -> Split {
        let prox = |summand: Summand| Box::new(TypedProx::new(setup, summand, None));
        let (has_smooth, n, mut split) = (self.smooth.is_some(), self.dimension, Split::default());
        match form {
            // Without a smooth part, the terms take its place.
            Form::Resolvents => {
                split.f = prox(self.summand(true, !has_smooth, &self.first_set));
                split.g = prox(self.summand(false, has_smooth, &self.set));
            }
            Form::Constrained => {
                let (mut a, mut c) = self.insides();
                let set = (!self.set.is_empty()).then(|| TypedProx::projection(setup, self.set.clone()));
                if set.is_some() {
                    a.values.extend((0..n * n).map(|i| f64::from(i % (n + 1) == 0)));
                    c.resize(c.len() + n, 0.0);
                }
                let a = Some(a).filter(|_| !self.terms.is_empty() || set.is_none());
                split.f = Box::new(TypedProx::new(setup, self.summand(true, false, &self.first_set), a));
                (split.g, split.c) = (Box::new(Negated(StackedProx { terms: self.terms.clone(), set })), c);
            }
            Form::ForwardBackward | Form::Projected => {
                split.g = prox(self.summand(false, true, &self.set));
                if let Some(smooth) = &self.smooth {
                    split.s = Box::new(smooth.clone());
                }
            }
            Form::PrimalDual => {
                let (a, c) = self.insides();
                split.f = prox(self.summand(true, false, &self.set));
                (split.g, split.a, split.c) =
                    (Box::new(StackedProx { terms: self.terms.clone(), set: None }), Box::new(a), c);
            }
        }
        split
    }

    /// What the level sets show in place of the objective: the part that the ℓ₁ ball touches.
    pub fn surface(&self) -> Option<Subproblem> {
        (self.smooth.is_some() && !self.terms.is_empty()).then(|| self.summand(true, false, &[]).sum())
    }

    /// The parts in words: the smooth one, the nonsmooth terms, the first set, and the set.
    pub fn words(&self, problem: &Problem) -> [Option<Text>; 4] {
        let smooth = if self.terms.is_empty() { text!("the objective") } else { text!("the smooth terms") };
        let terms: Vec<String> = self.terms.iter().take(4).map(|term| in_symbols(term, problem)).collect();
        let terms = terms.join(" + ") + if self.terms.len() > 4 { " + …" } else { "" };
        let set = |from: usize, count: usize| {
            let names: Vec<&str> =
                problem.constraints()[from..][..count.min(4)].iter().map(|c| c.name.as_str()).collect();
            (count > 0).then(|| text!("the set of ${}$", names.join(", ") + if count > 4 { ", …" } else { "" }))
        };
        let first = self.first_set.len();
        [
            self.smooth.as_ref().map(|_| smooth),
            (!terms.is_empty()).then(|| text!("${}$", terms)),
            set(0, first),
            set(first, self.set.len()),
        ]
    }

    /// The level set of the nonsmooth terms through the solution, and that of s which it touches there.
    pub fn contact(&self, context: &StepContext) -> Vec<Mark> {
        let Some(x) = context.solution().map(|solution| &solution.x).filter(|x| x.len() == 2 && !self.terms.is_empty())
        else {
            return Vec::new();
        };
        let below = |part: Subproblem, look: Look, label: Text| {
            let (level, tether) = (part.value(x), 1e-3 * part.slope(x).gradient.norm() / largest(x).max(1e-3));
            let centre = minimize(&part.clone().plus_proximal(tether, x), x).end().to_vec();
            (part.value(&centre) < level).then(|| Mark::convex(&centre, look, label, move |x| part.value(x) - level))
        };
        let touched = self.surface().filter(|_| context.problem().is_convex() == Some(true));
        let is_l1 = self.terms.iter().all(|term| term.outer == Outer::Abs);
        let name = if is_l1 { text!("$ℓ₁$ ball") } else { text!("level set of the nonsmooth part") };
        [
            below(self.summand(false, true, &[]).sum(), Look::Filled, name),
            touched.and_then(|smooth| below(smooth, Look::Faint, Text::default())),
        ]
        .into_iter()
        .flatten()
        .collect()
    }
}

/// Parts that go together, in words.
pub fn joined(parts: impl IntoIterator<Item = Option<Text>>) -> Text {
    parts.into_iter().flatten().reduce(|a, b| text!("{} and {}", a, b)).unwrap_or_else(|| text!("nothing"))
}

fn factor(size: f64) -> String {
    if size == 1.0 { String::new() } else { pretty(size, 4) }
}

fn in_symbols(term: &NonsmoothTerm, problem: &Problem) -> String {
    let linear = |inside: &Function| {
        let row = AffineRow::of(inside, problem.dimension());
        let names = problem.variables().iter().map(|name| crate::text::number::indexed(name));
        let variables = row.normal.iter().zip(names).map(|(&a, name)| (a, factor(a.abs()) + &name));
        let terms = variables.chain([(-row.offset, pretty(row.offset.abs(), 4))]).filter(|(a, _)| *a != 0.0);
        let sum: String = terms.map(|(a, term)| format!(" {} {term}", if a < 0.0 { '−' } else { '+' })).collect();
        if sum.is_empty() { "0".into() } else { sum.trim_start_matches(" + ").trim_start().to_owned() }
    };
    let inside = match term.is_affine() && term.insides.len() <= 3 {
        true => term.insides.iter().map(linear).collect::<Vec<_>>().join(", "),
        false => "…".into(),
    };
    factor(term.weight)
        + &match term.outer {
            Outer::Abs => format!("|{inside}|"),
            Outer::Hinge => format!("max(0, {inside})"),
            Outer::Norm => format!("‖({inside})‖"),
            Outer::Max => format!("max({inside})"),
        }
}
