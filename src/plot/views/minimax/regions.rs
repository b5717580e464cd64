//! The plane, tinted by the piece that is on top, with the kinks between the regions.

use super::{is_sum, members};
use crate::formula::Samples;
use crate::methods::Moment;
use crate::order::Order;
use crate::plot::raster::{Field, Grid, Grids, Wash, contour};
use crate::plot::sheet::{Sheet, solid};
use crate::plot::{Ink, Xy};
use crate::text::{Text, text};
use std::rc::Rc;

/// Past this many regions in view, the smallest are left plain.
const MOST: usize = 24;

struct Region {
    name: Text,
    ink: Ink,
    wash: Option<Wash>,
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

/// At each sample: the highest piece, its value, and the value of the runner-up.
fn ranking(samples: &[Rc<Samples>]) -> Vec<(usize, f64, f64)> {
    let mut ranks = vec![(0, f64::NEG_INFINITY, f64::NEG_INFINITY); samples[0].values.len()];
    for (i, piece) in samples.iter().enumerate() {
        for (rank, &v) in ranks.iter_mut().zip(&piece.values) {
            // A repeated piece is no rival to its twin, and a missing value leaves no winner.
            *rank = if v > rank.1 || v.is_nan() {
                (i, v, rank.1)
            } else if v > rank.2 && v < rank.1 {
                (rank.0, rank.1, v)
            } else {
                *rank
            };
        }
    }
    ranks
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
    spots.order_by(|&spot| crate::plot::frame::apart(spot, middle));
    spots.truncate(8);
    spots
}

impl Regions {
    pub fn update(&mut self, moment: &Moment, grid: &Grid, grids: &mut Grids) {
        let members = members(moment.problem(), is_sum(moment));
        let samples: Vec<Rc<Samples>> = members.iter().map(|(function, ..)| grids.of(function)).collect();
        let (old_grid, old) = &self.made_from;
        if *old_grid == Some(*grid)
            && old.len() == samples.len()
            && old.iter().zip(&samples).all(|(a, b)| Rc::ptr_eq(a, b))
        {
            return;
        }
        self.regions.clear();
        if is_sum(moment) {
            for ((_, name, ink), samples) in members.into_iter().zip(&samples) {
                self.regions.push(Region {
                    name: text!("{} $= 0$", name),
                    ink,
                    wash: None,
                    kinks: contour(Field { grid, samples }, 0.0),
                    spots: Vec::new(),
                });
            }
        } else {
            let ranks = ranking(&samples);
            let mut sizes: Vec<(usize, usize)> = (0..samples.len()).map(|i| (0, i)).collect();
            ranks.iter().for_each(|rank| sizes[rank.0].0 += 1);
            sizes.order_by(|&(size, _)| -(size as f64));
            for &(_, i) in sizes.iter().take(MOST).filter(|(size, _)| *size > 0) {
                // By how much the piece leads, or trails the leader: it changes sign exactly on the kinks.
                let lead = |(rank, v): (&(usize, f64, f64), &f64)| {
                    if rank.0 == i { (rank.1 - rank.2).clamp(0.0, 1e300) } else { v - rank.1 }
                };
                let lead = Samples {
                    values: ranks.iter().zip(&samples[i].values).map(lead).collect(),
                    branches: samples[i].branches.clone(),
                };
                let (wash, kinks) =
                    (Some(Wash::where_positive(grid, &[&lead])), contour(Field { grid, samples: &lead }, 0.0));
                self.regions.push(Region {
                    name: members[i].1.clone(),
                    ink: members[i].2,
                    wash,
                    kinks,
                    spots: spots(grid, |k| lead.values[k] > 0.0),
                });
            }
        }
        self.made_from = (Some(*grid), samples);
    }

    pub fn washes(&self) -> Vec<(&Wash, Ink)> {
        self.regions.iter().filter_map(|region| Some((region.wash.as_ref()?, region.ink))).collect()
    }

    /// Draws the kinks, and returns each region's longest visible one.
    pub fn draw(&self, sheet: &mut Sheet) -> Vec<Vec<Xy>> {
        let draw = |region: &Region| {
            let stroke = solid(if region.wash.is_some() { Ink::Muted } else { region.ink }, 1.5);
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
            match region.wash {
                Some(_) => {
                    sheet.labels.beside(region.spots.clone(), &text!("$φ =$ {}", region.name.clone()), region.ink)
                }
                None => sheet.label_line(kink, 0.1, region.name.clone(), region.ink),
            }
        }
    }
}
