//! The sweep over two options.

use super::key::Key;
use super::{Outcome, Sweep};
use crate::methods::{Domain, MethodInfo};
use crate::plot::axes::{chart_in, extent, name_upward};
use crate::plot::frame::Scale;
use crate::plot::sheet::{Marker, Sheet};
use crate::plot::views::{Context, Handle, Panel, PanelControl, symbol};
use crate::plot::{Ink, Xy};
use crate::scene::{Scene, ViewState};
use crate::text::{Text, text, translated};

/// The options that can be an axis, with the stretch that their sliders cover.
pub fn candidates(info: &MethodInfo) -> Vec<(&'static str, Scale)> {
    let numbers = info.options.iter().filter_map(|option| match option.domain {
        Domain::Number(range) => Some((option.name, Scale { ends: range.slider, log: range.is_logarithmic() })),
        _ => None,
    });
    numbers.collect()
}

fn axes(info: &MethodInfo, view: &ViewState) -> [(&'static str, Scale); 2] {
    let all = candidates(info);
    let at = |i: usize| view.map.as_ref().and_then(|names| all.iter().position(|(name, _)| *name == names[i]));
    let across = at(0).unwrap_or(0);
    [all[across], all[at(1).filter(|&up| up != across).unwrap_or(usize::from(across == 0))]]
}

pub fn controls(info: &'static MethodInfo, view: &ViewState) -> Vec<PanelControl> {
    let names = axes(info, view).map(|(name, _)| name);
    let axis = |i: usize, label: Text| {
        let set = move |view: &mut ViewState, chosen: &str| {
            // Choosing the other axis's option swaps the two.
            let mut both = names.map(String::from);
            both.swap(0, usize::from(chosen == names[1 - i]));
            both[i] = chosen.into();
            view.map = Some(both);
        };
        let shown = |name: &'static str| {
            info.options()
                .find(|option| option.name == name)
                .map_or_else(Text::default, |option| text!("{}", translated(option.label).replace('$', "")))
        };
        PanelControl::menu(label, candidates(info).into_iter().map(|(name, _)| (name, shown(name))), names[i], set)
    };
    let colours = [("steps", text!("steps")), ("feasibility", text!("feasibility"))];
    let chosen = colours[usize::from(view.by_feasibility)].0;
    vec![
        axis(0, text!("Option across")),
        axis(1, text!("Option upward")),
        PanelControl::menu(text!("Colour"), colours, chosen, |view, value| {
            view.by_feasibility = value == "feasibility"
        }),
    ]
}

pub fn draw(panel: &mut Panel, context: &mut Context) -> Sheet {
    panel.with_cache(|panel, sweep: &mut Sweep| {
        let (setup, [(across, x), (up, y)]) = (context.step_context.setup, axes(context.method.info(), context.view));
        let mut others = context.options.clone();
        others.retain(|name, _| name != across && name != up);
        let case = |[u, v]: Xy| {
            let mut options = others.clone();
            options.extend([(across.into(), x.value(u).into()), (up.into(), y.value(v).into())]);
            (options, setup.start.clone())
        };
        let depends = format!(
            "{across} {up} {} {}",
            serde_json::Value::from(others.clone()),
            serde_json::Value::from(setup.start.clone())
        );
        panel.unfinished = !sweep.work(context, depends, [24; 2], &case);

        let by_feasibility = context.view.by_feasibility;
        let count = |outcome: &Outcome| if by_feasibility { outcome.infeasible_steps } else { outcome.steps } as f64;
        let counted =
            |outcome: &&Outcome| if by_feasibility { outcome.infeasible_steps > 0 } else { outcome.solution.is_some() };
        let range = extent(sweep.outcomes().filter(counted).map(count));
        let [least, most] = range.unwrap_or([1.0; 2]);
        // In ten steps on a log scale. Few steps are dark; so are many infeasible ones, in their own colour.
        let shade = |share: f64| {
            let share = if share.is_finite() { (9.0 * share).round() / 9.0 } else { 0.0 };
            if by_feasibility {
                Ink::Infeasible.faded(0.2 + 0.7 * share)
            } else {
                Ink::Accent.faded(0.92 - 0.76 * share)
            }
        };
        let (counts, all_feasible) = (Scale::log([least.max(1.0), most]), Ink::Accent.faded(0.55));
        let scale = range.map(|_| {
            let counts = if least == most { text!("{}", most) } else { text!("{} to {}", least, most) };
            let shades = (0..if least == most { 1 } else { 10 }).map(|i| shade(f64::from(i) / 9.0)).collect();
            (shades, if by_feasibility { text!("{} infeasible", counts) } else { text!("{} steps", counts) })
        });
        let others =
            if by_feasibility { vec![(vec![all_feasible], text!("all feasible"))] } else { sweep.unsolved_entries() };
        let key = Key::new(context.size, scale.into_iter().chain(others));
        let mut sheet = chart_in(key.below, x, y, symbol(across), false).without_grid();
        key.draw(&mut sheet);
        name_upward(&mut sheet, &symbol(up));
        sweep.fill(&mut sheet, |outcome| match counted(&outcome) {
            true => shade(counts.share(count(outcome).max(1.0))),
            false if by_feasibility => all_feasible,
            false => outcome.unsolved_paint(),
        });

        let (here, frame) =
            ([across, up].map(|name| setup.settings.number_named(name).unwrap_or(f64::NAN)), sheet.frame);
        sheet.marker(here, Marker::Ring, Ink::Text, 6.0);
        let moved = move |scene: Scene, to: Xy| {
            scene.with_option(across, frame.rounded(to)[0]).with_option(up, frame.rounded(to)[1])
        };
        panel.handle = Some(Handle::track(frame.pixel(here), moved));
        sheet
    })
}
