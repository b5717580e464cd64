//! Problems given by data, against an interior-point solver.

use crate::close;
use clarabel::algebra::CscMatrix;
use clarabel::solver::{DefaultSettingsBuilder, DefaultSolver, IPSolver, NonnegativeConeT, ZeroConeT};
use proxlab::{Scene, Status, Trace};
use serde_json::{Value, json};

type Rows = Vec<Vec<f64>>;

fn solve(method: &str, problem: Value) -> Trace {
    let scene = json!({ "problem": problem, "method": method, "options": { "max_steps": 20_000 } });
    Scene::read(&scene.to_string()).unwrap().run().unwrap().finish()
}

fn matrix(random: &mut fastrand::Rng, rows: usize, columns: usize) -> Rows {
    (0..rows).map(|_| (0..columns).map(|_| 2.0 * random.f64() - 1.0).collect()).collect()
}

fn identity(n: usize) -> Rows {
    (0..n).map(|i| (0..n).map(|j| f64::from(i == j)).collect()).collect()
}

/// The least value, over x, the misfit r and bounds t on |Ax|. Without α it is basis pursuit, and r = 0.
fn best(m: &Rows, b: &[f64], a: &Rows, alpha: Option<f64>) -> f64 {
    let (n, height, count) = (m[0].len(), m.len(), a.len());
    let unit = |at: usize, length: usize, v: f64| (0..length).map(move |j| if j == at { v } else { 0.0 });
    let mut rows: Rows = (0..height)
        .map(|i| m[i].iter().copied().chain(unit(i, height + count, -f64::from(alpha.is_some()))).collect())
        .collect();
    for sign in [1.0, -1.0] {
        rows.extend(
            (0..count).map(|i| a[i].iter().map(|v| sign * v).chain(unit(height + i, height + count, -1.0)).collect()),
        );
    }
    let size = n + height + count;
    let squares: Rows = (0..size).map(|i| unit(i, size, f64::from((n..n + height).contains(&i))).collect()).collect();
    let linear: Vec<f64> = (0..size).map(|i| if i >= n + height { alpha.unwrap_or(1.0) } else { 0.0 }).collect();
    let settings = DefaultSettingsBuilder::default().verbose(false).build().unwrap();
    let (right, cones) = ([b, &vec![0.0; 2 * count]].concat(), [ZeroConeT(height), NonnegativeConeT(2 * count)]);
    let mut solver =
        DefaultSolver::new(&CscMatrix::from(&squares), &linear, &CscMatrix::from(&rows), &right, &cones, settings)
            .unwrap();
    solver.solve();
    solver.solution.obj_val
}

#[test]
fn every_kind_of_lasso_reaches_the_least_value_at_every_scale() {
    let mut random = fastrand::Rng::with_seed(8);
    for round in 0..72 {
        let (n, height, count) = (random.usize(2..12), random.usize(1..12), random.usize(1..12));
        let m = (round % 2 == 0).then(|| matrix(&mut random, height, n));
        let b = matrix(&mut random, 1, m.as_ref().map_or(n, Vec::len)).remove(0);
        let differences = (1..n).map(|i| (0..n).map(|j| f64::from(j == i) - f64::from(j + 1 == i)).collect()).collect();
        let a = [identity(n), differences, matrix(&mut random, count, n)][round / 2 % 3].clone();
        let alpha = 0.02 + 0.5 * random.f64();
        let want = best(m.as_ref().unwrap_or(&identity(n)), &b, &a, Some(alpha));

        let (size, m_size) =
            ([1.0, 1e6, 1e-6][round / 6 % 3], if m.is_some() { [1.0, 1e-6, 1.0, 1e6][round / 18] } else { 1.0 });
        let scaled = |row: &Vec<f64>, by: f64| row.iter().map(|v| v * by).collect::<Vec<_>>();
        let m: Option<Rows> = m.map(|m| m.iter().map(|row| scaled(row, m_size)).collect());
        let a = [Value::Null, json!("differences"), json!(a)][round / 2 % 3].clone();
        for method in &["admm", "douglas-rachford"][..if a.is_array() { 1 } else { 2 }] {
            let trace = solve(
                method,
                json!({ "lasso": { "M": m, "b": scaled(&b, size), "alpha": alpha * size * m_size, "A": a } }),
            );
            assert!(
                trace.status == Status::Converged && close(&[trace.value / size / size], &[want], 1e-6),
                "{method} in round {round}: {} with {}, not {want}",
                trace.message,
                trace.value
            );
        }
    }
}

