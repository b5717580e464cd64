//! The list of methods, and the choice of one for a problem.

use super::options::{COMMON, OptionInfo};
use super::splitting::Splitting;
use super::{Method, View, descent, first_order, minimax, multiplier, newton, penalty, proximal, splitting};
use crate::problem::Problem;
use crate::text::{Error, Text, Value, excerpt, nearest, text};

pub(crate) static CATALOGUE: &[&dyn Method] = &[
    &penalty::SmoothedPenalty,
    &penalty::Barrier,
    &penalty::ExteriorPenalty,
    &multiplier::Multipliers,
    &multiplier::Rescaling,
    &multiplier::ShiftedOne,
    &multiplier::ShiftedTwo,
    &multiplier::DualAscent,
    &newton::Sqp,
    &newton::InteriorPoint,
    &minimax::Steepest,
    &minimax::Zang,
    &minimax::BertsekasSmoothing,
    &minimax::LogSumExp,
    &minimax::L1Smoothing,
    &minimax::Han,
    &minimax::MurrayOverton,
    &minimax::OsborneWatson,
    &minimax::CharalambousConn,
    &minimax::GigolaGomez,
    &descent::Descent,
    &proximal::ProximalPoint,
    &proximal::InexactProximal,
    &proximal::InteriorProximal,
    &proximal::InfeasibleProximal,
    &proximal::ProjectedStep,
    #[cfg(test)]
    &proximal::Extragradient,
    &Splitting(&first_order::ProximalGradient),
    &Splitting(&first_order::Fista),
    &Splitting(&first_order::Subgradient),
    &first_order::AlternatingProjections,
    &Splitting(&splitting::DouglasRachford),
    &Splitting(&splitting::Admm),
    &Splitting(&splitting::ChambollePock),
];

/// What a method says of itself.
#[derive(Debug)]
pub struct MethodInfo {
    pub(crate) id: &'static str,
    pub(crate) name: &'static str,
    pub(crate) family: &'static str,
    pub(crate) authors: &'static str,
    pub(crate) summary: &'static str,
    /// What a step minimises, in symbols.
    pub(crate) subproblem: &'static str,
    pub(crate) options: &'static [OptionInfo],
    /// The first two are shown until the user picks others.
    pub(crate) views: &'static [View],
}

impl MethodInfo {
    /// The name that scenes and the command line use, such as `smoothed-penalty`.
    pub fn id(&self) -> &'static str {
        self.id
    }

    /// What its texts call the objective, or the field.
    pub(crate) fn objective(&self, problem: &Problem) -> &'static str {
        if problem.is_field() {
            "T"
        } else if self.is_minimax() {
            "φ"
        } else {
            "f"
        }
    }

    pub(crate) fn is_minimax(&self) -> bool {
        self.family == minimax::FAMILY
    }

    /// Whether each iterate balances −∇f against its multipliers, so that the forces are worth drawing.
    pub(crate) fn shows_forces(&self) -> bool {
        self.views.contains(&View::Dual) && self.views.contains(&View::Penalty)
    }

    /// Whose method it is.
    pub fn authors(&self) -> &'static str {
        self.authors
    }

    /// What it does, in a sentence.
    pub fn summary(&self) -> Text {
        self.summary.into()
    }

    /// Its own options, and then those that all methods take.
    pub fn options(&self) -> impl Iterator<Item = &'static OptionInfo> + use<> {
        self.options.iter().chain(COMMON)
    }
}

/// Every method.
pub fn methods() -> impl Iterator<Item = &'static MethodInfo> {
    CATALOGUE.iter().map(|method| method.info())
}

/// For a message: the method's id in plain text, and its name in the page.
pub(crate) fn method_name(id: &'static str) -> Text {
    let label = methods().find(|info| info.id == id).map_or(id, |info| info.name);
    text!("{}", Value::Name { id, label })
}

/// The ids of the methods that take `problem`.
pub(crate) fn fitting(problem: &Problem) -> Vec<&'static str> {
    CATALOGUE
        .iter()
        .filter(|method| unsupported_reason(**method, problem).is_none())
        .map(|method| method.info().id)
        .collect()
}

/// The method called `id` if it fits, or with no `id` the default for the problem.
pub(crate) fn choose(id: Option<&str>, problem: &Problem) -> Result<&'static dyn Method, Error> {
    let id = id.map_or_else(|| default_for(problem).to_owned(), |id| id.trim().to_lowercase());
    let Some(method) = CATALOGUE.iter().find(|method| method.info().id == id) else {
        let is_called = |info: &&MethodInfo| super::other_names(info.id).iter().any(|name| name.to_lowercase() == id);
        let mend =
            match methods().find(is_called).map(MethodInfo::id).or_else(|| nearest(&id, methods().map(MethodInfo::id)))
            {
                Some(alike) => text!("Did you mean “{}”?", alike),
                None => text!("These take this problem: {}.", fitting(problem).join(", ")),
            };
        return Err(Error::new(text!("There is no method called “{}”.", excerpt(&id))).with_mend(mend));
    };
    match unsupported_reason(*method, problem) {
        Some(unsupported_reason) => {
            Err(Error::new(text!("{} does not fit: {}", method_name(method.info().id), unsupported_reason)).with_mend(
                text!("These take this problem: {}.", Text::list(fitting(problem).into_iter().map(method_name))),
            ))
        }
        None => Ok(*method),
    }
}

/// Why `method` cannot take `problem`, if it cannot.
pub(crate) fn unsupported_reason(method: &dyn Method, problem: &Problem) -> Option<Text> {
    if problem.is_field() && !method.takes_fields() {
        return Some(text!("it needs an objective to minimise, and a field has none."));
    }
    method.unsupported_reason(problem)
}

/// A method made for the problem's structure, or else one that takes every problem of its kind.
pub(crate) fn default_for(problem: &Problem) -> &'static str {
    let special: [&dyn Method; 3] = [&minimax::LogSumExp, &minimax::L1Smoothing, &minimax::Han];
    let general: &dyn Method = match (problem.is_field(), problem.constraints().is_empty()) {
        (false, false) => &penalty::SmoothedPenalty,
        (false, true) if problem.objective().kinks() == 0 => &descent::Descent,
        _ => &proximal::ProximalPoint,
    };
    special.into_iter().find(|method| unsupported_reason(*method, problem).is_none()).unwrap_or(general).info().id
}
