//! Lines of text that are placed as one, and the room that they take.

use crate::plot::frame::Rect;
use crate::plot::{Ink, Shape, Xy};
use crate::text::typeset::{Height, Run};

/// From one line to the next, in units of the type's size.
const LINE_HEIGHT: f64 = 1.2;

/// An estimate, since no font is known here. It suits a wide sans-serif, and Times for mathematics.
pub fn width(runs: &[Run], size: f64) -> f64 {
    let em = |c: char, is_math: bool| match c {
        '\u{300}'..='\u{36f}' => 0.0,
        ' ' | '.' | ',' | ':' | '|' | 'i' | 'l' | '′' | '\'' => 0.3,
        '(' | ')' | '/' => 0.37,
        'f' | 'r' | 't' | 'j' if !is_math => 0.36,
        'm' | 'M' | 'W' | '%' | '…' | '→' | '←' | '∞' | '∑' | '\u{2e80}'.. => 0.95,
        '−' | '+' | '=' | '≤' | '≥' | '<' | '>' | '∇' | '×' | '√' | 'w' => 0.78,
        _ if c.is_uppercase() => 0.72,
        _ if is_math => 0.55,
        _ => 0.59,
    };
    let run_width = |run: &Run| {
        let scale = if run.height == Height::Base { 1.0 } else { run.height.setting().0 };
        scale * size * run.text.chars().map(|c| em(c, run.math)).sum::<f64>()
    };
    runs.iter().map(run_width).sum()
}

/// The room that a label takes; `None` for any other shape.
pub fn label_box(shape: &Shape) -> Option<Rect> {
    let Shape::Label { at, align, runs, size, .. } = shape else { return None };
    let width = width(runs, *size);
    Some(Rect::around([at[0] + (0.5 - align) * width, at[1]], [0.5 * width, 0.55 * size]))
}

#[derive(Clone)]
pub struct Block {
    pub lines: Vec<(Vec<Run>, Ink)>,
    pub size: f64,
    /// 0 for flush left, 0.5 for centred and 1 for flush right.
    pub align: f64,
}

impl Block {
    pub fn new(runs: Vec<Run>, ink: Ink, size: f64, align: f64) -> Self {
        Self { lines: vec![(runs, ink)], size, align }
    }

    pub fn is_empty(&self) -> bool {
        self.lines.iter().flat_map(|(runs, _)| runs).all(|run| run.text.is_empty())
    }

    pub fn line_height(&self) -> f64 {
        LINE_HEIGHT * self.size
    }

    /// Half its width and half its height.
    pub fn half(&self) -> Xy {
        let widest = self.lines.iter().map(|(runs, _)| width(runs, self.size)).fold(0.0, f64::max);
        [0.5 * widest, 0.5 * self.line_height() * self.lines.len() as f64]
    }

    /// With its lines broken at spaces to fit into `room`, and without those for which that is too low.
    pub fn fitted(mut self, [across, down]: Xy) -> Self {
        let (size, mut room) = (self.size, (down / self.line_height()).max(1.0) as usize);
        for (runs, ink) in std::mem::take(&mut self.lines) {
            let lines = if width(&runs, size) > across { broken(&runs, size, across, false) } else { vec![runs] };
            // Half a sentence could say something else.
            if lines.len() <= room {
                room -= lines.len();
                self.lines.extend(lines.into_iter().map(|line| (line, ink)));
            }
        }
        self
    }

    /// Its labels, to fill `rect`.
    pub fn shapes(self, rect: Rect, halo: bool) -> impl Iterator<Item = Shape> {
        let (size, align, pitch) = (self.size, self.align, self.line_height());
        self.lines.into_iter().enumerate().map(move |(row, (runs, ink))| {
            let at = [rect.min[0] + align * rect.size()[0], rect.min[1] + (row as f64 + 0.5) * pitch];
            Shape::Label { at, align, runs, ink, size, halo }
        })
    }
}

/// Breaks a line at the spaces of its prose. A formula stays whole, unless `in_formulas`.
pub fn broken(runs: &[Run], size: f64, room: f64, in_formulas: bool) -> Vec<Vec<Run>> {
    let pieces = runs.iter().flat_map(|run| {
        let texts = run.text.split_inclusive(|c| c == ' ' && (in_formulas || !run.math));
        texts.map(|text| Run { text: text.into(), ..*run })
    });
    let pieces: Vec<Run> = pieces.collect();
    let mut lines: Vec<Vec<Run>> = Vec::new();
    for word in pieces.split_inclusive(|piece| (in_formulas || !piece.math) && piece.text.ends_with(' ')) {
        match lines.last_mut().filter(|line| width(line, size) + width(word, size) <= room) {
            Some(line) => line.extend_from_slice(word),
            None => lines.push(word.to_vec()),
        }
    }
    for last in lines.iter_mut().filter_map(|line| line.last_mut()) {
        last.text.truncate(last.text.trim_end().len());
    }
    lines
}
