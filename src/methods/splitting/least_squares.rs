//! The x step of a problem given by data, each kind by its own structure.

use super::*;
use crate::numerics::{AffineProjector, Clock, Ridge, Smoother, Weights};
use crate::problem::data::{Data, Model, Penalised};
use crate::problem::{Dense, add_scaled, dot};
use std::cell::RefCell;
use std::rc::Rc;

enum Solver {
    /// M and A are the identity.
    Separable,
    /// M is the identity, and A the differences.
    Chain(Smoother),
    /// A is the identity.
    Plain(Ridge),
    /// M is the identity, so the roles of the two terms swap.
    Swapped(Ridge),
    /// Both are matrices. A faint pull toward the last x stands in for any rank that they lack.
    Stacked(Ridge),
    /// A is the differences, which become the variables.
    Summed(Ridge, RunningSum),
    /// Basis pursuit: a projection, onto a single point if M is the identity.
    Pursuit(Option<AffineProjector>),
}

/// With u = Dx, x is a level plus the running sum of u. The level is fitted apart, along the column M·1.
struct RunningSum {
    column: Vec<f64>,
    /// b without its part along that column.
    rest: Vec<f64>,
}

impl RunningSum {
    fn share(&self, y: &[f64]) -> f64 {
        Some(dot(&self.column, y) / dot(&self.column, &self.column)).filter(|share| share.is_finite()).unwrap_or(0.0)
    }

    /// Also the matrix that u is multiplied by.
    fn new(m: &Dense, b: &[f64]) -> (Self, Dense) {
        let (mut tails, mut column) = (Dense { columns: m.columns - 1, values: Vec::new() }, Vec::new());
        for row in m.rows() {
            let mut sums = row.to_vec();
            (1..sums.len()).rev().for_each(|j| sums[j - 1] += sums[j]);
            column.push(if sums[0].abs() <= 1e-14 * largest(row) * row.len() as f64 { 0.0 } else { sums[0] });
            tails.values.extend(&sums[1..]);
        }
        let mut summing = Self { column, rest: b.to_vec() };
        let (square, share) = (dot(&summing.column, &summing.column).max(f64::MIN_POSITIVE), summing.share(b));
        let along = tails.transposed_times(&summing.column);
        tails.rows_mut().zip(&summing.column).for_each(|(row, entry)| add_scaled(row, -entry / square, &along));
        add_scaled(&mut summing.rest, -share, &summing.column);
        (summing, tails)
    }
}

/// A model with its factorisations. Runs that differ only in α or in their options share one.
pub struct Design {
    pub model: Model,
    data: Data,
    /// Whether the x step sees A. Douglas–Rachford leaves it to the other side.
    with_a: bool,
    solver: RefCell<Solver>,
}

impl Design {
    pub fn new(data: &Data, with_a: bool) -> Self {
        let model = Model::new(data);
        let whole = |k: Rc<Dense>| Ridge::new(k.clone(), k.height());
        let solver = match (model.m.clone(), if with_a { model.a() } else { &Penalised::Coefficients }) {
            (m, _) if data.alpha.is_none() => Solver::Pursuit(m.map(|m| AffineProjector::new(m, model.b.clone()))),
            (None, Penalised::Coefficients) => Solver::Separable,
            (None, Penalised::Differences) => Solver::Chain(Smoother::default()),
            (None, Penalised::Matrix(a)) => Solver::Swapped(whole(Rc::new(a.clone()))),
            (Some(m), Penalised::Coefficients) => Solver::Plain(whole(m)),
            (Some(m), Penalised::Differences) => {
                let (summing, tails) = RunningSum::new(&m, &model.b);
                Solver::Summed(whole(Rc::new(tails)), summing)
            }
            (Some(m), Penalised::Matrix(a)) => {
                let stacked = Dense { columns: m.columns, values: [&m.values[..], &a.values].concat() };
                Solver::Stacked(Ridge::new(Rc::new(stacked), m.height()))
            }
        };
        Self { model, data: data.clone(), with_a, solver: RefCell::new(solver) }
    }

