//! The main view for two or more variables: level sets, the boundaries of the constraints, and the path.

mod background;

use super::minimax::hull;
use super::{Context, Panel, field, forces, marks, path, symbol};
use crate::plot::frame::Rect;
use crate::plot::sheet::Sheet;
use crate::plot::{Ink, axes};
use crate::scene::{Layer, Window};
use crate::text::text;
use background::{Background, Shading};

/// The frame of the main view, with the corner that the page's buttons cover kept free of labels.
pub fn main_sheet(context: &Context) -> Sheet {
    let window = context.view.window.unwrap_or(Window { x: [-2.0, 2.0], y: [-2.0, 2.0] });
    let mut sheet = Sheet::new(context.plane.frame(window, context.size));
    if context.is_on_screen {
        sheet.labels.reserve(Rect { min: [context.size.width - 44.0, 0.0], max: [context.size.width, 142.0] });
    }
    sheet
}

pub fn draw(panel: &mut Panel, context: &mut Context, plane_axes: [usize; 2]) -> Sheet {
    panel.with_cache(|panel, background: &mut Background| {
        let Shading { distribution, levels, values } = background.paint(&mut panel.raster, context, plane_axes);
        let mut sheet = main_sheet(context);
        let Background { grids, boundaries, regions, residual } = background;
        let (problem, is_minimax) = (context.step_context.problem(), context.method.info().is_minimax());
        axes::inside(&mut sheet, plane_axes.map(|j| symbol(&problem.variables()[j])));
        if problem.dimension() > 2 && panel.view == Some(crate::methods::View::Conditions) {
            sheet.labels.note(&text!("a slice through the point"), Ink::Text);
        } else if problem.dimension() > 2 {
            sheet.labels.note(&text!("a slice through the iterate"), Ink::Text);
        }
        let undefined = context.undefined_constraints(grids).filter(|_| !context.surface().has_bounded_domain());
        if let Some(names) = undefined.as_ref().filter(|_| context.shows_stripes()) {
            sheet.labels.note(&text!("{} has no value in the striped region", names.clone()), Ink::Muted);
        }
        let sign = context.level_sign();
        match distribution.example {
            None if undefined.is_some() => {}
            None => sheet.labels.note(&text!("the function has no value in this view"), Ink::Text),
            Some(value) if distribution.is_constant() => {
                sheet.labels.note(&text!("constant in this view: ${}$", sign * value), Ink::Text)
            }
            Some(_) if undefined.is_some() || !context.shows_stripes() => {}
            Some(_) if distribution.has_gaps && context.surface().has_bounded_domain() => {
                sheet.labels.note(&text!("the subproblem is infinite in the striped region"), Ink::Muted)
            }
            Some(_) if distribution.has_gaps => sheet.labels.note(&text!("no value in the striped region"), Ink::Muted),
            Some(_) => {}
        }
        let is_in_view = |[low, high]: &[f64; 2]| levels.iter().any(|level| (low..=high).contains(&level));
        if let Some([low, high]) = distribution.range().filter(|range| !levels.is_empty() && !is_in_view(range)) {
            let [low, high] = if sign < 0.0 { [-high, -low] } else { [low, high] };
            sheet
                .labels
                .note(&text!("no chosen level is in this view, which runs from ${}$ to ${}$", low, high), Ink::Text);
        }
        values.label(&mut sheet);
        if problem.is_field() {
            if panel.raster.layers.is_some() && context.shows(Layer::Arrows) {
                field::outline_arrows(&mut sheet, context, plane_axes);
            }
            if residual.unprojected {
                sheet.labels.note(&text!("shaded by $‖T‖$, without the projection"), Ink::Text);
            }
        }
        let kinks = regions.draw(&mut sheet);
        let lines = boundaries.draw(&mut sheet, problem);
        let guides = marks::draw(&mut sheet, context);
        // The normal cone belongs to the problem. The other arrows are one run's, and give way to pinned paths.
        let arrows = if !context.shows(Layer::Arrows) {
            Vec::new()
        } else if problem.is_field() {
            field::normal_cone(&mut sheet, context, plane_axes)
        } else if !context.pinned.is_empty() || context.run.has_paths() {
            Vec::new()
        } else if is_minimax {
            hull::at_iterate(&mut sheet, context)
        } else if context.method.info().shows_forces() {
            forces::draw(&mut sheet, context, plane_axes)
        } else {
            Vec::new()
        };
        path::draw(&mut sheet, panel, context);
        // Asked for in order of importance, whatever the order of drawing.
        arrows.into_iter().for_each(|(spots, text, ink)| sheet.labels.beside(spots, &text, ink));
        boundaries.label(&mut sheet, problem, &lines);
        regions.label(&mut sheet, &kinks);
        path::label_others(&mut sheet, context, guides);
        sheet
    })
}
