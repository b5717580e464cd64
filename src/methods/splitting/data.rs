//! Runs a splitting method on data: basis pursuit, the LASSO and the generalised LASSO.

use super::method::split_in_words;
use super::operator::{Differentiable, LinearMap, Negated};
use super::*;
use crate::formula::{ValueAndGradient, Vector};
use crate::methods::catalogue::CATALOGUE;
use crate::numerics::{Clock, denoise, soft_threshold};
use crate::problem::data::{Data, Penalised};
use crate::problem::{add_scaled, dot, norm};
use crate::text::{Error, excerpt};
use std::rc::Rc;

/// α‖u‖₁, or α times the total variation of u.
struct Penalty {
    alpha: f64,
    of_differences: bool,
}

impl ProxOperator for Penalty {
    fn prox(&mut self, weight: f64, v: &[f64], _: &[f64]) -> Result<Vec<f64>, Ending> {
        let size = self.alpha / weight;
        Ok(if self.of_differences { denoise(v, size) } else { v.iter().map(|&v| soft_threshold(v, size)).collect() })
    }
}

/// `squares` × ½‖Mx − b‖² + `alpha`‖Ax‖₁.
struct Objective {
    design: Rc<Design>,
    squares: bool,
    alpha: f64,
}

fn sign(v: f64) -> f64 {
    if v == 0.0 { 0.0 } else { v.signum() }
}

impl Differentiable for Objective {
    fn value(&self, x: &[f64]) -> f64 {
        self.design.model.value(self.squares.then_some(self.alpha), x).0
    }

    fn value_and_gradient(&self, x: &[f64]) -> ValueAndGradient {
        let (model, mut found) = (&self.design.model, ValueAndGradient::zero(x.len()));
        if self.squares {
            let misfit = model.misfit(x);
            found.value = 0.5 * dot(&misfit, &misfit);
            found.value_noise = 8.0 * f64::EPSILON * (found.value + norm(&misfit) * norm(&model.b));
            found.gradient =
                Vector::from_vec(model.m.as_ref().map_or_else(|| misfit.clone(), |m| m.transposed_times(&misfit)));
        }
        if self.alpha > 0.0 {
            let inside = model.a().times(x);
            found.value += self.alpha * inside.iter().map(|v| v.abs()).sum::<f64>();
            let signs: Vec<f64> = inside.into_iter().map(sign).collect();
            add_scaled(found.gradient.as_mut_slice(), self.alpha, &model.a().transposed_times(&signs));
        }
        found
    }
}

impl LinearMap for Rc<Design> {
    fn times(&self, x: &[f64]) -> Vec<f64> {
        self.model.a().times(x)
    }

    fn transposed_times(&self, y: &[f64]) -> Vec<f64> {
        self.model.a().transposed_times(y)
    }
}

/// Why a method of this `form` cannot take `data`, if it cannot.
fn unsupported_reason(form: Form, data: &Data) -> Option<Text> {
    match form {
        Form::Resolvents | Form::ForwardBackward if matches!(data.tables.a, Penalised::Matrix(_)) => {
            Some(text!("the proximal map of $‖Ax‖₁$ has no closed form."))
        }
        Form::ForwardBackward if data.alpha.is_none() => {
            Some(text!("it needs a smooth part, and basis pursuit has none."))
        }
        _ => None,
    }
}

#[derive(Clone)]
pub struct DataMethod {
    method: &'static dyn SplittingMethod,
    pub info: &'static MethodInfo,
    pub design: Rc<Design>,
    /// `None` for basis pursuit.
    pub alpha: Option<f64>,
    pub settings: Settings,
}

impl Scales for DataMethod {
    fn penalty(&self) -> f64 {
        match (&self.design.model, self.alpha) {
            (model, None) => 1.0 / model.usual_entry(),
            (model, Some(_)) if model.is_signal() && self.method.form() == Form::Resolvents => 1.0,
            (model, Some(alpha)) if model.is_signal() => (4.0 * alpha / model.noise()).clamp(1.0, 1e3),
            // It moves by decades of α only, so that a slider seldom needs a new factor.
            (model, Some(alpha)) => {
                model.curvature() * 3f64.powf((alpha / model.largest_alpha()).log10().round().clamp(-4.0, 0.0))
            }
        }
    }

    fn curvature(&self) -> f64 {
        if self.alpha.is_some() { self.design.model.norm_of_m().powi(2) } else { 0.0 }
    }

    fn is_curvature_global(&self) -> bool {
        true
    }

    fn coupling_norm(&self) -> f64 {
        self.design.model.norm_of_a()
    }
}

