//! The model of a maximum at a point: its linearised pieces, plus a quadratic.

use super::Subproblem;
use crate::formula::{Binary, Function, Matrix, Vector};

/// max (fᵢ + ∇fᵢᵀp) + ½pᵀBp, for p = x − centre. It is kept as numbers, and made a function only to be drawn.
pub struct Model {
    pub centre: Vec<f64>,
    pub planes: Vec<(f64, Vector)>,
    pub curvature: Option<Matrix>,
    /// The step to its minimiser.
    pub step: Vector,
}

impl Model {
    pub fn subproblem(&self) -> Subproblem {
        Subproblem::of(&Function::build(|graph| {
            let p = self.centre.iter().enumerate().map(|(j, &c)| {
                let (x, c) = (graph.variable(j), graph.constant(c));
                graph.binary(Binary::Sub, x, c)
            });
            let p: Vec<_> = p.collect();
            let planes: Vec<_> =
                self.planes.iter().map(|(value, gradient)| graph.affine(*value, gradient.as_slice(), &p)).collect();
            let mut terms = vec![graph.fold(Binary::Max, &planes)];
            for (column, &p_j) in self.curvature.iter().flat_map(|b| b.column_iter()).zip(&p) {
                let row = graph.affine(0.0, (column * 0.5).as_slice(), &p);
                terms.push(graph.binary(Binary::Mul, p_j, row));
            }
            graph.fold(Binary::Add, &terms)
        }))
    }
}
