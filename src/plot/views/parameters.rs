//! The method's parameters over the steps.

use super::series::{self, Series};
use super::{Context, Panel, symbol};
use crate::plot::Ink;
use crate::plot::sheet::Sheet;
use crate::text::text;

pub fn draw(panel: &mut Panel, context: &mut Context) -> Sheet {
    let inks = [Ink::Accent, Ink::Infeasible, Ink::Path, Ink::Muted].into_iter().cycle();
    let names = context.step_context.solving().parameters.iter().map(|(key, _)| *key);
    let all = names.zip(inks).map(|(name, ink)| {
        Series::new(context, symbol(name.name()), ink, |step| if step.k > 0 { step.get(name) } else { f64::NAN })
    });
    let mut sheet = series::draw(panel, context, all.collect(), true);
    // A log scale has no place for 0.
    for (name, _) in context.step_context.solving().parameters().filter(|(_, value)| *value == 0.0) {
        sheet.labels.note(&text!("{} $= 0$", symbol(name)), Ink::Text);
    }
    sheet
}
