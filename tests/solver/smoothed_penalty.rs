use crate::{CORNER, close, scene, solve};
use proxlab::Status;

const THETAS: [&str; 8] = ["hyperbolic", "softplus", "laplace", "zang-1", "zang-2", "zang-3", "zang-4", "pinar-zenios"];

#[test]
fn each_iterate_is_stationary_for_the_lagrangian_of_its_multipliers() {
    for theta in THETAS {
        for step in
            scene(&format!("smoothed-penalty theta={theta}"), CORNER, &[3.0, -2.0]).run().unwrap().skip(1).take(8)
        {
            let ([x, y], [a, b]) = (step.x[..].try_into().unwrap(), step.multipliers[..].try_into().unwrap());
            let gradient: [f64; 2] = [2.0 * (x - 2.0) + 2.0 * x * a + b, 2.0 * (y - 1.0) - a + b];
            assert!(close(&gradient, &[0.0, 0.0], 1e-10), "{theta} at step {}", step.k);
        }
    }
}

#[test]
fn beta_stops_at_the_threshold_and_the_iterates_stay_feasible() {
    // μ* = 3 and θ′(0) = 1/2, so the first power of two that serves is 8.
    for theta in &THETAS[..7] {
        let trace =
            solve(&format!("smoothed-penalty theta={theta}"), "min (x-2.5)^2 + (y-2)^2 s.t. x + y <= 1.5", &[0.0, 0.0]);
        assert_eq!(trace.status, Status::Converged);
        assert!(
            trace.steps[4..].iter().all(|step| step.parameter("beta") == Some(8.0) && step.violation == 0.0),
            "{theta}"
        );
        assert!(trace.steps[1..4].iter().all(|step| step.violation > 0.0), "{theta}");
    }
}

#[test]
fn the_other_schedule_raises_beta_at_every_step_while_beta_r_falls() {
    let trace = solve("smoothed-penalty schedule=every-step", CORNER, &[0.0, 0.5]);
    assert_eq!(trace.status, Status::Converged);
    let pair = |k: usize| ["beta", "r"].map(|name| trace.steps[k].parameter(name).unwrap());
    assert!(
        (2..trace.steps.len())
            .all(|k| pair(k)[0] > pair(k - 1)[0] && pair(k)[0] * pair(k)[1] < pair(k - 1)[0] * pair(k - 1)[1])
    );
}

#[test]
fn a_tiny_r_from_a_far_start_is_solved_along_a_curved_wall() {
    for theta in THETAS {
        let trace = solve(
            &format!("smoothed-penalty theta={theta} r=1e-12 beta=10"),
            "min x + y s.t. x^2 + y^2 <= 2",
            &[5.0, 4.0],
        );
        assert!(close(&trace.steps[1].x, &[-1.0, -1.0], 1e-9), "{theta}: {:?}", trace.steps[1].x);
    }
}

#[test]
fn a_subproblem_without_a_minimiser_raises_beta_and_says_so() {
    let trace = solve("smoothed-penalty", "min -5x + y^2 s.t. x <= 1", &[0.0, 1.0]);
    assert_eq!(trace.steps[1].parameter("beta"), Some(8.0));
    assert!(trace.notes[0].to_string().contains("β was raised to 8"));
}
