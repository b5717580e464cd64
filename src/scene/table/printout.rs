//! Matrices and data frames as MATLAB, R, Julia and pandas print them: rows of numbers, with marks round them.

use crate::text::{Error, excerpt, text};

/// The marks of a printout stand within this many lines of its beginning.
const HEAD: usize = 10;

/// MATLAB shows a matrix under a common factor, or in blocks of columns. Either would be misread as plain rows.
fn is_matlab_shorthand(line: &str) -> bool {
    (line.starts_with("1.0e") && line.ends_with('*'))
        || line.starts_with("Columns 1 through ")
        || line == "Columns 1 and 2"
}

/// MATLAB's `A =`, R's `[,1] [,2]`, Julia's `3×2 Matrix{Float64}:` and pandas' `[3 rows x 2 columns]`.
fn is_caption(line: &str) -> bool {
    line.strip_suffix(" =").is_some_and(|name| name.chars().all(|c| c.is_alphanumeric() || c == '_'))
        || line.starts_with("[,1]")
        || (line.starts_with(char::is_numeric) && line.ends_with("}:"))
        || (line.starts_with('[') && line.ends_with(" columns]"))
}

/// Without R's `[2,]` before a row.
fn without_row_number(line: &str) -> &str {
    let parts = line.trim_start().strip_prefix('[').and_then(|rest| rest.split_once(",]"));
    parts.filter(|(number, _)| number.parse::<usize>().is_ok()).map_or(line, |(_, row)| row)
}

/// Only the rows, each still on its own line. A printout that cannot be read as rows is refused.
pub fn bare_rows(text: &str) -> Result<String, Error> {
    if let Some(line) = text.lines().take(HEAD).map(str::trim).find(|line| is_matlab_shorthand(line)) {
        return Err(Error::new(text!(
            "This is MATLAB's rounded display of a matrix, with the line “{}”.",
            excerpt(line)
        ))
        .with_mend(text!("Paste what mat2str gives, or save the matrix with writematrix.")));
    }
    let bare = |line| if is_caption(str::trim(line)) { "" } else { without_row_number(line) };
    Ok(text.lines().flat_map(|line| [bare(line), "\n"]).collect())
}
