//! Paths are made from a run's own steps, or from the method's formula, and then spoilt in known ways.

use super::PathReport;
use crate::Scene;

const CORNER: &str = "minimize (x-2)^2 + (y-1)^2 subject to x^2 <= y, x + y <= 2";
const BOWL: &str = "minimize (x-1)^2 + 4(y+2)^2 + xy";

type Points = Vec<Vec<f64>>;

fn iterates(scene: &Scene) -> Points {
    scene.run().unwrap().take(25).map(|step| step.x).collect()
}

fn report(scene: &Scene, points: Points) -> PathReport {
    scene.clone().with_path("mine", points).unwrap().run().unwrap().finish().paths.remove(0)
}

fn printed(points: &Points, format: fn(f64) -> String) -> Points {
    points.iter().map(|x| x.iter().map(|&v| format(v).parse().unwrap()).collect()).collect()
}

fn gradient_method() -> Scene {
    Scene::new(BOWL).with_method("proximal-gradient").with_option("step", 0.1).with_start([3.0, 1.0])
}

/// Twelve steps of x ← x − t∇f on the bowl, where `step` gives the move of step k from the gradient.
fn descend(step: impl Fn(usize, [f64; 2]) -> [f64; 2]) -> Points {
    let mut points = vec![vec![3.0, 1.0]];
    for k in 1..=12 {
        let (x, y) = (points[k - 1][0], points[k - 1][1]);
        let [dx, dy] = step(k, [2.0 * (x - 1.0) + y, 8.0 * (y + 2.0) + x]);
        points.push(vec![x + dx, y + dy]);
    }
    points
}

fn correct() -> Points {
    descend(|_, gradient| gradient.map(|g| -0.1 * g))
}

#[track_caller]
fn assert_differs(report: &PathReport, k: usize, words: &str) {
    assert!(report.differs_at == Some(k) && report.message.to_string().contains(words), "{}", report.message);
}

#[test]
fn every_method_agrees_with_itself_however_it_is_printed() {
    let formats: [fn(f64) -> String; 4] =
        [|v| v.to_string(), |v| format!("{v:.2}"), |v| format!("{v:.6}"), |v| format!("{v:.3e}")];
    let problems =
        [CORNER, BOWL, "minimize max(x^2 + y^4, (2-x)^2 + (2-y)^2)", "minimize (x-2)^2 + 3(y-1)^2 s.t. x + y <= 1"];
    for (method, problem) in crate::methods().flat_map(|method| problems.map(|problem| (method.id(), problem))) {
        let scene = Scene::new(problem).with_method(method).with_option("max_steps", 6).with_start([0.1, 0.5]);
        let Some(own) = scene.run().is_ok().then(|| iterates(&scene)).filter(|own| own.len() > 2) else { continue };
        for (format, first_step) in formats.into_iter().zip([0, 1, 0, 1]) {
            let found = report(&scene, printed(&own, format)[first_step..].to_vec());
            assert_eq!(found.differs_at, None, "{method} on {problem}: {}", found.message);
            assert_eq!(found.notes.len(), 1, "{method} on {problem}: {}", found.notes[found.notes.len() - 1]);
        }
    }
}

#[test]
fn a_gap_counts_once_the_digits_cannot_explain_it() {
    let mut points = correct();
    points[5][1] += 3e-4;
    assert_eq!(report(&gradient_method(), printed(&points, |v| format!("{v:.5}"))).differs_at, Some(5));
    let coarse = printed(&correct(), |v| format!("{v:.2}"));
    assert_eq!(report(&gradient_method(), coarse).differs_at, None);
    let without_start = report(&gradient_method(), points[1..].to_vec());
    assert_eq!((without_start.first_step, without_start.differs_at), (1, Some(5)));
}

#[test]
fn a_simple_difference_is_named() {
    let scene = gradient_method();
    let spoilt = |at: usize, factors: [f64; 2]| {
        report(&scene, descend(|k, g| [0, 1].map(|j| -0.1 * g[j] * if k == at { factors[j] } else { 1.0 })))
    };
    assert_differs(&spoilt(3, [0.5, 0.5]), 3, "right direction, but is 0.5 times as long");
    assert_differs(&spoilt(2, [-1.0, -1.0]), 2, "right length and the opposite direction");
    assert_differs(&spoilt(2, [1.0, -1.0]), 2, "Only y differs: it moves as far");
    assert_differs(&spoilt(4, [0.0, 0.0]), 4, "one step behind");
    assert_differs(&spoilt(1, [2.0, 0.5]), 1, "It turns");

    let mut skipping = correct();
    skipping.remove(3);
    assert_differs(&report(&scene, skipping), 3, "this is the method's step 4");
    assert_differs(&report(&scene, correct().into_iter().step_by(3).collect()), 1, "one step in 3");
    assert_differs(
        &report(&scene, correct().into_iter().map(|x| vec![x[1], x[0]]).collect()),
        0,
        "x and y are swapped",
    );
    assert_differs(&report(&scene, vec![correct()[12].clone(); 13]), 0, "x.copy()");
    assert_differs(&report(&scene, vec![vec![-4.0, 2.5], vec![1.0, 1.0]]), 0, "neither the start nor step 1");
    let mut overflowing = correct();
    overflowing[6][0] = f64::NAN;
    assert_differs(&report(&scene, overflowing), 6, "NaN");
}

