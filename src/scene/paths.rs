//! The `paths` of a scene: iterates that were computed elsewhere.

use super::table::iterates::Iterates;
use super::{Scene, Statement};
use crate::formula::read::too_many;
use crate::problem::Problem;
use crate::run::paths::{Path, Precision, begins_with};
use crate::run::{Run, TypedRun};
use crate::text::{Error, Text, excerpt, text};
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

/// More could not be told apart in a picture.
const MAX_PATHS: usize = 4;

fn wrong(field: &str, kind: Text) -> Error {
    Error::new(text!("In a path, “{}” must be {}.", field, kind))
}

fn default_name(position: usize) -> String {
    if position == 0 { "mine".into() } else { format!("mine {}", position + 1) }
}

/// JSON has no NaN and no infinity, and programs write `null` for them. One variable needs no brackets.
fn point(value: &Value) -> Option<Vec<f64>> {
    let entry = |value: &Value| if value.is_null() { Some(f64::NAN) } else { value.as_f64() };
    value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice).iter().map(entry).collect()
}

fn count(field: &str, value: &Value, least: i32) -> Result<i32, Error> {
    const MOST: i32 = 400;
    let count = value.as_f64().filter(|v| v.fract() == 0.0 && (f64::from(least)..=f64::from(MOST)).contains(v));
    count
        .map(|v| v as i32)
        .ok_or_else(|| wrong(field, text!("a whole number from {} to {}", least.to_string(), MOST.to_string())))
}

fn read_one(position: usize, value: &Value) -> Result<Path, Error> {
    let example = "{\"name\": \"mine\", \"x\": [[0, 0], [1, 0.5]]}";
    let fields = value.as_object().ok_or_else(|| text!("A path must be an object, such as {}.", example))?;
    let (mut name, mut points, mut precision) = (default_name(position), None, Precision::default());
    for (field, value) in fields.iter().filter(|(_, value)| !value.is_null()) {
        match field.as_str() {
            "name" => name = value.as_str().ok_or_else(|| wrong(field, text!("text")))?.to_owned(),
            "x" => points = value.as_array().and_then(|rows| rows.iter().map(point).collect()),
            "digits" => precision.digits = Some(count(field, value, 1)?),
            "decimals" => {
                let counts = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
                precision.decimals = counts.iter().map(|value| count(field, value, 0)).collect::<Result<_, _>>()?;
            }
            _ => {
                let mend = text!("Its fields are {}.", "name, x, decimals, digits");
                return Err(Error::new(text!("A path has no field “{}”.", excerpt(field))).with_mend(mend));
            }
        }
    }
    let points = points.ok_or_else(|| wrong("x", text!("a list of points, each a list of numbers")))?;
    let path = Path::new(&name, points, (precision != Precision::default()).then_some(precision))?;
    if path.precision.decimals.len() > 1 && path.precision.decimals.len() != path.dimension() {
        return Err(wrong("decimals", text!("one number, or one for each variable")));
    }
    Ok(path)
}

pub(super) fn read(value: &Value) -> Result<Vec<Path>, Error> {
    let all = value.as_array().ok_or_else(|| text!("In a scene, “{}” must be {}.", "paths", text!("a list")))?;
    if all.len() > MAX_PATHS {
        return Err(too_many(text!("paths"), all.len(), MAX_PATHS));
    }
    all.iter().enumerate().map(|(position, path)| read_one(position, path)).collect()
}

impl Serialize for Path {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let undefined = self.ends_undefined.then(|| vec![f64::NAN; self.dimension()]);
        let mut fields = json!({ "name": self.name, "x": Vec::from_iter(self.points.iter().chain(&undefined)) });
        // JSON drops the zeros of 0.5000, which said how well the number is known.
        if self.precision != Precision::of(&self.points) {
            match &self.precision.decimals[..] {
                [] => {}
                [all] => fields["decimals"] = json!(all),
                each => fields["decimals"] = json!(each),
            }
            self.precision.digits.into_iter().for_each(|digits| fields["digits"] = json!(digits));
        }
        fields.serialize(serializer)
    }
}

impl Scene {
    /// Adds iterates that were computed elsewhere, from the start on. The [`Trace`](crate::Trace) says where they first
    /// differ from the run. How far they were rounded is read from the numbers.
    ///
    /// ```
    /// let scene = proxlab::Scene::new("minimize x^2").with_method("proximal-point").with_option("lambda", 2);
    /// let trace = scene.with_path("mine", [[8.0], [4.0], [3.0]])?.run()?.finish();
    /// assert_eq!(trace.paths[0].differs_at, Some(2));
    /// # Ok::<(), proxlab::Error>(())
    /// ```
    ///
    /// # Errors
    /// Refuses a path with no points, points of different lengths, and a fifth path.
    pub fn with_path(self, name: &str, points: impl IntoIterator<Item = impl Into<Vec<f64>>>) -> Result<Self, Error> {
        self.with_read_path(Path::new(name, points.into_iter().map(Into::into).collect(), None)?)
    }

    /// As [`with_path`](Self::with_path), from a table, a matrix or a log as a program prints it. The text shows how far
    /// the numbers were rounded.
    ///
    /// # Errors
    /// Refuses text that does not hold every iterate of this problem, and whatever [`run`](Self::run) refuses.
    pub fn with_printed_path(self, name: &str, text: &str) -> Result<Self, Error> {
        let path = Iterates::read_beside(name, text, &self.run()?)?.path;
        self.with_read_path(path)
    }

    /// A path takes the place of one with the same name.
    pub(crate) fn with_read_path(mut self, path: Path) -> Result<Self, Error> {
        match self.paths.iter().position(|known| known.name == path.name) {
            Some(at) => self.paths[at] = path,
            None if self.paths.len() == MAX_PATHS => return Err(too_many(text!("paths"), MAX_PATHS + 1, MAX_PATHS)),
            None => self.paths.push(path),
        }
        Ok(self)
    }

    /// Refuses a path that does not fit the problem of `run`. The page keeps such a path, as its problem is retyped.
    pub(crate) fn check_paths(&self, run: &Run) -> Result<(), Error> {
        match (&self.problem, run.typed()) {
            (Statement::Data(_), _) if !self.paths.is_empty() => Err(needs_typed_problem()),
            (_, Some(run)) => {
                self.paths.iter().try_for_each(|path| path.check(run.step_context(0).problem().variables()))
            }
            _ => Ok(()),
        }
    }

    /// The run on `problem`. A scene with no start takes that of its first path, unless the usual start suits the path.
    pub(super) fn typed_run(&self, problem: Problem) -> Result<TypedRun, Error> {
        let from = |start: Option<&[f64]>| TypedRun::new(problem.clone(), self.method.as_deref(), &self.options, start);
        let mut usual = from(self.start.as_deref())?;
        match self.paths.first().filter(|path| self.start.is_none() && path.dimension() == problem.dimension()) {
            Some(path) if !path.is_one_point() && !begins_with(&mut usual, path) => {
                let note =
                    text!("The run starts at ${}$, the first point of “{}”.", &path.points[0][..], path.name.as_str());
                Ok(from(Some(&path.points[0]))?.with_start_note(note))
            }
            _ => Ok(usual),
        }
    }
}

pub(crate) fn needs_typed_problem() -> Error {
    Error::new(text!("Iterates can be compared only on a typed problem, and this one is given by data."))
}
