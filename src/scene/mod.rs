//! The saved format: a problem, a method with its options, a start, and what is on view.

mod data;
mod json;
mod layers;
mod link;
mod paths;
mod presets;
pub(crate) mod table;
mod typed;
mod view;

pub(crate) use json::{parse_json, to_json};
pub(crate) use layers::{Layer, Layers, LevelLines};
#[cfg(test)]
pub(crate) use presets::KEYWORDS;
pub(crate) use presets::Preset;
pub(crate) use view::{Levels, Pin, Tab, ViewState, Window};

use crate::methods::{DataMethod, Given};
use crate::problem::Problem;
use crate::problem::data::{Data, MAX_ENTRIES};
use crate::run::paths::Path;
use crate::run::{DataRun, Run};
use crate::text::{Error, Text, excerpt, nearest, text};
use serde::Serialize;
use serde_json::Value;

const VERSION: u64 = 1;
pub(crate) const MAX_BYTES: usize = 64 * 1024 * 1024;

/// Everything that determines a run and its picture.
///
/// ```
/// use proxlab::{Scene, Status};
///
/// let scene = Scene::new("minimize (x-2)^2 + (y-1)^2 subject to x^2 <= y, x + y <= 2")
///     .with_method("smoothed-penalty")
///     .with_option("theta", "softplus")
///     .with_option("r", 0.5)
///     .with_start([0.0, 0.5]);
/// for step in scene.run()?.take(3) {
///     println!("{}: {:?}, r = {:?}", step.k, step.x, step.parameter("r"));
/// }
/// let trace = scene.run()?.finish();
/// assert_eq!(trace.status, Status::Converged);
/// assert!((trace.value - 1.0).abs() < 1e-6);
/// # Ok::<(), proxlab::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Scene {
    pub(crate) version: u64,
    pub(crate) problem: Statement,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) method: Option<String>,
    pub(crate) options: Given,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) start: Option<Vec<f64>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) paths: Vec<Path>,
    pub(crate) view: ViewState,
    /// How a table was read. It is not saved.
    #[serde(skip)]
    pub(crate) notes: Vec<Text>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
pub(crate) enum Statement {
    Text(String),
    #[serde(serialize_with = "data::write")]
    Data(Data),
}

impl Scene {
    /// A problem text, with the default method, options and start.
    pub fn new(problem: impl Into<String>) -> Self {
        Self {
            version: VERSION,
            problem: Statement::Text(problem.into()),
            notes: Vec::new(),
            method: None,
            options: Given::new(),
            start: None,
            paths: Vec::new(),
            view: ViewState::default(),
        }
    }

    /// Reads a scene in JSON or as a link, or takes any other text for a problem.
    ///
    /// # Errors
    /// Refuses broken JSON, a field of the wrong kind or name, a newer version, and more than 64 MB.
    pub fn read(text: &str) -> Result<Self, Error> {
        if text.len() > MAX_BYTES {
            return Err(too_large(text.len() as u64));
        }
        let trimmed = text.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
        if !trimmed.starts_with(['{', '[']) {
            return if link::is_link(trimmed) { Self::from_link(trimmed) } else { Ok(Self::new(text)) };
        }
        // As a tree, a long list takes many times the room of its text, so it is counted first. b or the start may
        // be as long as M.
        let commas = text.bytes().filter(|&byte| byte == b',').count();
        if commas > 2 * MAX_ENTRIES + 100_000 {
            return Err(data::too_many_entries(commas));
        }
        Self::from_value(parse_json(text.trim_start_matches('\u{feff}'))?)
    }

    /// The scene as a file holds it.
    pub fn to_json(&self) -> String {
        to_json(self)
    }

    /// How many numbers or characters its problem and its paths are written with.
    pub(crate) fn size(&self) -> usize {
        let in_paths: usize = self.paths.iter().map(|path| path.points.len() * path.dimension()).sum();
        match &self.problem {
            Statement::Text(text) => text.len() + in_paths,
            Statement::Data(data) if data.tables.origin.is_some() => 0,
            Statement::Data(data) => data.tables.b.len() * (1 + data.tables.m.as_ref().map_or(0, |m| m.columns)),
        }
    }

