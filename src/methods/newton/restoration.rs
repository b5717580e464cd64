//! Feasibility restoration: when Newton's steps no longer get anywhere, forget f and find a feasible point.

use super::point::Point;
use crate::methods::{Ending, Setup, Step, cusp};
use crate::numerics::{Feasibility, feasibility};
use crate::text::text;

/// So many steps in a row that are this short are a jam. Wächter and Biegler showed that it can last for ever.
const SHORT: f64 = 0.02;
const MOST_SHORT_STEPS: usize = 5;
const MOST_RESTORATIONS: usize = 10;

#[derive(Default)]
pub struct Restoration {
    short_steps: usize,
    restorations: usize,
    /// Where the method last started afresh.
    last_start: Option<Vec<f64>>,
}

impl Restoration {
    /// Takes note of a step of length `t`.
    pub fn record(&mut self, t: f64) {
        self.short_steps = if t < SHORT { self.short_steps + 1 } else { 0 };
    }

    pub fn is_jammed(&self) -> bool {
        self.short_steps >= MOST_SHORT_STEPS
    }

    /// A feasible point, near `here` if there is one, and the step to it.
    pub fn restore(&mut self, setup: &Setup, here: &Point) -> Result<(Step, Point), Ending> {
        let stalled =
            || Ending::stalled(text!("No step lowers the merit function, yet the point fails the first-order check."));
        (self.short_steps, self.restorations) = (0, self.restorations + 1);
        if self.restorations > MOST_RESTORATIONS {
            return Err(stalled());
        }
        let Feasibility::Feasible(x) = feasibility(&setup.problem, &here.x, setup.accuracy) else {
            return Err(stalled());
        };
        // A third start from the same cusp would only repeat the same steps.
        let is_same = |last: Vec<f64>| setup.accuracy.distance(&last, &x) <= cusp::TOLERANCE;
        if self.last_start.replace(x.clone()).is_some_and(is_same) && cusp::is_at_cusp(setup, &x) {
            return Err(Ending::stalled(text!(
                "Newton's steps jam again at the same point. {}",
                cusp::no_multipliers()
            )));
        }
        let note = text!(
            "Newton's steps made no more progress, so the method started afresh from the feasible point ${}$.",
            &x[..]
        );
        let step = Step { notes: vec![note], ..Step::to(&x) };
        Ok((step, Point::at(&setup.problem, x).ok_or_else(stalled)?))
    }
}
