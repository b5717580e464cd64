//! Marching squares: the pieces of a level line in one cell, and whole lines joined from them.

use super::Field;
use crate::plot::Xy;
use std::collections::BTreeMap;

/// A cell's edges (top, left, right, bottom), by their corners.
const EDGES: [(usize, usize); 4] = [(0, 1), (0, 2), (1, 3), (2, 3)];

/// The pairs of edges that the line joins.
#[inline]
pub(super) fn joined_edges(corners: [f64; 4], level: f64) -> &'static [(usize, usize)] {
    let above = corners.map(|v| usize::from(v > level));
    // With the top left corner taken as below, each case and its opposite are one.
    match (above[1] ^ above[0], above[2] ^ above[0], above[3] ^ above[0]) {
        (0, 0, 0) => &[],
        (1, 1, 1) => &[(0, 1)],
        (1, 0, 0) => &[(0, 2)],
        (0, 1, 0) => &[(1, 3)],
        (0, 0, _) => &[(2, 3)],
        (1, 0, _) => &[(0, 3)],
        (0, _, _) => &[(1, 2)],
        // A saddle: the middle of the cell says which corners are connected.
        _ if usize::from(0.25 * corners.iter().sum::<f64>() > level) == above[0] => &[(0, 2), (1, 3)],
        _ => &[(0, 1), (2, 3)],
    }
}

/// Where the line crosses an edge, from the cell's top left corner.
#[inline]
pub(super) fn crossing(corners: [f64; 4], level: f64, edge: usize) -> Xy {
    let (a, b) = (corners[EDGES[edge].0], corners[EDGES[edge].1]);
    let t = (level - a) / (b - a);
    // Only an infinite corner gives no number.
    let t = if t.is_nan() { 0.5 } else { t };
    [[t, 0.0], [0.0, t], [1.0, t], [t, 1.0]][edge]
}

/// The lines of one level, in CSS pixels. None runs along a pole, a jump or the rim of an undefined region.
pub fn contour(field: Field, level: f64) -> Vec<Vec<Xy>> {
    let [across, down] = field.grid.counts();
    let above: Vec<bool> = field.samples.values.iter().map(|&v| v > level).collect();
    // Each crossed edge, with its point and the edges that it is joined to.
    let mut links: BTreeMap<usize, (Xy, Vec<usize>)> = BTreeMap::new();
    for j in 0..down - 1 {
        let (top, bottom) = (&above[j * across..][..across], &above[(j + 1) * across..][..across]);
        for i in (0..across - 1).filter(|&i| (top[i] != top[i + 1]) | (top[i] != bottom[i]) | (top[i] != bottom[i + 1]))
        {
            let at = j * across + i;
            let corners = field.corners(at, across);
            if corners.iter().any(|v| v.is_nan()) || field.is_broken(at, across) {
                continue;
            }
            let ids = [2 * at, 2 * at + 1, 2 * at + 3, 2 * (at + across)];
            for (from, to) in joined_edges(corners, level).iter().flat_map(|&(a, b)| [(a, b), (b, a)]) {
                let [u, v] = crossing(corners, level, from);
                links
                    .entry(ids[from])
                    .or_insert_with(|| (field.grid.pixel([i as f64 + u, j as f64 + v]), Vec::new()))
                    .1
                    .push(ids[to]);
            }
        }
    }
    // Open lines from their ends first; what is left are loops.
    let ends: Vec<usize> =
        links.iter().filter(|(_, link)| link.1.len() == 1).chain(&links).map(|(&id, _)| id).collect();
    let mut lines = Vec::new();
    for start in ends {
        let (mut line, mut next) = (Vec::new(), Some(start));
        while let Some((point, neighbours)) = next.and_then(|id| links.remove(&id)) {
            line.push(point);
            next = neighbours.iter().copied().find(|id| links.contains_key(id));
            if next.is_none() && line.len() > 2 && neighbours.contains(&start) {
                line.push(line[0]);
            }
        }
        lines.extend((line.len() > 1).then_some(line));
    }
    lines
}
