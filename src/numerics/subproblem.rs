//! The function that one step minimises. The solver and the plot evaluate the same one.

use crate::formula::{Binary, Function, Kink, Matrix, Slope, Unary, Vector};
use crate::kernels::{Jet, Term};
use crate::problem::{Basis, principal_axes};
use std::rc::Rc;

/// A sum of parts.
#[derive(Clone, Default)]
pub struct Subproblem {
    pub parts: Vec<Part>,
}

/// A function of x, or a term applied to one.
#[derive(Clone)]
pub struct Part {
    pub function: Function,
    pub term: Option<Rc<dyn Term>>,
}

impl Part {
    pub(super) fn corner(&self) -> Option<[f64; 2]> {
        self.term.as_ref()?.corner()
    }

    pub fn jet(&self, y: f64) -> Jet {
        self.term.as_ref().map_or(Jet::new(y, 1.0, 0.0), |term| term.jet(y))
    }
}

impl Subproblem {
    pub fn of(function: &Function) -> Self {
        Self::default().plus(function)
    }

    pub fn plus(mut self, function: &Function) -> Self {
        self.parts.push(Part { function: function.clone(), term: None });
        self
    }

    pub fn plus_term(mut self, function: &Function, term: Rc<dyn Term>) -> Self {
        self.parts.push(Part { function: function.clone(), term: Some(term) });
        self
    }

    /// Adds (weight/2)‖x − centre‖².
    pub fn plus_proximal(self, weight: f64, centre: &[f64]) -> Self {
        self.plus(&Function::build(|graph| {
            let squares = centre.iter().enumerate().map(|(j, &c)| {
                let (x, c) = (graph.variable(j), graph.constant(c));
                let gap = graph.binary(Binary::Sub, x, c);
                graph.unary(Unary::Square, gap)
            });
            let squares: Vec<_> = squares.collect();
            let sum = graph.fold(Binary::Add, &squares);
            graph.scaled(weight / 2.0, sum)
        }))
    }

    pub fn is_just(&self, function: &Function) -> bool {
        matches!(&self.parts[..], [only] if only.term.is_none() && only.function == *function)
    }

    /// NaN outside the domain.
    pub fn value(&self, x: &[f64]) -> f64 {
        self.parts.iter().map(|part| part.jet(part.function.value(x)).value).sum()
    }

    /// The ratio of the Hessian's largest eigenvalue to its smallest, in size.
    pub fn condition(&self, x: &[f64]) -> f64 {
        let smooth = Smooth { subproblem: self, kinks: &[] };
        let axes = principal_axes(smooth.hessian(&smooth.at(x.to_vec())).matrix).unwrap_or_default();
        let sizes = || axes.iter().map(|(curvature, _)| curvature.abs());
        sizes().fold(f64::NAN, f64::max) / sizes().fold(f64::NAN, f64::min)
    }

    pub fn has_walls(&self) -> bool {
        self.parts.iter().any(|part| part.term.as_ref().is_some_and(|term| term.domain()[1].is_finite()))
    }

    /// Whether the Hessian means anything at a minimiser, which it does not on a kink.
    pub fn is_smooth(&self) -> bool {
        self.parts.iter().all(|part| part.function.kinks() == 0 && part.corner().is_none())
    }

    /// With each term that is a corner written into its function, as that function's last kink.
    pub(super) fn with_corners_as_kinks(&self) -> Self {
        let rewrite = |part: &Part| {
            let Some(slopes) = part.corner() else { return part.clone() };
            let function = Function::build(|graph| {
                let y = graph.import(&part.function);
                let [left, right] = slopes.map(|slope| graph.scaled(slope, y));
                graph.binary(Binary::Max, right, left)
            });
            Part { function, term: None }
        };
        Self { parts: self.parts.iter().map(rewrite).collect() }
    }

    /// With every crease at least wide enough for floating-point numbers near `x` to land in it.
    pub(super) fn resolvable(&self, x: &[f64]) -> Self {
        let widen = |part: &Part| {
            let term = part.term.as_ref().filter(|term| term.width() < 1e-3)?;
            let factor = 100.0 * part.function.slope(x).value_noise / term.width();
            (factor > 1.0).then(|| Part { term: Some(term.softened(factor)), ..part.clone() })
        };
        Self { parts: self.parts.iter().map(|part| widen(part).unwrap_or_else(|| part.clone())).collect() }
    }

    pub(super) fn softened(&self, factor: f64) -> Self {
        let soften = |part: &Part| Part { term: part.term.as_ref().map(|term| term.softened(factor)), ..part.clone() };
        Self { parts: self.parts.iter().map(soften).collect() }
    }
}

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
}

impl Smooth<'_> {
    fn kinks_of(&self, part: usize) -> &[Kink] {
        self.kinks.get(part).map_or(&[], Vec::as_slice)
    }

    pub fn at(&self, x: Vec<f64>) -> Point {
        let mut slope = Slope::zero(x.len());
        let parts = self.subproblem.parts.iter().enumerate().map(|(i, part)| {
            let inner = part.function.slope_with(&x, self.kinks_of(i));
            let jet = part.jet(inner.value);
            slope.value += jet.value;
            slope.value_noise += jet.slope.abs() * inner.value_noise
                + 2.0
                    * f64::EPSILON
                    * (jet.value.abs() + slope.value.abs() + part.term.as_ref().map_or(0.0, |term| term.offset()));
            slope.add_gradient(jet.slope, f64::EPSILON * jet.slope.abs(), &inner);
            (inner, jet)
        });
        let parts = parts.collect();
        Point { x, slope, parts }
    }

    pub fn hessian(&self, point: &Point) -> Hessian {
        let n = point.x.len();
        let mut matrix = Matrix::zeros(n, n);
        let mut creases: Vec<(f64, &Vector)> = Vec::new();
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
            let turned = frame.as_ref().map(|frame| frame.tr_mul(normal));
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
