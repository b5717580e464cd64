//! Writes a drawing as a PDF of one page. Its text is set in a font that is compiled in, so no system font is needed.

use super::drawing::{Colour, Drawing, Element, Group, Label, POINTS_PER_PIXEL, Pen, corners};
use crate::plot::Xy;
use crate::plot::frame::Rect;
use crate::text::typeset::{Height, Run, italic};
use crate::text::{Error, text};
use krilla::color::{luma, rgb};
use krilla::geom::{Path, PathBuilder, Point, Transform};
use krilla::metadata::Metadata;
use krilla::num::NormalizedF32;
use krilla::page::PageSettings;
use krilla::paint::{Fill, FillRule, LineCap, LineJoin, Paint, Stroke, StrokeDash};
use krilla::surface::Surface;
use krilla::text::{Font, GlyphId, KrillaGlyph};
use skrifa::instance::{LocationRef, Size};
use skrifa::{FontRef, MetadataProvider};

/// Part of STIX Two Math, under the licence beside it. `scripts/figure-font.ts` cuts it.
static FONT: &[u8] = include_bytes!("font/stix-two-math-subset.ttf");

impl Drawing {
    pub fn to_pdf(&self) -> Result<Vec<u8>, Error> {
        self.try_pdf().ok_or_else(|| text!("The PDF could not be written.").into())
    }

    fn try_pdf(&self) -> Option<Vec<u8>> {
        let mut document = krilla::Document::new();
        let title = self.description.replace(char::is_control, " ");
        document.set_metadata(Metadata::new().title(title).creator("proxlab".into()));
        let [width, height] = self.points();
        let mut page = document.start_page_with(PageSettings::from_wh(width as f32, height as f32)?);
        let (font, metrics) = (Font::new(FONT.into(), 0)?, FontRef::new(FONT).ok()?);
        let mut writer = Writer { surface: page.surface(), font, metrics, page_left: 0.0 };
        if self.style.palette.is_dark() {
            let outlines = vec![corners(Rect { min: [0.0; 2], max: self.size })];
            writer.element(&Element::Fill { outlines, colour: Colour::opaque(self.style.palette.paper) });
        }
        self.groups.iter().for_each(|group| writer.group(group));
        drop(writer);
        page.finish();
        document.finish().ok()
    }
}

/// Lengths are converted one by one. Under a scaled page, tools that check a PDF would report the wrong size of type.
fn points(pixels: f64) -> f32 {
    (pixels * POINTS_PER_PIXEL) as f32
}

fn path(lines: &[Vec<Xy>]) -> Option<Path> {
    let mut path = PathBuilder::new();
    for (i, &[x, y]) in lines.iter().flat_map(|line| line.iter().enumerate()) {
        if i == 0 { path.move_to(points(x), points(y)) } else { path.line_to(points(x), points(y)) }
    }
    path.finish()
}

fn circle(centre: Xy, radius: f64) -> Option<Path> {
    // Four Bézier curves with handles this long are a circle to within 0.03%.
    const HANDLE: f32 = 0.5523;
    let ([x, y], r, mut path) = (centre.map(points), points(radius), PathBuilder::new());
    path.move_to(x + r, y);
    for [dx, dy] in [[r, 0.0], [0.0, r], [-r, 0.0], [0.0, -r]] {
        let [hx, hy] = [HANDLE * dx, HANDLE * dy];
        path.cubic_to(x + dx - hy, y + dy + hx, x - dy + hx, y + dx + hy, x - dy, y + dx);
    }
    path.finish()
}

/// A grey is written as one, so that a press prints it with black ink alone.
fn paint(Colour { rgb: [r, g, b], opacity }: Colour) -> (Paint, NormalizedF32) {
    let paint = if r == g && g == b { luma::Color::new(r).into() } else { rgb::Color::new(r, g, b).into() };
    (paint, NormalizedF32::new(opacity as f32).unwrap_or(NormalizedF32::ONE))
}

/// A run, as glyphs and the text that a search or a copy finds in them.
struct ShapedRun {
    text: String,
    glyphs: Vec<KrillaGlyph>,
}

struct Writer<'a> {
    surface: Surface<'a>,
    font: Font,
    metrics: FontRef<'static>,
    /// The left edge of the page, in the pixels of the view that is being written.
    page_left: f64,
}

