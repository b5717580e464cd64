//! The evidence behind each verdict, and what a run says of its start and its safeguards.

use crate::{GENERAL, close, solve};
use proxlab::{Scene, Status, Trace};

fn by_default(text: &str) -> Trace {
    Scene::new(text).run().unwrap().finish()
}

fn says(notes: &[proxlab::Text], words: &str) -> bool {
    notes.iter().any(|note| note.to_string().contains(words))
}

#[test]
fn a_subproblem_with_no_minimiser_stays_near_and_says_so() {
    let rays =
        ["min x s.t. x >= 1, y >= 0", "max 2x - 2y s.t. 3x - 3y <= 2, x >= 0, y >= 0", "min x s.t. x >= 1, ln(y) >= 0"];
    for method in ["smoothed-penalty", "smoothed-penalty theta=softplus", "barrier", "rescaling", "shifted-al1"] {
        for text in rays {
            let trace = solve(method, text, &[1.5, 2.0]);
            let farthest = trace.steps.iter().flat_map(|step| &step.x).fold(0.0, |most, v| v.abs().max(most));
            assert!(trace.status == Status::Converged && farthest < 100.0, "{method} on {text}: {:?}", trace.x);
            assert!(says(&trace.steps[1].notes, "holds the iterate near"), "{method} on {text}");
        }
    }
    // A long face has a centre, which is the subproblem's true minimiser.
    let trace = solve("barrier", "min x s.t. x >= 1, 0 <= y <= 1e6", &[2.0, 1.0]);
    assert!(close(&trace.x, &[1.0, 5e5], 1e-6) && trace.notes.is_empty(), "{:?}", trace.notes);
}

#[test]
fn the_check_is_no_kinder_to_a_point_far_out() {
    let impostors = [
        "min x - y s.t. x - y >= 2, x - y <= 1",
        "min 0 s.t. x - y >= 2, x - y <= 1",
        "min x - y s.t. x - y >= -3",
        "min x - y s.t. x - y >= 1",
        "min (x - y - 1)^2",
        "min (x - y)^2 - x",
    ];
    for text in impostors {
        for far in [1e9, 1e13, 1e17] {
            let trace = solve("multipliers max_steps=0", text, &[far, far]);
            assert_eq!(trace.status, Status::StepLimit, "{text} at {far}");
        }
    }
}

#[test]
fn a_far_optimum_is_no_evidence_of_unboundedness() {
    let klee_minty = "max 10000x1 + 1000x2 + 100x3 + 10x4 + x5 s.t. x1 <= 1, 20x1 + x2 <= 100, 200x1 + 20x2 + x3 <= 1e4
        2000x1 + 200x2 + 20x3 + x4 <= 1e6, 20000x1 + 2000x2 + 200x3 + 20x4 + x5 <= 1e8; x1, x2, x3, x4, x5 >= 0";
    let solved = [
        (klee_minty, 1e8),
        ("max x s.t. x <= 1e13", 1e13),
        ("max x s.t. x^2 <= 1e24", 1e12),
        ("max ln(x) s.t. x <= 1e12", 1e12f64.ln()),
    ];
    for (text, best) in solved {
        let trace = by_default(text);
        assert!(trace.status == Status::Converged && close(&[trace.value], &[best], 1e-6), "{text}: {}", trace.message);
    }
    let bounded = [
        "max sqrt(x) - 1e-7x",
        "max x - 1e-15x^2",
        "max exp(x) s.t. x <= 300",
        "max x s.t. ln(x) <= 40",
        "min y^3 s.t. x + y >= 1, y >= 0",
    ];
    for text in solved.map(|(text, _)| text).into_iter().chain(bounded) {
        for method in proxlab::methods() {
            let Ok(run) = Scene::new(text).with_method(method.id()).with_option("max_steps", 100).run() else {
                continue;
            };
            assert!(
                !matches!(run.finish().status, Status::Unbounded | Status::Infeasible),
                "{} on {text}",
                method.id()
            );
        }
    }
}

#[test]
fn an_unbounded_programme_is_shown_by_a_ray() {
    let message = by_default("max x + y s.t. x = 2y, x >= 0").message.to_string();
    assert!(message.contains("feasible point (0, 0)") && message.contains("direction (1, 0.5)"), "{message}");
}

#[test]
fn derivatives_that_do_not_exist_prove_nothing() {
    let impostors: [(&str, &[f64]); 4] = [
        ("max 3(xy)^(1/3) - x - y s.t. x >= 0, y >= 0", &[0.0, 0.0]),
        ("max sqrt(xy) s.t. x + y <= 10, x >= 0, y >= 0", &[-1e-15, -1e-15]),
        ("min x s.t. 1/x <= 100, x >= 0", &[-4e-47]),
        ("min x + 1/x s.t. x >= 0", &[-1e-20]),
    ];
    for (text, x) in impostors {
        assert_eq!(solve("multipliers max_steps=0", text, x).status, Status::StepLimit, "{text}");
    }
    let minimum = solve("multipliers max_steps=0", "min sqrt(xy) + x + y s.t. x >= 0, y >= 0", &[0.0, 0.0]);
    assert_eq!(minimum.status, Status::Converged);
}

