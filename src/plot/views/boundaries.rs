//! The constraints in the plane: their boundaries, and the shaded side that breaks them.

use crate::formula::Samples;
use crate::plot::frame::distance_2d;
use crate::plot::raster::{Coverage, Field, Grid, GridCache, PathMask, RegionTint, contour};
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
    pub masks: Vec<PathMask>,
    coverage: Coverage,
    pub tint: RegionTint,
    /// Each inequality's own side, where two sets are all that the problem is about.
    pub insides: Vec<(RegionTint, Ink)>,
}

impl Boundaries {
    /// Says whether they had to be made anew.
    pub fn update(&mut self, problem: &Problem, grid: &Grid, grids: &mut GridCache) -> bool {
        let samples: Vec<(Rc<Samples>, bool)> =
            problem.constraints().iter().map(|c| (grids.of(&c.function), c.equality)).collect();
        let (old_grid, old) = &self.made_from;
        if *old_grid == Some(*grid)
            && self.for_constant == problem.objective().is_constant()
            && old.len() == samples.len()
            && old.iter().zip(&samples).all(|(a, b)| Rc::ptr_eq(&a.0, &b.0) && a.1 == b.1)
        {
            return false;
        }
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
        (self.made_from, self.for_constant) = ((Some(*grid), samples), problem.objective().is_constant());
        true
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
        let side = |i: usize| self.made_from.1[i].0.values.iter().copied().find(|v| !v.is_nan());
        note_hidden(
            sheet,
            problem,
            (0..lines.len()).filter(|&i| lines[i].is_empty()).filter_map(|i| Some((i, side(i)?))),
        );
        lines
    }

    pub fn label(&self, sheet: &mut Sheet, problem: &Problem, lines: &[Vec<Xy>]) {
        for (i, (line, constraint)) in lines.iter().zip(problem.constraints()).enumerate() {
            sheet.label_line(line, if i % 2 == 0 { 0.14 } else { 0.86 }, boundary_name(constraint), Ink::Series(i));
        }
        sheet.labels.beside(self.tint.spots.clone(), &text!("infeasible"), Ink::Muted);
    }
}

fn width(constraint: &Constraint) -> f64 {
    if constraint.equality { 2.8 } else { 2.0 }
}

pub fn boundary_name(constraint: &Constraint) -> Text {
    text!("${} = 0$", constraint.name.as_str())
}

/// Says which side fills the view, for each constraint whose boundary is out of it, given one of its values there.
pub fn note_hidden(sheet: &mut Sheet, problem: &Problem, hidden: impl Iterator<Item = (usize, f64)>) {
    let constraints = problem.constraints();
    let (violated, satisfied): (Vec<_>, Vec<_>) = hidden.partition(|&(i, y)| constraints[i].violation(y) > 0.0);
    for (group, is_violated) in [(satisfied, false), (violated, true)] {
        let names: Vec<&str> = group.iter().take(5).map(|&(i, _)| constraints[i].name.as_str()).collect();
        let names = names.join(", ") + if group.len() > 5 { ", …" } else { "" };
        let ink = if let [(only, _)] = group[..] { Ink::Series(only) } else { Ink::Muted };
        match (group.is_empty(), is_violated) {
            (true, _) => {}
            (_, true) => sheet.labels.note(&text!("${}$ violated in all this view", names), ink),
            (_, false) => sheet.labels.note(&text!("${}$ satisfied in all this view", names), ink),
        }
    }
}
