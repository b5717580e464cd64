//! The panels that a method can offer beside the level sets. `plot` draws them from what its steps record.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum View {
    Penalty,
    Convergence,
    Parameters,
}

impl View {
    fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Penalty => ("penalty", "Penalty curve"),
            Self::Convergence => ("convergence", "Convergence"),
            Self::Parameters => ("parameters", "Parameters"),
        }
    }

    /// The name that a scene uses.
    pub fn id(self) -> &'static str {
        self.names().0
    }

    pub fn title(self) -> &'static str {
        self.names().1
    }
}
