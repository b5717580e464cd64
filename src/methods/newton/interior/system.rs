//! Newton's equations for ∇L = 0, g + s = 0, h = 0 and sᵢμᵢ = r, with the changes of the slacks eliminated.

use crate::formula::Vector;
use crate::methods::newton::point::{Point, Scaling};
use crate::numerics::{KktFactors, KktRow, KktSystem, along};
use crate::problem::Problem;

/// Added to each scaled row of D, so that dependent equalities and opposite inequalities leave a regular matrix.
const SOFTNESS: f64 = 1e-12;

/// The primal and dual variables. An equality's slack is 0.
#[derive(Clone)]
pub struct Iterate {
    pub point: Point,
    pub slacks: Vec<f64>,
    pub multipliers: Vec<f64>,
}

pub struct Direction {
    pub x: Vector,
    pub slacks: Vec<f64>,
    pub multipliers: Vec<f64>,
}

/// How far a step goes: `dual` in the multipliers of the inequalities, and `primal` in all the rest.
#[derive(Clone, Copy)]
pub struct Lengths {
    pub primal: f64,
    pub dual: f64,
}

impl Lengths {
    pub fn common(self) -> f64 {
        self.primal.min(self.dual)
    }
}

impl Iterate {
    /// g + s, or h.
    pub fn residuals(&self) -> Vec<f64> {
        self.point.constraints.iter().zip(&self.slacks).map(|(constraint, s)| constraint.value + s).collect()
    }

    /// The same, without what is only rounding. A slack smaller than that would be driven to 0 by it.
    pub fn clear_residuals(&self) -> Vec<f64> {
        let residuals = self.residuals().into_iter().zip(&self.point.constraints);
        residuals.map(|(residual, c)| if residual.abs() <= c.value_noise { 0.0 } else { residual }).collect()
    }

    /// (sᵢ, μᵢ) for each inequality.
    pub fn pairs(&self) -> impl Iterator<Item = (f64, f64)> {
        self.slacks.iter().zip(&self.multipliers).filter(|(s, _)| **s > 0.0).map(|(&s, &mu)| (s, mu))
    }

    /// sᵀμ/m, or 0 with no inequalities.
    pub fn mean_product(&self) -> f64 {
        self.pairs().map(|(s, mu)| s * mu).sum::<f64>() / self.pairs().count().max(1) as f64
    }

    /// `fraction` of the longest steps that keep the slacks and their multipliers positive, but 1 at most.
    pub fn step_lengths(&self, direction: &Direction, fraction: f64) -> Lengths {
        let longest = |values: &[f64], changes: &[f64]| {
            let falling = (0..values.len()).filter(|&i| self.slacks[i] > 0.0 && changes[i] < 0.0);
            falling.map(|i| -fraction * values[i] / changes[i]).fold(1.0, f64::min)
        };
        Lengths {
            primal: longest(&self.slacks, &direction.slacks),
            dual: longest(&self.multipliers, &direction.multipliers),
        }
    }

    pub fn moved_multipliers(&self, lengths: Lengths, direction: &Direction) -> Vec<f64> {
        let length = |i: usize| if self.slacks[i] > 0.0 { lengths.dual } else { lengths.primal };
        (0..self.slacks.len()).map(|i| self.multipliers[i] + length(i) * direction.multipliers[i]).collect()
    }

    pub fn moved(&self, problem: &Problem, lengths: Lengths, direction: &Direction) -> Option<Self> {
        Some(Self {
            point: Point::at(problem, along(&self.point.x, lengths.primal, direction.x.as_slice()))?,
            slacks: along(&self.slacks, lengths.primal, &direction.slacks),
            multipliers: self.moved_multipliers(lengths, direction),
        })
    }
}

pub struct NewtonSystem<'a> {
    pub here: &'a Iterate,
    pub scaling: &'a Scaling,
    pub r: f64,
    /// The gradient of f, with any damping.
    pub gradient: Vector,
    pub kkt: KktSystem,
}

impl<'a> NewtonSystem<'a> {
    pub fn new(problem: &Problem, here: &'a Iterate, scaling: &'a Scaling, r: f64, gradient: Vector) -> Self {
        let row = |i: usize| {
            let ratio = if here.slacks[i] > 0.0 { here.slacks[i] / here.multipliers[i] } else { 0.0 };
            let softness = ratio * scaling.objective / scaling.constraints[i].powi(2) + SOFTNESS;
            KktRow { normal: scaling.normal(&here.point, i), softness }
        };
        let hessian = scaling.hessian(&here.point.lagrangian_hessian(problem, &here.multipliers));
        Self { here, scaling, r, gradient, kkt: KktSystem::new(hessian, (0..here.slacks.len()).map(row).collect()) }
    }

    /// The step that would remove these `residuals` of the constraints, and those of the other equations.
    pub fn solve(&self, factors: &KktFactors, residuals: &[f64]) -> Option<Direction> {
        let (Iterate { point, slacks, multipliers }, scaling) = (self.here, self.scaling);
        // By how much each slack must change if its multiplier does not.
        let shortfall = |i: usize| if slacks[i] > 0.0 { self.r / multipliers[i] - slacks[i] } else { 0.0 };
        let stationarity = point.lagrangian_gradient(multipliers) - &point.objective.gradient + &self.gradient;
        let rows = Vector::from_fn(slacks.len(), |i, _| -(residuals[i] + shortfall(i)) / scaling.constraints[i]);
        let (x, y) = factors.solve(&-scaling.gradient(&stationarity), &rows)?;
        let changes: Vec<f64> = y.iter().enumerate().map(|(i, &y)| scaling.unscaled_multiplier(i, y)).collect();
        let x = scaling.unscaled_step(&x);
        let slack =
            |i: usize| if slacks[i] > 0.0 { shortfall(i) - slacks[i] * changes[i] / multipliers[i] } else { 0.0 };
        Some(Direction { slacks: (0..slacks.len()).map(slack).collect(), x, multipliers: changes })
    }
}
