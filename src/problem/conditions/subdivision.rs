//! A direction of a cone along which none of several quadratic forms is positive.
//!
//! The sphere is cut into simplices, as Bundfuss and Dür do for one form. A simplex has no such direction if some
//! mixture of the forms is positive on every pair of its corners. Any other is halved, the most promising first.

use super::copositive::{Search, value_along};
use crate::formula::{Matrix, Vector};
use crate::problem::nearest_to_zero;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

const MOST_DIMENSIONS: usize = 6;
const MOST_SIMPLICES: usize = 4000;
/// By this much a unit vector may cross a wall, so that a corner can come close enough to a thin cone.
const CROSSING: f64 = 1e-9;

struct System<'a> {
    forms: &'a [Matrix],
    walls: &'a [Vector],
}

impl System<'_> {
    /// Not positive for a direction that is sought.
    fn excess(&self, direction: &Vector) -> f64 {
        let crossings = self.walls.iter().map(|wall| wall.dot(direction) - CROSSING);
        self.forms.iter().map(|form| value_along(form, direction)).chain(crossings).fold(f64::MIN, f64::max)
    }

    fn rules_out(&self, corners: &[Vector]) -> bool {
        // For each pair of corners, the product under each form. A wall counts as a form that is positive beyond it.
        let products = |(a, b): (&Vector, &Vector)| {
            let walls = self.walls.iter().map(|wall| 0.5 * (wall.dot(a) + wall.dot(b)) - CROSSING);
            Vector::from_vec(self.forms.iter().map(|form| a.dot(&(form * b))).chain(walls).collect())
        };
        let pairs = corners.iter().enumerate().flat_map(|(i, a)| corners[i..].iter().map(move |b| (a, b)));
        let mut columns: Vec<Vector> = pairs.map(products).collect();
        let (pairs, count) = (columns.len(), self.forms.len() + self.walls.len());
        if (0..count).any(|k| columns.iter().all(|column| column[k] > 0.0)) {
            return true;
        }
        // If their hull misses the negative orthant, the shortest way from there to it is such a mixture.
        columns.extend((0..count).map(|k| Vector::from_fn(count, |i, _| f64::from(i == k))));
        let weights = nearest_to_zero(&columns, pairs);
        let nearest = columns.iter().zip(weights).fold(Vector::zeros(count), |sum, (column, w)| sum + column * w);
        let mixture = nearest.map(|weight| weight.max(0.0));
        columns[..pairs].iter().all(|column| column.dot(&mixture) > 0.0)
    }
}

/// The two halves of a simplex, cut across its longest edge.
fn halves(corners: &[Vector]) -> [Vec<Vector>; 2] {
    let edges = (0..corners.len()).flat_map(|i| (0..i).map(move |j| [i, j]));
    let length = |[i, j]: &[usize; 2]| (&corners[*i] - &corners[*j]).norm();
    let ends = edges.max_by(|a, b| length(a).total_cmp(&length(b))).unwrap_or_default();
    ends.map(|end| {
        let mut half = corners.to_vec();
        half[end] = (&corners[ends[0]] + &corners[ends[1]]).normalize();
        half
    })
}

/// The forms' entries are at most about 1, and the walls have length 1.
pub(super) fn direction_not_positive(forms: &[Matrix], walls: &[Vector]) -> Search {
    let (system, dimension) = (System { forms, walls }, forms[0].nrows());
    if dimension > MOST_DIMENSIONS {
        return Search::TooLarge;
    }
    let orthant = |signs: usize| {
        let axis = |k: usize| {
            Vector::from_fn(dimension, |i, _| f64::from(i == k) * if signs >> k & 1 == 0 { 1.0 } else { -1.0 })
        };
        (0..dimension).map(axis).collect()
    };
    let mut simplices: Vec<Vec<Vector>> = (0..1 << dimension).map(orthant).collect();
    let (mut queue, mut seen) = (BinaryHeap::new(), 0);
    while simplices.len() <= MOST_SIMPLICES {
        for (index, corners) in simplices.iter().enumerate().skip(seen) {
            if let Some(corner) = corners.iter().find(|corner| system.excess(corner) <= 0.0) {
                return Search::Found(corner.clone());
            } else if !system.rules_out(corners) {
                let least = corners.iter().map(|corner| system.excess(corner)).fold(f64::MAX, f64::min);
                // Positive numbers are ordered as their bits are.
                queue.push(Reverse((least.to_bits(), index)));
            }
        }
        seen = simplices.len();
        let Some(Reverse((_, index))) = queue.pop() else { return Search::Nothing };
        simplices.extend(halves(&simplices[index]));
    }
    Search::TooLarge
}
