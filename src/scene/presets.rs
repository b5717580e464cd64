//! Ready scenes, each of which shows one thing.

mod penalty;

use super::Scene;
use crate::text::{Error, excerpt, text};

pub(crate) struct Preset {
    pub id: &'static str,
    pub title: &'static str,
    /// What to look at.
    pub caption: &'static str,
    pub method: &'static str,
    problem: &'static str,
    options: &'static str,
    start: &'static [f64],
    /// The scene's `view`, in JSON.
    view: &'static str,
}

/// By family. The very first is what the page opens on.
static PRESETS: &[&[Preset]] = &[penalty::PRESETS];

impl Preset {
    pub fn all() -> impl Iterator<Item = &'static Preset> {
        PRESETS.iter().copied().flatten()
    }

    pub fn named(id: &str) -> Result<&'static Preset, Error> {
        Self::all().find(|preset| preset.id == id).ok_or_else(|| {
            let ids: Vec<&str> = Self::all().map(|preset| preset.id).collect();
            Error::new(text!("There is no preset called “{}”.", excerpt(id)))
                .with_mend(text!("The presets are {}.", ids.join(", ")))
        })
    }

    pub fn scene(&self) -> Result<Scene, Error> {
        let mut scene = Scene::new(self.problem)
            .with_method(self.method)
            .with_start(self.start)
            .with_typed_options(self.options)?;
        scene.view = super::ViewState::from_value(serde_json::from_str(self.view).unwrap_or_default())?;
        Ok(scene)
    }
}
