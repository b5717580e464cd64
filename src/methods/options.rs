//! A method's options: what each may be, and the values in force.

use super::MethodInfo;
use crate::formula::read::{read_number, read_numbers, too_many};
use crate::kernels::{Kind, Theta, TypeOne};
use crate::methods::{Key, key};
use crate::text::{Error, Text, excerpt, nearest, number, text};
use serde_json::Value;

/// Options as a scene gives them.
pub(crate) type Given = serde_json::Map<String, Value>;

const AUTO: &str = "auto";

/// One option of a method.
#[derive(Clone, Copy, Debug)]
pub struct OptionInfo {
    pub(crate) name: &'static str,
    /// How the page labels it.
    pub(crate) label: &'static str,
    pub(crate) about: &'static str,
    pub(crate) domain: Domain,
    /// Whether it stands among the main controls.
    pub(crate) prominent: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Domain {
    Number(Range),
    /// One number, or a list of them. A default of NaN is “auto”, which leaves the choice to the method.
    List(Range),
    Whole {
        default: usize,
        range: [usize; 2],
    },
    Flag {
        default: bool,
    },
    /// The first is the default.
    Choice(&'static [&'static str]),
    /// Names of variables; none by default.
    Names,
    /// One of these, or a formula of the same kind.
    Theta(&'static [&'static str]),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Range {
    pub default: f64,
    pub ends: [f64; 2],
    /// Whether each end is excluded.
    pub open: [bool; 2],
    /// The part that a slider covers; logarithmic if it spans a factor of 100 or more.
    pub slider: [f64; 2],
}

impl Range {
    /// Wide enough for any scaling of a problem, and narrow enough that products of parameters stay finite.
    pub const fn positive(default: f64, slider: [f64; 2]) -> Self {
        Self { default, ends: [1e-30, 1e30], open: [false; 2], slider }
    }

    pub fn is_logarithmic(&self) -> bool {
        self.slider[0] > 0.0 && self.slider[1] >= 100.0 * self.slider[0]
    }

    fn holds(&self, v: f64) -> bool {
        (self.ends[0]..=self.ends[1]).contains(&v) && (0..2).all(|end| !self.open[end] || v != self.ends[end])
    }
}

pub(super) const COMMON: &[OptionInfo] = &[
    OptionInfo::new(
        key::MAX_STEPS,
        "Step limit",
        "The most steps to take.",
        Domain::Whole { default: 1000, range: [0, 100_000] },
    ),
    OptionInfo::number(
        key::TOLERANCE,
        "Tolerance",
        "How near a stationary point counts as reaching it, relative to the size of $x$.",
        Range { default: 1e-8, ends: [0.0, 1.0], open: [true, false], slider: [1e-14, 0.1] },
    ),
];

impl OptionInfo {
    pub(crate) const fn new(key: Key, label: &'static str, about: &'static str, domain: Domain) -> Self {
        Self { name: key.name(), label, about, domain, prominent: false }
    }

    pub(crate) const fn number(key: Key, label: &'static str, about: &'static str, range: Range) -> Self {
        Self::new(key, label, about, Domain::Number(range))
    }

    pub(crate) const fn prominent(self) -> Self {
        Self { prominent: true, ..self }
    }

    /// The name that scenes and `--set` use.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// What it controls.
    pub fn about(&self) -> Text {
        self.about.into()
    }

    /// Its default, as it would be typed.
    pub fn default(&self) -> String {
        if let Domain::Flag { default } = self.domain { default.to_string() } else { self.default_setting().typed() }
    }

    /// The values that it may take, in words.
    pub fn allowed(&self) -> Text {
        match self.domain {
            Domain::Number(Range { ends, open, .. }) => {
                let (left, right) = (if open[0] { "(" } else { "[" }, if open[1] { ")" } else { "]" });
                text!("a number in {}{}, {}{}", left, ends[0], ends[1], right)
            }
            Domain::Whole { range: [low, high], .. } => text!("a whole number from {} to {}", low, high),
            Domain::Flag { .. } => text!("true or false"),
            Domain::Names => text!("names of variables, such as “x, y”"),
            Domain::List(_) => text!("a number, or a list with one for each constraint"),
            Domain::Choice(choices) => text!("one of {}", choices.join(", ")),
            Domain::Theta(names) => text!("one of {}, or such a formula in $y$", names.join(", ")),
        }
    }

    fn default_setting(&self) -> Setting {
        match self.domain {
            Domain::Number(range) | Domain::List(range) => Setting::Number(range.default),
            Domain::Flag { default } => Setting::Number(f64::from(default)),
            Domain::Names => Setting::Word(String::new()),
            Domain::Whole { default, .. } => Setting::Number(default as f64),
            Domain::Choice(choices) | Domain::Theta(choices) => Setting::Word(choices[0].into()),
        }
    }

