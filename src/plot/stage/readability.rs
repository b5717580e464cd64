//! Every picture can be read: its labels stand apart, it shows what it names, and it hides what it is told to.

use super::Stage;
use crate::methods::View;
use crate::plot::frame::Frame;
use crate::plot::labels::tests::{collision, words};
use crate::plot::{Ink, Shape, Size};
use crate::scene::{Layer, LevelLines, Preset, Scene, Window};

const THUMBNAIL: Size = Size { width: 240.0, height: 170.0, ratio: 1.0 };
/// A figure 7 cm wide.
const COLUMN: Size = Size { width: 300.0, height: 260.0, ratio: 1.0 };
const LARGE: Size = Size { width: 660.0, height: 500.0, ratio: 1.0 };

struct Drawn {
    shapes: Vec<Shape>,
    frame: Frame,
}

impl Drawn {
    fn labels(&self) -> Vec<String> {
        self.shapes.iter().filter_map(words).collect()
    }

    fn says(&self, words: &str) -> bool {
        self.labels().join(" ").contains(words)
    }

    /// How much of the frame's width the widest solid line of this ink spans.
    fn span_of(&self, ink: Ink) -> f64 {
        let span = |shape: &Shape| match shape {
            Shape::Line { points, stroke } if stroke.paint.ink == ink && stroke.width > 2.0 => {
                crate::plot::Rect::holding(points).size()[0] / self.frame.rect.size()[0]
            }
            _ => 0.0,
        };
        self.shapes.iter().map(span).fold(0.0, f64::max)
    }
}

fn solved(scene: Scene) -> Stage {
    let mut stage = Stage::new(scene).unwrap();
    stage.work(&mut || true);
    stage
}

fn change(stage: &mut Stage, change: impl FnOnce(&mut crate::scene::ViewState)) {
    let mut scene = stage.scene().clone();
    change(&mut scene.view);
    stage.set(scene).unwrap();
}

/// `work` bounds the time of a view that is refined over several frames.
fn draw_within(stage: &mut Stage, view: Option<View>, size: Size, work: usize) -> Drawn {
    change(stage, |state| state.panels = view.iter().map(|view| view.id().into()).collect());
    let panel = view.map_or(0, |view| 1 + stage.views().1.iter().position(|shown| *shown == view).unwrap());
    let mut budget = 0..work;
    let shapes = stage.draw(panel, size, &mut || budget.next().is_some()).unwrap().0.shapes;
    Drawn { shapes, frame: stage.panels[panel].frame.unwrap() }
}

fn draw(stage: &mut Stage, view: Option<View>) -> Drawn {
    draw_within(stage, view, LARGE, usize::MAX)
}

#[test]
fn in_no_view_of_any_preset_do_labels_overlap_or_leave_the_frame() {
    for preset in Preset::all() {
        let mut stage = solved(preset.scene().unwrap());
        // Labels crowd round the last steps.
        for (size, step) in [(LARGE, stage.k()), (COLUMN, usize::MAX), (THUMBNAIL, 1)] {
            change(&mut stage, |view| (view.step, view.main) = (step, None));
            for view in stage.views().0.into_iter().map(Some).chain([None]) {
                let drawn = draw_within(&mut stage, view, size, 10);
                assert_eq!(collision(&drawn.shapes, size.rect()), None, "{view:?} of {} at {size:?}", preset.id);
                assert!(!drawn.labels().is_empty(), "{view:?} of {} at {size:?}", preset.id);
            }
        }
    }
}

#[test]
fn the_graph_holds_the_curve_of_every_subproblem_and_stays_still() {
    let problems =
        ["min x^2 s.t. x >= 1", "min 1000 (x - 3)^2 s.t. x <= 1", "min x s.t. x^2 <= 4", "min exp(x) s.t. x >= -2"];
    let methods = ["smoothed-penalty", "barrier", "multipliers", "exterior-penalty"];
    for (text, method) in problems.iter().flat_map(|text| methods.map(|method| (text, method))) {
        let mut stage = solved(Scene::new(*text).with_method(method));
        let first = draw(&mut stage, None).frame;
        for step in [0, 1, 2, 5, usize::MAX] {
            change(&mut stage, |view| view.step = step);
            let drawn = draw(&mut stage, None);
            assert!(drawn.span_of(Ink::Accent) > 0.1 && drawn.frame == first, "{method} on {text} at step {step}");
        }
    }
}

