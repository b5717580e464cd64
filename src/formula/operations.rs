//! The elementary operations, each with its first two derivatives.

use std::hash::{Hash, Hasher};

/// A constant of the graph, compared by its bits so that equal subexpressions can be shared.
#[derive(Clone, Copy, Debug)]
pub struct Real(pub f64);

impl PartialEq for Real {
    fn eq(&self, other: &Self) -> bool {
        self.0.to_bits() == other.0.to_bits()
    }
}

impl Eq for Real {}

impl Hash for Real {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.to_bits().hash(state);
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unary {
    Neg,
    Square,
    /// A whole power.
    Powi(i32),
    /// A constant power of a base that is not negative.
    Powf(Real),
    /// The real power p/q with q odd, which a negative base has too.
    Root(i32, i32),
    Sqrt,
    Exp,
    Expm1,
    Ln,
    Ln1p,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Asinh,
    Acosh,
    Atanh,
    Floor,
    Sign,
    /// t²/2 up to 1 in size, and linear beyond.
    Huber,
}

/// `Max` and `Hypot` are the only kinks: `abs`, `min` and norms are written with them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Binary {
    Add,
    Sub,
    Mul,
    Div,
    Pow,
    Atan2,
    Max,
    Hypot,
    /// ln(eᵃ + eᵇ), which does not overflow.
    LogAddExp,
    /// b where a ≥ 0, and else 0, even if b has no value there. With the next, it chooses between cases.
    IfNonNegative,
    IfNegative,
}

/// The derivatives of an operation on `a` and `b`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Partials {
    pub a: f64,
    pub b: f64,
    pub aa: f64,
    pub ab: f64,
    pub bb: f64,
}

impl Partials {
    pub fn linear(a: f64, b: f64) -> Self {
        Self { a, b, ..Self::default() }
    }
}

/// A product in which zero beats infinity: a branch that has no effect must not turn a derivative into NaN.
#[inline(always)]
pub fn times(a: f64, b: f64) -> f64 {
    let product = a * b;
    if product.is_nan() && (a == 0.0 || b == 0.0) { 0.0 } else { product }
}

/// `a` to the power p/q, for odd q.
fn real_root(a: f64, p: i32, q: i32) -> f64 {
    let size = if q == 3 { a.abs().cbrt().powi(p) } else { a.abs().powf(f64::from(p) / f64::from(q)) };
    if a < 0.0 && p % 2 != 0 { -size } else { size }
}

impl Unary {
    #[inline(always)]
    pub fn value(self, a: f64) -> f64 {
        match self {
            Self::Neg => -a,
            Self::Square => a * a,
            Self::Powi(_) | Self::Sign if a.is_nan() => a,
            Self::Powi(n) => a.powi(n),
            Self::Powf(p) => a.powf(p.0),
            Self::Root(p, q) => real_root(a, p, q),
            Self::Sqrt => a.sqrt(),
            Self::Exp => a.exp(),
            Self::Expm1 => a.exp_m1(),
            Self::Ln => a.ln(),
            Self::Ln1p => a.ln_1p(),
            Self::Sin => a.sin(),
            Self::Cos => a.cos(),
            Self::Tan => a.tan(),
            Self::Asin => a.asin(),
            Self::Acos => a.acos(),
            Self::Atan => a.atan(),
            Self::Sinh => a.sinh(),
            Self::Cosh => a.cosh(),
            Self::Tanh => a.tanh(),
            Self::Asinh => a.asinh(),
            Self::Acosh => a.acosh(),
            Self::Atanh => a.atanh(),
            Self::Floor => a.floor(),
            Self::Sign => f64::from(i8::from(a > 0.0) - i8::from(a < 0.0)),
            Self::Huber if a.abs() <= 1.0 => 0.5 * a * a,
            Self::Huber => a.abs() - 0.5,
        }
    }

    /// The derivatives at `a`, where the value is `v`.
    #[inline(always)]
    pub fn partials(self, a: f64, v: f64) -> Partials {
        let (first, second) = if self == Self::Square { (2.0 * a, 2.0) } else { self.derivatives(a, v) };
        Partials { a: first, aa: second, ..Partials::default() }
    }

    fn derivatives(self, a: f64, v: f64) -> (f64, f64) {
        let power = |p: f64, lower: f64, lowest: f64| (times(p, lower), times(p * (p - 1.0), lowest));
        let inverse = |square: f64, sign: f64| (1.0 / square.sqrt(), sign * a / (square * square.sqrt()));
        match self {
            Self::Neg => (-1.0, 0.0),
            Self::Square => (2.0 * a, 2.0),
            Self::Powi(n) => power(f64::from(n), a.powi(n - 1), a.powi(n - 2)),
            Self::Powf(Real(p)) => power(p, a.powf(p - 1.0), a.powf(p - 2.0)),
            Self::Root(p, q) => power(f64::from(p) / f64::from(q), real_root(a, p - q, q), real_root(a, p - 2 * q, q)),
            Self::Sqrt => (0.5 / v, -0.25 / (a * v)),
            Self::Exp => (v, v),
            Self::Expm1 => (a.exp(), a.exp()),
            Self::Ln => (1.0 / a, -1.0 / (a * a)),
            Self::Ln1p => (1.0 / (1.0 + a), -1.0 / ((1.0 + a) * (1.0 + a))),
            Self::Sin => (a.cos(), -v),
            Self::Cos => (-a.sin(), -v),
            Self::Tan => (1.0 + v * v, 2.0 * v * (1.0 + v * v)),
            Self::Asin => inverse(1.0 - a * a, 1.0),
            Self::Acos => {
                let (first, second) = inverse(1.0 - a * a, 1.0);
                (-first, -second)
            }
            Self::Atan => (1.0 / (1.0 + a * a), -2.0 * a / (1.0 + a * a).powi(2)),
            Self::Sinh => (a.cosh(), v),
            Self::Cosh => (a.sinh(), v),
            // 1 − tanh² would round to zero long before the slope does.
            Self::Tanh => (a.cosh().powi(-2), -2.0 * v * a.cosh().powi(-2)),
            Self::Asinh => inverse(a * a + 1.0, -1.0),
            Self::Acosh => inverse(a * a - 1.0, -1.0),
            Self::Atanh => (1.0 / (1.0 - a * a), 2.0 * a / (1.0 - a * a).powi(2)),
            Self::Floor | Self::Sign => (0.0, 0.0),
            Self::Huber => (a.clamp(-1.0, 1.0), f64::from(a.abs() <= 1.0)),
        }
    }

