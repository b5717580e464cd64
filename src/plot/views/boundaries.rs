//! The constraints in the plane: their boundaries, and the shaded side that breaks them.

use crate::formula::Samples;
use crate::methods::StepContext;
use crate::plot::axes::extent;
use crate::plot::frame::distance_2d;
use crate::plot::raster::{Coverage, Field, Grid, GridCache, Layer, PathMask, RegionTint, contour};
use crate::plot::sheet::{Sheet, simplified, solid};
use crate::plot::{Ink, Xy};
use crate::problem::{Constraint, Problem};
use crate::text::{Text, text};
use std::rc::Rc;

/// Kept for as long as the samples that it was made from.
#[derive(Default)]
pub struct Boundaries {
    made_from: (Option<Grid>, Vec<(Rc<Samples>, bool)>),
    for_constant: bool,
    /// The visible lines of each constraint, and on a grid of pixels the same as pixels.
    lines: Vec<Vec<Vec<Xy>>>,
    /// For each constraint with no visible line, which side of it is in view.
    sides: Vec<Option<Side>>,
    pub masks: Vec<PathMask>,
    coverage: Coverage,
    pub tint: RegionTint,
    /// Each inequality's own side, where two sets are all that the problem is about.
    pub insides: Vec<(RegionTint, Ink)>,
    /// On a grid of outlines, the inequalities' boundaries, for a figure that hatches them.
    pub layers: Vec<Layer>,
}

impl Boundaries {
    pub fn update(&mut self, step_context: &StepContext, grid: &Grid, grids: &mut GridCache) {
        let problem = step_context.problem();
        let samples: Vec<(Rc<Samples>, bool)> =
            problem.constraints().iter().map(|c| (grids.of(&c.function), c.equality)).collect();
        let (old_grid, old) = &self.made_from;
        if *old_grid == Some(*grid)
            && self.for_constant == problem.objective().is_constant()
            && old.len() == samples.len()
            && old.iter().zip(&samples).all(|(a, b)| Rc::ptr_eq(&a.0, &b.0) && a.1 == b.1)
        {
            return;
        }
        let made_from = (Some(*grid), samples.clone());
        let cleaned = |((g, equality), constraint)| (without_rounding(step_context, constraint, g), equality);
        let samples: Vec<(Rc<Samples>, bool)> = samples.into_iter().zip(problem.constraints()).map(cleaned).collect();
        let visible = |samples| {
            let lines = contour(Field { grid, samples }, 0.0);
            lines
                .iter()
                .take(400)
                .flat_map(|line| grid.frame.rect.clip_line(line))
                .map(|part| simplified(&part))
                .collect()
        };
        self.lines = samples.iter().map(|(samples, _)| visible(samples)).collect();
        let side = |(lines, (samples, _)): (&Vec<_>, &(Rc<Samples>, bool))| {
            lines.is_empty().then(|| Side::of(samples)).flatten()
        };
        self.sides = self.lines.iter().zip(&samples).map(side).collect();
        let hatched = samples.iter().enumerate().filter(|(_, (_, is_equality))| grid.outlined && !is_equality);
        self.layers =
            hatched.map(|(i, (samples, _))| Layer::boundary(Field { grid, samples }, Ink::Series(i))).collect();
        let traced = self.lines.iter().zip(problem.constraints()).enumerate().filter(|_| !grid.outlined);
        self.masks = traced
            .map(|(i, (lines, constraint))| {
                PathMask::new(grid, lines, width(constraint), Ink::Series(i).into(), &mut self.coverage)
            })
            .collect();
        let inequalities: Vec<&Samples> =
            samples.iter().filter(|(_, equality)| !equality).map(|(samples, _)| &**samples).collect();
        let are_two_sets = samples.len() == 2 && problem.graphed().is_constant() && !problem.is_field();
        self.tint = if are_two_sets { RegionTint::default() } else { RegionTint::where_positive(grid, &inequalities) };
        let inside = |(i, (g, _)): (usize, &(Rc<Samples>, bool))| {
            let negated = Samples { values: g.values.iter().map(|g| -g).collect(), branches: g.branches.clone() };
            (RegionTint::where_positive(grid, &[&negated]), Ink::Series(i))
        };
        self.insides =
            samples.iter().enumerate().filter(|(_, (_, equality))| are_two_sets && !equality).map(inside).collect();
        (self.made_from, self.for_constant) = (made_from, problem.objective().is_constant());
    }

