use super::*;

fn check(text: &str, x: &[f64]) -> Option<Certificate> {
    Problem::parse(text).unwrap().check(x, Accuracy::new(1e-8, &[1.0]))
}

#[test]
fn the_verdict_ignores_the_scale_of_each_function() {
    for f in [1e-6, 1.0, 1e6] {
        for g in [1e-6, 1.0, 1e6] {
            let text = format!("minimize {f}((x-2)^2 + (y-1)^2) subject to {g}(x^2 - y) <= 0, x + y <= 2");
            let multipliers = check(&text, &[1.0 - 1e-9, 1.0]).unwrap().multipliers;
            assert!((multipliers[0] * g / f - 2.0 / 3.0).abs() < 1e-9 && (multipliers[1] / f - 2.0 / 3.0).abs() < 1e-9);
            assert!(check(&text, &[1.0 - 1e-6, 1.0]).is_none() && check(&text, &[1.0 + 1e-6, 1.0]).is_none());
        }
    }
}

#[test]
fn a_small_residual_is_not_enough() {
    let impostors: [(&str, &[f64]); 11] = [
        ("minimize 1e9(x - y)^2 + (x + y - 2)^2", &[0.0, 0.0]),
        ("minimize 1e6x + 1e-3(y - 1)^2 subject to x >= 0", &[0.0, 0.9]),
        ("minimize exp(-x) + y^2", &[40.0, 0.0]),
        ("minimize exp(-x) + y^2", &[800.0, 0.0]),
        ("minimize x ln(x)", &[1e-12]),
        ("minimize x^1.5 - x", &[0.0]),
        ("minimize 1/x + x", &[1e-12]),
        ("minimize x subject to ln(x) >= 0", &[1e-12]),
        ("minimize (x - 2)^2 + y^2 subject to y <= (1 - x)^3, y >= 0", &[1.001, 0.0]),
        ("minimize max(x + y, x - y)", &[0.0, 0.0]),
        ("minimize |x| - |y|", &[0.0, 0.0]),
    ];
    for (text, x) in impostors {
        assert!(check(text, x).is_none(), "{text} at {x:?}");
    }
}

#[test]
fn degenerate_and_nonsmooth_minima_pass() {
    let minima: [(&str, &[f64]); 9] = [
        ("minimize x^4 + y^2", &[1e-9, 0.0]),
        ("minimize (x^2 + y^2 - 1)^2", &[0.6, 0.8 + 1e-10]),
        ("minimize y(1 + x^2) subject to y >= 0", &[0.7, 1e-9]),
        ("minimize x + y subject to x + y >= 1, 2x + 2y >= 2", &[0.3, 0.7]),
        ("minimize sqrt(x) subject to x >= 0", &[1e-12]),
        ("minimize |x - 1| + 2|y| + |x + y - 1|", &[1.0, 1e-10]),
        ("minimize sqrt(x^2 + y^2) + 0.5x - 0.7y", &[0.0, 0.0]),
        ("minimize (x - 2)^2 + (y - 0.5)^2 subject to |x| + |y| <= 1", &[1.0, 0.0]),
        ("minimize 5", &[1.0, 2.0]),
    ];
    for (text, x) in minima {
        assert_eq!(check(text, x).map(|certificate| certificate.shape), Some(Shape::Minimum), "{text}");
    }
}

#[test]
fn saddles_and_maxima_are_named() {
    let shape = |text, x| check(text, x).unwrap().shape;
    assert_eq!(shape("minimize x^2 - y^2", &[0.0, 0.0]), Shape::Saddle);
    assert_eq!(shape("minimize -x^2 - y^2", &[0.0, 0.0]), Shape::Maximum);
    assert_eq!(shape("minimize x^3", &[0.0]), Shape::Saddle);
    assert_eq!(shape("minimize y subject to x^2 + y^2 = 1", &[0.0, 1.0]), Shape::Saddle);
    let narrow_way_down = "minimize x^2 + y^2 + 2z^2 - 2.01xy + 5xz + 5yz subject to x, y, z >= 0";
    assert_eq!(shape(narrow_way_down, &[0.0; 3]), Shape::Saddle);
    // Only some of the multipliers show that these are minima.
    assert_eq!(shape("minimize y^2 - x^2 subject to x^2 <= 0", &[0.0, 0.0]), Shape::Minimum);
    assert_eq!(shape("minimize y subject to y >= 0, y >= -x^2", &[0.0, 0.0]), Shape::Minimum);
    assert_eq!(shape("minimize xy subject to x, y >= 0", &[0.0, 0.0]), Shape::Minimum);
}
