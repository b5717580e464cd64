//! What a pointer finds on a panel, and what dragging it does.

use super::Stage;
use crate::plot::Xy;
use crate::plot::frame::apart;
use crate::plot::views::{self, Handle, Panel, data};
use crate::run::Kind;
use crate::text::{Error, Text};

/// What a pointer has taken hold of.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Grip {
    Nothing,
    /// The plane itself, to pan it.
    Plane,
    /// Something that can be dragged.
    Handle,
    /// A chart on which a press anywhere moves a marker.
    Track,
}

impl Stage {
    pub fn grip(&self, panel: usize, at: Xy, reach: f64) -> Grip {
        match self.panels.get(panel).and_then(|panel| panel.handle.as_ref()) {
            Some(Handle { at: None, .. }) => Grip::Track,
            Some(Handle { at: Some(handle), .. }) if apart(*handle, at) <= reach => Grip::Handle,
            _ if panel == 0 && self.is_movable() => Grip::Plane,
            _ => Grip::Nothing,
        }
    }

    /// Moves a panel's handle to the pixel `to`.
    pub fn drag(&mut self, panel: usize, to: Xy) -> Result<(), Error> {
        let Some(Panel { handle: Some(handle), .. }) = self.panels.get(panel) else { return Ok(()) };
        let scene = (handle.moved)(self.saved(), to);
        self.set(scene)
    }

    /// What lies under a pixel of the main view.
    pub fn read_out(&self, at: Xy) -> Vec<Text> {
        let (Some(frame), plane) = (&self.panels[0].frame, self.plane()) else { return Vec::new() };
        match &self.run.kind {
            Kind::Typed(run) => {
                let moment = run.moment(self.k());
                views::read_out(
                    &moment,
                    self.run.info().objective(moment.problem()),
                    plane,
                    &plane.lift(&moment.step().x, frame.rounded(at)),
                )
            }
            Kind::Data(run) => data::read_out(run, self.k(), frame.data(at)[usize::from(!self.is_movable())]),
        }
    }
}
