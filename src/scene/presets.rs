//! Ready scenes, each of which shows one thing.

mod conditions;
mod experiments;
mod first_order;
mod minimax;
mod multipliers;
mod newton;
mod penalty;
mod problems;
mod proximal;
mod splitting;
mod textbook;

use super::Scene;
use crate::text::{Error, excerpt, text, translated};

pub(crate) struct Preset {
    pub id: &'static str,
    pub title: &'static str,
    pub method: &'static str,
    /// What to look at.
    pub caption: &'static str,
    /// Text, or data in JSON.
    problem: &'static str,
    options: &'static str,
    start: &'static [f64],
    /// The scene's `view`, in JSON.
    view: &'static str,
}

pub(crate) const KEYWORDS: [&str; 9] =
    ["minimize", "maximize", "field", "find", "subject to", "let ", " in [", "variables ", " for all "];

/// By family. The very first is what the page opens on.
static PRESETS: &[&[Preset]] = &[
    penalty::PRESETS,
    multipliers::PRESETS,
    newton::PRESETS,
    minimax::PRESETS,
    proximal::PRESETS,
    first_order::PRESETS,
    splitting::PRESETS,
    experiments::PRESETS,
    conditions::PRESETS,
    textbook::PRESETS,
];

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

    /// The heading under which menus and the gallery list it.
    pub fn group(&self) -> String {
        if textbook::PRESETS.iter().any(|preset| preset.id == self.id) {
            return text!("Textbook problems").to_string();
        } else if conditions::PRESETS.iter().any(|preset| preset.id == self.id) {
            return text!("Conditions and duality").to_string();
        }
        translated(crate::methods().find(|method| method.id == self.method).map_or("", |method| method.family)).into()
    }

    pub fn scene(&self) -> Result<Scene, Error> {
        // The reader takes the keywords of every language that the page speaks.
        let problem =
            KEYWORDS.iter().fold(self.problem.to_owned(), |text, keyword| text.replace(keyword, translated(keyword)));
        let mut scene = Scene::new(problem).with_method(self.method).with_typed_options(self.options)?;
        match serde_json::from_str(self.problem) {
            Ok(data) => scene.problem = super::Statement::Data(super::data::read(&data)?),
            Err(_) => scene.start = Some(self.start.to_vec()),
        }
        scene.view = super::ViewState::from_value(serde_json::from_str(self.view).unwrap_or_default())?;
        Ok(scene)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::methods::Verdict;

    #[test]
    fn no_two_presets_share_an_id() {
        let ids: std::collections::BTreeSet<&str> = Preset::all().map(|preset| preset.id).collect();
        assert_eq!(ids.len(), Preset::all().count());
    }

    /// Promises are theorems, so one that breaks while all its hypotheses are met is a fault in the code.
    #[test]
    fn on_every_preset_problem_a_promise_of_any_method_breaks_only_with_a_hypothesis() {
        let mut checked = 0;
        for preset in Preset::all() {
            let own = preset.scene().unwrap();
            let others = crate::methods().map(|method| {
                Scene::new(preset.problem).with_start(preset.start).with_method(method.id).with_option("max_steps", 40)
            });
            assert!(own.run().is_ok(), "{}", preset.id);
            for mut run in others.chain([own]).filter_map(|scene| scene.run().ok()).filter(|run| run.typed().is_some())
            {
                while run.advance(&mut || true) {}
                let run = run.typed().unwrap();
                for k in 1..=run.step_context(40).k {
                    for promise in run.method().guarantees(&run.step_context(k)) {
                        let excused = promise.hypotheses.iter().any(|hypothesis| hypothesis.met == Some(false));
                        let place =
                            format!("{} on {} at step {k}: {}", run.method().info().id, preset.id, promise.claim);
                        assert!(
                            promise.verdict != Verdict::Broken || excused,
                            "{place}: {} > {}",
                            promise.left,
                            promise.right
                        );
                        checked += 1;
                    }
                }
            }
        }
        assert!(checked > 1000);
    }
}
