use super::drawing::{Element, Label, POINTS_PER_PIXEL, Pen};
use super::*;
use crate::plot::Stage;
use crate::plot::frame::Rect;
use crate::scene::{Preset, Scene};

const CORNER: &str = "minimize (x-2)^2 + (y-1)^2 subject to x^2 <= y, x + y <= 2";

fn on_paper(width: &str, views: &[&str]) -> FigureOptions {
    let views = views.iter().map(|&id| id.into()).collect();
    FigureOptions { views, width: Some(width.into()), step: Some(3), ..FigureOptions::default() }
}

fn mono(views: &[&str]) -> FigureOptions {
    FigureOptions { mono: true, ..on_paper("8cm", views) }
}

fn finished(scene: Scene) -> Stage {
    let mut stage = Stage::new(scene).unwrap();
    stage.work(&mut || true);
    stage
}

fn drawn(stage: &mut Stage, options: &FigureOptions) -> Drawing {
    stage.drawing(FigureFormat::Pdf, options, &mut || true).unwrap()
}

fn elements(drawing: &Drawing) -> impl Iterator<Item = &Element> {
    drawing.groups.iter().flat_map(|group| group.background.iter().chain(&group.foreground))
}

fn labels(elements: &[Element]) -> impl Iterator<Item = &Label> {
    elements.iter().filter_map(|element| if let Element::Label(label) = element { Some(label) } else { None })
}

#[test]
fn at_any_width_the_type_is_8_or_9_points_and_the_views_fill_the_page_without_overlap() {
    let mut stage = finished(Scene::new(CORNER));
    let all = ["levels", "penalty", "convergence", "parameters", "surface"];
    for (centimetres, count) in [4, 7, 12, 17].into_iter().flat_map(|width| (1..=5).map(move |n| (width, n))) {
        let options = on_paper(&format!("{centimetres}cm"), &all[..count]);
        let style = options.style(FigureFormat::Pdf).unwrap();
        let layout = stage.layout(&options.views, style.medium).unwrap();
        // With more views, the titles are enough.
        let drawing =
            if count == 2 { drawn(&mut stage, &options) } else { Drawing::new(&layout, style, String::new()) };
        assert!((drawing.points()[0] - f64::from(centimetres) * 72.0 / 2.54).abs() < 1e-6);
        for label in drawing.groups.iter().flat_map(|group| labels(&group.foreground)) {
            assert!([8.0, 9.0].iter().any(|size| (label.size * POINTS_PER_PIXEL - size).abs() < 1e-9));
        }
        let rect = |&PlacedView { at, size, .. }| Rect { min: at, max: [at[0] + size[0], at[1] + size[1]] };
        let titles = labels(&drawing.groups[0].foreground).map(|title| knockout::bounds(title).grown(-1.5));
        let rects: Vec<Rect> = layout.views.iter().map(rect).chain(titles).collect();
        let page = Rect { min: [0.0; 2], max: drawing.size };
        for (i, rect) in rects.iter().enumerate() {
            assert!(page.contains(rect.min) && page.contains(rect.max), "{count} views at {centimetres} cm");
            assert!(rects[..i].iter().all(|other| !other.overlaps(&rect.grown(-1e-6))), "{count} at {centimetres} cm");
        }
    }
}

#[test]
fn every_preset_in_mono_is_opaque_black_and_white_with_its_labels_on_the_page() {
    for preset in Preset::all() {
        let mut stage = Stage::new(preset.scene().unwrap()).unwrap();
        stage.reach(4);
        let mut ids: Vec<&str> = stage.views().1.iter().map(|view| view.id()).collect();
        // The maps take seconds.
        ids.retain(|id| !["map", "starts"].contains(id));
        ids.push("levels");
        let drawing = drawn(&mut stage, &mono(&ids));
        for element in elements(&drawing) {
            let (Element::Fill { colour, .. }
            | Element::Disc { colour, .. }
            | Element::Stroke { pen: Pen { colour, .. }, .. }
            | Element::Label(Label { colour, .. })) = element;
            assert!(colour.opacity == 1.0 && [[0; 3], [255; 3]].contains(&colour.rgb), "{}", preset.id);
        }
        for group in &drawing.groups {
            let page = Rect { min: group.at.map(|v| -v), max: [0, 1].map(|i| drawing.size[i] - group.at[i]) };
            for label in labels(&group.foreground) {
                let bounds = knockout::bounds(label).grown(-1.5);
                assert!(page.contains(bounds.min) && page.contains(bounds.max), "{}: {:?}", preset.id, label.runs);
            }
        }
        assert!(!drawing.to_tikz().unwrap().contains("U+"), "{}", preset.id);
    }
}

#[test]
fn ticks_stand_on_the_infeasible_side() {
    for (relation, outward) in [("<=", 1.0), (">=", -1.0)] {
        let scene = format!(
            r#"{{"problem": "min x + y^2 st x^2 + y^2 {relation} 1", "view": {{"window": {{"x": [-2, 2], "y": [-2, 2]}}}}}}"#
        );
        let options = FigureOptions { hide: vec!["labels".into()], ..mono(&["levels"]) };
        let drawing = drawn(&mut finished(Scene::read(&scene).unwrap()), &options);
        let group = &drawing.groups[1];
        let Some(Element::Stroke { lines: ticks, .. }) = group.background.last() else { panic!("no ticks") };
        let [width, height] = group.frame.size();
        let radius = |[x, y]: [f64; 2]| (x - width / 2.0).hypot(y - height / 2.0) / (height / 4.0);
        assert!(ticks.len() > 50);
        assert!(ticks.iter().all(|tick| outward * (radius(tick[0]) - 1.0) > -0.01));
        assert!(ticks.iter().all(|tick| outward * (radius(tick[1]) - radius(tick[0])) > 0.0));
    }
}

#[test]
fn curves_that_differ_in_colour_differ_in_their_dashes() {
    let mut stage = finished(Scene::new(CORNER).with_method("multipliers"));
    let mut pens = |options: &FigureOptions| {
        let mut pens: Vec<Pen> = Vec::new();
        for element in elements(&drawn(&mut stage, options)) {
            match element {
                Element::Stroke { pen, .. } if pen.width > 1.42 && !pens.contains(pen) => pens.push(*pen),
                _ => {}
            }
        }
        pens
    };
    let (coloured, black) = (pens(&on_paper("8cm", &["convergence"])), pens(&mono(&["convergence"])));
    assert_eq!((coloured.len(), black.len()), (3, 3));
    assert!((0..3).all(|i| black[i].dashes != black[(i + 1) % 3].dashes));
}

#[test]
fn the_options_of_a_figure_leave_the_scene_and_the_next_figure_alone() {
    let mut stage = finished(Scene::new(CORNER));
    let (plain, scene) = (drawn(&mut stage, &on_paper("7cm", &[])).to_svg(), stage.saved().to_json());
    let hide = vec!["title, solution".into()];
    let other = drawn(&mut stage, &FigureOptions { hide, levels: Some("1, 2".into()), ..on_paper("9cm", &[]) });
    assert!(plain.contains("Level sets") && !other.to_svg().contains("Level sets"));
    assert_eq!(stage.saved().to_json(), scene);
    assert_eq!(drawn(&mut stage, &on_paper("7cm", &[])).to_svg(), plain);
}
