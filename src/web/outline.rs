//! The problem and the method, as the page lays out its controls for them. Fields that hold HTML say so.

use crate::methods::{CATALOGUE, Domain, OptionInfo};
use crate::plot::{Ink, Stage};
use crate::scene::Preset;
use crate::text::text;
use crate::text::typeset::html;
use serde::Serialize;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Outline {
    text: String,
    /// The keyword that states the objective or the field.
    goal: &'static str,
    variables: Vec<String>,
    objective_html: String,
    constraints: Vec<Constraint>,
    definitions_html: Vec<String>,
    notes_html: Vec<String>,
    sliders: Vec<Control>,
    method: &'static str,
    summary_html: String,
    authors: &'static str,
    subproblem_html: String,
    objective_name_html: String,
    methods: Vec<MenuEntry>,
    options: Vec<Control>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Constraint {
    html: String,
    name_html: String,
    colour: String,
}

#[derive(Serialize)]
pub struct MenuEntry {
    id: &'static str,
    name: &'static str,
    group: &'static str,
    /// For a method, why it does not fit; for a preset, its caption in HTML.
    remark: Option<String>,
}

/// A control for an option or a `let`. It has a slider if it has a range, and a menu if it has choices.
#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
struct Control {
    name: String,
    label_html: String,
    about: String,
    prominent: bool,
    range: Option<[f64; 2]>,
    log: bool,
    choices: Vec<String>,
    /// Whether text other than the choices may be typed.
    free: bool,
    /// Text to begin from, for one who leaves the choices.
    example: &'static str,
}

impl Control {
    fn of(option: &OptionInfo) -> Self {
        let (name, label_html, about) =
            (option.name.to_owned(), html(&option.label.into()), option.about().to_string());
        let plain = Self { name, label_html, about, prominent: option.prominent, free: true, ..Self::default() };
        let menu = |plain, choices| Self { choices, free: false, ..plain };
        match option.domain {
            Domain::Number(range) | Domain::List(range) => {
                Self { range: Some(range.slider), log: range.is_logarithmic(), ..plain }
            }
            Domain::Whole { range: [low, high], .. } if high - low < 8 => {
                menu(plain, (low..=high).map(|n| n.to_string()).collect())
            }
            Domain::Whole { .. } => plain,
            Domain::Theta(names) => {
                let example = if names.contains(&"exponential") && !names.contains(&"softplus") {
                    "(exp(2y) - 1)/2"
                } else {
                    "(y + sqrt(y^2 + 1))/2"
                };
                Self { choices: names.iter().map(|&name| name.into()).collect(), example, ..plain }
            }
            Domain::Choice(choices) => menu(plain, choices.iter().map(|&choice| choice.into()).collect()),
        }
    }
}

impl Outline {
    pub fn of(stage: &Stage) -> Self {
        let (problem, info) = (stage.moment().problem(), stage.run().method().info());
        let reading = problem.reading();
        let constraints =
            reading.constraints.iter().zip(problem.constraints()).enumerate().map(|(i, (typed, constraint))| {
                Constraint {
                    html: typed.formula.mathml.clone(),
                    name_html: html(&text!("${}$", constraint.name.as_str())),
                    colour: Ink::Series(i).css(),
                }
            });
        let sliders = reading.sliders.iter().map(|slider| Control {
            name: slider.name.clone(),
            label_html: slider.mathml.clone(),
            about: slider.name.clone(),
            range: Some(slider.range),
            free: true,
            ..Control::default()
        });
        let methods = CATALOGUE.iter().map(|method| {
            let (info, remark) =
                (method.info(), crate::methods::objection(*method, problem).map(|objection| objection.to_string()));
            MenuEntry { id: info.id, name: info.name, group: info.family, remark }
        });
        let flipped = reading.maximize.then(|| {
            text!("The methods minimise, so ${}$ is this objective with its sign changed.", info.objective(problem))
        });
        Self {
            text: problem.text().to_owned(),
            goal: if problem.is_field() {
                "field"
            } else if reading.maximize {
                "maximize"
            } else {
                "minimize"
            },
            variables: problem.variables().to_vec(),
            objective_html: reading.objective.mathml.clone(),
            constraints: constraints.collect(),
            definitions_html: reading.definitions.clone(),
            notes_html: problem.notes().iter().chain(&flipped).map(html).collect(),
            sliders: sliders.collect(),
            method: info.id,
            summary_html: html(&info.summary()),
            authors: info.authors,
            subproblem_html: html(&info.subproblem.into()),
            objective_name_html: html(&match problem.is_field() && problem.dimension() > 1 {
                true => text!("the residual, under arrows along $−T$"),
                false => text!("${}$", info.objective(problem)),
            }),
            methods: methods.collect(),
            options: info.options().map(Control::of).collect(),
        }
    }
}

pub fn presets() -> Vec<MenuEntry> {
    let entry = |preset: &Preset| {
        let group = crate::methods().find(|method| method.id == preset.method).map_or("", |method| method.name);
        MenuEntry { id: preset.id, name: preset.title, group, remark: Some(html(&preset.caption.into())) }
    };
    Preset::all().map(entry).collect()
}