    /// A θ suits a method if one of its `names` is of the same type, and no more strictly convex.
    fn accept_theta(&self, typed: &str, names: &[&str]) -> Result<Setting, Error> {
        let theta = Theta::read(typed)?;
        let mut offered = names
            .iter()
            .filter_map(|name| Theta::read(name).ok())
            .filter(|named| named.kind() == theta.kind())
            .peekable();
        let fault = match (offered.peek().is_some(), theta.kind()) {
            (false, Kind::One) => text!("is of type I, and this method needs type II"),
            (false, _) => text!("is of type II, and this method needs type I"),
            _ if !theta.is_strictly_convex() && offered.all(|named| named.is_strictly_convex()) => {
                text!("is not strictly convex, as this method needs")
            }
            _ if matches!(theta, Theta::Typed(_)) => return Ok(Setting::Theta(typed.to_owned(), theta)),
            _ => return Ok(Setting::Theta(typed.to_lowercase(), theta)),
        };
        Err(Error::new(text!("“{}” {}.", excerpt(typed), fault)).with_mend(text!("theta must be {}.", self.allowed())))
    }

    /// For a message. A label that is a mere symbol would say less than the name does.
    fn in_message(&self) -> crate::text::Value {
        let is_symbol = self.label.starts_with('$') && self.label.ends_with('$');
        if is_symbol { self.name.into() } else { crate::text::Value::Name { id: self.name, label: self.label } }
    }

    pub(crate) fn takes(&self, value: &Value) -> bool {
        self.accept(value).is_ok()
    }

    fn accept(&self, value: &Value) -> Result<Setting, Error> {
        let number = value.as_f64().or_else(|| read_number(value.as_str()?));
        let setting = match self.domain {
            Domain::Number(range) => number.filter(|&v| range.holds(v)).map(Setting::Number),
            Domain::Whole { range: [low, high], .. } => {
                number.filter(|v| v.fract() == 0.0 && (low as f64..=high as f64).contains(v)).map(Setting::Number)
            }
            Domain::Names => {
                let listed =
                    value.as_array().and_then(|names| names.iter().map(Value::as_str).collect::<Option<Vec<_>>>());
                listed
                    .map(|names| names.join(", "))
                    .or(value.as_str().map(|names| names.trim().to_owned()))
                    .map(Setting::Word)
            }
            Domain::Flag { .. } => flag(value).map(|on| Setting::Number(f64::from(on))),
            Domain::List(range) if range.default.is_nan() && value.as_str().is_some_and(|word| word.trim() == AUTO) => {
                Some(Setting::Number(f64::NAN))
            }
            Domain::List(range) => {
                let listed = value.as_array().and_then(|entries| entries.iter().map(Value::as_f64).collect());
                let list = value.as_f64().map(|v| vec![v]).or(listed).or_else(|| read_numbers(value.as_str()?));
                list.filter(|list| !list.is_empty() && list.iter().all(|&v| range.holds(v))).map(Setting::List)
            }
            Domain::Theta(names) => match value.as_str() {
                Some(typed) => return self.accept_theta(typed.trim(), names),
                None => None,
            },
            Domain::Choice(choices) => {
                let word = value.as_str().map(|word| word.trim().to_lowercase());
                word.filter(|word| choices.contains(&word.as_str())).map(Setting::Word)
            }
        };
        setting.ok_or_else(|| {
            let typed = value
                .as_str()
                .map(str::to_owned)
                .or(value.as_f64().map(|v| number::plain(v, 12)))
                .unwrap_or_else(|| value.to_string());
            Error::new(text!("{} cannot be “{}”.", self.in_message(), excerpt(&typed)))
                .with_mend(text!("It must be {}.", self.allowed()))
        })
    }
}

/// A yes or a no, in the ways that people write one.
pub(crate) fn flag(value: &Value) -> Option<bool> {
    let word = || value.as_str().map(|word| word.trim().to_lowercase());
    let by_word = || {
        [["false", "off", "no", "0"], ["true", "on", "yes", "1"]]
            .iter()
            .position(|words| word().is_some_and(|word| words.contains(&word.as_str())))
    };
    value
        .as_bool()
        .or(value.as_f64().filter(|v| [0.0, 1.0].contains(v)).map(|v| v == 1.0))
        .or_else(|| by_word().map(|at| at == 1))
}

#[derive(Clone)]
enum Setting {
    Number(f64),
    List(Vec<f64>),
    Word(String),
    /// With the text that it was read from.
    Theta(String, Theta),
}

impl Setting {
    fn typed(&self) -> String {
        match self {
            Self::Number(v) if v.is_nan() => AUTO.into(),
            Self::Number(v) => number::plain(*v, 12),
            Self::List(list) => list.iter().map(|&v| number::plain(v, 12)).collect::<Vec<_>>().join(", "),
            Self::Word(word) | Self::Theta(word, _) => word.clone(),
        }
    }
}

