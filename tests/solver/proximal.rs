//! Proximal methods and variational inequalities.

use crate::{close, scene, solve};
use proxlab::{Problem, Scene, Status};

const UNDERFLOW: &str = "minimize (x-2)^2 + (y+1)^2 subject to x >= 0, y >= 0, x + y <= 3";

/// A strongly monotone field that is no gradient, over half spaces and balls, with a solution known by construction.
fn plant(random: &mut fastrand::Rng, curved: bool, [t_scale, g_scale]: [f64; 2]) -> (String, Vec<f64>) {
    let n = random.usize(1..=5);
    let active = random.usize(..=n);
    let mut number = || (random.f64() * 400.0 - 200.0).round() / 100.0;
    let x: Vec<f64> = (0..n).map(|_| number()).collect();
    let d = |j: usize| format!("(x{} - ({}))", j + 1, x[j]);
    let (mut pull, mut constraints) = (vec![0.0; n], String::new());
    for i in 0..active + 2 {
        let normal: Vec<f64> = (0..n).map(|j| if i == j { 2.0 * n as f64 } else { 0.0 } + number()).collect();
        let (mu, slack) = if i < active { (0.2 + number().abs(), 0.0) } else { (0.0, 0.2 + number().abs()) };
        pull.iter_mut().zip(&normal).for_each(|(pull, a)| *pull -= mu * a);
        let bend = if curved && i % 2 == 0 { 0.5 } else { 0.0 };
        let term = |j: usize| {
            if bend > 0.0 {
                format!("({}){} + {bend}{}^2", normal[j], d(j), d(j))
            } else {
                format!("({}){}", normal[j], d(j))
            }
        };
        let row = format!("\n{g_scale}({} - {slack}) <= 0", (0..n).map(term).collect::<Vec<_>>().join(" + "));
        constraints += &row.repeat(1 + usize::from(i == 1));
    }
    let turn: Vec<f64> = (0..n * n).map(|_| 2.0 * number()).collect();
    let component = |i: usize| {
        let turning: String = (0..n).map(|j| format!(" + ({}){}", turn[i * n + j] - turn[j * n + i], d(j))).collect();
        format!("{t_scale}(({}) + {} + 0.1{}^3{turning})", pull[i], d(i), d(i))
    };
    (format!("field ({}) subject to {constraints}", (0..n).map(component).collect::<Vec<_>>().join(", ")), x)
}

#[test]
fn planted_variational_inequalities_are_solved_at_every_scale() {
    let mut random = fastrand::Rng::with_seed(7);
    for scales in [[1.0, 1.0], [1e6, 1.0], [1e-6, 1.0], [1.0, 1e6], [1.0, 1e-6]] {
        for round in 0..12 {
            let (text, x) = plant(&mut random, round % 3 == 0, scales);
            let start: Vec<f64> = x.iter().map(|_| 10.0 * random.f64() - 5.0).collect();
            for method in
                &["proximal-point", "interior-proximal", "infeasible-proximal"][..if round % 3 == 0 { 1 } else { 3 }]
            {
                let trace = solve(method, &text, &start);
                assert!(
                    trace.status == Status::Converged && close(&trace.x, &x, 1e-5),
                    "{method} from {start:?} on {text}: {}",
                    trace.message
                );
            }
        }
    }
}

#[test]
fn a_gradient_typed_as_a_field_takes_the_same_steps() {
    let set = "subject to x >= 0, y >= 0, x + y <= 3";
    let [objective, field] =
        ["minimize (x-2)^4 + exp(y) + xy", "field (4(x-2)^3 + y, exp(y) + x)"].map(|goal| format!("{goal} {set}"));
    for method in ["proximal-point rho=1.3", "interior-proximal", "infeasible-proximal tikhonov=1", "projected-step"] {
        let [a, b] =
            [&objective, &field].map(|text| solve(&format!("{method} lambda=3 max_steps=8"), text, &[1.0, 1.0]));
        assert!(a.steps.iter().zip(&b.steps).all(|(a, b)| close(&a.x, &b.x, 1e-10)), "{method}");
    }
}

