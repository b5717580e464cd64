//! What a pointer finds on a panel, and what dragging it does.

use super::Stage;
use crate::plot::Xy;
use crate::plot::frame::distance_2d;
use crate::plot::views::{self, DragKind, Panel, data};
use crate::run::Kind;
use crate::text::{Error, Text};

impl Stage {
    pub fn hit_test(&self, panel: usize, at: Xy, reach: f64) -> DragKind {
        match self.panels.get(panel).and_then(|panel| panel.handle.as_ref()) {
            Some(handle) if handle.kind != DragKind::Handle || distance_2d(handle.at, at) <= reach => handle.kind,
            Some(handle) if handle.jumps => DragKind::Track,
            _ if panel == 0 && self.is_movable() => DragKind::Plane,
            _ => DragKind::Nothing,
        }
    }

    /// Moves a panel's handle to the pixel `to`, or with `is_shift` by that much.
    pub fn drag(&mut self, panel: usize, to: Xy, is_shift: bool) -> Result<(), Error> {
        let Some(Panel { handle: Some(handle), .. }) = self.panels.get_mut(panel) else { return Ok(()) };
        let to = if is_shift { [0, 1].map(|i| handle.at[i] + to[i]) } else { to };
        if handle.kind != DragKind::Turn {
            handle.at = to;
        }
        let Some(Panel { handle: Some(handle), .. }) = self.panels.get(panel) else { return Ok(()) };
        self.set((handle.moved)(self.saved(), to))
    }

    /// What lies under a pixel of the main view.
    pub fn read_out(&self, at: Xy) -> Vec<Text> {
        let (Some(frame), plane) = (&self.panels[0].frame, self.plane()) else { return Vec::new() };
        match &self.run.kind {
            Kind::Typed(run) => {
                let step_context = run.step_context(self.k());
                views::read_out(
                    &step_context,
                    self.run.info().objective(step_context.problem()),
                    plane,
                    &plane.lift(&step_context.step().x, frame.rounded(at)),
                )
            }
            Kind::Data(run) => data::read_out(run, self.k(), frame.data(at)[usize::from(!self.is_movable())]),
        }
    }
}
