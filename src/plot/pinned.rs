//! Runs that are pinned beside the one on view, on the same problem and from the same start.

use crate::methods::{OptionInfo, Status, Step};
use crate::numerics::{Clock, distance};
use crate::problem::{Certificate, Shape};
use crate::run::Run;
use crate::scene::{Pin, Scene};
use crate::text::{Error, Text, number, text};

pub struct PinnedRun {
    pub pin: Pin,
    /// Or why it does not fit the problem as it now is.
    pub run: Result<Run, Error>,
}

impl PinnedRun {
    pub fn new(pin: &Pin, scene: &Scene, main: &Run) -> Self {
        let start = main.typed().map(|run| run.step_context(0).setup.start.clone()).or_else(|| scene.start.clone());
        let own = Scene { method: Some(pin.method.clone()), options: pin.options.clone(), start, ..scene.clone() };
        Self { pin: pin.clone(), run: own.run_after(Some(main)).map(Run::without_history) }
    }

    /// Says whether it has ended.
    pub fn work(&mut self, has_time: Clock) -> bool {
        let Ok(run) = &mut self.run else { return true };
        while run.status().is_none() && has_time() && run.advance(has_time) {}
        run.status().is_some()
    }

    /// What sets it apart from the `main` run.
    pub fn name(&self, main: &Run) -> Text {
        let Ok(run) = &self.run else { return text!("{}", crate::text::excerpt(&self.pin.method)) };
        let (info, is_same) = (run.info(), run.info().id == main.info().id);
        let differs = |name: &&str| match is_same {
            true => run.settings().typed(name) != main.settings().typed(name),
            false => self.pin.options.contains_key(*name) && !["tolerance", "max_steps"].contains(name),
        };
        let setting = |option: &OptionInfo| {
            let typed = run.settings().typed(option.name);
            let choice = || text!("{}", crate::text::labels::choice_label(&typed));
            match run.settings().number_named(option.name) {
                Some(value) => text!("{} $= {}$", super::symbol(option.name), number::pretty(value, 3)),
                // By itself, “none” would not say of what.
                None if typed == "none" => text!("{}: {}", Text::from(option.label), choice()),
                None => choice(),
            }
        };
        let settings = info.options().filter(|option| differs(&option.name)).take(2).map(setting).collect::<Vec<_>>();
        let parts = (!is_same)
            .then(|| info.name.into())
            .into_iter()
            .chain(settings.into_iter().rev().take(if is_same { 2 } else { 1 }).rev());
        parts.reduce(|a, b| text!("{}, {}", a, b)).unwrap_or_else(|| text!("the same"))
    }
}

/// The minimiser that `run` reached, with the value that was minimised.
fn minimum(run: &Run) -> Option<(&Certificate, f64)> {
    let step_context = run.typed()?.step_context(0);
    step_context.solution().map(|solution| (solution, step_context.problem().objective().value(&solution.x)))
}

/// The minimiser that `run` is measured against: the best that any of `runs` found, or its own if that is as good.
fn target<'a>(run: &'a Run, runs: &[&'a Run]) -> Option<&'a Certificate> {
    let (best, least) = runs.iter().filter_map(|run| minimum(run)).min_by(|a, b| a.1.total_cmp(&b.1))?;
    let setup = run.typed()?.step_context(0).setup;
    let size = least.abs() + setup.problem.typical_size(setup.problem.objective()).variation;
    let own = minimum(run).filter(|(_, value)| value - least <= (100.0 * setup.accuracy.tolerance).min(1e-3) * size);
    Some(own.map_or(best, |(own, _)| own))
}

/// Where a run came to rest, beside the others.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Arrival {
    /// At a minimiser as good as any that was found.
    Best,
    /// At a local minimiser that another run beat.
    Worse,
    /// At a stationary point that is no minimiser.
    NoMinimum,
}

