//! Smooth level lines, drawn into the buffer: far faster than a canvas strokes ten thousand short segments.
//!
//! Within one cell a line is taken as straight. Each pixel in and just round the cell takes one of sixteen shades by
//! its distance from that line, four by four pixels at a time.

use super::{Grid, Pixel};
use crate::plot::Palette;
use wide::bytemuck::cast;
use wide::{i8x16, i16x16, u8x16, u32x4};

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

/// Of a line that covers a pixel.
const OPACITY: f32 = 0.5;
/// Distances are whole numbers of this fraction of a shade.
const PARTS: f32 = 64.0;
/// Adding this leaves a whole number in the low bits.
const ROUNDER: f32 = 12_582_912.0;

/// Each crossed cell has been filled with the lightest of its bands, so the line and the band below it only darken.
/// On dark paper they only lighten. Colours are kept with their bits flipped as needed, so that the larger one wins.
pub struct Nib {
    /// For each line, the red, green and blue of the shades across it.
    shades: Vec<[u8x16; 3]>,
    flip: u8x16,
    /// A pixel whose centre is this far from the line is just out of its reach.
    reach: f32,
    /// Of the square of pixels round a cell that a line may touch.
    pub side: usize,
}

impl Nib {
    pub fn new(grid: &Grid, colours: &[Pixel], palette: Palette) -> Self {
        let (flip, line) = (if palette.is_dark() { 0 } else { 0xff }, palette.level_line());
        let reach = (0.48 * grid.ratio + 0.5) as f32;
        let shade = |pair: &[Pixel], channel: usize, i: usize| {
            let cover = (reach - reach * (i as f32 - 7.5).abs() / 8.0).min(1.0) * OPACITY;
            (f32::from(pair[i / 8][channel]) * (1.0 - cover) + f32::from(line[channel]) * cover) as u8 ^ flip
        };
        let across =
            |pair| std::array::from_fn(|channel| u8x16::from(std::array::from_fn(|i| shade(pair, channel, i))));
        Self {
            shades: colours.windows(2).map(across).collect(),
            flip: cast(u32x4::splat(u32::from_le_bytes([flip, flip, flip, 0]))),
            reach,
            side: (grid.cell + 2 * (reach + 0.5) as usize).next_multiple_of(4),
        }
    }

    #[inline(never)]
    pub fn stroke(&self, grid: &Grid, crossings: &[Crossing], pixels: &mut [Pixel]) {
        // The usual size gets code of its own, without the loops.
        match self.side {
            4 => self.stroke_squares(4, grid, crossings, pixels),
            side => self.stroke_squares(side, grid, crossings, pixels),
        }
    }

    #[inline(always)]
    fn stroke_squares(&self, side: usize, grid: &Grid, crossings: &[Crossing], pixels: &mut [Pixel]) {
        let (width, flip) = (grid.pixels[0], self.flip);
        let (Some(last_x), Some(last_y)) = (width.checked_sub(side), grid.pixels[1].checked_sub(side)) else { return };
        let (margin, middle) = (((side - grid.cell) / 2) as i32, 0.5 * grid.cell as f32 - 0.5);
        let unit = 8.0 * PARTS / self.reach;
        let whole = |v: f32| i16x16::splat((v + ROUNDER).to_bits() as i16);
        let columns = i16x16::from([0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3]);
        let rows = i16x16::from([0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3]);
        for &Crossing { corner, normal, height, band } in crossings {
            let left = (corner[0] - margin).max(0).min(last_x as i32);
            let top = (corner[1] - margin).max(0).min(last_y as i32);
            let (dx, dy, [red, green, blue]) = (unit * normal[0], unit * normal[1], self.shades[usize::from(band)]);
            let first = 8.0 * PARTS
                + unit * height
                + dx * ((left - corner[0]) as f32 - middle)
                + dy * ((top - corner[1]) as f32 - middle);
            let offsets = columns * whole(dx) + rows * whole(dy);
            for y in 0..side / 4 {
                for x in 0..side / 4 {
                    let start = first + dx * (4 * x) as f32 + dy * (4 * y) as f32;
                    if start.abs() > 20_000.0 {
                        continue;
                    }
                    // Out of reach, the index finds no shade and gives zero.
                    let index: u8x16 = cast(i8x16::from_i16x16_saturate((offsets + whole(start)) >> 6u32));
                    let (r, g, b) =
                        (red.shuffle_zeroing(index), green.shuffle_zeroing(index), blue.shuffle_zeroing(index));
                    let halves = [
                        [r.interleave_low(b), g.interleave_low(u8x16::ZERO)],
                        [r.interleave_high(b), g.interleave_high(u8x16::ZERO)],
                    ];
                    let mut at = (top as usize + 4 * y) * width + left as usize + 4 * x;
                    let mut put = |shades: u8x16| {
                        if let Some(four) = pixels.get_mut(at..).and_then(<[Pixel]>::first_chunk_mut::<4>) {
                            // Neighbours overlap, and taking the stronger leaves no beads.
                            *four = cast((cast::<_, u8x16>(*four) ^ flip).max(shades) ^ flip);
                        }
                        at += width;
                    };
                    put(halves[0][0].interleave_low(halves[0][1]));
                    put(halves[0][0].interleave_high(halves[0][1]));
                    put(halves[1][0].interleave_low(halves[1][1]));
                    put(halves[1][0].interleave_high(halves[1][1]));
                }
            }
        }
    }
}
