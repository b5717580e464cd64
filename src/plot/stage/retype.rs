//! What becomes of a scene when its problem is typed over.

use super::Stage;
use crate::methods::default_for;
use crate::problem::Problem;
use crate::scene::{Scene, Statement};
use crate::text::Error;

impl Stage {
    /// Takes typed text, and keeps as much of the rest of the scene as suits the new problem.
    pub fn retype(&mut self, text: &str) -> Result<(), Error> {
        let problem = Problem::parse(text)?;
        let Some(old) = self.moment().map(|moment| moment.problem()) else { return self.set(Scene::new(text)) };
        let mut scene = Scene { problem: Statement::Text(text.to_owned()), ..self.scene.clone() };
        if problem.variables() != old.variables() {
            (scene.start, scene.view.axes, scene.view.window) = (None, None, None);
        }
        if scene.start.as_ref().is_some_and(|start| problem.undefined_at(start).is_some()) {
            scene.start = None;
        }
        // One who left the method at its default gets the default for the new kind of problem.
        let (old_default, new_default) = (default_for(old), default_for(&problem));
        if new_default != old_default && self.run.info().id == old_default {
            scene = scene.with_method(old_default).switched_to(new_default);
        }
        if scene.run_on(problem.clone()).is_err() {
            // A list of multipliers may no longer match, or the method may not fit: give up as little as will do.
            let mut fewer = scene.clone();
            fewer.options.remove("mu");
            let fallbacks = [
                fewer.clone(),
                fewer.switched_to(new_default),
                Scene { view: scene.view.clone(), start: scene.start.clone(), ..Scene::new(text) },
            ];
            scene = fallbacks.into_iter().find(|scene| scene.run_on(problem.clone()).is_ok()).unwrap_or(scene);
        }
        self.set(scene)
    }
}
