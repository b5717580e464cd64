//! The text of a view. A view only asks for labels. They are placed when it has been drawn, in order of importance, and
//! each takes room that no later one may use. So no two overlap and none leaves the canvas, whatever a view asks for.

mod block;
mod layout;

pub use block::{broken, label_box, width};

use super::frame::Rect;
use super::{Ink, Shape, Xy};
use crate::scene::{Layer, Layers};
use crate::text::Text;
use crate::text::typeset::{Run, runs};
use block::Block;
use layout::{Layout, Obstacles, crosses};

pub const LABEL_SIZE: f64 = 15.0;
pub const NOTE_SIZE: f64 = 13.5;
pub const SMALL_SIZE: f64 = 12.5;

/// More would only crowd a view, and each takes time to place.
const MAX_BESIDE: usize = 48;

/// Where a label may stand. The kinds are placed in this order.
enum Place {
    /// At this point or nowhere, as the value of a tick.
    Exactly(Xy),
    /// At this point, or a few lines above or below it.
    Near(Xy),
    /// In the emptiest corner of the frame. A key prefers the top left, and a note the bottom right.
    Key,
    Note,
    Beside(Beside),
    /// Across a line, at the first of these points that is clear of all else.
    Across(Vec<Xy>),
}

struct Beside {
    /// The points that it may stand beside, best first.
    spots: Vec<Xy>,
    prefers_below: bool,
    /// Whether it is left out unless there is clear room right beside a spot.
    is_minor: bool,
}

impl Place {
    fn rank(&self) -> u8 {
        match self {
            Self::Exactly(_) => 0,
            Self::Near(_) => 1,
            Self::Key => 2,
            Self::Note => 3,
            Self::Beside(_) => 4,
            Self::Across(_) => 5,
        }
    }

    fn layer(&self) -> Option<Layer> {
        match self {
            Self::Exactly(_) | Self::Near(_) | Self::Key => None,
            Self::Note | Self::Beside(_) => Some(Layer::Labels),
            Self::Across(_) => Some(Layer::LevelValues),
        }
    }
}

struct Request {
    block: Block,
    place: Place,
    /// Of the chart that it belongs to.
    frame: Rect,
}

pub struct Labels {
    frame: Rect,
    requests: Vec<Request>,
    obstacles: Obstacles,
    reserved: Vec<Rect>,
}

/// `text`, broken into lines that fit in `room`.
pub fn wrapped(text: &Text, size: f64, room: f64) -> Vec<Vec<Run>> {
    let block = Block::new(runs(text), Ink::Text, size, 0.0).fitted([room, f64::INFINITY]);
    block.lines.into_iter().map(|(runs, _)| runs).collect()
}

