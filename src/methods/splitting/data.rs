//! The two methods on data: basis pursuit, the LASSO and the generalised LASSO.
//!
//! Both keep their state in an [`Iterate`], from which the next follows with nothing else: so any step can be had
//! again from an earlier one. Douglas–Rachford keeps z where ADMM keeps p, and its sparse point in w.

use super::*;
use crate::methods::method_name;
use crate::numerics::{Clock, denoise};
use crate::problem::data::{Data, Penalised};
use crate::problem::norm;
use crate::text::number::rounded;
use crate::text::{Error, excerpt};
use std::rc::Rc;

/// α‖w‖₁, with B = −I.
struct Norm(f64);

impl Block for Norm {
    fn times(&self, w: &[f64]) -> Vec<f64> {
        w.iter().map(|w| -w).collect()
    }

    fn transposed_times(&self, y: &[f64]) -> Vec<f64> {
        self.times(y)
    }

    fn minimize(&mut self, lambda: f64, target: &[f64], _: &[f64]) -> Result<Vec<f64>, Ending> {
        let threshold = self.0 / lambda;
        Ok(target.iter().map(|target| soft(-target, threshold)).collect())
    }
}

#[derive(Clone)]
pub struct DataMethod {
    pub info: &'static MethodInfo,
    pub design: Rc<Design>,
    /// `None` for basis pursuit.
    pub alpha: Option<f64>,
    pub settings: Settings,
}

