//! Smooth level lines, drawn into the buffer: far faster than a canvas strokes ten thousand short segments.

use super::{Pixel, Raster, opaque};
use crate::plot::ink::mix;

/// A piece of the line above `band`, in device pixels.
pub struct Segment {
    pub from: [f32; 2],
    pub to: [f32; 2],
    pub band: u8,
}

const SHADES: usize = 32;
const OPACITY: f64 = 0.5;

impl Raster {
    pub(super) fn stroke(&mut self, colours: &[Pixel], ratio: f64) {
        // For each line, its colour over the lighter of its two bands at each coverage. All three channels fall
        // together, so as numbers the darker is the smaller; no coverage is the largest, and changes nothing.
        // On dark paper the lines are the lighter, so colours are compared with their bits flipped.
        let (line, flip) = (self.palette.level_line(), if self.palette.is_dark() { 0x00ff_ffff } else { 0 });
        let shade = |[r, g, b, _]: Pixel, i: usize| {
            u32::from_le_bytes(opaque(mix([r, g, b], line, OPACITY * i as f64 / SHADES as f64))) ^ flip
        };
        let shades: Vec<[u32; SHADES + 1]> = colours[1..]
            .iter()
            .map(|&colour| std::array::from_fn(|i| if i == 0 { u32::MAX } else { shade(colour, i) }))
            .collect();
        let size = [self.width as i32, (self.pixels.len() / self.width) as i32];
        // A pixel whose centre is this far from the line is just out of its reach.
        let reach = (0.48 * ratio + 0.5) as f32;
        // The same count of pixels across every line, so that the inner loop is never mispredicted.
        let count = (2.0 * reach * std::f32::consts::SQRT_2).ceil() as i32;
        if size[0].min(size[1]) < count {
            return;
        }
        for &Segment { from, to, band } in &self.segments {
            // As in Wu's algorithm: step along the longer axis, and shade the few pixels across it.
            let long = usize::from((to[1] - from[1]).abs() > (to[0] - from[0]).abs());
            let (short, shades, strides) = (1 - long, &shades[usize::from(band)], [1, size[0]]);
            let slope = (to[short] - from[short]) / (to[long] - from[long] + 1e-9);
            let stretch = (1.0 + slope * slope).sqrt();
            let (half, gain) = (reach * stretch, SHADES as f32 / stretch);
            // A little past each end, so that no gap opens where the longer axis changes.
            let ends = [from[long], to[long]].map(|end| (4.0 * end) as i32);
            for along in (ends[0].min(ends[1]) + 1) >> 2..((ends[0].max(ends[1]) + 3) >> 2).min(size[long]) {
                let middle = from[short] + slope * (along as f32 + 0.5 - from[long]);
                let first = ((middle - half + 0.5) as i32).clamp(0, size[short] - count);
                // In 256ths of a shade.
                let [mut off, step, full] = [first as f32 + 0.5 - middle, 1.0, half].map(|v| (256.0 * gain * v) as i32);
                let mut at = (along * strides[long] + first * strides[short]) as usize;
                for _ in 0..count {
                    let shade = shades[((full - off.abs()) >> 8).clamp(0, SHADES as i32) as usize];
                    // The darker wins, so that segments which overlap leave no beads.
                    self.pixels[at] = ((u32::from_le_bytes(self.pixels[at]) ^ flip).min(shade) ^ flip).to_le_bytes();
                    (at, off) = (at + strides[short] as usize, off + step);
                }
            }
        }
    }
}
