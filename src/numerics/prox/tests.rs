use super::*;
use crate::numerics::{Constrained, distance};
use crate::problem::Problem;

fn summand(text: &str) -> Summand {
    let problem = Problem::parse(text).unwrap();
    let composite = problem.objective().as_composite().unwrap();
    let constraints = InnerConstraint::all(problem.constraints());
    Summand { dimension: problem.dimension(), smooth: composite.smooth, terms: composite.terms, constraints }
}

#[test]
fn each_closed_form_agrees_with_the_inner_solver() {
    let texts = [
        "min |x| + 2|y - 1| + |y + 2| + max(0, 1 - z)",
        "min |x| + max(y, -2y, 3y - 4, 1) s.t. 0.5 <= x <= 2, 3y <= 6",
        "min (x - 1)^2 + 3y^2 + |x| + 2y s.t. -2y <= 1",
        "min 2sqrt((x - 1)^2 + y^2) + |z|",
        "min sqrt((x + y)^2 + (x - y - 1)^2) + x",
        "min 3|x + 2y - 1| + max(z, 0)",
        "min max(x + y, 2x - y + 1)",
        "min 2max(x, y - 1, z)",
        "min 0 s.t. 2(x - 1)^2 + 2y^2 <= 3, z = 1",
        "min x^2 + y^2 s.t. 3sqrt((x - 1)^2 + (y + 1)^2) <= 2",
        "min 0 s.t. x + 2y - z >= 4",
        "min x s.t. x + y + z = 1; x, y, z >= 0",
        "min 0 s.t. x - 2y + z <= -1, 0 <= x <= 1, y <= 2, -1 <= z <= 1",
        "min 0 s.t. x + y = 1, y - z = 2, x + z = -1",
    ];
    let mut random = fastrand::Rng::with_seed(19);
    for text in texts {
        let g = summand(text);
        let closed = SeparableProx::of(&g).unwrap_or_else(|| panic!("{text} has no closed form"));
        for _ in 0..25 {
            let v: Vec<f64> = (0..g.dimension).map(|_| 8.0 * random.f64() - 4.0).collect();
            let weight = 10f64.powf(2.0 * random.f64() - 1.0);
            let (u, multipliers) = closed.prox(weight, &v);
            let sum = g.sum().plus_proximal(weight, &v);
            let solved = Constrained { field: None, sum, constraints: &g.constraints }.solve(&v, &[]);
            assert!(distance(&u, &solved.x) < 1e-7, "{text} at {v:?}: {u:?}, not {:?}", solved.x);
            // Multipliers need not be unique, but the force that they make up is.
            let force = |multipliers: &[f64]| {
                let forces = g.constraints.iter().zip(multipliers).map(|(c, mu)| c.function.slope(&u).gradient * *mu);
                forces.fold(crate::formula::Vector::zeros(u.len()), |sum, force| sum + force)
            };
            assert!((force(&multipliers) - force(&solved.multipliers)).norm() < 1e-5, "{text} at {v:?}");
        }
    }
}

#[test]
fn coupled_or_empty_blocks_have_no_closed_form() {
    let texts = [
        "min |x| + |x + y|",
        "min sqrt(x^2 + 4y^2)",
        "min |x| s.t. x + y <= 1",
        "min 0 s.t. x^2 + 2y^2 <= 1",
        "min 0 s.t. x^2 + y^2 >= 1",
        "min 0 s.t. x >= 1, x <= 0",
        "min 0 s.t. x + y = 3; x, y in [0, 1]",
        "min 0 s.t. x + y = 1, x + y = 2",
    ];
    for text in texts {
        assert!(SeparableProx::of(&summand(text)).is_none(), "{text}");
    }
}
