//! A scene at play: its run, the step on view, and its panels.

mod pointer;
mod retype;
mod window;

use super::views::{self, Context, Panel, PanelControl, Picture, data};
use super::{Raster, Size};
use crate::methods::{Mark, Moment, View};
use crate::numerics::Clock;
use crate::run::{Kind, Run};
use crate::scene::Scene;
use crate::text::Error;

/// The main view is panel 0; the charts beside it follow.
const PANELS: usize = 3;

pub struct Stage {
    scene: Scene,
    pub(crate) run: Run,
    /// Counts the runs, so that a view can tell whether what it kept is still good.
    pub edition: u64,
    panels: [Panel; PANELS],
    /// The marks of the step on view, once they have been asked for.
    marks: Option<(usize, Vec<Mark>)>,
    /// While a control is dragged, every axis holds still.
    held: bool,
    framing_due: bool,
}

impl Stage {
    pub fn new(scene: Scene) -> Result<Self, Error> {
        let run = scene.run()?;
        Ok(Self { scene, run, edition: 0, panels: Default::default(), marks: None, held: false, framing_due: true })
    }

    /// The scene as it would be saved: with its method, start and window spelled out.
    pub fn saved(&self) -> Scene {
        let start = self.moment().map(|moment| moment.setup.start.clone()).or_else(|| self.scene.start.clone());
        Scene { start, ..self.scene.clone() }.with_method(self.run.info().id)
    }

    pub fn scene(&self) -> &Scene {
        &self.scene
    }

    /// The step on view.
    pub fn k(&self) -> usize {
        self.scene.view.step.min(self.run.steps().len() - 1)
    }

    /// `None` for a problem given by data.
    pub fn moment(&self) -> Option<Moment<'_>> {
        self.run.typed().map(|run| run.moment(self.k()))
    }

    /// Changes the scene. If the new one is refused, the old one stays.
    pub fn set(&mut self, scene: Scene) -> Result<(), Error> {
        let old = &self.scene;
        if (&scene.problem, &scene.method, &scene.options, &scene.start)
            != (&old.problem, &old.method, &old.options, &old.start)
        {
            let run = scene.run_after(Some(&self.run))?;
            if run.data().is_some() != self.run.data().is_some() {
                self.panels = Default::default();
            }
            (self.run, self.marks, self.edition) = (run, None, self.edition + 1);
        }
        self.framing_due = true;
        self.scene = scene;
        Ok(())
    }

    /// Takes steps while `has_time`, and says whether the run has ended.
    pub fn work(&mut self, has_time: Clock) -> bool {
        if self.run.status().is_none() {
            while self.run.advance(has_time) && has_time() {}
            self.framing_due = true;
        }
        self.settle_window();
        self.run.status().is_some()
    }

    /// Takes steps until step `k` exists, and returns the step that is then nearest to it.
    pub fn reach(&mut self, k: usize) -> usize {
        while self.run.steps().len() <= k && self.run.status().is_none() {
            self.run.advance(&mut || true);
            self.framing_due = true;
        }
        k.min(self.run.steps().len() - 1)
    }

    pub fn hold(&mut self, held: bool) {
        self.held = held;
    }

    /// The views that are offered beside the main one, and those on show. The workbench needs the room of two.
    pub fn views(&self) -> (Vec<View>, Vec<View>) {
        let offered: Vec<View> = match &self.run.kind {
            Kind::Typed(run) => self
                .run
                .info()
                .views
                .iter()
                .copied()
                .filter(|view| views::suits(*view, &run.moment(self.k())))
                .collect(),
            Kind::Data(run) => data::offered(run),
        };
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
        self.moment().map(|moment| views::controls(view, &moment, &self.scene.view)).unwrap_or_default()
    }

    /// Sets control number `index` of the view in `slot`.
    pub fn set_control(&mut self, slot: usize, index: usize, value: &str) -> Result<(), Error> {
        let control = self.views().1.get(slot).and_then(|&view| self.controls(view).into_iter().nth(index));
        control.map_or(Ok(()), |control| (control.set)(&mut self.scene.view, value))
    }

    /// Draws a panel. `has_time` bounds the work of a view that is refined over several frames.
    pub fn draw(&mut self, panel: usize, size: Size, has_time: Clock) -> Option<(Picture, &Raster)> {
        self.settle_window();
        let shown = panel.checked_sub(1).and_then(|slot| self.views().1.get(slot).copied());
        let (plane, k, view, held) = (self.plane(), self.k(), &self.scene.view, self.held);
        let panel = self.panels.get_mut(panel)?;
        let picture = match &mut self.run.kind {
            Kind::Typed(run) => {
                let (moment, method) = (run.moment(k), run.method());
                // Marks can take many solves, so they wait for the run to end.
                if shown.is_none()
                    && moment.ending.is_some()
                    && self.marks.as_ref().is_none_or(|(known, _)| *known != k)
                {
                    self.marks = Some((k, method.marks(&moment)));
                }
                let marks = self.marks.as_ref().map_or(&[][..], |(_, marks)| marks);
                panel.draw(
                    shown,
                    &mut Context { moment, method, view, plane, marks, edition: self.edition, size, held, has_time },
                )
            }
            Kind::Data(run) => {
                if shown.is_none() {
                    run.history.replay(&run.method, k, has_time);
                }
                data::draw(panel, shown, &mut data::Context { run, k, view, size, held, has_time })
            }
        };
        Some((picture, &panel.raster))
    }
}

#[cfg(test)]
mod tests;
