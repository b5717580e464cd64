use super::*;
use clarabel::algebra::CscMatrix;
use clarabel::solver::{DefaultSettings, DefaultSolver, IPSolver, NonnegativeConeT, SolverStatus, ZeroConeT};

/// Small whole entries and many rows through the start make it degenerate; some rows repeat, oppose or sum others.
fn random_qp(random: &mut fastrand::Rng) -> (Qp, Vector) {
    let (n, rank, count) = (random.usize(1..8), random.usize(0..3) * random.usize(0..5), random.usize(1..20));
    let mut whole = |count: usize| Vector::from_fn(count, |_, _| f64::from(random.i8(-3..=3)));
    let root = Matrix::from_column_slice(rank, n, whole(rank * n).as_slice());
    let (start, linear, mut rows) = (whole(n), whole(n), Vec::<(Vector, f64)>::new());
    for i in 0..count {
        let (choice, mut a) = (whole(2), whole(n));
        if i > 1 && choice[0] > 0.0 {
            a = [&rows[i - 1].0 * 3.0, -&rows[i - 1].0, &rows[i - 1].0 + &rows[i - 2].0][choice[0] as usize - 1]
                .clone();
        }
        let b = a.dot(&start) + choice[1].max(0.0);
        rows.push((a, b));
    }
    (Qp { hessian: root.tr_mul(&root), linear, rows, equalities: Vec::new() }, start)
}

fn clarabel(qp: &Qp) -> (SolverStatus, f64) {
    let upper: Vec<Vec<f64>> =
        qp.hessian.upper_triangle().row_iter().map(|row| row.iter().copied().collect()).collect();
    let all = qp.equalities.iter().chain(&qp.rows);
    let (a, b): (Vec<Vec<f64>>, Vec<f64>) = all.map(|(a, b)| (a.as_slice().to_vec(), *b)).unzip();
    let cones = [ZeroConeT(qp.equalities.len()), NonnegativeConeT(qp.rows.len())];
    let settings = DefaultSettings { verbose: false, ..DefaultSettings::default() };
    let (hessian, a) = (CscMatrix::from(&upper), CscMatrix::from(&a));
    let mut oracle = DefaultSolver::new(&hessian, qp.linear.as_slice(), &a, &b, &cones, settings).unwrap();
    oracle.solve();
    (oracle.solution.status, oracle.solution.obj_val)
}

/// Checks an optimum by its optimality conditions, and any result by Clarabel's. Returns 0 for an optimum, 1 for an
/// unbounded programme and 2 for an infeasible one.
fn check(case: usize, qp: &Qp, result: Result<Optimum, QpFailure>) -> usize {
    let (status, best) = clarabel(qp);
    let Optimum { x, multipliers, equality_multipliers } = match result {
        Ok(optimum) => optimum,
        Err(failure) => {
            assert!(failure != QpFailure::Unfinished && (status != SolverStatus::Solved || best < -1e5), "case {case}");
            return 1 + usize::from(failure == QpFailure::Infeasible);
        }
    };
    let (value, size) = (0.5 * x.dot(&(&qp.hessian * &x)) + qp.linear.dot(&x), 1.0 + x.norm());
    let forces = qp.rows.iter().zip(&multipliers).chain(qp.equalities.iter().zip(&equality_multipliers));
    assert!(forces.fold(qp.gradient(&x), |sum, ((a, _), &mu)| sum + a * mu).norm() < 1e-9 * size, "case {case}");
    for ((a, b), &mu) in qp.rows.iter().zip(&multipliers) {
        assert!(mu >= 0.0 && a.dot(&x) - b < 1e-9 * size && mu * (b - a.dot(&x)) < 1e-8 * size, "case {case}");
    }
    assert!(qp.equalities.iter().all(|(a, b)| (a.dot(&x) - b).abs() < 1e-9 * size), "case {case}");
    assert!(status != SolverStatus::Solved || (value - best).abs() < 1e-5 * (1.0 + value.abs()), "case {case}");
    0
}

#[test]
fn agrees_with_clarabel_from_a_feasible_start() {
    let (mut random, mut counts) = (fastrand::Rng::with_seed(7), [0; 3]);
    for case in 0..2000 {
        let (qp, start) = random_qp(&mut random);
        counts[check(case, &qp, qp.solve_from(start))] += 1;
    }
    assert!(counts[0] > 1200 && counts[1] > 100 && counts[2] == 0, "{counts:?}");
}

#[test]
fn agrees_with_clarabel_with_equalities_and_no_start() {
    let (mut random, mut counts) = (fastrand::Rng::with_seed(8), [0; 3]);
    for case in 0..2000 {
        let (mut qp, _) = random_qp(&mut random);
        qp.equalities = qp.rows.drain(..random.usize(..qp.rows.len().min(4))).collect();
        qp.rows[0].1 -= f64::from(random.u8(..2));
        counts[check(case, &qp, qp.solve(0.0))] += 1;
    }
    assert!(counts[0] > 500 && counts[1] > 50 && counts[2] > 200, "{counts:?}");
}

#[test]
fn reports_no_optimum_when_its_iterations_run_out() {
    let mut random = fastrand::Rng::with_seed(9);
    let mut cut_short = 0;
    for case in 0..300 {
        let (qp, start) = random_qp(&mut random);
        match qp.descend(start, 1) {
            Err(QpFailure::Unfinished) => cut_short += 1,
            result => _ = check(case, &qp, result),
        }
    }
    assert!(cut_short > 100);
}
