//! Values, gradients (one reverse sweep) and Hessians (forward over reverse), with bounds on their rounding.

use super::graph::Node;
use super::operations::{Partials, Unary, times};
use super::{Function, Kink, Matrix, Vector};

/// A value and a gradient, with a running bound on the rounding error of each.
///
/// The bounds let callers tell a true zero from a small number at any scale.
#[derive(Clone, Debug)]
pub struct Slope {
    pub value: f64,
    pub gradient: Vector,
    pub value_noise: f64,
    pub gradient_noise: Vector,
}

impl Slope {
    pub fn zero(n: usize) -> Self {
        Self { value: 0.0, gradient: Vector::zeros(n), value_noise: 0.0, gradient_noise: Vector::zeros(n) }
    }

    pub fn is_finite(&self) -> bool {
        self.value.is_finite() && self.gradient.iter().all(|g| g.is_finite())
    }

    /// Adds `weight` times the gradient of `other`, where the weight itself is uncertain by `weight_noise`.
    pub fn add_gradient(&mut self, weight: f64, weight_noise: f64, other: &Slope) {
        for (j, &g) in other.gradient.iter().enumerate() {
            self.gradient[j] += times(weight, g);
            self.gradient_noise[j] += times(weight.abs(), other.gradient_noise[j]) + times(weight_noise, g.abs());
        }
    }
}

/// Working storage of a tape, one entry a node.
#[derive(Default)]
pub(super) struct Sweep {
    pub values: Vec<f64>,
    pub partials: Vec<Partials>,
    adjoints: Vec<f64>,
    /// A quantity carried forward, and its companion carried back: errors, or tangents.
    forward: Vec<f64>,
    backward: Vec<f64>,
}

impl Sweep {
    fn evaluate(&mut self, nodes: &[Node], x: &[f64], kinks: &[Kink], differentiate: bool) {
        self.values.resize(nodes.len(), 0.0);
        self.partials.resize(nodes.len(), Partials::default());
        let (v, mut kinks) = (&mut self.values[..], kinks.iter());
        for (i, (node, partials)) in nodes.iter().zip(&mut self.partials).enumerate() {
            let value = match *node {
                Node::Constant(c) => c.0,
                Node::Variable(j) => x[j],
                Node::Unary(op, a) => {
                    let value = op.value(v[a]);
                    if differentiate {
                        *partials = op.partials(v[a], value);
                    }
                    value
                }
                Node::Binary(op, a, b) => {
                    let kink = if op.is_kink() { kinks.next() } else { None };
                    if let Some(eased) = kink.and_then(|kink| kink.apply(op, v[a], v[b])) {
                        *partials = eased.1;
                        eased.0
                    } else {
                        let value = op.value(v[a], v[b]);
                        if differentiate {
                            *partials = op.partials(v[a], v[b], value);
                        }
                        value
                    }
                }
            };
            v[i] = value;
        }
    }

    pub fn linearise(&mut self, nodes: &[Node], x: &[f64], kinks: &[Kink]) {
        self.evaluate(nodes, x, kinks, true);
        for buffer in [&mut self.adjoints, &mut self.forward, &mut self.backward] {
            buffer.resize(nodes.len(), 0.0);
        }
        self.adjoints.fill(0.0);
        self.adjoints[nodes.len() - 1] = 1.0;
        for (i, node) in nodes.iter().enumerate().rev() {
            if let Some((a, b)) = node.operands() {
                let (adjoint, p) = (self.adjoints[i], self.partials[i]);
                self.adjoints[a] += times(adjoint, p.a);
                self.adjoints[b] += times(adjoint, p.b);
            }
        }
    }

    /// Pushes `forward` through the derivatives of the reverse sweep, with each factor passed through `size`.
    fn carry_back(&mut self, nodes: &[Node], size: impl Fn(f64) -> f64, rounding: f64) {
        let count = nodes.len();
        let (partials, adjoints) = (&self.partials[..count], &self.adjoints[..count]);
        let (forward, backward) = (&self.forward[..count], &mut self.backward[..count]);
        backward.fill(0.0);
        for i in (0..count).rev() {
            let Some((a, b)) = nodes[i].operands() else { continue };
            let (p, adjoint) = (&partials[i], size(adjoints[i]));
            let carried = backward[i] + times(rounding, adjoint);
            let [mut to_a, mut to_b] = [times(carried, size(p.a)), times(carried, size(p.b))];
            // Most operations are sums, which do not bend.
            if p.aa != 0.0 || p.ab != 0.0 || p.bb != 0.0 {
                to_a += times(adjoint, times(size(p.aa), forward[a]) + times(size(p.ab), forward[b]));
                to_b += times(adjoint, times(size(p.ab), forward[a]) + times(size(p.bb), forward[b]));
            }
            backward[a] += to_a;
            backward[b] += to_b;
        }
    }
}

