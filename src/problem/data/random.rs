//! Generated data with a known sparse truth. A saved scene holds only the recipe, so these numbers must never change:
//! they are made from integer arithmetic, sums and square roots alone, which are the same on every machine.

use super::{Penalised, Tables};
use crate::problem::Dense;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Recipe {
    /// `None` makes M the identity.
    pub rows: Option<usize>,
    pub columns: usize,
    /// How many entries of x are not zero; with differences, how many jumps it has.
    pub nonzero: usize,
    pub noise: f64,
    pub seed: u64,
}

/// Steele, Lea and Flood's SplitMix64.
struct Numbers(u64);

impl Numbers {
    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ (z >> 31)
    }

    /// Bell-shaped with variance 1: the sum of four uniform numbers.
    fn bell(&mut self) -> f64 {
        let bits = self.next();
        let sum: u64 = (0..4).map(|i| (bits >> (16 * i)) & 0xffff).sum();
        (sum as f64 / 65535.0 - 2.0) * 3f64.sqrt()
    }
}

impl Recipe {
    pub fn tables(self, a: Penalised) -> Tables {
        let (mut numbers, n, is_stepped) = (Numbers(self.seed), self.columns, a == Penalised::Differences);
        // One in each stretch, so that none coincide.
        let (mut truth, count) = (vec![0.0; n], self.nonzero.min(n));
        for i in 0..count as u64 {
            let [from, to] = [i, i + 1].map(|i| i * n as u64 / count as u64);
            let (place, size) = (from + numbers.next() % (to - from), numbers.bell());
            truth[place as usize] = size.signum() + size;
        }
        if is_stepped {
            (1..n).for_each(|j| truth[j] += truth[j - 1]);
        }
        let m = self.rows.map(|rows| Dense {
            columns: n,
            values: (0..rows * n).map(|_| numbers.bell() / (rows as f64).sqrt()).collect(),
        });
        let exact = m.as_ref().map_or_else(
            || truth.clone(),
            |m| m.rows().map(|row| row.iter().zip(&truth).map(|(m, x)| m * x).sum()).collect(),
        );
        let b = exact.into_iter().map(|b: f64| b + self.noise * numbers.bell()).collect();
        Tables { m, b, a, names: Vec::new(), response: None, origin: Some((self, truth)) }
    }
}
