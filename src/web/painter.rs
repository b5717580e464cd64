//! Puts a picture on a canvas: its pixels through `putImageData`, and a chart's geometry through plotters-canvas.

use super::lettering::Lettering;
use crate::plot::{Dash, Paint, Palette, Raster, Rect, Shape, Size, Xy, css, drop_idle_halos, mix, translucent};
use plotters_backend::{BackendColor, BackendCoord, BackendStyle, DrawingBackend};
use plotters_canvas::CanvasBackend;
use wasm_bindgen::Clamped;
use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement, ImageData};

/// plotters-canvas takes whole coordinates only, so it is given sixteenths of a pixel on a scaled context.
const FINE: f64 = 16.0;
/// Up to so many shapes, comparing each with each saves more drawing than it costs.
const FEW: usize = 200;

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

fn context_of(canvas: &HtmlCanvasElement) -> Option<CanvasRenderingContext2d> {
    let context: CanvasRenderingContext2d = canvas.get_context("2d").ok()??.unchecked_into();
    context.set_line_join("round");
    context.set_line_cap("round");
    Some(context)
}

/// Puts one canvas onto another, `at` a pixel of it.
pub fn copy(from: &HtmlCanvasElement, to: &HtmlCanvasElement, at: Xy) -> Result<(), JsValue> {
    context_of(to).ok_or(JsValue::NULL)?.draw_image_with_html_canvas_element(from, at[0], at[1])
}

struct Drawing {
    size: Size,
    shapes: Vec<Shape>,
    /// The box that holds each shape.
    bounds: Vec<Rect>,
}

#[derive(Default)]
pub struct Painter {
    /// What a canvas without a raster shows now, so that only what changes is painted again.
    shown: Option<Drawing>,
    /// The context of the canvas, for as long as that keeps its size and with it its settings.
    surface: Option<(CanvasRenderingContext2d, CanvasBackend)>,
    lettering: Lettering,
}

/// The box and the paint of an upright rectangle, or of a thin line that runs straight across or down, such as a tick.
fn as_bar(shape: &Shape) -> Option<(Rect, Paint)> {
    let is_straight = |a: Xy, b: Xy| a[0] == b[0] || a[1] == b[1];
    match shape {
        Shape::Line { points, stroke } if stroke.width <= 1.0 && stroke.dash == Dash::Solid => {
            let &[a, b] = points.as_array()?;
            is_straight(a, b).then(|| (Rect::holding(points).grown(0.5 * stroke.width), stroke.paint))
        }
        Shape::Area { points, paint } => {
            let &[a, b, c, d] = points.as_array()?;
            let is_upright = |i: usize| a[i] == b[i] && b[1 - i] == c[1 - i] && c[i] == d[i] && d[1 - i] == a[1 - i];
            (is_upright(0) || is_upright(1)).then(|| (Rect::holding(points), *paint))
        }
        _ => None,
    }
}

/// A label is only a point, until it has been laid out.
fn bounds(shape: &Shape) -> Rect {
    let round = |points: &[Xy], margin: f64| Rect::holding(points).grown(margin + 1.0);
    match shape {
        Shape::Line { points, stroke } => round(points, 0.5 * stroke.width),
        Shape::Area { points, .. } => round(points, 0.0),
        Shape::Disc { at, radius, .. } => round(&[*at], *radius),
        Shape::Label { at, .. } => round(&[*at], 0.0),
    }
}

/// The part of a chart to paint again, which mostly spares its axes. It cuts through nothing but bars and labels,
/// since a clipped curve is smoothed a little differently.
fn changed(old: &Drawing, new: &Drawing) -> Option<Rect> {
    let is_fixture = |shape: &Shape| matches!(shape, Shape::Label { .. }) || as_bar(shape).is_some();
    let mut all: Option<Rect> = None;
    for (own, other) in [(old, &new.shapes), (new, &old.shapes)] {
        for (i, (shape, bounds)) in own.shapes.iter().zip(&own.bounds).enumerate() {
            if !(is_fixture(shape) && (other.get(i) == Some(shape) || other.contains(shape))) {
                all = Some(all.map_or(*bounds, |all| all.joined(bounds)));
            }
        }
    }
    all
}

fn pixels(size: Size) -> Xy {
    [size.width, size.height].map(|length| (length * size.ratio).round().max(1.0))
}

fn fills(raster: &Raster, size: Size) -> bool {
    let [width, height] = pixels(size);
    raster.bytes().len() as f64 == 4.0 * width * height
}

impl Painter {
    /// A canvas that cannot be drawn on is left as it is: there is nothing better to do about it.
    pub fn paint(&mut self, canvas: &HtmlCanvasElement, size: Size, raster: &mut Raster, mut shapes: Vec<Shape>) {
        if fills(raster, size) {
            shapes.iter().for_each(|shape| raster.add(shape));
            shapes.retain(|shape| matches!(shape, Shape::Label { .. }));
        }
        let is_plain = raster.bytes().is_empty();
        if is_plain && shapes.len() < FEW {
            drop_idle_halos(&mut shapes);
        }
        self.shown = match self.shown.take().filter(|old| is_plain && old.size == size) {
            Some(old) if old.shapes == shapes => Some(old),
            old => self.try_paint(canvas, size, raster, shapes, old).filter(|_| is_plain),
        };
    }

