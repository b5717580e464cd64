//! The flags that say how to read and fit a table.

use crate::scene::Scene;
use crate::scene::table::{Decimal, Fit, FitKind, Header, Hint, Hints, Question, Table, workbook};
use crate::text::{Error, Text, excerpt, text};
use clap::Args;

#[derive(Args, Default, PartialEq)]
#[command(next_help_heading = "Tables")]
pub struct TableFlags {
    /// What to fit [default: lasso, or denoise for a single column]
    #[arg(long, value_name = "KIND", value_parser = FitKind::NAMES)]
    fit: Option<String>,
    /// The column to predict, by name or number [default: the last]
    #[arg(long, value_name = "COLUMN")]
    response: Option<String>,
    /// Leave a column out; may be repeated
    #[arg(long, value_name = "COLUMN")]
    ignore: Vec<String>,
    /// Leave rows out, by their numbers in the file, such as 4,7
    #[arg(long, value_name = "ROWS", value_delimiter = ',')]
    ignore_row: Vec<usize>,
    /// Take rows as data, although they look like totals or headings
    #[arg(long, value_name = "ROWS", value_delimiter = ',')]
    keep_row: Vec<usize>,
    /// Leave out every row that has an empty or faulty cell
    #[arg(long)]
    skip_incomplete: bool,
    /// Subtract each column's mean, which fits an intercept
    #[arg(long, alias = "centre")]
    center: bool,
    /// Divide each predictor by its root mean square
    #[arg(long)]
    scale: bool,
    /// Whether the first row holds names, or which row does, where the table leaves that in doubt
    #[arg(long, value_name = "yes|no|ROW")]
    header: Option<String>,
    /// The decimal mark, where the table leaves that in doubt
    #[arg(long, value_parser = ["point", "comma"])]
    decimal: Option<String>,
    /// The sheet of a workbook, by name, where several have numbers
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
}

fn flag(hint: &Hint) -> String {
    let listed = |rows: &[usize]| rows.iter().map(usize::to_string).collect::<Vec<_>>().join(",");
    match hint {
        Hint::Header(header) => format!("--header {header}"),
        Hint::Decimal(decimal) => format!("--decimal {}", decimal.name()),
        Hint::IgnoreColumn(number) => format!("--ignore {number}"),
        Hint::IgnoreRows(rows) => format!("--ignore-row {}", listed(rows)),
        Hint::KeepRows(rows) => format!("--keep-row {}", listed(rows)),
        Hint::SkipIncomplete => "--skip-incomplete".into(),
    }
}

/// The refusal, with a line for each flag that would settle it, and what that flag says.
fn offering(error: Error, flags: Vec<(String, Text)>) -> Error {
    let Some(width) = flags.iter().map(|(flag, _)| flag.chars().count().min(40)).max() else { return error };
    let lines: String = flags.iter().map(|(flag, label)| format!("\n  {flag:width$}  {label}")).collect();
    let mend = error.mend().map(|mend| format!("{mend} ")).unwrap_or_default();
    error.with_mend(text!("{}Add one of these flags:{}", mend, lines))
}

fn with_flags(Question { error, answers }: Question) -> Error {
    offering(error, answers.into_iter().map(|answer| (flag(&answer.hint), answer.label)).collect())
}

impl TableFlags {
    pub fn scene(&self, text: &str, alpha: Option<f64>) -> Result<Scene, Error> {
        let hints = Hints {
            header: self.header.as_deref().map(Header::read).transpose()?,
            decimal: self.decimal.as_deref().and_then(Decimal::named),
            ignore: self.ignore.clone(),
            ignore_rows: self.ignore_row.clone(),
            keep_rows: self.keep_row.clone(),
            skip_incomplete: self.skip_incomplete,
        };
        Table::read(text, &hints, self.response.is_some()).map_err(with_flags)?.scene(&Fit {
            kind: self.fit.as_deref().and_then(FitKind::named),
            response: self.response.clone(),
            alpha,
            center: self.center,
            scale: self.scale,
        })
    }

    pub fn scene_of_workbook(&self, bytes: &[u8], alpha: Option<f64>) -> Result<Scene, Error> {
        let sheets = workbook::sheets(bytes).map_err(|cause| {
            Error::new(text!("This file cannot be read as a workbook ({}).", cause))
                .with_mend(text!("Save the sheet as CSV, or copy its cells."))
        })?;
        let offer = |sheet: &workbook::Sheet| {
            (format!("--sheet {:?}", sheet.name), text!("{} rows", sheet.text.lines().count()))
        };
        let ask = |cause: Text| offering(cause.into(), sheets.iter().map(offer).collect());
        let sheet = match (&self.sheet, &sheets[..]) {
            (_, []) => return Err(text!("The workbook holds no numbers.").into()),
            (None, [only]) => only,
            (None, _) => return Err(ask(text!("The workbook has {} sheets with numbers.", sheets.len()))),
            (Some(wanted), _) => sheets
                .iter()
                .find(|sheet| sheet.name.trim().to_lowercase() == wanted.trim().to_lowercase())
                .ok_or_else(|| ask(text!("There is no sheet with numbers called “{}”.", excerpt(wanted))))?,
        };
        let mut scene = self.scene(&sheet.text, alpha)?;
        scene.notes.insert(0, text!("The sheet is “{}”.", excerpt(&sheet.name)));
        Ok(scene)
    }
}
