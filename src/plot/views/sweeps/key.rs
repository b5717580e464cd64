//! The key above a map: swatches with their meanings, in as many rows as they need.

use crate::plot::frame::Rect;
use crate::plot::labels::{SMALL_SIZE, width};
use crate::plot::sheet::Sheet;
use crate::plot::{Ink, Paint, Shape, Size, Xy};
use crate::text::Text;
use crate::text::typeset::runs;

const ROW_HEIGHT: f64 = 17.0;
const SWATCH: f64 = 12.0;

/// One colour, or the steps of a scale of colours, and what it stands for.
pub type Entry = (Vec<Paint>, Text);

pub struct Key {
    /// Each with its top left corner.
    entries: Vec<(Xy, Entry)>,
    /// The part of the canvas that is left for the map.
    pub below: Rect,
}

fn swatch_width(paints: &[Paint]) -> f64 {
    SWATCH.max(4.0 * paints.len() as f64)
}

impl Key {
    pub fn new(size: Size, entries: impl IntoIterator<Item = Entry>) -> Self {
        let mut next = [4.0, 3.0];
        let place = |entry: Entry| {
            let length = swatch_width(&entry.0) + 4.0 + width(&runs(&entry.1), SMALL_SIZE);
            if next[0] > 4.0 && next[0] + length > size.width {
                next = [4.0, next[1] + ROW_HEIGHT];
            }
            let at = next;
            next[0] += length + 12.0;
            (at[1] < 0.4 * size.height).then_some((at, entry))
        };
        let entries: Vec<(Xy, Entry)> = entries.into_iter().map_while(place).collect();
        let top = entries.last().map_or(3.0, |(at, _)| at[1]) + SWATCH;
        Self { entries, below: Rect { min: [0.0, top], ..size.rect() } }
    }

    pub fn draw(self, sheet: &mut Sheet) {
        for ([left, top], (paints, words)) in self.entries {
            let (whole, bottom) = (swatch_width(&paints), top + SWATCH);
            for (i, &paint) in paints.iter().enumerate() {
                let [from, to] = [i, i + 1].map(|i| left.round() + whole * i as f64 / paints.len() as f64);
                sheet.push(Shape::Area { points: vec![[from, top], [to, top], [to, bottom], [from, bottom]], paint });
            }
            sheet.labels.fixed([left + whole + 4.0, top + 0.5 * SWATCH], 0.0, &words, Ink::Text, SMALL_SIZE);
        }
    }
}
