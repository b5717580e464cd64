//! Draws the probe to what is near the pointer: a corner, a KKT point or a boundary. No hand could hit one exactly.
//!
//! Each of those is a solution of one or two equations in the plane, and is found by Newton's method from the pointer.

use crate::formula::{Function, Matrix, Vector};
use crate::plot::Xy;
use crate::plot::camera::Plane;
use crate::plot::frame::{Frame, distance_2d};
use crate::problem::{Basis, Problem};
use crate::text::number::plain;

/// In pixels, how far a point and a boundary reach. A key moves the probe by 16, which frees it from either, and
/// cannot step over a point.
const POINT_REACH: f64 = 11.5;
const CURVE_REACH: f64 = 9.5;
const MOST_BOUNDARIES: usize = 6;

pub struct Snap {
    pub problem: Problem,
    pub plane: Plane,
    pub frame: Frame,
    /// It gives the variables that are not on view.
    pub base: Vec<f64>,
    /// A KKT point that is known, and may lie off the plane.
    pub known: Option<Vec<f64>>,
}

/// What the probe can be drawn to.
#[derive(Clone, Copy)]
enum Target<'a> {
    Corner(&'a Function, &'a Function),
    /// Where a function's gradient vanishes: a stationary point of f, or a cusp or crossing of one boundary.
    Flat(&'a Function),
    /// Where a level line of f touches the boundary.
    Tangency(&'a Function),
    Boundary(&'a Function),
}

/// The value of a function that should vanish, and its gradient in the plane.
type Equation = (f64, Vector);

impl Snap {
    pub fn point_at(&self, pixel: Xy) -> Vec<f64> {
        let free = self.plane.lift(&self.base, self.frame.rounded(pixel));
        let boundaries = self.boundaries_near(&free);
        let pairs = boundaries.iter().enumerate().flat_map(|(i, a)| boundaries[..i].iter().map(move |b| (*a, *b)));
        let is_plane = self.axes().len() == 2;
        let nearest = |targets: Vec<Target>, reach: f64| {
            let found = targets.into_iter().filter_map(|target| self.solve(target, &free));
            let found = found.filter(|x| self.pixels_between(x, &free) <= reach);
            found.min_by(|a, b| self.pixels_between(a, &free).total_cmp(&self.pixels_between(b, &free)))
        };
        let corners = pairs.map(|(a, b)| Target::Corner(a, b)).filter(|_| is_plane);
        let flats = boundaries.iter().copied().chain([self.problem.objective()]).map(Target::Flat);
        let tangencies = boundaries.iter().copied().map(Target::Tangency).filter(|_| is_plane);
        let known = self.known.clone().filter(|x| x.len() > 2 && self.pixels_between(x, &free) <= POINT_REACH);
        known
            .or_else(|| nearest(corners.collect(), POINT_REACH))
            .or_else(|| nearest(flats.chain(tangencies).collect(), POINT_REACH))
            .or_else(|| nearest(boundaries.iter().copied().map(Target::Boundary).collect(), CURVE_REACH))
            .unwrap_or(free)
    }

    fn axes(&self) -> Vec<usize> {
        if let Plane::LevelSets(axes) = self.plane { axes.into() } else { vec![0] }
    }

    /// The length of a pixel.
    fn unit(&self) -> f64 {
        self.frame.x.length() / self.frame.rect.size()[0]
    }

    fn pixels_between(&self, a: &[f64], b: &[f64]) -> f64 {
        let in_plane = |x: &[f64]| [x[self.axes()[0]], self.axes().get(1).map_or(0.0, |&j| x[j])];
        distance_2d(in_plane(a), in_plane(b)) / self.unit()
    }

    fn linearised(&self, function: &Function, x: &[f64]) -> Equation {
        let slope = function.slope(x);
        (slope.value, Vector::from_vec(self.axes().into_iter().map(|j| slope.gradient[j]).collect()))
    }

    fn hessian(&self, function: &Function, x: &[f64]) -> Matrix {
        let (mut whole, axes) = (Matrix::zeros(x.len(), x.len()), self.axes());
        function.add_hessian(x, &[], 1.0, &mut whole);
        Matrix::from_fn(axes.len(), axes.len(), |i, j| whole[(axes[i], axes[j])])
    }

    fn boundaries_near(&self, x: &[f64]) -> Vec<&Function> {
        let away = |function| {
            let (value, gradient) = self.linearised(function, x);
            (if value == 0.0 { 0.0 } else { value.abs() / gradient.norm() / self.unit() }, function)
        };
        let mut near: Vec<(f64, &Function)> = self.problem.constraints().iter().map(|c| away(&c.function)).collect();
        near.retain(|(pixels, _)| *pixels <= 3.0 * POINT_REACH);
        near.sort_by(|a, b| a.0.total_cmp(&b.0));
        near.into_iter().take(MOST_BOUNDARIES).map(|(_, function)| function).collect()
    }

    fn equations(&self, target: Target, x: &[f64]) -> Vec<Equation> {
        match target {
            Target::Boundary(g) => vec![self.linearised(g, x)],
            Target::Corner(a, b) => vec![self.linearised(a, x), self.linearised(b, x)],
            Target::Flat(function) => {
                let (gradient, hessian) = (self.linearised(function, x).1, self.hessian(function, x));
                gradient.iter().zip(hessian.column_iter()).map(|(&part, column)| (part, column.into_owned())).collect()
            }
            Target::Tangency(g) => {
                let (f, (value, normal)) = (self.problem.objective(), self.linearised(g, x));
                let (pull, turned) = (self.linearised(f, x).1, |v: &Vector| Vector::from_vec(vec![v[1], -v[0]]));
                let rate = self.hessian(f, x) * turned(&normal) - self.hessian(g, x) * turned(&pull);
                vec![(pull.dot(&turned(&normal)), rate), (value, normal)]
            }
        }
    }

    fn solve(&self, target: Target, from: &[f64]) -> Option<Vec<f64>> {
        let (mut x, axes) = (from.to_vec(), self.axes());
        // Toward a cusp, each step gains only a constant share.
        for round in 0..150 {
            let (equations, mut basis) = (self.equations(target, &x), Basis::default());
            let gaps: Vec<f64> =
                equations.iter().filter(|(_, rate)| basis.push(rate)).map(|(value, _)| -value).collect();
            let step = basis.shortest(&gaps, axes.len());
            // Equations that are dependent all round have a curve of solutions or none, and no one point.
            if round == 0 && gaps.len() < equations.len() && equations.iter().all(|(value, _)| *value == 0.0) {
                return matches!(target, Target::Corner(..)).then_some(x);
            } else if axes.iter().zip(&step).all(|(&j, step)| x[j] + step == x[j]) {
                break;
            }
            axes.iter().zip(&step).for_each(|(&j, step)| x[j] += step);
            (self.pixels_between(&x, from) <= 10.0 * POINT_REACH).then_some(())?;
        }
        // Rounding stops Newton's method a little short of a cusp, and 1 reads better than 0.9999999999999999.
        let short = [1e-3, 1e-9].into_iter().map(|pixels| self.shortened(&x, pixels));
        let is_as_good = |short: &Vec<f64>| self.miss(target, short) <= self.miss(target, &x).max(self.rounding(&x));
        let x = short.into_iter().find(is_as_good).unwrap_or_else(|| x.clone());
        (self.miss(target, &x) <= 1e-6 + self.rounding(&x)).then_some(x)
    }

    /// The rounding of `x`, in pixels.
    fn rounding(&self, x: &[f64]) -> f64 {
        self.axes().into_iter().map(|j| 4.0 * f64::EPSILON * x[j].abs() / self.unit()).sum()
    }

    /// About how many pixels `x` is from the target.
    fn miss(&self, target: Target, x: &[f64]) -> f64 {
        let mut equations = self.equations(target, x);
        if let Target::Flat(g) = target
            && !std::ptr::eq(g, self.problem.objective())
            && g.value(x).abs() > 4.0 * g.slope(x).value_noise
        {
            equations.push(self.linearised(g, x));
        }
        let pixels = equations.iter().filter(|(value, _)| *value != 0.0);
        let pixels = pixels.map(|(value, rate)| value.abs() / rate.norm() / self.unit());
        pixels.map(|pixels| if pixels.is_nan() { f64::INFINITY } else { pixels }).fold(0.0, f64::max)
    }

    /// With as few digits as a move of this many `pixels` allows.
    fn shortened(&self, x: &[f64], pixels: f64) -> Vec<f64> {
        let mut x = x.to_vec();
        for j in self.axes() {
            let mut shorter = std::iter::once(0.0).chain((1..16).filter_map(|digits| plain(x[j], digits).parse().ok()));
            x[j] = shorter.find(|short: &f64| (short - x[j]).abs() <= pixels * self.unit()).unwrap_or(x[j]);
        }
        x
    }
}
