//! The function that one step minimises. The solver and the plot evaluate the same one.

use super::smooth::Smooth;
use crate::formula::{Binary, Function, Unary, ValueAndGradient};
use crate::kernels::{Blend, Indicator, Jet, Term};
use crate::problem::principal_axes;
use std::rc::Rc;

/// A sum of parts, of which the first few may instead be blended into a smooth maximum.
#[derive(Clone, Default)]
pub struct Subproblem {
    pub parts: Vec<Part>,
    blend: Option<Blend>,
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

    pub fn is_equality(&self) -> bool {
        self.term.as_ref().is_some_and(|term| term.is_equality())
    }

    pub fn jet(&self, y: f64) -> Jet {
        self.term.as_ref().map_or(Jet::new(y, 1.0, 0.0), |term| term.jet(y))
    }
}

impl Subproblem {
    pub fn of(function: &Function) -> Self {
        Self::default().plus(function)
    }

    pub fn blended(pieces: &[Function], blend: Blend) -> Self {
        Self { blend: Some(blend), ..pieces.iter().fold(Self::default(), Self::plus) }
    }

    pub fn blend(&self) -> Option<&Blend> {
        self.blend.as_ref()
    }

    /// How many of the parts are blended.
    pub fn blended_count(&self) -> usize {
        self.blend.as_ref().map_or(0, Blend::count)
    }

    pub fn plus(mut self, function: &Function) -> Self {
        self.parts.push(Part { function: function.clone(), term: None });
        self
    }

    pub fn plus_term(mut self, function: &Function, term: Rc<dyn Term>) -> Self {
        self.parts.push(Part { function: function.clone(), term: Some(term) });
        self
    }

    /// With no value wherever one of `edges` is not negative. That keeps a descent from jumping over a pole.
    pub fn within(self, edges: &[Function]) -> Self {
        edges.iter().fold(self, |sum, edge| sum.plus_term(edge, Rc::new(Indicator)))
    }

    /// Adds (weight/2)‖x − centre‖².
    pub fn plus_proximal(self, weight: f64, centre: &[f64]) -> Self {
        self.plus(&Function::build(|graph| {
            let square = graph.squared_distance(centre);
            graph.scaled(weight / 2.0, square)
        }))
    }

    /// Adds (weight/4)‖x − centre‖⁴.
    pub fn plus_quartic(self, weight: f64, centre: &[f64]) -> Self {
        self.plus(&Function::build(|graph| {
            let square = graph.squared_distance(centre);
            let fourth = graph.unary(Unary::Square, square);
            graph.scaled(weight / 4.0, fourth)
        }))
    }

    pub fn slope(&self, x: &[f64]) -> ValueAndGradient {
        Smooth { subproblem: self, kinks: &[] }.at(x.to_vec()).slope
    }

    pub fn is_just(&self, function: &Function) -> bool {
        matches!(&self.parts[..], [only] if only.term.is_none() && only.function == *function)
    }

    /// NaN outside the domain.
    pub fn value(&self, x: &[f64]) -> f64 {
        let values: Vec<f64> = self.parts.iter().map(|part| part.jet(part.function.value(x)).value).collect();
        let (blended, rest) = values.split_at(self.blended_count());
        self.blend.as_ref().map_or(0.0, |blend| blend.mix(blended).value) + rest.iter().sum::<f64>()
    }

    /// The ratio of the Hessian's largest eigenvalue to its smallest, in size.
    pub fn condition(&self, x: &[f64]) -> f64 {
        let [least, most] = self.curvature_range(x);
        most / least
    }

    /// The Hessian's smallest eigenvalue and its largest, in size.
    pub fn curvature_range(&self, x: &[f64]) -> [f64; 2] {
        let smooth = Smooth { subproblem: self, kinks: &[] };
        let axes = principal_axes(smooth.hessian(&smooth.at(x.to_vec())).matrix).unwrap_or_default();
        let sizes = || axes.iter().map(|(curvature, _)| curvature.abs());
        [sizes().fold(f64::NAN, f64::min), sizes().fold(f64::NAN, f64::max)]
    }

    pub fn has_bounded_domain(&self) -> bool {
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
        Self { parts: self.parts.iter().map(rewrite).collect(), blend: self.blend.clone() }
    }

    /// With every crease at least wide enough for floating-point numbers near `x` to land in it.
    pub(super) fn resolvable(&self, x: &[f64]) -> Self {
        let widen = |part: &Part| {
            let term = part.term.as_ref().filter(|term| term.width() < 1e-3)?;
            let inner = part.function.slope(x);
            let factor = 100.0 * inner.value_noise / term.width();
            // Far inside a constraint its crease does not matter, and a wider one would push x farther still.
            (factor > 1.0 && inner.value > -1e10 * inner.value_noise)
                .then(|| Part { term: Some(term.softened(factor)), ..part.clone() })
        };
        Self {
            parts: self.parts.iter().map(|part| widen(part).unwrap_or_else(|| part.clone())).collect(),
            blend: self.blend.clone(),
        }
    }

    pub(super) fn softened(&self, factor: f64) -> Self {
        let soften = |part: &Part| Part { term: part.term.as_ref().map(|term| term.softened(factor)), ..part.clone() };
        Self {
            parts: self.parts.iter().map(soften).collect(),
            blend: self.blend.as_ref().map(|blend| blend.softened(factor)),
        }
    }
}
