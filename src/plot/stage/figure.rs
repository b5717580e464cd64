//! Draws the views of a figure, apart from those on screen.

use super::Stage;
use super::window::SQUARE;
use crate::methods::View;
use crate::numerics::Clock;
use crate::plot::figure::{Drawing, DrawnView, Layout, Medium, PlacedView, Style, TitledView};
use crate::plot::frame::Rect;
use crate::plot::views::{Panel, Picture, data};
use crate::plot::{FigureFormat, FigureOptions, Palette, Size};
use crate::scene::{Layer, Levels};
use crate::text::{Error, Text, excerpt, text};

/// The names of the main view.
pub const MAIN: [&str; 2] = ["levels", "main"];

/// The panel of one view in the last figure. It is kept, since a map takes seconds to compute and a preview is drawn
/// again at every choice.
pub struct FigurePanel {
    view: Option<View>,
    run_id: u64,
    panel: Panel,
}

impl Stage {
    /// The views with these `ids`; with none, those on show.
    fn named(&self, ids: &[String]) -> Result<Vec<Option<View>>, Error> {
        let (offered, shown) = self.views();
        if ids.is_empty() {
            return Ok(std::iter::once(None).chain(shown.into_iter().map(Some)).collect());
        }
        let find = |id: &String| match offered.iter().find(|view| view.id() == id) {
            None if !MAIN.contains(&id.as_str()) => {
                let known: Vec<&str> = MAIN[..1].iter().copied().chain(offered.iter().map(|view| view.id())).collect();
                Err(Error::new(text!("There is no view called “{}” here.", excerpt(id)))
                    .with_mend(text!("The views are {}.", known.join(", "))))
            }
            found => Ok(found.copied()),
        };
        ids.iter().take(12).map(find).collect()
    }

    fn main_title(&self) -> Text {
        let (Some(run), Some(step_context)) = (self.run.typed(), self.step_context()) else {
            return self.run.data().map(|run| data::title(&run.method.design.model)).unwrap_or_default();
        };
        let (problem, info) = (step_context.problem(), self.run.info());
        let is_own = self.scene.view.levels == Levels::Subproblem
            && step_context.solving().surface().is_some()
            && !info.subproblem.is_empty();
        let [kind, objective] = super::super::main_words(problem, info);
        text!(
            "{} {}, at step {}",
            kind,
            if is_own { run.method().subproblem_name(problem) } else { objective },
            self.k()
        )
    }

    fn description(&self) -> String {
        let words = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
        let problem = self.step_context().map(|step_context| words(step_context.problem().text()));
        format!("{}: {}", Text::from(self.run.info().name), problem.unwrap_or_else(|| self.main_title().to_string()))
    }

    /// The scene's large view is large here too. If it is not among `ids`, the main view is.
    pub fn layout(&self, ids: &[String], medium: Medium) -> Result<Layout, Error> {
        let views = self.named(ids)?;
        let large = [self.large_view(), None].into_iter().find(|view| views.contains(view));
        let titled = |view: Option<View>| {
            let title = self.shows(Layer::Title).then(|| view.map_or_else(|| self.main_title(), View::title));
            let has_checklist = view == Some(View::Conditions) && self.shows(Layer::Checklist);
            TitledView { view, title: title.unwrap_or_default(), has_checklist }
        };
        let small: Vec<TitledView> = views.into_iter().filter(|&view| Some(view) != large).map(titled).collect();
        Ok(Layout::new(medium, large.map(titled).as_ref(), &small))
    }

    /// Runs `draw` with the step, layers and levels of `options`. The scene is left as it was.
    pub fn with_options<T, E: From<Error>>(
        &mut self,
        options: &FigureOptions,
        draw: impl FnOnce(&mut Self) -> Result<T, E>,
    ) -> Result<T, E> {
        self.update_window();
        let mut view = options.applied_to(self.scene.view.clone())?;
        // A window that was framed round the solution would give it away.
        if view.framed && self.shows(Layer::Solution) && view.hide.contains(&Layer::Solution) {
            view.window = None;
        }
        // A window that serves on a wide screen may leave the path out of a figure.
        let own = (std::mem::replace(&mut self.scene.view, view), self.main_size, self.provisional, self.framing_due);
        (self.main_size, self.framing_due) = (SQUARE, true);
        self.update_window();
        let drawn = draw(self);
        (self.scene.view, self.main_size, self.provisional, self.framing_due) = own;
        drawn
    }

    /// The figure as outlines. `has_time` bounds the work on its maps, which the next call takes up again.
    pub fn drawing(
        &mut self,
        format: FigureFormat,
        options: &FigureOptions,
        has_time: Clock,
    ) -> Result<Drawing, Error> {
        let style = options.style(format)?;
        self.with_options(options, |stage| stage.draw_outlines(&options.views, style, has_time))
    }

    fn draw_outlines(&mut self, ids: &[String], style: Style, has_time: Clock) -> Result<Drawing, Error> {
        let layout = self.layout(ids, style.medium)?;
        let mut drawing = Drawing::new(&layout, style, self.description());
        let mut kept = std::mem::take(&mut self.figure_panels);
        kept.retain(|kept| kept.run_id == self.run_id && kept.panel.raster.palette == style.palette);
        for &PlacedView { view, at, size } in &layout.views {
            let known = kept.iter().position(|kept| kept.view == view).map(|i| kept.remove(i).panel);
            let mut panel = known.unwrap_or_default();
            panel.raster.palette = style.palette;
            panel.raster.layers.get_or_insert_default();
            let picture =
                self.draw_on(&mut panel, view, Size { width: size[0], height: size[1], ratio: 1.0 }, 1.0, has_time);
            let frame = panel.frame.map_or(Rect { min: [0.0; 2], max: size }, |frame| frame.rect);
            let layers = panel.raster.layers.as_deref().unwrap_or_default();
            let has_border = !layers.is_empty() || (view.is_none() && frame.size() == size);
            drawing.add(&DrawnView { at, frame, has_border, layers, shapes: &picture.shapes });
            drawing.is_complete &= picture.complete;
            self.figure_panels.push(FigurePanel { view, run_id: self.run_id, panel });
        }
        Ok(drawing)
    }

    /// Draws a view whole on a panel of its own, with `ratio` pixels to each of the figure's.
    pub fn draw_pixels(&mut self, placed: &PlacedView, ratio: f64, palette: Palette) -> (Picture, Panel) {
        let mut panel = Panel::default();
        panel.raster.palette = palette;
        let size = Size { width: placed.size[0], height: placed.size[1], ratio };
        (self.draw_on(&mut panel, placed.view, size, 1.0, &mut || true), panel)
    }

    /// The figure of the finished run, for a screen.
    #[cfg(test)]
    pub fn svg(&mut self, ids: &[String], palette: Palette) -> Result<String, Error> {
        self.work(&mut || true);
        let options = FigureOptions { views: ids.to_vec(), dark: palette.is_dark(), ..FigureOptions::default() };
        Ok(self.drawing(FigureFormat::Svg, &options, &mut || true)?.to_svg())
    }
}