    fn try_paint(
        &mut self,
        canvas: &HtmlCanvasElement,
        size: Size,
        raster: &Raster,
        shapes: Vec<Shape>,
        old: Option<Drawing>,
    ) -> Option<Drawing> {
        let [width, height] = pixels(size);
        // Setting the size also undoes whatever a trap has left set on the context.
        if self.surface.is_none() || (canvas.width(), canvas.height()) != (width as u32, height as u32) {
            canvas.set_width(width as u32);
            canvas.set_height(height as u32);
            self.surface = None;
        }
        let fresh = || Some((context_of(canvas)?, CanvasBackend::with_canvas_object(canvas.clone())?));
        let (context, mut backend) = self.surface.take().or_else(fresh)?;
        let (scale, palette) = ([width / size.width, height / size.height], raster.palette);
        let mut new = Drawing { size, bounds: shapes.iter().map(bounds).collect(), shapes };
        let mut pieces = self.lettering.lay_out(&context, &new.shapes, &mut new.bounds);
        let part = old.filter(|old| old.shapes.len().max(new.shapes.len()) < FEW).and_then(|old| changed(&old, &new));
        let area = part.unwrap_or(Rect { min: [0.0; 2], max: [size.width, size.height] });
        let [left, top] = [0, 1].map(|i| (area.min[i] * scale[i]).floor());
        let [across, down] = [(area.max[0] * scale[0]).ceil() - left, (area.max[1] * scale[1]).ceil() - top];
        context.save();
        if part.is_some() {
            context.begin_path();
            context.rect(left, top, across, down);
            context.clip();
        }
        if !fills(raster, size) {
            context.set_fill_style_str(&css(palette.paper));
            context.fill_rect(left, top, across, down);
        }
        let is_visible = |i: usize| part.is_none_or(|part| part.grown(1.0).overlaps(&new.bounds[i]));
        let visible: Vec<&Shape> = (0..new.shapes.len()).filter(|&i| is_visible(i)).map(|i| &new.shapes[i]).collect();
        pieces.retain(|piece| is_visible(piece.shape));
        let paint = || {
            if !raster.bytes().is_empty() {
                let image = ImageData::new_with_u8_clamped_array(Clamped(raster.bytes()), raster.width as u32).ok()?;
                context.put_image_data(&image, raster.offset[0] as _, raster.offset[1] as _).ok()?;
            }
            if !fills(raster, size) {
                context.set_transform(scale[0] / FINE, 0.0, 0.0, scale[1] / FINE, 0.0, 0.0).ok()?;
                draw_geometry(&context, &mut backend, &visible, palette, raster.bytes().is_empty())?;
            }
            context.set_transform(scale[0], 0.0, 0.0, scale[1], 0.0, 0.0).ok()?;
            self.lettering.set(&context, pieces, palette);
            Some(())
        };
        let painted = paint();
        context.restore();
        self.surface = Some((context, backend));
        painted.map(|()| new)
    }
}

fn draw_geometry(
    context: &CanvasRenderingContext2d,
    backend: &mut CanvasBackend,
    shapes: &[&Shape],
    palette: Palette,
    on_paper: bool,
) -> Option<()> {
    // A dash with round ends costs twice as much, so it is cut square, and as long as the round one would look.
    let set_dash = |dash: Dash, width: f64| {
        let ends = if dash == Dash::Dashed { 0.8 * width.min(3.0) } else { 0.0 };
        let lengths =
            dash.pattern().iter().zip([ends, -ends]).map(|(length, more)| JsValue::from((length + more) * FINE));
        context.set_line_cap(if dash == Dash::Dashed { "butt" } else { "round" });
        context.set_line_dash(&lengths.collect::<js_sys::Array>())
    };
    let mut bar_paint: Option<Paint> = None;
    for (i, shape) in shapes.iter().enumerate() {
        // Half of all shapes are these, and a rectangle costs a fraction of a path.
        if let Some((rect, paint)) = as_bar(shape) {
            if i == 0 && on_paper && matches!(shape, Shape::Area { .. }) {
                // With only paper beneath it, it need not be blended pixel by pixel.
                context.set_fill_style_str(&css(mix(palette.paper, palette.rgb(paint.ink), paint.opacity)));
            } else if bar_paint.replace(paint) != Some(paint) {
                context.set_fill_style_str(&translucent(palette.rgb(paint.ink), paint.opacity));
            }
            let ([x, y], [across, down]) = (rect.min, rect.size());
            context.fill_rect(FINE * x, FINE * y, FINE * across, FINE * down);
            continue;
        }
        match shape {
            Shape::Line { points, stroke } => {
                let broken = stroke.dash != Dash::Solid;
                broken.then(|| set_dash(stroke.dash, stroke.width));
                backend.draw_path(points.iter().map(fine), &Style(stroke.paint, stroke.width, palette)).ok()?;
                broken.then(|| set_dash(Dash::Solid, 0.0));
                continue;
            }
            Shape::Area { points, paint } => {
                backend.fill_polygon(points.iter().map(fine), &Style(*paint, 0.0, palette)).ok()?
            }
            Shape::Disc { at, radius, paint } => {
                backend.draw_circle(fine(at), (radius * FINE) as u32, &Style(*paint, 0.0, palette), true).ok()?
            }
            Shape::Label { .. } => {}
        }
        bar_paint = None;
    }
    Some(())
}
