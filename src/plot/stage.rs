//! The state behind one element: a scene, its run, the step on view, and its panels.

mod figure;
mod layers;
mod pointer;
mod probe;
mod retype;
mod window;

use super::pinned::PinnedRun;
use super::views::{self, Context, Panel, PanelControl, Picture, data};
use super::{Palette, Raster, Size};
use crate::methods::{Mark, StepContext, VIEW_NAMES, View};
use crate::numerics::Clock;
use crate::run::{Kind, Run, TypedRun};
use crate::scene::{Layer, Scene, ViewState};
use crate::text::{Error, excerpt, text};

/// The main view is panel 0; the charts beside it follow.
const PANELS: usize = 5;

pub struct Stage {
    scene: Scene,
    pub(crate) run: Run,
    pub pinned: Vec<PinnedRun>,
    /// The ids of the only views to show, if a host page has named them.
    only: Vec<String>,
    /// The layers that a host page has hidden.
    always_hidden: Vec<Layer>,
    /// Counts the runs, so that a view can tell whether what it kept is still good.
    pub run_id: u64,
    panels: [Panel; PANELS],
    figure_panels: Vec<figure::FigurePanel>,
    /// The marks of the step on view, once they have been asked for: with that step, and whether the solution was shown.
    marks: Option<((usize, bool), Vec<Mark>)>,
    /// While a control is dragged, every axis holds still.
    is_dragging: bool,
    /// Above 1, the level sets on screen are coarse and quick.
    pub coarseness: f64,
    framing_due: bool,
    provisional: Option<window::Provisional>,
    /// Of the main view, when it was last on screen.
    main_size: Size,
    retyped: Option<retype::Retyped>,
}

impl Stage {
    pub fn new(scene: Scene) -> Result<Self, Error> {
        let run = scene.run_after(None)?;
        let pinned = scene.view.compare.iter().map(|pin| PinnedRun::new(pin, &scene, &run)).collect();
        Ok(Self {
            scene,
            run,
            pinned,
            only: Vec::new(),
            always_hidden: Vec::new(),
            run_id: 0,
            panels: Default::default(),
            figure_panels: Vec::new(),
            marks: None,
            is_dragging: false,
            coarseness: 1.0,
            framing_due: true,
            provisional: None,
            main_size: window::SQUARE,
            retyped: None,
        })
    }

    pub fn palette(&self) -> Palette {
        self.panels[0].raster.palette
    }

    /// Forgets all that the panels keep.
    pub fn set_palette(&mut self, palette: Palette) {
        self.panels = Default::default();
        self.panels.iter_mut().for_each(|panel| panel.raster.palette = palette);
    }

    /// Shows just the views with these ids, or with none whichever the scene says. One that the method lacks is left out.
    pub fn show_only(&mut self, ids: Vec<String>) -> Result<(), Error> {
        let known = || figure::MAIN.into_iter().chain(["table"]).chain(VIEW_NAMES.iter().map(|[id, _]| *id));
        if let Some(unknown) = ids.iter().find(|id| known().all(|known| known != *id)) {
            let mend = text!("The views are {}.", known().collect::<Vec<_>>().join(", "));
            return Err(Error::new(text!("There is no view called “{}” here.", excerpt(unknown))).with_mend(mend));
        }
        self.only = ids;
        Ok(())
    }

    /// The scene as it would be saved: with its method, start and window spelled out.
    pub fn saved(&self) -> Scene {
        let start = self
            .step_context()
            .map(|step_context| step_context.setup.start.clone())
            .or_else(|| self.scene.start.clone());
        Scene { start, ..self.scene.clone() }.with_method(self.run.info().id)
    }

    pub fn scene(&self) -> &Scene {
        &self.scene
    }

    /// The step on view.
    pub fn k(&self) -> usize {
        self.scene.view.step.min(self.run.steps().len() - 1)
    }

    /// The place on the timeline. It is past the step on view where a user's path is longer than the run.
    pub fn position(&self) -> usize {
        self.scene.view.step.min(self.run.last_step_with_paths())
    }

