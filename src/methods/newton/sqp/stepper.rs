//! One step of SQP: the quadratic programme, the search along its solution, and what is done when either fails.

use super::subproblem::{Solution, Subproblem};
use super::uses_bfgs;
use crate::formula::{Matrix, Vector};
use crate::methods::multiplier::starting_multipliers;
use crate::methods::newton::merit::{self, ExactPenalty, Prediction};
use crate::methods::newton::point::{Point, Scaling, unit_unless_ordinary};
use crate::methods::newton::restoration::Restoration;
use crate::methods::newton::{left_the_domain, no_derivatives_at_start, uses_merit};
use crate::methods::{Ending, Setup, Step, Stepper, key};
use crate::numerics::{Model, along, damped_bfgs, difference, escape_by_ray, largest};
use crate::text::text;
use std::rc::Rc;

/// The multipliers of a programme whose step had to be cut to less than this are as poor as the step.
const LEAST_TRUSTED: f64 = 0.02;

pub struct State {
    /// Where the last step ended.
    here: Option<Point>,
    multipliers: Vec<f64>,
    /// The BFGS matrix, if one is used.
    estimate: Option<Matrix>,
    objective_size: f64,
    radius: f64,
    penalty: ExactPenalty,
    restoration: Restoration,
}

/// Where a search ended.
struct Accepted {
    point: Point,
    t: f64,
    /// What the step records of the search.
    lists: Vec<(crate::methods::Key, Vec<f64>)>,
}

impl State {
    pub fn new(setup: &Setup) -> Self {
        let (problem, n) = (&setup.problem, setup.start.len());
        let (here, count) = (Point::at(problem, setup.start.clone()), problem.constraints().len());
        let multipliers = match &here {
            _ if !setup.settings.list(key::MU)[0].is_nan() => starting_multipliers(&setup.settings, problem),
            Some(here) => here.least_squares_multipliers(problem),
            None => vec![0.0; count],
        };
        let objective_size = here.as_ref().map_or(1.0, |here| here.objective_size(problem));
        let curvature = unit_unless_ordinary(objective_size / largest(&setup.start).max(1.0).powi(2));
        let estimate = uses_bfgs(&setup.settings).then(|| Matrix::identity(n, n) * curvature);
        let (penalty, restoration) = (ExactPenalty::new(count), Restoration::default());
        Self { here: None, multipliers, estimate, objective_size, radius: 1.0, penalty, restoration }
    }

    /// The step that `hessian` gives, if its programme has a solution and the search accepts some of it.
    fn attempt(&mut self, setup: &Setup, here: &Point, hessian: &Matrix) -> Result<Option<(Step, Point)>, Ending> {
        let (problem, scaling) = (&setup.problem, &Scaling::new(here, self.objective_size));
        let subproblem = Subproblem { problem, here, scaling, radius: self.radius };
        let Ok(solution) = subproblem.solve(hessian) else { return Ok(None) };
        if solution.is_changed
            && let Some(escape) = escape_by_ray(problem, &setup.start)
        {
            return Err(Ending::escaped(problem, escape));
        }
        let accepted = if uses_merit(&setup.settings) {
            self.search(setup, &subproblem, &solution)
        } else {
            let x = along(&here.x, 1.0, solution.step.as_slice());
            let point = Point::at(problem, x.clone()).ok_or_else(|| left_the_domain(&x))?;
            Some(Accepted { point, t: 1.0, lists: Vec::new() })
        };
        let Some(Accepted { point, t, mut lists }) = accepted else { return Ok(None) };

        let Solution { step, multipliers, hessian, is_changed, is_elastic } = solution;
        self.restoration.record(t);
        self.radius = (4.0 * t * scaling.length(&step)).clamp(1e-8, 4.0);
        self.multipliers = match t < LEAST_TRUSTED {
            true => along(&self.multipliers, t, &difference(&multipliers, &self.multipliers)),
            false => multipliers,
        };
        if let Some(estimate) = &mut self.estimate {
            let change = point.lagrangian_gradient(&self.multipliers) - here.lagrangian_gradient(&self.multipliers);
            estimate.clone_from(&hessian);
            damped_bfgs(estimate, &Vector::from_vec(difference(&point.x, &here.x)), &change);
        }
        let notes = [
            is_elastic.then(|| {
                text!(
                    "The linearised constraints have no common point, so they were relaxed at a price (elastic mode)."
                )
            }),
            is_changed.then(|| text!("The QP is not convex, or has no minimiser, so curvature was added to $B$.")),
        ];
        lists.insert(0, (key::DIRECTION, step.as_slice().to_vec()));
        let planes = vec![(here.objective.value, here.objective.gradient.clone())];
        let step = Step {
            multipliers: self.multipliers.clone(),
            parameters: vec![(key::T, t)],
            lists,
            notes: notes.into_iter().flatten().collect(),
            model: Some(Rc::new(Model { centre: here.x.clone(), planes, curvature: Some(hessian), step })),
            ..Step::to(&point.x)
        };
        Ok(Some((step, point)))
    }

