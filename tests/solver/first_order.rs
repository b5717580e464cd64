//! The first-order methods, against each other and against what theory says of them.

use crate::{close, solve};
use fastrand::Rng;
use proxlab::{Scene, Status, Trace};

fn paths_agree(a: &Trace, b: &Trace, steps: usize) -> bool {
    a.steps.len() > 3 && a.steps.iter().zip(&b.steps).take(steps).all(|(a, b)| close(&a.x, &b.x, 1e-9))
}

/// One LASSO, as data and written out.
fn lasso(random: &mut Rng) -> (Scene, Scene) {
    let mut entry = || f64::from(random.i32(-30..=30)) / 10.0;
    let m: Vec<[f64; 3]> = (0..5).map(|_| [entry(), entry(), entry()]).collect();
    let b: Vec<f64> = (0..5).map(|_| entry()).collect();
    let squares = m.iter().zip(&b).map(|([p, q, r], b)| format!("0.5({p}x{q:+}y{r:+}z{:+})^2 + ", -b));
    let text = format!("min {}0.7|x| + 0.7|y| + 0.7|z|", squares.collect::<String>());
    let data = serde_json::json!({"problem": {"lasso": {"M": m, "b": b, "alpha": 0.7}}});
    (Scene::read(&data.to_string()).unwrap(), Scene::new(text))
}

#[test]
fn each_method_takes_the_same_steps_on_data_as_on_the_typed_problem() {
    let methods: [(&str, &[(&str, f64)]); 6] = [
        ("proximal-gradient", &[("step", 0.01)]),
        ("fista", &[("step", 0.01)]),
        ("subgradient", &[("step", 0.01)]),
        ("chambolle-pock", &[("tau", 0.3), ("sigma", 2.0)]),
        ("douglas-rachford", &[("lambda", 0.1)]),
        ("admm", &[("lambda", 3.0), ("balance", 0.0)]),
    ];
    let mut random = Rng::with_seed(19);
    for _ in 0..10 {
        let (data, typed) = lasso(&mut random);
        let reference = data.clone().run().unwrap().finish();
        for (method, options) in methods {
            let run = |scene: &Scene| {
                let scene = scene.clone().with_method(method).with_start([1.0, -2.0, 0.5]);
                options
                    .iter()
                    .fold(scene, |scene, (name, value)| scene.with_option(*name, *value))
                    .run()
                    .unwrap()
                    .finish()
            };
            assert!(paths_agree(&run(&data), &run(&typed), 12), "{method}");
            let by_default = data.clone().with_method(method).with_option("max_steps", 20_000).run().unwrap().finish();
            let has_arrived = by_default.status == Status::Converged && close(&by_default.x, &reference.x, 1e-5);
            assert!(has_arrived || (method == "subgradient" && by_default.status == Status::StepLimit), "{method}");
        }
    }
}

#[test]
fn the_values_stay_within_the_proved_rates() {
    let mut random = Rng::with_seed(20);
    for _ in 0..10 {
        let (_, typed) = lasso(&mut random);
        let best = typed.clone().run().unwrap().finish();
        let square: f64 = best.x.iter().map(|v| (v - 2.0).powi(2)).sum();
        type Rate = fn(f64) -> f64;
        let rates: [(&str, Rate); 2] = [("proximal-gradient", |k| 0.5 / k), ("fista", |k| 2.0 / (k + 1.0).powi(2))];
        for (method, rate) in rates {
            let scene = typed.clone().with_method(method).with_start([2.0; 3]);
            for step in scene.with_option("search", "backtracking").with_option("step", 5).run().unwrap().skip(1) {
                let bound = square / step.parameter("t").unwrap() * rate(step.k as f64);
                assert!(step.value - best.value <= bound + 1e-7, "{method} at step {}", step.k);
            }
        }
    }
}

#[test]
fn on_a_set_the_proximal_gradient_step_is_the_projected_one() {
    for set in ["x^2 + y^2 <= 1", "x + y <= 1, x - 2y <= 0, x >= -3"] {
        let text = format!("min (x - 2)^2 + 3(y - 1)^2 + xy s.t. {set}");
        let [a, b] = ["proximal-gradient step=0.05", "projected-step lambda=20"]
            .map(|method| solve(method, &text, &[-0.9, -0.3]));
        assert!(paths_agree(&a, &b, 50) && a.status == Status::Converged, "{set}");
        // The method's own work is one gradient a step. The inner solver's is counted apart, and noted.
        let is_iterative = set.contains(',');
        for trace in [a, b] {
            assert_eq!(trace.evaluations.gradient, trace.steps.len() - 1);
            assert_eq!(trace.evaluations.inner > 0, is_iterative);
            assert_eq!(trace.notes.iter().any(|note| note.to_string().contains("inner solver")), is_iterative);
        }
    }
}

