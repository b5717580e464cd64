//! Smooth level lines, drawn into the buffer: far faster than a canvas strokes ten thousand short segments.
//!
//! Within one cell a line is taken as straight. Each pixel in and just round the cell takes one of sixteen shades by
//! its distance from that line, four by four pixels at a time.

use super::{Grid, Pixel};
use crate::formula::lanes::{splat4, splat8};
use crate::plot::Palette;
use wide::bytemuck::cast;
use wide::{f32x4, i8x16, i16x8, i16x16, i32x4, u8x16, u32x4};

/// Where the line above `band` crosses one cell.
#[derive(Clone, Copy)]
pub struct Crossing {
    /// How far its corners lie above the line: top left, top right, bottom left, bottom right.
    pub heights: f32x4,
    /// The top left pixel of the cell.
    pub corner: [i32; 2],
    pub band: u8,
}

/// Of a line that covers a pixel.
const OPACITY: f32 = 0.5;
/// Distances are whole numbers of this fraction of a shade.
const PARTS: f32 = 64.0;
/// Adding this leaves a whole number in the low bits.
const ROUNDER: f32 = 12_582_912.0;
/// Crossings that are measured before any is drawn, so that no drawing waits for a square root.
const BATCH: usize = 32;

/// Each crossed cell has been filled with the lightest of its bands, so the line and the band below it only darken.
/// On dark paper they only lighten. Colours are kept with their bits flipped as needed, so that the larger one wins.
pub struct LevelStroker {
    /// For each line, the red, green and blue of the shades across it.
    shades: Vec<[u8x16; 3]>,
    flip: u8x16,
    /// A pixel whose centre is this far from the line is just out of its reach.
    reach: f32,
    /// A distance that no square is wide enough to come back from.
    far: f32x4,
    /// Of the square of pixels round a cell that a line may touch.
    pub side: usize,
}

impl LevelStroker {
    pub fn new(grid: &Grid, colours: &[Pixel], palette: Palette) -> Self {
        let (flip, line) = (if palette.is_dark() { 0 } else { 0xff }, palette.level_line());
        let reach = (0.48 * grid.ratio + 0.5) as f32;
        let shade = |pair: &[Pixel], channel: usize, i: usize| {
            let cover = (reach - reach * (i as f32 - 7.5).abs() / 8.0).min(1.0) * OPACITY;
            (f32::from(pair[i / 8][channel]) * (1.0 - cover) + f32::from(line[channel]) * cover) as u8 ^ flip
        };
        let across =
            |pair| std::array::from_fn(|channel| u8x16::from(std::array::from_fn(|i| shade(pair, channel, i))));
        let side = (grid.cell + 2 * (reach + 0.5) as usize).next_multiple_of(4);
        Self {
            shades: colours.windows(2).map(across).collect(),
            flip: cast(u32x4::splat(u32::from_le_bytes([flip, flip, flip, 0]))),
            reach,
            far: f32x4::splat(5000.0 * side as f32),
            side,
        }
    }

    #[inline(never)]
    pub fn stroke(&self, grid: &Grid, crossings: &[Crossing], pixels: &mut [Pixel]) {
        // The usual size gets code of its own, without the loops.
        match self.side {
            side if grid.pixels.iter().any(|&length| length < side) => {}
            4 => self.stroke_squares(4, grid, crossings, pixels),
            side => self.stroke_squares(side, grid, crossings, pixels),
        }
    }

    /// For each of four crossings: the first pixel of its square, that pixel's distance, and how the distance grows to
    /// the right and downward.
    #[inline(always)]
    fn measure(&self, grid: &Grid, [a, b, c, d]: [&Crossing; 4]) -> [[i32; 4]; 4] {
        let [right, down, rise] = plane([a.heights, b.heights, c.heights, d.heights]);
        // In the middle of a saddle the plane is level.
        let unit = floats(8.0 * PARTS / self.reach) / (right * right + down * down + floats(1e-36)).sqrt();
        let (dx, dy, cell) = (unit * right, unit * down, floats(grid.cell as f32));
        let (left, x) = self.start(grid, 0, [a.corner[0], b.corner[0], c.corner[0], d.corner[0]].into());
        let (top, y) = self.start(grid, 1, [a.corner[1], b.corner[1], c.corner[1], d.corner[1]].into());
        let distance = unit * rise * cell + dx * x + dy * y + floats(8.0 * PARTS);
        let place = top * integers(grid.pixels[0] as i32) + left;
        [place.to_array(), whole(distance.fast_max(-self.far).fast_min(self.far)), whole(dx), whole(dy)]
    }

