use super::*;
use std::rc::Rc;

const TYPED: [(&str, &str); 4] = [
    ("ln(1 + e^y)", "softplus"),
    ("θ(t) = (t + sqrt(t^2 + 4))/2", "hyperbolic"),
    ("exp(y) - 1", "exponential"),
    ("y/(1 - y)", "hyperbolic-barrier"),
];

fn all() -> Vec<(String, Theta)> {
    let read = Theta::NAMES
        .iter()
        .copied()
        .chain(TYPED.map(|(formula, _)| formula))
        .map(|name| (name.to_owned(), Theta::read(name).unwrap()));
    read.chain(
        [Even::Quadratic, Even::Cosh, Even::Power(4.0 / 3.0)].map(|even| (format!("{even:?}"), Theta::Even(even))),
    )
    .collect()
}

fn ordinary() -> impl Iterator<Item = f64> {
    (-120..=120).map(|i| f64::from(i) * 0.0731 + 0.003)
}

fn near(a: f64, b: f64, tolerance: f64) -> bool {
    a == b || (a - b).abs() <= tolerance * (1.0 + b.abs())
}

#[test]
fn slopes_and_curvatures_are_the_derivatives() {
    for (name, theta) in all() {
        for y in ordinary().filter(|&y| y < theta.wall() - 0.02) {
            let (left, jet, right) = (theta.jet(y - 1e-6), theta.jet(y), theta.jet(y + 1e-6));
            assert!(near((right.value - left.value) / 2e-6, jet.slope, 1e-6), "{name} at {y}");
            assert!(near((right.slope - left.slope) / 2e-6, jet.curvature, 1e-6), "{name} at {y}");
        }
    }
}

#[test]
fn fenchels_equality_holds_and_the_inverse_slope_inverts() {
    for (name, theta) in all() {
        let far = (1..300)
            .flat_map(|power| [10f64.powi(power), -10f64.powi(power)])
            .filter(|_| !matches!(theta, Theta::Typed(_)));
        for y in ordinary().chain(far) {
            let Jet { value, slope, curvature } = theta.jet(y);
            // Where the slope is representable, and one unit of its rounding moves y but little.
            let blur = 4.0 * f64::EPSILON * slope.abs().max(f64::from(matches!(theta, Theta::Typed(_)))) / curvature;
            if !(slope.is_normal() && curvature.is_normal() && (slope * y).is_finite() && blur < 1e-6 * (1.0 + y.abs()))
            {
                continue;
            }
            assert!((theta.inverse_slope(slope) - y).abs() <= 1e-12 * (1.0 + y.abs()) + blur, "{name} at {y}");
            let size = 1.0 + value.abs() + (slope * y).abs();
            assert!((value + theta.conjugate(slope) - slope * y).abs() <= 1e-12 * size, "{name} at {y}");
        }
    }
}

#[test]
fn nothing_is_nan_out_to_1e300() {
    for (name, theta) in all() {
        for size in (-300..=300).map(|power| 10f64.powi(power)).chain([0.0]) {
            for y in [size, -size] {
                let Jet { value, slope, curvature } = theta.jet(y);
                assert!(
                    ![value, slope, curvature, theta.inverse_slope(y), theta.conjugate(y)].iter().any(|v| v.is_nan()),
                    "{name} at {y}"
                );
                assert!(
                    value.is_finite() || theta.kind() == Kind::Even || (theta.kind() == Kind::Two && y >= 1.0),
                    "{name} at {y}"
                );
            }
        }
    }
}

#[test]
fn small_values_keep_their_digits() {
    let theta = |name| Theta::read(name).unwrap();
    assert!(near(theta("hyperbolic").jet(-1e300).value * 1e300, 1.0, 1e-15));
    assert!(near(theta("softplus").jet(-700.0).value / (-700f64).exp(), 1.0, 1e-15));
    assert!(near(theta("zang-2").jet(-1.0 + 2f64.powi(-30)).value * 2f64.powi(92), 1.0, 1e-9));
    for name in Theta::TYPE_TWO {
        let (theta, step) = (theta(name), 2f64.powi(-30));
        assert!(near(theta.jet(1e-200).value * 1e200, 1.0, 1e-15), "{name}");
        assert!(near(theta.conjugate(1.0 + step) / (step * step), 0.5 / theta.jet(0.0).curvature, 1e-8), "{name}");
    }
}

#[test]
fn a_typed_theta_is_its_named_twin() {
    for (formula, name) in TYPED {
        let (typed, named) = (Theta::read(formula).unwrap(), Theta::read(name).unwrap());
        assert!(
            typed.kind() == named.kind() && near(typed.wall(), named.wall(), 1e-12) && typed.is_strictly_convex(),
            "{formula}"
        );
        assert!(
            [0.0, 0.01, 0.5, 0.9, 3.0].iter().all(|&s| near(typed.conjugate(s), named.conjugate(s), 1e-6)),
            "{formula}"
        );
    }
    let log = Theta::read("-ln(1 - y)").unwrap();
    assert!(near(log.wall(), 1.0, 1e-12) && log.conjugate(0.0) == f64::INFINITY);
}

