//! The derivatives of a subproblem, for Newton.

use super::Subproblem;
use crate::formula::{Kink, Matrix, Slope, Vector};
use crate::kernels::Jet;
use crate::problem::Basis;

/// A subproblem with the kinks of each part treated as `kinks` says.
#[derive(Clone, Copy)]
pub struct Smooth<'a> {
    pub subproblem: &'a Subproblem,
    pub kinks: &'a [Vec<Kink>],
}

/// A subproblem's slope at a point, and what its Hessian there is made of.
pub struct Point {
    pub x: Vec<f64>,
    pub slope: Slope,
    parts: Vec<(Slope, Jet)>,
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
        let mut parts: Vec<(Slope, Jet)> = evaluated.collect();
        let (mut slope, mut creases) = (Slope::zero(x.len()), Vec::new());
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
        let stiffness = |(curvature, normal): &(f64, &Vector)| curvature * normal.norm_squared();
        let gentle = matrix.amax().max(point.slope.gradient.amax());
        let frame = (n > 1 && creases.iter().any(|crease| stiffness(crease) > 1e6 * gentle)).then(|| {
            creases.sort_by(|a, b| stiffness(b).total_cmp(&stiffness(a)));
            let mut basis = Basis::default();
            creases.iter().for_each(|(_, normal)| _ = basis.push(normal));
            basis.completed(n)
        });
        if let Some(frame) = &frame {
            matrix = frame.tr_mul(&matrix) * frame;
        }
        for (curvature, normal) in creases {
            // Along an axis that runs in the crease there is no curvature, not a rounding of it.
            let rounding = 8.0 * f64::EPSILON * normal.norm();
            let exact = |part: f64| if part.abs() <= rounding { 0.0 } else { part };
            let turned = frame.as_ref().map(|frame| frame.tr_mul(normal).map(exact));
            let normal = turned.as_ref().unwrap_or(normal);
            matrix.ger(curvature, normal, normal, 1.0);
        }
        Hessian { matrix, frame }
    }
}

/// A penalty's curvature across its crease grows as 1/r. Summed in the given coordinates, it would round away
/// all other curvature; in a frame whose first axes cross the creases, it stays in their rows.
pub struct Hessian {
    pub matrix: Matrix,
    /// The orthonormal axes in which the matrix is written, if they are not the given ones.
    pub frame: Option<Matrix>,
}
