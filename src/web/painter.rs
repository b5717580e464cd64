//! Puts a picture on a canvas: its pixels through `putImageData`, and its geometry through plotters-canvas.

use crate::order::Order;
use crate::plot::{Dash, Paint, Palette, Raster, Rgb, Shape, Size, Stroke, Xy, css};
use crate::text::typeset::{Height, Run, italic};
use plotters_backend::{BackendColor, BackendCoord, BackendStyle, DrawingBackend};
use plotters_canvas::CanvasBackend;
use std::collections::hash_map::{Entry, HashMap};
use wasm_bindgen::Clamped;
use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement, ImageData};

/// plotters-canvas takes whole coordinates only, so it is given sixteenths of a pixel on a scaled context.
const FINE: f64 = 16.0;

#[wasm_bindgen]
extern "C" {
    /// A 2-D context, for the calls that take a string which is already in the browser.
    type Pen;
    #[wasm_bindgen(method, js_name = fillText)]
    fn write(this: &Pen, word: &JsValue, x: f64, y: f64);
    #[wasm_bindgen(method, js_name = strokeText)]
    fn outline(this: &Pen, word: &JsValue, x: f64, y: f64);
    #[wasm_bindgen(method, setter = font)]
    fn set_font(this: &Pen, font: &JsValue);
    #[wasm_bindgen(method, setter = fillStyle)]
    fn set_fill(this: &Pen, colour: &JsValue);
    #[wasm_bindgen(method, js_name = measureText)]
    fn measure(this: &Pen, word: &JsValue) -> web_sys::TextMetrics;
}

struct Style(Paint, f64, Palette);

impl BackendStyle for Style {
    fn color(&self) -> BackendColor {
        BackendColor { alpha: self.0.opacity, rgb: self.2.rgb(self.0.ink).into() }
    }

    fn stroke_width(&self) -> u32 {
        (self.1 * FINE).round() as u32
    }
}

fn fine(p: &Xy) -> BackendCoord {
    ((p[0] * FINE).round() as i32, (p[1] * FINE).round() as i32)
}

/// Puts one canvas onto another, `at` a pixel of it.
pub fn copy(from: &HtmlCanvasElement, to: &HtmlCanvasElement, at: Xy) -> Result<(), JsValue> {
    let context: CanvasRenderingContext2d = to.get_context("2d")?.ok_or(JsValue::NULL)?.unchecked_into();
    context.reset_transform()?;
    context.draw_image_with_html_canvas_element(from, at[0], at[1])
}

#[derive(Default)]
pub struct Painter {
    /// What a canvas without a raster shows now, so that an unchanged chart is not painted again.
    shown: Option<(Size, Vec<Shape>)>,
    /// Each word that has been set, with its width. Handing a string to the browser costs as much as drawing it.
    words: HashMap<(Font, String), (JsValue, f64)>,
    fonts: Vec<(Font, JsValue)>,
    colours: Vec<(Rgb, JsValue)>,
}

/// The string that stands for `key`, handed to the browser once.
fn kept<Key: Copy + PartialEq>(known: &mut Vec<(Key, JsValue)>, key: Key, write: fn(Key) -> String) -> &JsValue {
    let at = known.iter().position(|(other, _)| *other == key).unwrap_or_else(|| {
        known.truncate(100);
        known.push((key, write(key).into()));
        known.len() - 1
    });
    &known[at].1
}

/// The corner and the sides of a thin line that runs straight across or down, such as a tick or a grid line.
fn as_bar(points: &[Xy], stroke: &Stroke) -> Option<[f64; 4]> {
    let (&[a, b], half) = (points.as_array()?, 0.5 * stroke.width);
    let is_bar = (a[0] == b[0] || a[1] == b[1])
        && stroke.width <= 1.0
        && stroke.dash == Dash::Solid
        && stroke.paint.opacity == 1.0;
    is_bar.then(|| {
        [
            a[0].min(b[0]) - half,
            a[1].min(b[1]) - half,
            (a[0] - b[0]).abs() + stroke.width,
            (a[1] - b[1]).abs() + stroke.width,
        ]
    })
}

impl Painter {
    /// A canvas that cannot be drawn on is left as it is: there is nothing better to do about it.
    pub fn paint(&mut self, canvas: &HtmlCanvasElement, size: Size, raster: &Raster, shapes: Vec<Shape>) {
        let plain = raster.bytes().is_empty();
        if !(plain && self.shown.as_ref().is_some_and(|shown| shown.0 == size && shown.1 == shapes)) {
            let painted = self.try_paint(canvas, size, raster, &shapes).is_some();
            self.shown = (plain && painted).then_some((size, shapes));
        }
    }