#[test]
fn the_penalty_curve_holds_the_only_constraint_and_stays_still() {
    let problems = ["min x^2 s.t. x >= 1", "min (x - 9)^2 + y^2 s.t. x >= 1", "min x + y s.t. x^2 + y^2 <= 400"];
    let methods = ["smoothed-penalty", "barrier", "multipliers", "exterior-penalty"];
    for (text, method) in problems.iter().flat_map(|text| methods.map(|method| (text, method))) {
        let mut stage = solved(Scene::new(*text).with_method(method));
        let first = draw(&mut stage, Some(View::Penalty)).frame;
        for step in [0, 1, 2, 5, usize::MAX] {
            change(&mut stage, |view| view.step = step);
            let drawn = draw(&mut stage, Some(View::Penalty));
            assert!(drawn.says("μ1 =") && drawn.frame == first, "{method} on {text} at step {step}");
        }
    }
}

fn bowl() -> Stage {
    let mut scene = Scene::new("min x^2 + 2y^2 s.t. x + y >= 1").with_start([-1.5, 1.0]);
    (scene.view.window, scene.view.step) = (Some(Window { x: [-2.0, 2.0], y: [-2.0, 2.0] }), 2);
    scene.view.levels = crate::scene::Levels::Objective;
    solved(scene)
}

#[test]
fn a_level_line_carries_the_value_that_the_function_has_there() {
    for lines in [LevelLines::Auto, LevelLines::Round, LevelLines::Equal, LevelLines::Chosen(vec![4.0, 1.25, 2.0])] {
        let mut stage = bowl();
        change(&mut stage, |view| view.level_lines = lines.clone());
        let with = draw(&mut stage, None);
        change(&mut stage, |view| view.hide = vec![Layer::LevelValues]);
        let without = draw(&mut stage, None).shapes;
        let values: Vec<&Shape> = with.shapes.iter().filter(|shape| !without.contains(shape)).collect();
        assert!((3..=7).contains(&values.len()), "{lines:?}: {values:?}");
        for shape in values {
            let Shape::Label { at, .. } = shape else { panic!("{shape:?}") };
            let ([x, y], said) = (with.frame.data(*at), words(shape).unwrap().parse::<f64>().unwrap());
            let allowed = if lines == LevelLines::Auto { 0.05 } else { 1e-3 };
            assert!((x * x + 2.0 * y * y - said).abs() < allowed * said, "{lines:?}: {said} at ({x}, {y})");
        }
    }
    let mut stage = bowl();
    change(&mut stage, |view| view.level_lines = LevelLines::Chosen(vec![-1.0]));
    assert!(draw(&mut stage, None).says("no chosen level"));
}

/// The numbers that are written in `drawn` and not among the `others`, each with its place in the plane.
fn numbers(drawn: &Drawn, others: &[Shape]) -> Vec<(f64, [f64; 2])> {
    let number = |shape: &Shape| match shape {
        Shape::Label { at, .. } => Some((words(shape)?.replace('−', "-").parse().ok()?, drawn.frame.data(*at))),
        _ => None,
    };
    drawn.shapes.iter().filter(|shape| !others.contains(shape)).filter_map(number).collect()
}

