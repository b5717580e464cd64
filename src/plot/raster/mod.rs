//! Level sets, filled and stroked straight into an RGBA buffer.

mod bands;
mod classify;
mod contour;
mod coverage;
mod discontinuities;
mod domain;
mod field;
mod levels;
mod march;
mod path_mask;
mod region_tint;
mod stroke;
mod sum;
mod vector;

pub use bands::{LevelSets, Overlay};
pub use contour::contour;
pub use coverage::Coverage;
pub use domain::Masked;
pub use field::{Field, Grid, GridCache};
pub use levels::Distribution;
pub use path_mask::PathMask;
pub use region_tint::RegionTint;
pub use sum::Values;
pub use vector::{Layer, LayerStyle};

use super::ink::{Palette, Rgb};

type Pixel = [u8; 4];

fn opaque([r, g, b]: Rgb) -> Pixel {
    [r, g, b, 255]
}

/// Device pixels, row after row, and the working storage that is kept from frame to frame.
#[derive(Default)]
pub struct Raster {
    pub width: usize,
    /// Where its top left corner goes on the canvas.
    pub offset: [usize; 2],
    pub palette: Palette,
    pub hidden: crate::scene::Layers,
    /// If it is given, outlines go here in place of pixels.
    pub layers: Option<Vec<Layer>>,
    pixels: Vec<Pixel>,
    /// Those that are still to be stroked.
    coverage: Coverage,
}

impl Raster {
    pub fn bytes(&self) -> &[u8] {
        self.pixels.as_flattened()
    }

    pub fn clear(&mut self) {
        self.pixels.clear();
    }
}

#[cfg(test)]
mod tests;
