//! The least value of a quadratic form over the unit vectors of a polyhedral cone.
//!
//! The minimiser lies inside some face of the cone, and is the lowest eigenvector of the form on that face's span.
//! So the faces are searched, but not those within one whose lowest eigenvalue is already too high. Their number can
//! be exponential, and no method avoids that: deciding copositivity is co-NP-complete (Murty and Kabadi).

use crate::formula::{Matrix, Vector};
use crate::problem::{Basis, principal_axes};

/// By this much a unit vector may cross a wall of the cone.
const CROSSING: f64 = 1e-11;
/// A bound on the sum of the faces' costs. It allows all the faces of an orthant with 12 variables.
const BUDGET: usize = 8_000_000;

/// What a search for a direction ends with.
#[derive(Debug)]
pub(super) enum Search {
    Found(Vector),
    Nothing,
    TooLarge,
}

struct Faces<'a> {
    form: &'a Matrix,
    walls: &'a [Vector],
    /// Only values up to this are of interest.
    ceiling: f64,
    stops_at_first: bool,
    best: Option<Vector>,
    spent: usize,
}

/// A direction d with wallᵀd ≤ 0 for all `walls`, and dᵀ`form` d ≤ 0. There is none if the form is strictly
/// copositive. The walls have length 1.
pub(super) fn direction_not_positive(form: &Matrix, walls: &[Vector]) -> Search {
    if !walls.is_empty()
        && let Some(search) = by_edges(form, walls)
    {
        return search;
    }
    Faces { form, walls, ceiling: 0.0, stops_at_first: true, best: None, spent: 0 }.search()
}

/// The unit direction of the cone along which the form is least.
pub(super) fn lowest_direction(form: &Matrix, walls: &[Vector]) -> Search {
    Faces { form, walls, ceiling: f64::INFINITY, stops_at_first: false, best: None, spent: 0 }.search()
}

pub(super) fn value_along(form: &Matrix, direction: &Vector) -> f64 {
    direction.dot(&(form * direction))
}

fn crossing(walls: &[Vector], direction: &Vector) -> f64 {
    walls.iter().map(|wall| wall.dot(direction)).fold(0.0, f64::max)
}

fn lowest_axis(form: Matrix) -> Option<(f64, Vector)> {
    principal_axes(form)?.into_iter().min_by(|a, b| a.0.total_cmp(&b.0))
}

/// Two quick tests that settle most large cones. An edge may be such a direction. And the form is copositive if it
/// stays positive definite without its positive products of two edges, which can only add to it within the cone.
fn by_edges(form: &Matrix, walls: &[Vector]) -> Option<Search> {
    let mut basis = Basis::default();
    let independent: Vec<&Vector> = walls.iter().filter(|wall| basis.push(wall)).collect();
    let edges = basis.dual(form.nrows());
    let is_found = |edge: &Vector| crossing(walls, edge) <= CROSSING && value_along(form, edge) <= 0.0;
    if let Some(edge) = edges.iter().map(|edge| -edge.normalize()).find(is_found) {
        return Some(Search::Found(edge));
    }
    let columns = |of: &dyn Fn(usize, usize) -> f64| Matrix::from_fn(form.nrows(), edges.len(), of);
    let (to_edges, to_walls) = (columns(&|i, k| edges[k][i]), columns(&|i, k| independent[k][i]));
    let mut products = (to_edges.transpose() * form * to_edges).map(|product| product.max(0.0));
    products.fill_diagonal(0.0);
    let rounding = 1e-13 * products.amax();
    let (least, _) = lowest_axis(form - &to_walls * products * to_walls.transpose())?;
    (least > rounding).then_some(Search::Nothing)
}

impl Faces<'_> {
    fn search(mut self) -> Search {
        self.visit(&Basis::default(), (0..self.walls.len()).collect());
        match self.best {
            Some(direction) if self.stops_at_first || self.spent <= BUDGET => Search::Found(direction),
            None if self.spent <= BUDGET => Search::Nothing,
            _ => Search::TooLarge,
        }
    }

    /// Searches the face on the walls `held`, and those within it that are on some of the walls `open` too.
    fn visit(&mut self, held: &Basis, mut open: Vec<usize>) {
        let span = held.complement(self.form.nrows());
        if span.ncols() == 0 {
            return;
        }
        self.spent += self.form.nrows().max(8).pow(3);
        let Some((value, axis)) = lowest_axis(span.transpose() * self.form * &span) else {
            self.spent = BUDGET + 1;
            return;
        };
        let axis = span * axis;
        let direction = if crossing(self.walls, &axis) <= crossing(self.walls, &-&axis) { axis } else { -axis };
        if value <= self.ceiling && crossing(self.walls, &direction) <= CROSSING {
            (self.ceiling, self.best) = (value, Some(direction));
            return;
        }
        // The wall that is crossed most is the likeliest to hold the minimiser.
        open.sort_by(|&a, &b| self.walls[a].dot(&direction).total_cmp(&self.walls[b].dot(&direction)));
        while let Some(wall) = open.pop() {
            if value > self.ceiling || self.spent > BUDGET || (self.stops_at_first && self.best.is_some()) {
                return;
            }
            let mut face = held.clone();
            if face.push(&self.walls[wall]) {
                self.visit(&face, open.clone());
            }
        }
    }
}
