//! A proof that a function is convex, from the rules of composition. Finding none proves nothing.

use super::Function;
use super::graph::Node;
use super::operations::{Binary, Real, Unary};
use super::quadratic::QuadraticPart;

/// Whether a node is known to be convex, and whether concave; an affine one is both.
#[derive(Clone, Copy)]
struct Curvature {
    convex: bool,
    concave: bool,
}

impl Curvature {
    const UNKNOWN: Self = Self { convex: false, concave: false };

    fn convex_if(convex: bool) -> Self {
        Self { convex, concave: false }
    }

    fn concave_if(concave: bool) -> Self {
        Self { convex: false, concave }
    }

    fn scaled(self, factor: f64) -> Self {
        if factor < 0.0 { Self { convex: self.concave, concave: self.convex } } else { self }
    }

    fn plus(self, other: Self) -> Self {
        Self { convex: self.convex && other.convex, concave: self.concave && other.concave }
    }

    fn is_affine(self) -> bool {
        self.convex && self.concave
    }
}

/// `is_positive` says whether a function is known to be ≥ 0 wherever it matters.
fn curvatures(function: &Function, is_positive: &dyn Fn(&Function) -> bool) -> Vec<Curvature> {
    let nodes = function.nodes();
    // The reciprocal of a linear function is convex on its positive side, and concave on the other.
    let reciprocal = |id: usize| {
        let denominator = function.part(id);
        Curvature { convex: is_positive(&denominator), concave: is_positive(&denominator.scaled(-1.0)) }
    };
    let mut curvatures: Vec<Curvature> = Vec::with_capacity(nodes.len());
    let constant = |id: usize| if let Node::Constant(Real(c)) = nodes[id] { Some(c) } else { None };
    // For a product of roots of concave functions, such as 2K^0.3 L^0.7: the sum of its exponents.
    let mut exponents: Vec<Option<f64>> = Vec::with_capacity(nodes.len());
    for node in nodes {
        let exponent = match *node {
            Node::Constant(Real(c)) if c > 0.0 => Some(0.0),
            Node::Unary(Unary::Sqrt, a) if curvatures[a].concave => Some(0.5),
            Node::Unary(Unary::Powf(Real(p)), a) if p > 0.0 && curvatures[a].concave => Some(p),
            Node::Unary(Unary::Root(p @ 1.., q), a) if curvatures[a].concave && is_positive(&function.part(a)) => {
                Some(f64::from(p) / f64::from(q))
            }
            Node::Binary(Binary::Mul, a, b) => exponents[a].zip(exponents[b]).map(|(p, q)| p + q),
            _ => None,
        };
        exponents.push(exponent);
        curvatures.push(match *node {
            Node::Constant(_) | Node::Variable(_) => Curvature { convex: true, concave: true },
            Node::Unary(op, a) => match op {
                Unary::Neg => curvatures[a].scaled(-1.0),
                Unary::Exp | Unary::Expm1 => Curvature::convex_if(curvatures[a].convex),
                Unary::Square | Unary::Cosh | Unary::Huber => Curvature::convex_if(curvatures[a].is_affine()),
                Unary::Powi(p) if p < 0 => Some(reciprocal(a)).filter(|side| side.convex).unwrap_or(Curvature::UNKNOWN),
                Unary::Powi(p) => Curvature::convex_if(p % 2 == 0 && curvatures[a].is_affine()),
                Unary::Powf(Real(p)) if (0.0..1.0).contains(&p) => Curvature::concave_if(curvatures[a].concave),
                Unary::Powf(_) => Curvature::convex_if(curvatures[a].is_affine()),
                Unary::Ln | Unary::Ln1p | Unary::Sqrt => Curvature::concave_if(curvatures[a].concave),
                _ => Curvature::UNKNOWN,
            },
            Node::Binary(op, a, b) => match (op, constant(a), constant(b)) {
                (Binary::Add, ..) => curvatures[a].plus(curvatures[b]),
                (Binary::Sub, ..) => curvatures[a].plus(curvatures[b].scaled(-1.0)),
                (Binary::Mul, Some(c), _) => curvatures[b].scaled(c),
                (Binary::Mul | Binary::Div, _, Some(c)) => curvatures[a].scaled(c),
                // A weighted geometric mean. The margin is for exponents such as 0.3 and 0.7, whose sum is rounded.
                (Binary::Mul, ..) => Curvature::concave_if(exponent.is_some_and(|sum| sum <= 1.0 + 4.0 * f64::EPSILON)),
                (Binary::Div, Some(c), _) => match nodes[b] {
                    Node::Unary(Unary::Square | Unary::Powi(1..), base) => {
                        Curvature::convex_if(reciprocal(base).convex).scaled(c)
                    }
                    Node::Unary(Unary::Sqrt, base) => Curvature::convex_if(curvatures[base].concave).scaled(c),
                    _ => reciprocal(b).scaled(c),
                },
                (Binary::Max | Binary::LogAddExp, ..) => {
                    Curvature::convex_if(curvatures[a].convex && curvatures[b].convex)
                }
                (Binary::Hypot, ..) => {
                    let fits = |id: usize| {
                        curvatures[id].is_affine()
                            || (curvatures[id].convex && matches!(nodes[id], Node::Binary(Binary::Hypot, ..)))
                    };
                    Curvature::convex_if(fits(a) && fits(b))
                }
                _ => Curvature::UNKNOWN,
            },
        });
    }
    curvatures
}

impl Function {
    /// Whether the terms beside its quadratic `part` are all convex by the rules.
    pub fn has_convex_terms(&self, part: &QuadraticPart, is_positive: &dyn Fn(&Function) -> bool) -> bool {
        let curvatures = curvatures(self, is_positive);
        part.others.iter().all(|&(weight, term)| curvatures[term].scaled(weight).convex)
    }
}