#[test]
fn norms_maxima_and_hinges_are_split_off() {
    let texts = [
        "min (x - 3)^2 + (y - 4)^2 + xy/2 + 2sqrt(x^2 + y^2)",
        "min (x - 1)^2 + (y + 1)^2 + 3sqrt((x + y)^2 + 4y^2)",
        "min x^2 + y^2 + 2max(0, 1 - x - 2y) + max(0, 1 + x - y)",
        "min (x - 2)^2 + (y - 1)^2 + max(x + y, x - y, -x) s.t. y >= 0.7",
        "max -(x - 2)^2 - (y - 3)^2 - 4max(|x|, |y|)",
    ];
    for text in texts {
        let reference = solve("multipliers", text, &[2.0, 2.0]);
        for method in ["proximal-gradient", "fista restart=gradient", "douglas-rachford", "admm", "chambolle-pock"] {
            let trace = solve(method, text, &[2.0, 2.0]);
            assert!(
                trace.status == Status::Converged && close(&trace.x, &reference.x, 1e-5),
                "{method} on {text}: {}",
                trace.message
            );
        }
    }
}

#[test]
fn admm_by_variables_takes_the_steps_that_a_student_codes() {
    let trace = solve("admm split=variables lambda=0.8", "min (x - 3)^2 + |z| s.t. x - z = 0", &[0.0, -1.0]);
    let (mut z, mut u) = (-1.0f64, 0.0);
    for step in &trace.steps[1..] {
        let x = (6.0 + 0.8 * (z - u)) / 2.8;
        z = ((x + u).abs() - 1.25).max(0.0).copysign(x + u);
        u += x - z;
        assert!(close(&step.x, &[x, z], 1e-12) && close(&step.multipliers, &[0.8 * u], 1e-12), "step {}", step.k);
    }
    assert!(trace.status == Status::Converged && close(&trace.x, &[2.5, 2.5], 1e-6));

    // A block keeps its own constraints, and their multipliers are reported in the order typed.
    let text = "min (x - 3)^4 + exp(y) + (z - 1)^2 s.t. z <= 0.5, x + y = z, x^2 + y^2 <= 4";
    let [blocks, whole] = ["admm split=variables", "multipliers"].map(|method| solve(method, text, &[0.0; 3]));
    let last = &blocks.steps[blocks.steps.len() - 1];
    assert!(
        close(&blocks.x, &whole.x, 1e-5) && close(&last.multipliers, &whole.multipliers, 1e-4),
        "{}",
        blocks.message
    );
}

#[test]
fn a_split_by_variables_that_cannot_be_made_says_why() {
    let refusals = [
        ("min (x - y)^2 + z^2 s.t. x + z = 1", "x", "must be in one block"),
        ("min x^2 + z^2 s.t. x + z = 1", "q", "none of the variables"),
        ("min x^2 + z^2 s.t. x + z <= 1", "", "two blocks"),
    ];
    for (text, first, cause) in refusals {
        let scene = Scene::new(text).with_method("admm").with_option("split", "variables").with_option("first", first);
        assert!(scene.run().unwrap_err().to_string().contains(cause), "{text}");
    }
}

#[test]
fn dykstra_finds_the_nearest_common_point_and_plain_projections_may_not() {
    let (mut random, mut missed) = (Rng::with_seed(21), 0);
    for _ in 0..30 {
        let mut number = || f64::from(random.i32(-9..=9));
        let (a, b, start) = (number(), number(), [number(), number()]);
        let sets = format!("s.t. {a}x + 4y <= 1, 3x{b:+}y <= 1, (x - 1)^2 + y^2 <= 9");
        let nearest =
            solve("multipliers", &format!("min (x - ({}))^2 + (y - ({}))^2 {sets}", start[0], start[1]), &start);
        let [plain, dykstra] = ["plain", "dykstra"].map(|variant| {
            solve(
                &format!("alternating-projections variant={variant} max_steps=20000"),
                &format!("min 0 {sets}"),
                &start,
            )
        });
        assert!(plain.status == Status::Converged && close(&dykstra.x, &nearest.x, 1e-5), "{sets} from {start:?}");
        missed += usize::from(!close(&plain.x, &nearest.x, 1e-3));
    }
    assert!(missed > 0);
    assert_eq!(
        solve("alternating-projections", "min 0 s.t. x^2 + y^2 <= 1, x >= 2", &[0.0, 3.0]).status,
        Status::Infeasible
    );
}

#[test]
fn each_failure_ends_honestly_and_says_why() {
    let linear = solve("dual-ascent", "min -x - 2y s.t. x + y <= 3, y - x <= 1", &[0.0, 0.0]);
    assert!(linear.status == Status::Stalled && linear.message.to_string().contains("no minimiser"));
    let slow = solve("subgradient", "min |x - 0.3| + 3|y - 0.1|", &[3.0, 1.0]);
    assert!(slow.status == Status::StepLimit && slow.message.to_string().contains("The best point was"));
    let [short, long] =
        ["0.19", "0.21"].map(|t| solve(&format!("proximal-gradient step={t}"), "min 5x^2 + y^2 + |y|", &[1.0, 1.0]));
    assert_eq!([short.status, long.status], [Status::Converged, Status::Diverged]);
}
