//! The pixels of the main view, and what is kept from frame to frame to paint them quickly.

use super::main_sheet;
use crate::numerics::Part;
use crate::plot::raster::{Distribution, Grid, GridCache, LevelSets, Overlay, Values};
use crate::plot::views::boundaries::Boundaries;
use crate::plot::views::level_values::LevelValues;
use crate::plot::views::minimax::{is_sum, members, regions::Regions};
use crate::plot::views::{Context, field};
use crate::plot::{Ink, Raster};
use crate::scene::{Layer, LevelLines};

const LEVELS: usize = 20;
/// Fewer, so that the arrows of a field stand out.
const RESIDUAL_LEVELS: usize = 10;

#[derive(Default)]
pub struct Background {
    pub grids: GridCache,
    pub boundaries: Boundaries,
    pub regions: Regions,
    pub residual: field::Residual,
}

/// The level sets that were painted.
pub struct Shading {
    pub distribution: Distribution,
    pub levels: Vec<f64>,
    /// The values that some of the lines carry.
    pub values: LevelValues,
}

/// Cells are two pixels wide, unless the problem is so large that its grids would take too long or too much room.
fn grid_for(context: &Context) -> Grid {
    let (problem, frame) = (context.step_context.problem(), main_sheet(context).frame);
    let cost: usize =
        problem.functions().chain(problem.pieces()).chain(problem.field()).map(|function| function.size() + 10).sum();
    let [width, height] = frame.rect.size();
    Grid::new(frame, context.size.ratio, context.coarseness * (width * height * cost as f64 / 5e7).sqrt().max(2.0))
}

impl Background {
    pub fn paint(&mut self, raster: &mut Raster, context: &Context, axes: [usize; 2]) -> Shading {
        let (grid, step_context) =
            (Grid { outlined: raster.layers.is_some(), ..grid_for(context) }, context.step_context);
        self.update(context, &grid, axes);
        let (problem, surface) = (step_context.problem(), context.surface());
        let (sum, formulas) = ((!problem.is_field()).then(|| self.grids.sum(&surface)), context.formulas());
        let (values, count): (&dyn Values, usize) = match &sum {
            Some(sum) => (sum, LEVELS),
            None => (&self.residual.samples, RESIDUAL_LEVELS),
        };
        // A small view would be all lines.
        let count = count.min((grid.frame.rect.size()[0].min(grid.frame.rect.size()[1]) / 20.0) as usize).max(8);
        let values = &self.grids.masked(values, &formulas);
        let distribution = Distribution::of(&grid, values);
        let sign = context.level_sign();
        let levels = distribution.levels_for(&context.view.level_lines, count, sign);
        let mut tints = self.regions.tints();
        tints.push((&self.boundaries.tint, Ink::Infeasible));
        tints.extend(self.boundaries.insides.iter().map(|(inside, ink)| (inside, *ink)));
        let has_arrows = problem.is_field() && context.shows(Layer::Arrows);
        let lines = self.residual.arrows.iter().filter(|_| has_arrows).chain(&self.boundaries.masks).collect();
        // A barrier ends on the boundaries, whose lines cover the steps of its rim.
        let is_barrier = |part: &Part| part.term.as_ref().is_some_and(|term| term.domain()[1] == 0.0);
        let (is_hidden, plane) = (surface.parts.iter().any(is_barrier) && values.partial.is_empty(), context.plane);
        let is_defined = |at| {
            let x = plane.lift(&step_context.step().x, at);
            !surface.value(&x).is_nan() && formulas.iter().all(|formula| !formula.value(&x).is_nan())
        };
        let level_sets = LevelSets {
            grid: &grid,
            values,
            levels: &levels,
            overlay: &Overlay { tints, lines },
            is_defined: (!is_hidden).then_some(&is_defined),
        };
        raster.paint(&level_sets);
        if let Some(layers) = &mut raster.layers {
            layers.extend_from_slice(&self.boundaries.layers);
        }
        let is_exact = matches!(context.view.level_lines, LevelLines::Chosen(_));
        let named = if context.shows(Layer::LevelValues) { &levels[..] } else { &[] };
        let values = LevelValues::find(&grid, values, named, is_exact, sign);
        Shading { distribution, levels, values }
    }

    /// Brings up to date all that a slider leaves alone.
    fn update(&mut self, context: &Context, grid: &Grid, axes: [usize; 2]) {
        let Self { grids, boundaries, regions, residual, .. } = self;
        let (step_context, problem, surface) =
            (context.step_context, context.step_context.problem(), context.surface());
        let is_minimax = context.method.info().is_minimax();
        let pieces = if is_minimax { members(problem, is_sum(&step_context)) } else { Vec::new() };
        let parts = surface.parts.iter().filter(|_| !problem.is_field()).map(|part| &part.function);
        let pieces = pieces.iter().map(|&(function, ..)| function);
        let functions: Vec<_> = context.formulas().into_iter().chain(pieces).chain(parts).collect();
        grids.begin(grid.lattice(&step_context.step().x, axes), &functions);
        boundaries.update(&step_context, grid, grids);
        if is_minimax {
            regions.update(&step_context, grid, grids);
        } else {
            *regions = Regions::default();
        }
        if problem.is_field() {
            residual.update(context, grid, grids, axes);
        }
    }
}
