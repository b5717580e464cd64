//! The panels that can stand beside the main view. `plot` draws them from what the steps record.

use crate::text::Text;

macro_rules! views {
    ($($view:ident $id:literal $title:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub(crate) enum View {
            $($view,)*
        }

        /// The id and the title of each view.
        pub(crate) const VIEW_NAMES: &[[&str; 2]] = &[$([$id, $title],)*];
    };
}

views! {
    Penalty "penalty" "Penalty curve",
    Convergence "convergence" "Convergence",
    Parameters "parameters" "Parameters",
    Multipliers "multipliers" "Multipliers",
    Dual "dual" "Dual view",
    Workbench "workbench" "θ workbench",
    Condition "condition" "Condition number",
    Image "image" "Image of the problem",
    Hull "hull" "Hull of the gradients",
    Weights "weights" "Weights",
    Line "line" "Along a line",
    Search "search" "Line search",
    Merit "merit" "Merit function",
    Complementarity "complementarity" "Complementarity",
    Reference "values" "Values of f",
    Envelope "envelope" "Moreau envelope",
    ProxMap "prox" "Proximal map",
    ProxRegions "prox-regions" "The prox by itself",
    Work "work" "Inner iterations",
    Kernel "kernel" "Kernel",
    Slacks "slacks" "Slacks",
    Fejer "fejer" "Distance in the slacks",
    Residuals "residuals" "Residuals",
    DualSplitting "dual-splitting" "Douglas–Rachford on the dual",
    AlphaPath "path" "Path over α",
    Sparsity "sparsity" "Sparsity",
    Compare "compare" "Comparison",
    Conditions "conditions" "Optimality conditions",
    Sensitivity "sensitivity" "Sensitivity",
    Surface "surface" "Surface",
    OptionMap "map" "Map of options",
    StartMap "starts" "Map of starts",
}

impl View {
    /// The name that a scene uses.
    pub fn id(self) -> &'static str {
        VIEW_NAMES[self as usize][0]
    }

    pub fn title(self) -> Text {
        VIEW_NAMES[self as usize][1].into()
    }

    /// Whether it is a picture in its own right, which deserves more room than a chart.
    pub fn is_wide(self) -> bool {
        matches!(self, Self::Dual | Self::Image | Self::DualSplitting | Self::ProxRegions) || self.is_on_request()
    }

    /// Whether it is shown only when it is chosen.
    pub fn is_on_request(self) -> bool {
        matches!(
            self,
            Self::Workbench | Self::Conditions | Self::Sensitivity | Self::Surface | Self::OptionMap | Self::StartMap
        )
    }
}

/// How a method makes its distance D(s, μ) from the conjugate θ*.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum DistanceKind {
    /// θ*(s − μ).
    Translation,
    /// μ θ*(s/μ).
    Divergence,
    /// The gap between θ* and its tangent at μ.
    Bregman,
    /// Bregman's too, because θ slides.
    Shift,
}

/// A second run, against which a chart measures the one on view.
pub(crate) struct BaselineRun {
    pub label: Text,
    pub method: &'static str,
    pub options: super::Given,
}