/// For shapes on bare paper, where a halo costs more than its label: it is kept only over what would hinder reading.
pub fn drop_idle_halos(shapes: &mut [Shape]) {
    for i in 0..shapes.len() {
        let Some(rect) = label_box(&shapes[i]).filter(|_| matches!(shapes[i], Shape::Label { halo: true, .. })) else {
            continue;
        };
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

impl Labels {
    pub fn new(frame: Rect) -> Self {
        Self { frame, requests: Vec::new(), obstacles: Obstacles::default(), reserved: Vec::new() }
    }

    /// Keeps labels off a marker, where there is other room.
    pub fn avoid(&mut self, rect: Rect) {
        self.obstacles.markers.push(rect);
    }

    /// The same for a line.
    pub fn avoid_line(&mut self, points: &[Xy]) {
        self.obstacles.add_line(points);
    }

    /// Keeps every label off `rect`.
    pub fn reserve(&mut self, rect: Rect) {
        self.reserved.push(rect);
    }

    /// Takes over the labels of another chart on the same canvas.
    pub fn append(&mut self, other: Self) {
        self.requests.extend(other.requests);
        self.reserved.extend(other.reserved);
        self.obstacles.append(other.obstacles);
    }

    fn request(&mut self, block: Block, place: Place) {
        if !block.is_empty() {
            self.requests.push(Request { block, place, frame: self.frame });
        }
    }

    /// Sets typeset text with its middle line through `at`, which is `align` of the way along it.
    pub fn set(&mut self, at: Xy, align: f64, runs: Vec<Run>, ink: Ink, size: f64) {
        self.request(Block::new(runs, ink, size, align), Place::Exactly(at));
    }

    /// The same for text that may be moved a little, and broken into lines, to find room.
    pub fn fixed(&mut self, at: Xy, align: f64, text: &Text, ink: Ink, size: f64) {
        self.request(Block::new(runs(text), ink, size, align), Place::Near(at));
    }

    /// Adds a line to the key, which says what the colours or the marks of a chart stand for.
    pub fn key(&mut self, text: &Text, ink: Ink) {
        self.add_line(Place::Key, text, ink);
    }

    /// Adds a remark on the whole view.
    pub fn note(&mut self, text: &Text, ink: Ink) {
        self.add_line(Place::Note, text, ink);
    }

    fn add_line(&mut self, place: Place, text: &Text, ink: Ink) {
        match self.requests.iter_mut().find(|own| own.place.rank() == place.rank() && own.frame == self.frame) {
            Some(own) => own.block.lines.push((runs(text), ink)),
            None => self.request(Block::new(runs(text), ink, NOTE_SIZE, 0.0), place),
        }
    }

    /// Asks for a label beside one of `spots`. Earlier requests choose first. One that finds no room there stands
    /// further off, with a leader, or else is left out.
    pub fn beside(&mut self, mut spots: Vec<Xy>, text: &Text, ink: Ink) {
        spots.retain(|&spot| self.frame.grown(0.5).contains(spot));
        let beside = Beside { spots, prefers_below: false, is_minor: false };
        self.requests.push(Request {
            block: Block::new(runs(text), ink, LABEL_SIZE, 0.5),
            place: Place::Beside(beside),
            frame: self.frame,
        });
    }

    fn amend_last(&mut self, amend: impl FnOnce(&mut Beside)) {
        if let Some(Request { place: Place::Beside(beside), .. }) = self.requests.last_mut() {
            amend(beside);
        }
    }

    /// Has the last request try the sides below its spot first.
    pub fn prefer_below(&mut self) {
        self.amend_last(|beside| beside.prefers_below = true);
    }

    /// Has the last request give way, unless there is clear room for it.
    pub fn make_minor(&mut self) {
        self.amend_last(|beside| beside.is_minor = true);
    }

    /// Asks for the value of a level line, to be set across it at one of `spots`.
    pub fn level_value(&mut self, spots: Vec<Xy>, runs: Vec<Run>) {
        self.request(Block::new(runs, Ink::Text, SMALL_SIZE, 0.5), Place::Across(spots));
    }

    /// The labels that find room, and their leaders.
    pub fn placed_within(mut self, canvas: Rect, hidden: Layers) -> Vec<Shape> {
        self.requests.retain(|Request { block, place, .. }| {
            let is_nowhere = matches!(place, Place::Beside(beside) if beside.spots.is_empty());
            !block.is_empty() && !is_nowhere && !place.layer().is_some_and(|layer| hidden.contains(layer))
        });
        self.requests.sort_by_key(|request| request.place.rank());
        let (mut layout, mut besides) = (Layout::new(canvas, self.reserved, self.obstacles), 0..MAX_BESIDE);
        for Request { block, place, frame } in self.requests {
            match place {
                Place::Exactly(at) => layout.exactly(block, at, frame),
                Place::Near(at) => layout.near(block, at, frame),
                Place::Key => layout.in_corner(block, [0.0, 0.0], frame),
                Place::Note => layout.in_corner(block, [1.0, 1.0], frame),
                Place::Beside(beside) if besides.next().is_some() => layout.beside(block, &beside, frame),
                Place::Beside(_) => {}
                Place::Across(spots) => layout.across(block, &spots, frame),
            }
        }
        layout.shapes
    }
}

#[cfg(test)]
pub(super) mod tests;
