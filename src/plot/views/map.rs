//! The main view for two or more variables: level sets, walls and the path.

use super::minimax::hull;
use super::minimax::regions::Regions;
use super::walls::Walls;
use super::{Context, Panel, field, forces, marks, path, symbol};
use crate::plot::frame::{Frame, Rect};
use crate::plot::raster::{Field, Grid, Grids, levels};
use crate::plot::sheet::Sheet;
use crate::plot::{Ink, axes};
use crate::scene::Window;
use crate::text::text;

#[derive(Default)]
struct Memory {
    grids: Grids,
    walls: Walls,
    regions: Regions,
    residual: field::Residual,
}

/// The frame of the main view, with the corner that the page's buttons cover kept free of labels.
pub fn main_sheet(context: &Context) -> Sheet {
    let window = context.view.window.unwrap_or(Window { x: [-2.0, 2.0], y: [-2.0, 2.0] });
    let mut sheet = Sheet::new(context.plane.frame(window, context.size));
    sheet.labels.reserve(Rect { min: [context.size.width - 48.0, 0.0], max: [context.size.width, 150.0] });
    sheet
}

/// Cells are two pixels wide, unless the problem is so large that its grids would take too long or too much room.
fn grid_for(context: &Context, frame: Frame) -> Grid {
    let problem = context.moment.problem();
    let cost: usize =
        problem.functions().chain(problem.pieces()).chain(problem.field()).map(|function| function.size() + 10).sum();
    let [width, height] = frame.rect.size();
    Grid::new(frame, context.size.ratio, context.grain * (width * height * cost as f64 / 5e7).sqrt().max(2.0))
}

pub fn draw(panel: &mut Panel, context: &mut Context, plane_axes: [usize; 2]) -> Sheet {
    panel.remembering(|panel, Memory { grids, walls, regions, residual }| {
        let (problem, base) = (context.moment.problem(), &context.moment.step().x);
        let mut sheet = main_sheet(context);
        let grid = Grid { outlined: panel.raster.layers.is_some(), ..grid_for(context, sheet.frame) };
        grids.begin(grid.lattice(base, plane_axes));
        walls.update(problem, &grid, grids);

        let is_minimax = context.method.info().is_minimax();
        if is_minimax {
            regions.update(&context.moment, &grid, grids)
        } else {
            *regions = Regions::default()
        }
        let surface = context.surface();
        let samples = if problem.is_field() {
            residual.update(context, &grid, grids, plane_axes);
            &residual.samples
        } else {
            grids.combine(&surface)
        };
        let levels = levels(Field { grid: &grid, samples }, if problem.is_field() { 10 } else { 20 });
        panel.raster.paint(Field { grid: &grid, samples }, &levels, &|at| {
            let x = context.plane.lift(base, at);
            !surface.value(&x).is_nan() && problem.field().iter().all(|component| !component.value(&x).is_nan())
        });
        regions.tint(&mut panel.raster);
        panel.raster.wash(&walls.wash, Ink::Infeasible);
        walls.insides.iter().for_each(|(inside, ink)| panel.raster.wash(inside, *ink));

        axes::inside(&mut sheet, plane_axes.map(|j| symbol(&problem.variables()[j])));
        if problem.dimension() > 2 {
            sheet.labels.note(&text!("a slice through the iterate"), Ink::Text);
        }
        match samples.values.iter().find(|v| !v.is_nan()) {
            None => sheet.labels.note(&text!("the function has no value in this view"), Ink::Text),
            Some(&value) if levels.is_empty() => {
                sheet.labels.note(&text!("constant in this view: ${}$", value), Ink::Text)
            }
            Some(_) if samples.values.iter().step_by(97).any(|v| v.is_nan()) && surface.has_walls() => {
                sheet.labels.note(&text!("the subproblem is infinite in the striped region"), Ink::Muted)
            }
            Some(_) if samples.values.iter().step_by(97).any(|v| v.is_nan()) => {
                sheet.labels.note(&text!("no value in the striped region"), Ink::Muted)
            }
            Some(_) => {}
        }
        if problem.is_field() {
            field::arrows(&mut sheet, context, plane_axes);
            if residual.unprojected {
                sheet.labels.note(&text!("shaded by $‖T‖$, without the projection"), Ink::Text);
            }
        }
        let kinks = regions.draw(&mut sheet);
        let lines = walls.draw(&mut sheet, &mut panel.raster, problem);
        let guides = marks::draw(&mut sheet, context);
        let arrows = if is_minimax {
            hull::at_iterate(&mut sheet, context)
        } else if problem.is_field() {
            field::normal_cone(&mut sheet, context, plane_axes)
        } else if context.method.info().shows_forces() {
            forces::draw(&mut sheet, context, plane_axes)
        } else {
            Vec::new()
        };
        path::draw(&mut sheet, panel, context);
        // Asked for in order of importance, whatever the order of drawing.
        arrows.into_iter().for_each(|(spots, text, ink)| sheet.labels.beside(spots, &text, ink));
        walls.label(&mut sheet, problem, &lines);
        regions.label(&mut sheet, &kinks);
        path::label_others(&mut sheet, context, guides);
        sheet
    })
}
