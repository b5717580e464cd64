//! Assembles and factors the linear systems of the optimality conditions, and counts their inertia.
//!
//! ```text
//! [ H + δI   Aᵀ ] [x]   [u]
//! [ A       −D  ] [y] = [v]
//! ```
//!
//! D is diagonal and not negative. The matrix has one positive eigenvalue for each variable and one negative for each
//! row exactly when x is a strict minimiser of the quadratic model behind it (Gould, 1985).

use crate::formula::{Matrix, Vector};
use nalgebra::{Dyn, linalg::LBLT};

/// A pivot of the equilibrated matrix that is smaller than this is rounding.
const ZERO_PIVOT: f64 = 1e-15;
/// A row is folded into H if it adds no more curvature than this. That loses no accuracy beside entries of order 1,
/// and leaves a much smaller matrix where many constraints are inactive.
const MOST_FOLDED: f64 = 100.0;
const EQUILIBRATIONS: usize = 3;
const REFINEMENTS: usize = 2;

/// A row of A, with its entry of D.
pub struct KktRow {
    pub normal: Vector,
    pub softness: f64,
}

pub struct KktSystem {
    hessian: Matrix,
    rows: Vec<KktRow>,
    /// The rows that are not folded into H, by position, and the matrix that is left.
    kept: Vec<usize>,
    reduced: Matrix,
}

/// How many eigenvalues have each sign.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Inertia {
    pub positive: usize,
    pub negative: usize,
    pub zero: usize,
}

pub struct KktFactors<'a> {
    system: &'a KktSystem,
    shift: f64,
    /// What each row and column of the reduced matrix was multiplied by.
    scales: Vector,
    factors: LBLT<f64, Dyn>,
    pub inertia: Inertia,
}

impl KktRow {
    fn is_folded(&self) -> bool {
        self.softness > 0.0 && self.normal.norm_squared() <= MOST_FOLDED * self.softness
    }
}

impl KktSystem {
    pub fn new(hessian: Matrix, rows: Vec<KktRow>) -> Self {
        let kept: Vec<usize> = (0..rows.len()).filter(|&i| !rows[i].is_folded()).collect();
        let (n, mut corner) = (hessian.nrows(), hessian.clone());
        for row in rows.iter().filter(|row| row.is_folded()) {
            corner.ger(1.0 / row.softness, &row.normal, &row.normal, 1.0);
        }
        let reduced = Matrix::from_fn(n + kept.len(), n + kept.len(), |i, j| match (i.min(j), i.max(j)) {
            (_, last) if last < n => corner[(i, j)],
            (first, last) if first < n => rows[kept[last - n]].normal[first],
            _ if i == j => -rows[kept[i - n]].softness,
            _ => 0.0,
        });
        Self { hessian, rows, kept, reduced }
    }

    /// With D = 0: the system of a quadratic programme with these equalities.
    pub fn of_equalities(hessian: Matrix, normals: impl IntoIterator<Item = Vector>) -> Self {
        Self::new(hessian, normals.into_iter().map(|normal| KktRow { normal, softness: 0.0 }).collect())
    }

    /// The matrix, if no row was folded into H.
    pub fn into_matrix(self) -> Matrix {
        self.reduced
    }

    /// Bunch and Kaufman's factorisation with δ = `shift`, after Ruiz's equilibration.
    pub fn factor(&self, shift: f64) -> KktFactors<'_> {
        let mut matrix = self.reduced.clone();
        (0..self.hessian.nrows()).for_each(|j| matrix[(j, j)] += shift);
        let size = matrix.nrows();
        let mut scales = Vector::from_element(size, 1.0);
        for _ in 0..EQUILIBRATIONS {
            let largest = matrix.as_slice().chunks(size).map(crate::problem::largest);
            let factors: Vec<f64> = largest.map(|v| if v.is_normal() { v.sqrt().recip() } else { 1.0 }).collect();
            for (j, column) in matrix.as_mut_slice().chunks_mut(size).enumerate() {
                column.iter_mut().zip(&factors).for_each(|(entry, factor)| *entry *= factor * factors[j]);
                scales[j] *= factors[j];
            }
        }
        let factors = LBLT::new(matrix);
        let mut inertia = Inertia::of_blocks(&factors.d());
        inertia.negative += self.rows.len() - self.kept.len();
        KktFactors { system: self, shift, scales, factors, inertia }
    }
}

impl Inertia {
    /// Of a block-diagonal matrix. Bunch and Kaufman's blocks of two have one eigenvalue of each sign.
    fn of_blocks(blocks: &Matrix) -> Self {
        let (mut inertia, mut i) = (Self::default(), 0);
        while i < blocks.nrows() {
            let coupling = if i + 1 < blocks.nrows() { blocks[(i + 1, i)] } else { 0.0 };
            let eigenvalues = if coupling == 0.0 { vec![blocks[(i, i)]] } else { vec![coupling, -coupling] };
            for eigenvalue in eigenvalues {
                *match eigenvalue {
                    value if value > ZERO_PIVOT => &mut inertia.positive,
                    value if value < -ZERO_PIVOT => &mut inertia.negative,
                    _ => &mut inertia.zero,
                } += 1;
                i += 1;
            }
        }
        inertia
    }
}

