//! A rectangle of the screen with a scale on each side, and clipping to it.

use super::Xy;
use crate::text::number;

/// The data values at the two ends of a side.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scale {
    pub ends: [f64; 2],
    pub log: bool,
}

impl Scale {
    pub fn linear(ends: [f64; 2]) -> Self {
        Self { ends, log: false }
    }

    pub fn log(ends: [f64; 2]) -> Self {
        Self { ends, log: true }
    }

    /// 0 at the first end and 1 at the second; not finite for a value that a log scale lacks.
    pub fn share(&self, v: f64) -> f64 {
        let [low, high] = self.ends;
        if self.log { (v.ln() - low.ln()) / (high.ln() - low.ln()) } else { (v - low) / (high - low) }
    }

    pub fn value(&self, share: f64) -> f64 {
        let [low, high] = self.ends;
        if self.log { (low.ln() + share * (high.ln() - low.ln())).exp() } else { low + share * (high - low) }
    }

    pub fn length(&self) -> f64 {
        self.ends[1] - self.ends[0]
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rect {
    pub min: Xy,
    pub max: Xy,
}

impl Rect {
    pub fn around(centre: Xy, half: Xy) -> Self {
        Self { min: [centre[0] - half[0], centre[1] - half[1]], max: [centre[0] + half[0], centre[1] + half[1]] }
    }

    pub fn size(&self) -> Xy {
        [self.max[0] - self.min[0], self.max[1] - self.min[1]]
    }

    pub fn centre(&self) -> Xy {
        [0, 1].map(|i| 0.5 * (self.min[i] + self.max[i]))
    }

    pub fn moved(&self, by: Xy) -> Self {
        Self { min: [0, 1].map(|i| self.min[i] + by[i]), max: [0, 1].map(|i| self.max[i] + by[i]) }
    }

    /// Moved as little as will bring it into `outer`.
    pub fn moved_into(&self, outer: &Self) -> Self {
        self.moved([0, 1].map(|i| (outer.max[i] - self.max[i]).min(0.0).max(outer.min[i] - self.min[i])))
    }

    pub fn holds(&self, inner: &Self) -> bool {
        self.contains(inner.min) && self.contains(inner.max)
    }

    pub fn grown(&self, by: f64) -> Self {
        Self { min: self.min.map(|v| v - by), max: self.max.map(|v| v + by) }
    }

    /// The least that holds these points.
    pub fn holding(points: &[Xy]) -> Self {
        let first = Self::around(points.first().copied().unwrap_or_default(), [0.0; 2]);
        points.iter().fold(first, |all, &point| all.joined(&Self { min: point, max: point }))
    }

    /// The least that holds both.
    pub fn joined(&self, other: &Self) -> Self {
        let [a, b] = [self, other];
        Self {
            min: [0, 1].map(|i| if b.min[i] < a.min[i] { b.min[i] } else { a.min[i] }),
            max: [0, 1].map(|i| if b.max[i] > a.max[i] { b.max[i] } else { a.max[i] }),
        }
    }

    pub fn contains(&self, p: Xy) -> bool {
        (0..2).all(|i| self.min[i] <= p[i] && p[i] <= self.max[i])
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        (0..2).all(|i| self.min[i] < other.max[i] && other.min[i] < self.max[i])
    }

    /// Each side, as its axis, its position, and the sign of the way in.
    fn sides(&self) -> [(usize, f64, f64); 4] {
        [(0, self.min[0], 1.0), (0, self.max[0], -1.0), (1, self.min[1], 1.0), (1, self.max[1], -1.0)]
    }

    /// The part of a segment that lies inside, in its true direction.
    pub fn clip_segment(&self, mut a: Xy, mut b: Xy) -> Option<(Xy, Xy)> {
        if self.contains(a) && self.contains(b) {
            return Some((a, b));
        } else if !a.iter().chain(&b).all(|v| v.is_finite()) {
            return None;
        }
        for (axis, edge, inward) in self.sides() {
            match ((a[axis] - edge) * inward < 0.0, (b[axis] - edge) * inward < 0.0) {
                (true, true) => return None,
                (true, false) => a = crossing(b, a, axis, edge),
                (false, true) => b = crossing(a, b, axis, edge),
                (false, false) => {}
            }
        }
        Some((a, b))
    }

    /// The parts of a polyline that lie inside. A point that is not finite breaks the line.
    pub fn clip_line(&self, points: &[Xy]) -> Vec<Vec<Xy>> {
        let mut parts: Vec<Vec<Xy>> = Vec::new();
        let mut joined = false;
        for pair in points.windows(2) {
            let clipped = self.clip_segment(pair[0], pair[1]);
            match (clipped, parts.last_mut()) {
                (Some((_, b)), Some(part)) if joined => part.push(b),
                (Some((a, b)), _) => parts.push(vec![a, b]),
                (None, _) => {}
            }
            joined = clipped.is_some_and(|(_, b)| b == pair[1]);
        }
        parts
    }

    /// Sutherland and Hodgman's clipping of a polygon.
    pub fn clip_polygon(&self, mut points: Vec<Xy>) -> Vec<Xy> {
        points.retain(|p| p.iter().all(|v| v.is_finite()));
        for (axis, edge, inward) in self.sides() {
            points = keep_side(&points, |p| (p[axis] - edge) * inward);
        }
        points
    }
}

/// The part of a polygon on which the affine function `depth` is not negative.
pub fn keep_side(points: &[Xy], depth: impl Fn(Xy) -> f64) -> Vec<Xy> {
    let cut = |inside: Xy, outside: Xy| {
        let share = depth(inside) / (depth(inside) - depth(outside));
        [0, 1].map(|i| inside[i] + share * (outside[i] - inside[i]))
    };
    let mut kept = Vec::with_capacity(points.len() + 2);
    for (i, &a) in points.iter().enumerate() {
        let b = points[(i + 1) % points.len()];
        match (depth(a) >= 0.0, depth(b) >= 0.0) {
            (true, true) => kept.push(b),
            (true, false) => kept.push(cut(a, b)),
            (false, true) => kept.extend([cut(b, a), b]),
            (false, false) => {}
        }
    }
    kept
}

/// Measured from the `inside` end, so that a far `outside` end costs no accuracy.
fn crossing(inside: Xy, outside: Xy, axis: usize, edge: f64) -> Xy {
    let share = (edge - inside[axis]) / (outside[axis] - inside[axis]);
    [0, 1].map(|i| if i == axis { edge } else { inside[i] + share * (outside[i] - inside[i]) })
}

/// Andrew's monotone chain. The outline is closed, and has the inside on its left when y points up.
pub fn convex_hull(mut points: Vec<Xy>) -> Vec<Xy> {
    for axis in [1, 0] {
        points.sort_by(|a, b| a[axis].total_cmp(&b[axis]));
    }
    let chain = |points: &mut dyn Iterator<Item = &Xy>| {
        let mut chain: Vec<Xy> = Vec::new();
        for &p in points {
            while matches!(chain[..], [.., a, b] if (b[0] - a[0]) * (p[1] - a[1]) <= (b[1] - a[1]) * (p[0] - a[0])) {
                chain.pop();
            }
            chain.push(p);
        }
        chain
    };
    [chain(&mut points.iter()), chain(&mut points.iter().rev())].concat()
}

pub fn distance_2d(a: Xy, b: Xy) -> f64 {
    ((a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2)).sqrt()
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frame {
    pub rect: Rect,
    pub x: Scale,
    pub y: Scale,
}

impl Frame {
    pub fn pixel(&self, [x, y]: Xy) -> Xy {
        let [width, height] = self.rect.size();
        [self.rect.min[0] + width * self.x.share(x), self.rect.max[1] - height * self.y.share(y)]
    }

    /// The data values at the nearest pixel of the frame, to no more digits than a pixel can tell apart.
    pub fn rounded(&self, pixel: Xy) -> Xy {
        let pixel = [0, 1].map(|i| pixel[i].max(self.rect.min[i]).min(self.rect.max[i]));
        let (here, beside) = (self.data(pixel), self.data([pixel[0] + 1.0, pixel[1] + 1.0]));
        [0, 1].map(|i| {
            let digits = here[i].abs().log10().floor() - (beside[i] - here[i]).abs().log10().floor() + 1.0;
            if digits >= 1.0 {
                number::plain(here[i], digits.min(17.0) as usize).parse().unwrap_or(here[i])
            } else {
                0.0
            }
        })
    }

    pub fn data(&self, [x, y]: Xy) -> Xy {
        let [width, height] = self.rect.size();
        [self.x.value((x - self.rect.min[0]) / width), self.y.value((self.rect.max[1] - y) / height)]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_is_clipped_and_not_clamped() {
        let rect = Rect { min: [0.0, 0.0], max: [10.0, 10.0] };
        let parts = rect.clip_line(&[[5.0, 5.0], [1e15 + 5.0, 5e14 + 5.0], [5.0, 1.0], [f64::NAN, 0.0], [1.0, 1.0]]);
        assert_eq!(parts.len(), 2);
        assert_eq!(parts[0], [[5.0, 5.0], [10.0, 7.5]]);
        assert!(distance_2d(parts[1][0], [10.0, 3.5]) < 1e-9);
    }
}
