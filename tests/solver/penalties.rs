use crate::{CORNER, close, scene, solve};
use proxlab::Status;

#[test]
fn the_log_barrier_stays_inside_and_within_m_r_of_the_optimum() {
    let trace = solve("barrier", CORNER, &[3.0, 3.0]);
    assert!(trace.status == Status::Converged && trace.notes[0].to_string().contains("interior point was found first"));
    for step in &trace.steps[1..] {
        let (r, error) = (step.parameter("r").unwrap(), step.value - 1.0);
        assert!(step.violation == 0.0 && error > 0.0 && error <= 2.0 * r, "step {}", step.k);
    }
}

#[test]
fn a_barrier_is_honest_about_what_it_cannot_do() {
    let refusal = scene("barrier", "min x^2 + y^2 s.t. x + y = 1", &[0.0, 0.0]).run().err().unwrap().to_string();
    assert!(refusal.contains("no interior") && refusal.contains("multipliers"), "{refusal}");
    assert_eq!(solve("barrier", "min x^2 s.t. x >= 1, x <= 0", &[3.0]).status, Status::Infeasible);
    assert!(solve("barrier", "min x^2 s.t. x >= 1, x <= 1", &[3.0]).message.to_string().contains("strictly feasible"));
    assert_eq!(solve("barrier", "min x + y^2 s.t. x <= 0", &[-1.0, 1.0]).status, Status::Unbounded);
}

#[test]
fn a_barrier_takes_kinks_and_solution_sets_without_end() {
    for method in ["barrier", "barrier kind=inverse"] {
        for (text, best) in [
            ("min y s.t. y >= 0, x + y >= 0", 0.0),
            ("min |x-1| + 2|y| s.t. x + y >= 3", 2.0),
            ("min (x-2)^2 + (y-0.5)^2 s.t. |x| + |y| <= 1", 1.25),
        ] {
            let trace = solve(method, text, &[0.0, 0.0]);
            assert!(
                trace.status == Status::Converged && close(&[trace.value], &[best], 1e-6),
                "{method} on {text}: {}",
                trace.message
            );
        }
    }
}

#[test]
fn the_exact_penalty_is_exact_just_past_its_threshold() {
    // The multiplier is 1.2. Below it the minimiser is (2, 1) − (β/2)(1, 2).
    let first = |beta: f64| {
        solve(&format!("exterior-penalty power=1 beta={beta}"), "min (x-2)^2 + (y-1)^2 s.t. x + 2y = 1", &[0.0, 0.0])
            .steps
            .swap_remove(1)
    };
    assert!(close(&first(1.19).x, &[1.405, -0.19], 1e-12) && close(&first(1.19).multipliers, &[1.19], 1e-9));
    assert!(close(&first(1.21).x, &[1.4, -0.2], 1e-12) && close(&first(1.21).multipliers, &[1.2], 1e-7));
}

#[test]
fn with_a_type_two_theta_beta_stays_fixed() {
    for theta in crate::multipliers::TYPE_TWO {
        let trace = solve(&format!("smoothed-penalty theta={theta} beta=0.25"), CORNER, &[3.0, 3.0]);
        assert!(trace.status == Status::Converged && close(&trace.x, &[1.0, 1.0], 1e-6), "{theta}: {}", trace.message);
        assert!(trace.steps[1..].iter().all(|step| step.parameter("beta") == Some(0.25)));
    }
}

#[test]
fn a_start_where_the_penalty_overflows_is_moved_with_a_note() {
    let trace = solve("smoothed-penalty theta=exponential", "min x^2 s.t. x >= 1", &[-2000.0]);
    assert!(trace.status == Status::Converged && trace.notes[0].to_string().contains("overflowed"));
}
