//! SQP and the interior-point method, against what theory says of Newton's method.

use crate::{CORNER, close, scene, solve};
use proxlab::{Status, Trace};

const BOTH: [&str; 2] = ["sqp", "interior-point"];
const MARATOS: &str = "minimize 2(x^2 + y^2 - 1) - x subject to x^2 + y^2 = 1";
const WAECHTER_BIEGLER: &str = "minimize x subject to x^2 - y = 1, x - z = 0.5; y, z >= 0";

fn errors(trace: &Trace, solution: &[f64]) -> Vec<f64> {
    let error = |x: &[f64]| x.iter().zip(solution).map(|(a, b)| (a - b) * (a - b)).sum::<f64>().sqrt();
    trace.steps.iter().map(|step| error(&step.x)).collect()
}

fn says(trace: &Trace, words: &str) -> bool {
    trace.steps.iter().flat_map(|step| &step.notes).any(|note| note.to_string().contains(words))
}

#[test]
fn sqp_solves_a_quadratic_programme_in_one_step_even_if_it_is_convex_only_on_its_constraints() {
    for (text, x) in [
        ("min (x-2)^2 + (y-1)^2 s.t. x + y <= 2, y >= 0.75", [1.25, 0.75]),
        ("min -5x^2 + y^2 s.t. x = 1", [1.0, 0.0]),
        ("max 2x + 3y s.t. x + 2y <= 8, 3x + y <= 12; x, y >= 0", [3.2, 2.4]),
    ] {
        let trace = solve("sqp", text, &[7.0, -3.0]);
        assert!(trace.steps.len() == 2 && close(&trace.x, &x, 1e-12) && trace.notes.is_empty(), "{text}");
    }
}

#[test]
fn with_equalities_alone_both_methods_are_newtons_on_the_same_equations() {
    let text = "min exp(x) + y^2 + z^4 + z^2 s.t. x^2 + y + z = 2, x + y^2 = 3";
    let [sqp, interior] =
        ["sqp mu=0", "interior-point"].map(|id| solve(&format!("{id} search=full"), text, &[-0.4, 1.9, 0.1]));
    assert!(sqp.status == Status::Converged && sqp.steps.len() > 3);
    for (a, b) in sqp.steps.iter().zip(&interior.steps) {
        assert!(close(&a.x, &b.x, 1e-8) && close(&a.multipliers, &b.multipliers, 1e-8), "step {}", a.k);
    }
}

#[test]
fn the_exact_hessian_is_kept_near_a_solution_where_it_is_indefinite() {
    // ∇²L curves downward across the constraint, which is an inequality, and upward along it.
    let trace = solve("sqp tolerance=1e-13", "min -3x^2 + exp(y) - y + (x - 1)y^2 s.t. x + y^2/4 <= 1", &[0.7, 0.4]);
    let errors = errors(&trace, &[1.0, 0.0]);
    assert!(trace.status == Status::Converged && errors.len() < 9, "{errors:?}");
    assert!(errors.windows(2).all(|pair| pair[1] <= 3.0 * pair[0] * pair[0] + 1e-14), "{errors:?}");
}

#[test]
fn the_correction_lets_the_merit_function_take_the_step_that_it_rejects_without() {
    let start = [0.1f64.cos(), 0.1f64.sin()];
    let first = |options: &str| solve(&format!("sqp mu=-1.5 {options}"), MARATOS, &start).steps.swap_remove(1);
    let (full, cut, corrected) = (first("search=full"), first("correction=false"), first("correction=true"));
    assert!(full.value > -start[0] && full.violation > 0.0 && close(&full.x, &[1.0, 0.0], 0.01));
    assert!(cut.parameter("t").unwrap() < 0.6 && !close(&cut.x, &[1.0, 0.0], 0.03));
    assert!(corrected.parameter("t") == Some(1.0) && close(&corrected.x, &[1.0, 0.0], 0.001));
}

#[test]
fn an_inconsistent_programme_is_relaxed_and_says_so() {
    let trace = solve("sqp", "min (x - 0.5)^2 s.t. x^2 >= 4, x <= 3", &[0.1]);
    assert!(trace.status == Status::Converged && close(&trace.x, &[2.0], 1e-7) && says(&trace, "elastic mode"));
}

