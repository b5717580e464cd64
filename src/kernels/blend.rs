//! Smooth stand-ins for the maximum of several values.

use super::Term;
use crate::formula::lanes::{self, larger, update};
use std::rc::Rc;

#[derive(Clone)]
pub enum Blend {
    /// Sₘ = fₘ and Sᵢ = fᵢ + qᵢ(Sᵢ₊₁ − fᵢ), where each qᵢ rounds max(0, ·).
    Nested(Vec<Rc<dyn Term>>),
    /// r ln Σ exp(fᵢ/r), for this many values.
    LogSumExp { count: usize, r: f64 },
    /// The largest uᵀf − (r/2)‖u − centre‖² over the simplex.
    Simplex { centre: Vec<f64>, r: f64 },
}

/// A blend's value, and its derivatives with respect to the values blended.
pub struct Mix {
    pub value: f64,
    /// On the simplex.
    pub weights: Vec<f64>,
    /// The Hessian, as a sum of c·vvᵀ.
    pub creases: Vec<(f64, Vec<f64>)>,
}

/// The direction from `weights` to corner `i` of the simplex.
fn toward(i: usize, weights: &[f64]) -> Vec<f64> {
    weights.iter().enumerate().map(|(j, weight)| f64::from(i == j) - weight).collect()
}

/// The level δ at which Σ max(0, zᵢ − δ) = 1, for z whose largest entry is `top`. Newton's method from below
/// reaches it exactly, since the sum is convex and piecewise linear (Michelot).
#[inline]
fn water_level(z: impl Iterator<Item = f64> + Clone, top: f64) -> f64 {
    let mut level = top - 1.0;
    loop {
        let (sum, count) = z.clone().filter(|&z| z > level).fold((0.0, 0.0), |(sum, count), z| (sum + z, count + 1.0));
        match (sum - 1.0) / count {
            next if next > level => level = next,
            _ => return level,
        }
    }
}

impl Blend {
    pub fn count(&self) -> usize {
        match self {
            Self::Nested(levels) => levels.len() + 1,
            Self::LogSumExp { count, .. } => *count,
            Self::Simplex { centre, .. } => centre.len(),
        }
    }

    pub fn softened(&self, factor: f64) -> Self {
        match self {
            Self::Nested(levels) => Self::Nested(levels.iter().map(|level| level.softened(factor)).collect()),
            Self::LogSumExp { count, r } => Self::LogSumExp { count: *count, r: r * factor },
            Self::Simplex { centre, r } => Self::Simplex { centre: centre.clone(), r: r * factor },
        }
    }

    /// For a nested blend, the slope of each qᵢ.
    pub fn level_slopes(&self, ys: &[f64]) -> Vec<f64> {
        let Self::Nested(levels) = self else { return Vec::new() };
        let mut inner = ys[levels.len()];
        let slopes = levels.iter().zip(ys).rev().map(|(level, y)| {
            let jet = level.jet(inner - y);
            inner = y + jet.value;
            jet.slope
        });
        slopes.collect::<Vec<f64>>().into_iter().rev().collect()
    }

    pub fn mix(&self, ys: &[f64]) -> Mix {
        let top = ys.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        match self {
            _ if !ys.iter().all(|y| y.is_finite()) => {
                Mix { value: f64::NAN, weights: vec![f64::NAN; ys.len()], creases: Vec::new() }
            }
            Self::Nested(levels) => {
                let mut mix = Mix {
                    value: ys[levels.len()],
                    weights: toward(levels.len(), &vec![0.0; ys.len()]),
                    creases: Vec::new(),
                };
                for (i, level) in levels.iter().enumerate().rev() {
                    let jet = level.jet(mix.value - ys[i]);
                    mix.creases.retain_mut(|(curvature, _)| {
                        *curvature *= jet.slope;
                        *curvature != 0.0
                    });
                    mix.creases.extend((jet.curvature != 0.0).then(|| (jet.curvature, toward(i, &mix.weights))));
                    mix.weights.iter_mut().for_each(|weight| *weight *= jet.slope);
                    // Where the inner value wins outright, adding and taking away a far lower fᵢ would cost its digits.
                    mix.value = if jet.slope == 1.0 {
                        mix.value + (jet.value - (mix.value - ys[i]))
                    } else {
                        ys[i] + jet.value
                    };
                    mix.weights[i] = 1.0 - jet.slope;
                }
                mix
            }
            Self::LogSumExp { r, .. } => {
                let shares: Vec<f64> = ys.iter().map(|y| ((y - top) / r).exp()).collect();
                let total: f64 = shares.iter().sum();
                let weights: Vec<f64> = shares.iter().map(|share| share / total).collect();
                let creases = weights
                    .iter()
                    .enumerate()
                    .filter(|(_, w)| **w > 0.0)
                    .map(|(i, w)| (w / r, toward(i, &weights)))
                    .collect();
                Mix { value: top + r * total.ln(), weights, creases }
            }
            Self::Simplex { centre, r } => {
                let z = ys.iter().zip(centre).map(|(y, v)| v + (y - top) / r);
                let level = water_level(z.clone(), z.clone().fold(f64::NEG_INFINITY, f64::max));
                let weights: Vec<f64> = z.map(|z| (z - level).max(0.0)).collect();
                let count = weights.iter().filter(|&&u| u > 0.0).count() as f64;
                let middle: Vec<f64> = weights.iter().map(|&u| f64::from(u > 0.0) / count).collect();
                let creases =
                    (0..ys.len()).filter(|&i| weights[i] > 0.0).map(|i| (1.0 / r, toward(i, &middle))).collect();
                let gain: f64 = weights
                    .iter()
                    .zip(ys)
                    .zip(centre)
                    .map(|((u, y), v)| u * (y - top) - 0.5 * r * (u - v) * (u - v))
                    .sum();
                Mix { value: top + gain, weights, creases }
            }
        }
    }

    /// Writes the blend of `rows` at each point to `out`.
    pub fn row(&self, rows: &[&[f64]], out: &mut [f64]) {
        out.copy_from_slice(rows[rows.len() - 1]);
        let mut work = vec![0.0; out.len()];
        if let Self::Nested(levels) = self {
            for (level, row) in levels.iter().zip(rows).rev() {
                update(&mut work, out, row, |_, inner, y| inner - y);
                // Zero times the gap keeps a value that is missing from being covered over.
                update(out, row, &work, |_, y, gap| y + 0.0 * gap);
                level.add_row(&work, out);
            }
            return;
        }
        for row in rows {
            update(out, row, row, |top, y, _| larger(top, y) + 0.0 * top);
        }
        match self {
            Self::LogSumExp { r, .. } => {
                let rate = 1.0 / r;
                for row in rows {
                    update(&mut work, out, row, |total, top, y| total + lanes::exp((y - top) * rate));
                }
                update(out, &work, &work, |top, total, _| top + *r * lanes::ln(total));
            }
            Self::Simplex { centre, r } => {
                let squares: f64 = centre.iter().map(|v| v * v).sum();
                for (k, top) in out.iter_mut().enumerate() {
                    let z = rows.iter().zip(centre).map(|(row, v)| v + (row[k] - *top) / r);
                    let level = water_level(z.clone(), z.clone().fold(f64::NEG_INFINITY, f64::max));
                    *top += r * (level + 0.5 * (z.map(|z| (z - level).max(0.0).powi(2)).sum::<f64>() - squares));
                }
            }
            Self::Nested(_) => {}
        }
    }
}
