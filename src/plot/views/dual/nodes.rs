//! Values of the dual function on a lattice, each solved for once and kept from frame to frame.

use crate::numerics::dual_over;
use crate::plot::Xy;
use crate::plot::frame::Scale;
use crate::problem::Problem;

/// The lattice has this many cells along each side.
pub const CELLS: usize = 64;

pub type Place = [usize; 2];

/// A solve gives the gradient too, since ∇d(μ) = g(x(μ)). Here it is per cell of the lattice.
#[derive(Clone)]
pub struct Solved {
    pub value: f64,
    pub gradient: Xy,
    x: Vec<f64>,
}

impl Solved {
    /// L at the same x, for multipliers that are `cells` away. L is linear in them, and d is never above it.
    pub fn bound_at(&self, cells: Xy) -> f64 {
        self.value + self.gradient[0] * cells[0] + self.gradient[1] * cells[1]
    }

    /// Takes the x of `other`, from which this node is `cells` away, if that gives a lower L here.
    fn improve(&mut self, other: &Self, cells: Xy) {
        let value = other.bound_at(cells);
        if value < self.value - 1e-7 * (value.abs() + other.value.abs()) {
            *self = Self { value, ..other.clone() };
        }
    }
}

struct Lattice {
    problem: Problem,
    /// The constraints that are not dualised.
    kept: Vec<usize>,
    /// The plane of multipliers, and the part of it that is covered.
    base: Vec<f64>,
    axes: [usize; 2],
    scales: [Scale; 2],
}

#[derive(Default)]
pub struct Nodes {
    lattice: Option<Lattice>,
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
        kept: &[usize],
        base: &[f64],
        axes: [usize; 2],
        scales: [Scale; 2],
        start: &[f64],
    ) {
        let base: Vec<f64> = base.iter().enumerate().map(|(i, &mu)| if axes.contains(&i) { 0.0 } else { mu }).collect();
        let holds = |old: &Lattice| {
            (old.problem.text(), &old.kept[..], &old.base, old.axes, old.scales)
                == (problem.text(), kept, &base, axes, scales)
        };
        if !self.lattice.as_ref().is_some_and(holds) {
            self.nodes.clear();
            self.nodes.resize_with((CELLS + 1) * (CELLS + 1), || None);
            self.lattice = Some(Lattice { problem: problem.clone(), kept: kept.to_vec(), base, axes, scales });
            (self.start, self.changes) = (start.to_vec(), self.changes + 1);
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
        let at = |lattice: &Lattice| [0, 1].map(|side| lattice.scales[side].value(place[side] as f64 / CELLS as f64));
        self.lattice.as_ref().map_or([0.0; 2], at)
    }

    /// Solves for a node, starting from the minimiser at the first of `near` that has one.
    pub fn solve(&mut self, place: Place, near: &[Place]) {
        if !self.is_known(place) {
            let mut solved = self.solve_at(self.multipliers(place), near);
            let is_local = self.lattice.as_ref().is_some_and(|lattice| lattice.problem.is_convex() != Some(true));
            if let Some(solved) = solved.as_mut().filter(|_| is_local) {
                self.share_minimisers(place, solved);
            }
            self.nodes[place[1] * (CELLS + 1) + place[0]] = Some(solved);
            self.changes += 1;
        }
    }

    /// A local solve may miss the least L. Each node therefore takes the best x that any node has found.
    fn share_minimisers(&mut self, place: Place, new: &mut Solved) {
        for (k, node) in self.nodes.iter_mut().enumerate() {
            let Some(Some(old)) = node else { continue };
            let own = [k % (CELLS + 1), k / (CELLS + 1)];
            let cells = [0, 1].map(|side| place[side] as f64 - own[side] as f64);
            new.improve(old, cells);
            old.improve(new, cells.map(|v| -v));
        }
    }

    /// The same for any point of the plane. Nothing is kept.
    pub fn solve_at(&self, at: Xy, near: &[Place]) -> Option<Solved> {
        let Lattice { problem, kept, base, axes, scales } = self.lattice.as_ref()?;
        let mut mu = base.clone();
        (mu[axes[1]], mu[axes[0]]) = (at[1], at[0]);
        let start = near.iter().find_map(|&near| self.get(near)).map_or(&self.start, |solved| &solved.x);
        let (value, x) = dual_over(problem, kept, &mu, start)?;
        let gradient = [0, 1]
            .map(|side| problem.constraints()[axes[side]].function.value(&x) * scales[side].length() / CELLS as f64);
        Some(Solved { value, gradient, x })
    }

    /// The largest value at a node.
    pub fn highest(&self) -> Option<f64> {
        self.nodes.iter().flatten().flatten().map(|solved| solved.value).reduce(f64::max)
    }
}
