//! Views as plain geometry and pixels. Nothing here knows a browser.

mod axes;
mod camera;
mod figure;
mod frame;
mod ink;
mod labels;
mod pinned;
mod raster;
mod sheet;
#[cfg(test)]
mod snapshots;
mod stage;
mod views;

pub use figure::{FigureFormat, FigureOptions, Medium};
pub use frame::Rect;
pub use ink::{Ink, Paint, Palette, Rgb, css, mix, translucent};
pub use labels::drop_idle_halos;
pub use pinned::{Arrival, arrival, error_measure};
pub use raster::Raster;
pub use sheet::{Dash, Shape};
pub use stage::Stage;
pub use views::own_paths::path_ink;
pub use views::{PanelControl, Size, conditions::Checklist, data::title as data_title, main_words, symbol};

/// A position in CSS pixels from the top left, or a pair of data values.
pub type Xy = [f64; 2];
