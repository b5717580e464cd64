//! Where a run starts when the scene does not say.
//!
//! The origin is the plainest start, and is kept wherever it works. But it is often special: a product has no slope
//! there, and a root no derivative. Then the start is one that a tutor would choose: a round point inside the
//! constraints, at which nothing vanishes.

use crate::formula::Function;
use crate::kernels::Barrier;
use crate::numerics::{Outcome, Subproblem, enter_domain, largest, minimize};
use crate::problem::{Accuracy, Problem};
use crate::text::{Text, number, text};
use std::rc::Rc;

/// How many other starts are tried. If none succeeds, the first is taken.
const TRIES: usize = 3;

pub struct Start {
    pub x: Vec<f64>,
    /// Which point it is and why, unless it is the origin.
    pub note: Option<Text>,
}

/// Why a method may not get away from a point, or not to a minimiser.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Trap {
    Undefined,
    Singular,
    /// A constraint that is violated or active has no gradient to follow.
    FlatConstraint,
    /// The objective has no slope in some variable, so that a run may stay on a ridge, or at a saddle.
    FlatObjective,
    /// The feasible set may lie across a pole.
    InfeasibleBranch,
}

pub fn trap_at(problem: &Problem, x: &[f64]) -> Option<Trap> {
    let is_flat = |function: &Function| {
        let slope = function.slope(x);
        !function.is_constant() && slope.value >= 0.0 && slope.gradient.amax() == 0.0
    };
    if !problem.has_slopes_at(x) {
        Some(Trap::Undefined)
    } else if problem.is_singular_at(x, Accuracy::new(1e-8, &[1.0])) {
        Some(Trap::Singular)
    } else if problem.has_poles() && problem.violation(x) > 0.0 {
        Some(Trap::InfeasibleBranch)
    } else if problem.is_field() || problem.is_convex() == Some(true) {
        None
    } else if problem
        .constraints()
        .iter()
        .any(|c| is_flat(&c.function) || (c.equality && is_flat(&c.function.scaled(-1.0))))
    {
        Some(Trap::FlatConstraint)
    } else {
        let (gradient, objective) = (problem.objective().slope(x).gradient, problem.objective());
        let is_idle = |j: usize| gradient[j] == 0.0 && !objective.is_affine();
        (0..x.len()).any(is_idle).then_some(Trap::FlatObjective)
    }
}

/// `succeeds` says whether a trial run from a point reaches a verdict.
pub fn choose(problem: &Problem, succeeds: impl Fn(&[f64]) -> bool) -> Start {
    let (plain, origin) = (problem.plain_start(), vec![0.0; problem.dimension()]);
    let x = match trap_at(problem, plain) {
        Some(_) if !succeeds(plain) => {
            let mut others = candidates(problem).take(TRIES).peekable();
            let first = others.peek().cloned();
            others.find(|x| succeeds(x)).or(first).unwrap_or_else(|| plain.to_vec())
        }
        _ => plain.to_vec(),
    };
    let note = trap_at(problem, &origin).filter(|_| x != origin).map(|trap| {
        let reason = match trap {
            Trap::Undefined => text!("a formula has no value or no slope"),
            Trap::Singular => text!("a formula has no derivative"),
            Trap::FlatConstraint => text!("the gradient of a constraint vanishes"),
            Trap::FlatObjective => text!("the objective has no slope to follow"),
            Trap::InfeasibleBranch => text!("a pole cuts off the feasible set"),
        };
        text!("The run starts at ${}$, because at the origin {}.", &x[..], reason)
    });
    Start { x, note }
}

/// Points that are no trap: first those inside all the inequalities, and then those that are only in the domain.
fn candidates(problem: &Problem) -> impl Iterator<Item = Vec<f64>> {
    let n = problem.dimension();
    // Equal entries are the plainest. Unequal ones get off a line of symmetry.
    let shapes = [vec![1.0; n], (0..n).map(|j| 1.0 + 0.5 * (j % 4) as f64 + 0.1 * (j / 4 % 4) as f64).collect()];
    let sizes = [1.0, 0.5, 2.0, 0.1, -1.0, 10.0];
    let round: Vec<Vec<f64>> = sizes
        .iter()
        .flat_map(|size| shapes.iter().map(move |shape| shape.iter().map(|v| v * size).collect()))
        .collect();
    let inequalities = problem.constraints().iter().filter(|c| !c.equality).map(|c| c.function.clone());
    let edges: Vec<Function> = problem.functions().chain(problem.field()).flat_map(Function::guards).collect();
    let all: Vec<Function> = edges.iter().cloned().chain(inequalities).collect();
    let is_usable = move |x: &[f64]| matches!(trap_at(problem, x), None | Some(Trap::InfeasibleBranch));
    let found = [all, edges].into_iter().flat_map(move |bounds| {
        let is_inside = |x: &[f64]| bounds.iter().all(|bound| bound.value(x) < 0.0) && is_usable(x);
        let mut inside: Vec<Vec<f64>> = round.iter().filter(|x| is_inside(x)).take(TRIES).cloned().collect();
        let searched = round.iter().take(2).filter_map(|x| interior_point(&bounds, x));
        let wanted = TRIES - inside.len();
        inside.extend(searched.filter_map(|x| fewest_digits(&x, is_inside)).take(wanted));
        inside
    });
    found.filter(|x| x != problem.plain_start())
}

/// A point near `x` that is well inside all the `bounds`, each of which must be negative.
fn interior_point(bounds: &[Function], x: &[f64]) -> Option<Vec<f64>> {
    let barrier = Rc::new(Barrier { inverse: false, r: 1.0 });
    let (mut x, mut sum) = (x.to_vec(), Subproblem::default());
    // The bound of an outer logarithm has a value only within that of an inner one, so they join in turns.
    for _ in 0..4 {
        let defined = bounds.iter().filter(|bound| bound.slope(&x).is_finite());
        sum = defined.fold(Subproblem::default(), |sum, bound| sum.plus_term(bound, barrier.clone()));
        x = enter_domain(&sum, &x)?;
        if sum.parts.len() == bounds.len() {
            break;
        }
    }
    let central = minimize(&sum.plus_proximal((0.3 * largest(&x).max(1.0)).powi(-2), &x), &x);
    Some(if central.outcome == Outcome::Minimum { central.end().to_vec() } else { x })
}

/// `x` rounded to as few digits as keep it `is_inside`.
fn fewest_digits(x: &[f64], is_inside: impl Fn(&[f64]) -> bool) -> Option<Vec<f64>> {
    let rounded = |digits| x.iter().map(|&v| number::plain(v, digits).parse().unwrap_or(v)).collect::<Vec<f64>>();
    (2..=17).map(rounded).find(|x| is_inside(x))
}
