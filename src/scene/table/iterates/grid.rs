//! From text to a grid of cells, whichever program wrote it.

use super::super::cells::Row;
use super::super::layout::Layout;
use super::super::numbers::Decimal;
use super::super::{Cells, Header, Hints, matrix};
use super::{displays, is_all_numbers, is_number, logs};
use crate::text::{Error, text};

/// Rows of one length.
pub struct Grid {
    /// One for each column; empty where it has none.
    pub names: Vec<String>,
    pub rows: Vec<Vec<String>>,
    /// The number in the text of each row.
    pub lines: Vec<usize>,
    /// Whether each row is known to be one step.
    pub is_log: bool,
}

impl Grid {
    fn new(mut names: Vec<String>, rows: Vec<Vec<String>>, is_log: bool) -> Result<Self, Error> {
        let width = rows.first().map_or(0, Vec::len);
        if let Some(i) = rows.iter().position(|row| row.len() != width) {
            return Err(text!("Row {} has {} cells, where {} were expected.", i + 1, rows[i].len(), width).into());
        }
        names.resize(width, String::new());
        Ok(Self { names, lines: (1..=rows.len()).collect(), rows, is_log })
    }

    pub fn column(&self, j: usize) -> impl Iterator<Item = &str> {
        self.rows.iter().map(move |row| row[j].as_str())
    }

    /// With its rows as columns. Words at the start of the rows become the names.
    pub fn transposed(&self) -> Self {
        let has_labels = self.names.len() > 1 && self.column(0).all(|cell| !is_number(cell));
        let names = self.column(0).map(|label| if has_labels { label.to_owned() } else { String::new() }).collect();
        let kept = usize::from(has_labels)..self.names.len();
        let rows = kept.clone().map(|j| self.column(j).map(str::to_owned).collect()).collect();
        Self { names, rows, lines: kept.map(|j| j + 1).collect(), is_log: false }
    }
}

/// Whether a program has put `...` in place of some rows or columns. At the end of a row, that is how MATLAB goes on.
fn is_abridged(line: &str) -> bool {
    let words: Vec<&str> =
        line.split(|c: char| c.is_whitespace() || ",;[]()".contains(c)).filter(|w| !w.is_empty()).collect();
    let is_dots = |word: &&str| ["...", "..", "…", "⋮", "⋯"].contains(word);
    let goes_on =
        line.trim_end().ends_with("...") && words.iter().filter(|word| is_dots(word)).count() == 1 && words.len() > 1;
    !goes_on
        && words.iter().any(is_dots)
        && words.iter().all(|word| is_dots(word) || is_number(word) || *word == "array")
}

/// A line such as `-----` or `|---|---|`.
fn is_rule(line: &str) -> bool {
    line.contains(['-', '=', '─']) && line.chars().all(|c| c.is_whitespace() || "-=─+|:*_".contains(c))
}

/// With `1.5` for `np.float64(1.5)`.
fn without_wrappers(text: &str) -> String {
    let mut parts = text.split("np.float");
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |mut all, part| {
        match part.split_once('(').and_then(|(_, rest)| rest.split_once(')')).filter(|(number, _)| is_number(number)) {
            Some((number, rest)) => all.extend([number, rest]),
            None => all.extend(["np.float", part]),
        }
        all
    })
}

/// `3 0.5 1.5` for `3: 0.5 1.5` and for `k=3: 0.5 1.5`.
fn without_colon(line: &str) -> Option<String> {
    let (label, rest) = line.split_once(':')?;
    let k: usize = label.trim_start_matches(|c: char| c.is_alphabetic() || " =".contains(c)).trim().parse().ok()?;
    let separator = [", ", ";", "\t"].into_iter().find(|mark| rest.trim().contains(mark)).unwrap_or(" ");
    is_all_numbers(rest).then(|| format!("{k}{separator}{}", rest.trim()))
}

/// Without what a program prints round its table, or in the midst of it: its options, its warnings and its answer.
/// Any other line among the rows may be a faulty row, and stays to be refused.
fn without_messages(text: &str) -> String {
    let lines: Vec<String> = text.lines().map(|line| without_colon(line).unwrap_or_else(|| line.to_owned())).collect();
    let is_row = |line: &String| {
        line.split(|c: char| c.is_whitespace() || ",;|\"".contains(c))
            .find(|cell| !cell.is_empty())
            .is_some_and(is_number)
    };
    let last = lines.iter().rposition(is_row).filter(|_| lines.iter().filter(|line| is_row(line)).count() > 1);
    let is_warning = |i: usize| lines[i].contains("Warning");
    let is_message = |i: usize| {
        let assigns = lines[i].contains('=') && !lines[i].starts_with("sep=");
        // Python shows the line of code under each warning.
        let is_remark = assigns || is_warning(i) || i.checked_sub(1).is_some_and(is_warning);
        !is_row(&lines[i]) && last.is_some_and(|last| i > last || is_remark)
    };
    (0..lines.len()).flat_map(|i| [if is_message(i) { "" } else { &lines[i] }, "\n"]).collect()
}

