//! Random convex problems, built round a solution that is known from its optimality conditions.

use crate::{GENERAL, close, solve};
use proxlab::Status;

struct Planted {
    text: String,
    x: Vec<f64>,
    multipliers: Vec<f64>,
}

/// Balls and half spaces, of which the first `active` pass through the solution with known multipliers.
fn plant(random: &mut fastrand::Rng, n: usize, active: usize, count: usize, [f_scale, g_scale]: [f64; 2]) -> Planted {
    let mut number = || (random.f64() * 400.0 - 200.0).round() / 100.0;
    let x: Vec<f64> = (0..n).map(|_| number()).collect();
    let sum = |term: &mut dyn FnMut(usize, String) -> String| {
        (0..n).map(|j| term(j, format!("(x{} - ({}))", j + 1, x[j]))).collect::<Vec<_>>().join(" + ")
    };
    let (mut pull, mut multipliers, mut constraints) = (vec![0.0; n], Vec::new(), String::new());
    for i in 0..count {
        // A dominant entry keeps the active gradients independent, so that the multipliers are unique.
        let normal: Vec<f64> = (0..n).map(|j| if i == j { 3.0 * n as f64 } else { 0.0 } + number()).collect();
        let (mu, slack) = if i < active { (0.2 + number().abs(), 0.0) } else { (0.0, 0.2 + number().abs()) };
        pull.iter_mut().zip(&normal).for_each(|(pull, a)| *pull -= mu * a);
        let curved = i % 2 == 0 && n < 10;
        let terms = sum(&mut |j, d| {
            if curved { format!("({}){d} + 0.5{d}^2", normal[j]) } else { format!("({}){d}", normal[j]) }
        });
        constraints += &format!("\n{g_scale}({terms} - {slack}) <= 0");
        multipliers.push(mu * f_scale / g_scale);
    }
    let objective = sum(&mut |j, d| format!("({}){d} + {}{d}^2", pull[j], 0.5 + number().abs()));
    Planted { text: format!("minimize {f_scale}({objective}) subject to {constraints}"), x, multipliers }
}

#[test]
fn planted_solutions_are_found_at_every_scale() {
    let mut random = fastrand::Rng::with_seed(4);
    for scales in [[1.0, 1.0], [1e6, 1.0], [1e-6, 1.0], [1.0, 1e6], [1.0, 1e-6], [1e6, 1e6]] {
        for _ in 0..8 {
            let n = random.usize(1..=5);
            let active = random.usize(..=n);
            let planted = plant(&mut random, n, active, active + 2, scales);
            let start: Vec<f64> = (0..n).map(|_| 10.0 * random.f64() - 5.0).collect();
            for method in GENERAL.iter().chain(&["barrier"]) {
                let trace = solve(method, &planted.text, &start);
                let unscaled =
                    |multipliers: &[f64]| multipliers.iter().map(|mu| mu * scales[1] / scales[0]).collect::<Vec<_>>();
                let right = close(&trace.x, &planted.x, 1e-5)
                    && close(&unscaled(&trace.multipliers), &unscaled(&planted.multipliers), 1e-5);
                assert!(
                    trace.status == Status::Converged && right,
                    "{method} from {start:?} on {}: {}",
                    planted.text,
                    trace.message
                );
            }
        }
    }
}

#[test]
fn fifty_variables_are_taken() {
    let planted = plant(&mut fastrand::Rng::with_seed(5), 50, 8, 12, [1.0, 1.0]);
    let trace = solve(GENERAL[0], &planted.text, &[0.0; 50]);
    assert!(trace.status == Status::Converged && close(&trace.x, &planted.x, 1e-6));
}
