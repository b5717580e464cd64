//! Fills the bands between levels and marches all the levels, in one pass over the cells.

use super::contour::{crossing, joined_edges};
use super::field::bilinear;
use super::stroke::Segment;
use super::{Field, Pixel, Raster, opaque};
use crate::plot::{Xy, ink};

const UNDEFINED: u8 = u8::MAX;

impl Raster {
    /// Paints `field`. `is_defined` is asked about points, in data values, on the rim of an undefined region.
    pub fn paint(&mut self, field: Field, levels: &[f64], is_defined: &dyn Fn(Xy) -> bool) {
        let (grid, [across, down]) = (field.grid, field.grid.counts());
        self.width = grid.pixels[0];
        self.offset = grid.frame.rect.min.map(|v| (v * grid.ratio).round() as usize);
        self.pixels.resize(grid.pixels[0] * grid.pixels[1], [0; 4]);
        self.segments.clear();
        classify(&field.samples.values, levels, &mut self.bands);
        let shade = |band: usize| ink::band(if levels.is_empty() { 0.7 } else { band as f64 / levels.len() as f64 });
        let colours: Vec<Pixel> = (0..=levels.len()).map(|band| opaque(shade(band))).collect();

        let bands = std::mem::take(&mut self.bands);
        for j in 0..down - 1 {
            let (top, bottom) = (&bands[j * across..][..across], &bands[(j + 1) * across..][..across]);
            let mut i = 0;
            while i < across - 1 {
                // Most cells lie within one band, and a run of them is one fill.
                let run = same(&top[i..], &bottom[i..], top[i]).saturating_sub(1);
                if run == 0 {
                    self.mixed_cell(
                        field,
                        [i, j],
                        [top[i], top[i + 1], bottom[i], bottom[i + 1]],
                        levels,
                        &colours,
                        is_defined,
                    );
                } else {
                    let (left, right) = (i * grid.cell, ((i + run) * grid.cell).min(self.width));
                    for y in j * grid.cell..((j + 1) * grid.cell).min(grid.pixels[1]) {
                        let row = &mut self.pixels[y * self.width..][left..right];
                        match colours.get(usize::from(top[i])) {
                            Some(&colour) => row.fill(colour),
                            None => {
                                row.iter_mut().zip(left..).for_each(|(pixel, x)| *pixel = stripes(x, y, grid.ratio))
                            }
                        }
                    }
                }
                i += run.max(1);
            }
        }
        self.bands = bands;
        self.stroke(&colours, grid.ratio);
    }

    fn mixed_cell(
        &mut self,
        field: Field,
        [i, j]: [usize; 2],
        bands: [u8; 4],
        levels: &[f64],
        colours: &[Pixel],
        is_defined: &dyn Fn(Xy) -> bool,
    ) {
        let (grid, across) = (field.grid, field.grid.counts()[0]);
        let corners = field.corners(j * across + i, across).map(|v| v.clamp(-1e300, 1e300));
        let (lowest, highest) = bands.iter().fold((u8::MAX, 0), |(low, high), &band| (low.min(band), high.max(band)));
        let (rim, broken) = (highest == UNDEFINED, field.is_broken(j * across + i, across));
        let (left, top, step) = (i * grid.cell, j * grid.cell, 1.0 / grid.cell as f64);
        let mut last_asked = None;
        for y in top..(top + grid.cell).min(grid.pixels[1]) {
            for x in left..(left + grid.cell).min(self.width) {
                let [u, v] = [x - left, y - top].map(|offset| (offset as f64 + 0.5) * step);
                let band = if rim || broken {
                    let nearest = bands[usize::from(u > 0.5) + 2 * usize::from(v > 0.5)];
                    // Asked once for each CSS pixel along a row, however fine the device's are.
                    let asked = last_asked.filter(|_| (x - left) % grid.ratio.ceil() as usize != 0);
                    last_asked = asked.or_else(|| Some(!rim || is_defined(grid.data([i as f64 + u, j as f64 + v]))));
                    usize::from(if last_asked == Some(false) {
                        UNDEFINED
                    } else if nearest == UNDEFINED {
                        lowest
                    } else {
                        nearest
                    })
                } else {
                    let value = bilinear(corners, [u, v]);
                    usize::from(lowest)
                        + levels[lowest.into()..highest.into()].iter().filter(|&&level| value > level).count()
                };
                self.pixels[y * self.width + x] =
                    colours.get(band).copied().unwrap_or_else(|| stripes(x, y, grid.ratio));
            }
        }
        for band in (lowest..highest).filter(|_| !rim && !broken) {
            let level = levels[usize::from(band)];
            let place = |edge| {
                let [u, v] = crossing(corners, level, edge);
                [((i as f64 + u) * grid.cell as f64) as f32, ((j as f64 + v) * grid.cell as f64) as f32]
            };
            self.segments.extend(joined_edges(corners, level).iter().map(|&(a, b)| Segment {
                from: place(a),
                to: place(b),
                band,
            }));
        }
    }
}

/// The band of each value. Neighbours mostly share one, so blocks are tested against the last band first.
fn classify(values: &[f64], levels: &[f64], bands: &mut Vec<u8>) {
    const BLOCK: usize = 8;
    bands.resize(values.len(), 0);
    let (mut band, mut low, mut high) = (0, f64::NAN, f64::NAN);
    for (values, bands) in values.chunks(BLOCK).zip(bands.chunks_mut(BLOCK)) {
        if let (Ok(values), Ok(bands)) = (<&[f64; BLOCK]>::try_from(values), <&mut [u8; BLOCK]>::try_from(&mut *bands))
            && values.iter().fold(true, |all, &v| all & (v > low) & (v <= high))
        {
            *bands = [band as u8; BLOCK];
            continue;
        }
        for (&v, out) in values.iter().zip(bands) {
            if !(v > low && v <= high) {
                while band < levels.len() && v > levels[band] {
                    band += 1;
                }
                while band > 0 && v <= levels[band - 1] {
                    band -= 1;
                }
                low = if band > 0 { levels[band - 1] } else { f64::NEG_INFINITY };
                high = levels.get(band).copied().unwrap_or(f64::INFINITY);
            }
            *out = if v.is_nan() { UNDEFINED } else { band as u8 };
        }
    }
}

/// How many entries at the front of both rows equal `band`.
fn same(top: &[u8], bottom: &[u8], band: u8) -> usize {
    let (words, wanted) = (top.as_chunks::<8>().0.iter().zip(bottom.as_chunks::<8>().0), u64::from_le_bytes([band; 8]));
    let mut count = 0;
    for (a, b) in words {
        let differs = (u64::from_le_bytes(*a) ^ wanted) | (u64::from_le_bytes(*b) ^ wanted);
        if differs != 0 {
            return count + differs.trailing_zeros() as usize / 8;
        }
        count += 8;
    }
    count + top[count..].iter().zip(&bottom[count..]).take_while(|(a, b)| **a == band && **b == band).count()
}

fn stripes(x: usize, y: usize, ratio: f64) -> Pixel {
    let period = (9.0 * ratio) as usize + 1;
    opaque(ink::UNDEFINED[usize::from((x + y) % period < period / 5)])
}
