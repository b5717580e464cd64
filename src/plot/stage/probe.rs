//! What the page needs of the `conditions` view besides its picture.

use super::Stage;
use crate::methods::View;
use crate::plot::views::conditions::{self, Checklist};
use crate::scene::{Layer, Window};

impl Stage {
    /// The one that goes with `view`, unless it is hidden.
    pub fn checklist(&self, view: View) -> Option<Checklist> {
        let step_context = self.step_context().filter(|_| view == View::Conditions && self.shows(Layer::Checklist))?;
        Some(conditions::checklist(&self.disclosed(step_context), &self.scene.view))
    }

    /// Whether `view` shows only the problem, and nothing of a method.
    pub fn is_of_problem_alone(&self, view: View) -> bool {
        matches!(view, View::Conditions | View::Sensitivity) || (view == View::Dual && !self.scene.view.kept.is_empty())
    }

    /// The probe, if it is on show and apart from the path. A framed window must hold it.
    pub(super) fn probe_to_frame(&self) -> Option<Vec<f64>> {
        let probe = conditions::own_probe(&self.step_context()?, &self.scene.view)?;
        self.views().1.contains(&View::Conditions).then(|| probe.to_vec())
    }

    /// The share of its points' extent that a framed window has to spare. The cones at a probe need more than a path.
    pub(super) fn window_margin(&self) -> f64 {
        let is_prominent = self.scene.view.main.iter().chain(&self.only).any(|id| id == View::Conditions.id());
        if is_prominent { 0.75 } else { 0.28 }
    }

    /// Magnifies the window by `factor`, with the probe in its middle.
    pub fn zoom_on_probe(&mut self, factor: f64) {
        let (Some(step_context), Some(old)) = (self.step_context(), self.scene.view.window) else { return };
        let at = self.plane().project(&step_context, conditions::probe(&step_context, &self.scene.view));
        let side = |[low, high]: [f64; 2], middle: f64| [-0.5, 0.5].map(|half| middle + half * (high - low) / factor);
        let window = Window { x: side(old.x, at[0]), y: if at[1].is_finite() { side(old.y, at[1]) } else { old.y } };
        if window.is_usable() {
            let view = &mut self.scene.view;
            (view.window, view.framed, view.follow) = (Some(window), false, false);
        }
    }
}
