//! Every method, on random convex problems with a known solution.

mod plant;

use crate::{GENERAL, close, solve};
use fastrand::Rng;
use plant::{Kind, Recipe, plant};
use proxlab::{Scene, Status};

const SCALES: [[f64; 2]; 6] = [[1.0, 1.0], [1e6, 1.0], [1e-6, 1.0], [1.0, 1e6], [1.0, 1e-6], [1e6, 1e6]];

const SIZES: [f64; 3] = [1.0, 1e6, 1e-6];

fn start(random: &mut Rng, n: usize) -> Vec<f64> {
    (0..n).map(|_| 10.0 * random.f64() - 5.0).collect()
}

#[test]
fn planted_solutions_and_multipliers_are_found_at_every_scale() {
    let mut random = Rng::with_seed(4);
    for scales in SCALES {
        for _ in 0..8 {
            let n = random.usize(1..=5);
            let recipe = Recipe { kind: Kind::Curved, n, active: random.usize(..=n), scales, redundant: false };
            let (planted, start) = (plant(&mut random, recipe), start(&mut random, n));
            for method in GENERAL.iter().chain(&["barrier", "sqp", "sqp hessian=bfgs", "interior-point"]) {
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
    let recipe = Recipe { kind: Kind::Polyhedral, n: 50, active: 8, scales: [1.0, 1.0], redundant: false };
    let planted = plant(&mut Rng::with_seed(5), recipe);
    let trace = solve(GENERAL[0], &planted.text, &[0.0; 50]);
    assert!(trace.status == Status::Converged && close(&trace.x, &planted.x, 1e-6));
}

/// For the problems as they are and for the scaled ones: how many `method` solves, and how many it takes.
fn tally(method: &str) -> [[usize; 2]; 2] {
    use Kind::*;
    let mut random = Rng::with_seed(9);
    let mut tally = [[0; 2]; 2];
    for kind in [Free, Curved, Polyhedral, Equalities, Minimax, Chebyshev, Absolute, Field] {
        for (round, scales) in (0..9).flat_map(|i| [[SIZES[i / 3], SIZES[i % 3]]; 6]).enumerate() {
            let n = random.usize(2..=4);
            let recipe = Recipe { kind, n, active: random.usize(..=n), scales, redundant: round % 2 == 1 };
            let (planted, start) = (plant(&mut random, recipe), start(&mut random, n));
            let scene = Scene::new(&planted.text).with_method(method);

            let Ok(run) = scene.with_start(&start[..]).run() else { continue };
            let trace = run.finish();
            let is_honest = match trace.status {
                Status::Converged => close(&trace.x, &planted.x, 1e-4),
                status => !matches!(status, Status::Infeasible | Status::Unbounded),
            };
            assert!(is_honest, "{method} from {start:?} on {}: {:?}, {}", planted.text, trace.x, trace.message);
            let is_scaled = scales[0] != 1.0 || (scales[1] != 1.0 && planted.text.contains("subject to"));
            let [solved, taken] = &mut tally[usize::from(is_scaled)];
            (*solved, *taken) = (*solved + usize::from(trace.status == Status::Converged), *taken + 1);
        }
    }
    tally
}

#[test]
fn no_method_misreports_and_each_solves_the_share_that_the_docs_give() {
    let (docs, mut table, mut agrees) = (include_str!("../../../docs/reliability.md"), String::new(), true);
    for method in proxlab::methods().map(|method| method.id()) {
        let [plain, scaled] = tally(method);
        // Alternating projections need a constant objective, and have a test of their own.
        if method == "alternating-projections" {
            continue;
        }
        let shares = [plain, scaled].map(|[solved, taken]| 100 * solved / taken);
        let head = format!("| `{method}` | {} | ", plain[1] + scaled[1]);
        let stated = docs.lines().find_map(|line| line.strip_prefix(&head)).unwrap_or_default().split('|');
        let stated: Vec<usize> = stated.filter_map(|cell| cell.trim().parse().ok()).collect();
        agrees &= stated.len() == 2 && stated.iter().zip(shares).all(|(stated, share)| stated.abs_diff(share) <= 3);
        table += &format!("{head}{} | {} |\n", shares[0], shares[1]);
    }
    assert!(agrees, "docs/reliability.md should say:\n{table}");
}
