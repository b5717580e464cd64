//! The comparison of a path with a run, in words.

use super::agreement::{VISIBLE, gap};
use super::diagnosis::Difference;
use super::other_options::{self, Changes, Match};
use super::promises::{Replay, STEPS_SEARCHED};
use super::{Agreement, Path, last_point};
use crate::methods::{Given, Guarantee};
use crate::run::TypedRun;
use crate::text::number::{plain, rounded};
use crate::text::{Error, Text, text};
use serde::Serialize;

/// How one of a scene's paths compares with the run.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct PathReport {
    /// The name of the path.
    pub name: String,
    /// The first step at which it leaves the run by more than its digits, or an inner solver's tolerance, can explain.
    pub differs_at: Option<usize>,
    /// The step of its first point: 0, or 1 if it leaves out the start.
    pub first_step: usize,
    /// Where it differs, both points there, and the likely cause.
    pub message: Text,
    /// Whether its last point passes the first-order check, as nearly as its digits allow.
    pub passes_check: bool,
    /// The verdict of that check, and then each promise of the method that the path breaks.
    pub notes: Vec<Text>,
    /// The parts of `message`, for the page.
    #[serde(skip)]
    pub(crate) parts: Parts,
}

impl std::fmt::Display for PathReport {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "path “{}”: {}", self.name, self.message)?;
        self.notes.iter().try_for_each(|note| write!(f, "\n  {note}"))
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Parts {
    pub headline: Text,
    /// The path's point and the run's, at the step that differs.
    pub points: Option<[Vec<f64>; 2]>,
    pub diagnosis: Text,
    /// Options with which the method follows the path.
    pub changes: Changes,
}

fn sentences(all: impl IntoIterator<Item = Text>) -> Text {
    all.into_iter().filter(|one| !one.is_empty()).reduce(|a, b| text!("{} {}", a, b)).unwrap_or_default()
}

/// Two points, with enough digits to tell them apart. Of long ones, the entries that differ most.
pub(crate) fn written_apart(
    points: &[Vec<f64>; 2],
    variables: &[String],
    number: fn(f64, usize) -> String,
) -> [String; 2] {
    const MAX_WHOLE: usize = 6;
    const MAX_NAMED: usize = 3;
    let gap = |j: usize| (points[0][j] - points[1][j]).abs();
    let mut shown: Vec<usize> = (0..variables.len()).collect();
    shown.sort_by(|&a, &b| gap(b).total_cmp(&gap(a)));
    let size = points[0][shown[0]].abs().max(points[1][shown[0]].abs());
    let digits = ((size / gap(shown[0])).log10().ceil() + 2.0).clamp(5.0, 12.0) as usize;
    // Beside the gap, a smaller entry than this is only rounding.
    let entry = |v: f64| number(if v.abs() < 1e-9 * gap(shown[0]).min(1.0) { 0.0 } else { v }, digits);
    points.each_ref().map(|x| match x.len() {
        1 => entry(x[0]),
        ..=MAX_WHOLE => format!("({})", x.iter().map(|&v| entry(v)).collect::<Vec<_>>().join(", ")),
        _ => {
            let named = shown.iter().take(MAX_NAMED).map(|&j| format!("{} = {}", variables[j], entry(x[j])));
            format!("({}, …)", named.collect::<Vec<_>>().join(", "))
        }
    })
}

/// `r = 0.5, r_factor = 1`.
pub(crate) fn changes_in_words(changes: &Changes) -> Text {
    Text::list(changes.iter().map(|(option, value)| {
        let name = crate::text::Value::Name { id: option.name, label: option.label };
        match (value.as_f64(), value.as_str()) {
            (Some(number), _) => text!("{} = {}", name, plain(number, 9)),
            (_, word) => text!("{} = {}", name, word.map_or_else(|| value.to_string(), str::to_owned)),
        }
    }))
}

impl PathReport {
    pub(super) fn of_misfit(path: &Path, error: &Error) -> Self {
        let parts = Parts {
            headline: text!("It does not fit this problem."),
            diagnosis: error.cause().clone(),
            ..Parts::default()
        };
        let message = sentences([parts.headline.clone(), parts.diagnosis.clone()]);
        Self { name: path.name.clone(), differs_at: Some(0), message, parts, ..Self::default() }
    }

