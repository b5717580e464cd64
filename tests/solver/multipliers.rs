use crate::{CORNER, close, scene, solve};
use proxlab::Status;

pub const TYPE_TWO: [&str; 7] =
    ["exponential", "log-barrier", "hyperbolic-barrier", "exp-log", "log-exp", "quadratic-log", "quadratic-reciprocal"];

/// Both constraints are linear, so the dual function has a closed form.
const QUADRATIC: &str = "min (x-2)^2 + (y-1)^2 s.t. x + y <= 1, x - y <= 0.5";

fn dual([a, b]: [f64; 2]) -> f64 {
    2.0 * a + 0.5 * b - ((a + b).powi(2) + (a - b).powi(2)) / 4.0
}

/// The maximiser of a concave function on an interval, by golden sections.
fn argmax(f: impl Fn(f64) -> f64, [mut low, mut high]: [f64; 2]) -> f64 {
    for _ in 0..70 {
        let (a, b) = (high - 0.618 * (high - low), low + 0.618 * (high - low));
        if f(a) < f(b) { low = a } else { high = b }
    }
    low
}

#[test]
fn the_new_multipliers_are_a_proximal_step_on_the_dual() {
    let bregman = |f: fn(f64) -> f64, slope: fn(f64) -> f64| move |s: f64, mu: f64| f(s) - f(mu) - slope(mu) * (s - mu);
    let kullback_leibler = |s: f64, mu: f64| s * (s / mu).ln() - s + mu;
    // β = 8 is large enough never to double.
    let softplus = |s: f64, mu: f64| s * (s / mu).ln() + (8.0 - s) * ((8.0 - s) / (8.0 - mu)).ln();
    let hyperbolic = bregman(|s| -2.0 * (s * (8.0 - s)).sqrt(), |s| (2.0 * s - 8.0) / (s * (8.0 - s)).sqrt());
    type Distance<'a> = &'a dyn Fn(f64, f64) -> f64;
    let distances: [(&str, Distance); 11] = [
        ("multipliers", &|s, mu| (s - mu).powi(2) / 2.0),
        ("multipliers kernel=cosh", &|s, mu| (s - mu) * (s - mu).asinh() - (s - mu).hypot(1.0) + 1.0),
        ("multipliers kernel=power", &|s, mu| (s - mu).powi(4) / 4.0),
        ("rescaling", &kullback_leibler),
        ("rescaling theta=log-barrier", &|s, mu| s - mu - mu * (s / mu).ln()),
        ("rescaling theta=hyperbolic-barrier", &|s, mu| (s.sqrt() - mu.sqrt()).powi(2)),
        ("rescaling widths=ben-tal-zibulevsky", &|s, mu| mu * kullback_leibler(s, mu)),
        ("shifted-al1 beta=8", &hyperbolic),
        ("shifted-al1 beta=8 theta=softplus", &softplus),
        ("shifted-al2", &kullback_leibler),
        ("shifted-al2 theta=log-barrier", &|s, mu| s / mu - 1.0 - (s / mu).ln()),
    ];
    for (method, distance) in distances {
        let trace = solve(&format!("{method} r=2 mu=0.3;1.5 max_steps=3"), QUADRATIC, &[0.0, 0.0]);
        for pair in trace.steps.windows(2) {
            let (mu, r) = (&pair[0].multipliers, pair[1].parameter("r").unwrap());
            let objective = |a: f64, b: f64| dual([a, b]) - r * (distance(a, mu[0]) + distance(b, mu[1]));
            let best_b = |a: f64| argmax(|b| objective(a, b), [1e-9, 7.9]);
            let a = argmax(|a| objective(a, best_b(a)), [1e-9, 7.9]);
            assert!(close(&pair[1].multipliers, &[a, best_b(a)], 1e-6), "{method} at step {}", pair[1].k);
        }
    }
}

#[test]
fn the_exponential_slides_exactly_as_it_scales() {
    for text in [CORNER, "min x^2 + (y-1)^2 s.t. x >= 1, y <= 40, x + y = 3"] {
        let [slid, scaled] = ["shifted-al2", "rescaling"]
            .map(|method| solve(&format!("{method} mu=0.4 r=0.7 r_factor=0.9"), text, &[3.0, -1.0]));
        assert!(slid.steps.len() == scaled.steps.len() && slid.steps.len() > 5);
        assert!(
            slid.steps
                .iter()
                .zip(&scaled.steps)
                .take(40)
                .all(|(a, b)| close(&a.x, &b.x, 1e-11) && close(&a.multipliers, &b.multipliers, 1e-10))
        );
    }
}

