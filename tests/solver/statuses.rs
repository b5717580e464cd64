//! Each way that a run can end, and above all no false `converged`.

use crate::{GENERAL, close, solve};
use proxlab::Status;

#[test]
fn awkward_problems_are_solved() {
    let problems: [(&str, &[f64], f64); 17] = [
        ("min y^2 s.t. x >= 0", &[1.0, 1.0], 0.0),
        ("min y s.t. y >= 0, x + y >= 0", &[1.0, 1.0], 0.0),
        ("min -x s.t. x <= 1e9", &[0.0], -1e9),
        ("max xy s.t. x^2 + y^2 <= 2", &[0.0, 0.0], 1.0),
        ("min x^1.5 + x + (y-1)^2 s.t. x >= 0", &[1.0, 0.0], 0.0),
        ("max sqrt(x) + sqrt(y) s.t. x + y <= 2", &[0.0, 0.0], 2.0),
        ("min x ln x + y ln y s.t. x + y = 1", &[0.9, 0.5], -std::f64::consts::LN_2),
        ("min |x-1| + 2|y| s.t. x + y >= 3", &[0.0, 0.0], 2.0),
        ("min (x-2)^2 + (y-0.5)^2 s.t. |x| + |y| <= 1", &[3.0, 3.0], 1.25),
        ("min sqrt(x^2+y^2) + 3sqrt(x^2+(y-1)^2)", &[2.0, 2.0], 1.0),
        ("min (x/1e6-2)^2 + (y/1e6-1)^2 s.t. x + y <= 2e6", &[0.0, 0.0], 0.5),
        ("min (1e6x-2)^2 + (1e6y-1)^2 s.t. x + y <= 2e-6", &[0.0, 0.0], 0.5),
        ("max 3x + 2y s.t. x + y <= 4, x + 3y <= 6, x, y >= 0", &[0.0, 0.0], 12.0),
        ("min x^2 + y^2 s.t. x + y = 1, 2x + 2y = 2", &[3.0, 0.0], 0.5),
        ("min exp(x^2 + y^2) s.t. x >= 1", &[20.0, 10.0], std::f64::consts::E),
        ("min x^2 s.t. x >= 1", &[-2000.0], 1.0),
        ("min 100(y - x^2)^2 + (1 - x)^2", &[-1.2, 1.0], 0.0),
    ];
    for method in GENERAL {
        for (text, start, best) in problems {
            let trace = solve(method, text, start);
            assert!(
                trace.status == Status::Converged && close(&[trace.value], &[best], 1e-6),
                "{method} on {text}: {}",
                trace.message
            );
        }
    }
}

#[test]
fn problems_without_a_solution_say_why() {
    let problems: [(&str, &[f64], Status); 11] = [
        ("min x s.t. x^2 + y^2 <= -1", &[1.0, 1.0], Status::Infeasible),
        ("min x^2 + y^2 s.t. x + y = 1, x + y = 2", &[3.0, 0.0], Status::Infeasible),
        ("min -x s.t. x - y <= 0, y - x <= -1", &[0.0, 0.0], Status::Infeasible),
        ("min x^2 s.t. 1 <= 0", &[1.0], Status::Infeasible),
        ("min -ln(x)", &[1.0], Status::Unbounded),
        ("min x^3", &[1.0], Status::Unbounded),
        ("min -x s.t. y = x^2", &[0.0, 1.0], Status::Unbounded),
        ("max x + y s.t. x = 2y", &[1.0, 1.0], Status::Unbounded),
        ("min 1/x", &[1.0], Status::Diverged),
        ("min sqrt(x) + (y-1)^2", &[1.0, 0.0], Status::Stalled),
        ("min x^2 s.t. ln(x) <= 1", &[-1.0], Status::Undefined),
    ];
    for method in GENERAL {
        for (text, start, status) in problems {
            assert_eq!(solve(method, text, start).status, status, "{method} on {text}");
        }
    }
    assert!(solve(GENERAL[0], problems[10].0, &[-1.0]).message.to_string().contains("“ln(x) ≤ 1”"));
}

#[test]
fn a_best_value_that_is_never_reached_is_not_called_converged() {
    for method in GENERAL {
        for text in [
            "min exp(-x) + y^2 s.t. y >= 1",
            "min 1/x + y^2 s.t. x >= 1",
            "min y s.t. xy >= 1, x >= 0",
            "min floor(x) + y^2",
        ] {
            let status = solve(method, text, &[2.5, 2.0]).status;
            assert!(!matches!(status, Status::Converged | Status::Infeasible), "{method} on {text}: {status}");
        }
    }
}

#[test]
fn a_saddle_is_named() {
    let trace = solve("smoothed-penalty max_steps=0", "min x^2 - y^2", &[0.0, 0.0]);
    assert!(trace.status == Status::Converged && trace.message.to_string().contains("saddle"));
}

#[test]
fn extreme_options_and_starts_end_without_a_false_answer() {
    // Each has its only solution at (1, 1).
    let problems = [
        crate::CORNER,
        "minimize (x - 2)^2 + (y - 2)^2 subject to x + y <= 2, x >= 0",
        "minimize max(|x - 1|, |x + y - 2|)",
        "minimize (x - 1)^2 + 3(y - x)^2",
    ];
    let numbers = [1e-300, 1e-30, 1e-12, 1e6, 1e30, 1e300, 0.0, -1.0].map(|v: f64| v.to_string());
    let values: Vec<&str> = numbers.iter().map(String::as_str).chain(["NaN", "1/0", "-1e999"]).collect();
    for (method, problem) in proxlab::methods().flat_map(|method| problems.map(|problem| (method, problem))) {
        let plain = crate::scene(method.id(), problem, &[3.0, 3.0]).with_option("max_steps", 60);
        let options = method.options().map(|option| option.name()).filter(|&name| name != "max_steps");
        let settings = options.flat_map(|name| values.iter().map(move |&value| (name, value)));
        let scenes = settings
            .filter(|&(name, value)| name != "tolerance" || value.parse().is_ok_and(|v: f64| v < 1.0))
            .map(|(name, value)| plain.clone().with_option(name, value));
        let starts = [1e-300, 1e9, 1e90, 1e308, f64::INFINITY, f64::NAN].map(|v| plain.clone().with_start([v, -v]));
        for scene in scenes.chain(starts) {
            let Ok(trace) = scene.run().map(proxlab::Run::finish) else { continue };
            let honest = match trace.status {
                Status::Converged => close(&trace.x, &[1.0, 1.0], 1e-5),
                status => !matches!(status, Status::Infeasible | Status::Unbounded),
            };
            assert!(honest, "{}: {:?}, {}", scene.to_json(), trace.x, trace.message);
        }
    }
}
