//! Cuts a cell of the floor along the constraints and the levels, so that creases, walls and the rim come out smooth.

use crate::plot::Xy;

/// A place on the floor, and the height there: 1 at the rim, and more above it or where there is no value.
pub type Corner = (Xy, f64);

const BANDS: f64 = 14.0;

/// The parts of `polygon` that are not `is_over`, and that are. `corner` makes the new corners, where a search on each
/// edge finds that `is_beyond` begins to hold.
pub fn cut(
    polygon: &[Corner],
    is_over: impl Fn(Corner) -> bool,
    is_beyond: impl Fn(Xy) -> bool,
    corner: impl Fn(Xy) -> Corner,
) -> [Vec<Corner>; 2] {
    let mut parts = [Vec::new(), Vec::new()];
    for (i, &from) in polygon.iter().enumerate() {
        let (to, side) = (polygon[(i + 1) % polygon.len()], is_over(from));
        parts[usize::from(side)].push(from);
        if side != is_over(to) {
            let halve = |[near, far]: [Xy; 2], _| {
                let middle = [0, 1].map(|i| 0.5 * (near[i] + far[i]));
                if is_beyond(middle) { [near, middle] } else { [middle, far] }
            };
            let made = corner((0..9).fold(if side { [to.0, from.0] } else { [from.0, to.0] }, halve)[0]);
            parts.iter_mut().for_each(|part| part.push(made));
        }
    }
    parts
}

/// The part of `polygon` in each band below the rim, from the lowest up, with the height of that band's middle.
pub fn in_bands(mut polygon: Vec<Corner>, height: &dyn Fn(Xy) -> f64) -> Vec<(Vec<Corner>, f64)> {
    let lowest = polygon.iter().map(|corner| corner.1).fold(1.0, f64::min);
    let mut facets = Vec::new();
    for band in (lowest * BANDS) as usize..BANDS as usize {
        let level = (band + 1) as f64 / BANDS;
        let [below, above] = cut(&polygon, |corner| corner.1 > level, |at| height(at) > level, |at| (at, level));
        facets.push((below, level - 0.5 / BANDS));
        polygon = above;
        if polygon.is_empty() {
            break;
        }
    }
    facets
}

/// Newell's normal, of any length. It points up if the corners go round anticlockwise.
pub fn normal(polygon: &[Corner], stretch: f64) -> [f64; 3] {
    let point = |i: usize| {
        let ([u, v], height) = polygon[i % polygon.len()];
        [u, v, stretch * height]
    };
    [(1, 2), (2, 0), (0, 1)].map(|(j, k)| {
        (0..polygon.len()).map(|i| (point(i)[j] - point(i + 1)[j]) * (point(i)[k] + point(i + 1)[k])).sum()
    })
}

#[test]
fn the_facets_of_a_plane_lie_on_it_and_cover_what_is_below_the_rim() {
    let height = |[u, v]: Xy| u + v;
    let facets = in_bands([[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]].map(|at| (at, height(at))).into(), &height);
    assert!(facets.iter().flat_map(|facet| &facet.0).all(|&(at, own)| (height(at) - own).abs() < 0.003));
    let area: f64 = facets.iter().map(|facet| 0.5 * normal(&facet.0, 1.0)[2]).sum();
    assert!(facets.len() == 14 && (area - 0.5).abs() < 0.005, "{area}");
}
