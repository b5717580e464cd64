//! The table of steps and the answer, for a terminal.

use super::{Column, MAX_LISTED, printable};
use crate::run::Trace;
use crate::text::number;

impl Trace {
    /// `values` by name. Of many, only the first that are not zero.
    fn listed(&self, values: &[f64]) -> String {
        let entries = self.variables.iter().zip(values).filter(|(_, v)| values.len() <= MAX_LISTED || **v != 0.0);
        let shown: Vec<String> = entries
            .clone()
            .take(MAX_LISTED)
            .map(|(name, v)| format!("{} = {}", printable(name), number::plain(*v, 10)))
            .collect();
        let rest = if values.len() > MAX_LISTED {
            format!(" … ({} of {} are not zero)", entries.count(), values.len())
        } else {
            String::new()
        };
        shown.join(", ") + &rest
    }

    /// The steps as aligned columns, and then the answer in words.
    pub fn to_table(&self) -> String {
        let rows = self.cells(MAX_LISTED, Column::plain, |v| number::plain(v, 7));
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
        let fit = self.fits.last().and_then(Option::as_ref);
        let (x, value, multipliers) = match &self.answer {
            Some(answer) => (&answer.x, &answer.value, &answer.multipliers),
            None => (&self.x, &self.value, &self.multipliers),
        };
        let answer = self.listed(fit.map_or(x, |fit| &fit.coefficients));
        out += &format!("\n{}: {}\n{answer}\n", self.status, self.message);
        if let Some(intercept) = fit.and_then(|fit| fit.intercept) {
            out += &format!("intercept = {}\n", shown(&intercept));
        }
        out += &format!("value = {}\n", shown(value));
        for (name, list) in
            [("multipliers", multipliers), ("weights", &self.weights)].into_iter().filter(|(_, list)| !list.is_empty())
        {
            out += &format!("{name} = {}\n", list.iter().map(shown).collect::<Vec<_>>().join(", "));
        }
        if self.evaluations.function > 0 {
            out += &format!(
                "evaluations: {} of the functions, {} of their gradients\n",
                self.evaluations.function, self.evaluations.gradient
            );
        }
        if self.evaluations.inner > 0 {
            out += &format!("evaluations by the inner solver, for a prox: {}\n", self.evaluations.inner);
        }
        out.extend(self.notes.iter().map(|note| format!("note: {note}\n")));
        out + &self.paths.iter().map(|path| format!("\n{path}\n")).collect::<String>()
    }
}
