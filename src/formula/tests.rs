//! Derivatives against num-dual, and rows against single points.

use super::graph::Node;
use super::*;
use num_dual::{DualNum, HyperDual64};

const FORMULAS: [&str; 10] = [
    "x^2 y - 3x/(y + z^3) + z^-2 + x^4",
    "sin(xy) cos(z) + tan(x - y) + exp(-x z) + expm1(y) + log1p(x z)",
    "ln(x + y) sqrt(y z) + x^y + 2^z + y^1.7 + (x - 2)^(2/3) + cbrt(z - 3)",
    "asin(x/2) acos(y/2) + atan(x z) + atan2(y, x - z)",
    "sinh(x y) + cosh(z) tanh(x) + asinh(y z) + acosh(1 + x) + atanh(y/2)",
    "max(x^2, y z, 0.3) + |x - y z| + min(x, y^2)",
    "sqrt(x^2 + 2(y - z)^2 + z^2) + |x - y|^2 + norm(x, y)^2",
    "sec(x) + log_3(y) + floor(5z) x + sign(x - y) y^2",
    "huber(3x - 2y, z) + huber(x y) + logsumexp(x y, z^2, -x) + softplus(x - z)",
    "(x y ln(x - 0.5) if x > 0.5 else z^3 y) + (y^2 if y <= 0.6 else 3y - 1.44)",
];

fn function(formula: &str) -> Function {
    read::read(&format!("minimize {formula}")).unwrap().objective.function
}

fn dual(function: &Function, x: &[HyperDual64]) -> HyperDual64 {
    let mut v: Vec<HyperDual64> = Vec::new();
    for node in function.nodes() {
        v.push(match *node {
            Node::Constant(c) => c.0.into(),
            Node::Variable(j) => x[j],
            Node::Unary(op, a) => {
                let a = v[a];
                match op {
                    Unary::Neg => -a,
                    Unary::Square => a * a,
                    Unary::Powi(n) => a.powi(n),
                    Unary::Powf(p) => a.powf(p.0),
                    Unary::Root(p, _) => a.cbrt().powi(p),
                    Unary::Sqrt => a.sqrt(),
                    Unary::Exp => a.exp(),
                    Unary::Expm1 => a.exp_m1(),
                    Unary::Ln => a.ln(),
                    Unary::Ln1p => a.ln_1p(),
                    Unary::Sin => a.sin(),
                    Unary::Cos => a.cos(),
                    Unary::Tan => a.tan(),
                    Unary::Asin => a.asin(),
                    Unary::Acos => a.acos(),
                    Unary::Atan => a.atan(),
                    Unary::Sinh => a.sinh(),
                    Unary::Cosh => a.cosh(),
                    Unary::Tanh => a.tanh(),
                    Unary::Asinh => a.asinh(),
                    Unary::Acosh => a.acosh(),
                    Unary::Atanh => a.atanh(),
                    Unary::Floor => a.re.floor().into(),
                    Unary::Sign => a.re.signum().into(),
                    Unary::Huber if a.re.abs() <= 1.0 => a * a * 0.5,
                    Unary::Huber => a * a.re.signum() - 0.5,
                }
            }
            Node::Binary(op, a, b) => match (op, v[a], v[b]) {
                (Binary::Add, a, b) => a + b,
                (Binary::Sub, a, b) => a - b,
                (Binary::Mul, a, b) => a * b,
                (Binary::Div, a, b) => a / b,
                (Binary::Pow, a, b) => a.powd(b),
                (Binary::Atan2, a, b) => a.atan2(b),
                (Binary::Max, a, b) => {
                    if a.re > b.re {
                        a
                    } else {
                        b
                    }
                }
                (Binary::Hypot, a, b) => (a * a + b * b).sqrt(),
                (Binary::LogAddExp, a, b) => (a.exp() + b.exp()).ln(),
                (Binary::IfNonNegative, a, b) if a.re >= 0.0 => b,
                (Binary::IfNegative, a, b) if a.re < 0.0 => b,
                (Binary::IfNonNegative | Binary::IfNegative, ..) => 0.0.into(),
            },
        });
    }
    v[v.len() - 1]
}

