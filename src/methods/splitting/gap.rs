//! Infeasibility, read from the differences of iterates: where two sets do not meet, those tend to the gap between
//! them (Bauschke, Combettes and Luke).

use super::*;
use crate::numerics::{Feasibility, feasibility};

#[derive(Default)]
pub struct GapDetector {
    last: Option<[Vec<f64>; 2]>,
    /// Steps in a row over which the difference has stood still.
    steady: usize,
    has_common_point: bool,
}

impl GapDetector {
    /// Takes a step's points in the two sets.
    pub fn note(&mut self, first: &[f64], second: &[f64]) {
        let gap = difference(first, second);
        let is_steady =
            self.last.as_ref().is_some_and(|[a, b]| distance(&gap, &difference(a, b)) < 3e-4 * distance(first, second));
        self.steady = if is_steady { self.steady + 1 } else { 0 };
        self.last = Some([first.to_vec(), second.to_vec()]);
    }

    /// Between polygons the difference can also rest for a while and then move on, so a search has the last word.
    pub fn verdict(&mut self, setup: &Setup) -> Result<(), Ending> {
        let Some([first, second]) = self.last.clone().filter(|_| self.steady >= 6 && !self.has_common_point) else {
            return Ok(());
        };
        self.has_common_point =
            !matches!(feasibility(&setup.problem, &second, setup.accuracy), Feasibility::Infeasible(_));
        if self.has_common_point {
            return Ok(());
        }
        let message = text!(
            "The problem appears infeasible: the differences of the iterates have settled at ${}$, so the sets are about ${}$ apart.",
            &difference(&first, &second)[..],
            distance(&first, &second)
        );
        let marks = vec![Mark::Legs { legs: vec![[first, second]], label: text!("the gap"), second: true }];
        Err(Ending { marks, ..Ending::new(Status::Infeasible, message) })
    }
}
