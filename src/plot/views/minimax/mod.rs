//! Views of a maximum: which piece is on top where, the hull of the active gradients, and a section along a line.

pub mod hull;
pub mod line;
pub mod regions;
pub mod weights;

use crate::formula::Function;
use crate::plot::Ink;
use crate::problem::Problem;
use crate::text::number::subscript;
use crate::text::{Text, text};

/// What the weights belong to: the pieces of a maximum, or the functions inside the bars of a sum.
pub fn members(problem: &Problem, of_sum: bool) -> Vec<(&Function, Text, Ink)> {
    // The constraints have the first colours.
    let ink = |i: usize| Ink::Series(problem.constraints().len() + i);
    match problem.absolute_sum().filter(|_| of_sum) {
        Some(sum) => sum
            .terms
            .iter()
            .enumerate()
            .map(|(i, (_, inside))| (inside, text!("$f{}$", subscript(i + 1)), ink(i)))
            .collect(),
        None => problem
            .pieces()
            .iter()
            .enumerate()
            .map(|(i, piece)| (piece, text!("${}$", problem.piece_name(i)), ink(i)))
            .collect(),
    }
}

/// Whether the run treats the objective as a sum of absolute values. A single |r| can be taken either way.
pub fn is_sum(step_context: &crate::methods::StepContext) -> bool {
    let first = step_context.steps[0].subproblem.as_ref();
    step_context.problem().pieces().is_empty()
        || (step_context.problem().constraints().is_empty()
            && first.is_some_and(|first| first.blend().is_none() && first.parts.len() > 1))
}