#[test]
fn derivatives_agree_with_dual_numbers() {
    let mut random = fastrand::Rng::with_seed(6);
    for formula in FORMULAS {
        let f = function(formula);
        for _ in 0..50 {
            let x = [(); 3].map(|()| 0.1 + random.f64());
            let (slope, mut hessian) = (f.slope(&x), Matrix::zeros(3, 3));
            f.add_hessian(&x, &[], 1.0, &mut hessian);
            for (i, j) in (0..9).map(|k| (k / 3, k % 3)) {
                let want =
                    dual(&f, &[0, 1, 2].map(|k| HyperDual64::new(x[k], f64::from(k == i), f64::from(k == j), 0.0)));
                for (got, want) in
                    [(slope.value, want.re), (slope.gradient[i], want.eps1), (hessian[(i, j)], want.eps1eps2)]
                {
                    assert!((got - want).abs() <= 1e-11 * want.abs().max(1.0), "{formula} at {x:?}: {got}, not {want}");
                }
            }
        }
    }
}

#[test]
fn rows_agree_with_points() {
    let side = |count: usize| (0..count).map(|i| -0.7 + 2.1 * i as f64 / count as f64).collect::<Vec<_>>();
    let lattice = Lattice { base: vec![0.0, 0.6, 0.0], axes: [2, 0], xs: side(231), ys: side(9) };
    for formula in FORMULAS {
        let f = function(formula);
        for (k, got) in f.sample(&lattice).values.into_iter().enumerate() {
            let want = f.value(&[lattice.ys[k / 231], 0.6, lattice.xs[k % 231]]);
            assert!(
                (got.is_nan() && want.is_nan()) || got == want || (got - want).abs() <= 1e-13 * want.abs().max(1.0),
                "{formula}: {got}, not {want}"
            );
        }
    }
}

#[test]
fn rows_of_a_long_formula_agree_with_points() {
    let side: Vec<f64> = (0..9).map(|i| 0.3 * f64::from(i) - 1.0).collect();
    let lattice =
        Lattice { base: (1..=30).map(|i| f64::from(i).sin()).collect(), axes: [4, 1], xs: side.clone(), ys: side };
    for formula in
        ["sum_{i=1}^30 i x_i", "sum_{i=1}^29 (x_i - 2x_{i+1})^2/(3 + x_i)", "ln(sum_{i=1}^30 x_i^3) + max(x)"]
    {
        let f = function(formula);
        for (k, got) in f.sample(&lattice).values.into_iter().enumerate() {
            let mut x = lattice.base.clone();
            (x[4], x[1]) = (lattice.xs[k % 9], lattice.ys[k / 9]);
            let want = f.value(&x);
            assert!((got.is_nan() && want.is_nan()) || (got - want).abs() <= 1e-11, "{formula}: {got}, not {want}");
        }
    }
}

#[test]
fn mathml_shows_the_reading() {
    let mathml = |formula| read::read(&format!("minimize {formula}")).unwrap().goal_mathml;
    assert!(mathml("1/2x").contains("<mfrac><mn>1</mn><mn>2</mn></mfrac><mrow><mi>x</mi>"));
    assert!(mathml("-x_1^2").contains("<mo>−</mo><msubsup><mi>x</mi><mrow><mn>1</mn></mrow><mn>2</mn></msubsup>"));
    assert!(mathml("(-x)^2").contains(">(</mo><mrow><mo>−</mo>"));
    assert!(mathml("2*3x").contains("⋅"));
}

#[test]
fn sums_and_matrices_are_typeset_as_typed() {
    let reading =
        read::read("min sum_{i=1}^40 x_i^2 + ||A y||_1 s.t. x_i >= 0, i = 1..40\nlet A = [1 2; 3 4]").unwrap();
    assert_eq!(reading.goal_mathml.matches("<mi>x</mi>").count(), 1);
    assert!(reading.goal_mathml.contains("∑") && reading.goal_mathml.contains("‖"));
    assert_eq!(reading.definitions[0].matches("<mtd>").count(), 4);
    assert_eq!((reading.groups.len(), reading.groups[0].rows.clone()), (1, 0..40));
}

#[test]
fn a_slider_rewrites_only_its_value() {
    let text = "min (x - α)² let α = 1/2 # half";
    let moved = read::read(text).unwrap().sliders[0].moved(text, 0.75);
    assert_eq!(moved, "min (x - α)² let α = 0.75 in [0, 1] # half");
}

#[test]
fn a_slider_that_is_a_size_moves_in_whole_steps() {
    let text = "min sum_{i=1}^n x_i^2\nn = 3";
    assert_eq!(read::read(text).unwrap().sliders[0].moved(text, 4.3), "min sum_{i=1}^n x_i^2\nn = 4 in [1, 6]");
}
