//! Views set side by side as a figure, apart from those on screen.

use super::Stage;
use crate::methods::View;
use crate::plot::frame::Rect;
use crate::plot::labels::Labels;
use crate::plot::svg::Svg;
use crate::plot::views::{Panel, Picture, data};
use crate::plot::{Ink, Palette, Shape, Size, Xy};
use crate::scene::Levels;
use crate::text::{Error, Text, excerpt, text};

/// The names of the main view.
pub const MAIN: [&str; 2] = ["levels", "main"];

const MARGIN: f64 = 12.0;
const TITLE: f64 = 26.0;

/// A view's place in a figure. `None` is the main one.
pub struct PlacedView {
    pub view: Option<View>,
    pub at: Xy,
    pub size: Xy,
}

pub struct Figure {
    pub size: Xy,
    pub views: Vec<PlacedView>,
    pub titles: Vec<Shape>,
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

    /// The main view on the left and the others beside it, two to a column. Without it, they stand in rows of three.
    pub fn figure(&self, ids: &[String]) -> Result<Figure, Error> {
        let views = self.named(ids)?;
        let (has_main, others): (bool, Vec<View>) = (views.contains(&None), views.into_iter().flatten().collect());
        let mut placed: Vec<PlacedView> = has_main
            .then_some(PlacedView { view: None, at: [MARGIN, MARGIN + TITLE], size: [620.0, 520.0] })
            .into_iter()
            .collect();
        for (i, &view) in others.iter().enumerate() {
            let is_tall = others.contains(&View::Workbench) || (has_main && others.len() == 1);
            let size = [
                if has_main { 380.0 } else { 460.0 },
                if is_tall {
                    520.0
                } else if has_main {
                    247.0
                } else {
                    340.0
                },
            ];
            let [column, row] = if !has_main {
                [i % 3, i / 3]
            } else if is_tall {
                [i, 0]
            } else {
                [i / 2, i % 2]
            }
            .map(|place| place as f64);
            let at = [
                MARGIN + if has_main { 640.0 } else { 0.0 } + column * (size[0] + 20.0),
                MARGIN + TITLE + row * (size[1] + TITLE),
            ];
            placed.push(PlacedView { view: Some(view), at, size });
        }
        let size = [0, 1].map(|i| placed.iter().map(|view| view.at[i] + view.size[i] + MARGIN).fold(0.0, f64::max));
        let mut titles = Labels::new(Rect { min: [0.0; 2], max: [0.0; 2] });
        for PlacedView { view, at, .. } in &placed {
            titles.fixed(
                [at[0], at[1] - 14.0],
                0.0,
                &view.map_or_else(|| self.main_title(), View::title),
                Ink::Text,
                16.0,
            );
        }
        Ok(Figure { size, views: placed, titles: titles.placed() })
    }

    /// Draws a view whole, on a panel of its own. With no `ratio` its level sets are outlines.
    pub fn draw_offscreen(&mut self, placed: &PlacedView, ratio: Option<f64>, palette: Palette) -> (Picture, Panel) {
        let mut panel = Panel::default();
        (panel.raster.palette, panel.raster.layers) = (palette, ratio.is_none().then(Vec::new));
        let size = Size { width: placed.size[0], height: placed.size[1], ratio: ratio.unwrap_or(1.0) };
        (self.draw_on(&mut panel, placed.view, size, 1.0, &mut || true), panel)
    }

    /// The figure of a finished run.
    pub fn svg(&mut self, ids: &[String], palette: Palette) -> Result<String, Error> {
        self.work(&mut || true);
        let figure = self.figure(ids)?;
        let problem = self
            .step_context()
            .map(|step_context| step_context.problem().text().split_whitespace().collect::<Vec<_>>().join(" "));
        let mut svg = Svg::new(
            figure.size,
            &format!(
                "{}: {}",
                Text::from(self.run.info().name),
                problem.unwrap_or_else(|| self.main_title().to_string())
            ),
            palette,
        );
        for placed in &figure.views {
            let (picture, panel) = self.draw_offscreen(placed, None, palette);
            let within = panel.frame.map_or([[0.0; 2]; 2], |frame| [frame.rect.min, frame.rect.max]);
            svg.view(placed.at, panel.raster.layers.as_deref().unwrap_or_default(), within, &picture.shapes);
        }
        svg.view([0.0; 2], &[], [[0.0; 2]; 2], &figure.titles);
        Ok(svg.finish())
    }
}
