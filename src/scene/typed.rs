//! Starts and options as they are typed in an attribute or on the command line.

use super::Scene;
use crate::formula::read::read_numbers;
use crate::text::{Error, excerpt, text};

impl Scene {
    /// Sets the start from text such as `0, 0.5`, `(1; 2,5)` or `1 2`.
    pub(crate) fn with_typed_start(self, typed: &str) -> Result<Self, Error> {
        let refusal = || {
            Error::new(text!("The start “{}” is no list of numbers.", excerpt(typed)))
                .with_mend(text!("Write it as “0, 0.5”."))
        };
        Ok(self.with_start(read_numbers(typed).ok_or_else(refusal)?))
    }

    /// Sets an option, and keeps a number that came as text as a number.
    pub(crate) fn with_option_as_typed(self, name: &str, value: serde_json::Value) -> Self {
        match value.as_str().and_then(|typed| typed.trim().parse::<f64>().ok()) {
            Some(number) if number.is_finite() => self.with_option(name, number),
            _ => self.with_option(name, value),
        }
    }

    /// Sets options from text such as `r=0.5 beta=2`. A value runs up to the next name.
    pub(crate) fn with_typed_options(mut self, typed: &str) -> Result<Self, Error> {
        let refusal = || {
            Error::new(text!("“{}” does not set an option.", excerpt(typed)))
                .with_mend(text!("Write name=value, as in r=0.5."))
        };
        let mut parts = typed.split('=').map(str::trim).peekable();
        let mut name = parts.next().unwrap_or_default();
        if parts.peek().is_none() && !name.is_empty() {
            return Err(refusal());
        }
        while let Some(part) = parts.next() {
            let separator = |c: char| c.is_whitespace() || c == ',' || c == ';';
            let (value, next) =
                if parts.peek().is_some() { part.rsplit_once(separator).ok_or_else(refusal)? } else { (part, "") };
            let value = value.trim_end_matches(separator);
            self = self.with_option_as_typed(name, value.into());
            name = next;
        }
        Ok(self)
    }
}
