use super::Text;
use std::fmt;

/// Input that was refused: why, where, and what would likely mend it.
#[derive(Clone, Debug, PartialEq)]
pub struct Error(Box<Refusal>);

#[derive(Clone, Debug, PartialEq)]
struct Refusal {
    cause: Text,
    mend: Option<Text>,
    place: Option<Place>,
    fixes: Vec<Fix>,
}

/// A change that surely mends the problem text, if it is what its author meant.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Fix {
    pub label: Text,
    /// The whole text, mended.
    pub text: String,
}

/// A stretch of the problem text. Lines and columns count characters, from 1.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Place {
    /// The line on which the stretch begins.
    pub line: usize,
    /// The column at which it begins.
    pub column: usize,
    /// The offending text; empty at the end of the input.
    pub text: String,
}

impl Error {
    pub(crate) fn new(cause: Text) -> Self {
        Self(Box::new(Refusal { cause, mend: None, place: None, fixes: Vec::new() }))
    }

    pub(crate) fn with_mend(mut self, mend: Text) -> Self {
        self.0.mend = Some(mend);
        self
    }

    pub(crate) fn with_fix(mut self, label: Text, text: String) -> Self {
        self.0.fixes.push(Fix { label, text });
        self
    }

    pub(crate) fn fixes(&self) -> &[Fix] {
        &self.0.fixes
    }

    pub(crate) fn at(mut self, place: Place) -> Self {
        self.0.place = Some(place);
        self
    }

    /// What is wrong.
    pub fn cause(&self) -> &Text {
        &self.0.cause
    }

    /// What would likely put it right.
    pub fn mend(&self) -> Option<&Text> {
        self.0.mend.as_ref()
    }

    /// Where in the problem text the fault lies, if it lies there.
    pub fn place(&self) -> Option<&Place> {
        self.0.place.as_ref()
    }
}

impl From<Text> for Error {
    fn from(cause: Text) -> Self {
        Self::new(cause)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.place() {
            Some(Place { line, column, text }) if text.is_empty() => write!(f, "line {line}, column {column}: ")?,
            Some(Place { line, column, text }) => write!(f, "line {line}, column {column}, at “{text}”: ")?,
            None => {}
        }
        write!(f, "{}", self.cause())?;
        self.mend().map_or(Ok(()), |mend| write!(f, " {mend}"))
    }
}

impl std::error::Error for Error {}
