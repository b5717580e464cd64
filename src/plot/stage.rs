//! A scene at play: its run, the step and window on view, and what a pointer does to them.

use super::camera::Plane;
use super::frame::apart;
use super::views::{self, Context, Handle, Panel, PanelControl, Picture};
use super::{Size, Xy};
use crate::methods::{Mark, Moment, View, default_for};
use crate::problem::Problem;
use crate::run::Run;
use crate::scene::{Scene, Window};
use crate::text::{Error, Text};

/// The level sets are panel 0; the charts beside them follow.
const PANELS: usize = 3;

pub struct Stage {
    scene: Scene,
    run: Run,
    /// Counts the runs, so that a view can tell whether what it kept is still good.
    edition: u64,
    panels: [Panel; PANELS],
    /// The marks of the step on view, once they have been asked for.
    marks: Option<(usize, Vec<Mark>)>,
    /// While a control is dragged, every axis holds still.
    held: bool,
    framing_due: bool,
}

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
    pub fn new(scene: Scene) -> Result<Self, Error> {
        let run = scene.run()?;
        Ok(Self { scene, run, edition: 0, panels: Default::default(), marks: None, held: false, framing_due: true })
    }

    /// The scene as it would be saved: with its method, start and window spelled out.
    pub fn saved(&self) -> Scene {
        self.scene.clone().with_method(self.run.method().info().id).with_start(self.moment().setup.start.clone())
    }

    pub fn scene(&self) -> &Scene {
        &self.scene
    }

    pub fn run(&self) -> &Run {
        &self.run
    }

    pub fn moment(&self) -> Moment<'_> {
        self.run.moment(self.scene.view.step)
    }

    fn plane(&self) -> Plane {
        Plane::new(self.moment().problem().dimension(), self.scene.view.axes)
    }

    /// The two variables on view, if the problem has more.
    pub fn slice_axes(&self) -> Option<[usize; 2]> {
        match self.plane() {
            Plane::Map(axes) if self.moment().problem().dimension() > 2 => Some(axes),
            _ => None,
        }
    }

    /// Changes the scene. If the new one is refused, the old one stays.
    pub fn set(&mut self, scene: Scene) -> Result<(), Error> {
        let old = &self.scene;
        if (&scene.problem, &scene.method, &scene.options, &scene.start)
            != (&old.problem, &old.method, &old.options, &old.start)
        {
            let problem = self.moment().problem();
            self.run = if scene.problem == problem.text() { scene.run_on(problem.clone()) } else { scene.run() }?;
            (self.marks, self.edition) = (None, self.edition + 1);
        }
        self.framing_due = true;
        self.scene = scene;
        Ok(())
    }

    /// Takes typed text, and keeps as much of the rest of the scene as suits the new problem.
    pub fn retype(&mut self, text: &str) -> Result<(), Error> {
        let problem = Problem::parse(text)?;
        let mut scene = Scene { problem: text.to_owned(), ..self.scene.clone() };
        if problem.variables() != self.moment().problem().variables() {
            (scene.start, scene.view.axes, scene.view.window) = (None, None, None);
        }
        if scene.start.as_ref().is_some_and(|start| problem.undefined_at(start).is_some()) {
            scene.start = None;
        }
        // One who left the method at its default gets the default for the new kind of problem.
        let (old_default, new_default) = (default_for(self.moment().problem()), default_for(&problem));
        if new_default != old_default && self.run.method().info().id == old_default {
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

    /// Takes steps while `has_time`, and says whether the run has ended.
    pub fn work(&mut self, mut has_time: impl FnMut() -> bool) -> bool {
        if self.run.status().is_none() {
            while self.run.advance() && has_time() {}
            self.framing_due = true;
        }
        self.settle_window();
        self.run.status().is_some()
    }

    /// Takes steps until step `k` exists, and returns the step that is then nearest to it.
    pub fn reach(&mut self, k: usize) -> usize {
        while self.run.moment(k).k < k && self.run.status().is_none() {
            self.run.advance();
            self.framing_due = true;
        }
        self.run.moment(k).k
    }

    pub fn hold(&mut self, held: bool) {
        self.held = held;
    }

    fn settle_window(&mut self) {
        let (view, moment, plane) = (&self.scene.view, self.moment(), self.plane());
        if view.window.is_some() && (self.held || !self.framing_due || !(view.framed || view.follow)) {
            return;
        }
        let window = if view.follow {
            plane.following(&moment)
        } else {
            let subjects = plane.subjects(&moment);
            let wanted = plane.window_round(&moment, &subjects, 0.28);
            // A window that still serves is kept: the picture stays calm, and its grids stay good.
            let size = self.panels[0].size.unwrap_or(Size { width: 600.0, height: 600.0, ratio: 1.0 });
            let serves = |window: &Window| {
                let (frame, ideal) = (plane.frame(*window, size), plane.frame(wanted, size));
                let shown = |p: &Xy| {
                    !p[1].is_finite() || frame.rect.grown(-0.08 * size.height.min(size.width)).contains(frame.pixel(*p))
                };
                subjects.iter().all(shown)
                    && frame.x.length() <= 2.0 * ideal.x.length()
                    && frame.y.length() <= 2.0 * ideal.y.length()
            };
            view.window.filter(serves).unwrap_or(wanted)
        };
        (self.scene.view.window, self.scene.view.framed, self.framing_due) = (Some(window), true, false);
    }

    /// The views that the method offers beside the level sets, and the ones on show. The workbench needs the room of two.
    pub fn views(&self) -> (Vec<View>, Vec<View>) {
        let offered: Vec<View> =
            self.run.method().info().views.iter().copied().filter(|view| views::suits(*view, &self.moment())).collect();
        let chosen = self.scene.view.panels.iter().filter_map(|id| offered.iter().find(|view| view.id() == id));
        let mut shown: Vec<View> = Vec::new();
        for &view in chosen.clone().chain(offered.iter().filter(|view| **view != View::Workbench)) {
            if shown.len() < PANELS - 1 && !shown.contains(&view) {
                shown.push(view);
            }
        }
        let shown = if shown.contains(&View::Workbench) { vec![View::Workbench] } else { shown };
        (offered, shown)
    }

    pub fn controls(&self, view: View) -> Vec<PanelControl> {
        views::controls(view, &self.moment(), &self.scene.view)
    }

    /// Sets control number `index` of the view in `slot`.
    pub fn set_control(&mut self, slot: usize, index: usize, value: &str) -> Result<(), Error> {
        let control = self.views().1.get(slot).and_then(|&view| self.controls(view).into_iter().nth(index));
        control.map_or(Ok(()), |control| (control.set)(&mut self.scene.view, value))
    }

    /// Draws a panel. `has_time` bounds the work of a view that is refined over several frames.
    pub fn draw(
        &mut self,
        panel: usize,
        size: Size,
        has_time: &mut dyn FnMut() -> bool,
    ) -> Option<(Picture, &super::Raster)> {
        self.settle_window();
        let view = panel.checked_sub(1).and_then(|slot| self.views().1.get(slot).copied());
        let (plane, moment) = (self.plane(), self.run.moment(self.scene.view.step));
        // Marks can take many solves, so they wait for the run to end.
        if panel == 0 && moment.ending.is_some() && self.marks.as_ref().is_none_or(|(k, _)| *k != moment.k) {
            self.marks = Some((moment.k, self.run.method().marks(&moment)));
        }
        let marks = self.marks.as_ref().map_or(&[][..], |(_, marks)| marks);
        let method = self.run.method();
        let mut context = Context {
            moment,
            method,
            view: &self.scene.view,
            plane,
            marks,
            edition: self.edition,
            size,
            held: self.held,
            has_time,
        };
        let panel = self.panels.get_mut(panel)?;
        Some((panel.draw(view, &mut context), &panel.raster))
    }

    pub fn grip(&self, panel: usize, at: Xy, reach: f64) -> Grip {
        match self.panels.get(panel).and_then(|panel| panel.handle.as_ref()) {
            Some(Handle { at: None, .. }) => Grip::Track,
            Some(Handle { at: Some(handle), .. }) if apart(*handle, at) <= reach => Grip::Handle,
            _ if panel == 0 => Grip::Plane,
            _ => Grip::Nothing,
        }
    }

    /// Moves a panel's handle to the pixel `to`.
    pub fn drag(&mut self, panel: usize, to: Xy) -> Result<(), Error> {
        let Some(Panel { handle: Some(handle), .. }) = self.panels.get(panel) else { return Ok(()) };
        let scene = (handle.moved)(self.saved(), to);
        self.set(scene)
    }

    /// Magnifies the level sets by `factor` about the pixel `about`, and then shifts them by `shift` pixels.
    pub fn move_window(&mut self, factor: f64, about: Xy, shift: Xy) {
        let (Some(size), Some(window)) = (self.panels[0].size, self.scene.view.window) else { return };
        let frame = self.plane().frame(window, size);
        let (fixed, shifted) = (frame.data(about), frame.data([about[0] + shift[0], about[1] + shift[1]]));
        let side = |ends: [f64; 2], i: usize| ends.map(|end| fixed[i] + (end - shifted[i]) / factor);
        let window = Window { x: side(window.x, 0), y: side(window.y, 1) };
        if window.is_usable() {
            let view = &mut self.scene.view;
            (view.window, view.framed, view.follow) = (Some(window), false, false);
        }
    }

    /// What lies under a pixel of the level sets.
    pub fn read_out(&self, at: Xy) -> Vec<Text> {
        let Some(frame) = &self.panels[0].frame else { return Vec::new() };
        let (moment, plane) = (self.moment(), self.plane());
        views::read_out(
            &moment,
            self.run.method().info().objective(moment.problem()),
            plane,
            &plane.lift(&moment.step().x, frame.rounded(at)),
        )
    }
}

#[cfg(test)]
mod tests;
