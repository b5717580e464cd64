//! Colours. A view names an [`Ink`], which is a colour's role, and the [`Palette`] turns it into RGB.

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
    /// A facet of a surface: its height and its light, each from 0 to 1, and whether it is infeasible.
    Facet(f64, f64, bool),
}

pub type Rgb = [u8; 3];

impl Ink {
    pub fn faded(self, opacity: f64) -> Paint {
        Paint { ink: self, opacity }
    }

    /// Of pinned run number i. No mark of a method has one of these.
    pub fn pinned(i: usize) -> Self {
        Self::Series([3, 4, 1, 2][i % 4])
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
    [0, 1, 2].map(|i| (f64::from(from[i]) + share * (f64::from(to[i]) - f64::from(from[i])) + 0.5) as u8)
}

pub fn css([r, g, b]: Rgb) -> String {
    format!("#{r:02x}{g:02x}{b:02x}")
}

pub fn translucent(rgb: Rgb, opacity: f64) -> String {
    format!("{}{:02x}", css(rgb), (255.0 * opacity).round() as u8)
}

/// The three colours that a host page may set. The others follow from whether the paper is dark.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Palette {
    pub paper: Rgb,
    pub text: Rgb,
    pub accent: Rgb,
}

impl Default for Palette {
    fn default() -> Self {
        Self { paper: [255; 3], text: [33, 37, 44], accent: [22, 96, 178] }
    }
}

/// For light paper and for dark. The first few differ in lightness or in blue, which colour-blind eyes keep.
const SERIES: [[Rgb; 2]; 6] = [
    [[190, 58, 24], [255, 146, 92]],
    [[112, 62, 186], [186, 156, 255]],
    [[28, 66, 48], [200, 240, 214]],
    [[170, 44, 124], [244, 138, 200]],
    [[138, 100, 0], [214, 178, 60]],
    [[0, 98, 122], [120, 214, 236]],
];

impl Palette {
    /// For figures. A page takes its colours from its styles.
    pub const DARK: Self = Self { paper: [22, 25, 31], text: [230, 233, 238], accent: [120, 180, 255] };

    pub fn is_dark(self) -> bool {
        self.paper[1] < self.text[1]
    }

    fn either<T: Copy>(self, both: [T; 2]) -> T {
        both[usize::from(self.is_dark())]
    }

    pub fn rgb(self, ink: Ink) -> Rgb {
        match ink {
            Ink::Paper => self.paper,
            Ink::Text | Ink::Path => self.text,
            Ink::Muted => mix(self.text, self.paper, 0.3),
            Ink::Grid => mix(self.text, self.paper, 0.89),
            Ink::Accent => self.accent,
            Ink::Second => self.either([[0, 116, 102], [84, 214, 186]]),
            Ink::Infeasible => self.either([[196, 72, 2], [255, 158, 74]]),
            Ink::Cone => [240, 178, 40],
            Ink::Series(i) => self.either(SERIES[i % SERIES.len()]),
            Ink::Facet(height, light, outside) => {
                let own = if outside { self.warmed(self.band(height)) } else { self.band(height) };
                self.either([
                    mix(own, [20, 40, 70], 0.42 * (1.0 - light)),
                    mix(own, [190, 215, 240], 0.14 + 0.32 * light),
                ])
            }
        }
    }

    /// The fill of the level sets, from the lowest values (0) to the highest (1). It fades toward the paper all the
    /// way, so that it reads in grey and to colour-blind eyes.
    pub fn band(self, height: f64) -> Rgb {
        let stops = self
            .either([[[140, 185, 219], [200, 224, 235], [246, 250, 249]], [[38, 80, 124], [30, 52, 78], [25, 30, 38]]]);
        if height < 0.5 { mix(stops[0], stops[1], 2.0 * height) } else { mix(stops[1], stops[2], 2.0 * height - 1.0) }
    }

