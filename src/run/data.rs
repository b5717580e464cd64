//! A run on data. Its vectors may be long, so the steps are kept without them.

use super::history::History;
use super::judge::{conditions_hold, step_limit, tolerances};
use crate::methods::{DataMethod, Ending, Optimum, Status, Step, key};
use crate::numerics::{Clock, distance};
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
            let message = match last.k > 1 && self.steps[last.k - 1].value > 1e100 * self.steps[0].value.max(1e-100) {
                true => text!("The iterates ran away. The step may be too long."),
                false => text!("The objective overflows. Scale the data or the start down."),
            };
            self.ending = Some(Ending::new(status, message));
            return;
        }
        // The check costs about as much as a step, so while it is far from passing it is made less often.
        if last.k < self.check_at && !out_of_steps {
            return;
        }
        let error = if last.k == 0 && self.method.alpha.is_none() { f64::INFINITY } else { self.method.error(last) };
        self.check_at = last.k + 1 + ((error / tolerance).log10().max(0.0) as usize).min(last.k / 8).min(8);
        let allowed = &tolerances(settings)[..1 + usize::from(out_of_steps)];
        self.ending = match allowed.iter().find(|&&within| error <= within) {
            Some(&within) => Some(Ending::new(Status::Converged, text!("{}.", conditions_hold(within)))),
            None => out_of_steps.then(|| step_limit(last.k, self.remark_at_limit(error))),
        };
    }

    fn remark_at_limit(&self, error: f64) -> Option<Text> {
        let near = error.is_finite().then(|| text!("Its conditions hold within ${}$.", error));
        let (last, best) = (self.steps.last()?, self.steps[1..].iter().min_by(|a, b| a.value.total_cmp(&b.value)));
        let earlier = best.filter(|best| best.value < last.value && best.violation == 0.0);
        let earlier = earlier.map(|best| text!("The best value was ${}$, at step {}.", best.value, best.k));
        near.into_iter().chain(earlier).reduce(|a, b| text!("{} {}", a, b))
    }

    /// f* and the distance to x*, once the run has found them.
    pub fn optimum(&self) -> Option<Optimum> {
        (self.ending.as_ref()?.status == Status::Converged).then(|| {
            let answer = self.method.answer(&self.history.last);
            let value = self.method.design.model.value(self.method.alpha, answer).0;
            Optimum { value, distance: distance(&self.history.nearest(0).x, answer) }
        })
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