#[test]
fn the_step_on_an_absolute_value_is_soft_thresholding() {
    let steps = solve("proximal-point lambda=0.8", "minimize abs(x)", &[3.0]).steps;
    assert!(close(&steps.iter().map(|step| step.x[0]).collect::<Vec<_>>(), &[3.0, 1.75, 0.5, 0.0], 1e-13));
}

#[test]
fn summable_errors_relaxation_and_the_quartic_term_still_converge() {
    for options in ["error=0.5", "error=0.5 error_kind=relative", "rho=1.9", "rho=0.3", "regularizer=quartic"] {
        for (text, x) in [("min |x - 1| + (y - 2)^2 s.t. y <= 1", [1.0, 1.0]), ("field (y - 1, 1 - x)", [1.0, 1.0])] {
            let trace = solve(&format!("proximal-point {options}"), text, &[4.0, -3.0]);
            assert!(
                trace.status == Status::Converged && close(&trace.x, &x, 1e-6),
                "{options} on {text}: {}",
                trace.message
            );
        }
    }
}

#[test]
fn a_rougher_test_spends_fewer_inner_iterations() {
    let spent = |sigma: f64| -> f64 {
        let trace = solve(
            &format!("inexact-proximal inner=conjugate sigma={sigma}"),
            "min x^2/2 + 2y^2 + xy + x^4/20",
            &[3.0, 1.0],
        );
        assert!(trace.status == Status::Converged && close(&trace.x, &[0.0; 2], 1e-6));
        trace.steps.iter().filter_map(|step| step.measure("inner_iterations")).sum()
    };
    assert!(spent(0.5) < 0.7 * spent(0.0));
}

#[test]
fn slacks_fall_far_below_rounding_and_every_distance_goes_on() {
    let trace = solve("interior-proximal", UNDERFLOW, &[1.0, 1.0]);
    assert!(trace.steps[6].list("slacks")[1] < 1e-21);
    for method in ["interior-proximal", "infeasible-proximal"] {
        for distance in ["homogeneous", "divergence", "regularized-divergence", "bregman"] {
            for kernel in ["log", "entropy", "power", "root"] {
                let method = format!("{method} distance={distance} kernel={kernel} lambda_factor=0.8");
                let trace = solve(&method, UNDERFLOW, &[1.0, 1.0]);
                assert!(
                    trace.status == Status::Converged && close(&trace.x, &[2.0, 0.0], 1e-6),
                    "{method}: {}",
                    trace.message
                );
                assert!(trace.steps.iter().all(|step| step.list("slacks").iter().all(|&y| y > 0.0)));
                assert!(method.starts_with("inf") || trace.steps.iter().all(|step| step.violation == 0.0), "{method}");
            }
        }
    }
}

