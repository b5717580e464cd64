//! The method's parameters over the steps.

use super::series::{self, Series};
use super::{Context, Panel, symbol};
use crate::plot::Ink;
use crate::plot::sheet::Sheet;

pub fn draw(panel: &mut Panel, context: &mut Context) -> Sheet {
    let inks = [Ink::Accent, Ink::Infeasible, Ink::Path, Ink::Muted].into_iter().cycle();
    let names = context.step_context.solving().parameters.iter().map(|(key, _)| *key);
    let all = names.zip(inks).map(|(name, ink)| {
        Series::new(context, symbol(name.name()), ink, |step| if step.k > 0 { step.get(name) } else { f64::NAN })
    });
    series::draw(panel, context, all.collect(), true)
}
