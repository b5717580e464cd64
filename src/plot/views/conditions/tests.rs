use super::*;
use crate::problem::Problem;

/// Where the probe lands when the pointer is `off` pixels from `near`, at a hundred pixels to the unit.
fn snapped(text: &str, near: Xy, off: Xy) -> Vec<f64> {
    let problem = Problem::parse(text).unwrap();
    let (plane, side) = (Plane::new(problem.dimension(), None), [-3.0, 3.0]);
    let frame = plane.frame(Window { x: side, y: side }, Size { width: 600.0, height: 600.0, ratio: 1.0 });
    let (pixel, base) = (frame.pixel(near), vec![0.0; problem.dimension()]);
    Snap { problem, plane, frame, base, known: None }.point_at([pixel[0] + off[0], pixel[1] + off[1]])
}

const CORNER: &str = "min (x - 2)^2 + (y - 1)^2 s.t. x^2 <= y, x + y <= 2";

#[test]
fn the_probe_snaps_to_corners_cusps_and_kkt_points_from_every_side() {
    let points: [(&str, &[f64]); 9] = [
        (CORNER, &[1.0, 1.0]),
        (CORNER, &[2.0, 1.0]),
        ("min x + y s.t. x^2 + y^2 = 2", &[1.0, 1.0]),
        ("min -x s.t. y <= (1 - x)^3, y >= 0", &[1.0, 0.0]),
        ("min y s.t. x^2 + y^2 <= 1, (x - 2)^2 + y^2 <= 1", &[1.0, 0.0]),
        ("min x s.t. y^2 <= (x - 1)^3", &[1.0, 0.0]),
        ("min x^4 + y^2", &[0.0, 0.0]),
        ("min x^3 - 3x s.t. x >= -2", &[1.0]),
        ("min x^3 - 3x s.t. x >= -2", &[-2.0]),
    ];
    for (text, point) in points {
        for off in [[7.0, 3.0], [-6.0, 5.0], [-4.0, -7.0], [5.0, -6.0], [0.0, 0.0], [8.0, 0.0], [0.0, 8.0]] {
            assert_eq!(snapped(text, [point[0], point.get(1).copied().unwrap_or(0.0)], off), point, "{text}, {off:?}");
        }
    }
}

#[test]
fn the_probe_keeps_to_a_boundary_until_a_key_frees_it() {
    let on_parabola = snapped(CORNER, [-0.5, 0.25], [3.0, 6.0]);
    assert!((on_parabola[0].powi(2) - on_parabola[1]).abs() < 1e-14, "{on_parabola:?}");
    assert_eq!(snapped(CORNER, [0.0, 0.0], [0.0, -16.0]), [0.0, 0.16]);
    assert_ne!(snapped(CORNER, [1.0, 1.0], [-16.0, 0.0]), [1.0, 1.0]);
}

#[test]
fn the_conclusion_claims_only_what_the_conditions_prove() {
    let claims: [(&str, &[f64], &str, &str); 10] = [
        (CORNER, &[1.0, 1.0], "+++++++", "so a global minimum"),
        (CORNER, &[-2.0, 4.0], "++-+++?", "and no minimum: f falls along"),
        (CORNER, &[0.0, 1.0], "+-??++?", "f falls along d = (1, 0)"),
        (CORNER, &[2.0, 1.0], "-???++?", "not feasible"),
        ("max xy s.t. x + y = 2", &[1.0, 1.0], "+++++++", "a strict local maximum"),
        ("min x + y s.t. x^2 + y^2 = 2", &[1.0, 1.0], "++++++-", "but no local minimum"),
        ("min x^3", &[0.0], "++++++?", "do not tell"),
        ("min -x s.t. y <= (1 - x)^3, y >= 0", &[1.0, 0.0], "+-??--?", "it may be a minimum all the same"),
        ("min |x| + |y|", &[0.0, 1.0], "", "no derivative"),
        ("min ln(x)", &[-1.0], "", "not feasible"),
    ];
    for (text, x, marks, conclusion) in claims {
        let problem = Problem::parse(text).unwrap();
        let list = Checklist::new(&problem, x, problem.examine(x, Accuracy::new(TOLERANCE, x)).as_ref());
        let found: String =
            list.checks.iter().map(|check| check.holds.map_or('?', |holds| if holds { '+' } else { '-' })).collect();
        assert!(
            found == marks && list.conclusion.to_string().contains(conclusion),
            "{text} at {x:?}: {found} {}",
            list.conclusion
        );
    }
}

#[test]
fn an_export_holds_the_probe_and_the_checklist() {
    let mut scene = Scene::new(CORNER);
    scene.view.probe = Some(vec![-2.0, 4.0]);
    let svg = crate::plot::Stage::new(scene).unwrap().svg(&["conditions".into()], Default::default()).unwrap();
    assert!(svg.contains("descent") && svg.contains("Complementarity") && !svg.contains("the point is out"));
}
