//! Han's method: sequential quadratic programming on min δ subject to fᵢ ≤ δ, with Powell's damped BFGS.
//! Constraints enter the model linearised, and the line search through an exact penalty.

use super::*;
use crate::formula::ValueAndGradient;
use crate::methods::linearised::{
    constraint_unit, lagrangian_gradient, linearise_constraints, needs_smooth_constraints, parabolic_backtrack,
    solve_elastic,
};
use crate::numerics::{along, damped_bfgs};

pub struct Han;

static INFO: MethodInfo = MethodInfo {
    id: "han",
    name: "Han's quadratic model",
    family: FAMILY,
    authors: "Han; Powell",
    summary: "Minimises the largest of the linearised $fᵢ$ plus a quadratic that it learns on the way, and backtracks on $φ$.",
    subproblem: "model",
    options: &[OptionInfo::number(
        key::W,
        "$w$",
        "Share of the fall required.",
        Range { default: 0.1, ends: [0.0, 0.5], open: [true; 2], slider: [0.01, 0.49] },
    )
    .prominent()],
    views: LINE_VIEWS,
};

struct State {
    b: Matrix,
    /// The weight of the violation in the merit function, and what each constraint is divided by there.
    penalty: f64,
    units: Vec<f64>,
}

struct Solved {
    step: Vector,
    weights: Vec<f64>,
    multipliers: Vec<f64>,
}

impl State {
    fn violation(&self, problem: &Problem, x: &[f64]) -> f64 {
        let scaled =
            problem.constraints().iter().zip(&self.units).map(|(c, unit)| c.violation(c.function.value(x)) / unit);
        scaled.fold(0.0, |worst, v| if v > worst || v.is_nan() { v } else { worst })
    }

    /// The model, with one more variable s ≥ 0 by which the linearised constraints may fail, at a `price`.
    /// Returns its solution, and s.
    fn solve(
        &self,
        problem: &Problem,
        here: &Linearisation,
        constraints: &[ValueAndGradient],
        price: f64,
    ) -> Option<(Solved, f64)> {
        let (n, m) = (here.x.len(), here.slopes.len());
        let (mut qp, unit) = here.qp(&(0..m).collect::<Vec<_>>(), Some(&self.b), 1);
        qp.linear[n + 1] = price / unit;
        let sides: Vec<(usize, f64)> = (0..constraints.len())
            .flat_map(|i| [(i, 1.0), (i, -1.0)])
            .filter(|&(i, sign)| sign > 0.0 || problem.constraints()[i].equality)
            .collect();
        let lifted =
            |gradient: Vector| Vector::from_fn(n + 2, |j, _| if j < n { gradient[j] } else { -f64::from(j > n) });
        qp.rows.extend(sides.iter().map(|&(i, sign)| {
            (lifted(&constraints[i].gradient * (sign / self.units[i])), -sign * constraints[i].value / self.units[i])
        }));
        qp.rows.push((lifted(Vector::zeros(n)), 0.0));
        let violation = qp.rows[m..].iter().map(|(_, bound)| -bound).fold(0.0, f64::max);
        let optimum = qp.solve_from(Vector::from_fn(n + 2, |j, _| if j > n { violation } else { 0.0 })).ok()?;
        let mut multipliers = vec![0.0; constraints.len()];
        sides
            .iter()
            .zip(&optimum.multipliers[m..])
            .for_each(|(&(i, sign), mu)| multipliers[i] += sign * mu * unit / self.units[i]);
        let slack = if optimum.x[n + 1] > 1e-9 * violation + 1e-13 * optimum.x.norm() { optimum.x[n + 1] } else { 0.0 };
        let (step, weights) = (optimum.x.rows(0, n).into_owned(), optimum.multipliers[..m].to_vec());
        Some((Solved { step, weights, multipliers }, slack))
    }
}

