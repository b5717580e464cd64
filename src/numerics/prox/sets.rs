//! Projections in closed form: onto a box, a box cut by one linear constraint, an affine set and a ball.
//!
//! Each also reports its multipliers: it calls `force(i, μ)`, with v − u = Σ μᵢ∇gᵢ(u).

use super::AffineRow;
use crate::formula::{Function, Outer, Vector};
use crate::numerics::{along, difference};
use crate::problem::{Basis, dot, norm};

pub(super) type Forces<'a> = &'a mut dyn FnMut(usize, f64);

/// One end of an interval, with the constraint that sets it and that constraint's coefficient.
#[derive(Clone, Copy)]
struct Bound {
    at: f64,
    constraint: usize,
    coefficient: f64,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Interval {
    low: Option<Bound>,
    high: Option<Bound>,
}

impl Interval {
    /// Takes in the constraint coefficient·u ≤ offset, or = offset.
    pub fn narrow(&mut self, constraint: usize, coefficient: f64, offset: f64, equality: bool) {
        let bound = Bound { at: offset / coefficient + 0.0, constraint, coefficient };
        if (equality || coefficient < 0.0) && bound.at > self.ends()[0] {
            self.low = Some(bound);
        }
        if (equality || coefficient > 0.0) && bound.at < self.ends()[1] {
            self.high = Some(bound);
        }
    }

    fn ends(&self) -> [f64; 2] {
        [self.low.map_or(f64::NEG_INFINITY, |bound| bound.at), self.high.map_or(f64::INFINITY, |bound| bound.at)]
    }

    pub fn is_empty(&self) -> bool {
        self.ends()[0] > self.ends()[1]
    }

    pub fn clamp(&self, v: f64) -> f64 {
        v.clamp(self.ends()[0], self.ends()[1])
    }

    /// Gives the force `push` to the end that it presses against.
    pub fn bear(&self, push: f64, force: Forces) {
        if let Some(bound) = if push > 0.0 { self.high } else { self.low }.filter(|_| push != 0.0) {
            force(bound.constraint, push / bound.coefficient);
        }
    }
}

/// A box and one linear constraint. Half-spaces and the simplex are of this kind.
pub(super) struct CutBox {
    intervals: Vec<Interval>,
    row: AffineRow,
    constraint: usize,
    equality: bool,
}

impl CutBox {
    /// `None` if the set is empty.
    pub fn new(intervals: Vec<Interval>, row: AffineRow, constraint: usize, equality: bool) -> Option<Self> {
        let extreme = |sign: f64| -> f64 {
            let entries = intervals.iter().zip(&row.normal).filter(|(_, a)| **a != 0.0);
            entries.map(|(interval, a)| a * interval.ends()[usize::from(sign * a > 0.0)]).sum()
        };
        let meets = extreme(-1.0) <= row.offset && (!equality || extreme(1.0) >= row.offset);
        meets.then_some(Self { intervals, row, constraint, equality })
    }

    /// The projection is clamp(v − νa) for the ν that meets the constraint. aᵀu is piecewise linear in ν, and falls.
    pub fn project(&self, v: &[f64], force: Forces) -> Vec<f64> {
        let a = &self.row.normal;
        let at = |nu: f64| -> Vec<f64> { (0..v.len()).map(|j| self.intervals[j].clamp(v[j] - nu * a[j])).collect() };
        let mut nu = 0.0;
        if self.equality || self.row.value(&at(0.0)) > 0.0 {
            let bends = (0..v.len()).flat_map(|j| self.intervals[j].ends().map(|end| (v[j] - end) / a[j]));
            let mut bends: Vec<f64> = bends.filter(|nu| nu.is_finite()).chain([0.0]).collect();
            bends.sort_by(f64::total_cmp);
            let next = bends.partition_point(|&nu| self.row.value(&at(nu)) > 0.0);
            let span = 1.0 + bends[bends.len() - 1] - bends[0];
            let [low, high] = [next.wrapping_sub(1), next].map(|i| bends.get(i).copied());
            let middle = 0.5 * (low.unwrap_or(bends[0] - span) + high.unwrap_or(bends[bends.len() - 1] + span));
            // Between two bends the same entries are free, and the equation is linear.
            let mut u = at(middle);
            let free: Vec<usize> = (0..v.len()).filter(|&j| u[j] == v[j] - middle * a[j]).collect();
            free.iter().for_each(|&j| u[j] = v[j]);
            let rate: f64 = free.iter().map(|&j| a[j] * a[j]).sum();
            nu = if rate > 0.0 { self.row.value(&u) / rate } else { high.or(low).unwrap_or(0.0) };
        }
        let u = at(nu);
        force(self.constraint, nu);
        (0..v.len()).for_each(|j| self.intervals[j].bear(v[j] - nu * a[j] - u[j], force));
        u
    }
}

/// The solutions of some linear equations.
pub(super) struct AffineSet {
    /// Those that are independent, each with its constraint.
    rows: Vec<(usize, AffineRow)>,
    basis: Basis,
}

impl AffineSet {
    /// `None` if the equations contradict each other.
    pub fn new(rows: Vec<(usize, AffineRow)>) -> Option<Self> {
        let (n, mut basis) = (rows.first()?.1.normal.len(), Basis::default());
        let (rows, dependent): (Vec<_>, Vec<_>) =
            rows.into_iter().partition(|(_, row)| basis.push(&Vector::from_column_slice(&row.normal)));
        let set = Self { rows, basis };
        let point = set.project(&vec![0.0; n], &mut |_, _| {});
        let holds = |row: &AffineRow| row.value(&point).abs() <= 1e-12 * norm(&row.normal) * norm(&point);
        dependent.iter().all(|(_, row)| holds(row)).then_some(set)
    }

