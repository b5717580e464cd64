//! Translation. A language is a table from the hashes of English templates to its own, which a page loads on demand.

use std::cell::Cell;

/// Sorted by hash.
pub(crate) type Dictionary = &'static [(u32, String)];

thread_local! {
    /// Empty for English.
    static IN_USE: Cell<Dictionary> = const { Cell::new(&[]) };
}

pub(crate) fn use_dictionary(dictionary: Dictionary) {
    IN_USE.set(dictionary);
}

/// FNV-1a over the UTF-16 units, as the page and the build compute it too.
pub(crate) fn hash(english: &str) -> u32 {
    english.encode_utf16().fold(0x811c_9dc5, |hash, unit| (hash ^ u32::from(unit)).wrapping_mul(0x0100_0193))
}

/// In the language in use, or as it is if that has no such entry.
pub(crate) fn translated(english: &str) -> &str {
    let dictionary = IN_USE.get();
    let found =
        (!dictionary.is_empty()).then(|| dictionary.binary_search_by_key(&hash(english), |(hash, _)| *hash).ok());
    found.flatten().map_or(english, |at| &dictionary[at].1)
}

/// A library's account of an error, which only a reader of English is shown.
pub(crate) fn in_english_only(detail: impl std::fmt::Display) -> String {
    if IN_USE.get().is_empty() { format!(" ({detail})") } else { String::new() }
}
