//! The search for options with which the method would follow a path.
//!
//! Books differ by a factor in a penalty, and programs differ in their defaults. So a path that differs is often a
//! correct run of the same method with other options.

use super::{Agreement, Path};
use crate::methods::{Domain, Given, OptionInfo, key};
use crate::numerics::difference;
use crate::problem::dot;
use crate::run::TypedRun;
use crate::text::number::plain;
use serde_json::Value;

/// Each trial is a run, so there is a search only where runs are short and cheap.
const LATEST_STEP: usize = 12;
const MAX_VARIABLES: usize = 12;
/// The most trials, times the number of variables.
const BUDGET: usize = 800;
/// A factor that shrinks a step until a test passes cannot be fitted, since the step jumps as it changes.
const USUAL_FACTORS: [f64; 6] = [0.1, 0.25, 0.5, 0.7, 0.8, 0.9];
/// How many steps after the first difference a trial takes.
const LOOKAHEAD: usize = 6;
const MAX_CHANGES: usize = 2;
const SECANT_ROUNDS: usize = 7;

/// Changes of options, each with its new value.
pub type Changes = Vec<(&'static OptionInfo, Value)>;

pub struct Match {
    pub changes: Changes,
    /// The last step at which the path was seen to agree.
    pub until: usize,
}

struct Search<'a> {
    run: &'a TypedRun,
    given: &'a Given,
    path: &'a Path,
    first_step: usize,
    /// The last step that is looked at.
    horizon: usize,
    trials: usize,
}

/// `given` are the options of `run`.
pub fn search(run: &TypedRun, given: &Given, path: &Path, agreement: &Agreement) -> Option<Match> {
    let k = agreement.differs_at.filter(|&k| k <= LATEST_STEP && path.dimension() <= MAX_VARIABLES)?;
    // A path that differs at once may still have the same start, and leave it out.
    let (first_step, k) = if k == 0 { (1, 1) } else { (agreement.first_step, k) };
    let horizon = (first_step + path.points.len() - 1).min(k + LOOKAHEAD);
    let mut search = Search { run, given, path, first_step, horizon, trials: 0 };
    // One number can be fitted to almost any one step. Only the steps after it are evidence.
    let mut depths = (1..=MAX_CHANGES).filter(|depth| horizon > k + depth);
    depths.find_map(|depth| search.extend(&Vec::new(), k, depth)).map(|changes| Match { changes, until: horizon })
}

impl Search<'_> {
    /// The run with `changes`, up to step `k`; `None` if they are refused, or the trials are used up.
    fn trial(&mut self, changes: &Changes, k: usize) -> Option<TypedRun> {
        self.trials += 1;
        (self.trials * self.path.dimension().max(2) <= BUDGET).then_some(())?;
        let (setup, mut options) = (self.run.step_context(0).setup, self.given.clone());
        options.extend(changes.iter().map(|(option, value)| (option.name.to_owned(), value.clone())));
        let method = Some(self.run.method().info().id);
        let mut run = TypedRun::new(setup.problem.clone(), method, &options, Some(&setup.start)).ok()?;
        while run.step_context(0).steps.len() <= k && run.advance() {}
        Some(run)
    }

    /// The first step up to `k` that differs with `changes`, or the one after `k` if none does.
    fn agrees_before(&mut self, changes: &Changes, k: usize) -> usize {
        let Some(run) = self.trial(changes, k) else { return 0 };
        let context = run.step_context(0);
        let end = if context.solution().is_some() { k + 1 } else { context.steps.len() };
        Agreement::from_step(&run, self.path, self.first_step).differs_at.unwrap_or(end).min(k + 1)
    }

    /// Adds up to `depth` changes to `changes`, with which the path first differs at step `k`.
    fn extend(&mut self, changes: &Changes, k: usize, depth: usize) -> Option<Changes> {
        let is_free = |option: &&OptionInfo| {
            ![key::TOLERANCE.name(), key::MAX_STEPS.name()].contains(&option.name)
                && changes.iter().all(|(changed, _)| changed.name != option.name)
        };
        for option in self.run.method().info().options().filter(is_free) {
            for value in self.candidates(changes, option, k) {
                let more = [&changes[..], &[(option, value)]].concat();
                if self.agrees_before(&more, k) <= k {
                    continue;
                }
                let next = self.agrees_before(&more, self.horizon);
                if next > self.horizon {
                    return Some(more);
                } else if depth > 1 && next > k && next < self.horizon {
                    if let Some(all) = self.extend(&more, next, depth - 1) {
                        return Some(all);
                    }
                    // The other values of this option are finer roundings of the same number.
                    break;
                }
            }
        }
        None
    }

    /// The values of `option` that might mend step `k`, the plainest first.
    fn candidates(&mut self, changes: &Changes, option: &'static OptionInfo, k: usize) -> Vec<Value> {
        let settings = &self.run.step_context(0).setup.settings;
        let now = settings.typed(option.name);
        match option.domain {
            Domain::Choice(words) | Domain::Theta(words) => {
                words.iter().filter(|word| **word != now).map(|&word| word.into()).collect()
            }
            Domain::Number(_) | Domain::List(_) => {
                let fitted = now.parse().ok().and_then(|now| self.fit(changes, option, k, now));
                let mut values: Vec<f64> = fitted
                    .iter()
                    .flat_map(|&v| [1, 2, 3, 4, 6, 9].map(|digits| plain(v, digits).parse().unwrap_or(v)))
                    .collect();
                values.dedup();
                values.splice(0..0, USUAL_FACTORS.into_iter().filter(|_| option.name == key::SHRINK.name()));
                values.into_iter().map(Value::from).collect()
            }
            Domain::Flag { .. } => vec![(now == "0").into()],
            _ => Vec::new(),
        }
    }

    /// The value of `option` that brings step `k` nearest to the path, by Gauss–Newton with secants.
    fn fit(&mut self, changes: &Changes, option: &'static OptionInfo, k: usize, now: f64) -> Option<f64> {
        let theirs = self.path.points.get(k - self.first_step)?;
        let mut residual = |value: f64| {
            let run = self.trial(&[&changes[..], &[(option, value.into())]].concat(), k)?;
            Some(difference(&run.step_context(k).step().x, theirs))
        };
        let is_allowed = |value: f64| option.takes(&value.into());
        let second = [0.5 * now, 1.5 * now, 0.5].into_iter().find(|&value| value != now && is_allowed(value))?;
        let (mut old, mut new) = ((now, residual(now)?), (second, residual(second)?));
        for _ in 0..SECANT_ROUNDS {
            let change = difference(&new.1, &old.1);
            let share = -dot(&new.1, &change) / dot(&change, &change);
            // Most options are scales, which may be off by a large factor and cannot pass zero.
            let wanted = match old.0 > 0.0 && new.0 > 0.0 {
                true => new.0 * ((new.0 / old.0).ln() * share).clamp(-2.5, 2.5).exp(),
                false => new.0 + (new.0 - old.0) * share,
            };
            // An option that changes nothing gives no number here.
            wanted.is_finite().then_some(())?;
            // A factor often ends at 1, which leaves its parameter fixed.
            let next = [wanted, 1.0, 0.5 * (new.0 + old.0)].into_iter().find(|&value| is_allowed(value))?;
            if (next - new.0).abs() <= 1e-9 * next.abs() {
                break;
            }
            old = std::mem::replace(&mut new, (next, residual(next)?));
        }
        Some(new.0)
    }
}
