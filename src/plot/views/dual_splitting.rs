//! Douglas–Rachford on the dual, run on its own, under the points p + λ(c − Bw) of ADMM.

use super::{Context, Panel};
use crate::methods::{DualSplitting, Mark, dual_splitting, key};
use crate::plot::axes::{chart, extent, padded};
use crate::plot::frame::Scale;
use crate::plot::sheet::{Marker, Sheet, dashed, solid};
use crate::plot::{Ink, Xy};
use crate::text::text;

const MOST: usize = 60;

pub fn draw(panel: &mut Panel, context: &mut Context) -> Sheet {
    panel.with_cache(|panel, (made_for, dual): &mut (Option<(u64, usize)>, DualSplitting)| {
        let (step_context, count) = (&context.step_context, (context.step_context.steps.len() - 1).min(MOST));
        if made_for.replace((context.run_id, count)) != Some((context.run_id, count)) {
            *dual = dual_splitting(step_context, count);
        }
        // A dual of one variable is drawn against the step.
        let is_plane = step_context.step().vector(key::Z).len() > 1;
        let place = |k: usize, z: &[f64]| -> Xy { if is_plane { [z[0], z[1]] } else { [k as f64, z[0]] } };
        let own: Vec<Xy> = dual.z.iter().enumerate().map(|(i, z)| place(i + 1, z)).collect();
        let construction =
            dual.constructions.get(step_context.k.wrapping_sub(2)).filter(|_| is_plane).map_or(&[][..], Vec::as_slice);
        let corners = dual.constructions.iter().take(2).flatten().filter_map(|mark| {
            if let (Mark::Arrow { to, .. }, true) = (mark, is_plane) { Some(place(0, to)) } else { None }
        });
        let all: Vec<Xy> = own.iter().copied().chain(corners).collect();
        let [mut x, mut y] =
            [0, 1].map(|i| Scale::linear(padded(extent(all.iter().map(|p| p[i])).unwrap_or([0.0; 2]), 0.2)));
        if is_plane {
            // One scale for both, so that reflections look like reflections.
            let room = [context.size.width - 48.0, context.size.height - 35.0].map(|length| length.max(1.0));
            let unit = (x.length() / room[0]).max(y.length() / room[1]);
            [x, y] = [(x, room[0]), (y, room[1])]
                .map(|(scale, length)| Scale::linear([-0.5, 0.5].map(|side| scale.value(0.5) + side * unit * length)));
        }
        let [x, y] = panel.stable_scales(context, [x, y]);
        let mut sheet = chart(context.size, x, y, if is_plane { text!("$z₁$") } else { text!("$k$") }, !is_plane);
        if let (&[a, b, ..], true) = (&dual.bounds[..], is_plane) {
            sheet.area([[-a, -b], [a, -b], [a, b], [-a, b]], Ink::Second.faded(0.12));
            sheet.label([0.0, 0.0], text!("$|pⱼ| ≤ αⱼ$"), Ink::Second);
        }
        for mark in construction {
            match mark {
                Mark::Arrow { from, to, .. } => sheet.arrow_in_pixels(
                    sheet.frame.pixel(place(0, from)),
                    sheet.frame.pixel(place(0, to)),
                    solid(Ink::Accent, 1.5),
                ),
                Mark::Guide { points, .. } => {
                    _ = sheet.line(points.iter().map(|z| place(0, z)), dashed(Ink::Accent, 1.3))
                }
                _ => {}
            }
        }
        let reached = step_context.solving().k.min(own.len());
        sheet.line(own.iter().copied(), solid(Ink::Second.faded(0.4), 1.2));
        sheet.line(own[..reached].iter().copied(), solid(Ink::Second, 2.0));
        own[..reached].iter().for_each(|&at| _ = sheet.marker(at, Marker::Ring, Ink::Second, 7.0));
        let others: Vec<Xy> =
            step_context.steps[1..=reached].iter().map(|step| place(step.k, step.vector(key::Z))).collect();
        others.iter().for_each(|&at| _ = sheet.marker(at, Marker::Disc, Ink::Path, 2.6));
        sheet.labels.key(&text!("rings: Douglas–Rachford"), Ink::Second);
        sheet.labels.key(&text!("dots: ADMM"), Ink::Path);
        sheet
    })
}
