//! A problem given by data, as a scene writes it.

use crate::formula::read::too_many;
use crate::problem::Dense;
use crate::problem::data::{Data, MAX_ENTRIES, Penalised, Recipe, Tables};
use crate::text::{Error, excerpt, text};
use serde::ser::{Serialize, SerializeMap, Serializer};
use serde_json::{Map, Value};

pub fn too_many_entries(count: usize) -> Error {
    too_many(text!("matrix entries"), count, MAX_ENTRIES)
}

/// Larger entries would overflow when they are squared and summed.
const LARGEST: f64 = 1e100;

fn numbers(value: &Value, place: impl Fn(usize) -> crate::Text, out: &mut Vec<f64>) -> Result<(), Error> {
    let entries = value.as_array().ok_or_else(|| text!("{} must be in a list of numbers.", place(1)))?;
    for (j, entry) in entries.iter().enumerate() {
        let fault =
            || text!("{} is “{}”, and must be a number below 1e100.", place(j + 1), excerpt(&entry.to_string()));
        out.push(entry.as_f64().filter(|v| v.abs() < LARGEST).ok_or_else(fault)?);
    }
    Ok(())
}

fn matrix(name: &str, value: &Value) -> Result<Dense, Error> {
    let rows =
        value.as_array().filter(|rows| !rows.is_empty()).ok_or_else(|| text!("{} must be a list of rows.", name))?;
    let mut dense = Dense::default();
    for (i, row) in rows.iter().enumerate() {
        let before = dense.values.len();
        numbers(row, |j| text!("Row {}, column {} of {}", i + 1, j, name), &mut dense.values)?;
        let length = dense.values.len() - before;
        if length == 0 || (i > 0 && length != dense.columns) {
            return Err(text!(
                "The rows of {} need one length, above 0: row {} has {}, and row 1 has {}.",
                name,
                i + 1,
                length,
                dense.columns
            )
            .into());
        }
        dense.columns = length;
    }
    Ok(dense)
}

/// The fields of `value`, which must all be `known`.
fn fields<'a>(name: &str, value: &'a Value, known: &[&str]) -> Result<&'a Map<String, Value>, Error> {
    let refusal = |cause| Error::new(cause).with_mend(text!("Its fields are {}.", known.join(", ")));
    let fields = value.as_object().ok_or_else(|| refusal(text!("“{}” must be an object.", name)))?;
    match fields.keys().find(|key| !known.contains(&key.as_str())) {
        Some(unknown) => Err(refusal(text!("“{}” has no field “{}”.", name, excerpt(unknown)))),
        None => Ok(fields),
    }
}

fn recipe(value: &Value) -> Result<Recipe, Error> {
    let fields = fields("random", value, &["rows", "columns", "nonzero", "noise", "seed"])?;
    let number = |name: &str, least: f64, default: Option<f64>| {
        let is_sound = |v: &f64| (least..1e15).contains(v) && (name == "noise" || v.fract() == 0.0);
        let given = fields.get(name).map_or(default, Value::as_f64).filter(is_sound);
        given.ok_or_else(|| Error::new(text!("In “random”, “{}” must be a number of at least {}.", name, least)))
    };
    let (rows, columns) =
        (fields.get("rows").map(|_| number("rows", 1.0, None)).transpose()?, number("columns", 1.0, None)?);
    if rows.unwrap_or(1.0) * columns > MAX_ENTRIES as f64 {
        return Err(too_many_entries((rows.unwrap_or(1.0) * columns) as usize));
    }
    let [nonzero, noise, seed] =
        [number("nonzero", 0.0, Some(5.0))?, number("noise", 0.0, Some(0.0))?, number("seed", 0.0, Some(1.0))?];
    Ok(Recipe {
        rows: rows.map(|rows| rows as usize),
        columns: columns as usize,
        nonzero: nonzero as usize,
        noise,
        seed: seed as u64,
    })
}

/// Refuses tables that are too large, or whose sizes do not agree.
pub fn checked(tables: Tables) -> Result<Tables, Error> {
    let (n, a) = (tables.dimension(), if let Penalised::Matrix(a) = &tables.a { Some(a) } else { None });
    let entries = tables.m.iter().chain(a).map(|matrix| matrix.values.len()).sum::<usize>().max(tables.b.len());
    let fault = match (&tables.m, a) {
        _ if entries > MAX_ENTRIES => return Err(too_many_entries(entries)),
        _ if tables.b.is_empty() => text!("The problem needs “b”, a list of numbers."),
        (Some(m), _) if m.height() != tables.b.len() => {
            text!("M has {} rows, but b has {} entries.", m.height(), tables.b.len())
        }
        (_, Some(a)) if a.columns != n => text!("A has {} columns, but there are {} variables.", a.columns, n),
        _ if n < 2 && tables.a == Penalised::Differences => text!("Differences need at least two variables."),
        _ if ![0, n].contains(&tables.names.len()) => {
            text!("There are {} names for {} variables.", tables.names.len(), n)
        }
        _ => return Ok(tables),
    };
    Err(fault.into())
}

