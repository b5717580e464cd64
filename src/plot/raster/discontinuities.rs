//! The cells that get no lines: those without values, and those on a pole, a jump or the rim of an undefined region.

use super::classify::UNDEFINED;
use super::{Grid, Pixel, opaque};
use crate::plot::{Rgb, Xy};
use std::ops::Range;

pub enum Discontinuity {
    /// A stretch of a row, with no value at any corner.
    Undefined(Range<usize>),
    /// One cell, with the bands of its corners.
    Cell([usize; 2], [u8; 4]),
}

pub struct DiscontinuityFiller<'a> {
    grid: &'a Grid,
    colours: &'a [Pixel],
    is_defined: Option<&'a dyn Fn(Xy) -> bool>,
    /// One row of the slanted stripes, and one period more. Each row begins one pixel further along it.
    stripes: Vec<Pixel>,
    period: usize,
}

impl<'a> DiscontinuityFiller<'a> {
    pub fn new(
        grid: &'a Grid,
        colours: &'a [Pixel],
        stripes: [Rgb; 2],
        is_defined: Option<&'a dyn Fn(Xy) -> bool>,
    ) -> Self {
        let (period, greys) = ((9.0 * grid.ratio) as usize + 1, stripes.map(opaque));
        let stripes = (0..grid.pixels[0] + period).map(|x| greys[usize::from(x % period < period / 5)]).collect();
        Self { grid, colours, is_defined, stripes, period }
    }

    /// A single cell takes the colours of its nearest corners.
    pub fn fill(&self, discontinuity: &Discontinuity, rows: Range<usize>, pixels: &mut [Pixel]) {
        let (grid, width) = (self.grid, self.grid.pixels[0]);
        let columns = |cells: Range<usize>| cells.start * grid.cell..(cells.end * grid.cell).min(width);
        for y in rows.clone() {
            let (row, stripes) = (&mut pixels[y * width..][..width], &self.stripes[y % self.period..]);
            match discontinuity {
                Discontinuity::Undefined(cells) => {
                    row[columns(cells.clone())].copy_from_slice(&stripes[columns(cells.clone())])
                }
                Discontinuity::Cell([i, j], bands) => {
                    let (rim, lowest) = (bands.contains(&UNDEFINED), bands.iter().copied().min().unwrap_or(0));
                    let mut defined = true;
                    for (offset, x) in columns(*i..i + 1).enumerate() {
                        let [u, v] = [offset, y - rows.start].map(|offset| (offset as f64 + 0.5) / grid.cell as f64);
                        let nearest = bands[usize::from(u > 0.5) + 2 * usize::from(v > 0.5)];
                        match self.is_defined {
                            None => defined = nearest != UNDEFINED,
                            // Asked once in each half of a cell's row, however many pixels that has.
                            Some(is_defined) if rim && offset.is_multiple_of(grid.cell.div_ceil(2)) => {
                                defined = is_defined(grid.data([*i as f64 + u, *j as f64 + v]))
                            }
                            Some(_) => {}
                        }
                        let colour = self.colours.get(usize::from(if nearest == UNDEFINED { lowest } else { nearest }));
                        row[x] = colour.filter(|_| defined).copied().unwrap_or(stripes[x]);
                    }
                }
            }
        }
    }
}
