//! The conditions at the probe in words and numbers.

use crate::formula::Vector;
use crate::plot::views::multipliers::name as multiplier_name;
use crate::plot::views::symbol;
use crate::problem::{Examination, Forces, Problem, SecondOrder};
use crate::text::{Text, text};

/// A longer list of constraints is cut short.
const MOST_LISTED: usize = 4;

pub struct Checklist {
    /// The point and its value.
    pub heading: Text,
    pub checks: Vec<Check>,
    pub conclusion: Text,
}

pub struct Check {
    pub name: Text,
    /// `None` where it does not apply, or decides nothing.
    pub holds: Option<bool>,
    pub detail: Text,
}

type Finding = (Option<bool>, Text);

impl Checklist {
    pub fn new(problem: &Problem, x: &[f64], examination: Option<&Examination>) -> Self {
        let place = match problem.variables() {
            [name] => text!("{} = {}", symbol(name), x),
            _ => text!("{}", x),
        };
        let heading = match problem.reading().maximize {
            true => text!("At ${}$ the objective is ${}$, and $f$ is its negative.", place, problem.value(x)),
            false => text!("At ${}$, $f = {}$.", place, problem.value(x)),
        };
        let only = |heading, conclusion| Self { heading, checks: Vec::new(), conclusion };
        if let Some(formula) = problem.undefined_at(x) {
            return only(text!("At ${}$, {} has no finite value.", x, formula), text!("The point is not feasible."));
        }
        let Some((examination, forces)) = examination.and_then(|found| Some((found, found.forces.as_ref()?))) else {
            return only(heading, text!("A formula has no derivative here, so the conditions do not apply."));
        };
        let point = Point { problem, x, examination, forces };
        let checks = [
            (text!("Feasibility"), point.feasibility()),
            (text!("Stationarity"), point.stationarity()),
            (text!("Signs"), point.signs()),
            (text!("Complementarity"), point.complementarity()),
            (text!("LICQ"), point.licq()),
            (text!("MFCQ"), point.mfcq()),
            (text!("Curvature"), point.curvature()),
        ];
        let checks = checks.into_iter().map(|(name, (holds, detail))| Check { name, holds, detail }).collect();
        Self { heading, checks, conclusion: point.conclusion() }
    }
}

fn listed(indices: impl IntoIterator<Item = usize>, item: impl Fn(usize) -> Text) -> Text {
    let indices: Vec<usize> = indices.into_iter().collect();
    let more = (indices.len() > MOST_LISTED).then(|| text!("…"));
    Text::list(indices.into_iter().take(MOST_LISTED).map(item).chain(more))
}

/// A unit direction, without the entries that are only rounding.
fn entries(vector: &Vector) -> Text {
    text!("${}$", vector.map(|entry| if entry.abs() < 1e-12 { 0.0 } else { entry }).as_slice())
}

/// The one that the picture calls d.
fn direction(vector: &Vector) -> Text {
    text!("$d = {}$", entries(vector))
}

struct Point<'a> {
    problem: &'a Problem,
    x: &'a [f64],
    examination: &'a Examination,
    forces: &'a Forces,
}

