//! Functions that are given by cases.

use super::{Expanded, Expander};
use crate::formula::graph::{Graph, Id};
use crate::formula::read::syntax::{Case, Relation};
use crate::formula::{Binary, Vector};

/// `smaller` ≤ `larger`, or with `strict` `smaller` < `larger`.
#[derive(Clone, Copy, PartialEq)]
struct Inequality {
    smaller: Id,
    larger: Id,
    strict: bool,
}

/// A value, and the inequalities under which it is taken.
struct Piece {
    value: Id,
    conditions: Vec<Inequality>,
}

impl Expander<'_> {
    pub(super) fn cases(&mut self, cases: &[Case]) -> Expanded {
        let operands = self.operands(cases.iter().flat_map(Case::formulas))?;
        let dimension = self.coordinates.names.len();
        self.zip(&operands, |graph, entries| {
            let pieces = pieces(cases, entries);
            // Where no case applies, the function has no value.
            let undefined = graph.constant(f64::NAN);
            pieces.iter().rev().fold(undefined, |otherwise, Piece { value, conditions }| {
                conditions
                    .iter()
                    .rev()
                    .fold(*value, |then, condition| choose(graph, dimension, *condition, then, otherwise))
            })
        })
    }
}

/// The cases for one entry. `entries` has each value followed by the sides of its conditions.
fn pieces(cases: &[Case], entries: &[Id]) -> Vec<Piece> {
    let (mut entries, mut pieces) = (entries.iter().copied(), Vec::<Piece>::new());
    let mut next = || entries.next().unwrap_or_default();
    for case in cases {
        let value = next();
        // Where `≠` is among the conditions, the case is several pieces with one value.
        let mut choices = vec![Vec::new()];
        for condition in &case.conditions {
            let (left, right) = (next(), next());
            let below = |strict| Inequality { smaller: left, larger: right, strict };
            let above = |strict| Inequality { smaller: right, larger: left, strict };
            let ways = match condition.relation {
                Relation::AtMost => vec![vec![below(false)]],
                Relation::Less => vec![vec![below(true)]],
                Relation::AtLeast => vec![vec![above(false)]],
                Relation::Greater => vec![vec![above(true)]],
                Relation::Equal => vec![vec![below(false), above(false)]],
                Relation::NotEqual => vec![vec![below(true)], vec![above(true)]],
            };
            const MAX_CHOICES: usize = 64;
            let both = choices.iter().flat_map(|choice| ways.iter().map(move |way| [&choice[..], way].concat()));
            choices = both.take(MAX_CHOICES).collect();
        }
        for mut conditions in choices {
            // After `x < 0` has failed, `x >= 0` says nothing more.
            let has_failed = |own: &Inequality| {
                pieces.iter().any(|earlier| {
                    matches!(earlier.conditions[..], [only] if (only.smaller, only.larger) == (own.larger, own.smaller) && !(only.strict && own.strict))
                })
            };
            conditions.retain(|own| !has_failed(own));
            pieces.push(Piece { value, conditions });
        }
    }
    pieces
}

fn choose(graph: &mut Graph, dimension: usize, condition: Inequality, then: Id, otherwise: Id) -> Id {
    let Inequality { smaller, larger, strict } = condition;
    // `above` is the value where `gap` ≥ 0.
    let (gap, above, below) = match strict {
        true => (graph.binary(Binary::Sub, smaller, larger), otherwise, then),
        false => (graph.binary(Binary::Sub, larger, smaller), then, otherwise),
    };
    if let Some(gap) = graph.constant_value(gap) {
        return if gap >= 0.0 { above } else { below };
    }
    let Some(jump) = slope_jump(graph, dimension, gap, above, below) else { return switch(graph, gap, above, below) };
    // The methods must know of a kink to stop on it. So it is written as jump·max(gap, 0), beside a smooth rest.
    let (zero, ramp) = (graph.constant(0.0), graph.scaled(jump, gap));
    let (positive_part, straightened) = (graph.binary(Binary::Max, gap, zero), graph.binary(Binary::Sub, above, ramp));
    let difference = graph.binary(Binary::Sub, above, below);
    let rest = match graph.function(difference).is_affine() {
        true => below,
        false => switch(graph, gap, straightened, below),
    };
    let kink = graph.scaled(jump, positive_part);
    graph.binary(Binary::Add, rest, kink)
}

fn switch(graph: &mut Graph, gap: Id, above: Id, below: Id) -> Id {
    let parts = [graph.binary(Binary::IfNonNegative, gap, above), graph.binary(Binary::IfNegative, gap, below)];
    graph.fold(Binary::Add, &parts)
}

/// If two pieces meet along the plane `gap` = 0 at a constant angle: how much steeper `above` is, in units of `gap`.
fn slope_jump(graph: &mut Graph, dimension: usize, gap: Id, above: Id, below: Id) -> Option<f64> {
    /// Each comparison costs the size of both pieces, so long chains of cases are left as they are.
    const MAX_SIZE: usize = 400;
    const TOLERANCE: f64 = 1e-10;
    let difference = graph.binary(Binary::Sub, above, below);
    let (gap, difference) = (graph.function(gap), graph.function(difference));
    if !gap.is_affine() || difference.size() > MAX_SIZE || dimension == 0 {
        return None;
    }
    // Two points of the plane, with nothing special about them.
    let jumps = [0.618, 1.414].map(|spread: f64| {
        let start = Vector::from_fn(dimension, |i, _| spread * (1.0 + (i as f64 * spread).fract()));
        let plane = gap.slope(start.as_slice());
        let normal = &plane.gradient / plane.gradient.norm_squared();
        let there = difference.slope((start - plane.value * &normal).as_slice());
        let jump = there.gradient.dot(&normal);
        let is_joined = there.value.abs() <= TOLERANCE * (1.0 + jump.abs())
            && (there.gradient - jump * plane.gradient).amax() <= TOLERANCE * (1.0 + jump.abs());
        (is_joined && jump.abs() > TOLERANCE).then_some(jump)
    });
    jumps[0].zip(jumps[1]).filter(|(a, b)| (a - b).abs() <= TOLERANCE * a.abs()).map(|(jump, _)| jump)
}