    pub(crate) fn from_value(value: Value) -> Result<Self, Error> {
        let Value::Object(mut fields) = value else {
            return Err(Error::new(text!("A scene must be a JSON object.")));
        };
        fields.retain(|_, value| !value.is_null());
        // The version is looked at first: a newer one may have fields that this one would call unknown.
        match fields
            .remove("version")
            .map(|version| (version.as_f64().or_else(|| version.as_str()?.parse().ok()), version))
        {
            None | Some((Some(1.0), _)) => {}
            Some((_, version)) => {
                let cause = text!(
                    "This scene has version {}, and this proxlab reads version 1.",
                    excerpt(&version.to_string())
                );
                return Err(Error::new(cause).with_mend(text!("A newer scene needs a newer proxlab.")));
            }
        }
        let wrong = |name: &str, kind| Error::new(text!("In a scene, “{}” must be {}.", name, kind));
        let (mut scene, has_problem) = (Self::new(""), fields.contains_key("problem"));
        for (name, value) in fields {
            match (name.as_str(), value) {
                ("problem", Value::String(problem)) => scene.problem = Statement::Text(problem),
                ("problem", value @ Value::Object(_)) => scene.problem = Statement::Data(data::read(&value)?),
                ("method", Value::String(method)) => scene.method = Some(method),
                ("problem" | "method", _) => return Err(wrong(&name, text!("text"))),
                ("options", Value::Object(options)) => scene.options = options,
                ("options", _) => return Err(wrong(&name, text!("an object, such as {}", "{\"r\": 0.5}"))),
                ("start", value) => {
                    let numbers = value.as_array().and_then(|entries| entries.iter().map(Value::as_f64).collect());
                    scene.start = Some(numbers.ok_or_else(|| wrong(&name, text!("a list of numbers")))?);
                }
                ("paths", value) => scene.paths = paths::read(&value)?,
                ("view", value) => scene.view = ViewState::from_value(value)?,
                _ => {
                    let known = ["version", "problem", "method", "options", "start", "paths", "view"];
                    let mend = match nearest(&name, known) {
                        Some(alike) => text!("Did you mean “{}”?", alike),
                        None => text!("Its fields are {}.", known.join(", ")),
                    };
                    return Err(Error::new(text!("A scene has no field “{}”.", excerpt(&name))).with_mend(mend));
                }
            }
        }
        if has_problem { Ok(scene) } else { Err(Error::new(text!("The scene has no “problem”."))) }
    }

    /// Chooses the method by its id.
    pub fn with_method(self, id: impl Into<String>) -> Self {
        Self { method: Some(id.into()), ..self }
    }

    /// Changes the method, and drops the options of the old one that the new one cannot take. The panels stay
    /// named, since one that a method does not offer is merely not shown.
    pub fn switched_to(mut self, id: &str) -> Self {
        let new = crate::methods().find(|method| method.id == id);
        if let Some(new) = new.filter(|_| self.method.as_deref().is_some_and(|old| old != id)) {
            // These names mean one thing in one family and another in the next.
            let old_family = crate::methods().find(|old| Some(old.id) == self.method.as_deref()).map(|old| old.family);
            self.options.retain(|name, _| {
                old_family == Some(new.family) || !["mu", "sigma", "shrink", "step", "search"].contains(&name.as_str())
            });
            self.options.retain(|name, value| new.options().any(|option| option.name == name && option.takes(value)));
        }
        self.with_method(id)
    }

    /// Sets an option to a number, a word or a list. A number may also be given as text, such as `"1/3"`.
    pub fn with_option(mut self, name: impl Into<String>, value: impl Into<Value>) -> Self {
        self.options.insert(name.into(), value.into());
        self
    }

    /// Sets the start, in the order of [`Problem::variables`].
    pub fn with_start(self, start: impl Into<Vec<f64>>) -> Self {
        Self { start: Some(start.into()), ..self }
    }

    /// Begins the run. No step is taken until one is asked for.
    ///
    /// # Errors
    /// Refuses a problem that cannot be read, a method that does not fit it, a bad option, a bad start, and a path
    /// with the wrong number of variables.
    pub fn run(&self) -> Result<Run, Error> {
        let run = self.run_after(None)?;
        self.check_paths(&run).map(|()| run)
    }

    /// As [`run`](Self::run), with whatever still serves of an `earlier` run: the problem as read, or its factors.
    pub(crate) fn run_after(&self, earlier: Option<&Run>) -> Result<Run, Error> {
        match &self.problem {
            Statement::Text(text) => {
                let known = earlier
                    .and_then(Run::typed)
                    .map(|run| run.step_context(0).problem())
                    .filter(|known| known.text() == text);
                self.run_on(known.cloned().map_or_else(|| Problem::parse(text), Ok)?)
            }
            Statement::Data(data) => {
                let known = earlier.and_then(Run::data).map(|run| &run.method.design);
                let method = DataMethod::new(data, self.method.as_deref(), &self.options, known)?;
                DataRun::new(method, self.start.as_deref(), self.notes.clone()).map(Run::from)
            }
        }
    }

    /// With the problem already read.
    pub(crate) fn run_on(&self, problem: Problem) -> Result<Run, Error> {
        Ok(Run::from(self.typed_run(problem)?).with_paths(&self.paths, &self.options))
    }

    /// Sets the weight of a LASSO's penalty.
    pub(crate) fn with_alpha(mut self, alpha: f64) -> Result<Self, Error> {
        let Statement::Data(Data { alpha: Some(old), .. }) = &mut self.problem else {
            return Err(text!("Only a LASSO given by data has an alpha.").into());
        };
        *old = data::checked_alpha(Some(alpha))?;
        Ok(self)
    }
}

impl From<&Problem> for Scene {
    fn from(problem: &Problem) -> Self {
        Self::new(problem.text())
    }
}

pub(crate) fn too_large(bytes: u64) -> Error {
    Error::new(text!("The scene is too large: at least {} bytes, and the limit is 64 MB.", bytes.to_string()))
}
