//! What leaves the page: links, figures and tables.

use super::painter::Painter;
use super::{Lab, ids, to_js};
use crate::plot::{Raster, Size};
use crate::scene::Scene;
use wasm_bindgen::prelude::*;
use web_sys::HtmlCanvasElement;

/// The trace of a whole run, for the solver without the page.
#[wasm_bindgen(unchecked_return_type = "Trace")]
pub fn solve(scene: &str) -> Result<JsValue, JsValue> {
    Ok(to_js(&Scene::read(scene)?.run()?.finish()))
}

/// The scene of a link, as JSON.
#[wasm_bindgen(js_name = sceneFromLink)]
pub fn scene_from_link(link: &str) -> Result<String, JsValue> {
    Ok(Scene::from_link(link)?.to_json())
}

#[wasm_bindgen]
impl Lab {
    /// What follows `#` in a link to the scene, unless it is too large.
    pub fn link(&self) -> Option<String> {
        self.stage.saved().to_link()
    }

    pub fn svg(&mut self, views: &str) -> Result<String, JsValue> {
        Ok(self.stage.svg(&ids(views), self.stage.palette())?)
    }

    /// The whole run so far, as `csv`, `csv-semicolon`, `tex` or `json`.
    pub fn record(&mut self, format: &str) -> String {
        let trace = self.stage.run.trace_until(usize::MAX);
        match format {
            "csv" => trace.to_csv(),
            "csv-semicolon" => trace.to_csv_with_decimal_commas(),
            "tex" => trace.to_latex(),
            _ => crate::scene::to_json(&trace),
        }
    }

    /// Paints the figure of `views` on `canvas`, with `ratio` pixels to each of its own. `scratch` is painted over.
    #[wasm_bindgen(js_name = paintFigure)]
    pub fn paint_figure(
        &mut self,
        views: &str,
        ratio: f64,
        canvas: &HtmlCanvasElement,
        scratch: &HtmlCanvasElement,
    ) -> Result<(), JsValue> {
        let (figure, mut ground) = (self.stage.figure(&ids(views))?, Raster::default());
        let size = |[width, height]: [f64; 2]| Size { width, height, ratio };
        ground.palette = self.stage.palette();
        Painter::default().paint(canvas, size(figure.size), &mut ground, figure.titles);
        for placed in &figure.views {
            let (picture, mut panel) = self.stage.draw_offscreen(placed, Some(ratio), ground.palette);
            Painter::default().paint(scratch, size(placed.size), &mut panel.raster, picture.shapes);
            super::painter::copy(scratch, canvas, placed.at.map(|v| (v * ratio).round()))?;
        }
        Ok(())
    }
}
