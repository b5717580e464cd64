//! Matrices as Python, NumPy, MATLAB, Julia, Mathematica and LaTeX write them.

use super::cells::Row;
use super::numbers::looks_numeric;
use crate::problem::data::MAX_ENTRIES;
use crate::text::{Error, text};

/// Rows of cells. A list of numbers is a single row.
type Cells<'a> = Vec<Vec<&'a str>>;

/// A matrix or a list, and the name that it is assigned to.
struct Literal<'a> {
    name: Option<&'a str>,
    cells: Cells<'a>,
}

const OPENING: [char; 3] = ['[', '{', '('];
const CLOSING: [char; 3] = [']', '}', ')'];

fn transposed<'a>(cells: &Cells<'a>) -> Cells<'a> {
    let column = |j: usize| cells.iter().map(|row| row.get(j).copied().unwrap_or_default()).collect();
    (0..cells.iter().map(Vec::len).max().unwrap_or(0)).map(column).collect()
}

/// Without comments, imports, prompts and Markdown's fences, and with MATLAB's continued lines joined.
fn code_of(text: &str) -> String {
    let mut code = String::with_capacity(text.len());
    for line in text.lines() {
        let line = line.trim().trim_start_matches(">>>").trim_start_matches(">>").trim_start();
        if ["import ", "from ", "```"].iter().any(|start| line.starts_with(start)) {
            continue;
        }
        let is_comment =
            |at: usize| at == 0 || line[..at].ends_with([' ', ';', ',']) && !line[at..].contains(['\'', '"']);
        let end = line.match_indices(['#', '%']).map(|(at, _)| at).take(4).find(|&at| is_comment(at));
        let line = line[..end.unwrap_or(line.len())].trim_end();
        match line.strip_suffix("...").filter(|start| !start.is_empty()) {
            Some(start) => code.extend([start, " "]),
            None => code.extend([line, "\n"]),
        }
    }
    code
}

/// Reads from an opening bracket to its closing one, and returns the text after that too.
fn bracketed(text: &str) -> Option<(Cells<'_>, &str)> {
    let (mut rows, mut row, mut depth, mut rest) = (Vec::new(), Vec::new(), 0, text);
    let mut count = 0;
    while let Some(c) = rest.chars().next().filter(|_| count <= MAX_ENTRIES) {
        let mut length = c.len_utf8();
        // Inside the brackets of a row, a line end is only where NumPy wrapped it.
        let is_wrapped = depth > 1 || text.starts_with('{');
        if OPENING.contains(&c) {
            depth += 1;
        } else if CLOSING.contains(&c) || c == ';' || (c == '\n' && !is_wrapped) {
            rows.extend((!row.is_empty()).then(|| std::mem::take(&mut row)));
            depth -= usize::from(CLOSING.contains(&c));
            if depth == 0 {
                return Some((rows, &rest[1..]));
            }
        } else if c == '\'' || c == '"' {
            length = rest[1..].find(c)? + 2;
            row.push(&rest[1..length - 1]);
        } else if c != ',' && !c.is_whitespace() {
            let is_end =
                |c: char| c.is_whitespace() || ",;".contains(c) || CLOSING.contains(&c) || OPENING.contains(&c);
            length = rest.find(is_end)?;
            let call = rest[length..].strip_prefix('(');
            let argument = call.and_then(|call| call.split_at_checked(call.find([')', ',', '(', '['])?));
            match argument.filter(|(argument, after)| after.starts_with(')') && looks_numeric(argument)) {
                // `np.float64(1.5)` is a number, and the name in `array([1, 2])` is no cell.
                Some((number, _)) => {
                    row.push(number);
                    length += number.len() + 2;
                }
                None => row.extend(call.is_none().then(|| &rest[..length])),
            }
            count += 1;
        }
        rest = &rest[length..];
    }
    None
}

/// A long list is wrapped over lines with a comma at the end of each, or as NumPy prints it, with a shorter last line.
fn is_wrapped_list(source: &str, cells: &Cells, is_numpy: bool) -> bool {
    let is_flat = !source[1..].contains(OPENING) && !source.contains(';');
    let [first, .., last] = &cells[..] else { return false };
    let has_commas = source.lines().next().is_some_and(|line| line.ends_with([',', '[']))
        && source.lines().filter(|line| line.ends_with(',')).count() + 1 >= cells.len();
    let is_printed = source.lines().next().is_some_and(|line| line.len() > 55) && last.len() < first.len();
    is_flat && (has_commas || is_numpy || is_printed)
}

