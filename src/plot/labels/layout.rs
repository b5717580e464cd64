//! Finds room for one label after another. All of them go through [`Layout::put`], which refuses any overlap.

use super::Beside;
use super::block::Block;
use crate::plot::frame::{Rect, distance_2d};
use crate::plot::sheet::solid;
use crate::plot::{Shape, Xy};

/// The costs of a place. That of the best place beside a label's first spot is 0.
const COVERED_MARKER: f64 = 3.0;
const CROSSED_LINE: f64 = 1.5;
const CLOSE_LABEL: f64 = 0.5;
const LATER_SPOT: f64 = 0.1;
/// How far a label may stand from its spot, and the cost of that. From `LEADER_GAP` on, a leader joins the two.
const GAPS: [(f64, f64); 5] = [(8.0, 0.0), (13.0, 0.3), (26.0, 0.9), (42.0, 1.2), (62.0, 1.7)];
const LEADER_GAP: f64 = 20.0;
/// A label that would cost more hides more than it tells.
const MAX_COST: f64 = 4.4;

/// The sides of a spot, best first, with y pointing down.
const SIDES: [Xy; 8] =
    [[1.0, -1.0], [1.0, 0.0], [-1.0, -1.0], [0.0, -1.0], [1.0, 1.0], [-1.0, 0.0], [-1.0, 1.0], [0.0, 1.0]];

pub fn crosses(line: &[Xy], rect: &Rect) -> bool {
    line.windows(2).any(|ends| Rect::holding(ends).overlaps(rect) && rect.clip_segment(ends[0], ends[1]).is_some())
}

/// What labels should not cover.
#[derive(Default)]
pub struct Obstacles {
    pub markers: Vec<Rect>,
    /// Short stretches of lines, each with the box round it.
    lines: Vec<(Rect, Vec<Xy>)>,
}

impl Obstacles {
    pub fn add_line(&mut self, points: &[Xy]) {
        const MAX_STRETCHES: usize = 300;
        let length = points.len().div_ceil(24).max(10);
        for first in (0..points.len().saturating_sub(1)).step_by(length) {
            let stretch = &points[first..points.len().min(first + length + 1)];
            if self.lines.len() < MAX_STRETCHES {
                self.lines.push((Rect::holding(stretch).grown(0.5), stretch.to_vec()));
            }
        }
    }

    pub fn append(&mut self, other: Self) {
        self.markers.extend(other.markers);
        self.lines.extend(other.lines);
    }

    fn cost(&self, rect: &Rect) -> f64 {
        let markers = self.markers.iter().filter(|marker| marker.overlaps(rect)).take(2).count();
        let lines = self.lines.iter().filter(|(round, line)| round.overlaps(rect) && crosses(line, rect)).take(2);
        COVERED_MARKER * markers as f64 + [0.0, CROSSED_LINE, 1.4 * CROSSED_LINE][lines.count()]
    }
}

pub struct Layout {
    canvas: Rect,
    taken: Vec<Rect>,
    obstacles: Obstacles,
    pub shapes: Vec<Shape>,
}

/// A place beside a spot.
struct Candidate {
    cost: f64,
    rect: Rect,
    leader: Option<[Xy; 2]>,
}

impl Layout {
    pub fn new(canvas: Rect, taken: Vec<Rect>, obstacles: Obstacles) -> Self {
        Self { canvas, taken, obstacles, shapes: Vec::new() }
    }

    fn is_free(&self, rect: &Rect) -> bool {
        // Side by side, two labels need a space between them to be read as two.
        let spaced = Rect { min: [rect.min[0] - 3.0, rect.min[1] + 0.5], max: [rect.max[0] + 3.0, rect.max[1] - 0.5] };
        self.canvas.grown(1e-6).holds(rect) && !self.taken.iter().any(|taken| taken.overlaps(&spaced))
    }

    /// Sets `block` in `rect` if that is free. In the `frame` it has a halo, since something may lie beneath it.
    fn put(&mut self, block: Block, rect: Rect, frame: Rect) {
        if self.is_free(&rect) {
            self.taken.push(rect);
            self.shapes.extend(block.shapes(rect, frame.grown(-1.0).overlaps(&rect)));
        }
    }

    fn rect_at(block: &Block, at: Xy) -> Rect {
        let half = block.half();
        Rect::around([at[0] + (1.0 - 2.0 * block.align) * half[0], at[1] + half[1] - 0.5 * block.line_height()], half)
    }

    pub fn exactly(&mut self, block: Block, at: Xy, frame: Rect) {
        let wanted = Self::rect_at(&block, at);
        let rect = wanted.moved_into(&self.canvas);
        // At the end of an axis, a value may lean inward.
        if distance_2d(rect.min, wanted.min) <= 0.4 * wanted.size()[0].max(wanted.size()[1]) {
            self.put(block, rect, frame);
        }
    }

    pub fn near(&mut self, block: Block, at: Xy, frame: Rect) {
        let block = block.fitted(self.canvas.grown(-2.0).size());
        let wanted = Self::rect_at(&block, at).moved_into(&self.canvas);
        let shifts = [0.0, 0.5, -0.5, 1.0, -1.0, 1.5, -1.5, 2.0, -2.0, 3.0, -3.0, 4.0, -4.0].into_iter();
        let mut rects = shifts.map(|rows| wanted.moved([0.0, rows * block.line_height()]));
        if let Some(rect) = rects.find(|rect| self.is_free(rect)) {
            self.put(block, rect, frame);
        }
    }

