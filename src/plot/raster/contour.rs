//! Marching squares: the pieces of a level line in one cell, and whole lines joined from them.

use super::Field;
use super::classify::{same, sides};
use super::field::is_discontinuous;
use crate::plot::Xy;

/// A cell's edges (top, left, right, bottom), by their corners.
const EDGES: [(usize, usize); 4] = [(0, 1), (0, 2), (1, 3), (2, 3)];

/// The pairs of edges that the line joins.
#[inline]
fn joined_edges(corners: [f64; 4], level: f64) -> &'static [(usize, usize)] {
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
fn crossing(corners: [f64; 4], level: f64, edge: usize) -> Xy {
    let (a, b) = (corners[EDGES[edge].0], corners[EDGES[edge].1]);
    let t = (level - a) / (b - a);
    // Only an infinite corner gives no number.
    let t = if t.is_nan() { 0.5 } else { t };
    [[t, 0.0], [0.0, t], [1.0, t], [t, 1.0]][edge]
}

/// A point where a line crosses an edge, and the one or two that it is joined to.
struct Link {
    point: Xy,
    joined: [Option<usize>; 2],
    drawn: bool,
}

fn links(field: Field, level: f64) -> Vec<Link> {
    let [across, down] = field.grid.counts();
    let above = sides(&field.samples.values, across, level);
    let mut links: Vec<Link> = Vec::new();
    // The edges of two rows of cells, each with its link.
    let mut recent = vec![(usize::MAX, 0); 4 * across];
    for j in 0..down - 1 {
        let (top, bottom) = (&above[j * across..][..across], &above[(j + 1) * across..][..across]);
        let mut i = 0;
        while i < across - 1 {
            let (run, at) = (same(&top[i..], &bottom[i..], top[i]).saturating_sub(1), j * across + i);
            let corners = field.corners(at, across);
            if run == 0 && !corners.iter().any(|v| v.is_nan()) && !is_discontinuous(&field.samples.branches, at, across)
            {
                let ids = [2 * at, 2 * at + 1, 2 * at + 3, 2 * (at + across)];
                for &(from, to) in joined_edges(corners, level) {
                    let pair = [from, to].map(|edge| {
                        let known = &mut recent[ids[edge] % (4 * across)];
                        if known.0 != ids[edge] {
                            let [u, v] = crossing(corners, level, edge);
                            *known = (ids[edge], links.len());
                            let point = field.grid.pixel([i as f64 + u, j as f64 + v]);
                            links.push(Link { point, joined: [None; 2], drawn: false });
                        }
                        known.1
                    });
                    for [own, other] in [pair, [pair[1], pair[0]]] {
                        links[own].joined = [Some(other), links[own].joined[0]];
                    }
                }
            }
            i += run.max(1);
        }
    }
    links
}

/// The lines of one level, in CSS pixels. None runs along a pole, a jump or the rim of an undefined region.
pub fn contour(field: Field, level: f64) -> Vec<Vec<Xy>> {
    let (mut links, mut lines) = (links(field, level), Vec::new());
    // Open lines from their ends first; what is left are loops.
    for is_loop in [false, true] {
        for start in 0..links.len() {
            if links[start].drawn || links[start].joined[1].is_some() != is_loop {
                continue;
            }
            let (mut line, mut next) = (Vec::new(), Some(start));
            while let Some(at) = next {
                links[at].drawn = true;
                line.push(links[at].point);
                next = links[at].joined.into_iter().flatten().find(|&other| !links[other].drawn);
            }
            line.extend(is_loop.then_some(line[0]));
            lines.push(line);
        }
    }
    lines
}
