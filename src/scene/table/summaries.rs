//! Rows that sum up the others: totals, means and the like, known by their labels or by their values.

use super::Column;
use super::cells::Row;
use super::numbers::{Decimal, last_place, looks_numeric};
use super::question::{Answer, Hints, Question, in_words};
use crate::text::text;

/// Labels that only a summary has.
const LABELS: &str = "total|totals|totais|grand total|total geral|subtotal|sub total|sum|soma|somatório|mean|average|avg|\
    média|median|mediana|std|std dev|stdev|stddev|st dev|standard deviation|std deviation|std error|standard error|\
    desvio padrão|desv pad|desvpad|erro padrão|variance|variância|minimum|maximum|mínimo|count|contagem";
/// Labels that may also be the name of a person or a place.
const WEAK_LABELS: &str = "min|max|mín|máx|máximo|maximo|minimo|media|sd|dp|var|n|range|amplitude";
/// A summary without a known label is looked for among this many of the last rows.
const MAX_TRAILING: usize = 12;
/// A label that merely contains “total” is checked against the sum of at most this many rows, since every row may have one.
const MAX_GROUP: usize = 1000;
/// A row is in doubt if data would match the sums, or the means, with less than this probability. A sum mostly lies
/// far outside the data, so it is much the rarer accident.
const DOUBTFUL_SUM: f64 = 0.05;
const DOUBTFUL_MEAN: f64 = 1e-4;
/// Below this probability it is a summary beyond doubt.
const CERTAIN: f64 = 1e-6;

/// The first cell of text, in lower case and without punctuation.
fn label(row: &Row) -> String {
    let cell = row.filled().next().filter(|cell| !looks_numeric(cell)).unwrap_or_default().to_lowercase();
    cell.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

fn is_among(label: &str, labels: &str) -> bool {
    labels.split('|').any(|known| known == label)
}

pub fn has_summary_label(row: &Row) -> bool {
    is_among(&label(row), LABELS)
}

type Statistic = fn(&[f64]) -> f64;

fn sum(values: &[f64]) -> f64 {
    values.iter().sum()
}

fn mean(values: &[f64]) -> f64 {
    sum(values) / values.len() as f64
}

fn squared_deviations(values: &[f64]) -> f64 {
    let mean = mean(values);
    values.iter().map(|v| (v - mean).powi(2)).sum()
}

fn median(values: &[f64]) -> f64 {
    let mut sorted = values.to_vec();
    sorted.sort_unstable_by(f64::total_cmp);
    0.5 * (sorted[sorted.len() / 2] + sorted[(sorted.len() - 1) / 2])
}

fn least(values: &[f64]) -> f64 {
    values.iter().copied().fold(f64::INFINITY, f64::min)
}

fn greatest(values: &[f64]) -> f64 {
    values.iter().copied().fold(f64::NEG_INFINITY, f64::max)
}

const STATISTICS: [Statistic; 10] = [
    sum,
    mean,
    least,
    greatest,
    median,
    |values| greatest(values) - least(values),
    |values| values.len() as f64,
    |values| squared_deviations(values) / (values.len() - 1) as f64,
    |values| (squared_deviations(values) / (values.len() - 1) as f64).sqrt(),
    |values| (squared_deviations(values) / values.len() as f64).sqrt(),
];

#[derive(Clone, Copy, PartialEq)]
enum Verdict {
    Data,
    Doubtful,
    Summary,
}

/// The cells of a table, as text and as numbers. A faulty cell is NaN.
pub struct Body<'a> {
    pub rows: &'a [Row],
    pub columns: &'a [Column],
    pub decimal: Decimal,
    pub has_header: bool,
}

