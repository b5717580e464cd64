//! When a run ends, and with which status. The same rules serve every method.

use crate::methods::cusp::{is_at_cusp, no_multipliers};
use crate::methods::{Ending, Settings, Setup, Status, Step, Stepper, key};
use crate::numerics::{Escape, Feasibility, escape_along, escape_by_ray, feasibility, largest, probe_ray};
use crate::problem::{Accuracy, Shape};
use crate::text::{Text, text};

/// Steps of no movement that make a stall. An infeasible point gets longer: a penalty may be building up.
const PATIENCE: [usize; 2] = [8, 60];
/// Steps that an infeasible run is given to show what it does, before the problem itself is examined.
const GRACE: usize = 8;

#[derive(Default)]
pub struct Judge {
    /// Steps since the iterate last moved.
    resting: usize,
    /// Steps in a row whose subproblem was left unsolved.
    unfinished: usize,
    feasibility: Option<Feasibility>,
}

impl Judge {
    pub fn after_step(&mut self, setup: &Setup, steps: &[Step], stepper: &dyn Stepper) -> Option<Ending> {
        let (problem, step) = (&setup.problem, &steps[steps.len() - 1]);
        let out_of_steps = step.k as f64 >= setup.settings.number(key::MAX_STEPS);
        if step.violation == 0.0 && !matches!(self.feasibility, Some(Feasibility::Feasible(_))) {
            self.feasibility = Some(Feasibility::Feasible(step.x.clone()));
        }
        if let Some(formula) = problem.undefined_at(&step.x) {
            return Some(match step.k {
                0 => Ending::new(
                    Status::Undefined,
                    text!("At the start ${}$, {} has no finite value. Start elsewhere.", &step.x[..], formula),
                ),
                _ => Ending::new(
                    Status::Diverged,
                    text!("The method went to ${}$, where {} has no finite value.", &step.x[..], formula),
                ),
            });
        }
        // A start that is stationary may be a saddle, which the method should have its chance to leave.
        if (step.k > 0 || out_of_steps)
            && step.feasible
            && stepper.may_stop()
            && let Some(ending) = converged(setup, &step.x, setup.accuracy)
        {
            return Some(ending);
        }
        if step.k > 0
            && let Some(ending) = self.trouble(setup, steps, stepper)
        {
            return Some(self.conclude(setup, steps, ending));
        }
        let limit = || step_limit(step.k, stepper.remark_at_limit(setup, steps));
        out_of_steps.then(|| if step.k < GRACE { limit() } else { self.conclude(setup, steps, limit()) })
    }

    fn trouble(&mut self, setup: &Setup, steps: &[Step], stepper: &dyn Stepper) -> Option<Ending> {
        let (problem, k) = (&setup.problem, steps.len() - 1);
        let (step, before) = (&steps[k], &steps[k - 1]);
        let moved = setup.accuracy.distance(&before.x, &step.x);
        self.resting =
            if moved.max(step.hidden_move) <= (1e-4 * setup.accuracy.tolerance).clamp(4.0 * f64::EPSILON, 1e-12) {
                self.resting + 1
            } else {
                0
            };
        self.unfinished = if step.unfinished { self.unfinished + 1 } else { 0 };

        let far = largest(&step.x) > 1e15 * largest(&setup.start).max(1.0);
        let not_slowing = k >= 16 && k.is_power_of_two() && moved * k as f64 >= 0.1;
        if (far || step.unfinished || not_slowing)
            && let Some(escape) = probe_ray(problem, &setup.start, &before.x, &step.x).filter(Escape::is_unbounded)
        {
            return Some(Ending::escaped(problem, escape));
        }
        if far {
            return Some(Ending::new(Status::Diverged, text!("The iterates ran away, to ${}$.", &step.x[..])));
        }
        let stagnant = k >= GRACE && (step.violation >= 0.9 * steps[k - 3].violation || k >= 4 * GRACE);
        if stagnant
            && !stepper.looks_for_infeasibility()
            && let Some(ending) = self.infeasible(setup, &step.x)
        {
            return Some(ending);
        }
        let stall_reason = stepper.stall_reason(setup, step).filter(|_| self.resting > 0);
        if stall_reason.is_some() || self.resting >= PATIENCE[usize::from(!step.feasible)] {
            let reason = stall_reason.unwrap_or_else(|| diagnosis(setup, step));
            return Some(Ending::stalled(text!(
                "The iterates stopped moving at a point that fails the first-order check. {}",
                reason
            )));
        }
        (self.unfinished >= 12).then(|| {
            Ending::stalled(text!("The subproblems can no longer be solved accurately. {}", diagnosis(setup, step)))
        })
    }

    /// Has the last word on a run that could not go on: it may have arrived after all, or have had nowhere to go.
    pub fn conclude(&mut self, setup: &Setup, steps: &[Step], ending: Ending) -> Ending {
        let x = &steps[steps.len() - 1].x;
        let arrived = || {
            tolerances(&setup.settings).into_iter().find_map(|t| converged(setup, x, setup.accuracy.with_tolerance(t)))
        };
        let escaped = || {
            let path: Vec<Vec<f64>> = steps.iter().map(|step| step.x.clone()).collect();
            let onward = || probe_ray(&setup.problem, &setup.start, path.iter().rev().find(|before| *before != x)?, x);
            let escape = escape_by_ray(&setup.problem, &setup.start)
                .or_else(|| escape_along(&setup.problem, &setup.start, &path))
                .or_else(onward)
                .filter(Escape::is_unbounded)?;
            Some(Ending::escaped(&setup.problem, escape))
        };
        match ending.status {
            Status::Stalled => arrived().or_else(|| self.infeasible(setup, x)).or_else(escaped),
            Status::StepLimit | Status::Diverged => self.infeasible(setup, x).or_else(escaped),
            _ => None,
        }
        .unwrap_or_else(|| with_cusp_named(setup, x, ending))
    }

