//! A proximal operator by itself: where it sends a point that the user drags, and the regions that it sends to a
//! corner or onto a line. Those regions have area, which is why an ℓ₁ term gives exact zeros.

use crate::methods::StepProx;
use crate::numerics::distance;
use crate::plot::axes::chart;
use crate::plot::frame::{Frame, Scale};
use crate::plot::labels::SMALL_SIZE;
use crate::plot::sheet::{Marker, Sheet, dashed, solid};
use crate::plot::views::{Context, Handle, Panel, symbol};
use crate::plot::{Ink, Shape, Xy};
use crate::scene::Scene;
use crate::text::text;

/// The rank of the operator's Jacobian: 0 where it sends all to one point, 1 where onto a line, and 2 elsewhere.
type Rank = usize;

/// One line across the chart: each stretch of one rank, with the x at which it ends.
type Row = Vec<(Rank, f64)>;

#[derive(Default)]
struct Regions {
    made_for: Option<(u64, f64, [[f64; 2]; 2])>,
    /// From the bottom up, each with its y.
    rows: Vec<(f64, Row)>,
    /// The y of the rows that are still to be found, highest first.
    pending: Vec<f64>,
}

impl StepProx {
    fn of(&mut self, v: &[f64]) -> Vec<f64> {
        self.operator.prox(self.weight, v, v).unwrap_or_else(|_| vec![f64::NAN; v.len()])
    }

    fn rank_at(&mut self, [x, y]: Xy, h: f64) -> Rank {
        let [here, right, above] = [[x, y], [x + h, y], [x, y + h]].map(|v| self.of(&v));
        let [[a, b], [c, d]] = [right, above].map(|there| [0, 1].map(|i| (there[i] - here[i]) / h));
        let (trace, determinant) = (a + d, a * d - b * c);
        if trace < 1e-4 { 0 } else { 2 - usize::from(determinant < 1e-4 * trace) }
    }

    /// `samples` points across, and a bisection between any two that differ.
    fn row(&mut self, across: Scale, y: f64, samples: usize) -> Row {
        let (h, at) = (1e-6 * across.length(), |i: usize| across.value(i as f64 / samples as f64));
        let (mut row, mut rank, mut left) = (Vec::new(), self.rank_at([at(0), y], h), at(0));
        for i in 1..=samples {
            let next = self.rank_at([at(i), y], h);
            // A narrow region may lie between two samples of other ranks.
            for _ in 0..3 {
                if next == rank {
                    break;
                }
                let (mut right, mut beyond) = (at(i), next);
                while right - left > 2e-3 * across.length() {
                    let middle = 0.5 * (left + right);
                    match self.rank_at([middle, y], h) {
                        found if found == rank => left = middle,
                        found => (right, beyond) = (middle, found),
                    }
                }
                row.push((std::mem::replace(&mut rank, beyond), 0.5 * (left + right)));
                left = right;
            }
            (rank, left) = (next, at(i));
        }
        row.push((rank, across.ends[1]));
        row
    }
}

impl Regions {
    /// Says whether all the rows are found.
    fn work(&mut self, prox: &mut StepProx, frame: Frame, context: &mut Context) -> bool {
        // The inner solver is a thousand times as slow as a closed form.
        let (rows, samples) = if prox.operator.inner_evaluations().is_some() { (16, 8) } else { (40, 40) };
        let key = Some((context.run_id, prox.weight, [frame.x.ends, frame.y.ends]));
        if self.made_for != key {
            let pending = (0..=rows).rev().map(|i| frame.y.value(f64::from(i) / f64::from(rows))).collect();
            *self = Self { made_for: key, rows: Vec::new(), pending };
        }
        while let Some(&y) = self.pending.last() {
            let row = prox.row(frame.x, y, samples);
            // Where a region begins or ends, the rows close in on its edge.
            match self
                .rows
                .last()
                .filter(|(below, last)| !have_same_ranks(last, &row) && y - below > 4e-3 * frame.y.length())
            {
                Some((below, _)) => self.pending.push(0.5 * (below + y)),
                None => self.rows.extend(self.pending.pop().map(|y| (y, row))),
            }
            if !(context.has_time)() {
                break;
            }
        }
        self.pending.is_empty()
    }

    /// The outline of each region of this rank.
    fn outlines(&self, wanted: Rank, left_end: f64) -> Vec<Vec<Xy>> {
        let mut outlines = Vec::new();
        let bands: Vec<_> = self.rows.chunk_by(|a, b| have_same_ranks(&a.1, &b.1)).collect();
        for (b, band) in bands.iter().enumerate() {
            // Each band reaches up to the next, so that no gap shows.
            let top = bands.get(b + 1).map(|next| (next[0].0, &band[band.len() - 1].1));
            let rows: Vec<(f64, &Row)> = band.iter().map(|(y, row)| (*y, row)).chain(top).collect();
            for i in (0..band[0].1.len()).filter(|&i| band[0].1[i].0 == wanted) {
                let left = rows.iter().map(|(y, row)| [if i == 0 { left_end } else { row[i - 1].1 }, *y]);
                outlines.push(left.chain(rows.iter().rev().map(|(y, row)| [row[i].1, *y])).collect());
            }
        }
        outlines
    }
}

