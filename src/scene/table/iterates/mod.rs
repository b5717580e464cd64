//! Reads iterates as a program prints or saves them, for the problem that they belong to.

mod columns;
mod displays;
mod grid;
mod logs;
#[cfg(test)]
mod tests;

use super::numbers::{Decimal, last_place, parse};
use crate::methods::Setup;
use crate::run::Run;
use crate::run::paths::{Path, Precision};
use crate::scene::paths::needs_typed_problem;
use crate::text::{Error, Text, excerpt, text};
use columns::{Choice, Evidence};
use grid::Grid;

/// Far more than a path of the most numbers takes.
const MAX_BYTES: usize = 32 * 1024 * 1024;

pub(crate) struct Iterates {
    pub path: Path,
    /// How the text was read.
    pub notes: Vec<Text>,
    pub likelihood: Likelihood,
}

/// How much a table looks like iterates of the problem, and not like data.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd, serde::Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Likelihood {
    Unlikely,
    Possible,
    Sure,
}

/// Iterates have no marks between thousands, so a comma in a number is its decimal mark.
fn with_decimal_point(cell: &str) -> String {
    cell.replace(',', ".").replace(['D', 'E'], "e")
}

/// A run that has gone wrong prints NaN, infinities and huge numbers too.
fn number(cell: &str) -> Option<f64> {
    let as_printed = cell.strip_prefix("np.").unwrap_or(cell).parse().ok();
    as_printed.or_else(|| parse(&with_decimal_point(cell), Decimal::Point))
}

fn is_number(cell: &str) -> bool {
    number(cell).is_some()
}

/// Whether a line has numbers and nothing else.
fn is_all_numbers(line: &str) -> bool {
    let mut cells = line.split([' ', ',', '\t', ';']).filter(|cell| !cell.is_empty()).peekable();
    cells.peek().is_some() && cells.all(is_number)
}

/// How the `cells` were rounded. They have one row for each point.
fn precision(cells: &[Vec<String>]) -> Precision {
    let decimals = |cell: &String| -last_place(cell, Decimal::Point).log10().round().clamp(-300.0, 300.0) as i32;
    let digits = |cell: &String| {
        let mantissa = cell.split('e').next().unwrap_or_default();
        mantissa.chars().filter(char::is_ascii_digit).skip_while(|&digit| digit == '0').count() as i32
    };
    let all = || cells.iter().flatten();
    let most_digits = all().map(digits).max().unwrap_or(0);
    // A format string, or pandas, gives each column its own count of decimals.
    let count_in =
        |j: usize| cells.iter().all(|row| decimals(&row[j]) == decimals(&cells[0][j])).then(|| decimals(&cells[0][j]));
    let by_column: Option<Vec<i32>> = (0..cells[0].len()).map(count_in).collect();
    if let Some(counts) = by_column.filter(|counts| cells.len() > 2 && counts.iter().any(|&count| count != counts[0])) {
        return Precision::shown(counts, most_digits);
    }
    // NumPy changes to exponents for a row with a tiny entry, which says nothing of the decimals of the other rows.
    let fixed = all().filter(|cell| !cell.contains('e')).map(decimals).max().filter(|&count| count > 1);
    Precision::shown(fixed.or_else(|| all().map(decimals).max()), most_digits)
}

/// The grid as it is or transposed, whichever is likelier, and whether it is transposed.
fn oriented(grid: Grid, setup: &Setup) -> Result<(Grid, Choice, bool), Error> {
    /// Besides those of the variables, a transposed table may have rows for k, f and the like.
    const MAX_EXTRA_ROWS: usize = 4;
    let (variables, upright) = (setup.problem.variables(), columns::choose(&grid, setup));
    let is_wide = grid.names.len() >= grid.rows.len() && grid.rows.len() <= variables.len() + MAX_EXTRA_ROWS;
    let names_steps =
        grid.names.first().is_some_and(|name| columns::is_counter_name(name)) && columns::counts(&grid, 0);
    let may_turn =
        !grid.is_log && !names_steps && (is_wide || upright.is_none() && grid.rows.len() <= variables.len() + 1);
    let turned =
        may_turn.then(|| grid.transposed()).and_then(|turned| Some((columns::choose(&turned, setup)?, turned)));
    // Names and a count of the steps run along the rows of any table that has them.
    let is_upright = |choice: &Choice| {
        choice.evidence.has_counter && grid.rows.len() > 2
            || grid.names.iter().any(|name| name.starts_with(char::is_alphabetic))
    };
    match (upright, turned) {
        (Some(own), Some((other, turned))) if other.evidence > own.evidence && !is_upright(&own) => {
            Ok((turned, other, true))
        }
        (Some(own), _) => Ok((grid, own, false)),
        (None, Some((other, turned))) if other.evidence != Evidence::default() => Ok((turned, other, true)),
        (None, _) => {
            let found = columns::numeric(&grid).into_iter().filter(|&j| !columns::counts(&grid, j)).count();
            let cause = text!(
                "The problem has {} variables, and the table has columns for only {}.",
                variables.len(),
                found.min(variables.len() - 1)
            );
            Err(Error::new(cause)
                .with_mend(text!("Give one row for each step, with {}.", excerpt(&variables.join(", ")))))
        }
    }
}

