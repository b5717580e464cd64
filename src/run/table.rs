//! The table of iterates, as aligned text, CSV and LaTeX.

use super::Trace;
use crate::methods::Step;
use crate::text::number;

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
            parameters: last.parameters.iter().chain(&last.measures).map(|(name, _)| *name).collect(),
        }
    }

    pub fn headings(&self) -> Vec<Column> {
        let mut others = vec!["value".to_owned()];
        others.extend(self.constrained.then(|| "violation".into()));
        others.extend((1..=self.multipliers).map(|i| format!("mu{i}")));
        others.extend((1..=self.weights).map(|i| format!("weight{i}")));
        others.extend(self.parameters.iter().map(|&name| name.into()));
        let variables = self.variables.iter().cloned().map(if self.named { Column::Name } else { Column::Symbol });
        [Column::Symbol("k".into())]
            .into_iter()
            .chain(variables)
            .chain(others.into_iter().map(Column::Symbol))
            .collect()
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

    /// A spreadsheet runs a cell that begins like a formula, and turns one that begins like a number into a number
    /// or a date, unless an apostrophe stands before it.
    fn for_spreadsheet(&self) -> String {
        let name = self.plain();
        if name.trim_start().starts_with(|c: char| "=+-@＝＋－＠".contains(c) || c.is_ascii_digit()) {
            format!("'{name}")
        } else {
            name
        }
    }

    fn latex(&self) -> String {
        let escaped = |c: char| match c {
            '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{c}"),
            '\\' => "\\textbackslash{}".into(),
            '~' => "\\textasciitilde{}".into(),
            '^' => "\\textasciicircum{}".into(),
            '<' | '>' | '|' => format!("${c}$"),
            _ => c.into(),
        };
        match self {
            Self::Name(name) => printable(name).chars().map(escaped).collect(),
            Self::Symbol(name) => match name_parts(name) {
                (stem, _, None) if stem.len() > 1 => name.replace('_', " "),
                (stem, "", greek) => format!("${}{stem}$", if greek.is_some() { "\\" } else { "" }),
                (stem, index, greek) => format!("${}{stem}_{{{index}}}$", if greek.is_some() { "\\" } else { "" }),
            },
        }
    }
}

impl Trace {
    /// The headings and then the rows. The variables are left out if there are more than `widest`.
    fn cells(&self, widest: usize, heading: fn(&Column) -> String, number: fn(f64) -> String) -> Vec<Vec<String>> {
        let columns =
            Columns::new(if self.variables.len() > widest { &[] } else { &self.variables }, self.named, &self.steps);
        let row = |step| columns.row(step).into_iter().map(|cell| cell.map_or_else(String::new, number)).collect();
        std::iter::once(columns.headings().iter().map(heading).collect()).chain(self.steps.iter().map(row)).collect()
    }

    /// `values` by name. Of many, only the first that are not zero.
    fn listed(&self, values: &[f64]) -> String {
        let entries = self.variables.iter().zip(values).filter(|(_, v)| values.len() <= 50 || **v != 0.0);
        let shown: Vec<String> = entries
            .clone()
            .take(50)
            .map(|(name, v)| format!("{} = {}", printable(name), number::plain(*v, 10)))
            .collect();
        let rest = if values.len() > 50 {
            format!(" … ({} of {} are not zero)", entries.count(), values.len())
        } else {
            String::new()
        };
        shown.join(", ") + &rest
    }

    /// The steps as aligned columns, and then the answer in words.
    pub fn to_table(&self) -> String {
        let rows = self.cells(50, Column::plain, |v| number::plain(v, 7));
        let widths: Vec<usize> = (0..rows[0].len())
            .map(|j| rows.iter().map(|row| row[j].chars().count()).max().unwrap_or(0).min(100))
            .collect();
        let mut out = String::new();
        for row in rows {
            let cells: Vec<String> = row.iter().zip(&widths).map(|(cell, width)| format!("{cell:>width$}")).collect();
            out += cells.join("  ").trim_end();
            out.push('\n');
        }
        let shown = |v: &f64| number::plain(*v, 10);
        out +=
            &format!("\n{}: {}\n{}\nvalue = {}\n", self.status, self.message, self.listed(&self.x), shown(&self.value));
        for (name, list) in [("multipliers", &self.multipliers), ("weights", &self.weights)]
            .into_iter()
            .filter(|(_, list)| !list.is_empty())
        {
            out += &format!("{name} = {}\n", list.iter().map(shown).collect::<Vec<_>>().join(", "));
        }
        if let Some(intercept) = &self.intercept {
            out += &format!(
                "in the table's units: {}; intercept = {}\n",
                self.listed(&self.coefficients),
                shown(intercept)
            );
        }
        if self.evaluations.function > 0 {
            out += &format!(
                "evaluations: {} of the functions, {} of their gradients\n",
                self.evaluations.function, self.evaluations.gradient
            );
        }
        out + &self.notes.iter().map(|note| format!("note: {note}\n")).collect::<String>()
    }

    /// The steps as CSV, with every digit that a number has. More variables than a spreadsheet has columns are left out.
    pub fn to_csv(&self) -> String {
        let number =
            |v: f64| if v == 0.0 || (1e-4..1e15).contains(&v.abs()) { format!("{v}") } else { format!("{v:e}") };
        let rows = self.cells(16_000, Column::for_spreadsheet, number);
        let mut writer = csv::Writer::from_writer(Vec::new());
        // Writing to memory cannot fail.
        rows.iter().for_each(|row| _ = writer.write_record(row));
        let written = String::from_utf8(writer.into_inner().unwrap_or_default()).unwrap_or_default();
        // Excel takes a file for UTF-8 only if it is marked so.
        if written.is_ascii() { written } else { format!("\u{feff}{written}") }
    }

    /// The steps as a LaTeX `tabular`, which needs no package.
    pub fn to_latex(&self) -> String {
        let rows = self.cells(50, Column::latex, |v| match number::plain(v, 6).split_once('e') {
            _ if v.is_nan() => "--".into(),
            Some((mantissa, exponent)) => format!("${mantissa} \\times 10^{{{exponent}}}$"),
            None => format!("${}$", number::plain(v, 6).replace("inf", "\\infty")),
        });
        let line = |cells: &Vec<String>| cells.join(" & ") + " \\\\\n";
        let (head, body) = (line(&rows[0]), rows[1..].iter().map(line).collect::<String>());
        format!(
            "\\begin{{tabular}}{{{}}}\n\\hline\n{head}\\hline\n{body}\\hline\n\\end{{tabular}}\n",
            "r".repeat(rows[0].len())
        )
    }
}
