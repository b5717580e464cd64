//! Runs that are pinned beside the one on view, on the same problem and from the same start.

use crate::methods::{Status, Step};
use crate::numerics::{Clock, distance};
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
        let start = main.typed().map(|run| run.moment(0).setup.start.clone()).or_else(|| scene.start.clone());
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
        let setting = |name: &str| match run.settings().number(name) {
            value if value.is_nan() => text!("{}", crate::text::translated(&run.settings().typed(name))),
            value => text!("{} $= {}$", super::symbol(name), number::pretty(value, 3)),
        };
        let settings =
            info.options().map(|option| option.name).filter(differs).take(2).map(setting).collect::<Vec<_>>();
        let parts = (!is_same)
            .then(|| info.name.into())
            .into_iter()
            .chain(settings.into_iter().rev().take(if is_same { 2 } else { 1 }).rev());
        parts.reduce(|a, b| text!("{}, {}", a, b)).unwrap_or_else(|| text!("the same"))
    }
}

/// How far the steps of each of `runs` are from the answer: in x from its own solution, or from another's if it
/// found none. Data keep no x, so there it is the value above the least that any run ended with.
pub fn error_measure<'a>(run: &'a Run, runs: &[&'a Run]) -> (Text, impl Fn(&Step) -> f64 + use<'a>) {
    let solution = |run: &'a Run| run.ending()?.certificate.as_deref();
    let target = solution(run).or_else(|| runs.iter().find_map(|run| solution(run)));
    let settled = runs.iter().filter(|run| run.status() != Some(Status::Infeasible));
    let best = settled.filter_map(|run| run.steps().last()).map(|last| last.value).fold(f64::INFINITY, f64::min);
    let error = move |step: &Step| match target {
        Some(target) => distance(&step.x, &target.x).max(f64::EPSILON * crate::numerics::largest(&target.x).max(0.1)),
        None => (step.value - best).abs().max(f64::EPSILON * best.abs()),
    };
    (if target.is_some() { text!("$‖xᵏ − x*‖$") } else { text!("value $−$ least") }, error)
}