    /// `preferred` is a corner as shares of the frame's width and height, from its top left.
    pub fn in_corner(&mut self, mut block: Block, preferred: Xy, frame: Rect) {
        let [across, down] = frame.grown(-5.0).size();
        // In a small frame it is made narrower, to fit between the values of the axes. Then its last lines go.
        while !block.is_empty() {
            let narrower =
                [0.0, 50.0, 95.0].into_iter().map(|less| block.clone().fitted([across - less, f64::INFINITY]));
            let mut low_enough = narrower.filter(|block| 2.0 * block.half()[1] <= 0.8 * down);
            let found = low_enough.find_map(|block| Some((self.best_corner(block.half(), preferred, frame)?, block)));
            if let Some(((rect, align), block)) = found {
                return self.put(Block { align, ..block }, rect, frame);
            }
            block.lines.pop();
        }
    }

    /// The place, and 0 if that is on the left or 1 if it is on the right.
    fn best_corner(&self, half: Xy, [x, y]: Xy, frame: Rect) -> Option<(Rect, f64)> {
        let room = frame.grown(-5.0);
        let corners = [[x, y], [1.0 - x, y], [x, 1.0 - y], [1.0 - x, 1.0 - y]].into_iter().enumerate();
        // Other text may stand in a corner. The place then moves inward until it is clear of that.
        let places = corners.filter_map(|(rank, corner)| {
            let centre = [0, 1].map(|i| room.min[i] + half[i] + corner[i] * (room.size()[i] - 2.0 * half[i]));
            let shifts = (0..6).flat_map(|row| [0.0, 24.0, 48.0].map(|across| [across, 11.0 * f64::from(row)]));
            let inward = |shift: Xy| [0, 1].map(|i| shift[i] * (1.0 - 2.0 * corner[i]));
            let mut rects = shifts.map(|shift| Rect::around(centre, half).moved(inward(shift)));
            let rect = rects.find(|rect| frame.holds(rect) && self.is_free(&rect.grown(2.0)))?;
            Some((self.obstacles.cost(&rect) + 0.2 * rank as f64, rect, corner[0]))
        });
        places.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, rect, side)| (rect, side))
    }

    pub fn beside(&mut self, block: Block, beside: &Beside, frame: Rect) {
        let block = block.fitted([(0.8 * frame.size()[0]).max(120.0), frame.size()[1]]);
        let (half, mut best) = (block.half(), None::<Candidate>);
        let limit = if beside.is_minor { CROSSED_LINE - 0.01 } else { MAX_COST };
        for (gap, gap_cost) in GAPS.into_iter().filter(|&(gap, _)| gap < LEADER_GAP || !beside.is_minor) {
            for (rank, &spot) in beside.spots.iter().enumerate().take(if gap < LEADER_GAP { 12 } else { 3 }) {
                let base = gap_cost + LATER_SPOT * rank as f64;
                for [across, down] in SIDES {
                    let bound = best.as_ref().map_or(limit, |best| best.cost) - base;
                    if bound <= 0.0 {
                        break;
                    }
                    let side = [across, if beside.prefers_below { -down } else { down }];
                    let candidate = self.candidate(spot, side, gap, half, frame).filter(|found| found.cost < bound);
                    best = candidate.map(|found| Candidate { cost: found.cost + base, ..found }).or(best);
                }
            }
        }
        let (Some(Candidate { rect, leader, .. }), Some(&(_, ink))) = (best, block.lines.first()) else { return };
        if let Some(ends) = leader {
            self.obstacles.markers.push(Rect::holding(&ends).grown(0.5));
            self.shapes.push(Shape::Line { points: ends.into(), stroke: solid(ink.faded(0.7), 0.8) });
        }
        self.put(block, rect, frame);
    }

    fn candidate(&self, spot: Xy, side: Xy, gap: f64, half: Xy, frame: Rect) -> Option<Candidate> {
        let way = side.map(|v| if side[0] * side[1] == 0.0 { v } else { 0.66 * v });
        let along = |length: f64| [0, 1].map(|i| spot[i] + length * way[i]);
        let rect = Rect::around([0, 1].map(|i| along(gap)[i] + side[i] * half[i]), half);
        if !frame.grown(-1.0).holds(&rect) || !self.is_free(&rect) {
            return None;
        }
        let leader = (gap >= LEADER_GAP).then(|| [along(6.0), along(gap - 1.0)]);
        if leader.is_some_and(|ends| self.taken.iter().any(|taken| crosses(&ends, taken))) {
            return None;
        }
        let is_close = self.taken.iter().any(|taken| taken.overlaps(&rect.grown(6.0)));
        // The corners of a label's box are mostly empty.
        let inked = Rect::around(rect.centre(), [half[0], half[1] - 1.5]);
        Some(Candidate { cost: self.obstacles.cost(&inked) + CLOSE_LABEL * f64::from(is_close), rect, leader })
    }

    pub fn across(&mut self, block: Block, spots: &[Xy], frame: Rect) {
        let half = block.half();
        let is_clear = |rect: &Rect| {
            frame.grown(-8.0).holds(rect)
                && self.is_free(&rect.grown(7.0))
                && self.obstacles.cost(&rect.grown(4.0)) == 0.0
        };
        if let Some(rect) = spots.iter().map(|&spot| Rect::around(spot, half)).find(is_clear) {
            self.put(block, rect, frame);
        }
    }
}
