//! The iterates of a long run on data, within a budget of memory: some are kept, and the rest are computed again.

use crate::methods::{DataMethod, Iterate};
use crate::numerics::Clock;

pub struct History {
    /// Those of steps 0, stride, 2·stride, …
    checkpoints: Vec<Iterate>,
    stride: usize,
    /// How many checkpoints fit the budget.
    room: usize,
    pub last: Iterate,
    /// Where the last replay got to.
    cursor: Option<Iterate>,
}

impl History {
    /// `budget` is in bytes.
    pub fn new(start: Iterate, budget: usize) -> Self {
        let size = 8 * start.size() + size_of::<Iterate>();
        Self { checkpoints: vec![start.clone()], stride: 1, room: (budget / size).max(2), last: start, cursor: None }
    }

    pub fn push(&mut self, iterate: Iterate) {
        if self.checkpoints.len() >= self.room && iterate.k.is_multiple_of(self.stride) {
            self.stride *= 2;
            self.checkpoints.retain(|kept| kept.k.is_multiple_of(self.stride));
        }
        self.checkpoints.extend(iterate.k.is_multiple_of(self.stride).then(|| iterate.clone()));
        self.last = iterate;
    }

    /// The latest iterate at hand that is not after step `k`.
    pub fn nearest(&self, k: usize) -> &Iterate {
        let kept = &self.checkpoints[(k / self.stride).min(self.checkpoints.len() - 1)];
        self.cursor
            .iter()
            .chain([&self.last])
            .filter(|other| other.k <= k)
            .fold(kept, |best, other| if other.k > best.k { other } else { best })
    }

    /// Replays toward step `k`, and says whether it is then at hand.
    pub fn replay(&mut self, method: &DataMethod, k: usize, has_time: Clock) -> bool {
        let k = k.min(self.last.k);
        while self.nearest(k).k < k && method.prepare(self.nearest(k), has_time) {
            self.cursor = method.next(self.nearest(k)).ok();
            if self.cursor.is_none() || !has_time() {
                break;
            }
        }
        self.nearest(k).k == k
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::data::{Data, Penalised, Recipe};

    #[test]
    fn a_replay_within_a_small_budget_gives_every_step_bit_for_bit() {
        let tables =
            Recipe { rows: Some(20), columns: 50, nonzero: 4, noise: 0.1, seed: 1 }.tables(Penalised::Coefficients);
        let data = Data { tables: tables.into(), alpha: Some(0.1), center: false, scale: false };
        let options = [("lambda".into(), 500.into())].into_iter().collect();
        let method = DataMethod::new(&data, None, &options, None).unwrap();
        let mut all = vec![method.start(vec![0.0; 50])];
        let mut history = History::new(all[0].clone(), 10_000);
        for k in 0..100 {
            all.push(method.next(&all[k]).ok().unwrap());
            history.push(all[k + 1].clone());
            assert!(history.checkpoints.len() <= 7);
        }
        assert!(all[100].lambda != 500.0);
        for k in (0..=100).map(|i| i * 37 % 101) {
            while !history.replay(&method, k, &mut || false) {}
            assert_eq!((&history.nearest(k).x, &history.nearest(k).p), (&all[k].x, &all[k].p));
        }
    }
}