/// Plain lines, with nothing that only decorates them.
fn tidied(text: &str) -> Result<String, Error> {
    let text = text.trim_start_matches('\u{feff}').replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    if text.trim_start().strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"')) {
        let cause = Error::new(text!("This is JSON or a dictionary, and no table of rows and columns."));
        return Err(cause.with_mend(text!("Save it as CSV, as pandas does with to_csv.")));
    } else if let Some(i) = text.lines().position(is_abridged) {
        let cause = text!("Line {} has “...” in place of some of the iterates.", i + 1);
        let mend = text!("Print them all, as print(X.tolist()) does, or save them with numpy.savetxt.");
        return Err(Error::new(cause).with_mend(mend));
    }
    let lines = text.lines().flat_map(|line| [if is_rule(line) { "" } else { line }, "\n"]);
    Ok(without_wrappers(&lines.collect::<String>()))
}

fn cells(row: &Row, from: usize, width: usize) -> Vec<String> {
    (0..width).map(|j| j.checked_sub(from).map_or("", |j| row.cell(j)).to_owned()).collect()
}

/// Whether each row is a name of its own and then numbers, in a table that is wider than it is high.
fn has_named_rows(rows: &[Row]) -> bool {
    let is_named = |(i, row): (usize, &Row)| {
        let is_new = rows[..i].iter().all(|other| other.cell(0) != row.cell(0));
        !is_number(row.cell(0)) && is_new && row.width() == rows[0].width() && row.filled().skip(1).all(is_number)
    };
    rows.first().is_some_and(|first| rows.len() < first.width()) && rows.iter().enumerate().all(is_named)
}

/// CSV and its relatives, and matrices in brackets.
fn table(text: &str, dimension: usize) -> Result<Grid, Error> {
    // A line such as `1,5` is two numbers, unless the problem has one variable and no header says otherwise.
    let marked = |decimal| Hints { decimal: Some(decimal), ..Hints::default() };
    let read = match dimension {
        1 => Cells::of(text, &Hints::default()).or_else(|_| Cells::of(text, &marked(Decimal::Comma))),
        _ => Cells::of(text, &marked(Decimal::Point)),
    };
    let mut rows = read.map_err(|question| question.error)?.rows;
    if has_named_rows(&rows) {
        return Grid::new(Vec::new(), rows.iter().map(|row| cells(row, 0, rows[0].width())).collect(), false);
    }
    // pandas prints the numbers of unnamed columns above a table that has one column more.
    if let [first, second, ..] = &rows[..]
        && first.width() + 1 == second.width()
        && (0..first.width()).all(|j| first.cell(j) == j.to_string())
    {
        rows.remove(0);
    }
    // A row of NaN would pass for a remark, and be left out.
    let keep_rows = rows.iter().filter(|row| row.width() > 0 && row.filled().all(is_number)).map(|row| row.line);
    let hints = Hints { keep_rows: keep_rows.take(1).collect(), ..Hints::default() };
    let layout = Layout::of(&rows, &hints)
        .or_else(|question| match question.answers.is_empty() {
            true => Err(question),
            false => Layout::of(&rows, &Hints { header: Some(Header::No), ..hints }).map_err(|_| question),
        })
        .map_err(|question| question.error)?;
    Ok(Grid {
        names: layout
            .header
            .map_or(vec![String::new(); layout.width], |names| cells(names, layout.unnamed, layout.width)),
        rows: layout.body.iter().map(|row| cells(row, 0, layout.width)).collect(),
        lines: layout.body.iter().map(|row| row.line).collect(),
        is_log: false,
    })
}

/// `variables` are those of the problem.
pub fn read(text: &str, variables: &[String]) -> Result<Grid, Error> {
    let (text, dimension) = (tidied(text)?, variables.len());
    if let Some(rows) = displays::rows(&text, dimension) {
        return Grid::new(Vec::new(), rows, false);
    }
    let (vectors, is_matrix) = (logs::vectors(&text, dimension), matches!(matrix::rows(&text), Some(Ok(_))));
    // Vectors with no name may be the rows of a matrix, which may have a column for each step.
    let has_names = vectors.iter().filter(|(name, _)| !name.is_empty()).count() > 1;
    let stand_apart = ["array(", "]]"].iter().any(|mark| text.matches(mark).count() == vectors.len());
    if (has_names || stand_apart || !is_matrix)
        && let Some(rows) = logs::iterates_among(vectors)
    {
        return Grid::new(Vec::new(), rows, true);
    }
    match logs::named_numbers(&text, dimension).filter(|_| !is_matrix) {
        Some((names, rows)) => Grid::new(names, rows, true),
        None if is_matrix => table(&text, dimension),
        None => table(&without_messages(&text), dimension),
    }
}
