use super::*;
use crate::text::text;

const CANVAS: Rect = Rect { min: [0.0; 2], max: [300.0, 200.0] };

pub fn words(shape: &Shape) -> Option<String> {
    let Shape::Label { runs, .. } = shape else { return None };
    Some(runs.iter().map(|run| run.text.as_str()).collect())
}

/// The first label that leaves the `canvas` or overlaps another.
pub fn collision(shapes: &[Shape], canvas: Rect) -> Option<String> {
    let labels: Vec<(String, Rect)> = shapes.iter().filter_map(|shape| words(shape).zip(label_box(shape))).collect();
    labels.iter().enumerate().find_map(|(i, (own, rect))| {
        let overlap = labels[..i].iter().find(|(_, other)| other.overlaps(rect));
        let outside = (!canvas.grown(0.01).holds(rect)).then(|| format!("“{own}” leaves its frame"));
        outside.or(overlap.map(|(other, _)| format!("“{own}” overlaps “{other}”")))
    })
}

#[test]
fn no_requests_can_make_labels_collide() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..200 {
        let mut labels = Labels::new(CANVAS.grown(-20.0));
        for _ in 0..30 {
            let at = [400.0 * random.f64() - 50.0, 300.0 * random.f64() - 50.0];
            let text = text!("{}", "word ".repeat(random.usize(1..4).pow(2)));
            match random.u8(..6) {
                0 => labels.set(at, 0.5, runs(&text), Ink::Text, SMALL_SIZE),
                1 => labels.fixed(at, 1.0, &text, Ink::Text, LABEL_SIZE),
                2 => labels.key(&text, Ink::Text),
                3 => labels.note(&text, Ink::Muted),
                4 => labels.level_value(vec![at], runs(&text)),
                _ => labels.beside(vec![at], &text, Ink::Text),
            }
        }
        let shapes = labels.placed_within(CANVAS, Layers::default());
        assert!(!shapes.is_empty());
        assert_eq!(collision(&shapes, CANVAS), None);
    }
}

#[test]
fn in_a_crowd_the_first_labels_stand_close_the_next_get_leaders_and_the_last_go() {
    let mut labels = Labels::new(CANVAS);
    for i in 0..40_usize {
        labels.beside(vec![CANVAS.centre()], &text!("point {}", i), Ink::Text);
    }
    let shapes = labels.placed_within(CANVAS, Layers::default());
    let placed: Vec<String> = shapes.iter().filter_map(words).collect();
    assert!((5..40).contains(&placed.len()) && placed[..3] == ["point 0", "point 1", "point 2"], "{placed:?}");
    for (i, shape) in shapes.iter().enumerate() {
        let is_far = label_box(shape).is_some_and(|rect| !rect.grown(15.0).contains(CANVAS.centre()));
        assert_eq!(is_far, i > 0 && matches!(shapes[i - 1], Shape::Line { .. }), "{shape:?}");
    }
}

#[test]
fn a_long_note_is_broken_into_lines_and_loses_no_word() {
    let (mut labels, note) = (Labels::new(CANVAS), "a note that is a good deal longer than its frame is wide");
    labels.note(&text!("{}", note), Ink::Text);
    let lines: Vec<String> = labels.placed_within(CANVAS, Layers::default()).iter().filter_map(words).collect();
    assert_eq!((lines.len(), lines.join(" ")), (2, note.into()));
}
