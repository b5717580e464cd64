//! What can be dragged in a view.

use crate::plot::Xy;
use crate::scene::Scene;

/// What a drag from some pixel would move.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub enum DragKind {
    Nothing,
    /// The plane itself, to pan it.
    Plane,
    /// Something that can be dragged.
    Handle,
    /// A chart on which a press anywhere moves a marker.
    Track,
    /// A view that follows the pointer's moves, and not its place.
    Turn,
}

/// Something in a view that a pointer or the keys can move.
pub struct Handle {
    pub kind: DragKind,
    /// Whether a press away from it moves it there.
    pub jumps: bool,
    /// Its pixel.
    pub at: Xy,
    /// The scene with the handle at this pixel.
    pub moved: Box<dyn Fn(Scene, Xy) -> Scene>,
}

impl Handle {
    pub(super) fn point(at: Xy, moved: impl Fn(Scene, Xy) -> Scene + 'static) -> Self {
        Self { kind: DragKind::Handle, jumps: false, at, moved: Box::new(moved) }
    }

    pub(super) fn probe(at: Xy, moved: impl Fn(Scene, Xy) -> Scene + 'static) -> Self {
        Self { jumps: true, ..Self::point(at, moved) }
    }

    pub(super) fn track(at: Xy, moved: impl Fn(Scene, Xy) -> Scene + 'static) -> Self {
        Self { kind: DragKind::Track, ..Self::point(at, moved) }
    }
}
