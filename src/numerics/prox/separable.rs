//! The proximal operator of a sum over blocks of variables is that of each block. This finds the blocks, and a closed
//! form for each.

use super::outer::ComposedTerm;
use super::scalar::PiecewiseLinear;
use super::sets::{AffineSet, Ball, CutBox, Forces, Interval};
use super::{AffineRow, Summand};
use crate::formula::NonsmoothTerm;
use crate::problem::connected_groups;

enum Form {
    Scalar(PiecewiseLinear, Interval),
    Term(ComposedTerm),
    CutBox(CutBox),
    Affine(AffineSet),
    Ball(Ball),
}

struct Block {
    variables: Vec<usize>,
    /// Of the smooth part, which must be the same in each of the variables.
    curvature: f64,
    form: Form,
}

pub struct SeparableProx {
    blocks: Vec<Block>,
    /// The gradient of the smooth part at the origin.
    linear: Vec<f64>,
    constraint_count: usize,
}

impl SeparableProx {
    /// `None` unless every block of `g` has a closed form.
    pub fn of(g: &Summand) -> Option<Self> {
        let n = g.dimension;
        let (mut linear, mut curvatures) = (vec![0.0; n], vec![0.0; n]);
        if let Some(smooth) = &g.smooth {
            let part = Some(smooth.quadratic_part(n)).filter(|part| part.other_variables.is_empty())?;
            linear.copy_from_slice(part.linear.as_slice());
            if let Some(hessian) = part.hessian {
                (0..n).all(|i| hessian[(i, i)] >= 0.0 && (0..i).all(|j| hessian[(i, j)] == 0.0)).then_some(())?;
                curvatures = (0..n).map(|j| hessian[(j, j)]).collect();
            }
        }
        let of_terms: Vec<Vec<usize>> = g.terms.iter().map(|term| term.function.variables()).collect();
        let of_constraints: Vec<Vec<usize>> = g.constraints.iter().map(|c| c.function.variables()).collect();
        (g.terms.iter().all(NonsmoothTerm::is_affine) && of_constraints.iter().all(|own| !own.is_empty()))
            .then_some(())?;
        let links =
            of_terms.iter().chain(&of_constraints).flat_map(|own| own.windows(2).map(|pair| [pair[0], pair[1]]));
        let block = |variables: Vec<usize>| {
            let within = |all: &[Vec<usize>]| (0..all.len()).filter(|&i| variables.contains(&all[i][0])).collect();
            let (terms, constraints): (Vec<usize>, Vec<usize>) = (within(&of_terms), within(&of_constraints));
            let curvature = curvatures[variables[0]];
            variables.iter().all(|&j| curvatures[j] == curvature).then_some(())?;
            Some(Block { form: Form::of(g, &variables, &terms, &constraints)?, curvature, variables })
        };
        let blocks = connected_groups(n, links).into_iter().map(block).collect::<Option<_>>()?;
        Some(Self { blocks, linear, constraint_count: g.constraints.len() })
    }

    /// The minimiser, and the multiplier of each constraint.
    pub fn prox(&self, weight: f64, v: &[f64]) -> (Vec<f64>, Vec<f64>) {
        let (mut u, mut multipliers) = (v.to_vec(), vec![0.0; self.constraint_count]);
        for Block { variables, curvature, form } in &self.blocks {
            // The smooth part only moves the centre of the pull, and adds to its weight.
            let total = weight + curvature;
            let centre: Vec<f64> =
                variables.iter().map(|&j| v[j] - (curvature * v[j] + self.linear[j]) / total).collect();
            let own = form.prox(total, &centre, &mut |i, force| multipliers[i] += total * force);
            variables.iter().zip(own).for_each(|(&j, entry)| u[j] = entry);
        }
        (u, multipliers)
    }
}

impl Form {
    /// For the `terms` and `constraints` of `g` that make up the block of these `variables`.
    fn of(g: &Summand, variables: &[usize], terms: &[usize], constraints: &[usize]) -> Option<Self> {
        let row = |function| AffineRow::of(function, g.dimension).within(variables);
        let mut terms: Vec<_> = (terms.iter().map(|&i| &g.terms[i]))
            .map(|term| (term.weight, term.outer, term.insides.iter().map(row).collect::<Vec<_>>()))
            .collect();
        if let Some(&curved) = constraints.iter().find(|&&i| !g.constraints[i].function.is_affine()) {
            let is_alone = terms.is_empty() && constraints.len() == 1 && !g.constraints[curved].is_equality();
            let ball = is_alone.then(|| Ball::of(&g.constraints[curved].function, curved, variables, g.dimension));
            return ball.flatten().map(Self::Ball);
        }
        let (mut intervals, mut cuts) = (vec![Interval::default(); variables.len()], Vec::new());
        for &i in constraints {
            let (row, equality) = (row(&g.constraints[i].function), g.constraints[i].is_equality());
            match (0..variables.len()).filter(|&j| row.normal[j] != 0.0).collect::<Vec<_>>()[..] {
                [] => return None,
                [j] => intervals[j].narrow(i, row.normal[j], row.offset, equality),
                _ => cuts.push((i, row)),
            }
        }
        if intervals.iter().any(Interval::is_empty) {
            None
        } else if let [interval] = intervals[..] {
            Some(Self::Scalar(PiecewiseLinear::new(&terms)?, interval))
        } else if let Some((factor, outer, rows)) = terms.pop() {
            (terms.is_empty() && constraints.is_empty()).then_some(())?;
            ComposedTerm::new(factor, outer, rows).map(Self::Term)
        } else if let [(i, row)] = &cuts[..] {
            CutBox::new(intervals, row.clone(), *i, g.constraints[*i].is_equality()).map(Self::CutBox)
        } else {
            constraints.iter().all(|&i| g.constraints[i].is_equality()).then_some(())?;
            AffineSet::new(constraints.iter().map(|&i| (i, row(&g.constraints[i].function))).collect())
                .map(Self::Affine)
        }
    }

    fn prox(&self, weight: f64, v: &[f64], force: Forces) -> Vec<f64> {
        match self {
            Self::Scalar(function, interval) => {
                let free = function.prox(weight, v[0]);
                let u = interval.clamp(free);
                if u != free {
                    interval.bear(v[0] - u - function.subgradient(u, weight * (v[0] - u)) / weight, force);
                }
                vec![u]
            }
            Self::Term(term) => term.prox(weight, v),
            Self::CutBox(set) => set.project(v, force),
            Self::Affine(set) => set.project(v, force),
            Self::Ball(set) => set.project(v, force),
        }
    }
}