#[test]
fn other_options_are_found() {
    assert_differs(&report(&gradient_method(), descend(|_, g| g.map(|g| -0.035 * g))), 1, "With step = 0.035,");
    let scene = Scene::new(CORNER).with_method("exterior-penalty").with_start([0.0, 0.5]);
    let theirs = iterates(&scene.clone().with_option("beta", 0.5).with_option("beta_factor", 3));
    assert_differs(&report(&scene, printed(&theirs, |v| format!("{v:.6}"))), 1, "With beta = 0.5, beta_factor = 3,");
}

#[test]
fn an_inexact_inner_solver_is_allowed_for_and_hides_no_bug() {
    let scene = Scene::new(CORNER).with_method("multipliers").with_start([0.0, 0.5]);
    let mut points = iterates(&scene);
    points.iter_mut().skip(1).for_each(|x| x[0] += 2e-6);
    assert_eq!(report(&scene, points.clone()).differs_at, None);
    points[3][1] += 1e-4;
    assert_eq!(report(&scene, points).differs_at, Some(3));

    // A program that was exact until then has no such excuse, and nor has a closed formula.
    let mut points = iterates(&scene);
    points[3][0] += 4e-6;
    assert_eq!(report(&scene, points).differs_at, Some(3));
    let mut points = correct();
    points[1][0] += 2e-6;
    assert_eq!(report(&gradient_method(), points).differs_at, Some(1));
}

#[test]
fn a_faulty_first_step_without_the_start_is_told_from_another_start() {
    let longer = descend(|k, g| g.map(|g| if k == 1 { -0.12 * g } else { -0.1 * g }));
    let scene = Scene::new(BOWL).with_method("proximal-point").with_start([3.0, 1.0]);
    let found = report(&scene, iterates(&scene.clone().with_option("lambda", 1.5))[1..].to_vec());
    assert_eq!((found.first_step, found.differs_at), (1, Some(1)));
    // These are correct steps from a start that happens to lie near step 1.
    let found = report(&gradient_method(), longer[1..].to_vec());
    assert_eq!((found.first_step, found.differs_at), (0, Some(0)));
}

#[test]
fn the_last_point_is_checked_as_nearly_as_its_digits_allow() {
    let scene = Scene::new(BOWL).with_method("descent").with_option("direction", "newton").with_start([3.0, 1.0]);
    let ending_at = |x: [f64; 2]| report(&scene, vec![vec![3.0, 1.0], x.into()]);
    assert!(ending_at([32.0 / 15.0, -34.0 / 15.0]).passes_check);
    assert!(ending_at([2.1333, -2.2667]).passes_check);
    assert!(!ending_at([2.13331234567, -2.26671234567]).passes_check);
    assert!(!ending_at([2.1433, -2.2667]).passes_check);

    let mut longer = vec![vec![3.0, 1.0]];
    longer.extend(vec![vec![2.1333, -2.2667]; 4]);
    assert_eq!(report(&scene, longer.clone()).differs_at, None);
    longer.push(vec![7.0, 7.0]);
    assert_differs(&report(&scene, longer), 5, "leaves that solution");
}

#[test]
fn a_broken_promise_is_named_with_its_step() {
    let rising = report(&gradient_method(), descend(|k, g| g.map(|g| if k == 4 { 0.1 * g } else { -0.1 * g })));
    assert!(rising.notes[1].to_string().contains("“f never rises” at step 4"), "{:?}", rising.notes);
    let scene = Scene::new(CORNER).with_method("barrier").with_start([0.0, 0.5]);
    let outside = report(&scene, vec![vec![0.0, 0.5], vec![0.5, 0.9], vec![1.25, 1.0]]);
    assert!(outside.notes[1].to_string().contains("“The iterates stay inside” at step 2"), "{:?}", outside.notes);
}

#[test]
fn a_scene_without_a_start_takes_that_of_its_path() {
    let scene = Scene { start: None, ..gradient_method() };
    assert_eq!(report(&scene, correct()).differs_at, None);
    let from_origin = report(&scene, iterates(&scene)[1..].to_vec());
    assert_eq!((from_origin.first_step, from_origin.differs_at), (1, None));
}

#[test]
fn the_digits_survive_a_file_and_a_link() {
    let json = r#"{"problem": "min x^2", "method": "proximal-point", "options": {"lambda": 2}, "start": [1.04],
        "paths": [{"name": "a", "x": [[1], [0.5], [null]]}, {"name": "b", "x": [[1], [0.5]], "decimals": 4}]}"#;
    let scene = Scene::read(json).unwrap();
    for again in [Scene::read(&scene.to_json()).unwrap(), Scene::from_link(&scene.to_link().unwrap()).unwrap()] {
        assert_eq!(again, scene);
        let found = again.run().unwrap().finish().paths;
        assert_eq!([found[0].differs_at, found[1].differs_at], [Some(2), Some(0)]);
    }
}

#[test]
fn a_faulty_path_is_refused_with_its_cause() {
    let cases = [
        (r#"{"x": [[1, 2, 3]]}"#, "have 3 entries, but the problem needs 2"),
        (r#"{"x": [[1, 2], [3]]}"#, "point 2 has 1 entries"),
        (r#"{"x": []}"#, "must begin with a point"),
        (r#"{"x": [["a", 1]]}"#, "a list of points"),
        (r#"{"points": [[1, 2]]}"#, "no field “points”"),
        (r#"{"x": [[1, 2]], "digits": 0}"#, "a whole number from 1"),
    ];
    for (path, cause) in cases {
        let scene = Scene::read(&format!(r#"{{"problem": "{BOWL}", "paths": [{path}]}}"#));
        let error = scene.and_then(|scene| scene.run()).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
