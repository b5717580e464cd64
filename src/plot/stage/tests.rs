use super::*;
use crate::plot::Shape;
use crate::problem::Problem;
use crate::scene::{Statement, Window};

const SIZE: Size = Size { width: 240.0, height: 200.0, ratio: 1.0 };

fn solved(scene: Scene) -> Option<Stage> {
    let mut stage = Stage::new(scene).ok()?;
    stage.work(&mut || true);
    Some(stage)
}

fn shapes(stage: &mut Stage, panel: usize) -> Vec<Shape> {
    let mut budget = 0..30;
    stage.draw(panel, SIZE, &mut || budget.next().is_some()).unwrap().0.shapes
}

fn words(stage: &mut Stage) -> String {
    let label = |shape| {
        if let Shape::Label { runs, .. } = shape {
            runs.into_iter().map(|run| run.text).collect()
        } else {
            String::new()
        }
    };
    shapes(stage, 0).into_iter().map(label).collect::<Vec<String>>().join(" ")
}

#[test]
fn every_view_of_every_method_survives_awkward_problems() {
    let problems = [
        "min 5",
        "min ln(x - 5) + y s.t. y >= 0",
        "min x s.t. x^2 <= -1",
        "min 1/x - y s.t. x + y <= 1, 1 <= 2",
        "min x + y s.t. x = y",
        "min exp(x^2 + y^2 + z^2) s.t. x >= 3, y <= 1e9, z = 1e-9",
        "max sqrt(x) s.t. 0 <= x <= 1e300",
        "min max(x, x, 1e300 y)",
        "min max(|sqrt(x)|, |1/y|)",
        "min max(|x|, |0x|)",
        "min |x| + |floor(y)|",
        "min max(x + y + z, -z) s.t. x^2 = 0",
        "field (1/x, sqrt(y)) s.t. x + y = 1",
        "field (0, 0) s.t. x^2 + y^2 >= 1",
        "field (y, z, 1e300x) s.t. x >= 0",
        "field -x",
        "min -x^4",
    ];
    for (text, method) in problems.iter().flat_map(|text| crate::methods().map(move |method| (text, method))) {
        let n = Problem::parse(text).unwrap().dimension();
        let scene =
            Scene::new(*text)
                .with_method(method.id)
                .with_option("max_steps", 12)
                .with_start(vec![f64::from(n == 3); n]);
        let Some(mut stage) = solved(scene) else { continue };
        for (i, view) in stage.views().0.into_iter().enumerate() {
            let mut scene = stage.saved();
            (scene.view.panels, scene.view.step, scene.view.follow) =
                (vec![view.id().into()], [0, 1, 99][i % 3], i % 2 == 1);
            stage.set(scene).unwrap();
            let (step_context, own) = (stage.step_context().unwrap(), stage.run.typed().unwrap().method());
            let _ = (own.pseudocode(&step_context), (step_context.k > 0).then(|| own.guarantees(&step_context)));
            for shape in [0, 1].into_iter().flat_map(|panel| shapes(&mut stage, panel)) {
                let points = match shape {
                    Shape::Line { points, .. } | Shape::Area { points, .. } => points,
                    Shape::Disc { at, .. } | Shape::Label { at, .. } => vec![at],
                };
                assert!(
                    points.iter().flatten().all(|v| v.abs() < 1e3),
                    "{} of {} on {text}: {points:?}",
                    view.id(),
                    method.id
                );
            }
        }
    }
}

#[test]
fn a_view_says_what_it_cannot_show() {
    let at = |text: &str, x: f64| {
        let mut scene = Scene::new(text).with_start([x, 0.0]);
        scene.view.window = Some(Window { x: [x - 1.0, x + 1.0], y: [-1.0, 1.0] });
        words(&mut solved(scene).unwrap())
    };
    assert!(at("min sin(x)^2 + cos(x)^2 + 0y", 0.0).contains("constant in this view: 1"));
    assert!(at("min x^2 + y^2 s.t. x <= -5, y <= 9", 0.0).contains("g1 violated in all this view"));
    assert!(at("min x^2 + y^2 s.t. x <= -5, y <= 9", 0.0).contains("g2 satisfied in all this view"));
    assert!(at("min ln(x) + y", -3.0).contains("no value in this view"));
    assert!(at("min x^2 + y^2 s.t. x + y <= 0.2", 0.0).contains("g1 = 0"));
}

