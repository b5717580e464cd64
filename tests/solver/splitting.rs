//! Douglas–Rachford and ADMM, on typed problems and through the library.

use crate::{CORNER, close, solve};
use proxlab::Status;
use proxlab::admm::{Admm, Linear, Piece};

const BOTH: [&str; 2] = ["admm", "douglas-rachford"];

#[test]
fn admm_is_douglas_rachford_on_the_dual_from_its_first_step_on() {
    // f = ½(x − b)ᵀQ(x − b) with Q = [2 1; 1 1] and b = (1, 3), so the dual is min ½pᵀQ⁻¹p − bᵀp over the box of the α.
    let primal = "min (x-1)^2 + (x-1)(y-3) + (y-3)^2/2 + 2.5|x| + 0.5|y|";
    let dual = "min x^2/2 - xy + y^2 - x - 3y s.t. -2.5 <= x <= 2.5, -0.5 <= y <= 0.5";
    for options in ["lambda=1 rho=1", "lambda=0.3 rho=1.7", "lambda=4 rho=0.5"] {
        let admm = solve(&format!("admm {options} max_steps=16"), primal, &[2.0, -1.0]).steps;
        let other = solve(&format!("douglas-rachford {options} max_steps=15"), dual, admm[1].list("z")).steps;
        assert!(other.len() > 8);
        for (a, b) in admm[2..].iter().zip(&other[1..]) {
            assert!(close(a.list("z"), b.list("z"), 1e-11) && close(a.list("p"), &b.x, 1e-11), "{options} at {}", a.k);
        }
    }
}

#[test]
fn both_solve_what_splits_with_any_relaxation_and_summable_errors() {
    let problems: [(&str, &[f64]); 7] = [
        (CORNER, &[1.0, 1.0]),
        ("min (x-2)^2 + (y-0.5)^2 s.t. |x| + |y| <= 1", &[1.0, 0.0]),
        ("min (x-3)^2/2 + (y-3)^2/2 + 2|x - y - 1| + |y| s.t. x <= 2", &[2.0, 1.0]),
        ("min |x - 1| + |x + y| + 3|y - 2|/4", &[1.0, -1.0]),
        ("min x - 2ln(x) + |x - 1|/4 + y^2", &[1.6, 0.0]),
        ("min 1e6((x-3)^2/2 + (y-0.5)^2/2 + |x| + |y|)", &[2.0, 0.0]),
        ("min 1e-6((x-3)^2/2 + (y-0.5)^2/2 + |x| + |y|)", &[2.0, 0.0]),
    ];
    for method in ["admm", "douglas-rachford", "admm balance=true"] {
        for options in ["rho=1", "rho=1.6", "error=0.2", "error=0.2 error_kind=relative"] {
            for (text, x) in problems {
                let trace = solve(&format!("{method} {options}"), text, &[3.0, 3.0]);
                assert!(
                    trace.status == Status::Converged && close(&trace.x, x, 1e-6),
                    "{method} {options} on {text}: {}",
                    trace.message
                );
            }
        }
    }
}

#[test]
fn an_iterate_that_rests_while_the_state_moves_has_not_stalled() {
    let trace = solve("douglas-rachford lambda=0.02", "min |x| + |y| s.t. x + 2y = 2, x >= -1, x <= 1.5", &[4.0, 0.0]);
    assert!(trace.status == Status::Converged && close(&trace.x, &[0.0, 1.0], 1e-6), "{}", trace.message);
}

#[test]
fn the_differences_tend_to_the_gap_between_sets_that_do_not_meet() {
    for method in BOTH {
        for (sets, gap) in [("(x-3)^2 + (y-4)^2 <= 1, x^2 + y^2 <= 4", 2.0), ("x + y >= 2, x + y <= 0", 2f64.sqrt())] {
            let trace = solve(method, &format!("min 0 s.t. {sets}"), &[-1.0, 2.0]);
            let last = trace.steps.last().unwrap();
            let seen = last.measure("primal_residual").or(last.measure("z_change")).unwrap();
            assert!(
                trace.status == Status::Infeasible && trace.message.to_string().contains("differences"),
                "{method}: {}",
                trace.message
            );
            assert!(close(&[seen], &[gap], 1e-2), "{method} on {sets}: {seen}");
        }
        // These meet, but only far along a narrow wedge.
        let trace = solve(method, "min 0 s.t. y >= 1 - x/50, y <= 0", &[0.0, 0.0]);
        assert!(trace.status != Status::Infeasible, "{method}");
    }
}

#[test]
fn what_does_not_split_is_refused_with_the_reason() {
    for (text, reason) in
        [("min |x^2 - 1| + y^2", "kinks"), ("min x s.t. x^2 + y^2 = 1", "convex"), ("field (y, -x)", "objective")]
    {
        assert!(crate::scene("admm", text, &[0.0; 2]).run().unwrap_err().to_string().contains(reason), "{text}");
    }
}

#[test]
fn the_library_takes_any_matrices_and_pieces() {
    let rows = |rows: &[[f64; 2]]| Linear::rows(rows).unwrap();
    let (a, b, c) =
        (rows(&[[1.0, 2.0], [0.0, 1.0], [1.0, -1.0]]), rows(&[[2.0, 0.5], [-1.0, 1.0], [0.0, 3.0]]), [1.0, 2.0, -1.0]);
    let squares = || Piece::least_squares(rows(&[[1.0, 0.0], [0.0, 1.0]]), [3.0, -1.0]);
    let by_prox = Piece::from_prox(|v, t| vec![(v[0] + 3.0 * t) / (1.0 + t), (v[1] - t) / (1.0 + t)]);
    let typed =
        "min (x-3)^2/2 + (y+1)^2/2 + 0.7|u| + 0.7|v| s.t. x + 2y + 2u + v/2 = 1, y - u + v = 2, x - y + 3v = -1";
    let known = solve("multipliers", typed, &[0.0; 4]);
    for f in [squares(), by_prox] {
        let mut admm =
            Admm::new(f, a.clone(), Piece::l1(0.7), b.clone(), c).unwrap().with_parameters(2.0, 1.4).unwrap();
        assert_eq!(admm.solve(1e-10, 20_000), Ok(Status::Converged));
        let found = admm.iterate();
        assert!(close(&[&found.x[..], &found.w].concat(), &known.x, 1e-6) && close(&found.p, &known.multipliers, 1e-6));
    }
    let [plus, minus] = [1.0, -1.0].map(|factor| move || Linear::scaled_identity(2, factor));
    let mut apart = Admm::new(Piece::bounds(0.0, 1.0), plus(), Piece::bounds(2.0, 3.0), minus(), [0.0; 2]).unwrap();
    assert_eq!(apart.solve(1e-8, 1000), Ok(Status::Infeasible));
    assert!(Admm::new(squares(), a, Piece::zero(), plus(), c).is_err());
    assert!(
        Admm::new(Piece::from_prox(|_, _| vec![]), plus(), Piece::zero(), minus(), [0.0; 2]).unwrap().step().is_err()
    );
}
