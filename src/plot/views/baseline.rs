//! Charts that set a baseline run beside the one on view.

use super::series::{self, Series};
use super::{Context, Panel};
use crate::methods::Step;
use crate::methods::key;
use crate::plot::Ink;
use crate::plot::sheet::Sheet;
use crate::run::{Run, TypedRun};
use crate::text::{Text, text};

/// The baseline run, and a number for each of its steps so far.
#[derive(Default)]
struct Cache {
    run_id: Option<u64>,
    run: Option<(Text, Run)>,
    values: Vec<f64>,
}

impl Cache {
    /// Takes as many of `wanted` steps as there is time for, and says whether it got through.
    fn update(&mut self, context: &mut Context, wanted: usize, measure: fn(&Step) -> f64) -> bool {
        if self.run_id.replace(context.run_id) != Some(context.run_id) {
            let setup = context.step_context.setup;
            self.run = context.method.baseline(setup).and_then(|baseline| {
                Some((
                    baseline.label,
                    TypedRun::new(setup.problem.clone(), Some(baseline.method), &baseline.options, Some(&setup.start))
                        .ok()?
                        .into(),
                ))
            });
            self.values.clear();
        }
        while self.values.len() < wanted {
            let Some(step) = self.run.as_mut().and_then(|(_, run)| run.next()) else { break };
            self.values.push(measure(&step));
            if self.values.len() >= 12 && !(context.has_time)() {
                return false;
            }
        }
        true
    }
}

fn conditioning(step: &Step) -> f64 {
    step.subproblem.as_ref().filter(|_| step.k > 0).map_or(f64::NAN, |subproblem| subproblem.condition(&step.x))
}

/// How hard each subproblem is for Newton: the condition number of its Hessian at its minimiser.
pub fn condition(panel: &mut Panel, context: &mut Context) -> Sheet {
    panel.with_cache(|panel, cache: &mut Cache| {
        panel.unfinished = !cache.update(context, context.step_context.steps.len().min(30), conditioning);
        let mut all = vec![Series::new(context, text!("this method"), Ink::Accent, conditioning)];
        all.extend(
            cache.run.as_ref().map(|(label, _)| listed(context, label.clone(), Ink::Muted, &cache.values).dashed()),
        );
        series::draw(panel, context, all, true)
    })
}

/// The inner iterations from the start up to each step.
pub fn work(panel: &mut Panel, context: &mut Context) -> Sheet {
    let count = |step: &Step| step.find(key::INNER_ITERATIONS).unwrap_or(0.0);
    let totals = |counts: &mut dyn Iterator<Item = f64>| -> Vec<f64> {
        counts.scan(0.0, |sum, count| Some(*sum + count).inspect(|total| *sum = *total)).collect()
    };
    panel.with_cache(|panel, cache: &mut Cache| {
        panel.unfinished = !cache.update(context, context.step_context.steps.len(), count);
        let named =
            |name: Text, totals: &[f64]| text!("{}: {}", name, totals[context.step_context.k.min(totals.len() - 1)]);
        let (own, other) =
            (totals(&mut context.step_context.steps.iter().map(count)), totals(&mut cache.values.iter().copied()));
        let mut all = vec![listed(context, named(text!("so far"), &own), Ink::Accent, &own)];
        all.extend(
            cache
                .run
                .as_ref()
                .map(|(label, _)| listed(context, named(label.clone(), &other), Ink::Muted, &other).dashed()),
        );
        series::draw(panel, context, all, false)
    })
}

fn listed(context: &Context, name: Text, ink: Ink, values: &[f64]) -> Series {
    Series::new(context, name, ink, |step| values.get(step.k).copied().unwrap_or(f64::NAN))
}
