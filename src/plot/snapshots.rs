//! A stored picture of every preset, in `tests/snapshots/`, so that no change alters one unnoticed.
//!
//! `INSTA_UPDATE=always cargo test --lib snapshots` stores the new pictures. Each is the SVG that `proxlab plot`
//! writes, thinned to a size that can be reviewed. Without its three lines of header, a snapshot opens in a browser.

use super::sheet::simplified;
use super::{Palette, Stage, Xy};
use crate::scene::Preset;
use regex::{Captures, Regex};

/// Outlines are simplified as if they were this many times smaller, which moves them by two pixels or so.
const COARSENESS: f64 = 20.0;
/// Of the outlines of one element, and of the shapes of one view, an even sample of at most this many is kept.
const MAX_KEPT: usize = 80;
/// Each is replaced by nothing: the halos of labels, the fills between level lines, and how text is set.
const OMITTED: &str =
    r#"<text [^>]*aria-hidden.*?</text>|<path d="[^"Z]*" fill="[^"]*"/>\n|</?tspan[^>]*>| xml:space="\w+""#;

fn evenly_sampled<T>(items: Vec<T>) -> impl Iterator<Item = T> {
    let stride = items.len().div_ceil(MAX_KEPT).max(1);
    items.into_iter().step_by(stride)
}

fn coarse_outline(coordinates: &str) -> String {
    let numbers: Vec<f64> = coordinates.split(' ').map(|number| number.parse::<f64>().unwrap() / COARSENESS).collect();
    let points: &[Xy] = numbers.as_chunks().0;
    // A marker or an arrowhead has few corners, and needs them all.
    let kept = if points.len() > 10 { simplified(points) } else { points.to_vec() };
    let whole: Vec<String> = kept.iter().flatten().map(|v| ((v * COARSENESS).round() + 0.0).to_string()).collect();
    format!("M{}", whole.join(" "))
}

/// Keeps every label and every layer of the level sets, and a sample of the other shapes.
fn with_fewer_shapes(view: &str) -> String {
    let lines: Vec<&str> = view.split_inclusive('\n').collect();
    let first = lines.iter().position(|line| *line == "</g>\n").filter(|_| view.contains("<clipPath")).unwrap_or(0);
    let is_shape = |i: &usize| *i >= first && (lines[*i].starts_with("<path") || lines[*i].starts_with("<circle"));
    let kept: Vec<usize> = evenly_sampled((0..lines.len()).filter(is_shape).collect()).collect();
    (0..lines.len()).filter(|i| !is_shape(i) || kept.contains(i)).map(|i| lines[i]).collect()
}

fn thinned(svg: &str) -> String {
    const VIEW: &str = "<g transform";
    let svg = Regex::new(OMITTED).unwrap().replace_all(svg, "");
    let svg = svg.split(VIEW).map(with_fewer_shapes).collect::<Vec<_>>().join(VIEW);
    let svg = Regex::new(r#" d="M([^"Z]*)"#).unwrap().replace_all(&svg, |path: &Captures| {
        let outlines: Vec<String> = evenly_sampled(path[1].split('M').collect()).map(coarse_outline).collect();
        format!(" d=\"{}", outlines.join("\n"))
    });
    let whole = |place: &Captures| format!("{}{}", &place[1], place[2].parse::<f64>().unwrap().round() + 0.0);
    Regex::new(r#"( c?[xy]=")([-\d.]+)"#).unwrap().replace_all(&svg, whole).into_owned()
}

/// Lets each coordinate differ by a pixel, since machines differ in the last digits of `exp` and `ln`.
#[derive(Clone)]
struct WithinAPixel;

impl WithinAPixel {
    /// The text without its coordinates, and the coordinates.
    fn split(svg: &str) -> (String, Vec<f64>) {
        let places = Regex::new(r#" (?:d|c?[xy])="([^"]*)""#).unwrap();
        let numbers = |place: Captures| -> Vec<f64> {
            place[1].split([' ', '\n', 'M', 'Z']).filter_map(|number| number.parse().ok()).collect()
        };
        (places.replace_all(svg, "").into_owned(), places.captures_iter(svg).flat_map(numbers).collect())
    }

    fn agree(old: &str, new: &str) -> bool {
        let [(old_text, old), (new_text, new)] = [old, new].map(Self::split);
        old_text == new_text && old.len() == new.len() && old.iter().zip(new).all(|(a, b)| (a - b).abs() <= 1.0)
    }
}

impl insta::Comparator for WithinAPixel {
    fn matches(&self, old: &insta::Snapshot, new: &insta::Snapshot) -> bool {
        old.as_text().zip(new.as_text()).is_some_and(|(old, new)| Self::agree(&old.to_string(), &new.to_string()))
    }

    fn dyn_clone(&self) -> Box<dyn insta::Comparator> {
        Box::new(Self)
    }
}

#[test]
fn every_preset_is_drawn_as_it_was() {
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path("../../tests/snapshots");
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    settings.set_comparator(Box::new(WithinAPixel));
    let is_changed = |preset: &&Preset| {
        let svg = Stage::new(preset.scene().unwrap()).unwrap().svg(&[], Palette::default()).unwrap();
        // insta panics at a change. Catching that lets one run show all the changes.
        let check = || settings.bind(|| insta::assert_snapshot!(preset.id, thinned(&svg)));
        std::panic::catch_unwind(std::panic::AssertUnwindSafe(check)).is_err()
    };
    let changed: Vec<&str> = Preset::all().filter(is_changed).map(|preset| preset.id).collect();
    assert!(changed.is_empty(), "these presets are drawn differently: {changed:?}");
}

#[test]
fn a_moved_point_or_a_changed_label_is_a_change() {
    let old = r#"<path d="M1 2 30 40"/><text x="5" y="6">r = 2</text>"#;
    assert!(WithinAPixel::agree(old, &old.replace("30", "31")));
    for (from, to) in [("30", "32"), ("y=\"6", "y=\"9"), ("= 2", "= 3"), (" 30 40", "")] {
        assert!(!WithinAPixel::agree(old, &old.replace(from, to)), "{from} to {to}");
    }
}
