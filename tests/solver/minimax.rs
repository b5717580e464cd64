use crate::{close, scene, solve};
use proxlab::{Scene, Status};

const METHODS: [&str; 8] = [
    "zang",
    "bertsekas-smoothing",
    "log-sum-exp",
    "han",
    "murray-overton",
    "charalambous-conn",
    "gigola-gomez",
    "minimax-steepest",
];
const CB3: &str = "min max(x^4 + y^2, (2-x)^2 + (2-y)^2, 2exp(y-x))";
const CB2: &str = "min max(x^2 + y^4, (2-x)^2 + (2-y)^2, 2exp(y-x))";

/// Classical problems, with their usual starts and optimal values.
#[rustfmt::skip]
const CLASSICAL: &[(&str, &str, &[f64], f64)] = &[
    ("DEM", "min max(5x+y, -5x+y, x^2+y^2+4y)", &[1.0, 1.0], -3.0),
    ("QL", "min max(x^2+y^2, x^2+y^2+10(-4x-y+4), x^2+y^2+10(-x-2y+6))", &[-1.0, 5.0], 7.2),
    ("LQ", "min max(-x-y, -x-y+x^2+y^2-1)", &[-0.5, -0.5], -std::f64::consts::SQRT_2),
    ("Mifflin 1", "min -x+20max(x^2+y^2-1, 0)", &[0.8, 0.6], -1.0),
    ("Mifflin 2", "min -x+2(x^2+y^2-1)+1.75|x^2+y^2-1|", &[-1.0, -1.0], -1.0),
    ("Crescent", "min max(x^2+(y-1)^2+y-1, -x^2-(y-1)^2+y+1)", &[-1.5, 2.0], 0.0),
    ("Madsen", "min max(|x^2+y^2+xy|, |sin(x)|, |cos(y)|)", &[3.0, 1.0], 0.6164324356),
    ("Rosenbrock", "min max(|10(y-x^2)|, |1-x|)", &[-1.2, 1.0], 0.0),
    ("Polak 1", "min max(exp(0.001x^2+(y-1)^2), exp(0.001x^2+(y+1)^2))", &[50.0, 0.05], std::f64::consts::E),
    ("Rosen-Suzuki", "min x^2+y^2+2z^2+u^2-5x-5y-21z+7u + 10max(0, x^2+y^2+z^2+u^2+x-y+z-u-8, x^2+2y^2+z^2+2u^2-x-u-10, 2x^2+y^2+z^2+2x-y-u-5)", &[0.0; 4], -44.0),
    ("Wong 1", "min (x-10)^2+5(y-12)^2+z^4+3(u-11)^2+10v^6+7w^2+t^4-4wt-10w-8t + 10max(0, 2x^2+3y^4+z+4u^2+5v-127, 7x+3y+10z^2+u-v-282, 23x+y^2+6w^2-8t-196, 4x^2+y^2-3xy+2z^2+5w-11t)", &[1.0, 2.0, 0.0, 4.0, 0.0, 1.0, 1.0], 680.6300573),
    ("Wong 2", "min x1^2+x2^2+x1x2-14x1-16x2+(x3-10)^2+4(x4-5)^2+(x5-3)^2+2(x6-1)^2+5x7^2+7(x8-11)^2+2(x9-10)^2+(x10-7)^2+45 + 10max(0, 4x1+5x2-3x7+9x8-105, 10x1-8x2-17x7+2x8, -8x1+2x2+5x9-2x10-12, 3(x1-2)^2+4(x2-3)^2+2x3^2-7x4-120, 5x1^2+8x2+(x3-6)^2-2x4-40, 0.5(x1-8)^2+2(x2-4)^2+3x5^2-x6-30, x1^2+2(x2-2)^2-2x1x2+14x5-6x6, -3x1+6x2+12(x9-8)^2-7x10)", &[2.0, 3.0, 5.0, 5.0, 1.0, 2.0, 7.0, 3.0, 6.0, 10.0], 24.3062091),
    ("MAXQ", "min max(x1^2, x2^2, x3^2, x4^2, x5^2, x6^2, x7^2, x8^2, x9^2, x10^2)", &[1.0, 2.0, 3.0, 4.0, 5.0, -6.0, -7.0, -8.0, -9.0, -10.0], 0.0),
    ("MAXL", "min max(|x1|, |x2|, |x3|, |x4|, |x5|, |x6|, |x7|, |x8|, |x9|, |x10|)", &[1.0, 2.0, 3.0, 4.0, 5.0, -6.0, -7.0, -8.0, -9.0, -10.0], 0.0),
    ("Goffin", "min 5max(x1, x2, x3, x4, x5) - x1 - x2 - x3 - x4 - x5", &[-2.0, -1.0, 0.0, 1.0, 2.0], 0.0),
    ("maximin", "max min(x, y, 4 - x - 2y)", &[0.0, 0.0], 1.0),
    ("scaled up", "min 1e6 max(x^2 + y^4, (2-x)^2 + (2-y)^2, 2exp(y-x))", &[2.0, 2.0], 1952224.494),
];

