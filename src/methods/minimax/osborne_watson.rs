//! Osborne and Watson's method for Chebyshev approximation: minimise the largest linearised residual, which is a
//! linear programme, and search the line. It is quick when n + 1 residuals are active at the solution, and can crawl
//! when fewer are, since its model has no curvature.

use super::*;

pub struct OsborneWatson;

static INFO: MethodInfo = MethodInfo {
    id: "osborne-watson",
    name: "Osborne–Watson",
    family: FAMILY,
    authors: "Osborne and Watson",
    summary: "For $max |fᵢ|$: solves the linearised problem as a linear programme, and searches the line toward its solution.",
    subproblem: "model",
    options: &[],
    views: LINE_VIEWS,
};

struct State;

impl Walker for State {
    fn walk(&mut self, setup: &Setup, here: &Local) -> Result<(Step, Local), Ending> {
        let all: Vec<usize> = (0..here.slopes.len()).collect();
        let (p, weights) = here.solve_model(&all, None).ok_or_else(no_descent)?;
        let (t, next) = here.search(setup, &p, 1.0, 1e-10)?;
        Ok((Step { weights, model: here.model(&all, None, &p), parameters: vec![("t", t)], ..Step::default() }, next))
    }
}

impl Method for OsborneWatson {
    fn info(&self) -> &'static MethodInfo {
        &INFO
    }

    fn objection(&self, problem: &Problem) -> Option<Text> {
        let fits = problem.is_chebyshev();
        (!fits)
            .then(|| text!("it needs a maximum of absolute values, such as max(|x - 1|, |x + y|)."))
            .or_else(|| needs_no_constraints(problem))
    }

    fn begin(&self, _: &Setup) -> Box<dyn Stepper> {
        walk(State)
    }

    fn pseudocode(&self, moment: &Moment) -> Vec<Line> {
        vec![
            weights_line(moment, text!("$p ← argmin max |fᵢ + ∇fᵢᵀp|$")),
            moment.line(text!("$t ← argmin φ(x + tp)$"), |step| text!("$t = {}$", step.get("t"))),
            moment.iterate_line(text!("$x ← x + tp$")),
        ]
    }

    fn promises(&self, moment: &Moment) -> Vec<Promise> {
        vec![descends(moment)]
    }

    fn marks(&self, moment: &Moment) -> Vec<Mark> {
        model_marks(moment)
    }
}
