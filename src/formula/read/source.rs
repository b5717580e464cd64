//! The text being read: where things stand in it, and the notes made on it.

use crate::text::{Error, Place, Text, excerpt};
use std::cell::{Cell, RefCell};

/// From one character to just before another.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn to(self, last: Span) -> Span {
        Span { start: self.start.min(last.start), end: self.end.max(last.end) }
    }

    pub fn len(self) -> usize {
        self.end.saturating_sub(self.start)
    }

    /// The empty stretch just after this one.
    pub fn after(self) -> Span {
        Span { start: self.end, end: self.end }
    }
}

/// Signs of the language that the text comes from. They decide the few readings on which languages differ.
#[derive(Default)]
pub struct Dialect {
    /// Square brackets then count from 0.
    pub python: Cell<bool>,
    /// The text has `@` or `dot`, so in Python its `*` multiplies entry by entry.
    pub has_matrix_operator: Cell<bool>,
    pub portuguese: Cell<bool>,
    /// The text has a pair such as `(0,5)` where either a vector or a decimal could stand.
    pub has_pair: Cell<bool>,
    pub pairs_are_decimals: bool,
}

pub struct Source {
    pub chars: Vec<char>,
    pub dialect: Dialect,
    notes: RefCell<Vec<Text>>,
}

const MAX_NOTES: usize = 8;

impl Source {
    pub fn new(text: &str) -> Self {
        Self { chars: text.chars().collect(), dialect: Dialect::default(), notes: RefCell::default() }
    }

    pub fn is_python(&self) -> bool {
        self.dialect.python.get()
    }

    pub fn is_latex(&self) -> bool {
        self.chars.iter().any(|&c| c == '\\' || c == '$')
    }

    /// The whole text, with `replacement` in place of `span`.
    pub fn replaced(&self, span: Span, replacement: &str) -> String {
        let rest = Span { start: span.end, end: self.chars.len() };
        self.text(Span { start: 0, end: span.start }) + replacement + &self.text(rest)
    }

    /// The whole text, with one more line at its end.
    pub fn with_line(&self, line: &str) -> String {
        format!("{}\n{line}", String::from_iter(&self.chars).trim_end())
    }

    /// The keyword of the text's own language, for a line that a mend adds.
    pub fn keyword(&self, english: &'static str, portuguese: &'static str) -> &'static str {
        if self.dialect.portuguese.get() { portuguese } else { english }
    }

    pub fn text(&self, span: Span) -> String {
        self.chars.get(span.start..span.end).unwrap_or_default().iter().collect()
    }

    pub fn excerpt(&self, span: Span) -> String {
        excerpt(&self.text(Span { end: span.end.min(span.start + 60), ..span }))
    }

    #[cold]
    pub fn error(&self, span: Span, cause: Text, mend: Text) -> Error {
        let (mut line, mut column) = (1, 1);
        for (i, &c) in self.chars.iter().enumerate().take(span.start) {
            match c {
                '\r' if self.chars.get(i + 1) == Some(&'\n') => {}
                '\n' | '\r' => (line, column) = (line + 1, 1),
                '\u{feff}' => {}
                _ => column += 1,
            }
        }
        Error::new(cause).with_mend(mend).at(Place { line, column, text: self.excerpt(span) })
    }

    #[cold]
    pub fn note(&self, note: Text) {
        let mut notes = self.notes.borrow_mut();
        if notes.len() < MAX_NOTES && !notes.contains(&note) {
            notes.push(note);
        }
    }

    pub fn notes(&self) -> Vec<Text> {
        self.notes.borrow().clone()
    }
}
