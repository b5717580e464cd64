//! Directions and line searches.

use crate::{close, scene, solve};
use proxlab::Status;

const ROSENBROCK: &str = "minimize 100(y - x^2)^2 + (1 - x)^2";
const QUADRATIC: &str = "minimize (x-2)^2 + 3(y+1)^2 + xy + 5z^2 + yz";
const SEARCHES: [&str; 6] = ["armijo", "wolfe", "exact", "grippo", "zhang-hager-armijo", "zhang-hager-wolfe"];

#[test]
fn every_direction_converges_with_every_search() {
    for direction in ["steepest", "conjugate", "newton", "bfgs"] {
        for search in SEARCHES {
            let method = format!("descent direction={direction} search={search} max_steps=5000");
            let trace = solve(&method, "minimize exp(x + y) + x^2 + 2y^2 - 3x - y", &[2.0, 1.5]);
            let (x, y) = (trace.x[0], trace.x[1]);
            let gradient = [(x + y).exp() + 2.0 * x - 3.0, (x + y).exp() + 4.0 * y - 1.0];
            assert!(
                trace.status == Status::Converged && close(&gradient, &[0.0; 2], 1e-6),
                "{method}: {}",
                trace.message
            );
        }
    }
}

#[test]
fn on_a_quadratic_exact_conjugate_and_bfgs_steps_agree_and_end_in_n() {
    let [conjugate, bfgs] = ["conjugate", "bfgs"]
        .map(|direction| solve(&format!("descent search=exact direction={direction}"), QUADRATIC, &[-2.0, 3.0, 1.0]));
    assert_eq!((conjugate.status, conjugate.steps.len()), (Status::Converged, 4));
    assert!(close(&conjugate.steps[2].x, &bfgs.steps[2].x, 1e-9));
}

#[test]
fn a_search_without_memory_is_armijos() {
    let path = |search: &str| -> Vec<Vec<f64>> {
        solve(&format!("descent direction=newton search={search}"), ROSENBROCK, &[-1.2, 1.0])
            .steps
            .into_iter()
            .map(|step| step.x)
            .collect()
    };
    assert_eq!(path("grippo memory=0"), path("armijo"));
    assert_eq!(path("zhang-hager-armijo eta=0"), path("armijo"));
}

#[test]
fn going_uphill_saves_steps_on_rosenbrock() {
    let [monotone, averaged] = ["armijo", "zhang-hager-armijo"]
        .map(|search| solve(&format!("descent direction=newton search={search}"), ROSENBROCK, &[-1.2, 1.0]));
    let rises = |trace: &proxlab::Trace| trace.steps.windows(2).any(|pair| pair[1].value > pair[0].value);
    assert!(!rises(&monotone) && rises(&averaged) && averaged.steps.len() < monotone.steps.len());
}

#[test]
fn a_given_tolerance_is_on_the_gradient_and_the_message_says_so() {
    let trace = solve("descent direction=steepest tolerance=0.01", "minimize (x - 1)^2/100", &[5.0]);
    let slope = |k: usize| (trace.steps[trace.steps.len() - k].x[0] - 1.0).abs() / 50.0;
    assert!(trace.status == Status::Converged && slope(1) < 0.01 && slope(2) >= 0.01);
    assert!(trace.message.to_string().contains("‖∇f‖"));
}

#[test]
fn sigma_must_exceed_delta_only_where_it_is_used() {
    let run =
        |search: &str| scene(&format!("descent delta=0.5 sigma=0.2 search={search}"), ROSENBROCK, &[0.0; 2]).run();
    assert!(run("wolfe").is_err() && run("armijo").is_ok());
}

#[test]
fn the_default_method_ends_honestly_without_constraints() {
    let problems: [(&str, &[f64], &[Status]); 14] = [
        ("min 1e6(100(y - x^2)^2 + (1 - x)^2)", &[-1.2, 1.0], &[Status::Converged]),
        ("min 1e-6(100(y - x^2)^2 + (1 - x)^2)", &[-1.2, 1.0], &[Status::Converged]),
        ("min (x/1e6 - 2)^2 + (1e3y - 1)^2", &[0.0, 0.0], &[Status::Converged]),
        ("min x^4 + (y - 1)^6", &[1.0, 3.0], &[Status::Converged]),
        ("min (x + y - 1)^2", &[3.0, 3.0], &[Status::Converged]),
        ("min x - ln(x)", &[30.0], &[Status::Converged]),
        ("min exp(x^2 + y^2)", &[5.0, 3.0], &[Status::Converged]),
        ("min norm(x - 1e4, y) + norm(x - 1e4, y - 1)/2", &[0.0, 0.0], &[Status::Converged]),
        ("min x + y", &[0.0, 0.0], &[Status::Unbounded]),
        ("min -ln(x)", &[1.0], &[Status::Unbounded]),
        ("min x^2 - y^2", &[1.0, 0.1], &[Status::Unbounded]),
        ("min x^3", &[-1.0], &[Status::Unbounded]),
        ("min 1/x", &[1.0], &[Status::Diverged, Status::Stalled]),
        ("min exp(-x)", &[0.0], &[Status::Diverged, Status::Stalled, Status::StepLimit]),
    ];
    for (text, start, statuses) in problems {
        let trace = proxlab::Scene::new(text).with_start(start).run().unwrap().finish();
        assert!(statuses.contains(&trace.status), "{text}: {} at {:?}", trace.message, trace.x);
    }
}
