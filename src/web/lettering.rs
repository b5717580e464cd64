//! Sets labels on a canvas. plotters has no subscripts and measures through the DOM, so this uses the context itself.
//!
//! Copying a label costs half as much as setting its runs and their halos, so each is set once, on a sheet of stamps.

use super::painter::context_of;
use crate::plot::{Palette, Rect, Rgb, Shape, Xy, css};
use crate::text::typeset::{Height, Run, italic};
use std::cell::RefCell;
use wasm_bindgen::JsCast;
use web_sys::{CanvasRenderingContext2d as Context, HtmlCanvasElement};

/// Round a label, in units of its size: room for the halo and for what leans out, and for scripts above and below.
const MARGINS: Xy = [0.4, 0.95];
const SHEET: Xy = [1024.0, 768.0];
const MOST_KEPT: usize = 400;

thread_local! {
/// For all the elements of a page.
static STAMPS: RefCell<Option<Stamps>> = const { RefCell::new(None) };
}

/// What a label looks like, wherever it stands.
#[derive(Clone, Copy, PartialEq)]
struct Look {
    size: f64,
    ratio: f64,
    colour: Rgb,
    halo: Option<Rgb>,
}

/// A label as it is laid out, in device pixels.
struct Setting {
    look: Look,
    runs: Vec<Run>,
    width: f64,
    /// For each run, its font and its offset from the start of the label.
    places: Vec<(String, Xy)>,
    /// Its corner on the sheet, if it is there.
    stamp: Option<Xy>,
}

/// A context, with the font that it was last given: changing that costs more than setting a word.
struct Pen(Context, String);

struct Stamps {
    sheet: HtmlCanvasElement,
    pen: Pen,
    kept: Vec<Setting>,
    /// Where the next stamp goes, and the bottom of its row.
    next: (Xy, f64),
    is_full: bool,
}

/// A box that holds a label for certain, with no font known.
pub fn reach(at: Xy, align: f64, runs: &[Run], size: f64) -> Rect {
    let width = 1.1 * size * runs.iter().map(|run| run.text.chars().count()).sum::<usize>() as f64;
    let [across, down] = MARGINS.map(|margin| margin * size + 2.0);
    let left = at[0] - align * width;
    Rect { min: [left - across, at[1] - down], max: [left + width + across, at[1] + down] }
}

/// Sets those of `shapes` that are labels, on a context whose unit is the device pixel.
pub fn set_labels(context: &Context, shapes: &[&Shape], ratio: f64, palette: Palette) -> Option<()> {
    let mut labels: Vec<(Xy, f64, Look, &[Run])> = Vec::new();
    for shape in shapes {
        if let Shape::Label { at, align, runs, ink, size, halo } = shape {
            let look = Look { size: *size, ratio, colour: palette.rgb(*ink), halo: halo.then_some(palette.paper) };
            labels.push((*at, *align, look, runs));
        }
    }
    let mut stamps = STAMPS.take().or_else(|| Stamps::like(&context.canvas()?))?;
    // All are stamped before any is copied, since each copy from a sheet that has changed copies the whole of it.
    let find = |stamps: &mut Stamps| -> Option<Vec<usize>> {
        labels.iter().map(|&(.., look, runs)| stamps.find(look, runs)).collect()
    };
    let mut found = find(&mut stamps)?;
    if stamps.is_full || stamps.kept.len() > MOST_KEPT {
        stamps.clear();
        found = find(&mut stamps)?;
    }
    let mut pen = Pen(context.clone(), String::new());
    for (&(at, align, _, runs), number) in labels.iter().zip(found) {
        let setting = &stamps.kept[number];
        let start = [ratio * at[0] - align * setting.width, ratio * at[1]].map(f64::round);
        let ([left, top], [across, down]) = (setting.margins(), setting.size());
        match setting.stamp {
            Some([x, y]) => context
                .draw_image_with_html_canvas_element_and_sw_and_sh_and_dx_and_dy_and_dw_and_dh(
                    &stamps.sheet,
                    x,
                    y,
                    across,
                    down,
                    start[0] - left,
                    start[1] - top,
                    across,
                    down,
                )
                .ok()?,
            None => setting.write(&mut pen, runs, start)?,
        }
    }
    STAMPS.set(Some(stamps));
    Some(())
}

impl Stamps {
    fn like(canvas: &HtmlCanvasElement) -> Option<Self> {
        let sheet: HtmlCanvasElement = canvas.clone_node().ok()?.unchecked_into();
        sheet.set_width(SHEET[0] as u32);
        sheet.set_height(SHEET[1] as u32);
        let pen = Pen(context_of(&sheet)?, String::new());
        Some(Self { sheet, pen, kept: Vec::new(), next: Default::default(), is_full: false })
    }

