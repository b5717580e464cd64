//! How a typed problem splits: into a smooth part s, terms α|aᵀx − c|, and a convex set.

use super::super::proximal::solved;
use super::*;
use crate::formula::{Function, Vector};
use crate::kernels::Hinge;
use crate::numerics::{Constrained, InnerConstraint, Subproblem, minimize};
use crate::text::number::pretty;
use std::rc::Rc;

/// weight·|function|, where function = normalᵀx − offset.
#[derive(Clone)]
pub struct AbsTerm {
    pub weight: f64,
    pub function: Function,
    pub normal: Vector,
    pub offset: f64,
}

/// A function within walls, with the last solution of its subproblem, from which the next is sought.
#[derive(Clone, Default)]
pub struct ProxOperator {
    pub sum: Subproblem,
    pub constraints: Vec<InnerConstraint>,
    pub multipliers: Vec<f64>,
}

impl ProxOperator {
    /// The minimiser once `more` has been added.
    pub fn solve(
        &mut self,
        setup: &Setup,
        more: impl FnOnce(Subproblem) -> Subproblem,
        near: &[f64],
    ) -> Result<Vec<f64>, Ending> {
        let solution = solved(
            setup,
            Constrained { field: None, sum: more(self.sum.clone()), constraints: &self.constraints }
                .solve(near, &self.multipliers),
        )?;
        self.multipliers = solution.multipliers;
        Ok(solution.x)
    }

    /// The minimiser of the function plus (weight/2)‖x − centre‖².
    pub fn prox(&mut self, setup: &Setup, weight: f64, centre: &[f64], near: &[f64]) -> Result<Vec<f64>, Ending> {
        // A projection is nearest to its own target, and from there a curved set is never entered on the wrong side.
        let near = if self.sum.parts.is_empty() { centre } else { near };
        self.solve(setup, |sum| sum.plus_proximal(weight, centre), near)
    }
}

pub struct Split {
    pub smooth: Option<Function>,
    pub abs_terms: Vec<AbsTerm>,
    /// The first of two sets in which a point is sought; otherwise empty.
    pub first_set: Vec<InnerConstraint>,
    pub set: Vec<InnerConstraint>,
}

pub fn unsupported_reason(problem: &Problem) -> Option<Text> {
    let is_split = |sum: &crate::formula::AbsoluteSum| sum.terms.iter().all(|(_, inside)| inside.is_affine());
    if problem.objective().kinks() > 0 && !problem.absolute_sum().is_some_and(is_split) {
        return Some(text!("it splits off absolute values of linear terms, and this objective has other kinks."));
    }
    (problem.has_convex_set() == Some(false))
        .then(|| text!("it projects onto the feasible set, and this one is not written as a convex set."))
}

impl Split {
    pub fn of(problem: &Problem) -> Self {
        let (origin, sum) = (vec![0.0; problem.dimension()], problem.absolute_sum());
        let term = |(weight, function): &(f64, Function)| {
            let slope = function.slope(&origin);
            AbsTerm { weight: *weight, function: function.clone(), normal: slope.gradient, offset: -slope.value }
        };
        let smooth =
            Some(sum.map_or(problem.objective(), |sum| &sum.smooth).clone()).filter(|smooth| !smooth.is_constant());
        let mut set = InnerConstraint::all(problem.constraints());
        let first_set = set.drain(..usize::from(set.len() == 2 && problem.objective().is_constant())).collect();
        Self { smooth, abs_terms: sum.iter().flat_map(|sum| &sum.terms).map(term).collect(), first_set, set }
    }

    pub fn smooth_part(&self) -> Subproblem {
        self.smooth.as_ref().map(Subproblem::of).unwrap_or_default()
    }

    pub fn absolute_part(&self) -> Subproblem {
        let add = |sum: Subproblem, term: &AbsTerm| {
            sum.plus_term(&term.function, Rc::new(Hinge { weight: term.weight, equality: true }))
        };
        self.abs_terms.iter().fold(Subproblem::default(), add)
    }

    /// What the level sets show in place of the objective: the part that the ℓ₁ ball touches.
    pub fn surface(&self) -> Option<Subproblem> {
        (self.smooth.is_some() && !self.abs_terms.is_empty()).then(|| self.smooth_part())
    }

    /// The parts in words: the smooth one, the absolute values, the first set, and the set.
    pub fn words(&self, problem: &Problem) -> [Option<Text>; 4] {
        let smooth = if self.abs_terms.is_empty() { text!("the objective") } else { text!("the smooth terms") };
        let abs_terms: Vec<String> = self.abs_terms.iter().take(4).map(|term| term.in_symbols(problem)).collect();
        let abs_terms = abs_terms.join(" + ") + if self.abs_terms.len() > 4 { " + …" } else { "" };
        let set = |from: usize, count: usize| {
            let names: Vec<&str> =
                problem.constraints()[from..][..count.min(4)].iter().map(|c| c.name.as_str()).collect();
            (count > 0).then(|| text!("the set of ${}$", names.join(", ") + if count > 4 { ", …" } else { "" }))
        };
        let first = self.first_set.len();
        [
            self.smooth.as_ref().map(|_| smooth),
            (!abs_terms.is_empty()).then(|| text!("${}$", abs_terms)),
            set(0, first),
            set(first, self.set.len()),
        ]
    }

    /// The ℓ₁ ball through the solution, and the level set of s that it touches there.
    pub fn contact(&self, context: &StepContext) -> Vec<Mark> {
        let Some(x) =
            context.solution().map(|solution| &solution.x).filter(|x| x.len() == 2 && !self.abs_terms.is_empty())
        else {
            return Vec::new();
        };
        let below = |part: Subproblem, look: Look, label: Text| {
            let (level, tether) = (part.value(x), 1e-3 * part.slope(x).gradient.norm() / largest(x).max(1e-3));
            let centre = minimize(&part.clone().plus_proximal(tether, x), x).end().to_vec();
            (part.value(&centre) < level).then(|| Mark::convex(&centre, look, label, move |x| part.value(x) - level))
        };
        let touched = self.surface().filter(|_| context.problem().is_convex() == Some(true));
        [
            below(self.absolute_part(), Look::Filled, text!("$ℓ₁$ ball")),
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

impl AbsTerm {
    fn in_symbols(&self, problem: &Problem) -> String {
        let factor = |size: f64| if size == 1.0 { String::new() } else { pretty(size, 4) };
        let variables = self
            .normal
            .iter()
            .zip(problem.variables())
            .map(|(&a, name)| (a, factor(a.abs()) + &crate::text::number::indexed(name)));
        let terms = variables.chain([(-self.offset, pretty(self.offset.abs(), 4))]).filter(|(a, _)| *a != 0.0);
        let inside: String = terms.map(|(a, term)| format!(" {} {term}", if a < 0.0 { '−' } else { '+' })).collect();
        format!("{}|{}|", factor(self.weight), inside.trim_start_matches(" + ").trim_start())
    }
}
