//! Hatching as plain lines. Unlike a fill pattern, these are sharp in every viewer and need no TikZ library.

use crate::plot::Xy;
use crate::plot::frame::distance_2d;
use std::f64::consts::FRAC_1_SQRT_2;

/// Directions of hatching, as unit vectors.
pub const RISING: Xy = [FRAC_1_SQRT_2, -FRAC_1_SQRT_2];
pub const FALLING: Xy = [FRAC_1_SQRT_2, FRAC_1_SQRT_2];
pub const LEVEL: Xy = [1.0, 0.0];
pub const UPRIGHT: Xy = [0.0, 1.0];

/// Of the ticks along a boundary.
const TICK_SPACING: f64 = 5.5;
const TICK_LENGTH: f64 = 8.5;

/// The sides of a polygon, the closing one included.
pub fn sides(outline: &[Xy]) -> impl Iterator<Item = [Xy; 2]> {
    outline.iter().zip(outline.iter().cycle().skip(1)).map(|(&a, &b)| [a, b])
}

/// Parallel lines across the region within `outlines`, by the even-odd rule. All regions share one set of lines, so the
/// hatching of two neighbours joins up.
pub fn hatch(outlines: &[Vec<Xy>], [dx, dy]: Xy, spacing: f64) -> Vec<Vec<Xy>> {
    // Along the lines, and across them in units of the spacing. The offset keeps them off whole pixels, where edges lie.
    const OFFSET: f64 = 0.37;
    let turned = |[x, y]: Xy| [x * dx + y * dy, (y * dx - x * dy) / spacing - OFFSET];
    let mut crossings: Vec<(i64, f64)> = Vec::new();
    for [a, b] in outlines.iter().flat_map(|outline| sides(outline)).map(|side| side.map(turned)) {
        for line in a[1].min(b[1]).ceil() as i64..a[1].max(b[1]).ceil() as i64 {
            crossings.push((line, a[0] + (line as f64 - a[1]) / (b[1] - a[1]) * (b[0] - a[0])));
        }
    }
    crossings.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let mut stretches: Vec<(i64, [f64; 2])> = Vec::new();
    for &[(line, from), (_, to)] in crossings.as_chunks().0 {
        match stretches.last_mut() {
            Some((last, [_, end])) if *last == line && from - *end < 1e-6 => *end = to,
            _ => stretches.push((line, [from, to])),
        }
    }
    let ends = |(line, ends): (i64, [f64; 2])| {
        let across = (line as f64 + OFFSET) * spacing;
        ends.map(|along| [along * dx - across * dy, along * dy + across * dx]).to_vec()
    };
    stretches.into_iter().map(ends).collect()
}

/// Slanted ticks along the left side of a line, as seen on the page when walking along it.
pub fn ticks(line: &[Xy]) -> Vec<Vec<Xy>> {
    let (mut ticks, mut next) = (Vec::new(), 0.5 * TICK_SPACING);
    for pair in line.windows(2) {
        let length = distance_2d(pair[0], pair[1]);
        let [dx, dy] = [0, 1].map(|i| (pair[1][i] - pair[0][i]) / length);
        while next < length {
            let [x, y] = [pair[0][0] + next * dx, pair[0][1] + next * dy];
            let reach = TICK_LENGTH * FRAC_1_SQRT_2;
            ticks.push(vec![[x, y], [x + reach * (dx + dy), y + reach * (dy - dx)]]);
            next += TICK_SPACING;
        }
        next -= length;
    }
    ticks
}

/// By the even-odd rule.
pub fn contains(outline: &[Xy], [x, y]: Xy) -> bool {
    let is_crossed =
        |[a, b]: &[Xy; 2]| (a[1] > y) != (b[1] > y) && x < a[0] + (y - a[1]) / (b[1] - a[1]) * (b[0] - a[0]);
    sides(outline).filter(is_crossed).count() % 2 == 1
}

#[cfg(test)]
mod tests {
    use super::*;

    fn square(low: f64, high: f64) -> Vec<Xy> {
        vec![[low, low], [high, low], [high, high], [low, high]]
    }

    #[test]
    fn hatching_covers_a_region_and_spares_its_hole() {
        let (outer, hole) = (square(0.0, 200.0), square(50.0, 150.0));
        for direction in [RISING, FALLING, LEVEL, UPRIGHT] {
            let lines = hatch(&[outer.clone(), hole.clone()], direction, 2.0);
            let area: f64 = lines.iter().map(|line| 2.0 * distance_2d(line[0], line[1])).sum();
            assert!((area / 30_000.0 - 1.0).abs() < 0.01, "{area}");
            let middles = lines.iter().map(|line| [0, 1].map(|i| 0.5 * (line[0][i] + line[1][i])));
            assert!(middles.into_iter().all(|middle| contains(&outer, middle) && !contains(&hole, middle)));
        }
    }

    #[test]
    fn the_hatching_of_neighbours_is_that_of_their_union() {
        let half = |left: f64| vec![[left, 0.0], [left + 10.0, 0.0], [left + 10.0, 20.0], [left, 20.0]];
        assert_eq!(hatch(&[half(0.0), half(10.0)], RISING, 4.0).len(), hatch(&[square(0.0, 20.0)], RISING, 4.0).len());
    }

    #[test]
    fn ticks_are_evenly_spaced_on_the_left() {
        let ticks = ticks(&[[0.0, 0.0], [4.0, 0.0], [4.0, 0.0], [55.0, 0.0]]);
        assert_eq!(ticks.len(), 10);
        assert!(ticks.iter().all(|tick| tick[0][1] == 0.0 && tick[1][1] < -5.0));
    }
}