impl DataMethod {
    fn all_fitting(data: &Data) -> Vec<&'static dyn SplittingMethod> {
        let all = CATALOGUE.iter().filter_map(|method| method.as_splitting());
        let mut fitting: Vec<_> = all.filter(|method| unsupported_reason(method.form(), data).is_none()).collect();
        // ADMM needs steps in proportion to the longest flat stretch; Douglas–Rachford's resolvent levels it at once.
        let is_long_signal = data.tables.a == Penalised::Differences && data.tables.dimension() > 300;
        let default = if is_long_signal { Form::Resolvents } else { Form::Constrained };
        fitting.sort_by_key(|method| (method.form() != default, method.info().family != FAMILY));
        fitting
    }

    /// The methods that take `data`; the first is the default.
    pub fn fitting(data: &Data) -> Vec<&'static MethodInfo> {
        Self::all_fitting(data).into_iter().map(SplittingMethod::info).collect()
    }

    /// `known` is the design of an earlier run, which is used again if it serves.
    pub fn new(data: &Data, id: Option<&str>, options: &Given, known: Option<&Rc<Design>>) -> Result<Self, Error> {
        let fitting = Self::all_fitting(data);
        let id = id.unwrap_or(fitting[0].info().id).trim().to_lowercase();
        let Some(&method) = fitting.iter().find(|method| method.info().id == id) else {
            let cause = match CATALOGUE.iter().find(|method| method.info().id == id) {
                None => text!("There is no method called “{}”.", excerpt(&id)),
                Some(method) => {
                    let reason = method.as_splitting().and_then(|method| unsupported_reason(method.form(), data));
                    let reason =
                        reason.unwrap_or_else(|| text!("it needs a typed problem, and this one is given by data."));
                    text!("{} does not fit: {}", method_name(method.info().id), reason)
                }
            };
            let names = Text::list(fitting.iter().map(|method| method_name(method.info().id)));
            return Err(Error::new(cause).with_mend(text!("These take this problem: {}.", names)));
        };
        let (mut settings, with_a) = (Settings::new(method.info(), options)?, method.form() == Form::Constrained);
        if admm::is_by_variables(&settings) {
            return Err(text!("A split by variables needs a typed problem, and this one is given by data.").into());
        }
        let design = known.filter(|known| known.serves(data, with_a)).cloned();
        let design = design.unwrap_or_else(|| Rc::new(Design::new(data, with_a)));
        let plain = Self { method, info: method.info(), design, alpha: data.alpha, settings: settings.clone() };
        method.suggest(&mut settings, &plain);
        settings.suggest(key::BALANCE, 1.0);
        Ok(Self { settings, ..plain })
    }

    fn operators(&self) -> Split {
        let (design, alpha, mut split) = (self.design.clone(), self.alpha.unwrap_or(1.0), Split::default());
        let penalty = Penalty { alpha, of_differences: *design.model.a() == Penalised::Differences };
        let of_entries = Penalty { alpha, of_differences: false };
        match (self.method.form(), self.alpha.is_some()) {
            (Form::Resolvents, true) => (split.f, split.g) = (Box::new(design), Box::new(penalty)),
            (Form::Resolvents, false) => (split.f, split.g) = (Box::new(penalty), Box::new(design)),
            (Form::Constrained, _) => (split.f, split.g) = (Box::new(design), Box::new(Negated(of_entries))),
            (Form::PrimalDual, _) => {
                (split.f, split.g, split.a) = (Box::new(design.clone()), Box::new(of_entries), Box::new(design))
            }
            (Form::ForwardBackward, _) => {
                (split.s, split.g) = (Box::new(Objective { design, squares: true, alpha: 0.0 }), Box::new(penalty))
            }
            (Form::Projected, true) => split.s = Box::new(Objective { design, squares: true, alpha }),
            (Form::Projected, false) => {
                (split.g, split.s) = (Box::new(design.clone()), Box::new(Objective { design, squares: false, alpha }))
            }
        }
        split
    }

    /// Keeps of a step only what the next one needs, with the sparse vector in `w`.
    fn stored(&self, mut iterate: Iterate) -> Iterate {
        let has_own_w = match self.method.form() {
            Form::Constrained | Form::PrimalDual => true,
            Form::Resolvents => self.alpha.is_none(),
            Form::ForwardBackward | Form::Projected => false,
        };
        if !has_own_w {
            iterate.w = self.design.model.a().times(&iterate.x);
        }
        Iterate { points: Vec::new(), ..iterate }
    }

    pub fn start(&self, x: Vec<f64>) -> Iterate {
        self.stored(self.method.first(&self.operators(), &self.settings, x))
    }

    /// Works toward being able to take the step after `from` at once, and says whether it can.
    pub fn prepare(&self, from: &Iterate, has_time: Clock) -> bool {
        // Basis pursuit's projection is the same for any weight.
        let weight = self.method.next_weight(&self.settings, from).or(self.alpha.is_none().then_some(1.0));
        weight.is_none_or(|weight| self.design.prepare(weight, has_time))
    }

    pub fn next(&self, from: &Iterate) -> Result<Iterate, Ending> {
        self.method.next(&mut self.operators(), &self.settings, from).map(|next| self.stored(next))
    }

    /// The point that the check is made at: where it can be had, the one with exact zeros.
    pub fn answer<'a>(&self, iterate: &'a Iterate) -> &'a [f64] {
        if *self.design.model.a() == Penalised::Coefficients { &iterate.w } else { &iterate.x }
    }

    /// How far the first-order conditions are from holding at the answer.
    pub fn error(&self, iterate: &Iterate) -> f64 {
        let (model, x, alpha) = (&self.design.model, self.answer(iterate), self.alpha.unwrap_or(1.0));
        // The multiplier of Ax.
        let p: Vec<f64> = match (self.method.subgradient_of_g(iterate), self.alpha) {
            _ if self.method.form() == Form::Projected => iterate.w.iter().map(|&w| alpha * sign(w)).collect(),
            (None, _) => iterate.p.clone(),
            (Some(in_g), Some(_)) => {
                let sums = in_g.into_iter().scan(0.0, |sum, entry| Some(*sum - entry).inspect(|next| *sum = *next));
                sums.take(x.len() - 1).collect()
            }
            (Some(in_g), None) => in_g.into_iter().map(|entry| -entry).collect(),
        };
        self.alpha
            .map_or_else(|| model.pursuit_error(x, &self.design.across(&p)), |alpha| model.lasso_error(alpha, x, &p))
    }

    /// The step without its vectors.
    pub fn summary(&self, iterate: &Iterate) -> Step {
        let (value, violation) = self.design.model.value(self.alpha, &iterate.x);
        let mut step = Step { k: iterate.k, value, violation, feasible: true, ..self.method.report(iterate) };
        step.measures.push((key::NONZERO, iterate.w.iter().filter(|w| **w != 0.0).count() as f64));
        step
    }

    /// Puts the vectors into a summary.
    pub fn whole(&self, summary: &Step, iterate: Iterate) -> Step {
        Step { lists: self.method.lists(&iterate), x: iterate.x, ..summary.clone() }
    }

    /// Which part of the problem goes where.
    pub fn split(&self) -> Text {
        let (form, norm) = (self.method.form(), text!("the $ℓ₁$ norm"));
        match (form, self.alpha) {
            (Form::Projected, Some(_)) => text!("The subgradients are of the whole objective."),
            (_, Some(_)) => split_in_words(form, text!("the squares"), norm),
            (Form::Resolvents | Form::Projected, None) => split_in_words(form, norm, text!("the set $Mx = b$")),
            (_, None) => split_in_words(form, text!("the set $Mx = b$"), norm),
        }
    }

    pub fn pseudocode(&self, step: &Step) -> Vec<Line> {
        let numbers = |key: Key| match (key, step.find(key)) {
            _ if step.k == 0 => Text::default(),
            (key::X, _) => text!("value ${}$", step.value),
            (key::W, _) => text!("not zero: {}", step.get(key::NONZERO)),
            (key::P, _) if self.method.form() == Form::Constrained => {
                text!("residual ${}$", step.get(key::PRIMAL_RESIDUAL))
            }
            (key::Z, _) => text!("moved ${}$", step.get(key::Z_CHANGE)),
            (_, Some(value)) => text!("${} = {}$", super::typed::symbol_of(key), value),
            _ => Text::default(),
        };
        self.method.lines(&self.settings).into_iter().map(|(key, rule)| Line { rule, numbers: numbers(key) }).collect()
    }

    /// Of the last of `steps`.
    pub fn guarantees(&self, steps: &[Step], optimum: Option<Optimum>) -> Vec<Guarantee> {
        if steps.len() < 2 {
            return Vec::new();
        }
        let size = 10.0 * steps.iter().take(3).filter_map(|step| step.find(key::Z_CHANGE)).fold(0.0, f64::max);
        let hypotheses = Vec::from_iter(self.settings.has(key::ERROR).then(|| exact_steps(&self.settings)));
        let slack = 1e-12 * steps[0].value.abs().max(steps[1].value.abs());
        let facts =
            Facts { steps, settings: &self.settings, scales: self, hypotheses, sign: 1.0, slack, size, optimum };
        self.method.guarantees(&facts)
    }

    /// The theorem's bound on f − f* at each of `steps`.
    pub fn bounds(&self, steps: &[Step], optimum: Optimum) -> Option<Vec<f64>> {
        self.method.bounds(steps, &self.settings, optimum.distance)
    }
}