    /// The ends of the interval on which the operation has a value.
    pub fn domain(self) -> (Option<f64>, Option<f64>) {
        match self {
            Self::Powf(_) | Self::Sqrt | Self::Ln => (Some(0.0), None),
            Self::Ln1p => (Some(-1.0), None),
            Self::Acosh => (Some(1.0), None),
            Self::Asin | Self::Acos | Self::Atanh => (Some(-1.0), Some(1.0)),
            _ => (None, None),
        }
    }

    /// For an operation with poles or jumps: numbers the stretches of its argument between them.
    pub fn branch(self) -> Option<fn(f64) -> i32> {
        match self {
            Self::Powi(p) | Self::Root(p, _) if p < 0 => Some(|a| i32::from(a < 0.0)),
            Self::Sign => Some(|a| Self::Sign.value(a) as i32),
            Self::Tan => Some(|a| (a / std::f64::consts::PI).round() as i32),
            Self::Floor => Some(|a| a.floor() as i32),
            _ => None,
        }
    }
}

impl Binary {
    #[inline(always)]
    pub fn value(self, a: f64, b: f64) -> f64 {
        match self {
            Self::Add => a + b,
            Self::Sub => a - b,
            Self::Mul => a * b,
            Self::Div => a / b,
            // IEEE gives 1 for NaN⁰ and (−2)² here; a power with a varying exponent needs a base ≥ 0.
            Self::Pow if a < 0.0 || a.is_nan() || b.is_nan() => f64::NAN,
            Self::Pow => a.powf(b),
            Self::Atan2 => a.atan2(b),
            // Unlike `f64::max`, an undefined side makes the whole undefined.
            Self::Max if a >= b || a.is_nan() => a,
            Self::Max => b,
            Self::Hypot => (a * a + b * b).sqrt(),
            Self::LogAddExp if a == b => a + std::f64::consts::LN_2,
            Self::LogAddExp => a.max(b) + (-(a - b).abs()).exp().ln_1p(),
            Self::IfNonNegative | Self::IfNegative if a.is_nan() => a,
            Self::IfNonNegative | Self::IfNegative if self.passes(a) => b,
            Self::IfNonNegative | Self::IfNegative => 0.0,
        }
    }

    /// The derivatives at (`a`, `b`), where the value is `v`. Exactly on a kink, a central subgradient.
    #[inline(always)]
    pub fn partials(self, a: f64, b: f64, v: f64) -> Partials {
        match self {
            Self::Add => Partials::linear(1.0, 1.0),
            Self::Sub => Partials::linear(1.0, -1.0),
            Self::Mul => Partials { a: b, b: a, aa: 0.0, ab: 1.0, bb: 0.0 },
            Self::Div => Partials { a: 1.0 / b, b: -v / b, aa: 0.0, ab: -1.0 / (b * b), bb: 2.0 * v / (b * b) },
            Self::Pow => {
                let (ln, lower) = (a.ln(), a.powf(b - 1.0));
                let (aa, ab) = (times(b * (b - 1.0), a.powf(b - 2.0)), times(lower, 1.0 + b * ln));
                Partials { a: times(b, lower), b: times(v, ln), aa, ab, bb: times(v, ln * ln) }
            }
            Self::Atan2 => {
                let s = a * a + b * b;
                let twist = 2.0 * a * b / (s * s);
                Partials { a: b / s, b: -a / s, aa: -twist, ab: (a * a - b * b) / (s * s), bb: twist }
            }
            Self::Max if a == b => Partials::linear(0.5, 0.5),
            Self::Max if a > b => Partials::linear(1.0, 0.0),
            Self::Max => Partials::linear(0.0, 1.0),
            Self::Hypot if v == 0.0 => Partials::default(),
            Self::Hypot => {
                let (a, b) = (a / v, b / v);
                Partials { a, b, aa: b * b / v, ab: -a * b / v, bb: a * a / v }
            }
            Self::LogAddExp => {
                let (a, b) = ((a - v).exp(), (b - v).exp());
                Partials { a, b, aa: a * b, ab: -a * b, bb: a * b }
            }
            Self::IfNonNegative | Self::IfNegative => Partials::linear(0.0, f64::from(self.passes(a))),
        }
    }

    /// Whether it gives its second operand only for some values of its first.
    pub fn is_case(self) -> bool {
        matches!(self, Self::IfNonNegative | Self::IfNegative)
    }

    fn passes(self, condition: f64) -> bool {
        (condition >= 0.0) == (self == Self::IfNonNegative)
    }

    pub fn is_kink(self) -> bool {
        matches!(self, Self::Max | Self::Hypot)
    }
}
