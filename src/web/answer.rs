//! A run's answer in words, with the user's own names.

use crate::methods::StepContext;
use crate::plot::symbol;
use crate::problem::{Answer, Problem, Shape};
use crate::text::typeset::html;
use crate::text::{Text, text};

/// `x* = (1, 2)` for x and y, and `r* = 1, h* = 2` for names of the user's own.
fn named_point(problem: &Problem, x: &[f64], star: &str) -> Text {
    /// With more names than this, the line would be too long to read.
    const MAX_NAMES: usize = 6;
    let groups = &problem.reading().variable_groups;
    let are_axes = groups.iter().all(|group| group.positions.len() == 1 && matches!(&*group.name, "x" | "y" | "z"));
    let named = groups.iter().map(|group| {
        let entries: Vec<f64> = group.positions.iter().map(|&i| x[i]).collect();
        text!("{}${} = {}$", symbol(&group.name), star, &entries[..])
    });
    let is_whole = groups.iter().map(|group| group.positions.len()).sum::<usize>() == x.len();
    let named = named.reduce(|before, next| text!("{}, {}", before, next));
    named.filter(|_| is_whole && !are_axes && groups.len() <= MAX_NAMES).unwrap_or_else(|| text!("$x{} = {}$", star, x))
}

/// For each typed constraint of several rows, its multipliers: those of the answer, or until then of the step.
pub fn grouped_multipliers(step_context: &StepContext, answer: Option<&Answer>) -> Vec<String> {
    let (mark, multipliers) = match answer {
        Some(answer) => (star(step_context).to_owned(), &answer.multipliers),
        None => (crate::text::number::superscript(step_context.k as i64), &step_context.step().multipliers),
    };
    let line = |rows: &std::ops::Range<usize>| match multipliers.get(rows.clone()) {
        Some(own @ [_, _, ..]) => html(&text!("$μ{} = {}$", mark.as_str(), own)),
        _ => String::new(),
    };
    step_context.problem().reading().groups.iter().map(|group| line(&group.rows)).collect()
}

/// Only a minimiser gets the star.
fn star(step_context: &StepContext) -> &'static str {
    if step_context.stationary_point().is_some_and(|point| point.shape == Shape::Minimum) { "*" } else { "" }
}

/// The point, its value and its multipliers.
pub fn answer_line(step_context: &StepContext, Answer { x, value, multipliers }: &Answer) -> Text {
    let star = star(step_context);
    let point = named_point(step_context.problem(), x, star);
    let point = match &multipliers[..] {
        [] => point,
        multipliers => text!("{} and $μ{} = {}$", point, star, multipliers),
    };
    if step_context.problem().is_field() { text!("{}.", point) } else { text!("{}, with value ${}$.", point, *value) }
}