impl MinimaxStepper for State {
    fn step_from(&mut self, setup: &Setup, here: &Linearisation) -> Result<(Step, Linearisation), Ending> {
        let problem = &setup.problem;
        let constraints = linearise_constraints(problem, &here.x).ok_or_else(no_descent)?;
        if self.units.is_empty() {
            self.units = constraints.iter().map(|g| constraint_unit(g.gradient.norm(), g.value)).collect();
            self.penalty = here.gradient(here.active(0.0)[0]).norm().max(1e-6);
        }
        let (violation, mut price) = (self.violation(problem, &here.x), self.penalty);
        let solved = solve_elastic(&mut price, violation, |price| self.solve(problem, here, &constraints, price));
        let (Solved { step: p, weights, multipliers }, slack) = solved.ok_or_else(no_descent)?;
        self.penalty = price;

        let curvature = p.dot(&(&self.b * &p));
        let merit = |x: &[f64]| {
            problem
                .pieces()
                .iter()
                .map(|f| f.value(x))
                .fold(f64::MIN, |top, f| if f > top || f.is_nan() { f } else { top })
                + self.penalty * self.violation(problem, x)
        };
        let before = here.top + self.penalty * violation;
        let noise = 2.0 * here.noise
            + self.penalty
                * constraints.iter().zip(&self.units).map(|(g, unit)| 2.0 * g.value_noise / unit).fold(0.0, f64::max);
        let modelled = (0..here.slopes.len()).map(|i| here.gradient(i).dot(&p) - here.gap(i)).fold(f64::MIN, f64::max);
        let slope = (modelled + self.penalty * (slack - violation)).min(-curvature);
        let (mut t, w) = (1.0, setup.settings.number(key::W));
        let (after, next) = loop {
            let x = along(&here.x, t, p.as_slice());
            let after = merit(&x);
            if after <= before - w * t * curvature + noise
                && let Some(next) = Linearisation::at(problem, x)
            {
                break (after, next);
            } else if t < 1e-30 {
                return Err(no_descent());
            }
            t = parabolic_backtrack(t, slope, after - before).unwrap_or(0.1 * t);
        };

        let step = Step {
            parameters: [
                vec![(key::T, t)],
                (!constraints.is_empty()).then_some((key::PENALTY, self.penalty)).into_iter().collect(),
            ]
            .concat(),
            lists: vec![(key::MERIT, vec![before, after]), (key::REQUIRED_FALL, vec![w * t * curvature])],
            model: here.model(&(0..here.slopes.len()).collect::<Vec<_>>(), Some(&self.b), &p),
            ..Step::default()
        };
        let gradient = |at: &Linearisation, constraints: &[ValueAndGradient]| {
            lagrangian_gradient(at.combination(&weights), constraints, &multipliers)
        };
        let change = gradient(&next, &linearise_constraints(problem, &next.x).ok_or_else(no_descent)?)
            - gradient(here, &constraints);
        damped_bfgs(&mut self.b, &(p * t), &change);
        Ok((Step { weights, multipliers, ..step }, next))
    }
}

impl Method for Han {
    fn info(&self) -> &'static MethodInfo {
        &INFO
    }

    fn unsupported_reason(&self, problem: &Problem) -> Option<Text> {
        needs_maximum(problem).or_else(|| needs_smooth_constraints(problem))
    }

    fn begin(&self, setup: &Setup) -> Box<dyn Stepper> {
        stepper(State { b: identity(setup), penalty: 0.0, units: Vec::new() })
    }

    fn pseudocode(&self, context: &StepContext) -> Vec<Line> {
        let constrained = !context.problem().constraints().is_empty();
        let mut lines = vec![weights_line(context, text!("$p ← argmin max(fᵢ + ∇fᵢᵀp) + ½pᵀBp$"))];
        lines.extend(constrained.then(|| context.multiplier_line(text!("subject to the linearised constraints"))));
        let search = if constrained {
            text!("backtrack until the merit function falls by $wt pᵀBp$")
        } else {
            text!("backtrack until $φ$ falls by $wt pᵀBp$")
        };
        lines.push(context.line(search, |step| text!("$t = {}$", step.get(key::T))));
        lines.push(context.iterate_line(text!("$x ← x + tp$")));
        lines.push(context.line(text!("update $B$ by damped BFGS on $∑ uᵢ∇fᵢ$"), |_| Text::default()));
        lines
    }

    fn guarantees(&self, context: &StepContext) -> Vec<Guarantee> {
        let step = context.step();
        let (&[before, after], &[fall]) = (step.vector(key::MERIT), step.vector(key::REQUIRED_FALL)) else {
            return Vec::new();
        };
        let (title, claim) = match context.problem().constraints().is_empty() {
            true => (text!("$φ$ falls by enough"), text!("$φ(xᵏ) ≤ φ(xᵏ⁻¹) − wt pᵀBp$")),
            false => (text!("$P = φ +$ penalty falls by enough"), text!("$P(xᵏ) ≤ P(xᵏ⁻¹) − wt pᵀBp$")),
        };
        vec![Guarantee::new(
            title,
            claim,
            [after, before - fall],
            context.slack(&context.problem().objective().slope(&step.x)),
        )]
    }

    fn marks(&self, context: &StepContext) -> Vec<Mark> {
        model_marks(context)
    }
}