#[test]
fn level_lines_carry_the_objective_as_typed_whichever_way_they_run() {
    let cases = [("max 3x + 2y", [3.0, 2.0]), ("max 4y", [0.0, 4.0]), ("min 4y + 0.01x", [0.01, 4.0])];
    for ((goal, slope), lines) in cases.iter().flat_map(|case| [(case, None), (case, Some(vec![2.0, 6.0, 10.0]))]) {
        let mut scene = Scene::new(format!("{goal} s.t. 0 <= x <= 3, 0 <= y <= 3")).with_method("interior-point");
        scene.view.window = Some(Window { x: [-1.0, 4.0], y: [-1.0, 4.0] });
        scene.view.level_lines = lines.clone().map_or(LevelLines::Equal, LevelLines::Chosen);
        let mut stage = solved(scene);
        let with = draw(&mut stage, None);
        change(&mut stage, |view| view.hide = vec![Layer::LevelValues]);
        let values = numbers(&with, &draw(&mut stage, None).shapes);
        assert!(values.len() >= 3, "{goal}: {values:?}");
        for (said, [x, y]) in values {
            assert!((slope[0] * x + slope[1] * y - said).abs() < 0.02, "{goal}: {said} at ({x}, {y})");
            assert!(lines.as_ref().is_none_or(|chosen| chosen.contains(&said)), "{goal}: {said}");
        }
    }
}

#[test]
fn a_coefficient_is_written_on_its_own_row() {
    let mut stage = solved(Preset::named("sparse-truth").unwrap().scene().unwrap());
    change(&mut stage, |view| view.step = usize::MAX);
    let coefficients = stage.run.data().unwrap().fitted(usize::MAX).coefficients;
    for size in [LARGE, COLUMN] {
        change(&mut stage, |view| view.hide = Vec::new());
        let with = draw_within(&mut stage, None, size, usize::MAX);
        change(&mut stage, |view| view.hide = vec![Layer::Labels]);
        let values = numbers(&with, &draw_within(&mut stage, None, size, usize::MAX).shapes);
        assert!(values.len() >= 4, "{values:?}");
        for (said, [_, row]) in values {
            let own = coefficients[row.round() as usize - 1];
            assert!((row - row.round()).abs() < 0.1 && (said - own).abs() < 1e-3 * own.abs(), "{said} in row {row}");
        }
    }
}

#[test]
fn each_layer_takes_its_own_part_away() {
    let picture = |hide: Vec<Layer>| {
        let mut stage = solved(Scene::new("min x^2 + 9y^4 - sqrt(x + 2) s.t. x + y >= 1").with_start([-1.9, 2.0]));
        change(&mut stage, |view| (view.hide, view.step) = (hide, 1));
        let (main, chart) = (draw(&mut stage, None), draw(&mut stage, Some(View::Convergence)));
        (stage.panels[0].raster.bytes().to_vec(), main, chart.shapes.len())
    };
    let (pixels, whole, chart) = picture(Vec::new());
    for (layer, gone) in
        [(Layer::Labels, "start"), (Layer::Path, "start"), (Layer::Arrows, "∇f"), (Layer::Solution, "x∗")]
    {
        assert!(whole.says(gone) && !picture(vec![layer]).1.says(gone), "{layer:?}");
    }
    assert!(picture(vec![Layer::InnerPath]).1.shapes.len() < whole.shapes.len());
    assert_eq!(picture(vec![Layer::Cursor]).2, chart - 1);
    assert!(picture(vec![Layer::Stripes]).0 != pixels);
    let paper = |pixels: &[u8]| pixels.chunks(4).filter(|pixel| **pixel == [255; 4]).count() * 4;
    assert!(paper(&pixels) == 0 && 2 * paper(&picture(vec![Layer::Shading]).0) > pixels.len());
}

#[test]
fn with_the_solution_hidden_no_picture_depends_on_the_steps_to_come() {
    for id in ["corner", "central-path", "one-variable", "armijo", "lasso-plane", "ulloa-1", "two-firms"] {
        let pictures = [3, 1000].map(|max_steps| {
            let mut scene = Preset::named(id).unwrap().scene().unwrap().with_option("max_steps", max_steps);
            (scene.view.step, scene.view.window, scene.view.hide) = (2, None, vec![Layer::Solution]);
            let mut stage = solved(scene);
            let views = stage.views().0.into_iter().filter(|view| !matches!(view, View::OptionMap | View::StartMap));
            views.map(Some).chain([None]).map(|view| (view, draw(&mut stage, view).shapes)).collect::<Vec<_>>()
        });
        for (short, long) in pictures[0].iter().zip(&pictures[1]) {
            assert!(short == long, "{:?} of {id}", short.0);
        }
    }
}