#[test]
fn the_defaults_solve_the_classical_problems() {
    let mut misses = Vec::new();
    for method in METHODS {
        for (name, text, start, best) in CLASSICAL {
            let trace = solve(method, text, start);
            if trace.status != Status::Converged || !close(&[trace.value], &[*best], 1e-6) {
                misses.push(format!(
                    "{method} on {name}: {} at {} after {}",
                    trace.status,
                    trace.value,
                    trace.steps.len()
                ));
            }
        }
    }
    assert!(misses.is_empty(), "{misses:#?}");
}

#[test]
fn the_weights_put_zero_in_the_hull_of_the_active_gradients() {
    // At (1, 1) the gradients are (4, 2), (−2, −2) and (−2, 2).
    for method in METHODS {
        assert!(close(&solve(method, CB3, &[2.0, 2.0]).weights, &[1.0 / 3.0, 0.5, 1.0 / 6.0], 1e-6), "{method}");
    }
}

#[test]
fn each_method_takes_its_own_steps() {
    let paths = METHODS.map(|method| {
        solve(&format!("{method} max_steps=4"), CB2, &[2.0, 2.0])
            .steps
            .into_iter()
            .flat_map(|step| step.x)
            .collect::<Vec<_>>()
    });
    assert!((0..paths.len()).all(|i| (0..i).all(|j| !close(&paths[i], &paths[j], 1e-6))));
}

#[test]
fn steepest_descent_jams_without_epsilon_and_is_not_called_converged() {
    let (_, text, start, _) = CLASSICAL[0];
    let trace = solve("minimax-steepest epsilon=0", text, start);
    assert!(
        trace.status == Status::Stalled
            && close(&trace.x, &[0.0, 0.0], 1e-9)
            && trace.message.to_string().contains("jammed")
    );
}

#[test]
fn osborne_watson_solves_a_linear_fit_in_one_step_and_a_nonlinear_one_quickly() {
    let line = solve("osborne-watson", "min max(|y|, |x + y - 1|, |2x + y - 4|, |2x + y - 4|)", &[5.0, 5.0]);
    assert!(line.steps.len() == 2 && close(&line.x, &[2.0, -0.5], 1e-12));
    let text = "min max(|x - 1|, |x exp(y) - 2.5|, |x exp(2y) - 7.6|, |x exp(3y) - 20|)";
    let (curve, reference) = (solve("osborne-watson", text, &[1.0, 0.5]), solve("log-sum-exp", text, &[1.0, 0.5]));
    assert!(curve.status == Status::Converged && curve.steps.len() < 15 && close(&curve.x, &reference.x, 1e-6));
}

#[test]
fn han_takes_constraints() {
    for (text, start, x) in [
        ("min max(x^2 + y^2, (x-2)^2 + y^2) s.t. (x-1)^2 + (y-3)^2 <= 4, x <= 5", [6.0, -2.0], [1.0, 1.0]),
        ("min max(x + y, x - 2y, -x) s.t. x^2 + y^2 = 2, y <= 0", [0.5, -2.0], [-1.0, -1.0]),
        ("min max(1e3 x, 1e3 y) s.t. 1e-3 xy >= 1e-3, x >= 0, x + y <= 9, 2x + 2y <= 18", [0.5, 0.7], [1.0, 1.0]),
    ] {
        let trace = solve("han", text, &start);
        assert!(trace.status == Status::Converged && close(&trace.x, &x, 1e-6), "{text}: {:?}", trace.x);
    }
    assert_eq!(solve("han", "min max(x, y) s.t. x + y >= 1, x + y <= 0", &[3.0, 1.0]).status, Status::Infeasible);
    assert_eq!(solve("han", "min max(x, y) s.t. x^2 + y^2 <= 1, x >= 2", &[3.0, 1.0]).status, Status::Infeasible);
    assert_eq!(solve("han", "min max(x, y) s.t. x <= y", &[3.0, 1.0]).status, Status::Unbounded);
}

#[test]
fn bertsekas_needs_no_small_r() {
    assert_eq!(solve("bertsekas-smoothing r_factor=1", CB2, &[2.0, 2.0]).status, Status::Converged);
    assert_eq!(solve("zang r_factor=1", CB2, &[2.0, 2.0]).status, Status::Stalled);
}

#[test]
fn all_four_variants_of_gigola_gomez_converge() {
    for variant in ["search=exact", "direction=steepest", "direction=steepest search=exact"] {
        for text in [CB2, CB3] {
            assert_eq!(
                solve(&format!("gigola-gomez {variant}"), text, &[1.0, -0.1]).status,
                Status::Converged,
                "{variant} on {text}"
            );
        }
    }
}

