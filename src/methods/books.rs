//! What the standard books call each method and each option.

use super::{Key, Settings, key};
use crate::text::{Text, text};

const BECK: &str = "Beck";
const BERTSEKAS: &str = "Bertsekas";
const BOYD: &str = "Boyd et al.";
const BOYD_VANDENBERGHE: &str = "Boyd & Vandenberghe";
const NOCEDAL_WRIGHT: &str = "Nocedal & Wright";
const PARIKH_BOYD: &str = "Parikh & Boyd";

#[derive(Clone, Copy, PartialEq)]
enum Conversion {
    Same,
    Reciprocal,
    /// Twice the value for a squared violation, which the book halves; otherwise the same.
    TimesPower,
}

struct Counterpart {
    methods: &'static [&'static str],
    option: Key,
    book: &'static str,
    symbol: &'static str,
    conversion: Conversion,
}

const fn entry(
    methods: &'static [&'static str],
    option: Key,
    book: &'static str,
    symbol: &'static str,
    conversion: Conversion,
) -> Counterpart {
    Counterpart { methods, option, book, symbol, conversion }
}

const GRADIENT_METHODS: &[&str] = &["proximal-gradient", "fista"];

#[rustfmt::skip]
const COUNTERPARTS: &[Counterpart] = {
    use Conversion::*;
    &[
        entry(&["barrier"], key::R, NOCEDAL_WRIGHT, "μ", Same),
        entry(&["barrier"], key::R, BOYD_VANDENBERGHE, "t", Reciprocal),
        entry(&["barrier"], key::R_FACTOR, BOYD_VANDENBERGHE, "μ", Reciprocal),
        entry(&["exterior-penalty"], key::BETA, NOCEDAL_WRIGHT, "μ", TimesPower),
        entry(&["multipliers"], key::R, NOCEDAL_WRIGHT, "μ", Reciprocal),
        entry(&["multipliers"], key::R, BOYD, "ρ", Reciprocal),
        entry(&["multipliers", "rescaling"], key::R, BERTSEKAS, "c", Reciprocal),
        entry(&["multipliers", "rescaling"], key::R_FACTOR, BERTSEKAS, "β", Reciprocal),
        entry(&["dual-ascent"], key::STEP, BOYD, "α", Same),
        entry(&["interior-point"], key::SIGMA, NOCEDAL_WRIGHT, "σ", Same),
        entry(&["interior-point"], key::SIGMA, BOYD_VANDENBERGHE, "μ", Reciprocal),
        entry(&["interior-point"], key::FRACTION, NOCEDAL_WRIGHT, "τ", Same),
        entry(&["log-sum-exp", "l1-smoothing"], key::R, BECK, "μ", Same),
        entry(&["descent"], key::DELTA, NOCEDAL_WRIGHT, "c₁", Same),
        entry(&["descent"], key::DELTA, BOYD_VANDENBERGHE, "α", Same),
        entry(&["descent"], key::SIGMA, NOCEDAL_WRIGHT, "c₂", Same),
        entry(&["descent"], key::SHRINK, NOCEDAL_WRIGHT, "ρ", Same),
        entry(&["descent"], key::SHRINK, BOYD_VANDENBERGHE, "β", Same),
        entry(&["proximal-point", "inexact-proximal", "projected-step"], key::LAMBDA, PARIKH_BOYD, "λ", Reciprocal),
        entry(GRADIENT_METHODS, key::STEP, PARIKH_BOYD, "λ", Same),
        entry(GRADIENT_METHODS, key::STEP, BECK, "L", Reciprocal),
        entry(GRADIENT_METHODS, key::SHRINK, PARIKH_BOYD, "β", Same),
        entry(GRADIENT_METHODS, key::SHRINK, BECK, "η", Reciprocal),
        entry(&["douglas-rachford"], key::LAMBDA, PARIKH_BOYD, "λ", Same),
        entry(&["admm"], key::LAMBDA, BOYD, "ρ", Same),
        entry(&["admm"], key::LAMBDA, PARIKH_BOYD, "λ", Reciprocal),
        entry(&["admm"], key::RHO, BOYD, "α", Same),
    ]
};

/// For an option's hint: its symbol in each book, with the value that it has there.
pub(crate) fn in_the_books(method: &str, option: &str, settings: &Settings) -> Option<Text> {
    let own = COUNTERPARTS.iter().filter(|entry| entry.methods.contains(&method) && entry.option.name() == option);
    let converted = |entry: &Counterpart| {
        let value = settings.number(entry.option);
        let value = match entry.conversion {
            Conversion::Same => value,
            Conversion::Reciprocal => 1.0 / value,
            Conversion::TimesPower => value * settings.number(key::POWER),
        };
        text!("${} = {}$ in {}", entry.symbol, value, entry.book)
    };
    own.map(converted).reduce(|a, b| text!("{}; {}", a, b))
}

/// Other names under which a method is known, for the search in the menu.
pub(crate) fn other_names(method: &str) -> &'static [&'static str] {
    match method {
        "smoothed-penalty" => &["hyperbolic penalty", "smoothed exact penalty"],
        "barrier" => &["interior point", "log barrier", "central path", "SUMT"],
        "exterior-penalty" => &["quadratic penalty", "exact penalty"],
        "multipliers" => &["augmented Lagrangian", "ALM"],
        "rescaling" => &["exponential multipliers", "modified barrier", "augmented Lagrangian"],
        "shifted-al1" | "shifted-al2" => &["augmented Lagrangian"],
        "dual-ascent" => &["Uzawa", "dual decomposition", "dual gradient"],
        "sqp" => &["SQP", "sequential quadratic programming", "SLSQP", "Lagrange–Newton", "Maratos"],
        "interior-point" => &["IPM", "Ipopt", "path following", "central path"],
        "log-sum-exp" => &["softmax", "entropic smoothing"],
        "descent" => &["gradient descent", "steepest descent", "Newton", "BFGS", "conjugate gradients", "line search"],
        "proximal-point" => &["PPA", "implicit gradient"],
        "projected-step" => &["projected gradient", "gradient projection"],
        "proximal-gradient" => &["ISTA", "forward–backward", "projected gradient", "soft thresholding"],
        "fista" => &["accelerated proximal gradient", "Nesterov", "APG"],
        "alternating-projections" => &["POCS", "Dykstra", "Kaczmarz"],
        "douglas-rachford" => &["DRS", "reflections"],
        "admm" => &["alternating direction method of multipliers", "consensus", "split Bregman"],
        "chambolle-pock" => &["PDHG", "primal–dual hybrid gradient"],
        _ => &[],
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_counterpart_is_of_a_real_option_and_stands_in_the_docs() {
        let docs = include_str!("../../docs/symbols.md");
        for Counterpart { methods, option, book, symbol, conversion } in COUNTERPARTS {
            let has_option = |id: &&str| {
                crate::methods().any(|method| method.id == *id && method.options().any(|own| own.name == option.name()))
            };
            assert!(methods.iter().all(has_option), "{methods:?} {option:?}");
            let name = option.name();
            let value = match conversion {
                Conversion::Same => format!("`{name}`"),
                Conversion::Reciprocal => format!("1/`{name}`"),
                Conversion::TimesPower => format!("`power` × `{name}`"),
            };
            let row = format!("| `{}` | {book} | {symbol} = {value} |", methods.join("`, `"));
            assert!(docs.contains(&row), "docs/symbols.md lacks\n{row}");
        }
    }
}
