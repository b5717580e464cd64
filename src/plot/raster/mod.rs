//! Level sets, filled and stroked straight into an RGBA buffer.

mod bands;
mod classify;
mod contour;
mod field;
mod levels;
mod march;
mod precision;
mod rough;
mod stencil;
mod stroke;
mod sum;
mod torn;
mod tracery;
mod vector;
mod wash;

pub use bands::{Overlay, Subject};
pub use contour::contour;
pub use field::{Field, Grid, Grids};
pub use levels::Survey;
pub use stencil::Stencil;
pub use sum::Values;
pub use tracery::Tracery;
pub use vector::{Cover, Layer};
pub use wash::Wash;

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
    /// If it is given, outlines go here in place of pixels.
    pub layers: Option<Vec<Layer>>,
    pixels: Vec<Pixel>,
    /// Those that are still to be stroked.
    crossings: Vec<stroke::Crossing>,
    stencil: Stencil,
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