#[test]
fn every_kernel_converges_from_an_infeasible_start() {
    let mut methods: Vec<String> = TYPE_TWO
        .iter()
        .flat_map(|theta| {
            ["rescaling", "shifted-al2", "rescaling widths=ben-tal-zibulevsky"]
                .map(|method| format!("{method} theta={theta}"))
        })
        .collect();
    methods.extend(
        [
            "multipliers kernel=cosh",
            "multipliers kernel=power",
            "multipliers proximal=2",
            "shifted-al1 theta=softplus",
            "shifted-al1 theta=laplace",
            "shifted-al1 theta=ln(1+e^y)",
            "shifted-al2 theta=-ln(1-y) proximal=1",
        ]
        .map(String::from),
    );
    for method in methods {
        for (text, best) in
            [(CORNER, 1.0), ("min (x-2)^2 + (y-1)^2 s.t. x^2/4 + y^2 <= 1, x = 2y - 1, y <= 30", 1.393464980689302)]
        {
            let trace = solve(&method, text, &[8.0, -6.0]);
            assert!(
                trace.status == Status::Converged && close(&[trace.value], &[best], 1e-6),
                "{method} on {text}: {}",
                trace.message
            );
        }
    }
}

#[test]
fn a_multiplier_that_has_decayed_comes_back() {
    // The huge first μ₁ drives the iterate far inside the second constraint, which is active at the solution.
    for theta in TYPE_TWO {
        let trace = solve(&format!("rescaling theta={theta} mu=500;1e-30 r_factor=0.8"), CORNER, &[0.0, 0.5]);
        assert!(
            trace.status == Status::Converged && close(&trace.multipliers, &[2.0 / 3.0; 2], 1e-6),
            "{theta}: {}",
            trace.message
        );
    }
}

#[test]
fn r_shrinks_only_after_a_step_that_lags() {
    let trace = solve("multipliers r=50", CORNER, &[3.0, 3.0]);
    let mut seen = [false; 2];
    for steps in trace.steps.windows(3).filter(|steps| steps[1].violation > 1e-6) {
        let lagged = steps[1].violation > steps[0].violation / 4.0;
        assert_eq!(
            steps[2].parameter("r").unwrap() / steps[1].parameter("r").unwrap(),
            if lagged { 0.25 } else { 1.0 }
        );
        seen[usize::from(lagged)] = true;
    }
    assert_eq!(seen, [true; 2]);
}

#[test]
fn beta_doubles_until_half_of_it_covers_the_multiplier_and_the_mean_obeys_its_bound() {
    let trace = solve("shifted-al1", "min (x-2.5)^2 + (y-2)^2 s.t. x + y <= 1.5", &[0.0, 1.0]);
    assert_eq!(trace.steps.last().unwrap().list("betas"), [8.0]);
    let (mut weighted, mut total) = (0.0, 0.0);
    for step in &trace.steps[1..] {
        let (r, mean) = (step.parameter("r").unwrap(), step.list("ergodic_mean"));
        (weighted, total) = (weighted + step.x[0] / r, total + 1.0 / r);
        assert!(close(&mean[..1], &[weighted / total], 1e-14));
        assert!((mean[0] - 2.5).powi(2) + (mean[1] - 2.0).powi(2) - 4.5 <= step.list("ergodic_bound")[0]);
    }
}

#[test]
fn options_that_do_not_suit_the_method_are_refused() {
    for (method, cause) in [
        ("rescaling theta=softplus", "is of type I"),
        ("shifted-al1 theta=exp(y)-1", "is of type II"),
        ("shifted-al1 theta=zang-2", "not strictly convex"),
        ("shifted-al1 mu=0.5", "below β/2"),
        ("shifted-al2 mu=0", "must be positive"),
        ("multipliers mu=-1", "cannot be negative"),
        ("multipliers mu=1;2;3", "3 entries"),
    ] {
        let message = scene(method, CORNER, &[0.0, 0.0]).run().err().unwrap().to_string();
        assert!(message.contains(cause), "{method}: {message}");
    }
}
