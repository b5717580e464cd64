//! Thick lines as the pixels that they cover, for lines that stay put while a slider moves.

use super::{Grid, Pixel, opaque};
use crate::plot::{Paint, Palette, Xy};
use std::ops::Range;

const STRIP: usize = 32;
const CHANNELS: u64 = 0x00ff_00ff_00ff_00ff;

/// Each channel in sixteen bits, so that one multiplication weighs them all.
fn apart(pixel: Pixel) -> u64 {
    let whole = u64::from(u32::from_le_bytes(pixel));
    (whole | whole << 24) & CHANNELS
}

pub struct Tracery {
    paint: Paint,
    /// For each strip of rows: each pixel's place in the raster, and how much of it is covered, out of 255.
    strips: Vec<Vec<(u32, u8)>>,
}

impl Tracery {
    /// `lines` and `width` are in CSS pixels. `scratch` is all zero before and after.
    pub fn new(grid: &Grid, lines: &[Vec<Xy>], width: f64, paint: Paint, scratch: &mut Vec<u8>) -> Self {
        let ([across, down], rect, reach) = (grid.pixels, grid.frame.rect, 0.5 * width * grid.ratio + 0.5);
        scratch.resize(across * down, 0);
        // Pixels' centres are at whole numbers.
        let device = |p: Xy| [0, 1].map(|i| (p[i] - rect.min[i]) * grid.pixels[i] as f64 / rect.size()[i] - 0.5);
        let span = |a: f64, b: f64, count: usize| {
            (a.min(b) - reach).ceil() as usize..((a.max(b) + reach + 1.0) as usize).min(count)
        };
        let mut touched = Vec::new();
        for pair in lines.iter().flat_map(|line| line.windows(2)) {
            let (a, b) = (device(pair[0]), device(pair[1]));
            let (dx, dy) = (b[0] - a[0], b[1] - a[1]);
            let inverse = 1.0 / (dx * dx + dy * dy).max(1e-12);
            for y in span(a[1], b[1], down) {
                let v = y as f64 - a[1];
                let ends =
                    if dy == 0.0 { [0.0, 1.0] } else { [v - reach, v + reach].map(|v| (v / dy).clamp(0.0, 1.0)) };
                for x in span(a[0] + ends[0] * dx, a[0] + ends[1] * dx, across) {
                    let u = x as f64 - a[0];
                    let t = ((u * dx + v * dy) * inverse).clamp(0.0, 1.0);
                    let cover = (255.0 * (reach - ((u - t * dx).powi(2) + (v - t * dy).powi(2)).sqrt())) as u8;
                    let known = &mut scratch[y * across + x];
                    if *known == 0 && cover > 0 {
                        touched.push(y * across + x);
                    }
                    *known = cover.max(*known);
                }
            }
        }
        let mut strips = vec![Vec::new(); down.div_ceil(STRIP)];
        for at in touched {
            strips[at / across / STRIP]
                .push((at as u32, (paint.opacity * f64::from(std::mem::take(&mut scratch[at]))) as u8));
        }
        Self { paint, strips }
    }

    /// Draws the strips that end in these rows, of which there are `height` in all.
    #[inline(never)]
    pub(super) fn draw(&self, pixels: &mut [Pixel], rows: Range<usize>, height: usize, palette: Palette) {
        let (colour, last) = (
            apart(opaque(palette.rgb(self.paint.ink))),
            if rows.end == height { self.strips.len() } else { rows.end / STRIP },
        );
        for &(at, cover) in self.strips[rows.start / STRIP..last].iter().flatten() {
            let (pixel, weight) = (&mut pixels[at as usize], u64::from(cover) + u64::from(cover >> 7));
            let mixed = (apart(*pixel) * (256 - weight) + colour * weight) >> 8 & CHANNELS;
            *pixel = ((mixed | mixed >> 24) as u32).to_le_bytes();
        }
    }
}
