//! The main view for two or more variables: level sets, walls and the path.

use super::minimax::hull;
use super::minimax::regions::Regions;
use super::walls::Walls;
use super::{Context, Panel, field, forces, marks, path, symbol};
use crate::numerics::Part;
use crate::plot::frame::{Frame, Rect};
use crate::plot::raster::{Grid, Grids, Overlay, Survey, Values};
use crate::plot::sheet::Sheet;
use crate::plot::{Ink, axes};
use crate::scene::Window;
use crate::text::text;

const LEVELS: usize = 20;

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

impl Memory {
    /// Brings up to date all that a slider leaves alone. With `in_parts` it stops once the time is up, and gives no grid.
    fn update(&mut self, context: &mut Context, axes: [usize; 2], outlined: bool, in_parts: bool) -> Option<Grid> {
        let Self { grids, walls, regions, residual } = self;
        let grid = Grid { outlined, ..grid_for(context, main_sheet(context).frame) };
        let (problem, is_minimax) = (context.moment.problem(), context.method.info().is_minimax());
        grids.begin(grid.lattice(&context.moment.step().x, axes));
        if in_parts {
            // Each call asks for all that the last one made, and so keeps it.
            let surface = context.surface();
            let constraints = problem.constraints().iter().map(|constraint| &constraint.function);
            for function in constraints.chain(problem.field()).chain(surface.parts.iter().map(|part| &part.function)) {
                let is_new = !grids.has(function);
                grids.of(function);
                (!is_new || (context.has_time)()).then_some(())?;
            }
        }
        let is_new = walls.update(problem, &grid, grids);
        (!in_parts || !is_new || (context.has_time)()).then_some(())?;
        if is_minimax {
            regions.update(&context.moment, &grid, grids)
        } else {
            *regions = Regions::default()
        }
        if problem.is_field() {
            residual.update(context, &grid, grids, axes);
        }
        Some(grid)
    }
}

/// Does some of the work that [`draw`] can reuse, and says whether that was the last of it.
pub fn prepare(panel: &mut Panel, context: &mut Context, axes: [usize; 2]) -> bool {
    panel.remembering(|_, memory: &mut Memory| memory.update(context, axes, false, true).is_some())
}

pub fn draw(panel: &mut Panel, context: &mut Context, plane_axes: [usize; 2]) -> Sheet {
    panel.remembering(|panel, memory: &mut Memory| {
        let mut sheet = main_sheet(context);
        let Some(grid) = memory.update(context, plane_axes, panel.raster.layers.is_some(), false) else { return sheet };
        let Memory { grids, walls, regions, residual } = memory;
        let (problem, base) = (context.moment.problem(), &context.moment.step().x);
        let is_minimax = context.method.info().is_minimax();
        let surface = context.surface();
        let mut sum;
        let (values, survey, count): (&dyn Values, _, _) = if problem.is_field() {
            (&residual.samples, Survey::of(&grid, &residual.samples), 10)
        } else {
            sum = grids.sum(&surface);
            let survey = Survey::of(&grid, &sum);
            sum.allow(survey.tolerance(LEVELS), grids);
            (&sum, survey, LEVELS)
        };
        let levels = survey.levels(count);
        let mut washes = regions.washes();
        washes.push((&walls.wash, Ink::Infeasible));
        washes.extend(walls.insides.iter().map(|(inside, ink)| (inside, *ink)));
        let lines = residual.arrows.iter().filter(|_| problem.is_field()).chain(&walls.traceries).collect();
        // A barrier ends on the boundaries, whose lines cover the steps of its rim.
        let is_barrier = |part: &Part| part.term.as_ref().is_some_and(|term| term.domain()[1] == 0.0);
        let is_hidden = surface.parts.iter().any(is_barrier);
        let is_defined = |at| {
            let x = context.plane.lift(base, at);
            !surface.value(&x).is_nan() && problem.field().iter().all(|component| !component.value(&x).is_nan())
        };
        panel.raster.paint(&grid, values, &levels, &Overlay { washes, lines }, (!is_hidden).then_some(&is_defined));

        axes::inside(&mut sheet, plane_axes.map(|j| symbol(&problem.variables()[j])));
        if problem.dimension() > 2 {
            sheet.labels.note(&text!("a slice through the iterate"), Ink::Text);
        }
        match survey.example {
            None => sheet.labels.note(&text!("the function has no value in this view"), Ink::Text),
            Some(value) if levels.is_empty() => {
                sheet.labels.note(&text!("constant in this view: ${}$", value), Ink::Text)
            }
            Some(_) if survey.has_gaps && surface.has_walls() => {
                sheet.labels.note(&text!("the subproblem is infinite in the striped region"), Ink::Muted)
            }
            Some(_) if survey.has_gaps => sheet.labels.note(&text!("no value in the striped region"), Ink::Muted),
            Some(_) => {}
        }
        if problem.is_field() {
            if grid.outlined {
                field::outline_arrows(&mut sheet, context, plane_axes);
            }
            if residual.unprojected {
                sheet.labels.note(&text!("shaded by $‖T‖$, without the projection"), Ink::Text);
            }
        }
        let kinks = regions.draw(&mut sheet);
        let lines = walls.draw(&mut sheet, problem);
        let guides = marks::draw(&mut sheet, context);
        // The normal cone belongs to the problem. The other arrows are one run's, and give way to pinned paths.
        let arrows = if problem.is_field() {
            field::normal_cone(&mut sheet, context, plane_axes)
        } else if !context.rivals.is_empty() {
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
        walls.label(&mut sheet, problem, &lines);
        regions.label(&mut sheet, &kinks);
        path::label_others(&mut sheet, context, guides);
        sheet
    })
}
