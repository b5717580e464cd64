//! The part of the plane that the main view shows.

use super::Stage;
use crate::plot::camera::Plane;
use crate::plot::frame::{Frame, Scale};
use crate::plot::views::{data, own_paths};
use crate::plot::{Size, Xy};
use crate::scene::{Layer, Window};

/// The size that a window must suit where there is no screen to suit.
pub const SQUARE: Size = Size { width: 600.0, height: 600.0, ratio: 1.0 };

/// A window that was framed round a part of a run. Which part depends on the machine's speed, so the window is not
/// kept once the run has ended.
#[derive(Clone, Copy)]
pub struct Provisional {
    window: Window,
    /// The window before the run began.
    earlier: Option<Window>,
}

impl Stage {
    pub(super) fn plane(&self) -> Plane {
        self.step_context()
            .map_or(Plane::Graph, |step_context| Plane::new(step_context.problem().dimension(), self.scene.view.axes))
    }

    /// The two variables on view, if the problem has more.
    pub fn slice_axes(&self) -> Option<[usize; 2]> {
        match self.plane() {
            Plane::LevelSets(axes) if self.step_context()?.problem().dimension() > 2 => Some(axes),
            _ => None,
        }
    }

    /// Whether the main view can be panned and zoomed.
    pub fn is_movable(&self) -> bool {
        self.run.data().is_none_or(|run| !data::is_listed(&run.method.design.model))
    }

    pub(super) fn update_window(&mut self) {
        let (view, Some(run), plane) = (&self.scene.view, self.run.typed(), self.plane()) else { return };
        let mut step_context = self.disclosed(run.step_context(view.step));
        let shows_solution = self.shows(Layer::Solution);
        if !shows_solution {
            // The first step of a fast method is the solution already.
            step_context.steps = &step_context.steps[..=step_context.k];
        }
        if view.window.is_some() && (self.is_dragging || !self.framing_due || !(view.framed || view.follow)) {
            return;
        }
        let provisional = self.provisional.filter(|provisional| Some(provisional.window) == view.window);
        let (earlier, is_running) = (provisional.map_or(view.window, |own| own.earlier), self.is_running());
        let window = if view.follow {
            plane.following(&step_context)
        } else {
            let points_to_show = {
                let pinned = self
                    .pinned
                    .iter()
                    .flat_map(|other| &other.run)
                    .flat_map(|run| run.steps().iter().take(if shows_solution { 50 } else { step_context.k + 1 }))
                    .map(|step| step.x.clone());
                plane.points_to_show(
                    &step_context,
                    pinned
                        .chain(own_paths::framed(&self.run, (!shows_solution).then_some(view.step)))
                        .chain(run.method().framed(&step_context))
                        .collect(),
                )
            };
            let probe = self.probe_to_frame().map(|x| plane.project(&step_context, &x));
            let points_to_show: Vec<Xy> = points_to_show.into_iter().chain(probe).collect();
            let wanted = plane.window_round(&step_context, &points_to_show, self.window_margin());
            // A window that still serves is kept: the picture stays calm, and its grids stay good.
            let size = self.main_size;
            let serves = |window: &Window| {
                let (frame, ideal) = (plane.frame(*window, size), plane.frame(wanted, size));
                let shown = |p: &Xy| {
                    !p[1].is_finite() || frame.rect.grown(-0.08 * size.height.min(size.width)).contains(frame.pixel(*p))
                };
                points_to_show.iter().all(shown)
                    && frame.x.length() <= 2.0 * ideal.x.length()
                    && frame.y.length() <= 2.0 * ideal.y.length()
            };
            let kept = if is_running { view.window } else { earlier };
            kept.filter(serves).unwrap_or(wanted)
        };
        self.provisional = is_running.then_some(Provisional { window, earlier });
        (self.scene.view.window, self.scene.view.framed, self.framing_due) = (Some(window), true, false);
    }

    /// Magnifies the main view by `factor` about the pixel `about`, and then shifts it by `shift` pixels.
    pub fn move_window(&mut self, factor: f64, about: Xy, shift: Xy) {
        let (size, Some(drawn), true) = (self.main_size, self.panels[0].frame, self.is_movable()) else {
            return;
        };
        // Data are moved only along their entries.
        let window = self.scene.view.window.unwrap_or(Window { x: drawn.x.ends, y: [0.0, 1.0] });
        let is_data = self.run.data().is_some();
        let frame =
            if is_data { Frame { x: Scale::linear(window.x), ..drawn } } else { self.plane().frame(window, size) };
        let (fixed, shifted) = (frame.data(about), frame.data([about[0] + shift[0], about[1] + shift[1]]));
        let side = |ends: [f64; 2], i: usize| ends.map(|end| fixed[i] + (end - shifted[i]) / factor);
        let window = Window { x: side(window.x, 0), y: if is_data { window.y } else { side(window.y, 1) } };
        if window.is_usable() {
            let view = &mut self.scene.view;
            (view.window, view.framed, view.follow) = (Some(window), false, false);
        }
    }
}