    /// Armijo's search on the merit function. The full step gets a second chance with its correction.
    fn search(&mut self, setup: &Setup, subproblem: &Subproblem, solution: &Solution) -> Option<Accepted> {
        let (&Subproblem { problem, here, scaling, .. }, d) = (subproblem, &solution.step);
        let violations = here.violations(problem);
        let reduction = |i: usize| {
            let predicted = here.constraints[i].value + here.constraints[i].gradient.dot(d);
            violations[i] - if solution.is_elastic { problem.constraints()[i].violation(predicted) } else { 0.0 }
        };
        let prediction = Prediction {
            slope: here.objective.gradient.dot(d),
            curvature: d.dot(&(&solution.hessian * d)),
            reductions: (0..violations.len()).map(reduction).collect(),
        };
        let slope = self.penalty.update(here, scaling, &solution.multipliers, &prediction).min(0.0);
        let penalty = &self.penalty;
        if solution.is_elastic && penalty.value(&prediction.reductions) < 1e-3 * penalty.value(&violations) {
            return None;
        }
        let merit = |at: &Point| match merit::is_admissible(setup, here, scaling, at) {
            true => at.objective.value + penalty.value(&at.violations(problem)),
            false => f64::NAN,
        };
        let (before, noise) = (here.objective.value + penalty.value(&violations), penalty.noise(here));
        let mut lists = vec![(key::BETAS, penalty.weights.clone()), (key::MERIT_SLOPE, vec![slope])];
        let may_correct =
            setup.settings.flag(key::CORRECTION) && problem.constraints().iter().any(|c| !c.function.is_affine());

        let mut t = 1.0;
        while t * scaling.length(d).max(1.0) > merit::SHORTEST {
            let passes = |at: &Point| merit(at) <= before + merit::ARMIJO * t * slope + noise;
            let trial = Point::at(problem, along(&here.x, t, d.as_slice()));
            let rise = trial.as_ref().map_or(f64::NAN, merit) - before;
            let accepted = match trial {
                Some(trial) if passes(&trial) => Some(trial),
                Some(trial) if t == 1.0 && may_correct => {
                    let correction = subproblem.correction(&trial, &solution.multipliers);
                    let correction = correction.filter(|e| e.amax() > 0.0 && scaling.length(e) <= scaling.length(d));
                    correction.and_then(|e| {
                        let corrected = Point::at(problem, along(&trial.x, 1.0, e.as_slice())).filter(passes)?;
                        lists.push((key::CORRECTION, e.as_slice().to_vec()));
                        Some(corrected)
                    })
                }
                _ => None,
            };
            if let Some(point) = accepted {
                lists.push((key::MERIT, vec![before, merit(&point), noise]));
                return Some(Accepted { point, t, lists });
            }
            t = merit::shorter(t, slope, rise);
        }
        None
    }

    fn step_from(&mut self, setup: &Setup, here: &Point) -> Result<(Step, Point), Ending> {
        let (problem, n) = (&setup.problem, here.x.len());
        if !self.restoration.is_jammed() {
            let hessian = self.estimate.clone().unwrap_or_else(|| here.lagrangian_hessian(problem, &self.multipliers));
            if let Some(taken) = self.attempt(setup, here, &hessian)? {
                return Ok(taken);
            }
        }
        let plain = Scaling::new(here, self.objective_size).unscaled_hessian(&Matrix::identity(n, n));
        self.penalty = ExactPenalty::new(self.multipliers.len());
        if problem.is_feasible(&here.x, setup.accuracy)
            && let Some((mut step, point)) = self.attempt(setup, here, &plain)?
        {
            step.notes.push(text!("The step from the usual $B$ made no progress, so a diagonal one was used."));
            return Ok((step, point));
        }
        let (step, point) = self.restoration.restore(setup, here)?;
        self.multipliers = point.least_squares_multipliers(problem);
        self.estimate = self.estimate.take().map(|_| plain);
        Ok((Step { multipliers: self.multipliers.clone(), ..step }, point))
    }
}

impl Stepper for State {
    fn start(&self, setup: &Setup) -> Step {
        Step { multipliers: self.multipliers.clone(), ..Step::to(&setup.start) }
    }

    fn step(&mut self, setup: &Setup, x: &[f64]) -> Result<Step, Ending> {
        let here =
            self.here.take().or_else(|| Point::at(&setup.problem, x.to_vec())).ok_or_else(no_derivatives_at_start)?;
        let (step, next) = self.step_from(setup, &here)?;
        self.here = Some(next);
        Ok(step)
    }
}