/// One statement such as `A = np.array([[1, 2], [3, 4]], dtype=float)`, and the text after it.
fn literal(text: &str) -> Option<(Literal<'_>, &str)> {
    let (before, source) = text.split_at(text.find(['[', '{'])?);
    let (name, call) = before.split_once('=').map_or((None, before), |(name, call)| (Some(name.trim()), call));
    let is_name = |name: &str| name.chars().all(|c| c.is_alphanumeric() || "_.".contains(c));
    let call = call.trim();
    (name.is_none_or(is_name) && (call.is_empty() || call.strip_suffix('(').is_some_and(is_name))).then_some(())?;
    let (mut cells, mut rest) = bracketed(source)?;
    let source = &source[..source.len() - rest.len()];
    if is_wrapped_list(source, &cells, !call.is_empty()) {
        cells = vec![cells.concat()];
    }
    if !call.is_empty() {
        rest = &rest[rest.find(')')? + 1..];
    }
    if let Some(after) = ["'", ".'", ".T"].iter().find_map(|mark| rest.strip_prefix(mark)) {
        // Padding the short rows of a very ragged matrix would fill the memory.
        (cells.len() * cells.iter().map(Vec::len).max()? <= MAX_ENTRIES).then_some(())?;
        (cells, rest) = (transposed(&cells), after);
    }
    Some((Literal { name, cells }, rest.trim_start_matches(|c: char| c.is_whitespace() || ";,".contains(c))))
}

/// Several matrices and lists, such as `A` and `b`, as the columns of one table.
fn side_by_side(literals: Vec<Literal>) -> Result<Vec<Row>, Error> {
    let upright = |cells: &Cells<'_>| cells.len() > 1;
    let height = |literal: &Literal| if upright(&literal.cells) { literal.cells.len() } else { literal.cells[0].len() };
    let name = |literal: &Literal| crate::text::excerpt(literal.name.unwrap_or("x"));
    let (mut names, mut rows) = (Vec::new(), vec![Vec::new(); height(&literals[0])]);
    for literal in &literals {
        if height(literal) != rows.len() {
            let first = &literals[0];
            return Err(text!(
                "“{}” has {} rows, but “{}” has {}.",
                name(first),
                rows.len(),
                name(literal),
                height(literal)
            )
            .into());
        }
        let cells = if upright(&literal.cells) { &literal.cells } else { &transposed(&literal.cells) };
        let width = cells[0].len();
        if let Some(i) = cells.iter().position(|row| row.len() != width) {
            return Err(text!("Row {} has {} cells, where {} were expected.", i + 1, cells[i].len(), width).into());
        }
        names.extend((1..=width).map(|j| if width == 1 { name(literal) } else { format!("{}{j}", name(literal)) }));
        rows.iter_mut().zip(cells).for_each(|(row, cells)| row.extend(cells));
    }
    let header = (literals.len() > 1).then(|| Row::new(0, names.iter().map(String::as_str)));
    Ok(header.into_iter().chain(numbered(rows)).collect())
}

fn numbered(cells: Cells<'_>) -> impl Iterator<Item = Row> {
    cells.into_iter().enumerate().map(|(i, row)| Row::new(i + 1, row.into_iter()))
}

/// The body of a LaTeX `bmatrix`, `array` or `tabular`.
fn latex(text: &str) -> Option<Vec<Row>> {
    let (_, body) = text.split_once("\\begin{")?.1.rsplit_once("\\begin{").unwrap_or(text.split_once("\\begin{")?);
    let (environment, mut body) = body.split_once("\\end{")?.0.split_once('}')?;
    if ["array", "tabular"].contains(&environment) {
        body = bracketed(&body[body.find('{')?..])?.1;
    }
    let bare = ["\\hline", "\\toprule", "\\midrule", "\\bottomrule", "$"]
        .iter()
        .fold(body.to_owned(), |body, mark| body.replace(mark, ""));
    let rows = bare.split("\\\\").filter(|row| !row.trim().is_empty()).take(MAX_ENTRIES + 1);
    Some(numbered(rows.map(|row| row.split('&').collect()).collect()).collect())
}

/// The rows of `text`, numbered from 1, if it is nothing but matrices and lists.
pub fn rows(text: &str) -> Option<Result<Vec<Row>, Error>> {
    if text.contains("\\begin{") {
        return latex(text).map(Ok);
    }
    text.contains(['[', '{']).then_some(())?;
    let code = code_of(text);
    let (mut literals, mut rest) = (Vec::new(), code.trim_start());
    while !rest.is_empty() {
        let (next, after) = literal(rest).filter(|(next, _)| !next.cells.is_empty())?;
        literals.push(next);
        rest = after;
    }
    let cells = || literals.iter().flat_map(|literal| literal.cells.iter().flatten());
    if cells().any(|cell| cell.starts_with(':')) {
        let cause = Error::new(text!("This is JSON or a dictionary, and no table of rows and columns."));
        return Some(Err(cause.with_mend(text!("Save it as CSV, as pandas does with to_csv."))));
    }
    (2 * cells().filter(|cell| looks_numeric(cell)).count() > cells().count()).then_some(())?;
    if text.contains("...,") || cells().any(|cell| ["...", "…", "⋮"].contains(cell)) {
        let cause = Error::new(text!("The matrix was printed with “...” in place of some of its entries."));
        return Some(Err(cause.with_mend(text!("Save it to a file, as numpy.savetxt does, and open that."))));
    }
    // Lists without names, one under the other, are the rows of one matrix.
    let are_rows = literals.iter().all(|literal| literal.name.is_none() && literal.cells.len() == 1);
    Some(match &literals[..] {
        [only] if only.cells.len() > 1 => Ok(numbered(literals.remove(0).cells).collect()),
        [_, _, ..] if are_rows => {
            Ok(numbered(literals.into_iter().flat_map(|literal| literal.cells).collect()).collect())
        }
        _ => side_by_side(literals),
    })
}
