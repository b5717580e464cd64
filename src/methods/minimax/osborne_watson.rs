//! Osborne and Watson's method for Chebyshev approximation: minimise the largest linearised residual, which is a
//! linear programme, and search the line. It is quick when n + 1 residuals are active at the solution. With fewer,
//! the model has no curvature to hold its minimiser near, and the method crawls unless the step is bounded (Madsen).

use super::*;

pub struct OsborneWatson;

static INFO: MethodInfo = MethodInfo {
    id: "osborne-watson",
    name: "Osborne–Watson",
    family: FAMILY,
    authors: "Osborne and Watson",
    summary: "For $max |fᵢ|$: solves the linearised problem as a linear programme, and searches the line toward its solution.",
    subproblem: "model",
    options: &[OptionInfo::new(
        key::BOUND,
        "Bound",
        "Whether the step is kept in a box, as Madsen does, once the line search has taken under a tenth of one.",
        Domain::Choice(&["when-crawling", "never"]),
    )
    .prominent()],
    views: LINE_VIEWS,
};

struct State {
    /// Half the side of the box that holds the step, if there is one.
    bound: Option<f64>,
}

impl MinimaxStepper for State {
    fn step_from(&mut self, setup: &Setup, here: &Linearisation) -> Result<(Step, Linearisation), Ending> {
        let (n, all) = (here.x.len(), (0..here.slopes.len()).collect::<Vec<usize>>());
        let mut qp = here.qp(&all, None, 0).0;
        if let Some(bound) = self.bound {
            let side = |j: usize, sign: f64| (Vector::from_fn(n + 1, |i, _| sign * f64::from(i == j)), bound);
            qp.rows.extend((0..n).flat_map(|j| [side(j, 1.0), side(j, -1.0)]));
        }
        let optimum = qp.solve_from(Vector::zeros(n + 1)).map_err(|_| no_descent())?;
        let (p, weights) = (optimum.x.rows(0, n).into_owned(), optimum.multipliers[..all.len()].to_vec());
        let (t, next) = here.search(setup, &p, 1.0, 1e-10)?;
        let parameters = [(key::T, t)].into_iter().chain(self.bound.map(|bound| (key::BOX, bound))).collect();
        if setup.settings.word(key::BOUND) != "never" && (t < 0.1 || self.bound.is_some()) {
            self.bound = Some(p.amax() * (1.5 * t).clamp(0.1, 4.0));
        }
        Ok((Step { weights, model: here.model(&all, None, &p), parameters, ..Step::default() }, next))
    }
}

impl Method for OsborneWatson {
    fn info(&self) -> &'static MethodInfo {
        &INFO
    }

    fn unsupported_reason(&self, problem: &Problem) -> Option<Text> {
        let fits = problem.is_chebyshev();
        (!fits)
            .then(|| text!("it needs a maximum of absolute values, such as max(|x - 1|, |x + y|)."))
            .or_else(|| needs_no_constraints(problem))
    }

    fn begin(&self, _: &Setup) -> Box<dyn Stepper> {
        stepper(State { bound: None })
    }

    fn pseudocode(&self, context: &StepContext) -> Vec<Line> {
        vec![
            weights_line(context, text!("$p ← argmin max |fᵢ + ∇fᵢᵀp|$")),
            context.line(text!("within a box, if it has begun to crawl"), |step| {
                step.find(key::BOX).map_or_else(|| text!("no box"), |side| text!("$|pⱼ| ≤ {}$", side))
            }),
            context.line(text!("$t ← argmin φ(x + tp)$"), |step| text!("$t = {}$", step.get(key::T))),
            context.iterate_line(text!("$x ← x + tp$")),
        ]
    }

    fn guarantees(&self, context: &StepContext) -> Vec<Guarantee> {
        vec![descends(context)]
    }

    fn marks(&self, context: &StepContext) -> Vec<Mark> {
        model_marks(context)
    }
}