    /// Where squares begin along an axis, and how far that pixel lies from the middle of the cell.
    #[inline(always)]
    fn start(&self, grid: &Grid, axis: usize, corners: i32x4) -> (i32x4, f32x4) {
        let wanted = corners - integers(((self.side - grid.cell) / 2) as i32);
        let first = wanted.max(i32x4::ZERO).min(integers((grid.pixels[axis] - self.side) as i32));
        (first, (first - corners).round_float() - floats(0.5 * grid.cell as f32 - 0.5))
    }

    #[inline(always)]
    fn stroke_squares(&self, side: usize, grid: &Grid, crossings: &[Crossing], pixels: &mut [Pixel]) {
        let (width, flip) = (grid.pixels[0], self.flip);
        // The browser would make constants anew for each crossing.
        let [columns, rows] =
            std::hint::black_box([[0, 1, 2, 3, 0, 1, 2, 3], [0, 0, 0, 0, 1, 1, 1, 1]]).map(i16x8::from);
        let Some(last) = pixels.len().checked_sub(4) else { return };
        let mut measures = [[[0; 4]; 4]; BATCH / 4];
        for batch in crossings.chunks(BATCH) {
            for (measure, few) in measures.iter_mut().zip(batch.chunks(4)) {
                let one = |i: usize| &few[i.min(few.len() - 1)];
                *measure = self.measure(grid, [one(0), one(1), one(2), one(3)]);
            }
            for (k, crossing) in batch.iter().enumerate() {
                let ([places, firsts, dxs, dys], i) = (&measures[k % BATCH / 4], k % 4);
                let (place, first, dx, dy) = (places[i], firsts[i], dxs[i], dys[i]);
                let [red, green, blue] = self.shades[usize::from(crossing.band)];
                let all = |v: i32| -> i16x8 { splat8(v as i16) };
                let offsets = columns * all(dx) + rows * all(dy);
                for y in 0..side / 4 {
                    for x in 0..side / 4 {
                        let start = first + dx * (4 * x) as i32 + dy * (4 * y) as i32;
                        // In a single square, `far` has seen to this.
                        if side > 4 && start.unsigned_abs() > 20_000 {
                            continue;
                        }
                        // Out of reach, the index finds no shade and gives zero.
                        let upper = offsets + all(start);
                        let both: i16x16 = cast([upper >> 6u32, (upper + all(dy) + all(dy)) >> 6u32]);
                        let index: u8x16 = cast(i8x16::from_i16x16_saturate(both));
                        let (r, g, b) =
                            (red.shuffle_zeroing(index), green.shuffle_zeroing(index), blue.shuffle_zeroing(index));
                        let halves = [
                            [r.interleave_low(b), g.interleave_low(u8x16::ZERO)],
                            [r.interleave_high(b), g.interleave_high(u8x16::ZERO)],
                        ];
                        let mut at = place as usize + 4 * (y * width + x);
                        let mut put = |shades: u8x16| {
                            if at <= last
                                && let Some(four) = pixels[at..].first_chunk_mut::<4>()
                            {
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
}

/// The planes that best fit the corners of four cells: twice their rise across a cell, down it, and at its middle.
#[inline(always)]
pub(super) fn plane(heights: [f32x4; 4]) -> [f32x4; 3] {
    let [a, b, c, d] = f32x4::transpose(heights);
    [(b - a) + (d - c), (c - a) + (d - b), ((a + b) + (c + d)) * floats(0.5)]
}

/// Rounded, for numbers below four million.
#[inline(always)]
pub(super) fn whole(v: f32x4) -> [i32; 4] {
    (cast::<_, i32x4>(v + floats(ROUNDER)) - integers(ROUNDER.to_bits() as i32)).to_array()
}

#[inline(always)]
pub(super) fn floats(v: f32) -> f32x4 {
    splat4(v)
}

#[inline(always)]
pub(super) fn integers(v: i32) -> i32x4 {
    splat4(v)
}