#[test]
fn typing_keeps_what_still_suits_the_problem() {
    let scene =
        Scene::new("min x^2 + y^2 s.t. x >= 1").with_method("multipliers").with_option("r", 3).with_start([-1.0, 2.0]);
    let mut stage = solved(scene.with_option("mu", vec![2.0])).unwrap();
    assert!(
        stage.retype("min x^2 +").is_err()
            && matches!(&stage.scene().problem, Statement::Text(text) if text.ends_with(">= 1"))
    );
    stage.retype("min x^2 + y^2 s.t. x >= 1, y >= 1").unwrap();
    assert_eq!((stage.saved().start, stage.saved().method.as_deref()), (Some(vec![-1.0, 2.0]), Some("multipliers")));
    stage.retype("min y^2 - ln(x) s.t. x <= 1").unwrap();
    assert!(stage.saved().start.unwrap()[0] > 0.0 && stage.saved().options["r"] == 3);

    let mut stage = solved(Scene::new("min x^2 s.t. x >= 1").with_option("r", 3).with_option("beta", 2)).unwrap();
    stage.retype("min max(x^2, 1 - x)").unwrap();
    assert!(stage.saved().method.as_deref() == Some("log-sum-exp") && stage.saved().options["r"] == 3);
}

/// Types `text` over the problem, letter by letter.
fn type_out(stage: &mut Stage, text: &str) {
    text.char_indices().for_each(|(end, _)| _ = stage.retype(&text[..end]));
    stage.retype(text).unwrap();
}

#[test]
fn half_typed_text_costs_no_choice_of_any_preset() {
    for preset in crate::scene::Preset::all() {
        let mut stage = Stage::new(preset.scene().unwrap()).unwrap();
        let (before, Statement::Text(text)) = (stage.saved(), stage.scene().problem.clone()) else { continue };
        type_out(&mut stage, &text);
        assert_eq!((stage.saved(), stage.retyping_notes()), (before, &[][..]), "{}", preset.id);
    }
}

#[test]
fn a_method_that_had_to_give_way_is_named_and_comes_back() {
    let scene = Scene::new("min x^2 + y^2 s.t. x + y >= 1").with_method("sqp").with_option("hessian", "bfgs");
    let mut stage = Stage::new(scene).unwrap();
    stage.retype("min x^2 + y^2 s.t. y >= 1 + |x|").unwrap();
    let note = stage.retyping_notes()[0].clone();
    assert!(note.to_string().starts_with("sqp does not fit") && note.with_labels().starts_with("Sequential QP does"));
    stage.set(stage.scene().clone().with_option("max_steps", 50).with_option("beta", 4)).unwrap();
    stage.retype("min x^2 + y^2 s.t. x + y >= 2").unwrap();
    let options = serde_json::Value::Object(stage.saved().options);
    assert_eq!((stage.run.info().id, options), ("sqp", serde_json::json!({ "hessian": "bfgs", "max_steps": 50 })));
}

#[test]
fn a_start_is_dropped_where_it_has_become_a_trap() {
    let mut stage = Stage::new(Scene::new("min (x - 1)^2 + (y - 2)^2").with_start([0.0, 0.0])).unwrap();
    stage.retype("min x^4 + y^4 - 4x y").unwrap();
    assert_eq!((&stage.scene().start, stage.retyping_notes().len()), (&None, 1));

    let mut stage = Stage::new(Scene::new("min x^4 + y^4 - 4x y").with_start([0.0, 0.0])).unwrap();
    stage.retype("min x^4 + y^4 - 5x y").unwrap();
    assert_eq!(stage.scene().start, Some(vec![0.0, 0.0]));
}