#[test]
fn the_step_counts_come_near_the_published_ones() {
    // The published points are right to about 1e-4 (Charalambous and Conn) and 1e-5 (Ulloa).
    for (method, text, published) in [
        ("charalambous-conn tolerance=1e-4", CB3, 6),
        ("charalambous-conn tolerance=1e-4", CB2, 8),
        ("gigola-gomez tolerance=1e-5", CB3, 17),
        ("gigola-gomez tolerance=1e-5", CB2, 13),
    ] {
        let trace = solve(method, text, &[1.0, -0.1]);
        assert!(
            trace.status == Status::Converged && (trace.steps.len() - 1).abs_diff(published) <= 5,
            "{method} on {text}: {}",
            trace.steps.len() - 1
        );
    }
}

#[test]
fn the_structure_picks_the_method_and_a_misfit_names_others() {
    let default = |text: &str| Scene::new(text).with_option("max_steps", 0).run().unwrap().finish().method;
    assert_eq!(default("max min(x, 1 - x)"), "log-sum-exp");
    assert_eq!(default("min |x - 1| + 2|x| + x^2"), "l1-smoothing");
    assert_eq!(default("min max(x, y) s.t. x + y >= 1"), "han");
    assert_eq!(default("min min(x^2, (x-1)^2)"), "proximal-point");
    assert_eq!((default("min x^4"), default("field (y, -x) s.t. x^2 <= 1")), ("descent", "proximal-point"));
    for (method, text, cause, other) in [
        ("zang", "min |x| + |y|", "sum of absolute values", "l1-smoothing"),
        ("l1-smoothing", CB2, "needs a sum", "zang"),
        ("osborne-watson", CB2, "absolute values", "han"),
        ("gigola-gomez", "min max(x, y) s.t. x + y >= 1", "no constraints", "han"),
        ("han", "min x^2 + y^2", "maximum of smooth functions", "smoothed-penalty"),
    ] {
        let message = scene(method, text, &[0.0, 0.0]).run().err().unwrap().to_string();
        assert!(message.contains(cause) && message.contains(other), "{message}");
    }
}

#[test]
fn a_weighted_sum_of_absolute_values_is_solved_exactly_enough() {
    let trace = solve("l1-smoothing", "min 0.5(x - 3)^2 + 0.5(y - 0.5)^2 + |x| + 2|y|", &[0.0, 2.0]);
    assert!(
        trace.status == Status::Converged
            && close(&trace.x, &[2.0, 0.0], 1e-7)
            && close(&trace.weights, &[1.0, 0.25], 1e-6)
    );
}

#[test]
fn evaluations_are_counted_for_every_method() {
    for method in proxlab::methods() {
        let texts = [
            crate::CORNER,
            "min max(|x - 1|, |x^2 + y|, |y|)",
            "min |x| + |y - x^2|",
            "min x^4 + y^2",
            "min x^2 + |x - y|",
            "min 0 s.t. x >= 1, y >= x",
        ];
        let trace = texts.iter().find_map(|text| scene(method.id(), text, &[0.0, 0.5]).run().ok()).unwrap().finish();
        let counts: Vec<_> = trace.steps.iter().map(|step| step.evaluations).collect();
        assert!(
            counts[0].function == 0 && counts.windows(2).all(|pair| pair[1].function >= pair[0].function),
            "{}",
            method.id()
        );
        let (values, gradients) = (trace.evaluations.function, trace.evaluations.gradient);
        let takes_only_proxes =
            ["alternating-projections", "douglas-rachford", "admm", "chambolle-pock"].contains(&method.id());
        assert!(values > 0 && values >= gradients && (gradients == 0) == takes_only_proxes, "{}", method.id());
    }
    // One gradient at the start and one at each iterate, and nothing for the driver's checks.
    let han = solve("han", CB2, &[2.0, 2.0]);
    assert_eq!((han.evaluations.gradient, han.evaluations.hessian), (han.steps.len(), 0));
}

#[test]
fn osborne_watson_needs_its_box_when_too_few_residuals_are_active() {
    let (_, text, start, best) = CLASSICAL[6];
    let trace = solve("osborne-watson", text, start);
    assert!(trace.status == Status::Converged && close(&[trace.value], &[best], 1e-8), "{}", trace.message);
    assert_eq!(solve("osborne-watson bound=never", text, start).status, Status::StepLimit);
}

#[test]
fn a_fall_without_end_along_a_kink_is_unbounded() {
    for method in METHODS {
        assert_eq!(solve(method, "min max(x + y^2, x - y)", &[1.0, 1.0]).status, Status::Unbounded, "{method}");
    }
}

#[test]
fn a_maximum_whose_pieces_would_be_huge_is_left_to_a_general_method() {
    let (pieces, shared) = ((0..400).map(|i| format!("{i}x")), (0..400).map(|i| format!("(y-{i})^2")));
    let text = format!("min max({}) + {}", pieces.collect::<Vec<_>>().join(","), shared.collect::<Vec<_>>().join("+"));
    let trace = Scene::new(text).run().unwrap().finish();
    assert!(
        trace.method == "proximal-point" && trace.status == Status::Converged && close(&trace.x[1..], &[199.5], 1e-8)
    );
}
