//! Colours, by the part that they play.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ink {
    Paper,
    Text,
    Muted,
    Grid,
    /// The iterates.
    Path,
    /// The subproblem, and whatever else r and β shape.
    Accent,
    /// A second thing of the method's own, such as a region or an auxiliary path.
    Second,
    Infeasible,
    /// A cone or a hull of gradients.
    Cone,
    /// Constraint or function number i, the same in every view.
    Series(usize),
}

pub type Rgb = [u8; 3];

impl Ink {
    pub fn rgb(self) -> Rgb {
        const SERIES: [Rgb; 6] =
            [[176, 62, 38], [118, 72, 163], [74, 118, 30], [146, 100, 0], [172, 52, 118], [92, 84, 72]];
        match self {
            Self::Paper => [255, 255, 255],
            Self::Text => [33, 37, 44],
            Self::Muted => [98, 106, 118],
            Self::Grid => [230, 232, 235],
            Self::Path => [20, 28, 48],
            Self::Accent => [22, 96, 178],
            Self::Second => [0, 121, 107],
            Self::Infeasible => [204, 76, 2],
            Self::Cone => [240, 178, 40],
            Self::Series(i) => SERIES[i % SERIES.len()],
        }
    }

    pub fn faded(self, opacity: f64) -> Paint {
        Paint { ink: self, opacity }
    }

    pub fn css(self) -> String {
        let [r, g, b] = self.rgb();
        format!("#{r:02x}{g:02x}{b:02x}")
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Paint {
    pub ink: Ink,
    pub opacity: f64,
}

impl From<Ink> for Paint {
    fn from(ink: Ink) -> Self {
        ink.faded(1.0)
    }
}

pub fn mix(from: Rgb, to: Rgb, share: f64) -> Rgb {
    [0, 1, 2].map(|i| (f64::from(from[i]) + share * (f64::from(to[i]) - f64::from(from[i]))).round() as u8)
}

/// The fill of the level sets, from the lowest values (0) to the highest (1). It lightens all the way, so that it
/// reads in grey and to colour-blind eyes.
pub fn band(height: f64) -> Rgb {
    const STOPS: [Rgb; 3] = [[140, 185, 219], [200, 224, 235], [246, 250, 249]];
    if height < 0.5 { mix(STOPS[0], STOPS[1], 2.0 * height) } else { mix(STOPS[1], STOPS[2], 2.0 * height - 1.0) }
}

pub const LEVEL_LINE: Rgb = [52, 100, 146];
/// Laid over the infeasible side, with its weight out of 256.
pub const WASH: (Rgb, u32) = ([243, 212, 196], 140);
/// The two stripes of a region where the function has no value.
pub const UNDEFINED: [Rgb; 2] = [[236, 236, 236], [190, 190, 196]];

/// Laid over the region of one piece of a maximum: its own colour, lightened.
pub fn tint(ink: Ink) -> (Rgb, u32) {
    (mix(ink.rgb(), [255; 3], 0.62), 92)
}
