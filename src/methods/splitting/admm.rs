//! The alternating direction method of multipliers, for min f(x) + g(w) subject to Ax + Bw = c.
//!
//! Gabay and Mercier, Comput. Math. Appl. 2 (1976); Eckstein and Bertsekas, Math. Program. 55 (1992); Boyd, Parikh,
//! Chu, Peleato and Eckstein, *Distributed optimization and statistical learning via the alternating direction method
//! of multipliers*, Found. Trends Mach. Learn. 3 (2011). Typed problems, data and the library share this step.

use super::blocks::Blocks;
use super::typed_split::{Parts, unsupported_reason};
use super::*;
use crate::problem::{add_scaled, norm};

pub struct Admm;

pub const SPLIT: Key = Key::new("split");
const FIRST: Key = Key::new("first");

static INFO: MethodInfo = MethodInfo {
    id: "admm",
    name: "ADMM",
    family: FAMILY,
    authors: "Glowinski and Marrocco; Gabay and Mercier; Eckstein and Bertsekas",
    summary: "Gives each part of the problem its own copy of the variables, $x$ and $w$, and prices their disagreement until they meet.",
    subproblem: "the smooth part",
    options: &[
        lambda_option(1.0, "The price of disagreement."),
        RHO,
        OptionInfo::new(
            key::BALANCE,
            "Balance",
            "Whether $λ$ adapts to the two residuals. It does by default for data.",
            Domain::Flag { default: false },
        ),
        OptionInfo::new(
            SPLIT,
            "Split by",
            "Copy the variables for each term of the objective, or take your own $f(x) + g(z)$ subject to $Ax + Bz = c$.",
            Domain::Choice(&["terms", "variables"]),
        ),
        OptionInfo::new(
            FIRST,
            "First block",
            "For a split by variables, the names of those in $x$. If it is empty, they are inferred.",
            Domain::Names,
        ),
        ERROR,
        ERROR_KIND,
    ],
    views: &[View::Residuals, View::Convergence, View::DualSplitting, View::Parameters],
};

pub(super) fn is_by_variables(settings: &Settings) -> bool {
    settings.has(SPLIT) && settings.word(SPLIT) == "variables"
}

/// The blocks, if the run is ADMM with a split by variables.
pub(super) fn blocks_of(setup: &Setup) -> Option<Blocks> {
    is_by_variables(&setup.settings).then(|| Blocks::of(&setup.problem, setup.settings.names(FIRST)).ok()).flatten()
}

/// Refuses a split that the problem does not allow.
pub(super) fn check_split(settings: &mut Settings, problem: &Problem) -> Result<(), Text> {
    let by_terms = unsupported_reason(problem, Form::Constrained);
    if by_terms.is_some() || !settings.names(FIRST).is_empty() {
        settings.suggest_word(SPLIT, "variables");
    }
    match by_terms {
        _ if is_by_variables(settings) => Blocks::of(problem, settings.names(FIRST)).map(drop),
        Some(reason) => Err(text!("A split by terms does not fit: {}", reason)),
        None => Ok(()),
    }
}

pub(super) fn first(settings: &Settings, x: Vec<f64>, w: Vec<f64>, rows: usize) -> Iterate {
    Iterate { x, w, p: vec![0.0; rows], lambda: settings.number(key::LAMBDA), ..Iterate::default() }
}

/// z = p + λ(c − Bw), for B = −I: the point that Douglas–Rachford moves on the dual problem.
pub(super) fn dual_point(Iterate { w, p, lambda, .. }: &Iterate, c: &[f64]) -> Vec<f64> {
    along(p, *lambda, &along(w, 1.0, c))
}

/// λ for the next step. Residual balancing (He, Yang and Wang), on relative residuals (Wohlberg). Changes are rare,
/// since each costs a factorisation, and finitely many, since the theory needs λ to settle.
fn next_lambda(from: &Iterate, options: SplittingOptions) -> f64 {
    let factor = (from.relative[0] / from.relative[1]).sqrt().clamp(0.1, 10.0);
    let is_due = options.balance && from.k > 0 && from.k.is_multiple_of(10) && from.changes < 30;
    if is_due && (factor - 1.25).abs() > 0.75 { (from.lambda * factor).clamp(1e-100, 1e100) } else { from.lambda }
}

