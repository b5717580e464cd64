//! The θ workbench: θ, θ′, θ″, the conjugate θ* and the distance that it generates, all tied to one point.
//!
//! The tangent to θ at y has the slope s = θ′(y), and the tangent to θ* at s has the slope y.

use super::{Context, Handle, Panel, PanelControl};
use crate::kernels::{Kind, Theta};
use crate::methods::DistanceKind;
use crate::methods::key;
use crate::plot::axes::chart_in;
use crate::plot::frame::{Frame, Rect, Scale};
use crate::plot::sheet::{Marker, Sheet, dashed, solid};
use crate::plot::{Ink, Xy};
use crate::scene::{Scene, ViewState};
use crate::text::labels::choice_label;
use crate::text::{Error, Text, excerpt, text};

const MAX_OVERLAID: usize = 5;
/// The stretch of y on view.
const REACH: f64 = 3.0;

pub fn controls(view: &ViewState) -> Vec<PanelControl> {
    let typed = view.thetas.iter().map(String::as_str).filter(|theta| !Theta::NAMES.contains(theta));
    let entry = |name: &str| {
        (
            name.to_owned(),
            format!("{}{}", if view.thetas.iter().any(|shown| shown == name) { "✓ " } else { "" }, choice_label(name)),
        )
    };
    let toggle = |view: &mut ViewState, typed: &str| -> Result<(), Error> {
        let (typed, before) = (typed.trim(), view.thetas.len());
        view.thetas.retain(|shown| shown != typed);
        if view.thetas.len() == before && !typed.is_empty() {
            Theta::read(typed)?;
            view.thetas.drain(..(before + 1).saturating_sub(MAX_OVERLAID));
            view.thetas.push(typed.to_owned());
        }
        Ok(())
    };
    vec![PanelControl {
        label: text!("Overlay"),
        choices: [(String::new(), text!("Overlay…").to_string())]
            .into_iter()
            .chain(Theta::NAMES.iter().copied().chain(typed).map(entry))
            .collect(),
        chosen: String::new(),
        placeholder: Some(text!("or type a θ(y)")),
        set: Box::new(toggle),
    }]
}

/// The thetas that were read for the overlay, since reading a typed one takes work.
#[derive(Default)]
struct Cache(Vec<(String, Theta)>);

fn distance(theta: &Theta, generates: DistanceKind, s: f64, mu: f64) -> f64 {
    match (generates, theta.kind()) {
        (DistanceKind::Translation, Kind::Even) => theta.conjugate(s - mu),
        (DistanceKind::Divergence, Kind::Two) => mu * theta.conjugate(s / mu),
        _ => theta.conjugate(s) - theta.conjugate(mu) - theta.inverse_slope(mu) * (s - mu),
    }
}

/// The scales of y, θ, s, θ″, θ* and D that suit the widest kind on view.
fn scales(thetas: &[(Theta, Ink)]) -> [Scale; 6] {
    let has = |kind| thetas.iter().any(|(theta, _)| theta.kind() == kind);
    let ends = match (has(Kind::Even), has(Kind::Two)) {
        (true, _) => [[-1.5, 4.0], [-REACH, REACH], [-0.2, 3.0], [-1.2, 3.0], [-0.3, 3.0]],
        (_, true) => {
            [[-1.7, 3.2], [-0.15, 3.2], [-0.2, 3.2], [if has(Kind::One) { -1.2 } else { -0.5 }, 1.7], [-0.2, 1.7]]
        }
        _ => [[-0.9, 3.2], [-0.08, 1.1], [-0.08, 1.15], [-1.15, 0.55], [-0.12, 1.1]],
    };
    [[-REACH, REACH], ends[0], ends[1], ends[2], ends[3], ends[4]].map(Scale::linear)
}

/// Where the point stands until it is dragged: at the first constraint's own argument.
fn natural_point(context: &Context, theta: &Theta) -> f64 {
    let (step, constraints) = (context.step_context.step(), context.step_context.problem().constraints());
    let first = constraints.iter().position(|constraint| !constraint.equality || theta.kind() == Kind::Even);
    let slope = first.and_then(|i| {
        Some(step.multipliers.get(i)? / step.vector(key::BETAS).get(i).copied().or(step.find(key::BETA)).unwrap_or(1.0))
    });
    slope.map(|slope| theta.inverse_slope(slope)).filter(|y| y.abs() < REACH).unwrap_or(0.5)
}

