//! The plane, tinted by the piece that is on top, with the kinks between the regions.

use super::{is_sum, members};
use crate::formula::Samples;
use crate::formula::lanes::{all, larger, update};
use crate::methods::StepContext;
use crate::plot::frame::distance_2d;
use crate::plot::raster::{Field, Grid, GridCache, RegionTint, contour};
use crate::plot::sheet::{Sheet, solid};
use crate::plot::{Ink, Xy};
use crate::text::{Text, text};
use std::rc::Rc;

/// Past this many regions in view, the smallest are left plain.
const MOST: usize = 24;

struct Region {
    name: Text,
    ink: Ink,
    tint: Option<RegionTint>,
    kinks: Vec<Vec<Xy>>,
    /// Places for its label, best first.
    spots: Vec<Xy>,
}

/// Kept for as long as the samples that it was made from.
#[derive(Default)]
pub struct Regions {
    made_from: (Option<Grid>, Vec<Rc<Samples>>),
    regions: Vec<Region>,
}

/// At each sample, the highest value and that of the runner-up.
struct Ranks {
    first: Vec<f64>,
    second: Vec<f64>,
}

impl Ranks {
    fn of(samples: &[Rc<Samples>]) -> Self {
        let [mut first, mut second] = [(); 2].map(|()| vec![f64::NEG_INFINITY; samples[0].values.len()]);
        for piece in samples {
            // A repeated piece does not count against its twin, and a missing value leaves no winner.
            update(&mut second, &first, &piece.values, |second, first, v| {
                v.simd_gt(first).select(first, v.simd_lt(first).select(larger(v, second), second))
            });
            update(&mut first, &piece.values, &piece.values, |first, v, _| v.simd_eq(v).select(larger(v, first), v));
        }
        Self { first, second }
    }

    /// By how much a piece leads, or trails the leader: it changes sign exactly on the kinks.
    fn lead(&self, piece: &Samples) -> Samples {
        let mut lead = piece.clone();
        update(&mut lead.values, &self.first, &self.second, |v, first, second| {
            v.simd_eq(first).select(-larger(all(-1e300), second - first), v - first)
        });
        lead
    }

    /// The pieces that are on top somewhere, in rising order of how often. Of twins, the first counts.
    fn leaders(&self, samples: &[Rc<Samples>]) -> Vec<usize> {
        let mut sizes = vec![0; samples.len()];
        for (at, &first) in self.first.iter().enumerate() {
            if let Some(i) = samples.iter().position(|piece| piece.values[at] == first) {
                sizes[i] += 1;
            }
        }
        let mut leaders: Vec<usize> = (0..samples.len()).rev().filter(|&i| sizes[i] > 0).collect();
        leaders.sort_by_key(|&i| sizes[i]);
        leaders.split_off(leaders.len().saturating_sub(MOST))
    }
}

/// Points of a coarse net that lie deep in a region, the nearest to its middle first.
fn spots(grid: &Grid, inside: impl Fn(usize) -> bool) -> Vec<Xy> {
    const NET: usize = 16;
    let [across, down] = grid.counts();
    let cells = |i: usize, j: usize| [i * (across - 1) / NET, j * (down - 1) / NET];
    let holds = |[i, j]: [usize; 2]| inside(j * across + i);
    let net = (1..NET).flat_map(|j| (1..NET).map(move |i| (i, j)));
    let deep =
        net.filter(|&(i, j)| [(i, j), (i + 1, j), (i, j - 1), (i + 1, j - 1)].iter().all(|&(i, j)| holds(cells(i, j))));
    let mut spots: Vec<Xy> = deep.map(|(i, j)| grid.pixel(cells(i, j).map(|v| v as f64))).collect();
    let middle = [0, 1].map(|i| spots.iter().map(|spot| spot[i]).sum::<f64>() / spots.len() as f64);
    spots.sort_by(|&a, &b| distance_2d(a, middle).total_cmp(&distance_2d(b, middle)));
    spots.truncate(8);
    spots
}

impl Regions {
    pub fn update(&mut self, step_context: &StepContext, grid: &Grid, grids: &mut GridCache) {
        let members = members(step_context.problem(), is_sum(step_context));
        let samples: Vec<Rc<Samples>> = members.iter().map(|(function, ..)| grids.of(function)).collect();
        let (old_grid, old) = &self.made_from;
        if *old_grid == Some(*grid)
            && old.len() == samples.len()
            && old.iter().zip(&samples).all(|(a, b)| Rc::ptr_eq(a, b))
        {
            return;
        }
        self.regions = if is_sum(step_context) {
            let zero_set = |((_, name, ink), samples): (&(_, Text, Ink), &Rc<Samples>)| {
                let kinks = contour(Field { grid, samples }, 0.0);
                Region { name: text!("{} $= 0$", name.clone()), ink: *ink, tint: None, kinks, spots: Vec::new() }
            };
            members.iter().zip(&samples).map(zero_set).collect()
        } else {
            let ranks = Ranks::of(&samples);
            let region = |i: usize| {
                let (name, ink, lead) = (members[i].1.clone(), members[i].2, &ranks.lead(&samples[i]));
                let (tint, kinks) =
                    (RegionTint::where_positive(grid, &[lead]), contour(Field { grid, samples: lead }, 0.0));
                Region { name, ink, tint: Some(tint), kinks, spots: spots(grid, |k| lead.values[k] > 0.0) }
            };
            ranks.leaders(&samples).into_iter().rev().map(region).collect()
        };
        self.made_from = (Some(*grid), samples);
    }

    pub fn tints(&self) -> Vec<(&RegionTint, Ink)> {
        self.regions.iter().filter_map(|region| Some((region.tint.as_ref()?, region.ink))).collect()
    }

    /// Draws the kinks, and returns each region's longest visible one.
    pub fn draw(&self, sheet: &mut Sheet) -> Vec<Vec<Xy>> {
        let draw = |region: &Region| {
            let stroke = solid(if region.tint.is_some() { Ink::Muted } else { region.ink }, 1.5);
            region
                .kinks
                .iter()
                .take(100)
                .map(|kink| sheet.line_in_pixels(kink, stroke))
                .max_by_key(Vec::len)
                .unwrap_or_default()
        };
        self.regions.iter().map(draw).collect()
    }

    pub fn label(&self, sheet: &mut Sheet, kinks: &[Vec<Xy>]) {
        for (region, kink) in self.regions.iter().zip(kinks) {
            match region.tint {
                Some(_) => {
                    sheet.labels.beside(region.spots.clone(), &text!("$φ =$ {}", region.name.clone()), region.ink)
                }
                None => sheet.label_line(kink, 0.1, region.name.clone(), region.ink),
            }
        }
    }
}