/// One step. `c` may be empty for zero.
pub(crate) fn admm_step(
    from: &Iterate,
    f: &mut dyn ProxOperator,
    g: &mut dyn ProxOperator,
    c: &[f64],
    options: SplittingOptions,
) -> Result<Iterate, Ending> {
    let (k, lambda, rho) = (from.k + 1, next_lambda(from, options), options.rho);
    let less_c = |mut bw: Vec<f64>| {
        add_scaled(&mut bw, -1.0, c);
        bw
    };
    let aim = |other: &[f64]| other.iter().zip(&from.p).map(|(other, p)| -other - p / lambda).collect::<Vec<f64>>();

    let before = less_c(g.times(&from.w));
    let x = options.disturbed(k, 0, &from.x, f.prox(lambda, &aim(&before), &from.x)?);
    let ax = f.times(&x);
    let v: Vec<f64> = ax.iter().zip(&before).map(|(ax, before)| rho * ax - (1.0 - rho) * before).collect();
    let w = options.disturbed(k, 1, &from.w, g.prox(lambda, &aim(&less_c(v.clone())), &from.w)?);
    let after = less_c(g.times(&w));
    let p: Vec<f64> = from.p.iter().zip(v.iter().zip(&after)).map(|(p, (v, after))| p + lambda * (v + after)).collect();

    let (primal, moved) = (norm(&along(&ax, 1.0, &after)), difference(&after, &before));
    let share = |part: f64, whole: f64| if part == 0.0 { 0.0 } else { part / whole };
    Ok(Iterate {
        primal_residual: primal,
        dual_residual: lambda * norm(&f.transposed_times(&moved)),
        relative: [share(primal, norm(&ax).max(norm(&after)).max(norm(c))), share(lambda * norm(&moved), norm(&p))],
        z_change: lambda * norm(&along(&v, 1.0, &before)),
        changes: from.changes + usize::from(lambda != from.lambda),
        k,
        x,
        w,
        p,
        lambda,
        ..Iterate::default()
    })
}

