//! The panels that a method can offer beside the level sets. `plot` draws them from what its steps record.

use crate::text::Text;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum View {
    Penalty,
    Convergence,
    Parameters,
    Multipliers,
    Dual,
    Workbench,
    Condition,
    Image,
    Hull,
    Weights,
    Line,
    Search,
    Reference,
    Envelope,
    ProxMap,
    Work,
    Kernel,
    Slacks,
    Fejer,
    Residuals,
    DualSplitting,
    AlphaPath,
    Sparsity,
}

impl View {
    fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Penalty => ("penalty", "Penalty curve"),
            Self::Convergence => ("convergence", "Convergence"),
            Self::Parameters => ("parameters", "Parameters"),
            Self::Multipliers => ("multipliers", "Multipliers"),
            Self::Dual => ("dual", "Dual view"),
            Self::Workbench => ("workbench", "θ workbench"),
            Self::Condition => ("condition", "Condition number"),
            Self::Image => ("image", "Image of the problem"),
            Self::Hull => ("hull", "Hull of the gradients"),
            Self::Weights => ("weights", "Weights"),
            Self::Line => ("line", "Along a line"),
            Self::Search => ("search", "Line search"),
            Self::Reference => ("values", "Values of f"),
            Self::Envelope => ("envelope", "Moreau envelope"),
            Self::ProxMap => ("prox", "Proximal map"),
            Self::Work => ("work", "Inner iterations"),
            Self::Kernel => ("kernel", "Kernel"),
            Self::Slacks => ("slacks", "Slacks"),
            Self::Residuals => ("residuals", "Residuals"),
            Self::DualSplitting => ("dual-splitting", "Douglas–Rachford on the dual"),
            Self::AlphaPath => ("path", "Path over α"),
            Self::Sparsity => ("sparsity", "Sparsity"),
            Self::Fejer => ("fejer", "Distance in the slacks"),
        }
    }

    /// The name that a scene uses.
    pub fn id(self) -> &'static str {
        self.names().0
    }

    /// Whether it is a picture in its own right, which deserves more room than a chart.
    pub fn is_wide(self) -> bool {
        matches!(self, Self::Dual | Self::Workbench | Self::Image | Self::DualSplitting)
    }

    pub fn title(self) -> &'static str {
        self.names().1
    }
}

/// How a method makes its distance D(s, μ) from the conjugate θ*.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Generates {
    /// θ*(s − μ).
    Translation,
    /// μ θ*(s/μ).
    Divergence,
    /// The gap between θ* and its tangent at μ.
    Bregman,
    /// Bregman's too, because θ slides.
    Shift,
}

/// A second run, for contrast.
pub(crate) struct Foil {
    pub label: Text,
    pub method: &'static str,
    pub options: super::Given,
}