    /// The search for other options and for broken promises takes work. It is made only with the run's `options`.
    pub(super) fn new(run: &TypedRun, path: &Path, agreement: &Agreement, options: Option<&Given>) -> Self {
        let setup = run.step_context(0).setup;
        let mut parts = match agreement.differs_at {
            Some(k) => difference(run, path, agreement, k, options),
            None => concord(run, path, agreement),
        };
        if agreement.first_step == 1 {
            let remark = match agreement.differs_at {
                Some(1) => {
                    text!("Its first point is taken for step 1, since it is much nearer to that than to the start.")
                }
                _ => text!("Its first point is step 1: it leaves out the start."),
            };
            parts.diagnosis = sentences([parts.diagnosis, remark]);
        }
        let points = parts.points.as_ref().map(|points| {
            let [theirs, ours] = written_apart(points, setup.problem.variables(), plain);
            text!("It has {}, and the method has {}.", theirs, ours)
        });
        let check = last_point::check(setup, path);
        let broken = options.iter().flat_map(|_| Replay::new(run, path, agreement, STEPS_SEARCHED).broken());
        let breach = |(k, Guarantee { title, left, right, .. })| {
            text!("It breaks the promise “{}” at step {}, by ${}$.", title, k, rounded(left - right))
        };
        Self {
            name: path.name.clone(),
            differs_at: agreement.differs_at,
            first_step: agreement.first_step,
            message: sentences([parts.headline.clone(), points.unwrap_or_default(), parts.diagnosis.clone()]),
            passes_check: check.passes,
            notes: [check.message].into_iter().chain(broken.map(breach)).collect(),
            parts,
        }
    }
}

/// For a path that never differs.
fn concord(run: &TypedRun, path: &Path, agreement: &Agreement) -> Parts {
    let (ours, theirs) = (run.step_context(0).steps.len() - 1, agreement.last_step(path));
    let remarks = [
        (agreement.inner_gap > 0.0).then(|| {
            text!(
                "The largest gap, ${}$, is what an inner solver with SciPy's default tolerance leaves.",
                rounded(agreement.inner_gap)
            )
        }),
        (theirs > ours).then(|| text!("The method's run ends there, and the path goes on to step {}.", theirs)),
        path.ends_undefined.then(|| text!("Its step {} is not a finite point.", theirs + 1)),
    ];
    let headline = text!("It agrees with the method up to step {}.", ours.min(theirs));
    Parts { headline, diagnosis: sentences(remarks.into_iter().flatten()), ..Parts::default() }
}

fn difference(run: &TypedRun, path: &Path, agreement: &Agreement, k: usize, options: Option<&Given>) -> Parts {
    let (context, headline) = (run.step_context(k), text!("It first differs at step {}.", k));
    let Some(theirs) = agreement.point(path, k) else {
        let diagnosis = text!(
            "That step has NaN or an infinity in it. Look for a division by zero, or a logarithm or a root outside its domain."
        );
        return Parts { headline, diagnosis, ..Parts::default() };
    };
    let points = Some([theirs.to_vec(), context.step().x.clone()]);
    let Some(first) = Difference::at(run, path, agreement, k) else {
        let diagnosis = text!("The method converged at step {}, and the path leaves that solution.", context.k);
        return Parts { headline, points, diagnosis, changes: Vec::new() };
    };
    let found = options.and_then(|given| other_options::search(run, given, path, agreement));
    let advice = match &found {
        Some(Match { changes, until }) => {
            let advice =
                text!("With {}, the method follows it at least up to step {}.", changes_in_words(changes), *until);
            if k == 0 {
                let diagnosis =
                    sentences([text!("It leaves out the start, and was computed with other options."), advice]);
                return Parts { headline, points, diagnosis, changes: changes.clone() };
            }
            Some(advice)
        }
        None => first.is_slight().then(|| first_large_difference(run, path, agreement, k)).flatten(),
    };
    let diagnosis = sentences([first.in_words(), advice.unwrap_or_default()]);
    Parts { headline, points, diagnosis, changes: found.map(|found| found.changes).unwrap_or_default() }
}

/// A slight difference must not hide a bug that shows later.
fn first_large_difference(run: &TypedRun, path: &Path, agreement: &Agreement, after: usize) -> Option<Text> {
    let context = run.step_context(0);
    let gap_at = |k: usize| Some(gap(context.setup, path, agreement.point(path, k)?, &context.steps.get(k)?.x));
    let gaps = (after + 1..).map_while(|k| Some((k, gap_at(k)?)));
    let Some((k, _)) = gaps.into_iter().find(|(_, gap)| *gap > VISIBLE) else {
        return Some(text!("No step differs by more than {}%.", 100.0 * VISIBLE));
    };
    Some(text!("The first large difference is at step {}: {}", k, Difference::at(run, path, agreement, k)?.in_words()))
}