impl Function {
    /// NaN where the formula has no value.
    pub fn value(&self, x: &[f64]) -> f64 {
        self.count(0);
        let mut sweep = self.sweep();
        sweep.evaluate(self.nodes(), x, &[], false);
        sweep.values[self.nodes().len() - 1]
    }

    pub fn slope(&self, x: &[f64]) -> Slope {
        self.slope_with(x, &[])
    }

    /// The slope with each kink treated as `kinks` says; those past its end stay sharp.
    pub fn slope_with(&self, x: &[f64], kinks: &[Kink]) -> Slope {
        self.count(0);
        self.count(1);
        let (nodes, mut sweep) = (self.nodes(), self.sweep());
        sweep.linearise(nodes, x, kinks);
        let Sweep { values, partials, forward, .. } = &mut *sweep;
        let (values, partials, forward) =
            (&values[..nodes.len()], &partials[..nodes.len()], &mut forward[..nodes.len()]);
        for i in 0..nodes.len() {
            forward[i] = f64::EPSILON * values[i].abs();
            if let Some((a, b)) = nodes[i].operands() {
                forward[i] += times(partials[i].a.abs(), forward[a]) + times(partials[i].b.abs(), forward[b]);
            }
        }
        sweep.carry_back(nodes, f64::abs, f64::EPSILON);
        // An infinite bound, at the edge of a domain, would excuse anything.
        let finite = |noise: f64| if noise.is_finite() { noise } else { 0.0 };
        let mut slope = Slope::zero(x.len());
        (slope.value, slope.value_noise) = (sweep.values[nodes.len() - 1], finite(sweep.forward[nodes.len() - 1]));
        for (i, node) in nodes.iter().enumerate() {
            if let Node::Variable(j) = *node {
                (slope.gradient[j], slope.gradient_noise[j]) = (sweep.adjoints[i], finite(sweep.backward[i]));
            }
        }
        slope
    }

    /// Adds `weight` times the Hessian to `sum`. An infinite curvature, as of x^1.5 at 0, is left out.
    pub fn add_hessian(&self, x: &[f64], kinks: &[Kink], weight: f64, sum: &mut Matrix) {
        if self.is_affine() || weight == 0.0 {
            return;
        }
        self.count(2);
        let Some(kept) = self.constant_hessian().filter(|kept| kept.get().is_none_or(|kept| kept.len() == sum.len()))
        else {
            return self.sweep_hessian(x, kinks, weight, sum);
        };
        let hessian = kept.get_or_init(|| {
            let mut hessian = Matrix::zeros(sum.nrows(), sum.ncols());
            self.sweep_hessian(&vec![0.0; x.len()], &[], 1.0, &mut hessian);
            hessian
        });
        sum.as_mut_slice().iter_mut().zip(hessian.as_slice()).for_each(|(sum, &entry)| *sum += times(weight, entry));
    }

    fn sweep_hessian(&self, x: &[f64], kinks: &[Kink], weight: f64, sum: &mut Matrix) {
        let (nodes, mut sweep) = (self.nodes(), self.sweep());
        sweep.linearise(nodes, x, kinks);
        let variable = |(i, node): (usize, &Node)| if let Node::Variable(j) = *node { Some((i, j)) } else { None };
        let variables: Vec<(usize, usize)> = nodes.iter().enumerate().filter_map(variable).collect();
        for &(seed, column) in &variables {
            sweep.forward.fill(0.0);
            sweep.forward[seed] = 1.0;
            for (i, node) in nodes.iter().enumerate().skip(seed) {
                if let Some((a, b)) = node.operands() {
                    let p = sweep.partials[i];
                    sweep.forward[i] = times(p.a, sweep.forward[a]) + times(p.b, sweep.forward[b]);
                }
            }
            sweep.carry_back(nodes, |factor| factor, 0.0);
            for &(i, row) in &variables {
                if sweep.backward[i].is_finite() {
                    sum[(row, column)] += weight * sweep.backward[i];
                }
            }
        }
    }

    /// Whether a slope at `x` may be zero only because an exponential has underflowed or a step function is flat.
    pub fn is_numb_at(&self, x: &[f64]) -> bool {
        let mut sweep = self.sweep();
        sweep.evaluate(self.nodes(), x, &[], true);
        self.nodes().iter().zip(&sweep.partials).any(|(node, partials)| match node {
            Node::Unary(Unary::Exp | Unary::Expm1 | Unary::Tanh, _) => partials.a < 1e-290,
            Node::Binary(super::Binary::Pow, ..) => partials.a.abs() + partials.b.abs() < 1e-290,
            Node::Unary(Unary::Floor | Unary::Sign, _) => true,
            _ => false,
        })
    }
}
