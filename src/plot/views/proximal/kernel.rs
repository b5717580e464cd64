//! The kernel h of an interior distance, with a dot where each slack's step took it.

use crate::kernels::{Form, Kernel};
use crate::methods::distance_of;
use crate::methods::key;
use crate::plot::Ink;
use crate::plot::axes::chart;
use crate::plot::frame::Scale;
use crate::plot::sheet::{Marker, Sheet, solid};
use crate::plot::views::{Context, Panel};
use crate::text::text;

pub fn draw(_: &mut Panel, context: &mut Context) -> Sheet {
    let (step_context, distance) = (&context.step_context, distance_of(&context.step_context.setup.settings));
    let name = if distance.form == Form::Bregman { text!("$t = yᵢ$") } else { text!("$t =$ new $yᵢ$/old $yᵢ$") };
    let mut sheet = chart(context.size, Scale::linear([-0.15, 3.2]), Scale::linear([-0.25, 2.2]), name, false);
    sheet.strip([-0.15, 0.0], Ink::Infeasible.faded(0.1));
    let graph = |kernel: Kernel| move |t: f64| if t > 0.0 { kernel.jet(t).value } else { f64::NAN };
    let others = Kernel::ALL.into_iter().zip(Kernel::NAMES).filter(|(kernel, _)| *kernel != distance.kernel);
    let others: Vec<_> =
        others.map(|(kernel, &name)| (sheet.graph(graph(kernel), solid(Ink::Muted.faded(0.45), 1.2)), name)).collect();
    let curve = sheet.graph(graph(distance.kernel), solid(Ink::Accent, 2.8));

    let constraints = step_context.problem().constraints().iter().enumerate();
    let rows = constraints.flat_map(|(i, constraint)| std::iter::repeat_n(i, 1 + usize::from(constraint.equality)));
    let slacks = step_context.solving().vector(key::SLACKS).iter().zip(step_context.before().vector(key::SLACKS));
    for (i, (&new, old)) in rows.zip(slacks).take(8) {
        let t = if distance.form == Form::Bregman { new } else { new / old };
        let at = [t, distance.kernel.jet(t).value];
        if sheet.marker(at, if step_context.k == 0 { Marker::Ring } else { Marker::Disc }, Ink::Series(i), 4.6) {
            sheet.label(at, text!("$y{}$", crate::text::number::subscript(i + 1)), Ink::Series(i));
        }
    }
    sheet.label_line(&curve, 0.2, text!("$h = {}$", distance.kernel.formula()), Ink::Accent);
    others.iter().for_each(|(pixels, name)| sheet.label_line(pixels, 0.92, (*name).into(), Ink::Muted));
    sheet
}