impl Body<'_> {
    /// If row `i` holds the `statistic` of the rows `over`, to the digits shown: roughly how likely that is by accident.
    fn chance_of_match(&self, i: usize, over: &[usize], statistic: Statistic) -> Option<f64> {
        let mut chance = None;
        for column in self.columns.iter().filter(|column| !column.values[i].is_nan()) {
            let values: Vec<f64> = over.iter().map(|&k| column.values[k]).filter(|v| !v.is_nan()).collect();
            let shown = column.values[i];
            let unit = last_place(column.cell(&self.rows[i]), self.decimal).max(1e-12 * shown.abs());
            // The terms of a sum may each have been rounded for display too.
            let slack = if unit < 1.0 { (values.len() as f64).sqrt().min(3.0) } else { 0.5 };
            (values.len() >= 2 && (statistic(&values) - shown).abs() <= slack * unit).then_some(())?;
            let spread = greatest(&values).max(shown) - least(&values).min(shown);
            let is_telling = shown.abs() > 1e-9 * spread && values.iter().filter(|v| **v != 0.0).count() >= 2;
            *chance.get_or_insert(1.0) *= if is_telling { (2.0 * slack * unit / spread).min(1.0) } else { 1.0 };
        }
        chance
    }

    /// `data` are the rows of data above row `i`, and `group` those of them since the last summary.
    fn judge(&self, i: usize, data: &[usize], group: &[usize], is_under_grand_total: bool) -> Verdict {
        let (label, is_trailing) = (label(&self.rows[i]), i + MAX_TRAILING >= self.rows.len());
        let chance = |over: &[usize], statistic: Statistic| self.chance_of_match(i, over, statistic);
        let is_statistic_of = |over: &[usize]| STATISTICS.iter().any(|&statistic| chance(over, statistic).is_some());
        let is_labelled = is_among(&label, LABELS);
        // “Total North” may be a subtotal, and “Total Recall” a film.
        let is_subtotal =
            group.len() <= MAX_GROUP && label.split(' ').any(|word| ["total", "subtotal"].contains(&word));
        if is_labelled || is_subtotal {
            if chance(group, sum).is_some()
                || (is_labelled && is_statistic_of(group))
                || (is_trailing && is_statistic_of(data))
            {
                return Verdict::Summary;
            } else if is_labelled {
                return if is_under_grand_total { Verdict::Summary } else { Verdict::Doubtful };
            }
        }
        if !is_trailing {
            return Verdict::Data;
        }
        let is_weakly_labelled = is_among(&label, WEAK_LABELS);
        let is_heading = !self.rows[i].filled().any(looks_numeric);
        if is_heading
            && self.rows.get(i + 1).is_some_and(has_summary_label)
            && self.rows[i].filled().count() < self.columns.len()
        {
            return Verdict::Summary;
        } else if is_under_grand_total {
            let is_sure = is_heading || is_weakly_labelled || is_statistic_of(data);
            return if is_sure { Verdict::Summary } else { Verdict::Doubtful };
        }
        if is_weakly_labelled && is_statistic_of(data) {
            // In a single column, Max may well have the highest value.
            return if self.columns.len() > 1 { Verdict::Summary } else { Verdict::Doubtful };
        }
        if self.columns.len() == 1 && data.len() < 3 {
            return Verdict::Data;
        }
        let [as_sum, as_mean] = [sum, mean].map(|statistic| chance(data, statistic).unwrap_or(1.0));
        // A bare matrix may have a row that is the sum of the others on purpose.
        if as_sum.min(as_mean) < CERTAIN && self.has_header && data.len() >= 4 {
            Verdict::Summary
        } else if as_sum < DOUBTFUL_SUM || as_mean < DOUBTFUL_MEAN {
            Verdict::Doubtful
        } else {
            Verdict::Data
        }
    }

    /// The positions of the rows that are data.
    pub fn data_rows(&self, hints: &Hints) -> Result<Vec<usize>, Question> {
        let (mut data, mut doubtful) = (Vec::new(), Vec::new());
        let (mut group_start, mut is_under_grand_total) = (0, false);
        for (i, row) in self.rows.iter().enumerate() {
            let verdict = match hints.keep_rows.contains(&row.line) {
                true => Verdict::Data,
                false => self.judge(i, &data, &data[group_start..], is_under_grand_total),
            };
            if verdict == Verdict::Data {
                data.push(i);
                is_under_grand_total = false;
                continue;
            }
            doubtful.extend((verdict == Verdict::Doubtful).then_some(row.line));
            // The summary of a first group is no grand total if it says that it is a subtotal.
            let is_grand = group_start == 0 && !data.is_empty() && !label(row).starts_with("sub");
            is_under_grand_total |= is_grand && i + MAX_TRAILING >= self.rows.len() && self.ends_in_summaries(i, &data);
            group_start = data.len();
        }
        let cause = match doubtful[..] {
            [] => return Ok(data),
            [row] => text!("Row {} may be a total or another summary of the data.", row),
            _ => text!("Rows {} may be totals or other summaries of the data.", in_words(&doubtful)),
        };
        Err(Question::new(cause, [Answer::ignore_rows(&doubtful), Answer::keep_rows(&doubtful)]))
    }

    /// Whether the rows below summary `i` are no second group of data, which would end in a sum of its own.
    fn ends_in_summaries(&self, i: usize, data: &[usize]) -> bool {
        let below: Vec<usize> = (i + 1..self.rows.len()).collect();
        let has_own_sum = (2..below.len()).any(|k| self.chance_of_match(below[k], &below[..k], sum).is_some());
        !has_own_sum && below.len() < data.len().max(3)
    }
}
