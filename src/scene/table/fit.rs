//! Which problem to make of a table.

use super::Table;
use super::columns::find;
use crate::problem::Dense;
use crate::problem::data::{Data, Model, Penalised, Tables};
use crate::scene::{Scene, Statement, data};
use crate::text::{Error, excerpt, text};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum FitKind {
    Lasso,
    BasisPursuit,
    /// Total variation of the response alone.
    Denoise,
    /// Total variation of the coefficients.
    Fused,
}

impl FitKind {
    pub const NAMES: [&str; 4] = ["lasso", "basis-pursuit", "denoise", "fused"];

    pub fn named(name: &str) -> Option<Self> {
        let at = Self::NAMES.iter().position(|known| *known == name)?;
        Some([Self::Lasso, Self::BasisPursuit, Self::Denoise, Self::Fused][at])
    }
}

/// What is left out is chosen to suit the table.
#[derive(Default)]
pub(crate) struct Fit {
    pub kind: Option<FitKind>,
    /// By name, or by number from 1.
    pub response: Option<String>,
    pub alpha: Option<f64>,
    pub center: bool,
    pub scale: bool,
}

impl Table {
    /// The position of the response among the columns, and the kind of problem.
    pub fn choices(&self, fit: &Fit) -> Result<(usize, FitKind), Error> {
        let response =
            fit.response.as_ref().map_or(Ok(self.columns.len() - 1), |wanted| find(&self.columns, wanted))?;
        Ok((response, fit.kind.unwrap_or(if self.columns.len() == 1 { FitKind::Denoise } else { FitKind::Lasso })))
    }

    pub fn scene(&self, fit: &Fit) -> Result<Scene, Error> {
        let (at, kind) = self.choices(fit)?;
        let (response, mut notes) = (&self.columns[at], self.notes.clone());
        let others: Vec<_> =
            self.columns.iter().filter(|column| column.number != response.number && kind != FitKind::Denoise).collect();
        if others.is_empty() && kind != FitKind::Denoise {
            return Err(text!("A single column is a signal to denoise; a fit needs further columns.").into());
        }
        let values = (0..response.values.len()).flat_map(|i| others.iter().map(move |column| column.values[i]));
        let tables = Tables {
            m: (!others.is_empty()).then(|| Dense { columns: others.len(), values: values.collect() }),
            b: response.values.clone(),
            a: if matches!(kind, FitKind::Denoise | FitKind::Fused) {
                Penalised::Differences
            } else {
                Penalised::Coefficients
            },
            names: others.iter().map(|column| column.label()).collect(),
            response: Some(response.label()),
            origin: None,
        };
        let (center, scale) = (fit.center && !others.is_empty(), fit.scale && !others.is_empty());
        let mut data = Data { tables: data::checked(tables)?.into(), alpha: None, center, scale };
        notes.push(text!("The response is “{}”.", excerpt(&response.label())));
        if kind != FitKind::BasisPursuit {
            let alpha = data::checked_alpha(fit.alpha.or_else(|| Some(Model::new(&data).usual_alpha())))?;
            notes.extend(fit.alpha.is_none().then(|| text!("$α = {}$ was chosen to begin with.", alpha)));
            data.alpha = Some(alpha);
        }
        Ok(Scene { problem: Statement::Data(data), notes, ..Scene::new("") })
    }
}