impl KktFactors<'_> {
    /// Whether the inertia is that of a strict minimiser.
    pub fn is_minimiser(&self) -> bool {
        self.inertia == Inertia { positive: self.system.hessian.nrows(), negative: self.system.rows.len(), zero: 0 }
    }

    /// x and y, with iterative refinement; `None` if the matrix is singular.
    pub fn solve(&self, u: &Vector, v: &Vector) -> Option<(Vector, Vector)> {
        (self.inertia.zero == 0).then_some(())?;
        let (KktSystem { hessian, rows, .. }, (mut x, mut y)) = (self.system, self.solve_once(u, v)?);
        for _ in 0..REFINEMENTS {
            let mut top = u - hessian * &x - &x * self.shift;
            rows.iter().zip(y.iter()).for_each(|(row, &y)| top.axpy(-y, &row.normal, 1.0));
            let bottom = Vector::from_fn(rows.len(), |i, _| v[i] - rows[i].normal.dot(&x) + rows[i].softness * y[i]);
            let (dx, dy) = self.solve_once(&top, &bottom)?;
            (x, y) = (x + dx, y + dy);
        }
        x.iter().chain(y.iter()).all(|entry| entry.is_finite()).then_some((x, y))
    }

    fn solve_once(&self, u: &Vector, v: &Vector) -> Option<(Vector, Vector)> {
        let (KktSystem { rows, kept, .. }, n, mut top) = (self.system, u.len(), u.clone());
        for (row, v) in rows.iter().zip(v.iter()).filter(|(row, _)| row.is_folded()) {
            top.axpy(v / row.softness, &row.normal, 1.0);
        }
        let mut side =
            Vector::from_fn(n + kept.len(), |i, _| self.scales[i] * if i < n { top[i] } else { v[kept[i - n]] });
        self.factors.solve_mut(&mut side).then_some(())?;
        side.component_mul_assign(&self.scales);
        let x = side.rows(0, n).into_owned();
        let mut y = Vector::from_fn(rows.len(), |i, _| (rows[i].normal.dot(&x) - v[i]) / rows[i].softness);
        kept.iter().enumerate().for_each(|(k, &i)| y[i] = side[n + k]);
        Some((x, y))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::principal_axes;

    #[test]
    fn the_inertia_is_that_of_the_eigenvalues_and_the_solution_solves() {
        let (mut random, mut minimisers) = (fastrand::Rng::with_seed(3), 0);
        for case in 0..500 {
            let n = random.usize(1..6);
            let (m, shift) = (random.usize(0..=n), [0.0, 2.0][case % 2]);
            let half = Matrix::from_fn(n + m, n + m, |_, _| random.f64() - 0.5);
            let mut whole = &half + half.transpose();
            let softness: Vec<f64> = (0..m).map(|_| [0.0, 1e-3, 1.0][random.usize(..3)]).collect();
            whole.view_mut((n, n), (m, m)).copy_from(&-Matrix::from_diagonal(&Vector::from_vec(softness.clone())));
            let row = |i: usize| KktRow { normal: whole.column(n + i).rows(0, n).into_owned(), softness: softness[i] };
            let system = KktSystem::new(whole.view((0, 0), (n, n)).into_owned(), (0..m).map(row).collect());
            (0..n).for_each(|j| whole[(j, j)] += shift);

            let factors = system.factor(shift);
            let positive = principal_axes(whole.clone()).unwrap().iter().filter(|(value, _)| *value > 0.0).count();
            assert_eq!(factors.inertia, Inertia { positive, negative: n + m - positive, zero: 0 }, "case {case}");
            minimisers += usize::from(factors.is_minimiser());

            let side = Vector::from_fn(n + m, |_, _| random.f64());
            let (x, y) = factors.solve(&side.rows(0, n).into_owned(), &side.rows(n, m).into_owned()).unwrap();
            let solution = Vector::from_iterator(n + m, x.iter().chain(y.iter()).copied());
            assert!((whole * &solution - side).amax() < 1e-12 * (1.0 + solution.amax()), "case {case}");
        }
        assert!((200..450).contains(&minimisers));
    }

    #[test]
    fn a_repeated_equality_makes_it_singular() {
        let normal = Vector::from_vec(vec![1.0, 2.0]);
        let system = KktSystem::of_equalities(Matrix::identity(2, 2), [normal.clone(), normal.clone()]);
        let factors = system.factor(0.0);
        assert_eq!(factors.inertia, Inertia { positive: 2, negative: 1, zero: 1 });
        assert!(factors.solve(&normal, &normal).is_none());
    }
}
