//! Makes room for labels in print. A halo would need a second, stroked copy of the text, which TikZ cannot draw and a
//! search of a PDF would find twice. So lines are cut where they pass behind a label, as on a map.

use super::drawing::{Colour, Element, Group, Label, corners};
use super::hatching::contains;
use crate::plot::Xy;
use crate::plot::frame::Rect;
use crate::plot::labels::width;
use crate::text::typeset::Run;

/// Level lines, grids and hatching are no wider than this.
const BACKGROUND_WIDTH: f64 = 1.0;

pub fn clear_behind_labels(group: &mut Group, paper: Colour) {
    let mut boxes = Vec::new();
    for element in &mut group.foreground {
        if let Element::Label(label @ Label { halo: true, .. }) = element {
            boxes.push(bounds(label));
            label.halo = false;
        }
    }
    for element in group.background.iter_mut().chain(&mut group.foreground) {
        if let Element::Stroke { lines, pen } = element {
            // A curve is data, and gives way only to the letters themselves.
            let margin = if pen.width > BACKGROUND_WIDTH { -3.0 } else { 0.0 };
            for rect in &boxes {
                *lines = lines.drain(..).flat_map(|line| outside(line, &rect.grown(margin))).collect();
            }
        }
    }
    // A fill cannot be cut, so a label on a strong one is backed with paper.
    let is_on_strong_fill = |rect: &Rect| {
        let middle = [0, 1].map(|i| 0.5 * (rect.min[i] + rect.max[i]));
        group.foreground.iter().any(|element| match element {
            Element::Fill { outlines, colour } if (0.45..1.0).contains(&colour.opacity) => {
                outlines.iter().any(|outline| contains(outline, middle))
            }
            _ => false,
        })
    };
    let outlines = boxes.into_iter().filter(is_on_strong_fill).map(corners).collect();
    group.foreground.push(Element::Fill { outlines, colour: Colour { opacity: 0.85, ..paper } });
    group.foreground.sort_by_key(|element| matches!(element, Element::Label(_)));
}

pub fn bounds(label: &Label) -> Rect {
    // The estimate is for words in a sans serif. Those of a serif are narrower.
    let run_width = |run: &[Run]| width(run, label.size) * if run[0].math { 1.0 } else { 0.87 };
    let width: f64 = label.runs.chunks(1).map(run_width).sum();
    Rect::around([label.at[0] + (0.5 - label.align) * width, label.at[1]], [0.5 * width + 1.5, 0.52 * label.size])
}

/// The parts of a line that lie outside `rect`.
fn outside(line: Vec<Xy>, rect: &Rect) -> Vec<Vec<Xy>> {
    if !Rect::holding(&line).overlaps(rect) {
        return vec![line];
    }
    let (mut parts, mut part) = (Vec::new(), line[..1].to_vec());
    for pair in line.windows(2) {
        if let Some((entry, exit)) = rect.clip_segment(pair[0], pair[1]) {
            part.push(entry);
            parts.push(std::mem::replace(&mut part, vec![exit]));
        }
        part.push(pair[1]);
    }
    parts.push(part);
    parts.iter_mut().for_each(Vec::dedup);
    parts.retain(|part| part.len() > 1);
    parts
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_is_cut_where_it_passes_behind() {
        let rect = Rect { min: [2.0, -1.0], max: [6.0, 1.0] };
        let cut = [vec![[0.0, 0.0], [2.0, 0.0]], vec![[6.0, 0.0], [8.0, 0.0]]];
        assert_eq!(outside(vec![[0.0, 0.0], [8.0, 0.0]], &rect), cut);
        assert_eq!(outside(vec![[0.0, 0.0], [3.0, 0.0], [4.0, 0.0], [8.0, 0.0]], &rect), cut);
        assert!(outside(vec![[3.0, 0.0], [4.0, 0.5]], &rect).is_empty());
    }
}
