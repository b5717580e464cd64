//! The table of iterates, as aligned text, CSV and LaTeX.

use super::Trace;
use crate::methods::Step;
use crate::text::number;

/// Which numbers of a step make its row. The page and the command line show the same ones.
pub(crate) struct Columns {
    variables: Vec<String>,
    constrained: bool,
    multipliers: usize,
    weights: usize,
    parameters: Vec<&'static str>,
}

impl Columns {
    pub fn new(variables: &[String], steps: &[Step]) -> Self {
        let last = &steps[steps.len() - 1];
        Self {
            variables: variables.to_vec(),
            constrained: !last.multipliers.is_empty() || steps.iter().any(|step| step.violation != 0.0),
            multipliers: last.multipliers.len(),
            weights: last.weights.len(),
            parameters: last.parameters.iter().chain(&last.measures).map(|(name, _)| *name).collect(),
        }
    }

    /// In plain ASCII: `k`, `x1`, `value`, `mu1`, `beta`.
    pub fn names(&self) -> Vec<String> {
        let mut names = vec!["k".to_owned()];
        names.extend(self.variables.iter().cloned());
        names.push("value".into());
        names.extend(self.constrained.then(|| "violation".into()));
        names.extend((1..=self.multipliers).map(|i| format!("mu{i}")));
        names.extend((1..=self.weights).map(|i| format!("weight{i}")));
        names.extend(self.parameters.iter().map(|&name| name.into()));
        names
    }

    /// One cell for each name; `None` where the step has no such number.
    pub fn row(&self, step: &Step) -> Vec<Option<f64>> {
        let mut row = vec![Some(step.k as f64)];
        row.extend(step.x.iter().copied().map(Some));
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

impl Trace {
    fn cells(&self, number: impl Fn(f64) -> String) -> (Vec<String>, Vec<Vec<String>>) {
        let columns = Columns::new(&self.variables, &self.steps);
        let row = |step| columns.row(step).into_iter().map(|cell| cell.map_or_else(String::new, &number)).collect();
        (columns.names(), self.steps.iter().map(row).collect())
    }

    /// The steps as aligned columns, and then the answer in words.
    pub fn to_table(&self) -> String {
        let (names, rows) = self.cells(|v| number::plain(v, 7));
        let rows: Vec<&Vec<String>> = std::iter::once(&names).chain(&rows).collect();
        let widths: Vec<usize> =
            (0..names.len()).map(|j| rows.iter().map(|row| row[j].len()).max().unwrap_or(0)).collect();
        let mut out = String::new();
        for row in rows {
            let cells: Vec<String> = row.iter().zip(&widths).map(|(cell, width)| format!("{cell:>width$}")).collect();
            out += cells.join("  ").trim_end();
            out.push('\n');
        }
        let shown = |v: &f64| number::plain(*v, 10);
        let point: Vec<String> =
            self.variables.iter().zip(&self.x).map(|(name, v)| format!("{name} = {}", shown(v))).collect();
        out += &format!("\n{}: {}\n{}\nvalue = {}\n", self.status, self.message, point.join(", "), shown(&self.value));
        for (name, list) in [("multipliers", &self.multipliers), ("weights", &self.weights)]
            .into_iter()
            .filter(|(_, list)| !list.is_empty())
        {
            out += &format!("{name} = {}\n", list.iter().map(shown).collect::<Vec<_>>().join(", "));
        }
        out += &format!(
            "evaluations: {} of the functions, {} of their gradients\n",
            self.evaluations.function, self.evaluations.gradient
        );
        out + &self.notes.iter().map(|note| format!("note: {note}\n")).collect::<String>()
    }

    /// The steps as CSV, with every digit that a number has.
    pub fn to_csv(&self) -> String {
        let (names, rows) =
            self.cells(|v| if v == 0.0 || (1e-4..1e15).contains(&v.abs()) { format!("{v}") } else { format!("{v:e}") });
        std::iter::once(&names).chain(&rows).map(|row| row.join(",") + "\n").collect()
    }

    /// The steps as a LaTeX `tabular`, which needs no package.
    pub fn to_latex(&self) -> String {
        let (names, rows) = self.cells(|v| match number::plain(v, 6).split_once('e') {
            _ if v.is_nan() => "--".into(),
            Some((mantissa, exponent)) => format!("${mantissa} \\times 10^{{{exponent}}}$"),
            None => format!("${}$", number::plain(v, 6).replace("inf", "\\infty")),
        });
        let heading = |name: &String| match name_parts(name) {
            (stem, _, None) if stem.len() > 1 => name.replace('_', " "),
            (stem, "", greek) => format!("${}{stem}$", if greek.is_some() { "\\" } else { "" }),
            (stem, index, greek) => format!("${}{stem}_{{{index}}}$", if greek.is_some() { "\\" } else { "" }),
        };
        let line = |cells: &Vec<String>| cells.join(" & ") + " \\\\\n";
        let (head, body) = (line(&names.iter().map(heading).collect()), rows.iter().map(line).collect::<String>());
        format!(
            "\\begin{{tabular}}{{{}}}\n\\hline\n{head}\\hline\n{body}\\hline\n\\end{{tabular}}\n",
            "r".repeat(names.len())
        )
    }
}