#[test]
fn a_formula_of_neither_type_is_refused_with_the_property_that_fails() {
    for (formula, fault) in [
        ("max(0, y)", "slope jumps at y = 0"),
        ("y^2", "tend to 0 on the left"),
        ("atan(y)", "not convex"),
        ("2ln(1 + e^y)", "tends to 2"),
        ("e^y", "θ(0) = 1"),
        ("e^(2y) - 1", "θ′(0) = 2"),
        ("sqrt(y)", "every y ≤ 0"),
        ("x + y", "one variable"),
        ("softpluss", "Did you mean “softplus”?"),
    ] {
        let message = Theta::read(formula).err().unwrap_or_else(|| panic!("{formula}")).to_string();
        assert!(message.contains(fault), "{formula}: {message}");
    }
}

#[test]
fn every_term_has_its_rows_and_its_conjugate_right() {
    let mut terms: Vec<Rc<dyn Term>> = vec![Rc::new(Excess::squared(2.0, false)), Rc::new(Excess::squared(2.0, true))];
    for flag in [false, true] {
        terms.extend([
            Rc::new(Barrier { inverse: flag, r: 0.3 }) as Rc<dyn Term>,
            Rc::new(Hinge { weight: 2.0, equality: flag }),
        ]);
    }
    for (_, theta) in all() {
        if let Theta::Even(kernel) = theta {
            terms.extend(
                [false, true].map(|equality| Rc::new(Augmented::new(kernel, 0.8, 0.7, equality)) as Rc<dyn Term>),
            );
        } else {
            terms.push(Rc::new(Smoothed::shifted(theta.clone(), 3.0, 2.0, -0.4)));
            terms.push(Rc::new(BothSides(Rc::new(Smoothed::penalty(theta, 3.0, 4.0)))));
        }
    }
    let ys: Vec<f64> = ordinary().map(|y| y / 2.0).collect();
    for (i, term) in terms.iter().enumerate() {
        let mut row = vec![0.0; ys.len()];
        term.add_row(&ys, &mut row);
        for (&y, drawn) in ys.iter().zip(row) {
            let Jet { value, slope, .. } = term.jet(y);
            assert!(near(drawn, value, 1e-13) || (drawn.is_nan() && value.is_nan()), "term {i} at {y}");
            assert!(value.is_nan() || near(term.conjugate(slope), slope * y - value, 1e-8), "term {i} at {y}");
        }
    }
}

fn zang(order: usize, r: f64, count: usize) -> Blend {
    let term: Rc<dyn Term> = Rc::new(Smoothed::penalty(Theta::One(TypeOne::Zang(order)), 1.0, r));
    Blend::Nested(vec![term; count - 1])
}

#[test]
fn blends_have_their_published_values() {
    assert!(near(zang(1, 4.0, 3).mix(&[1.0, 2.0, 3.0]).value, 3.69165, 2e-6));
    assert!(near(zang(1, 4.0, 3).mix(&[2.0, 1.0, 3.0]).value, 3.72266, 2e-6));
    for x in [-1.0, -0.3, 0.0, 0.8f64] {
        let mix = Blend::Simplex { centre: vec![0.5; 2], r: 1.0 }.mix(&[x * x, 1.0 - x * x]);
        assert!(near(mix.value, x.powi(4) - x * x + 0.75, 1e-15));
    }
}

#[test]
fn blends_have_their_rows_weights_and_creases_right() {
    let clipped = Blend::Nested([0.2, 1.0, 0.6].map(|y| Rc::new(Clipped { y, r: 0.9 }) as Rc<dyn Term>).to_vec());
    let blends = [
        zang(3, 0.8, 4),
        clipped,
        Blend::LogSumExp { count: 4, r: 0.3 },
        Blend::Simplex { centre: vec![0.1, 0.2, 0.3, 0.4], r: 2.0 },
    ];
    let mut random = fastrand::Rng::with_seed(8);
    for (blend, _) in blends.iter().flat_map(|blend| (0..200).map(move |i| (blend, i))) {
        let ys = [(); 4].map(|()| 2.0 * random.f64());
        let (mix, mut drawn) = (blend.mix(&ys), [0.0]);
        blend.row(&ys.each_ref().map(std::slice::from_ref), &mut drawn);
        assert!(near(drawn[0], mix.value, 1e-13) && near(mix.weights.iter().sum(), 1.0, 1e-14));
        for i in 0..4 {
            let moved = blend.mix(&std::array::from_fn::<_, 4, _>(|j| ys[j] + 1e-7 * f64::from(i == j)));
            assert!(near((moved.value - mix.value) / 1e-7, mix.weights[i], 1e-6));
            for j in 0..4 {
                let curvature: f64 = mix.creases.iter().map(|(c, v)| c * v[i] * v[j]).sum();
                assert!(near((moved.weights[j] - mix.weights[j]) / 1e-7, curvature, 1e-5));
            }
        }
    }
}
