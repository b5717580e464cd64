//! The guarantees that need only iterates, evaluated on a path.
//!
//! The method states them itself. It is shown the path's points in steps that keep the run's parameters, and only the
//! claims that it has marked as [`of_iterates`](Guarantee::of_iterates) are kept.

use super::agreement::uncertainty;
use super::{Agreement, Path};
use crate::methods::{Guarantee, Setup, Step, StepContext, Verdict, key};
use crate::numerics::difference;
use crate::run::TypedRun;

/// The first broken promise is looked for in this many steps.
pub const STEPS_SEARCHED: usize = 200;
/// No claim looks further back than the two steps before its own.
const STEPS_IN_A_CLAIM: usize = 3;

/// A path in the form of a run.
pub struct Replay<'a> {
    run: &'a TypedRun,
    path: &'a Path,
    setup: Setup,
    steps: Vec<Step>,
}

impl<'a> Replay<'a> {
    /// Up to step `last`, or to the end of the path.
    pub fn new(run: &'a TypedRun, path: &'a Path, agreement: &Agreement, last: usize) -> Self {
        let ours = run.step_context(0);
        let start = agreement.point(path, 0).unwrap_or(&ours.setup.start).to_vec();
        let mut replay = Self { run, path, setup: Setup { start, ..ours.setup.clone() }, steps: Vec::new() };
        for k in 0..=last.min(agreement.last_step(path)) {
            let x = agreement.point(path, k).unwrap_or(&ours.setup.start);
            replay.steps.push(Step { k, via: None, ..run.step_context(k).step().clone() });
            replay.place(k, x.to_vec());
        }
        replay
    }

    /// Puts step `k` at `x`, with all that follows from the points alone.
    fn place(&mut self, k: usize, x: Vec<f64>) {
        self.steps[k].x = x;
        crate::run::typed::measure(&self.setup, &mut self.steps[k]);
        for k in k.max(1)..self.steps.len().min(k + 2) {
            let (before, moved) = (self.steps[k - 1].x.clone(), difference(&self.steps[k].x, &self.steps[k - 1].x));
            let step = &mut self.steps[k];
            // A line search is described by its direction and by the value that it must get below.
            let length = step.get(key::T);
            for (_, direction) in step.lists.iter_mut().filter(|(name, _)| *name == key::DIRECTION) {
                *direction = moved.iter().map(|entry| entry / length).collect();
            }
            for (_, value) in step.measures.iter_mut().filter(|(name, _)| *name == key::REFERENCE) {
                *value = self.setup.problem.objective().value(&before);
            }
        }
    }

    fn claims(&self, k: usize) -> Vec<Guarantee> {
        let context =
            StepContext { setup: &self.setup, steps: &self.steps, k, ending: self.run.step_context(0).ending };
        self.run.method().guarantees(&context).into_iter().filter(|claim| claim.is_of_iterates).collect()
    }

    /// The claims at step `k`. One is broken only if it fails by more than the uncertainty of the points explains.
    pub fn guarantees(&mut self, k: usize) -> Vec<Guarantee> {
        if k == 0 || k >= self.steps.len() || self.run.step_context(0).steps.len() == 1 {
            return Vec::new();
        }
        let mut claims = self.claims(k);
        let has_failed = |claim: &Guarantee| matches!(claim.verdict, Verdict::Broken | Verdict::NotYet);
        if claims.iter().any(has_failed) {
            let slacks = self.sensitivities(k, &claims);
            for (claim, slack) in claims.iter_mut().zip(slacks) {
                if has_failed(claim) && claim.left - claim.right <= slack {
                    claim.verdict = Verdict::Held;
                }
            }
        }
        claims
    }

    /// For each claim, how much left − right can change as the points move within their uncertainty.
    fn sensitivities(&mut self, k: usize, claims: &[Guarantee]) -> Vec<f64> {
        let mut sums = vec![0.0; claims.len()];
        for i in (k + 1).saturating_sub(STEPS_IN_A_CLAIM)..=k {
            let x = self.steps[i].x.clone();
            let errors = uncertainty(self.run, self.path, &x, self.run.step_context(i).step());
            for (j, error) in errors.into_iter().enumerate() {
                let mut changes = vec![0.0f64; claims.len()];
                for shift in [error, -error] {
                    let mut moved = x.clone();
                    moved[j] += shift;
                    self.place(i, moved);
                    for ((change, old), new) in changes.iter_mut().zip(claims).zip(self.claims(k)) {
                        let fall = (old.left - old.right) - (new.left - new.right);
                        *change = change.max(fall);
                    }
                }
                sums.iter_mut().zip(changes).for_each(|(sum, change)| *sum += change);
            }
            self.place(i, x);
        }
        sums
    }

    /// Each promise that the path breaks although none of its hypotheses is known to fail, with the first such step.
    pub fn broken(&mut self) -> Vec<(usize, Guarantee)> {
        /// The steps with a failed claim that are examined, times the number of variables. Each takes many evaluations.
        const BUDGET: usize = 200;
        let (mut found, mut spent) = (Vec::<(usize, Guarantee)>::new(), 0);
        for k in 1..self.steps.len() {
            let is_new = |claim: &Guarantee| {
                claim.verdict == Verdict::Broken
                    && claim.hypotheses.iter().all(|hypothesis| hypothesis.met != Some(false))
                    && found.iter().all(|(_, known)| known.title != claim.title)
            };
            let claims = if self.run.step_context(0).steps.len() > 1 { self.claims(k) } else { Vec::new() };
            if (claims.is_empty() && k >= STEPS_IN_A_CLAIM) || spent >= BUDGET {
                break;
            } else if claims.iter().any(is_new) {
                spent += self.path.dimension();
                let broken: Vec<Guarantee> = self.guarantees(k).into_iter().filter(is_new).collect();
                found.extend(broken.into_iter().map(|claim| (k, claim)));
            }
        }
        found
    }
}
