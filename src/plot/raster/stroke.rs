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
        let size = [self.width as i32, (self.pixels.len() / self.width) as i32];
        // A pixel whose centre is this far from the line is just out of its reach.
        let reach = (0.45 * ratio + 0.5) as f32;
        for Segment { from, to, band } in &self.segments {
            // As in Wu's algorithm: step along the longer axis, and shade the few pixels across it.
            let long = usize::from((to[1] - from[1]).abs() > (to[0] - from[0]).abs());
            let (short, shades) = (1 - long, &shades[usize::from(*band)]);
            let (from, to) = if from[long] < to[long] { (from, to) } else { (to, from) };
            let slope = (to[short] - from[short]) / (to[long] - from[long] + 1e-9);
            let stretch = (1.0 + slope * slope).sqrt();
            let (half, gain) = (reach * stretch, SHADES as f32 / stretch);
            let strides = [1, size[0]];
            // A little past each end, so that no gap opens where the longer axis changes.
            for along in (from[long] + 0.25) as i32..((to[long] + 0.75) as i32).min(size[long]) {
                let middle = from[short] + slope * (along as f32 + 0.5 - from[long]);
                for across in ((middle - half + 0.5) as i32).max(0)..((middle + half + 0.5) as i32).min(size[short]) {
                    let cover = (half - (across as f32 + 0.5 - middle).abs()) * gain;
                    let shade = shades[(cover as i32).clamp(0, SHADES as i32) as usize];
                    let pixel = &mut self.pixels[(along * strides[long] + across * strides[short]) as usize];
                    // The darker wins, so that segments which overlap leave no beads.
                    *pixel = if shade[0] < pixel[0] { shade } else { *pixel };
                }
            }
        }
    }
}