/// The value of an option that is a choice. Comparing it with a word that is none of its choices fails every test.
#[derive(Clone, Copy)]
pub(crate) struct Word<'a> {
    chosen: &'a str,
    choices: &'static [&'static str],
}

impl PartialEq<&str> for Word<'_> {
    fn eq(&self, word: &&str) -> bool {
        debug_assert!(self.choices.contains(word), "“{word}” is none of {:?}", self.choices);
        self.chosen == *word
    }
}

impl<'a> Word<'a> {
    pub fn as_str(self) -> &'a str {
        self.chosen
    }
}

/// A value for every option of one method.
#[derive(Clone)]
pub(crate) struct Settings(Vec<Entry>);

#[derive(Clone)]
struct Entry {
    name: &'static str,
    domain: Domain,
    setting: Setting,
    given: bool,
}

impl Settings {
    pub fn new(method: &MethodInfo, given: &Given) -> Result<Self, Error> {
        if let Some(steps) = given.get("max_steps").and_then(Value::as_f64).filter(|&steps| steps > 100_000.0) {
            return Err(too_many(text!("steps in max_steps"), steps as usize, 100_000));
        }
        let names = || method.options().map(|option| option.name);
        if let Some(unknown) = given.keys().find(|name| names().all(|known| known != *name)) {
            let all = names().collect::<Vec<_>>().join(", ");
            let mend = match nearest(unknown, names()).filter(|_| unknown.len() > 2) {
                Some(alike) => text!("Did you mean “{}”? Its options are {}.", alike, all),
                None => text!("Its options are {}.", all),
            };
            return Err(Error::new(text!("{} has no option “{}”.", super::method_name(method.id), excerpt(unknown)))
                .with_mend(mend));
        }
        let entries = method.options().map(|option| {
            let value = given.get(option.name);
            let setting = value.map_or_else(|| Ok(option.default_setting()), |value| option.accept(value))?;
            Ok(Entry { name: option.name, domain: option.domain, setting, given: value.is_some() })
        });
        entries.collect::<Result<_, Error>>().map(Self)
    }

    fn get(&self, name: &str) -> Option<&Setting> {
        self.0.iter().find(|entry| entry.name == name).map(|entry| &entry.setting)
    }

    pub fn is_given(&self, key: Key) -> bool {
        self.0.iter().any(|entry| entry.name == key.name() && entry.given)
    }

    /// Changes the default of a number; a value that the scene gives stands.
    pub fn suggest(&mut self, key: Key, value: f64) {
        if let Some(entry) = self.0.iter_mut().find(|entry| entry.name == key.name() && !entry.given) {
            entry.setting = Setting::Number(value);
        }
    }

    pub fn suggest_word(&mut self, key: Key, word: &'static str) {
        if self.word(key) != word
            && let Some(entry) = self.0.iter_mut().find(|entry| entry.name == key.name() && !entry.given)
        {
            entry.setting = Setting::Word(word.into());
        }
    }

    /// Whether the method has this option.
    pub fn has(&self, key: Key) -> bool {
        self.get(key.name()).is_some()
    }

    pub fn names(&self, key: Key) -> &str {
        if let Some(Setting::Word(names)) = self.get(key.name()) { names } else { "" }
    }

    /// NaN if the method has no such number.
    pub fn number(&self, key: Key) -> f64 {
        self.number_named(key.name()).unwrap_or(f64::NAN)
    }

    /// For a name that comes from a scene.
    pub fn number_named(&self, name: &str) -> Option<f64> {
        if let Some(Setting::Number(v)) = self.get(name) { Some(*v) } else { None }
    }

    pub fn flag(&self, key: Key) -> bool {
        self.number(key) == 1.0
    }

    pub fn word(&self, key: Key) -> Word<'_> {
        match self.0.iter().find(|entry| entry.name == key.name()) {
            Some(Entry {
                setting: Setting::Word(chosen),
                domain: Domain::Choice(choices) | Domain::Theta(choices),
                ..
            }) => Word { chosen, choices },
            _ => Word { chosen: "", choices: &[] },
        }
    }

    pub fn list(&self, key: Key) -> Vec<f64> {
        if let Some(Setting::List(list)) = self.get(key.name()) { list.clone() } else { vec![self.number(key)] }
    }

    pub fn theta(&self) -> Theta {
        match self.get(key::THETA.name()) {
            Some(Setting::Theta(_, theta)) => theta.clone(),
            _ => Theta::read(self.word(key::THETA).as_str()).unwrap_or(Theta::One(TypeOne::Hyperbolic)),
        }
    }

    /// The value as it would be typed.
    pub fn typed(&self, name: &str) -> String {
        self.get(name).map(Setting::typed).unwrap_or_default()
    }
}
