//! Shapes of one paint as the pixels that they cover. For lines that stay put while a slider moves, it is kept.

use super::coverage::{Coverage, Tile};
use super::region_tint::mixed;
use super::{Grid, Pixel, Raster, opaque};
use crate::plot::{Paint, Palette, Shape, Xy};
use std::ops::Range;
use wide::{bytemuck::cast, i32x4, u16x8, u32x4};

pub struct PathMask {
    paint: Paint,
    /// From the top down.
    tiles: Vec<Tile>,
}

impl PathMask {
    /// `lines` and `width` are in CSS pixels.
    pub fn new(grid: &Grid, lines: &[Vec<Xy>], width: f64, paint: Paint, coverage: &mut Coverage) -> Self {
        coverage.fit(grid);
        lines.iter().for_each(|line| coverage.line(line, width, &[]));
        let mut tiles = coverage.take();
        tiles.sort_unstable_by_key(|tile| tile.0[1]);
        Self { paint, tiles }
    }

    /// Draws the tiles that end in these rows.
    pub(super) fn draw(&self, pixels: &mut [Pixel], width: usize, rows: Range<usize>, palette: Palette) {
        let height = pixels.len() / width;
        let before = |row: usize| self.tiles.partition_point(|tile| height.min(usize::from(tile.0[1]) + 4) <= row);
        let tiles = &self.tiles[before(rows.start)..before(rows.end)];
        blend(tiles, pixels, width, self.paint, palette);
    }
}

#[inline(never)]
fn blend(tiles: &[Tile], pixels: &mut [Pixel], width: usize, paint: Paint, palette: Palette) {
    let colour = [opaque(palette.rgb(paint.ink)); 4];
    let opacity = u16x8::splat((128.0 * paint.opacity).round() as u16);
    for &([x, y], mut covers) in tiles {
        let (x, mut at) = (usize::from(x), usize::from(y) * width + usize::from(x));
        // A tile can reach past the right edge, into the next row.
        if x + 4 > width {
            covers &= cast::<_, u32x4>(i32x4::splat((width - x) as i32).simd_gt(i32x4::from([0, 1, 2, 3])));
        }
        for _ in 0..4 {
            let cover: u16x8 = cast(covers << 24 >> 24 | covers << 24 >> 8);
            let weights = ((cover + (cover >> 7u32)) * opacity) >> 7u32;
            let rest = pixels.get_mut(at..).unwrap_or_default();
            match rest.first_chunk_mut() {
                Some(four) => *four = mixed(*four, colour, weights),
                None => blend_last(rest, colour, weights),
            }
            (at, covers) = (at + width, covers >> 8);
        }
    }
}

#[cold]
fn blend_last(few: &mut [Pixel], colour: [Pixel; 4], weights: u16x8) {
    let mut four = [[0; 4]; 4];
    four[..few.len()].copy_from_slice(few);
    few.copy_from_slice(&mixed(four, colour, weights)[..few.len()]);
}

impl Raster {
    /// Draws a shape over the level sets, in a fraction of the time that a canvas takes. A label is left out.
    pub fn add(&mut self, shape: &Shape) {
        let paint = match shape {
            Shape::Line { points, stroke } => {
                self.coverage.line(points, stroke.width, stroke.dash.pattern());
                stroke.paint
            }
            Shape::Area { points, paint } => {
                self.coverage.polygon(points);
                *paint
            }
            Shape::Disc { at, radius, paint } => {
                self.coverage.disc(*at, *radius);
                *paint
            }
            Shape::Label { .. } => return,
        };
        blend(&self.coverage.take(), &mut self.pixels, self.width, paint, self.palette);
    }
}
