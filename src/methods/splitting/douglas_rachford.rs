//! Douglas–Rachford splitting for 0 ∈ F(x) + G(x).
//!
//! Lions and Mercier, *Splitting algorithms for the sum of two nonlinear operators*, SIAM J. Numer. Anal. 16 (1979);
//! Eckstein and Bertsekas, *On the Douglas–Rachford splitting method and the proximal point algorithm*, Math. Program.
//! 55 (1992). An [`Iterate`] keeps z in `p`, and q in `w`.

use super::typed_split::Parts;
use super::*;
use crate::problem::norm;

pub struct DouglasRachford;

static INFO: MethodInfo = MethodInfo {
    id: "douglas-rachford",
    name: "Douglas–Rachford",
    family: FAMILY,
    authors: "Douglas and Rachford; Lions and Mercier; Eckstein and Bertsekas",
    summary: "Reflects a point $z$ in one part of the problem, then in the other, and goes half way. The iterate $x$ is the shadow of $z$.",
    subproblem: "the smooth part",
    options: &[lambda_option(1.0, "The step of both resolvents."), RHO, ERROR, ERROR_KIND],
    views: &[View::Residuals, View::Convergence, View::ProxRegions],
};

impl SplittingMethod for DouglasRachford {
    fn info(&self) -> &'static MethodInfo {
        &INFO
    }

    fn form(&self) -> Form {
        Form::Resolvents
    }

    fn suggest(&self, settings: &mut Settings, scales: &dyn Scales) {
        settings.suggest(key::LAMBDA, rounded(1.0 / scales.penalty()));
    }

    fn first(&self, _: &Split, settings: &Settings, x: Vec<f64>) -> Iterate {
        Iterate { w: x.clone(), p: x.clone(), x, lambda: settings.number(key::LAMBDA), ..Iterate::default() }
    }

    fn next(&self, Split { f, g, .. }: &mut Split, settings: &Settings, from: &Iterate) -> Result<Iterate, Ending> {
        let (k, lambda, z, options) = (from.k + 1, from.lambda, &from.p, SplittingOptions::of(settings));
        let last_q = from.point(key::EXACT).unwrap_or(&from.x);
        // After the first step, J_G(z) is the last x.
        let p = if k == 1 { g.prox(1.0 / lambda, z, z)? } else { from.x.clone() };
        let p = options.disturbed(k, 0, last_q, p);
        let exact_q = f.prox(1.0 / lambda, &along(&p, 1.0, &difference(&p, z)), last_q)?;
        let q = options.disturbed(k, 1, &p, exact_q.clone());
        let z = along(z, options.rho, &difference(&q, &p));
        let x = g.prox(1.0 / lambda, &z, &p)?;

        let z_change = distance(&z, &from.p);
        let relative = [if z_change > 0.0 { z_change / norm(&z) } else { 0.0 }; 2];
        let points = vec![(key::P, p), (key::Q, q.clone()), (key::EXACT, exact_q)];
        Ok(Iterate { k, x, w: q, p: z, lambda, z_change, relative, points, ..Iterate::default() })
    }

    fn next_weight(&self, _: &Settings, from: &Iterate) -> Option<f64> {
        Some(1.0 / from.lambda)
    }

    fn report(&self, iterate: &Iterate) -> Step {
        let measures = Vec::from_iter((iterate.k > 0).then_some((key::Z_CHANGE, iterate.z_change)));
        Step { parameters: vec![(key::LAMBDA, iterate.lambda)], measures, ..Step::default() }
    }

    fn lists(&self, iterate: &Iterate) -> Vec<(Key, Vec<f64>)> {
        vec![(key::Z, iterate.p.clone())]
    }

    fn subgradient_of_g(&self, Iterate { x, p: z, lambda, .. }: &Iterate) -> Option<Vec<f64>> {
        Some(z.iter().zip(x).map(|(z, x)| (z - x) / lambda).collect())
    }

    fn lines(&self, _: &Settings) -> Vec<(Key, Text)> {
        vec![
            (key::P, text!("$p ← J_G(z)$")),
            (key::Q, text!("$q ← J_F(2p − z)$")),
            (key::Z, text!("$z ← z + ρ(q − p)$")),
            (key::X, text!("$x ← J_G(z)$")),
        ]
    }

    fn guarantees(&self, facts: &Facts) -> Vec<Guarantee> {
        steps_shorten(facts, facts.size).into_iter().collect()
    }

    fn marks(&self, context: &StepContext) -> Vec<Mark> {
        let (step, z) = (context.solving(), context.before().vector(key::Z));
        let mut marks = Parts::of(context.problem(), self.form()).contact(context);
        if step.k > 0 {
            let points = context.steps[..=step.k].iter().map(|step| step.vector(key::Z).to_vec()).collect();
            marks.push(Mark::Trail { points, label: text!("$z{}$", crate::text::number::superscript(step.k as i64)) });
            marks.extend(reflections(z, step.vector(key::P), step.vector(key::Q)));
        }
        marks
    }

    fn framed(&self, context: &StepContext) -> Vec<Vec<f64>> {
        let corners = |pair: &[Step]| corners(pair[0].vector(key::Z), pair[1].vector(key::P), pair[1].vector(key::Q));
        context.steps.windows(2).take(3).flat_map(corners).collect()
    }
}

/// z, its reflection in G, and the reflection of that in F.
fn corners(z: &[f64], p: &[f64], q: &[f64]) -> [Vec<f64>; 3] {
    let once = along(p, 1.0, &difference(p, z));
    [z.to_vec(), once.clone(), along(q, 1.0, &difference(q, &once))]
}

/// The two reflections, and the line on which the new z is their average with the old.
pub fn reflections(z: &[f64], p: &[f64], q: &[f64]) -> Vec<Mark> {
    let [z, once, twice] = corners(z, p, q);
    vec![
        Mark::Arrow { from: z.clone(), to: once.clone(), label: text!("reflect in $G$") },
        Mark::Arrow { from: once, to: twice.clone(), label: text!("reflect in $F$") },
        Mark::Guide { points: vec![twice, z], label: text!("average") },
        Mark::Point { at: p.to_vec(), label: text!("$p$") },
        Mark::Point { at: q.to_vec(), label: text!("$q$") },
    ]
}
