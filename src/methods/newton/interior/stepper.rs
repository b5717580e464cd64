//! One step of the interior-point method: the choice of r, Newton's direction with its inertia corrected, and the restart.

use super::damping::Damping;
use super::search::{Accepted, Search};
use super::system::{Direction, Iterate, Lengths, NewtonSystem};
use crate::formula::Vector;
use crate::methods::linearised::{constraint_unit, lagrangian_gradient};
use crate::methods::multiplier::starting_multipliers;
use crate::methods::newton::merit::ExactPenalty;
use crate::methods::newton::point::{Point, Scaling, unit_unless_ordinary};
use crate::methods::newton::restoration::Restoration;
use crate::methods::newton::{left_the_domain, no_derivatives_at_start, uses_merit};
use crate::methods::{Ending, Setup, Step, Stepper, key};
use crate::numerics::{KktFactors, along, difference, largest};
use crate::text::text;

/// r does not fall below this share of the residuals. Otherwise the iterates meet the boundary too early, and jam there.
const LEAST_R_SHARE: f64 = 1e-3;
/// The first shift of the scaled Hessian that is tried, and the factor from each to the next.
const FIRST_SHIFT: f64 = 1e-4;
const SHIFT_FACTOR: f64 = 8.0;
/// How many times the size of x a step may be that rests on a shifted Hessian.
const LONGEST_SHIFTED: f64 = 10.0;
/// In the first few steps r may rise to that share, since the start says little of the problem's size. Later, a rise
/// could repeat for ever.
const STEPS_TO_SETTLE: usize = 8;

pub struct State {
    /// Where the last step ended.
    here: Option<Iterate>,
    objective_size: f64,
    r: f64,
    /// The last shift that was needed.
    shift: f64,
    /// Since the start, or the last restart.
    steps: usize,
    damping: Damping,
    penalty: ExactPenalty,
    restoration: Restoration,
}

/// The textbook's start. With a merit function, a badly scaled function gets it in its own units, and a slack that is
/// all but 0 counts as 0.
fn first_iterate(setup: &Setup, objective_size: f64) -> Option<Iterate> {
    let (problem, settings) = (&setup.problem, &setup.settings);
    let point = Point::at(problem, setup.start.clone())?;
    let unit = |size: f64| if uses_merit(settings) { unit_unless_ordinary(size) } else { 1.0 };
    let scales = point.sizes();
    let (mut slacks, mut multipliers) = (Vec::new(), starting_multipliers(settings, problem));
    for ((constraint, slope), mu) in problem.constraints().iter().zip(&point.constraints).zip(&mut multipliers) {
        let size = unit(constraint_unit(slope.gradient.component_mul(&scales).norm(), slope.value));
        let is_inside = -slope.value > if uses_merit(settings) { 1e-6 * size } else { 0.0 };
        slacks.push(if constraint.equality {
            0.0
        } else if is_inside {
            -slope.value
        } else {
            size
        });
        if constraint.equality && settings.list(key::MU).len() == 1 {
            *mu = 0.0;
        } else if !settings.is_given(key::MU) {
            *mu *= unit(objective_size) / size;
        }
    }
    Some(Iterate { point, slacks, multipliers })
}

/// After a restoration: a little way inside each inequality, and on the hyperbola sμ = r.
fn centred_iterate(setup: &Setup, point: Point, scaling: &Scaling) -> Iterate {
    let r = 0.01 * scaling.objective;
    let (mut slacks, mut multipliers) = (Vec::new(), point.least_squares_multipliers(&setup.problem));
    for (i, constraint) in setup.problem.constraints().iter().enumerate() {
        if constraint.equality {
            slacks.push(0.0);
        } else {
            slacks.push((-point.constraints[i].value).max(0.01 * scaling.constraints[i]));
            multipliers[i] = r / slacks[i];
        }
    }
    Iterate { point, slacks, multipliers }
}

