//! Which constraints are dualised, which are kept as the set X, and which multipliers are on the axes.

use crate::methods::StepContext;
use crate::plot::views::PanelControl;
use crate::plot::views::multipliers::name;
use crate::problem::Problem;
use crate::scene::ViewState;
use crate::text::{Text, text};

/// The constraints of X, in the order typed. One at least must be left to dualise.
pub fn kept(problem: &Problem, view: &ViewState) -> Vec<usize> {
    let count = problem.constraints().len();
    let kept: Vec<usize> = (0..count).filter(|i| view.kept.contains(i)).collect();
    if kept.len() < count { kept } else { Vec::new() }
}

pub fn dualised(problem: &Problem, view: &ViewState) -> Vec<usize> {
    let kept = kept(problem, view);
    (0..problem.constraints().len()).filter(|i| !kept.contains(i)).collect()
}

/// The constraints on the axes: the user's choice, or those whose last multipliers are largest.
pub fn axes(step_context: &StepContext, view: &ViewState) -> Vec<usize> {
    let mut dualised = dualised(step_context.problem(), view);
    if let Some(pair) = view.multipliers.filter(|[a, b]| a != b && dualised.contains(a) && dualised.contains(b)) {
        return pair.into();
    }
    let last = &step_context.steps[step_context.steps.len() - 1].multipliers;
    let size = |i: &usize| last.get(*i).map_or(0.0, |mu| mu.abs());
    dualised.sort_by(|a, b| size(b).total_cmp(&size(a)));
    dualised.truncate(2);
    dualised.sort_unstable();
    dualised
}

/// `g₂, g₃`.
pub fn names(problem: &Problem, constraints: &[usize]) -> String {
    const MOST: usize = 4;
    let names = constraints.iter().take(MOST).map(|&i| problem.constraints()[i].name.as_str());
    names.chain((constraints.len() > MOST).then_some("…")).collect::<Vec<_>>().join(", ")
}

/// The linear constraints on one variable each.
fn bounds(problem: &Problem) -> Vec<usize> {
    let is_bound = |i: &usize| problem.constraints()[*i].function.sparse_gradient().is_some_and(|row| row.len() == 1);
    (0..problem.constraints().len()).filter(is_bound).collect()
}

/// Each entry is one change to X, and has for its value the whole new X.
fn set_menu(problem: &Problem, view: &ViewState) -> PanelControl {
    let (kept, count) = (kept(problem, view), problem.constraints().len());
    let now = if kept.is_empty() { text!("X: all of space") } else { text!("X: {}", names(problem, &kept)) };
    let toggled = |i: usize| {
        let (name, others) = (problem.constraints()[i].name.as_str(), kept.iter().copied().filter(|&k| k != i));
        match kept.contains(&i) {
            true => (others.collect(), text!("Dualise {}", name)),
            false => (others.chain([i]).collect(), text!("Keep {} in X", name)),
        }
    };
    let whole =
        [(kept.clone(), now), (Vec::new(), text!("Dualise all")), (bounds(problem), text!("Keep the bounds in X"))];
    let mut choices: Vec<(String, String)> = Vec::new();
    for (set, label) in whole.into_iter().chain((0..count).map(toggled)) {
        let (value, label): (String, Text) = (set.iter().map(|i| format!("{i} ")).collect(), label);
        if set.len() < count && choices.iter().all(|(known, _)| *known != value) {
            choices.push((value, label.to_string()));
        }
    }
    PanelControl {
        label: text!("The constraints that are not dualised"),
        chosen: choices[0].0.clone(),
        choices,
        placeholder: None,
        set: Box::new(|view, typed| {
            view.kept = typed.split_whitespace().filter_map(|i| i.parse().ok()).collect();
            view.kept.sort_unstable();
            Ok(())
        }),
    }
}

pub fn controls(step_context: &StepContext, view: &ViewState) -> Vec<PanelControl> {
    let problem = step_context.problem();
    let (dualised, shown) = (dualised(problem, view), axes(step_context, view));
    let menu = |slot: usize| PanelControl {
        label: if slot == 0 { text!("Multiplier across") } else { text!("Multiplier upward") },
        choices: dualised.iter().map(|&i| (i.to_string(), name(i).to_string())).collect(),
        chosen: shown[slot].to_string(),
        placeholder: None,
        set: {
            let shown = shown.clone();
            Box::new(move |view, typed| {
                let i = typed.parse().unwrap_or(0);
                let mut pair = [shown[0], shown[1]];
                pair[1 - slot] = if pair[1 - slot] == i { pair[slot] } else { pair[1 - slot] };
                pair[slot] = i;
                view.multipliers = Some(pair);
                Ok(())
            })
        },
    };
    let mut controls = if dualised.len() > 2 { vec![menu(0), menu(1)] } else { Vec::new() };
    controls.extend((problem.constraints().len() > 1).then(|| set_menu(problem, view)));
    controls
}
