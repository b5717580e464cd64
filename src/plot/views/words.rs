//! How the views name things: the main view's title, a variable's symbol, and the read-out under the pointer.

use crate::methods::{MethodInfo, StepContext};
use crate::plot::camera::Plane;
use crate::text::{Text, number, text};

/// What the main view is, and what its objective is called there.
pub fn main_words(problem: &crate::Problem, info: &MethodInfo) -> [Text; 2] {
    match (problem.dimension(), text!("${}$", info.objective(problem))) {
        (1, name) => [text!("Graph of"), name],
        _ if problem.is_field() => [text!("Level sets of"), text!("the residual, with $−T$")],
        _ if problem.reading().maximize => [text!("Level sets of"), text!("the objective function")],
        (_, name) => [text!("Level sets of"), name],
    }
}

/// The name of a variable or a parameter as mathematics sets it: `x1` as x₁ and `beta` as β.
pub fn symbol(name: &str) -> Text {
    let (stem, index, greek) = crate::run::name_parts(name);
    let index = number::indexed(index);
    match (greek, stem.split_once('_')) {
        (Some(letter), _) => text!("${}{}$", letter.to_string(), index),
        _ if stem.chars().count() == 1 => text!("${}{}$", stem, index),
        // `x1_10` has a row and a column.
        (_, Some((row, ""))) => text!("{}$_,{}$", symbol(row), index),
        // `q_A` has a label.
        (_, Some((letter, label))) if letter.chars().count() == 1 && label.chars().count() <= 3 => {
            text!("${}{}{}$", letter, label.chars().flat_map(|c| ['_', c]).collect::<String>(), index)
        }
        _ => text!("{}{}", crate::text::translated(&stem.replace('_', " ")), index),
    }
}

/// The values of the problem's functions at `x`.
pub fn read_out(step_context: &StepContext, objective: &str, plane: Plane, x: &[f64]) -> Vec<Text> {
    let problem = step_context.problem();
    let shown = if let Plane::LevelSets(axes) = plane { axes.to_vec() } else { vec![0] };
    let coordinate = |j: usize| text!("${} = {}$", symbol(&problem.variables()[j]), number::pretty(x[j], 15));
    let mut lines: Vec<Text> = shown.into_iter().map(coordinate).collect();
    if problem.is_field() {
        lines.extend([
            text!("$T = {}$", problem.operator(x).gradient.as_slice()),
            text!("residual $= {}$", crate::numerics::residual(problem, x)),
        ]);
    } else {
        lines.push(text!("${} = {}$", objective, problem.objective().value(x)));
        lines.extend(problem.reading().maximize.then(|| text!("objective $= {}$", problem.value(x))));
    }
    let subproblem = step_context.surface().filter(|subproblem| !subproblem.is_just(problem.objective()));
    lines.extend(subproblem.map(|subproblem| text!("subproblem $= {}$", subproblem.value(x))));
    let mut values: Vec<_> = problem.constraints().iter().zip(problem.constraint_values(x)).collect();
    if values.len() > 4 {
        values.sort_by(|a, b| b.1.total_cmp(&a.1));
    }
    lines.extend(values.iter().take(4).map(|(constraint, y)| text!("${} = {}$", constraint.name.as_str(), *y)));
    lines
}