impl Point<'_> {
    fn name(&self, i: usize) -> &str {
        &self.problem.constraints()[i].name
    }

    fn active(&self) -> impl Iterator<Item = usize> {
        self.examination.conditions.active.iter().copied()
    }

    fn active_inequalities(&self) -> impl Iterator<Item = usize> {
        self.active().filter(|&i| !self.problem.constraints()[i].equality)
    }

    fn multiplier(&self, i: usize) -> Text {
        text!("${} = {}$", multiplier_name(i), self.forces.multipliers[i])
    }

    fn negative(&self) -> Vec<usize> {
        self.active_inequalities().filter(|&i| self.forces.multipliers[i] < 0.0).collect()
    }

    /// Whether some multipliers balance ∇f, with whatever signs.
    fn is_stationary(&self) -> bool {
        self.examination.conditions.kkt || (self.forces.residual.amax() == 0.0 && !self.negative().is_empty())
    }

    fn feasibility(&self) -> Finding {
        let (values, constraints) = (self.problem.constraint_values(self.x), self.problem.constraints());
        let is_on_boundary =
            |i: usize| self.active().any(|k| k == i) && (self.examination.is_feasible || !constraints[i].equality);
        let is_violated = |i: usize| !is_on_boundary(i) && constraints[i].violation(values[i]) > 0.0;
        let value = |i: usize| match (is_on_boundary(i), is_violated(i), constraints[i].equality) {
            (true, ..) => text!("${} = 0$", self.name(i)),
            (_, true, true) => text!("${} = {} ≠ 0$", self.name(i), values[i]),
            (_, true, false) => text!("${} = {} > 0$", self.name(i), values[i]),
            _ => text!("${} = {}$", self.name(i), values[i]),
        };
        let mut order: Vec<usize> = (0..values.len()).collect();
        if order.len() > MOST_LISTED {
            order.sort_by_key(|&i| (!is_violated(i), !is_on_boundary(i)));
        }
        (
            Some(self.examination.is_feasible),
            if order.is_empty() { text!("no constraints") } else { listed(order, value) },
        )
    }

    fn stationarity(&self) -> Finding {
        let (is_stationary, multipliers) = (self.is_stationary(), listed(self.active(), |i| self.multiplier(i)));
        let detail = match (is_stationary, self.active().next()) {
            (_, None) => text!("$∇f = {}$", self.forces.gradient.as_slice()),
            (true, _) if self.examination.conditions.kkt && !self.examination.has_unique_multipliers => {
                text!("$∇L = 0$ with {}, among others", multipliers)
            }
            (true, _) => text!("$∇L = 0$ with {}", multipliers),
            (false, _) if self.forces.residual.amax() == 0.0 && self.examination.is_feasible => {
                text!("the multipliers cannot be told from rounding")
            }
            (false, _) => text!("at best $‖∇L‖ = {}$, with {}", self.forces.residual.norm(), multipliers),
        };
        (self.examination.is_feasible.then_some(is_stationary), detail)
    }

    fn signs(&self) -> Finding {
        let sign =
            |i: usize| text!("{}$ {} 0$", self.multiplier(i), if self.forces.multipliers[i] < 0.0 { "<" } else { "≥" });
        match self.negative() {
            _ if !self.is_stationary() || !self.examination.is_feasible => (None, text!("no multipliers")),
            _ if self.active_inequalities().next().is_none() => (Some(true), text!("no inequality is active")),
            negative if negative.is_empty() => (Some(true), listed(self.active_inequalities(), sign)),
            negative => (Some(false), listed(negative, sign)),
        }
    }

    fn complementarity(&self) -> Finding {
        let weak = &self.examination.weakly_active;
        let both_zero = |i: usize| text!("${} = {} = 0$", self.name(i), multiplier_name(i));
        let slack: Vec<usize> = (0..self.forces.multipliers.len()).filter(|&i| self.active().all(|k| k != i)).collect();
        let idle = listed(slack.iter().copied(), |i| text!("${} = 0$", multiplier_name(i)));
        let detail = match () {
            () if !self.is_stationary() || !self.examination.is_feasible => return (None, text!("no multipliers")),
            () if self.problem.constraints().iter().all(|constraint| constraint.equality) => text!("no inequalities"),
            () if !weak.is_empty() => text!("not strict: {}", listed(weak.iter().copied(), both_zero)),
            () if !self.examination.conditions.kkt => text!("each $μᵢgᵢ = 0$"),
            () if slack.is_empty() => text!("each $μᵢgᵢ = 0$; strict"),
            () => text!("{} off the boundary; strict", idle),
        };
        (Some(true), detail)
    }

    fn licq(&self) -> Finding {
        let detail = match self.examination.normals.len() {
            0 => text!("no constraint is active"),
            1 if self.examination.rank == 1 => text!("one active gradient, which is not $0$"),
            1 => text!("the one active gradient is $0$"),
            count => text!("{} active gradients, of rank {}", count, self.examination.rank),
        };
        (Some(self.examination.conditions.licq), detail)
    }

    fn mfcq(&self) -> Finding {
        let gradient = |i: usize| text!("$∇{}$", self.name(i));
        let detail = match (&self.examination.cancelling[..], &self.examination.inward) {
            ([only], _) => text!("$∇{} = 0$", self.name(*only)),
            ([], Some(inward)) => text!("{} leads strictly inside", entries(inward)),
            ([], None) if self.active().next().is_none() => text!("no constraint is active"),
            ([], None) => text!("it follows from LICQ"),
            (cancelling, _) => text!("{} cancel out", listed(cancelling.iter().copied(), gradient)),
        };
        (Some(self.examination.conditions.mfcq), detail)
    }

    fn curvature(&self) -> Finding {
        let Some(curvature) = &self.examination.curvature else { return (None, text!("only at a KKT point")) };
        let along = curvature.direction.as_ref().map(direction).unwrap_or_default();
        let detail = match (curvature.verdict, curvature.least) {
            _ if curvature.dimension == 0 => text!("the critical cone is only $0$"),
            (SecondOrder::Unknown, _) => text!("not decided: the cone is too large, or there is no second derivative"),
            (_, Some(least)) => text!("the least $dᵀ∇²L d$ on the critical cone is ${}$, at {}", least, along),
            (SecondOrder::Sufficient, _) => text!("positive on all the critical cone"),
            (SecondOrder::Necessary, _) => text!("never negative on the critical cone, but $0$ along {}", along),
            (SecondOrder::Fails, _) => text!("negative along {}, whatever the multipliers", along),
        };
        let is_decided = matches!(curvature.verdict, SecondOrder::Sufficient | SecondOrder::Fails);
        (is_decided.then_some(curvature.verdict == SecondOrder::Sufficient), detail)
    }

    fn conclusion(&self) -> Text {
        let Examination { conditions, is_feasible, .. } = self.examination;
        let goal = if self.problem.reading().maximize { text!("maximum") } else { text!("minimum") };
        let is_qualified = self.examination.is_qualified();
        let descent = self.forces.descent.as_ref();
        match conditions.second_order {
            _ if !is_feasible => text!("The point is not feasible."),
            Some(SecondOrder::Fails) if is_qualified => text!("A KKT point, but no local {}.", goal),
            Some(_) if self.problem.is_convex() == Some(true) => {
                text!("A KKT point of a convex problem, so a global {}.", goal)
            }
            Some(SecondOrder::Sufficient) => text!("A KKT point, and a strict local {}.", goal),
            Some(SecondOrder::Fails) => {
                text!("A KKT point. As MFCQ fails, it may be a {} despite the curvature.", goal)
            }
            Some(_) => text!("A KKT point. Second derivatives do not tell whether it is a {}.", goal),
            None => match descent {
                Some(descent) if is_qualified || descent.is_feasible => {
                    text!("Not a KKT point, and no {}: $f$ falls along {}.", goal, direction(&descent.direction))
                }
                Some(_) => text!(
                    "Not a KKT point. As MFCQ fails, it may be a {} all the same: $d$ need not be feasible.",
                    goal
                ),
                None => text!("It fails the first-order check, though rounding hides any way down."),
            },
        }
    }
}
