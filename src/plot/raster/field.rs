//! Sampling a subproblem over the view. The grid of each of its functions is kept, so a slider only recombines them.

use super::Masked;
use super::sum::{Sum, Values};
use crate::formula::{Function, Lattice, Samples};
use crate::numerics::Subproblem;
use crate::plot::Xy;
use crate::plot::frame::Frame;
use std::rc::Rc;

/// Samples at the corners of square cells that cover a frame.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Grid {
    pub frame: Frame,
    /// Device pixels to a CSS pixel.
    pub ratio: f64,
    /// The side of a cell, and the size of the frame, in device pixels.
    pub cell: usize,
    pub pixels: [usize; 2],
    /// Whether regions are wanted as outlines too.
    pub outlined: bool,
}

impl Grid {
    /// Cells about `side` CSS pixels wide.
    pub fn new(frame: Frame, ratio: f64, side: f64) -> Self {
        let pixels = frame.rect.size().map(|length| (length * ratio).round().max(1.0) as usize);
        Self { frame, ratio, cell: (side * ratio).round().max(1.0) as usize, pixels, outlined: false }
    }

    /// The number of samples across and down.
    pub fn counts(&self) -> [usize; 2] {
        self.pixels.map(|length| length.div_ceil(self.cell) + 1)
    }

    /// The CSS pixel of a position counted in cells.
    pub fn pixel(&self, cells: Xy) -> Xy {
        let size = self.frame.rect.size();
        [0, 1].map(|i| self.frame.rect.min[i] + cells[i] * self.cell as f64 * size[i] / self.pixels[i] as f64)
    }

    pub fn data(&self, cells: Xy) -> Xy {
        self.frame.data(self.pixel(cells))
    }

    pub fn lattice(&self, base: &[f64], axes: [usize; 2]) -> Lattice {
        let side = |i: usize| (0..self.counts()[i]).map(|k| self.data([k as f64; 2])[i]).collect();
        // The plane does not depend on where in it the base lies.
        let base = base.iter().enumerate().map(|(j, &v)| if axes.contains(&j) { 0.0 } else { v }).collect();
        Lattice { base, axes, xs: side(0), ys: side(1) }
    }
}

/// Values on a grid.
#[derive(Clone, Copy)]
pub struct Field<'a> {
    pub grid: &'a Grid,
    pub samples: &'a Samples,
}

impl Field<'_> {
    /// The values round a cell: top left, top right, bottom left, bottom right.
    #[inline(always)]
    pub(super) fn corners(&self, at: usize, across: usize) -> [f64; 4] {
        let values = &self.samples.values;
        [values[at], values[at + 1], values[at + across], values[at + across + 1]]
    }
}

/// Whether a pole or a jump runs through a cell.
#[inline(always)]
pub(super) fn is_discontinuous(branches: &[u8], at: usize, across: usize) -> bool {
    !branches.is_empty() && [at + 1, at + across, at + across + 1].iter().any(|&i| branches[i] != branches[at])
}

#[inline]
pub(super) fn bilinear([a, b, c, d]: [f64; 4], [u, v]: Xy) -> f64 {
    let (top, bottom) = (a + u * (b - a), c + u * (d - c));
    top + v * (bottom - top)
}

/// The samples of the functions on view.
#[derive(Default)]
pub struct GridCache {
    lattice: Option<Lattice>,
    kept: Vec<CachedGrid>,
}

struct CachedGrid {
    function: Function,
    samples: Rc<Samples>,
    subsample: Option<Rc<[f64]>>,
    /// Whether any sample is NaN.
    has_gaps: Option<bool>,
}

impl GridCache {
    /// Begins a frame, and forgets all but the functions that it has `wanted`.
    pub fn begin(&mut self, lattice: Lattice, wanted: &[&Function]) {
        let is_same = self.lattice.as_ref() == Some(&lattice);
        self.kept.retain(|kept| is_same && wanted.contains(&&kept.function));
        self.lattice = Some(lattice);
    }

    fn kept(&mut self, function: &Function) -> &mut CachedGrid {
        let at = self.kept.iter().position(|kept| kept.function == *function).unwrap_or_else(|| {
            let samples = Rc::new(self.lattice.as_ref().map(|lattice| function.sample(lattice)).unwrap_or_default());
            self.kept.push(CachedGrid { function: function.clone(), samples, subsample: None, has_gaps: None });
            self.kept.len() - 1
        });
        &mut self.kept[at]
    }

    pub fn of(&mut self, function: &Function) -> Rc<Samples> {
        self.kept(function).samples.clone()
    }

    /// Whether the function lacks a value somewhere on the grid.
    pub fn has_gaps(&mut self, function: &Function) -> bool {
        let CachedGrid { samples, has_gaps, .. } = self.kept(function);
        *has_gaps.get_or_insert_with(|| samples.values.iter().fold(false, |found, v| found | v.is_nan()))
    }

    /// `values`, hidden wherever one of the `formulas` has no value.
    pub fn masked<'a>(&mut self, values: &'a dyn Values, formulas: &[&Function]) -> Masked<'a> {
        let partial: Vec<&Function> = formulas.iter().copied().filter(|formula| self.has_gaps(formula)).collect();
        Masked { values, partial: partial.into_iter().map(|formula| self.of(formula)).collect() }
    }

    pub fn sum<'a>(&mut self, subproblem: &'a Subproblem) -> Sum<'a> {
        let inputs = subproblem.parts.iter().map(|part| {
            let CachedGrid { samples, subsample, .. } = self.kept(&part.function);
            (samples.clone(), subsample.get_or_insert_with(|| samples.subsample().into()).clone())
        });
        Sum::new(subproblem, inputs.unzip())
    }
}
