//! Values, gradients (one reverse sweep) and Hessians (forward over reverse), with bounds on their rounding.

use super::graph::Node;
use super::operations::{Binary, Partials, Unary, times};
use super::{Function, Kink, Matrix, Vector};

/// A value and a gradient, with a running bound on the rounding error of each.
///
/// The bounds let callers tell a true zero from a small number at any scale.
#[derive(Clone, Debug)]
pub struct ValueAndGradient {
    pub value: f64,
    pub gradient: Vector,
    pub value_noise: f64,
    pub gradient_noise: Vector,
}

impl ValueAndGradient {
    pub fn zero(n: usize) -> Self {
        Self { value: 0.0, gradient: Vector::zeros(n), value_noise: 0.0, gradient_noise: Vector::zeros(n) }
    }

    pub fn is_finite(&self) -> bool {
        self.value.is_finite() && self.gradient.as_slice().iter().all(|g| g.is_finite())
    }

    /// Adds `weight` times the gradient of `other`, where the weight itself is uncertain by `weight_noise`.
    pub fn add_gradient(&mut self, weight: f64, weight_noise: f64, other: &ValueAndGradient) {
        let own = self.gradient.as_mut_slice().iter_mut().zip(self.gradient_noise.as_mut_slice());
        for (((sum, noise), &g), &more) in own.zip(other.gradient.as_slice()).zip(other.gradient_noise.as_slice()) {
            *sum += times(weight, g);
            *noise += times(weight.abs(), more) + times(weight_noise, g.abs());
        }
    }
}

/// The derivative by one of the variables that a function has.
#[derive(Clone, Copy)]
pub struct GradientEntry {
    pub variable: usize,
    pub value: f64,
    pub noise: f64,
}

/// An infinite bound, at the edge of a domain, would excuse anything.
fn finite(noise: f64) -> f64 {
    if noise.is_finite() { noise } else { 0.0 }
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
    /// The value at `x`, for as long as the rest of the slope there is still above. A step ends, is judged and is
    /// followed by the next at one point.
    kept: Option<f64>,
    x: Vec<f64>,
}

impl Sweep {
    fn evaluate(&mut self, nodes: &[Node], x: &[f64]) -> f64 {
        self.values.resize(nodes.len(), 0.0);
        let v = &mut self.values[..];
        for (i, node) in nodes.iter().enumerate() {
            v[i] = match *node {
                Node::Constant(c) => c.0,
                Node::Variable(j) => x[j],
                Node::Unary(op, a) => op.value(v[a]),
                Node::Binary(op, a, b) => op.value(v[a], v[b]),
            };
        }
        v[nodes.len() - 1]
    }

    /// Finds the values and the partials, and carries the rounding forward.
    pub fn linearise(&mut self, nodes: &[Node], x: &[f64], kinks: &[Kink]) {
        let count = nodes.len();
        if self.partials.is_empty() {
            self.partials.resize(count, Partials::default());
            for buffer in [&mut self.values, &mut self.adjoints, &mut self.forward, &mut self.backward] {
                buffer.resize(count, 0.0);
            }
        }
        self.kept = None;
        let (v, partials, noise) = (&mut self.values[..count], &mut self.partials[..count], &mut self.forward[..count]);
        let mut kinks = kinks.iter();
        for i in 0..count {
            let (a, b, (value, p)) = match nodes[i] {
                Node::Constant(c) => {
                    (v[i], noise[i]) = (c.0, f64::EPSILON * c.0.abs());
                    continue;
                }
                Node::Variable(j) => {
                    (v[i], noise[i]) = (x[j], f64::EPSILON * x[j].abs());
                    continue;
                }
                // Most operations are sums, which neither bend nor have a factor that could be infinite.
                Node::Binary(op @ (Binary::Add | Binary::Sub), a, b) => {
                    let sign = if op == Binary::Add { 1.0 } else { -1.0 };
                    (v[i], partials[i].a, partials[i].b) = (v[a] + sign * v[b], 1.0, sign);
                    noise[i] = f64::EPSILON * v[i].abs() + (noise[a] + noise[b]);
                    continue;
                }
                Node::Unary(op, a) => {
                    let value = op.value(v[a]);
                    (a, a, (value, op.partials(v[a], value)))
                }
                Node::Binary(op, a, b) => {
                    let kink = if op.is_kink() { kinks.next() } else { None };
                    let sharp = || {
                        let value = op.value(v[a], v[b]);
                        (value, op.partials(v[a], v[b], value))
                    };
                    (a, b, kink.and_then(|kink| kink.apply(op, v[a], v[b])).unwrap_or_else(sharp))
                }
            };
            (v[i], partials[i]) = (value, p);
            noise[i] = f64::EPSILON * value.abs() + (times(p.a.abs(), noise[a]) + times(p.b.abs(), noise[b]));
        }
    }

