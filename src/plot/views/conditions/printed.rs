//! The checklist as part of an exported figure: beside the picture if the figure is wide, and else below it.

use super::Checklist;
use crate::plot::labels::wrapped;
use crate::plot::sheet::{Sheet, solid};
use crate::plot::{Ink, Shape, Size, Xy};
use crate::text::typeset::Run;
use crate::text::{Text, text};

/// The room of a tick, and the gap between the picture and the list.
const INDENT: f64 = 18.0;
/// A picture must keep at least this height. If it would not, only the conclusion is printed.
const LOWEST_PICTURE: f64 = 170.0;

/// A sentence, broken into lines.
struct Item {
    /// The verdict of a check; `None` for the heading and the conclusion.
    mark: Option<Option<bool>>,
    lines: Vec<Vec<Run>>,
}

pub struct PrintedChecklist {
    /// What is left for the picture.
    pub picture: Size,
    corner: Xy,
    type_size: f64,
    items: Vec<Item>,
}

impl PrintedChecklist {
    pub fn new(checklist: &Checklist, whole: Size) -> Self {
        let is_beside = whole.width >= 520.0 && whole.width >= 1.15 * whole.height;
        let width = if is_beside { (0.44 * whole.width).min(380.0) } else { whole.width };
        let type_size = if whole.width >= 800.0 { 15.0 } else { 12.5 };
        let item = |mark: Option<Option<bool>>, sentence: &Text| Item {
            mark,
            lines: wrapped(sentence, type_size, width - if mark.is_some() { INDENT } else { 0.0 }),
        };
        let checks = checklist.checks.iter();
        let checks =
            checks.map(|check| item(Some(check.holds), &text!("{}: {}", check.name.clone(), check.detail.clone())));
        let items =
            [item(None, &checklist.heading)].into_iter().chain(checks).chain([item(None, &checklist.conclusion)]);
        let mut list = Self { picture: whole, corner: [0.0; 2], type_size, items: items.collect() };
        if list.height() > whole.height - if is_beside { 0.0 } else { LOWEST_PICTURE } {
            list.items.drain(..list.items.len() - 1);
        }
        if is_beside {
            list.picture.width = whole.width - width - INDENT;
            list.corner = [whole.width - width, 0.0];
        } else {
            list.picture.height = (whole.height - list.height() - 8.0).max(0.5 * whole.height).floor();
            list.corner = [0.0, list.picture.height + 8.0];
        }
        list
    }

    /// From one line to the next, and the further gap after an item.
    fn spacing(&self) -> (f64, f64) {
        (1.3 * self.type_size, (self.type_size - 12.0) * 3.0)
    }

    fn height(&self) -> f64 {
        let (pitch, gap) = self.spacing();
        self.items.iter().map(|item| item.lines.len() as f64 * pitch + gap).sum()
    }

    pub fn draw(self, sheet: &mut Sheet) {
        let ((pitch, gap), [left, mut top]) = (self.spacing(), self.corner);
        for Item { mark, lines } in self.items {
            if let Some(holds) = mark {
                tick(sheet, [left + 6.0, top + 0.5 * pitch], holds);
            }
            for runs in lines {
                let at = [left + if mark.is_some() { INDENT } else { 0.0 }, top + 0.5 * pitch];
                sheet.push(Shape::Label { at, align: 0.0, runs, ink: Ink::Text, size: self.type_size, halo: false });
                top += pitch;
            }
            top += gap;
        }
    }
}

/// A tick, a cross or a dash. They are lines, since a font may lack them.
fn tick(sheet: &mut Sheet, at: Xy, holds: Option<bool>) {
    let (strokes, ink): (&[&[Xy]], Ink) = match holds {
        Some(true) => (&[&[[-4.5, 0.0], [-1.5, 3.5], [4.5, -4.5]]], Ink::Second),
        Some(false) => (&[&[[-4.0, -4.0], [4.0, 4.0]], &[[-4.0, 4.0], [4.0, -4.0]]], Ink::Infeasible),
        None => (&[&[[-3.5, 0.0], [3.5, 0.0]]], Ink::Muted),
    };
    for stroke in strokes {
        let points = stroke.iter().map(|[x, y]| [at[0] + x, at[1] + y]).collect();
        sheet.push(Shape::Line { points, stroke: solid(ink, 1.8) });
    }
}
