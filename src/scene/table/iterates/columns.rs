//! Which columns of a grid hold the variables.

use super::grid::Grid;
use super::{is_number, number};
use crate::methods::Setup;
use crate::text::number::SUBSCRIPT_DIGITS;

/// Names of a column that counts the steps.
const COUNTERS: [&str; 11] = ["k", "i", "n", "it", "iter", "iteration", "iteração", "iteracao", "step", "passo", "nit"];
/// Names of columns that are no variable, unless the problem has a variable of that name.
const OTHERS: [&str; 14] =
    ["f", "fx", "fun", "fval", "value", "valor", "mu", "lambda", "r", "rho", "beta", "alpha", "error", "violation"];

/// One way to read a grid.
pub struct Choice {
    /// The column of each variable.
    pub columns: Vec<usize>,
    pub evidence: Evidence,
}

/// Why a grid seems to hold iterates. The fields are compared in this order.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Evidence {
    pub has_names: bool,
    /// Another column holds the objective's value at these points.
    pub has_values: bool,
    /// No column of numbers is left over, but for one that counts the steps.
    pub fits_exactly: bool,
    pub begins_at_start: bool,
    pub has_counter: bool,
}

/// `x1` for `x_1`, `X[1]`, `x₁` and `$x_{1}^k$`.
fn plain_name(name: &str) -> String {
    let lowered =
        |c: char| SUBSCRIPT_DIGITS.iter().position(|&digit| digit == c).map_or(c, |i| char::from(b'0' + i as u8));
    name.to_lowercase().chars().map(lowered).filter(|c| c.is_alphanumeric() && *c != 'ᵏ').collect()
}

/// The columns that have the variables' names, or the names x1, x2, … or x0, x1, …
fn named(grid: &Grid, numeric: &[usize], variables: &[String]) -> Option<Vec<usize>> {
    let find = |wanted: &String| {
        let is_like = |name: String, wanted: String| {
            name.strip_prefix(&wanted).is_some_and(|rest| ["", "k", "s"].contains(&rest))
                || name == wanted.replacen('x', "xk", 1)
        };
        let exact = numeric.iter().find(|&&j| grid.names[j] == *wanted);
        exact.or_else(|| numeric.iter().find(|&&j| is_like(plain_name(&grid.names[j]), plain_name(wanted)))).copied()
    };
    let indexed = |first: usize| (first..first + variables.len()).map(|i| format!("x{i}")).collect::<Vec<_>>();
    let from_zero = indexed(0).iter().map(find).collect::<Option<Vec<usize>>>();
    from_zero.or_else(|| variables.iter().map(find).collect()).or_else(|| indexed(1).iter().map(find).collect())
}

fn whole_numbers(grid: &Grid, j: usize) -> Option<Vec<f64>> {
    grid.column(j).map(|cell| number(cell).filter(|v| v.fract() == 0.0 && *v >= 0.0)).collect()
}

pub fn is_counter_name(name: &str) -> bool {
    COUNTERS.contains(&plain_name(name).as_str())
}

/// Whether column `j` counts 0, 1, 2, … or 1, 2, 3, …
pub fn counts(grid: &Grid, j: usize) -> bool {
    whole_numbers(grid, j)
        .is_some_and(|k| k.len() > 1 && k[0] <= 1.0 && k.windows(2).all(|pair| pair[1] == pair[0] + 1.0))
}

/// The first two neighbours in a column of steps that do not follow each other.
pub fn gap_in_steps(grid: &Grid, choice: &Choice) -> Option<[f64; 2]> {
    let is_counter = |j: usize| is_counter_name(&grid.names[j]) || (grid.names[j].is_empty() && grid.rows.len() > 3);
    let k = whole_numbers(grid, 0).filter(|k| is_counter(0) && !choice.columns.contains(&0) && k.is_sorted())?;
    k.windows(2).find(|pair| pair[1] > pair[0] + 1.0).map(|pair| [pair[0], pair[1]])
}

fn point(row: &[String], columns: &[usize]) -> Option<Vec<f64>> {
    columns.iter().map(|&j| number(&row[j])).collect()
}

/// Loosely, since the numbers may have few digits.
fn is_near(a: f64, b: f64) -> bool {
    (a - b).abs() <= 0.01 * a.abs().max(b.abs()) + 1e-4
}

/// The columns that hold numbers.
pub fn numeric(grid: &Grid) -> Vec<usize> {
    (0..grid.names.len())
        .filter(|&j| 2 * grid.column(j).take(50).filter(|cell| is_number(cell)).count() >= grid.rows.len().min(50))
        .collect()
}

/// The likeliest columns; `None` if there are too few.
pub fn choose(grid: &Grid, setup: &Setup) -> Option<Choice> {
    /// Extra columns before the variables are few.
    const MAX_OFFSET: usize = 8;
    let (variables, numeric) = (setup.problem.variables(), numeric(grid));
    let is_variable = |j: usize| variables.contains(&grid.names[j]);
    // pandas writes its own count before the user's. A variable may count too, as 0, 1, 2, if nothing else can be it.
    let is_counter = |j: &&usize| !is_variable(**j) && (counts(grid, **j) || is_counter_name(&grid.names[**j]));
    let mut counters = numeric.iter().take(2).take_while(is_counter).count();
    if numeric.first().is_some_and(|&j| grid.names[j].is_empty()) {
        counters = counters.min(numeric.len().saturating_sub(variables.len()));
    }
    let rest = &numeric[counters..];
    let judged = |columns: &[usize], has_names: bool| {
        let holds_values = |&j: &usize| {
            let fits = |row: &Vec<String>| {
                point(row, columns).zip(number(&row[j])).is_some_and(|(x, f)| is_near(setup.problem.value(&x), f))
            };
            !columns.contains(&j) && grid.rows.len() > 2 && grid.rows.iter().take(4).all(fits)
        };
        let evidence = Evidence {
            has_names,
            has_values: rest.iter().take(variables.len() + MAX_OFFSET).any(holds_values),
            fits_exactly: rest.len() == variables.len(),
            begins_at_start: point(&grid.rows[0], columns)
                .is_some_and(|x| x.iter().zip(&setup.start).all(|(a, b)| is_near(*a, *b))),
            has_counter: counters > 0,
        };
        Choice { columns: columns.to_vec(), evidence }
    };
    if let Some(columns) = named(grid, rest, variables) {
        return Some(judged(&columns, true));
    }
    let unknown: Vec<usize> =
        rest.iter().copied().filter(|&j| !OTHERS.contains(&plain_name(&grid.names[j]).as_str())).collect();
    let windows = unknown.windows(variables.len()).take(MAX_OFFSET);
    // Of equals, the first is taken.
    windows.map(|columns| judged(columns, false)).rev().max_by_key(|choice| choice.evidence)
}
