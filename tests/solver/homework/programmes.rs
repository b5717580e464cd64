//! Linear and quadratic programmes with small whole numbers, and Clarabel's verdict on each.

use super::Exercise;
use clarabel::algebra::CscMatrix;
use clarabel::solver::{DefaultSettings, DefaultSolver, IPSolver, NonnegativeConeT, SolverStatus, ZeroConeT};
use fastrand::Rng;
use proxlab::Status;

/// aᵀx ≤ b, or aᵀx = b.
#[derive(Clone)]
struct Row {
    a: Vec<f64>,
    b: f64,
    equality: bool,
}

/// Many zeros leave variables idle.
fn coefficients(random: &mut Rng, n: usize, most: i32) -> Vec<f64> {
    (0..n).map(|_| if random.f64() < 0.2 { 0.0 } else { f64::from(random.i32(-most..=most)) }).collect()
}

fn times(factor: f64, a: &[f64]) -> Vec<f64> {
    a.iter().map(|v| factor * v + 0.0).collect()
}

fn axis(n: usize, j: usize, sign: f64) -> Vec<f64> {
    (0..n).map(|i| if i == j { sign } else { 0.0 }).collect()
}

fn written(a: &[f64]) -> String {
    a.iter().zip(["x", "y", "z", "w"]).map(|(c, name)| format!("{c:+}{name}")).collect()
}

fn rows(random: &mut Rng, n: usize) -> Vec<Row> {
    let mut rows = Vec::new();
    for _ in 0..random.usize(1..=4) {
        let (a, b) = (coefficients(random, n, 4), f64::from(random.i32(-8..=14)));
        let row = Row { a, b, equality: random.f64() < 0.15 };
        match random.u8(..10) {
            0 => rows.push(Row { a: times(2.0, &row.a), b: 2.0 * b, ..row }),
            // The opposite constraint leaves a strip, a line, or nothing.
            1 | 2 => rows.push(Row { a: times(-1.0, &row.a), b: f64::from(random.i32(-1..=2)) - b, equality: false }),
            _ => {}
        }
        rows.push(row);
    }
    rows.extend((0..n).filter(|_| random.f64() < 0.8).map(|j| Row { a: axis(n, j, -1.0), b: 0.0, equality: false }));
    rows
}

/// The least of cᵀx + Σ (aᵀx − b)² over the rows, with one term for each of `squares`.
fn clarabel(c: &[f64], squares: &[Row], rows: &[Row]) -> (SolverStatus, f64) {
    let n = c.len();
    let entry = |i: usize, j: usize| squares.iter().map(|s| 2.0 * s.a[i] * s.a[j]).sum::<f64>() * f64::from(i <= j);
    let upper: Vec<Vec<f64>> = (0..n).map(|i| (0..n).map(|j| entry(i, j)).collect()).collect();
    let linear: Vec<f64> = (0..n).map(|j| c[j] - squares.iter().map(|s| 2.0 * s.b * s.a[j]).sum::<f64>()).collect();
    let (a, b): (Vec<Vec<f64>>, Vec<f64>) = rows.iter().map(|row| (row.a.clone(), row.b)).unzip();
    let cones: Vec<_> = rows.iter().map(|row| if row.equality { ZeroConeT(1) } else { NonnegativeConeT(1) }).collect();
    let settings = DefaultSettings { verbose: false, tol_gap_rel: 1e-10, ..DefaultSettings::default() };
    let mut solver =
        DefaultSolver::new(&CscMatrix::from(&upper), &linear, &CscMatrix::from(&a), &b, &cones, settings).unwrap();
    solver.solve();
    (solver.solution.status, solver.solution.obj_val + squares.iter().map(|s| s.b * s.b).sum::<f64>())
}

/// Feasibility and recession are asked separately, since a problem can be infeasible and have a ray too.
fn verdict(c: &[f64], squares: &[Row], rows: &[Row]) -> Option<(Status, f64)> {
    let n = c.len();
    let solved = |(status, value): (SolverStatus, f64)| (status == SolverStatus::Solved).then_some(value);
    let feasibility = clarabel(&vec![0.0; n], &[], rows);
    if feasibility.0 == SolverStatus::PrimalInfeasible {
        return Some((Status::Infeasible, f64::NAN));
    }
    solved(feasibility)?;
    let unit_box = (0..2 * n).map(|i| Row { a: axis(n, i / 2, [1.0, -1.0][i % 2]), b: 1.0, equality: false });
    let cone: Vec<Row> = rows.iter().chain(squares).map(|row| Row { b: 0.0, ..row.clone() }).chain(unit_box).collect();
    if solved(clarabel(c, &[], &cone))? < -1e-6 {
        return Some((Status::Unbounded, f64::NAN));
    }
    Some((Status::Converged, solved(clarabel(c, squares, rows))?))
}

/// `scales` multiply the objective and the constraints.
pub fn draw(random: &mut Rng, is_quadratic: bool, scales: [f64; 2]) -> Exercise {
    let n = [2, 2, 2, 3, 3, 4][random.usize(..6)];
    let rows = rows(random, n);
    // An objective that is parallel to a constraint has an edge or a ray of optima.
    let c = match random.f64() < 0.3 {
        true => times([-2.0, -1.0, 1.0][random.usize(..3)], &rows[random.usize(..rows.len())].a),
        false => coefficients(random, n, 4),
    };
    let count = if is_quadratic { random.usize(1..=n) } else { 0 };
    let square = |_| Row { a: coefficients(random, n, 2), b: f64::from(random.i32(-4..=4)), equality: true };
    let squares: Vec<Row> = (0..count).map(square).collect();
    let Some((status, value)) = verdict(&c, &squares, &rows) else { return draw(random, is_quadratic, scales) };

    let (goal, scale) = if random.bool() { ("minimize", scales[0]) } else { ("maximize", -scales[0]) };
    let squares: String = squares.iter().map(|s| format!(" + ({} - ({}))^2", written(&s.a), s.b)).collect();
    let comparison = |row: &Row| {
        format!("\n{}({}) {} {}", scales[1], written(&row.a), if row.equality { "=" } else { "<=" }, scales[1] * row.b)
    };
    let constraints: String = rows.iter().map(comparison).collect();
    Exercise {
        text: format!("{goal} {scale}({}{squares}) subject to {constraints}", written(&c)),
        status,
        value,
        scale,
    }
}