#[test]
fn basis_pursuit_takes_any_rank_and_names_a_contradiction() {
    let mut random = fastrand::Rng::with_seed(9);
    for round in 0..20 {
        let (height, n) = (random.usize(2..8), random.usize(3..14));
        let mut m = matrix(&mut random, height, n);
        m.push(m[0].iter().zip(&m[1]).map(|(a, b)| a - 2.0 * b).collect());
        let mut b: Vec<f64> = m.iter().map(|row| row[0] - 3.0 * row[2]).collect();
        for method in ["admm", "douglas-rachford"] {
            let trace = solve(method, json!({ "basis_pursuit": { "M": m, "b": b } }));
            assert!(
                trace.status == Status::Converged && close(&[trace.value], &[best(&m, &b, &identity(n), None)], 1e-6),
                "{method} in round {round}"
            );
        }
        b[height] += 1e-3;
        assert_eq!(solve("admm", json!({ "basis_pursuit": { "M": m, "b": b } })).status, Status::Infeasible);
    }
}

#[test]
fn zeros_are_exact_and_the_edge_cases_converge() {
    let m = [[1.0, 0.0, 0.0, 1.0], [0.0, 2.0, 0.0, 0.0], [0.0, 0.0, 0.0, 0.0]];
    for method in ["admm", "douglas-rachford"] {
        for (b, alpha, value) in [
            ([3.0, -4.0, 1.0], 100.0, 13.0),
            ([0.0; 3], 1.0, 0.0),
            ([3.0, -4.0, 1.0], 0.0, 0.5),
            ([3.0, -4.0, 1.0], 4.0, 11.0),
        ] {
            let trace = solve(method, json!({ "lasso": { "M": m, "b": b, "alpha": alpha } }));
            assert!(
                trace.status == Status::Converged && close(&[trace.value], &[value], 1e-8),
                "{method} with {alpha}: {}",
                trace.message
            );
            assert!(alpha == 0.0 || [0, 2, 3].iter().all(|&j| trace.x[j] == 0.0));
        }
        let flat = solve(method, json!({ "lasso": { "b": [1e6, 1e6, 1e6], "A": "differences" } }));
        assert!(flat.status == Status::Converged && close(&flat.x, &[1e6; 3], 1e-10));
    }
}

#[test]
fn centring_and_scaling_fit_an_intercept_and_report_the_tables_units() {
    let m = [[1.0, 500.0, 7.0], [2.0, 300.0, 7.0], [4.0, 900.0, 7.0], [5.0, 100.0, 7.0], [7.0, 400.0, 7.0]];
    let b = m.map(|row| 10.0 + 2.0 * row[0] - 0.01 * row[1]);
    let trace = solve("admm", json!({ "lasso": { "M": m, "b": b, "alpha": 1e-7, "center": true, "scale": true } }));
    assert!(close(&trace.coefficients, &[2.0, -0.01, 0.0], 1e-6) && close(&[trace.intercept.unwrap()], &[10.0], 1e-6));
}

#[test]
fn generated_data_never_change_and_their_truth_is_found() {
    let trace = solve(
        "admm",
        json!({ "basis_pursuit": { "random": { "rows": 30, "columns": 100, "nonzero": 5, "seed": 2 } } }),
    );
    let support: Vec<usize> = (0..100).filter(|&j| trace.x[j].abs() > 1e-6).collect();
    assert_eq!((support, format!("{:.5}", trace.value)), (vec![10, 31, 49, 62, 99], "12.58770".into()));
}

#[test]
fn a_long_trace_is_thinned_and_the_iterator_still_gives_every_step_whole() {
    let scene = Scene::read(r#"{"problem": {"lasso": {"random": {"columns": 100000, "noise": 1}, "A": "differences", "alpha": 30}}, "method": "admm", "options": {"max_steps": 30}}"#).unwrap();
    let trace = scene.run().unwrap().finish();
    assert!(trace.steps[1].x.is_empty() && trace.notes.iter().any(|note| note.to_string().contains("vectors")));
    assert!(
        scene
            .run()
            .unwrap()
            .zip(&trace.steps)
            .all(|(whole, kept)| whole.x.len() == 100_000 && (kept.x.is_empty() || kept.x == whole.x))
    );
}

#[test]
fn faulty_data_are_refused_by_name() {
    for (problem, cause) in [
        (r#"{"lasso": {"M": [[1, 2], [3, null]], "b": [1, 2]}}"#, "Row 2, column 2 of M"),
        (r#"{"lasso": {"M": [[1, 2]], "b": [1, 2]}}"#, "b has 2"),
        (r#"{"lasso": {"b": [1, 2], "A": [[1, 2, 3]]}}"#, "A has 3 columns"),
        (r#"{"lasso": {"b": [1], "alpha": -1}}"#, "alpha"),
        (r#"{"lasso": {"b": []}}"#, "“b”"),
        (r#"{"basis_pursuit": {"b": [1], "alpha": 1}}"#, "no field “alpha”"),
        (r#"{"lasso": {"random": {"rows": 2000, "columns": 1001}}}"#, "2002000"),
    ] {
        let error = Scene::read(&format!(r#"{{"problem": {problem}}}"#)).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