fn have_same_ranks(a: &Row, b: &Row) -> bool {
    a.iter().map(|(rank, _)| rank).eq(b.iter().map(|(rank, _)| rank))
}

pub fn draw(panel: &mut Panel, context: &mut Context) -> Sheet {
    let Some(mut prox) = context.method.prox(&context.step_context) else {
        return chart(context.size, Scale::linear([0.0, 1.0]), Scale::linear([0.0, 1.0]), Default::default(), false);
    };
    let chosen = context.view.prox_point.as_ref().filter(|point| point.len() == prox.input.len());
    let v = chosen.cloned().unwrap_or_else(|| prox.input.clone());
    let (u, window) = (prox.of(&v), context.view.window.map_or([[-2.0, 2.0]; 2], |window| [window.x, window.y]));
    let names = context.step_context.problem().variables();
    let (mut sheet, at) = if v.len() == 1 {
        let [x, y] = panel.stable_scales(context, [Scale::linear(window[0]); 2]);
        let mut sheet = chart(context.size, x, y, text!("$v$"), false);
        let diagonal = sheet.line(x.ends.map(|t| [t, t]), dashed(Ink::Muted, 1.3));
        let points: Vec<Xy> = (0..=240).map(|i| x.value(f64::from(i) / 240.0)).map(|t| [t, prox.of(&[t])[0]]).collect();
        let curve = sheet.line(points, solid(Ink::Accent, 2.8));
        sheet.label([v[0], u[0]], text!("$prox({}) = {}$", v[0], u[0]), Ink::Text);
        sheet.label_line(&curve, 0.85, text!("$prox(v)$"), Ink::Accent);
        sheet.label_line(&diagonal, 0.12, text!("$v$"), Ink::Muted);
        (sheet, [v[0], u[0]])
    } else {
        let [x, y] = panel.stable_scales(context, with_equal_units(context, window.map(Scale::linear)));
        let mut sheet = chart(context.size, x, y, symbol(&names[0]), false).without_grid();
        let labels = panel.with_cache(|panel, regions: &mut Regions| {
            panel.unfinished = !regions.work(&mut prox, sheet.frame, context);
            let tints = [
                (0, Ink::Accent.faded(0.42), text!("to a corner")),
                (1, Ink::Accent.faded(0.15), text!("onto a line")),
            ];
            tints.map(|(rank, paint, name)| {
                let outlines = regions.outlines(rank, x.ends[0]);
                let boxes = outlines
                    .iter()
                    .map(|outline| crate::plot::frame::Rect::holding(&sheet.pixels(outline.iter().copied())));
                let largest = boxes.max_by(|a, b| (a.size()[0] * a.size()[1]).total_cmp(&(b.size()[0] * b.size()[1])));
                outlines.into_iter().for_each(|outline| sheet.area(outline, paint));
                (largest.map(|rect| [0, 1].map(|i| 0.5 * (rect.min[i] + rect.max[i]))), name)
            })
        });
        let [from, to] = [&v, &u].map(|point| [point[0], point[1]]);
        if distance(&u, &v) > 0.0 {
            sheet.arrow_in_pixels(sheet.frame.pixel(from), sheet.frame.pixel(to), solid(Ink::Path, 2.0));
        }
        sheet.marker(to, Marker::Square, Ink::Infeasible, 4.6);
        sheet.label(to, text!("$prox(v) = {}$", &u[..]), Ink::Infeasible);
        sheet.label(from, text!("$v$"), Ink::Text);
        for (centre, name) in labels {
            centre.into_iter().for_each(|at| sheet.labels.fixed(at, 0.5, &name, Ink::Accent, SMALL_SIZE));
        }
        (sheet, from)
    };
    let (handle, frame) = (sheet.frame.pixel(at), sheet.frame);
    if frame.rect.contains(handle) {
        sheet.push(Shape::Disc { at: handle, radius: 12.0, paint: Ink::Path.faded(0.13) });
    }
    sheet.marker(at, Marker::Disc, Ink::Path, 4.8);
    panel.handle = Some(Handle::track(handle, move |mut scene: Scene, to| {
        scene.view.prox_point = Some(frame.rounded(to)[..v.len()].to_vec());
        scene
    }));
    sheet
}

/// Widens one range until both have the same units, so that a projection looks orthogonal.
fn with_equal_units(context: &Context, scales: [Scale; 2]) -> [Scale; 2] {
    let size = chart(context.size, scales[0], scales[1], Default::default(), false).frame.rect.size();
    let unit = (scales[0].length() / size[0]).max(scales[1].length() / size[1]);
    [0, 1].map(|i| Scale::linear([-0.5, 0.5].map(|side| scales[i].value(0.5) + side * unit * size[i])))
}