#[test]
fn the_paths_of_pinned_runs_take_the_place_of_the_arrows() {
    let pinned = crate::scene::Preset::named("ulloa-experiment").unwrap().scene().unwrap();
    let mut alone = pinned.clone();
    alone.view.compare.clear();
    assert_eq!([alone, pinned].map(|scene| words(&mut solved(scene).unwrap()).contains('∇')), [true, false]);
}

#[test]
fn the_window_holds_a_pinned_path_that_is_solved_in_a_later_frame() {
    let mut stage = Stage::new(crate::scene::Preset::named("lima-experiment").unwrap().scene().unwrap()).unwrap();
    while stage.run.status().is_none() {
        stage.work(&mut || false);
    }
    assert!(stage.work(&mut || true));
    let frame = stage.plane().frame(stage.scene.view.window.unwrap(), stage.main_size);
    let mut steps = stage.pinned.iter().flat_map(|other| &other.run).flat_map(|run| &run.steps()[..50]);
    assert!(steps.all(|step| frame.rect.contains(frame.pixel([step.x[0], step.x[1]]))));
}

#[test]
fn the_window_does_not_depend_on_how_fast_the_run_is_solved() {
    for id in ["corner", "central-path", "two-firms", "maratos", "two-sets"] {
        let mut scene = crate::scene::Preset::named(id).unwrap().scene().unwrap();
        scene.view.window = None;
        let mut slow = Stage::new(scene.clone()).unwrap();
        slow.draw(0, Size { width: 900.0, ..SIZE }, &mut || false);
        while !slow.work(&mut {
            let mut budget = 0..2;
            move || budget.next().is_some()
        }) {}
        assert_eq!(slow.scene.view.window, solved(scene).unwrap().scene.view.window, "{id}");
    }
}

#[test]
fn a_figure_holds_the_path_that_only_a_wide_screen_showed() {
    let mut scene = Scene::new("min (x - 3)^2 + y^2").with_start([0.0, 0.0]);
    (scene.view.window, scene.view.framed) = (Some(Window { x: [-1.0, 1.0], y: [-1.0, 1.0] }), true);
    let mut wide = Stage::new(scene.clone()).unwrap();
    wide.main_size = Size { width: 900.0, ..SIZE };
    let figure = wide.svg(&[], Palette::default()).unwrap();
    assert_eq!(wide.scene.view.window, scene.view.window);
    assert!(figure == solved(scene).unwrap().svg(&[], Palette::default()).unwrap());
}

#[test]
fn the_normal_cone_stays_beside_a_pinned_run() {
    let json = r#"{"problem": "field (x - 2, y - 2) s.t. x <= 1, y <= 1", "start": [0, 0],
        "view": {"compare": [{"method": "projected-step"}]}}"#;
    let is_cone = |shape: &Shape| matches!(shape, Shape::Area { paint, .. } if paint.ink == crate::plot::Ink::Cone);
    assert!(shapes(&mut solved(Scene::read(json).unwrap()).unwrap(), 0).iter().any(is_cone));
}

#[test]
fn pixels_painted_from_the_caches_are_those_painted_from_nothing() {
    let scene_of = |id: &str| crate::scene::Preset::named(id).unwrap().scene().unwrap();
    let pixels = |stage: &mut Stage| stage.draw(0, SIZE, &mut || true).unwrap().1.bytes().to_vec();
    for id in ["corner", "central-path", "ulloa-1", "least-deviations", "two-firms", "rosen-suzuki", "two-sets"] {
        let mut stage = solved(scene_of(id)).unwrap();
        pixels(&mut stage);
        let changes: [fn(&mut Scene); 4] = [
            |scene| scene.view.step += 1,
            |scene| scene.view.levels = crate::scene::Levels::Objective,
            |scene| scene.view.window = Some(Window { x: [-3.0, 3.0], y: [-2.5, 2.5] }),
            |scene| scene.problem = Statement::Text(text_of(scene).replacen('2', "4", 1)),
        ];
        for change in changes {
            let mut scene = stage.saved();
            change(&mut scene);
            stage.set(scene).unwrap();
            stage.work(&mut || true);
            let cached = pixels(&mut stage);
            stage.set_palette(stage.palette());
            assert!(cached == pixels(&mut stage), "{id}");
        }
    }
}