impl Writer<'_> {
    fn group(&mut self, Group { at, frame, background, foreground }: &Group) {
        self.page_left = -at[0];
        self.surface.push_transform(&Transform::from_translate(points(at[0]), points(at[1])));
        if let Some(clip) = path(&[corners(*frame)]).filter(|_| !background.is_empty()) {
            self.surface.push_clip_path(&clip, &FillRule::NonZero);
            background.iter().for_each(|element| self.element(element));
            self.surface.pop();
        }
        foreground.iter().for_each(|element| self.element(element));
        self.surface.pop();
    }

    fn element(&mut self, element: &Element) {
        let path = match element {
            Element::Fill { outlines, colour } => {
                self.fill_with(*colour);
                path(outlines)
            }
            Element::Stroke { lines, pen } => {
                self.stroke_with(pen);
                path(lines)
            }
            Element::Disc { at, radius, colour } => {
                self.fill_with(*colour);
                circle(*at, *radius)
            }
            Element::Label(label) => return self.label(label),
        };
        path.inspect(|path| self.surface.draw_path(path));
    }

    fn fill_with(&mut self, colour: Colour) {
        let (paint, opacity) = paint(colour);
        self.surface.set_stroke(None);
        self.surface.set_fill(Some(Fill { paint, opacity, rule: FillRule::EvenOdd }));
    }

    fn stroke_with(&mut self, &Pen { colour, width, dashes }: &Pen) {
        let (paint, opacity) = paint(colour);
        let array: Vec<f32> = dashes.iter().copied().map(points).collect();
        self.surface.set_fill(None);
        self.surface.set_stroke(Some(Stroke {
            paint,
            opacity,
            width: points(width),
            line_cap: LineCap::Round,
            line_join: LineJoin::Round,
            dash: (!array.is_empty()).then_some(StrokeDash { array, offset: 0.0 }),
            ..Stroke::default()
        }));
    }

    fn label(&mut self, label: &Label) {
        let (mut placed, mut end, mut script_start, mut last_height) = (Vec::new(), 0.0, 0.0, Height::Base);
        for run in &label.runs {
            let (shaped, (scale, rise)) = (self.shape(run), run.height.setting());
            // A superscript stands over a subscript, not after it.
            let is_stacked = last_height != Height::Base && run.height != Height::Base && run.height != last_height;
            let left = if is_stacked { script_start } else { end };
            (script_start, last_height) = (if run.height == last_height { script_start } else { left }, run.height);
            let ems: f32 = shaped.glyphs.iter().map(|glyph| glyph.x_advance).sum();
            end = f64::max(end, left + f64::from(ems) * scale * label.size);
            placed.push((shaped, [left, label.baseline() - rise * label.size], scale * label.size));
        }
        self.fill_with(label.colour);
        // Characters that are written as codes take more room than was left for them.
        let label_left = (label.at[0] - label.align * end).max(self.page_left);
        for (ShapedRun { text, glyphs }, [left, baseline], size) in placed {
            let start = Point::from_xy(points(label_left + left), points(baseline));
            self.surface.draw_glyphs(start, &glyphs, self.font.clone(), &text, points(size), false);
        }
    }

    /// A character that the font lacks is written as its code, such as `[U+4E2D]`.
    fn shape(&self, run: &Run) -> ShapedRun {
        let (charmap, metrics) =
            (self.metrics.charmap(), self.metrics.glyph_metrics(Size::new(1000.0), LocationRef::default()));
        let settable = |c: char| match charmap.map(c) {
            _ if c.is_whitespace() || c.is_control() => " ".into(),
            Some(_) => c.to_string(),
            None => format!("[U+{:04X}]", u32::from(c)),
        };
        let text: String = run.text.chars().map(settable).collect();
        let glyph = |(at, c): (usize, char)| {
            let id = charmap.map(if run.italic { italic(c) } else { c })?;
            // An italic leans out of its width, into what follows.
            let reach = metrics.bounds(id).filter(|_| run.italic).map_or(0.0, |bounds| bounds.x_max);
            let advance = metrics.advance_width(id)?.max(reach) / 1000.0;
            Some(KrillaGlyph::new(GlyphId::new(id.to_u32()), advance, 0.0, 0.0, 0.0, at..at + c.len_utf8(), None))
        };
        ShapedRun { glyphs: text.char_indices().filter_map(glyph).collect(), text }
    }
}
