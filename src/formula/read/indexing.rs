//! Which entries an index picks, and over which values an index runs.

use super::shape::{Operand, Orientation, Shape, mismatch};
use super::source::{Source, Span};
use super::syntax::{Binder, IndexStyle, IndexUse};
use crate::text::{Error, text};
use std::ops::Range;

/// A subscript with its formulas evaluated.
#[derive(Clone, Copy)]
pub enum Pick {
    At(i64),
    Slice(Option<i64>, Option<i64>),
}

impl Pick {
    /// The indices, if they name one entry and none counts from the end.
    pub fn entry(picks: &[Pick]) -> Option<Vec<i64>> {
        picks.iter().map(|pick| if let Pick::At(index @ 0..) = *pick { Some(index) } else { None }).collect()
    }
}

/// The shape of an array, and the number of its first entry.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Numbering {
    pub shape: Shape,
    pub origin: i64,
}

/// The rows and columns that indices pick. A vector is one column.
pub struct Selection {
    rows: Range<usize>,
    columns: Range<usize>,
    width: usize,
    pub shape: Shape,
}

impl Selection {
    pub fn positions(&self) -> impl Iterator<Item = usize> {
        self.rows.clone().flat_map(move |row| self.columns.clone().map(move |column| row * self.width + column))
    }
}

/// Whether indices in this style are Python's: they count from 0, or back from the end, and a slice omits its end.
pub fn is_pythonic(source: &Source, style: IndexStyle) -> bool {
    style == IndexStyle::Square && source.is_python()
}

pub fn select(
    source: &Source,
    array: Numbering,
    picks: &[Pick],
    style: IndexStyle,
    span: Span,
) -> Result<Selection, Error> {
    let Numbering { shape, origin } = array;
    let range = |axis: usize| -> Result<Range<usize>, Error> {
        let extent = shape.extent(axis) as i64;
        let position =
            |index: i64| if index < 0 && style == IndexStyle::Square { extent + index } else { index - origin };
        let (start, end) = match picks.get(axis) {
            None => (0, extent),
            Some(&Pick::At(index)) => (position(index), position(index) + 1),
            Some(&Pick::Slice(from, to)) => {
                let end = |to: i64| position(to) + i64::from(!is_pythonic(source, style) && to > 0);
                (from.map_or(0, position), to.map_or(extent, end))
            }
        };
        if 0 <= start && start < end && end <= extent {
            return Ok(start as usize..end as usize);
        }
        let index = if (0..extent).contains(&start) { end - 1 } else { start } + origin;
        let cause = text!("There is no entry {} in {}.", index.to_string(), shape.describe());
        let mend = text!("Here the index runs from {} to {}.", origin.to_string(), (origin + extent - 1).to_string());
        Err(source.error(span, cause, mend))
    };
    let (rows, columns) = (range(0)?, range(1)?);
    let picked = match (shape, rows.len(), columns.len()) {
        (Shape::Vector(_, orientation), length, _) => Shape::vector(length, orientation),
        (_, 1, length) => Shape::vector(length, Orientation::Free),
        (_, height, width) => Shape::matrix(height, width),
    };
    Ok(Selection { rows, columns, width: shape.extent(1), shape: picked })
}

/// The values of an index: `count` of them, from `first` on.
#[derive(Clone, Copy)]
pub struct Steps {
    pub first: i64,
    pub step: i64,
    pub count: usize,
}

impl Steps {
    pub fn new(first: i64, last: i64, step: i64) -> Self {
        let count = if step == 0 { 0 } else { ((last - first) as f64 / step as f64).floor() as i64 + 1 };
        Self { first, step, count: usize::try_from(count.max(0)).unwrap_or(usize::MAX) }
    }

    pub fn values(self) -> impl Iterator<Item = i64> {
        (0..self.count as i64).map(move |i| self.first + i * self.step)
    }

    pub fn last(self) -> i64 {
        self.first + (self.count as i64 - 1) * self.step
    }
}

/// The values of an index with no range: all those for which each array that it indexes has an entry.
/// `None` if the size of none of them is known.
pub fn implied_steps(
    source: &Source,
    binder: &Binder,
    numbering: impl Fn(&IndexUse) -> Option<Numbering>,
) -> Result<Option<Steps>, Error> {
    let known: Vec<(&IndexUse, Numbering)> =
        binder.uses.iter().filter_map(|used| Some((used, numbering(used)?))).collect();
    let ends = |(used, array): &(&IndexUse, Numbering)| {
        let first = array.origin - used.offset;
        [first, first + array.shape.extent(used.axis) as i64 - 1]
    };
    if known.iter().all(|(used, _)| used.offset == 0)
        && let Some(pair) = known
            .windows(2)
            .find(|pair| pair[0].1.shape.extent(pair[0].0.axis) != pair[1].1.shape.extent(pair[1].0.axis))
    {
        let [left, right] =
            [&pair[0], &pair[1]].map(|(used, array)| Operand { shape: array.shape, span: used.array.span });
        return Err(mismatch(
            source,
            left,
            right,
            text!("Give both the same size, or give {} a range.", binder.name.spelling.as_str()),
        ));
    }
    let common = known.iter().map(ends).reduce(|[first, last], [from, to]| [first.max(from), last.min(to)]);
    Ok(common.map(|[first, last]| Steps::new(first, last, 1)))
}
