//! Where each view of a figure goes.

use super::Medium;
use crate::methods::View;
use crate::plot::labels::{broken, width};
use crate::plot::{Ink, Shape, Xy};
use crate::text::Text;
use crate::text::typeset::{Run, runs};

const TITLE_SIZE: f64 = 16.0;
/// The distance between two lines of a title.
const LEADING: f64 = 17.0;
/// On paper, a chart that is narrower than this has no room for its labels, so it gets a row to itself.
const NARROWEST: f64 = 240.0;

/// A view to be placed. `None` is the main one. A title that is hidden is empty.
pub struct TitledView {
    pub view: Option<View>,
    pub title: Text,
    pub has_checklist: bool,
}

pub struct PlacedView {
    pub view: Option<View>,
    pub at: Xy,
    pub size: Xy,
}

pub struct Layout {
    pub size: Xy,
    pub views: Vec<PlacedView>,
    pub titles: Vec<Shape>,
    medium: Medium,
}

impl Layout {
    pub fn new(medium: Medium, large: Option<&TitledView>, small: &[TitledView]) -> Self {
        let mut layout = Self { size: [0.0; 2], views: Vec::new(), titles: Vec::new(), medium };
        match medium {
            Medium::Screen => layout.arrange_on_screen(large, small),
            Medium::Paper { width } => layout.arrange_on_paper(width - 2.0 * layout.margin(), large, small),
        }
        layout
    }

    /// On paper the document has the margins. The figure needs only room for the width of its border.
    fn margin(&self) -> f64 {
        if self.medium == Medium::Screen { 12.0 } else { 1.0 }
    }

    /// The large view on the left and the others beside it, two to a column. Without it, they stand in rows of three.
    fn arrange_on_screen(&mut self, large: Option<&TitledView>, small: &[TitledView]) {
        const LARGE: Xy = [620.0, 520.0];
        const WITH_CHECKLIST: Xy = [960.0, 520.0];
        const GAP: f64 = 20.0;
        let corner = [self.margin(); 2];
        let is_tall = small.iter().any(|titled| is_workbench(titled) || titled.has_checklist)
            || (large.is_some() && small.len() == 1);
        match large {
            Some(large) if large.has_checklist => {
                self.place_beside(large, WITH_CHECKLIST, small.chunks(if is_tall { 1 } else { 2 }), 380.0, GAP)
            }
            None if small.len() == 1 && small[0].has_checklist => {
                _ = self.place_row(small, corner[1], WITH_CHECKLIST, GAP)
            }
            Some(large) => self.place_beside(large, LARGE, small.chunks(if is_tall { 1 } else { 2 }), 380.0, GAP),
            None => {
                let size = [460.0, if is_tall { LARGE[1] } else { 340.0 }];
                small.chunks(3).fold(corner[1], |top, row| self.place_row(row, top, size, GAP));
            }
        }
    }

    /// As on screen if there is room. Otherwise the large view is on top, and the others stand in rows below it.
    fn arrange_on_paper(&mut self, width: f64, large: Option<&TitledView>, small: &[TitledView]) {
        const GAP: f64 = 14.0;
        let (side, has_workbench) = (0.4 * width, large.into_iter().chain(small).any(is_workbench));
        if let Some(large) = large.filter(|_| side >= NARROWEST && (1..=2).contains(&small.len()) && !has_workbench) {
            let rest = width - GAP - side;
            return self.place_beside(large, [rest, 0.92 * rest], small.chunks(2), side, GAP);
        }
        let fitting = if has_workbench { 1 } else { ((width + GAP) / (NARROWEST + GAP)) as usize };
        let rows = small.len().div_ceil(fitting.clamp(1, 3)).max(1);
        let columns = small.len().div_ceil(rows).max(1);
        let rows = large.map(|view| (std::slice::from_ref(view), 1)).into_iter();
        let mut top = self.margin();
        for (row, columns) in rows.chain(small.chunks(columns).map(|row| (row, columns))) {
            let width = (width + GAP) / columns as f64 - GAP;
            let height = row.iter().map(|titled| height_on_paper(titled, width)).fold(0.0, f64::max);
            top = self.place_row(row, top, [width, height], GAP) + 0.5 * GAP;
        }
    }

    /// Each of the `columns` is `width` wide, and its views share the height of the large one.
    fn place_beside<'a>(
        &mut self,
        large: &TitledView,
        size: Xy,
        columns: impl Iterator<Item = &'a [TitledView]>,
        width: f64,
        gap: f64,
    ) {
        let top = self.margin();
        let bottom = self.place_row(std::slice::from_ref(large), top, size, gap);
        for (i, column) in columns.enumerate() {
            let (left, share) = (top + size[0] + gap + i as f64 * (width + gap), (bottom - top) / column.len() as f64);
            for (j, titled) in column.iter().enumerate() {
                let heading = self.heading_height(titled, width);
                self.place(titled, [left, top + j as f64 * share + heading], [width, share - heading]);
            }
        }
    }

    /// Places views of one size side by side, under their titles. Returns where the row ends.
    fn place_row(&mut self, row: &[TitledView], top: f64, size: Xy, gap: f64) -> f64 {
        let top = top + row.iter().map(|titled| self.heading_height(titled, size[0])).fold(0.0, f64::max);
        for (i, titled) in row.iter().enumerate() {
            self.place(titled, [self.margin() + i as f64 * (size[0] + gap), top], size);
        }
        top + size[1]
    }

    fn place(&mut self, TitledView { view, title, .. }: &TitledView, at: Xy, size: Xy) {
        let rise = if self.medium == Medium::Screen { 14.0 } else { 12.0 };
        for (i, runs) in self.title_lines(title, size[0]).into_iter().rev().enumerate().rev() {
            let at = [at[0], at[1] - rise - i as f64 * LEADING];
            self.titles.push(Shape::Label { at, align: 0.0, runs, ink: Ink::Text, size: TITLE_SIZE, halo: false });
        }
        self.size = [0, 1].map(|i| self.size[i].max(at[i] + size[i] + self.margin()));
        self.views.push(PlacedView { view: *view, at, size });
    }

    fn heading_height(&self, titled: &TitledView, width: f64) -> f64 {
        match self.title_lines(&titled.title, width).len() {
            0 => 0.0,
            lines => lines as f64 * LEADING + if self.medium == Medium::Screen { 9.0 } else { 3.0 },
        }
    }

    /// The title, broken at spaces into lines that fit in `room`.
    fn title_lines(&self, title: &Text, room: f64) -> Vec<Vec<Run>> {
        let (runs, size) = (runs(title), self.medium.type_size(TITLE_SIZE));
        let fits = |line: &Vec<Run>| width(line, size) <= room;
        if fits(&runs) {
            return if runs.is_empty() { Vec::new() } else { vec![runs] };
        }
        let lines = broken(&runs, size, room, false);
        if lines.iter().all(fits) { lines } else { broken(&runs, size, room, true) }
    }
}

fn is_workbench(titled: &TitledView) -> bool {
    titled.view == Some(View::Workbench)
}

/// A view grows flatter as it grows wider, so that a wide figure leaves room on its page for text.
fn height_on_paper(titled: &TitledView, width: f64) -> f64 {
    let height = match titled.view {
        Some(View::Workbench) => (0.5 * width + 240.0).max(0.7 * width),
        // A narrow one has its checklist below it.
        _ if titled.has_checklist && width < 520.0 => 0.7 * width + 230.0,
        Some(view) if !view.is_wide() => (0.3 * width + 110.0).max(0.5 * width),
        _ => (0.88 * width).min(0.4 * width + 160.0).max(0.62 * width),
    };
    height.round()
}
