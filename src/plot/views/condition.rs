//! How hard each subproblem is for Newton: the condition number of its Hessian at its minimiser.

use super::series::{self, Series};
use super::{Context, Panel};
use crate::methods::Step;
use crate::plot::Ink;
use crate::plot::sheet::Sheet;
use crate::run::Run;
use crate::text::text;

fn condition(step: &Step) -> f64 {
    step.subproblem.as_ref().filter(|_| step.k > 0).map_or(f64::NAN, |subproblem| subproblem.condition(&step.x))
}

pub fn draw(panel: &mut Panel, context: &mut Context) -> Sheet {
    let setup = context.moment.setup;
    let mut all = vec![Series::new(context, text!("this method"), Ink::Accent, condition)];
    if let Some(foil) = context.method.foil(setup) {
        let options = foil.options.iter().map(|&(name, value)| (name.to_owned(), value.into())).collect();
        let run = Run::new(setup.problem.clone(), Some(foil.method), &options, Some(&setup.start));
        let conditions: Vec<f64> =
            run.into_iter().flatten().take(context.moment.steps.len().min(30)).map(|step| condition(&step)).collect();
        all.push(
            Series::new(context, foil.label, Ink::Muted, |step| conditions.get(step.k).copied().unwrap_or(f64::NAN))
                .dashed(),
        );
    }
    series::draw(panel, context, all, true)
}