impl SplittingMethod for Admm {
    fn info(&self) -> &'static MethodInfo {
        &INFO
    }

    fn form(&self) -> Form {
        Form::Constrained
    }

    fn suggest(&self, settings: &mut Settings, scales: &dyn Scales) {
        settings.suggest(key::LAMBDA, rounded(scales.penalty()));
    }

    /// w starts at Ax − c, not projected.
    fn first(&self, split: &Split, settings: &Settings, x: Vec<f64>) -> Iterate {
        let mut w = split.f.times(&x);
        add_scaled(&mut w, -1.0, &split.c);
        let rows = w.len();
        first(settings, x, w, rows)
    }

    fn next(&self, Split { f, g, c, .. }: &mut Split, settings: &Settings, from: &Iterate) -> Result<Iterate, Ending> {
        admm_step(from, f.as_mut(), g.as_mut(), c, SplittingOptions::of(settings))
    }

    fn next_weight(&self, settings: &Settings, from: &Iterate) -> Option<f64> {
        Some(next_lambda(from, SplittingOptions::of(settings)))
    }

    /// z follows Douglas–Rachford's map only from z¹ on.
    fn report(&self, iterate: &Iterate) -> Step {
        let all = [
            (key::PRIMAL_RESIDUAL, iterate.primal_residual),
            (key::DUAL_RESIDUAL, iterate.dual_residual),
            (key::Z_CHANGE, iterate.z_change),
        ];
        let measures = all[..if iterate.k > 1 { 3 } else { 2 * iterate.k }].to_vec();
        Step { parameters: vec![(key::LAMBDA, iterate.lambda)], measures, ..Step::default() }
    }

    fn lists(&self, iterate: &Iterate) -> Vec<(Key, Vec<f64>)> {
        vec![(key::W, iterate.w.clone()), (key::P, iterate.p.clone())]
    }

    fn lines(&self, settings: &Settings) -> Vec<(Key, Text)> {
        let keys = [key::X, key::V, key::W, key::P];
        let rules = match (is_by_variables(settings), settings.number(key::RHO) == 1.0) {
            (true, true) => {
                return vec![
                    (key::X, text!("$x ← argmin f + pᵀAx + (λ/2)‖Ax + Bz − c‖²$")),
                    (key::W, text!("$z ← argmin g + pᵀBz + (λ/2)‖Ax + Bz − c‖²$")),
                    (key::P, text!("$p ← p + λ(Ax + Bz − c)$")),
                ];
            }
            (true, false) => [
                text!("$x ← argmin f + pᵀAx + (λ/2)‖Ax + Bz − c‖²$"),
                text!("$v ← ρAx − (1 − ρ)(Bz − c)$"),
                text!("$z ← argmin g + pᵀBz + (λ/2)‖v + Bz − c‖²$"),
                text!("$p ← p + λ(v + Bz − c)$"),
            ],
            (false, _) => [
                text!("$x ← argmin f + pᵀAx + (λ/2)‖Ax − w − c‖²$"),
                text!("$v ← ρ(Ax − c) + (1 − ρ)w$"),
                text!("$w ← argmin g − pᵀw + (λ/2)‖v − w‖²$"),
                text!("$p ← p + λ(v − w)$"),
            ],
        };
        keys.into_iter().zip(rules).collect()
    }

    fn guarantees(&self, facts: &Facts) -> Vec<Guarantee> {
        let size = facts.size.max(largest(facts.last().vector(key::P)));
        let steps = steps_shorten(facts, size * facts.last().get(key::LAMBDA).max(1.0));
        let in_own_terms = |guarantee: Guarantee| Guarantee {
            title: text!("The steps of $u = p + λ(c − Bz)$ never lengthen"),
            claim: text!("$‖uᵏ − uᵏ⁻¹‖ ≤ ‖uᵏ⁻¹ − uᵏ⁻²‖$"),
            ..guarantee
        };
        steps
            .map(|steps| if is_by_variables(facts.settings) { in_own_terms(steps) } else { steps })
            .into_iter()
            .collect()
    }

    fn typed_guarantees(&self, context: &StepContext) -> Vec<Guarantee> {
        admm_dual::is_douglas_rachford(context).into_iter().collect()
    }

    fn marks(&self, context: &StepContext) -> Vec<Mark> {
        let (steps, step) = (&context.steps[..=context.solving().k], context.solving());
        if let Some(corner) = &step.via {
            return vec![
                Mark::Legs {
                    legs: vec![[context.before().x.clone(), corner.clone()]],
                    label: text!("first block"),
                    second: false,
                },
                Mark::Legs { legs: vec![[corner.clone(), step.x.clone()]], label: text!("second block"), second: true },
            ];
        }
        let parts = Parts::of(context.problem(), self.form());
        let (mut marks, points) = (parts.contact(context), places_of_w(context, steps));
        if let Some(w) = points.last().cloned() {
            marks.push(Mark::Legs { legs: vec![[step.x.clone(), w]], label: text!("residual"), second: true });
            let ties = steps.iter().zip(&points).rev().skip(1).take(12);
            marks.extend(ties.map(|(step, w)| Mark::Tie([step.x.clone(), w.clone()])));
            marks.push(Mark::Trail { points, label: text!("$w{}$", crate::text::number::superscript(step.k as i64)) });
        }
        marks
    }

    fn framed(&self, context: &StepContext) -> Vec<Vec<f64>> {
        places_of_w(context, &context.steps[..context.steps.len().min(30)])
    }
}

/// The points that w stands for: its copy of x, or else those at which the terms' insides take its values, if they
/// name one.
fn places_of_w(context: &StepContext, steps: &[Step]) -> Vec<Vec<f64>> {
    let (parts, n) = (Parts::of(context.problem(), Form::Constrained), context.problem().dimension());
    if is_by_variables(&context.setup.settings) {
        return Vec::new();
    }
    let ((a, c), mut rows) = (parts.insides(), crate::problem::Basis::default());
    let all_w = steps.iter().map(|step| step.vector(key::W));
    if !parts.set.is_empty() {
        all_w.map(|w| w[c.len()..].to_vec()).collect()
    } else if c.len() == n && a.rows().all(|row| rows.push(&crate::formula::Vector::from_column_slice(row))) {
        all_w.map(|w| rows.shortest(&along(w, 1.0, &c), n).as_slice().to_vec()).collect()
    } else {
        Vec::new()
    }
}
