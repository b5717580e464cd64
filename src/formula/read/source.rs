//! The text being read: where things stand in it, and the notes made on it.

use crate::text::{Error, Place, Text, excerpt};
use std::cell::RefCell;

/// From one character to just before another.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn to(self, last: Span) -> Span {
        Span { start: self.start, end: last.end }
    }

    /// The empty stretch just after this one.
    pub fn after(self) -> Span {
        Span { start: self.end, end: self.end }
    }
}

pub struct Source {
    pub chars: Vec<char>,
    notes: RefCell<Vec<Text>>,
}

const MAX_NOTES: usize = 8;

impl Source {
    pub fn new(text: &str) -> Self {
        Self { chars: text.chars().collect(), notes: RefCell::default() }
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

    pub fn into_notes(self) -> Vec<Text> {
        self.notes.into_inner()
    }
}