pub fn checked_alpha(alpha: Option<f64>) -> Result<f64, Error> {
    alpha
        .filter(|alpha| (0.0..LARGEST).contains(alpha))
        .ok_or_else(|| text!("alpha must be a number from 0 to 1e100.").into())
}

pub fn read(value: &Value) -> Result<Data, Error> {
    let (kind, inner) = match fields("problem", value, &["lasso", "basis_pursuit"])?.iter().collect::<Vec<_>>()[..] {
        [(kind, inner)] => (kind.as_str(), inner),
        _ => return Err(text!("A problem given by data is either “lasso” or “basis_pursuit”.").into()),
    };
    let known = ["M", "b", "random", "names", "response", "center", "scale", "alpha", "A"];
    let fields = fields(kind, inner, &known[..if kind == "lasso" { 9 } else { 7 }])?;
    let get = |name: &str| fields.get(name).filter(|value| !value.is_null());
    let wrong = |name: &str, kind| Error::new(text!("In a scene, “{}” must be {}.", name, kind));
    let a = match get("A") {
        None => Penalised::Coefficients,
        Some(Value::String(word)) if word.eq_ignore_ascii_case("differences") => Penalised::Differences,
        Some(Value::String(_)) => return Err(wrong("A", text!("a list of rows, or “differences”"))),
        Some(rows) => Penalised::Matrix(matrix("A", rows)?),
    };
    let mut tables = match get("random") {
        Some(_) if get("M").or(get("b")).is_some() => return Err(text!("“random” stands in place of M and b.").into()),
        Some(random) => recipe(random)?.tables(a),
        None => {
            let mut tables = Tables { m: get("M").map(|rows| matrix("M", rows)).transpose()?, a, ..Tables::default() };
            get("b").map_or(Ok(()), |b| numbers(b, |i| text!("Entry {} of b", i), &mut tables.b))?;
            tables
        }
    };
    let word = |value: &Value| value.as_str().map(str::to_owned);
    let names = get("names").map(|names| {
        names
            .as_array()
            .and_then(|names| names.iter().map(word).collect())
            .ok_or_else(|| wrong("names", text!("a list of texts")))
    });
    tables.names = names.transpose()?.unwrap_or_default();
    tables.response =
        get("response").map(|name| word(name).ok_or_else(|| wrong("response", text!("text")))).transpose()?;
    let flag =
        |name: &str| get(name).map_or(Some(false), Value::as_bool).ok_or_else(|| wrong(name, text!("true or false")));
    let alpha = (kind == "lasso").then(|| checked_alpha(get("alpha").map_or(Some(1.0), Value::as_f64))).transpose()?;
    Ok(Data { tables: checked(tables)?.into(), alpha, center: flag("center")?, scale: flag("scale")? })
}

struct Rows<'a>(&'a Dense);

impl Serialize for Rows<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.rows())
    }
}

struct Fields<'a>(&'a Data);

impl Serialize for Fields<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (Data { tables, alpha, center, scale }, mut map) = (self.0, serializer.serialize_map(None)?);
        if let Some((Recipe { rows, columns, nonzero, noise, seed }, _)) = tables.origin {
            let mut random =
                serde_json::json!({ "columns": columns, "nonzero": nonzero, "noise": noise, "seed": seed });
            rows.inspect(|&rows| random["rows"] = rows.into());
            map.serialize_entry("random", &random)?;
        } else {
            tables.m.iter().try_for_each(|m| map.serialize_entry("M", &Rows(m)))?;
            map.serialize_entry("b", &tables.b)?;
        }
        alpha.iter().try_for_each(|alpha| map.serialize_entry("alpha", alpha))?;
        match &tables.a {
            Penalised::Coefficients => {}
            Penalised::Differences => map.serialize_entry("A", "differences")?,
            Penalised::Matrix(a) => map.serialize_entry("A", &Rows(a))?,
        }
        Some(&tables.names)
            .filter(|names| !names.is_empty())
            .iter()
            .try_for_each(|names| map.serialize_entry("names", names))?;
        tables.response.iter().try_for_each(|name| map.serialize_entry("response", name))?;
        [("center", center), ("scale", scale)]
            .into_iter()
            .filter(|(_, on)| **on)
            .try_for_each(|(name, on)| map.serialize_entry(name, on))?;
        map.end()
    }
}

pub fn write<S: Serializer>(data: &Data, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map([(if data.alpha.is_some() { "lasso" } else { "basis_pursuit" }, Fields(data))])
}