fn text_of(scene: &Scene) -> &str {
    if let Statement::Text(text) = &scene.problem { text } else { "" }
}

/// Whether the pixel of the main view that shows `at` is one of the two greys of the stripes.
fn is_striped(stage: &mut Stage, at: [f64; 2]) -> bool {
    let frame = stage.plane().frame(stage.scene.view.window.unwrap(), SIZE);
    let ([x, y], greys) = (frame.pixel(at).map(|v| v as usize), stage.palette().undefined());
    let raster = stage.draw(0, SIZE, &mut || true).unwrap().1;
    greys.iter().any(|grey| raster.bytes()[4 * (y * raster.width + x)..][..3] == *grey)
}

fn in_a_fixed_window(text: &str, method: &str, start: &[f64]) -> Option<Stage> {
    let mut scene = Scene::new(text).with_method(method).with_start(start).with_option("max_steps", 3);
    (scene.view.window, scene.view.step) = (Some(Window { x: [-2.0, 2.0], y: [-2.0, 2.0] }), 2);
    solved(scene)
}

#[test]
fn where_any_formula_has_no_value_no_levels_are_shown() {
    let problems = [
        "min (x - 3)^2 + (y - 3)^2 st sqrt(x) + sqrt(y) <= 2.5",
        "min x^2 + y^2 st ln(x) + y = 1",
        "min x - ln(x) + y^2",
        "min max(y^2 - sqrt(x), x)",
        "field (x - 3, y - 1) st -ln(x) <= 1",
    ];
    for (text, method) in problems.iter().flat_map(|text| crate::methods().map(move |method| (text, method.id))) {
        let Some(mut stage) = in_a_fixed_window(text, method, &[1.0, 1.0]) else { continue };
        for levels in [crate::scene::Levels::Subproblem, crate::scene::Levels::Objective] {
            stage.scene.view.levels = levels;
            assert!(is_striped(&mut stage, [-1.0, 0.5]), "{method} on {text}");
            let stripe = crate::plot::css(Palette::default().undefined()[1]);
            assert!(stage.svg(&["levels".into()], Palette::default()).unwrap().contains(&stripe));
        }
        assert!(!is_striped(&mut stage, [1.0, 0.5]), "{method} on {text}");
    }
}

#[test]
fn the_graph_and_the_surface_leave_out_what_a_constraint_leaves_undefined() {
    let of_objective = |text: &str, start: &[f64]| {
        let mut stage = in_a_fixed_window(text, "smoothed-penalty", start).unwrap();
        (stage.scene.view.levels, stage.scene.view.panels) = (crate::scene::Levels::Objective, vec!["surface".into()]);
        stage
    };
    assert!(words(&mut of_objective("min x^2 st sqrt(x) <= 1", &[1.0])).contains("g1 has no value in the grey region"));
    let [whole, half] = ["x^2", "sqrt(x)"].map(|g| of_objective(&format!("min y st {g} <= 9"), &[1.0, 1.0]));
    let [whole, half] = [whole, half].map(|mut stage| shapes(&mut stage, 1).len());
    assert!(10 * half < 6 * whole, "{half} of {whole} facets");

    let said = words(&mut of_objective("min x^2 + y^2 st sqrt(x) <= 9", &[1.0, 1.0]));
    assert!(
        said.contains("g1 has no value in the striped") && said.contains("g1 satisfied wherever defined"),
        "{said}"
    );
    let across_a_pole = words(&mut of_objective("min x^2 + y^2 st 1/x <= 0.01", &[-1.0, 1.0]));
    assert!(!across_a_pole.contains("in all this view"), "{across_a_pole}");
}