    pub fn level_line(self) -> Rgb {
        self.either([[52, 100, 146], [112, 156, 200]])
    }

    /// What [`Self::warmed`] adds to red, green and blue.
    pub fn warmth(self) -> [i8; 3] {
        self.either([[17, -5, -18], [17, 0, -8]])
    }

    /// A colour of the level sets as the infeasible side shows it: as light as before, but warm. A veil of orange over
    /// blue would make grey, and dim the lines.
    pub fn warmed(self, [_, green, _]: Rgb) -> Rgb {
        self.warmth().map(|shift| green.saturating_add_signed(shift))
    }

    /// What is laid over a region, with its weight out of 256: the infeasible side, or with another ink a region
    /// that belongs to it.
    pub fn tint(self, ink: Ink) -> (Rgb, u32) {
        match ink {
            Ink::Infeasible => (self.either([[242, 208, 191], [74, 41, 27]]), 128),
            _ => (mix(self.rgb(ink), self.paper, 0.62), 92),
        }
    }

    /// The two stripes of a region where the function has no value.
    pub fn undefined(self) -> [Rgb; 2] {
        self.either([[[236, 236, 236], [190, 190, 196]], [[38, 39, 43], [76, 77, 84]]])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn linear(rgb: Rgb) -> [f64; 3] {
        rgb.map(|v| ((f64::from(v) / 255.0 + 0.055) / 1.055).powf(2.4))
    }

    fn times(rows: [[f64; 3]; 3], v: [f64; 3]) -> [f64; 3] {
        rows.map(|row| (0..3).map(|i| row[i] * v[i]).sum())
    }

    /// CIELAB, of linear sRGB.
    fn lab(rgb: [f64; 3]) -> [f64; 3] {
        let [x, y, z] = times([[0.434, 0.376, 0.19], [0.2126, 0.7152, 0.0722], [0.018, 0.109, 0.873]], rgb)
            .map(|v| v.max(0.009).cbrt());
        [116.0 * y - 16.0, 500.0 * (x - y), 200.0 * (y - z)]
    }

    #[test]
    fn inks_that_carry_text_have_a_contrast_of_four_and_a_half() {
        for palette in [Palette::default(), Palette::DARK] {
            let light = |ink| times([[0.2126, 0.7152, 0.0722]; 3], linear(palette.rgb(ink)))[0] + 0.05;
            for ink in [Ink::Text, Ink::Muted, Ink::Accent, Ink::Second, Ink::Infeasible]
                .into_iter()
                .chain((0..6).map(Ink::Series))
            {
                let ratio = light(ink) / light(Ink::Paper);
                assert!(ratio.max(ratio.recip()) >= 4.5, "{ink:?}");
            }
        }
    }

    /// By Machado, Oliveira and Fernandes's simulation of protanopia, deuteranopia and tritanopia.
    #[test]
    fn inks_that_stand_together_differ_to_colour_blind_eyes() {
        let eyes = [
            [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
            [[0.367, 0.861, -0.228], [0.28, 0.673, 0.047], [-0.012, 0.043, 0.969]],
            [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
        ];
        let groups = [
            [0, 1, 2, 3].map(Ink::Series),
            [0, 1, 2, 3].map(Ink::pinned),
            [Ink::Path, Ink::Accent, Ink::Infeasible, Ink::Cone],
        ];
        for (palette, eye) in
            [Palette::default(), Palette::DARK].into_iter().flat_map(|palette| eyes.map(|eye| (palette, eye)))
        {
            for (a, b) in
                groups.iter().flat_map(|group| (0..4).flat_map(move |i| (0..i).map(move |j| (group[i], group[j]))))
            {
                let [seen_a, seen_b] = [a, b].map(|ink| lab(times(eye, linear(palette.rgb(ink)))));
                assert!(crate::numerics::distance(&seen_a, &seen_b) > 8.0, "{a:?} and {b:?} in {palette:?} by {eye:?}");
            }
        }
    }
}
