//! How much of each pixel a line, a disc or a polygon covers, found for tiles of four by four pixels at a time.

use super::Grid;
use super::stroke::{floats, integers, whole};
use crate::plot::Xy;
use crate::plot::frame::distance_2d;
use std::ops::Range;
use wide::bytemuck::cast;
use wide::{f32x4, i32x4, u8x16, u32x4};

/// The column and the row of its first pixel, and its covers out of 255: a lane to a column, and in it a byte to a row.
pub type Tile = ([u16; 2], u32x4);

/// Takes shapes in CSS pixels. Where they overlap, the larger cover counts.
#[derive(Default)]
pub struct Coverage {
    pixels: [usize; 2],
    origin: Xy,
    scale: Xy,
    ratio: f64,
    /// For each tile of the grid, one more than its place in `tiles`, or 0.
    places: Vec<u32>,
    tiles: Vec<Tile>,
}

impl Coverage {
    pub fn fit(&mut self, grid: &Grid) {
        let rect = grid.frame.rect;
        (self.pixels, self.origin, self.ratio) = (grid.pixels, rect.min, grid.ratio);
        self.scale = [0, 1].map(|i| grid.pixels[i] as f64 / rect.size()[i]);
        self.places.resize(grid.pixels[0].div_ceil(4) * grid.pixels[1].div_ceil(4), 0);
    }

    /// All that has been covered. The coverage is empty again.
    pub(super) fn take(&mut self) -> Vec<Tile> {
        let across = self.pixels[0].div_ceil(4);
        for ([x, y], _) in &self.tiles {
            self.places[usize::from(y / 4) * across + usize::from(x / 4)] = 0;
        }
        let room = Vec::with_capacity(256);
        std::mem::replace(&mut self.tiles, room)
    }

    /// A line with round ends and joins. `pattern` has the lengths of a dash and a gap, or nothing.
    pub fn line(&mut self, points: &[Xy], width: f64, pattern: &[f64]) {
        let (reach, mut phase) = (0.5 * width * self.ratio + 0.5, 0.0);
        for pair in points.windows(2) {
            let (a, b) = (pair[0], pair[1]);
            let &[dash, gap] = pattern else {
                self.segment(a, b, reach);
                continue;
            };
            let length = distance_2d(a, b).clamp(1e-9, 1e5);
            let at = |way: f64| [a[0] + way / length * (b[0] - a[0]), a[1] + way / length * (b[1] - a[1])];
            let mut start = -phase;
            while start < length {
                if start + dash > 0.0 {
                    self.segment(at(start.max(0.0)), at(length.min(start + dash)), reach);
                }
                start += dash + gap;
            }
            phase = length - (start - dash - gap);
        }
    }

    pub fn disc(&mut self, at: Xy, radius: f64) {
        self.segment(at, at, radius * self.ratio + 0.5);
    }

