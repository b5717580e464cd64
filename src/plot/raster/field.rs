//! Sampling a subproblem over the view. The grid of each of its functions is kept, so a slider only recombines them.

use crate::formula::lanes::update;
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

    /// Whether a pole or a jump runs through a cell.
    #[inline(always)]
    pub(super) fn is_broken(&self, at: usize, across: usize) -> bool {
        let branches = &self.samples.branches;
        !branches.is_empty() && [at + 1, at + across, at + across + 1].iter().any(|&i| branches[i] != branches[at])
    }
}

#[inline]
pub(super) fn bilinear([a, b, c, d]: [f64; 4], [u, v]: Xy) -> f64 {
    let (top, bottom) = (a + u * (b - a), c + u * (d - c));
    top + v * (bottom - top)
}

/// The samples of the functions on view.
#[derive(Default)]
pub struct Grids {
    lattice: Option<Lattice>,
    kept: Vec<(Function, Rc<Samples>, bool)>,
    sum: Samples,
}

impl Grids {
    /// Begins a frame, and forgets what the last one did not use. Says whether the lattice is a new one.
    pub fn begin(&mut self, lattice: Lattice) -> bool {
        let moved = self.lattice.as_ref() != Some(&lattice);
        self.kept.retain_mut(|(.., used)| std::mem::take(used) && !moved);
        self.lattice = Some(lattice);
        moved
    }

    pub fn of(&mut self, function: &Function) -> Rc<Samples> {
        if let Some((_, samples, used)) = self.kept.iter_mut().find(|(known, ..)| known == function) {
            *used = true;
            return samples.clone();
        }
        let samples = Rc::new(self.lattice.as_ref().map(|lattice| function.sample(lattice)).unwrap_or_default());
        self.kept.push((function.clone(), samples.clone(), true));
        samples
    }

    pub fn combine(&mut self, subproblem: &Subproblem) -> &Samples {
        let inputs: Vec<Rc<Samples>> = subproblem.parts.iter().map(|part| self.of(&part.function)).collect();
        let count = inputs.first().map_or(0, |samples| samples.values.len());
        self.sum.values.resize(count, 0.0);
        // A stretch at a time, so that the sums stay in the cache while the parts pass over them.
        const STRETCH: usize = 1024;
        for (k, sums) in self.sum.values.chunks_mut(STRETCH).enumerate() {
            let rows: Vec<&[f64]> = inputs.iter().map(|samples| &samples.values[k * STRETCH..][..sums.len()]).collect();
            // The objective comes first, and mostly has no term.
            let done = match (subproblem.blend(), subproblem.parts.first()) {
                (Some(blend), _) => {
                    blend.row(&rows[..blend.count()], sums);
                    blend.count()
                }
                (None, Some(first)) if first.term.is_none() => {
                    sums.copy_from_slice(rows[0]);
                    1
                }
                _ => {
                    sums.fill(0.0);
                    0
                }
            };
            for (part, &ys) in subproblem.parts.iter().zip(&rows).skip(done) {
                match &part.term {
                    Some(term) => term.add_row(ys, sums),
                    None => update(sums, ys, ys, |sum, y, _| sum + y),
                }
            }
        }
        self.sum.branches.clear();
        for samples in inputs.iter().filter(|samples| !samples.branches.is_empty()) {
            self.sum.branches.resize(count, 0);
            self.sum
                .branches
                .iter_mut()
                .zip(&samples.branches)
                .for_each(|(all, one)| *all = all.wrapping_mul(41).wrapping_add(*one));
        }
        &self.sum
    }
}
