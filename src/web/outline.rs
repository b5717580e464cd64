//! The problem and the method, as the page lays out its controls for them. Fields that hold HTML say so.

use crate::methods::{DataMethod, Domain, Method, MethodInfo, OptionInfo, Setup};
use crate::plot::{Ink, Palette, Stage, css, data_title, main_words};
use crate::problem::data::{Data, Penalised};
use crate::run::{DataRun, Kind};
use crate::scene::{Preset, Statement};
use crate::text::labels::choice_label;
use crate::text::typeset::html;
use crate::text::{excerpt, text, translated};
use serde::Serialize;

#[derive(Default, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Outline {
    /// `None` for data.
    text: Option<String>,
    /// Of the main view.
    title_html: String,
    movable: bool,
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
    /// The ids of those that do not fit the problem. One can be chosen all the same, and then says why it does not.
    misfits: Vec<&'static str>,
    /// Which of the user's choices had to give way when the problem was typed over.
    retyping_notes_html: Vec<String>,
    options: Vec<Control>,
}

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
struct Constraint {
    html: String,
    name_html: String,
    colour: String,
}

#[derive(Default, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct MenuEntry {
    id: &'static str,
    name: &'static str,
    group: String,
    /// These are for the search among methods.
    authors: &'static str,
    other_names: Vec<&'static str>,
}

/// A control for an option or a `let`. It has a slider if it has a range, and a menu if it has choices.
#[derive(Default, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
struct Control {
    name: String,
    label_html: String,
    about: String,
    prominent: bool,
    range: Option<[f64; 2]>,
    log: bool,
    /// Whether it is a box to tick, whose values are 0 and 1.
    flag: bool,
    /// Each value, with how it is shown.
    choices: Vec<[String; 2]>,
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
        let named = |names: &[&str]| names.iter().map(|&name| [name, choice_label(name)].map(String::from)).collect();
        let menu = |plain, choices| Self { choices, free: false, ..plain };
        match option.domain {
            Domain::List(range) if range.default.is_nan() => plain,
            Domain::Number(range) | Domain::List(range) => {
                Self { range: Some(range.slider), log: range.is_logarithmic(), ..plain }
            }
            Domain::Whole { range: [low, high], .. } if high - low < 8 => {
                menu(plain, (low..=high).map(|n| [n.to_string(), n.to_string()]).collect())
            }
            Domain::Whole { .. } | Domain::Names => plain,
            Domain::Flag { .. } => Self { flag: true, free: false, ..plain },
            Domain::Theta(names) => {
                let example = if names.contains(&"exponential") && !names.contains(&"softplus") {
                    "(exp(2y) - 1)/2"
                } else {
                    "(y + sqrt(y^2 + 1))/2"
                };
                Self { choices: named(names), example, ..plain }
            }
            Domain::Choice(choices) => menu(plain, named(choices)),
        }
    }
}

impl Outline {
    pub fn of(stage: &Stage) -> Self {
        let info = stage.run.info();
        let mut outline = Self {
            method: info.id,
            summary_html: html(&info.summary()),
            authors: translated(info.authors),
            subproblem_html: html(&info.subproblem.into()),
            options: info.options().map(Control::of).collect(),
            movable: stage.is_movable(),
            retyping_notes_html: stage.retyping_notes().iter().map(html).collect(),
            ..Self::default()
        };
        match (&stage.run.kind, &stage.scene().problem) {
            (Kind::Typed(run), _) => outline.add_typed(run.method(), run.step_context(0).setup, stage.palette()),
            (Kind::Data(run), Statement::Data(data)) => outline.add_data(run, data),
            _ => {}
        }
        outline.goal = translated(outline.goal);
        outline
    }

