//! The simple form, if there is one, of the first difference between a path and a run.

use super::agreement::{VISIBLE, gap, inner_error, passes_gradient_test, uncertainty};
use super::{Agreement, Path};
use crate::methods::{Setup, Step};
use crate::numerics::{along, difference, distance};
use crate::problem::{dot, norm};
use crate::run::TypedRun;
use crate::text::number::{plain, rounded};
use crate::text::{Text, text};

/// A pattern counts only if what it leaves unexplained is below this share of the gap that it explains.
const CLEAR: f64 = 0.2;
/// A path may be ahead by this many steps, as one is that prints every tenth.
const MOST_SKIPPED: usize = 10;

/// One step that differs.
pub struct Difference<'a> {
    run: &'a TypedRun,
    setup: &'a Setup,
    path: &'a Path,
    agreement: &'a Agreement,
    steps: &'a [Step],
    k: usize,
    theirs: &'a [f64],
    ours: &'a [f64],
    /// How far each entry of `theirs` may be off with no fault.
    noise: Vec<f64>,
}

impl<'a> Difference<'a> {
    /// `None` unless both the path and the run have step `k`.
    pub fn at(run: &'a TypedRun, path: &'a Path, agreement: &'a Agreement, k: usize) -> Option<Self> {
        let context = run.step_context(0);
        let (theirs, step) = (agreement.point(path, k)?, context.steps.get(k)?);
        let noise = uncertainty(run, path, theirs, step);
        Some(Self { run, setup: context.setup, path, agreement, steps: context.steps, k, theirs, ours: &step.x, noise })
    }

    /// Whether the gap is one that rounding or an inner solver could leave, beside the length of the step.
    pub fn is_slight(&self) -> bool {
        self.k > 0
            && self.relative_gap() <= VISIBLE
            && distance(self.theirs, self.ours) <= 0.05 * distance(self.ours, self.before())
    }

    pub fn in_words(&self) -> Text {
        let patterns = [
            Self::one_point_repeated,
            Self::swapped_variables,
            Self::other_step,
            Self::other_start,
            Self::last_digit,
            Self::safeguard,
            Self::inaccuracy,
            Self::shape_of_move,
        ];
        patterns.into_iter().find_map(|pattern| pattern(self)).unwrap_or_else(|| self.angle())
    }

    fn relative_gap(&self) -> f64 {
        gap(self.setup, self.path, self.theirs, self.ours)
    }

    /// The run's point before the step. The path agrees with it, and may have fewer digits.
    fn before(&self) -> &[f64] {
        &self.steps[self.k.saturating_sub(1)].x
    }

    /// Whether the path's point is `expected`, and clearly more so than it is the run's.
    fn is_at(&self, expected: &[f64]) -> bool {
        (0..expected.len()).all(|j| (self.theirs[j] - expected[j]).abs() <= self.noise[j])
            && distance(self.theirs, expected) <= CLEAR * distance(self.theirs, self.ours)
    }

    /// Whether the path's next point, if it has one, is `expected`. One point alone may fit a pattern by chance.
    fn goes_on_to(&self, expected: Option<Vec<f64>>) -> bool {
        let both = self.agreement.point(self.path, self.k + 1).zip(expected);
        let allowed = VISIBLE.min(CLEAR * self.relative_gap());
        both.is_none_or(|(theirs, expected)| gap(self.setup, self.path, theirs, &expected) <= allowed)
    }

    fn name(&self, j: usize) -> &str {
        &self.setup.problem.variables()[j]
    }

    fn one_point_repeated(&self) -> Option<Text> {
        let is_start = self.agreement.first_step == 0 && self.k > 0;
        (self.path.is_one_point() && !is_start).then(|| {
            text!("All its points are the same. If your program changes x in place, store x.copy() at each step.")
        })
    }

    fn swapped_variables(&self) -> Option<Text> {
        let wrong: Vec<usize> = self.wrong_entries().take(3).collect();
        let &[a, b] = &wrong[..] else { return None };
        let swapped = |x: &[f64]| {
            let mut x = x.to_vec();
            x.swap(a, b);
            x
        };
        (self.is_at(&swapped(self.ours)) && self.goes_on_to(self.steps.get(self.k + 1).map(|next| swapped(&next.x))))
            .then(|| text!("{} and {} are swapped.", self.name(a), self.name(b)))
    }

    fn wrong_entries(&self) -> impl Iterator<Item = usize> {
        (0..self.ours.len()).filter(|&j| (self.theirs[j] - self.ours[j]).abs() > self.noise[j])
    }

    /// The point is one of the run's, under another number.
    fn other_step(&self) -> Option<Text> {
        let x = |k: usize| self.steps.get(k).map(|step| step.x.clone());
        if self.k > 0 && self.is_at(self.before()) {
            let is_late = self.agreement.point(self.path, self.k + 1).is_some() && self.goes_on_to(x(self.k));
            return Some(match (is_late, inner_error(self.run, &self.steps[self.k])) {
                (true, _) => text!("It repeats step {}, and from there it is one step behind.", self.k - 1),
                (false, Some(_)) => {
                    text!(
                        "It did not move. A parameter may not have been updated, or your inner solver stopped at once."
                    )
                }
                (false, None) => text!("It did not move."),
            });
        }
        let ahead = (1..=MOST_SKIPPED).find(|ahead| x(self.k + ahead).is_some_and(|later| self.is_at(&later)))?;
        if self.goes_on_to(x(self.k + ahead + 1)) {
            Some(match ahead {
                1 if self.k == 1 && self.steps[1].parameters().next().is_some() => text!(
                    "It is one step ahead: this is the method's step 2. A parameter may be updated before its first use."
                ),
                _ => text!("It is ahead: this is the method's step {}.", self.k + ahead),
            })
        } else {
            self.goes_on_to(x(self.k + 2 * ahead + 1)).then(|| {
                text!("This is the method's step {}. The path may list only one step in {}.", self.k + ahead, ahead + 1)
            })
        }
    }

