//! Values of the dual function on a lattice, each solved for once and kept from frame to frame.

use crate::numerics::dual;
use crate::plot::Xy;
use crate::plot::frame::Scale;
use crate::problem::Problem;

/// The lattice has this many cells along each side.
pub const CELLS: usize = 64;

pub type Place = [usize; 2];

/// A solve gives the gradient too, since ∇d(μ) = g(x(μ)). Here it is per cell of the lattice.
pub struct Solved {
    pub value: f64,
    pub gradient: Xy,
    x: Vec<f64>,
}

/// The problem, and the base, axes and extent of the plane of multipliers.
type LatticeKey = (Problem, Vec<f64>, [usize; 2], [Scale; 2]);

#[derive(Default)]
pub struct Nodes {
    key: Option<LatticeKey>,
    /// The outer `None` is a node not yet solved for; the inner one has d = −∞.
    nodes: Vec<Option<Option<Solved>>>,
    start: Vec<f64>,
    /// Counts every change, so that a picture can tell when it is out of date.
    pub changes: usize,
}

impl Nodes {
    /// Lays the lattice over `scales` in the plane of `axes` through `base`. What was solved is kept if it still holds.
    pub fn set_lattice(
        &mut self,
        problem: &Problem,
        base: &[f64],
        axes: [usize; 2],
        scales: [Scale; 2],
        start: &[f64],
    ) {
        let base: Vec<f64> = base.iter().enumerate().map(|(i, &mu)| if axes.contains(&i) { 0.0 } else { mu }).collect();
        let holds =
            |old: &LatticeKey| old.0.text() == problem.text() && (&old.1, old.2, old.3) == (&base, axes, scales);
        if !self.key.as_ref().is_some_and(holds) {
            self.nodes.clear();
            self.nodes.resize_with((CELLS + 1) * (CELLS + 1), || None);
            (self.key, self.start, self.changes) =
                (Some((problem.clone(), base, axes, scales)), start.to_vec(), self.changes + 1);
        }
    }

    pub fn is_known(&self, [i, j]: Place) -> bool {
        self.nodes[j * (CELLS + 1) + i].is_some()
    }

    pub fn get(&self, [i, j]: Place) -> Option<&Solved> {
        self.nodes[j * (CELLS + 1) + i].as_ref()?.as_ref()
    }

    pub fn has_hole(&self) -> bool {
        self.nodes.iter().any(|node| matches!(node, Some(None)))
    }

    pub fn multipliers(&self, place: Place) -> Xy {
        self.key
            .as_ref()
            .map_or([0.0; 2], |(.., scales)| [0, 1].map(|side| scales[side].value(place[side] as f64 / CELLS as f64)))
    }

    /// Solves for a node, starting from the minimiser at the first of `near` that has one.
    pub fn solve(&mut self, place: Place, near: &[Place]) {
        let Some((problem, base, axes, scales)) = self.key.as_ref().filter(|_| !self.is_known(place)) else { return };
        let (mut mu, at) = (base.clone(), self.multipliers(place));
        (mu[axes[1]], mu[axes[0]]) = (at[1], at[0]);
        let start = near.iter().find_map(|&near| self.get(near)).map_or(&self.start, |solved| &solved.x);
        let solved = dual(problem, &mu, start).map(|(value, x)| {
            let gradient = [0, 1].map(|side| {
                problem.constraints()[axes[side]].function.value(&x) * scales[side].length() / CELLS as f64
            });
            Solved { value, gradient, x }
        });
        self.nodes[place[1] * (CELLS + 1) + place[0]] = Some(solved);
        self.changes += 1;
    }
}
