//! Matrices, indices, sums over them, and cases.

use super::{COMMA, THIN_SPACE, comparison, fenced, guarded, infix, is_signed, is_sum, listed, name, set};
use crate::formula::read::builtins::Reduction;
use crate::formula::read::syntax::{Binder, Case, Expr, Family, Form, Index, Iterated, Range, Subscript};
use crate::text::text;
use crate::text::typeset::escape;

const DOTS: &str = "<mo>…</mo>";
/// A larger matrix shows its first and last rows and columns, with dots between.
const MAX_SHOWN: usize = 8;

/// The items, with those in the middle left out as `None` if there are too many.
fn abridged<T>(items: &[T]) -> Vec<Option<&T>> {
    match items {
        [.., last] if items.len() > MAX_SHOWN => {
            items[..MAX_SHOWN / 2].iter().map(Some).chain([None, Some(last)]).collect()
        }
        _ => items.iter().map(Some).collect(),
    }
}

fn table(class: &str, rows: impl Iterator<Item = Vec<String>>) -> String {
    let row = |cells: Vec<String>| format!("<mtr><mtd>{}</mtd></mtr>", cells.join("</mtd><mtd>"));
    format!("<mtable class=\"{class}\">{}</mtable>", rows.map(row).collect::<String>())
}

pub fn literal(rows: &[Vec<Expr>]) -> String {
    let only_row = |entry: &'_ Expr| if let Form::Literal(rows) = &entry.form { rows.len() == 1 } else { false };
    let rows: Vec<&[Expr]> = match rows {
        // Python's list of rows.
        [list] if list.iter().all(only_row) => list
            .iter()
            .filter_map(|entry| if let Form::Literal(rows) = &entry.form { Some(&rows[0][..]) } else { None })
            .collect(),
        _ => rows.iter().map(Vec::as_slice).collect(),
    };
    let cells = |row: &[Expr]| -> Vec<String> {
        abridged(row).into_iter().map(|entry| entry.map_or(DOTS.into(), set)).collect()
    };
    if let [only] = rows[..] {
        return fenced('(', &cells(only).join(COMMA), ')');
    }
    let gap = || vec!["<mo>⋮</mo>".to_owned(); abridged(rows[0]).len()];
    fenced('[', &table("matrix", abridged(&rows).into_iter().map(|row| row.map_or_else(gap, |row| cells(row)))), ']')
}

pub fn subscripts(index: &Index) -> String {
    let end = |end: &Option<Expr>| end.as_ref().map(set).unwrap_or_default();
    let subscript = |subscript: &Subscript| match subscript {
        Subscript::At(at) => set(at),
        Subscript::Slice(from, to) => format!("{}<mo>:</mo>{}", end(from), end(to)),
    };
    let is_one_character = |subscript: &Subscript| matches!(subscript, Subscript::At(at) if at.name().is_some() || at.number().is_some_and(|value| value < 10.0));
    let separator = if index.subscripts.iter().all(is_one_character) { "" } else { COMMA };
    format!("<mrow>{}</mrow>", index.subscripts.iter().map(subscript).collect::<Vec<_>>().join(separator))
}

fn binder(Binder { name: index, range, .. }: &Binder) -> String {
    let index = name(index);
    match range {
        Range::Implied => index,
        Range::Steps { first, last, step: None } => {
            format!("{index}{}{}{COMMA}{DOTS}{COMMA}{}", infix('='), set(first), set(last))
        }
        Range::Steps { first, last, step: Some(step) } => {
            format!("{index}{}{}", infix('='), [first, step, last].map(|part| set(part)).join("<mo>:</mo>"))
        }
        Range::Over(list) => match &list.form {
            Form::Literal(rows) if rows.len() == 1 => format!("{index}{}{}", infix('='), listed(&rows[0])),
            _ => format!("{index}{}{}", infix('∈'), set(list)),
        },
    }
}

/// The indices and their conditions. An index that a condition shows is not repeated.
fn clauses(family: &Family, each: impl Fn(&Binder) -> String) -> String {
    let is_shown = |binder: &&Binder| !matches!(binder.range, Range::Implied) || family.conditions.is_empty();
    let clauses = family.binders.iter().filter(is_shown).map(each).chain(family.conditions.iter().map(comparison));
    format!("<mrow>{}</mrow>", clauses.collect::<Vec<_>>().join(&format!("{COMMA}{THIN_SPACE}")))
}

pub fn quantifier(family: &Family) -> String {
    clauses(family, |own| {
        if matches!(own.range, Range::Implied) {
            format!("<mi mathvariant=\"normal\">∀</mi>{}", binder(own))
        } else {
            binder(own)
        }
    })
}

pub fn iterated(Iterated { reduction, family, body, ends }: &Iterated) -> String {
    if let Some([first, last]) = ends {
        return format!("<mrow>{}{plus}<mo>⋯</mo>{plus}{}</mrow>", set(first), set(last), plus = infix('+'));
    }
    let sign = match reduction {
        None => return fenced('(', &format!("{}{}{}", set(body), infix(':'), clauses(family, binder)), ')'),
        Some(Reduction::Max) => "<mo movablelimits=\"false\" lspace=\"0\" rspace=\"0.17em\">max</mo>",
        Some(Reduction::Min) => "<mo movablelimits=\"false\" lspace=\"0\" rspace=\"0.17em\">min</mo>",
        Some(Reduction::Product) => "<mo largeop=\"true\" movablelimits=\"false\">∏</mo>",
        Some(_) => "<mo largeop=\"true\" movablelimits=\"false\">∑</mo>",
    };
    let has_limits = |own: &Binder| match &own.range {
        Range::Steps { first, last, step: None } if sign.contains("largeop") && family.conditions.is_empty() => {
            Some(format!(
                "<munderover>{sign}<mrow>{}{}{}</mrow>{}</munderover>",
                name(&own.name),
                infix('='),
                set(first),
                set(last)
            ))
        }
        _ => None,
    };
    let signs = family.binders.iter().map(has_limits).collect::<Option<String>>();
    let signs = signs.unwrap_or_else(|| format!("<munder>{sign}{}</munder>", clauses(family, binder)));
    format!("<mrow>{signs}{}</mrow>", guarded(body, is_sum(body) || is_signed(body)))
}

pub fn cases(cases: &[Case]) -> String {
    let row = |Case { value, conditions }: &Case| {
        let conditions = match conditions.is_empty() {
            true => format!("<mtext>{}</mtext>", escape(&text!("otherwise").to_string())),
            false => conditions.iter().map(comparison).collect::<Vec<_>>().join(COMMA),
        };
        vec![set(value), conditions]
    };
    format!("<mrow><mo stretchy=\"true\" form=\"prefix\">{{</mo>{}</mrow>", table("cases", cases.iter().map(row)))
}