    fn add_typed(&mut self, method: &dyn Method, setup: &Setup, palette: Palette) {
        let problem = &setup.problem;
        let (reading, name) = (problem.reading(), method.info().objective(problem));
        self.text = Some(problem.text().to_owned());
        self.subproblem_html = html(&method.subproblem_name(problem));
        self.goal = match (problem.is_field(), reading.seeks_feasibility, reading.maximize) {
            (true, ..) => "field",
            (_, true, _) => "find",
            (.., true) => "maximize",
            _ => "minimize",
        };
        [self.title_html, self.objective_name_html] = main_words(problem, method.info()).each_ref().map(html);
        (self.variables, self.objective_html, self.definitions_html) =
            (problem.variables().to_vec(), reading.goal_mathml.clone(), reading.definitions.clone());
        for group in &reading.groups {
            let (name_html, colour) = match &problem.constraints()[group.rows.clone()] {
                [only] => (html(&text!("${}$", only.name.as_str())), Ink::Series(group.rows.start)),
                rows => {
                    // Each row has its own colour in the pictures, so the group has none.
                    let (first, last) = (rows[0].name.as_str(), rows[rows.len() - 1].name.as_str());
                    (html(&text!("${}{}{}$", first, if rows.len() == 2 { ", " } else { "…" }, last)), Ink::Text)
                }
            };
            self.constraints.push(Constraint {
                html: group.mathml.clone(),
                name_html,
                colour: css(palette.rgb(colour)),
            });
        }
        for slider in &reading.sliders {
            let (name, label_html, about) = (slider.name.clone(), slider.mathml.clone(), slider.name.clone());
            self.sliders.push(Control {
                name,
                label_html,
                about,
                range: Some(slider.range),
                free: true,
                ..Control::default()
            });
        }
        let flipped = reading
            .maximize
            .then(|| text!("The methods minimise, so ${}$ is this objective with its sign changed.", name));
        self.notes_html = problem
            .notes()
            .iter()
            .chain(&setup.start_note)
            .chain(&flipped)
            .chain(&method.remarks(setup))
            .map(html)
            .collect();
        let fitting = crate::methods::fitting(problem);
        self.misfits = crate::methods().map(MethodInfo::id).filter(|id| !fitting.contains(id)).collect();
        self.methods = crate::methods().map(MenuEntry::of).collect();
    }

    fn add_data(&mut self, run: &DataRun, data: &Data) {
        let (model, tables) = (&run.method.design.model, &data.tables);
        let misfit = if tables.m.is_some() { text!("$Mx − b$") } else { text!("$x − b$") };
        let penalised = match tables.a {
            Penalised::Coefficients => text!("$‖x‖₁$"),
            Penalised::Differences => text!("$∑|xⱼ₊₁ − xⱼ|$"),
            Penalised::Matrix(_) => text!("$‖Ax‖₁$"),
        };
        self.goal = "minimize";
        self.title_html = html(&data_title(model));
        self.objective_html = html(&if data.alpha.is_some() {
            text!("$½‖{}‖² + α{}$", misfit.clone(), penalised)
        } else {
            penalised
        });
        if data.alpha.is_some() {
            let (top, about) = (model.largest_alpha(), text!("The weight of the penalty.").to_string());
            let range = Some([(1e-3 * top).min(0.1 * model.usual_alpha()), 1.3 * top]);
            self.sliders.push(Control {
                name: "alpha".into(),
                label_html: html(&text!("$α$")),
                about,
                range,
                log: true,
                free: true,
                ..Control::default()
            });
        } else {
            self.constraints.push(Constraint {
                html: html(&text!("${} = 0$", misfit)),
                name_html: String::new(),
                colour: String::new(),
            });
        }
        let flags = [
            ("center", text!("Centre"), text!("Subtracts each column's mean, which fits an intercept.")),
            ("scale", text!("Scale"), text!("Divides each column of M by its root mean square.")),
        ];
        for (name, label, about) in flags.into_iter().filter(|_| tables.m.is_some()) {
            self.sliders.push(Control {
                name: name.into(),
                label_html: html(&label),
                about: about.to_string(),
                flag: true,
                ..Control::default()
            });
        }
        let size = match &tables.m {
            Some(m) => text!("$M$ is {} × {}", m.height(), m.columns),
            None => text!("{} values", tables.b.len()),
        };
        let source = match (&tables.origin, &tables.response) {
            (Some((recipe, _)), _) => text!("Generated from seed {}: {}.", recipe.seed.to_string(), size),
            (_, Some(name)) => text!("{}, and $b$ is “{}”.", size, excerpt(name)),
            _ => text!("{}.", size),
        };
        self.notes_html = [source, run.method.split()].iter().map(html).collect();
        self.methods = DataMethod::fitting(data).into_iter().map(MenuEntry::of).collect();
    }
}

impl MenuEntry {
    fn of(info: &MethodInfo) -> Self {
        let other_names =
            crate::methods::other_names(info.id).iter().flat_map(|&name| [translated(name), name]).collect();
        Self {
            id: info.id,
            name: translated(info.name),
            group: translated(info.family).into(),
            authors: translated(info.authors),
            other_names,
        }
    }
}

pub fn presets() -> Vec<MenuEntry> {
    let entry = |preset: &Preset| MenuEntry {
        id: preset.id,
        name: translated(preset.title),
        group: preset.group(),
        ..MenuEntry::default()
    };
    Preset::all().map(entry).collect()
}