/// pandas names unnamed columns 0, 1, … That is a header if it is not the start, and the numbers below have decimals.
fn has_numbered_header(grid: &Grid, setup: &Setup) -> bool {
    let [first, second, ..] = &grid.rows[..] else { return false };
    let is_start = setup.start.iter().enumerate().all(|(j, &v)| v == j as f64);
    first.len() > 1
        && !is_start
        && first.iter().enumerate().all(|(j, cell)| *cell == j.to_string())
        && second.iter().all(|cell| cell.contains(['.', ',']))
}

impl Iterates {
    pub fn read_beside(name: &str, text: &str, run: &Run) -> Result<Self, Error> {
        Self::read(name, text, run.typed().ok_or_else(needs_typed_problem)?.step_context(0).setup)
    }

    /// `setup` is that of the run that they will be compared with.
    fn read(name: &str, text: &str, setup: &Setup) -> Result<Self, Error> {
        if text.len() > MAX_BYTES {
            return Err(crate::formula::read::too_many(text!("bytes of iterates"), text.len(), MAX_BYTES));
        }
        let variables = setup.problem.variables();
        let mut grid = grid::read(text, variables)?;
        if has_numbered_header(&grid, setup) {
            grid.names = grid.rows.remove(0);
            grid.lines.remove(0);
        }
        let (grid, choice, is_transposed) = oriented(grid, setup)?;
        if let Some([before, after]) = columns::gap_in_steps(&grid, &choice) {
            let cause = text!("The table goes from step {} to step {}.", before, after);
            return Err(
                Error::new(cause).with_mend(text!("Print every step, so that the first that differs can be found."))
            );
        }
        let (mut points, mut cells) = (Vec::new(), Vec::new());
        for (row, &line) in grid.rows.iter().zip(&grid.lines) {
            let fault = |j: usize| {
                let [row_number, column] = if is_transposed { [j + 1, line] } else { [line, j + 1] };
                match row[j].as_str() {
                    "" => text!("Row {}, {}, is empty.", row_number, text!("column {}", column)),
                    cell => text!(
                        "Row {}, {}, holds “{}”, which is not a number.",
                        row_number,
                        text!("column {}", column),
                        excerpt(cell)
                    ),
                }
            };
            let x = choice
                .columns
                .iter()
                .map(|&j| number(&row[j]).ok_or_else(|| fault(j)))
                .collect::<Result<Vec<f64>, _>>()?;
            let is_finite = x.iter().all(|v| v.is_finite());
            points.push(x);
            if !is_finite {
                break;
            }
            cells.push(choice.columns.iter().map(|&j| with_decimal_point(&row[j])).collect());
        }
        let path = Path::new(name, points, (!cells.is_empty()).then(|| precision(&cells)))?;
        let notes = notes(&grid, &choice, is_transposed, &path, variables);
        Ok(Self { path, notes, likelihood: likelihood(&grid, choice.evidence) })
    }
}

fn likelihood(grid: &Grid, evidence: Evidence) -> Likelihood {
    let Evidence { has_names, has_values, fits_exactly, begins_at_start, has_counter } = evidence;
    let names_steps = has_counter && columns::is_counter_name(&grid.names[0]);
    if grid.is_log || (begins_at_start && (names_steps || has_values)) {
        Likelihood::Sure
    } else if has_values
        || begins_at_start
        || names_steps
        || (fits_exactly && (has_names || has_counter || grid.names.iter().all(String::is_empty)))
    {
        Likelihood::Possible
    } else {
        Likelihood::Unlikely
    }
}

fn notes(grid: &Grid, choice: &Choice, is_transposed: bool, path: &Path, variables: &[String]) -> Vec<Text> {
    let listed = |words: Vec<String>| excerpt(&words.join(", "));
    let place = |&j: &usize| if grid.names[j].is_empty() { (j + 1).to_string() } else { grid.names[j].clone() };
    let (names, places) = (listed(variables.to_vec()), listed(choice.columns.iter().map(place).collect()));
    let source = match (is_transposed, grid.names.len() > variables.len()) {
        (true, _) => Some(text!("Each column is a step, with {} in the rows {}.", names, places)),
        (false, true) => Some(text!("The columns {} are taken for {}.", places, names)),
        (false, false) => None,
    };
    let end = path.ends_undefined.then(|| text!("The next has NaN or an infinity in it, so the path ends there."));
    [text!("Read {} points.", path.points.len())].into_iter().chain(end).chain(source).collect()
}

/// Whether a table has the header of a list of iterates, such as `k, x1, x2`, whatever problem they belong to.
pub(crate) fn has_header_of_iterates(text: &str) -> bool {
    /// The header and a few rows are enough.
    const SAMPLE_LINES: usize = 12;
    /// A longer line is no row of iterates, and would be dear to read.
    const LONGEST_LINE: usize = 20_000;
    let lines = text.lines().take(SAMPLE_LINES).take_while(|line| line.len() <= LONGEST_LINE);
    let sample: String = lines.flat_map(|line| [line, "\n"]).collect();
    grid::read(&sample, &["x".into(), "y".into()]).is_ok_and(|grid| {
        let is_variable = |name: &String| name.starts_with(['x', 'X']) && !name[1..].contains(char::is_alphabetic);
        // A column `i` or `n` may as well number the rows of data.
        let names_steps =
            |name: &String| columns::is_counter_name(name) && !["i", "n"].contains(&name.to_lowercase().as_str());
        matches!(&grid.names[..], [first, second, ..] if names_steps(first) && is_variable(second))
            && columns::counts(&grid, 0)
    })
}