/// `None` for a run that has not converged.
pub fn arrival(run: &Run, runs: &[&Run]) -> Option<Arrival> {
    (run.status()? == Status::Converged).then_some(())?;
    Some(match (run.ending()?.certificate.as_deref(), target(run, runs)) {
        (Some(own), _) if own.shape != Shape::Minimum => Arrival::NoMinimum,
        (Some(own), Some(target)) if !std::ptr::eq(own, target) => Arrival::Worse,
        _ => Arrival::Best,
    })
}

/// How far the steps of `run` are from the answer: in x, from its [`target`]. Where no run found a minimiser, and for
/// data, which keep no x, it is how far the value is from the best that any run ended with. Rates are
/// about values, so `by_value` asks for that in any case.
pub fn error_measure<'a>(run: &'a Run, runs: &[&'a Run], by_value: bool) -> (Text, impl Fn(&Step) -> f64 + use<'a>) {
    let target = target(run, runs).filter(|_| !by_value);
    let is_maximised = run.typed().is_some_and(|run| run.step_context(0).problem().reading().maximize);
    let settled = runs.iter().filter(|run| run.status() != Some(Status::Infeasible));
    let values = settled.filter_map(|run| run.steps().last()).map(|last| last.value);
    let best = values.fold(f64::NAN, if is_maximised { f64::max } else { f64::min });
    let error = move |step: &Step| match target {
        Some(target) => distance(&step.x, &target.x).max(f64::EPSILON * crate::numerics::largest(&target.x).max(0.1)),
        None => (step.value - best).abs().max(f64::EPSILON * best.abs()),
    };
    let name = match target {
        Some(_) => text!("$‖xᵏ − x*‖$"),
        None if is_maximised => text!("greatest $−$ value"),
        None => text!("value $−$ least"),
    };
    (name, error)
}

pub type StepMeasure<'a> = Box<dyn Fn(&Step) -> f64 + 'a>;

/// How far each step of `run` moves: in x, or for data in value. Unlike the error, it tells nothing of the solution.
pub fn step_measure(run: &Run) -> (Text, StepMeasure<'_>) {
    let before = |step: &Step| step.k.checked_sub(1).map(|k| &run.steps()[k]);
    match run.typed() {
        Some(_) => (
            text!("$‖xᵏ − xᵏ⁻¹‖$"),
            Box::new(move |step| before(step).map_or(f64::NAN, |before| distance(&step.x, &before.x))),
        ),
        None => (
            text!("$|f(xᵏ) − f(xᵏ⁻¹)|$"),
            Box::new(move |step| before(step).map_or(f64::NAN, |before| (step.value - before.value).abs())),
        ),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn finished(problem: &str, method: &str, start: &[f64]) -> Run {
        let mut run = Scene::new(problem).with_method(method).with_start(start).run().unwrap();
        run.by_ref().for_each(drop);
        run
    }

    #[test]
    fn a_run_that_ends_elsewhere_is_marked_and_measured_against_the_best() {
        let product = "max xy s.t. x + y <= 4, x >= 0, y >= 0";
        let wells = "min (x^2 - 1)^2 + x/2";
        let ray = "min x s.t. x >= 1, y >= 0";
        let pairs = [
            (
                [finished(product, "barrier", &[0.0, 0.0]), finished(product, "multipliers", &[0.0, 0.0])],
                Arrival::NoMinimum,
            ),
            ([finished(wells, "descent", &[-1.1]), finished(wells, "proximal-point", &[1.1])], Arrival::Worse),
            ([finished(ray, "multipliers", &[0.0, 5.0]), finished(ray, "multipliers", &[0.0, 0.0])], Arrival::Best),
        ];
        for ([first, second], expected) in &pairs {
            let runs = [first, second];
            assert_eq!(runs.map(|run| arrival(run, &runs)), [Some(Arrival::Best), Some(*expected)]);
            let error = error_measure(second, &runs, false).1(second.steps().last().unwrap());
            assert_eq!(error > 1.0, *expected != Arrival::Best, "{error}");
        }
    }
}
