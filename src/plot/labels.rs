//! Puts each label where it covers least: never on another label, and off markers and lines where there is room.

use super::frame::Rect;
use super::{Ink, Shape, Xy};
use crate::text::Text;
use crate::text::typeset::{Height, Run, runs};

pub const LABEL_SIZE: f64 = 15.0;
pub const SMALL_SIZE: f64 = 12.5;

struct Request {
    /// The points that it may stand beside, best first.
    spots: Vec<Xy>,
    runs: Vec<Run>,
    ink: Ink,
    upward: f64,
}

pub struct Labels {
    bounds: Rect,
    requests: Vec<Request>,
    obstacles: Vec<Rect>,
    /// Short stretches of lines, each with the box round it.
    lines: Vec<(Rect, Vec<Xy>)>,
    /// Text that is already set.
    taken: Vec<Rect>,
    notes: usize,
    shapes: Vec<Shape>,
}

/// An estimate, since no font is known here.
pub fn width(runs: &[Run], size: f64) -> f64 {
    let em = |c: char| match c {
        ' ' | '.' | ',' | '|' | 'i' | 'l' | '(' | ')' | '′' => 0.3,
        '−' | '+' | '=' | '≤' | '≥' | '<' | '>' | '∇' | '×' | 'm' | '→' | '←' | '∑' => 0.78,
        _ => 0.53,
    };
    runs.iter()
        .map(|run| run.text.chars().map(em).sum::<f64>() * if run.height == Height::Base { size } else { 0.72 * size })
        .sum()
}

/// For shapes on bare paper, where a halo costs more than its label: it is kept only over what would hinder reading.
pub fn drop_idle_halos(shapes: &mut [Shape]) {
    for i in 0..shapes.len() {
        let Shape::Label { at, align, ref runs, size, halo: true, .. } = shapes[i] else { continue };
        // The font may be a fifth wider than the estimate.
        let width = 1.2 * width(runs, size);
        let rect = Rect::around([at[0] + (0.5 - align) * width, at[1]], [0.5 * width, 0.5 * size]);
        let is_under = |shape: &Shape| match shape {
            Shape::Line { points, stroke } => stroke.paint.ink != Ink::Grid && crosses(points, &rect),
            Shape::Area { points, paint } => paint.opacity > 0.1 && Rect::holding(points).overlaps(&rect),
            Shape::Disc { at, radius, .. } => rect.grown(*radius).contains(*at),
            Shape::Label { .. } => false,
        };
        if let (false, Shape::Label { halo, .. }) = (shapes.iter().any(is_under), &mut shapes[i]) {
            *halo = false;
        }
    }
}

fn crosses(line: &[Xy], rect: &Rect) -> bool {
    line.windows(2).any(|ends| Rect::holding(ends).overlaps(rect) && rect.clip_segment(ends[0], ends[1]).is_some())
}

impl Labels {
    pub fn new(bounds: Rect) -> Self {
        Self {
            bounds,
            requests: Vec::new(),
            obstacles: Vec::new(),
            lines: Vec::new(),
            taken: Vec::new(),
            notes: 0,
            shapes: Vec::new(),
        }
    }

    pub fn avoid(&mut self, rect: Rect) {
        self.obstacles.push(rect);
    }

    /// Keeps every label off `rect`.
    pub fn reserve(&mut self, rect: Rect) {
        self.taken.push(rect);
    }

    pub fn avoid_line(&mut self, points: &[Xy]) {
        const STRETCH: usize = 10;
        let points = &points[..points.len().min(if self.lines.len() < 150 { 201 } else { 0 })];
        for first in (0..points.len().saturating_sub(1)).step_by(STRETCH) {
            let stretch = &points[first..points.len().min(first + STRETCH + 1)];
            self.lines.push((Rect::holding(stretch).grown(0.5), stretch.to_vec()));
        }
    }