    /// The reverse sweep, with `forward` pushed through its derivatives and each factor of those through `size`.
    fn carry_back(&mut self, nodes: &[Node], size: impl Fn(f64) -> f64, rounding: f64) {
        let count = nodes.len();
        let (partials, adjoints) = (&self.partials[..count], &mut self.adjoints[..count]);
        let (forward, backward) = (&self.forward[..count], &mut self.backward[..count]);
        // A tape is mostly short, and a loop clears it sooner than a call.
        for i in 0..count {
            (adjoints[i], backward[i]) = (f64::from(i + 1 == count), 0.0);
        }
        for i in (0..count).rev() {
            let Some((a, b)) = nodes[i].operands() else { continue };
            let (p, signed) = (&partials[i], adjoints[i]);
            let adjoint = size(signed);
            let carried = backward[i] + times(rounding, adjoint);
            if let Node::Binary(Binary::Add | Binary::Sub, ..) = nodes[i] {
                (adjoints[a], backward[a]) = (adjoints[a] + signed, backward[a] + carried);
                (adjoints[b], backward[b]) = (adjoints[b] + signed * p.b, backward[b] + carried * size(p.b));
                continue;
            }
            adjoints[a] += times(signed, p.a);
            adjoints[b] += times(signed, p.b);
            let [mut to_a, mut to_b] = [times(carried, size(p.a)), times(carried, size(p.b))];
            if p.aa != 0.0 || p.ab != 0.0 || p.bb != 0.0 {
                to_a += times(adjoint, times(size(p.aa), forward[a]) + times(size(p.ab), forward[b]));
                to_b += times(adjoint, times(size(p.ab), forward[a]) + times(size(p.bb), forward[b]));
            }
            backward[a] += to_a;
            backward[b] += to_b;
        }
    }

    /// What `differentiate` has found.
    fn gradient(&self, nodes: &[Node]) -> impl Iterator<Item = GradientEntry> {
        nodes.iter().enumerate().filter_map(|(i, node)| match *node {
            Node::Variable(variable) => {
                Some(GradientEntry { variable, value: self.adjoints[i], noise: finite(self.backward[i]) })
            }
            _ => None,
        })
    }

    /// Returns the value, and leaves the gradient in `adjoints`, and the noise in `forward` and `backward`.
    fn differentiate(&mut self, nodes: &[Node], x: &[f64], kinks: &[Kink]) -> f64 {
        let is_same = || self.x.len() == x.len() && self.x.iter().zip(x).all(|(a, b)| a.to_bits() == b.to_bits());
        if let Some(value) = self.kept.filter(|_| kinks.is_empty() && is_same()) {
            return value;
        }
        self.linearise(nodes, x, kinks);
        self.carry_back(nodes, f64::abs, f64::EPSILON);
        self.x.clear();
        self.x.extend_from_slice(x);
        let value = self.values[nodes.len() - 1];
        self.kept = kinks.is_empty().then_some(value);
        value
    }
}

impl Function {
    /// NaN where the formula has no value.
    pub fn value(&self, x: &[f64]) -> f64 {
        self.count(0);
        self.sweep().evaluate(self.nodes(), x)
    }

    pub fn slope(&self, x: &[f64]) -> ValueAndGradient {
        self.slope_with(x, &[])
    }

    /// The slope with each kink treated as `kinks` says; those past its end stay sharp.
    pub fn slope_with(&self, x: &[f64], kinks: &[Kink]) -> ValueAndGradient {
        self.count(0);
        self.count(1);
        let (nodes, mut slope) = (self.nodes(), ValueAndGradient::zero(x.len()));
        let (sparse, mut sweep) = (self.sparse_gradient(), self.sweep());
        let put = |entry: GradientEntry| {
            (slope.gradient[entry.variable], slope.gradient_noise[entry.variable]) = (entry.value, entry.noise);
        };
        if let Some(sparse) = sparse {
            sweep.linearise(nodes, x, &[]);
            slope.value = sweep.values[nodes.len() - 1];
            sparse.iter().copied().for_each(put);
        } else {
            slope.value = sweep.differentiate(nodes, x, kinks);
            sweep.gradient(nodes).for_each(put);
        }
        slope.value_noise = finite(sweep.forward[nodes.len() - 1]);
        slope
    }

    /// The gradient of an affine function, with an entry only for each variable that it has. It is found once.
    pub fn sparse_gradient(&self) -> Option<&[GradientEntry]> {
        let gradient = self.constant_gradient()?.get_or_init(|| {
            let (nodes, mut sweep) = (self.nodes(), self.sweep());
            let variables =
                nodes.iter().filter_map(|node| if let Node::Variable(j) = node { Some(j + 1) } else { None });
            sweep.differentiate(nodes, &vec![0.0; variables.max().unwrap_or(0)], &[]);
            sweep.gradient(nodes).collect()
        });
        Some(gradient)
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
    pub fn is_saturated_at(&self, x: &[f64]) -> bool {
        let mut sweep = self.sweep();
        sweep.linearise(self.nodes(), x, &[]);
        self.nodes().iter().zip(&sweep.partials).any(|(node, partials)| match node {
            Node::Unary(Unary::Exp | Unary::Expm1 | Unary::Tanh, _) => partials.a < 1e-290,
            Node::Binary(Binary::Pow, ..) => partials.a.abs() + partials.b.abs() < 1e-290,
            Node::Unary(Unary::Floor | Unary::Sign, _) => true,
            _ => false,
        })
    }
}