impl DataMethod {
    /// The methods that take `data`; the first is the default.
    pub fn fitting(data: &Data) -> Vec<&'static MethodInfo> {
        match data.tables.a {
            Penalised::Matrix(_) => vec![&admm::INFO],
            // ADMM needs steps in proportion to the longest flat stretch; Douglas–Rachford's resolvent levels it at once.
            Penalised::Differences if data.tables.dimension() > 300 => vec![&douglas_rachford::INFO, &admm::INFO],
            _ => vec![&admm::INFO, &douglas_rachford::INFO],
        }
    }

    /// `known` is the design of an earlier run, which is used again if it serves.
    pub fn new(data: &Data, id: Option<&str>, options: &Given, known: Option<&Rc<Design>>) -> Result<Self, Error> {
        let fitting = Self::fitting(data);
        let id = id.unwrap_or(fitting[0].id).trim().to_lowercase();
        let Some(&info) = fitting.iter().find(|info| info.id == id) else {
            let cause = match crate::methods().find(|info| info.id == id) {
                None => text!("There is no method called “{}”.", excerpt(&id)),
                Some(info) if info.family == FAMILY => {
                    text!("{} does not fit: the proximal map of $‖Ax‖₁$ has no closed form.", method_name(info.id))
                }
                Some(info) => text!(
                    "{} does not fit: it needs a typed problem, and this one is given by data.",
                    method_name(info.id)
                ),
            };
            let names = Text::list(fitting.iter().map(|info| method_name(info.id)));
            return Err(Error::new(cause).with_mend(text!("These take this problem: {}.", names)));
        };
        let (mut settings, is_admm) = (Settings::new(info, options)?, info.id == admm::INFO.id);
        let design = known
            .filter(|known| known.serves(data, is_admm))
            .cloned()
            .unwrap_or_else(|| Rc::new(Design::new(data, is_admm)));
        let penalty = match (&design.model, data.alpha) {
            (model, None) => 1.0 / model.usual_entry(),
            (model, Some(alpha)) if model.is_signal() && is_admm => (4.0 * alpha / model.noise()).clamp(1.0, 1e3),
            (model, Some(_)) if model.is_signal() => 1.0,
            // It moves by decades of α only, so that a slider seldom needs a new factor.
            (model, Some(alpha)) => {
                model.curvature() * 3f64.powf((alpha / model.largest_alpha()).log10().round().clamp(-4.0, 0.0))
            }
        };
        settings.suggest(key::LAMBDA, rounded(if is_admm { penalty } else { 1.0 / penalty }));
        settings.suggest(key::BALANCE, 1.0);
        Ok(Self { info, design, alpha: data.alpha, settings })
    }

    fn is_admm(&self) -> bool {
        self.info.id == admm::INFO.id
    }

    pub fn start(&self, x: Vec<f64>) -> Iterate {
        let w = self.design.model.a().times(&x);
        let p = if self.is_admm() { vec![0.0; w.len()] } else { x.clone() };
        Iterate { x, w, p, lambda: self.settings.number(key::LAMBDA), ..Iterate::default() }
    }

    /// Works toward being able to take the step after `from` at once, and says whether it can.
    pub fn prepare(&self, from: &Iterate, has_time: Clock) -> bool {
        self.design.prepare(
            if self.is_admm() { from.next_lambda(SplittingOptions::of(&self.settings)) } else { 1.0 / from.lambda },
            has_time,
        )
    }

    pub fn next(&self, from: &Iterate) -> Result<Iterate, Ending> {
        let (options, mut design) = (SplittingOptions::of(&self.settings), &*self.design);
        if self.is_admm() {
            return from.next(&mut design, &mut Norm(self.alpha.unwrap_or(1.0)), &[], options);
        }
        let (k, lambda, z) = (from.k + 1, from.lambda, &from.p);
        let mut resolve =
            |is_g: bool, v: &[f64]| match (is_g == self.alpha.is_some(), self.alpha.unwrap_or(1.0) * lambda) {
                (false, _) => design.minimize(1.0 / lambda, v, v),
                (true, size) if *self.design.model.a() == Penalised::Differences => Ok(denoise(v, size)),
                (true, size) => Ok(v.iter().map(|&v| soft(v, size)).collect()),
            };
        let p = options.disturbed(k, 0, &from.x, if k == 1 { resolve(true, z)? } else { from.x.clone() });
        let q = options.disturbed(k, 1, &p, resolve(false, &along(&p, 1.0, &difference(&p, z)))?);
        let z = along(z, options.rho, &difference(&q, &p));
        let (x, z_change) = (resolve(true, &z)?, distance(&z, &from.p));
        let w = if self.alpha.is_some() { self.design.model.a().times(&x) } else { q };
        let relative = [if z_change > 0.0 { z_change / norm(&z) } else { 0.0 }; 2];
        Ok(Iterate { k, x, w, p: z, lambda, z_change, relative, ..Iterate::default() })
    }

    /// The point that the check is made at: where it can be had, the one with exact zeros.
    pub fn answer<'a>(&self, iterate: &'a Iterate) -> &'a [f64] {
        if *self.design.model.a() == Penalised::Coefficients { &iterate.w } else { &iterate.x }
    }

    /// How far the first-order conditions are from holding at the answer.
    pub fn error(&self, iterate: &Iterate) -> f64 {
        let (model, x) = (&self.design.model, self.answer(iterate));
        // Douglas–Rachford's (z − x)/λ lies in G(x).
        let in_g = iterate.p.iter().zip(&iterate.x).map(|(z, x)| (z - x) / iterate.lambda);
        let p: Vec<f64> = match self.alpha {
            _ if self.is_admm() => iterate.p.clone(),
            Some(_) => {
                in_g.scan(0.0, |sum, entry| Some(*sum - entry).inspect(|next| *sum = *next)).take(x.len() - 1).collect()
            }
            None => in_g.map(|entry| -entry).collect(),
        };
        self.alpha
            .map_or_else(|| model.pursuit_error(x, &self.design.across(&p)), |alpha| model.lasso_error(alpha, x, &p))
    }

    /// The step without its vectors.
    pub fn summary(&self, iterate: &Iterate) -> Step {
        let (value, violation) = self.design.model.value(self.alpha, &iterate.x);
        let mut measures =
            if self.is_admm() || iterate.k == 0 { iterate.measures() } else { vec![(key::Z_CHANGE, iterate.z_change)] };
        measures.push((key::NONZERO, iterate.w.iter().filter(|w| **w != 0.0).count() as f64));
        Step {
            k: iterate.k,
            value,
            violation,
            feasible: true,
            parameters: vec![(key::LAMBDA, iterate.lambda)],
            measures,
            ..Step::default()
        }
    }

    /// Puts the vectors into a summary.
    pub fn whole(&self, summary: &Step, iterate: Iterate) -> Step {
        let lists =
            if self.is_admm() { vec![(key::W, iterate.w), (key::P, iterate.p)] } else { vec![(key::Z, iterate.p)] };
        Step { x: iterate.x, lists, ..summary.clone() }
    }

    pub fn split(&self) -> Text {
        let fit = if self.alpha.is_some() { text!("the squares") } else { text!("the set $Mx = b$") };
        match (self.is_admm(), self.alpha) {
            (true, _) => text!("The split: $f(x)$ is {}; $g(w)$ is {}.", fit, text!("the $ℓ₁$ norm")),
            (false, Some(_)) => text!("The split: $F$ comes from {}; $G$ from {}.", fit, text!("the $ℓ₁$ norm")),
            (false, None) => text!("The split: $F$ comes from {}; $G$ from {}.", text!("the $ℓ₁$ norm"), fit),
        }
    }

    pub fn pseudocode(&self, step: &Step) -> Vec<Line> {
        let numbers = |name: Key| match name {
            _ if step.k == 0 => Text::default(),
            key::X => text!("value ${}$", step.value),
            key::W => text!("not zero: {}", step.get(key::NONZERO)),
            key::P if self.is_admm() => text!("residual ${}$", step.get(key::PRIMAL_RESIDUAL)),
            key::Z => text!("moved ${}$", step.get(key::Z_CHANGE)),
            _ => Text::default(),
        };
        if self.is_admm() { admm::lines(&numbers) } else { douglas_rachford::lines(&numbers) }
    }

    /// Of the last of `steps`.
    pub fn guarantees(&self, steps: &[Step]) -> Vec<Guarantee> {
        let size = steps.iter().take(3).filter_map(|step| step.find(key::Z_CHANGE)).fold(0.0, f64::max);
        steps_shorten(steps, 10.0 * size, &[exact_steps(&self.settings)]).into_iter().collect()
    }
}
