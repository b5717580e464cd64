//! Up to which step a path agrees with a run.
//!
//! Two correct programs do not give the same numbers. Three things may part them: the digits that were printed,
//! rounding in the arithmetic, and an inner solver that stops early. Any other gap is a difference.

use super::Path;
use crate::methods::{Setup, Step, StepContext, key};
use crate::numerics::{distance, largest};
use crate::run::TypedRun;

/// Relative to the size of a variable. It covers another order of operations, and derivatives by finite differences.
const ARITHMETIC: f64 = 1e-7;
/// SciPy's `minimize` stops, by default, once no entry of the gradient is larger than this.
const GRADIENT_TOLERANCE: f64 = 1e-5;
/// The step of its forward differences, √ε. Their error is about this times the curvature.
const DIFFERENCE_STEP: f64 = 1.5e-8;
/// A relative gap that no inner solver is excused for. A smaller one is hard to see in a picture.
pub const VISIBLE: f64 = 1e-3;
/// A path that is this close to the run was computed with exact derivatives and exact solves.
const EXACT: f64 = 1e-12;

/// A path beside a run, step by step.
#[derive(Clone, Debug)]
pub(crate) struct Agreement {
    /// The step of the path's first point: 0, or 1 if it leaves out the start.
    pub first_step: usize,
    pub differs_at: Option<usize>,
    /// The largest gap before that step which only an inexact inner solver explains; 0 if there is none.
    pub inner_gap: f64,
    /// The gap at the step before, beyond the digits, relative to the size of the variables.
    pub gap_before: f64,
}

/// The largest relative gap between a point of `path` and `ours` that its digits do not explain.
pub fn gap(setup: &Setup, path: &Path, theirs: &[f64], ours: &[f64]) -> f64 {
    let (errors, scales) = (path.precision.errors(theirs), setup.accuracy.scales(ours));
    (0..ours.len()).map(|j| ((theirs[j] - ours[j]).abs() - errors[j]) / scales[j]).fold(0.0, f64::max)
}

pub fn is_same_point(setup: &Setup, path: &Path, theirs: &[f64], ours: &[f64]) -> bool {
    gap(setup, path, theirs, ours) <= ARITHMETIC
}

/// How far each entry of a point of `path` may be from what exact arithmetic would give, in a step like `step`.
pub fn uncertainty(run: &TypedRun, path: &Path, theirs: &[f64], step: &Step) -> Vec<f64> {
    let (share, scales) =
        (ARITHMETIC + inner_error(run, step).unwrap_or(0.0), run.step_context(0).setup.accuracy.scales(theirs));
    path.precision.errors(theirs).iter().zip(&scales).map(|(error, scale)| error + share * scale).collect()
}

/// The relative error that SciPy's defaults leave in `step`; `None` if the step is a closed formula.
pub fn inner_error(run: &TypedRun, step: &Step) -> Option<f64> {
    let (setup, is_splitting) = (run.step_context(0).setup, run.method().as_splitting().is_some());
    let solves_a_prox = is_splitting && step.find(key::LAMBDA).or(step.find(key::TAU)).is_some();
    let searches_exactly = setup.settings.has(key::SEARCH) && setup.settings.typed(key::SEARCH.name()) == "exact";
    match &step.subproblem {
        _ if step.k == 0 => None,
        // These keep no function whose curvature could be measured, so it is taken to be 1.
        _ if solves_a_prox || searches_exactly || step.model.is_some() => Some(GRADIENT_TOLERANCE),
        Some(subproblem) if !is_splitting && !subproblem.is_just(setup.problem.objective()) => {
            if !subproblem.is_smooth() {
                return Some(VISIBLE);
            }
            // An error in the gradient moves the minimiser by at most that error over the least curvature.
            let [least, most] = subproblem.curvature_range(&step.x);
            let in_gradient = GRADIENT_TOLERANCE + DIFFERENCE_STEP * largest(&step.x).max(1.0) * most;
            let error = (step.x.len() as f64).sqrt() * in_gradient / least / setup.accuracy.scales(&step.x).min();
            // A penalty is stiff on one side of its constraint only, so a large curvature does not narrow this.
            Some(if error.is_nan() { VISIBLE } else { error.clamp(GRADIENT_TOLERANCE, VISIBLE) })
        }
        _ => None,
    }
}