    pub fn project(&self, v: &[f64], force: Forces) -> Vec<f64> {
        let gaps: Vec<f64> = self.rows.iter().map(|(_, row)| row.value(v)).collect();
        let away = self.basis.shortest(&gaps, v.len());
        self.rows.iter().zip(self.basis.fit(&away)).for_each(|((constraint, _), mu)| force(*constraint, mu));
        difference(v, away.as_slice())
    }
}

pub(super) struct Ball {
    centre: Vec<f64>,
    radius: f64,
    constraint: usize,
    /// The length of the constraint's gradient on the sphere.
    steepness: f64,
}

impl Ball {
    /// The set `function` ≤ 0 in these `variables`, if it is written as ‖x − c‖² ≤ R² or ‖x − c‖ ≤ R.
    pub fn of(function: &Function, constraint: usize, variables: &[usize], dimension: usize) -> Option<Self> {
        let composite = function.as_composite()?;
        let (centre, rate, is_squared) = match (&composite.smooth, &composite.terms[..]) {
            (Some(smooth), []) => {
                let part = Some(smooth.quadratic_part(dimension)).filter(|part| part.other_variables.is_empty())?;
                let (hessian, first) = (part.hessian?, variables[0]);
                let curvature = hessian[(first, first)];
                let is_round = |&i: &usize| variables.iter().all(|&j| hessian[(i, j)] == f64::from(i == j) * curvature);
                variables.iter().all(is_round).then_some(())?;
                (variables.iter().map(|&j| -part.linear[j] / curvature).collect::<Vec<f64>>(), curvature, true)
            }
            (None, [term])
                if term.outer == Outer::Norm && term.is_affine() && term.insides.len() == variables.len() =>
            {
                let (mut centre, mut sizes) = (vec![f64::NAN; variables.len()], Vec::new());
                for inside in &term.insides {
                    let ([j], row) = (inside.variables().try_into().ok()?, AffineRow::of(inside, dimension));
                    centre[variables.binary_search(&j).ok()?] = row.offset / row.normal[j];
                    sizes.push(row.normal[j].abs());
                }
                sizes.iter().all(|size| *size == sizes[0]).then_some((centre, term.weight * sizes[0], false))?
            }
            _ => return None,
        };
        let mut point = vec![0.0; dimension];
        variables.iter().zip(&centre).for_each(|(&j, &entry)| point[j] = entry);
        let depth = -function.value(&point) / rate;
        let radius = if is_squared { (2.0 * depth).sqrt() } else { depth };
        let steepness = if is_squared { rate * radius } else { rate };
        (rate > 0.0 && radius > 0.0).then_some(Self { centre, radius, constraint, steepness })
    }

    pub fn project(&self, v: &[f64], force: Forces) -> Vec<f64> {
        let outward = difference(v, &self.centre);
        let length = dot(&outward, &outward).sqrt();
        if length <= self.radius {
            return v.to_vec();
        }
        force(self.constraint, (length - self.radius) / self.steepness);
        along(&self.centre, self.radius / length, &outward)
    }
}
