//! Gígola and Gómez's regularisation: φᵥ is the largest uᵀf − (r/2)‖u − v‖² over the simplex, which is smooth. One
//! descent step on φᵥ alternates with the update v ← u. See Ulloa (1993), III.5, where r = 1.

use super::*;
use crate::kernels::{Blend, Mix};
use crate::methods::penalised::r_option;
use crate::numerics::{Subproblem, along, damped_bfgs};

pub struct GigolaGomez;

static INFO: MethodInfo = MethodInfo {
    id: "gigola-gomez",
    name: "Gígola–Gómez",
    family: FAMILY,
    authors: "Gígola and Gómez; Ulloa",
    summary: "Smooths $φ$ by keeping the weights near $v$, takes one descent step on that, and moves $v$ to the new weights.",
    subproblem: "$φᵥ$",
    options: &[
        r_option("Pull of the weights to $v$."),
        OptionInfo::new(
            key::DIRECTION,
            "Direction",
            "The descent direction on $φᵥ$.",
            Domain::Choice(&["bfgs", "steepest"]),
        )
        .prominent(),
        OptionInfo::new(key::SEARCH, "Search", "The line search on $φᵥ$.", Domain::Choice(&["armijo", "exact"]))
            .prominent(),
    ],
    views: LINE_VIEWS,
};

const ARMIJO: f64 = 0.1;

struct State {
    v: Vec<f64>,
    b: Matrix,
    /// The norm of the gradient when v was last moved, or at the start.
    record: Option<f64>,
}

impl State {
    fn blend(&self, setup: &Setup) -> Blend {
        Blend::Simplex { centre: self.v.clone(), r: setup.settings.number(key::R) }
    }
}

fn armijo(
    setup: &Setup,
    blend: &Blend,
    here: &Linearisation,
    p: &Vector,
    slope: f64,
) -> Result<(f64, Linearisation), Ending> {
    let (before, mut t) = (blend.mix(&here.values()).value, 1.0);
    let noise = 4.0
        * here
            .slopes
            .iter()
            .zip(blend.mix(&here.values()).weights)
            .map(|(slope, u)| u * slope.value_noise)
            .sum::<f64>()
        + here.noise;
    while t > 1e-30 {
        let x = along(&here.x, t, p.as_slice());
        let after = blend.mix(&setup.problem.pieces().iter().map(|piece| piece.value(&x)).collect::<Vec<_>>()).value;
        if after <= before + ARMIJO * t * slope + noise
            && let Some(next) = Linearisation::at(&setup.problem, x)
        {
            // Once the fall is lost in rounding, the slope must tell whether the step overshot.
            let overshot =
                || next.combination(&blend.mix(&next.values()).weights).dot(p) > (2.0 * ARMIJO - 1.0) * slope;
            if -t * slope > 10.0 * noise || !overshot() || next.x == here.x {
                return Ok((t, next));
            }
        }
        let vertex = -0.5 * slope * t * t / (after - before - slope * t);
        t = if vertex.is_nan() { 0.1 * t } else { vertex.clamp(0.1 * t, 0.5 * t) };
    }
    Err(no_descent())
}

impl MinimaxStepper for State {
    fn step_from(&mut self, setup: &Setup, here: &Linearisation) -> Result<(Step, Linearisation), Ending> {
        let blend = self.blend(setup);
        let smooth = |at: &Linearisation| {
            let Mix { value, weights, .. } = blend.mix(&at.values());
            (value, at.combination(&weights), weights)
        };
        let gradient = smooth(here).1;
        let p = -self.b.clone().cholesky().ok_or_else(no_descent)?.solve(&gradient);
        let (t, next) = match setup.settings.word(key::SEARCH) {
            word if word == "exact" => {
                here.search_by(setup, &p, 1.0, 1e-6, |at| vec![[smooth(at).0, smooth(at).1.dot(&p)]])?
            }
            _ => armijo(setup, &blend, here, &p, gradient.dot(&p))?,
        };
        let (_, new_gradient, weights) = smooth(&next);
        let unmoved = setup.accuracy.distance(&here.x, &next.x) <= 1e-12;
        if setup.settings.word(key::DIRECTION) == "bfgs" && !unmoved {
            damped_bfgs(&mut self.b, &(p * t), &(&new_gradient - &gradient));
        }
        let mut lists =
            vec![(key::V, self.v.clone()), (key::GRADIENT_NORMS, vec![gradient.norm(), new_gradient.norm()])];
        // At a minimiser of φᵥ the gradient can fall no further, and v must move all the same.
        if new_gradient.norm() < *self.record.get_or_insert(gradient.norm()) || unmoved {
            (self.v, self.record) = (weights.clone(), None);
            lists.push((key::NEW_V, weights.clone()));
        }
        let subproblem = Some(Subproblem::blended(setup.problem.pieces(), blend.clone()));
        Ok((Step { weights, lists, subproblem, parameters: vec![(key::T, t)], ..Step::default() }, next))
    }

    fn at_start(&self, setup: &Setup) -> Step {
        Step {
            subproblem: Some(Subproblem::blended(setup.problem.pieces(), self.blend(setup))),
            ..Step::to(&setup.start)
        }
    }
}

impl Method for GigolaGomez {
    fn info(&self) -> &'static MethodInfo {
        &INFO
    }

    fn unsupported_reason(&self, problem: &Problem) -> Option<Text> {
        needs_free_maximum(problem)
    }

    fn adjust(&self, settings: &mut Settings, problem: &Problem) -> Result<(), Text> {
        // The weights move by f/r a step, so with tiny pieces and r = 1 they would never arrive.
        let r = crate::methods::lambda::balanced_lambda(problem);
        if r < 1e-2 {
            settings.suggest(key::R, r);
        }
        Ok(())
    }

    fn begin(&self, setup: &Setup) -> Box<dyn Stepper> {
        let m = setup.problem.pieces().len();
        stepper(State { v: vec![1.0 / m as f64; m], b: identity(setup), record: None })
    }

    fn pseudocode(&self, context: &StepContext) -> Vec<Line> {
        let direction = if context.setup.settings.word(key::DIRECTION) == "bfgs" {
            text!("$p ← −B⁻¹∇φᵥ$")
        } else {
            text!("$p ← −∇φᵥ$")
        };
        let moved = |step: &Step| match step.vector(key::NEW_V) {
            [] => text!("$v$ stays at ${}$", step.vector(key::V)),
            v => text!("$v = {}$", v),
        };
        vec![
            context.line(text!("{}, where $∇φᵥ = ∑ uᵢ∇fᵢ$", direction), |step| {
                text!("$‖∇φᵥ‖ = {}$", step.vector(key::GRADIENT_NORMS)[0])
            }),
            context.iterate_line(text!("search $φᵥ$; $x ← x + tp$")),
            weights_line(context, text!("$u ← proj(v + f(x)/r)$ on the simplex")),
            context.line(text!("if $‖∇φᵥ‖$ has fallen, $v ← u$"), moved),
        ]
    }

    fn guarantees(&self, context: &StepContext) -> Vec<Guarantee> {
        let squares: f64 = context.step().vector(key::V).iter().map(|v| v * v).sum();
        let bound = 0.5 * context.setup.settings.number(key::R) * (1.0 + squares);
        smoothing::error_bounds(context, false, text!("$φᵥ ≤ φ$"), text!("$φ − φᵥ ≤ r(1 + ‖v‖²)/2$"), bound)
    }
}
