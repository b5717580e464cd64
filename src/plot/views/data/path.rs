//! The LASSO's coefficients over α. Each α is solved from the one before, across as many frames as it takes.

use super::{Context, short_name};
use crate::methods::{DataMethod, Given, Iterate};
use crate::plot::axes::{chart, extent, padded};
use crate::plot::frame::Scale;
use crate::plot::sheet::{Marker, Sheet, solid};
use crate::plot::views::{Handle, Panel};
use crate::plot::{Ink, Xy};
use crate::scene::{Layer, Scene};
use crate::text::{number, text};
use std::rc::Rc;

const NODES: usize = 48;

#[derive(Default)]
struct Path {
    /// The solver, and where it stands.
    working: Option<(DataMethod, Iterate)>,
    steps_here: usize,
    /// The coefficients that are not zero, in the units of the table, at each α that is done.
    nodes: Vec<Vec<(usize, f64)>>,
}

impl Path {
    fn work(&mut self, context: &mut Context, alphas: Scale) {
        let design = &context.run.method.design;
        if self.working.as_ref().is_none_or(|(method, _)| !Rc::ptr_eq(&method.design, design)) {
            let method = DataMethod::new(&design.with_alpha(0.1 * alphas.ends[1]), None, &Given::new(), Some(design));
            let working =
                method.ok().map(|method| (method.clone(), method.start(vec![0.0; design.model.tables.dimension()])));
            // At the largest α the solution is zero.
            *self = Self { working, steps_here: 0, nodes: vec![Vec::new()] };
        }
        // The run on view comes first.
        let Some((method, iterate)) = self.working.as_mut().filter(|_| context.run.ending.is_some()) else { return };
        while self.nodes.len() <= NODES && method.prepare(iterate, context.has_time) {
            method.alpha = Some(alphas.value(1.0 - self.nodes.len() as f64 / NODES as f64));
            let Ok(next) = method.next(iterate) else { return };
            (*iterate, self.steps_here) = (next, self.steps_here + 1);
            if iterate.relative.iter().all(|&residual| residual < 1e-4) || self.steps_here >= 400 {
                let coefficients = method.design.model.in_own_units(&iterate.w).coefficients;
                self.nodes.push(coefficients.into_iter().enumerate().filter(|(_, w)| *w != 0.0).collect());
                self.steps_here = 0;
            }
            if !(context.has_time)() {
                break;
            }
        }
    }

    fn value(&self, node: usize, j: usize) -> f64 {
        self.nodes[node].binary_search_by_key(&j, |(j, _)| *j).map_or(0.0, |at| self.nodes[node][at].1)
    }
}

pub fn draw(panel: &mut Panel, context: &mut Context) -> Sheet {
    panel.with_cache(|panel, path: &mut Path| {
        let (top, n) = (context.model().largest_alpha(), context.iterate().x.len());
        let alphas = Scale::log([top * if n > context.model().b.len() { 1e-2 } else { 1e-3 }, top]);
        path.work(context, alphas);
        panel.unfinished = path.nodes.len() <= NODES;

        let (model, answer) = (context.model(), context.run.fitted(usize::MAX).coefficients);
        let mut sizes = vec![0.0f64; n];
        path.nodes.iter().flatten().for_each(|&(j, value)| sizes[j] = sizes[j].max(value.abs()));
        let mut ranked: Vec<usize> = (0..n).filter(|&j| sizes[j] > 0.0).collect();
        ranked.sort_by(|&a, &b| sizes[b].total_cmp(&sizes[a]));
        let heights =
            extent(path.nodes.iter().flatten().map(|(_, value)| *value).chain(answer.iter().copied()).chain([0.0]));
        let across = Scale::log([alphas.ends[0], 1.3 * top]);
        let [x, y] = panel.stable_scales(context, [across, Scale::linear(padded(heights.unwrap_or([0.0; 2]), 0.12))]);
        let mut sheet = chart(context.size, x, y, text!("$α$"), false);

        let curve = |j: usize| {
            (0..path.nodes.len())
                .map(|node| [alphas.value(1.0 - node as f64 / NODES as f64), path.value(node, j)])
                .collect::<Vec<Xy>>()
        };
        ranked.iter().take(80).skip(5).for_each(|&j| _ = sheet.line(curve(j), solid(Ink::Muted.faded(0.45), 1.0)));
        let named: Vec<_> = ranked
            .iter()
            .take(5)
            .enumerate()
            .map(|(i, &j)| (sheet.line(curve(j), solid(Ink::Series(i), 2.0)), j))
            .collect();
        let alpha = context.run.method.alpha.unwrap_or(top).clamp(x.ends[0], x.ends[1]);
        if context.shows(Layer::Cursor) {
            sheet.vertical(alpha, solid(Ink::Accent, 2.0));
            sheet.marker([alpha, y.ends[0]], Marker::Disc, Ink::Accent, 7.0);
        }
        for (i, (pixels, j)) in named.into_iter().enumerate() {
            sheet.marker([alpha, answer[j]], Marker::Disc, Ink::Series(i), 3.5);
            sheet.label_line(&pixels, 0.95 - 0.07 * i as f64, short_name(model, j, 14), Ink::Series(i));
        }
        let frame = sheet.frame;
        let moved = move |scene: Scene, to: Xy| {
            scene.clone().with_alpha(number::rounded(frame.rounded(to)[0])).unwrap_or(scene)
        };
        panel.handle = Some(Handle::track(frame.pixel([alpha, 0.0]), moved));
        sheet
    })
}