    pub fn is_dragging(&self) -> bool {
        self.is_dragging
    }

    /// `None` for a problem given by data.
    pub fn step_context(&self) -> Option<StepContext<'_>> {
        self.run.typed().map(|run| run.step_context(self.k()))
    }

    /// Changes the scene. If the new one is refused, the old one stays.
    pub fn set(&mut self, scene: Scene) -> Result<(), Error> {
        let old = &self.scene;
        let is_same_task = (&scene.problem, &scene.start, &scene.paths) == (&old.problem, &old.start, &old.paths);
        let is_same_run = is_same_task && (&scene.method, &scene.options) == (&old.method, &old.options);
        if !is_same_run {
            let run = scene.run_after(Some(&self.run))?;
            if run.data().is_some() != self.run.data().is_some() {
                self.set_palette(self.palette());
            }
            (self.run, self.marks, self.run_id) = (run, None, self.run_id + 1);
        }
        // The page paints nothing for another tab, so the window must not move for one.
        let (view, tab) = (&self.scene.view, scene.view.tab);
        let is_only_tab = is_same_run && tab != view.tab && scene.view == ViewState { tab, ..view.clone() };
        self.framing_due |= !is_only_tab;
        let mut known = if is_same_task { std::mem::take(&mut self.pinned) } else { Vec::new() };
        let pinned = scene.view.compare.iter().map(|pin| match known.iter().position(|other| other.pin == *pin) {
            Some(at) => known.remove(at),
            None => PinnedRun::new(pin, &scene, &self.run),
        });
        let pinned = pinned.collect();
        (self.pinned, self.scene) = (pinned, scene);
        Ok(())
    }

    /// Pinned runs count too. They may end many frames after the one on view.
    fn is_running(&self) -> bool {
        let mut runs = std::iter::once(&self.run).chain(self.pinned.iter().flat_map(|other| &other.run));
        runs.any(|run| run.status().is_none())
    }

    /// Takes steps while `has_time`, and says whether all the runs have ended.
    pub fn work(&mut self, has_time: Clock) -> bool {
        self.framing_due |= self.is_running();
        while self.run.status().is_none() && self.run.advance(has_time) && has_time() {}
        let have_ended = self.run.status().is_some() && self.pinned.iter_mut().all(|other| other.work(has_time));
        self.update_window();
        have_ended
    }

    /// Takes steps until step `k` exists, and returns the step that is then nearest to it.
    pub fn reach(&mut self, k: usize) -> usize {
        while self.run.steps().len() <= k && self.run.status().is_none() {
            self.run.advance(&mut || true);
            self.framing_due = true;
        }
        k.min(self.run.last_step_with_paths())
    }

    pub fn set_dragging(&mut self, is_dragging: bool) {
        self.is_dragging = is_dragging;
    }

    /// The views that are offered beside the main one, and those on show. The workbench needs the room of two.
    pub fn views(&self) -> (Vec<View>, Vec<View>) {
        let mut offered = match &self.run.kind {
            Kind::Typed(run) => views::offered(self.run.info(), &run.step_context(self.k())),
            Kind::Data(run) => data::offered(run),
        };
        offered.extend((!self.pinned.is_empty() || self.run.has_paths()).then_some(View::Compare));
        let named = |ids: &[String]| {
            ids.iter().filter_map(|id| offered.iter().copied().find(|view| view.id() == id)).collect::<Vec<View>>()
        };
        if !self.only.is_empty() {
            let shown = named(&self.only).into_iter().take(PANELS - 1).collect();
            return (offered, shown);
        }
        let mut shown: Vec<View> = Vec::new();
        // The large view is always on show, and keeps its place if it has one.
        let (large, panels) = (named(self.scene.view.main.as_slice()), named(&self.scene.view.panels));
        for view in panels.into_iter().chain(offered.iter().copied().filter(|view| !view.is_on_request())) {
            if shown.len() < 2 && !shown.contains(&view) {
                shown.push(view);
            }
        }
        if let Some(&view) = large.first().filter(|view| !shown.contains(view)) {
            shown.insert(0, view);
            shown.truncate(2);
        }
        if shown.contains(&View::Workbench) && !large.contains(&View::Workbench) {
            shown.retain(|view| *view == View::Workbench || large.contains(view));
        }
        (offered, shown)
    }

    /// The view that is drawn large, if that is not the level sets. It is one of those on show.
    pub fn large_view(&self) -> Option<View> {
        let id = self.scene.view.main.as_deref()?;
        self.views().1.into_iter().find(|view| view.id() == id)
    }

    pub fn controls(&self, view: View) -> Vec<PanelControl> {
        self.step_context()
            .map(|step_context| views::controls(view, self.run.info(), &step_context, &self.scene.view))
            .unwrap_or_else(|| views::chart_controls(view, &self.scene.view, false))
    }

    /// Sets control number `index` of the view in `slot`.
    pub fn set_control(&mut self, slot: usize, index: usize, value: &str) -> Result<(), Error> {
        let control = self.views().1.get(slot).and_then(|&view| self.controls(view).into_iter().nth(index));
        control.map_or(Ok(()), |control| (control.set)(&mut self.scene.view, value))
    }

    /// Draws a panel. `has_time` bounds the work of a view that is refined over several frames.
    pub fn draw(&mut self, panel: usize, size: Size, has_time: Clock) -> Option<(Picture, &mut Raster)> {
        let shown = match panel {
            0 => None,
            _ => Some(*self.views().1.get(panel - 1)?),
        };
        let mut taken = std::mem::take(self.panels.get_mut(panel)?);
        taken.is_on_screen = true;
        if shown.is_none() {
            self.main_size = size;
        }
        let picture = self.draw_on(&mut taken, shown, size, self.coarseness, has_time);
        self.panels[panel] = taken;
        Some((picture, &mut self.panels[panel].raster))
    }

    fn draw_on(
        &mut self,
        panel: &mut Panel,
        shown: Option<View>,
        size: Size,
        coarseness: f64,
        has_time: Clock,
    ) -> Picture {
        self.update_window();
        let (k, hidden) = (self.k(), self.hidden());
        panel.hide(hidden);
        match (&mut self.run.kind, shown) {
            (Kind::Typed(_), None) => self.find_marks(),
            (Kind::Data(run), None) => _ = run.history.replay(&run.method, k, has_time),
            _ => {}
        }
        match &self.run.kind {
            Kind::Typed(typed) => {
                let context = self.context(typed, size, coarseness, has_time);
                panel.draw(shown, &mut Context { is_on_screen: panel.is_on_screen, ..context })
            }
            Kind::Data(run) => {
                let (compared, view, is_dragging) = ((&self.run, &self.pinned[..]), &self.scene.view, self.is_dragging);
                let mut context = data::Context { run, compared, k, view, hidden, size, is_dragging, has_time };
                data::draw(panel, shown, &mut context)
            }
        }
    }

    /// Marks can take many solves, so they wait for the run to end.
    fn find_marks(&mut self) {
        let (k, key) = (self.k(), (self.k(), self.shows(Layer::Solution)));
        let is_due = self.run.status().is_some() && self.marks.as_ref().is_none_or(|(known, _)| *known != key);
        let Some(run) = self.run.typed().filter(|_| is_due) else { return };
        self.marks = Some((key, run.method().marks(&self.disclosed(run.step_context(k)))));
    }

    fn context<'a>(&'a self, typed: &'a TypedRun, size: Size, coarseness: f64, has_time: Clock<'a>) -> Context<'a> {
        Context {
            step_context: self.disclosed(typed.step_context(self.k())),
            method: typed.method(),
            run: &self.run,
            pinned: &self.pinned,
            options: &self.scene.options,
            view: &self.scene.view,
            hidden: self.hidden(),
            plane: self.plane(),
            marks: self.marks.as_ref().map_or(&[][..], |(_, marks)| marks),
            run_id: self.run_id,
            size,
            is_on_screen: false,
            coarseness,
            is_dragging: self.is_dragging,
            has_time,
        }
    }
}

#[cfg(test)]
mod readability;
#[cfg(test)]
mod tests;
