//! Random convex problems, each built round a solution that is known from its optimality conditions.

use fastrand::Rng;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Free,
    Curved,
    Polyhedral,
    Equalities,
    Minimax,
    Chebyshev,
    Absolute,
    Field,
}

pub struct Planted {
    pub text: String,
    pub x: Vec<f64>,
    /// They are unique only if nothing is redundant.
    pub multipliers: Vec<f64>,
}

#[derive(Clone, Copy)]
pub struct Recipe {
    pub kind: Kind,
    pub n: usize,
    /// How many constraints, pieces of the maximum past the first, or kinks pass through the solution.
    pub active: usize,
    /// The factors of the objective and of the constraints.
    pub scales: [f64; 2],
    /// Whether one constraint or piece is repeated, and the mean of two is added.
    pub redundant: bool,
}

fn number(random: &mut Rng) -> f64 {
    f64::from(random.i32(-200..=200)) / 100.0
}

fn positive(random: &mut Rng) -> f64 {
    f64::from(random.i32(20..=220)) / 100.0
}

/// A dominant entry `i` keeps the first n of these independent.
fn direction(random: &mut Rng, n: usize, i: usize) -> Vec<f64> {
    (0..n).map(|j| if i == j { 3.0 * n as f64 } else { 0.0 } + number(random)).collect()
}

/// Σ slopeⱼ dⱼ + bend dⱼ², where d is the offset from the solution.
fn bowl(offsets: &[String], slope: &[f64], bend: f64) -> String {
    let term = |(d, slope)| if bend == 0.0 { format!("({slope}){d}") } else { format!("({slope}){d} + {bend}{d}^2") };
    offsets.iter().zip(slope).map(term).collect::<Vec<_>>().join(" + ")
}

pub fn plant(random: &mut Rng, Recipe { kind, n, active, scales: [f_scale, g_scale], redundant }: Recipe) -> Planted {
    let x: Vec<f64> = (0..n).map(|_| number(random)).collect();
    let offsets: Vec<String> = (0..n).map(|j| format!("(x{} - ({}))", j + 1, x[j])).collect();
    // The gradient that the objective must have at the solution, to balance the rest.
    let mut pull = vec![0.0; n];
    let (mut rest, mut multipliers) = (Vec::new(), Vec::new());
    for i in 0..if kind == Kind::Free { 0 } else { active + 2 } {
        let (mut weight, slack) = if i < active { (positive(random), 0.0) } else { (0.0, positive(random)) };
        let mut normal = direction(random, n, i);
        if kind == Kind::Absolute {
            // A kink on one variable. It pulls with any part of its weight where it is met, and else with all of it.
            normal = (0..n).map(|j| f64::from(j == i % n)).collect();
            weight = if i < active { 0.4 * number(random) } else { -1.0 };
        }
        pull.iter_mut().zip(&normal).for_each(|(pull, a)| *pull -= weight * a);
        let is_curved = i % 2 == 0 && matches!(kind, Kind::Curved | Kind::Minimax);
        rest.push(format!("{} - {slack}", bowl(&offsets, &normal, if is_curved { 0.5 } else { 0.0 })));
        multipliers.push(weight * f_scale / g_scale);
    }
    if redundant && !matches!(kind, Kind::Free | Kind::Absolute) {
        rest.extend([format!("0.5({}) + 0.5({})", rest[0], rest[1]), rest[0].clone()]);
    }
    let bends = offsets.iter().map(|d| format!("{}{d}^2", 0.3 + positive(random))).collect::<Vec<_>>().join(" + ");
    let smooth = format!("{} + {bends}", bowl(&offsets, &pull, 0.0));
    let constraints = || {
        // The first constraint, and its copy, may be an equality if it is active.
        let is_equality = |g: &String| kind == Kind::Equalities && active > 0 && *g == rest[0];
        rest.iter()
            .map(|g| format!("\n{g_scale}({g}) {} 0", if is_equality(g) { "=" } else { "<=" }))
            .collect::<String>()
    };
    let text = match kind {
        Kind::Free => {
            let ridge = bowl(&offsets, &direction(random, n, n), 0.0);
            format!("minimize {f_scale}({smooth} + 0.1({ridge})^4 + sqrt(1 + ({ridge})^2))")
        }
        Kind::Minimax => {
            let pieces = rest.iter().chain([&smooth]).map(|piece| format!("{f_scale}({piece})"));
            format!("minimize max({})", pieces.collect::<Vec<_>>().join(", "))
        }
        Kind::Chebyshev => {
            // n + 1 residuals of size 1, whose gradients sum to zero, and one that is smaller.
            let mut rows: Vec<_> = (0..n).map(|i| direction(random, n, i)).collect();
            rows.push((0..n).map(|j| -rows.iter().map(|row| row[j]).sum::<f64>()).collect());
            rows.extend(redundant.then(|| rows[0].clone()));
            let sizes = rows.iter().map(|row| format!("abs({f_scale}({} + 1))", bowl(&offsets, row, 0.0)));
            format!("minimize max({}, abs({f_scale}({} + 0.5)))", sizes.collect::<Vec<_>>().join(", "), offsets[0])
        }
        Kind::Absolute => {
            let kinks = rest.iter().map(|inside| format!(" + {f_scale} abs({inside})"));
            format!("minimize {f_scale}({smooth}){}", kinks.collect::<String>())
        }
        Kind::Field => {
            // The identity and a turn: strongly monotone, and no gradient.
            let turn = number(random);
            let component = |j: usize| {
                let (after, before) = (&offsets[(j + 1) % n], &offsets[(j + n - 1) % n]);
                let turned = if n == 2 {
                    format!("({}){after}", [turn, -turn][j])
                } else {
                    format!("({turn})({after} - {before})")
                };
                format!("{f_scale}(({}) + 2{} + {turned})", pull[j], offsets[j])
            };
            format!("field ({}) subject to {}", (0..n).map(component).collect::<Vec<_>>().join(", "), constraints())
        }
        _ => format!("minimize {f_scale}({smooth}) subject to {}", constraints()),
    };
    Planted { text, x, multipliers }
}