    fn infeasible(&mut self, setup: &Setup, x: &[f64]) -> Option<Ending> {
        // Far out, the tolerance is wide enough to hide a violation.
        let x = if largest(x) > 1e3 * largest(&setup.start).max(1.0) { &setup.start } else { x };
        let found = self.feasibility.get_or_insert_with(|| feasibility(&setup.problem, x, setup.accuracy));
        let Feasibility::Infeasible(at) = found else { return None };
        let message = text!(
            "The problem appears infeasible: the search for the least violation ends at ${}$, still ${}$ outside, and no other search found a feasible point.",
            &at[..],
            setup.problem.violation(at)
        );
        Some(Ending::new(Status::Infeasible, message))
    }
}

/// The tolerance, and the one that a run which can go no further is tried at. Rounding can stop a sound method just
/// short of the default. A tolerance that the user gave is kept.
pub fn tolerances(settings: &Settings) -> [f64; 2] {
    let tolerance = settings.number(key::TOLERANCE);
    [tolerance, if settings.is_given(key::TOLERANCE) { tolerance } else { 100.0 * tolerance }]
}

pub fn conditions_hold(tolerance: f64) -> Text {
    text!("The first-order conditions hold within ${}$", tolerance)
}

pub fn step_limit(k: usize, remark: Option<Text>) -> Ending {
    let message = text!("The step limit, {}, was reached before the first-order check passed.", k);
    Ending::new(Status::StepLimit, remark.map_or(message.clone(), |remark| text!("{} {}", message, remark)))
}

pub fn converged(setup: &Setup, x: &[f64], accuracy: Accuracy) -> Option<Ending> {
    let (holds, certificate) = if setup.gradient_test {
        let slope = setup.problem.operator(x).gradient.norm();
        (slope < accuracy.tolerance).then_some(())?;
        // The test says nothing of x itself, so the stationary point next to it is looked for more widely.
        let holds = text!("Lima's test holds: $‖∇f‖ = {}$ is below the tolerance, ${}$", slope, accuracy.tolerance);
        (holds, setup.problem.check(x, accuracy.with_tolerance(0.1)))
    } else {
        let certificate = Some(setup.problem.check(x, accuracy)?);
        match setup.problem.is_field() {
            true => (text!("The variational inequality holds within ${}$", accuracy.tolerance), certificate),
            false => (conditions_hold(accuracy.tolerance), certificate),
        }
    };
    let [wanted, opposite] = if setup.problem.reading().maximize {
        [text!("maximum"), text!("minimum")]
    } else {
        [text!("minimum"), text!("maximum")]
    };
    let message = match certificate.as_ref().map_or(Shape::Minimum, |certificate| certificate.shape) {
        Shape::Minimum if certificate.as_ref().is_some_and(|certificate| !certificate.has_multipliers) => text!(
            "No feasible point close by is better. A formula has no derivative here, so there are no multipliers."
        ),
        Shape::Minimum => text!("{}.", holds),
        Shape::Saddle => {
            text!("{}, but this is a saddle point and no {}: there are better points close by.", holds, wanted)
        }
        Shape::Maximum => text!("{}, but this is a local {} and no {}.", holds, opposite, wanted),
    };
    Some(Ending { certificate: certificate.map(Box::new), ..Ending::new(Status::Converged, message) })
}

/// However a run comes to a halt at a cusp, its message should name the cause.
fn with_cusp_named(setup: &Setup, x: &[f64], ending: Ending) -> Ending {
    let is_halted = matches!(ending.status, Status::Stalled | Status::StepLimit);
    if !is_halted || ending.message.to_string().contains(&no_multipliers().to_string()) || !is_at_cusp(setup, x) {
        return ending;
    }
    let cause =
        text!("The Mangasarian–Fromovitz constraint qualification fails there, so there may be no multipliers.");
    Ending { message: text!("{} {}", ending.message.clone(), cause), ..ending }
}

/// The likeliest reason why a method is stuck at `step`.
fn diagnosis(setup: &Setup, step: &Step) -> Text {
    let (problem, x) = (&setup.problem, step.x.as_slice());
    let near = setup.accuracy.with_tolerance(1e-6);
    let at_edge = problem.functions().chain(problem.field()).flat_map(|function| function.guards()).any(|guard| {
        let slope = guard.slope(x);
        slope.value.abs() <= near.allowance(&slope, &near.scales(x))
    });
    let pull = problem.operator(x).gradient.norm();
    let forces = step
        .multipliers
        .iter()
        .zip(problem.constraints())
        .map(|(mu, c)| mu.abs() * c.function.slope(x).gradient.norm());
    if at_edge {
        text!("It lies on the edge of the region where the formulas have values.")
    } else if problem.is_singular_at(x, near) {
        text!("A formula has no derivative there. Try another start.")
    } else if is_at_cusp(setup, x) {
        no_multipliers()
    } else if !step.feasible {
        text!("It is infeasible, and no small move makes it less so. Try another start.")
    } else if problem.is_saturated_at(x) {
        text!("The objective is flat there to machine precision, which proves nothing.")
    } else if forces.fold(0.0, f64::max) > 1e3 * pull && problem.is_at_cusp(x, near.with_tolerance(1e-3)) {
        no_multipliers()
    } else {
        text!("The problem may be too badly conditioned, or not smooth, there.")
    }
}