    fn clear(&mut self) {
        self.pen.0.clear_rect(0.0, 0.0, SHEET[0], SHEET[1]);
        (self.kept, self.next, self.is_full) = Default::default();
    }

    /// The number of a label's setting, which is made if need be.
    fn find(&mut self, look: Look, runs: &[Run]) -> Option<usize> {
        // A long number is a reading, which the next frame will have changed. All digits are equally wide.
        let is_reading = runs.iter().flat_map(|run| run.text.bytes()).filter(u8::is_ascii_digit).count() >= 4;
        let blank = |run: &Run| Run { text: run.text.replace(|c: char| c.is_ascii_digit(), "0"), ..*run };
        let blanked: Option<Vec<Run>> = is_reading.then(|| runs.iter().map(blank).collect());
        let runs = blanked.as_deref().unwrap_or(runs);
        if let Some(known) = self.kept.iter().position(|setting| setting.look == look && setting.runs == runs) {
            return Some(known);
        }
        let mut setting = Setting::new(&mut self.pen, look, runs)?;
        let ([across, down], [left, top]) = (setting.size(), setting.margins());
        if !is_reading && across <= SHEET[0] {
            let ([x, y], bottom) = self.next;
            let [x, y] = if x + across > SHEET[0] { [0.0, bottom] } else { [x, y] };
            self.is_full |= y + down > SHEET[1];
            if !self.is_full {
                setting.write(&mut self.pen, runs, [x + left, y + top])?;
                (setting.stamp, self.next) = (Some([x, y]), ([x + across, y], bottom.max(y + down)));
            }
        }
        self.kept.push(setting);
        Some(self.kept.len() - 1)
    }
}

fn glyphs(run: &Run) -> String {
    if run.italic { run.text.chars().map(italic).collect() } else { run.text.clone() }
}

impl Pen {
    fn in_font(&mut self, font: &str) -> &Context {
        if font != self.1 {
            self.0.set_font(font);
            font.clone_into(&mut self.1);
        }
        &self.0
    }
}

impl Setting {
    fn new(pen: &mut Pen, look: Look, runs: &[Run]) -> Option<Self> {
        let (mut places, unit) = (Vec::new(), look.size * look.ratio);
        let (mut end, mut script_start, mut last_height) = (0.0, 0.0, Height::Base);
        for run in runs {
            let (scale, rise) = run.height.setting();
            let (share, family) =
                if run.math { (1.06 * scale, "\"proxlab math\", serif") } else { (0.92, "system-ui, sans-serif") };
            let font = format!("{}px {family}", ((look.size * share).round() * look.ratio).round() as u32);
            let width = pen.in_font(&font).measure_text(&glyphs(run)).ok()?.width();
            // A superscript stands over a subscript, not after it.
            let stacked = last_height != Height::Base && run.height != Height::Base && run.height != last_height;
            let left = if stacked { script_start } else { end };
            (script_start, last_height) = (if run.height == last_height { script_start } else { left }, run.height);
            end = f64::max(end, left + width + if run.italic { 0.04 * unit } else { 0.0 });
            places.push((font, [left, (0.3 - rise) * unit]));
        }
        Some(Self { look, runs: runs.to_vec(), width: end, places, stamp: None })
    }

    fn margins(&self) -> Xy {
        MARGINS.map(|margin| (margin * self.look.size * self.look.ratio).ceil())
    }

    fn size(&self) -> Xy {
        [self.width.ceil() + 2.0 * self.margins()[0], 2.0 * self.margins()[1]]
    }

    fn write(&self, pen: &mut Pen, runs: &[Run], start: Xy) -> Option<()> {
        if let Some(paper) = self.look.halo {
            pen.0.set_line_width(3.0 * self.look.ratio);
            pen.0.set_stroke_style_str(&(css(paper) + "d8"));
            for (run, (font, [x, y])) in runs.iter().zip(&self.places) {
                pen.in_font(font).stroke_text(&glyphs(run), start[0] + x, start[1] + y).ok()?;
            }
        }
        pen.0.set_fill_style_str(&css(self.look.colour));
        for (run, (font, [x, y])) in runs.iter().zip(&self.places).rev() {
            pen.in_font(font).fill_text(&glyphs(run), start[0] + x, start[1] + y).ok()?;
        }
        Some(())
    }
}
