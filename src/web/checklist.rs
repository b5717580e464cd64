//! The checklist of the `conditions` view, as the page sets it. Fields that hold HTML say so.

use crate::text::Text;
use crate::text::typeset::html;
use serde::Serialize;

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Checklist {
    heading_html: String,
    checks: Vec<Check>,
    conclusion_html: String,
}

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
struct Check {
    name: Text,
    holds: Option<bool>,
    detail_html: String,
}

impl From<crate::plot::Checklist> for Checklist {
    fn from(list: crate::plot::Checklist) -> Self {
        let checks = list.checks.into_iter();
        Self {
            heading_html: html(&list.heading),
            checks: checks
                .map(|check| Check { detail_html: html(&check.detail), name: check.name, holds: check.holds })
                .collect(),
            conclusion_html: html(&list.conclusion),
        }
    }
}