    /// Draws the boundaries that are not in the raster, and returns the longest visible line of each.
    pub fn draw(&self, sheet: &mut Sheet, problem: &Problem) -> Vec<Vec<Xy>> {
        let all = self.lines.iter().zip(problem.constraints()).enumerate();
        let lines = all.map(|(i, (lines, constraint))| {
            for line in lines {
                match self.masks.is_empty() {
                    true => _ = sheet.line_in_pixels(line, solid(Ink::Series(i), width(constraint))),
                    false => sheet.labels.avoid_line(line),
                }
            }
            let length =
                |line: &&Vec<Xy>| line.windows(2).map(|pair| distance_2d(pair[0], pair[1])).sum::<f64>() as usize;
            lines.iter().max_by_key(length).cloned().unwrap_or_default()
        });
        let lines: Vec<Vec<Xy>> = lines.collect();
        note_hidden(sheet, problem, self.sides.iter().copied().enumerate());
        lines
    }

    pub fn label(&self, sheet: &mut Sheet, problem: &Problem, lines: &[Vec<Xy>]) {
        for (i, (line, constraint)) in lines.iter().zip(problem.constraints()).enumerate() {
            sheet.label_line(line, if i % 2 == 0 { 0.14 } else { 0.86 }, boundary_name(constraint), Ink::Series(i));
        }
        sheet.labels.beside(self.tint.spots.clone(), &text!("infeasible"), Ink::Muted);
        sheet.labels.make_minor();
    }
}

/// A slice through the iterate may lie in the boundary of a constraint on the other variables. The `samples` of that are
/// then zero but for the tolerance, and their signs mean nothing.
pub fn without_rounding(step_context: &StepContext, constraint: &Constraint, samples: Rc<Samples>) -> Rc<Samples> {
    let (x, accuracy) = (&step_context.step().x, step_context.setup.accuracy);
    if x.len() <= 2 {
        return samples;
    }
    let slope = constraint.function.slope(x);
    let allowance = accuracy.allowance(&slope, &accuracy.scales(x));
    let is_flat = || {
        extent(samples.values.iter().copied())
            .is_some_and(|[low, high]| high - low <= 4.0 * slope.value_noise.max(1e-4 * allowance))
    };
    if samples.values.iter().all(|g| g.abs() <= allowance) && is_flat() {
        Rc::new(Samples { values: vec![0.0; samples.values.len()], branches: Vec::new() })
    } else {
        samples
    }
}

fn width(constraint: &Constraint) -> f64 {
    if constraint.equality { 2.8 } else { 2.0 }
}

pub fn boundary_name(constraint: &Constraint) -> Text {
    text!("${} = 0$", constraint.name.as_str())
}

/// The side of a constraint's boundary that fills a view.
#[derive(Clone, Copy)]
pub struct Side {
    /// One of the constraint's values there.
    example: f64,
    /// Whether it has no value in part of the view.
    has_gaps: bool,
}

impl Side {
    /// `None` if there is no value, or if the sign changes, as it can across a pole with no boundary to draw.
    pub fn of(samples: &Samples) -> Option<Self> {
        let values = || samples.values.iter().copied().filter(|v| !v.is_nan());
        let example = values().next()?;
        let is_one_side = values().all(|v| (v > 0.0) == (example > 0.0));
        is_one_side.then(|| Self { example, has_gaps: values().count() < samples.values.len() })
    }
}

/// Says which side fills the view, for each constraint whose boundary is out of it.
pub fn note_hidden(sheet: &mut Sheet, problem: &Problem, sides: impl Iterator<Item = (usize, Option<Side>)>) {
    const MAX_NAMED: usize = 5;
    let constraints = problem.constraints();
    let sides: Vec<(usize, Side)> = sides.filter_map(|(i, side)| Some((i, side?))).collect();
    for (is_violated, has_gaps) in [(false, false), (false, true), (true, false), (true, true)] {
        let belongs = |(i, side): &&(usize, Side)| {
            (constraints[*i].violation(side.example) > 0.0) == is_violated && side.has_gaps == has_gaps
        };
        let group: Vec<usize> = sides.iter().filter(belongs).map(|(i, _)| *i).collect();
        let ink = match group[..] {
            [] => continue,
            [only] => Ink::Series(only),
            _ => Ink::Muted,
        };
        let names: Vec<&str> = group.iter().take(MAX_NAMED).map(|&i| constraints[i].name.as_str()).collect();
        let names = names.join(", ") + if group.len() > MAX_NAMED { ", …" } else { "" };
        let note = match (is_violated, has_gaps) {
            (false, false) => text!("${}$ satisfied in all this view", names),
            (false, true) => text!("${}$ satisfied wherever defined in this view", names),
            (true, false) => text!("${}$ violated in all this view", names),
            (true, true) => text!("${}$ violated wherever defined in this view", names),
        };
        sheet.labels.note(&note, ink);
    }
}
