//! Smooth level lines, drawn into the buffer: far faster than a canvas strokes ten thousand short segments.

use super::{Pixel, Raster, opaque};
use crate::plot::ink::{LEVEL_LINE, mix};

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
        // For each line, its colour over the lighter of its two bands at each coverage.
        let shades: Vec<[Pixel; SHADES + 1]> = (colours.iter().skip(1))
            .map(|&[r, g, b, _]| {
                std::array::from_fn(|i| opaque(mix([r, g, b], LEVEL_LINE, OPACITY * i as f64 / SHADES as f64)))
            })
            .collect();
        let (width, height) = (self.width, self.pixels.len() / self.width);
        // A pixel whose centre is this far from the line is just out of its reach.
        let reach = (0.45 * ratio + 0.5) as f32;
        for &Segment { from, to, band } in &self.segments {
            let (dx, dy, shades) = (to[0] - from[0], to[1] - from[1], &shades[usize::from(band)]);
            let inverse = 1.0 / (dx * dx + dy * dy + 1e-12);
            let span = |i: usize, limit: usize| {
                let (low, high) = if from[i] < to[i] { (from[i], to[i]) } else { (to[i], from[i]) };
                (low - reach + 0.5) as usize..((high + reach + 0.5) as usize).min(limit)
            };
            let columns = span(0, width);
            for y in span(1, height) {
                let py = y as f32 + 0.5 - from[1];
                for (pixel, x) in self.pixels[y * width..][columns.start.min(columns.end)..columns.end]
                    .iter_mut()
                    .zip(columns.start as i32..)
                {
                    let px = x as f32 + 0.5 - from[0];
                    let t = ((px * dx + py * dy) * inverse).clamp(0.0, 1.0);
                    let distance = ((px - t * dx).powi(2) + (py - t * dy).powi(2)).sqrt();
                    let shade = shades[(((reach - distance) * SHADES as f32) as usize).min(SHADES)];
                    // The darker wins, so that segments which overlap at their ends leave no beads.
                    if distance < reach && shade[0] < pixel[0] {
                        *pixel = shade;
                    }
                }
            }
        }
    }
}
