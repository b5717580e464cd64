//! Words for people: sentences with numbers and mathematics in them, and the error type.

pub(crate) mod encoding;
mod error;
pub(crate) mod labels;
pub(crate) mod language;
pub(crate) mod latex;
pub(crate) mod number;
pub(crate) mod typeset;

pub use error::{Error, Place};

pub(crate) use language::translated;
use std::fmt;

/// A sentence, kept as its template and its values so that it can be printed, typeset or translated.
///
/// In a template, `{}` stands for the next value and `$…$` encloses mathematics, written in plain Unicode.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Text {
    template: &'static str,
    values: Vec<Value>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Value {
    Number(f64),
    Point(Vec<f64>),
    /// Shown as it is, and never read as markup: users' own text goes here.
    Plain(String),
    Text(Text),
    /// A method or an option. Typeset text has its `label`, as menus do; plain text has its `id`, as scenes do.
    Name {
        id: &'static str,
        label: &'static str,
    },
}

/// Which of its two forms a [`Value::Name`] takes.
#[derive(Clone, Copy)]
enum Naming {
    Ids,
    Labels,
}

/// Builds a [`Text`] from a template and its values.
macro_rules! text {
    ($template:literal $(, $value:expr)* $(,)?) => {
        $crate::text::Text::new($template, [$($crate::text::Value::from($value)),*])
    };
}
pub(crate) use text;

/// A stretch of a sentence that is all prose or all mathematics.
pub(crate) struct Stretch {
    pub math: bool,
    pub text: String,
}

impl Text {
    pub(crate) fn new<const N: usize>(template: &'static str, values: [Value; N]) -> Self {
        Self { template, values: values.into() }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.template.is_empty()
    }

    /// The items, with commas between them.
    pub(crate) fn list(items: impl IntoIterator<Item = Self>) -> Self {
        items.into_iter().reduce(|list, item| text!("{}, {}", list, item)).unwrap_or_default()
    }

    /// The sentence with its values filled in by `number`.
    pub(crate) fn stretches(&self, number: fn(f64) -> String) -> Vec<Stretch> {
        let mut out = Vec::new();
        self.fill(false, number, Naming::Labels, &mut out);
        out
    }

    /// As plain text, but with methods and options under the names that the page's menus give them.
    pub(crate) fn with_labels(&self) -> String {
        self.stretches(|v| number::plain(v, 6)).into_iter().map(|stretch| stretch.text).collect()
    }

    fn fill(&self, inside_math: bool, number: fn(f64) -> String, naming: Naming, out: &mut Vec<Stretch>) {
        fn push(out: &mut Vec<Stretch>, math: bool, text: &str) {
            match out.last_mut() {
                Some(last) if last.math == math => last.text.push_str(text),
                _ if text.is_empty() => {}
                _ => out.push(Stretch { math, text: text.to_owned() }),
            }
        }
        let (mut rest, mut values, mut is_math) = (translated(self.template), self.values.iter(), false);
        loop {
            let bytes = rest.as_bytes();
            let end = (0..bytes.len()).find(|&i| matches!(bytes[i..], [b'$', ..] | [b'{', b'}', ..]));
            let ((literal, after), math) = (rest.split_at(end.unwrap_or(rest.len())), inside_math || is_math);
            push(out, math, literal);
            if let Some(after) = after.strip_prefix('$') {
                (rest, is_math) = (after, !is_math);
                continue;
            }
            let Some(after) = after.strip_prefix("{}") else { return };
            match values.next() {
                Some(Value::Number(v)) => push(out, math, &number(*v)),
                Some(Value::Point(x)) => push(out, math, &number::tuple(x, number)),
                Some(Value::Plain(plain)) => push(out, math, plain),
                Some(Value::Text(text)) => text.fill(math, number, naming, out),
                Some(&Value::Name { id, label }) => match naming {
                    Naming::Ids => push(out, math, id),
                    Naming::Labels => Self::from(label).fill(math, number, naming, out),
                },
                None => {}
            }
            rest = after;
        }
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut stretches = Vec::new();
        self.fill(false, |v| number::plain(v, 6), Naming::Ids, &mut stretches);
        stretches.iter().try_for_each(|stretch| f.write_str(&stretch.text))
    }
}

impl serde::Serialize for Text {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl From<&'static str> for Text {
    fn from(template: &'static str) -> Self {
        Self::new(template, [])
    }
}

impl From<f64> for Value {
    fn from(v: f64) -> Self {
        Self::Number(v)
    }
}

impl From<usize> for Value {
    fn from(n: usize) -> Self {
        Self::Plain(n.to_string())
    }
}

impl From<&[f64]> for Value {
    fn from(x: &[f64]) -> Self {
        Self::Point(x.to_vec())
    }
}

impl From<&str> for Value {
    fn from(plain: &str) -> Self {
        Self::Plain(plain.to_owned())
    }
}

impl From<String> for Value {
    fn from(plain: String) -> Self {
        Self::Plain(plain)
    }
}

impl From<Text> for Value {
    fn from(text: Text) -> Self {
        Self::Text(text)
    }
}

/// The candidate that `word` most likely misspells, if any is close.
pub(crate) fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word: Vec<char> = word.to_lowercase().chars().take(40).collect();
    let allowed = if word.len() > 5 { 2 } else { 1 };
    let scored = candidates.into_iter().map(|candidate| (edit_distance(&word, candidate), candidate));
    scored.filter(|(distance, _)| *distance <= allowed).min_by_key(|(distance, _)| *distance).map(|(_, best)| best)
}

/// Insertions, deletions, changes and swaps of neighbours, one each.
fn edit_distance(a: &[char], b: &str) -> usize {
    let b: Vec<char> = b.chars().collect();
    let mut table = vec![vec![0; b.len() + 1]; a.len() + 1];
    for i in 0..=a.len() {
        for j in 0..=b.len() {
            if i == 0 || j == 0 {
                table[i][j] = i + j;
                continue;
            }
            let changed = table[i - 1][j - 1] + usize::from(a[i - 1] != b[j - 1]);
            table[i][j] = changed.min(table[i - 1][j] + 1).min(table[i][j - 1] + 1);
            if i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] {
                table[i][j] = table[i][j].min(table[i - 2][j - 2] + 1);
            }
        }
    }
    table[a.len()][b.len()]
}

/// `text`, cut to a length that fits in a message.
pub(crate) fn excerpt(text: &str) -> String {
    let mut short: String = text.chars().take(48).map(|c| if c.is_control() { ' ' } else { c }).collect();
    if text.chars().nth(48).is_some() {
        short.push('…');
    }
    short
}