    fn other_start(&self) -> Option<Text> {
        (self.k == 0).then_some(())?;
        let advice = text!("It begins at neither the start nor step 1. Start both runs at the same point.");
        let without_start = Agreement { first_step: 1, ..self.agreement.clone() };
        let pattern = Difference::at(self.run, self.path, &without_start, 1).and_then(|first| {
            first.swapped_variables().or_else(|| first.inaccuracy()).or_else(|| first.shape_of_move())
        });
        Some(match pattern {
            Some(pattern) => text!("{} If it only leaves out the start, then step 1 differs: {}", advice, pattern),
            None => text!("{} If it only leaves out the start, then step 1 differs.", advice),
        })
    }

    fn last_digit(&self) -> Option<Text> {
        /// Two units of the last digit, in the half units that rounding explains.
        const HALF_UNITS: f64 = 4.0;
        let errors = self.path.precision.errors(self.theirs);
        let is_close = (0..errors.len()).all(|j| (self.theirs[j] - self.ours[j]).abs() <= HALF_UNITS * errors[j]);
        is_close.then(|| {
            text!("Only the last digit differs, as it may if numbers are cut short, or rounded between steps.")
        })
    }

    fn safeguard(&self) -> Option<Text> {
        let step = &self.steps[self.k];
        // A note that every step has tells of no event.
        let is_event = |note: &&Text| self.steps[1..].iter().take(3).any(|other| !other.notes.contains(note));
        let note = step.notes.iter().find(is_event)?;
        Some(text!("At this step the method went beyond its plain rule: {}", note.clone()))
    }

    fn inaccuracy(&self) -> Option<Text> {
        /// A gap that is within this many times the one before it has grown, and has not appeared.
        const GROWTH: f64 = 30.0;
        let (step, size) = (&self.steps[self.k], rounded(distance(self.theirs, self.ours)));
        let has_inner_solver = inner_error(self.run, step).is_some();
        if has_inner_solver && passes_gradient_test(step, self.theirs) == Some(true) {
            let is_flat = self.relative_gap() > VISIBLE;
            return is_flat.then(|| {
                text!("The subproblem's gradient is small at both points. It is very flat, or has several stationary points.")
            });
        }
        let has_grown = self.relative_gap() <= (GROWTH * self.agreement.gap_before).min(VISIBLE);
        if has_inner_solver && (self.is_slight() || has_grown) {
            Some(text!("The gap is only ${}$. Your inner solver may stop early: try a tighter tolerance.", size))
        } else if has_grown {
            Some(text!("The gap is only ${}$, and has grown over several steps, as errors of rounding do.", size))
        } else {
            None
        }
    }

    fn shape_of_move(&self) -> Option<Text> {
        let (from, n) = (self.before(), self.ours.len());
        let (their_move, our_move) = (difference(self.theirs, from), difference(self.ours, from));
        let ratio = dot(&their_move, &our_move) / dot(&our_move, &our_move);
        // A move this short has no direction to speak of.
        if norm(&their_move) < 0.01 * norm(&our_move) {
            return None;
        }
        let off_line = distance(self.theirs, &along(from, ratio, &our_move));
        if off_line.is_finite() && off_line <= norm(&self.noise) && off_line <= CLEAR * distance(self.theirs, self.ours)
        {
            // As many digits as are known, and enough to tell it from 1.
            let known = (norm(&their_move) / norm(&self.noise)).log10().floor().clamp(2.0, 4.0) as usize;
            let times =
                (known..=8).map(|digits| plain(ratio.abs(), digits)).find(|times| times != "1").unwrap_or_default();
            return Some(match ratio < 0.0 {
                true if self.is_at(&along(from, -1.0, &our_move)) => {
                    text!("It has the right length and the opposite direction. Check a sign.")
                }
                true => text!("It goes in the opposite direction, ${}$ times as far. Check a sign.", times),
                false => text!("It has the right direction, but is ${}$ times as long.", times),
            });
        }
        let wrong: Vec<usize> = self.wrong_entries().take(2).collect();
        if n > 1 && self.is_at(&along(&vec![0.0; n], -1.0, self.ours)) && wrong.len() > 1 {
            return Some(text!("Every entry has the opposite sign."));
        }
        let &[j] = &wrong[..] else { return None };
        let name = self.name(j);
        Some(if (their_move[j] + our_move[j]).abs() <= self.noise[j] {
            text!("Only {} differs: it moves as far, in the opposite direction. Check a sign.", name)
        } else if their_move[j].abs() <= self.noise[j] {
            text!("Only {} differs: it did not move.", name)
        } else {
            text!("Only {} differs.", name)
        })
    }

    /// What can be said of any difference.
    fn angle(&self) -> Text {
        let (their_move, our_move) = (difference(self.theirs, self.before()), difference(self.ours, self.before()));
        let (theirs, ours) = (norm(&their_move), norm(&our_move));
        let degrees = (dot(&their_move, &our_move) / (theirs * ours)).clamp(-1.0, 1.0).acos().to_degrees();
        if !degrees.is_finite() || theirs <= 0.01 * ours {
            return text!("It moves by ${}$, and the method by ${}$.", rounded(theirs), rounded(ours));
        }
        match plain(theirs / ours, 3) {
            times if times == "1" => {
                text!("It has about the right length, but turns ${}°$ from the method's step.", plain(degrees, 2))
            }
            times => {
                text!("It turns ${}°$ from the method's step, and is ${}$ times as long.", plain(degrees, 2), times)
            }
        }
    }
}
