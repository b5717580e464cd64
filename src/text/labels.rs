//! How menus and figures show the values of an option that has a list of choices.

use super::translated;

/// Each id, as scenes write it, with its label. An id that is a plain word already needs no entry.
const LABELS: &[(&str, &str)] = &[
    ("armijo", "Armijo"),
    ("ben-tal-zibulevsky", "Ben-Tal–Zibulevsky"),
    ("bfgs", "BFGS"),
    ("bregman", "Bregman"),
    ("conjugate", "conjugate gradients"),
    ("dykstra", "Dykstra"),
    ("every-step", "at every step"),
    ("exp-log", "exponential–logarithmic"),
    ("grippo", "Grippo–Lampariello–Lucidi"),
    ("hyperbolic-barrier", "hyperbolic barrier"),
    ("laplace", "Laplace"),
    ("log", "logarithmic"),
    ("log-barrier", "logarithmic barrier"),
    ("log-exp", "logarithmic–exponential"),
    ("newton", "Newton"),
    ("pinar-zenios", "Pinar–Zenios"),
    ("polyak", "Polyak"),
    ("quadratic-log", "quadratic–logarithmic"),
    ("quadratic-reciprocal", "quadratic–reciprocal"),
    ("regularized-divergence", "regularised divergence"),
    ("steepest", "steepest descent"),
    ("when-crawling", "when progress is slow"),
    ("when-infeasible", "when infeasible"),
    ("wolfe", "Wolfe"),
    ("zang-1", "Zang 1"),
    ("zang-2", "Zang 2"),
    ("zang-3", "Zang 3"),
    ("zang-4", "Zang 4"),
    ("zhang-hager-armijo", "Zhang–Hager, with Armijo"),
    ("zhang-hager-wolfe", "Zhang–Hager, with Wolfe"),
];

pub(crate) fn english_label(id: &str) -> &str {
    LABELS.iter().find(|(known, _)| *known == id).map_or(id, |(_, label)| label)
}

/// In the language in use. Anything that is no id, such as a typed formula, stays as it is.
pub(crate) fn choice_label(id: &str) -> &str {
    translated(english_label(id))
}
