//! Translation. A language is a table from English templates to its own, which a page loads on demand.

use std::cell::Cell;
use std::collections::BTreeMap;

pub(crate) type Dictionary = BTreeMap<String, String>;

thread_local! {
    /// `None` for English.
    static IN_USE: Cell<Option<&'static Dictionary>> = const { Cell::new(None) };
}

pub(crate) fn use_dictionary(dictionary: Option<&'static Dictionary>) {
    IN_USE.set(dictionary);
}

/// In the language in use, or as it is if that has no such entry.
pub(crate) fn translated(english: &str) -> &str {
    IN_USE.get().and_then(|dictionary| dictionary.get(english)).map_or(english, String::as_str)
}

/// A library's account of an error, which only a reader of English is shown.
pub(crate) fn in_english_only(detail: impl std::fmt::Display) -> String {
    if IN_USE.get().is_none() { format!(" ({detail})") } else { String::new() }
}