#[test]
fn a_bound_that_is_broken_by_rounding_proves_no_endless_fall() {
    let text = "min 0.5 z^2 y^2 + 0.02 x^2 y z + 3 z^2 y x s.t. xyz = 1; x, y, z >= 0";
    assert_ne!(solve("exterior-penalty power=1", text, &[12.0, 0.7, 0.7]).status, Status::Unbounded);
    assert_eq!(solve("exterior-penalty power=1", "min x y^2 - y s.t. x >= 0", &[1.5, 2.0]).status, Status::Unbounded);
}

#[test]
fn a_minimiser_with_no_multipliers_names_the_qualification() {
    let cusps = [
        "min x^2 + y^2 s.t. (x - 1)^3 - y^2 = 0",
        "min x + y^2 s.t. y^2 <= (x - 1)^3",
        "min x + y^2 s.t. (x - 1)^2 <= 0",
        "min y s.t. x^2 + y^2 <= 1, (x - 2)^2 + y^2 <= 1",
    ];
    for method in GENERAL.iter().chain(&["sqp", "interior-point"]) {
        for text in cusps {
            let trace = solve(method, text, &[2.0, 1.0]);
            let is_named = trace.message.to_string().contains("Mangasarian");
            assert!(is_named && close(&trace.x, &[1.0, 0.0], 1e-3), "{method} on {text}: {}", trace.message);
        }
        // Here the qualification fails too, and yet there are multipliers.
        for text in ["min x^2 + y^2 s.t. xy = 0", "min x + y^2 s.t. x^2 <= 0, x >= 0"] {
            assert_eq!(solve(method, text, &[2.0, 1.0]).status, Status::Converged, "{method} on {text}");
        }
    }
}

#[test]
fn the_worst_point_is_not_passed_off_as_an_answer() {
    let flat: [(&str, &[f64]); 4] = [
        ("max xyz s.t. x^2 + y^2 + z^2 <= 3", &[0.0; 3]),
        ("max xyz s.t. x + y + z <= 3; x, y, z >= 0", &[0.0; 3]),
        ("max (xyz)^2 s.t. x^2 + y^2 + z^2 = 1", &[1.0, 0.0, 0.0]),
        ("min x^2 y + 5", &[0.0; 2]),
    ];
    for (text, x) in flat {
        let message = solve("multipliers max_steps=0", text, x).message.to_string();
        assert!(message.contains("but this is"), "{text}: {message}");
    }
}

#[test]
fn the_start_leaves_the_origin_only_for_a_reason_that_it_gives() {
    let moved = [
        ("max xyz s.t. x^2 + y^2 + z^2 <= 3", "no slope"),
        ("min x^4 - 2x^2", "no slope"),
        ("min x^2 + y^2 s.t. x^2 y = 16", "gradient of a constraint"),
        ("min -ln(x - 20) - ln(y - 30) - ln(53 - x - y)", "no value"),
        ("min (x - 30)^2 - ln(ln(x - 50) - 7)", "no value"),
    ];
    for (text, reason) in moved {
        let trace = by_default(text);
        assert!(trace.status == Status::Converged && says(&trace.notes, reason), "{text}: {:?}", trace.notes);
    }
    for text in ["min x + y s.t. x^2 + y^2 = 2", "min x^2 + y^2 s.t. x + y >= 1", "max xy s.t. x^2 + y^2 <= 2"] {
        let trace = by_default(text);
        assert!(trace.steps[0].x == [0.0, 0.0] && !says(&trace.notes, "starts at"), "{text}");
    }
}

#[test]
fn a_method_says_when_it_leaves_its_plain_rule() {
    assert!(says(&solve("exterior-penalty power=1", crate::CORNER, &[0.0, 0.0]).notes, "kink"));
    assert!(says(&solve("smoothed-penalty", "min x s.t. 1/x <= 100, x >= 0", &[1.0]).notes, "jumped"));
}

#[test]
fn a_wide_penalty_does_not_hold_the_run_on_a_saddle() {
    for method in ["smoothed-penalty", "barrier"] {
        for (radius, r) in [(1.0f64, 1.0), (0.5, 1.0), (3f64.sqrt(), 2.0), (0.2, 5.0)] {
            let text = format!("maximize xyz subject to x^2 + y^2 + z^2 <= {}", radius * radius);
            let trace = Scene::new(&*text).with_method(method).with_option("r", r).run().unwrap().finish();
            let best = (radius / 3f64.sqrt()).powi(3);
            assert!(trace.status == Status::Converged && close(&[trace.value], &[best], 1e-6), "{method}: {text}");
        }
    }
}