fn record(at: &Iterate) -> Step {
    let measures = vec![
        (key::DUAL_RESIDUAL, at.point.lagrangian_gradient(&at.multipliers).norm()),
        (key::PRIMAL_RESIDUAL, crate::problem::norm(&at.residuals())),
        (key::COMPLEMENTARITY, at.mean_product()),
    ];
    let lists = vec![(key::SLACKS, at.slacks.clone())];
    Step { multipliers: at.multipliers.clone(), measures, lists, ..Step::to(&at.point.x) }
}

impl State {
    pub fn new(setup: &Setup) -> Self {
        let (point, count) = (Point::at(&setup.problem, setup.start.clone()), setup.problem.constraints().len());
        let objective_size = point.as_ref().map_or(1.0, |point| point.objective_size(&setup.problem));
        let here = first_iterate(setup, objective_size);
        let receding = if uses_merit(&setup.settings) { &setup.problem.recession().receding[..] } else { &[] };
        let damping =
            here.as_ref().map(|here| Damping::new(here, &Scaling::new(&here.point, objective_size), receding));
        let (penalty, restoration) = (ExactPenalty::new(count), Restoration::default());
        Self {
            here: None,
            objective_size,
            r: 0.0,
            shift: 0.0,
            steps: 0,
            damping: damping.unwrap_or_default(),
            penalty,
            restoration,
        }
    }

    /// The size of the residuals of the other equations, in the units of f.
    fn residual(&self, here: &Iterate, scaling: &Scaling) -> f64 {
        let undamped = difference(&here.multipliers, &self.damping.slopes(self.r));
        let gradient = here.point.lagrangian_slope(&undamped);
        let size = |vector: &Vector| vector.component_mul(&scaling.variables).amax();
        let primal: Vec<f64> =
            here.clear_residuals().iter().zip(&scaling.constraints).map(|(c, unit)| c / unit).collect();
        (size(&gradient.gradient) - 100.0 * size(&gradient.gradient_noise)).max(scaling.objective * largest(&primal))
    }

