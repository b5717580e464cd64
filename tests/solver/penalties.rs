use crate::{CORNER, close, solve};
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
    assert_eq!(solve("barrier", "min x + y s.t. x + y = -1; x, y >= 0", &[1.0, 1.0]).status, Status::Infeasible);
    assert_eq!(solve("barrier", "min x^2 s.t. x >= 1, x <= 0", &[3.0]).status, Status::Infeasible);
    assert!(solve("barrier", "min x^2 s.t. x >= 1, x <= 1", &[3.0]).message.to_string().contains("strictly feasible"));
    assert_eq!(solve("barrier", "min x + y^2 s.t. x <= 0", &[-1.0, 1.0]).status, Status::Unbounded);
}

#[test]
fn a_barrier_keeps_equalities_and_follows_the_central_path_of_a_standard_form_lp() {
    let trace = solve("barrier", "min x1 + 2x2 + 3x3 s.t. x1 + x2 + x3 = 1; x1, x2, x3 >= 0", &[3.0, 0.0, -1.0]);
    assert!(trace.status == Status::Converged && close(&trace.x, &[1.0, 0.0, 0.0], 1e-7));
    for step in &trace.steps[1..] {
        let (r, p) = (step.parameter("r").unwrap(), step.multipliers[0]);
        assert!(step.violation < 1e-12, "step {}", step.k);
        for j in 0..3 {
            // Dual feasibility, cⱼ + p − μⱼ = 0, and centrality, xⱼμⱼ = r.
            let mu = step.multipliers[j + 1];
            assert!(close(&[(j + 1) as f64 + p, step.x[j] * mu / r], &[mu, 1.0], 1e-5), "step {}", step.k);
        }
    }
}

#[test]
fn without_safeguards_a_subproblem_with_no_minimiser_ends_the_run() {
    const SADDLE: &str = "min -5x^2 + y^2 s.t. x = 1";
    for method in crate::GENERAL.iter().chain(&["dual-ascent"]) {
        let trace = solve(&format!("{method} safeguards=false"), SADDLE, &[0.5, 1.0]);
        assert!(trace.status == Status::Diverged && trace.message.to_string().contains("no minimiser"), "{method}");
    }
    assert_eq!(solve("barrier safeguards=false", "min y s.t. y >= 0, x >= 0", &[1.0, 1.0]).status, Status::Diverged);
    assert_eq!(solve("exterior-penalty", SADDLE, &[0.5, 1.0]).status, Status::Converged);
    // Past β = 5 the penalty function is a bowl, with its minimiser at x = β/(β − 5).
    let trace = solve("exterior-penalty beta=6 safeguards=false", SADDLE, &[0.5, 1.0]);
    assert!(trace.status == Status::Converged && close(&trace.steps[1].x, &[6.0, 0.0], 1e-9));
}

#[test]
fn safeguards_change_no_step_where_every_subproblem_has_a_minimiser() {
    for method in crate::GENERAL.iter().chain(&["barrier"]) {
        let [on, off] = [true, false].map(|on| solve(&format!("{method} safeguards={on}"), CORNER, &[0.0, 1.5]));
        assert!(on.steps.iter().map(|step| &step.x).eq(off.steps.iter().map(|step| &step.x)), "{method}");
    }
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