    fn try_paint(&mut self, canvas: &HtmlCanvasElement, size: Size, raster: &Raster, shapes: &[Shape]) -> Option<()> {
        let palette = raster.palette;
        let [width, height] = [size.width, size.height].map(|length| (length * size.ratio).round().max(1.0) as u32);
        if (canvas.width(), canvas.height()) != (width, height) {
            canvas.set_width(width);
            canvas.set_height(height);
        }
        let context: CanvasRenderingContext2d = canvas.get_context("2d").ok()??.unchecked_into();
        let pen: &Pen = context.unchecked_ref();
        let scale = |unit: f64| {
            context.set_transform(
                f64::from(width) / size.width / unit,
                0.0,
                0.0,
                f64::from(height) / size.height / unit,
                0.0,
                0.0,
            )
        };
        // Clearing it tells the browser that the old pixels need not be copied.
        context.reset_transform().ok()?;
        context.clear_rect(0.0, 0.0, width.into(), height.into());
        scale(FINE).ok()?;
        if raster.bytes().len() != 4 * width as usize * height as usize {
            pen.set_fill(kept(&mut self.colours, palette.paper, css));
            context.fill_rect(0.0, 0.0, FINE * size.width, FINE * size.height);
        }
        if !raster.bytes().is_empty() {
            let image = ImageData::new_with_u8_clamped_array(Clamped(raster.bytes()), raster.width as u32).ok()?;
            context.put_image_data(&image, raster.offset[0] as _, raster.offset[1] as _).ok()?;
        }
        context.set_line_join("round");
        context.set_line_cap("round");

        let mut backend = CanvasBackend::with_canvas_object(canvas.clone())?;
        let set_dash = |dash: Dash| {
            context.set_line_dash(
                &dash.pattern().iter().map(|length| JsValue::from(length * FINE)).collect::<js_sys::Array>(),
            )
        };
        for shape in shapes {
            match shape {
                Shape::Line { points, stroke } => {
                    // Half of all lines are these, and a rectangle costs a fraction of a path.
                    if let Some([x, y, across, down]) = as_bar(points, stroke) {
                        pen.set_fill(kept(&mut self.colours, palette.rgb(stroke.paint.ink), css));
                        context.fill_rect(FINE * x, FINE * y, FINE * across, FINE * down);
                        continue;
                    }
                    let broken = stroke.dash != Dash::Solid;
                    broken.then(|| set_dash(stroke.dash));
                    backend.draw_path(points.iter().map(fine), &Style(stroke.paint, stroke.width, palette)).ok()?;
                    broken.then(|| set_dash(Dash::Solid));
                }
                Shape::Area { points, paint } => {
                    backend.fill_polygon(points.iter().map(fine), &Style(*paint, 0.0, palette)).ok()?
                }
                Shape::Disc { at, radius, paint } => {
                    backend.draw_circle(fine(at), (radius * FINE) as u32, &Style(*paint, 0.0, palette), true).ok()?
                }
                Shape::Label { .. } => {}
            }
        }

        // Text is set directly: plotters has no subscripts, and measures through the DOM.
        scale(1.0).ok()?;
        let mut pieces = Vec::new();
        for shape in shapes {
            if let Shape::Label { at, align, runs, ink, size, halo } = shape {
                let placed = self.lay_out(&context, runs, *size)?;
                let width = placed.iter().map(|(_, _, _, end)| *end).fold(0.0, f64::max);
                pieces.extend(
                    placed.into_iter().map(|(font, text, [x, y], _)| {
                        (font, *ink, *halo, text, [at[0] - align * width + x, at[1] + y])
                    }),
                );
            }
        }
        // Changing the font costs more than drawing a word, so the pieces go in order of font.
        pieces.order_by(|(font, ..)| f64::from(font.pixels) + if font.math { 0.5 } else { 0.0 });
        context.set_line_width(3.0);
        context.set_stroke_style_str(&(css(palette.paper) + "d8"));
        let (mut last_font, mut last_ink) = (None, None);
        for is_halo in [true, false] {
            for (font, ink, _, text, [x, y]) in pieces.iter().filter(|piece| piece.2 || !is_halo) {
                if last_font.replace(*font) != Some(*font) {
                    pen.set_font(kept(&mut self.fonts, *font, Font::css));
                }
                if !is_halo && last_ink.replace(*ink) != Some(*ink) {
                    pen.set_fill(kept(&mut self.colours, palette.rgb(*ink), css));
                }
                if is_halo { pen.outline(text, *x, *y) } else { pen.write(text, *x, *y) }
            }
        }
        Some(())
    }

    /// Each run's font and text, its offset from the start of the label, and where it ends.
    fn lay_out(
        &mut self,
        context: &CanvasRenderingContext2d,
        runs: &[Run],
        size: f64,
    ) -> Option<Vec<(Font, JsValue, Xy, f64)>> {
        if self.words.len() > 2000 {
            self.words.clear();
        }
        let mut placed = Vec::with_capacity(runs.len());
        let (mut end, mut script_start, mut last_height) = (0.0, 0.0, Height::Base);
        for run in runs {
            let (scale, rise) = run.height.setting();
            let font =
                Font { math: run.math, pixels: (size * if run.math { 1.06 * scale } else { 0.92 }).round() as u8 };
            let key = (font, if run.italic { run.text.chars().map(italic).collect() } else { run.text.clone() });
            let (word, width) = match self.words.entry(key) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(new) => {
                    let word = JsValue::from(&new.key().1);
                    context.set_font(&font.css());
                    let width = context.unchecked_ref::<Pen>().measure(&word).width();
                    new.insert((word, width))
                }
            };
            // A superscript stands over a subscript, not after it.
            let stacked = last_height != Height::Base && run.height != Height::Base && run.height != last_height;
            let left = if stacked { script_start } else { end };
            (script_start, last_height) = (if run.height == last_height { script_start } else { left }, run.height);
            end = f64::max(end, left + *width + if run.italic { 0.04 * size } else { 0.0 });
            placed.push((font, word.clone(), [left, (0.3 - rise) * size], end));
        }
        Some(placed)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Font {
    math: bool,
    pixels: u8,
}

impl Font {
    fn css(self) -> String {
        format!("{}px {}", self.pixels, if self.math { "\"proxlab math\", serif" } else { "system-ui, sans-serif" })
    }
}