    pub fn serves(&self, data: &Data, with_a: bool) -> bool {
        self.data.has_matrices_of(data) && (self.with_a == with_a || *self.model.a() == Penalised::Coefficients)
    }

    /// Its data, with another α.
    pub fn with_alpha(&self, alpha: f64) -> Data {
        Data { alpha: Some(alpha), ..self.data.clone() }
    }

    fn a(&self) -> &Penalised {
        if self.with_a { self.model.a() } else { &Penalised::Coefficients }
    }

    fn weights(&self, solver: &Solver, lambda: f64) -> Weights {
        match solver {
            Solver::Swapped(_) => Weights { lower: 1.0, pull: 1.0 / lambda },
            Solver::Stacked(_) => Weights { lower: lambda, pull: 1e-10 * self.model.stiffness(lambda) },
            _ => Weights { lower: 1.0, pull: lambda },
        }
    }

    /// Works toward being able to take a step with the penalty `lambda` at once, and says whether it can.
    pub fn prepare(&self, lambda: f64, has_time: Clock) -> bool {
        let solver = &mut *self.solver.borrow_mut();
        let weights = self.weights(solver, lambda);
        match solver {
            Solver::Plain(ridge) | Solver::Swapped(ridge) | Solver::Stacked(ridge) | Solver::Summed(ridge, _) => {
                ridge.prepare(weights, has_time)
            }
            Solver::Pursuit(Some(flat)) => flat.prepare(has_time),
            _ => true,
        }
    }

    /// The share that is done of the work before the first step.
    pub fn progress(&self) -> f64 {
        match &*self.solver.borrow() {
            Solver::Plain(ridge) | Solver::Swapped(ridge) | Solver::Stacked(ridge) | Solver::Summed(ridge, _) => {
                ridge.progress()
            }
            Solver::Pursuit(Some(flat)) => flat.progress(),
            _ => 1.0,
        }
    }

    /// For basis pursuit, the combination of the rows of M that is nearest to `p`.
    pub fn across(&self, p: &[f64]) -> Vec<f64> {
        if let Solver::Pursuit(Some(flat)) = &*self.solver.borrow() { flat.across(p) } else { p.to_vec() }
    }
}

impl ProxOperator for Rc<Design> {
    fn times(&self, x: &[f64]) -> Vec<f64> {
        self.a().times(x)
    }

    fn transposed_times(&self, y: &[f64]) -> Vec<f64> {
        self.a().transposed_times(y)
    }

    fn prox(&mut self, lambda: f64, target: &[f64], near: &[f64]) -> Result<Vec<f64>, Ending> {
        self.prepare(lambda, &mut || true);
        let (solver, b) = (&mut *self.solver.borrow_mut(), &self.model.b);
        let weights = self.weights(solver, lambda);
        Ok(match solver {
            Solver::Separable => {
                b.iter().zip(target).map(|(b, target)| (b + lambda * target) / (1.0 + lambda)).collect()
            }
            Solver::Chain(smoother) => {
                let mut x = along(b, lambda, &self.a().transposed_times(target));
                smoother.solve(lambda, &mut x);
                x
            }
            Solver::Plain(ridge) => ridge.solve(weights, b, target),
            Solver::Swapped(ridge) => ridge.solve(weights, target, b),
            Solver::Stacked(ridge) => ridge.solve(weights, &[b, target].concat(), near),
            Solver::Summed(ridge, summing) => {
                let mut x = [&[0.0], &ridge.solve(weights, &summing.rest, target)[..]].concat();
                (1..x.len()).for_each(|j| x[j] += x[j - 1]);
                let level = summing.share(&self.model.misfit(&x));
                x.into_iter().map(|x| x - level).collect()
            }
            Solver::Pursuit(None) => b.clone(),
            Solver::Pursuit(Some(AffineProjector { contradiction: Some((row, miss)), .. })) => {
                let message = text!(
                    "The problem is infeasible: every $x$ that satisfies the rows before row {} of $Mx = b$ misses that one by ${}$.",
                    *row + 1,
                    *miss
                );
                return Err(Ending::new(Status::Infeasible, message));
            }
            Solver::Pursuit(Some(flat)) => flat.project(target),
        })
    }
}