#[test]
fn awkward_sets_and_operators_are_solved() {
    let problems: [(&str, &[f64], &[f64]); 8] = [
        // A lacks full rank.
        ("min (x - 2)^2 + (y + 1)^2 s.t. x + y >= 3", &[3.0, 3.0], &[3.0, 0.0]),
        ("field (x + y - 1, y - x) s.t. x >= 1", &[-3.0, 3.0], &[1.0, 1.0]),
        // Only quasimonotone, or quasiconvex.
        (
            "field ((x - 3)/(1 + x^2 + y^2), (y + 1)/(1 + x^2 + y^2)) s.t. 0 <= x <= 2, 0 <= y <= 2",
            &[0.1, 1.9],
            &[2.0, 0.0],
        ),
        ("field (2 + sin(3x)) s.t. -4 <= x <= 4", &[3.0], &[-4.0]),
        ("min (x + 2y + 1)/(3x + y + 2) s.t. 0 <= x <= 2, 0 <= y <= 2", &[1.0, 1.0], &[2.0, 0.0]),
        ("min sqrt(1 + (x - 3)^2 + y^2)^0.5 s.t. x <= 1, -1 <= y <= 1", &[-3.0, 0.5], &[1.0, 0.0]),
        // A kink, and a linear programme.
        ("min |x - 1| + 2|y + 1| s.t. x, y >= 0, x + y <= 3", &[2.0, 0.5], &[1.0, 0.0]),
        ("max 3x + 2y s.t. x + y <= 4, x + 3y <= 6, x, y >= 0", &[0.0, 0.0], &[4.0, 0.0]),
    ];
    for method in ["proximal-point", "interior-proximal", "infeasible-proximal"] {
        for (text, start, x) in problems {
            let trace = solve(method, text, start);
            assert!(
                trace.status == Status::Converged && close(&trace.x, x, 1e-6),
                "{method} on {text}: {} {:?}",
                trace.message,
                trace.x
            );
        }
    }
}

#[test]
fn problems_without_a_solution_are_never_called_solved() {
    for method in ["proximal-point", "interior-proximal", "infeasible-proximal", "projected-step"] {
        let status = |text: &str| solve(method, text, &[1.0, 1.0]).status;
        assert_eq!(status("field (x, y) s.t. x + y <= 1, x + y >= 2"), Status::Infeasible, "{method}");
        assert_eq!(status("min -x + y s.t. y >= 0"), Status::Unbounded, "{method}");
        for text in ["field (-1, y) s.t. x >= 0", "field (-exp(-x), y) s.t. y >= -1", "field (x^2 + 1, y)"] {
            assert!(
                !matches!(status(text), Status::Converged | Status::Infeasible | Status::Unbounded),
                "{method} on {text}"
            );
        }
    }
    assert_eq!(solve("projected-step", "field (y, -x)", &[1.0, 0.0]).status, Status::Diverged);
    assert_eq!(solve("proximal-point", "field (ln(x), y)", &[-1.0, 0.0]).status, Status::Undefined);
}

#[test]
fn an_interior_method_says_what_it_cannot_take() {
    let refusal = |text: &str| scene("interior-proximal", text, &[0.0; 2]).run().unwrap_err().to_string();
    assert!(refusal("min x + y s.t. x^2 + y^2 <= 1").contains("is not linear"));
    assert!(refusal("field (x, y) s.t. x + y = 1").contains("infeasible-proximal"));
    let thin = solve("interior-proximal", "field (x, y) s.t. x + y <= 1, x + y >= 1", &[0.0; 2]);
    assert!(thin.status == Status::Stalled && thin.message.to_string().contains("infeasible-proximal"));
}

#[test]
fn fields_are_read_as_people_write_them() {
    for text in [
        "field (y, -x)",
        "FIELD [y; -x]",
        "campo y, -x",
        "field T(x, y) = (y, -x)",
        "field F(x,y) = (y,-x)^T",
        "field (\n y,\n -x\n)",
        "field (y-0,1*(-x))",
        "field (1,0y; -x)",
        "vector field (a y, -x)\nlet a = 1",
    ] {
        let run = Scene::new(text).with_method("projected-step").with_start([1.0, 2.0]).run();
        assert_eq!(run.unwrap_or_else(|error| panic!("{text}: {error}")).nth(1).unwrap().x, [0.0, 2.5], "{text}");
    }
    assert_eq!(Problem::parse("field (y, 1)").unwrap().variables(), ["x", "y"]);
    assert_eq!(Problem::parse("field (x2, 1, 0)").unwrap().variables(), ["x1", "x2", "x3"]);
    for text in ["field", "field ()", "field (x, )", "field (x + y)", "field (x, y) minimize x", "field (x, y >= 0)"] {
        assert!(Problem::parse(text).is_err(), "{text}");
    }
}
