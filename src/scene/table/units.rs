//! Units of measure: in a row under the names, or beside each number of a column, as in `245000 USD`.

use super::cells::Row;
use super::numbers::{is_missing, looks_numeric};
use crate::text::{Text, excerpt, text};
use std::collections::BTreeMap;

/// The only units that may stand before a number.
const CURRENCIES: &str = "usd eur brl gbp jpy chf cad aud cny inr mxn ars kr ¥ ₹";
/// In lower case, and without a power or a plural s. Those that begin with ° are known too.
const UNITS: &str = "% ‰ $ € £ r$ us$ m km cm mm µm μm nm ft in mi yd sqft sqm sq ha g kg mg µg μg t lb oz l ml dl s sec \
    ms min h hr d day week month year yr seg dia semana mês mese ano hora w kw mw kwh mwh j kj cal kcal v mv ma hz khz \
    mhz ghz n kn pa kpa mpa hpa bar atm psi mmhg k ºc ºf deg rad mol mmol ppm db rpm bpm mph kb mb gb px pt count unit \
    un unid unidade qty qtd pc nº no number dollar euro reai percent";
const MONTHS: &str = "jan feb fev mar apr abr may mai jun jul aug ago sep sept set oct out nov dec dez january february \
    march april june july august september october november december janeiro fevereiro março abril maio junho julho \
    agosto setembro outubro novembro dezembro am pm";
/// The kind of a column is judged by so many of its last cells.
const SAMPLE_SIZE: usize = 50;

fn is_listed(word: &str, list: &str) -> bool {
    list.split_whitespace().any(|known| known == word)
}

/// Whether `text` is a known unit, or a product or ratio of them such as `kg/m2`.
fn is_unit(text: &str) -> bool {
    let is_known = |part: &str| {
        let stem = part.trim_end_matches(|c| "23²³^.-1⁻¹".contains(c));
        let is_named = |stem: &str| is_listed(stem, UNITS) || is_listed(stem, CURRENCIES);
        stem.starts_with('°') || is_named(stem) || stem.strip_suffix('s').is_some_and(is_named)
    };
    text.to_lowercase().split(['/', '·', '*', ' ']).all(is_known)
}

fn is_bracketed(cell: &str) -> bool {
    cell.starts_with(['(', '['])
}

fn is_rule(cell: &str) -> bool {
    cell.chars().all(|c| "-–—=:".contains(c))
}

/// Whether a row holds only units in brackets and dashes, so that it cannot be the names.
pub fn is_bracketed_row(row: &Row) -> bool {
    row.filled().all(|cell| is_bracketed(cell) || is_rule(cell))
}

/// Whether most of a row's cells are units. A pure number has the unit 1 or a dash.
pub fn is_units_row(row: &Row) -> bool {
    let cells = || row.filled().filter(|cell| *cell != "1" && !is_rule(cell));
    let known = cells().filter(|cell| is_bracketed(cell) || is_unit(cell)).count();
    2 * known > cells().count() && !cells().any(looks_numeric)
}

pub fn has_month(cell: &str) -> bool {
    cell.to_lowercase().split(|c: char| !c.is_alphabetic()).any(|word| is_listed(word, MONTHS))
}

/// A number with a unit.
struct Quantity<'a> {
    number: &'a str,
    unit: &'a str,
}

impl<'a> Quantity<'a> {
    /// An unknown unit must be one word after a space, so that `3rd` and `12 Main Street` stay text.
    fn of(cell: &'a str) -> Option<Self> {
        if looks_numeric(cell) {
            return None;
        }
        let (before, rest) = cell.split_at(cell.find(|c: char| c.is_ascii_digit() || "-−(".contains(c))?);
        if is_listed(&before.trim().to_lowercase(), CURRENCIES) && looks_numeric(rest) {
            return Some(Self { number: rest, unit: before.trim() });
        }
        // The first letters may be the R$ of a currency or the e of an exponent.
        let starts = cell.char_indices().filter(|&(_, c)| c.is_alphabetic() || "°‰¥₹".contains(c));
        starts.take(4).find_map(|(at, _)| {
            let (number, unit) = cell.split_at(at);
            let is_word = number.ends_with(char::is_whitespace)
                && unit.chars().all(|c| c.is_alphabetic() || "/²³.".contains(c))
                && !has_month(unit);
            (looks_numeric(number.trim()) && (is_word || is_unit(unit))).then(|| Self { number: number.trim(), unit })
        })
    }

    /// The power of ten that the unit stands for, as in `245k` and `$1.2M`.
    fn exponent(&self) -> Option<u8> {
        let is_money = self.number.contains(['$', '€', '£']);
        match self.unit {
            "k" | "mil" | "thousand" => Some(3),
            "million" | "milhão" | "milhões" => Some(6),
            "bn" | "billion" | "bilhão" | "bilhões" => Some(9),
            "K" if is_money => Some(3),
            "M" | "m" | "mi" if is_money => Some(6),
            _ => None,
        }
    }

    /// The same for `1 room` and `2 rooms`, and for all powers of ten.
    fn kind(&self) -> &'a str {
        match self.unit.strip_suffix('s') {
            _ if self.exponent().is_some() => "",
            Some(singular) if singular.len() > 1 => singular,
            _ => self.unit,
        }
    }

    fn bare(&self) -> String {
        self.exponent().map_or_else(|| self.number.into(), |exponent| format!("{}e{exponent}", self.number))
    }
}

pub fn has_unit(cell: &str) -> bool {
    Quantity::of(cell).is_some()
}

/// The commonest unit of column `j`, if its cells are numbers with units.
fn unit_of_column(rows: &[Row], j: usize) -> Option<String> {
    let lower_half = rows[rows.len() / 2..].iter().rev().take(SAMPLE_SIZE);
    let cells: Vec<&str> = lower_half.map(|row| row.cell(j)).filter(|cell| !is_missing(cell)).collect();
    let quantities: Vec<Quantity> = cells.iter().filter_map(|cell| Quantity::of(cell)).collect();
    let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
    quantities.iter().for_each(|quantity| *counts.entry(quantity.kind()).or_default() += 1);
    let (unit, count) = counts.into_iter().max_by_key(|&(_, count)| count)?;
    // Unknown words that differ from cell to cell are labels, such as “12 Oak” and “5 Elm”.
    let is_measure = quantities.iter().all(|quantity| is_unit(quantity.unit)) || 4 * count >= 3 * quantities.len();
    (is_measure && (2 * quantities.len() >= cells.len() || unit.is_empty())).then(|| unit.to_owned())
}

/// Takes each column's unit off its numbers, and returns notes that say so. A number in another unit keeps it, and is
/// then refused like any faulty cell.
pub fn strip_units(rows: &mut [Row]) -> Vec<Text> {
    let width = rows.iter().rev().take(SAMPLE_SIZE).map(Row::width).max().unwrap_or(0);
    let units: Vec<Option<String>> = (0..width).map(|j| unit_of_column(rows, j)).collect();
    if units.iter().all(Option::is_none) {
        return Vec::new();
    }
    for row in rows {
        *row = row.rewritten(|j, cell| {
            let unit = units.get(j)?.as_deref()?;
            Quantity::of(cell).filter(|quantity| quantity.kind() == unit).map(|quantity| quantity.bare())
        });
    }
    let note = |(j, unit): (usize, &Option<String>)| match unit.as_deref()? {
        "" => Some(text!("In column {}, thousands and millions are multiplied out.", j + 1)),
        unit => Some(text!("The unit of column {} is “{}”.", j + 1, excerpt(unit))),
    };
    units.iter().enumerate().filter_map(note).take(8).collect()
}
