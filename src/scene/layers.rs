//! The layers of a picture that can be left out, and the choice of its level lines.

use crate::formula::read::read_numbers;
use crate::text::{Error, excerpt, text};
use serde::{Deserialize, Serialize};
use serde_json::Value;

/// A part of the pictures that `view.hide` can name.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Layer {
    Title,
    /// The names of points and curves, and remarks. Axes and keys stay.
    Labels,
    LevelValues,
    /// The fill between level lines, and all tints and stripes.
    Shading,
    Path,
    InnerPath,
    Arrows,
    /// Whatever tells where the run ends before the step on view does.
    Solution,
    /// The line that marks the step on view in a chart.
    Cursor,
    /// Those of a region without values.
    Stripes,
    /// The text beside the picture of the optimality conditions.
    Checklist,
}

/// In the order of [`Layer`].
const IDS: [&str; 11] = [
    "title",
    "labels",
    "level-values",
    "shading",
    "path",
    "inner-path",
    "arrows",
    "solution",
    "cursor",
    "stripes",
    "checklist",
];

impl Layer {
    pub fn named(id: &str) -> Result<Self, Error> {
        serde_json::from_value(id.into()).map_err(|_| {
            Error::new(text!("There is no layer called “{}”.", excerpt(id)))
                .with_mend(text!("The layers are {}.", IDS.join(", ")))
        })
    }

    /// Those of a list such as `title, arrows`.
    pub fn list(listed: &str) -> Result<Vec<Self>, Error> {
        let ids = listed.split(|c: char| c == ',' || c.is_whitespace()).filter(|id| !id.is_empty());
        ids.map(|id| Self::named(&id.to_lowercase())).collect()
    }
}

/// A set of layers.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Layers(u16);

impl Layers {
    pub fn with(self, layer: Layer) -> Self {
        Self(self.0 | (1 << layer as u16))
    }

    pub fn contains(self, layer: Layer) -> bool {
        self.0 & (1 << layer as u16) != 0
    }
}

impl FromIterator<Layer> for Layers {
    fn from_iter<I: IntoIterator<Item = Layer>>(layers: I) -> Self {
        Self(layers.into_iter().fold(0, |bits, layer| bits | (1 << layer as u16)))
    }
}

/// Which level lines are drawn.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum LevelLines {
    /// Spread over the view, however steep the function is.
    #[default]
    Auto,
    /// Much the same, at round values.
    Round,
    /// At equal steps of the value.
    Equal,
    #[serde(untagged)]
    Chosen(Vec<f64>),
}

impl LevelLines {
    const MAX_CHOSEN: usize = 60;

    /// Reads `auto`, `round`, `equal` or a list of numbers.
    pub fn read(typed: &str) -> Result<Self, Error> {
        let value = read_numbers(typed).map_or_else(|| typed.trim().to_lowercase().into(), Value::from);
        Self::from_value(&value)
    }

    pub fn from_value(value: &Value) -> Result<Self, Error> {
        let refusal = || {
            let given = value.as_str().map_or_else(|| value.to_string(), String::from);
            Error::new(text!("“{}” does not give level lines.", excerpt(&given)))
                .with_mend(text!("Write auto, round, equal, or values such as 1, 2, 4."))
        };
        match serde_json::from_value(value.clone()).map_err(|_| refusal())? {
            Self::Chosen(levels) if levels.is_empty() => Err(refusal()),
            Self::Chosen(levels) if levels.len() > Self::MAX_CHOSEN => {
                Err(crate::formula::read::too_many(text!("level lines"), levels.len(), Self::MAX_CHOSEN))
            }
            lines => Ok(lines),
        }
    }

    /// The text from which [`Self::read`] gives this.
    #[cfg(any(target_arch = "wasm32", test))]
    pub fn typed(&self) -> String {
        match self {
            Self::Auto => "auto".into(),
            Self::Round => "round".into(),
            Self::Equal => "equal".into(),
            Self::Chosen(levels) => {
                levels.iter().map(|&level| crate::text::number::plain(level, 15)).collect::<Vec<_>>().join(", ")
            }
        }
    }

    pub fn is_auto(&self) -> bool {
        *self == Self::Auto
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::Scene;

    #[test]
    fn every_layer_is_read_from_its_id() {
        let all = Layer::list(&IDS.join(" , ").to_uppercase()).unwrap();
        assert!(all.iter().enumerate().all(|(i, &layer)| layer as usize == i) && all.len() == IDS.len());
        assert!(Layer::list("title, arows").unwrap_err().to_string().contains("“arows”"));
    }

    #[test]
    fn level_lines_are_a_word_or_numbers() {
        assert_eq!(LevelLines::read(" Round").unwrap(), LevelLines::Round);
        assert_eq!(LevelLines::read("1,2,-1/4").unwrap(), LevelLines::Chosen(vec![1.0, 2.0, -0.25]));
        for typed in ["", "many", "1, two", "1e999", &["1"; 61].join(",")] {
            assert!(LevelLines::read(typed).is_err(), "{typed}");
        }
    }

    #[test]
    fn a_scene_keeps_these_fields_and_names_a_wrong_one() {
        let read = |view: &str| Scene::read(&format!(r#"{{"problem": "min x^2", "view": {{{view}}}}}"#));
        let view = r#""main":"penalty","hide":["inner-path","solution"],"level_lines":[1.0,2.5]"#;
        assert!(read(view).unwrap().to_json().contains(view));
        for view in [r#""main": "wrong""#, r#""hide": ["wrong"]"#, r#""level_lines": "wrong""#] {
            assert!(read(view).unwrap_err().to_string().contains("“wrong”"), "{view}");
        }
    }
}
