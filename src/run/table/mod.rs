//! The table of iterates, as aligned text, CSV and LaTeX.

mod csv;
mod latex;
mod plain;

use super::Trace;
use crate::methods::Step;

/// A table that people read lists no more variables than this.
const MAX_LISTED: usize = 50;

/// A heading.
pub(crate) enum Column {
    /// In plain ASCII: `k`, `x1`, `value`, `mu1`, `beta`.
    Symbol(String),
    /// A user's own text.
    Name(String),
}

/// Which numbers of a step make its row. The page and the command line show the same ones.
pub(crate) struct Columns<'a> {
    variables: &'a [String],
    named: bool,
    constrained: bool,
    multipliers: usize,
    weights: usize,
    parameters: Vec<&'static str>,
}

impl<'a> Columns<'a> {
    /// `named` if the names of the `variables` are a user's own text.
    pub fn new(variables: &'a [String], named: bool, steps: &[Step]) -> Self {
        let last = &steps[steps.len() - 1];
        Self {
            variables,
            named,
            constrained: !last.multipliers.is_empty() || steps.iter().any(|step| step.violation != 0.0),
            multipliers: last.multipliers.len(),
            weights: last.weights.len(),
            parameters: last.parameters.iter().chain(&last.measures).map(|(key, _)| key.name()).collect(),
        }
    }

    pub fn headings(&self) -> Vec<Column> {
        let mut others = vec!["value".to_owned()];
        others.extend(self.constrained.then(|| "violation".into()));
        others.extend((1..=self.multipliers).map(|i| format!("mu{i}")));
        others.extend((1..=self.weights).map(|i| format!("weight{i}")));
        others.extend(self.parameters.iter().map(|&name| name.into()));
        // A user's variable keeps its name, as the r of a can does beside the r of a penalty.
        let is_taken = |name: &str| !self.named && self.variables.iter().any(|own| own == name);
        let others = others.into_iter().map(|name| if is_taken(&name) { format!("method_{name}") } else { name });
        let variables = self.variables.iter().cloned().map(if self.named { Column::Name } else { Column::Symbol });
        let step = Column::Symbol(if is_taken("k") { "step" } else { "k" }.into());
        [step].into_iter().chain(variables).chain(others.map(Column::Symbol)).collect()
    }

    /// One cell for each heading; `None` where the step has no such number.
    pub fn row(&self, step: &Step) -> Vec<Option<f64>> {
        let mut row = vec![Some(step.k as f64)];
        row.extend((0..self.variables.len()).map(|j| step.x.get(j).copied()));
        row.push(Some(step.value));
        row.extend(self.constrained.then_some(Some(step.violation)));
        row.extend((0..self.multipliers).map(|i| step.multipliers.get(i).copied()));
        row.extend((0..self.weights).map(|i| step.weights.get(i).copied()));
        row.extend(
            self.parameters.iter().map(|name| step.parameter(name).or(step.measure(name)).filter(|_| step.k > 0)),
        );
        row
    }
}

/// A column's name taken apart for typesetting: its stem, its index, and whether the stem is a Greek letter's name.
pub(crate) fn name_parts(name: &str) -> (&str, &str, Option<char>) {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    (stem, &name[stem.len()..], crate::formula::read::greek(stem))
}

/// Without what a terminal would act on.
fn printable(name: &str) -> String {
    name.replace(char::is_control, " ")
}

impl Column {
    fn plain(&self) -> String {
        let (Self::Symbol(name) | Self::Name(name)) = self;
        printable(name)
    }
}

/// The headings, and a row of numbers for each step.
struct Table {
    headings: Vec<Column>,
    rows: Vec<Vec<Option<f64>>>,
}

impl Trace {
    /// The variables are left out if there are more than `max_variables`. For data, they are the fitted coefficients
    /// that the page shows, followed by the intercept if there is one.
    fn table(&self, max_variables: usize) -> Table {
        let variables = if self.variables.len() > max_variables { &[] } else { &self.variables[..] };
        let columns = Columns::new(variables, self.named, &self.steps);
        let mut table =
            Table { headings: columns.headings(), rows: self.steps.iter().map(|step| columns.row(step)).collect() };
        let has_intercept = self.fits.iter().flatten().any(|fit| fit.intercept.is_some());
        if has_intercept {
            table.headings.insert(1 + variables.len(), Column::Symbol("intercept".into()));
        }
        for (row, fit) in table.rows.iter_mut().zip(&self.fits) {
            let coefficient = |j: usize| Some(fit.as_ref()?.coefficients[j]);
            let intercept = has_intercept.then(|| fit.as_ref()?.intercept);
            row.splice(1..1 + variables.len(), (0..variables.len()).map(coefficient).chain(intercept));
        }
        table
    }

    /// The headings and then the rows, as text.
    fn cells(
        &self,
        max_variables: usize,
        heading: fn(&Column) -> String,
        number: impl Fn(f64) -> String,
    ) -> Vec<Vec<String>> {
        let Table { headings, rows } = self.table(max_variables);
        let written =
            |row: Vec<Option<f64>>| row.into_iter().map(|cell| cell.map(&number).unwrap_or_default()).collect();
        std::iter::once(headings.iter().map(heading).collect()).chain(rows.into_iter().map(written)).collect()
    }
}
