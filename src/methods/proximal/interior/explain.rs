//! What the interior and infeasible methods show of a step.

use super::*;
use crate::formula::Vector;
use crate::text::number::subscript;

/// Where the step on view began.
fn origin<'a>(context: &StepContext<'a>) -> &'a [f64] {
    context.solving().via.as_ref().unwrap_or(&context.before().x)
}

fn least(slacks: &[f64]) -> f64 {
    slacks.iter().copied().fold(f64::INFINITY, f64::min)
}

pub fn pseudocode(context: &StepContext, relaxed: bool) -> Vec<Line> {
    let rule = match context.problem().is_field() {
        true => text!("solve $T(x) = λAᵀd′(y(x), y)$"),
        false => text!("$x ← argmin f(x) + λ∑ d(yᵢ(x), yᵢ)$"),
    };
    let rule =
        if context.setup.settings.number(key::TIKHONOV) > 0.0 { text!("{}, with Tikhonov's term", rule) } else { rule };
    let slacks = if relaxed { text!("$y ← y(x) = b + δ − Ax$") } else { text!("$y ← y(x) = b − Ax$") };
    let shrink = text!("$δ ← {} δ$", context.setup.settings.number(key::SHRINK));
    let shrink = relaxed.then(|| context.line(shrink, |step| text!("$δ = {}$", step.vector(key::SHIFTS))));
    // One by one, since a tuple hides entries that are tiny beside the others.
    let smallest = |step: &Step| text!("$min yᵢ = {}$", least(step.vector(key::SLACKS)));
    shrink
        .into_iter()
        .chain([
            context.iterate_line(rule),
            context.line(slacks, smallest),
            context.factor_line(key::LAMBDA, key::LAMBDA_FACTOR),
        ])
        .collect()
}

fn stays_inside(context: &StepContext, title: Text) -> Option<Guarantee> {
    let slacks = context.step().vector(key::SLACKS);
    (!slacks.is_empty()).then(|| Guarantee::new(title, text!("$0 < min yᵢ$"), [0.0, least(slacks)], 0.0))
}

pub fn interior_guarantees(context: &StepContext) -> Vec<Guarantee> {
    let (problem, step, from) = (context.problem(), context.step(), origin(context));
    let mut all: Vec<Guarantee> = stays_inside(context, text!("The iterate is strictly inside")).into_iter().collect();
    if !problem.is_field() {
        let (before, after) = (problem.objective().value(from), problem.objective().slope(&step.x));
        all.push(
            Guarantee::new(
                text!("$f$ never rises"),
                text!("$f(xᵏ) ≤ f(xᵏ⁻¹)$"),
                [after.value, before],
                context.slack(&after),
            )
            .of_iterates(),
        );
    }
    if let (Some(solution), Distance { form: Form::Homogeneous { mu, nu }, kernel }) =
        (context.solution(), distance_of(&context.setup.settings))
    {
        let polyhedron = Polyhedron::of(problem);
        // Either kind of monotonicity gives T(x)ᵀ(x − x*) ≥ 0, so a point where that fails disproves both.
        let points_back =
            problem.operator(&step.x).gradient.dot(&Vector::from_vec(difference(&step.x, &solution.x))) < 0.0;
        let monotone = if problem.is_convex() == Some(true) { Some(true) } else { points_back.then_some(false) };
        let hypotheses = [
            Hypothesis::new(text!("$T$ monotone, or quasimonotone with $T(x*) ≠ 0$"), monotone),
            Hypothesis::new(text!("$ν > μh″(1)$"), nu > mu * kernel.jet(1.0).curvature),
            Hypothesis::new(text!("$A$ of full column rank"), polyhedron.euclidean == 0.0),
        ];
        let sides = [&step.x[..], from].map(|x| polyhedron.apart(x, &solution.x));
        let slack = distance_slack(context, &solution.x) * polyhedron.metric().sqrt();
        let claim = text!("$‖A(xᵏ − x*)‖ ≤ ‖A(xᵏ⁻¹ − x*)‖$");
        all.push(
            Guarantee::new(text!("The slacks never move away from the solution's"), claim, sides, slack)
                .of_iterates()
                .given(&hypotheses),
        );
    }
    all
}

