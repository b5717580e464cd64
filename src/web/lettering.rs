//! Sets labels on a canvas. plotters has no subscripts and measures through the DOM, so this uses the context itself.

use crate::plot::{Ink, Palette, Rect, Rgb, Shape, Xy, css, translucent};
use crate::text::typeset::{Height, Run, in_glyphs};
use wasm_bindgen::prelude::*;
use web_sys::CanvasRenderingContext2d as Context;

const MOST_KEPT: usize = 200;

#[wasm_bindgen]
extern "C" {
    /// A 2-D context, for the calls that take a string which is already in the browser.
    type Pen;
    #[wasm_bindgen(method, js_name = fillText)]
    fn write(this: &Pen, word: &JsValue, x: f64, y: f64);
    #[wasm_bindgen(method, js_name = strokeText)]
    fn outline(this: &Pen, word: &JsValue, x: f64, y: f64);
    #[wasm_bindgen(method, js_name = measureText)]
    fn measure(this: &Pen, word: &JsValue) -> web_sys::TextMetrics;
    #[wasm_bindgen(method, setter = font)]
    fn set_font(this: &Pen, font: &JsValue);
    #[wasm_bindgen(method, setter = fillStyle)]
    fn set_ink(this: &Pen, colour: &JsValue);
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Font {
    pixels: u8,
    math: bool,
}

/// A run as the browser has it. Handing a string over costs as much as drawing it.
struct Word {
    font: Font,
    text: String,
    string: JsValue,
    width: f64,
}

/// A word in its place.
pub struct Piece {
    /// The number of its label among the shapes.
    pub shape: usize,
    word: usize,
    at: Xy,
    ink: Ink,
    halo: bool,
    /// Whether it is the whole of its label.
    is_alone: bool,
}

#[derive(Default)]
pub struct Lettering {
    words: Vec<Word>,
    fonts: Vec<(Font, JsValue)>,
    inks: Vec<(Rgb, JsValue)>,
    /// Changing the font costs more than drawing a word.
    in_use: Option<Font>,
}

impl Lettering {
    /// Places the words of those `shapes` that are labels, and notes the box that holds each label in `bounds`.
    pub fn lay_out(&mut self, context: &Context, shapes: &[Shape], bounds: &mut [Rect]) -> Vec<Piece> {
        if self.words.len() > MOST_KEPT {
            self.words.clear();
        }
        self.in_use = None;
        let mut pieces = Vec::new();
        for (shape, label) in shapes.iter().enumerate() {
            let &Shape::Label { at, align, ref runs, ink, size, halo } = label else { continue };
            let (first, mut end, mut script_start, mut last_height) = (pieces.len(), 0.0, 0.0, Height::Base);
            let runs = in_glyphs(runs);
            for run in &runs {
                let (scale, rise) = run.height.setting();
                let pixels = (size * if run.math { 1.06 * scale } else { 0.92 }).round() as u8;
                let word = self.word(context, Font { math: run.math, pixels }, run);
                // A superscript stands over a subscript, not after it.
                let stacked = last_height != Height::Base && run.height != Height::Base && run.height != last_height;
                let left = if stacked { script_start } else { end };
                (script_start, last_height) = (if run.height == last_height { script_start } else { left }, run.height);
                end = f64::max(end, left + self.words[word].width);
                let at = [at[0] + left, at[1] + (0.3 - rise) * size];
                pieces.push(Piece { shape, word, at, ink, halo, is_alone: runs.len() == 1 });
            }
            pieces[first..].iter_mut().for_each(|piece| piece.at[0] -= align * end);
            // Italics lean out of their measure.
            let half = [0.5 * end + 0.2 * size, 0.8 * size];
            bounds[shape] =
                Rect::around([at[0] + (0.5 - align) * end, at[1]], half).grown(if halo { 2.0 } else { 0.0 });
        }
        pieces
    }

    /// Writes on a context whose unit is the CSS pixel.
    pub fn set(&mut self, context: &Context, mut pieces: Vec<Piece>, palette: Palette) {
        pieces.sort_by_key(|piece| self.words[piece.word].font);
        if pieces.iter().any(|piece| piece.halo) {
            context.set_line_width(3.0);
            context.set_stroke_style_str(&translucent(palette.paper, 0.85));
        }
        // A word that has neighbours gets its halo before any is written. One on its own can wait for its font's turn.
        for piece in pieces.iter().filter(|piece| piece.halo && !piece.is_alone).rev() {
            self.outline(context, piece);
        }
        let mut last_ink = None;
        for piece in &pieces {
            if piece.halo && piece.is_alone {
                self.outline(context, piece);
            }
            self.use_font(context, self.words[piece.word].font);
            if last_ink.replace(piece.ink) != Some(piece.ink) {
                let rgb = palette.rgb(piece.ink);
                context.unchecked_ref::<Pen>().set_ink(kept(&mut self.inks, rgb, || css(rgb)));
            }
            context.unchecked_ref::<Pen>().write(&self.words[piece.word].string, piece.at[0], piece.at[1]);
        }
    }

    fn outline(&mut self, context: &Context, piece: &Piece) {
        self.use_font(context, self.words[piece.word].font);
        context.unchecked_ref::<Pen>().outline(&self.words[piece.word].string, piece.at[0], piece.at[1]);
    }

    /// Its number among the words.
    fn word(&mut self, context: &Context, font: Font, run: &Run) -> usize {
        let is_run = |word: &Word| word.font == font && word.text == run.text;
        self.words.iter().position(is_run).unwrap_or_else(|| {
            let string = JsValue::from_str(&run.text);
            // The mathematical font's digits have one width, so a number that changes need not be measured again.
            let is_alike = |(a, b): (u8, u8)| a == b || (a.is_ascii_digit() && b.is_ascii_digit());
            let is_twin = |word: &&Word| {
                (word.font, word.text.len()) == (font, run.text.len())
                    && word.text.bytes().zip(run.text.bytes()).all(is_alike)
            };
            let twin = self.words.iter().rev().find(is_twin).filter(|_| font.math).map(|word| word.width);
            let width = twin.unwrap_or_else(|| {
                self.use_font(context, font);
                context.unchecked_ref::<Pen>().measure(&string).width()
            });
            self.words.push(Word { font, text: run.text.clone(), string, width });
            self.words.len() - 1
        })
    }

    fn use_font(&mut self, context: &Context, font: Font) {
        if self.in_use.replace(font) == Some(font) {
            return;
        }
        let family = if font.math { "\"proxlab math\", serif" } else { "system-ui, sans-serif" };
        context.unchecked_ref::<Pen>().set_font(kept(&mut self.fonts, font, || format!("{}px {family}", font.pixels)));
    }
}

/// The browser's copy of the string for `key`, which is handed over only once.
fn kept<K: PartialEq>(all: &mut Vec<(K, JsValue)>, key: K, string: impl FnOnce() -> String) -> &JsValue {
    let at = all.iter().position(|(known, _)| *known == key).unwrap_or_else(|| {
        all.push((key, string().into()));
        all.len() - 1
    });
    &all[at].1
}
