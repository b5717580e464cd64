//! What is on view.

use super::{Layer, LevelLines};
use crate::methods::VIEW_NAMES;
use crate::text::{Error, excerpt, text};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(default, deny_unknown_fields)]
pub(crate) struct ViewState {
    /// A step past the end of the run shows the last.
    pub step: usize,
    /// The part of the plane that must be visible; without one, the path is framed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub window: Option<Window>,
    /// Whether the window was framed automatically, and may be again when the path no longer suits it.
    pub framed: bool,
    /// Whether the window closes in on the iterate.
    pub follow: bool,
    pub levels: Levels,
    /// The id of the view that is drawn large; without one, the level sets.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub main: Option<String>,
    /// The layers that are left out.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub hide: Vec<Layer>,
    #[serde(skip_serializing_if = "LevelLines::is_auto")]
    #[cfg_attr(target_arch = "wasm32", tsify(type = "\"auto\" | \"round\" | \"equal\" | number[]"))]
    pub level_lines: LevelLines,
    /// The two variables of a slice, by position.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub axes: Option<[usize; 2]>,
    /// The ids of the panels beside the level sets.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub panels: Vec<String>,
    /// The two constraints of the dual view, by position.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub multipliers: Option<[usize; 2]>,
    /// The constraints that the dual view keeps as a set X, and does not dualise.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub kept: Vec<usize>,
    /// The constraint that the view of sensitivity moves; without one, the first that has a price.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub constraint: Option<usize>,
    /// The point at which the optimality conditions are shown; without one, the iterate on view.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub probe: Option<Vec<f64>>,
    /// What the θ workbench overlays, by name or formula, and the y at which it draws its tangents.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub thetas: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub point: Option<f64>,
    /// The pinned runs, and whether their cost is counted in evaluations or in steps.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub compare: Vec<Pin>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub by_evaluations: bool,
    /// Whether the charts of the error put the steps on a log scale too.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub log_steps: bool,
    /// The point whose prox the view of the prox shows; without one, the step's own.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub prox_point: Option<Vec<f64>>,
    /// The two options of the map, and whether it is coloured by feasibility or by steps.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub map: Option<[String; 2]>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub by_feasibility: bool,
    /// How the surface is turned: round its upright axis, and above the horizon, in degrees.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub turn: Option<[f64; 2]>,
    /// Whether the table of iterates stands in the place of the panels.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub table: bool,
    #[serde(skip_serializing_if = "Tab::is_first")]
    pub tab: Tab,
}

/// The page's tabs that explain a step.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Tab {
    #[default]
    Steps,
    Promises,
    Options,
    Compare,
}

impl Tab {
    fn is_first(&self) -> bool {
        *self == Self::Steps
    }
}

/// A run to compare with.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(deny_unknown_fields)]
pub(crate) struct Pin {
    pub method: String,
    #[serde(default)]
    #[cfg_attr(target_arch = "wasm32", tsify(type = "Record<string, number | string | boolean | number[]>"))]
    pub options: crate::methods::Given,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Levels {
    #[default]
    Subproblem,
    Objective,
}

/// A rectangle, by the ends of each side.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(deny_unknown_fields)]
pub(crate) struct Window {
    pub x: [f64; 2],
    pub y: [f64; 2],
}

impl Window {
    /// Whether it has room for distinct pixels, and is not so large that its arithmetic overflows.
    pub fn is_usable(&self) -> bool {
        [self.x, self.y].iter().all(|[low, high]| {
            let size = low.abs().max(high.abs());
            size < 1e100 && high - low > (1e-12 * size).max(1e-100)
        })
    }
}

impl ViewState {
    /// With the fields that the JSON object `changes` has.
    pub fn changed(&self, changes: serde_json::Value) -> Result<Self, Error> {
        let mut fields = serde_json::to_value(self).unwrap_or_default();
        if let (Some(fields), serde_json::Value::Object(changes)) = (fields.as_object_mut(), changes) {
            fields.extend(changes);
        }
        Self::from_value(fields)
    }

    pub fn from_value(value: serde_json::Value) -> Result<Self, Error> {
        let invalid =
            |error| text!("The scene's “view” is not valid{}.", crate::text::language::in_english_only(error));
        // These two have refusals of their own, which say what would do.
        let layers = value["hide"].as_array().into_iter().flatten().filter_map(|id| id.as_str());
        layers.map(Layer::named).try_for_each(|layer| layer.map(drop))?;
        value.get("level_lines").map(LevelLines::from_value).transpose()?;
        let view: Self = serde_json::from_value(value).map_err(invalid)?;
        view.check().map(|()| view)
    }

    pub fn check(&self) -> Result<(), Error> {
        if self.window.is_some_and(|window| !window.is_usable()) {
            return Err(text!("The scene's window is empty, too small or too large.").into());
        } else if self.compare.len() > 4 {
            return Err(crate::formula::read::too_many(text!("pinned runs"), self.compare.len(), 4));
        }
        let known = || ["levels"].into_iter().chain(VIEW_NAMES.iter().map(|[id, _]| *id));
        if let Some(unknown) = self.main.as_deref().filter(|&id| id != "main" && known().all(|known| known != id)) {
            let mend = text!("The views are {}.", known().collect::<Vec<_>>().join(", "));
            return Err(Error::new(text!("There is no view called “{}” here.", excerpt(unknown))).with_mend(mend));
        }
        self.thetas.iter().take(20).try_for_each(|theta| crate::kernels::Theta::read(theta).map(drop))
    }
}
