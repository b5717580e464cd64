//! A run on data. Its vectors may be long, so the steps are kept without them.

use super::history::History;
use crate::methods::{DataMethod, Ending, Status, Step, key};
use crate::numerics::Clock;
use crate::problem::data::Fitted;
use crate::text::{Error, Text, text};

/// With the matrices, their factors and the steps themselves, a run stays within about 200 MB.
const BUDGET: usize = 140_000_000;

pub(crate) struct DataRun {
    pub method: DataMethod,
    pub steps: Vec<Step>,
    pub history: History,
    pub ending: Option<Ending>,
    /// How the data were read.
    pub notes: Vec<Text>,
    /// The step at which the first-order check is next worth making.
    check_at: usize,
}

impl DataRun {
    pub fn new(method: DataMethod, start: Option<&[f64]>, notes: Vec<Text>) -> Result<Self, Error> {
        let n = method.design.model.tables.dimension();
        start.map_or(Ok(()), |start| super::check_start(start, n, || text!("Leave it out to start from zero.")))?;
        let start = method.start(start.map_or_else(|| vec![0.0; n], <[f64]>::to_vec));
        let mut run = Self {
            steps: vec![method.summary(&start)],
            method,
            history: History::new(start, BUDGET),
            ending: None,
            notes,
            check_at: 1,
        };
        run.judge();
        Ok(run)
    }

    /// Takes a step, unless a factorisation uses the time up. Says whether the run goes on.
    pub fn advance(&mut self, has_time: Clock) -> bool {
        if self.ending.is_none() && self.method.prepare(&self.history.last, has_time) {
            match self.method.next(&self.history.last) {
                Ok(next) => {
                    self.steps.push(self.method.summary(&next));
                    self.history.push(next);
                    self.judge();
                }
                Err(ending) => self.ending = Some(ending),
            }
        }
        self.ending.is_none()
    }

    fn judge(&mut self) {
        let (settings, last) = (&self.method.settings, &self.history.last);
        let (tolerance, out_of_steps) =
            (settings.number(key::TOLERANCE), last.k as f64 >= settings.number(key::MAX_STEPS));
        if !self.steps[last.k].value.is_finite() {
            let status = if last.k == 0 { Status::Undefined } else { Status::Diverged };
            self.ending =
                Some(Ending::new(status, text!("The objective overflows. Scale the data or the start down.")));
            return;
        }
        // The check costs about as much as a step, so while it is far from passing it is made less often.
        if last.k < self.check_at && !out_of_steps {
            return;
        }
        let error = if last.k == 0 && self.method.alpha.is_none() { f64::INFINITY } else { self.method.error(last) };
        self.check_at = last.k + 1 + ((error / tolerance).log10().max(0.0) as usize).min(last.k / 8).min(8);
        let eased = if out_of_steps && !settings.is_given(key::TOLERANCE) { 100.0 * tolerance } else { tolerance };
        self.ending = match [tolerance, eased].into_iter().find(|&within| error <= within) {
            Some(within) => Some(Ending::new(
                Status::Converged,
                text!("{}.", text!("The first-order conditions hold within ${}$", within)),
            )),
            None if out_of_steps => {
                let message = text!("The step limit, {}, was reached before the first-order check passed.", last.k);
                let near = if error.is_finite() {
                    text!("{} Its conditions hold within ${}$.", message, error)
                } else {
                    message
                };
                Some(Ending::new(Status::StepLimit, near))
            }
            None => None,
        };
    }

    /// The model at step `k`, or at an earlier one if that has not been replayed. Every view and export shows this.
    pub fn fitted(&self, k: usize) -> Fitted {
        self.method.design.model.in_own_units(self.method.answer(self.history.nearest(k)))
    }

    /// Step `k`, with its vectors.
    pub fn whole(&mut self, k: usize) -> Step {
        self.history.replay(&self.method, k, &mut || true);
        self.method.whole(&self.steps[k], self.history.nearest(k).clone())
    }
}
