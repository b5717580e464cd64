//! What leaves the page: links, figures and tables.

use super::painter::Painter;
use super::{Lab, to_js, within};
use crate::plot::{FigureFormat, FigureOptions, Medium, Palette, Raster, Size};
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

    /// The figure as SVG, for `FigureOptions` in JSON. Nothing if it needs more time; the next call then goes on with it.
    pub fn svg(&mut self, options: &str, milliseconds: f64) -> Result<Option<String>, JsValue> {
        let drawing = self.stage.drawing(FigureFormat::Svg, &read(options)?, &mut within(milliseconds))?;
        Ok(drawing.is_complete.then(|| drawing.to_svg()))
    }

    pub fn tikz(&mut self, options: &str) -> Result<String, JsValue> {
        Ok(self.stage.drawing(FigureFormat::Tikz, &read(options)?, &mut || true)?.to_tikz()?)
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

    /// Paints the figure as the page would, in colour and for a screen, with `ratio` pixels to each of its own.
    /// `scratch` is painted over.
    #[wasm_bindgen(js_name = paintFigure)]
    pub fn paint_figure(
        &mut self,
        options: &str,
        ratio: f64,
        canvas: &HtmlCanvasElement,
        scratch: &HtmlCanvasElement,
    ) -> Result<(), JsValue> {
        let (options, mut ground) = (read(options)?, Raster::default());
        let size = |[width, height]: [f64; 2]| Size { width, height, ratio };
        ground.palette = if options.dark { Palette::DARK } else { Palette::default() };
        self.stage.with_options(&options, |stage| {
            let layout = stage.layout(&options.views, Medium::Screen)?;
            Painter::default().paint(canvas, size(layout.size), &mut ground, layout.titles);
            for placed in &layout.views {
                let (picture, mut panel) = stage.draw_pixels(placed, ratio, ground.palette);
                Painter::default().paint(scratch, size(placed.size), &mut panel.raster, picture.shapes);
                super::painter::copy(scratch, canvas, placed.at.map(|v| (v * ratio).round()))?;
            }
            Ok(())
        })
    }
}

fn read(options: &str) -> Result<FigureOptions, JsValue> {
    serde_json::from_str(options).map_err(|error| JsError::new(&error.to_string()).into())
}
