//! Which mark is the decimal mark, and which groups thousands.

use super::Column;
use super::cells::Row;
use super::numbers::{Decimal, Evidence, evidence, is_missing, looks_numeric, parse};
use super::question::{Answer, Hints, Question};
use crate::text::number::plain;
use crate::text::text;

/// So many cells that can have only one decimal mark settle the matter.
const ENOUGH_VOTES: usize = 200;

fn is_digits(cell: &str) -> bool {
    !cell.is_empty() && cell.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether lines such as `1,5`, which were cut at their commas, are really one column with decimal commas.
pub fn is_one_column(rows: &[Row], hints: &Hints) -> Result<bool, Question> {
    let is_whole = |cell: &str| is_digits(&cell.trim_start_matches(['-', '+', '−']).replace('.', ""));
    let is_decimal = |row: &Row| {
        row.width() <= 2
            && is_whole(row.cell(0))
            && row.cell(1).starts_with(|c: char| c.is_ascii_digit())
            && !row.cell(1).contains('.')
    };
    let start = rows.iter().position(|row| looks_numeric(row.cell(0))).unwrap_or(0);
    let (above, body) = rows.split_at(start);
    let could_be = |row: &Row| {
        let has_point = matches!(evidence(row.cell(0)), Evidence::Only(Decimal::Point));
        (row.width() <= 1 && is_missing(row.cell(0))) || (!has_point && (row.width() <= 1 || is_decimal(row)))
    };
    match (hints.decimal, above.last(), body.iter().find(|row| row.width() == 2)) {
        _ if !body.iter().all(could_be) => Ok(false),
        (Some(decimal), ..) => Ok(decimal == Decimal::Comma),
        (None, Some(names), _) => Ok(names.width() == 1),
        (None, None, None) => Ok(false),
        (None, None, Some(row)) => Err(Question::new(
            text!(
                "In row {}, “{},{}” may be two numbers, or one with a decimal comma.",
                row.line,
                row.cell(0),
                row.cell(1)
            ),
            [
                Answer::decimal(Decimal::Point, text!("They are two numbers")),
                Answer::decimal(Decimal::Comma, text!("It is one number")),
            ],
        )),
    }
}

/// Whether a column suggests that its marks group thousands: it has sums of money, which seldom have three decimals,
/// or it has both `1.250` and `980`. A program would write `1.25` and `980`, or `1.250` and `980.000`.
fn suggests_grouping(body: &[Row], column: &Column) -> bool {
    let cells = || body.iter().map(|row| column.cell(row));
    let doubtful = || cells().filter(|cell| matches!(evidence(cell), Evidence::Either(_)));
    doubtful().any(|cell| cell.contains(['$', '€', '£']))
        || (doubtful().any(|cell| cell.ends_with('0')) && cells().any(|cell| cell != "0" && is_digits(cell)))
}

/// The mark that the cells prove. If they prove none, `usual` is the mark that goes with the table's separator.
pub fn decimal_mark(body: &[Row], columns: &[Column], usual: Option<Decimal>) -> Result<Decimal, Question> {
    let (mut points, mut commas, mut doubt) = (0, 0, None);
    for (row, column) in body.iter().flat_map(|row| columns.iter().map(move |column| (row, column))) {
        match evidence(column.cell(row)) {
            Evidence::Only(Decimal::Point) => points += 1,
            Evidence::Only(Decimal::Comma) => commas += 1,
            // Reais are written 245.000,00.
            Evidence::Either(Decimal::Point) if column.cell(row).contains("R$") => commas += 1,
            Evidence::Either(mark) => _ = doubt.get_or_insert((row, column, mark)),
            Evidence::Nothing => {}
        }
        if points + commas >= ENOUGH_VOTES {
            break;
        }
    }
    match doubt {
        Some((row, column, mark)) if points + commas == 0 => {
            if usual == Some(mark) && !columns.iter().any(|column| suggests_grouping(body, column)) {
                return Ok(mark);
            }
            let cell = column.cell(row);
            let reading = |decimal| {
                let value = plain(parse(cell, decimal).unwrap_or_default(), 15);
                let value = if decimal == Decimal::Comma { value.replace('.', ",") } else { value };
                Answer::decimal(decimal, text!("It is {}", value))
            };
            let cause = text!(
                "In row {}, {}, the mark in “{}” may be a decimal mark, or may group thousands.",
                row.line,
                column.in_words(),
                cell
            );
            Err(Question::new(cause, [Decimal::Point, Decimal::Comma].map(reading)))
        }
        _ => Ok(if commas > points { Decimal::Comma } else { Decimal::Point }),
    }
}