pub fn draw(panel: &mut Panel, context: &mut Context) -> Sheet {
    panel.with_cache(|panel, Cache(read)| {
        read.retain(|(name, _)| context.view.thetas.contains(name));
        for name in context.view.thetas.iter().take(MAX_OVERLAID) {
            if read.iter().all(|(known, _)| known != name) {
                read.extend(Theta::read(name).map(|theta| (name.clone(), theta)));
            }
        }
        let settings = &context.step_context.setup.settings;
        let (own, generates) = context.method.theta(settings).unwrap_or((settings.theta(), DistanceKind::Bregman));
        let own_name = settings.typed(if own.kind() == Kind::Even { "kernel" } else { "theta" });
        let names: Vec<&str> =
            [own_name.as_str()].into_iter().chain(read.iter().map(|(name, _)| name.as_str())).collect();
        let thetas: Vec<(Theta, Ink)> = [(own.clone(), Ink::Accent)]
            .into_iter()
            .chain(read.iter().enumerate().map(|(i, (_, theta))| (theta.clone(), Ink::Series(i))))
            .collect();
        let y = context
            .view
            .point
            .unwrap_or_else(|| natural_point(context, &own))
            .clamp(-REACH, REACH)
            .min(own.wall() - 0.02);

        let [width, height] = [context.size.width / 2.0, context.size.height / 3.0];
        let cell = |column: f64, row: f64| Rect {
            min: [column * width, row * height],
            max: [(column + 1.0) * width, (row + 1.0) * height],
        };
        let [ys, values, slopes, curvatures, conjugates, distances] = scales(&thetas);
        let mut sheets = [
            (cell(0.0, 0.0), ys, values, text!("$θ(y)$")),
            (cell(0.0, 1.0), ys, slopes, text!("$s = θ′(y)$")),
            (cell(0.0, 2.0), ys, curvatures, text!("$θ″(y)$")),
            (cell(1.0, 0.0), slopes, conjugates, text!("$θ*(s)$")),
            (cell(1.0, 1.0), slopes, distances, text!("$D(s, μ)$")),
        ]
        .map(|(area, across, up, title)| {
            let mut sheet =
                chart_in(area, across, up, if area.min[0] == 0.0 { text!("$y$") } else { text!("$s$") }, false);
            sheet.labels.fixed(
                [sheet.frame.rect.min[0] + 4.0, sheet.frame.rect.min[1] + 8.0],
                0.0,
                &title,
                Ink::Text,
                15.0,
            );
            sheet
        });
        for (theta, ink) in thetas.iter().rev() {
            plot(&mut sheets, theta, *ink, generates, y, theta == &own);
        }

        let frames: Vec<Frame> = sheets.iter().map(|sheet| sheet.frame).collect();
        let [first, others @ ..] = sheets;
        let mut sheet = others.into_iter().fold(first, Sheet::joined);
        legend(&mut sheet, cell(1.0, 2.0), &names, &thetas, y);
        let at = frames[0].pixel([y, 0.0]);
        let moved = move |mut scene: Scene, to: Xy| {
            let slope =
                || frames[3].rounded(to)[0].clamp(own.jet(-REACH).slope, own.jet(REACH).slope.min(slopes.ends[1]));
            scene.view.point = Some(
                if to[0] < width { frames[0].rounded(to)[0] } else { own.inverse_slope(slope()) }.clamp(-REACH, REACH),
            );
            scene
        };
        panel.handle = Some(Handle::track(at, moved));
        sheet
    })
}

fn plot(sheets: &mut [Sheet; 5], theta: &Theta, ink: Ink, generates: DistanceKind, y: f64, own: bool) {
    let (jet, stroke) = (theta.jet(y), solid(ink, if own { 2.4 } else { 1.6 }));
    let [low, high] = theta.slopes();
    let within = |s: f64| if (low..=high).contains(&s) { s } else { f64::NAN };
    let walled = |y: f64, v: f64| if y < theta.wall() { v } else { f64::NAN };
    sheets[0].graph(|y| walled(y, theta.jet(y).value), stroke);
    sheets[1].graph(|y| walled(y, theta.jet(y).slope), stroke);
    sheets[2].graph(|y| walled(y, theta.jet(y).curvature), stroke);
    sheets[3].graph(|s| within(s) * 0.0 + theta.conjugate(s), stroke);
    sheets[4].graph(|s| within(s) * 0.0 + distance(theta, generates, s, jet.slope), stroke);
    let points =
        [[y, jet.value], [y, jet.slope], [y, jet.curvature], [jet.slope, theta.conjugate(jet.slope)], [jet.slope, 0.0]];
    if own {
        if generates == DistanceKind::Shift {
            let slid =
                sheets[0].graph(|at| walled(at + y, theta.jet(at + y).value - jet.value), dashed(Ink::Infeasible, 1.8));
            sheets[0].tangent([0.0; 2], jet.slope, Ink::Infeasible);
            sheets[0].marker([0.0; 2], Marker::Disc, Ink::Infeasible, 3.2);
            sheets[0].label_line(&slid, 0.15, text!("slid"), Ink::Infeasible);
        }
        for (i, slope) in [(0, jet.slope), (1, jet.curvature), (3, y)] {
            sheets[i].tangent(points[i], slope, Ink::Text);
        }
        sheets[4].label(points[4], text!("$μ$"), Ink::Text);
    }
    for (sheet, point) in sheets.iter_mut().zip(points) {
        sheet.marker(point, Marker::Disc, ink, if own { 4.6 } else { 3.0 });
    }
}

fn legend(sheet: &mut Sheet, area: Rect, names: &[&str], thetas: &[(Theta, Ink)], y: f64) {
    let (own, jet) = (&thetas[0].0, thetas[0].0.jet(y));
    let mut lines: Vec<(Text, Ink)> = vec![
        (text!("$y = {}$, $μ = {}$", y, jet.slope), Ink::Text),
        (text!("$θ + θ* = μy = {}$", jet.value + own.conjugate(jet.slope)), Ink::Text),
    ];
    for (name, (theta, ink)) in names.iter().zip(thetas) {
        let name: String = excerpt(choice_label(name)).chars().take((area.size()[0] / 10.0) as usize).collect();
        let line = match theta.kind() {
            Kind::One => text!("{}: type I", name),
            Kind::Two => text!("{}: type II", name),
            Kind::Even => text!("{}", name),
        };
        lines.push((line, *ink));
    }
    let pitch = ((area.size()[1] - 16.0) / lines.len() as f64).min(20.0);
    for (row, (line, ink)) in lines.iter().enumerate() {
        sheet.labels.fixed([area.min[0] + 12.0, area.min[1] + 18.0 + pitch * row as f64], 0.0, line, *ink, 13.5);
    }
}