#[test]
fn the_large_view_is_always_on_show() {
    let mut stage = bowl();
    for (main, large) in [("surface", Some(View::Surface)), ("levels", None), ("hull", None)] {
        change(&mut stage, |view| view.main = Some(main.into()));
        assert_eq!((stage.large_view(), stage.views().1.len()), (large, 2));
    }
}

#[test]
fn a_slice_in_the_boundary_of_a_constraint_does_not_violate_it() {
    let says_violated = |constraint: &str, z: f64| {
        let text = format!("min x^2 + y^2 + (z + 1)^2 s.t. {constraint}");
        draw(&mut solved(Scene::new(text).with_start([1.0, 1.0, z])), None).says("violated")
    };
    assert!(!says_violated("z >= 0", -1e-12) && !says_violated("z = 0", 1e-12) && says_violated("z >= 0", -1e-3));
}

#[test]
fn a_map_says_how_its_runs_ended_and_how_far_it_has_come() {
    let slow = Scene::new("min x^2 + 30y^2").with_method("descent").with_start([1.0, 1.0]).with_option("max_steps", 5);
    let mut stage = solved(slow);
    let unfinished = draw_within(&mut stage, Some(View::OptionMap), LARGE, 0);
    assert!(
        unfinished.says("computing: 0%") && unfinished.shapes.iter().any(|shape| matches!(shape, Shape::Area { .. }))
    );
    let finished = draw(&mut stage, Some(View::OptionMap));
    assert!(finished.says("over 5 steps") && !finished.says("computing"));

    let mut wells = Scene::new("min (x^2 - 4)^2").with_method("descent").with_start([1.5]);
    wells.view.window = Some(Window { x: [-0.5, 3.0], y: [0.0, 20.0] });
    assert!(draw(&mut solved(wells), Some(View::StartMap)).says("A at −2, outside"));
}

#[test]
fn the_chart_of_a_run_that_diverges_still_shows_its_first_steps() {
    let mut stage = solved(Preset::named("step-too-long").unwrap().scene().unwrap());
    let [low, high] = draw(&mut stage, Some(View::Convergence)).frame.y.ends;
    assert!(low <= 1.0 && high > 1e20, "{low} to {high}");
}

#[test]
fn the_residuals_of_admm_are_written_as_its_pseudocode_has_them() {
    for (id, residual) in [("admm-blocks", "Ax + Bz − c"), ("lasso-plane", "Ax − w − c")] {
        let mut stage = solved(Preset::named(id).unwrap().scene().unwrap());
        assert!(draw(&mut stage, Some(View::Residuals)).says(residual), "{id}");
    }
}

#[test]
fn the_path_of_the_minimisers_is_hidden_with_the_solution_that_it_ends_at() {
    for method in ["smoothed-penalty", "exterior-penalty", "barrier"] {
        let scene = Scene::new("min (x^2 + 2y^2)/10 s.t. x + y >= 3").with_method(method).with_start([4.0, 4.0]);
        let has_path = |hide: Vec<Layer>| {
            let mut scene = scene.clone();
            (scene.view.hide, scene.view.window) = (hide, Some(Window { x: [0.0, 4.5], y: [0.0, 4.5] }));
            let is_path =
                |shape: &Shape| matches!(shape, Shape::Line { stroke, .. } if stroke.paint.ink == Ink::Accent);
            draw(&mut solved(scene), None).shapes.iter().any(is_path)
        };
        assert!(has_path(Vec::new()) && !has_path(vec![Layer::Solution]), "{method}");
    }
}