    /// Only while nothing else is covered. The cover falls off outward from the edges, and is then turned over for the inside.
    pub fn polygon(&mut self, corners: &[Xy]) {
        let (pitch, mut cuts) = (self.pixels[0] + 1, Vec::new());
        for (&a, &b) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            self.segment(a, b, 0.5);
            let (a, b) = (self.device(a), self.device(b));
            for y in a[1].min(b[1]).ceil() as usize..(a[1].max(b[1]).ceil() as usize).min(self.pixels[1]) {
                let x = a[0] + (y as f64 - a[1]) / (b[1] - a[1]) * (b[0] - a[0]);
                cuts.push((y * pitch + (x.ceil() as usize).min(pitch - 1)) as f64);
            }
        }
        cuts.sort_unstable_by(f64::total_cmp);
        for &[from, to] in cuts.as_chunks().0 {
            let (y, left) = (from as usize / pitch, from as usize % pitch);
            let right = (to as usize - y * pitch).min(pitch - 1);
            for column in left / 4..right.div_ceil(4) {
                let xs = integers(4 * column as i32) + i32x4::from([0, 1, 2, 3]);
                let inside = !integers(left as i32).simd_gt(xs) & integers(right as i32).simd_gt(xs);
                *self.tile(column, y / 4) ^= cast::<_, u32x4>(inside) & u32x4::splat(0xff << (8 * (y % 4)));
            }
        }
    }

    /// Pixels' centres are at whole numbers.
    fn device(&self, p: Xy) -> Xy {
        [(p[0] - self.origin[0]) * self.scale[0] - 0.5, (p[1] - self.origin[1]) * self.scale[1] - 0.5]
    }

    /// The tiles along an axis that have a pixel within `reach` of the stretch between `a` and `b`.
    #[inline(always)]
    fn span(&self, axis: usize, a: f64, b: f64, reach: f64) -> Range<usize> {
        let (low, high) = if a < b { (a, b) } else { (b, a) };
        (low - reach + 1.0) as usize / 4..((high + reach + 1.0) as usize).min(self.pixels[axis]).div_ceil(4)
    }

    #[inline(always)]
    fn tile(&mut self, column: usize, row: usize) -> &mut u32x4 {
        let place = &mut self.places[row * self.pixels[0].div_ceil(4) + column];
        if *place == 0 {
            self.tiles.push(([4 * column as u16, 4 * row as u16], u32x4::ZERO));
            *place = self.tiles.len() as u32;
        }
        &mut self.tiles[*place as usize - 1].1
    }

    /// Covers each pixel by how far its centre is within `reach` of the segment.
    #[inline(never)]
    fn segment(&mut self, a: Xy, b: Xy, reach: f64) {
        let (a, b) = (self.device(a), self.device(b));
        let (dx, dy) = (b[0] - a[0], b[1] - a[1]);
        let inverse = 1.0 / (dx * dx + dy * dy + 1e-12);
        let all = |v: f64| floats(v as f32);
        let (right, down, most) = (all(dx), all(dy), all(255.0 * reach));
        let (per_column, per_row) = (all(dx * inverse), all(dy * inverse));
        for row in self.span(1, a[1], b[1], reach) {
            let top = (4 * row) as f64 - a[1];
            let x_at = |v: f64| a[0] + dx * (v / dy).clamp(0.0, 1.0);
            let (from, to) = if dy == 0.0 { (a[0], b[0]) } else { (x_at(top - reach), x_at(top + 3.0 + reach)) };
            for column in self.span(0, from, to, reach) {
                let u = all((4 * column) as f64 - a[0]) + f32x4::from([0.0, 1.0, 2.0, 3.0]);
                let (mut covers, mut v) = (u32x4::ZERO, all(top + 3.0));
                for _ in 0..4 {
                    let t = (u * per_column + v * per_row).fast_max(f32x4::ZERO).fast_min(f32x4::ONE);
                    let (off_x, off_y) = (u - t * right, v - t * down);
                    let cover = most - (off_x * off_x + off_y * off_y).sqrt() * all(255.0);
                    covers = covers << 8 | cast::<_, u32x4>(whole(cover.fast_max(f32x4::ZERO).fast_min(all(255.0))));
                    v -= f32x4::ONE;
                }
                if covers != u32x4::ZERO {
                    let known = self.tile(column, row);
                    *known = cast(cast::<_, u8x16>(*known).max(cast(covers)));
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::plot::frame::{Frame, Rect, Scale, distance_2d};
    use crate::plot::raster::{Grid, Raster};
    use crate::plot::sheet::{dashed, solid};
    use crate::plot::{Ink, Shape, Xy};

    /// In CSS pixels. At no ratio below is it a whole number of tiles.
    const SIZE: Xy = [62.0, 46.0];

    /// Each pixel's centre, and the share of it that `shape` covers.
    fn covers(shape: &Shape, ratio: f64) -> Vec<(Xy, f64)> {
        let (rect, scale) = (Rect { min: [0.0; 2], max: SIZE }, Scale::linear([0.0, 1.0]));
        let grid = Grid::new(Frame { rect, x: scale, y: scale }, ratio, 2.0);
        let [width, height] = grid.pixels;
        let mut raster = Raster { width, pixels: vec![[0, 0, 0, 255]; width * height], ..Raster::default() };
        raster.coverage.fit(&grid);
        raster.add(shape);
        assert!(raster.coverage.places.iter().all(|&place| place == 0));
        let centre = |i: usize| [i % width, i / width].map(|v| (v as f64 + 0.5) / ratio);
        raster.pixels.iter().enumerate().map(|(i, pixel)| (centre(i), f64::from(pixel[0]) / 255.0)).collect()
    }

    fn distance(p: Xy, line: &[Xy]) -> f64 {
        let from = |pair: &[Xy]| {
            let (a, [dx, dy]) = (pair[0], [0, 1].map(|i| pair[1][i] - pair[0][i]));
            let t = (((p[0] - a[0]) * dx + (p[1] - a[1]) * dy) / (dx * dx + dy * dy).max(1e-30)).clamp(0.0, 1.0);
            distance_2d(p, [a[0] + t * dx, a[1] + t * dy])
        };
        line.windows(2).map(from).fold(f64::INFINITY, f64::min)
    }

    fn is_inside(p: Xy, closed: &[Xy]) -> bool {
        let crosses = |pair: &&[Xy]| {
            let (a, b) = (pair[0], pair[1]);
            (a[1] > p[1]) != (b[1] > p[1]) && p[0] < a[0] + (p[1] - a[1]) / (b[1] - a[1]) * (b[0] - a[0])
        };
        closed.windows(2).filter(crosses).count() % 2 == 1
    }

    #[test]
    fn covers_agree_with_plain_distances() {
        let mut random = fastrand::Rng::with_seed(9);
        for round in 0..240 {
            let (ratio, size, paint) = ([1.0, 1.5, 3.0][round % 3], 1.0 + 7.0 * random.f64(), Ink::Paper.into());
            // Whole numbers give level and upright edges, and corners on the rim.
            let mut place = |length: f64| match round % 2 {
                0 => (1.4 * random.f64() - 0.2) * length,
                _ => f64::from(random.u8(0..=2)) * length / 2.0,
            };
            let points: Vec<Xy> = (0..5).map(|_| SIZE.map(&mut place)).collect();
            let closed = [&points[..], &points[..1]].concat();
            let agrees = |shape: Shape, depth: &dyn Fn(Xy) -> f64| {
                for (p, cover) in covers(&shape, ratio) {
                    let plain = (0.5 + ratio * depth(p)).clamp(0.0, 1.0);
                    assert!((cover - plain).abs() < 0.012, "{shape:?} at {p:?} and {ratio}: {cover}, not {plain}");
                }
            };
            let line = Shape::Line { points: points.clone(), stroke: solid(paint, size) };
            agrees(line, &|p| 0.5 * size - distance(p, &points));
            agrees(Shape::Disc { at: points[0], radius: size, paint }, &|p| size - distance_2d(p, points[0]));
            let side = |p: Xy| if is_inside(p, &closed) { 1.0 } else { -1.0 };
            agrees(Shape::Area { points: points.clone(), paint }, &|p| side(p) * distance(p, &closed));
        }
    }

    #[test]
    fn dashes_keep_their_pace_through_corners_and_a_faint_line_is_even_where_it_doubles_back() {
        let points = [3.0, 10.0, 11.0, 12.5, 33.0, 59.0].map(|x| [x, 20.5]).to_vec();
        for ([x, y], cover) in covers(&Shape::Line { points, stroke: dashed(Ink::Paper, 1.0) }, 1.0) {
            let phase = (x - 3.0) % 10.0;
            if y == 20.5 && (3.0..59.0).contains(&x) && !(5.0..6.0).contains(&phase) && phase < 9.0 {
                assert_eq!(cover, f64::from(phase < 5.0), "at {x}");
            }
        }
        let points = vec![[3.0, 20.0], [50.0, 20.0], [20.0, 20.0]];
        let faint = covers(&Shape::Line { points, stroke: solid(Ink::Paper.faded(0.5), 4.0) }, 1.0);
        assert!((faint.iter().map(|(_, cover)| *cover).fold(0.0, f64::max) - 0.5).abs() < 0.01);
    }

    #[test]
    fn points_that_are_no_numbers_or_far_away_do_no_harm() {
        let odd = [f64::NAN, f64::INFINITY, -1e300, 1e9, 20.0];
        for (x, y) in odd.into_iter().flat_map(|x| odd.map(|y| (x, y))) {
            let (points, paint) = (vec![[5.0, 5.0], [x, y], [40.0, 9.0]], Ink::Paper.into());
            let line = Shape::Line { points: points.clone(), stroke: dashed(paint, 2.0) };
            for shape in [line, Shape::Area { points, paint }, Shape::Disc { at: [x, y], radius: 4.0, paint }] {
                assert_eq!(covers(&shape, 1.0).len(), 62 * 46);
            }
        }
    }
}
