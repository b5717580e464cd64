//! Which layers are on show.

use super::Stage;
use crate::methods::StepContext;
use crate::scene::{Layer, Layers};

impl Stage {
    /// Leaves these layers out whatever the scene says, as a host page may ask.
    pub fn always_hide(&mut self, layers: Vec<Layer>) {
        self.framing_due |= self.always_hidden != layers;
        self.always_hidden = layers;
    }

    pub(crate) fn always_hidden(&self) -> &[Layer] {
        &self.always_hidden
    }

    pub(crate) fn hidden(&self) -> Layers {
        self.scene.view.hide.iter().chain(&self.always_hidden).copied().collect()
    }

    pub(crate) fn shows(&self, layer: Layer) -> bool {
        !self.hidden().contains(layer)
    }

    /// What may be shown of a run. While the solution is hidden, that is the run as it stood at the step on view.
    pub(crate) fn disclosed<'a>(&self, step_context: StepContext<'a>) -> StepContext<'a> {
        if self.shows(Layer::Solution) {
            return step_context;
        }
        StepContext { steps: &step_context.steps[..=step_context.solving().k], ending: None, ..step_context }
    }
}