    /// Earlier requests choose first; one that finds no room is dropped.
    pub fn beside(&mut self, mut spots: Vec<Xy>, text: &Text, ink: Ink) {
        spots.retain(|&spot| self.bounds.grown(0.5).contains(spot));
        if !spots.is_empty() && !text.is_empty() && self.requests.len() < 48 {
            self.requests.push(Request { spots, runs: runs(text), ink, upward: 1.0 });
        }
    }

    /// Sets text at a given place.
    pub fn fixed(&mut self, at: Xy, align: f64, text: &Text, ink: Ink, size: f64) {
        self.set(at, align, runs(text), ink, size);
    }

    /// The same, for text that has been typeset.
    pub fn set(&mut self, at: Xy, align: f64, runs: Vec<Run>, ink: Ink, size: f64) {
        let width = width(&runs, size);
        self.taken.push(Rect::around([at[0] + (0.5 - align) * width, at[1]], [0.5 * width + 2.0, 0.55 * size]));
        self.shapes.push(Shape::Label { at, align, runs, ink, size, halo: self.bounds.contains(at) });
    }

    /// A remark on the whole view, stacked in its lower right corner.
    pub fn note(&mut self, text: &Text, ink: Ink) {
        let at = [self.bounds.max[0] - 10.0, self.bounds.max[1] - 36.0 - 19.0 * self.notes as f64];
        self.notes += 1;
        self.fixed(at, 1.0, text, ink, 13.5);
    }

    pub fn hide(&mut self, hidden: crate::scene::Layers) {
        if hidden.contains(crate::scene::Layer::Labels) {
            self.requests.clear();
        }
    }

    /// Has the last request try the sides below its spot first.
    pub fn prefer_below(&mut self) {
        if let Some(request) = self.requests.last_mut() {
            request.upward = -1.0;
        }
    }

    pub fn placed(mut self) -> Vec<Shape> {
        const SIDES: [Xy; 8] =
            [[1.0, -1.0], [1.0, 0.0], [-1.0, -1.0], [0.0, -1.0], [1.0, 1.0], [-1.0, 0.0], [-1.0, 1.0], [0.0, 1.0]];
        for Request { spots, runs, ink, upward } in std::mem::take(&mut self.requests) {
            let half = [0.5 * width(&runs, LABEL_SIZE) + 1.0, 0.58 * LABEL_SIZE];
            let mut best: Option<(f64, Xy)> = None;
            'search: for (rank, spot) in spots.iter().enumerate() {
                for (gap, side) in
                    [8.0, 17.0].into_iter().flat_map(|gap| SIDES.map(|[across, down]| (gap, [across, upward * down])))
                {
                    let clearance = if side[0] * side[1] == 0.0 { gap } else { 0.62 * gap };
                    let centre = [0, 1].map(|i| spot[i] + side[i] * (half[i] + clearance));
                    let base = 0.1 * rank as f64 + 0.05 * (gap - 8.0);
                    let is_better = |cost: f64| best.is_none_or(|best| base + cost < best.0);
                    if is_better(0.0)
                        && let Some(cost) = self.cost(Rect::around(centre, half)).filter(|&cost| is_better(cost))
                    {
                        best = Some((base + cost, centre));
                    }
                    if best.is_some_and(|best| best.0 <= 0.1 * rank as f64) {
                        break 'search;
                    }
                }
            }
            if let Some((_, at)) = best {
                self.taken.push(Rect::around(at, half));
                self.shapes.push(Shape::Label { at, align: 0.5, runs, ink, size: LABEL_SIZE, halo: true });
            }
        }
        self.shapes
    }

    fn cost(&self, rect: Rect) -> Option<f64> {
        let free = self.bounds.contains(rect.min)
            && self.bounds.contains(rect.max)
            && !self.taken.iter().any(|taken| taken.overlaps(&rect));
        free.then(|| {
            let markers = self.obstacles.iter().filter(|obstacle| obstacle.overlaps(&rect)).count();
            let crossed = self.lines.iter().any(|(round, line)| round.overlaps(&rect) && crosses(line, &rect));
            3.0 * markers as f64 + f64::from(crossed)
        })
    }
}
