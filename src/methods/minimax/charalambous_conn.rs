//! Charalambous and Conn's projection method, in the variables (z, x) with z ≥ fᵢ. The horizontal step lowers z along
//! the ε-active constraints; the vertical step levels them. The bookkeeping follows Ulloa (1993), III.3.3.

use super::*;
use crate::numerics::along;
use crate::problem::Basis;

pub struct CharalambousConn;

static INFO: MethodInfo = MethodInfo {
    id: "charalambous-conn",
    name: "Charalambous–Conn",
    family: FAMILY,
    authors: "Charalambous and Conn",
    summary: "Alternates a horizontal step, which lowers the nearly active $fᵢ$ together, with a vertical one, which makes them level.",
    subproblem: "",
    options: &[epsilon_option(0.1, [1e-30, 1e30], [0.001, 10.0])],
    views: VIEWS,
};

struct State {
    epsilon: f64,
    /// How many constraints the last projection held, and for how many steps in a row.
    held: (usize, usize),
    stride: f64,
}

/// The gradient of z − fᵢ, with z last.
fn normal(here: &Linearisation, i: usize) -> Vector {
    Vector::from_fn(here.x.len() + 1, |j, _| here.gradient(i).get(j).map_or(1.0, |g| -g))
}

/// The weights of the projection of ∇z onto the constraints that would be broken, taken most opposed first.
fn project(here: &Linearisation, active: &[usize]) -> Vec<f64> {
    let up = Vector::from_fn(here.x.len() + 1, |j, _| f64::from(j == here.x.len()));
    let (mut basis, mut held) = (Basis::default(), Vec::new());
    loop {
        let rest = basis.rest_of(&up);
        let opposed = active
            .iter()
            .filter(|i| !held.contains(*i))
            .map(|&i| (rest.dot(&normal(here, i)) / normal(here, i).norm(), i));
        match opposed.max_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((cosine, i)) if cosine > 0.0 && basis.push(&normal(here, i)) => held.push(i),
            _ => break,
        }
    }
    let weights = basis.fit(&up);
    // A constraint held with a negative weight would keep the iterate on a ridge that it should leave.
    if weights.iter().any(|&weight| weight < 0.0) {
        return here.nearest_weights(active);
    }
    let total: f64 = weights.iter().sum();
    here.spread(&held, &weights.iter().map(|weight| weight / total).collect::<Vec<_>>())
}

/// The shortest step in (z, x) that makes the linearised `members` all equal z, if it lowers φ.
fn vertical(problem: &Problem, here: &Linearisation, members: &[usize]) -> Option<Linearisation> {
    let mut basis = Basis::default();
    let gaps: Vec<f64> = members.iter().filter(|&&i| basis.push(&normal(here, i))).map(|&i| -here.gap(i)).collect();
    let step = gaps.iter().any(|&gap| -gap > here.noise).then(|| basis.shortest(&gaps, here.x.len() + 1))?;
    Linearisation::at(problem, along(&here.x, 1.0, step.as_slice())).filter(|level| level.top < here.top)
}

impl MinimaxStepper for State {
    fn step_from(&mut self, setup: &Setup, here: &Linearisation) -> Result<(Step, Linearisation), Ending> {
        let epsilon = self.epsilon;
        let weights = project(here, &here.active(epsilon));
        let (direction, held) =
            (here.descent(&weights), (0..weights.len()).filter(|&i| weights[i] > 0.0).collect::<Vec<_>>());
        self.held = (held.len(), if held.len() == self.held.0 { self.held.1 + 1 } else { 1 });
        // With n + 1 constraints held, or with fewer that cancel, nothing is left of the direction.
        let cornered = held.len() > here.x.len() || direction.norm() <= 1e-12 * here.gradient(held[0]).norm();
        let (t, across) = if cornered {
            (0.0, here.clone())
        } else {
            here.search(setup, &direction, self.stride / direction.norm(), 1e-4)?
        };
        if t > 0.0 {
            self.stride = t * direction.norm();
        }

        let mut members = across.active(epsilon);
        members.sort_by_key(|i| !held.contains(i));
        let settled = cornered || self.held.1 >= 3;
        let level = settled
            .then(|| {
                vertical(&setup.problem, &across, &members)
                    .or_else(|| (members.len() > held.len()).then(|| vertical(&setup.problem, &across, &held))?)
            })
            .flatten();
        // Nor can ε stay if it holds a function that is not active at the solution: then both steps fade to nothing.
        let widest = held.iter().map(|&i| across.gap(i)).fold(0.0, f64::max);
        if cornered || (settled && level.is_none() && here.top - across.top < 0.01 * widest) {
            self.epsilon /= 10.0;
        }
        let step = Step {
            weights,
            parameters: vec![(key::EPSILON, epsilon), (key::T, t)],
            lists: level.iter().map(|_| (key::AFTER_HORIZONTAL, across.x.clone())).collect(),
            via: level.as_ref().map(|_| across.x.clone()),
            ..Step::default()
        };
        Ok((step, level.unwrap_or(across)))
    }

    fn at_start(&self, setup: &Setup) -> Step {
        Step { parameters: vec![(key::EPSILON, self.epsilon)], ..Step::to(&setup.start) }
    }
}

impl Method for CharalambousConn {
    fn info(&self) -> &'static MethodInfo {
        &INFO
    }

    fn unsupported_reason(&self, problem: &Problem) -> Option<Text> {
        needs_free_maximum(problem)
    }

    fn begin(&self, setup: &Setup) -> Box<dyn Stepper> {
        stepper(State { epsilon: setup.settings.number(key::EPSILON), held: (0, 0), stride: 0.5 })
    }

    fn pseudocode(&self, context: &StepContext) -> Vec<Line> {
        let levelled = |step: &Step| match &step.via {
            Some(via) => text!("taken, of length ${}$", crate::numerics::distance(via, &step.x)),
            None => text!("not taken"),
        };
        vec![
            weights_line(context, text!("project $−∇z$ onto the $ε$-active $z ≥ fᵢ$")),
            context.line(text!("horizontal: search $φ$ along that"), |step| text!("$t = {}$", step.get(key::T))),
            context.line(text!("vertical, once the set has settled: level them, if $φ$ falls"), levelled),
            context
                .line(text!("with $n + 1$ active, $ε ← ε/10$"), |step| text!("$ε = {}$", step.get(key::EPSILON))),
        ]
    }

    fn guarantees(&self, context: &StepContext) -> Vec<Guarantee> {
        vec![descends(context)]
    }

    fn marks(&self, context: &StepContext) -> Vec<Mark> {
        let shown = &context.steps[context.k.saturating_sub(60)..=context.k];
        let legs = |pair: &[Step]| {
            (pair[0].x.clone(), pair[1].via.clone().unwrap_or_else(|| pair[1].x.clone()), pair[1].x.clone())
        };
        let (horizontal, vertical) =
            shown.windows(2).map(legs).map(|(from, via, to)| ([from, via.clone()], [via, to])).unzip();
        vec![
            Mark::Legs { legs: horizontal, label: text!("horizontal"), second: false },
            Mark::Legs { legs: vertical, label: text!("vertical"), second: true },
        ]
    }
}