    /// Newton's direction, from the least shift of the Hessian that gives the inertia of a minimiser.
    fn corrected_direction<'a>(&mut self, system: &'a NewtonSystem) -> Option<(Direction, KktFactors<'a>, f64)> {
        let first = if self.shift > 0.0 { (self.shift / SHIFT_FACTOR).max(1e-20) } else { FIRST_SHIFT };
        let shifts = std::iter::successors(Some(first), |shift| Some(SHIFT_FACTOR * shift).filter(|next| *next < 1e30));
        let (residuals, mut shifts) = (system.here.clear_residuals(), [0.0].into_iter().chain(shifts));
        let found = shifts.find_map(|shift| {
            let factors = Some(system.kkt.factor(shift)).filter(KktFactors::is_minimiser)?;
            let direction = system.solve(&factors, &residuals)?;
            let longest = if shift == 0.0 { 1e10 } else { LONGEST_SHIFTED };
            (shift >= 1.0 || system.scaling.length(&direction.x) <= longest).then_some((direction, factors, shift))
        })?;
        self.shift = if found.2 > 0.0 { found.2 } else { self.shift };
        Some(found)
    }

    fn full_step(&self, setup: &Setup, here: &Iterate, scaling: &Scaling) -> Result<(Accepted, Direction), Ending> {
        let system = NewtonSystem::new(&setup.problem, here, scaling, self.r, here.point.objective.gradient.clone());
        let direction = system.solve(&system.kkt.factor(0.0), &here.clear_residuals()).ok_or_else(|| {
            Ending::stalled(text!(
                "Newton's equations are singular here. With a merit function, the method corrects that."
            ))
        })?;
        let t = here.step_lengths(&direction, setup.settings.number(key::FRACTION)).common();
        let outside = || left_the_domain(&along(&here.point.x, t, direction.x.as_slice()));
        let iterate = here.moved(&setup.problem, Lengths { primal: t, dual: t }, &direction).ok_or_else(outside)?;
        Ok((Accepted { iterate, lengths: Lengths { primal: t, dual: t }, lists: Vec::new() }, direction))
    }

    /// The step that the merit function accepts, its direction, and the shift of the Hessian.
    fn tested_step(&mut self, setup: &Setup, here: &Iterate, scaling: &Scaling) -> Option<(Accepted, Direction, f64)> {
        (!self.restoration.is_jammed()).then_some(())?;
        let damping = self.damping.slopes(self.r);
        let gradient = -lagrangian_gradient(-&here.point.objective.gradient, &here.point.constraints, &damping);
        let system = NewtonSystem::new(&setup.problem, here, scaling, self.r, gradient);
        let (direction, factors, shift) = self.corrected_direction(&system)?;
        let search = Search { setup, system: &system, factors: &factors, damping: &damping };
        let accepted = search.along(&direction, &mut self.penalty)?;
        self.restoration.record(accepted.lengths.primal);
        self.damping.record(here, &accepted.iterate, self.r);
        Some((accepted, direction, shift))
    }

    fn restart(&mut self, setup: &Setup, here: &Iterate) -> Result<(Step, Iterate), Ending> {
        let (step, point) = self.restoration.restore(setup, &here.point)?;
        let scaling = Scaling::new(&point, self.objective_size);
        let iterate = centred_iterate(setup, point, &scaling);
        (self.r, self.steps, self.penalty) = (0.0, 0, ExactPenalty::new(here.slacks.len()));
        Ok((Step { notes: step.notes, ..record(&iterate) }, iterate))
    }

    fn step_from(&mut self, setup: &Setup, here: &Iterate) -> Result<(Step, Iterate), Ending> {
        let (scaling, mean) = (Scaling::new(&here.point, self.objective_size), here.mean_product());
        if mean > 0.0 && !(1e-100..1e100).contains(&mean) {
            return Err(Ending::stalled(text!("{} has reached ${}$, where the arithmetic can do no more.", "r", mean)));
        }
        let least = LEAST_R_SHARE * self.residual(here, &scaling).min(scaling.objective) * f64::from(mean > 0.0);
        let least = if self.steps < STEPS_TO_SETTLE { least } else { least.min(self.r) };
        let is_damped = self.damping.slopes(1.0).iter().any(|&slope| slope > 0.0);
        (self.r, self.steps) = (setup.settings.number(key::SIGMA) * mean, self.steps + 1);
        let (Accepted { iterate, lengths, lists }, direction, shift) = if uses_merit(&setup.settings) {
            self.r = self.r.max(least);
            let Some(tested) = self.tested_step(setup, here, &scaling) else { return self.restart(setup, here) };
            tested
        } else {
            let (accepted, direction) = self.full_step(setup, here, &scaling)?;
            (accepted, direction, 0.0)
        };
        let notes = [
            (shift > 0.0).then(|| text!("Newton's model has no minimiser here, so curvature was added to its Hessian.")),
            is_damped.then(|| {
                text!("The barrier would push the iterates along a feasible ray for ever. A small linear term holds them near.")
            }),
        ];
        let mut step = record(&iterate);
        step.parameters =
            (mean > 0.0).then_some((key::R, self.r)).into_iter().chain([(key::T, lengths.primal)]).collect();
        step.lists.extend((lengths.dual != lengths.primal).then(|| (key::DUAL_LENGTH, vec![lengths.dual])));
        step.lists.extend([(key::DIRECTION, direction.x.as_slice().to_vec())].into_iter().chain(lists));
        step.notes = notes.into_iter().flatten().collect();
        // By symmetry x may rest while r falls.
        step.hidden_move =
            if mean > 1e-16 * scaling.objective { (iterate.mean_product() / mean - 1.0).abs() } else { 0.0 };
        Ok((step, iterate))
    }
}

impl Stepper for State {
    fn start(&self, setup: &Setup) -> Step {
        first_iterate(setup, self.objective_size).map_or_else(|| Step::to(&setup.start), |first| record(&first))
    }

    fn step(&mut self, setup: &Setup, _: &[f64]) -> Result<Step, Ending> {
        let here = self.here.take().or_else(|| first_iterate(setup, self.objective_size));
        let here = here.ok_or_else(no_derivatives_at_start)?;
        let (step, next) = self.step_from(setup, &here)?;
        self.here = Some(next);
        Ok(step)
    }
}