pub fn relaxed_guarantees(context: &StepContext) -> Vec<Guarantee> {
    let (settings, step) = (&context.setup.settings, context.step());
    let mut all: Vec<Guarantee> =
        stays_inside(context, text!("The iterate is strictly inside the larger polygon")).into_iter().collect();
    let slack = 1e-7 * largest(&step.x).max(1.0) * Polyhedron::of(context.problem()).metric().sqrt();
    all.push(Guarantee::new(
        text!("It is no farther out than the margin"),
        text!("violation $≤ max δᵢ$"),
        [step.violation, step.get(key::DELTA)],
        slack,
    ));
    let (shrink, factor) = (settings.number(key::SHRINK), settings.number(key::LAMBDA_FACTOR));
    let term = |step: &Step| step.get(key::DELTA) / step.get(key::LAMBDA);
    let bound =
        if shrink < factor && factor < 1.0 { term(&context.steps[1]) / (1.0 - shrink / factor) } else { f64::INFINITY };
    let sum = context.steps[1..=context.k].iter().map(term).sum();
    all.push(
        Guarantee::new(
            text!("The margins shrink faster than $λ$, as convergence needs"),
            text!("$∑ ‖δʲ‖/λⱼ ≤$ a bound"),
            [sum, bound],
            1e-12 * sum,
        )
        .given(&[Hypothesis::new(text!("shrink $< λ$ factor $< 1$"), bound.is_finite())]),
    );
    all
}

/// Balls of the distance about the step's origin: the one that the step ends on, and others inside and outside it.
pub fn balls(context: &StepContext) -> Vec<Mark> {
    let (step, polyhedron, distance) =
        (context.solving(), Polyhedron::of(context.problem()), distance_of(&context.setup.settings));
    let (centre, before) = (origin(context), context.before().vector(key::SLACKS));
    let slack_costs: Vec<SlackCost> =
        before.iter().map(|&from| SlackCost { distance, weight: 1.0, from, shift: 0.0 }).collect();
    let from_centre =
        polyhedron.with_slack_costs(Subproblem::default().plus_proximal(polyhedron.euclidean, centre), &slack_costs);
    let of_slacks: f64 = step.vector(key::SLACKS).iter().zip(before).map(|(&u, &v)| distance.jet(u, v).value).sum();
    let reached = of_slacks + 0.5 * polyhedron.euclidean * super::distance(centre, &step.x).powi(2);
    let ball = |share: f64| {
        let (gauge, look) = (from_centre.clone(), if share == 1.0 { Look::Filled } else { Look::Faint });
        let label = if share == 1.0 { text!("ball of $d$") } else { Text::default() };
        Mark::convex(centre, look, label, move |x| gauge.value(x) - share * reached)
    };
    [1.0, 0.25, 2.25, 4.0].into_iter().filter(|_| reached > 0.0).map(ball).collect()
}

/// The enlarged polygon of the step, and those before it.
pub fn polygons(context: &StepContext) -> Vec<Mark> {
    let (polyhedron, now) = (Rc::new(Polyhedron::of(context.problem())), context.solving().k);
    let polygon = |step: &Step| {
        let (polyhedron, shifts) = (polyhedron.clone(), step.vector(key::SHIFTS).to_vec());
        let excess =
            move |x: &[f64]| polyhedron.slacks(x).iter().zip(&shifts).map(|(y, shift)| -y - shift).fold(-1.0, f64::max);
        let (look, label) =
            if step.k == now { (Look::Filled, text!("$Ax ≤ b + δ$")) } else { (Look::Faint, Text::default()) };
        Mark::convex(&step.x, look, label, excess)
    };
    context.steps[now.saturating_sub(3)..=now]
        .iter()
        .rev()
        .filter(|_| !polyhedron.rows.is_empty())
        .map(polygon)
        .collect()
}

pub fn chart<'a>(view: View, context: &StepContext<'a>) -> Option<Chart<'a>> {
    let polyhedron = Polyhedron::of(context.problem());
    if view == View::Fejer {
        return distance_chart(context, text!("$‖A(xᵏ − x*)‖$"), move |x, solution| {
            polyhedron.apart(x, solution)
        });
    }
    let last = context.steps[context.steps.len() - 1].vector(key::SLACKS);
    let mut tightest: Vec<usize> = (0..last.len()).collect();
    tightest.sort_by(|&i, &j| last[i].total_cmp(&last[j]));
    let curve = |&i: &usize| {
        let row = &polyhedron.rows[i];
        let name = text!("$y{}{}$", subscript(row.constraint + 1), if row.sign < 0.0 { "′" } else { "" });
        Curve::new(name, Role::Constraint(row.constraint), move |step| step.vector(key::SLACKS)[i])
    };
    Some(Chart { curves: tightest.iter().take(6).map(curve).collect(), decades: Some(40.0) })
}
