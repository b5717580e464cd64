//! Smooth level lines, drawn into the buffer: far faster than a canvas strokes ten thousand short segments.
//!
//! Within one cell a line is taken as straight. Each pixel in and just round the cell is shaded by its distance from
//! that line, four pixels at a time.

use super::{Pixel, Raster, opaque};
use crate::plot::raster::Grid;
use wide::bytemuck::cast;
use wide::{f32x4, u8x16, u16x8, u32x4};

/// Where the line above `band` crosses one cell, in device pixels.
pub struct Crossing {
    /// The top left pixel of the cell.
    pub corner: [i32; 2],
    /// The unit normal, toward higher values.
    pub normal: [f32; 2],
    /// How far the middle of the cell lies above the line.
    pub height: f32,
    pub band: u8,
}

/// Of a line that covers a pixel, out of 256.
const OPACITY: f32 = 128.0;
/// Adding this leaves a whole number in the low bits.
const ROUNDER: f32 = 8_388_608.0;

impl Raster {
    /// Each crossed cell has been filled with the lightest of its bands, so the line and the band below it only darken.
    /// On dark paper they only lighten, and colours are compared with their bits flipped.
    pub(super) fn stroke(&mut self, grid: &Grid, colours: &[Pixel]) {
        let flip = u32x4::splat(if self.palette.is_dark() { 0x00ff_ffff } else { 0 });
        let spread = |colour: Pixel| u32x4::splat(u32::from_le_bytes(colour)) ^ flip;
        let (line, low) = (cast::<_, u16x8>(spread(opaque(self.palette.level_line()))), u16x8::splat(0xff));
        let (line_even, line_odd) = (line & low, line >> 8u32);
        // A pixel whose centre is this far from the line is just out of its reach.
        let reach = (0.48 * grid.ratio + 0.5) as f32;
        let rows = grid.cell + 2 * (reach + 0.5) as usize;
        let size = [rows.next_multiple_of(4), rows];
        if grid.pixels[0] < size[0] || grid.pixels[1] < size[1] {
            return;
        }
        let margin = size.map(|side| ((side - grid.cell) / 2) as i32);
        let last = [0, 1].map(|i| (grid.pixels[i] - size[i]) as i32);
        let (middle, reach, width) = (0.5 * grid.cell as f32 - 0.5, f32x4::splat(reach), self.width);
        for &Crossing { corner, normal, height, band } in &self.crossings {
            let [left, top] =
                [(corner[0] - margin[0]).max(0).min(last[0]), (corner[1] - margin[1]).max(0).min(last[1])];
            let (below, above) = (spread(colours[usize::from(band)]), spread(colours[usize::from(band) + 1]));
            let first = height
                + normal[0] * ((left - corner[0]) as f32 - middle)
                + normal[1] * ((top - corner[1]) as f32 - middle);
            for column in (0..size[0]).step_by(4) {
                let mut distance = (f32x4::from([0.0, 1.0, 2.0, 3.0]) + column as f32) * normal[0] + first;
                let mut at = top as usize * width + left as usize + column;
                for _ in 0..rows {
                    let Some(four) = self.pixels[at..].first_chunk_mut::<4>() else { break };
                    let cover = (reach - distance.abs()).fast_max(f32x4::ZERO).fast_min(f32x4::ONE) * OPACITY + ROUNDER;
                    let cover = cast::<_, u32x4>(cover) & u32x4::splat(0xff);
                    let weight: u16x8 = cast(cover | cover << 16u32);
                    let ground: u16x8 = cast(cast::<_, u32x4>(distance.simd_gt(0.0)).select(above, below));
                    // Red and blue are mixed in one multiplication, and green and alpha in another.
                    let kept = u16x8::splat(256) - weight;
                    let even = ((ground & low) * kept + line_even * weight) >> 8u32;
                    let odd = ((ground >> 8u32) * kept + line_odd * weight) & !low;
                    let shade = cast::<_, u8x16>(even | odd) | cast::<_, u8x16>(distance.simd_ge(reach));
                    // The darker wins, so that neighbours which overlap leave no beads.
                    let old: u8x16 = cast(cast::<_, u32x4>(*four) ^ flip);
                    *four = cast(cast::<_, u32x4>(old.min(shade)) ^ flip);
                    (at, distance) = (at + width, distance + normal[1]);
                }
            }
        }
    }
}
