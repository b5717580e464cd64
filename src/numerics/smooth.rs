//! The derivatives of a subproblem, for Newton.

use super::Subproblem;
use crate::formula::{Kink, Matrix, ValueAndGradient, Vector};
use crate::kernels::Jet;
use crate::problem::{Basis, add_scaled, dot, norm};

/// A subproblem with the kinks of each part treated as `kinks` says.
#[derive(Clone, Copy)]
pub struct Smooth<'a> {
    pub subproblem: &'a Subproblem,
    pub kinks: &'a [Vec<Kink>],
}

/// A subproblem's slope at a point, and what its Hessian there is made of.
pub struct Point {
    pub x: Vec<f64>,
    pub slope: ValueAndGradient,
    parts: Vec<(ValueAndGradient, Jet)>,
    /// Of the blend.
    creases: Vec<(f64, Vec<f64>)>,
}

impl Smooth<'_> {
    fn kinks_of(&self, part: usize) -> &[Kink] {
        self.kinks.get(part).map_or(&[], Vec::as_slice)
    }

    pub fn at(&self, x: Vec<f64>) -> Point {
        let (subproblem, blended) = (self.subproblem, self.subproblem.blended_count());
        let evaluated = subproblem.parts.iter().enumerate().map(|(i, part)| {
            let inner = part.function.slope_with(&x, self.kinks_of(i));
            let jet = part.jet(inner.value);
            (inner, jet)
        });
        let mut parts: Vec<(ValueAndGradient, Jet)> = evaluated.collect();
        let (mut slope, mut creases) = (ValueAndGradient::zero(x.len()), Vec::new());
        if let Some(blend) = subproblem.blend() {
            let mix = blend.mix(&parts[..blended].iter().map(|(inner, _)| inner.value).collect::<Vec<_>>());
            parts.iter_mut().zip(mix.weights).for_each(|((_, jet), weight)| *jet = Jet::new(0.0, weight, 0.0));
            (slope.value, creases) = (mix.value, mix.creases);
        }
        for (part, (inner, jet)) in subproblem.parts.iter().zip(&parts) {
            slope.value += jet.value;
            let offset = part.term.as_ref().map_or(0.0, |term| term.offset());
            slope.value_noise += jet.slope.abs() * inner.value_noise
                + 2.0 * f64::EPSILON * (jet.value.abs() + slope.value.abs() + offset);
            slope.add_gradient(jet.slope, f64::EPSILON * jet.slope.abs(), inner);
        }
        Point { x, slope, parts, creases }
    }

    pub fn hessian(&self, point: &Point) -> Hessian {
        let n = point.x.len();
        let mut matrix = Matrix::zeros(n, n);
        let normal = |shares: &[f64]| {
            let mut normal = Vector::zeros(n);
            shares.iter().zip(&point.parts).for_each(|(&share, (inner, _))| normal.axpy(share, &inner.gradient, 1.0));
            normal
        };
        let normals: Vec<Vector> = point.creases.iter().map(|(_, shares)| normal(shares)).collect();
        let mut creases: Vec<(f64, &Vector)> = Vec::with_capacity(normals.len() + point.parts.len());
        creases.extend(point.creases.iter().map(|(curvature, _)| *curvature).zip(&normals));
        for (i, (part, (inner, jet))) in self.subproblem.parts.iter().zip(&point.parts).enumerate() {
            part.function.add_hessian(&point.x, self.kinks_of(i), jet.slope, &mut matrix);
            if jet.curvature != 0.0 {
                creases.push((jet.curvature, &inner.gradient));
            }
        }
        let stiffness = |(curvature, normal): &(f64, &Vector)| curvature * dot(normal.as_slice(), normal.as_slice());
        let gentle = matrix.amax().max(point.slope.gradient.amax());
        let frame = (n > 1 && creases.iter().any(|crease| stiffness(crease) > 1e6 * gentle)).then(|| {
            // The bits of a positive number order as it does.
            creases.sort_by_cached_key(|crease| std::cmp::Reverse(stiffness(crease).max(0.0).to_bits()));
            let mut basis = Basis::default();
            creases.iter().for_each(|(_, normal)| _ = basis.push(normal));
            basis.completed(n)
        });
        if let Some(frame) = frame.as_ref().filter(|_| matrix.amax() != 0.0) {
            matrix = frame.transpose() * matrix * frame;
        }
        let axes_by_variable = frame.as_ref().map(Matrix::transpose);
        for (curvature, normal) in creases {
            match &axes_by_variable {
                Some(axes) => add_outer_product(&mut matrix, curvature, &in_frame(axes, normal)),
                None => add_outer_product(&mut matrix, curvature, normal.as_slice()),
            }
        }
        matrix.fill_upper_triangle_with_lower_triangle();
        Hessian { matrix, frame }
    }
}

/// The coordinates of `normal` in a frame. Column j of `axes` has entry j of each of the frame's axes.
fn in_frame(axes: &Matrix, normal: &Vector) -> Vec<f64> {
    let mut turned = vec![0.0; axes.nrows()];
    for (column, &entry) in axes.as_slice().chunks_exact(axes.nrows()).zip(normal.as_slice()) {
        if entry != 0.0 {
            add_scaled(&mut turned, entry, column);
        }
    }
    // Along an axis that runs in the crease there is no curvature, not a rounding of it.
    let rounding = 8.0 * f64::EPSILON * norm(normal.as_slice());
    turned.iter_mut().filter(|part| part.abs() <= rounding).for_each(|part| *part = 0.0);
    turned
}

/// Adds weight·vvᵀ to the lower triangle. The work is in proportion to the entries of v that are not zero.
fn add_outer_product(matrix: &mut Matrix, weight: f64, v: &[f64]) {
    let end = v.iter().rposition(|entry| *entry != 0.0).map_or(0, |last| last + 1);
    for (j, column) in matrix.as_mut_slice().chunks_exact_mut(v.len()).enumerate().take(end) {
        if v[j] != 0.0 {
            add_scaled(&mut column[j..end], weight * v[j], &v[j..end]);
        }
    }
}

/// A penalty's curvature across its crease grows as 1/r. Summed in the given coordinates, it would round away
/// all other curvature; in a frame whose first axes cross the creases, it stays in their rows.
pub struct Hessian {
    pub matrix: Matrix,
    /// The orthonormal axes in which the matrix is written, if they are not the given ones.
    pub frame: Option<Matrix>,
}