/// Whether `theirs` passes SciPy's default test on the subproblem of `step`; `None` if that has no gradient to test.
pub fn passes_gradient_test(step: &Step, theirs: &[f64]) -> Option<bool> {
    let subproblem = step.subproblem.as_ref().filter(|subproblem| subproblem.is_smooth())?;
    let steepest = |x: &[f64]| subproblem.slope(x).gradient.amax();
    // With constraints of its own, a subproblem's gradient does not vanish at its minimiser.
    (steepest(&step.x) <= 0.1 * GRADIENT_TOLERANCE).then(|| steepest(theirs) <= 1.1 * GRADIENT_TOLERANCE)
}

/// For a path that begins at neither the start nor step 1: whether its first point is more like a faulty step 1 than
/// like another start. It is if it lies much nearer to step 1, and the method started there does not follow the path.
fn seems_to_lack_start(run: &TypedRun, path: &Path) -> bool {
    let (context, first) = (run.step_context(1), &path.points[0]);
    let follows = |second: &Vec<f64>| {
        let mut other = run.restarted_at(first);
        other.advance();
        gap(context.setup, path, second, &other.step_context(1).step().x) <= VISIBLE
    };
    let nearness = distance(first, &context.step().x) / distance(first, &context.setup.start);
    // Nobody chooses a start that is step 1 to two digits.
    !path.is_one_point() && (nearness <= 0.01 || (nearness <= 0.5 && !path.points.get(1).is_some_and(follows)))
}

impl Agreement {
    /// `path` must fit the problem.
    pub fn of(run: &TypedRun, path: &Path) -> Self {
        let with_start = Self::from_step(run, path, 0);
        let Some(k) = with_start.differs_at.filter(|_| run.step_context(0).steps.len() > 1) else { return with_start };
        let without_start = Self::from_step(run, path, 1);
        let agrees_longer = without_start.differs_at.is_none_or(|later| later > k + 1);
        if agrees_longer || (k == 0 && seems_to_lack_start(run, path)) { without_start } else { with_start }
    }

    /// With the path's first point as step `first_step`.
    pub fn from_step(run: &TypedRun, path: &Path, first_step: usize) -> Self {
        let context = run.step_context(0);
        let mut found = Self { first_step, differs_at: None, inner_gap: 0.0, gap_before: 0.0 };
        let mut is_exact = true;
        for (theirs, step) in path.points.iter().zip(context.steps.iter().skip(first_step)) {
            // The gap of the step before is handed on to this one.
            let (now, allowed) = (gap(context.setup, path, theirs, &step.x), ARITHMETIC + found.gap_before);
            if now > allowed {
                // A program that has been exact so far has the same subproblem as ours, so its gradient decides.
                let by_gradient = passes_gradient_test(step, theirs).filter(|_| is_exact && step.k > first_step.max(1));
                let is_excused = |error: f64| now <= VISIBLE && by_gradient.unwrap_or(now <= allowed + error);
                if !inner_error(run, step).is_some_and(is_excused) {
                    return Self { differs_at: Some(step.k), ..found };
                }
                found.inner_gap = found.inner_gap.max(distance(theirs, &step.x));
            }
            found.gap_before = now;
            is_exact &= context.setup.accuracy.distance(theirs, &step.x) <= EXACT;
        }
        let next = first_step + path.points.len();
        let breaks_off = (path.ends_undefined && next < context.steps.len()).then_some(next);
        Self { differs_at: breaks_off.or_else(|| found.departure(&context, path)), ..found }
    }

    /// The step at which a path that goes on after the run has converged leaves the solution for good.
    fn departure(&self, context: &StepContext, path: &Path) -> Option<usize> {
        let (setup, solution) = (context.setup, &context.solution()?.x);
        let remaining = setup.accuracy.distance(&context.steps[context.steps.len() - 1].x, solution);
        let is_away = |x: &&Vec<f64>| gap(setup, path, x, solution) > VISIBLE + 10.0 * remaining;
        let later = path.points.get(context.steps.len() - self.first_step..)?;
        let away = later.iter().rev().take_while(is_away).count();
        // Where there are many solutions, it may have moved on to another.
        let is_lost = away > 0 && !super::last_point::check(setup, path).passes;
        is_lost.then(|| self.first_step + path.points.len() - away)
    }

    /// The point of `path` at step `k`.
    pub fn point<'a>(&self, path: &'a Path, k: usize) -> Option<&'a [f64]> {
        path.points.get(k.checked_sub(self.first_step)?).map(Vec::as_slice)
    }

    pub fn last_step(&self, path: &Path) -> usize {
        self.first_step + path.points.len() - 1
    }
}
