//! How names are spelled, and when two spellings are one name.

use super::characters::greek;

/// The letters that are variables in any text, in the order in which a problem lists them.
pub const USUAL_LETTERS: [char; 7] = ['x', 'y', 'z', 'u', 'v', 'w', 't'];

/// A name without its subscript: `b` of `b_1`.
pub fn stem(name: &str) -> &str {
    &name[..name.bytes().position(|byte| byte == b'_').unwrap_or(name.len())]
}

/// One spelling for each name: `alpha_1` is `α_1`, and `Sigma` is `Σ`.
pub fn canonical(name: &str) -> String {
    let stem = stem(name);
    match (stem.len() > 1).then(|| greek(&stem.to_ascii_lowercase())).flatten() {
        Some(letter) if stem.starts_with(char::is_uppercase) && stem.ends_with(char::is_lowercase) => {
            format!("{}{}", letter.to_uppercase(), &name[stem.len()..])
        }
        Some(letter) => format!("{letter}{}", &name[stem.len()..]),
        None => name.to_owned(),
    }
}

/// The same for names that differ only in case.
pub fn caseless(name: &str) -> String {
    canonical(name).to_lowercase()
}

/// Whether it is one Latin or Greek letter, which may be spelled out.
pub fn is_letter(word: &str) -> bool {
    let letter = canonical(word);
    let mut chars = letter.chars();
    matches!((chars.next(), chars.next()), (Some('a'..='z' | 'A'..='Z' | 'α'..='ω' | 'Α'..='Ω'), None))
}

/// Its position in [`USUAL_LETTERS`], in either case.
pub fn usual_position(word: &str) -> Option<usize> {
    let &[letter] = word.as_bytes() else { return None };
    USUAL_LETTERS.iter().position(|&usual| usual == char::from(letter.to_ascii_lowercase()))
}

pub fn is_xyz(word: &str) -> bool {
    usual_position(word).is_some_and(|position| position < 3)
}

/// Whether it is made of the usual letters alone, as `xy` is.
pub fn is_usual_product(word: &str) -> bool {
    word.chars().all(|c| USUAL_LETTERS.contains(&c.to_ascii_lowercase()))
}

/// Whether `word`, in any case, is one of the words in `list`.
pub fn is_among(word: &str, list: &str) -> bool {
    let word = word.to_lowercase();
    list.as_bytes().split(|&byte| byte == b' ').any(|known| known == word.as_bytes())
}