#[test]
fn the_first_multipliers_of_sqp_are_those_of_least_squares() {
    let trace = solve("sqp max_steps=0", "min x + 3y s.t. x^2 + y^2 = 2, x <= 5", &[1.0, 1.0]);
    assert!(close(&trace.steps[0].multipliers, &[-1.0, 0.0], 1e-12));
    let refusal = scene("interior-point mu=0", CORNER, &[0.0, 0.0]).run().unwrap_err();
    assert!(refusal.to_string().contains("positive"));
}

#[test]
fn on_a_linear_programme_each_step_removes_its_share_of_the_residuals_and_aims_at_r() {
    let mut random = fastrand::Rng::with_seed(20);
    for _ in 0..20 {
        let start = [8.0 * random.f64() - 2.0, 8.0 * random.f64() - 2.0];
        let trace =
            solve("interior-point search=full", "max 2x + 3y s.t. x + 2y <= 8, 3x + y <= 12; x, y >= 0", &start);
        assert!(trace.status == Status::Converged && close(&trace.x, &[3.2, 2.4], 1e-6), "{start:?}");
        for pair in trace.steps.windows(2) {
            let (t, r) = (pair[1].parameter("t").unwrap(), pair[1].parameter("r").unwrap());
            let [before, after] = [&pair[0], &pair[1]].map(|step| move |name| step.measure(name).unwrap());
            assert!(close(&[r], &[0.1 * before("complementarity")], 1e-12));
            for name in ["primal_residual", "dual_residual"] {
                assert!(close(&[after(name)], &[(1.0 - t) * before(name)], 1e-8), "{name} from {start:?}");
            }
            assert!(pair[1].list("slacks").iter().chain(&pair[1].multipliers).all(|&v| v > 0.0));
        }
    }
}

#[test]
fn newtons_own_steps_jam_on_waechter_and_bieglers_problem_and_restoration_frees_them() {
    let start = [-2.0, 3.0, 1.0];
    let jammed = solve("interior-point search=full max_steps=30", WAECHTER_BIEGLER, &start);
    assert!(jammed.status != Status::Converged && jammed.steps.iter().all(|step| step.x[0] < 0.0), "{:?}", jammed.x);
    for method in BOTH {
        let trace = solve(method, WAECHTER_BIEGLER, &start);
        assert!(trace.status == Status::Converged && close(&trace.x, &[1.0, 0.0, 0.5], 1e-6), "{method}");
    }
}

#[test]
fn a_full_step_is_seen_to_fail_where_the_merit_function_saves_it() {
    // From |x| > 1, Newton's step on √(1 + x²) goes to −x³.
    for method in BOTH {
        let text = "min sqrt(1 + x^2) + y^2 s.t. y = 1";
        let full = solve(&format!("{method} search=full"), text, &[2.0, 0.0]);
        assert!(full.status != Status::Converged && close(&full.steps[1].x, &[-8.0, 1.0], 1e-8), "{method}");
        assert!(close(&solve(method, text, &[2.0, 0.0]).x, &[0.0, 1.0], 1e-7), "{method}");
    }
}

#[test]
fn opposite_inequalities_and_huge_bounds_do_no_harm() {
    for method in BOTH {
        for (text, x) in [
            ("min x^2 s.t. 4x + 3y <= 0, -4y <= 1, 4x + y >= 0, 4x + y <= 0, x >= 0", [0.0, 0.0]),
            ("max 3x + 2y s.t. x + y <= 1e9, x <= 8e8; x, y >= 0", [8e8, 2e8]),
        ] {
            let trace = solve(method, text, &[0.0, 0.0]);
            assert!(trace.status == Status::Converged && close(&trace.x, &x, 1e-6), "{method} on {text}");
        }
    }
}

#[test]
fn the_verdicts_are_right_where_there_is_no_solution_and_a_kink_is_refused() {
    for method in BOTH {
        for (text, status) in [
            ("min x + y s.t. x^2 + y^2 <= 1, x + y >= 3", Status::Infeasible),
            ("min x + y s.t. x^2 + y^2 = -1", Status::Infeasible),
            ("min x s.t. x + y = 1, x + y = 2", Status::Infeasible),
            ("min -x s.t. y >= x^2", Status::Unbounded),
            ("min x - y^2 s.t. x >= 0", Status::Unbounded),
        ] {
            assert_eq!(solve(method, text, &[0.5, 0.5]).status, status, "{method} on {text}");
        }
        assert!(scene(method, "min |x| + y^2", &[1.0, 1.0]).run().unwrap_err().to_string().contains("kink"));
    }
}
